"""Ring beams: where tables 5.2.4-2 and 5.3.5-4 need them, and what table 5.2.14-1 takes off where they lack."""

from __future__ import annotations

from typing import Literal

from ...geometry.measurements import Floor, Storey
from ..sheet import Sheet
from .fabric import Fabric
from .limits import HOLLOW

Need = Literal["none", "alternate", "every"]
MOST_MISSING_FLOORS = 2
_ALL_ROUND = 0.95


def class_a_need(is_roof: bool, floor: Floor, intensity: int, storeys: int, spacing_m: float) -> Need:
    """Table 5.2.4-2, for solid brick."""
    if intensity == 6:
        return "none"
    if is_roof:
        return "none" if intensity == 7 and storeys <= 2 and floor == "precast" else "every"
    if intensity == 7:
        return "alternate" if spacing_m > 8 or storeys > 4 else "none"
    if intensity == 8:
        return "every" if spacing_m > 8 else "alternate" if storeys > 3 else "none"
    return "every" if storeys > 2 and spacing_m > 4 else "none"


def _need(sheet: Sheet, fabric: Fabric, storey: Storey, outer: bool) -> Need:
    floor, count = sheet.case.floor_over(storey), sheet.building.storey_count
    if floor == "cast":
        return "none"
    kinds = fabric.kinds_for(storey)
    thin = any(kind in HOLLOW or (kind == "solid_brick" and mm < 239) for kind, mm in kinds)
    if floor == "brick_arch" or fabric.is_block or sheet.edition == "C" or (thin and outer):
        return "every"
    if sheet.edition == "A":
        need = class_a_need(
            storey.number == count, floor, sheet.intensity, count, round(storey.transverse.max_spacing_m, 4)
        )
    else:
        on_cross_walls = sheet.book.peek("bearing", storey) == "transverse"
        need = "alternate" if sheet.intensity <= 7 and storey.number < count and on_cross_walls else "every"
    return "every" if need != "none" and sheet.book.peek("bearing", storey) == "longitudinal" else need


def _as_modelled(storey: Storey, outer: bool, modelled: bool) -> bool | None:
    """A model with no ring beam anywhere is silent about them. For inner walls it can only tell all from none."""
    runs = [run for run in storey.runs if run.exterior == outer]
    if not runs:
        return True
    share = sum(run.length_m for run in runs if run.ring_beam) / sum(run.length_m for run in runs)
    return None if not modelled else True if share >= _ALL_ROUND else False if outer or share == 0 else None


def check_ring_beams(sheet: Sheet, fabric: Fabric) -> None:
    if not sheet.has("ring_beam_outer"):
        return
    count = sheet.building.storey_count
    modelled = any(run.ring_beam and run.exterior for storey in fabric.storeys for run in storey.runs)
    any_needed = False
    for rule, outer in (("ring_beam_outer", True), ("ring_beam_inner", False)):
        lacking: list[int] = []
        above: bool | None = False
        asked = len(sheet.checks)
        for storey in reversed(fabric.main_storeys):
            need, implied = _need(sheet, fabric, storey, outer), _as_modelled(storey, outer, modelled)
            stated = sheet.book.peek(rule, storey)
            present = sheet.case.floor_over(storey) == "cast" or (implied if stated is None else stated)
            if need == "every" or (need == "alternate" and not above):
                present = sheet.ask(rule, rule, storey, implied=implied)
                if present is False:
                    lacking.append(storey.number)
                    present = True  # one is missing here; the floor below is not blamed for it too
            above = present
        any_needed |= len(sheet.checks) > asked
        if len(sheet.checks) == asked:
            sheet.skip(rule)
        if outer:
            _lower_for_outer(sheet, lacking, count)
        elif lacking:
            sheet.lower("psi1", 0.9, "ring_beam_inner", {number + step for number in lacking for step in (0, 1)})
    sheet.ask("ring_beam_details", "ring_beam_details") if any_needed else sheet.skip("ring_beam_details")


def _lower_for_outer(sheet: Sheet, lacking: list[int], count: int) -> None:
    floors = [number for number in lacking if number < count]
    if count in lacking:
        sheet.lower("psi1", 0.7, "ring_beam_roof", [count])
    if len(floors) == 1:
        sheet.lower("psi1", 0.9, "ring_beam_one_floor", [floors[0], floors[0] + 1])
    elif floors:
        sheet.lower("psi1", 0.8, "ring_beam_two_floors", range(1, count + 1))
    if len(floors) > MOST_MISSING_FLOORS:
        sheet.limit("ring_beam_outer", len(floors), "<=", MOST_MISSING_FLOORS, effect="outright")
