"""Frame lines: columns on one axis, with the beams and infill panels between them."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import shapely

from .beams import Beam
from .blocks import CROSSING
from .lines import ONE_AXIS_M
from .measurements import Axis, Column, Direction, FrameLine, Line, Pier, Point, Span
from .plane import Geo, clusters, turn_between

T = TypeVar("T")

LONGEST_SPAN_M = 18.0
TIGHT_FIT_M = 0.1
# Appendix C leaves out limbs narrower than a quarter of the opening beside them, which is the slender pier again.
SLENDER_LIMB = 4.0


def frame_lines(
    axis: Axis, columns: Sequence[Column], beams: Sequence[Beam], piers: Sequence[Pier]
) -> tuple[FrameLine, ...]:
    across, along = (0, 1) if axis == "transverse" else (1, 0)
    columns = [column for column in columns if column.role == "frame"]
    groups = [
        sorted((columns[i] for i in group), key=lambda column: column.centre[along])
        for group in clusters([column.centre[across] for column in columns], ONE_AXIS_M)
    ]
    bays = [
        (line, a, b)
        for line, members in enumerate(groups)
        for a, b in itertools.pairwise(members)
        if 0 < b.centre[along] - a.centre[along] - (a.side(axis).depth_m + b.side(axis).depth_m) / 2 <= LONGEST_SPAN_M
    ]
    spans: dict[int, list[Span]] = defaultdict(list)
    if bays:
        beams = [beam for beam in beams if turn_between(beam.angle, math.pi / 2 * along) < CROSSING]
        masonry = [p for p in piers if not p.concrete and abs(p.end[across] - p.start[across]) < 0.05 * p.length_m]
        axes = _segments([(a.centre, b.centre) for _, a, b in bays])
        over = _near(shapely.centroid(axes), [beam.shape for beam in beams], beams, 0.3)
        beside = _near(axes, _segments([(pier.start, pier.end) for pier in masonry]), masonry, 2 * ONE_AXIS_M)
        for index, (line, a, b) in enumerate(bays):
            spans[line].append(_span(a, b, axis, over[index], beside[index]))
    return tuple(
        FrameLine(
            name="",  # `with_frames` gives it
            position_m=round(sum(column.centre[across] for column in members) / len(members), 4),
            columns=tuple(column.global_id for column in members),
            spans=tuple(spans[index]),
        )
        for index, members in enumerate(groups)
    )


def line_name(axis: Axis, index: int) -> str:
    """Numbers along the building and letters across it, as on a drawing; I, O and Z are not used."""
    if axis == "transverse":
        return str(index + 1)
    letters = "ABCDEFGHJKLMNPQRSTUVWXY"
    return (line_name(axis, index // len(letters) - 1) if index >= len(letters) else "") + letters[index % len(letters)]


def with_frames(axis: Axis, direction: Direction, frames: Sequence[FrameLine]) -> Direction:
    """Names walls' lines and frames from one series, so that a name means one axis of the storey."""
    named: dict[type, list[Any]] = {Line: [], FrameLine: []}
    number, unpaired = -1, None
    for line in sorted((*direction.lines, *frames), key=lambda line: line.position_m):
        paired = unpaired and type(unpaired) is not type(line) and line.position_m - unpaired.position_m <= ONE_AXIS_M
        number, unpaired = (number, None) if paired else (number + 1, line)
        named[type(line)].append(replace(line, name=line_name(axis, number)))
    return replace(direction, lines=tuple(named[Line]), frames=tuple(named[FrameLine]))


def _segments(ends: Sequence[tuple[Point, Point]]) -> Geo:
    return shapely.linestrings(np.reshape(ends, (-1, 2, 2)))


def _near(places: Geo, shapes: Sequence[Geo], things: Sequence[T], within: float) -> dict[int, list[T]]:
    """For each place, the things whose shapes lie near it, in their own order."""
    found: dict[int, list[T]] = defaultdict(list)
    for place, thing in sorted(shapely.STRtree(shapes).query(places, "dwithin", within).T.tolist()):
        found[place].append(things[thing])
    return found


def _span(a: Column, b: Column, axis: Axis, beams: Sequence[Beam], piers: Sequence[Pier]) -> Span:
    across, along = (0, 1) if axis == "transverse" else (1, 0)
    other: Axis = "longitudinal" if axis == "transverse" else "transverse"
    low, high = a.centre[along] + a.side(axis).depth_m / 2, b.centre[along] - b.side(axis).depth_m / 2
    limbs: list[tuple[Pier, float]] = []
    filled: list[float] = []
    for pier in piers:
        framed = all(abs(pier.start[across] - c.centre[across]) <= c.side(other).depth_m / 2 for c in (a, b))
        first, last = sorted((pier.start[along], pier.end[along]))
        width = min(last, high) - max(first, low)
        if framed and width > 0:
            filled += [first - max(pier.reach_m), last + max(pier.reach_m)]
            if round(pier.height_m / width, 4) <= SLENDER_LIMB:
                limbs.append((pier, width))
    if filled and (min(filled) > low + TIGHT_FIT_M or max(filled) < high - TIGHT_FIT_M):
        limbs = []  # a wall that stands clear of a column does not brace the frame
    beam = max(beams, key=lambda beam: (round(beam.top - beam.bottom, 3), round(beam.width, 3)), default=None)
    return Span(
        columns=(a.global_id, b.global_id),
        length_m=round(b.centre[along] - a.centre[along], 4),
        clear_length_m=round(high - low, 4),
        beam=beam.global_id if beam else None,
        beam_width_m=round(beam.width, 4) if beam else None,
        beam_depth_m=round(beam.top - beam.bottom, 4) if beam else None,
        infill_walls=tuple(dict.fromkeys(wall for pier, _ in limbs for wall in pier.walls)),
        infill_area_m2=round(sum(pier.thickness_m * width for pier, width in limbs), 6),
        infill_thickness_m=min((pier.thickness_m for pier, _ in limbs), default=None),
    )
