"""The first level's tables for concrete buildings. Seismic grades run from 1, the strictest, to 4."""

from __future__ import annotations

from dataclasses import dataclass

from ..result import Basis

MOST_CLASS_A_STOREYS = 10  # 6.1.1
LEAST_STIRRUP_VOLUME = 0.4
# 6.2.3-1 refers to the design rules of the day; these are the loosest that were in common use.
NON_SEISMIC_STIRRUP_MM, NON_SEISMIC_SPACING_MM = 6, 400
ANY = float("inf")

# fmt: off
#                     6    7    8    9 degrees
CLASS_B_HEIGHTS_M = {  # table 6.1.1; at 6 degrees, where it has no limit of its own, 7's
    "frame":        (55,  55,  45,  25),
    "frame_wall":   (120, 120, 100, 50),
    "shear_wall":   (120, 120, 100, 60),
}

# Table 6.3.1: the grade up to each height in metres.
_GRADES = {
    #                         6 degrees        7                8                       9
    ("frame", "frame"):      ({25: 4, ANY: 3}, {35: 3, ANY: 2}, {35: 2, ANY: 1},        {ANY: 1}),
    ("frame_wall", "frame"): ({50: 4, ANY: 3}, {60: 3, ANY: 2}, {50: 3, 80: 2, ANY: 1}, {25: 2, ANY: 1}),
    ("frame_wall", "wall"):  ({ANY: 3},        {ANY: 2},        {50: 2, ANY: 1},        {ANY: 1}),
    ("shear_wall", "wall"):  ({60: 4, ANY: 3}, {80: 3, ANY: 2}, {35: 3, 80: 2, ANY: 1}, {25: 2, ANY: 1}),
}

# Length over width of the floor between walls, at 6, 7, 8 and 9 degrees. None: no limit; 0: not permitted.
DIAPHRAGMS = {  # tables 6.2.1-1 and 6.3.2-2
    "A": {"cast": (None, None, 3.0, 2.0), "precast": (None, None, 2.5, 1.0), "other": (None, None, 2.0, 1.0)},
    "B": {"cast": (4.0,  4.0,  3.0, 2.0), "precast": (3.0,  3.0,  2.5, 0.0), "other": (2.5,  2.5,  2.0, 0.0)},
}
INFILL_SPACINGS_M = {3: 17, 4: 14, 5: 12, 6: 11}  # table 6.2.1-2, by storeys

#                        grade 1  2     3     4
_AXIAL_RATIOS = {             # table 6.3.2-1
    "frame":            (0.7,  0.8,  0.9,  None),
    "frame_wall":       (0.9,  0.9,  0.95, None),
}
_BAR_PERCENT          = (0.8,  0.7,  0.6,  0.5)   # table 6.3.5-1; a corner column needs 0.2 more
_STIRRUP_MM           = (10,   8,    8,    8)     # table 6.3.5-2
_STIRRUP_DIAMETERS    = (6,    8,    8,    8)
_STIRRUP_SPACINGS_MM  = (100,  100,  150,  150)
_BETWEEN_DIAMETERS    = (10,   10,   15,   None)  # 6.3.5-6
_STIRRUP_VOLUMES      = ((0.8, 1.2, 1.6), (0.6, 0.8, 1.2), (0.4, 0.6, 0.8), None)  # table 6.3.5-3, lower ends
BEAM_STIRRUP_MM       = (10,   8,    8,    6)     # table 6.3.4
BEAM_SPACINGS_MM      = (100,  100,  150,  150)
WALL_BAR_PERCENT      = (0.25, 0.25, 0.20, 0.20)  # table 6.3.7-1, for the strengthened parts
# fmt: on


def seismic_grade(structure: str, member: str, intensity: int, height_m: float) -> int:
    """Table 6.3.1, for a `frame` or a `wall`. Columns among shear walls count as those of a frame with walls."""
    rows = _GRADES.get((structure, member)) or _GRADES["frame_wall", member]
    return next(grade for up_to, grade in rows[intensity - 6].items() if height_m <= up_to)


