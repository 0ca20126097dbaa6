"""Joins entries and records into the summary's rows, and writes the files that cover the whole batch."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..files import write_files
from ..outputs import OUTPUTS
from ..report import batch_geojson, batch_page, batch_tables
from ..report.batch_rows import Finding, Row, Summary
from ..report.batch_totals import ranked
from ..report.language import Words
from .records import Record
from .stock import Entry, Stock, encodable
from .store import BUILDINGS, SUMMARIES, folder_name

# More different models than a campus has, on one point: that is a template's location.
_MOST_MODELS_ON_ONE_SITE = 20
_SAME_PLACE_M = 100.0
_METRES_PER_DEGREE = 111_320.0
_BEST_TO_READ = ("html", "docx", "xlsx", "json", "ifc", "bcf")


def folder_of(entry: Entry) -> str:
    """Relative to the batch folder."""
    return f"{BUILDINGS}/{folder_name(entry.key, entry.id or encodable(entry.path.stem))}"


def summarise(title: str, stock: Stock, records: Mapping[int, Record], words: Words) -> Summary:
    """A row for each building, in the order of the input. Every entry without problems has a record."""
    templates = _template_locations(list(records.values()))
    rows = [
        row
        for number, entry in enumerate(stock.entries)
        for row in _rows(entry, None if entry.problems else records[number], templates, words)
    ]
    notes = tuple(words(f"batch.{note.code}", **note.values) for note in stock.notes)
    return Summary(encodable(title), tuple(ranked(rows)), notes)


def write_summary(summary: Summary, out: Path, words: Words) -> None:
    renderers = (batch_tables.render_csv, batch_tables.render_xlsx, batch_geojson.render, batch_page.render)
    write_files({out / name: render(summary, words) for name, render in zip(SUMMARIES, renderers, strict=True)})


def _rows(entry: Entry, record: Record | None, templates: set[object], words: Words) -> Iterator[Row]:
    row = Row(id=entry.id, name=entry.name, district=entry.district, file=entry.file, row=entry.row, free=entry.free)
    if record is None or record.error:
        problems = encodable(" ".join(problem.message(words.lang) for problem in entry.problems))
        code = record.error if record else "bad_row" if entry.row else entry.problems[0].code
        year = entry.facts.get("year")
        known = Finding(year=year if isinstance(year, int) else None, structure=str(entry.facts.get("structure", "")))
        yield replace(row, error=code, message=record.message if record else problems, finding=_placed(known, entry))
        return
    folder = folder_of(entry)
    reports = (f"{folder}/{OUTPUTS[kind][0]}" for kind in _BEST_TO_READ if OUTPUTS[kind][0] in record.outputs)
    row = replace(row, folder=folder, report=next(reports, ""))
    for finding in record.buildings:
        if finding.located_by == "site" and (finding.longitude, finding.latitude) in templates:
            finding = replace(finding, longitude=None, latitude=None, located_by="")
        names = [entry.name, finding.building] if len(record.buildings) > 1 else [entry.name or finding.building]
        yield replace(row, name=" / ".join(filter(None, names)), finding=_placed(finding, entry))


def _template_locations(records: Sequence[Record]) -> set[object]:
    models: dict[object, set[str | None]] = defaultdict(set)
    for record in records:
        for finding in record.buildings:
            if finding.located_by == "site":
                models[finding.longitude, finding.latitude].add(record.sha256)
    return {point for point, digests in models.items() if len(digests) > _MOST_MODELS_ON_ONE_SITE}


def _placed(finding: Finding, entry: Entry) -> Finding:
    """The inventory's point wins, and the model's footprint stays only where the two agree."""
    if entry.point is None:
        return finding
    longitude, latitude = entry.point
    footprint = None
    if finding.longitude is not None and finding.latitude is not None:
        east = (finding.longitude - longitude) * math.cos(math.radians(latitude))
        if math.hypot(east, finding.latitude - latitude) * _METRES_PER_DEGREE <= _SAME_PLACE_M:
            footprint = finding.footprint
    return replace(finding, longitude=longitude, latitude=latitude, located_by="inventory", footprint=footprint)
