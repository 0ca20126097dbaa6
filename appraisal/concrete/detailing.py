"""First level: concrete, sizes and reinforcement of members (6.2.2 to 6.2.5; 6.3.2 to 6.3.8; 9.7 to 9.9)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ...geometry.measurements import AXES, Storey
from ..materials import design_compression
from ..sheet import Sheet, meets
from ..values import spaced_bars
from . import limits
from .members import LEAST_BAR_RATIO, FrameColumn, Members
from .system import governing_structure

WEAKEST_CONCRETE = 13.0
THICKEST_BAR_MM = 50.0
# 6.3.13 gives class B a psi1 of 1 only where these hold too; for class A they act through the capacity alone.
_CLASS_B_FACTORS = ("column_bars", "wall_bars")
_RULES_OF_MEMBERS = (
    *("beam_width", "beam_depth", "beam_span", "beam_stirrups", "column_width", "column_slenderness", "axial_ratio"),
    *("column_bars", "stirrup_size", "stirrup_spacing", "short_column", "stirrup_volume", "stirrups_between"),
    *("wall_thickness", "wall_bars"),
)


@dataclass(frozen=True, slots=True)
class Demand:
    """What one rule asks of one member. `provided` is None where the survey has yet to say."""

    rule: str
    provided: float | None
    relation: Literal["<=", ">="]
    required: float | None
    unit: str
    elements: tuple[str, ...]
    asks: tuple[str, ...] = ()

    @property
    def margin(self) -> float:
        """Under 1 where the rule is broken; an open question ranks between broken and met."""
        if self.provided is None or self.required is None:
            return 1 - 1e-7
        if meets(self.provided, self.relation, self.required) and abs(self.provided - self.required) < 1e-5:
            return 1.0
        return self.provided / self.required if self.relation == ">=" else self.required / max(self.provided, 1e-9)


def write_worst(sheet: Sheet, storey: Storey, demands: Iterator[Demand]) -> None:
    """One check a rule: the worst member's figures, and all the members that break it."""
    by_rule: dict[str, list[Demand]] = defaultdict(list)
    for demand in demands:
        if demand.required is not None:
            by_rule[demand.rule].append(demand)
    for rule, found in by_rule.items():
        worst = min(found, key=lambda demand: demand.margin)
        broken = [name for d in found if d.provided is not None and d.margin < 1 for name in d.elements]
        sheet.limit(
            rule,
            worst.provided,
            worst.relation,
            worst.required or 0,
            worst.unit,
            storey,
            elements=broken,
            asks=worst.asks,
            effect="factor" if sheet.edition == "B" and rule in _CLASS_B_FACTORS else None,
        )


def grade_of(sheet: Sheet, member: str) -> int:
    """6.3.1, and 7.3.8 for the concrete in a brick building."""
    structure = governing_structure(sheet.case)
    if structure not in limits.CLASS_B_HEIGHTS_M:
        return (
            3 if member == "wall" else limits.seismic_grade("frame", "frame", sheet.intensity, sheet.building.height_m)
        )
    return limits.seismic_grade(structure, member, sheet.intensity, sheet.building.height_m)


def check_details(sheet: Sheet, members: Members) -> None:
    has_columns, has_walls = any(members.columns.values()), any(members.walls.values())
    _check_concrete(sheet, members)
    for storey in members.storeys:
        columns = members.columns[storey.number].values()
        write_worst(sheet, storey, (demand for column in columns for demand in _column_demands(sheet, column)))
        write_worst(sheet, storey, _beam_demands(sheet, storey) if columns else iter(()))
        write_worst(sheet, storey, _wall_demands(sheet, members, storey))
    written = {check.rule for check in sheet.checks}
    sheet.skip(*(rule for rule in _RULES_OF_MEMBERS if rule not in written))
    if has_columns:
        sheet.ask("bars_anchored", "bars_anchored")
        for rule in ("beam_details", "column_details", "joint_stirrups"):
            sheet.ask(rule, rule)
    if has_walls and (sheet.edition == "B" or sheet.intensity >= 8):
        sheet.ask("wall_details", "wall_details")
        sheet.ask("wall_layout", "wall_layout")
        sheet.ask("transfer_storey", "transfer_storey", good=False)


