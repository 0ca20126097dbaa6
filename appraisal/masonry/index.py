"""Second level: the storey's average and composite indices, and each line's (5.2.13 to 5.2.15)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...geometry.measurements import Axis, Line, Storey, tributary_area_m2
from ...notes import Note
from ..ageing import ageing_factor
from ..result import DirectionFinding, LineFinding, Status
from ..sheet import Sheet, meets
from ..tables import formula
from ..torsion import Twist
from . import limits
from .base_ratio import BASE_GRAVITY, base_ratio, uses_suspect_cell, wall_family
from .fabric import Fabric
from .influence import psi_for


def average_index(wall_area_m2: float, floor_area_m2: float, xi0: float, intensity_factor: float) -> float:
    """5.2.13, and 5.2.15 for a line with its tributary area."""
    return wall_area_m2 / (floor_area_m2 * xi0 * intensity_factor)


def composite_index(psi1: float, psi2: float, beta: float) -> float:
    """5.2.14 and 5.2.15."""
    return psi1 * psi2 * beta


def combined_base_ratio(areas_and_ratios: list[tuple[float, float]]) -> float:
    """B.0.1-2: walls of different families or mortars combine by area."""
    return sum(area for area, _ in areas_and_ratios) / sum(area / ratio for area, ratio in areas_and_ratios)


def status_of(index: float, required: float = 1.0) -> Status:
    return "pass" if meets(index, ">=", required) else "fail"


@dataclass(frozen=True, slots=True)
class Setting:
    """What one storey's index depends on, besides its walls."""

    intensity_factor: float
    gravity_kn_m2: float
    twist: Twist | None = None
    too_wide: bool = False  # its cross walls are too far apart for the floor to be rigid
    ratio_factor: float = 1.0  # B.0.2 and B.0.3


def intensity_factor(sheet: Sheet, table: Mapping[str, tuple[float, ...]] = limits.INTENSITY_FACTORS) -> float:
    return table[sheet.edition][limits.ACCELERATIONS.index(sheet.basis.pga)] * sheet.basis.terrain_factor


def index_gravity(sheet: Sheet, storey: Storey, gravities: Mapping[int, float]) -> float:
    """A storey's shear comes from those above it too, so heavier ones there raise its g_E."""
    above = [other for other in sheet.case.main_storeys if other.number >= storey.number] or [storey]
    mean = sum(gravities[s.number] * s.floor_area_m2 for s in above) / sum(s.floor_area_m2 for s in above)
    return max(gravities[storey.number], round(mean, 6))


def settle_tributary_areas(sheet: Sheet, fabric: Fabric, storey: Storey, axis: Axis, too_wide: bool) -> None:
    """A cast floor that spans too far is no longer rigid. A jacketed wall draws more load, as it is stiffer too."""
    floor, lines = sheet.case.floor_over(storey), storey.direction(axis).lines
    floor = "precast" if floor == "cast" and too_wide else floor
    weights = [line.rigid_area_m2 * _mean_capacity_factor(fabric, storey, line) for line in lines]
    for line, weight in zip(lines, weights, strict=True):
        rigid_m2 = storey.floor_area_m2 * weight / sum(weights)
        sheet.outcome.tributary_areas[storey.number, axis, line.name] = tributary_area_m2(
            rigid_m2, line.flexible_area_m2, floor
        )


def _mean_capacity_factor(fabric: Fabric, storey: Storey, line: Line) -> float:
    gains = (
        p.net_area_m2 * share * (w.capacity_factor - 1) for p in line.piers for w, share in fabric.parts(storey, p)
    )
    return 1 + sum(gains) / line.net_area_m2


def _effective_areas(sheet: Sheet, fabric: Fabric, storey: Storey, axis: Axis, line: Line) -> list[tuple[float, float]]:
    """The line's walls as areas of solid brick, each with its base area ratio."""
    count = sheet.building.storey_count
    number = min(storey.number, count)
    found: list[tuple[float, float]] = []
    for pier in (pier for pier in line.piers if pier.net_area_m2):
        has_opening = bool(storey.runs[pier.run].openings) or "opening" in pier.ends
        for wall, share in fabric.parts(storey, pier):
            cell = (
                wall_family(axis == "transverse", has_opening, fabric.bears(storey, pier, wall)),
                count,
                number,
                wall.effective_mortar_mpa,
            )
            area = (
                share
                * pier.net_area_m2
                * limits.area_factor(wall.masonry, 1000 * pier.thickness_m)
                * wall.capacity_factor
            )
            found.append((area, base_ratio(*cell)))
            if (
                uses_suspect_cell(*cell)
                and (note := Note("suspect_table_cell", {"storey": storey.name})) not in sheet.outcome.notes
            ):
                sheet.outcome.notes.append(note)
    return found


def lower_for_weak_mortar(sheet: Sheet, fabric: Fabric) -> None:
    """5.2.14-2: brickwork in M0.4."""
    weak = [s.number for s in fabric.storeys if any(wall.effective_mortar_mpa < 1 for wall in fabric.of_storey(s))]
    if weak:
        sheet.lower("psi1", 0.9, "weak_mortar", weak)


