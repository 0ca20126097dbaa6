"""Finds single entities in the text of an IFC file, and changes their arguments."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping

from ..ifc_reader.step_text import COMMENT, STRING

# Group 1 is the entity's number, and group 2 what lies between the equals sign and the semicolon.
Statement = re.Match[bytes]

_FILLER = rb"(?:\s|" + COMMENT + rb")*+"
_QUOTED = STRING + b"|" + COMMENT
_STATEMENT = re.compile(_FILLER + rb"(?:#(\d+)" + _FILLER + rb"=)?((?:[^;'/]++|" + _QUOTED + rb"|/)*+);", re.DOTALL)
_PUNCTUATION = re.compile(_QUOTED + rb"|[(),]", re.DOTALL)
_REFERENCE = re.compile(_QUOTED + rb"|#(\d+)", re.DOTALL)


def find_statements(data: bytes, numbers: Collection[int]) -> Iterator[tuple[int, Statement]]:
    """In the order of the text.

    Most programs write entities in order and alike, and then a search skips the rest many times faster than reading it.
    """
    found: dict[int, Statement] = {}
    at = 0
    for number in sorted(numbers):
        start = data.find(b"#%d=" % number, at)
        if start < 0 or _ends_in_quotes(data, at, start) or not (statement := _STATEMENT.match(data, start)):
            return _read_through(data, set(numbers))
        found[number], at = statement, statement.end()
    return iter(found.items())


def _ends_in_quotes(data: bytes, start: int, end: int) -> bool:
    """Counting apostrophes tells, once past any comment and any escape that holds one."""
    last_oddity = max(data.rfind(b"/*", start, end), data.rfind(b"\\S\\'", start, end))
    while start <= last_oddity and (statement := _STATEMENT.match(data, start)):
        start = statement.end()
    return not last_oddity < start <= end or data.count(b"'", start, end) % 2 == 1


def _read_through(data: bytes, numbers: set[int]) -> Iterator[tuple[int, Statement]]:
    for statement in _STATEMENT.finditer(data):
        if statement[1] and (number := int(statement[1])) in numbers:
            yield number, statement


def with_arguments(body: bytes, changes: Mapping[int, str]) -> bytes:
    """With the arguments at some positions replaced."""
    pieces: list[bytes] = []
    depth = position = start = done = 0
    for token in _PUNCTUATION.finditer(body):
        mark = token[0]
        if depth == 1 and mark in (b",", b")"):
            if position in changes:
                pieces += [body[done:start], changes[position].encode()]
                done = token.start()
            position += 1
        depth += (mark == b"(") - (mark == b")")
        if depth == 1 and mark in (b"(", b","):
            start = token.end()
    return b"".join([*pieces, body[done:]])


def with_references(body: bytes, moved: Mapping[int, int]) -> bytes:
    """With some references led elsewhere. The others stay, even those that the parser could not follow."""

    def led(found: re.Match[bytes]) -> bytes:
        return b"#%d" % moved[int(found[1])] if found[1] and int(found[1]) in moved else found[0]

    return _REFERENCE.sub(led, body)
