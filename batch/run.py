"""A batch from start to end: read the input, do what is not done yet, and write the summary."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..appraisal.survey import Survey
from ..errors import InputError
from ..report.batch_rows import Summary
from ..report.language import Words
from .basis_check import check_basis
from .folder_scan import scan_folder
from .jobs import Job, Settings, stamp_of
from .records import Record, still_valid
from .stock import Stock
from .store import SUMMARIES, batch_folder, withdraw_summaries
from .summary import folder_of, summarise, write_summary

# Called with the models done in this run, those that it has to do, and those kept from an earlier run.
Progress = Callable[[int, int, int], None]


@dataclass(frozen=True, slots=True, kw_only=True)
class Batch:
    source: Path
    out: Path
    defaults: tuple[Survey, ...]
    settings: Settings
    jobs: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError("bad_number", key="--jobs", value=self.jobs, valid="≥ 1")
        if self.scheduler is not None and not self.scheduler.strip():
            example = "tcp://HOST:8786"
            raise InputError("bad_value", key="--scheduler", value=self.scheduler, valid=example, nearest=example)
        if any(os.path.realpath(self.source) == os.path.realpath(self.out / name) for name in SUMMARIES):
            raise InputError("output_is_input", file=str(self.source))
        check_basis(self.defaults, datetime.date.today().year)


def run_batch(batch: Batch, warn: Callable[[str], None], progress: Progress | None = None) -> Summary:
    """`warn` hears of every doubtful heading and bad row before the work starts."""
    words = Words(batch.settings.lang)
    stock = _read_stock(batch.source)
    for note in stock.notes:
        warn(words(f"batch.{note.code}", **note.values))
    for problem in (problem for entry in stock.entries for problem in entry.problems):
        warn(problem.message(words.lang))
    with batch_folder(batch.out):
        records: dict[int, Record] = {}
        pending: list[int] = []
        for job in _jobs(batch, stock, [n for n, entry in enumerate(stock.entries) if not entry.problems]):
            if record := still_valid(job):
                records[job.number] = record
            else:
                pending.append(job.number)
        kept = len(records)
        withdraw_summaries(batch.out)
        if progress:
            progress(0, len(pending), kept)
        if pending:
            with closing(_run(batch, _jobs(batch, stock, pending), len(pending))) as finished:
                for done, (number, record) in enumerate(finished, 1):
                    records[number] = record
                    if progress:
                        progress(done, len(pending), kept)
        summary = summarise(batch.source.resolve().name, stock, records, words)
        write_summary(summary, batch.out, words)
    return summary


def _read_stock(source: Path) -> Stock:
    if os.path.isdir(source):  # noqa: PTH112 - unlike Path.is_dir, it never raises
        return scan_folder(source)
    from .inventory import read_inventory  # pandas is slow to load

    return read_inventory(source)


def _jobs(batch: Batch, stock: Stock, numbers: Sequence[int]) -> Iterator[Job]:
    """Made one at a time: a survey is far larger than the row that it comes from."""
    out = batch.out.absolute()
    for number in numbers:
        entry = stock.entries[number]
        yield Job(
            number=number,
            model=entry.path,
            ifc_building=entry.ifc_building,
            folder=out / folder_of(entry),
            surveys=entry.surveys(batch.defaults),
            settings=batch.settings,
            stamp=stamp_of(entry.path),
        )


def _run(batch: Batch, jobs: Iterator[Job], count: int) -> Generator[tuple[int, Record]]:
    if batch.scheduler is not None:
        from .cluster import run_on_cluster

        return run_on_cluster(jobs, batch.scheduler.strip(), batch.jobs)
    from .local import run_locally, usable_cores

    return run_locally(jobs, min(batch.jobs or usable_cores(), count))
