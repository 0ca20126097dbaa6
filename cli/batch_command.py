"""`ifcseismic batch`: progress on standard error, then the totals."""

from __future__ import annotations

import datetime
import sys
import time
from collections import Counter
from typing import TYPE_CHECKING

from ..batch.run import Batch, run_batch
from ..batch.store import SUMMARIES
from ..report.batch_rows import OUTCOMES, Summary
from ..report.batch_totals import share_text
from ..report.language import Words
from .running import printable
from .terminal import console, show_list, table

if TYPE_CHECKING:
    from rich.progress import Progress

_LOG_EVERY_S = 10.0
_ERRORS_SHOWN = 10


def run_and_show(batch: Batch, words: Words) -> Summary:
    meter = _Meter(words)
    try:
        summary = run_batch(batch, lambda message: _say(words("cli.warning", message=message)), meter.update)
    except KeyboardInterrupt:
        meter.stop()
        _say(words("batch.resume"))
        raise
    finally:
        meter.stop()
    _show(summary, batch, words)
    return summary


def _say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


class _Meter:
    """A bar in a terminal, or a line now and then in a log. Buildings kept from before are no part of the rate."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._bar: Progress | None = None
        self._started = self._logged = 0.0

    def update(self, done: int, total: int, kept: int) -> None:
        now = time.monotonic()
        if done == 0:
            self._started = self._logged = now
            _say(self._words("batch.plan", total=total, kept=kept))
            if total and sys.stderr.isatty():
                self._start_bar(total)
            return
        rate = done / max(now - self._started, 1e-3)
        left = str(datetime.timedelta(seconds=round((total - done) / rate)))
        text = self._words("batch.progress", done=done, total=total, rate=rate * 60, left=left)
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=done, description=text)
        elif now - self._logged >= _LOG_EVERY_S or done == total:
            self._logged = now
            _say(text)

    def _start_bar(self, total: int) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn

        columns = SpinnerColumn("line"), BarColumn(), "{task.description}"
        self._bar = Progress(*columns, console=Console(stderr=True), refresh_per_second=4, redirect_stdout=False)
        self._bar.add_task(f"0/{total}", total=total)
        self._bar.start()

    def stop(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None


def _show(summary: Summary, batch: Batch, words: Words) -> None:
    screen, total = console(), len(summary.rows)
    counts = Counter(row.outcome for row in summary.rows)
    grid = table([words("batch.column_conclusion")], [words("batch.buildings"), ""])
    for outcome in OUTCOMES:
        grid.add_row(
            words(f"batch.outcome_{outcome}"), f"{counts[outcome]} / {total}", share_text(counts[outcome], total)
        )
    screen.print(grid)
    errors = [f"{row.id or row.file or row.row}: {row.message}" for row in summary.rows if row.error]
    if len(errors) > _ERRORS_SHOWN:
        errors[_ERRORS_SHOWN:] = [words("batch.more_errors", count=len(errors) - _ERRORS_SHOWN)]
    show_list(screen, words("batch.errors_title"), errors)
    screen.print(words("cli.written"), style="bold")
    for name in reversed(SUMMARIES):
        screen.print(f"  {printable(batch.out / name)}", soft_wrap=True)
    screen.print(words("term.notice"), style="dim")
