"""Shared by the tests of batches: a small town, and the command as a real process with faults to arm."""

import csv
import os
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

import ifcseismic
from building_types import CorridorBlock
from helpers import FACTS, FLAGS, drawn

PATIENCE_S = 240


@cache
def model_bytes(storeys=1):
    return drawn(CorridorBlock(storeys=storeys, bays=2)).finish().to_string().encode()


def town(folder, *names):
    """Models of one to four storeys in turn, so that neighbours' results differ."""
    for number, name in enumerate(names):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(model_bytes(number % 4 + 1))
    return folder


def summary(out):
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def assert_equal_to_single_runs(models, out, errors=None):
    """Every model has one row: the error that is expected of it, or what `appraise` gives for it alone."""
    rows, errors = summary(out), errors or {}
    assert sorted(row["file"] for row in rows) == sorted(
        p.relative_to(models).as_posix() for p in models.rglob("*.ifc")
    )
    assert {row["file"]: row["error"] for row in rows if row["status"] == "error"} == errors
    for row in (row for row in rows if row["status"] == "ok"):
        alone = ifcseismic.appraise(models / row["file"], ifcseismic.Survey(**FACTS))
        written = (out / row["folder"] / "result.json").read_text(encoding="utf-8")
        assert written.strip() == ifcseismic.to_json(alone).replace('"source":"survey"', '"source":"flag"')
        assert (row["verdict"], int(row["storeys"])) == (alone.buildings[0].verdict, alone.buildings[0].storey_count)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Rig:
    """Starts processes with `batch_faults` loaded, and ends those that are left."""

    def __init__(self, folder):
        self.folder = folder
        self.folder.mkdir()
        self._started = []

    def arm(self, *faults):
        for fault in faults:
            (self.folder / fault).touch()

    def disarm(self, fault):
        (self.folder / fault).unlink()

    def opened(self):
        """Process ids and model names, in the order in which they were begun."""
        path = self.folder / "opened"
        lines = path.read_text(encoding="utf-8").split("\n")[:-1] if path.exists() else []
        return [(int(line.split()[0]), line.split()[1]) for line in lines]

    def worker_on(self, name):
        return psutil.Process(wait_until(lambda: [pid for pid, model in self.opened() if model == name])[0])

    def start(self, *arguments, **options):
        paths = [str(Path(__file__).with_name("batch_faults")), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = {"PYTHONPATH": os.pathsep.join(paths), "BATCH_FAULTS": str(self.folder), "PYTHONUTF8": "1"}
        log = self.folder / f"{len(self._started)}.log"
        with log.open("wb") as output:
            command = [sys.executable, *map(str, arguments)]
            process = psutil.Popen(
                command, env=os.environ | environment, stdout=output, stderr=subprocess.STDOUT, **options
            )
        process.output = lambda: log.read_text(encoding="utf-8")
        self._started.append(process)
        return process

    def start_batch(self, source, out, *arguments, **options):
        return self.start(
            "-m", "ifcseismic", "batch", source, "--out", out, "--write", "json", *FLAGS, *arguments, **options
        )

    def batch(self, *arguments):
        """Its exit status, and all that it printed."""
        process = self.start_batch(*arguments)
        return process.wait(PATIENCE_S), process.output()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for fault in self.folder.glob("hang"):
            fault.unlink()
        for process in self._started:
            with suppress(psutil.NoSuchProcess):
                for member in (process, *process.children(recursive=True)):
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
            process.wait()
