"""Time and memory of `measure` at 400, 4,000 and 40,000 walls: `python benchmarks/scaling.py [FOLDER]`.

Each model is ten storeys of a grid of rooms, with a wall on every side of every room and a door in every other wall.
They are kept in FOLDER, if one is named. Each figure is from a fresh process, after its imports; the best of three.
"""

# The checkout is the package, which pyright cannot find under its installed name.
# pyright: reportMissingImports=false

from __future__ import annotations

import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "sample_models"))

STOREYS, ROOM_M = 10, 3.6
GRIDS = {400: (4, 4), 4000: (4, 44), 40_000: (31, 63)}  # rooms across and along: 2 x 4 x 4 + 8 = 40 walls a storey


def build(path: Path, across: int, along: int) -> None:
    from modeller import Hole, Modeller, rectangle

    m = Modeller(turn_deg=20)
    door = [Hole(ROOM_M / 2, 1.0, 0, 2.1)]
    for storey in range(STOREYS):
        z = 3.0 * storey
        m.level(f"{storey + 1}F", z)
        for i in range(along + 1):
            for j in range(across + 1):
                x, y = i * ROOM_M, j * ROOM_M
                if i < along:
                    m.wall((x, y), (x + ROOM_M, y), z, 3, holes=door)
                if j < across:
                    m.wall((x, y), (x, y + ROOM_M), z, 3)
        m.slab(rectangle(0, 0, along * ROOM_M, across * ROOM_M), z + 3)
    m.save(path)


def peak_megabytes() -> float:
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1024**2
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def probe(job: str, path: str) -> None:
    import ifcopenshell

    import ifcseismic

    run = ifcseismic.measure if job == "measure" else ifcopenshell.open
    before, start = peak_megabytes(), time.process_time()
    run(path)
    print(json.dumps([time.process_time() - start, peak_megabytes(), peak_megabytes() - before]))


def best(job: str, path: Path) -> list[float]:
    command = [sys.executable, "-P", __file__, "--probe", job, str(path)]
    return min(json.loads(subprocess.run(command, check=True, capture_output=True).stdout) for _ in range(3))


def main(folder: Path) -> None:
    headings = ("walls", "open s", "measure s", "step", "open MB", "peak MB", "/ open", "added MB", "step")
    print("".join(f"{heading:>10}" for heading in headings))
    earlier_s = earlier_mb = math.nan
    for walls, grid in GRIDS.items():
        if not (path := folder / f"grid_{walls}.ifc").exists():
            build(path, *grid)
        (opening, opened, _), (taken, peak, added) = best("open", path), best("measure", path)
        row = (opening, taken, taken / earlier_s, opened, peak, peak / opened, added, added / earlier_mb)
        print(f"{walls:>10}" + "".join(f"{value:>10.2f}" for value in row).replace("nan", "   "), flush=True)
        earlier_s, earlier_mb = taken, added


if __name__ == "__main__":
    if sys.argv[1:2] == ["--probe"]:
        probe(*sys.argv[2:])
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(sys.argv[1] if sys.argv[1:] else scratch))
