"""First level: materials, and what ties the building together (5.2.3 to 5.2.5; 5.3.4 to 5.3.9; 8.8, 8.9)."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...geometry.measurements import Storey
from ..sheet import Sheet, meets
from . import limits
from .fabric import Fabric, least_unit_mpa
from .ring_beams import check_ring_beams

SHORTEST_SEAT = 0.75
WORST_TIE_FACTOR, BEST_TIE_FACTOR = 0.8, 0.95
UNIT_GRADE_STEP_MPA = 2.5


def least_mortar_mpa(edition: str, is_block: bool, intensity: int, storeys: int) -> float:
    """5.2.3-2, 5.3.4-1 and 8.8.2; for class C, the current code's."""
    if edition == "A" and not is_block:
        return 0.4 if intensity == 6 or (intensity == 7 and storeys <= 2) else 1.0
    return {"A": (1.0, 2.5), "B": (2.5, 5.0), "C": (5.0, 7.5), "H": (1.0, 1.0)}[edition][is_block]


def check_materials(sheet: Sheet, fabric: Fabric) -> None:
    walls = list(fabric.walls.values())
    if not walls:
        return
    count = sheet.building.storey_count
    mortars = [
        (w.mortar_mpa, least_mortar_mpa(sheet.edition, w.masonry in limits.BLOCKS, sheet.intensity, count))
        for w in walls
    ]
    provided, required = min(mortars, key=lambda pair: pair[0] / pair[1])
    # Below M0.4 no table has a value; class B's minimum is mandatory, where class A's is a recommendation.
    effect = "outright" if provided < 0.4 else "judgement" if sheet.edition == "B" else None
    sheet.limit("mortar", provided, ">=", required, "MPa", effect=effect, asks=("mortar",))
    units = [(wall.unit_mpa, least_unit_mpa(sheet.edition, wall.masonry)) for wall in walls]
    unit, least = min(units, key=lambda pair: 1 - 1e-3 if pair[0] is None else pair[0] / pair[1])
    far_below = unit is not None and unit < least - (UNIT_GRADE_STEP_MPA if sheet.edition in ("A", "H") else 0)
    sheet.limit("unit_strength", unit, ">=", least, "MPa", effect="judgement" if far_below else None, asks=("unit",))


def check_connections(sheet: Sheet, fabric: Fabric) -> None:
    floors = {storey.number: sheet.case.floor_over(storey) for storey in fabric.main_storeys}
    sheet.ask("junctions", "junctions_bonded")
    if sheet.edition == "A" or fabric.is_block:
        sheet.ask("junction_ties", "junction_ties")
    _check_tie_columns(sheet, fabric)
    check_ring_beams(sheet, fabric)
    if sheet.has("tie_concrete"):
        least = 20 if any(kind == "medium_block" for kind, _ in fabric.kinds) else 15
        sheet.limit("tie_concrete", sheet.book.get("concrete"), ">=", least, "MPa", asks=("concrete",))
    if not sheet.ask_where(floors[max(floors)] == "timber", "timber_truss", "truss_braced"):
        sheet.skip("timber_truss")
    if not sheet.ask_where("precast" in floors.values(), "planks_grouted", "planks_grouted"):
        sheet.skip("planks_grouted")
    sheet.ask("floors_tied", "floors_tied")
    # Cast floors have no seat to slip from, but the later codes ask how far they reach into the wall.
    seated = [
        s
        for s in fabric.main_storeys
        if floors[s.number] != "cast" or sheet.edition in ("B", "C") or sheet.book.peek("seat_ratio", s) is not None
    ]
    check_seats(sheet, seated) if seated else sheet.skip("seat")


def check_seats(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    ratios = {storey.number: sheet.book.get("seat_ratio", storey) for storey in storeys}
    alike = len(set(ratios.values())) == 1
    for storey in storeys[:1] if alike else storeys:
        ratio = ratios[storey.number]
        effect = "outright" if ratio is not None and not meets(ratio, ">=", SHORTEST_SEAT) else None
        if not sheet.limit(
            "seat", ratio, ">=", 1.0, storey=None if alike else storey, effect=effect, asks=("seat_ratio",)
        ):
            sheet.lower(
                "psi1", 0.9 if meets(ratio or 0, ">=", 0.85) else 0.8, "seat", ratios if alike else [storey.number]
            )


def required_tie_row(sheet: Sheet, fabric: Fabric) -> int:
    """The row of table 5.2.4-1 or 5.3.5-1 to -3 that holds; 0 for none."""
    count, few = sheet.building.storey_count, fabric.cross_walls != "normal"
    if sheet.edition == "A":
        if sheet.basis.category not in ("key", "special"):
            return 0
        return limits.tie_column_row(count + few, min(9, sheet.basis.intensity + fabric.is_block))
    gallery = sheet.book.get("gallery", default=False)
    low = count <= {6: 4, 7: 3, 8: 2, 9: 0}[sheet.intensity]
    count += 2 if few and gallery and low else 1 if few or gallery else 0
    return max(
        limits.tie_column_row(count + (kind == "fly_ash_block"), sheet.intensity, kind) for kind, _ in fabric.kinds
    )


def missing_tie_columns(storeys: Sequence[Storey], row: int, intensity: int) -> tuple[int, int]:
    """How many are missing, of how many that are needed, at the junctions that a model shows."""
    missing = needed = 0
    for storey in storeys:
        for kind, from_row in (
            ("corner", 1),
            ("long_gable", 2),
            ("cross_facade", 2),
            ("inner", 3 if intensity == 9 else 4),
        ):
            places = [junction.tied for junction in storey.junctions if junction.kind == kind]
            wanted = 0 if row < from_row else len(places)
            if kind == "cross_facade" and row == 2:  # every other cross wall, at both its ends
                wanted = 2 * math.floor(wanted / 4)
            needed, missing = needed + wanted, missing + max(0, wanted - sum(places))
    return missing, needed


def _check_tie_columns(sheet: Sheet, fabric: Fabric) -> None:
    if not sheet.has("tie_columns"):
        return
    numbers = [storey.number for storey in fabric.storeys]
    if sheet.edition == "C":  # its table was not at hand
        sheet.ask("tie_columns", "tie_columns")
        sheet.ask("tie_column_details", "tie_column_details")
        return
    if not (row := required_tie_row(sheet, fabric)):
        sheet.skip("tie_columns", "tie_column_details")
        if (
            sheet.edition == "A"
            and sheet.basis.category == "standard"
            and sheet.book.peek("tie_columns") is not False
            and (bonus := sheet.book.get("tie_column_bonus"))
        ):
            sheet.lower("psi1", bonus, "tie_column_bonus", numbers)
        return
    missing, needed = missing_tie_columns(fabric.main_storeys, row, sheet.intensity)
    factor = None
    # A model can show that some are missing, but not that those at stairs and large rooms are all there.
    if missing and not sheet.book.peek("tie_columns"):
        sheet.limit("tie_columns", needed - missing, ">=", needed, asks=("tie_columns",))
        factor = BEST_TIE_FACTOR - (BEST_TIE_FACTOR - WORST_TIE_FACTOR) * missing / needed
    elif sheet.ask("tie_columns", "tie_columns") is False:
        factor = WORST_TIE_FACTOR
    if sheet.ask("tie_column_details", "tie_column_details") is False:
        factor = min(factor or 1, BEST_TIE_FACTOR)
    if factor:
        sheet.lower("psi1", round(factor, 3), "tie_columns", numbers)
