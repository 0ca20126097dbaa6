"""The brick walls of a framed storey: chapter 7's least sizes and strengths, and the index with its own factors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...geometry.measurements import AXES, Axis, Direction, Line, Storey
from ..concrete.stiffness import line_stiffness_m
from ..gravity import storey_gravities
from ..masonry import index
from ..masonry.fabric import Fabric
from ..masonry.findings import write_wall_findings
from ..mortar_trials import GRADES
from ..sheet import Sheet
from ..torsion import Twist
from . import limits


def brick_part(storey: Storey) -> Storey:
    """The storey without its concrete walls; the brick lines then share the floor by stiffness."""
    if not any(pier.concrete for pier in storey.piers()):
        return storey

    def of_brick(direction: Direction) -> Direction:
        stiffness = {line.name: line_stiffness_m(line, concrete=False) for line in direction.lines}
        lines = [_brick_line(line, stiffness, storey.floor_area_m2) for line in direction.lines if stiffness[line.name]]
        others = tuple(pier for pier in direction.other_piers if not pier.concrete)
        return replace(
            direction, lines=tuple(lines), other_piers=others, net_wall_area_m2=sum(line.net_area_m2 for line in lines)
        )

    transverse, longitudinal = of_brick(storey.transverse), of_brick(storey.longitudinal)
    used = {wall for pier in storey.piers() if not pier.concrete for wall in pier.walls}
    walls = tuple(wall for wall in storey.walls if wall.role != "seismic" or wall.global_id in used)
    return replace(storey, walls=walls, transverse=transverse, longitudinal=longitudinal)


def _brick_line(line: Line, stiffness: Mapping[str, float], floor_area_m2: float) -> Line:
    piers = tuple(pier for pier in line.piers if not pier.concrete)
    area_m2 = floor_area_m2 * stiffness[line.name] / sum(stiffness.values())
    net_m2 = sum(pier.net_area_m2 for pier in piers)
    return replace(
        line,
        piers=piers,
        net_area_m2=net_m2,
        stiffness_m=stiffness[line.name],
        rigid_area_m2=area_m2,
        flexible_area_m2=area_m2,
    )


def check_brickwork(sheet: Sheet, fabric: Fabric) -> None:
    """7.2.3, 7.3.3 and 10.8."""
    walls = [wall for storey in fabric.main_storeys for wall in fabric.of_storey(storey)]
    if not walls:
        sheet.skip("wall_thickness", "mortar", "unit_strength")
        return
    thin = [wall.wall.global_id for wall in walls if (wall.wall.core_thickness_m or 0) < 0.239]
    thinnest_mm = round(1000 * min(wall.wall.core_thickness_m or 0 for wall in walls))
    sheet.limit("wall_thickness", thinnest_mm, ">=", 240, "mm", elements=thin)
    required = 5.0 if sheet.intensity >= 8 and sheet.edition != "H" else 2.5
    weakest = min(wall.mortar_mpa for wall in walls)
    effect = "outright" if weakest < GRADES[0] else None
    sheet.limit("mortar", weakest, ">=", required, "MPa", effect=effect, asks=("mortar",))
    units = [wall.unit_mpa for wall in walls]
    sheet.limit("unit_strength", None if None in units else min(filter(None, units)), ">=", 7.5, "MPa", asks=("unit",))


def rate_brickwork(
    sheet: Sheet,
    fabric: Fabric,
    storey: Storey,
    ratio_factors: Mapping[Axis, float],
    twists: Mapping[tuple[int, Axis], Twist],
) -> None:
    """`ratio_factors` scale the base area ratio; a direction with 0 is left to its concrete walls."""
    gravity = index.index_gravity(sheet, storey, storey_gravities(sheet.case))
    lam = index.intensity_factor(sheet, limits.INTENSITY_FACTORS)
    for axis in AXES:
        index.settle_tributary_areas(sheet, fabric, storey, axis, too_wide=False)
        if ratio_factors[axis]:
            setting = index.Setting(lam, gravity, twists.get((storey.number, axis)), ratio_factor=ratio_factors[axis])
            index.rate_direction(sheet, fabric, storey, axis, setting, decides=True)
    write_wall_findings(sheet.outcome, storey, fabric.unrated)
