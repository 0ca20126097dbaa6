"""Looks facts up by scope and precedence, and keeps a record of each one used, with its origin."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..geometry.measurements import Column, Storey, Wall
from .facts import spelled, written_key
from .result import Fact, Origin
from .survey import ElementEntry, Statement

Member = Wall | Column
_Place = tuple[int | None, str | None]  # storey number and GlobalId; None for the wider scope
_BUILDING: _Place = (None, None)
_STRENGTHS = ("mortar", "unit", "concrete")
_SECTION_TOLERANCE_MM = 5


@dataclass(frozen=True, slots=True)
class FactLayer:
    """One source of facts. A model's property sets hold theirs by GlobalId, outside the statement."""

    source: str
    statement: Statement
    by_global_id: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    file: str | None = None


def selects_member(entry: ElementEntry, storey: Storey, member: Member) -> bool:
    if entry.storey and storey.number not in entry.storey:
        return False
    if entry.section and not (
        isinstance(member, Column)
        and all(abs(a - b) <= _SECTION_TOLERANCE_MM for a, b in zip(entry.section, member.section_mm, strict=True))
    ):
        return False
    return entry.selects(_global_ids(member), member.name, member.type_name, member.material_name)


def _global_ids(member: Member) -> tuple[str, ...]:
    return (member.global_id, *member.duplicates) if isinstance(member, Column) else (member.global_id,)


def _is_weaker(name: str, modelled: Any, stated: Any) -> bool:
    if name == "masonry":
        return stated == "solid_brick" != modelled
    return name in _STRENGTHS and modelled < stated


class FactBook:
    """The narrower scope wins; at one scope the earlier layer; then what the model implies; then a default."""

    def __init__(self, layers: Sequence[FactLayer]) -> None:
        self.layers = layers
        self.assumed: dict[str, None] = {}
        self.used: dict[_Place, dict[str, Fact]] = defaultdict(dict)
        self._stated: dict[_Place, dict[str, tuple[Any, str]]] = {_BUILDING: {}}
        self._ranks: dict[str, int] = {}
        self._by_element = any(layer.statement.element or layer.by_global_id for layer in layers)
        for rank, layer in reversed(list(enumerate(layers))):
            for name, value in layer.statement.stated().items():
                self._stated[_BUILDING][name] = value, layer.source
                self._ranks[name] = rank

    def rank(self, name: str) -> int:
        """Which layer states a building's fact; lower comes first."""
        return self._ranks.get(name, len(self.layers))

    def peek(self, name: str, storey: Storey | None = None, member: Member | None = None) -> Any:
        """What is stated, without recording that it was used."""
        found = self._find(name, storey, member)
        return found[1] if found else None

    def storey_facts(self, number: int, name: str, global_id: str | None) -> dict[str, tuple[Any, str]]:
        if (number, None) not in self._stated:
            stated = self._stated[number, None] = {}
            for layer in reversed(self.layers):
                found = [entry.stated() for entry in layer.statement.storey if entry.selects(number, name)]
                for facts in (layer.by_global_id.get(global_id or "", {}), *found):
                    stated.update({key: (value, layer.source) for key, value in facts.items()})
        return self._stated[number, None]

    def _member_facts(self, storey: Storey, member: Member) -> dict[str, tuple[Any, str]]:
        place = storey.number, member.global_id
        if place not in self._stated:
            stated = self._stated[place] = {}
            for layer in reversed(self.layers):
                entries = [entry for entry in layer.statement.element if selects_member(entry, storey, member)]
                entries.sort(key=lambda entry: bool(entry.global_id))  # the most particular last, to win
                own = [layer.by_global_id.get(global_id, {}) for global_id in reversed(_global_ids(member))]
                for facts in (*own, *(entry.stated() for entry in entries)):
                    stated.update({key: (value, layer.source) for key, value in facts.items()})
        return self._stated[place]

    def _find(self, name: str, storey: Storey | None, member: Member | None) -> tuple[_Place, Any, str] | None:
        scopes = [(_BUILDING, self._stated[_BUILDING])]
        if storey is not None:
            scopes.append(((storey.number, None), self.storey_facts(storey.number, storey.name, storey.global_id)))
            if member is not None and self._by_element:
                scopes.append(((storey.number, member.global_id), self._member_facts(storey, member)))
        found = [(place, *stated[name]) for place, stated in reversed(scopes) if name in stated]
        # A scenario speaks of afterwards, so it holds even against narrower facts about today.
        return next((item for item in found if item[2] == "strengthening"), found[0] if found else None)

    def get(
        self,
        name: str,
        storey: Storey | None = None,
        member: Member | None = None,
        *,
        implied: Any = None,
        default: Any = None,
        deciding: bool = True,
    ) -> Any:
        """`implied` is what the model says. A `deciding` default makes the verdict provisional."""
        here: _Place = (storey.number if storey else None, member.global_id if member else None)
        found = self._find(name, storey, member)
        # A grade in an element's name is narrower than a flag, but only a design value: it may lower, never raise.
        weaker = found and implied is not None and found[0] != here and _is_weaker(name, implied, found[1])
        if found and not (weaker and found[2] != "strengthening"):
            self.record(name, found[1], "given", found[2], found[0])
            return found[1]
        if implied is not None:
            self.record(name, implied, "model", "model", here)
            return implied
        if default is not None:
            self.record(name, default, "assumed", "default", deciding=deciding)
        return default

    def record(
        self, name: str, value: Any, origin: Origin, source: str, place: _Place = _BUILDING, deciding: bool = True
    ) -> None:
        key = written_key(name)
        if key not in self.used[place]:
            self.used[place][key] = Fact(spelled(name, value), origin, source)
        if origin == "assumed" and deciding:
            self.assumed[key] = None

    def states_for(self, name: str, storey: Storey, member: Member) -> bool:
        """Whether a fact is stated for this very element."""
        return self._by_element and name in self._member_facts(storey, member)

    def in_scenario(self, name: str, storey: Storey) -> bool:
        found = self._find(name, storey, None)
        return found is not None and found[2] == "strengthening"
