"""Each frame column and concrete wall, with its concrete, reinforcement and load."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...geometry.measurements import Axis, Column, Pier, Storey, Wall
from ..gravity import storey_weights_kn, take_down
from ..materials import OLD_THICK_BAR_MPA, STEEL_RENEWED, STEEL_STANDARD, WEAKEST_STEEL, design_compression
from ..sheet import Case
from ..values import BarSet, SpacedBars, bar_area_mm2, bar_set, spaced_bars
from .capacity import Section

# What is assumed where nothing is known: the least that was built without seismic design.
LEAST_CONCRETE = 15.0
LEAST_BAR_RATIO, LEAST_BAR_COUNT, LEAST_BAR_MM = 0.004, 8, 12.0
LEAST_STIRRUPS = "φ6@300"
LEAST_WALL_BAR_RATIO = 0.001
BAR_CENTRE_MM = 40.0
SHORT_COLUMN_RATIO = 4.0


def other_axis(axis: Axis) -> Axis:
    return "longitudinal" if axis == "transverse" else "transverse"


@dataclass(frozen=True, slots=True)
class FrameColumn:
    column: Column
    concrete: float
    concrete_is_known: bool
    bars: BarSet
    bars_are_known: bool
    stirrups: SpacedBars
    stirrups_are_known: bool
    bar_yield_mpa: float
    stirrup_yield_mpa: float
    bar_centre_mm: float
    capacity_factor: float
    axial_kn: float
    unaided_axial_kn: float  # if the brick panels beside it carry nothing from above

    @property
    def axial_ratio(self) -> float:
        """With gravity's design value, 1.2 times the representative one."""
        return 1.2 * self.unaided_axial_kn / (1000 * design_compression(self.concrete) * self.column.section_area_m2)

    @property
    def bar_percent(self) -> float:
        return self.bars.area_mm2 / (1e4 * self.column.section_area_m2)

    @property
    def stirrup_volume_percent(self) -> float:
        """At the ends, over the core inside the stirrups."""
        sides = [max(50.0, side - 2 * (self.bar_centre_mm - 15)) for side in self.column.section_mm]
        return 100 * self.stirrups.area_mm2 * sum(sides) / (sides[0] * sides[1] * self.stirrups.end_spacing_mm)

    def is_short(self, axis: Axis) -> bool:
        side = self.column.side(axis)
        return round(side.free_height_m / side.depth_m, 6) <= SHORT_COLUMN_RATIO

    def section(self, axis: Axis) -> Section:
        """The bars are taken as spread evenly round the four faces; shear is resisted at the wider spacing."""
        depth_mm = 1000 * self.column.side(axis).depth_m
        return Section(
            width_mm=1000 * self.column.side(other_axis(axis)).depth_m,
            depth_mm=depth_mm,
            concrete=self.concrete,
            face_bars_mm2=self.bars.area_mm2 * min(0.5, (self.bars.count // 4 + 1) / self.bars.count),
            bar_yield_mpa=self.bar_yield_mpa,
            bar_centre_mm=min(self.bar_centre_mm, depth_mm / 3),
            stirrup_mm2=self.stirrups.area_mm2,
            stirrup_spacing_mm=self.stirrups.spacing_mm,
            stirrup_yield_mpa=self.stirrup_yield_mpa,
        )


@dataclass(frozen=True, slots=True)
class WallPier:
    pier: Pier
    concrete: float
    concrete_is_known: bool
    bar_ratio: float
    bars: SpacedBars | None
    layers_are_known: bool
    yield_mpa: float
    capacity_factor: float
    axial_kn: float


class Members:
    def __init__(self, case: Case, storeys: Sequence[Storey]) -> None:
        self._book = case.book
        self.storeys = storeys
        if "column_loads" not in case.memo:
            loads = unaided = take_down(case.above_ground, storey_weights_kn(case), _carries_floor)[1]
            if any(storey.system == "frame" and not pier.concrete for storey in storeys for pier in storey.piers()):
                unaided = take_down(case.above_ground, storey_weights_kn(case), _carries_floor, _carries_floor)[1]
            case.memo["column_loads"] = loads, unaided
        self.loads_kn, self._unaided_kn = case.memo["column_loads"]
        self._old_steel = (case.book.peek("year") or 0) < STEEL_RENEWED
        self.columns = {
            storey.number: {c.global_id: self._column(storey, c) for c in storey.columns if c.role == "frame"}
            for storey in storeys
        }
        self.walls = {storey.number: self._walls(storey) for storey in storeys}

    def _concrete(self, storey: Storey, member: Wall | Column) -> tuple[float, bool]:
        implied = member.material.concrete_mpa
        known = implied is not None or self._book.peek("concrete", storey, member) is not None
        return self._book.get("concrete", storey, member, implied=implied, default=LEAST_CONCRETE), known

    def _steel(self, name: str, storey: Storey, member: Wall | Column) -> float:
        implied = member.bars.steel if member.bars and name == "steel" and member.bars.steel in STEEL_STANDARD else None
        return STEEL_STANDARD[self._book.get(name, storey, member, implied=implied, default=WEAKEST_STEEL)]

    def _column(self, storey: Storey, column: Column) -> FrameColumn:
        book, modelled = self._book, column.bars
        place = storey.number, column.global_id
        if written := book.get("bars", storey, column):
            bars = bar_set(written)
        elif modelled and modelled.count >= 4:
            bars = BarSet(modelled.count, modelled.area_mm2, modelled.smallest_mm)
            book.record(
                "bars", f"{bars.count}φ{bars.smallest_mm:.0f} ({bars.area_mm2:.0f} mm²)", "model", "model", place
            )
        else:
            bars = None
            book.record("bars", f"{100 * LEAST_BAR_RATIO:g} %", "assumed", "default")
        implied = None
        if modelled and modelled.tie_mm and modelled.tie_spacing_mm and modelled.tie_end_spacing_mm:
            implied = SpacedBars(2, modelled.tie_mm, round(modelled.tie_end_spacing_mm), round(modelled.tie_spacing_mm))
        stated = book.peek("stirrups", storey, column)
        described = implied and f"φ{implied.diameter_mm:.0f}@{implied.end_spacing_mm:.0f}/{implied.spacing_mm:.0f}"
        written = book.get("stirrups", storey, column, implied=described, default=LEAST_STIRRUPS)
        steel = self._steel("steel", storey, column)
        thick = bars is not None and bars.area_mm2 / bars.count > bar_area_mm2(25) + 1
        return FrameColumn(
            column,
            *self._concrete(storey, column),
            bars=bars or BarSet(LEAST_BAR_COUNT, 1e6 * LEAST_BAR_RATIO * column.section_area_m2, LEAST_BAR_MM),
            bars_are_known=bars is not None,
            stirrups=implied if implied and not stated else spaced_bars(written),
            stirrups_are_known=bool(stated or implied),
            bar_yield_mpa=OLD_THICK_BAR_MPA
            if thick and self._old_steel and steel == STEEL_STANDARD["HRB335"]
            else steel,
            stirrup_yield_mpa=self._steel("stirrup_steel", storey, column),
            bar_centre_mm=book.get("bar_centre_mm", storey, column, default=BAR_CENTRE_MM, deciding=False),
            capacity_factor=book.get("capacity_factor", storey, column) or 1.0,
            axial_kn=self.loads_kn[place],
            unaided_axial_kn=max(self.loads_kn[place], self._unaided_kn[place]),
        )

    def _walls(self, storey: Storey) -> dict[int, WallPier]:
        walls = {wall.global_id: wall for wall in storey.walls}
        return {pier.id: self._wall(storey, pier, walls[pier.walls[0]]) for pier in storey.piers() if pier.concrete}

    def _wall(self, storey: Storey, pier: Pier, wall: Wall) -> WallPier:
        book, modelled, thickness_mm = self._book, wall.bars, 1000 * pier.thickness_m
        bars = None
        if written := book.get("wall_bars", storey, wall):
            bars = spaced_bars(written)
        elif modelled and modelled.tie_mm and modelled.tie_spacing_mm:
            # How many layers there are is not read from the model, so one is counted.
            bars = SpacedBars(1, modelled.tie_mm, modelled.tie_spacing_mm, modelled.tie_spacing_mm)
            book.record(
                "wall_bars",
                f"1φ{bars.diameter_mm:.0f}@{bars.spacing_mm:.0f}",
                "model",
                "model",
                (storey.number, wall.global_id),
            )
        else:
            book.record("wall_bars", f"{100 * LEAST_WALL_BAR_RATIO:g} %", "assumed", "default")
        return WallPier(
            pier,
            *self._concrete(storey, wall),
            bar_ratio=bars.area_mm2 / (bars.spacing_mm * thickness_mm) if bars else LEAST_WALL_BAR_RATIO,
            bars=bars,
            layers_are_known=bool(written),
            yield_mpa=self._steel("steel", storey, wall),
            capacity_factor=book.get("capacity_factor", storey, wall) or 1.0,
            axial_kn=self.loads_kn[storey.number, pier.id],
        )


def _carries_floor(storey: Storey, pier: Pier) -> bool:
    """Brick walls within a frame carry none."""
    return pier.concrete or storey.system != "frame"
