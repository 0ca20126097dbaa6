"""Appendix C: the existing shear capacity of columns, infill and walls. Lengths in mm, strengths in MPa."""

from __future__ import annotations

from dataclasses import dataclass

from ..materials import standard_bending_compression, standard_compression

PARTICIPATION = 0.7  # of infilled frames and of walls, C.0.1
_N_PER_KN = 1e3
_NMM_PER_KNM = 1e6


@dataclass(frozen=True, slots=True)
class Section:
    """A column as it bends one way, with equal bars at both faces."""

    width_mm: float
    depth_mm: float
    concrete: float
    face_bars_mm2: float
    bar_yield_mpa: float
    bar_centre_mm: float
    stirrup_mm2: float  # all the legs of one
    stirrup_spacing_mm: float
    stirrup_yield_mpa: float

    @property
    def effective_depth_mm(self) -> float:
        return self.depth_mm - self.bar_centre_mm


def storey_capacity_kn(columns_kn: float, infilled_kn: float, walls_kn: float) -> float:
    """C.0.1."""
    return columns_kn + PARTICIPATION * (infilled_kn + walls_kn)


def column_moment_knm(section: Section, axial_kn: float) -> float:
    """C.0.3. A column that gravity alone would crush has none."""
    b, h, h0, cover = section.width_mm, section.depth_mm, section.effective_depth_mm, section.bar_centre_mm
    f_cmk, axial = standard_bending_compression(section.concrete), axial_kn * _N_PER_KN
    steel = section.bar_yield_mpa * section.face_bars_mm2
    balanced = 0.6 if section.bar_yield_mpa <= 235 else 0.55
    if axial <= balanced * f_cmk * b * h0:
        moment = steel * (h0 - cover) + 0.5 * axial * h * (1 - axial / (f_cmk * b * h))
    else:
        xi = ((balanced - 0.8) * axial - balanced * steel) / ((balanced - 0.8) * f_cmk * b * h0 - steel)
        moment = steel * (h0 - cover) + xi * (1 - 0.5 * xi) * f_cmk * b * h0**2 - axial * (0.5 * h - cover)
    return max(0.0, moment) / _NMM_PER_KNM


def column_bending_shear_kn(moment_knm: float, clear_height_m: float) -> float:
    """C.0.2-1, with the same moment at both ends."""
    return 2 * moment_knm / clear_height_m


def column_shear_kn(section: Section, axial_kn: float, clear_height_m: float) -> float:
    """C.0.2-2. The shear span ratio is not taken below 1."""
    b, h0, f_ck = section.width_mm, section.effective_depth_mm, standard_compression(section.concrete)
    span_ratio = max(1.0, 1000 * clear_height_m / (2 * h0))
    axial = min(axial_kn * _N_PER_KN, 0.3 * f_ck * b * section.depth_mm)
    stirrups = section.stirrup_yield_mpa * section.stirrup_mm2 / section.stirrup_spacing_mm * h0
    return (0.16 / (span_ratio + 1.5) * f_ck * b * h0 + stirrups + 0.056 * axial) / _N_PER_KN


def infill_shear_kn(stress_factor: float, standard_strength_mpa: float, area_m2: float) -> float:
    """The second term of C.0.4."""
    return stress_factor * standard_strength_mpa * area_m2 * 1000


def wall_shear_kn(
    *,
    area_mm2: float,
    length_mm: float,
    effective_length_mm: float,
    height_above_mm: float,
    concrete: float,
    axial_kn: float,
    bars_mm2_per_mm: float,
    yield_mpa: float,
) -> float:
    """C.0.5. `height_above_mm` runs from the storey's floor to the top of the wall."""
    f_ck = standard_compression(concrete)
    span_ratio = min(2.2, max(1.5, height_above_mm / 2 / length_mm))
    axial = min(axial_kn * _N_PER_KN, 0.2 * f_ck * area_mm2)
    bars = 0.8 * yield_mpa * bars_mm2_per_mm * effective_length_mm
    return ((0.04 * f_ck * area_mm2 + 0.1 * axial) / (span_ratio - 0.5) + bars) / _N_PER_KN
