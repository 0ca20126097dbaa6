"""Frame lines: columns on one axis, with the beams and infill panels between them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import shapely

from .beams import Beam
from .blocks import CROSSING
from .lines import ONE_AXIS_M, line_name
from .measurements import Axis, Column, FrameLine, Pier, Span
from .plane import clusters, turn_between

LONGEST_SPAN_M = 18.0
# Appendix C leaves out limbs narrower than a quarter of the opening beside them, which is the slender pier again.
SLENDER_LIMB = 4.0


def frame_lines(
    axis: Axis, columns: Sequence[Column], beams: Sequence[Beam], piers: Sequence[Pier]
) -> tuple[FrameLine, ...]:
    across, along = (0, 1) if axis == "transverse" else (1, 0)
    columns = [column for column in columns if column.role == "frame"]
    beams = [beam for beam in beams if turn_between(beam.angle, math.pi / 2 * along) < CROSSING]
    tree = shapely.STRtree([beam.shape for beam in beams])
    masonry = [p for p in piers if not p.concrete and abs(p.end[across] - p.start[across]) < 0.05 * p.length_m]
    lines: list[FrameLine] = []
    for index, group in enumerate(clusters([column.centre[across] for column in columns], ONE_AXIS_M)):
        members = sorted((columns[i] for i in group), key=lambda column: column.centre[along])
        position = sum(column.centre[across] for column in members) / len(members)
        in_plane = [pier for pier in masonry if abs(pier.start[across] - position) <= 2 * ONE_AXIS_M]
        spans = [
            _span(a, b, axis, [beams[i] for i in tree.query(_middle(a, b), "dwithin", 0.3).tolist()], in_plane)
            for a, b in itertools.pairwise(members)
            if 0
            < b.centre[along] - a.centre[along] - (a.side(axis).depth_m + b.side(axis).depth_m) / 2
            <= LONGEST_SPAN_M
        ]
        names = tuple(column.global_id for column in members)
        lines.append(
            FrameLine(name=line_name(axis, index), position_m=round(position, 4), columns=names, spans=tuple(spans))
        )
    return tuple(lines)


def _middle(a: Column, b: Column) -> shapely.Point:
    return shapely.Point((a.centre[0] + b.centre[0]) / 2, (a.centre[1] + b.centre[1]) / 2)


def _span(a: Column, b: Column, axis: Axis, beams: Sequence[Beam], piers: Sequence[Pier]) -> Span:
    across, along = (0, 1) if axis == "transverse" else (1, 0)
    other: Axis = "longitudinal" if axis == "transverse" else "transverse"
    low, high = a.centre[along] + a.side(axis).depth_m / 2, b.centre[along] - b.side(axis).depth_m / 2
    limbs: list[tuple[Pier, float]] = []
    for pier in piers:
        framed = all(abs(pier.start[across] - c.centre[across]) <= c.side(other).depth_m / 2 for c in (a, b))
        first, last = sorted((pier.start[along], pier.end[along]))
        width = min(last, high) - max(first, low)
        if framed and width > 0 and round(pier.height_m / width, 4) <= SLENDER_LIMB:
            limbs.append((pier, width))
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
