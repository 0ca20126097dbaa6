"""How regular an outline is, in plan and from storey to storey."""

from __future__ import annotations

from dataclasses import dataclass

import shapely

from .measurements import Shape, Storey
from .plane import grown, shape_geometry, wide_parts

SMALLEST_RECESS_M = 1.0


@dataclass(frozen=True, slots=True)
class Projection:
    """A wing, as seen from the recess beside it."""

    length_m: float
    width_m: float
    share: float  # its length over the building's in that direction


def projections(outline: Shape) -> list[Projection]:
    floor = shape_geometry(outline)
    if floor.is_empty:
        return []
    x0, y0, x1, y1 = floor.bounds
    found: list[Projection] = []
    for recess in shapely.get_parts(wide_parts(floor.envelope.difference(floor), SMALLEST_RECESS_M)):
        if recess.is_empty or not recess.intersects(grown(floor.convex_hull, -SMALLEST_RECESS_M / 2)):
            continue
        a0, b0, a1, b1 = recess.bounds
        ways: list[Projection] = []
        if min(a0 - x0, x1 - a1) < 0.01:
            ways.append(_wing(floor, shapely.LineString([((a0 + a1) / 2, y0), ((a0 + a1) / 2, y1)]), a1 - a0, x1 - x0))
        if min(b0 - y0, y1 - b1) < 0.01:
            ways.append(_wing(floor, shapely.LineString([(x0, (b0 + b1) / 2), (x1, (b0 + b1) / 2)]), b1 - b0, y1 - y0))
        # At a corner either arm could be called the wing; the body is the one that leaves the smaller.
        found += sorted(ways, key=lambda way: way.share)[:1]
    return found


def _wing(floor: shapely.Geometry, across: shapely.LineString, length_m: float, overall_m: float) -> Projection:
    widths = shapely.length(shapely.get_parts(shapely.intersection(floor, across)))
    return Projection(
        round(length_m, 4), round(float(widths.min(initial=across.length)), 4), round(length_m / overall_m, 6)
    )


def uncovered_share(low: Storey, high: Storey) -> float:
    """The part of a storey that the next does not stand on. Thinner walls upstairs do not count."""
    below = shape_geometry(low.outline)
    return below.difference(grown(shape_geometry(high.outline), 0.3)).area / below.area if below.area else 0.0
