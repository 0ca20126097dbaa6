"""Gets the text of an IFC file as people save it, and mends it into what the parser reads whole."""

from __future__ import annotations

import codecs
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..files import read_bytes
from ..notes import Note
from . import limits
from .code_pages import is_utf8, likeliest_code_page

STRING = rb"'(?:[^'\\]++|\\\\|\\S\\''?|\\|'')*+'"
COMMENT = rb"/\*.*?\*/"
_STRING_OR_COMMENT = re.compile(STRING + b"|" + COMMENT, re.DOTALL)
_ESCAPE = r"\\(?:\\|X2\\(?:[0-9A-F]{4})*+\\X0\\|X4\\(?:[0-9A-F]{8})*+\\X0\\|X\\[0-9A-F]{2}|S\\[ -~]|P[A-I]\\)"
_TO_ESCAPE = re.compile(rf"({_ESCAPE})|(\\X2\\(?:[0-9A-Fa-f]{{4}})+\\X0\\)|\\|[^\x00-\x7f]+")
_VALID_ESCAPE = re.compile(_ESCAPE.encode())
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_TRAILER = re.compile(rb"END-ISO-10303-21\s*;")
_TOP_BYTES, _HEAD_BYTES = 1 << 12, 1 << 20
_SCHEMA_FAMILIES = (("IFC2X", "IFC2X3"), ("IFC4X3", "IFC4X3_ADD2"), ("IFC4", "IFC4"))


@dataclass(frozen=True, slots=True)
class StepText:
    data: bytes
    as_on_disk: bool
    notes: tuple[Note, ...] = ()


def load_text(path: Path) -> StepText:
    """The file's text: unzipped, in plain ASCII, under a schema header that the parser knows."""
    with suppress(OSError):
        _check_size(path.stat().st_size)
    saved = read_bytes(path)
    data = _without_byte_order_mark(_unzip(path) if saved.startswith(b"PK") else saved)
    _check_frame(data)
    notes: list[Note] = []
    data = _with_known_schema(_escaped(data, notes), notes)
    return StepText(data, data is saved, tuple(notes))


def _check_size(size: int) -> None:
    if size > limits.MAX_TEXT_BYTES:
        raise InputError("too_large", size_gb=size / 1024**3, limit_gb=limits.MAX_TEXT_BYTES / 1024**3)


def _unzip(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [member for member in archive.infolist() if not member.filename.startswith("__MACOSX/")]
            models = [member for member in members if member.filename.lower().endswith((".ifc", ".ifcxml"))]
            if not models:
                raise InputError("zip_without_model")
            if len(models) > 1:
                raise InputError("zip_with_several", count=len(models), names=", ".join(map(_member_name, models[:5])))
            _check_size(models[0].file_size)
            with archive.open(models[0]) as member:
                return member.read(models[0].file_size + 1)  # never inflates beyond what the index declares
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError("zip_damaged", cause=str(error)) from None


def _member_name(member: zipfile.ZipInfo) -> str:
    if member.filename.isascii() or member.flag_bits & 0x800:
        return member.filename
    raw = member.filename.encode("cp437")
    return raw.decode("utf-8" if is_utf8(raw) else likeliest_code_page([raw])[0], "replace")


def _without_byte_order_mark(data: bytes) -> bytes:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8).lstrip()


def _check_frame(data: bytes) -> None:
    if not data:
        raise InputError("file_empty")
    if data.startswith(b"<"):
        raise InputError("ifcxml" if b"ifc" in data[:4096].lower() else "not_ifc")
    if not re.match(rb"(?:\s|" + COMMENT + rb")*+ISO-10303-21", data, re.DOTALL):
        raise InputError("not_ifc")
    trailer = data.rfind(b"END-ISO-10303-21")
    if trailer < 0 or not _TRAILER.match(data, trailer):
        raise InputError("truncated")
    if data.find(b"END-ISO-10303-21;", 0, trailer) >= 0:
        raise InputError("several_models_in_text")


def _with_known_schema(data: bytes, notes: list[Note]) -> bytes:
    found = _SCHEMA.search(data, 0, _HEAD_BYTES)
    declared = found[1].decode() if found else ""
    for prefix, known in _SCHEMA_FAMILIES:
        if found and declared.strip().upper().startswith(prefix):
            if declared == known:
                return data
            notes.append(Note("schema_read_as", {"declared": declared, "schema": known}))
            return data[: found.start(1)] + known.encode() + data[found.end(1) :]
    raise InputError("schema_unknown", schema=declared or "?")


def _has_stray_backslash(data: bytes) -> bool:
    # Revit writes a Windows path into a comment at the top, where it does no harm.
    comments = [found for found in _STRING_OR_COMMENT.finditer(data, 0, _TOP_BYTES) if found[0].startswith(b"/")]
    at = data.find(b"\\")
    while at >= 0:
        found = _VALID_ESCAPE.match(data, at) or next((c for c in comments if c.start() < at < c.end()), None)
        if found is None:
            return True
        at = data.find(b"\\", found.end())
    return False


def _escaped(data: bytes, notes: list[Note]) -> bytes:
    """The parser silently deletes raw non-ASCII text, and rejects the whole file for one stray backslash."""
    if data.isascii() and not _has_stray_backslash(data):
        return data
    foreign = {text for text in _STRING_OR_COMMENT.findall(data) if not text.isascii()}
    legacy = [text for text in foreign if not is_utf8(text)]
    code_page = likeliest_code_page(legacy)[0] if legacy else None
    if code_page:
        notes.append(Note("code_page_guessed", {"code_page": code_page}))

    def mend(found: re.Match[bytes]) -> bytes:
        raw = found[0]
        if raw.isascii() and (b"\\" not in raw or raw.startswith(b"/")):
            return raw
        # A short legacy name can pass for two-byte UTF-8 by chance, but hardly for three-byte.
        unicode = is_utf8(raw) and (code_page is None or max(raw.decode()) >= "\u0800")
        codec = "utf-8" if unicode or code_page is None else code_page.replace("gbk", "gb18030")
        return _TO_ESCAPE.sub(_escape, raw.decode(codec, "replace")).encode("ascii")

    return _STRING_OR_COMMENT.sub(mend, data)


def _escape(found: re.Match[str]) -> str:
    if found[1] or found[2]:
        return found[1] or found[2].upper()
    return "\\\\" if found[0] == "\\" else escape_unicode(found[0])


def escape_unicode(text: str) -> str:
    if max(text) > "\uffff":
        return f"\\X4\\{text.encode('utf-32-be', 'replace').hex().upper()}\\X0\\"
    return f"\\X2\\{text.encode('utf-16-be', 'replace').hex().upper()}\\X0\\"
