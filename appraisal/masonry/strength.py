"""The shear strength of a pier: 5.3.13 to 5.3.17, and the `current` code's for class C and GB 55021."""

from __future__ import annotations

from ..tables import interpolate

KN_PER_MPA_M2 = 1000.0

# fmt: off
# Design shear strength f_v by mortar grade. Below a row's lowest grade it falls in a straight line to nothing.
_SHEAR_STRENGTHS = {  # table A.0.1-2
    "brick":         {0: 0, 0.4: 0.04, 1: 0.06, 2.5: 0.09, 5: 0.12, 7.5: 0.15, 10: 0.18},
    "fly_ash_block": {0: 0,                     2.5: 0.02, 5: 0.03, 7.5: 0.04, 10: 0.05},
    "medium_block":  {0: 0,                     2.5: 0.04, 5: 0.05, 7.5: 0.06, 10: 0.08},
    "small_block":   {0: 0,                     2.5: 0.05, 5: 0.07, 7.5: 0.08, 10: 0.10},
}
_CURRENT_SHEAR_STRENGTHS = {  # the current code stops at M2.5; weaker brickwork has appendix A's values times 8/9
    "brick":         {0: 0, 0.4: 0.035, 1: 0.053, 2.5: 0.08, 5: 0.11, 7.5: 0.14, 10: 0.17},
    "small_block":   {0: 0,                                  5: 0.06, 7.5: 0.08, 10: 0.09},
}
BRICK_STANDARD_STRENGTHS = {0: 0, 0.4: 0.05, 1: 0.08, 2.5: 0.13, 5: 0.19, 7.5: 0.23, 10: 0.27}  # table A.0.1-1

# zeta_N by sigma0 / f_v. Past a row's end it stays; blocks have no value at 0, and take brick's.
_MEDIUM_BLOCK =      {0: 0.80, 1: 1.18, 3: 1.54, 5: 1.90, 7: 2.20, 10: 2.65, 15: 3.40, 20: 4.15, 25: 4.90}
_STRESS_FACTORS = {  # table 5.3.13
    "brick":         {0: 0.80, 1: 1.00, 3: 1.28, 5: 1.50, 7: 1.70, 10: 1.95, 15: 2.32},
    "fly_ash_block": _MEDIUM_BLOCK,
    "medium_block":  _MEDIUM_BLOCK,
    "small_block":   {0: 0.80, 1: 1.25, 3: 1.75, 5: 2.25, 7: 2.60, 10: 3.10, 15: 3.95, 20: 4.80},
}
_CURRENT_STRESS_FACTORS = {
    "brick":         {0: 0.80, 1: 0.99, 3: 1.25, 5: 1.47, 7: 1.65, 10: 1.90, 12: 2.05},
    "small_block":   {0: 0.80, 1: 1.23, 3: 1.69, 5: 2.15, 7: 2.57, 10: 3.02, 12: 3.32, 16: 3.92},
}
_CURRENT_BAR_FACTORS = {0.4: 0.10, 0.6: 0.12, 0.8: 0.14, 1.0: 0.15, 1.2: 0.12}  # by the pier's aspect
_CORE_FACTORS = ((0.5, 1.15), (0.25, 1.10), (0.15, 1.0))  # table 5.3.17, from this share of filled holes
# fmt: on


def _row(masonry: str) -> str:
    return masonry if masonry.endswith("block") else "brick"


def shear_strength_mpa(masonry: str, mortar_mpa: float, current: bool = False) -> float:
    """The current code has no medium blocks; they keep appendix A's values."""
    row = _row(masonry)
    return interpolate((current and _CURRENT_SHEAR_STRENGTHS.get(row)) or _SHEAR_STRENGTHS[row], mortar_mpa)


def stress_factor(masonry: str, stress_ratio: float, current: bool = False) -> float:
    row = _row(masonry)
    return interpolate((current and _CURRENT_STRESS_FACTORS.get(row)) or _STRESS_FACTORS[row], stress_ratio)


def pier_stiffness(thickness_m: float, aspect: float) -> float:
    """Over the modulus: shear alone when squat, shear and bending up to an aspect of 4, and nothing beyond."""
    if aspect > 4:
        return 0.0
    return thickness_m / (3 * aspect) if aspect < 1 else thickness_m / (3 * aspect + aspect**3)


def adjustment_factor(tied_at_both_ends: bool, bearing: bool) -> float:
    """gamma_Ra, which 3.0.5 takes as the design code's gamma_RE."""
    return 0.75 if not bearing else 0.9 if tied_at_both_ends else 1.0


def plain_resistance_kn(strength_mpa: float, area_m2: float) -> float:
    """5.3.14, before gamma."""
    return KN_PER_MPA_M2 * strength_mpa * area_m2


def tie_column_resistance_kn(
    strength_mpa: float,
    area_m2: float,
    *,
    columns: int,
    column_area_m2: float,
    bar_area_m2: float,
    tension_mpa: float,
    yield_mpa: float,
    spacing_m: float,
    facade: bool,
    current: bool = False,
) -> float:
    """5.3.15, before gamma: a pier with tie columns along it. The areas are those of all its middle columns."""
    ratio = bar_area_m2 / column_area_m2
    concrete_m2 = min(column_area_m2, (0.25 if facade else 0.15) * area_m2)
    steel_m2 = 0.0 if ratio < 0.006 else min(ratio, 0.014) * column_area_m2
    confinement = 1.1 if spacing_m <= (3.0 if current else 2.8) else 1.0
    participation = 0.5 if columns == 1 else 0.4
    masonry = confinement * strength_mpa * (area_m2 - concrete_m2)
    return KN_PER_MPA_M2 * (masonry + participation * tension_mpa * concrete_m2 + 0.08 * yield_mpa * steel_m2)


def horizontal_bar_resistance_kn(
    bar_area_m2: float, yield_mpa: float, *, aspect: float, vertical_section_m2: float, current: bool = False
) -> float:
    """The second term of 5.3.16. The current code counts bars between 0.07 and 0.17 % only."""
    if not current:
        return KN_PER_MPA_M2 * 0.15 * yield_mpa * bar_area_m2
    ratio = bar_area_m2 / vertical_section_m2
    counted_m2 = 0.0 if ratio < 0.0007 else min(ratio, 0.0017) * vertical_section_m2
    return KN_PER_MPA_M2 * interpolate(_CURRENT_BAR_FACTORS, aspect) * yield_mpa * counted_m2


def core_resistance_kn(
    fill: float, core_area_m2: float, bar_area_m2: float, tension_mpa: float, yield_mpa: float
) -> float:
    """The second term of 5.3.17."""
    factor = next((factor for least, factor in _CORE_FACTORS if fill >= least), 0.0)
    return KN_PER_MPA_M2 * (0.3 * tension_mpa * core_area_m2 + 0.05 * yield_mpa * bar_area_m2) * factor
