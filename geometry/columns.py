"""Measures columns. One physical column counts once, however many elements model it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..ifc_reader.elements import Element
from .beams import Beam
from .blocks import CROSSING
from .cuts import CutWall
from .levels import Span
from .measurements import Column, ColumnRole, ColumnSide
from .openings import Plumb
from .plane import Geo, PlanFrame, geometry_array, plain_shapes, point, turn_between

SAME_COLUMN_OVERLAP = 0.5
SMALLEST_FRAME_COLUMN_M = 0.30
LARGEST_TIE_COLUMN_M = 0.38
SMALLEST_COLUMN_M2 = 0.02
LOWEST_SILL_M = 0.3
BESIDE_COLUMN_M = 0.15
ONE_ROW_M = 0.9
_STRUCTURE_FIRST = ("concrete", "masonry", "steel", "timber", "unknown", "light", "finish")


@dataclass(slots=True, eq=False)
class CutColumn:
    element: Element
    section: Geo
    duplicates: list[Element]
    angle: float  # of the side that is nearer to plan x
    along: float
    across: float
    role: ColumnRole = "frame"


def physical_columns(elements: Sequence[Element], sections: Geo) -> list[CutColumn]:
    """Of overlapping columns the structural one counts; of two such, the smaller, as the other is its casing."""
    order = sorted(
        range(len(elements)),
        key=lambda i: (_STRUCTURE_FIRST.index(elements[i].material.substance), round(sections[i].area, 5), i),
    )
    overlapping: dict[int, list[int]] = defaultdict(list)
    for i, j in shapely.STRtree(sections).query(sections, predicate="intersects").T.tolist():
        smaller = min(sections[i].area, sections[j].area)
        casing = sections[i].convex_hull.intersection(sections[j].convex_hull).area if i != j else 0.0
        if casing >= SAME_COLUMN_OVERLAP * smaller:
            overlapping[i].append(j)
    columns: dict[int, CutColumn] = {}
    for i in order:
        if twin := next((columns[j] for j in overlapping[i] if j in columns), None):
            twin.duplicates.append(elements[i])
        else:
            columns[i] = CutColumn(elements[i], sections[i], [], *_sides(sections[i]))
    return [columns[i] for i in sorted(columns)]


def _sides(section: Geo) -> tuple[float, float, float]:
    """The rectangle of equal area that stands for the section."""
    (x0, y0), (x1, y1), (x2, y2) = shapely.get_coordinates(shapely.oriented_envelope(section))[:3].tolist()
    angle, along, across = math.atan2(y1 - y0, x1 - x0), math.hypot(x1 - x0, y1 - y0), math.hypot(x2 - x1, y2 - y1)
    if turn_between(angle, 0) > math.pi / 4 + 1e-9:
        angle, along, across = angle + math.pi / 2, across, along
    fill = min(1.0, section.area / (along * across))
    is_round = fill < 0.8 and abs(along - across) < 0.02 * along
    angle = 0.0 if is_round else (angle + math.pi / 2) % math.pi - math.pi / 2
    return angle, along * fill**0.5, across * fill**0.5


def assign_roles(columns: Sequence[CutColumn], walls: Sequence[CutWall], all_frame: bool) -> None:
    """A tie column is small, and lies within a masonry wall's thickness."""
    masonry = [wall for wall in walls if wall.role == "seismic" and wall.element.material.substance != "concrete"]
    hosts: dict[int, float] = defaultdict(float)
    sections = geometry_array(column.section for column in columns)
    for column, wall in shapely.STRtree([w.section for w in masonry]).query(sections, "dwithin", 0.03).T.tolist():
        hosts[column] = max(hosts[column], masonry[wall].core.thickness + 2 * masonry[wall].core.finish)
    for index, column in enumerate(columns):
        element = column.element
        short, long = sorted((column.along, column.across))
        flush = short < SMALLEST_FRAME_COLUMN_M - 1e-3 or short <= hosts[index] + 0.01
        if element.role in ("frame", "tie", "masonry", "other"):
            column.role = element.role
        elif element.material.substance in ("steel", "timber", "light") or short * long < SMALLEST_COLUMN_M2:
            column.role = "other"
        elif element.material.substance == "masonry":
            column.role = "other" if hosts[index] else "masonry"  # a pilaster, or a free-standing pier
        elif element.use == "tie_column" or (hosts[index] and flush and long <= LARGEST_TIE_COLUMN_M and not all_frame):
            column.role = "tie"


