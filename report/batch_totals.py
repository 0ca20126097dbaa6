"""A batch's totals, and the order in which to strengthen and to test."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from .batch_rows import Row
from .language import Words

_CATEGORIES = ("special", "key", "standard", "moderate")
# The last year of each band. The classes change after 1979 and after 2000, and the design code after 1989.
_AGE_BANDS = (1949, 1979, 1989, 2000)


@dataclass(frozen=True, slots=True)
class Group:
    label: str
    counts: Counter[str]  # by outcome

    @property
    def total(self) -> int:
        return self.counts.total()


def share_text(count: int, total: int) -> str:
    """A few never show as 0 %, nor nearly all as 100 %."""
    share = 100 * count / total
    return "<1%" if 0 < share < 1 else ">99%" if 99 < share < 100 else f"{share:.0f}%"


def _urgency(row: Row) -> tuple[int, float]:
    """Schools and hospitals first, then the weakest. A building that fails whatever its index counts as at most 1."""
    found = row.finding
    ratio = found.index / found.index_required if found.index is not None and found.index_required else 0.0
    return _CATEGORIES.index(found.category), min(ratio, 1.0) if found.verdict == "fail" else ratio


def ranked(rows: Sequence[Row]) -> list[Row]:
    """The rows in their own order, with their places in the two lists."""

    def places(outcomes: Sequence[str], wanted: Callable[[Row], object]) -> dict[int, int]:
        chosen = [number for number, row in enumerate(rows) if row.outcome in outcomes and wanted(row)]
        chosen.sort(key=lambda number: (outcomes.index(rows[number].outcome), _urgency(rows[number])))
        return {number: place for place, number in enumerate(chosen, 1)}

    strengthen = places(("fail", "partial"), lambda row: True)
    test = places(
        ("undetermined", "partial", "provisional_pass"), lambda row: row.outcome != "partial" or row.finding.provisional
    )
    return [replace(row, strengthen_rank=strengthen.get(n), test_rank=test.get(n)) for n, row in enumerate(rows)]


def totals(rows: Sequence[Row], words: Words) -> dict[str, list[Group]]:
    """By district, age and type. Every row counts once in each, errors too, so that each adds up to the whole."""
    unknown = words("batch.not_given")

    def worst_first(groups: list[Group]) -> list[Group]:
        return sorted(groups, key=lambda group: (group.label == unknown, -group.counts["fail"], -group.total))

    def structure(row: Row) -> str:
        return words(f"term.{row.finding.structure}") if row.finding.structure else unknown

    oldest_first = sorted(rows, key=lambda row: row.finding.year or 9999)
    return {
        "district": worst_first(_grouped(rows, lambda row: row.district or unknown)),
        "age": _grouped(oldest_first, lambda row: _age_band(row.finding.year, words)),
        "type": worst_first(_grouped(rows, structure)),
    }


def _grouped(rows: Iterable[Row], label_of: Callable[[Row], str]) -> list[Group]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row in rows:
        counts[label_of(row)][row.outcome] += 1
    return [Group(label, found) for label, found in counts.items()]


def _age_band(year: int | None, words: Words) -> str:
    if year is None:
        return words("batch.not_given")
    earlier = [last for last in _AGE_BANDS if last < year]
    if len(earlier) == len(_AGE_BANDS):
        return words("batch.built_from", year=earlier[-1] + 1)
    last = _AGE_BANDS[len(earlier)]
    return f"{earlier[-1] + 1}–{last}" if earlier else words("batch.built_until", year=last)
