"""Reads a CSV or xlsx file, however it was saved, into the text that its cells show."""

from __future__ import annotations

import csv
import datetime
import io
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..files import read_bytes, read_text

_SEPARATORS = ",;\t|，；"
_HEADER_WITHIN_ROWS = 50
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060"))
# What exporters write to keep Excel from taking 007 for a number.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\d+)""")

IsHeader = Callable[[Sequence[str]], bool]


@dataclass(frozen=True, slots=True)
class Sheet:
    """Rows are numbered as a spreadsheet shows them. A CSV row may be shorter or longer than the headings."""

    name: str
    headings: list[str]
    rows: list[tuple[int, list[str]]]
    separator: str = ""


def read_sheets(path: Path, is_header: IsHeader) -> tuple[list[Sheet], list[str]]:
    """The sheets that have a header row, and the names of the others that hold anything."""
    data = read_bytes(path)
    if data.startswith(_OLD_OR_LOCKED_WORKBOOK) or b"ISO-10303-21" in data[:40] or path.suffix.lower() == ".ifczip":
        raise InputError("inventory_kind")
    if not data:
        raise InputError("file_empty")
    separator = ""
    if data.startswith(b"PK\x03\x04"):
        grids, skipped = _workbook_grids(data)
    else:
        grid, separator = _csv_grid(read_text(path), is_header)
        grids, skipped = {"": grid}, []
    sheets = []
    for name, grid in grids.items():
        if (at := _header_index(grid, is_header)) is not None:
            rows = [(n, row) for n, row in enumerate(grid[at + 1 :], at + 2) if any(row) and row != grid[at]]
            sheets.append(Sheet(name, grid[at], rows, separator))
        elif any(map(any, grid)):
            skipped.append(name)
    if not sheets:
        first = next((row for grid in grids.values() for row in grid if any(row)), [])
        raise InputError("inventory_no_header", start=", ".join(filter(None, first))[:80])
    return sheets, skipped


def _header_index(grid: list[list[str]], is_header: IsHeader) -> int | None:
    """Of a header two rows deep, the lower row names the columns."""
    at = next((index for index, row in enumerate(grid[:_HEADER_WITHIN_ROWS]) if is_header(row)), None)
    while at is not None and at + 1 < len(grid) and is_header(grid[at + 1]):
        at += 1
    return at


def _trimmed(text: str) -> str:
    text = text.translate(_INVISIBLE).strip()
    found = _KEPT_AS_TEXT.fullmatch(text)
    return found[1] or found[2] or "" if found else text


def _csv_grid(text: str, is_header: IsHeader) -> tuple[list[list[str]], str]:
    text = re.sub(r"\r*\n|\r", "\n", text.rstrip("\x1a").replace("\0", ""))
    text = re.sub(r'\A"?sep=."?[,;\t]*\n', "", text, flags=re.IGNORECASE)  # Excel does not show this line
    try:
        separator = _separator(text.split("\n")[:_HEADER_WITHIN_ROWS], is_header)
        single_byte = separator if separator.isascii() else "\x1f"  # as pandas needs it
        text = text.replace(separator, single_byte)
        widths = _row_widths(text, single_byte)
        frame = pd.read_csv(
            io.StringIO(text + "\n"),
            sep=single_byte,
            header=None,
            names=range(max(widths) + 1),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except (csv.Error, pd.errors.ParserError) as error:
        raise InputError("inventory_damaged", cause=str(error)[:200]) from None
    rows = zip(frame.to_numpy().tolist(), widths, strict=False)
    return [[_trimmed(cell.replace(single_byte, separator)) for cell in row[:width]] for row, width in rows], separator


def _separator(lines: list[str], is_header: IsHeader) -> str:
    """The one that makes a header row; a title's commas, or decimal ones, would mislead a count."""
    for line in lines:
        splits = {mark: next(csv.reader([line], delimiter=mark, skipinitialspace=True), []) for mark in _SEPARATORS}
        if marks := [mark for mark, cells in splits.items() if is_header(list(map(_trimmed, cells)))]:
            return max(marks, key=lambda mark: len(splits[mark]))
    return ","


def _row_widths(text: str, separator: str) -> list[int]:
    """pandas pads every row alike, which hides one that is too long, and lets a stray quote swallow rows."""
    rows = list(csv.reader(io.StringIO(text + "\n\n"), delimiter=separator, skipinitialspace=True))
    for number, row in enumerate(rows, 1):
        swallowed = any(re.search(r"\n.*\.ifc", cell, re.IGNORECASE) and separator in cell for cell in row)
        if swallowed or (row and number == len(rows)):
            raise InputError("inventory_open_quote", row=number)
    return list(map(len, rows))


def _workbook_grids(data: bytes) -> tuple[dict[str, list[list[str]]], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and validation rules that it does not know
            book = openpyxl.load_workbook(io.BytesIO(data))
            has_formulas = any(cell.data_type == "f" for sheet in book.worksheets for cell in _cells(sheet))
            values = openpyxl.load_workbook(io.BytesIO(data), data_only=True) if has_formulas else book
        for sheet in book.worksheets:
            _make_text(sheet, values[sheet.title])
        visible = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        hidden = [sheet.title for sheet in book.worksheets if sheet.title not in visible]
        frames = pd.read_excel(book, visible, engine="openpyxl", header=None, dtype=object, na_filter=False)
    except Exception as error:  # a damaged workbook raises whatever its zip, XML or cell readers do
        raise InputError("inventory_damaged", cause=str(error)[:200]) from None
    return {str(name): frame.to_numpy().tolist() for name, frame in frames.items()}, hidden


def _cells(sheet: Any) -> list[Any]:
    """Not `iter_rows`, which makes a million empty cells where a whole column was formatted."""
    return list(sheet._cells.values())


def _make_text(sheet: Any, values: Any) -> None:
    """pandas would lose an id's displayed zeros, a cell's #N/A, and all but the first of merged cells."""
    merged = list(sheet.merged_cells.ranges)
    for area in merged:
        sheet.unmerge_cells(area.coord)
    for cell in _cells(sheet):
        if cell.value is None:
            del sheet._cells[cell.row, cell.column]
            continue
        saved = values.cell(cell.row, cell.column)
        never_calculated = saved.value is None and saved.data_type == "n"
        _set_text(cell, str(cell.value) if never_calculated else _shown(saved.value, cell.number_format))
    for area in merged:
        # Downwards only: across, a merged cell is a title or a remark, not a value of every column.
        if text := sheet.cell(area.min_row, area.min_col).value:
            for row in range(area.min_row + 1, min(area.max_row, area.min_row + 100_000) + 1):
                _set_text(sheet.cell(row, area.min_col), text)


def _set_text(cell: Any, text: str) -> None:
    cell.value = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", " ", text)
    cell.data_type = "s"


def _shown(value: object, number_format: str) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, float | int) and not isinstance(value, bool):
        digits = len(number_format) if set(number_format) == {"0"} else 1
        return f"{int(value):0{digits}d}" if value == int(value) else f"{value:.15g}"
    return "" if value is None else _trimmed(str(value))
