"""Measures one building: finds its storeys and axes, plans each storey, and settles its structure."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from ..errors import InputError
from ..ifc_reader.elements import BuildingModel, Element
from ..notes import Note
from .beams import read_beams
from .doubts import measuring_notes
from .headings import grid_angle, place_walls, wall_angle
from .hints import Hints
from .levels import Span, find_storeys
from .measurements import Building, Wall
from .off_cut import find_parapets, off_cut_role
from .plane import PlanFrame, geometry_array, point
from .slabs import Slab, read_slabs
from .storey import StoreyContext, measure_storey, wall_entry
from .storey_plan import Cut, SlabShapes, StoreyPlan, cut_storey, plan_storey
from .systems import CONCRETE, FRAMED, building_structure, examine, storey_system
from .tall_columns import with_tall_columns

ROOF_ROOM_SHARE = 0.3
SQUARE_PLAN_M = 0.01
GROUND_BELOW_FLOOR_M = 2.0


def measure_building(model: BuildingModel, hints: Hints, step: Callable[[int, int], None] | None = None) -> Building:
    notes = list(model.notes)
    slabs, unreadable = read_slabs(model.elements)
    spans = find_storeys(model.elements, slabs, model.levels, hints, notes)
    if not spans:
        raise InputError("no_readable_walls", building=model.name)
    walls = [element for element in model.elements if element.kind == "wall"]
    placed = place_walls([wall for wall in walls if wall.role != "ignored"])
    columns = [element for element in model.elements if element.kind == "column"]
    cuts = [cut_storey(span, placed, columns) for span in spans]
    bearing_is_told = {wall.load_bearing for wall in walls} >= {True, False}
    frame, plans = _plans(cuts, slabs, hints, bearing_is_told, step)

    evidence = [examine(plan.walls, plan.columns, plan.outline.floor) for plan in plans]
    kinds = _kinds(plans, [found.system for found in evidence])
    main = [index for index, kind in enumerate(kinds) if kind == "storey"]
    numbers = [index - main[0] + (index >= main[0]) for index in range(len(plans))]
    names = [
        plan.span.level.name if plan.span.level and plan.span.level.name else f"{number}F"
        for plan, number in zip(plans, numbers, strict=True)
    ]
    inferred = building_structure([evidence[i].system for i in main])
    structure = hints.structure or inferred
    if structure != inferred:
        notes.append(Note("structure_overridden", {"structure": structure, "inferred": inferred}))
    if structure == "masonry" and hints.structure is None and (inner := sum(evidence[i].inner_columns for i in main)):
        notes.append(Note("inner_columns", {"count": inner}, provisional=True))

    parapets = find_parapets(placed, spans, [plan.outline.floor for plan in plans], slabs, frame)
    broken = {element for cut in cuts for element in cut.unreadable}
    off_cut = _off_cut_walls(walls, plans, cuts, set(parapets))
    beams = read_beams(model.elements, frame)
    has_ties = any(column.role == "tie" for plan in plans for column in plan.columns)
    storeys = []
    for index, plan in enumerate(plans):
        system = storey_system(structure, evidence[index].system, index == main[0])
        if kinds[index] == "basement" or (kinds[index] == "roof_room" and hints.structure is None):
            system = evidence[index].system if evidence[index].system in ("masonry", *CONCRETE) else system
        level = plan.span.level
        context = StoreyContext(
            name=names[index],
            number=numbers[index],
            kind=kinds[index],
            system=system,
            masonry_is_infill=system in CONCRETE and structure != "bottom_frame",
            is_lowest=index == 0,
            has_tie_columns=has_ties,
            hints=hints.storey(numbers[index], names[index], level.global_id if level else None),
        )
        storeys.append(measure_storey(plan, context, beams, frame, off_cut[index]))
    storeys = with_tall_columns(storeys, plans, beams)

    ground_floor = storeys[main[0]]
    ground_z = _ground_z(model, hints, spans[main[0]])
    walled = plans[main[0]].outline.walled
    unreadable += [e for e in (*walls, *columns) if e.role != "ignored" and (e.solid is None or e in broken)]
    return Building(
        name=model.name,
        global_id=model.global_id,
        structure=structure,
        structure_evidence=tuple(evidence[index].note(names[index]) for index in main),
        plan_origin_m=point(frame.x, frame.y),
        plan_angle_deg=round(math.degrees(frame.angle), 8) + 0.0,
        ground_z_m=ground_floor.base_z_m if ground_z is None else round(ground_z, 6),
        ground_is_modelled=ground_z is not None,
        height_m=round(spans[main[-1]].top - (ground_floor.base_z_m if ground_z is None else ground_z), 6),
        length_m=ground_floor.length_m,
        width_m=round(walled.area / (walled.bounds[2] - walled.bounds[0]), 5) if walled.area else 0.0,
        parapets=tuple(
            parapet for wall, parapet in parapets.items() if wall.material.substance in ("masonry", "unknown")
        ),
        warnings=(*notes, *measuring_notes(storeys, plans, unreadable, bool(slabs))),
        storeys=tuple(storeys),
    )


def _plans(
    cuts: Sequence[Cut],
    slabs: Sequence[Slab],
    hints: Hints,
    bearing_is_told: bool,
    step: Callable[[int, int], None] | None,
) -> tuple[PlanFrame, list[StoreyPlan]]:
    """Plans every storey in the frame whose x is the outline's longer side."""
    above = [cut for cut in cuts if cut.span.kind != "basement"]
    frame = _frame(above, hints)

    def plans_in(frame: PlanFrame) -> list[StoreyPlan]:
        shapes = SlabShapes(slabs, [cut.span for cut in cuts], frame)
        plans: list[StoreyPlan] = []
        for index in range(len(cuts)):
            if step:
                step(index, len(cuts))
            all_frame = hints.structure in FRAMED or (hints.structure == "bottom_frame" and cuts[index] is above[0])
            plans.append(
                plan_storey(index, cuts[index], shapes, plans[-1] if plans else None, frame, bearing_is_told, all_frame)
            )
        return plans

    plans = plans_in(frame)
    if hints.longitudinal_deg is None and _is_longer_across([plan for plan in plans if plan.span.kind != "basement"]):
        frame = PlanFrame(frame.x, frame.y, frame.angle + math.pi / 2)
        plans = plans_in(frame)
    return frame, plans