def rate_direction(sheet: Sheet, fabric: Fabric, storey: Storey, axis: Axis, setting: Setting, decides: bool) -> None:
    """Writes the indices of one storey and direction. Unless it `decides`, they stand beside the shear check."""
    outcome, lines = sheet.outcome, storey.direction(axis).lines
    areas = {line.name: _effective_areas(sheet, fabric, storey, axis, line) for line in lines}
    everything = [pair for pairs in areas.values() for pair in pairs]
    area = sum(part for part, _ in everything)
    bare = base_ratio(wall_family(axis == "transverse", False, True), sheet.building.storey_count, 1, 10.0)
    scale = setting.ratio_factor * setting.gravity_kn_m2 / BASE_GRAVITY
    xi0 = scale * (combined_base_ratio(everything) if area else bare)
    ageing, lam = ageing_factor(sheet.case, storey), setting.intensity_factor
    aged = formula("{} × ", ageing) if sheet.edition == "H" else ""

    mortars_differ = len({wall.effective_mortar_mpa for wall in fabric.of_storey(storey)}) > 1

    def worked(name: str, wall_m2: float, floor_m2: float, ratio: float, beta: float, *factors: float) -> str:
        text = f"{name} = {aged}" + formula("{} / ({} × {} × {}) = {}", wall_m2, floor_m2, ratio, lam, beta)
        product = " × ".join(formula("{}", value) for value in (*factors[:-1], beta))
        return f"{text}; {name}_c = {product} = {formula('{}', factors[-1])}"

    missing_on_lines = 0.0
    findings: dict[str, LineFinding] = {}
    for line in lines:
        own, floor_m2 = (
            sum(part for part, _ in areas[line.name]),
            outcome.tributary_areas[storey.number, axis, line.name],
        )
        # A line in weak mortar must not borrow the strength of its neighbours'.
        ratio = max(xi0, scale * combined_base_ratio(areas[line.name])) if mortars_differ and own else xi0
        beta = ageing * average_index(own, max(floor_m2, 1e-3), ratio, lam)
        psi = psi_for(sheet, storey, axis, line.walls)
        torsion = 1 / setting.twist.amplification(line.position_m) if setting.twist else 1.0
        beta_c = composite_index(psi.psi1, psi.psi2, beta) * torsion
        missing_on_lines += line.net_area_m2 * max(0.0, 1 / beta_c - 1) if beta_c else 0.0
        factors = (psi.psi1, psi.psi2, torsion) if setting.twist else (psi.psi1, psi.psi2)
        findings[line.name] = outcome.lines[storey.number, axis, line.name] = LineFinding(
            status=status_of(beta_c),
            index=beta_c,
            clause=sheet.clause("line_index"),
            beta=beta,
            psi1=psi.psi1,
            psi2=psi.psi2,
            torsion_factor=torsion,
            beta_c=beta_c,
            formula=worked("β", own, floor_m2, ratio, beta, *factors, beta_c),
        )

    beta = ageing * average_index(area, storey.floor_area_m2, xi0, lam)
    psi = psi_for(sheet, storey, axis)
    beta_c = composite_index(psi.psi1, psi.psi2, beta)
    text = worked("β", area, storey.floor_area_m2, xi0, beta, psi.psi1, psi.psi2, beta_c)
    rule = "composite_index" if psi.factors else "average_index"
    weakest = min(lines, key=lambda line: round(findings[line.name].beta_c or 0, 6), default=None)
    line_index = (findings[weakest.name].beta_c or 0.0) if weakest else beta_c
    # 5.2.15: where only the spacing pulls the storey under 1, its lines may speak for it.
    by_lines = setting.too_wide and beta_c < 1 <= round(line_index, 6)
    beside = None if decides else "beside"
    sheet.limit(
        rule, beta_c, ">=", 1.0, "", storey, direction=axis, formula=text, effect="beside" if by_lines else beside
    )
    if weakest:
        failing = [wall for line in lines if findings[line.name].status == "fail" for wall in line.walls]
        details = {
            "direction": axis,
            "line": weakest.name,
            "elements": failing,
            "formula": findings[weakest.name].formula,
        }
        sheet.limit("line_index", line_index, ">=", 1.0, "", storey, effect=beside, **details)
    line_governs = by_lines or round(line_index, 6) < round(beta_c, 6)
    index = line_index if line_governs else beta_c
    net = storey.direction(axis).net_wall_area_m2
    missing = net * (1 / beta_c - 1) if beta_c else storey.floor_area_m2 * xi0 * lam / (ageing * psi.psi1 * psi.psi2)
    outcome.directions[storey.number, axis] = DirectionFinding(
        status=status_of(index),
        index=index,
        clause=sheet.clause("line_index" if line_governs else rule),
        effective_area_m2=area,
        xi0=xi0,
        intensity_factor=lam,
        beta=beta,
        psi1=psi.psi1,
        psi2=psi.psi2,
        beta_c=beta_c,
        factors=psi.factors,
        missing_wall_area_m2=max(missing, missing_on_lines) if status_of(index) == "fail" else 0.0,
        formula=text,
    )