def measure_columns(
    columns: Sequence[CutColumn],
    storey: Span,
    soffit_z: float,
    beams: Sequence[Beam],
    infill: Plumb,
    frame: PlanFrame,
    on_footings: bool,
) -> list[Column]:
    if not columns:
        return []
    sections = geometry_array(column.section for column in columns)
    centres = shapely.get_coordinates(shapely.centroid(sections)).tolist()
    held: dict[int, list[Beam]] = defaultdict(list)
    for column, beam in shapely.STRtree([beam.shape for beam in beams]).query(sections, "dwithin", 0.05).T.tolist():
        held[column].append(beams[beam])
    hulls = frame.shapes(geometry_array(wall.hull for wall in infill.walls))
    beside: dict[int, list[int]] = defaultdict(list)
    for column, wall in shapely.STRtree(hulls).query(sections, "dwithin", 0.03).T.tolist():
        beside[column].append(wall)
    positions = _positions(columns, centres)

    def side(index: int, angle: float, depth: float) -> ColumnSide:
        soffits = [beam.bottom for beam in held[index] if turn_between(beam.angle, angle) < math.pi / 4]
        clear = min([soffit_z, *soffits]) - storey.base
        parallel = [i for i in beside[index] if turn_between(infill.walls[i].angle - frame.angle, angle) < CROSSING]
        free = _free_height(centres[index], depth, angle, hulls[parallel], infill, storey.base, clear)
        return ColumnSide(depth_m=round(depth, 5), clear_height_m=round(clear, 4), free_height_m=round(free, 4))

    return [
        Column(
            global_id=column.element.global_id,
            duplicates=tuple(element.global_id for element in column.duplicates),
            name=column.element.name,
            type_name=column.element.type_name,
            material_name=column.element.material_name,
            material=column.element.material,
            role=column.role,
            centre=point(*centres[index]),
            shape=shape,
            section_area_m2=column.section.area,
            section_mm=(round(1000 * min(column.along, column.across)), round(1000 * max(column.along, column.across))),
            angle_deg=round(math.degrees(column.angle), 2) + 0.0,
            position=positions[index],  # pyright: ignore[reportArgumentType]
            below_floor_m=round(max(0.0, storey.base - solid.bounds[2]), 4) if on_footings and solid else 0.0,
            transverse=side(index, math.pi / 2, column.across),
            longitudinal=side(index, 0.0, column.along),
            bars=column.element.bars,
        )
        for index, (column, shape) in enumerate(zip(columns, plain_shapes(sections), strict=True))
        for solid in [column.element.solid]
    ]


def _free_height(
    centre: list[float], depth: float, angle: float, walls: Geo, infill: Plumb, base: float, clear: float
) -> float:
    """The height over which a column can bend, where a sill wall holds its foot and a window leaves its top free."""
    along = 0 if angle == 0 else 1
    probes = []
    for wall in shapely.get_coordinates(shapely.centroid(walls)).tolist():
        for sense in (-1, 1):
            wall[along] = centre[along] + sense * (depth / 2 + BESIDE_COLUMN_M)
            probes.append((wall[0], wall[1], angle))
    free = clear
    for spans in infill.spans(probes):
        if spans and spans[0][0] <= base + 0.2 and spans[0][1] >= base + LOWEST_SILL_M:
            head = min([base + clear, *(low for low, _ in spans[1:])])
            if head - spans[0][1] >= LOWEST_SILL_M:
                free = min(free, head - spans[0][1])
    return free


def _positions(columns: Sequence[CutColumn], centres: list[list[float]]) -> list[str]:
    """An inner column has neighbours on both sides in both directions; a corner column in neither."""
    points = np.array(centres)
    framing = points[[column.role == "frame" for column in columns]]
    through = np.zeros(len(points), dtype=int)
    for along in (0, 1):
        row = framing[np.argsort(framing[:, 1 - along])]
        windows = np.searchsorted(row[:, 1 - along], points[:, 1 - along, None] + (-ONE_ROW_M, ONE_ROW_M)).tolist()
        ends = {(a, b): (row[a:b, along].min(), row[a:b, along].max()) for a, b in set(map(tuple, windows)) if b > a}
        for index, (a, b) in enumerate(windows):
            through[index] += b > a and ends[a, b][0] + 1 < centres[index][along] < ends[a, b][1] - 1
    return [("corner", "edge", "inner")[count] for count in through.tolist()]
