"""Times a batch of generated buildings: `python benchmarks/batch.py [--count 1000]`. Run it on a quiet machine.

Every figure is of a whole process, start-up included. The exit status is 1 if a target is missed.
"""

# The checkout is the package, which pyright cannot find under its installed name.
# pyright: reportMissingImports=false

from __future__ import annotations

import argparse
import csv
import gc
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

import ifcseismic

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "sample_models"))

FACTS = ("intensity", "year", "category", "mortar", "floor")


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mb: float  # of the process itself, without its workers


def generate(folder: Path, number: int) -> dict[str, object]:
    """One model, and its row of the inventory. Four in five are brick, and the rest concrete frames."""
    from building_types import CorridorBlock, Frame
    from modeller import Modeller

    chance = random.Random(number)
    pick = chance.choice
    m = Modeller(f"Building {number}", pick(("IFC2X3", "IFC4")), pick(("m", "mm")), turn_deg=chance.uniform(0, 180))
    if chance.random() < 0.8:
        bay, depth = pick((3.0, 3.3, 3.6, 3.9)), pick((4.5, 5.1, 5.7))
        CorridorBlock(pick((2, 2, 3, 3, 4)), pick((3, 4, 5, 6)), bay, depth, window=(pick((1.2, 1.5)), 1.5)).draw(m)
    else:
        span, side = pick((4.8, 6.0, 7.2)), pick((0.35, 0.4, 0.5))
        Frame(pick((2, 3, 4)), [span * n for n in range(pick((3, 4)))], (0, 6, 12), column=(side, side)).draw(m)
    return {
        "id": f"{number:05d}",
        "file": m.save(folder / f"{number}.ifc").name,
        "district": f"District {number % 12 + 1}",
        "longitude": round(chance.gauss(116.2, 0.04), 6),
        "latitude": round(chance.gauss(39.8, 0.03), 6),
        "intensity": pick((7, 7, 8)),
        "year": chance.randint(1950, 2005),
        "category": pick(("standard", "standard", "key")),
        "mortar": pick(("M1", "M2.5", "M5", "M5", "")),
        "floor": pick(("cast", "precast")),
    }


def write_inventory(path: Path, rows: list[dict[str, object]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def plain_loop(inventory: Path, out: Path) -> None:
    """The same outputs with no isolation, records or summary; each model is opened once, as in a batch."""
    from ifcseismic.ifc_reader.source import open_model
    from ifcseismic.outputs import DEFAULT_OUTPUTS, write_folder
    from ifcseismic.pipeline import appraise_model

    gc.set_threshold(200_000, 50, 100)  # as the command does
    with inventory.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            model = open_model(inventory.parent / row["file"])
            result = appraise_model(model, [ifcseismic.Survey(**{key: row[key] for key in FACTS})])
            write_folder(result, model, out / row["id"], DEFAULT_OUTPUTS, "en")


def timed(label: str, *arguments: object) -> Run:
    started, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, _command_of(process.pid).memory_info().rss)
            time.sleep(0.02)
        if process.returncode:
            log.seek(0)
            raise SystemExit(f"{label} failed:\n{log.read().decode(errors='replace')}")
    run = Run(time.perf_counter() - started, peak / 1024**2)
    print(f"{label:<34}{run.seconds:8.1f} s {run.peak_mb:6.0f} MB", flush=True)
    return run


def _command_of(pid: int) -> psutil.Process:
    """In a virtual environment on Windows, python.exe only launches the real interpreter."""
    process = psutil.Process(pid)
    is_launcher = sys.platform == "win32" and sys.prefix != sys.base_prefix
    return next(iter(process.children()), process) if is_launcher else process


def measure(folder: Path, count: int) -> bool:
    with ProcessPoolExecutor() as pool:
        rows = list(pool.map(generate, [folder] * count, range(count), chunksize=10))
    few = max(count // 10, 2)
    whole, tenth = write_inventory(folder / "all.csv", rows), write_inventory(folder / "tenth.csv", rows[:few])

    def batch(label: str, inventory: Path, out: str, jobs: int) -> Run:
        return timed(
            label, "-m", "ifcseismic", "batch", inventory, "--out", folder / out, "--jobs", jobs, "--lang", "en"
        )

    small = batch(f"{few} buildings, two workers", tenth, "tenth", 2)
    loop = timed(f"{count} buildings, plain loop", __file__, "--loop", whole, folder / "loop")
    one = batch(f"{count} buildings, one worker", whole, "one", 1)
    two = batch(f"{count} buildings, two workers", whole, "two", 2)
    again = batch(f"{count} buildings, nothing changed", whole, "two", 2)
    same = (folder / "one" / "summary.csv").read_bytes() == (folder / "two" / "summary.csv").read_bytes()
    speed_up, overhead = one.seconds / two.seconds, one.seconds / loop.seconds - 1
    growth, repeat = two.peak_mb / small.peak_mb, again.seconds / two.seconds
    targets = {
        f"Two workers against one: {speed_up:.2f} times as fast (at least 1.7)": speed_up >= 1.7,
        f"One worker against the plain loop: {overhead:+.1%} (at most 10%)": overhead <= 0.1,
        f"Parent's memory, {count} against {few}: {growth:.2f} times (at most 1.25)": growth <= 1.25,
        f"Repeat against first run: {repeat:.1%} (under 5%)": repeat < 0.05,
        "One worker and two write the same summary": same,
    }
    for text, met in targets.items():
        print(f"{'met   ' if met else 'MISSED'} {text}")
    stored_kb = sum(path.stat().st_size for path in (folder / "two").rglob("*") if path.is_file()) / count / 1024
    model_kb = sum(path.stat().st_size for path in folder.glob("*.ifc")) / count / 1024
    print(f"A building: {one.seconds / count:.3f} core-seconds, {model_kb:.0f} kB read, {stored_kb:.0f} kB written")
    return all(targets.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--loop", nargs=2, type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.loop:
        plain_loop(*options.loop)
        return
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if measure(Path(folder), options.count) else 1)


if __name__ == "__main__":
    main()
