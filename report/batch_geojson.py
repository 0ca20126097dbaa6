"""`buildings.geojson`: a footprint or a point for each located building, with its row of the summary."""

from __future__ import annotations

import json

from .batch_rows import Finding, Summary
from .batch_tables import summary_table
from .language import Words


def render(summary: Summary, words: Words) -> bytes:
    names, table = summary_table(summary, words)
    features = [
        json.dumps(
            {
                "type": "Feature",
                "geometry": _geometry(row.finding),
                "properties": dict(zip(names, values, strict=True)),
            },
            ensure_ascii=False,
            separators=(",", ":"),
        ).encode("utf-8", "replace")
        for row, values in zip(summary.rows, table, strict=True)
        if row.finding.located_by
    ]
    return b'{"type":"FeatureCollection","features":[\n%b\n]}\n' % b",\n".join(features)


def _geometry(finding: Finding) -> dict[str, object]:
    if not finding.footprint:
        return {"type": "Point", "coordinates": [finding.longitude, finding.latitude]}
    if len(finding.footprint) == 1:
        return {"type": "Polygon", "coordinates": finding.footprint[0]}
    return {"type": "MultiPolygon", "coordinates": finding.footprint}
