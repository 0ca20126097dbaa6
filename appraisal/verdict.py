"""From checks to a verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..notes import Note
from .result import Check, Governing, Verdict
from .sheet import Case, Outcome

# No factor on the storeys' index makes up for these.
_DEFECTS = ("condition", "foundation_state", "mixed_foundations")


@dataclass(frozen=True, slots=True)
class Decision:
    verdict: Verdict
    reason: Note
    governing: Governing | None


def weakest(checks: Sequence[Check]) -> Governing | None:
    """Of equals, the first: the lowest storey, and a storey before its lines."""
    found = [
        Governing(check.rule, check.clause, check.provided, check.required, check.storey, check.direction, check.line)
        for check in checks
        if check.effect == "index" and check.provided is not None and check.required
    ]
    return min(found, key=lambda place: round(place.index / place.required, 4), default=None)


def _about(code: str, check: Check) -> Note:
    return Note(code, {"rule": check.rule, "clause": check.clause}, check.elements)


def decide(case: Case, outcome: Outcome) -> Decision:
    if outcome.out_of_scope:
        return Decision("out_of_scope", outcome.out_of_scope, None)
    governing = weakest(outcome.checks)
    failed = {check.effect: check for check in reversed(outcome.checks) if check.status == "fail"}
    if "outright" in failed:
        return Decision("fail", _about("fails_outright", failed["outright"]), governing)
    if "index" in failed and governing:
        return Decision(
            "fail", Note("index_too_low", {"index": governing.index, "clause": governing.clause}), governing
        )
    if outcome.undecided or governing is None:
        return Decision("undetermined", outcome.undecided or Note("no_index"), governing)
    if case.basis.category == "special":
        return Decision("undetermined", Note("special_category"), governing)
    if defect := next((c for c in outcome.checks if c.status == "fail" and c.rule in _DEFECTS), None):
        return Decision("undetermined", _about("needs_repair", defect), governing)
    if "judgement" in failed and not _engineer_has_judged(outcome):
        return Decision("undetermined", _about("needs_judgement", failed["judgement"]), governing)
    if "local" in failed:
        return Decision("partial", _about("fails_locally", failed["local"]), governing)
    return Decision("pass", Note("index_sufficient", {"index": governing.index, "clause": governing.clause}), governing)


def judged_faults(outcome: Outcome, decision: Decision) -> Iterator[Note]:
    """Names each fault that only the engineer's psi1 lets pass."""
    if decision.verdict in ("pass", "partial"):
        unreduced = all((direction.psi1 or 1) >= 1 for direction in outcome.directions.values())
        faults = {
            check.rule: check for check in outcome.checks if check.status == "fail" and check.effect == "judgement"
        }
        yield from (replace(_about("fault_judged", check), provisional=unreduced) for check in faults.values())


def _engineer_has_judged(outcome: Outcome) -> bool:
    """The standard gives no factor for these faults, so only an engineer's own psi1, everywhere, can allow for them."""
    return all(
        any(factor.row == "engineer" and factor.kind == "psi1" for factor in direction.factors)
        for direction in outcome.directions.values()
    )
