"""`record.json`: what came of one job, and whether that still holds. It is written last, so it marks a job as done."""

from __future__ import annotations

import datetime
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from ..errors import InputError
from ..files import write_files
from ..outputs import OUTPUTS
from ..report.batch_rows import Finding
from .jobs import Job, digest_of
from .stock import encodable
from .store import FORMAT, stop_if_disk_is_full

RECORD = "record.json"
# These say more about the day than about the model, so the next run tries again.
_PASSING_TROUBLE = frozenset(
    ("batch_crashed", "batch_unexpected", "cannot_write", "file_changed", "file_missing", "file_unreadable")
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    format: int = FORMAT
    fingerprint: str
    stamp: tuple[int, ...]
    sha256: str | None = None
    only_in_year: int | None = None  # where the result depends on the building's age
    error: str = ""
    message: str = ""
    limit: float | None = None  # the one that it overran
    outputs: dict[str, int] = field(default_factory=dict)  # file names and sizes
    buildings: tuple[Finding, ...] = ()


def failure(job: Job, error: InputError, sha256: str | None = None) -> Record:
    if error.file == str(job.model):
        error.file = None  # the row names it already
    limits = {"batch_timeout": job.settings.timeout_s, "batch_memory": job.settings.memory_gb}
    return Record(
        fingerprint=job.fingerprint(),
        stamp=job.stamp,
        sha256=sha256,
        only_in_year=datetime.date.today().year if error.code == "year_in_future" else None,
        error=error.code,
        message=encodable(error.message(job.settings.lang)),
        limit=limits.get(error.code),
    )


def clear(folder: Path) -> None:
    """An earlier report must not outlive the facts that it rests on. Files of the user's own stay."""
    if not folder.is_dir():
        return
    for path in (folder / RECORD, *(folder / name for name, _ in OUTPUTS.values()), *folder.glob(".*.part")):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError("cannot_write", file=str(path), cause=error.strerror) from error


def keep(job: Job, record: Record) -> Record:
    """Stores it. Where it cannot be stored the job has failed, and that is what is returned."""
    try:
        if record.error:
            clear(job.folder)
        return _write(job.folder, record)
    except InputError as error:
        stop_if_disk_is_full(error)
        return failure(job, error)


def _write(folder: Path, record: Record) -> Record:
    """It gives the record as it will be read back, so that a first run and a resumed one cannot differ."""
    data = json.dumps(asdict(record), ensure_ascii=False, allow_nan=False).encode("utf-8", "replace")
    write_files({folder / RECORD: data})
    return _parsed(data)


def _parsed(data: bytes) -> Record:
    stored = json.loads(data)
    buildings = tuple(Finding(**building) for building in stored["buildings"])
    return Record(**{**stored, "stamp": tuple(stored["stamp"]), "buildings": buildings})


def still_valid(job: Job) -> Record | None:
    """The stored record, unless the job has to be done again."""
    record = _read(job.folder)
    if record is None or record.fingerprint != job.fingerprint() or record.error in _PASSING_TROUBLE:
        return None
    limit = job.settings.timeout_s if record.error == "batch_timeout" else job.settings.memory_gb
    if (record.limit and limit > record.limit) or record.only_in_year not in (None, datetime.date.today().year):
        return None
    if not _outputs_are_whole(job.folder, record):
        return None
    if record.stamp != job.stamp:
        if not record.sha256 or record.stamp[:1] != job.stamp[:1] or record.sha256 != digest_of(job.model):
            return None
        record = replace(record, stamp=job.stamp)
        with suppress(InputError):  # only spares the next run reading the model
            _write(job.folder, record)
    return record


def _read(folder: Path) -> Record | None:
    try:
        record = _parsed((folder / RECORD).read_bytes())
    except (OSError, ValueError, TypeError, KeyError):
        return None
    return record if record.format == FORMAT and bool(record.error) != bool(record.buildings) else None


def _outputs_are_whole(folder: Path, record: Record) -> bool:
    try:
        return all((folder / name).stat().st_size == size for name, size in record.outputs.items())
    except OSError:
        return False
