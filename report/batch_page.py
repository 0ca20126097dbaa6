"""`index.html`: one offline page. The totals are plain HTML; the map and the lists are drawn from data in the page."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from urllib.parse import quote

import jinja2

from .. import __version__
from .batch_rows import OUTCOMES, Row, Summary, conclusion_text, unknowns_text
from .batch_totals import share_text, totals
from .language import Words, index_text
from .palette import COLOURS

_TEMPLATES = Path(__file__).with_name("templates")
# Colour and shape of each outcome's mark. Only a firm pass is blue.
_MARKS = {
    "fail": (COLOURS["fail"], "triangle"),
    "partial": ((232, 120, 30), "wedge"),
    "undetermined": (COLOURS["undetermined"], "diamond"),
    "provisional_pass": ((250, 236, 185), "square"),
    "pass": (COLOURS["pass"], "circle"),
    "out_of_scope": (COLOURS["not_appraised"], "bar"),
    "error": ((60, 60, 66), "cross"),
}
_LISTS = {
    "strengthen": ("strengthen_rank", "name", "district", "category", "conclusion", "index", "weakest", "reason"),
    "test": ("test_rank", "name", "district", "category", "conclusion", "index", "mortar_needed", "unknowns"),
    "errors": ("row", "name", "district", "file", "message"),
    "all": ("name", "district", "structure", "year", "conclusion", "index", "reason"),
}


def render(summary: Summary, words: Words) -> bytes:
    rows = summary.rows
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    page = environment.get_template("batch.html").render(
        w=words,
        summary=summary,
        version=__version__,
        total=len(rows),
        counts=Counter(row.outcome for row in rows),
        provisional=Counter(row.outcome for row in rows if row.finding.provisional),
        marks={outcome: (f"rgb{_MARKS[outcome][0]}", _MARKS[outcome][1]) for outcome in OUTCOMES},
        totals=totals(rows, words),
        share=share_text,
        located=sum(bool(row.finding.located_by) for row in rows),
        lists=_LISTS,
        sizes={
            "strengthen": sum(row.strengthen_rank is not None for row in rows),
            "test": sum(row.test_rank is not None for row in rows),
            "errors": sum(bool(row.error) for row in rows),
            "all": len(rows),
        },
        data=_packed([_shown(row, words) for row in rows]),
    )
    return page.encode("utf-8", "replace")


def _shown(row: Row, words: Words) -> dict[str, object]:
    found = row.finding
    index = "" if found.index is None else index_text(found.index)
    # An undetermined verdict has its own reason, which need not be among the unknown facts.
    unknowns = [found.reason * (found.verdict == "undetermined"), unknowns_text(found, words) * bool(row.test_rank)]
    return {
        "id": row.id,
        "name": row.name or row.file,
        "district": row.district,
        "file": row.file,
        "row": row.row,
        "outcome": row.outcome,
        "conclusion": conclusion_text(row, words),
        "index": words("batch.index_with", index=index, mortar=found.mortar_shown) if found.mortar_shown else index,
        "weakest": found.weakest,
        "reason": found.reason or row.message,
        "message": row.message,
        "mortar_needed": found.mortar_needed,
        "unknowns": " ".join(filter(None, unknowns)),
        "category": found.category and words(f"batch.category_{found.category}"),
        "structure": found.structure and words(f"term.{found.structure}"),
        "year": found.year,
        "strengthen_rank": row.strengthen_rank,
        "test_rank": row.test_rank,
        "link": quote(row.report),
        "longitude": found.longitude,
        "latitude": found.latitude,
        "footprint": found.footprint,
    }


def _packed(rows: list[dict[str, object]]) -> dict[str, object]:
    """Most texts repeat from row to row, so each is kept once: a cell is its place in `values`."""
    values: list[object] = []
    places: dict[str, int] = {}

    def place(value: object) -> int:
        if (found := places.setdefault(repr(value), len(values))) == len(values):
            values.append(value)
        return found

    return {"keys": list(rows[0]), "rows": [list(map(place, row.values())) for row in rows], "values": values}
