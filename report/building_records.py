"""The records of a whole building: its checks, facts, mortar trials, strengthening, and what was left out."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property

from ..appraisal.result import AppraisedBuilding, Check, Fact
from .fields import Value
from .language import Words
from .members import marked_members, storey_key
from .records import Record, StoreyRecords
from .sentences import basis_text, comparison_text, fact_value_text, note_text, place_text
from .text import joined

MOST_MARKS = 8
_ORIGINS = ("assumed", "model", "given")


class BuildingRecords:
    def __init__(self, building: AppraisedBuilding, index: int, words: Words) -> None:
        self.building, self.index, self.words = building, index, words
        self.key = f"b{index}"
        self.storeys = [
            StoreyRecords(building, storey, storey_key(index, place), self._checks_naming(storey.number), words)
            for place, storey in enumerate(building.storeys)
        ]

    def _checks_naming(self, storey: int) -> dict[str, list[str]]:
        """An index's check shows only the weakest line, and so would mislead about the walls of the others."""
        keys: dict[str, list[str]] = defaultdict(list)
        for number, check in enumerate(self.building.checks):
            if check.storey in (None, storey) and check.effect not in ("index", "beside"):
                for name in check.elements:
                    keys[name].append(f"{self.key}k{number}")
        return keys

    @cached_property
    def whole(self) -> Record:
        building, words = self.building, self.words
        return Record(
            {
                "building": building.name,
                "verdict": building.verdict,
                "provisional": words("term.yes" if building.provisional else "term.no"),
                "index": building.governing.index if building.governing else None,
                "basis": basis_text(building, words),
                "reason": note_text(building.reason, words),
            }
        )

    @cached_property
    def checks(self) -> list[Record]:
        return [Record(self.check(check), f"{self.key}k{number}") for number, check in enumerate(self.building.checks)]

    @cached_property
    def _marks(self) -> dict[tuple[int | None, str], str]:
        return {(s.number, m.global_id): mark for s in self.building.storeys for mark, m in marked_members(s)}

    def _counted(self, names: list[str], total: int) -> str:
        if not names:
            return self.words("report.elements", count=total) if total else ""
        more = self.words("report.and_more", count=total - MOST_MARKS) if total > MOST_MARKS else ""
        return self.words.listed(names[:MOST_MARKS]) + more

    def check(self, check: Check) -> dict[str, Value]:
        words = self.words
        place = place_text(self.building, check.storey, check.direction, check.line, words)
        named = () if check.effect in ("index", "beside") else check.elements
        marks = [mark for name in named if (mark := self._marks.get((check.storey, name)))]
        return {
            "clause": check.clause,
            "check": words(f"rule.{check.rule}"),
            "place": joined((place or words("report.whole_building"), self._counted(marks, len(named))), words),
            "comparison": comparison_text(check) or None,
            "provided": check.provided,
            "relation": check.relation and {"<=": "≤", ">=": "≥"}[check.relation],
            "required": check.required,
            "unit": check.unit or None,
            "status": check.status,
            "effect": words(f"effect.{check.effect}"),
            "key": ", ".join(check.asks) or None,
            "working": check.formula,
            "elements": " ".join(check.elements) or None,
        }

    @cached_property
    def facts(self) -> list[Record]:
        """What was assumed comes first. A fact that many storeys or elements share is one record."""
        building, words = self.building, self.words
        places: dict[tuple[str, Fact], list[str]] = defaultdict(list)
        for name, fact in building.facts.items():
            places[name, fact].append(words("report.whole_building"))
        for records in self.storeys:
            for name, fact in records.storey.facts.items():
                places[name, fact].append(records.title)
            members = Counter(pair for _, member in marked_members(records.storey) for pair in member.facts.items())
            for pair, count in members.items():
                places[pair].append(words("report.aside", text=records.title, aside=self._counted([], count)))
        return [
            Record(
                {
                    "fact": words(f"fact.{name}"),
                    "key": name,
                    "value": fact_value_text(name, fact, words),
                    "place": words.listed(where),
                    "origin": words(f"term.origin_{fact.origin}"),
                    "source": words(f"term.source_{fact.source}"),
                }
            )
            for (name, fact), where in sorted(places.items(), key=lambda item: _ORIGINS.index(item[0][1].origin))
        ]

    def left_out(self) -> Iterator[Record]:
        """By reason, the walls that add to no storey's net area."""
        counted = {wall.global_id for storey in self.building.storeys for wall in storey.walls if wall.reason is None}
        found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        names: dict[str, set[str]] = defaultdict(set)
        for records in self.storeys:
            for number, wall in enumerate(records.storey.walls, 1):
                if wall.reason and (wall.global_id not in counted or wall.shape):
                    found[wall.reason][records.title].append(f"W{number}")
                    names[wall.reason].add(wall.global_id)
        for reason in sorted(found, key=lambda reason: -len(names[reason])):
            places = (
                self.words("report.titled", title=title, text=self._counted(marks, len(marks)))
                for title, marks in found[reason].items()
            )
            why = self.words(f"reason.{reason}")
            yield Record({"left_out": why, "count": len(names[reason]), "place": joined(places, self.words)})

    def trials(self) -> Iterator[Record]:
        for trial in self.building.mortar_trials:
            yield Record({"mortar": trial.mortar, "index": trial.index, "verdict": trial.verdict})

    def strengthened(self) -> Iterator[Record]:
        titles = {records.storey.number: records.title for records in self.storeys}
        after = self.building.strengthened
        for found in sorted(after.directions if after else (), key=lambda found: -found.storey):
            yield Record(
                {
                    "storey": titles[found.storey],
                    "direction": self.words(f"term.{found.direction}"),
                    "index_before": found.index_before,
                    "psi1": found.psi1,
                    "psi2": found.psi2,
                    "index_after": found.index_after,
                    "status_after": found.status,
                }
            )
