"""Sentences that every output says the same way."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..notes import Note
from .language import Words, index_text, section

if TYPE_CHECKING:
    from ..appraisal.result import (
        AppraisedBuilding,
        AppraisedColumn,
        AppraisedStorey,
        AppraisedWall,
        Check,
        Fact,
        Governing,
    )
    from ..geometry.measurements import Building


def note_text(note: Note, words: Words) -> str:
    return words(f"note.{note.code}", **note.values)


def verdict_title(verdict: str, provisional: bool, words: Words) -> str:
    title = words(f"verdict.{verdict}")
    return words("verdict.provisional", verdict=title) if provisional else title


def basis_text(building: AppraisedBuilding, words: Words) -> str:
    basis = building.basis
    kind = "heritage" if basis.appraisal_class is None else "classed"
    return words(
        f"term.basis_{kind}",
        standard=basis.standard,
        appraisal_class=basis.appraisal_class,
        intensity=basis.intensity,
        pga=basis.pga,
        category=f"category_{basis.category}",
        structure=building.structure,
    )


def place_text(building: Building, storey: int | None, direction: str | None, line: str | None, words: Words) -> str:
    """Such as "1F, longitudinal, line A"."""
    name = next((s.name for s in building.storeys if s.number == storey), None)
    parts = [name, direction and words(f"term.{direction}"), line and words("term.line_named", line=line)]
    return ("，" if words.lang == "zh" else ", ").join(part for part in parts if part)


def weakest_text(building: Building, governing: Governing, words: Words) -> str:
    place = place_text(building, governing.storey, governing.direction, governing.line, words)
    return words("term.weakest_point", place=place, rule=governing.rule, index=governing.index, clause=governing.clause)


def comparison_text(check: Check) -> str:
    """Such as "12 m ≤ 19 m", with the sign that actually holds; blank for a yes-or-no check."""
    if check.required is None:
        return ""
    unit = f" {check.unit}" if check.unit else ""
    signs = {"<=": "≤>", ">=": "≥<"}[check.relation or ">="]
    if check.provided is None:
        return f"? {signs[0]} {check.required:.4g}{unit}"
    holds = (
        check.provided <= check.required + 1e-6 if check.relation == "<=" else check.provided >= check.required - 1e-6
    )
    # A near miss gets the digits that show it.
    digits = next((n for n in range(4, 10) if holds or f"{check.provided:.{n}g}" != f"{check.required:.{n}g}"), 10)
    provided, required = (_plain_number(value, digits) for value in (check.provided, check.required))
    if (
        check.effect in ("index", "beside")
        and not unit
        and (holds or float(index_text(check.provided)) < check.required)
    ):
        provided = index_text(check.provided)
    return f"{provided}{unit} {signs[not holds]} {required}{unit}"


def _plain_number(value: float, digits: int) -> str:
    return f"{value:.0f}" if abs(value) >= 10**digits else f"{value:.{digits}g}"


def fact_value_text(name: str, fact: Fact, words: Words) -> str:
    if fact.value is None or isinstance(fact.value, bool):
        return words({None: "term.unknown", True: "term.yes", False: "term.no"}[fact.value])
    for key in (f"{name}_{fact.value}", str(fact.value)):
        if key in section("term"):
            return words(f"term.{key}")
    return f"{fact.value:g}" if isinstance(fact.value, float) else str(fact.value)


def assumed_text(building: AppraisedBuilding, name: str, words: Words) -> str:
    """One assumed fact with its value, or its values where they differ by storey."""
    holders = [building, *building.storeys, *(m for s in building.storeys for m in (*s.walls, *s.columns))]
    facts = [fact for holder in holders if (fact := holder.facts.get(name)) and fact.origin == "assumed"]
    values = dict.fromkeys(fact_value_text(name, fact, words) for fact in facts)
    return f"{words(f'fact.{name}')} ({name}): {' / '.join(list(values)[:6])}{' …' * (len(values) > 6)}"


def member_reason(
    member: AppraisedWall | AppraisedColumn, storey: AppraisedStorey, building: AppraisedBuilding, words: Words
) -> str:
    """Why a wall or column has its status."""
    if member.status == "undetermined":
        return words("reason.undetermined")
    if member.rule is not None:
        by_index = member.index is not None and member.rule.endswith(("_index", "_shear"))
        code = f"index_{member.status}" if by_index else "own_rule"
        return words(f"reason.{code}", rule=member.rule, index=member.index, clause=member.clause)
    if reason := getattr(member, "reason", None):
        return words(f"reason.{reason}")
    if storey.kind == "basement":
        return words("reason.basement")
    if building.verdict == "out_of_scope":
        return words("reason.out_of_scope")
    return words(
        f"reason.column_{member.role}" if member.role in ("tie", "masonry", "other") else "reason.not_in_index"
    )
