"""The course of a concrete building's appraisal."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...geometry.measurements import AXES, Axis, Storey
from ...geometry.systems import CONCRETE
from ...notes import Note
from ..actions import characteristic_period_s, spectrum, storey_shears_kn, top_force_share
from ..basis import index_alpha_max
from ..gravity import storey_weights_kn
from ..masonry.appraise import appraise_attachments
from ..masonry.findings import fail_by_own_rules, share_with_duplicates
from ..sheet import Case, Outcome, Sheet
from ..storey_loads import write_storey_loads
from ..torsion import Twist
from . import layout, limits
from .detailing import check_details, grade_of
from .index import Demand, rate_direction, resistance_of
from .infill import Infill
from .influence import lower_for_details
from .members import Members
from .rules import RULES
from .stiffness import CRACKED_MASONRY, fundamental_period_s, springs_of, total
from .system import bare_axes, governing_structure, may_be_masonry

PERIOD_FACTORS = {"frame": 0.7, "frame_wall": 0.8, "shear_wall": 1.0}
BASE_SHEAR_HEIGHT_M = 40
HERITAGE_SHEAR_FACTOR = 0.65  # 9.13.2
MEMBER_RULES = (
    *("column_width", "column_slenderness", "axial_ratio", "column_bars", "stirrup_size", "stirrup_spacing"),
    *("short_column", "stirrup_volume", "stirrups_between", "wall_thickness", "wall_bars", "non_seismic_minimum"),
)


def appraise(case: Case, outcome: Outcome) -> None:
    sheet = Sheet(case, RULES, outcome)
    members = Members(
        case, [s for s in case.above_ground if s.kind == "storey" or (s.system in CONCRETE and _is_held(s))]
    )
    outcome.out_of_scope = _beyond_the_chapter(sheet, members)
    if outcome.out_of_scope:
        return
    main = case.main_storeys
    springs: layout.SpringsByPlace = {
        (storey.number, axis): springs_of(members, storey, axis) for storey in members.storeys for axis in AXES
    }

    def first_level(on: Sheet) -> dict[tuple[int, Axis], Twist]:
        layout.check_frames(on, main)
        check_details(on, members)
        return layout.check_regularity(on, main, springs)

    sheet.ask("condition", "condition_sound")
    if sheet.has("seismic_grade"):
        sheet.write(
            "seismic_grade",
            "pass",
            provided=grade_of(sheet, "wall" if case.building.structure == "shear_wall" else "frame"),
        )
    twists = first_level(sheet)
    layout.check_walls_come_down(sheet, main, springs)
    layout.check_neighbours(sheet, members.storeys)
    layout.check_diaphragms(sheet, main)
    infill = Infill(sheet, members.storeys)
    infill.check_spacing(main[0])
    lower_for_details(sheet, members, first_level)

    _rate_storeys(sheet, members, infill, springs, twists)
    outcome.undecided = _bar_to_a_pass(sheet)
    fail_by_own_rules(sheet, MEMBER_RULES)
    appraise_attachments(case, outcome, [s for s in case.above_ground if s.number not in members.columns])


def _bar_to_a_pass(sheet: Sheet) -> Note | None:
    building = sheet.building
    if sheet.edition == "B" and bare_axes(building) and sheet.basis.category in ("key", "special"):
        sheet.write("drift", "needs_survey")
        return Note("drift_not_checked")
    if building.height_m > BASE_SHEAR_HEIGHT_M:
        return Note("too_high_for_base_shear", {"limit_m": BASE_SHEAR_HEIGHT_M})
    if sheet.book.peek("structure") is None and all(map(may_be_masonry, sheet.case.main_storeys)):
        sheet.outcome.notes.append(Note("frame_or_masonry", provisional=True))
        return Note("frame_or_masonry")
    return None


def _is_held(storey: Storey) -> bool:
    return any(storey.direction(axis).frames or storey.direction(axis).lines for axis in AXES)


def _beyond_the_chapter(sheet: Sheet, members: Members) -> Note | None:
    building = sheet.building
    if sheet.edition == "C":
        return Note("class_c_concrete")
    for storey in sheet.case.main_storeys:
        if not members.columns[storey.number] and not members.walls[storey.number]:
            return Note("no_concrete_members", {"storey": storey.name})
    if sheet.edition == "A" and not sheet.limit(
        "concrete_height", building.storey_count, "<=", limits.MOST_CLASS_A_STOREYS
    ):
        return Note("too_many_storeys", {"count": building.storey_count, "limit": limits.MOST_CLASS_A_STOREYS})
    limit_m = limits.CLASS_B_HEIGHTS_M[governing_structure(sheet.case)][sheet.basis.intensity - 6]
    if sheet.edition != "A" and (
        not sheet.limit("concrete_height", building.height_m, "<=", limit_m, "m") or building.height_m > limit_m
    ):
        return Note("too_high", {"height_m": building.height_m, "limit_m": limit_m})
    return None


def _period_s(sheet: Sheet, axis: Axis, springs: layout.SpringsByPlace, infill: Infill, plateau_s: float) -> float:
    if given := sheet.book.get(f"period_{axis}_s"):
        return given
    case, weights = sheet.case, storey_weights_kn(sheet.case)
    lumped = [weights[storey.number] for storey in case.main_storeys]
    lumped[-1] += sum(weights[storey.number] for storey in case.above_ground if storey.kind == "roof_room")
    stiffnesses = [springs[storey.number, axis].structure for storey in case.main_storeys]
    if not all(stiffnesses):
        return 0.1  # with nothing to hold a storey in this direction, its index is nil anyway
    bare_s, usual = fundamental_period_s(lumped, stiffnesses), PERIOD_FACTORS[governing_structure(case)]
    period_s = bare_s * sheet.book.get("period_factor", default=usual, deciding=usual * bare_s > plateau_s)
    spans = ((s, span) for s in case.main_storeys for frame in s.direction(axis).frames for span in frame.spans)
    if any(infill.capacity_kn(storey, span) for storey, span in spans):
        # Infill that is counted on for strength brings its stiffness with it, uncracked, as the shear is elastic.
        found = [springs[storey.number, axis] for storey in case.main_storeys]
        filled = [own.structure + total(own.infill) / CRACKED_MASONRY for own in found]
        return min(period_s, fundamental_period_s(lumped, filled))
    return period_s


def _rate_storeys(
    sheet: Sheet,
    members: Members,
    infill: Infill,
    springs: layout.SpringsByPlace,
    twists: Mapping[tuple[int, Axis], Twist],
) -> None:
    case, basis, outcome = sheet.case, sheet.basis, sheet.outcome
    current = basis.standard != "gb50023"
    characteristic_s = characteristic_period_s(sheet.book.get("group", default=3), basis.site_class, current)
    weights = storey_weights_kn(case)
    write_storey_loads(case, outcome, 0.0)
    for axis in AXES:
        period_s = _period_s(sheet, axis, springs, infill, characteristic_s)
        # A period that is only estimated is not trusted to put a stiff building on the spectrum's rising branch.
        alpha = index_alpha_max(basis) * spectrum(
            period_s if sheet.book.peek(f"period_{axis}_s") else max(period_s, 0.1), characteristic_s
        )
        top_share = top_force_share(period_s, characteristic_s) if case.building.storey_count > 1 else 0.0
        shears = storey_shears_kn(alpha, case.above_ground, [weights[s.number] for s in case.above_ground], top_share)
        for number, shear_kn in shears.items():
            before = outcome.storeys[number]
            outcome.storeys[number] = replace(before, storey_shear_kn=max(shear_kn, before.storey_shear_kn or 0))
        for storey in members.storeys:
            elastic_kn = shears[storey.number] * (HERITAGE_SHEAR_FACTOR if sheet.edition == "H" else 1)
            demand = Demand(
                elastic_kn, alpha, period_s, springs[storey.number, axis].structure, twists.get((storey.number, axis))
            )
            rate_direction(sheet, members, storey, axis, resistance_of(members, storey, axis, infill), demand)
    for storey in members.storeys:
        share_with_duplicates(outcome, storey)
