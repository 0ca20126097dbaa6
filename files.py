"""Reads text as people save it, and writes files that appear whole or not at all."""

from __future__ import annotations

import codecs
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("file_is_folder", file=str(path))
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("file_missing", file=str(path)) from None
    except OSError as error:
        raise InputError("file_unreadable", file=str(path), cause=error.strerror) from None


def read_text(path: Path) -> str:
    """By its byte-order mark, else as UTF-8, else as GBK, which Chinese Windows saves by default."""
    data = read_bytes(path)
    marked = [codec for mark, codec in _MARKS if data.startswith(mark)][:1]
    if not marked and b"\0" in data[:200]:
        marked = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    for codec in marked or ("utf-8", "gb18030"):
        with suppress(UnicodeDecodeError):
            return data.decode(codec)
    raise InputError("text_encoding", file=str(path))


def write_files(contents: Mapping[Path, bytes]) -> None:
    """All are written under other names first, so that a full disk leaves the earlier files as they were."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    made: list[Path] = []
    path = Path()
    try:
        for path, data in contents.items():
            made += [folder for folder in reversed(path.absolute().parents) if not folder.exists()]
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise IsADirectoryError(0, "it is a folder")
            drafts[path].write_bytes(data)
        for path, draft in drafts.items():
            draft.replace(path)
    except BaseException as error:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
        for folder in reversed(made):
            with suppress(OSError):
                folder.rmdir()
        if isinstance(error, OSError):
            raise InputError("cannot_write", file=str(path), cause=error.strerror) from error
        raise
