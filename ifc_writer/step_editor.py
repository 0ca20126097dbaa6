"""Edits an IFC file as text. The parser's own writer drops unknown entities and blanks invalid values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..ifc_reader.source import OpenedModel
from ..ifc_reader.step_text import escape_unicode
from .statements import find_statements, with_arguments, with_references

_UNPRINTABLE = re.compile(r"[^ -~]+")


def text(value: str) -> str:
    escaped = value.replace("\\", "\\\\").replace("'", "''")
    return f"'{_UNPRINTABLE.sub(lambda found: escape_unicode(found[0]), escaped)}'"


def real(value: float) -> str:
    mantissa, _, exponent = f"{value:.10G}".partition("E")
    return mantissa + "." * ("." not in mantissa) + (f"E{exponent}" if exponent else "")


def references(numbers: Iterable[int]) -> str:
    return f"(#{',#'.join(map(str, numbers))})"


@dataclass(frozen=True, slots=True)
class Edit:
    """Of an entity of the input: new `arguments` by position, and references `moved` from one number to another."""

    number: int
    arguments: Mapping[int, str] = field(default_factory=dict)
    moved: Mapping[int, int] = field(default_factory=dict)

    def applied_to(self, body: bytes) -> bytes:
        body = with_references(body, self.moved) if self.moved else body
        return with_arguments(body, self.arguments) if self.arguments else body


class StepEditor:
    """Collects additions, copies, changes and removals; everything else stays byte for byte."""

    def __init__(self, model: OpenedModel) -> None:
        self._data = model.text()
        last: int = model.file.get_max_id()
        if model.notes:  # numbers that the parser never saw may be taken, by unknown entities or dangling references
            longer = rb"#0*(\d{%d,9})\s*[=,)]" % min(len(str(last)), 9)
            last = max([last, *map(int, re.findall(longer, self._data))])
        self._first = last + 1
        self._added: list[str | Edit] = []
        self._changed: dict[int, list[Edit]] = {}
        self._removed: set[int] = set()

    def add(self, entity: str, *arguments: str) -> int:
        return self._append(f"{entity}({','.join(arguments)})")

    def copy(self, edit: Edit) -> int:
        """A shallow copy of the entity as the input has it, edited."""
        return self._append(edit)

    def change(self, edit: Edit) -> None:
        if edit.arguments or edit.moved:
            self._changed.setdefault(edit.number, []).append(edit)

    def remove(self, numbers: Iterable[int]) -> None:
        self._removed.update(numbers)

    def _append(self, entry: str | Edit) -> int:
        self._added.append(entry)
        return self._first + len(self._added) - 1

    def result(self) -> bytes:
        data, view = self._data, memoryview(self._data)
        copied = {entry.number for entry in self._added if isinstance(entry, Edit)}
        originals: dict[int, bytes] = {}
        pieces: list[bytes | memoryview] = []
        done = 0
        for number, statement in find_statements(data, {*copied, *self._changed, *self._removed}):
            body = statement[2]
            if number in copied:
                originals[number] = body.strip()
            if number in self._removed:
                pieces.append(data[done : statement.start(1) - 1].rstrip())
                done = statement.end()
            elif number in self._changed:
                for edit in self._changed[number]:
                    body = edit.applied_to(body)
                pieces += [view[done : statement.start(2)], body]
                done = statement.end(2)
        end = data.rindex(b"ENDSEC", 0, data.rindex(b"END-ISO-10303-21"))
        newline = b"\r\n" if b"\r\n" in data[:1000] else b"\n"
        pieces += [data[done:end].rstrip(), newline]
        for number, entry in enumerate(self._added, self._first):
            body = entry.encode() if isinstance(entry, str) else entry.applied_to(originals[entry.number])
            pieces.append(b"#%d=%s;%s" % (number, body, newline))
        return b"".join([*pieces, view[end:]])