@dataclass(frozen=True, slots=True)
class ColumnLimits:
    """None where nothing is required."""

    width_mm: float | None = None
    axial_ratio: float | None = None
    bar_percent: float | None = None
    stirrup_mm: float | None = None
    spacing_mm: float | None = None
    short_spacing_mm: float | None = None  # over the whole height of a short column
    short_stirrup_mm: float | None = None
    between_mm: float | None = None


def has_seismic_details(intensity: int, site_class: str) -> bool:
    """Whether 6.2.4 holds, rather than 6.2.3."""
    return intensity >= 8 or (intensity == 7 and site_class in ("III", "IV"))


def key_stirrups(basis: Basis, bar_mm: float) -> tuple[float, float]:
    """6.2.3-2 and table 6.2.4, at the site's own intensity: the least diameter and the greatest spacing."""
    soft = basis.site_class in ("III", "IV")
    if basis.intensity == 6:
        return 6, min(8 * bar_mm, 150)
    if basis.intensity == 9 or (basis.pga == 0.30 and soft):
        return 10, min(6 * bar_mm, 100)
    return 8, min(8 * bar_mm, 150 if basis.pga == 0.10 or (basis.pga == 0.15 and not soft) else 100)


def class_a_column(basis: Basis, corner: bool, bar_mm: float, heritage: bool = False) -> ColumnLimits:
    """6.2.3 and 6.2.4; the heritage draft asks of every building what 6.2.3-2 asks of key ones."""
    intensity, key = basis.detailing_intensity, basis.category in ("key", "special")
    if not has_seismic_details(intensity, basis.site_class):
        if not (key or heritage):
            return ColumnLimits()
        stirrup_mm, spacing_mm = key_stirrups(basis, bar_mm) if key else (6, min(8 * bar_mm, 150))
        return ColumnLimits(bar_percent=0.7 if corner else 0.5, stirrup_mm=stirrup_mm, spacing_mm=spacing_mm)
    nine = intensity == 9
    stirrup_mm, spacing_mm = key_stirrups(basis, bar_mm) if key else (8, 150) if nine else (6, 200)
    return ColumnLimits(
        width_mm=400 if nine or (intensity == 8 and basis.site_class in ("III", "IV")) else 300,
        axial_ratio=0.8 if nine else None,
        bar_percent={7: 0.5, 8: 0.6, 9: 0.8}[intensity] + 0.2 * corner if intensity > 7 or key or heritage else None,
        stirrup_mm=stirrup_mm,
        spacing_mm=spacing_mm,
        short_spacing_mm=100 if nine else 150,
        short_stirrup_mm=8,
    )


def class_b_column(
    structure: str, grade: int, corner: bool, bar_mm: float, stirrup_mm: float, largest_side_mm: float
) -> ColumnLimits:
    """6.3.2-3 and 6.3.5, with the notes to table 6.3.5-2."""
    column = grade - 1
    spacing_mm = 150 if grade == 2 and stirrup_mm >= 10 else _STIRRUP_SPACINGS_MM[column]
    spacing_mm = min(_STIRRUP_DIAMETERS[column] * bar_mm, spacing_mm)
    least_mm = 6 if grade == 3 and largest_side_mm <= 400 else _STIRRUP_MM[column]
    between = _BETWEEN_DIAMETERS[column]
    return ColumnLimits(
        width_mm=300,
        axial_ratio=_AXIAL_RATIOS["frame" if structure == "frame" else "frame_wall"][column],
        bar_percent=_BAR_PERCENT[column] + 0.2 * corner,
        stirrup_mm=least_mm,
        spacing_mm=spacing_mm,
        short_spacing_mm=min(spacing_mm, 100),
        short_stirrup_mm=least_mm,
        between_mm=spacing_mm if corner and grade == 1 else between and between * bar_mm,
    )


def stirrup_volume_percent(grade: int, axial_ratio: float, short: bool) -> float | None:
    """Table 6.3.5-3 for ordinary and compound stirrups, with 6.3.5-4's floor for short columns."""
    if (row := _STIRRUP_VOLUMES[grade - 1]) is None:
        return None
    return max(row[(axial_ratio >= 0.4) + (axial_ratio > 0.6)], 1.0 if short and grade <= 2 else 0.0)
