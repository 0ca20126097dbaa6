"""Reads a survey file: TOML, but forgiving of how it is typed."""

from __future__ import annotations

import json
import os
import re
import tomllib
import unicodedata
from pathlib import Path

from .appraisal.survey import Survey, survey_from
from .errors import InputError
from .files import read_text

_QUOTES = str.maketrans(dict.fromkeys("“”„‘’「」", '"'))
_ASSIGNMENT = re.compile(r'\s*"?([^=:#"\[\]]+?)"?\s*[=:]\s*(.*)')


def read_survey(path: str | os.PathLike[str]) -> Survey:
    """Reads a survey file saved as UTF-8, UTF-16 or GBK. Bad input raises `InputError`."""
    path = Path(path)
    text = "\n".join(re.split(r"\r\n|\r|\n", read_text(path).rstrip("\x1a")))
    try:
        try:
            facts = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            facts = tomllib.loads("\n".join(map(_mended, text.split("\n"))))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        found = re.search(r"line (\d+)", str(error))
        lines = text.rstrip().split("\n")
        line = min(int(found[1]), len(lines)) if found else len(lines)
        code = "survey_repeats" if re.search("overwrite|twice", str(error)) else "survey_syntax"
        raise InputError(code, file=str(path), line=line, text=lines[line - 1].strip()[:80]) from None
    return survey_from(facts, "survey", str(path))


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _mended(line: str) -> str:
    """Puts right full-width punctuation, and the quotes that `mortar = M2.5` or `烈度 = 8度` lack."""
    if _is_toml(line):
        return line
    plain = unicodedata.normalize("NFKC", line).translate(_QUOTES)
    if (found := _ASSIGNMENT.fullmatch(plain)) is None:
        return plain
    key, value = json.dumps(found[1], ensure_ascii=False), found[2]
    if _is_toml(f"key = {value}") or value.startswith(("[", "{", '"', "'")):
        return f"{key} = {value}"
    return f"{key} = {json.dumps(value.split('#')[0].strip(), ensure_ascii=False)}"
