"""The first pass over one storey: its cut, runs and outline, before the building's structure is known."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..ifc_reader.elements import Element
from ..ifc_reader.solids import EMPTY
from .blocks import lanes_of
from .columns import CutColumn, assign_roles, physical_columns
from .cuts import AT_THE_CUT_M, NO_AREA_M2, CutWall, cut_walls, sections_at
from .headings import PlacedWall
from .levels import MIN_STOREY_M, Span
from .openings import BlockRun, Plumb, runs_of
from .outline import Outline, Surroundings, find_outline
from .plane import Geo, PlanFrame, closed, geometry_array, grown, rectangles, united
from .slabs import Slab
from .strips import THICKEST_WALL_M

WALL_BETWEEN_SLABS_M = 0.7
BESIDE_FLOOR_M = 0.3
SHORTEST_HOLD_M = 1.0


@dataclass(frozen=True, slots=True)
class Cut:
    """What crosses a storey's cut, in world coordinates."""

    span: Span
    walls: list[PlacedWall]
    wall_sections: list[Geo]
    columns: list[Element]
    column_sections: list[Geo]
    unreadable: list[Element]
    within: list[PlacedWall]  # the storey's walls, sills and lintels included


@dataclass(frozen=True, slots=True)
class StoreyPlan:
    span: Span
    walls: list[CutWall]
    columns: list[CutColumn]
    runs: list[BlockRun]
    outline: Outline
    ceiling: list[Slab]
    ceiling_shape: Geo
    floor_slabs: list[Slab]
    masonry: Plumb


def cut_storey(span: Span, walls: Sequence[PlacedWall], columns: Sequence[Element]) -> Cut:
    def crosses(element: Element) -> bool:
        solid = element.solid
        return solid is not None and solid.bounds[2] - AT_THE_CUT_M <= span.cut <= solid.bounds[5] + AT_THE_CUT_M

    def belongs(element: Element) -> bool:
        return (
            element.solid is not None and span.base < (element.solid.bounds[2] + element.solid.bounds[5]) / 2 < span.top
        )

    within = [wall for wall in walls if crosses(wall.element) or belongs(wall.element)]
    crossing = [wall for wall in within if crosses(wall.element)]
    uprights = [column for column in columns if crosses(column) and column.role != "ignored"]
    unreadable: list[Element] = []

    def solid_at_cut(elements: Sequence[Element]) -> dict[int, Geo]:
        sections = sections_at([element.solid for element in elements if element.solid], span.cut)
        unreadable.extend(element for element, section in zip(elements, sections, strict=True) if section is None)
        return {i: section for i, section in enumerate(sections) if section is not None and section.area > NO_AREA_M2}

    wall_sections, column_sections = solid_at_cut([wall.element for wall in crossing]), solid_at_cut(uprights)
    return Cut(
        span,
        [crossing[i] for i in wall_sections],
        list(wall_sections.values()),
        [uprights[i] for i in column_sections],
        list(column_sections.values()),
        unreadable,
        within,
    )


class SlabShapes:
    """The slabs of each floor, merged once in plan coordinates."""

    def __init__(self, slabs: Sequence[Slab], spans: Sequence[Span], frame: PlanFrame) -> None:
        cuts = [span.cut for span in spans]
        self.floors: list[list[Slab]] = [[] for _ in range(len(spans) + 1)]
        for slab in slabs:
            index = (
                sum(cut < slab.top for cut in cuts)
                if slab.level
                else sum(cut < (slab.bottom + slab.top) / 2 for cut in cuts)
            )
            if index or slab.top > spans[0].base - MIN_STOREY_M:
                self.floors[index].append(slab)
        self.shapes = [_merged(floor, frame) for floor in self.floors]
        self.level_shapes = [
            shape if all(slab.level for slab in floor) else _merged([slab for slab in floor if slab.level], frame)
            for floor, shape in zip(self.floors, self.shapes, strict=True)
        ]
        self.overhead, self.level_overhead = _from_the_top(self.shapes), _from_the_top(self.level_shapes)


def _merged(slabs: Sequence[Slab], frame: PlanFrame) -> Geo:
    # Slabs are often drawn room by room, between the walls.
    return closed(frame.shapes(united([slab.shape for slab in slabs])), WALL_BETWEEN_SLABS_M)


def _from_the_top(shapes: Sequence[Geo]) -> list[Geo]:
    """Each floor's shape united with all those above it."""
    return list(itertools.accumulate(reversed(shapes), lambda above, shape: united([above, shape])))[::-1]


