"""Finds the models in a folder tree."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from ..notes import Note
from ..outputs import OUTPUTS
from .stock import Entry, Stock, encodable
from .store import is_building_folder

# ifcXML cannot be read, but an error row is better than a building that nobody misses.
MODEL_SUFFIXES = (".ifc", ".ifczip", ".ifcxml")
_WRITTEN_BACK = OUTPUTS["ifc"][0]


def scan_folder(root: Path) -> Stock:
    """A model's district is the first folder under `root`."""
    entries: list[Entry] = []
    copies: list[Path] = []

    def add(path: Path, *problems: InputError) -> None:
        relative = path.relative_to(root)
        entries.append(
            Entry(
                key=relative.as_posix(),
                file=encodable(relative.as_posix()),
                path=path.absolute(),
                name=encodable(path.stem),
                district=encodable(relative.parts[0]) if len(relative.parts) > 1 else "",
                problems=problems,
            )
        )

    for found in _files(root, set()):
        if isinstance(found, OSError):
            add(Path(found.filename), InputError("file_unreadable", file=found.filename, cause=found.strerror))
        elif found.name == _WRITTEN_BACK and found.parent.name.endswith("-appraisal"):
            copies.append(found)
        elif _is_model(found):
            add(found)
    if not entries:
        raise InputError("batch_no_models", file=str(root))
    notes = [Note("copies_skipped", {"count": len(copies), "first": encodable(str(copies[0]))})] if copies else []
    return Stock(tuple(entries), tuple(notes))


def _files(folder: Path, seen: set[str]) -> Iterator[Path | OSError]:
    """Links are followed, but each folder is read once."""
    if (real := os.path.realpath(folder)) in seen:
        return
    seen.add(real)
    try:
        with os.scandir(folder) as listing:
            members = sorted((member.name, member.is_dir()) for member in listing)
    except OSError as error:
        yield OSError(error.errno, error.strerror, str(folder))
        return
    for name, is_folder in members:
        if not is_folder:
            yield folder / name
        elif name not in ("__MACOSX", "$RECYCLE.BIN", "System Volume Information"):
            yield from _files(folder / name, seen)


def _is_model(path: Path) -> bool:
    if path.name.startswith("._") or (path.name == _WRITTEN_BACK and is_building_folder(path.parent)):
        return False
    if path.suffix.lower() != ".zip":
        return path.suffix.lower() in MODEL_SUFFIXES
    try:
        with zipfile.ZipFile(path) as archive:
            return any(name.lower().endswith(MODEL_SUFFIXES) for name in archive.namelist())
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return True  # it may have held one
