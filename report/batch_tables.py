"""`summary.csv` and `summary.xlsx`. Users' text never becomes a formula or a link."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from .batch_rows import OUTCOMES, Row, Summary, conclusion_text, unknowns_text
from .batch_totals import Group, totals
from .language import Words

Value = str | int | float | bool | None

# The names are the same in every language, since programs read them.
COLUMNS: dict[str, type] = {
    **dict.fromkeys(("id", "name", "district", "file", "status", "verdict"), str),
    "provisional": bool,
    **dict.fromkeys(("outcome", "conclusion", "message", "reason"), str),
    **dict.fromkeys(("index", "index_required"), float),
    **dict.fromkeys(("weakest", "clause", "mortar_needed", "mortar_shown", "unknowns"), str),
    **dict.fromkeys(("strengthen_rank", "test_rank"), int),
    **dict.fromkeys(("building", "structure"), str),
    "storeys": int,
    "area_m2": float,
    "year": int,
    "class": str,
    "intensity": int,
    "category": str,
    **dict.fromkeys(("longitude", "latitude"), float),
    **dict.fromkeys(("located_by", "error", "row", "folder", "report"), str),
}
_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_PLAIN_NUMBER = re.compile(r"[-+]?\d*[.,]?\d*")
_WIDTHS = {"name": 28, "file": 28, "conclusion": 26, "message": 40, "reason": 50, "unknowns": 40, "weakest": 22}
_LONGEST_CELL = 32_767


def summary_table(summary: Summary, words: Words) -> tuple[list[str], Iterator[list[Value]]]:
    """The column names, and the rows. Nothing is `None`; the inventory's free columns come last."""
    free = list(dict.fromkeys(heading for row in summary.rows for heading in row.free))
    names = list(COLUMNS)
    for heading in free:
        while heading in names:
            heading += " (inventory)"
        names.append(heading)
    return names, (
        [*_own_values(row, words), *(row.free.get(heading) or None for heading in free)] for row in summary.rows
    )


def _own_values(row: Row, words: Words) -> Iterator[Value]:
    worded = {
        "conclusion": conclusion_text(row, words),
        "unknowns": unknowns_text(row.finding, words),
        "class": row.finding.appraisal_class,
    }
    for name in COLUMNS:
        value = worded[name] if name in worded else getattr(row if hasattr(row, name) else row.finding, name)
        yield None if value == "" else value


def render_csv(summary: Summary, words: Words) -> bytes:
    """With a byte-order mark, without which Chinese Excel reads UTF-8 as GBK."""
    names, rows = summary_table(summary, words)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, names))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(value: Value) -> Value:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and _STARTS_A_FORMULA.match(value) and not _PLAIN_NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def render_xlsx(summary: Summary, words: Words) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        _write_buildings(book.add_worksheet(words("batch.buildings")), summary, words, bold)
        _write_totals(book.add_worksheet(words("batch.totals_title")), summary, words, bold)
    return data.getvalue()


def _write_buildings(sheet: Any, summary: Summary, words: Words, bold: Any) -> None:
    names, rows = summary_table(summary, words)
    _write_row(sheet, 0, [words(f"batch.column_{name}") if name in COLUMNS else name for name in names], bold)
    for number, row in enumerate(rows, 1):
        _write_row(sheet, number, row)
    for column, name in enumerate(names):
        sheet.set_column(column, column, _WIDTHS.get(name, 13))
    sheet.freeze_panes(1, 2)
    sheet.autofilter(0, 0, len(summary.rows), len(names) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_totals(sheet: Any, summary: Summary, words: Words, bold: Any) -> None:
    everything = Group(words("batch.all"), Counter(row.outcome for row in summary.rows))
    titles = [words("batch.buildings"), *(words(f"batch.outcome_{outcome}") for outcome in OUTCOMES)]
    number = 0
    for name, groups in {"verdict": [everything], **totals(summary.rows, words)}.items():
        _write_row(sheet, number, [words(f"batch.by_{name}"), *titles], bold)
        for offset, group in enumerate(groups, 1):
            _write_row(sheet, number + offset, [group.label, group.total, *(group.counts[o] for o in OUTCOMES)])
        number += len(groups) + 2
    sheet.write_string(number, 0, words("term.notice"))
    sheet.set_column(0, 0, 30)
    sheet.set_column(1, len(titles), 16)


def _write_row(sheet: Any, number: int, values: list[Any], style: Any = None) -> None:
    for column, value in enumerate(values):
        if isinstance(value, str):
            # xlsxwriter would pass text of this form on as its own markup.
            text = f" {value}" if value.startswith("<r>") and value.endswith("</r>") else value
            sheet.write_string(number, column, text[:_LONGEST_CELL], style)
        elif value is not None:
            sheet.write(number, column, value, style)
