"""What every command does around its work: language, progress, errors and exit status."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import typer

from ..errors import InputError
from ..report.language import Words, system_language

BAD_INPUT, INTERRUPTED = 2, 130
QUIET_SECONDS = 2.0
_PLAIN_PROGRESS_SECONDS = 5.0


def printable(text: object) -> str:
    """Names from a model must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\u3000" else " " for c in str(text))


@contextmanager
def running(lang: str | None) -> Iterator[Words]:
    """Bad input ends as one message and exit status 2."""
    words = Words(system_language())
    try:
        words = Words(lang) if lang else words
        yield words
    except InputError as error:
        print(words("cli.error", message=printable(error.message(words.lang))), file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        print(words("cli.interrupted"), file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None


def print_json(data: bytes) -> None:
    """As UTF-8, whatever the console's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


@contextmanager
def progress_on_stderr(words: Words) -> Iterator[Callable[[str, int, int], None]]:
    """Nothing for a quick file; then a bar in a terminal, or a line now and then in a log."""
    next_time = time.monotonic() + QUIET_SECONDS
    bar: Any = None

    def report(stage: str, done: int, total: int) -> None:
        nonlocal next_time, bar
        if time.monotonic() < next_time:
            return
        label = words(f"cli.stage_{stage}")
        if not sys.stderr.isatty():
            print(f"{label} {done}/{total}", file=sys.stderr, flush=True)
            next_time = time.monotonic() + _PLAIN_PROGRESS_SECONDS
            return
        if bar is None:
            from rich.console import Console
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            bar.add_task(label)
            bar.start()
        bar.update(bar.task_ids[0], description=label, completed=done, total=total)

    try:
        yield report
    finally:
        if bar is not None:
            bar.stop()
