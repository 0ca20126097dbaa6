"""`report.html`: one file that needs no network, and reads without its script too."""

from __future__ import annotations

import base64
import hashlib
from functools import cache
from html import escape
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from ..appraisal.result import Result
from .blocks import Figure, Table
from .chapters import provenance, report_blocks, report_title
from .drawing import WIDTH, hex_colour
from .drawing_svg import to_svg
from .language import Words
from .palette import COLOURS
from .text import clean, split_subscripts

_TEMPLATES = Path(__file__).parent / "templates"
_MOST_SHRINKING = 1.4


def render(result: Result, lang: str) -> bytes:
    words = Words(lang)
    script = (_TEMPLATES / "report.js").read_text(encoding="utf-8")
    page = _template().render(
        result=result,
        words=words,
        title=report_title(result, words),
        provenance=provenance(result, words),
        blocks=list(report_blocks(result, words, on_screen=True)),
        colours={status: hex_colour(colour) for status, colour in COLOURS.items()},
        style=Markup((_TEMPLATES / "report.css").read_text(encoding="utf-8")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return clean(page).encode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(symbolic=_symbolic, svg=_svg, rows=_rows, zoom=_zoom)
    return environment.get_template("report.html")


def _symbolic(text: str) -> Markup:
    parts = split_subscripts(escape(text))
    return Markup("".join([f"<sub>{part}</sub>" if place % 2 else part for place, part in enumerate(parts)]))


def _svg(figure: Figure) -> Markup:
    return Markup(to_svg(figure.drawing, figure.caption))


def _zoom(figure: Figure) -> float:
    """A wide plan is shrunk to fit while it stays legible, and scrolls beyond that."""
    widths = figure.drawing.width / WIDTH
    return 1.0 if widths <= _MOST_SHRINKING else widths


def _rows(table: Table) -> Markup:
    """Not in the template, which is several times slower at the hundred thousand cells of a large model."""
    openers = [f"<td class={'status' if c.field.kind == 'verdict' else c.field.kind}>" for c in table.columns]
    parts: list[str] = []
    for row in table.rows:
        key = f" id={row.record.key}" if row.record.key else ""
        see = f' data-see="{" ".join(row.record.see)}"' if row.record.see else ""
        cells = "".join([opener + escape(cell) for opener, cell in zip(openers, row.cells, strict=True)])
        parts.append(f'<tr{key} class="{row.status}{" worked" * bool(row.workings)}"{see}>{cells}')
        if row.workings:
            parts.append(f"<tr class=working><td colspan={len(openers)}>{'<br>'.join(map(_symbolic, row.workings))}")
    return Markup("\n".join(parts))
