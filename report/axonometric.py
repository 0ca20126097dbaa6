"""The storeys drawn apart, one above another, each cut at mid-height so that every wall shows."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..appraisal.result import AppraisedBuilding, AppraisedStorey
from ..geometry.measurements import Pier, Point, Shape
from .drawing import FAINT, GREY, WIDTH, Area, Colour, Drawing, Label, Mark, Rings, badge, bounds, shaded
from .language import Words, index_text
from .members import drawn_members, storey_key, storey_name
from .palette import COLOURS
from .plan import LOWEST_SILL_M, storey_points, strip
from .text import shortened

_TURN, _TILT = math.radians(14), math.radians(30)
_COS, _SIN, _FLAT, _UP = math.cos(_TURN), math.sin(_TURN), math.sin(_TILT), math.cos(_TILT)
WALL_HEIGHT_M = 1.5
TALLEST = 600
_LABELS, _PADDING, _GAP, _LEAST_PITCH = 128, 10, 22, 42
_MOST_STACKS = 3
_WORTH_ANOTHER_STACK = 1.3  # as a gain in scale
# Faces are cut into pieces this wide, so that sorting them by depth is right to within that.
_PIECE = 9
_LEAST_LIFT_FOR_SILLS = 5
_PLATE = (236, 234, 227)

_Face = tuple[float, Colour, Sequence[Point]]  # how near it is, its shade and its corners


def _flat(point: Point) -> Point:
    return point[0] * _COS - point[1] * _SIN, -_FLAT * (point[0] * _SIN + point[1] * _COS)


@dataclass(frozen=True, slots=True)
class _View:
    scale: float
    origin: Point

    def shape(self, shape: Shape, lift: float = 0.0) -> list[Rings]:
        scale, (left, top) = self.scale, self.origin
        return [
            [[(left + scale * x, top + scale * y - lift) for x, y in map(_flat, ring)] for ring in polygon]
            for polygon in shape
        ]


def storey_label(storey: AppraisedStorey, at: Point, limit_em: float) -> Label:
    return Label(at, shortened(storey_name(storey), limit_em), anchor="end", plain=f"#{storey.number}")


def draw_axonometric(building: AppraisedBuilding, building_index: int, words: Words) -> Drawing | None:
    points = [point for storey in building.storeys for point in storey_points(storey)]
    extent, seen = bounds(points), bounds(map(_flat, points))
    if extent is None or seen is None:
        return None
    wide, high = max(seen[2] - seen[0], 0.1), seen[3] - seen[1] + WALL_HEIGHT_M * _UP
    step = min(high, (extent[3] - extent[1]) * _FLAT / _COS + WALL_HEIGHT_M * _UP)  # at which no storey hides another

    def fitted(stacks: int) -> float:
        rows = math.ceil(len(building.storeys) / stacks)
        tallest = max(TALLEST, 1.5 * _LEAST_PITCH * rows) - _GAP * rows
        return min((WIDTH / stacks - _LABELS - _PADDING) / wide, tallest / (high + (rows - 1) * step), 30)

    stacks = max(range(1, _MOST_STACKS + 1), key=lambda n: fitted(n) / _WORTH_ANOTHER_STACK ** (n - 1))
    scale, rows = fitted(stacks), math.ceil(len(building.storeys) / stacks)
    pitch = max(scale * step + _GAP, _LEAST_PITCH)
    drawing = Drawing(WIDTH, scale * high + (rows - 1) * pitch + 2 * _PADDING + _LEAST_PITCH / 2)
    for index, storey in enumerate(building.storeys):
        stack, row = divmod(index, rows)
        left = (stack + 0.5) * WIDTH / stacks - (scale * wide - _LABELS) / 2
        top = drawing.height - 2 * _PADDING - row * pitch - scale * seen[3]
        drawing.marks += _storey(_View(scale, (left - scale * seen[0], top)), storey, storey_key(building_index, index))
        # Level with the middle of the building's left end.
        y = top + scale * (_flat((extent[0], (extent[1] + extent[3]) / 2))[1] - WALL_HEIGHT_M * _UP)
        y = min(max(y, (rows - 1 - row) * pitch + _PADDING), drawing.height - row * pitch - 28)
        drawing.marks.append(storey_label(storey, (left - 10, y), (_LABELS - 12) / 12))
        if storey.index is not None:
            drawing.marks += badge((left - 31, y + 18), index_text(storey.index), storey.status)
        elif storey.kind != "storey":
            drawing.marks.append(Label((left - 10, y + 17), words(f"term.kind_{storey.kind}"), 11, GREY, "end"))
    return drawing


def _storey(view: _View, storey: AppraisedStorey, key: str) -> list[Mark]:
    """The walls' tops are the highest thing and all at one height, so nothing hides them, and they go on last."""
    lift = view.scale * WALL_HEIGHT_M * _UP
    faces: list[_Face] = []
    tops: list[Mark] = []
    for mark, member in drawn_members(storey):
        colour = COLOURS[member.status]
        tops.append(Area(view.shape(member.shape, lift), colour, shaded(colour, 0.62), 0.4, key + mark))
        faces += _sides(view.shape(member.shape), lift, colour)
    if lift >= _LEAST_LIFT_FOR_SILLS:
        faces += _sills(view, storey)
    faces.sort(key=lambda face: face[0])
    sides = [
        Area([[corners] for _, _, corners in group], shade, shade, 0.4)
        for shade, group in itertools.groupby(faces, key=lambda face: face[1])
    ]
    return [Area(view.shape(storey.outline), _PLATE, FAINT), *sides, *tops]


