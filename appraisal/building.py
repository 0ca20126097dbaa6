"""Appraises one measured building."""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry.measurements import AXES, Building
from ..notes import Note
from .assemble import appraised_storey, combined
from .basis import settle_basis
from .factbook import FactBook, FactLayer
from .mortar_trials import Settled, settle
from .registry import appraiser_for
from .result import AppraisedBuilding, DirectionFinding, Strengthened, StrengthenedDirection
from .sheet import Case, Outcome
from .site import check_site
from .survey import GEOMETRY_FACTS
from .verdict import judged_faults

SMALLEST_FLOOR_M2 = 4.0
LOWEST_STOREY_M = 1.5


def appraise_building(
    building: Building, layers: Sequence[FactLayer], scenario: Sequence[FactLayer], this_year: int
) -> AppraisedBuilding:
    """`scenario` is laid over `layers` for the building after strengthening."""
    case, settled, notes = _appraise(building, layers, this_year)
    book, outcome, decision = case.book, settled.outcome, settled.decision
    strengthened = None
    if scenario and decision.verdict != "out_of_scope":
        strengthened = _strengthened(outcome, *_appraise(building, [*scenario, *layers], this_year))
    return combined(
        AppraisedBuilding,
        building,
        verdict=decision.verdict,
        provisional=_is_provisional(case, outcome, notes),
        reason=decision.reason,
        governing=decision.governing,
        mortar_needed=settled.needed,
        mortar_shown=settled.shown,
        mortar_trials=settled.trials,
        assumed=tuple(book.assumed),
        basis=case.basis,
        facts=book.used[None, None],
        checks=tuple(outcome.checks),
        warnings=notes,
        strengthened=strengthened,
        storeys=tuple(appraised_storey(storey, outcome, book) for storey in building.storeys),
    )


def _appraise(
    building: Building, layers: Sequence[FactLayer], this_year: int
) -> tuple[Case, Settled, tuple[Note, ...]]:
    book = FactBook(layers)
    notes = list(building.warnings)
    case = Case(building, book, settle_basis(book, this_year, notes))
    book.get("structure", implied=building.structure)
    book.get("ground_z_m", implied=building.ground_z_m if building.ground_is_modelled else None)
    book.get("ground_z_m", default=building.ground_z_m, deciding=False)
    for name in GEOMETRY_FACTS:
        for storey in building.storeys:
            book.get(name, storey)
    settled = settle(case, _outcome)
    return case, settled, (*notes, *settled.outcome.notes, *judged_faults(settled.outcome, settled.decision))


def _outcome(case: Case) -> Outcome:
    outcome = Outcome()
    appraise = appraiser_for(case.building.structure)
    empty = [
        storey
        for storey in case.main_storeys
        if storey.floor_area_m2 < SMALLEST_FLOOR_M2 or storey.height_m < LOWEST_STOREY_M
    ]
    if empty:
        return Outcome(out_of_scope=Note("no_floor", {"storey": empty[0].name}))
    if appraise is None:
        return Outcome(out_of_scope=Note("structure_not_covered", {"structure": case.building.structure}))
    appraise(case, outcome)
    if outcome.out_of_scope:
        return Outcome(out_of_scope=outcome.out_of_scope)
    check_site(case, outcome)
    return outcome


def _is_provisional(case: Case, outcome: Outcome, notes: Sequence[Note]) -> bool:
    doubted = any(note.provisional for note in notes)
    if outcome.out_of_scope:
        return doubted
    return doubted or bool(case.book.assumed) or any(check.status == "needs_survey" for check in outcome.checks)


def _strengthened(before: Outcome, case: Case, settled: Settled, notes: Sequence[Note]) -> Strengthened:
    after = settled.outcome
    directions = [
        StrengthenedDirection(
            storey=storey.number,
            direction=axis,
            index_before=before.directions.get((storey.number, axis), DirectionFinding()).index,
            index_after=finding.index,
            psi1=finding.psi1,
            psi2=finding.psi2,
            status=finding.status,
        )
        for storey in case.above_ground
        for axis in AXES
        if (finding := after.directions.get((storey.number, axis)))
    ]
    return Strengthened(
        verdict=settled.decision.verdict,
        provisional=_is_provisional(case, after, notes),
        reason=settled.decision.reason,
        governing=settled.decision.governing,
        mortar_needed=settled.needed,
        directions=tuple(directions),
        failed_checks=tuple(check for check in after.checks if check.status == "fail" and check.effect != "beside"),
    )
