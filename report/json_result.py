"""`result.json`, format 1. `result.schema.json` beside this file describes it."""

from __future__ import annotations

import json
from dataclasses import fields
from functools import cache
from typing import Any

from ..geometry.measurements import Measurement
from ..notes import Note
from .language import Words
from .sentences import note_text

# What is short goes first, so that the top of the file tells the story.
_BULKY = ("facts", "checks", "shape", "outline", "region", "piers", "lines", "runs", "walls", "columns", "storeys")


@cache
def _keys(kind: type) -> list[str]:
    return sorted((field.name for field in fields(kind)), key=lambda name: _BULKY.index(name) if name in _BULKY else -1)


def to_json(result: Measurement, lang: str = "en") -> str:
    """A result, or a measurement, as JSON. Only the `text` of warnings and checks depends on the language."""
    words = Words(lang)

    def as_object(node: Any) -> dict[str, Any]:
        keys = _keys(type(node))
        data = {key: round(value, 6) if type(value := getattr(node, key)) is float else value for key in keys}
        if type(node) is Note:
            data["text"] = note_text(node, words)
        elif "effect" in data:
            data["text"] = words(f"rule.{node.rule}")
        return data

    return json.dumps(result, default=as_object, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def render(result: Measurement, lang: str) -> bytes:
    return to_json(result, lang).encode("utf-8", "replace") + b"\n"
