"""The course of a masonry appraisal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...geometry.measurements import AXES, Axis, Storey
from ...notes import Note
from ..gravity import storey_gravities, storey_weights_kn
from ..sheet import Case, Outcome, Sheet
from ..storey_loads import write_storey_loads
from ..torsion import Twist
from . import connections, index, layout, local, shear
from .fabric import Fabric
from .findings import fail_by_own_rules, write_wall_findings
from .influence import check_fault_count
from .limits import BLOCKS
from .rules import RULES
from .simplified import check_simplified

THREE_BAYS_M = 3 * 4.2
# 5.2.16: from this many storeys, class A is checked in shear.
SHEAR_CHECK_STOREYS = {7: 7, 8: 6, 9: 4}


def appraise(case: Case, outcome: Outcome) -> None:
    sheet = Sheet(case, RULES, outcome)
    fabric = Fabric(sheet, case.above_ground)
    outcome.out_of_scope = _beyond_the_chapter(sheet, fabric)
    if outcome.out_of_scope:
        return
    if concrete := tuple(
        {f.wall.global_id: None for f in fabric.walls.values() if f.wall.material.substance == "concrete"}
    ):
        outcome.notes.append(Note("concrete_as_masonry", {"count": len(concrete)}, concrete, provisional=True))

    sheet.ask("condition", "condition_sound")
    layout.check_size(sheet, fabric)
    layout.check_walls_present(sheet, fabric.storeys)
    too_wide = layout.check_spacing(sheet, fabric)
    layout.check_aspect(sheet)
    twists = check_fabric(sheet, fabric, too_wide)
    check_simplified(sheet, fabric, storey_gravities(case), too_wide)

    shears_kn = write_storey_loads(case, outcome, case.basis.alpha_max)
    rate_storeys(sheet, fabric, too_wide, twists, shears_kn if _shear_governs(sheet, fabric) else None)
    fail_by_own_rules(sheet)


def check_fabric(sheet: Sheet, fabric: Fabric, too_wide: set[int]) -> dict[tuple[int, Axis], Twist]:
    """The first level's rules that hold for any masonry storeys, whatever they stand on."""
    layout.check_regularity(sheet, fabric)
    twists = layout.check_torsion(sheet, fabric)
    connections.check_materials(sheet, fabric)
    connections.check_connections(sheet, fabric)
    rigid = not too_wide and not any(influence.factor.value < 1 for influence in sheet.influences)
    local.check_loaded_walls(sheet, fabric)
    local.check_widths(sheet, fabric)
    local.check_roof_rooms(sheet, fabric)
    local.check_non_structural(sheet, rigid)
    index.lower_for_weak_mortar(sheet, fabric)
    check_fault_count(sheet)
    return twists


def rate_storeys(
    sheet: Sheet,
    fabric: Fabric,
    too_wide: set[int],
    twists: Mapping[tuple[int, Axis], Twist],
    shears_kn: Mapping[int, float] | None,
) -> None:
    """The second level. With `shears_kn` the shear check governs, and the index stands beside it."""
    gravities, allowance = storey_gravities(sheet.case), shear.has_allowance(sheet)
    for storey in fabric.storeys:
        for axis in AXES:
            wide, twist = axis == "transverse" and storey.number in too_wide, twists.get((storey.number, axis))
            index.settle_tributary_areas(sheet, fabric, storey, axis, wide)
            if sheet.has("line_index"):
                setting = index.Setting(
                    index.intensity_factor(sheet), index.index_gravity(sheet, storey, gravities), twist, wide
                )
                index.rate_direction(sheet, fabric, storey, axis, setting, decides=shears_kn is None)
            if shears_kn is not None:
                shear.check_direction(sheet, fabric, storey, axis, shears_kn[storey.number], twist, allowance)
        write_wall_findings(sheet.outcome, storey, fabric.unrated)


def appraise_attachments(case: Case, outcome: Outcome, roof_rooms: Sequence[Storey]) -> None:
    """6.1.7: the parapets and brick roof rooms of a building of another type meet this chapter's rules."""
    sheet = Sheet(case, RULES, outcome)
    local.check_non_structural(sheet, rigid=True)
    fail_by_own_rules(sheet)
    rate_roof_rooms(case, outcome, roof_rooms)


def rate_roof_rooms(case: Case, outcome: Outcome, rooms: Sequence[Storey]) -> None:
    if rooms:
        sheet = Sheet(case, RULES, outcome)
        fabric = Fabric(sheet, rooms)
        local.check_roof_rooms(sheet, fabric)
        index.lower_for_weak_mortar(sheet, fabric)
        rate_storeys(sheet, fabric, set(), {}, None)


def _beyond_the_chapter(sheet: Sheet, fabric: Fabric) -> Note | None:
    if not any(storey.direction(axis).lines for storey in fabric.main_storeys for axis in AXES):
        return Note("no_seismic_walls")
    spacing_m = fabric.main_storeys[0].transverse.max_spacing_m
    if sheet.building.storey_count == 1 and spacing_m > THREE_BAYS_M:  # note 1 to 5.1.1
        return Note("single_storey_hall", {"spacing_m": spacing_m, "limit_m": THREE_BAYS_M})
    if sheet.edition == "H" and any(kind in (*BLOCKS, "perforated_brick") for kind, _ in fabric.kinds):
        return Note("heritage_masonry")
    return None


def _shear_governs(sheet: Sheet, fabric: Fabric) -> bool:
    basis = sheet.basis
    if sheet.edition in ("B", "C") or basis.standard == "gb55021":
        return True
    tall = sheet.edition == "A" and sheet.building.storey_count >= SHEAR_CHECK_STOREYS.get(basis.intensity, 99)
    return tall or layout.is_uneven(fabric.main_storeys, storey_weights_kn(sheet.case))