def _sides(foot: list[Rings], lift: float, colour: Colour) -> Iterator[_Face]:
    front, side = shaded(colour, 0.88), shaded(colour, 0.7)
    for rings in foot:
        for number, ring in enumerate(rings):
            for start, end in _facing_edges(ring, is_hole=number > 0):
                shade = front if abs(end[1] - start[1]) < 0.6 * (end[0] - start[0]) else side
                for a, b in _pieces(start, end):
                    yield (a[1] + b[1]) / 2, shade, [a, b, (b[0], b[1] - lift), (a[0], a[1] - lift)]


def _sills(view: _View, storey: AppraisedStorey) -> Iterator[_Face]:
    """The wall under each window, in the colour of the wall beside it."""
    statuses = {wall.global_id: wall.status for wall in storey.walls}
    beside: dict[int, list[Pier]] = defaultdict(list)
    for pier in storey.piers():
        beside[pier.run].append(pier)
    for run in storey.runs:
        for opening in (opening for opening in run.openings if opening.sill_m > LOWEST_SILL_M and beside[run.id]):
            pier = min(beside[run.id], key=lambda p: math.dist(p.end, opening.start))
            colour = COLOURS[statuses.get(pier.walls[0], "not_appraised") if pier.walls else "not_appraised"]
            lift = view.scale * _UP * min(opening.sill_m, 0.5 * WALL_HEIGHT_M)
            shape = ((strip(opening.start, opening.end, run.thickness_m),),)
            foot = view.shape(shape)
            yield from _sides(foot, lift, colour)
            yield sum(y for _, y in foot[0][0]) / 4, colour, view.shape(shape, lift)[0][0]


def _facing_edges(ring: Sequence[Point], is_hole: bool) -> Iterator[tuple[Point, Point]]:
    """The edges with the solid above them on the sheet, each from left to right."""
    edges = list(itertools.pairwise([*ring, ring[0]]))
    clockwise = sum(a[0] * b[1] - b[0] * a[1] for a, b in edges) > 0
    turned = ((b, a) for a, b in edges) if clockwise != is_hole else edges
    return ((a, b) for a, b in turned if b[0] - a[0] > 0.05)


def _pieces(start: Point, end: Point) -> Iterator[tuple[Point, Point]]:
    dx, dy = end[0] - start[0], end[1] - start[1]
    count = math.ceil(max(dx / 4, abs(dy)) / _PIECE)
    return itertools.pairwise((start[0] + dx * i / count, start[1] + dy * i / count) for i in range(count + 1))
