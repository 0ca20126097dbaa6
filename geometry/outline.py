"""A storey's floor: inside the outer core faces, from the slabs where walls are wanting."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely

from ..ifc_reader.solids import EMPTY, polygonal
from .plane import Geo, closed, filled, geometry_array, grown, holes, united, wide_parts

NARROWEST_FLOOR_M = 1.0
CRACK_M = 0.1
BRIDGED_GAPS_M = (3.0, 6.0, 12.0)
CANTILEVER_M = 3.0
# Shares of the wall area outside the floor, past which the outline leaks: with no slabs, and in spite of them.
STRAY_WALLS, MOST_WALLS_OUTSIDE = 0.05, 0.6
SMALLEST_COURTYARD_M2 = 9.0
LARGEST_STAIR_WELL_M2 = 30.0
COURTYARD_WINDOWS = 4


@dataclass(frozen=True, slots=True)
class Outline:
    floor: Geo
    walled: Geo  # the part of it that walls enclose, where they enclose most of it
    doubt: str | None = None


@dataclass(frozen=True, slots=True)
class Surroundings:
    """Plan shapes of one storey."""

    runs: Sequence[Geo]
    light_walls: Sequence[Geo]
    columns: Sequence[Geo]
    windows: Sequence[Geo]
    ceiling: Geo  # the level slabs over it
    below: Geo  # the slabs that it stands on
    overhead: Geo  # every slab from the ceiling up
    level_overhead: Geo
    roofed: bool
    storey_below: Geo


def find_outline(near: Surroundings) -> Outline:
    walls = closed(united(near.runs), CRACK_M)
    enclosed = _rooms(walls)
    hull = shapely.convex_hull(shapely.geometrycollections([walls, *near.light_walls, *near.columns]))
    if hull.area == 0:
        return Outline(EMPTY, EMPTY)
    outer_light = geometry_array(near.light_walls)
    outer_light = outer_light[~shapely.contains(grown(enclosed, -0.3), shapely.centroid(outer_light))]
    everything = closed(united([walls, *outer_light]), CRACK_M) if len(outer_light) else walls
    floor = _with_wide_parts(enclosed, _rooms(everything)) if len(outer_light) else enclosed
    floor, covered = _with_slabs(floor, hull, near)
    doubt = None
    if floor.is_empty or not covered or _is_leaking(everything, floor, MOST_WALLS_OUTSIDE):
        floor, doubt = _bridged(floor, everything, hull, near)
    floor = filled(floor)
    courtyards, guessed = _courtyards(floor, walls, near)
    floor = shapely.simplify(polygonal(shapely.difference(floor, courtyards)), 1e-5)
    walled = polygonal(shapely.difference(enclosed, courtyards)) if enclosed.area > 0.6 * floor.area else floor
    return Outline(floor, walled, "courtyard_assumed" if guessed else doubt)


def _with_slabs(floor: Geo, hull: Geo, near: Surroundings) -> tuple[Geo, bool]:
    """Adds the floor that walls do not enclose, and tells whether slabs cover the result.

    Whatever lies under a slab and between supports is floor: a void that is roofed higher up is a stair well.
    """
    slabs = filled(near.level_overhead)
    if max(floor.area, shapely.intersection(slabs, hull).area) < 0.5 * hull.area:
        # With neither walls all round nor a ceiling, a pitched roof or the floor itself must do.
        slabs = united(
            [slabs, filled(near.below) if near.overhead.is_empty else shapely.intersection(near.overhead, hull)]
        )
    carried = polygonal(shapely.intersection(slabs, hull))
    if floor.area < 0.5 * carried.area:
        # A frame: the slab's own edge is the outline, cantilevers included.
        edge = polygonal(shapely.intersection(filled(near.ceiling), grown(hull, CANTILEVER_M)))
        floor = _with_wide_parts(_with_wide_parts(EMPTY, edge), floor)
    floor = _with_wide_parts(floor, carried)
    return floor, shapely.intersection(united([slabs, filled(near.overhead)]), floor).area >= 0.8 * floor.area


def _rooms(walls: Geo) -> Geo:
    """What walls enclose, with themselves, but without fins and garden walls."""
    rooms = holes(walls)
    return wide_parts(filled(walls), NARROWEST_FLOOR_M + 0.2) if rooms else EMPTY


def _with_wide_parts(floor: Geo, more: Geo) -> Geo:
    """Eaves, cladding and slab edges stick out a little; only what is wide enough to stand on is floor."""
    if floor.is_empty:
        return wide_parts(more, NARROWEST_FLOOR_M)
    extra = polygonal(shapely.difference(more, floor))
    extra = wide_parts(extra, NARROWEST_FLOOR_M) if extra.area > NARROWEST_FLOOR_M**2 else EMPTY
    return floor if extra.is_empty else closed(united([floor, extra]), CRACK_M)


def _is_leaking(walls: Geo, floor: Geo, share: float) -> bool:
    return shapely.difference(walls, grown(floor, 0.6)).area > share * walls.area


def _bridged(floor: Geo, walls: Geo, hull: Geo, near: Surroundings) -> tuple[Geo, str | None]:
    """With no slab to tell, gaps are closed, wider and wider until the walls stand on floor. More floor is safer."""

    def candidates() -> Iterator[Geo]:
        for gap in BRIDGED_GAPS_M:
            yield filled(closed(walls, gap))
            if gap == BRIDGED_GAPS_M[0]:
                yield near.storey_below

    outside = [column for column in near.columns if not column.dwithin(floor, 0.1)]
    for candidate in candidates() if len(outside) <= max(3, len(near.columns) / 2) else ():
        wider = _with_wide_parts(floor, polygonal(shapely.intersection(candidate, hull)))
        if not wider.is_empty and not _is_leaking(walls, wider, STRAY_WALLS):
            return wider, "outline_bridged" if wider.area > 1.02 * floor.area else None
    return wide_parts(hull, NARROWEST_FLOOR_M), "outline_bridged"


def _courtyards(floor: Geo, walls: Geo, near: Surroundings) -> tuple[Geo, bool]:
    """Open to the sky, unlike a stair well. Also whether that is only a guess."""
    rooms = [room for room in holes(walls) if room.area >= SMALLEST_COURTYARD_M2]
    slabs = near.below if near.overhead.is_empty else near.overhead
    if shapely.intersection(filled(slabs), floor).area < 0.5 * floor.area:
        inner = grown(floor, -2.0)
        windows = shapely.STRtree(near.windows)
        yards = [room for room in rooms if room.area > LARGEST_STAIR_WELL_M2 and inner.contains(room)]
        yards = [room for room in yards if len(windows.query(room, "dwithin", 0.05)) >= COURTYARD_WINDOWS]
        return united(yards), bool(yards)
    smallest = SMALLEST_COURTYARD_M2 if near.roofed else LARGEST_STAIR_WELL_M2
    yards: list[Geo] = []
    for hole in (hole for hole in holes(slabs) if hole.area >= smallest):
        inside = [room for room in rooms if room.intersection(hole).area > 0.5 * room.area]
        yards += inside or [hole]
    return united(yards), False
