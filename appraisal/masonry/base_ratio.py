"""Appendix B: the base area ratio xi0 of one kind of wall."""

from __future__ import annotations

import math
from functools import lru_cache

from ..tables import interpolate
from .base_ratio_tables import BASE_RATIOS, SUSPECT_CELLS, TABLE_MORTARS

BASE_GRAVITY = 12.0
SELF_BEARING_FACTOR = 1.05  # B.0.1-2
MOST_TABLED_STOREYS = 6

# For the commentary's formula, in MPa.
# fmt: off
#                    M0.4  M1     M2.5  M5    M10
_STANDARD_SHEAR = (0.05, 0.08,  0.13, 0.19, 0.27)
_MEAN_SHEAR     = (0.08, 0.125, 0.20, 0.28, 0.40)
_STRESS_PER_STOREY = {
    "self_bearing_solid":  0.06,
    "self_bearing_window": 0.09,
    "transverse_solid":    0.10,
    "transverse_opening":  0.12,
    "longitudinal":        0.16,
}
# fmt: on


def wall_family(transverse: bool, has_opening: bool, bearing: bool) -> str:
    if bearing:
        return "longitudinal" if not transverse else "transverse_opening" if has_opening else "transverse_solid"
    return "self_bearing_window" if has_opening and not transverse else "self_bearing_solid"


def formula_ratio(family: str, storeys: int, storey: int, mortar: float) -> float:
    """The commentary's formula, from which the tables were made; `mortar` is one of their grades."""
    column, above = TABLE_MORTARS.index(mortar), storeys - storey + 1
    strength = _STANDARD_SHEAR[column] * math.sqrt(1 + _STRESS_PER_STOREY[family] * above / _MEAN_SHEAR[column])
    load = 0.16 * (0.75 if family.startswith("self") else 1.0) * BASE_GRAVITY / 1000
    return load / strength * (storeys + storey) * above / (storeys + 1)


def _row_top(storeys: int, storey: int) -> int:
    return min(top for count, top in BASE_RATIOS["longitudinal"] if count == storeys and top >= storey)


def _row(family: str, storeys: int, storey: int) -> tuple[float, ...]:
    if storeys <= MOST_TABLED_STOREYS:
        return BASE_RATIOS[family][storeys, _row_top(storeys, storey)]
    # As in the tables, no storey is asked for less than one above it.
    return tuple(max(formula_ratio(family, storeys, i, m) for i in range(storey, storeys + 1)) for m in TABLE_MORTARS)


@lru_cache(maxsize=4096)
def base_ratio(family: str, storeys: int, storey: int, mortar_mpa: float) -> float:
    """Between grades on a straight line; above M10 as M10; below M0.4 the strength falls with the grade."""
    ratio = interpolate(dict(zip(TABLE_MORTARS, _row(family, storeys, storey), strict=True)), mortar_mpa)
    return ratio * max(1.0, TABLE_MORTARS[0] / mortar_mpa) * (SELF_BEARING_FACTOR if family.startswith("self") else 1)


def uses_suspect_cell(family: str, storeys: int, storey: int, mortar_mpa: float) -> bool:
    if storeys > MOST_TABLED_STOREYS:
        return False
    below = max((grade for grade in TABLE_MORTARS if grade <= mortar_mpa), default=TABLE_MORTARS[0])
    above = min((grade for grade in TABLE_MORTARS if grade >= mortar_mpa), default=TABLE_MORTARS[-1])
    return any((family, storeys, _row_top(storeys, storey), grade) in SUSPECT_CELLS for grade in (below, above))
