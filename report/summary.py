"""The first page: the verdict, the weakest point, what failed, and what is assumed or still open."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from ..appraisal.result import AppraisedBuilding, Check
from .axonometric import draw_axonometric
from .blocks import Banner, Block, Figure, Listing, Paragraph, Tallies, table
from .building_records import BuildingRecords
from .language import Words, index_text
from .members import SEVERITY, Member, statuses_drawn
from .sentences import assumed_text, basis_text, comparison_text, note_text, place_text, verdict_title, weakest_text
from .text import joined

_GRAVEST_FIRST = ("outright", "index", "judgement", "local", "factor", "advisory")


def summary(records: BuildingRecords) -> Iterator[Block]:
    building, words = records.building, records.words
    failures = list(_failures(building, words))
    with_faults = building.verdict == "pass" and failures
    meaning = words("report.meaning_pass_with_faults" if with_faults else f"report.meaning_{building.verdict}")
    title = verdict_title(building.verdict, building.provisional, words)
    yield Banner(building.verdict, title, [note_text(building.reason, words), meaning])
    yield Paragraph(basis_text(building, words), words("report.lead_basis"))
    if building.governing:
        yield Paragraph(weakest_text(building, building.governing, words), words("report.lead_weakest"))
    if building.mortar_shown:
        yield Paragraph(words("report.mortar_shown", grade=building.mortar_shown), words("report.lead_mortar"))
    if after := building.strengthened:
        verdict = verdict_title(after.verdict, after.provisional, words)
        text = words("report.after", verdict=verdict, reason=note_text(after.reason, words))
        yield Paragraph(text, words("report.lead_after"))
    if building.verdict != "out_of_scope":
        yield Tallies(list(_tallies(building, words)))
    yield from _doubts(building, words)
    if drawing := draw_axonometric(building, records.index, words):
        yield Figure(drawing, words("report.axonometric"), statuses=statuses_drawn(building.storeys))
        parts = (part for storey in building.storeys for part in (storey, *storey.walls, *storey.columns))
        if any(part.status == "fail" and (part.index is None or part.index >= 1) for part in parts):
            yield Paragraph(words("report.own_rules"))
    if failures:
        yield Listing(words("report.failures"), failures)
    trials = words("report.trials")
    trials = words("verdict.provisional", verdict=trials) if building.provisional else trials
    yield from table(trials, records.trials(), "mortar index verdict", words)


def _worst_statuses(members: list[Member]) -> Counter[str]:
    """One for each element, though it may run through several storeys."""
    mildest_first = sorted(members, key=lambda member: -SEVERITY[member.status])
    return Counter({member.global_id: member.status for member in mildest_first}.values())


def _tallies(building: AppraisedBuilding, words: Words) -> Iterator[tuple[str, str, str]]:
    if governing := building.governing:
        short = governing.index < governing.required - 1e-6
        status = "undetermined" if building.verdict == "undetermined" else "fail" if short else ""
        yield index_text(governing.index), words("report.tally_index", required=governing.required), status
    for kind in ("walls", "columns"):
        counts = _worst_statuses([member for storey in building.storeys for member in getattr(storey, kind)])
        # Every element is accounted for, so that "none fails" cannot be read as "all pass".
        shown = "undetermined" if counts["undetermined"] and not counts["fail"] else "fail"
        others = [words(f"report.count_{s}", count=counts[s]) for s in SEVERITY if s != shown and counts[s]]
        if counts.total() > counts["not_appraised"]:
            caption = words(f"report.tally_{shown}_{kind}")
            caption = words("report.aside", text=caption, aside=words.listed(others)) if others else caption
            yield str(counts[shown]), caption, shown if counts[shown] else ""
    for status in ("fail", "needs_survey"):
        count = len({c.rule for c in building.checks if c.status == status and c.effect != "beside"})
        yield str(count), words(f"report.tally_{status}"), status if count else ""


def _doubts(building: AppraisedBuilding, words: Words) -> Iterator[Block]:
    if building.provisional:
        yield Paragraph(words("report.provisional"), words("report.lead_provisional"))
    if building.assumed:
        yield Listing(words("report.assumed"), [assumed_text(building, name, words) for name in building.assumed])
    elif building.verdict != "out_of_scope":
        yield Paragraph(words("report.nothing_assumed"), words("report.lead_assumed"))
    if building.warnings:
        notes = sorted(building.warnings, key=lambda note: not note.provisional)
        yield Listing(words("report.warnings"), [note_text(note, words) for note in notes])


def _failures(building: AppraisedBuilding, words: Words) -> Iterator[str]:
    """One line for each rule and effect, at its worst place."""
    groups: dict[tuple[int, str], list[Check]] = defaultdict(list)
    for check in building.checks:
        if check.status == "fail" and check.effect != "beside":
            groups[_GRAVEST_FIRST.index(check.effect), check.rule].append(check)
    for _, checks in sorted(groups.items(), key=lambda item: item[0][0]):
        worst = max(checks, key=lambda check: round(abs((check.provided or 0) - (check.required or 0)), 6))
        place = place_text(building, worst.storey, worst.direction, worst.line, words)
        # Places that fail a yes-or-no rule are all alike.
        code = "report.places" if worst.provided is None else "report.worst_place"
        others = words(code, count=len(checks)) * (len(checks) > 1)
        detail = joined((place + others, comparison_text(worst), words(f"effect.{worst.effect}")), words)
        yield words("report.failure", rule=worst.rule, clause=worst.clause, detail=detail)
