"""Fails unless a wheel holds every source and data file of the package: `python tools/check_wheel.py WHEEL`."""

from __future__ import annotations

import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOT_SHIPPED = (".ci", "benchmarks", "docs", "plugins", "sample_models", "tests", "tools")


def shipped_files() -> set[str]:
    tracked = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    names = [name for name in tracked.split("\0") if name and name.split("/")[0] not in NOT_SHIPPED]
    return {f"ifcseismic/{name}" for name in names if "/" in name or name.endswith((".py", ".typed"))}


if __name__ == "__main__":
    with zipfile.ZipFile(sys.argv[1]) as wheel:
        missing = shipped_files() - set(wheel.namelist())
    sys.exit(f"The wheel lacks: {', '.join(sorted(missing))}" if missing else 0)
