"""Compares `measure` with meshing, on a folder of models: `python benchmarks/speed.py FOLDER`.

The baseline is `ifcopenshell.open` plus the default iterator over walls, slabs and columns, on one thread.
A figure is the best of a few runs; for whole processes, the median of seven.
"""

# The checkout is the package, which pyright cannot find under its installed name.
# pyright: reportMissingImports=false

from __future__ import annotations

import compileall
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ifcopenshell

import ifcseismic
from ifcseismic.ifc_reader.step_text import load_text

LARGE_BYTES = 10_000_000
RUNS, ROUNDS = 3, 7
FACTS = ("--intensity", "8", "--year", "1975", "--mortar", "M2.5", "--concrete", "C20")
BASELINE = """
import ifcopenshell, ifcopenshell.geom
model = ifcopenshell.open(path)
elements = [e for kind in ("IfcWall", "IfcSlab", "IfcColumn") for e in model.by_type(kind)]
iterator = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 1, include=elements)
more = iterator.initialize()
while more:
    iterator.get()
    more = iterator.next()
"""


def seconds(job: Callable[[], object], runs: int = RUNS) -> float:
    times: list[float] = []
    for _ in range(runs):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def python(*arguments: object) -> Callable[[], object]:
    return partial(subprocess.run, [sys.executable, "-P", *map(str, arguments)], check=True, capture_output=True)


def in_one_process(models: list[Path], scratch: Path) -> None:
    print(f"{'In one process, s':<30}{'parsing':>9}{'baseline':>10}{'measure':>9}{'speed-up':>10}")
    totals = [0.0, 0.0, 0.0]
    for model in models:
        # The baseline could not open every file as it was saved, so it gets the mended text for nothing.
        mended = scratch / "mended.ifc"
        mended.write_bytes(load_text(model).data)
        row = [
            seconds(partial(ifcopenshell.open, mended)),
            seconds(partial(exec, BASELINE, {"path": mended}), runs=2),
            seconds(partial(ifcseismic.measure, model)),
        ]
        totals = [total + value for total, value in zip(totals, row, strict=True)]
        print(f"{model.name:<30}{row[0]:>9.2f}{row[1]:>10.2f}{row[2]:>9.2f}{row[1] / row[2]:>10.1f}", flush=True)
    parsing, baseline, measure = totals
    print(f"{'all':<30}{parsing:>9.2f}{baseline:>10.2f}{measure:>9.2f}{baseline / measure:>10.1f}")
    print(f"measure takes {measure / parsing:.1f} times as long as parsing alone")


def as_whole_processes(models: list[Path], scratch: Path) -> None:
    print(f"\n{'Whole processes, s':<30}{'baseline':>10}{'measure':>10}{'speed-up':>10}{'appraise':>10}{'ratio':>10}")
    for model in models:
        jobs = (
            python("-c", f"import sys; path = sys.argv[1]{BASELINE}", model),
            python("-m", "ifcseismic", "measure", model),
            python("-m", "ifcseismic", "appraise", model, *FACTS, "--out", scratch / "out"),
        )
        # In turns, so that a slow spell of the machine falls on all three.
        rounds = [[seconds(job, runs=1) for job in jobs] for _ in range(ROUNDS)]
        baseline, measure, appraise = map(statistics.median, zip(*rounds, strict=True))
        row = (baseline, measure, baseline / measure, appraise, appraise / measure)
        print(f"{model.name:<30}" + "".join(f"{value:>10.2f}" for value in row))


def main(folder: Path) -> None:
    # An installed package has its bytecode; a checkout may not.
    compileall.compile_dir(Path(ifcseismic.__file__ or "").parent, quiet=2, rx=re.compile(r"[/\\](\.|tests|plugins)"))
    models = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".ifc", ".ifczip"))
    with tempfile.TemporaryDirectory() as scratch:
        in_one_process(models, Path(scratch))
        as_whole_processes([model for model in models if model.stat().st_size >= LARGE_BYTES], Path(scratch))


if __name__ == "__main__":
    main(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__)
