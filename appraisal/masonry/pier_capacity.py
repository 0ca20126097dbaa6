"""One pier's shear capacity, from its fabric, its load and whatever reinforces it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...geometry.measurements import Axis, Pier, Storey
from ..materials import STEEL_DESIGN, WEAKEST_STEEL, design_tension
from ..sheet import Sheet
from ..tables import formula
from ..values import bar_set, spaced_bars
from . import limits, strength
from .fabric import Fabric, WallFabric

TIE_COLUMN_SPACING_M = 4.0
WEAKEST_TIE_CONCRETE = 15.0
BLOCK_HOLE_PITCH_M, BLOCK_CORE_M2 = 0.2, 0.12**2
# Today's design strengths of concrete and steel lie up to this far under appendix A's.
CURRENT_STRENGTH_SHARE = 0.95
M2_PER_MM2 = 1e-6


@dataclass(frozen=True, slots=True)
class Capacity:
    stress_mpa: float
    strength_mpa: float
    zeta_n: float
    gamma: float
    capacity_kn: float
    clause: str
    formula: str


def pier_capacity(sheet: Sheet, fabric: Fabric, storey: Storey, axis: Axis, pier: Pier, axial_kn: float) -> Capacity:
    current = sheet.edition == "C" or sheet.basis.standard == "gb55021"
    parts = list(fabric.parts(storey, pier))
    # A pier of several walls cracks through the weakest.
    wall = min(
        (part for part, _ in parts),
        key=lambda w: strength.shear_strength_mpa(w.masonry, w.effective_mortar_mpa, current),
    )
    stress = axial_kn / (strength.KN_PER_MPA_M2 * pier.area_m2)
    f_v = strength.shear_strength_mpa(wall.masonry, wall.effective_mortar_mpa, current)
    zeta_n = strength.stress_factor(wall.masonry, stress / f_v, current)
    hollow = wall.masonry in ("cavity_brick", "rowlock_brick")
    area = pier.area_m2 * (limits.area_factor(wall.masonry, 1000 * pier.thickness_m) if hollow else 1.0)
    plain = strength.plain_resistance_kn(zeta_n * f_v, area)
    reinforced = _Reinforced(sheet, storey, pier, wall, current)
    bars = reinforced.bars_kn()
    options = [(plain, "5.3.14"), (plain + bars, "5.3.16"), (plain + reinforced.cores_kn(), "5.3.17")]
    if (tied := reinforced.with_tie_columns_kn(zeta_n * f_v, area, axis)) is not None:
        options.append((tied + bars * current, "5.3.15"))
    resistance, clause = max(options, key=lambda option: option[0])
    tied_ends = pier.end_columns == 2 or bool(sheet.book.get("tied_ends", storey, wall.wall))
    gamma = strength.adjustment_factor(tied_ends, fabric.bears(storey, pier))
    scale = pier.share * sum(share * part.capacity_factor for part, share in parts)
    text = formula("{} × {} × {} × 1000", zeta_n, f_v, area)
    text = f"({text} + {formula('{}', resistance - plain)})" if resistance > plain else text
    text += formula(" × {}", scale) * (abs(scale - 1) > 1e-4) + formula(
        " / {} = {} kN", gamma, scale * resistance / gamma
    )
    return Capacity(
        stress, f_v, zeta_n, gamma, scale * resistance / gamma, "GB 50003" if current else clause, f"R = {text}"
    )


@dataclass(frozen=True, slots=True)
class _Reinforced:
    sheet: Sheet
    storey: Storey
    pier: Pier
    wall: WallFabric
    current: bool

    def _fact(self, name: str, default: object = None) -> Any:
        return self.sheet.book.get(name, self.storey, self.wall.wall, default=default)

    def _yield_mpa(self) -> float:
        return STEEL_DESIGN[self._fact("steel", WEAKEST_STEEL)] * (CURRENT_STRENGTH_SHARE if self.current else 1)

    def _tension_mpa(self, grade: float) -> float:
        return design_tension(grade) * (CURRENT_STRENGTH_SHARE if self.current else 1)

    def bars_kn(self) -> float:
        if self.wall.masonry in limits.BLOCKS or not (written := self._fact("horizontal_bars")):
            return 0.0
        bars, pier, height = spaced_bars(written), self.pier, self.storey.height_m
        area_m2 = M2_PER_MM2 * bars.area_mm2 * 1000 * height / bars.spacing_mm
        section_m2 = pier.thickness_m * height
        return strength.horizontal_bar_resistance_kn(
            area_m2, self._yield_mpa(), aspect=pier.aspect, vertical_section_m2=section_m2, current=self.current
        )

    def cores_kn(self) -> float:
        if self.wall.masonry != "small_block" or not (fill := self._fact("core_fill")):
            return 0.0
        cores = fill * self.pier.length_m / BLOCK_HOLE_PITCH_M
        bars_m2 = cores * M2_PER_MM2 * bar_set(written).area_mm2 if (written := self._fact("core_bars")) else 0.0
        tension = self._tension_mpa(self._fact("concrete", WEAKEST_TIE_CONCRETE))
        return strength.core_resistance_kn(
            fill, cores * BLOCK_CORE_M2, bars_m2, tension, self._yield_mpa() if bars_m2 else 0
        )

    def with_tie_columns_kn(self, strength_mpa: float, area_m2: float, axis: Axis) -> float | None:
        pier, book = self.pier, self.sheet.book
        if (
            not pier.middle_columns
            or (pier.column_spacing_m or 0) > TIE_COLUMN_SPACING_M
            or self.wall.masonry == "small_block"
        ):
            return None
        columns = [column for column in self.storey.columns if column.global_id in pier.middle_columns]
        thinnest = 190 if self.current and pier.thickness_m < 0.2 else 240
        if any(column.section_mm[0] < thinnest or column.section_mm[1] < 240 for column in columns):
            return None
        written = [book.get("tie_bars", self.storey, column) for column in columns]
        bars_mm2 = sum(
            bar_set(w).area_mm2 if w else c.bars.area_mm2 if c.bars else 0
            for w, c in zip(written, columns, strict=True)
        )
        grades = [
            book.get("concrete", self.storey, c, implied=c.material.concrete_mpa, default=WEAKEST_TIE_CONCRETE)
            for c in columns
        ]
        return strength.tie_column_resistance_kn(
            strength_mpa,
            area_m2,
            columns=len(columns),
            column_area_m2=sum(column.section_area_m2 for column in columns),
            bar_area_m2=M2_PER_MM2 * bars_mm2,
            tension_mpa=self._tension_mpa(min(grades)),
            yield_mpa=self._yield_mpa() if bars_mm2 else 0.0,
            spacing_m=pier.column_spacing_m or 0.0,
            facade=pier.exterior and axis == "longitudinal",
            current=self.current,
        )
