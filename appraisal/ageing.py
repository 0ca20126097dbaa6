"""Appendix B of the heritage draft: the ageing factor I_T is the least of its items."""

from __future__ import annotations

from ..geometry.measurements import Storey
from .sheet import Case, Sheet

# From this age in years, this factor. The draft's gap between 190 and 200 years takes the lower value.
AGE_FACTORS = ((190, 0.5), (160, 0.6), (130, 0.7), (100, 0.8), (70, 0.9))
DAMAGE_FACTORS: dict[str, dict[object, float]] = {
    "deformation": {"none": 1.0, "visible": 0.9, "settlement": 0.7},
    "cracks": {"none": 1.0, "diagonal": 0.9, "leaking": 0.8},
    "fire": {"none": 1.0, "no_traces": 0.8, "traces": 0.7},
    "chemical_attack": {False: 1.0, True: 0.8},
}


def age_factor(age_years: int) -> float:
    return next((factor for age, factor in AGE_FACTORS if age_years >= age), 1.0)


def ageing_factor(case: Case, storey: Storey) -> float:
    """1 for every standard but the heritage draft."""
    book = case.book
    if case.basis.standard != "heritage":
        return 1.0
    if (given := book.get("ageing_factor", storey)) is not None:
        return given
    damage = [factors.get(book.get(fact, storey), 1.0) for fact, factors in DAMAGE_FACTORS.items()]
    return min(age_factor(case.basis.age_years or 0), *damage)


def check_ageing_is_known(sheet: Sheet) -> None:
    if sheet.has("ageing"):
        book = sheet.book
        storeys = [storey for storey in sheet.case.above_ground if book.peek("ageing_factor", storey) is None]
        asks = tuple(fact for fact in DAMAGE_FACTORS if any(book.peek(fact, storey) is None for storey in storeys))
        sheet.write("ageing", "needs_survey" if asks else "pass", asks=asks or tuple(DAMAGE_FACTORS))
