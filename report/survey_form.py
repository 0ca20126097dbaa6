"""A commented survey file, with only the questions that a building still leaves open, the deciding ones first."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..appraisal.facts import spelled, written_key
from ..appraisal.result import AppraisedBuilding, Result
from ..appraisal.survey import SURVEY_FORMAT
from .language import Words, section
from .sentences import fact_value_text

_GROUPS = {"outright": "outright", "local": "local"}
_DECIDING_FIRST = ("mortar", "concrete", "bars", "stirrups", "category", "floor", "gravity")


def open_questions(building: AppraisedBuilding) -> dict[str, dict[str, str | None]]:
    """By group, each key with the clause that asks for it."""
    known = {name for name, fact in building.facts.items() if fact.origin == "given"}
    order = sorted(building.assumed, key=lambda name: _DECIDING_FIRST.index(name) if name in _DECIDING_FIRST else 99)
    groups: dict[str, dict[str, str | None]] = {
        "deciding": dict.fromkeys(order),
        "outright": {},
        "factors": {},
        "local": {},
    }
    if building.verdict == "out_of_scope":
        groups["deciding"] = {"structure": None}
    known.update(groups["deciding"])
    for check in sorted(building.checks, key=lambda check: check.effect != "outright"):
        if check.status == "needs_survey":
            for key in (key for key in check.asks if key not in known):
                groups["deciding" if key == "mortar" else _GROUPS.get(check.effect, "factors")][key] = check.clause
                known.add(key)
    return groups


def survey_form(result: Result, given: Mapping[str, object], needed: Sequence[str], lang: str) -> tuple[str, int]:
    """The file's text and its number of questions. `given` facts are written in; `needed` ones have no default."""
    words = Words(lang)
    lines = [*_comment(words("cli.survey_head", file=result.file)), "", f"format = {SURVEY_FORMAT}"]
    if given:
        lines += [
            *_heading(words("cli.survey_known")),
            *_assignments({k: v for k, v in given.items() if not _is_table(v)}),
        ]
    if needed:
        lines += [
            *_heading(words("cli.survey_needed")),
            *(line for key in needed for line in _question(key, "", words)),
        ]
    count = len(needed)
    for building in result.buildings:
        if len(result.buildings) > 1:
            selector = (
                f"global_id = {_toml(building.global_id)}" if building.global_id else f"name = {_toml(building.name)}"
            )
            lines += ["", *_comment(building.name), "[[building]]", selector]
        for group, keys in open_questions(building).items():
            lines += _heading(words(f"cli.survey_{group}")) if keys else []
            for key, clause in keys.items():
                remark = words("cli.survey_clause", clause=clause) if clause else _now(building, key, words)
                # Any other acceleration than the intensity's own would be refused.
                lines += _question(key, remark, words, f"{building.basis.pga:.2f}" if key == "pga" else "")
            count += len(keys)
    lines += _tables({key: value for key, value in given.items() if _is_table(value)})
    return "\n".join([*lines, *_examples(next(iter(result.buildings)), words), ""]), count


def as_written(facts: Mapping[str, Any]) -> dict[str, Any]:
    """A survey's dump with keys and grades as a file has them, in a steady order."""

    def written(name: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            return as_written(value)
        return [written("", item) for item in value] if isinstance(value, tuple | list) else spelled(name, value)

    return {written_key(name): written(name, value) for name, value in facts.items() if value is not None}


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _assignments(facts: Mapping[str, Any]) -> list[str]:
    return [f"{key} = {_toml(value)}" for key, value in facts.items()]


def _tables(tables: Mapping[str, Any], prefix: str = "") -> list[str]:
    lines: list[str] = []
    for name, value in tables.items():
        for entry in value if isinstance(value, list) else [value]:
            inner = {key: item for key, item in entry.items() if _is_table(item)}
            lines += ["", f"[[{prefix}{name}]]" if isinstance(value, list) else f"[{prefix}{name}]"]
            lines += _assignments({key: item for key, item in entry.items() if key not in inner})
            lines += _tables(inner, f"{prefix}{name}.")
    return lines


def _is_table(value: object) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, list) and any(isinstance(item, Mapping) for item in value))


def _comment(text: str) -> list[str]:
    """Names from a model stay comments, whatever they hold."""
    return [f"# {''.join(c if c.isprintable() else ' ' for c in line)}".rstrip() for line in text.splitlines()]


def _heading(text: str) -> list[str]:
    return ["", f"# ==== {text} ===="]


def _question(key: str, remark: str, words: Words, example: str = "") -> list[str]:
    example = example or section("question")[key][2]
    return ["", *_comment(f"{words(f'question.{key}')} {remark}"), f"# {key} = {example}"]


def _now(building: AppraisedBuilding, key: str, words: Words) -> str:
    fact = next((holder.facts[key] for holder in (building, *building.storeys) if key in holder.facts), None)
    return words("cli.survey_now", value=fact_value_text(key, fact, words)) if fact else ""


def _examples(building: AppraisedBuilding, words: Words) -> Iterator[str]:
    yield from _heading(words("cli.survey_scopes"))
    members = [member for storey in building.storeys for member in (*storey.walls, *storey.columns)]
    weakest = min(members, key=lambda member: member.index if member.index is not None else 1e9, default=None)
    selector = f"global_id = {_toml([weakest.global_id] if weakest else [])}"
    concrete = any(column.role == "frame" and column.index for storey in building.storeys for column in storey.columns)
    storey_fact, own_fact = (
        ('concrete = "C25"', 'bars = "8φ20"') if concrete else ('mortar = "M5"', 'masonry = "rowlock_brick"')
    )
    blocks = (
        ("[[storey]]", "number = 1", storey_fact),
        ("[[element]]", selector, own_fact),
        ("[strengthening]", "psi1 = 1.0", "psi2 = 1.0"),
        ("[[strengthening.element]]", selector, "capacity_factor = 1.5"),
    )
    for block in blocks:
        yield ""
        yield from _comment("\n".join(block))
