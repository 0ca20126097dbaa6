"""Writes what is generated from the code: the clause page, the facts page and the result's JSON Schema."""

# The checkout is the package, which pyright cannot find under its installed name.
# pyright: reportMissingImports=false

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from ifcseismic.appraisal.facts import Facts, scope_of, written_key
from ifcseismic.appraisal.registry import PACKAGES
from ifcseismic.appraisal.result import Result
from ifcseismic.appraisal.rules import Rule
from ifcseismic.geometry.measurements import Measurement
from ifcseismic.report.language import Words, section

ROOT = Path(__file__).resolve().parent.parent
GENERATED = "<!-- Written by `python tools/generate_docs.py`; edit the code, not this page. -->"
HOW = {"measured": "measured", "asked": "asked", "both": "measured and asked", "not_implemented": "**not implemented**"}
CLASS_C_CLAUSE = "GB 50011"

# Clauses that are no check of their own: scope, procedure and formulas.
PROCEDURE = {
    "1.0.1": ("Purpose", "states no requirement"),
    "1.0.2": ("Scope: 6 to 9 degrees", "asked"),
    "1.0.3": ("Category, and the intensity for detailing", "asked"),
    "1.0.4": ("Remaining life from the year built", "asked"),
    "1.0.5": ("Class from the remaining life", "asked"),
    "1.0.6": ("When an appraisal is due", "for the owner"),
    "1.0.7": ("Other standards also apply", "for the engineer"),
    "3.0.1": ("Records and site investigation", "asked, through the survey"),
    "3.0.2": ("A method for each type of structure", "measured"),
    "3.0.3": ("Two levels; class B's allowance of 95 % and 90 %", "measured"),
    "3.0.4": ("General layout and detailing", "through chapters 5 to 7"),
    "3.0.5": ("Actions, characteristic periods and gamma_Ra", "measured; vertical action is **not implemented**"),
    "3.0.6": ("Site adjustments", "asked: items 1 and 3 by site class, the rest as `detailing_intensity`"),
    "3.0.7": ("Countermeasures", "asked, as a strengthening scenario"),
    "4.1.1": ("Sites that need no appraisal", "asked"),
    "4.2.1": ("Condition of the foundations", "asked"),
    "4.2.4": ("Two levels for poor ground", "asked"),
    "4.2.6": ("Second level for poor ground", "asked; the penetration test's evaluation is **not implemented**"),
    "5.1.1": ("Scope; single storeys up to three bays", "measured"),
    "5.1.2": ("What to look at first", "through 5.2 and 5.3"),
    "5.1.4": ("Too many storeys fail; non-structural faults fail locally", "measured"),
    "5.1.5": ("Method by class", "measured"),
    "5.2.10": ("Outright and local failures", "measured and asked"),
    "5.2.11": ("Choice of index", "measured: all three are worked out"),
    "5.2.12": ("The weakest index decides", "measured"),
    "5.3.13": ("Shear strength and zeta_N", "measured"),
    "5.3.14": ("Capacity of a plain pier", "measured"),
    "5.3.15": ("Capacity with tie columns", "measured and asked"),
    "5.3.16": ("Capacity with horizontal bars", "asked"),
    "5.3.17": ("Capacity with block cores", "asked"),
    "6.1.2": ("What to look at first", "through 6.2 and 6.3"),
    "6.1.5": ("Method by class: the index for both", "measured"),
    "6.1.7": ("Parapets and roof rooms, as in chapter 5", "measured and asked"),
    "6.2.14": ("Elastic storey shear", "measured"),
    "6.2.15": ("The weakest index decides", "measured"),
    "7.1.1": ("Scope: the standard category", "asked"),
    "7.1.2": ("What to look at first", "through 7.2 and 7.3"),
    "7.1.4": ("Storeys and stiffness ratio fail outright", "measured"),
    "7.1.5": ("Method by class: the index for both", "measured"),
    "7.1.6": ("Chapters 5 and 6 apply to the two parts", "measured and asked"),
    "7.2.5": ("First level of the brick storeys and of the frame", "measured and asked"),
    "7.2.7": ("Outright and local failures", "measured and asked"),
    "7.3.8": ("Seismic grade", "measured"),
    "Appendix A": ("Strengths of materials", "asked: from the grades"),
    "Appendix B": ("Base area ratios", "measured"),
    "Appendix C": ("Storey shear capacity", "measured and asked"),
    "Appendices D to F": ("Member-by-member checks", HOW["not_implemented"]),
    "Chapters 8 to 11": ("Workshops, halls, timber, earth, stone, chimneys and towers", HOW["not_implemented"]),
}


