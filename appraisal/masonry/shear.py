"""The shear check, pier by pier (5.3.12): storey shear to lines by tributary area, then to piers by stiffness."""

from __future__ import annotations

from dataclasses import replace

from ...geometry.measurements import Axis, Line, Storey
from ..ageing import ageing_factor
from ..gravity import Loads, storey_weights_kn, take_down
from ..result import DirectionFinding, LineFinding, PierShear
from ..sheet import Sheet
from ..tables import formula
from ..torsion import Twist
from .fabric import Fabric
from .index import status_of
from .influence import psi_for
from .pier_capacity import pier_capacity
from .strength import pier_stiffness

MAIN_ALLOWANCE, SECONDARY_ALLOWANCE = 0.95, 0.90  # 3.0.3
_TINY_KN = 1e-6


def axial_loads(sheet: Sheet, fabric: Fabric) -> Loads:
    case = sheet.case
    if "axial_loads" not in case.memo:
        case.memo["axial_loads"] = take_down(case.above_ground, storey_weights_kn(case), fabric.bears)[0]
    return case.memo["axial_loads"]


def has_allowance(sheet: Sheet) -> bool:
    """3.0.3: class B may fall a little short, once every one of its measures is known to be met."""
    measures = [check for check in sheet.checks if check.effect not in ("index", "beside")]
    met = all(check.status in ("pass", "not_applicable") for check in measures)
    return met and sheet.edition == "B" and sheet.basis.standard == "gb50023"


def check_direction(
    sheet: Sheet,
    fabric: Fabric,
    storey: Storey,
    axis: Axis,
    storey_shear_kn: float,
    twist: Twist | None,
    allowance: bool,
) -> None:
    outcome, lines = sheet.outcome, storey.direction(axis).lines
    key: tuple[int, Axis] = storey.number, axis
    clause, missing_m2 = sheet.clause("pier_shear"), 0.0
    weakest: tuple[Line, PierShear] | None = None
    failing: list[str] = []
    # Walls that bear no floor are secondary only beside others that do.
    has_main = any(fabric.bears(storey, pier) for line in lines for pier in line.piers if pier.net_area_m2)
    required = (MAIN_ALLOWANCE, SECONDARY_ALLOWANCE if has_main else MAIN_ALLOWANCE) if allowance else (1.0, 1.0)
    for line in lines:
        shear_kn = storey_shear_kn * outcome.tributary_areas[*key, line.name] / storey.floor_area_m2
        piers = _check_line(sheet, fabric, storey, axis, line, shear_kn, twist, required)
        outcome.piers.update({(*key, number): pier for number, pier in piers.items()})
        worst = min(piers.values(), key=_margin)
        weakest = (line, worst) if weakest is None or _margin(worst) < _margin(weakest[1]) else weakest
        for pier in line.piers:
            if pier.id in piers and status_of(piers[pier.id].ratio, piers[pier.id].required) == "fail":
                missing_m2 += pier.net_area_m2 * (piers[pier.id].required / piers[pier.id].ratio - 1)
                failing += pier.walls
        beside = outcome.lines.get((*key, line.name), LineFinding())
        status = status_of(worst.ratio, worst.required)
        outcome.lines[*key, line.name] = replace(
            beside, status=status, index=worst.ratio, clause=clause, shear_kn=shear_kn
        )
    ratio, least = (weakest[1].ratio, weakest[1].required) if weakest else (0.0, 1.0)
    details = {"line": weakest[0].name, "formula": weakest[1].formula} if weakest else {}
    sheet.limit("pier_shear", ratio, ">=", least, "", storey, direction=axis, elements=failing, **details)
    beside = outcome.directions.get(key, DirectionFinding())
    outcome.directions[key] = replace(
        beside,
        status=status_of(ratio, least),
        index=ratio,
        clause=clause,
        capacity_ratio=ratio,
        missing_wall_area_m2=missing_m2 if weakest else beside.missing_wall_area_m2,
    )


def _margin(pier: PierShear) -> float:
    return round(pier.ratio / pier.required, 6)


def _check_line(
    sheet: Sheet,
    fabric: Fabric,
    storey: Storey,
    axis: Axis,
    line: Line,
    shear_kn: float,
    twist: Twist | None,
    required: tuple[float, float],
) -> dict[int, PierShear]:
    """`required` is the least ratio of a bearing pier, and of a self-bearing one."""
    piers = [pier for pier in line.piers if pier.net_area_m2]
    # By its mean thickness, and for a facet by its part of the whole curve.
    stiffness = {pier.id: pier_stiffness(pier.net_area_m2 / pier.width_m, pier.aspect) for pier in piers}
    psi = psi_for(sheet, storey, axis, line.walls)
    # A roof room's shear is already tripled, which is what its psi2 stands for.
    psi2 = min((f.value for f in psi.factors if f.kind == "psi2" and f.row != "roof_room"), default=1.0)
    reduction = psi.psi1 * psi2 * ageing_factor(sheet.case, storey)
    load_factor = sheet.basis.load_factor * (twist.amplification(line.position_m) if twist else 1.0)
    loads, total = axial_loads(sheet, fabric), sum(stiffness.values())
    checked: dict[int, PierShear] = {}
    for pier in piers:
        own_kn, axial_kn = shear_kn * stiffness[pier.id] / total, loads[storey.number, pier.id]
        capacity = pier_capacity(sheet, fabric, storey, axis, pier, axial_kn)
        demand_kn = max(_TINY_KN, load_factor * own_kn)
        ratio = reduction * capacity.capacity_kn / demand_kn
        text = formula("; {} × {} / ({} × {}) = {}", reduction, capacity.capacity_kn, load_factor, own_kn, ratio)
        checked[pier.id] = PierShear(
            axial_kn=axial_kn,
            stress_mpa=capacity.stress_mpa,
            strength_mpa=capacity.strength_mpa,
            zeta_n=capacity.zeta_n,
            gamma=capacity.gamma,
            shear_kn=own_kn,
            demand_kn=demand_kn,
            capacity_kn=capacity.capacity_kn,
            ratio=ratio,
            required=required[not fabric.bears(storey, pier)],
            clause=capacity.clause,
            formula=capacity.formula + text,
        )
    return checked
