"""First level: height, the rigid system and regularity (5.2.1, 5.2.2; 5.3.1 to 5.3.3; 8.6, 8.7)."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

from ...geometry.measurements import AXES, Axis, Storey
from ...geometry.regularity import projections, uncovered_share
from ..gravity import storey_weights_kn
from ..sheet import Sheet
from ..torsion import OBVIOUS_TORSION, Spring, Twist, mass_centres, twists
from . import limits
from .fabric import Fabric

STOREY_STEP_M = 3.0
SITE_IV_SPACING_M = 3.0
SPACING_EXCESS_M = 4.0
HIGHEST_ASPECT = 3.0
SPLIT_LEVEL_M = 0.5
STIFFNESS_RATIO = 2.0
LOWER_PART_SHARE = 0.15  # of a storey's floor: a smaller part that stops early is a porch, not a change in height
RECESS_SHARE = 0.3
# Where the model has no outside ground level, it is taken to lie up to this far under the ground floor.
UNKNOWN_GROUND_M = 0.6


def check_height(sheet: Sheet, limit: tuple[float, int]) -> None:
    building = sheet.building
    sheet.limit("storeys", building.storey_count, "<=", max(0, limit[1]))
    if not building.ground_is_modelled and limit[0] - UNKNOWN_GROUND_M < building.height_m <= limit[0]:
        details = {"provided": building.height_m, "relation": "<=", "required": limit[0], "unit": "m"}
        sheet.write("height", "needs_survey", asks=("ground_z_m",), **details)
    else:
        sheet.limit("height", building.height_m, "<=", max(0, limit[0]), "m")


def check_size(sheet: Sheet, fabric: Fabric) -> None:
    """5.2.1 with its notes, 5.3.1 and 5.3.2. The tables are read at the site's own intensity."""
    basis = sheet.basis
    found = [limits.height_limit(sheet.edition, *kind, basis.intensity, basis.pga) for kind in fabric.kinds]
    height, storeys = limits.strictest(found)
    steps = (basis.category in ("key", "special")) + (fabric.cross_walls != "normal")
    check_height(sheet, (height - STOREY_STEP_M * steps, storeys - steps - (fabric.cross_walls == "very_few")))
    if basis.category in ("key", "special"):
        kinds = [kind for own in fabric.storey_kinds.values() for kind in own]
        weak = any(kind == "solid_brick" and mm < 239 for kind, mm in kinds)
        weak |= any(
            wall.masonry == "rowlock_brick" for storey in fabric.main_storeys for wall in fabric.of_storey(storey)
        )
        sheet.write("key_wall_type", "fail" if weak else "pass")
    thick_brick = all(
        kind not in limits.BLOCKS and (kind != "perforated_brick" or mm >= 239) for kind, mm in fabric.kinds
    )
    tallest = max(fabric.main_storeys, key=lambda storey: storey.height_m)
    sheet.limit(
        "storey_height", tallest.height_m, "<=", 4.0 if thick_brick and sheet.edition == "B" else 3.6, "m", tallest
    )


