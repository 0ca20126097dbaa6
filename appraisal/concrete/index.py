"""Second level: a storey's capacity over its elastic shear, and the composite index (6.2.10, 6.2.11)."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field, replace

import shapely

from ...geometry.measurements import Axis, Column, Storey
from ..ageing import ageing_factor
from ..assemble import worst
from ..masonry.index import status_of
from ..masonry.influence import psi_for
from ..result import ColumnCapacity, ColumnFinding, DirectionFinding, FrameIndex, LineFinding, WallFinding
from ..sheet import Sheet
from ..tables import formula
from ..torsion import Twist
from . import capacity
from .infill import Infill
from .members import FrameColumn, Members, WallPier

SHORTEST_COLUMN_M = 0.2


@dataclass(frozen=True, slots=True)
class Demand:
    elastic_shear_kn: float
    alpha: float
    period_s: float | None = None
    stiffness_kn_per_m: float | None = None
    twist: Twist | None = None


@dataclass(slots=True)
class Resistance:
    columns_kn: float = 0.0
    infilled_kn: float = 0.0
    walls_kn: float = 0.0
    columns: dict[str, ColumnCapacity] = field(default_factory=dict)
    walls: dict[int, float] = field(default_factory=dict)

    @property
    def total_kn(self) -> float:
        return capacity.storey_capacity_kn(self.columns_kn, self.infilled_kn, self.walls_kn)


def column_capacity(member: FrameColumn, axis: Axis, panels: int = 0) -> ColumnCapacity:
    """C.0.2, or its part in C.0.4 with counted infill on `panels` sides.

    A sill wall shortens a column, but is not relied on to do so: the lesser capacity counts.
    """
    section, side = member.section(axis), member.column.side(axis)
    moment = capacity.column_moment_knm(section, member.axial_kn)
    height_m = max(SHORTEST_COLUMN_M, side.clear_height_m + member.column.below_floor_m) * (2 / 3 if panels == 2 else 1)
    bending = capacity.column_bending_shear_kn(moment, height_m)
    shear = capacity.column_shear_kn(section, member.axial_kn, height_m)
    # A column set askew to the axes is no stronger than about its weaker one.
    skew = 1.0 if abs(member.column.angle_deg) < 10 else min(1.0, section.width_mm / section.depth_mm)
    result = min(bending, shear) * member.capacity_factor * skew
    text = formula("V_cy = min(2 × {} / {}, {})", moment, height_m, shear)
    if (factor := member.capacity_factor * skew) != 1:
        text += formula(" × {}", factor)
    text += formula(" = {} kN", result)
    return ColumnCapacity(
        moment_knm=moment,
        bending_kn=bending,
        shear_kn=shear,
        capacity_kn=result,
        short=member.is_short(axis),
        formula=text,
    )


def wall_capacity_kn(wall: WallPier, height_above_m: float) -> float:
    pier = wall.pier
    length_mm, thickness_mm = 1000 * pier.length_m, 1000 * pier.thickness_m
    return wall.capacity_factor * capacity.wall_shear_kn(
        area_mm2=1e6 * pier.area_m2,
        length_mm=1000 * pier.width_m,
        effective_length_mm=max(0.0, length_mm - thickness_mm * pier.length_m / pier.width_m),
        height_above_mm=1000 * height_above_m,
        concrete=wall.concrete,
        axial_kn=wall.axial_kn,
        bars_mm2_per_mm=wall.bar_ratio * thickness_mm,
        yield_mpa=wall.yield_mpa,
    )


def resistance_of(members: Members, storey: Storey, axis: Axis, infill: Infill | None = None) -> Resistance:
    found, direction = Resistance(), storey.direction(axis)
    top_m = max(s.base_z_m + s.height_m for s in members.storeys if members.walls[s.number] or s is storey)
    piers = [pier for line in direction.lines for pier in line.piers if pier.concrete and pier.net_area_m2]
    for pier in piers:
        found.walls[pier.id] = pier.share * wall_capacity_kn(
            members.walls[storey.number][pier.id], top_m - storey.base_z_m
        )
    found.walls_kn = sum(found.walls.values())
    walls = shapely.MultiLineString([(pier.start, pier.end) for pier in piers if pier.share > 0.5])
    for frame in direction.frames:
        panels: Counter[str] = Counter()
        for span in frame.spans:
            if panel_kn := infill.capacity_kn(storey, span) if infill else 0.0:
                found.infilled_kn += panel_kn
                panels.update(span.columns)
        for name in frame.columns:
            member = members.columns[storey.number][name]
            own = found.columns[name] = column_capacity(member, axis, panels[name])
            if panels[name]:
                found.infilled_kn += own.capacity_kn
            elif not _bounds_a_wall(member.column, walls):
                found.columns_kn += own.capacity_kn
    return found


def _bounds_a_wall(column: Column, walls: shapely.MultiLineString) -> bool:
    """C.0.5 is for a wall with its boundary columns, so they add nothing of their own."""
    return not walls.is_empty and walls.distance(shapely.Point(column.centre)) <= math.hypot(*column.section_mm) / 2000


def rate_direction(
    sheet: Sheet,
    members: Members,
    storey: Storey,
    axis: Axis,
    found: Resistance,
    demand: Demand,
    rule: str = "storey_frame_index",
) -> FrameIndex:
    """Writes the check, and the findings of frames, columns and walls."""
    psi, ageing = psi_for(sheet, storey, axis), ageing_factor(sheet.case, storey)
    yielding = found.total_kn / demand.elastic_shear_kn
    beta_c = ageing * psi.psi1 * psi.psi2 * yielding
    text = formula(
        "ξ_y = ({} + 0.7 × {} + 0.7 × {}) / {} = {}; β = ",
        found.columns_kn,
        found.infilled_kn,
        found.walls_kn,
        demand.elastic_shear_kn,
        yielding,
    )
    text += formula("{} × ", ageing) * (sheet.edition == "H") + formula(
        "{} × {} × {} = {}", psi.psi1, psi.psi2, yielding, beta_c
    )
    index = FrameIndex(
        columns_kn=found.columns_kn,
        infilled_kn=found.infilled_kn,
        walls_kn=found.walls_kn,
        capacity_kn=found.total_kn,
        elastic_shear_kn=demand.elastic_shear_kn,
        stiffness_kn_per_m=demand.stiffness_kn_per_m,
        period_s=demand.period_s,
        alpha=demand.alpha,
        yield_coefficient=yielding,
        psi1=psi.psi1,
        psi2=psi.psi2,
        beta_c=beta_c,
        formula=text,
    )
    rated = _rate_lines(sheet, storey, axis, found, index, demand.twist, rule)
    failing = [name for _, finding, names in rated if finding.status == "fail" for name in names]
    sheet.limit(
        rule,
        beta_c,
        ">=",
        1.0,
        "",
        storey,
        direction=axis,
        formula=text,
        elements=failing if status_of(beta_c) == "fail" else (),
    )
    lowest, clause = beta_c, sheet.clause(rule)
    if demand.twist and rated:
        name, edge, _ = min(rated, key=lambda item: round(item[1].index or 0, 6))
        lowest, clause = edge.index or 0.0, sheet.clause("edge_frame_index")
        sheet.limit(
            "edge_frame_index",
            lowest,
            ">=",
            1.0,
            "",
            storey,
            direction=axis,
            line=name,
            formula=edge.formula,
            elements=failing,
        )
    _write_members(sheet, members, storey, axis, found, rule)
    own = DirectionFinding(status=status_of(lowest), index=lowest, clause=clause)
    figures = replace(
        own, beta=yielding, psi1=psi.psi1, psi2=psi.psi2, beta_c=beta_c, factors=psi.factors, formula=text
    )
    # Where brickwork or walls have been rated too, their figures stay, and the worse status holds.
    before = sheet.outcome.directions.get((storey.number, axis), figures)
    weaker = worst([before, own])
    sheet.outcome.directions[storey.number, axis] = replace(
        before, status=weaker.status, index=weaker.index, clause=weaker.clause, frame=index
    )
    return index


def _rate_lines(
    sheet: Sheet, storey: Storey, axis: Axis, found: Resistance, index: FrameIndex, twist: Twist | None, rule: str
) -> list[tuple[str, LineFinding, tuple[str, ...]]]:
    """Each frame and line of walls has the storey's index, less what torsion adds to its force."""

    def finding(position_m: float) -> LineFinding:
        factor = 1 / twist.amplification(position_m) if twist else 1.0
        beta_c = index.beta_c * factor
        return LineFinding(
            status=status_of(beta_c),
            index=beta_c,
            clause=sheet.clause(rule if factor == 1 else "edge_frame_index"),
            beta=index.yield_coefficient,
            psi1=index.psi1,
            psi2=index.psi2,
            torsion_factor=factor,
            beta_c=beta_c,
            formula=index.formula + (formula("; × {} = {}", factor, beta_c) if factor != 1 else ""),
        )

    rated: list[tuple[str, LineFinding, tuple[str, ...]]] = []
    direction, outcome = storey.direction(axis), sheet.outcome
    for frame in direction.frames if found.columns else ():
        outcome.frames[storey.number, axis, frame.name] = finding(frame.position_m)
        rated.append((frame.name, finding(frame.position_m), frame.columns))
    for line in direction.lines:
        if walls := tuple(wall for pier in line.piers if pier.id in found.walls for wall in pier.walls):
            key = storey.number, axis, line.name
            outcome.lines[key] = worst([finding(line.position_m), outcome.lines.get(key, LineFinding())])
            rated.append((line.name, finding(line.position_m), walls))
    return rated


