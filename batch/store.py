"""The batch folder: its layout, its format number, and the lock that keeps a second run out."""

from __future__ import annotations

import errno
import hashlib
import json
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError
from ..files import write_files

FORMAT = 1
MARKER = "ifcseismic-batch.json"
BUILDINGS = "buildings"
SUMMARIES = ("summary.csv", "summary.xlsx", "buildings.geojson", "index.html")
_LOCK = ".lock"
_NAME_LENGTH = 32  # Windows allows a whole path 260 characters


def folder_name(key: str, label: str) -> str:
    """Readable, legal on every system, and distinct even where labels differ only in case.

    Without a dot, and with the digest behind it, no name is one that Windows reserves.
    """
    readable = re.sub(r"\W+", "_", unicodedata.normalize("NFKC", label)).strip("_")[:_NAME_LENGTH]
    return f"{readable or 'building'}-{hashlib.sha256(key.encode('utf-8', 'surrogatepass')).hexdigest()[:12]}"


def is_building_folder(folder: Path) -> bool:
    folder = folder.absolute()
    return folder.parent.name == BUILDINGS and (folder.parent.parent / MARKER).is_file()


def stop_if_disk_is_full(error: InputError) -> None:
    """Going on would only turn every remaining building into an error."""
    if isinstance(error.__cause__, OSError) and error.__cause__.errno in (errno.ENOSPC, errno.EDQUOT):
        raise InputError("batch_disk_full", file=error.file) from None


@contextmanager
def batch_folder(out: Path) -> Iterator[None]:
    """Makes the folder, or checks the one that is there, and holds it."""
    try:
        is_new = not (out / MARKER).exists()
        for name in SUMMARIES if is_new else ():
            if (out / name).exists():
                raise InputError("batch_foreign_file", file=str(out / name))
        (out / BUILDINGS).mkdir(parents=True, exist_ok=True)
        lock = (out / _LOCK).open("ab")
    except OSError as error:
        raise InputError("cannot_write", file=str(out), cause=error.strerror) from error
    with lock:
        if not _locked(lock):
            raise InputError("batch_in_use", file=str(out))
        if (found := _format_of(out)) is None:
            write_files({out / MARKER: json.dumps({"format": FORMAT}).encode()})
        elif found > FORMAT:
            raise InputError("batch_format_newer", file=str(out), found=found, known=FORMAT)
        yield


def _format_of(out: Path) -> int | None:
    try:
        return int(json.loads((out / MARKER).read_bytes())["format"])
    except (OSError, ValueError, TypeError, KeyError):
        return None


def _locked(lock: BinaryIO) -> bool:
    """The system lets go when the process dies, so a killed run leaves no lock behind."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)  # some network drives have no locks
    return True


def withdraw_summaries(out: Path) -> None:
    """A run that is cut short must not leave old totals over new results. One open in Excel is found now, too."""
    for path in (*(out / name for name in SUMMARIES), *(p for name in SUMMARIES for p in out.glob(f".{name}.*.part"))):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError("cannot_write", file=str(path), cause=error.strerror) from error
