"""Groups what fails into topics: one for the verdict, one a storey and direction, and one a rule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..appraisal.result import AppraisedBuilding, AppraisedFrameLine, AppraisedLine, AppraisedStorey, Check
from ..geometry.measurements import AXES, Axis
from ..report.language import Words, index_text
from ..report.sentences import (
    assumed_text,
    basis_text,
    comparison_text,
    member_reason,
    note_text,
    place_text,
    verdict_title,
    weakest_text,
)
from .matching import Member, names_of

Priority = Literal["Critical", "Major", "Normal", "Minor"]

OPEN = ("fail", "undetermined")
LONGEST_LIST = 30
_PRIORITIES: dict[str, Priority] = {"outright": "Critical", "index": "Critical", "advisory": "Minor"}


@dataclass(frozen=True, slots=True)
class Mark:
    """A wall or column that a topic is about, in one storey."""

    storey: AppraisedStorey
    member: Member
    status: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Topic:
    key: str  # what it is about, in terms that depend on neither facts nor language
    title: str
    lines: tuple[str, ...]
    caption: str  # for the snapshot, in ASCII
    priority: Priority
    kind: Literal["Issue", "Remark"] = "Issue"
    closed: bool = False
    marks: tuple[Mark, ...] = ()
    storeys: tuple[AppraisedStorey, ...] = ()  # what to show where nothing is marked
    direction: Axis | None = None

    @property
    def is_verdict(self) -> bool:
        return self.key == "verdict"


def topics_of(building: AppraisedBuilding, words: Words) -> list[Topic]:
    broken: dict[str, list[Check]] = defaultdict(list)
    for check in building.checks:
        if check.status == "fail" and check.effect != "beside" and not _is_of_a_direction(check):
            broken[check.rule].append(check)
    everything = [Mark(s, member, member.status) for s in building.storeys for member in (*s.walls, *s.columns)]
    marks: dict[str, list[Mark]] = defaultdict(list)
    for mark in everything:
        for name in names_of(mark.member):
            marks[name].append(mark)
    topics = [
        topic
        for storey in building.storeys
        for axis in AXES
        if (topic := _direction_topic(building, storey, axis, set(broken), words))
    ]
    topics += [_rule_topic(building, checks, marks, words) for checks in broken.values()]
    topics += _other_members(building, everything, topics, words)
    topics.sort(key=lambda topic: ("Critical", "Major", "Normal", "Minor").index(topic.priority))
    if building.provisional:
        topics = [replace(topic, lines=(*topic.lines, words("ifc.provisional"))) for topic in topics]
    return [_verdict_topic(building, everything, words), *topics]


def _is_of_a_direction(check: Check) -> bool:
    return check.effect == "index" and check.storey is not None and check.direction is not None


def _shortened(lines: Iterable[str], words: Words) -> list[str]:
    distinct = list(dict.fromkeys(lines))
    rest = len(distinct) - LONGEST_LIST
    return [*distinct[:LONGEST_LIST], words("ifc.more", count=rest)] if rest > 0 else distinct


def _pair(name: str, value: str, words: Words) -> str:
    return words("ifc.pair", name=name, value=value) if name and value else name or value


def _verdict_topic(building: AppraisedBuilding, everything: Sequence[Mark], words: Words) -> Topic:
    """Always there: a file with no topics would look like a pass."""
    verdict = verdict_title(building.verdict, building.provisional, words)
    lines = [basis_text(building, words), note_text(building.reason, words)]
    if building.governing:
        lines.append(_pair(words("ifc.weakest"), weakest_text(building, building.governing, words), words))
    if building.mortar_shown:
        lines.append(words("ifc.figures_for", mortar=building.mortar_shown))
    lines += [_pair(words("ifc.assumed"), assumed_text(building, name, words), words) for name in building.assumed]
    if waiting := dict.fromkeys(words(f"rule.{c.rule}") for c in building.checks if c.status == "needs_survey"):
        lines.append(_pair(words("ifc.unchecked"), ("；" if words.lang == "zh" else "; ").join(waiting), words))
    lines += _shortened((_pair(words("ifc.warning"), note_text(n, words), words) for n in building.warnings), words)
    settled = building.verdict == "pass" and not building.provisional
    return Topic(
        key="verdict",
        title=words("ifc.title_verdict", building=building.name, verdict=verdict),
        lines=(*lines, words("term.notice")),
        caption=verdict_title(building.verdict, building.provisional, Words("en")),
        priority="Critical" if building.verdict == "fail" else "Minor" if settled else "Major",
        kind="Remark" if settled else "Issue",
        closed=settled,
        marks=tuple(mark for mark in everything if mark.status in OPEN),
        storeys=building.storeys,
    )


def _direction_topic(
    building: AppraisedBuilding, storey: AppraisedStorey, axis: Axis, other_rules: set[str], words: Words
) -> Topic | None:
    direction = storey.direction(axis)
    here = [c for c in building.checks if c.effect == "index" and (c.storey, c.direction) == (storey.number, axis)]
    checks = [check for check in here if check.status in ("fail", "needs_survey")]
    lines = [line for line in (*direction.lines, *direction.frames) if line.status in OPEN]
    statuses = {direction.status, *(check.status for check in checks), *(line.status for line in lines)}
    if statuses.isdisjoint(OPEN):
        return None
    # A member shows its worse direction only, so its line tells how it stands in this one.
    of_lines = {name: line.status for line in sorted(lines, key=lambda x: x.status == "fail") for name in _on(line)}
    marks = []
    for member in (*storey.walls, *storey.columns):
        if member.status in OPEN and member.direction == axis and member.rule not in other_rules:
            marks.append(Mark(storey, member, member.status))
        elif member.status in OPEN and member.global_id in of_lines and member.rule not in other_rules:
            marks.append(Mark(storey, member, of_lines[member.global_id]))

    text: list[str] = []
    for check in checks:
        text += [_details(check, words), *([check.formula] if check.formula else [])]
    if lines:
        named = (f"{line.name} ({index_text(line.index)})" for line in sorted(lines, key=lambda x: x.index or 0))
        text.append(words("ifc.lines", lines=words.listed(_shortened(named, words))))
    if direction.missing_wall_area_m2:
        text.append(words("ifc.missing", area=direction.missing_wall_area_m2))
    if building.mortar_shown:
        text.append(words("ifc.figures_for", mortar=building.mortar_shown))
    fails = "fail" in statuses
    index = "" if direction.index is None else words("ifc.index_in_title", index=direction.index)
    place = place_text(building, storey.number, axis, None, words)
    return Topic(
        key=f"storey {storey.global_id or storey.number} {axis}",
        title=words("ifc.title_fail" if fails else "ifc.title_undetermined", place=place, index=index),
        lines=tuple(text),
        caption=f"Storey {storey.number}, {axis}: {index_text(direction.index) if fails else 'undetermined'}",
        priority="Critical" if fails else "Major",
        marks=tuple(marks),
        storeys=(storey,),
        direction=axis,
    )


def _on(line: AppraisedLine | AppraisedFrameLine) -> tuple[str, ...]:
    return line.walls if isinstance(line, AppraisedLine) else line.columns


def _details(check: Check, words: Words) -> str:
    comparison = comparison_text(check) or words(f"status.{check.status}")
    return words("ifc.details", rule=check.rule, clause=check.clause, comparison=comparison)


def _rule_topic(
    building: AppraisedBuilding, checks: Sequence[Check], marks: dict[str, list[Mark]], words: Words
) -> Topic:
    first = min(checks, key=lambda check: check.effect != "outright")
    found = {
        (mark.storey.number, mark.member.global_id): replace(mark, status="fail")
        for check in checks
        for name in check.elements
        for mark in (marks[name][-1:] if check.storey is None and check.effect == "local" else marks[name])
        if check.storey in (None, mark.storey.number)
    }
    places = (
        _pair(place_text(building, c.storey, c.direction, c.line, words), comparison_text(c), words) for c in checks
    )
    numbers = {check.storey for check in checks}
    return Topic(
        key=f"rule {first.rule}",
        title=words("ifc.title_check", rule=first.rule, clause=first.clause),
        lines=(words("ifc.effect", effect=first.effect), *_shortened(filter(None, places), words)),
        caption=f"Clause {first.clause}: not met",
        priority=_PRIORITIES.get(first.effect, "Normal" if first.effect == "factor" else "Major"),
        marks=tuple(found.values()),
        storeys=tuple(storey for storey in building.storeys if None in numbers or storey.number in numbers),
    )


def _other_members(
    building: AppraisedBuilding, everything: Sequence[Mark], topics: Sequence[Topic], words: Words
) -> Iterator[Topic]:
    """So that nothing is red or amber in the model without a topic that says why."""
    covered = {(mark.storey.number, mark.member.global_id) for topic in topics for mark in topic.marks}
    left: dict[int, list[Mark]] = defaultdict(list)
    for mark in everything:
        if mark.status in OPEN and (mark.storey.number, mark.member.global_id) not in covered:
            left[mark.storey.number].append(mark)
    for marks in left.values():
        storey = marks[0].storey
        yield Topic(
            key=f"storey {storey.global_id or storey.number} members",
            title=words("ifc.title_members", place=storey.name),
            lines=tuple(_shortened((member_reason(mark.member, storey, building, words) for mark in marks), words)),
            caption=f"Storey {storey.number}",
            priority="Major",
            marks=tuple(marks),
        )
