"""The course of a bottom-frame or inner-frame building's appraisal: chapter 7's own rules, then its two parts."""

from __future__ import annotations

from collections.abc import Sequence

from ...geometry.measurements import AXES, Axis, Storey
from ...notes import Note
from ..basis import index_alpha_max
from ..concrete import rules as concrete_rules
from ..concrete.appraise import HERITAGE_SHEAR_FACTOR, MEMBER_RULES
from ..concrete.detailing import check_details
from ..concrete.influence import lower_for_details
from ..concrete.layout import check_joints
from ..concrete.members import Members
from ..gravity import storey_weights_kn
from ..masonry import layout
from ..masonry import rules as masonry_rules
from ..masonry.appraise import check_fabric, rate_roof_rooms, rate_storeys
from ..masonry.fabric import Fabric
from ..masonry.findings import fail_by_own_rules
from ..masonry.index import lower_for_weak_mortar
from ..masonry.limits import HOLLOW, height_limit, strictest
from ..masonry.local import check_widths
from ..rules import rule
from ..sheet import Case, Outcome, Sheet
from ..storey_loads import write_storey_loads
from ..torsion import mass_centres
from . import bottom, inner, limits
from .brickwork import brick_part, check_brickwork, rate_brickwork
from .rules import BRICK_INDEX_RULES, FRAME_INDEX_RULES, RULES

_BRICK_RULES = {**masonry_rules.RULES, **BRICK_INDEX_RULES}
_FRAME_RULES = {**concrete_rules.RULES, **FRAME_INDEX_RULES}
# Chapter 7 has its own rules for these, which must not lower the index twice.
_INNER_BRICK_RULES = {
    **_BRICK_RULES,
    **dict.fromkeys(("pier_width", "tie_columns", "mortar", "unit_strength"), rule("measured", "beside")),
}


def appraise(case: Case, outcome: Outcome) -> None:
    sheet, structure = Sheet(case, RULES, outcome), case.building.structure
    if case.basis.category in ("key", "special"):
        outcome.out_of_scope = Note("mixed_not_for_key")
    elif sheet.edition == "C":
        outcome.out_of_scope = Note("class_c_concrete")
    elif sheet.edition == "H" and structure == "bottom_frame":
        outcome.out_of_scope = Note("heritage_bottom_frame")
    elif structure != "inner_frame" and case.building.storey_count < 2:
        outcome.out_of_scope = Note("nothing_on_the_frame")
    elif case.building.storey_count < 2 and sheet.edition != "H":
        outcome.out_of_scope = Note("single_storey_inner_frame")
    elif not any(column.role == "frame" for column in case.main_storeys[0].columns):
        outcome.out_of_scope = Note("no_concrete_members", {"storey": case.main_storeys[0].name})
    else:
        sheet.ask("condition", "condition_sound")
        if sheet.edition == "H":
            outcome.notes.append(Note("derived_intensity_factor"))
        (_appraise_inner if structure == "inner_frame" else _appraise_bottom)(sheet)
        fail_by_own_rules(sheet, ("column_width", "axial_ratio", "pier_width", "wall_thickness"))


def _check_size(sheet: Sheet, fabric: Fabric, framed: Sequence[Storey]) -> None:
    kind = sheet.building.structure
    if kind == "inner_frame" or sheet.edition == "H":
        kind = (
            "multiple"
            if min(inner.rows_of_columns(storey) for storey in framed if storey.transverse.frames) > 1
            else "single"
        )
    thickness_mm = min(thickness for _, thickness in fabric.kinds)
    limit = limits.height_limit(sheet.edition, kind, thickness_mm, sheet.basis.intensity, fabric.is_block)
    # 7.1.6: hollow walls keep chapter 5's lower limits.
    hollow = [kind for kind in fabric.kinds if kind[0] in HOLLOW]
    found = [limit, *(height_limit(sheet.edition, *kind, sheet.basis.intensity, sheet.basis.pga) for kind in hollow)]
    layout.check_height(sheet, strictest(found))
    for storey in framed:
        required = limits.SPACINGS_M[sheet.edition][kind][sheet.intensity - 6]
        # The table presumes a frame under concrete floors; class B sends a single row of columns to chapter 5 too.
        flexible = sheet.case.floor_over(storey) in ("timber", "brick_arch")
        if flexible or not storey.transverse.frames or (sheet.edition == "B" and kind == "single"):
            required = min(required, layout.spacing_limit_m(sheet, fabric, storey)[0])
        sheet.limit("spacing", storey.transverse.max_spacing_m, "<=", required, "m", storey, direction="transverse")


