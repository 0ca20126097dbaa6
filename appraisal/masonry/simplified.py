"""5.2.9: the simplified check by cross-wall spacing and building width.

Table 5.2.9-1 is unreadable in our copy, so its limits are derived from appendix B. They never grant a pass alone.
"""

from __future__ import annotations

from collections.abc import Mapping

from ...geometry.measurements import AXES, Axis, Storey
from ..sheet import Sheet
from ..tables import formula
from . import limits
from .base_ratio import BASE_GRAVITY, base_ratio
from .fabric import Fabric
from .index import index_gravity, intensity_factor

USUAL_STOREY_M = (2.6, 3.6)
SELF_BEARING_GAIN = 1.25
INNER_WALL_GAINS = (1.0, 1.4, 1.8)
_LOADED_ROWS = ("stairs_at_end", "cantilevers", "brick_columns_tied", "brick_columns_loose")


def derived_limit_m(axis: Axis, storeys: int, storey: int, mortar_mpa: float, lam: float) -> float:
    """L, the spacing of 240 mm bearing cross walls, or B, the width between two 240 mm bearing facades."""
    net_thickness, family = (0.18, "transverse_opening") if axis == "transverse" else (0.24, "longitudinal")
    return net_thickness / (base_ratio(family, storeys, storey, mortar_mpa) * lam) * (0.9 if mortar_mpa < 1 else 1.0)


def check_simplified(sheet: Sheet, fabric: Fabric, gravities: Mapping[int, float], too_wide: set[int]) -> None:
    if not sheet.has("derived_spacing"):
        return
    for storey in fabric.storeys:
        usual = USUAL_STOREY_M[0] <= storey.height_m <= USUAL_STOREY_M[1]
        for axis in AXES:
            rule = "derived_spacing" if axis == "transverse" else "derived_width"
            if not usual or storey.number in too_wide or len(storey.direction(axis).lines) < 2:
                sheet.write(rule, "not_applicable", storey, direction=axis)
                continue
            limit = _base_limit_m(sheet, fabric, storey, axis)
            gain = _adjustment(sheet, fabric, storey, axis) * BASE_GRAVITY / index_gravity(sheet, storey, gravities)
            text = formula(("L" if axis == "transverse" else "B") + " = {} × {} = {} m", limit, gain, limit * gain)
            sheet.limit(
                rule, _provided_m(sheet, storey, axis), "<=", limit * gain, "m", storey, direction=axis, formula=text
            )


def _base_limit_m(sheet: Sheet, fabric: Fabric, storey: Storey, axis: Axis) -> float:
    count = sheet.building.storey_count
    mortar = min(wall.effective_mortar_mpa for pier in storey.piers(axis) for wall, _ in fabric.parts(storey, pier))
    return derived_limit_m(axis, count, min(storey.number, count), mortar, intensity_factor(sheet))


def _provided_m(sheet: Sheet, storey: Storey, axis: Axis) -> float:
    if axis == "longitudinal":
        return storey.floor_area_m2 / storey.length_m
    direction = storey.transverse
    mean = sum(area for _, area in direction.bays) / (sum(area / bay for bay, area in direction.bays if bay) or 1)
    weight = {"cast": 0.0, "precast": 0.5}.get(sheet.case.floor_over(storey), 1.0)
    return mean + weight * (direction.max_spacing_m - mean)


def _adjustment(sheet: Sheet, fabric: Fabric, storey: Storey, axis: Axis) -> float:
    """For the kind of wall, its openings, and the clause's own items and notes."""
    piers = [pier for pier in storey.piers(axis) if pier.share >= 0.5] or list(storey.piers(axis))
    length = sum(pier.length_m for pier in piers)
    gain = sum(
        share * pier.length_m / length * limits.wall_type_factor(wall.masonry, 1000 * pier.thickness_m)
        * (1.0 if fabric.bears(storey, pier, wall) else SELF_BEARING_GAIN)
        for pier in piers
        for wall, share in fabric.parts(storey, pier)
    )  # fmt: skip
    holes = sum(sum(pier.reach_m) for pier in piers)
    gain *= min(1.0, (0.25 if axis == "transverse" else 0.5) * (length + holes) / holes) if holes else 1.0
    if axis == "longitudinal":
        full = sum(
            sum(p.length_m + sum(p.reach_m) for p in line.piers) > 0.7 * storey.length_m
            for line in storey.longitudinal.lines
        )
        gain *= INNER_WALL_GAINS[min(2, max(0, full - 2))]
    if any(i.factor.row in _LOADED_ROWS and storey.number in i.storeys for i in sheet.influences):
        gain *= 0.8
    floors = [sheet.case.floor_over(other) for other in sheet.case.main_storeys]
    if storey.number == len(floors) and floors[-1] == "timber" != floors[0]:
        gain *= 0.7
    return gain / 3 if storey.kind == "roof_room" else gain
