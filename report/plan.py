"""A storey's plan at the cut: walls, openings, piers and columns, with marks and tributary areas as layers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from ..appraisal.result import AppraisedBuilding, AppraisedColumn, AppraisedStorey, AppraisedWall
from ..geometry.measurements import AXES, Axis, Point, Run, Shape
from ..geometry.plane import shape_geometry
from .drawing import (
    FAINT,
    FLOOR,
    GREY,
    INK,
    WHITE,
    WIDTH,
    Area,
    Box,
    Drawing,
    Label,
    Mark,
    Rings,
    Room,
    Strokes,
    bounds,
    shaded,
)
from .members import SEVERITY, drawn_members, pier_mark, rated_piers
from .palette import COLOURS
from .plan_axes import FAR_MARGIN, NAME_PITCH, NEAR_MARGIN, Margins, grid_lines
from .text import width_em

TALLEST = 620
WIDEST = 8000
LARGEST_SCALE = 45  # pixels to the metre
LEAST_CLICKABLE_SCALE = 9
TRIBUTARY_COLOURS = ((20, 110, 80), (130, 70, 160))
LOWEST_SILL_M = 0.2
_SMALL = 9.5


@dataclass(frozen=True, slots=True)
class _Sheet:
    scale: float
    origin: Point

    def point(self, point: Point) -> Point:
        return self.origin[0] + self.scale * point[0], self.origin[1] - self.scale * point[1]

    def shape(self, shape: Shape) -> list[Rings]:
        return [[list(map(self.point, ring)) for ring in polygon] for polygon in shape]

    def strip(self, start: Point, end: Point, thickness_m: float) -> list[Point]:
        return list(map(self.point, strip(start, end, thickness_m)))


def strip(start: Point, end: Point, thickness_m: float) -> tuple[Point, ...]:
    half = thickness_m / 2 / (math.dist(start, end) or 1)
    dx, dy = (start[1] - end[1]) * half, (end[0] - start[0]) * half
    return tuple((x + side * dx, y + side * dy) for (x, y), side in ((start, 1), (end, 1), (end, -1), (start, -1)))


def storey_points(storey: AppraisedStorey) -> Iterator[Point]:
    shapes = (storey.outline, *(member.shape for member in (*storey.walls, *storey.columns)))
    return (point for shape in shapes for polygon in shape for point in polygon[0])


def draw_plan(building: AppraisedBuilding, storey: AppraisedStorey, key: str, on_screen: bool) -> Drawing | None:
    """None where the cut meets nothing. `on_screen` it gets as wide as it must to name every line."""
    if (extent := bounds(storey_points(storey))) is None:
        return None
    x0, y0, x1, y1 = extent
    length, depth, margins = max(x1 - x0, 0.1), max(y1 - y0, 0.1), NEAR_MARGIN + FAR_MARGIN
    lines = {axis: grid_lines(storey.direction(axis)) for axis in AXES}
    scale = min((WIDTH - margins) / length, TALLEST / depth, LARGEST_SCALE)
    if on_screen:
        needed = (NAME_PITCH * (len(lines[axis]) - 1) / size for axis, size in zip(AXES, (length, depth), strict=True))
        scale = min(max(scale, LEAST_CLICKABLE_SCALE, *needed), (WIDEST - margins) / max(length, depth))
    width = max(WIDTH, math.floor(scale * length + margins))
    left = NEAR_MARGIN + (width - margins - scale * length) / 2
    top = FAR_MARGIN if any(line.index is not None for line in lines["transverse"]) else 26
    box = left, top, left + scale * length, top + scale * depth
    sheet = _Sheet(scale, (left - scale * x0, top + scale * y1))

    drawing = Drawing(width, box[3] + NEAR_MARGIN, [Area(sheet.shape(storey.outline), FLOOR, FAINT)])
    for axis, origin in zip(AXES, sheet.origin, strict=True):
        drawing.marks += Margins(axis, box, origin, scale).marks(lines[axis])
    drawing.marks += _fabric(sheet, storey, key)
    room = _room_between_walls(sheet, storey, box)
    drawing.layers["marks"] = _marks(sheet, building, storey, room.copy(), box)
    if storey.walls and not on_screen:  # where a click cannot tell which wall is which
        drawing.layers["walls"] = _wall_marks(sheet, storey, room.copy(), box)
    for axis in AXES:
        if shares := _tributary_areas(sheet, storey, room.copy(), axis):
            drawing.layers[axis] = shares
    if any(column.tributary_area_m2 for column in storey.columns):
        drawing.layers["columns"] = _column_areas(sheet, storey, room)
    return drawing


def _fabric(sheet: _Sheet, storey: AppraisedStorey, key: str) -> list[Mark]:
    openings = [(opening, run.thickness_m) for run in storey.runs for opening in run.openings]
    windows = [(sheet.point(o.start), sheet.point(o.end)) for o, _ in openings if o.sill_m > LOWEST_SILL_M]
    marks: list[Mark] = [
        Area([[sheet.strip(o.start, o.end, thickness)] for o, thickness in openings], WHITE, FAINT),
        Strokes(windows, GREY, 0.6),
    ]
    for mark, member in drawn_members(storey):
        colour = COLOURS[member.status]
        edge = INK if isinstance(member, AppraisedColumn) else shaded(colour, 0.62)
        marks.append(Area(sheet.shape(member.shape), colour, edge, key=key + mark))
    # A white core leaves the wall's own colour showing round it.
    slender = [pier for pier in storey.piers() if not pier.net_area_m2]
    marks.append(Area([[sheet.strip(p.start, p.end, 0.4 * p.thickness_m)] for p in slender], WHITE))
    return marks


def _room_between_walls(sheet: _Sheet, storey: AppraisedStorey, box: Box) -> Room:
    room, reach = Room(), 11
    left, top, right, bottom = box[0] - reach, box[1] - 4, box[2] + 4, box[3] + reach
    fences = [(left - 1, top, left, bottom), (right, top, right + 1, bottom)]
    fences += [(left, top - 1, right, top), (left, bottom, right, bottom + 1)]
    walls = (part for run in storey.runs for part in _run_boxes(sheet, run))
    for taken in (*fences, *walls, *(_column_box(sheet, column) for column in storey.columns)):
        room.reserve(taken)
    return room


def _run_boxes(sheet: _Sheet, run: Run) -> Iterator[Box]:
    """A skew wall in short lengths, since one box round it would shut labels out of whole rooms."""
    (x, y), dx, dy = run.start, run.end[0] - run.start[0], run.end[1] - run.start[1]
    count = 1 + int(sheet.scale * min(abs(dx), abs(dy)) / 3)
    stops = [(x + dx * step / count, y + dy * step / count) for step in range(count + 1)]
    return filter(None, (bounds(sheet.strip(a, b, run.thickness_m)) for a, b in itertools.pairwise(stops)))


def _column_box(sheet: _Sheet, column: AppraisedColumn) -> Box:
    x, y = sheet.point(column.centre)
    return bounds(sheet.point(point) for polygon in column.shape for point in polygon[0]) or (x, y, x, y)


def _round_column(box: Box, text: str, status: str) -> Iterator[Label]:
    colour = COLOURS["fail"] if status == "fail" else INK
    for y in (box[1] - 7, box[3] + 7):
        yield Label((box[2] + 1, y), text, _SMALL, colour, "start")
        yield Label((box[0] - 1, y), text, _SMALL, colour, "end")


def _beside(wall: Box, thickness: float, plan: Box, text: str, status: str) -> Iterator[Label]:
    """Towards the middle of the building first, so that the margins stay clear."""
    x, y, upright = (wall[0] + wall[2]) / 2, (wall[1] + wall[3]) / 2, abs(wall[3] - wall[1]) > abs(wall[2] - wall[0])
    inwards = math.copysign(1, (plan[0] + plan[2]) / 2 - x if upright else (plan[1] + plan[3]) / 2 - y)
    gap, slide = thickness / 2 + 7, _SMALL * width_em(text) / 2 + 3
    colour = COLOURS["fail"] if status == "fail" else GREY
    for along in (0, slide, -slide):
        for side in (inwards * gap, inwards * (gap + 4), -inwards * gap):
            yield Label(
                (x + side, y + along) if upright else (x + along, y + side), text, _SMALL, colour, upright=upright
            )


def _marks(sheet: _Sheet, building: AppraisedBuilding, storey: AppraisedStorey, room: Room, box: Box) -> list[Mark]:
    """Columns, then piers, failing ones first, as far as there is room."""
    marks: list[Mark] = []
    for mark, column in reversed(drawn_members(storey)):
        if isinstance(column, AppraisedColumn) and (column.role in ("frame", "masonry") or column.status == "fail"):
            marks += room.place(_round_column(_column_box(sheet, column), mark, column.status))
    piers = [(pier, status) for axis in AXES for _, pier, status in rated_piers(building, storey, axis)]
    placed: set[int] = set()
    for pier, status in sorted(piers, key=lambda pair: SEVERITY[pair[1]]):
        if pier.id not in placed and (status != "not_appraised" or not storey.transverse.frames):
            placed.add(pier.id)
            ends = *sheet.point(pier.start), *sheet.point(pier.end)
            marks += room.place(_beside(ends, sheet.scale * pier.thickness_m, box, pier_mark(pier), status))
    return marks


def _wall_marks(sheet: _Sheet, storey: AppraisedStorey, room: Room, box: Box) -> list[Mark]:
    marks: list[Mark] = []
    for mark, wall in reversed(drawn_members(storey)):
        if isinstance(wall, AppraisedWall):
            parts = sorted(wall.shape, key=lambda part: -round(shape_geometry((part,)).area, 2))
            boxes = filter(None, (bounds(map(sheet.point, part[0])) for part in parts))
            thickness = sheet.scale * (wall.core_thickness_m or 0)
            marks += room.place(label for part in boxes for label in _beside(part, thickness, box, mark, wall.status))
    return marks


def _tributary_areas(sheet: _Sheet, storey: AppraisedStorey, room: Room, axis: Axis) -> list[Mark]:
    areas, labels, upright = list[Mark](), list[Mark](), axis == "transverse"
    steps = [(side, along) for along in (0, 45, -45, 90, -90) for side in (0, 12, -12, 20, -20)]
    for number, line in enumerate(storey.direction(axis).lines):
        if not line.region or (line.status == "not_appraised" and storey.direction(axis).frames):
            continue
        colour, region = TRIBUTARY_COLOURS[number % 2], shape_geometry(line.region)
        areas.append(Area(sheet.shape(line.region), colour, colour, 1.0, veil=True))
        inside = region.point_on_surface()
        if inside.is_empty:
            continue
        x, y = shapely.get_coordinates(inside)[0].tolist()
        offsets = steps if upright else [step[::-1] for step in steps]
        places = ((x + dx / sheet.scale, y + dy / sheet.scale) for dx, dy in offsets)
        text = f"{line.name}: {line.tributary_area_m2:.1f}"
        within = (sheet.point(place) for place in places if shapely.contains_xy(region, *place))
        labels += room.place(Label(at, text, 11, colour, upright=upright) for at in within)
    return areas + labels


def _column_areas(sheet: _Sheet, storey: AppraisedStorey, room: Room) -> list[Mark]:
    marks: list[Mark] = []
    for column in storey.columns:
        if column.tributary_area_m2:
            marks += room.place(_round_column(_column_box(sheet, column), f"{column.tributary_area_m2:.1f}", ""))
    return marks