def _check_frame(sheet: Sheet, members: Members) -> Sheet:
    """The frame's own first level (7.2.5), on a sheet of its own, since it has its own factors."""
    grades = [
        m.concrete if m.concrete_is_known else None for storey in members.columns.values() for m in storey.values()
    ]
    required = 30 if sheet.edition == "B" and sheet.intensity == 9 else 20
    sheet.limit(
        "concrete", None if None in grades else min(filter(None, grades)), ">=", required, "MPa", asks=("concrete",)
    )
    frame = Sheet(sheet.case, _FRAME_RULES, sheet.outcome)
    check_joints(frame)
    check_details(frame, members)
    lower_for_details(frame, members, lambda on: check_details(on, members))
    return frame


def _elastic(sheet: Sheet, shear_kn: float) -> float:
    unreduced_kn = shear_kn * index_alpha_max(sheet.basis) / sheet.basis.alpha_max
    return unreduced_kn * (HERITAGE_SHEAR_FACTOR if sheet.edition == "H" else 1)


def _appraise_bottom(sheet: Sheet) -> None:
    case, outcome = sheet.case, sheet.outcome
    ground, *above = case.above_ground
    upper_sheet, brick = Sheet(case, masonry_rules.RULES, outcome), Sheet(case, _BRICK_RULES, outcome)
    upper, lower = Fabric(upper_sheet, above), Fabric(brick, [brick_part(ground)])
    members = Members(case, [ground])
    stiffness: dict[Axis, bottom.GroundStiffness] = {
        axis: bottom.ground_stiffness(members, lower, upper, axis) for axis in AXES
    }

    _check_size(sheet, upper, [ground])
    bottom.check_ground_storey(sheet, members, upper, stiffness)
    check_brickwork(sheet, lower)
    frame = _check_frame(sheet, members)
    frame.ask("infill_tied", "infill_tied")
    layout.check_walls_present(upper_sheet, upper.storeys)
    too_wide = layout.check_spacing(upper_sheet, upper)
    layout.check_aspect(upper_sheet)
    twists = check_fabric(upper_sheet, upper, too_wide)
    brick.influences += upper_sheet.influences
    if case.building.structure == "bottom_inner_frame":
        check_widths(brick, lower)
    lower_for_weak_mortar(brick, lower)

    shears_kn = write_storey_loads(case, outcome, case.basis.alpha_max)
    twists |= bottom.ground_twists(stiffness, mass_centres(case.above_ground, storey_weights_kn(case))[ground.number])
    reduction = limits.BOTTOM_FRAME_RATIO_FACTOR if case.building.structure == "bottom_frame" else 1.0
    rate_brickwork(
        brick, lower, lower.storeys[0], {axis: reduction * stiffness[axis].brick_share for axis in AXES}, twists
    )
    for axis in AXES:
        shear_kn = _elastic(sheet, shears_kn[ground.number])
        bottom.rate_ground_concrete(frame, members, axis, stiffness[axis], shear_kn, twists.get((ground.number, axis)))
    by_shear = sheet.edition == "B" or case.basis.standard == "gb55021"
    rate_storeys(upper_sheet, upper, too_wide, twists, shears_kn if by_shear else None)
    for own in (upper_sheet, brick):
        fail_by_own_rules(own)
    fail_by_own_rules(frame, MEMBER_RULES)


def _appraise_inner(sheet: Sheet) -> None:
    case, outcome = sheet.case, sheet.outcome
    storeys, count = case.main_storeys, case.building.storey_count
    brick = Sheet(case, _INNER_BRICK_RULES, outcome)
    fabric, members = Fabric(brick, storeys), Members(case, storeys)

    _check_size(sheet, fabric, storeys)
    check_brickwork(sheet, fabric)
    inner.check_inner_frame(sheet, brick, fabric)
    frame = _check_frame(sheet, members)
    layout.check_walls_present(brick, storeys)
    layout.check_aspect(brick)
    twists = check_fabric(brick, fabric, too_wide={storey.number for storey in storeys})

    shears_kn = write_storey_loads(case, outcome, case.basis.alpha_max, inner.TOP_FORCE_SHARE if count > 1 else 0.0)
    for storey in storeys:
        shares, position = inner.frame_shares(sheet, storey), limits.position_factor(count, storey.number)
        across = (1 - min(shares.total, inner.MOST_FRAME_SHARE)) * position
        # B.0.3's relief by the frame holds across the building, where the frames lie.
        rate_brickwork(brick, fabric, storey, {"transverse": across, "longitudinal": position}, twists)
        inner.rate_mixed_frame(frame, members, storey, shares, _elastic(sheet, shears_kn[storey.number]))
    fail_by_own_rules(brick)
    fail_by_own_rules(frame, MEMBER_RULES)
    rate_roof_rooms(case, outcome, [storey for storey in case.above_ground if storey.kind == "roof_room"])
