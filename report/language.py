"""Wording in English and Chinese. Each file in `wording/` is a section, and holds `key = [english, chinese]`."""

from __future__ import annotations

import locale
import os
import string
import sys
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import InputError

LANGUAGES = ("en", "zh")
_CHINESE_WINDOWS = 0x04


def system_language() -> str:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"):
        if value := os.environ.get(variable):
            return "zh" if value.lower().startswith("zh") else "en"
    if sys.platform == "win32":
        import ctypes

        return "zh" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _CHINESE_WINDOWS else "en"
    return "zh" if (locale.getlocale()[0] or "").lower().startswith("zh") else "en"


def language_named(name: str) -> str:
    short = {"cn": "zh", "中文": "zh", "ch": "zh"}.get(name.lower()[:2], name.lower()[:2])
    if short not in LANGUAGES:
        raise InputError("bad_value", key="--lang", value=name, valid="en, zh", nearest="en")
    return short


@cache
def section(name: str) -> dict[str, list[str]]:
    return tomllib.loads((Path(__file__).parent / "wording" / f"{name}.toml").read_text(encoding="utf-8"))


class Words(string.Formatter):
    """Looks wording up: `words("term.pass")`. In a template, `{rule:rule}` words a value from the section `rule`."""

    def __init__(self, lang: str) -> None:
        self.lang = language_named(lang)
        self._column = LANGUAGES.index(self.lang)

    def __call__(self, key: str, /, **values: object) -> str:
        name, _, entry = key.partition(".")
        template = section(name)[entry][self._column]
        return self.format(template, **values) if "{" in template else template

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "index":
            return index_text(value)
        if len(format_spec) > 1 and format_spec.isalpha():
            return self(f"{format_spec}.{value}")
        return value.message(self.lang) if isinstance(value, InputError) else format(value, format_spec)

    def listed(self, items: Any) -> str:
        return ("、" if self.lang == "zh" else ", ").join(map(str, items))


def index_text(value: float | None, digits: int = 3) -> str:
    """An index that falls short of 1 never shows as 1."""
    if value is None:
        return "–"
    highest = 1 - 10**-digits if value < 1 - 1e-6 else value
    return f"{min(value, highest):.{digits}f}"


def error_text(error: InputError, lang: str) -> str:
    message = Words(lang)(f"error.{error.code}", **error.values)
    return f"{error.file}: {message}" if error.file else message