def _write_members(sheet: Sheet, members: Members, storey: Storey, axis: Axis, found: Resistance, rule: str) -> None:
    outcome, direction = sheet.outcome, storey.direction(axis)

    def verdict(line: LineFinding, name: str) -> dict[str, object]:
        own_rule = rule if line.torsion_factor == 1 else "edge_frame_index"
        return {
            "status": line.status,
            "index": line.index,
            "clause": line.clause,
            "rule": own_rule,
            "direction": axis,
            "line": name,
        }

    for frame in direction.frames if found.columns else ():
        line = outcome.frames[storey.number, axis, frame.name]
        for name in frame.columns:
            member = members.columns[storey.number][name]
            before = outcome.columns.get(
                (storey.number, name), ColumnFinding(axial_kn=member.axial_kn, axial_ratio=member.axial_ratio)
            )
            before = replace(before, **{f"{axis}_capacity": found.columns[name]})
            outcome.columns[storey.number, name] = worst([before, replace(before, **verdict(line, frame.name))])
    for wall_line in direction.lines:
        for pier in (pier for pier in wall_line.piers if pier.id in found.walls and pier.share >= 0.2):
            line = outcome.lines[storey.number, axis, wall_line.name]
            for name, share in zip(pier.walls, pier.wall_shares, strict=True):
                before = outcome.walls.get((storey.number, name), WallFinding())
                before = replace(
                    before,
                    net_area_m2=(before.net_area_m2 or 0) + share * pier.net_area_m2,
                    capacity_kn=(before.capacity_kn or 0) + share * found.walls[pier.id],
                )
                outcome.walls[storey.number, name] = worst(
                    [before, replace(before, formula=line.formula, **verdict(line, wall_line.name))]
                )
