"""What a report is made of. The page and the Word file each lay out the same blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from .drawing import Drawing
from .fields import Field, field_named, value_text
from .language import Words
from .records import Record

_STATUS_FIELDS = ("status", "index_status", "status_after", "verdict")


@dataclass(frozen=True, slots=True)
class Heading:
    """Level 1 is a chapter. In a report on several buildings, level 0 names the building."""

    kind: ClassVar = "heading"
    text: str
    level: int
    key: str = ""


@dataclass(frozen=True, slots=True)
class Paragraph:
    """Only the product's own wording may be `symbolic`, which sets `β_c` with a subscript."""

    kind: ClassVar = "paragraph"
    text: str
    lead: str = ""
    symbolic: bool = False


@dataclass(frozen=True, slots=True)
class Listing:
    kind: ClassVar = "listing"
    title: str
    items: Sequence[str]


@dataclass(frozen=True, slots=True)
class Banner:
    kind: ClassVar = "banner"
    verdict: str
    title: str
    lines: Sequence[str]


@dataclass(frozen=True, slots=True)
class Tallies:
    """A few large figures: each with its caption, and the status that colours it, if any."""

    kind: ClassVar = "tallies"
    figures: Sequence[tuple[str, str, str]]


@dataclass(frozen=True, slots=True)
class Figure:
    kind: ClassVar = "figure"
    drawing: Drawing
    caption: str
    layer: str | None = None
    statuses: Sequence[str] = ()  # for the legend
    schedule: bool = False  # it goes with the tables that are


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    title: str
    field: Field


@dataclass(frozen=True, slots=True)
class Row:
    record: Record
    cells: list[str]
    workings: list[str]

    @property
    def status(self) -> str:
        values = self.record.values
        return str(next((values[name] for name in _STATUS_FIELDS if name in values), ""))

    @property
    def index(self) -> float:
        """For putting the worst first."""
        found = self.record.values.get("index", self.record.values.get("ratio"))
        return found if isinstance(found, int | float) else float("inf")


@dataclass(frozen=True, slots=True)
class Table:
    """One that is a `schedule` lists elements; the page folds it away, and the Word file puts it in an appendix."""

    kind: ClassVar = "table"
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    schedule: bool = False
    place: str = ""


Block = Heading | Paragraph | Listing | Banner | Tallies | Figure | Table


def table(
    title: str, records: Iterable[Record], names: str, words: Words, schedule: bool = False, place: str = ""
) -> Iterator[Table]:
    """Of the fields in `names`, those that some record has a value for. With no records there is no table."""
    if not (records := list(records)):
        return
    used = [name for name in names.split() if any(record.values[name] not in (None, "") for record in records)]
    workings = [name for name in used if field_named(name).kind == "working"]
    columns = [Column(name, words(f"field.{name}"), field_named(name)) for name in used if name not in workings]
    rows = [
        Row(
            record,
            [value_text(column.field, record.values[column.name], words) for column in columns],
            [str(text) for name in workings if (text := record.values[name])],
        )
        for record in records
    ]
    yield Table(title, columns, rows, schedule, place)
