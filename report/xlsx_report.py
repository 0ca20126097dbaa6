"""`walls.xlsx`: every record as a row, with real numbers, units in the titles, and filters."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ..appraisal.result import Result
from .building_records import BuildingRecords
from .chapters import provenance
from .drawing import hex_colour, status_colour
from .fields import Field, Value, field_named, value_text
from .language import Words
from .records import Record
from .sentences import assumed_text, note_text
from .text import clean, width_em

LONGEST_CELL = 32767
# Excel's own rounding would show a failing 0.9996 as 1.000.
INDEX_FORMAT = '[<0.9995]0.000;[<0.999999]"0.999";0.000'

_SHEETS: dict[str, Callable[[BuildingRecords], Iterable[Record]]] = {
    "summary": lambda building: [building.whole],
    "storeys": lambda building: (storey.whole for storey in building.storeys),
    "directions": lambda building: (record for storey in building.storeys for record in storey.directions),
    "lines": lambda building: (record for storey in building.storeys for record in (*storey.lines, *storey.frames)),
    "piers": lambda building: (record for storey in building.storeys for record in storey.piers),
    "walls": lambda building: (record for storey in building.storeys for record in storey.walls),
    "columns": lambda building: (record for storey in building.storeys for record in storey.columns),
    "checks": lambda building: building.checks,
    "facts": lambda building: building.facts,
    "trials": BuildingRecords.trials,
    "strengthened": BuildingRecords.strengthened,
}


def render(result: Result, lang: str) -> bytes:
    words, written = Words(lang), io.BytesIO()
    buildings = [BuildingRecords(building, index, words) for index, building in enumerate(result.buildings)]
    with xlsxwriter.Workbook(written, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"title": words("report.page_title"), "author": result.program})
        style = cache(lambda **properties: book.add_format(properties))
        for name, records_of in _SHEETS.items():
            rows = [{**_context(name, b), **record.values} for b in buildings for record in records_of(b)]
            if rows or name == "summary":
                sheet = book.add_worksheet(words(f"report.sheet_{name}"))
                _write_rows(sheet, rows, style, words)
                if name == "summary":
                    _write_notes(sheet, len(rows) + 2, result, buildings, words)
    return written.getvalue()


def _context(sheet: str, records: BuildingRecords) -> dict[str, Value]:
    """A filtered row is read on its own, so it says whose it is, and which trial of an unknown mortar it shows."""
    shown = records.building.mortar_shown
    has_figures = sheet not in ("facts", "trials", "strengthened")
    return {"building": records.building.name, "mortar_shown": shown if has_figures else None}


def _write_rows(sheet: Worksheet, rows: Sequence[dict[str, Value]], style: Callable[..., Format], words: Words) -> None:
    names = [name for name in (rows[0] if rows else ()) if any(row[name] is not None for row in rows)]
    head = style(bold=True, text_wrap=True, valign="vcenter", bottom=1, bg_color="#eceef1")
    for column, name in enumerate(names):
        field = field_named(name)
        title = words(f"field.{name}").replace("_", "")
        title = words("report.aside", text=title, aside=field.unit) if field.unit else title
        sheet.write_string(0, column, title, head)
        numeric, widest = style(num_format=_number_format(field)), 0.0
        for number, row in enumerate(rows, 1):
            if isinstance(value := row[name], str):
                text = value_text(field, value, words)
                _write_text(sheet, number, column, text, style(**_colours(field, value)))
                widest = max(widest, width_em(text[:60])) if number <= 200 else widest
            elif value is not None:
                sheet.write_number(number, column, value, numeric)
        sheet.set_column(column, column, min(64, max(11, 1.9 * widest + 2, width_em(title) + 5)))
    if names:
        sheet.set_row(0, 34)
        sheet.autofilter(0, 0, len(rows), len(names) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()


def _number_format(field: Field) -> str:
    if field.kind == "index":
        return INDEX_FORMAT
    return "General" if field.digits is None else f"{0:.{field.digits}f}"


def _colours(field: Field, value: str) -> dict[str, Any]:
    if field.kind not in ("status", "verdict"):
        return {}
    return {"bg_color": hex_colour(status_colour(value)), "font_color": "#ffffff" if value == "fail" else "#000000"}


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format | None = None) -> None:
    """Always as a string, so that no name becomes a formula or a link."""
    text = text if len(text) <= LONGEST_CELL else text[: LONGEST_CELL - 1] + "…"
    if text.startswith("<r>") and text.endswith("</r>"):  # older XlsxWriter copies such a string into the XML as it is
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text, style)


def _write_notes(
    sheet: Worksheet, first_row: int, result: Result, buildings: Sequence[BuildingRecords], words: Words
) -> None:
    notes = [provenance(result, words), words("term.notice")]
    for records in buildings:
        building = records.building
        said = [note_text(note, words) for note in building.warnings]
        said += (words("report.lead_assumed") + assumed_text(building, name, words) for name in building.assumed)
        notes += (words("report.titled", title=building.name, text=text) for text in said)
    for row, note in enumerate(notes, first_row):
        _write_text(sheet, row, 0, clean(note))
