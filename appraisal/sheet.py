"""The sheet on which an appraisal writes its checks, factors and findings."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ..geometry.hints import DEFAULT_FLOOR
from ..geometry.measurements import AXES, Axis, Building, Floor, Storey
from ..geometry.systems import CONCRETE
from ..notes import Note
from .factbook import FactBook
from .result import (
    Basis,
    Check,
    CheckStatus,
    ColumnFinding,
    DirectionFinding,
    Effect,
    Factor,
    LineFinding,
    PierShear,
    StoreyFinding,
    WallFinding,
)
from .rules import Rule

# So that a value which equals its limit on paper meets it here too.
TOLERANCE = 1e-6


@dataclass(frozen=True, slots=True)
class Case:
    """What is appraised. `trial_mortar` stands in wherever the mortar is unknown."""

    building: Building
    book: FactBook
    basis: Basis
    trial_mortar: float | None = None
    memo: dict[str, Any] = field(default_factory=dict)  # for work that does not depend on the mortar

    @property
    def above_ground(self) -> list[Storey]:
        """The storeys that are appraised: neither basements, nor roof rooms that enclose no floor."""
        return [s for s in self.building.storeys if s.kind == "storey" or (s.kind == "roof_room" and s.floor_area_m2)]

    @property
    def main_storeys(self) -> list[Storey]:
        return [storey for storey in self.building.storeys if storey.kind == "storey"]

    def floor_over(self, storey: Storey) -> Floor:
        book = self.book
        own = book.storey_facts(storey.number, storey.name, storey.global_id)
        is_roof = storey.number >= self.building.storey_count and "floor" not in own
        # What is said of the floors does not turn a timber roof into concrete.
        flexible = storey.floor if storey.floor in ("timber", "brick_arch") else None
        if is_roof and (roof := book.get("roof", storey, implied=flexible)):
            return roof
        deciding = self.building.structure not in ("frame", "shear_wall")
        usual = "cast" if storey.system in CONCRETE else DEFAULT_FLOOR
        floor = book.get("floor", storey, implied=storey.floor, default=usual, deciding=deciding)
        if is_roof and storey.floor is None and storey.slab_thickness_m is None:
            book.get("roof", default=floor, deciding=deciding)
        return floor


@dataclass(frozen=True, slots=True)
class Influence:
    """A table row and where it acts. `line_value` replaces it for the lines that hold `walls`, or for all lines."""

    factor: Factor
    storeys: Collection[int]
    axes: Collection[Axis] = AXES
    line_value: float | None = None
    walls: Collection[str] = ()


@dataclass(slots=True)
class Outcome:
    checks: list[Check] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    out_of_scope: Note | None = None
    undecided: Note | None = None  # why no pass can be given, whatever the index
    mortar_unknown: bool = False
    storeys: dict[int, StoreyFinding] = field(default_factory=dict)
    directions: dict[tuple[int, Axis], DirectionFinding] = field(default_factory=dict)
    lines: dict[tuple[int, Axis, str], LineFinding] = field(default_factory=dict)
    tributary_areas: dict[tuple[int, Axis, str], float] = field(default_factory=dict)
    frames: dict[tuple[int, Axis, str], LineFinding] = field(default_factory=dict)
    piers: dict[tuple[int, Axis, int], PierShear] = field(default_factory=dict)
    walls: dict[tuple[int, str], WallFinding] = field(default_factory=dict)
    columns: dict[tuple[int, str], ColumnFinding] = field(default_factory=dict)


def meets(provided: float, relation: str, required: float) -> bool:
    return provided <= required + TOLERANCE if relation == "<=" else provided >= required - TOLERANCE


class Sheet:
    """Writes one chapter's checks. A rule that the edition lacks is passed over, and counts as met."""

    def __init__(self, case: Case, rules: Mapping[str, Rule], outcome: Outcome, edition: str | None = None) -> None:
        self.case, self.outcome = case, outcome
        self.building, self.book, self.basis = case.building, case.book, case.basis
        self.edition = edition or case.basis.edition
        self.intensity = case.basis.detailing_intensity
        self.influences: list[Influence] = []
        self.checks: list[Check] = []
        self._rules = rules

    def has(self, rule: str) -> bool:
        return self.edition in self._rules[rule].clauses

    def clause(self, rule: str) -> str:
        return self._rules[rule].clauses[self.edition]

    def write(
        self,
        rule: str,
        status: CheckStatus,
        storey: Storey | None = None,
        effect: Effect | None = None,
        elements: Iterable[str] = (),
        **details: Any,
    ) -> None:
        if not self.has(rule):
            return
        effect = effect or self._rules[rule].effect
        # Current design rules know no influence factors: each must simply be met.
        if self.edition == "C" and effect in ("factor", "judgement", "advisory"):
            effect = "outright"
        check = Check(rule=rule, clause=self.clause(rule), status=status, effect=effect)
        check = replace(
            check, storey=storey.number if storey else None, elements=tuple(dict.fromkeys(elements)), **details
        )
        self.checks.append(check)
        self.outcome.checks.append(check)

    def limit(
        self,
        rule: str,
        provided: float | None,
        relation: Literal["<=", ">="],
        required: float,
        unit: str = "",
        storey: Storey | None = None,
        **details: Any,
    ) -> bool:
        """False only where the limit is known to be broken. With nothing `provided` the check waits for a survey."""
        met = provided is None or meets(provided, relation, required)
        status = "needs_survey" if provided is None else "pass" if met else "fail"
        provided = None if provided is None else round(provided, 6)
        self.write(
            rule,
            status,
            storey,
            provided=provided,
            relation=relation,
            required=round(required, 6),
            unit=unit,
            **details,
        )
        return met or not self.has(rule)

    def ask(
        self,
        rule: str,
        fact: str,
        storey: Storey | None = None,
        good: bool = True,
        implied: bool | None = None,
        **details: Any,
    ) -> bool | None:
        """Whether the survey's answer meets the rule; None where there is no answer."""
        if not self.has(rule):
            return True
        answer = self.book.get(fact, storey, implied=implied)
        status = "needs_survey" if answer is None else "pass" if answer == good else "fail"
        self.write(rule, status, storey, asks=(fact,), **details)
        return None if answer is None else answer == good

    def ask_where(self, applies: bool, rule: str, fact: str) -> bool:
        """Asks where the rule applies, and wherever the survey reports the fault. Tells whether it asked."""
        if asked := applies or self.book.peek(fact) is False:
            self.ask(rule, fact)
        return asked

    def ask_by_storey(self, rule: str, fact: str, storeys: Collection[Storey], good: bool = True) -> list[Storey]:
        """The storeys that break the rule. One answer for all of them makes one check."""
        if len({self.book.peek(fact, storey) for storey in storeys} | {self.book.peek(fact)}) == 1:
            return list(storeys) if self.ask(rule, fact, good=good) is False else []
        return [storey for storey in storeys if self.ask(rule, fact, storey, good) is False]

    def skip(self, *rules: str) -> None:
        for rule in rules:
            self.write(rule, "not_applicable")

    def lower(
        self, kind: Literal["psi1", "psi2"], value: float, row: str, storeys: Iterable[int], **where: Any
    ) -> None:
        """Applies a table's row."""
        if self.has(kind) and (numbers := frozenset(storeys)):
            self.influences.append(Influence(Factor(kind, value, row, self.clause(kind)), numbers, **where))

    def engineers_factor(self, kind: Literal["psi1", "psi2"], storey: Storey, axis: Axis) -> Factor | None:
        if not self.has(kind):
            return None
        own = self.book.storey_facts(storey.number, storey.name, storey.global_id)
        names = sorted(
            (f"{kind}_{axis}", kind), key=lambda name: (not self.book.in_scenario(name, storey), name not in own)
        )
        value = next((value for name in names if (value := self.book.get(name, storey)) is not None), None)
        return None if value is None else Factor(kind, value, "engineer", self.clause(kind))
