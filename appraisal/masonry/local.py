"""First level: parts that can fall on their own (5.2.6 to 5.2.8; 5.3.10, 5.3.11; 8.10), and table 5.2.14-2."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ...geometry.measurements import Axis, Pier, Storey, Wall
from ..sheet import Sheet, meets
from . import limits
from .fabric import Fabric, main_axis

SHORTEST_WIDTH = 0.8  # of what is required: the table of psi2 ends here
SHORTEST_STAIR_SEAT_MM = 370
ROOF_ROOM_FACTOR = 0.33
ROOF_ROOM_MORTAR_MPA = 2.5
LOW_PARAPET_M, CLOSED_PARAPET_M = 0.5, 0.9


def width_rule(pier: Pier, bearing: bool) -> str | None:
    """Which least width holds for a pier."""
    openings = pier.ends.count("opening")
    if openings == 2:
        return "pier_width" if bearing else None
    if openings == 1 and pier.exterior and "junction" not in pier.ends:
        return "wall_end" if bearing else "free_wall_end"
    return "inner_corner" if openings == 1 and "corner" in pier.ends else None


def check_widths(sheet: Sheet, fabric: Fabric) -> None:
    book, table = sheet.book, limits.WIDTHS[sheet.edition]
    for storey in fabric.main_storeys:
        groups: dict[tuple[str, Axis], list[Pier]] = defaultdict(list)
        for pier in storey.piers():
            rule = width_rule(pier, fabric.bears(storey, pier))
            if rule and not all(book.get("confined", storey, wall.wall) for wall, _ in fabric.parts(storey, pier)):
                groups[rule, main_axis(pier)].append(pier)
        for (rule, axis), piers in sorted(groups.items()):
            if (required := table[rule][sheet.intensity - 6]) is not None:
                _check_width(sheet, rule, storey, axis, piers, required)
    written = {check.rule for check in sheet.checks}
    sheet.skip(*(rule for rule in table if rule not in written))


def _check_width(sheet: Sheet, rule: str, storey: Storey, axis: Axis, piers: Sequence[Pier], required: float) -> None:
    narrowest = min(round(pier.width_m, 4) for pier in piers)
    walls = [wall for pier in piers if not meets(round(pier.width_m, 4), ">=", required) for wall in pier.walls]
    where = {"storey": storey, "direction": axis, "elements": walls}
    if rule == "inner_corner" and walls and sheet.edition in ("A", "H"):  # only under a beam that spans over 5 m
        if (long_beams := sheet.book.get("long_beams")) is None:
            sheet.write(
                rule,
                "needs_survey",
                provided=narrowest,
                relation=">=",
                required=required,
                unit="m",
                asks=("long_beams",),
                **where,
            )
        if not long_beams:
            return
    effect = None if meets(narrowest, ">=", SHORTEST_WIDTH * required) else "outright"
    if not sheet.limit(rule, narrowest, ">=", required, "m", effect=effect, **where):
        sheet.lower(
            "psi2", 0.95 if meets(narrowest, ">=", 0.9 * required) else 0.9, "widths", [storey.number], axes=[axis]
        )


def check_loaded_walls(sheet: Sheet, fabric: Fabric) -> None:
    """5.2.7: walls that stairs, cantilevers or free-standing columns lean on."""
    for rule in ("stairs_at_end", "cantilevers"):
        if broken := sheet.ask_by_storey(rule, rule, fabric.main_storeys, good=False):
            sheet.lower("psi2", 0.8, rule, [storey.number for storey in broken])
    _check_brick_columns(sheet, fabric)
    _check_stair_beams(sheet, fabric)
    sheet.ask("lintels", "lintels_reinforced")
    sheet.ask("stairs", "stairs_detailed")


def _check_brick_columns(sheet: Sheet, fabric: Fabric) -> None:
    book = sheet.book
    found = {
        s.number: names
        for s in fabric.main_storeys
        if (names := [c.global_id for c in s.columns if c.role == "masonry"])
    }
    stated = (
        book.peek("brick_columns_tied") is not None
        or book.peek("long_beams_on_brick_columns")
        or book.peek("columns_carry_walls")
    )
    if not found and not stated:
        sheet.skip("brick_columns", "long_beams", "arcade")
        return
    everywhere = [storey.number for storey in fabric.main_storeys]
    sheet.write(
        "brick_columns",
        "fail",
        elements=[name for names in found.values() for name in names],
        asks=("brick_columns_tied",),
    )
    key = sheet.basis.category in ("key", "special")
    sheet.ask("long_beams", "long_beams_on_brick_columns", good=False, effect="outright" if key else None)
    sheet.write("arcade_capacity", "needs_survey")
    if sheet.ask("arcade", "columns_carry_walls", good=False) is False:
        sheet.lower("psi1", 0.8, "arcade", everywhere)
    elif book.get("brick_columns_tied", default=False):
        sheet.lower("psi2", 0.8, "brick_columns_tied", found or everywhere)
    else:
        sheet.lower("psi2", 0.6, "brick_columns_loose", found or everywhere)


def _check_stair_beams(sheet: Sheet, fabric: Fabric) -> None:
    book, older = sheet.book, sheet.edition in ("A", "H")
    seats = {storey.number: book.get("stair_beam_seat_mm", storey) for storey in fabric.main_storeys}
    asks = ("long_beams", "stair_beam_seat_mm")
    if (not older and sheet.intensity < 8) or (set(seats.values()) == {None} and book.get("long_beams") is False):
        sheet.skip("stair_beam_seat")
        return
    required = 490 if older else 500
    if None in seats.values() and book.get("long_beams") is not False:
        sheet.limit("stair_beam_seat", None, ">=", required, "mm", asks=asks)
    for storey in fabric.main_storeys:
        if (seat := seats[storey.number]) is None:
            continue
        effect = "outright" if seat <= SHORTEST_STAIR_SEAT_MM else None
        if not sheet.limit("stair_beam_seat", seat, ">=", required, "mm", storey, effect=effect, asks=asks):
            walls = [
                f.wall.global_id for f in fabric.of_storey(storey) if book.get("carries_stair_beam", storey, f.wall)
            ]
            sheet.lower("psi2", 0.8, "stair_beam_seat", [storey.number], line_value=0.7, walls=walls)


def check_roof_rooms(sheet: Sheet, fabric: Fabric) -> None:
    rooms = [storey for storey in sheet.case.above_ground if storey.kind == "roof_room"]
    if not rooms:
        sheet.skip("roof_room_tied")
        return
    sheet.lower("psi2", ROOF_ROOM_FACTOR, "roof_room", [room.number for room in rooms])
    sheet.ask("roof_room_tied", "roof_room_tied")
    for room in rooms:
        if (mortars := [wall.mortar_mpa for wall in fabric.of_storey(room)]) and (
            sheet.intensity >= 8 or sheet.edition == "H"
        ):
            sheet.limit("roof_room_mortar", min(mortars), ">=", ROOF_ROOM_MORTAR_MPA, "MPa", room, asks=("mortar",))


def check_non_structural(sheet: Sheet, rigid: bool) -> None:
    """`rigid`: the building meets the rules of a rigid, well-tied system, and so may have a higher closed parapet."""
    for rule, fact in (("exits", "exits_protected"), ("chimneys", "chimneys_secured"), ("canopies", "canopies_stable")):
        sheet.ask(rule, fact)
    sheet.ask("partitions", "partitions_tied")
    book, building = sheet.book, sheet.building
    entries = {wall.global_id: (storey, wall) for storey in building.storeys for wall in storey.walls}
    loose = [p for p in building.parapets if not book.get("parapet_anchored", *entries[p.global_id])]
    asks = ("parapet_anchored", "parapet_closed")
    if not loose:
        sheet.write("parapet", "pass" if building.parapets else "not_applicable", asks=asks[:1])
        return
    highest = max(parapet.height_m for parapet in loose)
    required = 0.0 if sheet.edition in ("B", "C") and sheet.intensity == 9 else LOW_PARAPET_M
    if sheet.edition in ("A", "H"):
        # 5.2.8-2 gives its heights for 240 mm walls in M2.5, and none for weaker ones.
        sturdy = all(p.thickness_m >= 0.239 and _mortar(sheet, *entries[p.global_id]) >= 2.5 for p in loose)
        if sturdy and rigid and highest > required and book.get("parapet_closed", default=False):
            required = CLOSED_PARAPET_M
        elif not sturdy and meets(highest, "<=", required):
            told = [p for p in loose if book.peek("parapet_anchored", *entries[p.global_id]) is False]
            if not any(p.thickness_m < 0.239 or 0 < _mortar(sheet, *entries[p.global_id]) < 2.5 for p in told):
                sheet.write("parapet", "needs_survey", asks=("parapet_anchored", "mortar"))
                return
            required = 0.0
    high = [parapet.global_id for parapet in loose if not meets(parapet.height_m, "<=", required)]
    if high:
        book.get("parapet_anchored", *entries[high[0]], default=False)
    sheet.limit("parapet", highest, "<=", required, "m", elements=high, asks=asks)


def _mortar(sheet: Sheet, storey: Storey, wall: Wall) -> float:
    """0 where it is unknown."""
    return sheet.book.get("mortar", storey, wall, implied=wall.material.mortar_mpa) or sheet.case.trial_mortar or 0.0
