"""Lays an outcome's findings onto the measurements, to make the result tree."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields, replace
from functools import cache
from typing import Any, TypeVar

from ..geometry.measurements import AXES, Axis, Line, Storey
from .factbook import FactBook
from .result import (
    AppraisedColumn,
    AppraisedDirection,
    AppraisedFrameLine,
    AppraisedLine,
    AppraisedPier,
    AppraisedStorey,
    AppraisedWall,
    Finding,
    StoreyFinding,
)
from .sheet import Outcome

T = TypeVar("T")
F = TypeVar("F", bound=Finding)
_SEVERITY = {"fail": 0, "undetermined": 1, "pass": 2, "not_appraised": 3}


def worst(findings: Iterable[F]) -> F:
    return min(findings, key=lambda f: (_SEVERITY[f.status], float("inf") if f.index is None else round(f.index, 6)))


@cache
def _names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def combined(kind: type[T], *parts: object, **more: Any) -> T:
    """A `kind` with the fields of all the parts; a part may be None."""
    values = {name: getattr(part, name) for part in parts if part is not None for name in _names(type(part))}
    return kind(**{**values, **more})


def appraised_storey(storey: Storey, outcome: Outcome, book: FactBook) -> AppraisedStorey:
    number = storey.number

    def member(kind: type[T], measured: Any, findings: dict[tuple[int, str], Any]) -> T:
        place = number, measured.global_id
        return combined(kind, measured, findings.get(place), facts=book.used.get(place, {}))

    walls = tuple(member(AppraisedWall, wall, outcome.walls) for wall in storey.walls)
    columns = tuple(member(AppraisedColumn, column, outcome.columns) for column in storey.columns)
    directions = {axis: _direction(storey, axis, outcome) for axis in AXES}
    weakest = worst(directions.values())
    finding = outcome.storeys.get(number, StoreyFinding())
    finding = replace(finding, status=weakest.status, index=weakest.index, clause=weakest.clause)
    if finding.status == "pass" and (broken := _outright_clause(outcome, number)):
        finding = replace(finding, status="fail", clause=broken)
    facts = book.used.get((number, None), {})
    return combined(AppraisedStorey, storey, finding, walls=walls, columns=columns, facts=facts, **directions)


def _outright_clause(outcome: Outcome, storey: int) -> str | None:
    failed = (c for c in outcome.checks if c.status == "fail" and c.effect == "outright" and c.storey == storey)
    return next((check.clause for check in failed), None)


def _direction(storey: Storey, axis: Axis, outcome: Outcome) -> AppraisedDirection:
    measured, number = storey.direction(axis), storey.number

    def line(line: Line) -> AppraisedLine:
        piers = tuple(combined(AppraisedPier, p, shear=outcome.piers.get((number, axis, p.id))) for p in line.piers)
        key = number, axis, line.name
        area = outcome.tributary_areas.get(key, line.tributary_area_m2)
        return combined(AppraisedLine, line, outcome.lines.get(key), piers=piers, tributary_area_m2=area)

    frames = tuple(combined(AppraisedFrameLine, f, outcome.frames.get((number, axis, f.name))) for f in measured.frames)
    finding = outcome.directions.get((number, axis))
    return combined(AppraisedDirection, measured, finding, lines=tuple(map(line, measured.lines)), frames=frames)
