"""Appendix A: strengths of concrete and reinforcement, in MPa."""

from __future__ import annotations

from .tables import interpolate

# fmt: off
_GRADES = (0, 13,   15,   18,   20,   23,   25,   28,   30,   35,   40,   45,   50,   55,   60)
_F_CK   = (0, 8.7,  10.0, 12.1, 13.5, 15.4, 17.0, 18.8, 20.0, 23.5, 27.0, 29.5, 32.0, 34.0, 36.0)  # table A.0.2-1
_F_CMK  = (0, 9.6,  11.0, 13.3, 15.0, 17.0, 18.5, 20.6, 22.0, 26.0, 29.5, 32.5, 35.0, 37.5, 39.5)
_F_C    = (0, 6.5,  7.5,  9.0,  10.0, 11.0, 12.5, 14.0, 15.0, 17.5, 19.5, 21.5, 23.5, 25.0, 26.5)  # table A.0.2-2
_F_T    = (0, 0.8,  0.9,  1.0,  1.1,  1.2,  1.3,  1.4,  1.5,  1.65, 1.8,  1.9,  2.0,  2.1,  2.2)

STEEL_STANDARD = {"HPB235": 235, "HRB335": 335, "25MnSi": 370, "HRB400": 400}  # table A.0.3-1
STEEL_DESIGN   = {"HPB235": 210, "HRB335": 310, "25MnSi": 340, "HRB400": 360}  # table A.0.3-2
# fmt: on
WEAKEST_STEEL = "HPB235"
STEEL_RENEWED, OLD_THICK_BAR_MPA = 1996, 315  # HRB335 of 28 mm and up, made before that year


def _at(row: tuple[float, ...], grade: float) -> float:
    """Below C13 in proportion to the grade; above C60, as C60."""
    return interpolate(dict(zip(_GRADES, row, strict=True)), grade)


def standard_compression(grade: float) -> float:
    return _at(_F_CK, grade)


def standard_bending_compression(grade: float) -> float:
    return _at(_F_CMK, grade)


def design_compression(grade: float) -> float:
    return _at(_F_C, grade)


def design_tension(grade: float) -> float:
    return _at(_F_T, grade)


def concrete_modulus(grade: float) -> float:
    """The customary fit of modulus to cube strength; the standard gives none."""
    return 1e5 / (2.2 + 34.7 / grade)
