"""The second pass over one storey: its lines, frames and columns, as measurements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely

from ..ifc_reader.elements import Element
from .beams import Beam, beams_under
from .columns import measure_columns
from .frames import frame_lines, with_frames
from .hints import DEFAULT_FLOOR, StoreyHints
from .lines import measure_direction
from .measurements import AXES, Column, Direction, Pier, Shape, Storey, Wall, WallRole
from .outline import CANTILEVER_M
from .piers import junctions_of, piers_and_runs
from .plane import Geo, PlanFrame, clusters, grown, plain_shapes, united, weighted_median
from .slabs import concrete_thickness_m, floor_type, structural_slabs
from .storey_plan import StoreyPlan
from .supports import Supports
from .systems import CONCRETE

SPLIT_LEVEL_SHARE = 0.1


@dataclass(frozen=True, slots=True)
class StoreyContext:
    name: str
    number: int
    kind: str
    system: str
    masonry_is_infill: bool
    is_lowest: bool
    has_tie_columns: bool
    hints: StoreyHints


def wall_entry(
    element: Element,
    role: WallRole,
    reason: str | None,
    shape: Shape = (),
    area_m2: float = 0.0,
    thickness_m: float | None = None,
    self_bearing: bool = False,
) -> Wall:
    return Wall(
        global_id=element.global_id,
        name=element.name,
        type_name=element.type_name,
        material_name=element.material_name,
        material=element.material,
        role=role,
        reason=reason,
        section_area_m2=area_m2,
        core_thickness_m=None if thickness_m is None else round(thickness_m, 5),
        self_bearing=self_bearing,
        bottom_z_m=round(element.solid.bounds[2], 4) if element.solid else None,
        top_z_m=round(element.solid.bounds[5], 4) if element.solid else None,
        shape=shape,
        bars=element.bars,
    )


def measure_storey(
    plan: StoreyPlan, context: StoreyContext, all_beams: Sequence[Beam], frame: PlanFrame, off_cut: Sequence[Wall]
) -> Storey:
    span, floor = plan.span, plan.outline.floor
    area_m2 = context.hints.floor_area_m2 or floor.area
    beams = beams_under(all_beams, span.top)
    slab_m = concrete_thickness_m(plan.ceiling)
    on_footings = context.is_lowest and not beams_under(all_beams, span.base)
    columns = measure_columns(plan.columns, span, span.top - (slab_m or 0), beams, plan.masonry, frame, on_footings)
    ties = [column for column in columns if column.role == "tie"]
    piers, runs = piers_and_runs(plan.runs, plan.walls, plan.outline.walled, span.height, ties, beams)
    resisting = [pier for pier in piers if pier.concrete or not context.masonry_is_infill]
    implied_floor = floor_type(plan.ceiling)
    floor_kind = context.hints.floor or implied_floor or ("cast" if context.system in CONCRETE else DEFAULT_FLOOR)
    transverse, longitudinal = (
        with_frames(
            axis,
            measure_direction(axis, resisting, runs, floor, area_m2, span.height, floor_kind),
            frame_lines(axis, columns, beams, piers),
        )
        for axis in AXES
    )
    bearing = [pier for pier in resisting if pier.concrete or context.system not in CONCRETE]
    x0, y0, x1, y1 = floor.bounds if not floor.is_empty else (0.0, 0.0, 0.0, 0.0)
    overhang = shapely.difference(shapely.intersection(plan.ceiling_shape, grown(floor, CANTILEVER_M)), floor)
    return Storey(
        name=context.name,
        global_id=span.level.global_id if span.level else None,
        number=context.number,
        kind=context.kind,  # pyright: ignore[reportArgumentType]
        system=context.system,
        base_z_m=round(span.base, 6) + 0.0,
        cut_z_m=round(span.cut, 6),
        height_m=round(span.height, 6),
        floor_area_m2=area_m2,
        length_m=round(x1 - x0, 5),
        width_m=round(y1 - y0, 5),
        outline=plain_shapes([floor])[0],
        floor=implied_floor,
        slab_thickness_m=slab_m,
        overhang_area_m2=round(overhang.area, 4),
        beam_volume_m3=round(sum(b.length * b.width * max(0.0, b.top - b.bottom - (slab_m or 0)) for b in beams), 4),
        split_level_m=_split_level_m(plan, frame),
        walls=(*_walls(plan, (transverse, longitudinal), context.masonry_is_infill), *off_cut),
        runs=tuple(runs),
        columns=_with_tributary_areas(columns, bearing, floor, area_m2),
        junctions=tuple(junctions_of(plan.runs, runs, ties, plan.outline.walled))
        if context.has_tie_columns and runs
        else (),
        transverse=transverse,
        longitudinal=longitudinal,
    )


def _walls(plan: StoreyPlan, directions: Sequence[Direction], masonry_is_infill: bool) -> list[Wall]:
    counted = {w for d in directions for line in d.lines for p in line.piers if p.net_area_m2 for w in p.walls}
    walls: list[Wall] = []
    for wall, shape in zip(plan.walls, plain_shapes([wall.section for wall in plan.walls]), strict=True):
        role, reason, element = wall.role, wall.reason, wall.element
        if role == "seismic" and masonry_is_infill and element.material.substance != "concrete":
            role, reason = "infill", "infill"
        elif role == "seismic" and element.global_id not in counted:
            reason = "slender"
        walls.append(
            wall_entry(element, role, reason, shape, wall.section.area, wall.core.thickness, wall.self_bearing)
        )
    return walls


def _with_tributary_areas(
    columns: Sequence[Column], piers: Sequence[Pier], floor: Geo, area_m2: float
) -> tuple[Column, ...]:
    bearing = [column for column in columns if column.role in ("frame", "masonry")]
    if not bearing:
        return tuple(columns)
    supports = Supports.of(piers, bearing)
    areas: dict[int | str, float] = defaultdict(float)
    for owner, share in zip(supports.owners, supports.floor_shares(floor).tolist(), strict=True):
        areas[owner] += share * area_m2
    return tuple(replace(column, tributary_area_m2=areas.get(column.global_id, 0.0)) for column in columns)


def _split_level_m(plan: StoreyPlan, frame: PlanFrame) -> float | None:
    """The greatest step between parts of the floor that the storey stands on; None without slabs to tell."""
    floor = plan.outline.floor
    slabs = [slab for slab in structural_slabs(plan.floor_slabs) if slab.level]
    levels: list[float] = []
    covered = None
    groups = [[slabs[i] for i in group] for group in clusters([slab.top for slab in slabs], 0.1)]
    for group in sorted(groups, key=lambda group: abs(group[0].top - plan.span.base)):
        part = shapely.intersection(frame.shapes(united([slab.shape for slab in group])), floor)
        part = part if covered is None else shapely.difference(part, covered)  # a raft under the floor is no step
        if part.area >= SPLIT_LEVEL_SHARE * floor.area > 0:
            levels.append(weighted_median([slab.top for slab in group], [slab.area_m2 for slab in group]))
            covered = part if covered is None else shapely.union(covered, part)
    return round(max(levels) - min(levels), 4) if levels else None