def check_walls_present(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    for storey in storeys:
        for axis in AXES:
            if not storey.direction(axis).lines:
                sheet.write(
                    "walls_present", "fail", storey, "local" if storey.kind == "roof_room" else None, direction=axis
                )


def spacing_limit_m(sheet: Sheet, fabric: Fabric, storey: Storey) -> tuple[float, bool]:
    """Also whether the table has this floor for these walls. If not, they get no more than solid brick would."""
    floor, kinds = sheet.case.floor_over(storey), fabric.kinds_for(storey)
    found = [limits.spacing_limit_m(sheet.edition, *kind, floor, sheet.intensity) for kind in kinds]
    solid = limits.spacing_limit_m(sheet.edition, "solid_brick", 240, floor, sheet.intensity)
    limit = min(filter(None, [*found, solid]), default=0.0)
    limit -= SITE_IV_SPACING_M * (sheet.basis.site_class == "IV" and sheet.edition in ("A", "H"))
    return max(0.0, limit), None not in found


def check_spacing(sheet: Sheet, fabric: Fabric) -> set[int]:
    """Gives the storeys whose cross walls stand too far apart for the floor to be rigid."""
    too_wide: set[int] = set()
    for storey in fabric.main_storeys:
        spacing, (limit, permitted) = storey.transverse.max_spacing_m, spacing_limit_m(sheet, fabric, storey)
        if not permitted:
            sheet.write("floor_permitted", "fail", storey, asks=("floor",))
            too_wide.add(storey.number)
        if (permitted or spacing > limit) and not sheet.limit(
            "spacing", spacing, "<=", limit, "m", storey, direction="transverse"
        ):
            too_wide.add(storey.number)
            sheet.lower("psi1", 0.9, "spacing", [storey.number], axes=["transverse"], line_value=1.0)
            sheet.limit("spacing_beyond", spacing, "<=", limit + SPACING_EXCESS_M, "m", storey, direction="transverse")
    if fabric.cross_walls != "normal":
        cast = all(sheet.case.floor_over(storey) == "cast" for storey in fabric.main_storeys)
        sheet.write("large_room_floors", "pass" if cast else "fail", asks=("floor",))
    return too_wide


def check_aspect(sheet: Sheet) -> None:
    building = sheet.building
    aspect = building.height_m / sheet.book.get("width_m", implied=building.width_m)
    required = limits.ASPECT[sheet.edition][sheet.intensity - 6]
    # A gallery is no part of the width, and the model does not say how wide it is.
    is_open = aspect <= required and sheet.book.peek("gallery") and sheet.book.peek("width_m") is None
    slender = not sheet.limit(
        "aspect", None if is_open else aspect, "<=", required, asks=("width_m",) if is_open else ()
    )
    slender |= not sheet.limit("height_to_length", building.height_m, "<=", building.length_m, "m")
    if slender:
        count = building.storey_count
        upper_third = range(count - math.ceil(count / 3) + 1, len(building.storeys) + 1)
        sheet.lower("psi1", 0.85 if round(aspect, 6) < 2.6 else 0.75, "aspect", upper_third)
        sheet.limit("aspect_beyond", aspect, "<=", HIGHEST_ASPECT)


def stiffness_ratios(storeys: Sequence[Storey]) -> list[tuple[float, Storey, Axis]]:
    """For each pair of neighbouring storeys, the stiffer over the softer, with the softer."""
    ratios: list[tuple[float, Storey, Axis]] = []
    for pair in itertools.pairwise(storeys):
        for axis in AXES:
            stiffness = {
                storey.number: sum(line.stiffness_m for line in storey.direction(axis).lines) for storey in pair
            }
            softer = min(pair, key=lambda storey: stiffness[storey.number])
            if stiffness[softer.number]:
                ratios.append((round(max(stiffness.values()) / stiffness[softer.number], 6), softer, axis))
    return ratios


def is_uneven(storeys: Sequence[Storey], weights_kn: dict[int, float]) -> bool:
    """5.2.16: mass or stiffness that is clearly uneven over the height."""
    heavy_above = any(weights_kn[b.number] > 1.5 * weights_kn[a.number] for a, b in itertools.pairwise(storeys))
    return heavy_above or any(ratio > STIFFNESS_RATIO for ratio, _, _ in stiffness_ratios(storeys))


def check_regularity(sheet: Sheet, fabric: Fabric) -> None:
    """5.2.2-2, from 7 degrees."""
    if sheet.intensity < 7 and sheet.edition != "B":
        sheet.skip("height_change", "split_level", "stiffness_ratio", "plan_recess")
    else:
        _check_steps(sheet, fabric.main_storeys)
        _check_stiffness(sheet, fabric.main_storeys)
        if sheet.has("plan_recess"):
            deepest = max((p.share for storey in fabric.main_storeys for p in projections(storey.outline)), default=0.0)
            sheet.limit("plan_recess", deepest, "<=", RECESS_SHARE)
    sheet.ask("walls_continuous", "walls_continuous")
    sheet.ask("foundations_level", "foundations_uniform")
    sheet.ask("current_layout", "layout_regular")


def _check_steps(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    count = sheet.building.storey_count
    stops = [low.number for low, high in itertools.pairwise(storeys) if uncovered_share(low, high) > LOWER_PART_SHARE]
    if not sheet.limit("height_change", count - min(stops, default=count), "<=", 1):
        sheet.lower("psi1", 0.9, "height_change", range(min(stops), count + 1))
    steps = [(storey.split_level_m, storey) for storey in storeys if storey.split_level_m is not None]
    if not steps:
        if sheet.ask("split_level", "split_level", good=False) is False:
            sheet.lower("psi1", 0.9, "split_level", [storey.number for storey in storeys])
    elif sheet.book.peek("split_level") is False:
        sheet.ask("split_level", "split_level", good=False)
    else:
        split = [(step, storey) for step, storey in steps if step > SPLIT_LEVEL_M]
        for step, storey in split or [max(steps, key=lambda item: item[0])]:
            sheet.limit("split_level", step, "<=", SPLIT_LEVEL_M, "m", storey, asks=("split_level",))
        if split or (sheet.book.peek("split_level") and sheet.ask("split_level", "split_level", good=False) is False):
            affected = {storey.number + i for _, storey in split for i in (-1, 0)} or {
                storey.number for storey in storeys
            }
            sheet.lower("psi1", 0.9, "split_level", affected)


def _check_stiffness(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    ratios = stiffness_ratios(storeys)
    if not ratios:
        sheet.skip("stiffness_ratio")
        return
    worst = {(storey.number, axis): (ratio, storey, axis) for ratio, storey, axis in sorted(ratios, key=lambda r: r[0])}
    soft = [item for item in worst.values() if item[0] > STIFFNESS_RATIO]
    for ratio, storey, axis in soft or [max(ratios, key=lambda item: item[0])]:
        if not sheet.limit("stiffness_ratio", ratio, "<=", STIFFNESS_RATIO, storey=storey, direction=axis):
            sheet.lower("psi1", 0.85 if ratio < 3 else 0.75, "stiffness_ratio", [storey.number], axes=[axis])


def check_torsion(sheet: Sheet, fabric: Fabric) -> dict[tuple[int, Axis], Twist]:
    """Gives the storeys and directions where torsion is obvious. A timber floor cannot twist a building."""
    centres = mass_centres(sheet.case.above_ground, storey_weights_kn(sheet.case))
    found: list[tuple[float, Storey, Axis, Twist]] = []
    for storey in fabric.main_storeys:
        if sheet.case.floor_over(storey) in ("cast", "precast"):
            springs: dict[Axis, list[Spring]] = {
                axis: [(line.position_m, line.stiffness_m) for line in storey.direction(axis).lines] for axis in AXES
            }
            for axis, twist in twists(springs, centres[storey.number]).items():
                found.append(
                    (max((twist.amplification(at) for at, _ in springs[axis]), default=1), storey, axis, twist)
                )
    obvious = [item for item in found if round(item[0], 6) > OBVIOUS_TORSION]
    if not found or (sheet.intensity < 7 and sheet.edition != "B"):
        sheet.skip("torsion")
    else:
        for gain, storey, axis, twist in obvious or [max(found, key=lambda item: round(item[0], 6))]:
            text = f"e = {abs(twist.eccentricity_m):.2f} m"
            sheet.limit("torsion", gain, "<=", OBVIOUS_TORSION, storey=storey, direction=axis, formula=text)
        if obvious and sheet.edition == "H":
            sheet.lower("psi1", 0.85, "torsion", [storey.number for storey in fabric.storeys])
    return {(storey.number, axis): twist for _, storey, axis, twist in obvious}
