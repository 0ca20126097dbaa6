"""Tells which code page a file's names were written in. IFC allows none, but exporters use them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

CONVINCING = 0.7
_CYRILLIC_WORD = re.compile(r"(?<![A-Za-z])[А-ЯЁа-яё]{2,}(?![A-Za-z])")
_LATIN_RUN = re.compile(r"[^\x00-\x7f]{3,}")


def _common_chinese(character: str) -> bool:
    code = character.encode("gbk")
    return len(code) == 2 and code[1] >= 0xA1 and (code[0] in (0xA1, 0xA3) or 0xB0 <= code[0] <= 0xD7)


def _common_japanese(character: str) -> bool:
    code = character.encode("cp932")
    return len(code) == 2 and code <= b"\x98\x72"


def _plausible_characters(text: str, codec: str) -> int:
    foreign = [character for character in text if not character.isascii()]
    if codec == "gbk":
        return sum(map(_common_chinese, foreign))
    if codec == "cp932":
        return sum(map(_common_japanese, foreign))
    if codec == "cp1251":
        return sum(len(word) for word in _CYRILLIC_WORD.findall(text) if word[1:].islower() or word.isupper())
    # Western names have an accent here and there, never a run of them.
    return len(foreign) - sum(map(len, _LATIN_RUN.findall(text)))


def _score(samples: Collection[bytes], codec: str) -> float:
    """The share of the foreign characters that are everyday ones, read in this code page."""
    total = 0.0
    for sample in samples:
        try:
            text = sample.decode(codec)
        except UnicodeDecodeError:
            continue
        total += len(sample) * _plausible_characters(text, codec) / max(1, sum(not c.isascii() for c in text))
    return total / sum(map(len, samples))


def is_utf8(sample: bytes) -> bool:
    try:
        sample.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def likeliest_code_page(samples: Collection[bytes]) -> tuple[str, float]:
    """The code page in which non-ASCII samples read best, and how well, from 0 to 1."""
    scores = {codec: _score(samples, codec) for codec in ("gbk", "cp932", "cp1251", "cp1252")}
    best = max(scores, key=lambda codec: round(scores[codec], 2))
    return best, scores[best]


def name_decoder(names: Collection[str]) -> Callable[[str], str]:
    """Mends names whose exporter escaped each byte of a multi-byte code page as if it were a Latin letter."""
    samples = [name.encode("latin-1") for name in names if not name.isascii() and max(name) <= "\xff"]
    if not samples or any(max(name, default="") > "\xff" for name in names):
        return str
    codec, score = ("utf-8", 1.0) if all(map(is_utf8, samples)) else likeliest_code_page(samples)
    if codec == "cp1252" or score < CONVINCING:
        return str

    def decode(name: str) -> str:
        try:
            return name.encode("latin-1").decode(codec)
        except UnicodeError:
            return name

    return decode