def plan_storey(
    index: int,
    cut: Cut,
    slabs: SlabShapes,
    below: StoreyPlan | None,
    frame: PlanFrame,
    bearing_is_told: bool,
    all_frame: bool,
) -> StoreyPlan:
    walls = cut_walls(cut.walls, cut.wall_sections, cut.span.cut, frame, bearing_is_told)
    columns = physical_columns(cut.columns, frame.shapes(geometry_array(cut.column_sections)))
    assign_roles(columns, walls, all_frame)
    roles = {wall.placed: wall.role for wall in walls}
    solid = [wall for wall in cut.within if _is_solid(wall, roles.get(wall))]
    lanes = lanes_of(walls, [column.section for column in columns if column.role == "tie"])
    runs = runs_of(lanes, Plumb([wall for wall in solid if roles.get(wall, "seismic") == "seismic"], frame), cut.span)
    windows = [(r.main.angle, gap.s0, gap.s1, r.main.c0, r.main.c1) for r in runs for gap in r.gaps if gap.sill > 0.3]
    near = Surroundings(
        runs=rectangles([row for run in runs for row in run.body]),
        light_walls=_other_enclosure(walls, runs, frame),
        columns=[column.section for column in columns],
        windows=rectangles(windows),
        ceiling=slabs.level_shapes[index + 1],
        below=slabs.shapes[index],
        overhead=slabs.overhead[index + 1],
        level_overhead=slabs.level_overhead[index + 1],
        roofed=slabs.shapes[-1].area > 0.5 * slabs.shapes[-2].area and not slabs.shapes[-1].is_empty,
        storey_below=below.outline.floor if below else EMPTY,
    )
    outline = find_outline(near)
    runs = _without_outsiders(outline.floor, runs, walls, columns)
    masonry = Plumb([wall for wall in solid if wall.element.material.substance != "concrete"], frame)
    floor, ceiling = slabs.floors[index], slabs.floors[index + 1]
    return StoreyPlan(cut.span, walls, columns, runs, outline, ceiling, near.ceiling, floor, masonry)


def _other_enclosure(walls: Sequence[CutWall], runs: Sequence[BlockRun], frame: PlanFrame) -> list[Geo]:
    """What shuts a room in without being a run: light walls, and the glazed end of a wall with a corner window."""
    open_ended = {
        i for run in runs for end in (0, 1) if run.blocks[-end].ends[end] == "opening" for i in run.blocks[-end].walls
    }
    others = [wall for i, wall in enumerate(walls) if wall.role in ("partition", "infill") or i in open_ended]
    uncut = frame.shapes(geometry_array(wall.placed.hull for wall in others))
    return [
        hull if wall.placed.width < THICKEST_WALL_M / 4 else wall.section
        for wall, hull in zip(others, uncut, strict=True)
    ]


def _without_outsiders(
    floor: Geo, runs: list[BlockRun], walls: Sequence[CutWall], columns: Sequence[CutColumn]
) -> list[BlockRun]:
    """Garden walls, fins, gables over a lower roof and garden posts hold up no floor, and must not count."""
    if floor.is_empty:
        return runs
    reach = grown(floor, BESIDE_FLOOR_M)
    shapely.prepare(reach)
    for column in columns:
        if column.role != "tie" and column.element.role is None and not reach.intersects(column.section):
            column.role = "other"
    middles = np.array([run.main.at(sum(run.rectangle[1:3]) / 2) for run in runs]).reshape(-1, 2)
    kept: list[BlockRun] = []
    for run, inside in zip(runs, np.ravel(shapely.contains_xy(reach, middles)).tolist(), strict=True):
        told = not inside and any(walls[i].element.role for block in run.blocks for i in block.walls)
        if (
            inside
            or told
            or rectangles([run.rectangle])[0].intersection(floor).area > run.main.thickness * SHORTEST_HOLD_M
        ):
            kept.append(run)
    if len(kept) < len(runs):
        held = {i for run in kept for block in run.blocks for i in block.walls}
        for i in {i for run in runs for block in run.blocks for i in block.walls} - held:
            walls[i].role, walls[i].reason = "partition", "outside_floor"
    return kept


def _is_solid(wall: PlacedWall, role: str | None) -> bool:
    element = wall.element
    heavy = element.material.substance in ("masonry", "concrete", "unknown") or element.role == "seismic"
    return heavy and element.role != "ignored" and role != "finish"
