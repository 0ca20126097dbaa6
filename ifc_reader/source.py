"""Opens a model, and listens to what the parser says about it: a damaged file opens without an error."""

from __future__ import annotations

import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import ifcopenshell

from ..errors import InputError
from ..notes import Note
from .step_text import load_text

Entity: TypeAlias = Any
Source: TypeAlias = str | os.PathLike[str] | ifcopenshell.file

_UNKNOWN_ENTITY = re.compile(r"Entity with name '(.*)' not found in schema", re.DOTALL)
_MISSING_REFERENCE = re.compile(r"Instance reference #(\d+) used by instance #(\d+)")
_WRONG_COUNT = re.compile(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)")
_REPEATED_NUMBER = re.compile(r"Overwriting instance with name #(\d+)")
_OFFSET = re.compile(r"at offset (\d+)")
# Neighbouring schema versions differ by a few attributes; more means that statements ran together.
_SURPLUS_ATTRIBUTES = 4


@dataclass(frozen=True, slots=True)
class OpenedModel:
    file: Any
    path: Path | None = None
    notes: tuple[Note, ...] = ()
    damaged: frozenset[int] = frozenset()  # entities that refer to something the file lacks
    stamp: tuple[int, int] | None = None

    @property
    def name(self) -> str:
        return self.path.name if self.path else ""

    def text(self) -> bytes:
        """The text that was parsed. It is read again rather than kept, which would double the memory."""
        if self.path is None:
            return self.file.to_string().encode()
        data = load_text(self.path).data
        if _stamp(self.path) != self.stamp:
            raise InputError("file_changed", file=str(self.path))
        return data


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def path_of(source: Source | OpenedModel) -> Path | None:
    if isinstance(source, OpenedModel):
        return source.path
    return None if isinstance(source, ifcopenshell.file) else Path(source)


def open_model(source: Source | OpenedModel) -> OpenedModel:
    if isinstance(source, OpenedModel):
        return source
    if isinstance(source, ifcopenshell.file):
        return OpenedModel(source)
    path = Path(source)
    try:
        text = load_text(path)
        notes = text.notes
        # The parser takes its path as UTF-8, which not every file name is.
        if text.as_on_disk and str(path.absolute()).isprintable():
            del text
            return _parse(path, path, notes)
        with tempfile.TemporaryDirectory() as folder:
            mended = Path(folder, "model.ifc")
            mended.write_bytes(text.data)
            del text
            return _parse(mended, path, notes)
    except InputError as error:
        raise error.in_file(path) from None


def _parse(text_path: Path, path: Path, notes: tuple[Note, ...]) -> OpenedModel:
    log: Any = ifcopenshell.logger()  # pyright: ignore[reportOptionalCall]
    log.output_format(log.FMT_INMEMORY)
    stamp = _stamp(path)
    try:
        file = ifcopenshell.open(text_path, format=".ifc", logger=log)
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        raise _syntax_error(text_path, next((m.message for m in log.log_messages()), str(error))) from None
    unknown: set[str] = set()
    missing: set[str] = set()
    damaged: set[int] = set()
    for message in (entry.message for entry in log.log_messages()):
        if found := _UNKNOWN_ENTITY.search(message):
            if not re.fullmatch(r"\w+", found[1]) or found[1] == "ENDSEC":
                raise _syntax_error(text_path, message)
            unknown.add(found[1])
        elif found := _MISSING_REFERENCE.search(message):
            missing.add(found[1])
            damaged.add(int(found[2]))
        elif found := _REPEATED_NUMBER.search(message):
            raise InputError("repeated_entity", entity=found[1])
        elif (found := _WRONG_COUNT.search(message)) and int(found[2]) > int(found[1]) + _SURPLUS_ATTRIBUTES:
            raise InputError("damaged_entity", entity=found[3])
    if unknown:
        structural = any(re.search("WALL|COLUMN|SLAB|OPENING", name.upper()) for name in unknown)
        notes += (Note("unknown_entities", {"names": ", ".join(sorted(unknown)[:5])}, provisional=structural),)
    if missing:
        notes += (Note("missing_entities", {"count": len(missing), "first": min(missing, key=int)}, provisional=True),)
    # The file goes on writing to its logger, so it must keep it alive.
    object.__setattr__(file, "_ifcseismic_log", log)
    return OpenedModel(file, path, notes, frozenset(damaged), stamp)


def _syntax_error(text_path: Path, message: str) -> InputError:
    offset = _OFFSET.search(message)
    if offset is None:
        return InputError("syntax", cause=message[:200])
    with text_path.open("rb") as text:
        line = text.read(int(offset[1])).count(b"\n") + 1
    return InputError("syntax_at_line", line=line)
