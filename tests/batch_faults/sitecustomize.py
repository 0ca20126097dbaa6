"""Makes real processes misbehave. Python loads this at start-up wherever a test puts this folder on PYTHONPATH.

BATCH_FAULTS names a folder. A file in it called `crash`, `hang`, `greedy`, `bug` or `full` arms that fault for
the models whose names begin with that word. `opened` logs the models that workers begin on.
"""

import ctypes
import errno
import os
import sys
import time
from pathlib import Path

FOLDER = Path(os.environ["BATCH_FAULTS"])
LOOPBACK = ("127.0.0.1", "::1", "localhost")


def log(name, line):
    with (FOLDER / name).open("a", encoding="utf-8") as file:
        file.write(f"{line}\n")


def armed(fault, name):
    return name.startswith(fault) and (FOLDER / fault).exists()


def called_from(function):
    frame = sys._getframe()
    while frame is not None and frame.f_code.co_name != function:
        frame = frame.f_back
    return frame is not None


def on_open(path):
    if path.suffix == ".part" and armed("full", path.parent.name):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    if path.suffix != ".ifc" or not called_from("open_model"):
        return
    log("opened", f"{os.getpid()} {path.name}")
    if armed("crash", path.name):
        os.kill(os.getpid(), 9)
    if armed("bug", path.name):
        raise ZeroDivisionError("planted")
    if armed("greedy", path.name):
        hoard = b"x" * (700 * 1024**2)
        time.sleep(600)
        del hoard
    if armed("hang", path.name) and (FOLDER / "in_c").exists() and os.name == "posix":
        ctypes.PyDLL(None).sleep(600)  # holds the interpreter, as a stuck geometry kernel does
    while armed("hang", path.name):
        time.sleep(0.05)


def audit(event, arguments):
    if event == "open" and isinstance(arguments[0], str | Path):
        on_open(Path(arguments[0]))
    elif event in ("socket.connect", "socket.bind", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple) and address[0] not in LOOPBACK:
            log("outside", f"{event} {address}")
            raise OSError(errno.EPERM, "the tests stay on 127.0.0.1")


sys.addaudithook(audit)
