"""Paragraphs and tables as WordprocessingML. Built as text, since python-docx takes minutes over a long table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from .blocks import Column, Row
from .drawing import WHITE, hex_colour, status_colour
from .text import clean, split_subscripts, width_em

TEXT_WIDTH = 9638  # in twentieths of a point: A4 less margins of 2 cm
TABLE_POINTS = 8.5
_PADDING = 60
_WIDEST_TEXT_EM = 24
_MOST_ROWS_UNBROKEN = 8
_ALIGNED = {"number": "right", "index": "right", "name": "center"}
_HEAD_FILL = "EEF0F2"


def run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(clean(text), False)}</w:t></w:r>'


def symbolic_runs(text: str, properties: str = "") -> str:
    lowered = properties + '<w:vertAlign w:val="subscript"/>'
    return "".join(run(part, lowered if place % 2 else properties) for place, part in enumerate(split_subscripts(text)))


def paragraph(runs: str, style: str = "", keep: bool = False, align: str = "", new_page: bool = False) -> str:
    properties = f'<w:pStyle w:val="{style}"/>' * bool(style) + "<w:keepNext/>" * keep
    properties += "<w:pageBreakBefore/>" * new_page + f'<w:jc w:val="{align}"/>' * bool(align)
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def status_ink(status: str) -> str:
    """For text on the status's colour."""
    return f'<w:b/><w:color w:val="{hex_colour(WHITE)[1:]}"/>' if status == "fail" else ""


def status_fill(status: str) -> str:
    return hex_colour(status_colour(status))[1:]


class Cell(NamedTuple):
    content: str
    fill: str = ""


class GridRow(NamedTuple):
    """A lone cell spans the table."""

    cells: Sequence[Cell]
    is_head: bool = False
    height: int = 0


def _cell(cell: Cell, width: int, span: int) -> str:
    properties = f'<w:tcW w:w="{width}" w:type="dxa"/>' + f'<w:gridSpan w:val="{span}"/>' * (span > 1)
    properties += f'<w:shd w:val="clear" w:color="auto" w:fill="{cell.fill}"/>' * bool(cell.fill)
    return f'<w:tc><w:tcPr>{properties}<w:vAlign w:val="center"/></w:tcPr>{cell.content}</w:tc>'


def _row(row: GridRow, widths: Sequence[int]) -> str:
    properties = f'<w:trHeight w:val="{row.height}"/>' * bool(row.height) + "<w:tblHeader/>" * row.is_head
    if len(row.cells) == 1:
        cells = _cell(row.cells[0], sum(widths), len(widths))
    else:
        cells = "".join(_cell(cell, width, 1) for cell, width in zip(row.cells, widths, strict=True))
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{cells}</w:tr>"


def grid(proportions: Sequence[float], rows: Iterable[GridRow]) -> str:
    widths = [round(TEXT_WIDTH * proportion / sum(proportions)) for proportion in proportions]
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="A6ACB4"/>' for side in sides)
    margins = "".join(f'<w:{side} w:w="{_PADDING}" w:type="dxa"/>' for side in ("left", "right"))
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{TEXT_WIDTH}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{''.join(_row(row, widths) for row in rows)}</w:tbl>"
    )


def _longest_word_em(text: str) -> float:
    """Chinese may break anywhere, but is given four characters to a line."""
    return max((width_em(word) if word.isascii() else min(4, width_em(word)) for word in text.split()), default=0)


def _widths(columns: Sequence[Column], rows: Sequence[Row]) -> tuple[list[float], float]:
    """In em, with the type size at which they fit. Figures never wrap; prose shares what room is left."""
    least: list[float] = []
    most: list[float] = []
    for place, column in enumerate(columns):
        texts = {found.cells[place] for found in rows}
        whole = min(_WIDEST_TEXT_EM, max(map(width_em, texts)))
        wraps = column.field.kind in ("text", "verdict", "status") or column.name == "key"
        needed = min(whole, max(5, *map(_longest_word_em, texts)), 14) if wraps else whole
        head = max(_longest_word_em(column.title.replace("_", "")), width_em(column.field.unit))
        least.append(max(needed, head) + 0.9)
        most.append(max(whole, head) + 0.9)
    points = max(6.5, min(TABLE_POINTS, TEXT_WIDTH / 20 / sum(least) // 0.5 * 0.5))
    spare, wanted = max(0.0, TEXT_WIDTH / 20 / points - sum(least)), sum(most) - sum(least)
    share = min(1.0, spare / wanted) if wanted else 0.0
    return [low + share * (high - low) for low, high in zip(least, most, strict=True)], points


def data_table(columns: Sequence[Column], rows: Sequence[Row]) -> str:
    widths, points = _widths(columns, rows)
    size = f'<w:sz w:val="{round(2 * points)}"/>' * (points != TABLE_POINTS)

    def head(column: Column) -> Cell:
        unit = "<w:r><w:br/></w:r>" + run(column.field.unit, size) if column.field.unit else ""
        runs = symbolic_runs(column.title, "<w:b/>" + size) + unit
        return Cell(paragraph(runs, "TableText", keep=True, align="center"), _HEAD_FILL)

    def body(column: Column, text: str, status: str, keep: bool) -> Cell:
        kind = column.field.kind
        if kind in ("status", "verdict"):
            return Cell(
                paragraph(run(text, status_ink(status) + size), "TableText", keep, "center"), status_fill(status)
            )
        return Cell(paragraph(run(text, size), "TableText", keep, _ALIGNED.get(kind, "")))

    made = [GridRow(list(map(head, columns)), is_head=True)]
    for row in rows:
        unbroken = len(rows) <= _MOST_ROWS_UNBROKEN and row is not rows[-1]
        keep = unbroken or bool(row.workings)
        made.append(GridRow([body(c, text, row.status, keep) for c, text in zip(columns, row.cells, strict=True)]))
        if row.workings:
            made.append(
                GridRow([Cell("".join(paragraph(symbolic_runs(t), "Working", unbroken) for t in row.workings))])
            )
    return grid(widths, made)