def _check_concrete(sheet: Sheet, members: Members) -> None:
    found = [
        member for kind in (members.columns, members.walls) for storey in kind.values() for member in storey.values()
    ]
    if sheet.edition == "B":
        required = 30 if any(members.columns.values()) and grade_of(sheet, "frame") == 1 else 20
    else:
        required = 18 if sheet.intensity >= 8 else 13
    lowest = min((member.concrete for member in found if member.concrete_is_known), default=None)
    if (lowest is None or lowest >= required) and not all(member.concrete_is_known for member in found):
        lowest = None
    # 6.2.8-2. Otherwise class A's second level asks nothing more of the concrete, whose strength is in the capacity.
    outright = lowest is not None and lowest < WEAKEST_CONCRETE and sheet.intensity >= 8
    effect = "outright" if outright else "judgement" if sheet.edition == "B" or required == 13 else "advisory"
    sheet.limit("concrete", lowest, ">=", required, "MPa", effect=effect, asks=("concrete",))


def _column_demands(sheet: Sheet, member: FrameColumn) -> Iterator[Demand]:
    column, stirrups = member.column, member.stirrups
    names, short = (column.global_id,), any(member.is_short(axis) for axis in AXES)
    least = _column_limits(sheet, member, member.bars.smallest_mm)
    # Some limits are in bar diameters. Until the bars are known, only one that the thickest bar would break fails.
    loosest = least if member.bars_are_known else _column_limits(sheet, member, THICKEST_BAR_MM)

    def of_stirrups(
        rule: str, value: float, relation: Literal["<=", ">="], limit: float | None, unit: str = "mm"
    ) -> Demand:
        return Demand(rule, value if member.stirrups_are_known else None, relation, limit, unit, names, ("stirrups",))

    def of_spacing(rule: str, value: float, limit: float | None, at_most: float | None) -> Demand:
        if member.stirrups_are_known and limit and at_most and limit < value <= at_most:
            return Demand(rule, None, "<=", limit, "mm", names, ("bars",))
        return of_stirrups(rule, value, "<=", at_most if at_most and value > at_most else limit)

    slenderness = min(column.side(axis).clear_height_m / column.side(axis).depth_m for axis in AXES)
    yield Demand("column_width", column.section_mm[0], ">=", least.width_mm, "mm", names)
    yield Demand("column_slenderness", slenderness, ">=", 4.0, "", names)
    yield Demand("axial_ratio", member.axial_ratio, "<=", least.axial_ratio, "", names)
    bar_percent = member.bar_percent if member.bars_are_known else None
    yield Demand("column_bars", bar_percent, ">=", least.bar_percent, "%", names, ("bars",))
    yield of_stirrups("stirrup_size", stirrups.diameter_mm, ">=", least.stirrup_mm)
    yield of_spacing("stirrup_spacing", stirrups.end_spacing_mm, least.spacing_mm, loosest.spacing_mm)
    yield of_stirrups("stirrup_volume", member.stirrup_volume_percent, ">=", _least_volume(sheet, member, short), "%")
    between = (found.between_mm and min(found.between_mm, 2 * stirrups.end_spacing_mm) for found in (least, loosest))
    yield of_spacing("stirrups_between", stirrups.spacing_mm, *between)
    if short:
        yield of_spacing("short_column", stirrups.spacing_mm, least.short_spacing_mm, loosest.short_spacing_mm)
        yield of_stirrups("short_column", stirrups.diameter_mm, ">=", least.short_stirrup_mm)
    rule = "non_seismic_minimum"
    yield of_stirrups(rule, stirrups.diameter_mm, ">=", limits.NON_SEISMIC_STIRRUP_MM)
    yield of_stirrups(rule, stirrups.spacing_mm, "<=", limits.NON_SEISMIC_SPACING_MM)
    yield Demand(rule, bar_percent, ">=", 100 * LEAST_BAR_RATIO, "%", names, ("bars",))


