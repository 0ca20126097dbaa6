"""Text as a report shows it: safe in XML, with subscripts, and of a known width."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from .language import Words

# What XML forbids, and the marks that would reverse the reading order of the text after a name.
_UNSAFE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SUBSCRIPT = re.compile(r"(?<=[A-Za-zα-ω])_([A-Za-z0-9]+)")
_FIRST_WIDE_CHARACTER = "\u2e80"


def clean(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


def joined(parts: Iterable[str], words: Words) -> str:
    """With semicolons, for parts that have commas of their own."""
    return ("；" if words.lang == "zh" else "; ").join(filter(None, parts))


def split_subscripts(formula: str) -> list[str]:
    """Every second part is a subscript: `β_c = 1` gives `β`, `c` and ` = 1`."""
    return _SUBSCRIPT.split(formula)


@lru_cache(maxsize=4096)
def width_em(text: str) -> float:
    """On the generous side, as the reader's font is not known."""
    return sum(
        1.0 if c >= _FIRST_WIDE_CHARACTER else 0.34 if c in " .,:-" else 0.74 if c.isupper() else 0.6 for c in text
    )


def shortened(text: str, limit_em: float) -> str:
    if width_em(text) <= limit_em:
        return text
    text = text[: int(3 * limit_em)]
    while width_em(text) > limit_em - 1:
        text = text[:-1]
    return text + "…"
