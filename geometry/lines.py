"""Sorts piers into the lines of one direction, and gives each line its share of the floor."""

from __future__ import annotations

import bisect
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely

from .bands import sweep
from .measurements import Axis, Direction, Floor, Line, Pier, Run, tributary_area_m2
from .plane import Geo, clusters, plain_shapes

SLENDER_ASPECT = 4.0
ONE_AXIS_M = 0.5
LEAST_SHARE = 0.003  # of a wall 3 degrees off the other axis
SHEAR_SHAPE_FACTOR = 1.2


def bending_factor(aspect: float) -> float:
    """Stiffness over that of shear alone: t/(3r) for a squat wall, t/(3r + r^3) for a taller one."""
    return 1.0 if aspect < 1 else 3 / (3 + aspect**2)


def measure_direction(
    axis: Axis,
    piers: Sequence[Pier],
    runs: Sequence[Run],
    floor: Geo,
    floor_area_m2: float,
    height_m: float,
    kind: Floor,
) -> Direction:
    across, along = (0, 1) if axis == "transverse" else (1, 0)
    acting = [shared for pier in piers if (shared := _acting(pier, along))]

    def position(pier: Pier) -> float:
        return (pier.start[across] + pier.end[across]) / 2

    counted = [pier for pier in acting if pier.net_area_m2 > 0]
    # A wall makes a line in the direction that it mostly runs in; its other part joins the nearest line.
    makers = [pier for pier in counted if pier.share >= 0.5 - 1e-6] or counted
    groups = [[makers[i] for i in group] for group in clusters([position(pier) for pier in makers], ONE_AXIS_M)]
    positions = [
        sum(position(p) * p.net_area_m2 for p in group) / sum(p.net_area_m2 for p in group) for group in groups
    ]
    extents = [[_extent(pier, along) for pier in group] for group in groups]
    placed, others = {pier.id for pier in makers}, []
    for pier in (pier for pier in acting if pier.id not in placed):
        after = bisect.bisect(positions, position(pier))
        nearest = min(
            range(max(0, after - 1), min(after + 1, len(groups))),
            key=lambda i: abs(positions[i] - position(pier)),
            default=None,
        )
        on_line = nearest is not None and abs(positions[nearest] - position(pier)) <= ONE_AXIS_M
        if nearest is not None and (pier.net_area_m2 > 0 or on_line):
            groups[nearest].append(pier)
            if on_line and pier.share >= 0.5:
                extents[nearest].append(_extent(pier, along))
        elif pier.share >= 0.5:
            others.append(pier)

    def turned(shapes: Geo) -> Geo:
        return shapes if axis == "transverse" else shapely.transform(shapes, lambda xy: xy[:, ::-1])

    swept = sweep(turned(floor), positions, extents)
    stiffnesses = [_stiffness_m(group, runs, height_m) for group in groups]
    total, scale = sum(stiffnesses), floor_area_m2 / floor.area if floor.area else 0.0
    regions = plain_shapes([turned(region) for region in swept.regions])
    lines: list[Line] = []
    for index, group in enumerate(groups):
        rigid, flexible = floor_area_m2 * stiffnesses[index] / total, swept.regions[index].area * scale
        line = Line(
            name="",  # `with_frames` gives it
            position_m=positions[index],
            walls=tuple(dict.fromkeys(wall for pier in group if is_member(pier) for wall in pier.walls)),
            net_area_m2=math.fsum(pier.net_area_m2 for pier in group),
            stiffness_m=stiffnesses[index],
            rigid_area_m2=rigid,
            flexible_area_m2=flexible,
            tributary_area_m2=tributary_area_m2(rigid, flexible, kind),
            region=regions[index],
            piers=tuple(sorted(group, key=lambda pier: pier.start[along] + pier.end[along])),
        )
        lines.append(line)
    return Direction(
        net_wall_area_m2=math.fsum(line.net_area_m2 for line in lines),
        max_spacing_m=swept.max_spacing_m,
        bays=swept.bays,
        lines=tuple(lines),
        other_piers=tuple(others),
    )


def is_member(pier: Pier) -> bool:
    """Whether a pier acts enough in this direction for its walls to share the line's fate."""
    return pier.share >= 0.2


def _acting(pier: Pier, along: int) -> Pier | None:
    """The pier with the part of it that acts along one axis: cos² of its area."""
    dx, dy = pier.end[0] - pier.start[0], pier.end[1] - pier.start[1]
    share = round((dx, dy)[along] ** 2 / ((dx**2 + dy**2) or 1), 6)
    if share < LEAST_SHARE:
        return None
    return replace(pier, share=share, net_area_m2=0.0 if pier.aspect > SLENDER_ASPECT else share * pier.area_m2)


def _extent(pier: Pier, along: int) -> tuple[float, float]:
    """Including half of each opening beside it."""
    rate = (pier.end[along] - pier.start[along]) / pier.length_m
    first, last = pier.start[along] - rate * pier.reach_m[0], pier.end[along] + rate * pier.reach_m[1]
    return min(first, last) - 1e-4, max(first, last) + 1e-4


def _stiffness_m(piers: Sequence[Pier], runs: Sequence[Run], height_m: float) -> float:
    areas: dict[tuple[int, float], float] = defaultdict(float)
    for pier in piers:
        areas[pier.run, max(runs[pier.run].length_m, pier.width_m)] += pier.net_area_m2
    effective = sum(area * bending_factor(round(height_m / length, 6)) for (_, length), area in areas.items())
    return effective / (SHEAR_SHAPE_FACTOR * height_m)
