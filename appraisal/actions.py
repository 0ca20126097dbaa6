"""Seismic actions by the base shear method, which GB 50023 takes from GB 50011."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from ..geometry.measurements import Storey

EQUIVALENT_WEIGHT = 0.85
ROOF_ROOM_FACTOR = 3.0

# Characteristic period in seconds, by design group and site class.
# fmt: off
_TABLE_3_0_5 = {
    #   I0    I     II    III   IV
    1: (0.20, 0.20, 0.30, 0.40, 0.65),
    2: (0.20, 0.20, 0.30, 0.40, 0.65),
    3: (0.25, 0.25, 0.40, 0.55, 0.85),
}
_CURRENT_PERIODS = {
    1: (0.20, 0.25, 0.35, 0.45, 0.65),
    2: (0.25, 0.30, 0.40, 0.55, 0.75),
    3: (0.30, 0.35, 0.45, 0.65, 0.90),
}
# fmt: on


def characteristic_period_s(group: int, site_class: str, current: bool = False) -> float:
    """Table 3.0.5, or the current design code's."""
    return (_CURRENT_PERIODS if current else _TABLE_3_0_5)[group][("I0", "I", "II", "III", "IV").index(site_class)]


def spectrum(period_s: float, characteristic_s: float) -> float:
    """The seismic influence coefficient over its maximum, at 5 % damping."""
    if period_s < 0.1:
        return 0.45 + 5.5 * period_s
    if period_s <= 5 * characteristic_s:
        return min(1.0, (characteristic_s / period_s) ** 0.9)
    return 0.2**0.9 - 0.02 * (min(period_s, 6.0) - 5 * characteristic_s)


def top_force_share(period_s: float, characteristic_s: float) -> float:
    """The part of the base shear that is added at the top of a concrete building."""
    if period_s <= 1.4 * characteristic_s + 1e-9:
        return 0.0
    return 0.08 * period_s + (0.07 if characteristic_s <= 0.35 else 0.01 if characteristic_s <= 0.55 else -0.02)


def base_shear_kn(alpha: float, weights_kn: Sequence[float], storeys: int) -> float:
    return alpha * sum(weights_kn) * (EQUIVALENT_WEIGHT if storeys > 1 else 1.0)


def storey_shears_kn(
    alpha: float, storeys: Sequence[Storey], weights_kn: Sequence[float], top_share: float = 0.0
) -> dict[int, float]:
    """Standard values, by storey number. A roof room takes three times its own shear, and passes down once."""
    count = sum(storey.kind == "storey" for storey in storeys)
    total = base_shear_kn(alpha, weights_kn, count)
    moments = [w * (s.base_z_m + s.height_m - storeys[0].base_z_m) for s, w in zip(storeys, weights_kn, strict=True)]
    forces = [total * (1 - top_share) * moment / (sum(moments) or 1) for moment in moments]
    forces[count - 1] += total * top_share
    shears = reversed(list(itertools.accumulate(reversed(forces))))
    return {
        s.number: v * (ROOF_ROOM_FACTOR if s.kind == "roof_room" else 1) for s, v in zip(storeys, shears, strict=True)
    }
