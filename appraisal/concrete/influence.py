"""The system factor psi1 (6.2.12, 6.3.13, 9.13.3): it follows from the best set of rules that the details meet."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..result import Check
from ..sheet import Outcome, Sheet
from .layout import REGULARITY_RULES
from .members import Members
from .rules import RULES

NON_SEISMIC, CLASS_B_DETAILS = 0.8, 1.25
MOST_FAULTS = 3
# These lower psi2 instead.
_LOCAL_RULES = ("diaphragm", "masonry_attached")


def _broken(checks: Sequence[Check]) -> list[Check]:
    return [c for c in checks if c.status == "fail" and c.effect == "factor" and c.rule not in _LOCAL_RULES]


def _storeys_hit(checks: Sequence[Check], everywhere: Sequence[int]) -> set[int]:
    """A member's fault lowers its storey; a fault of the system lowers them all."""
    return {number for c in checks for number in ([c.storey] if c.storey and c.elements else everywhere)}


def _with_unknown_stirrups(checks: Sequence[Check]) -> set[int]:
    waiting = (check for check in checks if check.status == "needs_survey" and check.effect == "factor")
    return {check.storey for check in waiting if check.asks == ("stirrups",) and check.storey}


def lower_for_details(sheet: Sheet, members: Members, first_level: Callable[[Sheet], object]) -> None:
    """`first_level` writes the same checks on another sheet, to try the other class's rules."""
    everywhere = [storey.number for storey in members.storeys]
    broken = _broken(sheet.checks)
    irregular = {check.rule for check in broken if check.rule in REGULARITY_RULES} if sheet.edition == "H" else set()
    lowered = _storeys_hit([check for check in broken if check.rule not in irregular], everywhere)
    # Stirrups that are assumed are the non-seismic least, and get the factor that goes with that.
    assumed = _with_unknown_stirrups(sheet.checks)

    def under(edition: str) -> list[Check]:
        trial = Sheet(sheet.case, RULES, Outcome(), edition)
        first_level(trial)
        return trial.checks

    if sheet.edition == "B" and (lowered or assumed):
        checks = under("A")
        below_a = _storeys_hit(_broken(checks), everywhere)
        unknown = _with_unknown_stirrups(checks)
        sheet.lower("psi1", NON_SEISMIC, "details_of_class_a", lowered | assumed)
        sheet.lower("psi1", NON_SEISMIC, "details_below_class_a", (lowered | assumed) & (below_a | unknown))
        if lowered & below_a:
            sheet.write("below_class_a", "fail", asks=("psi1",))
    elif lowered or assumed:
        sheet.lower("psi1", NON_SEISMIC, "details_non_seismic", lowered | assumed)
    elif (
        sheet.edition == "A"
        and sheet.book.peek("column_details")
        and all(c.status in ("pass", "not_applicable") for c in under("B"))
    ):
        sheet.lower("psi1", CLASS_B_DETAILS, "details_of_class_b", everywhere)
    if irregular:
        sheet.lower("psi1", 0.9 if len(irregular) == 1 else 0.8, "irregular", everywhere)
    if damage := sheet.book.get("damage_factor"):
        sheet.lower("psi1", damage, "repaired_damage", everywhere)
    # The faults that psi1 allows for count as one.
    faults = {c.rule for c in sheet.checks if c.status == "fail" and c.effect in ("advisory", "judgement")}
    sheet.limit("many_faults", len(faults - {"below_class_a"}) + bool(broken), "<=", MOST_FAULTS)
