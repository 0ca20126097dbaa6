"""Unknown mortar is not guessed: every grade is worked out, and only what holds for all of them is stated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ..notes import Note
from .result import Check, Finding, Trial
from .sheet import Case, Outcome
from .verdict import Decision, decide

GRADES = (0.4, 1.0, 2.5, 5.0, 7.5, 10.0)
K = TypeVar("K")
F = TypeVar("F", bound=Finding)


@dataclass(frozen=True, slots=True)
class Settled:
    outcome: Outcome
    decision: Decision
    needed: str | None = None
    shown: str | None = None
    trials: tuple[Trial, ...] = ()


def settle(case: Case, appraise: Callable[[Case], Outcome]) -> Settled:
    first = appraise(replace(case, trial_mortar=GRADES[0]))
    if not first.mortar_unknown or first.out_of_scope:
        return Settled(first, decide(case, first))
    outcomes = [first, *(appraise(replace(case, trial_mortar=grade)) for grade in GRADES[1:])]
    decisions = [decide(case, outcome) for outcome in outcomes]
    trials = tuple(
        Trial(f"M{grade:g}", decision.verdict, decision.governing.index if decision.governing else None)
        for grade, decision in zip(GRADES, decisions, strict=True)
    )
    verdicts = [trial.verdict for trial in trials]
    needed = next((trial.mortar for trial in trials if trial.verdict in ("pass", "partial")), None)
    # The figures are those of the best grade that fails, so that none of them looks like a pass that was not earned.
    shown = max((index for index, verdict in enumerate(verdicts) if verdict == "fail"), default=0)
    decision = decisions[shown]
    if set(verdicts) == {"pass", "partial"}:
        decision = replace(
            decision,
            verdict="undetermined",
            reason=Note("mortar_decides", {"mortar": trials[verdicts.index("pass")].mortar}),
        )
    elif len(set(verdicts)) > 1:
        reason = Note("mortar_decides", {"mortar": needed}) if needed else decisions[-1].reason
        decision = replace(decision, verdict="undetermined", reason=reason)
    case.book.record("mortar", None, "assumed", "unknown")
    return Settled(_common(outcomes, outcomes[shown]), decision, needed, trials[shown].mortar, trials)


def _common(outcomes: Sequence[Outcome], shown: Outcome) -> Outcome:
    def agreed(pick: Callable[[Outcome], dict[K, F]]) -> dict[K, F]:
        def varies(key: K, finding: F) -> bool:
            return any(key not in pick(other) or pick(other)[key].status != finding.status for other in outcomes)

        return {k: replace(f, status="undetermined") if varies(k, f) else f for k, f in pick(shown).items()}

    statuses: dict[tuple[object, ...], list[str]] = {}
    for outcome in outcomes:
        for check in outcome.checks:
            statuses.setdefault(_identity(check), []).append(check.status)
    checks = [
        check
        if set(found := statuses[_identity(check)]) == {check.status} and len(found) >= len(outcomes)
        else replace(check, status="needs_survey", asks=tuple(dict.fromkeys(("mortar", *check.asks))))
        for check in shown.checks
    ]
    return replace(
        shown,
        checks=checks,
        directions=agreed(lambda outcome: outcome.directions),
        lines=agreed(lambda outcome: outcome.lines),
        frames=agreed(lambda outcome: outcome.frames),
        walls=agreed(lambda outcome: outcome.walls),
        columns=agreed(lambda outcome: outcome.columns),
    )


def _identity(check: Check) -> tuple[object, ...]:
    return check.rule, check.clause, check.storey, check.direction
