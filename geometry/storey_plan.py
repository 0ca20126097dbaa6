"""The first pass over one storey: its cut, runs and outline, before the building's structure is known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..ifc_reader.elements import Element
from .blocks import lanes_of
from .columns import CutColumn, assign_roles, physical_columns
from .cuts import AT_THE_CUT_M, NO_AREA_M2, CutWall, cut_walls, sections_at
from .headings import PlacedWall
from .levels import MIN_STOREY_M, Span
from .openings import BlockRun, Plumb, runs_of
from .outline import Outline, Surroundings, find_outline
from .plane import Geo, PlanFrame, closed, geometry_array, rectangles, united
from .slabs import Slab
from .strips import THICKEST_WALL_M

WALL_BETWEEN_SLABS_M = 0.7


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
        # Slabs are often drawn room by room, between the walls.
        merged = [
            closed(frame.shapes(united([slab.shape for slab in floor])), WALL_BETWEEN_SLABS_M) for floor in self.floors
        ]
        self.shapes: list[Geo] = merged
        self.overhead: list[Geo] = list(merged)
        for index in range(len(merged) - 2, 0, -1):
            self.overhead[index] = united([merged[index], self.overhead[index + 1]])


def plan_storey(
    index: int, cut: Cut, slabs: SlabShapes, frame: PlanFrame, bearing_is_told: bool, all_frame: bool
) -> StoreyPlan:
    walls = cut_walls(cut.walls, cut.wall_sections, cut.span.cut, frame, bearing_is_told)
    columns = physical_columns(cut.columns, frame.shapes(geometry_array(cut.column_sections)))
    assign_roles(columns, walls, all_frame)
    roles = {wall.placed: wall.role for wall in walls}
    solid = [wall for wall in cut.within if _is_solid(wall, roles.get(wall))]
    lanes = lanes_of(walls, [column.section for column in columns if column.role == "tie"])
    runs = runs_of(lanes, Plumb([wall for wall in solid if roles.get(wall, "seismic") == "seismic"], frame), cut.span)
    light = [wall for wall in walls if wall.role in ("partition", "infill")]
    uncut = frame.shapes(geometry_array(wall.placed.hull for wall in light))
    windows = [
        (*run.rectangle[:1], gap.s0, gap.s1, *run.rectangle[3:]) for run in runs for gap in run.gaps if gap.sill > 0.3
    ]
    near = Surroundings(
        runs=rectangles([row for run in runs for row in run.body]),
        light_walls=[
            hull if wall.placed.width < THICKEST_WALL_M / 4 else wall.section
            for wall, hull in zip(light, uncut, strict=True)
        ],
        columns=[column.section for column in columns],
        windows=rectangles(windows),
        ceiling=slabs.shapes[index + 1],
        below=slabs.shapes[index],
        overhead=slabs.overhead[index + 1],
        roofed=slabs.shapes[-1].area > 0.5 * slabs.shapes[-2].area and not slabs.shapes[-1].is_empty,
    )
    masonry = Plumb([wall for wall in solid if wall.element.material.substance != "concrete"], frame)
    floor, ceiling = slabs.floors[index], slabs.floors[index + 1]
    return StoreyPlan(cut.span, walls, columns, runs, find_outline(near), ceiling, near.ceiling, floor, masonry)


def _is_solid(wall: PlacedWall, role: str | None) -> bool:
    element = wall.element
    heavy = element.material.substance in ("masonry", "concrete", "unknown") or element.role == "seismic"
    return heavy and element.role != "ignored" and role != "finish"