def _column_limits(sheet: Sheet, member: FrameColumn, bar_mm: float) -> limits.ColumnLimits:
    column, corner = member.column, member.column.position == "corner"
    if sheet.edition != "B":
        return limits.class_a_column(sheet.basis, corner, bar_mm, sheet.edition == "H")
    structure = governing_structure(sheet.case)
    structure = structure if structure in limits.CLASS_B_HEIGHTS_M else "frame"
    grade, stirrup_mm = grade_of(sheet, "frame"), member.stirrups.diameter_mm
    return limits.class_b_column(structure, grade, corner, bar_mm, stirrup_mm, column.section_mm[1])


def _least_volume(sheet: Sheet, member: FrameColumn, short: bool) -> float | None:
    """Note 1 to table 6.3.5-3: it is for HPB235 and up to C35, and converts by strength."""
    tabled = sheet.edition == "B" and limits.stirrup_volume_percent(grade_of(sheet, "frame"), member.axial_ratio, short)
    if not tabled:
        return None
    concrete = max(1.0, design_compression(member.concrete) / design_compression(35))
    return max(limits.LEAST_STIRRUP_VOLUME, tabled * concrete * 235 / member.stirrup_yield_mpa)


def _beam_demands(sheet: Sheet, storey: Storey) -> Iterator[Demand]:
    spans = [span for axis in AXES for frame in storey.direction(axis).frames for span in frame.spans]
    depths = [span.beam_depth_m for span in spans if span.beam_depth_m]
    if not depths:
        yield Demand("beam_width", None, ">=", 200, "mm", ())
    for span in spans:
        if span.beam and span.beam_width_m and span.beam_depth_m:
            yield Demand("beam_width", 1000 * span.beam_width_m, ">=", 200, "mm", ())
            yield Demand("beam_depth", span.beam_depth_m / span.beam_width_m, "<=", 4.0, "", ())
            yield Demand("beam_span", span.clear_length_m / span.beam_depth_m, ">=", 4.0, "", ())
    if sheet.edition == "B":
        column = grade_of(sheet, "frame") - 1
        spacing_mm = min([limits.BEAM_SPACINGS_MM[column], *(250 * depth for depth in depths)])
        diameter_mm = limits.BEAM_STIRRUP_MM[column]
    elif sheet.intensity >= 8:
        spacing_mm, diameter_mm = (150 if sheet.intensity == 9 else 200), None
    else:
        return
    bars = spaced_bars(written) if (written := sheet.book.get("beam_stirrups", storey)) else None
    yield Demand("beam_stirrups", bars and bars.end_spacing_mm, "<=", spacing_mm, "mm", (), ("beam_stirrups",))
    yield Demand("beam_stirrups", bars and bars.diameter_mm, ">=", diameter_mm, "mm", (), ("beam_stirrups",))


def _wall_demands(sheet: Sheet, members: Members, storey: Storey) -> Iterator[Demand]:
    if sheet.edition == "B":
        grade, framed = grade_of(sheet, "wall"), sheet.building.structure != "shear_wall"
        least_mm = max(160, 50 * storey.height_m) if framed or grade == 1 else max(140, 40 * storey.height_m)
        percent = 0.25 if framed else limits.WALL_BAR_PERCENT[grade - 1]
    elif sheet.intensity >= 8:
        least_mm, percent = max(140, 1000 * (storey.height_m - (storey.slab_thickness_m or 0)) / 30), 0.15
    else:
        return
    for wall in members.walls[storey.number].values():
        names = wall.pier.walls
        yield Demand("wall_thickness", 1000 * wall.pier.thickness_m, ">=", least_mm, "mm", names)
        yield Demand(
            "wall_bars",
            100 * wall.bar_ratio if wall.bars else None,
            ">=",
            percent,
            "%",
            names,
            ("wall_bars",),
        )
        if sheet.edition == "B" and (bars := wall.bars):  # table 6.3.7-1, and 6.3.7-3
            layers = 2 if grade_of(sheet, "wall") <= 2 else None
            yield Demand("wall_bars", bars.spacing_mm, "<=", 300, "mm", names, ("wall_bars",))
            yield Demand("wall_bars", bars.diameter_mm, ">=", 8, "mm", names, ("wall_bars",))
            yield Demand(
                "wall_bars", bars.legs if wall.layers_are_known else None, ">=", layers, "", names, ("wall_bars",)
            )
