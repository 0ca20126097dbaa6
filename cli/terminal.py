"""Pieces that the terminal's views share. Text from a model is never taken as markup."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..geometry.measurements import Measurement
from ..report.language import Words
from ..report.sentences import note_text
from .running import printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table

_PIPED_WIDTH = 110


def console() -> Console:
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else _PIPED_WIDTH)


def table(left: Iterable[str], right: Iterable[str]) -> Table:
    """With columns of names, then columns of figures."""
    from rich import box
    from rich.table import Table

    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for title in left:
        grid.add_column(title, overflow="fold")
    for title in right:
        grid.add_column(title, justify="right", overflow="fold")
    return grid


def show_list(screen: Console, title: str, items: Iterable[str]) -> None:
    from rich.table import Table

    grid = Table.grid(padding=(0, 1))
    grid.add_column()
    grid.add_column(overflow="fold")
    for item in items:
        grid.add_row(" -", printable(item))
    if grid.row_count:
        screen.print(title, style="bold")
        screen.print(grid)


def show_warnings(result: Measurement, words: Words) -> None:
    for building in result.buildings:
        for note in building.warnings:
            owner = f"{building.name}: " if len(result.buildings) > 1 else ""
            print(printable(words("cli.warning", message=owner + note_text(note, words))), file=sys.stderr)