def _frame(cuts: Sequence[Cut], hints: Hints) -> PlanFrame:
    """A first guess at which axis is the longer, from the extent of what is cut; the outline has the last word."""
    walls = [(wall, section) for cut in cuts for wall, section in zip(cut.walls, cut.wall_sections, strict=True)]
    heavy = [
        section for wall, section in walls if wall.element.material.substance in ("masonry", "concrete", "unknown")
    ]
    columns = [section for cut in cuts for section in cut.column_sections]
    everything = [section for _, section in walls] + columns
    if not everything:
        return PlanFrame()
    few_walls = len(columns) >= 4 and sum(shapely.length(geometry_array(heavy)).tolist()) < 2 * len(columns)
    angle = grid_angle(columns) if few_walls or not walls else wall_angle(heavy or [section for _, section in walls])
    points = shapely.get_coordinates(geometry_array(everything))
    frame = PlanFrame(float(points[0, 0]), float(points[0, 1]), angle or 0.0)
    plan = frame.points(points)
    low, high = plan.min(axis=0), plan.max(axis=0)
    x, y = point(*frame.world(*((low + high) / 2).tolist()))
    if hints.longitudinal_deg is not None:
        return PlanFrame(x, y, math.radians(hints.longitudinal_deg))
    return PlanFrame(x, y, frame.angle + math.pi / 2 * bool(np.diff(high - low)[0] > SQUARE_PLAN_M))


def _is_longer_across(plans: Sequence[StoreyPlan]) -> bool:
    floors = [plan.outline.floor for plan in plans if plan.outline.floor.area]
    if not floors:
        return False
    x0, y0, x1, y1 = shapely.total_bounds(floors).tolist()
    if abs((y1 - y0) - (x1 - x0)) > SQUARE_PLAN_M:
        return y1 - y0 > x1 - x0
    # A square plan: cross walls are the direction with more wall.
    return sum(block.area * math.cos(2 * block.angle) for p in plans for run in p.runs for block in run.blocks) > 1e-6


def _kinds(plans: Sequence[StoreyPlan], systems: Sequence[str]) -> list[str]:
    kinds = [plan.span.kind for plan in plans]
    areas = [plan.outline.floor.area for plan in plans]
    first = next(index for index, kind in enumerate(kinds) if kind != "basement")
    kinds[first] = "storey"
    # A light pavilion on a frame is a roof room, as are up to two small storeys; a taller tower is the building.
    for index in range(max(first + 1, len(plans) - 2), len(plans)):
        small = all(
            areas[i] < ROOF_ROOM_SHARE * areas[index - 1] and not plans[i].span.given for i in range(index, len(plans))
        )
        screens = index == len(plans) - 1 and systems[index] == "light" and systems[index - 1] in CONCRETE
        screens &= areas[index] < 2 * ROOF_ROOM_SHARE * areas[index - 1]
        if small or kinds[index - 1] == "roof_room" or (screens and not plans[index].span.given):
            kinds[index] = "roof_room"
    return kinds


def _ground_z(model: BuildingModel, hints: Hints, ground_storey: Span) -> float | None:
    if hints.ground_z_m is not None:
        return hints.ground_z_m
    near = [
        lv.z_m for lv in model.levels if lv.use == "ground" and abs(lv.z_m - ground_storey.base) <= GROUND_BELOW_FLOOR_M
    ]
    return min(near, default=None)


def _off_cut_walls(
    walls: Sequence[Element], plans: Sequence[StoreyPlan], cuts: Sequence[Cut], parapets: set[Element]
) -> dict[int, list[Wall]]:
    """Every wall is listed somewhere."""
    entries: dict[int, list[Wall]] = defaultdict(list)
    listed = {wall.element for plan in plans for wall in plan.walls}
    for index, cut in enumerate(cuts):
        broken = [element for element in cut.unreadable if element.kind == "wall"]
        entries[index] += [wall_entry(element, "unreadable", "unreadable") for element in broken]
        listed.update(broken)
    spans = [plan.span for plan in plans]
    for wall in walls:
        if wall not in listed:
            index, role, reason = off_cut_role(wall, spans, wall in parapets)
            entries[index].append(wall_entry(wall, role, reason))
    return entries
