"""Edits an IFC file as text. The parser's own writer drops unknown entities and blanks invalid values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from ..ifc_reader.source import OpenedModel
from ..ifc_reader.step_text import COMMENT, STRING, escape_unicode

_FILLER = rb"(?:\s|" + COMMENT + rb")*+"
_STATEMENT = re.compile(
    _FILLER + rb"(?:#(\d+)" + _FILLER + rb"=)?((?:[^;'/]++|" + STRING + b"|" + COMMENT + rb"|/)*+);", re.DOTALL
)
_TOKEN = re.compile(STRING + b"|" + COMMENT + rb"|[(),]", re.DOTALL)
_UNPRINTABLE = re.compile(r"[^ -~]+")


def text(value: str | None) -> str:
    if value is None:
        return "$"
    escaped = value.replace("\\", "\\\\").replace("'", "''")
    return f"'{_UNPRINTABLE.sub(lambda found: escape_unicode(found[0]), escaped)}'"


def real(value: float) -> str:
    mantissa, _, exponent = f"{value:.8G}".partition("E")
    return mantissa + "." * ("." not in mantissa) + (f"E{exponent}" if exponent else "")


def references(numbers: Iterable[int]) -> str:
    return f"({','.join(f'#{number}' for number in numbers)})"


class StepEditor:
    """Collects additions, copies, changes and removals; everything else stays byte for byte."""

    def __init__(self, model: OpenedModel) -> None:
        self._data = model.text()
        self._last: int = model.file.get_max_id()
        if model.notes:  # numbers that the parser never saw may be taken, by unknown entities or dangling references
            self._last = max(self._last, *map(int, re.findall(rb"#(\d{1,9})(?=\s*[=,)])", self._data)))
        self._added: dict[int, bytes | tuple[int, Mapping[int, str]]] = {}
        self._changed: dict[int, dict[int, str]] = {}
        self._removed: set[int] = set()

    def add(self, entity: str, *arguments: str) -> int:
        self._last += 1
        self._added[self._last] = f"{entity}({','.join(arguments)})".encode()
        return self._last

    def copy(self, number: int, changes: Mapping[int, str]) -> int:
        """A shallow copy of an entity of the input, with some arguments, by position, replaced."""
        self._last += 1
        self._added[self._last] = number, changes
        return self._last

    def change(self, number: int, changes: Mapping[int, str]) -> None:
        if changes:
            self._changed.setdefault(number, {}).update(changes)

    def remove(self, numbers: Iterable[int]) -> None:
        self._removed.update(numbers)

    def result(self) -> bytes:
        data = self._data
        copied = {entry[0] for entry in self._added.values() if isinstance(entry, tuple)}
        wanted = {b"%d" % number for number in (*copied, *self._changed, *self._removed)}
        originals: dict[int, bytes] = {}
        pieces: list[bytes] = []
        done = 0
        for found in _STATEMENT.finditer(data) if wanted else ():
            if found[1] not in wanted and (found[1] is None or found[1][0] != 48):
                continue
            number = int(found[1])  # a number may be written with leading zeros
            originals[number] = found[2]
            if number in self._removed:
                pieces.append(data[done : found.start()])
                done = found.end()
            elif number in self._changed:
                pieces += [data[done : found.start(2)], _with_arguments(found[2], self._changed[number])]
                done = found.end(2)
        end = data.rindex(b"ENDSEC", 0, data.rindex(b"END-ISO-10303-21"))
        newline = b"\r\n" if b"\r\n" in data[:1000] else b"\n"
        pieces += [data[done:end].rstrip(), newline]
        for number, entry in self._added.items():
            body = entry if isinstance(entry, bytes) else _with_arguments(originals[entry[0]], entry[1]).strip()
            pieces.append(b"#%d=%s;%s" % (number, body, newline))
        return b"".join([*pieces, data[end:]])


def _with_arguments(body: bytes, changes: Mapping[int, str]) -> bytes:
    pieces: list[bytes] = []
    depth = position = start = done = 0
    for token in _TOKEN.finditer(body) if changes else ():
        if depth == 1 and token[0] in (b",", b")"):
            if position in changes:
                pieces += [body[done:start], changes[position].encode()]
                done = token.start()
            position += 1
        depth += (token[0] == b"(") - (token[0] == b")")
        if depth == 1 and token[0] in (b"(", b","):
            start = token.end()
    return b"".join([*pieces, body[done:]])
