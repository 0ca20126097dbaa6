"""Reading values from tables, and writing numbers into formulas."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


def interpolate(table: Mapping[Any, float], at: float) -> float:
    """Straight lines between a table's entries, which ascend; beyond either end, the value at that end."""
    previous = None
    for x, y in table.items():
        if at <= x:
            return y if previous is None else previous[1] + (y - previous[1]) * (at - previous[0]) / (x - previous[0])
        previous = x, y
    return previous[1] if previous else 0.0


def figure(value: float) -> str:
    """Four significant digits, enough to follow a formula on a calculator. What falls short of 1 never shows as 1."""
    if 0.9999 < value < 1 - 1e-6:
        return "0.9999"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def formula(template: str, *values: float) -> str:
    return template.format(*map(figure, values))
