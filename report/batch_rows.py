"""A batch's summary as data: the few figures that stand for a building among thousands."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .language import Words, index_text, section
from .sentences import note_text, place_text, verdict_title

if TYPE_CHECKING:
    from ..appraisal.result import AppraisedBuilding

# What totals count, the worst first. A pass that rests on an assumption is not counted among the passes.
OUTCOMES = ("fail", "partial", "undetermined", "provisional_pass", "pass", "out_of_scope", "error")


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """What the appraisal says of one building. It is stored as JSON, in the batch folder's records."""

    building: str = ""
    verdict: str = ""
    provisional: bool | None = None
    reason: str = ""
    index: float | None = None
    index_required: float | None = None
    weakest: str = ""
    clause: str = ""
    mortar_needed: str = ""
    mortar_shown: str = ""
    assumed: str = ""  # survey keys, between spaces
    open_checks: int | None = None
    doubts: str = ""  # the warnings that make the verdict provisional
    structure: str = ""
    storeys: int | None = None
    area_m2: float | None = None
    year: int | None = None
    appraisal_class: str = ""
    intensity: int | None = None
    category: str = ""
    longitude: float | None = None
    latitude: float | None = None
    located_by: str = ""
    footprint: list[Any] | None = None  # the coordinates of a GeoJSON MultiPolygon


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    id: str = ""
    name: str = ""
    district: str = ""
    file: str = ""
    row: str = ""
    error: str = ""
    message: str = ""
    folder: str = ""
    report: str = ""
    strengthen_rank: int | None = None
    test_rank: int | None = None
    finding: Finding = field(default_factory=Finding)
    free: Mapping[str, str] = field(default_factory=dict)

    @property
    def status(self) -> str:
        return "error" if self.error else "ok"

    @property
    def outcome(self) -> str:
        if self.error:
            return "error"
        verdict = self.finding.verdict
        return "provisional_pass" if verdict == "pass" and self.finding.provisional else verdict


@dataclass(frozen=True, slots=True)
class Summary:
    title: str
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()


def finding_of(building: AppraisedBuilding, words: Words) -> Finding:
    governing, year = building.governing, building.facts.get("year")
    place = governing and place_text(building, governing.storey, governing.direction, governing.line, words)
    return Finding(
        building=building.name,
        verdict=building.verdict,
        provisional=building.provisional,
        reason=note_text(building.reason, words),
        index=float(index_text(governing.index)) if governing else None,
        index_required=governing.required if governing else None,
        weakest=place or "",
        clause=governing.clause if governing else "",
        mortar_needed=building.mortar_needed or "",
        mortar_shown=building.mortar_shown or "",
        assumed=" ".join(building.assumed),
        open_checks=len({check.rule for check in building.checks if check.status == "needs_survey"}),
        doubts=" ".join(note_text(note, words) for note in building.warnings if note.provisional),
        structure=building.structure,
        storeys=building.storey_count,
        area_m2=round(sum(storey.floor_area_m2 for storey in building.storeys), 1),
        year=year.value if year and isinstance(year.value, int) else None,
        appraisal_class=building.basis.appraisal_class or "",
        intensity=building.basis.intensity,
        category=building.basis.category,
    )


def conclusion_text(row: Row, words: Words) -> str:
    if row.error:
        return words("batch.outcome_error")
    return verdict_title(row.finding.verdict, bool(row.finding.provisional), words)


def unknowns_text(finding: Finding, words: Words) -> str:
    """What a survey would have to find out."""
    parts = []
    if finding.assumed:
        between = "、" if words.lang == "zh" else "; "  # some English names hold a comma
        names = between.join(words(f"fact.{key}") if key in section("fact") else key for key in finding.assumed.split())
        parts.append(words("batch.assumed", facts=names))
    if finding.open_checks:
        parts.append(words("batch.open_checks", count=finding.open_checks))
    return " ".join(filter(None, (*parts, finding.doubts)))
