"""Sets everything up in `.venv`, on a machine that has only Python, and then does one job.

python tools/bootstrap.py demo              appraises a sample building
python tools/bootstrap.py test [ARGUMENTS]  runs the tests; the arguments go to pytest
"""

from __future__ import annotations

import hashlib
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
JOBS = {
    "demo": (".", ["ifcseismic", "appraise", "sample_models/school.ifc", "--out", "out"]),
    "test": (".[test]", ["pytest", "-n", "auto"]),
}


def install(requirement: str) -> None:
    """Again only when the project's requirements have changed."""
    digest = hashlib.sha256(f"{ROOT} {requirement}".encode() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed-{digest[:16]}"
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    if not stamp.exists():
        print(f"Installing into {ENVIRONMENT} ...", flush=True)
        command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement]
        if subprocess.run(command, cwd=ROOT, check=False).returncode:
            sys.exit("The installation failed; pip's message is above.")
        stamp.touch()


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is run with whatever Python the machine has
        sys.exit("ifcseismic needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in JOBS:
        sys.exit(__doc__)
    requirement, command = JOBS[sys.argv[1]]
    install(requirement)
    # -P keeps the checkout's folders, such as `cli` and `report`, off the import path.
    return subprocess.run([PYTHON, "-P", "-m", *command, *sys.argv[2:]], cwd=ROOT, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