def rule_tables() -> Iterator[tuple[str, dict[str, Rule]]]:
    for name in ("site", *(f"{package}.rules" for package in dict.fromkeys(PACKAGES.values()))):
        module = import_module(f"ifcseismic.appraisal.{name}")
        tables = [table for key, table in vars(module).items() if key.endswith("RULES")]
        yield name.split(".")[0], {code: rule for table in tables for code, rule in table.items()}


def _clause_order(clause: str) -> list[tuple[bool, int, str]]:
    parts = re.split(r"[.\-]", clause)
    return [(not part.isdigit(), int(part) if part.isdigit() else 0, part.replace("ices", "ixes")) for part in parts]


def _table(heads: tuple[str, ...], rows: list[tuple[str, ...]]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in (heads, ("---",) * len(heads), *rows)]


def clause_page() -> str:
    words = Words("en")
    found: dict[str, dict[tuple[str, str, str, str], str]] = defaultdict(dict)
    for package, rules in rule_tables():
        for code, rule in rules.items():
            for edition, clause in rule.clauses.items():
                if edition == "C" and package != "masonry":
                    continue
                effect = (
                    "" if rule.how == "not_implemented" or code in ("psi1", "psi2") else words(f"effect.{rule.effect}")
                )
                key = clause, f"{words(f'rule.{code}')} (`{code}`)", HOW[rule.how], effect
                group = found["H" if edition == "H" else "C" if edition == "C" else "GB"]
                group[key] = "".join(sorted({*group.get(key, ""), edition}))
    rows = [
        (clause, ", ".join(classes), title, how, effect)
        for (clause, title, how, effect), classes in found["GB"].items()
    ]
    rows += [(clause, "", title, how, "") for clause, (title, how) in PROCEDURE.items()]
    heads = ("Clause", "Requirement (rule)", "How", "If not met")
    lines = [
        "# Clauses",
        GENERATED,
        "",
        "*Measured* rules are worked out from the model and the basic facts. *Asked* rules take an answer from the",
        "[survey](survey.md), and are `needs_survey` until they have one. The last column is the usual effect of a",
        "failure: a rule that is broken by more than its table allows fails the building. The",
        "[assumptions](assumptions.md) give each reading.",
        "",
        "## GB 50023-2009",
        "",
        *_table(("Clause", "Class", *heads[1:]), sorted(rows, key=lambda row: _clause_order(row[0]))),
        "",
        "## Class C masonry",
        "",
        f"Clause 1.0.5 refers class C to {CLASS_C_CLAUSE}. It has no influence factors: any rule that is not met",
        "fails the building, or its non-structural part. Chapter 4 applies as above.",
        "",
        *_table(heads[1:3], [key[1:3] for key in found["C"]]),
        "",
        "## Heritage draft (WW/T, 2021)",
        "",
        "Chapters 7 to 10 and appendix B. Chapters 11 to 15, and protected parts of a building, are not implemented.",
        "",
        *_table(heads, sorted(found["H"], key=lambda row: _clause_order(row[0]))),
    ]
    return "\n".join(lines) + "\n"


def facts_page() -> str:
    words = Words("en")
    rows: list[tuple[str, ...]] = [
        (f"`{key}`", scope_of(name).name.lower(), words(f"question.{key}"), f"`{section('question')[key][2]}`")
        for name in Facts.model_fields
        for key in [written_key(name)]
    ]
    lines = [
        "# Facts",
        GENERATED,
        "",
        "Every key of a [survey](survey.md), a `SeismicSurvey` property set or an inventory. The scope is the",
        "narrowest that the fact may be set for; any fact may be set for the whole building.",
        "",
        *_table(("Key", "Scope", "Meaning", "Example"), rows),
    ]
    return "\n".join(lines) + "\n"


def result_schema() -> str:
    schema: dict[str, Any] = TypeAdapter(Result | Measurement).json_schema(mode="serialization")
    for name, definition in schema["$defs"].items():
        properties = definition["properties"]
        for entry in properties.values():
            entry.pop("title", None)
            entry.pop("default", None)
        if name in ("Note", "Check"):
            properties["text"] = {"type": "string"}
        if definition.get("description", "").startswith(f"{name}("):  # a dataclass's own signature
            del definition["description"]
        definition["required"] = list(properties)
    head = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "ifcseismic result or measurement, format 1",
    }
    return json.dumps(head | schema, ensure_ascii=False, indent=1) + "\n"


def generated() -> dict[Path, str]:
    return {
        ROOT / "docs" / "clauses.md": clause_page(),
        ROOT / "docs" / "facts.md": facts_page(),
        ROOT / "report" / "result.schema.json": result_schema(),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_bytes(text.encode())
