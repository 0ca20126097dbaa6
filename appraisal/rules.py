"""A rule is one thing that the standards require, with its clause in each edition. The manual lists them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from .result import Effect

How = Literal["measured", "asked", "both", "not_implemented"]
EDITIONS = ("A", "B", "C", "H")


@dataclass(frozen=True, slots=True)
class Rule:
    how: How
    effect: Effect
    clauses: dict[str, str]


def rule(how: How, effect: Effect, a: str = "", b: str = "", c: str = "", h: str = "") -> Rule:
    """Clauses for classes A, B and C of GB 50023 and for the heritage draft; blank where the rule does not apply."""
    return Rule(
        how, effect, {edition: clause for edition, clause in zip(EDITIONS, (a, b, c, h), strict=True) if clause}
    )
