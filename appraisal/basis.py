"""Chapters 1 and 3: the class, the category, and the intensities for calculation and for detailing."""

from __future__ import annotations

from ..errors import InputError
from ..notes import Note
from .factbook import FactBook
from .result import Basis

#                pga:  intensity, alpha_max
SHAKING = {
    0.05: (6, 0.04),
    0.10: (7, 0.08),
    0.15: (7, 0.12),
    0.20: (8, 0.16),
    0.30: (8, 0.24),
    0.40: (9, 0.32),
}
USUAL_PGA = {6: 0.05, 7: 0.10, 8: 0.20, 9: 0.40}
GB55021_ACTION = {"A": 0.80, "B": 0.90, "C": 1.0}  # GB 55021, 5.3.2
LOAD_FACTOR, GB55021_LOAD_FACTOR = 1.3, 1.4
WORST_TERRAIN_FACTOR = 1.6
HERITAGE_YEARS = (1840, 1949)


def class_from_year(year: int) -> str:
    """1.0.4 and 1.0.5. The 1980s get the 40 years that are recommended, not the 30 that are the least allowed."""
    return "A" if year < 1980 else "B" if year <= 2000 else "C"


def class_from_life(years: int) -> str:
    """1.0.5."""
    return "A" if years <= 30 else "B" if years <= 40 else "C"


def detailing_intensity(intensity: int, pga: float, category: str, site_class: str) -> int:
    """1.0.3 and 3.0.6."""
    shift = {"special": 1, "key": 1, "standard": 0, "moderate": -1}[category]
    if category == "standard" and site_class in ("I", "I0"):
        shift -= 1
    if pga in (0.15, 0.30) and site_class in ("III", "IV"):
        shift += 1
    return min(9, max(6, intensity + shift))


def settle_basis(book: FactBook, this_year: int, notes: list[Note]) -> Basis:
    standard = book.get("standard", default="gb50023", deciding=False)
    intensity, pga = _shaking(book)
    year = book.get("year")
    now = book.get("appraisal_year", default=this_year, deciding=False) if year else this_year
    if year and year > now:
        raise InputError("year_in_future", year=year, now=now)
    appraisal_class = None if standard == "heritage" else _appraisal_class(book, year, notes)
    if standard == "heritage":
        if year is None:
            raise InputError("heritage_needs_year")
        notes.append(Note("heritage_draft"))
        if not HERITAGE_YEARS[0] <= year <= HERITAGE_YEARS[1]:
            notes.append(Note("heritage_year", {"year": year}, provisional=True))
    category = book.get("category", default="standard")
    site_class = book.get("site_class", default="II")
    terrain_factor = book.get("terrain_factor", default=WORST_TERRAIN_FACTOR if _is_unfavourable(book) else None) or 1.0
    usual = detailing_intensity(intensity, pga, category, site_class)
    usual = max(usual, intensity) if standard == "heritage" else usual  # the draft grants no relief
    detailing = book.get("detailing_intensity") or usual
    if detailing < usual:
        notes.append(
            Note("detailing_lowered", {"given": detailing, "usual": usual}, provisional=detailing < intensity - 1)
        )
    if category == "key" and intensity == 9:
        notes.append(Note("key_at_nine", provisional=True))
    alpha_max, load_factor = SHAKING[pga][1], LOAD_FACTOR
    if standard == "gb55021" and appraisal_class:
        load_factor = GB55021_LOAD_FACTOR
        alpha_max = _reduced_action(book, appraisal_class, intensity, alpha_max)
    return Basis(
        standard=standard,
        appraisal_class=appraisal_class,
        age_years=now - year if year else None,
        intensity=intensity,
        pga=pga,
        category=category,
        site_class=site_class,
        detailing_intensity=detailing,
        terrain_factor=terrain_factor,
        alpha_max=round(alpha_max * terrain_factor, 6),
        load_factor=load_factor,
    )


def index_alpha_max(basis: Basis) -> float:
    """GB 55021 reduces the action for checks of capacity (5.3.2), not for the index."""
    return round(SHAKING[basis.pga][1] * basis.terrain_factor, 6)


def _is_unfavourable(book: FactBook) -> bool:
    return book.peek("terrain") in ("unfavourable", "dangerous")


def _shaking(book: FactBook) -> tuple[int, float]:
    intensity, pga = book.peek("intensity"), book.peek("pga")
    if intensity is None and pga is None:
        raise InputError("no_intensity")
    if intensity is not None and pga is not None and SHAKING[pga][0] != intensity:
        if book.rank("intensity") == book.rank("pga"):
            valid = ", ".join(f"{value:g}" for value, (degree, _) in SHAKING.items() if degree == intensity)
            raise InputError("pga_mismatch", intensity=intensity, pga=pga, valid=valid)
        intensity, pga = (intensity, None) if book.rank("intensity") < book.rank("pga") else (None, pga)
    if pga is None:
        degrees: int = book.get("intensity")
        # 7 and 8 degrees each have a second, higher acceleration.
        origin, source = ("assumed", "default") if degrees in (7, 8) else ("given", "derived")
        book.record("pga", USUAL_PGA[degrees], origin, source)
        return degrees, USUAL_PGA[degrees]
    if intensity is None:
        book.record("intensity", SHAKING[pga][0], "given", "derived")
        return SHAKING[pga][0], book.get("pga")
    return book.get("intensity"), book.get("pga")


def _appraisal_class(book: FactBook, year: int | None, notes: list[Note]) -> str:
    stated = [name for name in ("appraisal_class", "remaining_life", "year") if book.peek(name) is not None]
    if not stated:
        raise InputError("no_class")
    name = min(stated, key=book.rank)
    value = book.get(name)
    chosen = (
        value if name == "appraisal_class" else class_from_life(value) if name != "year" else class_from_year(value)
    )
    book.record("appraisal_class", chosen, "given", "derived")
    if year and year >= 1990 and chosen < class_from_year(year):
        notes.append(Note("class_below_age", {"chosen": chosen, "year": year, "usual": class_from_year(year)}))
    return chosen


def _reduced_action(book: FactBook, appraisal_class: str, intensity: int, alpha_max: float) -> float:
    """GB 55021, 5.3.2: reduced, but never below what the building was designed for."""
    if appraisal_class == "C":
        return alpha_max
    original = book.get("original_intensity", default=0)
    designed = 0.0 if not original else alpha_max if original == intensity else SHAKING[USUAL_PGA[original]][1]
    return max(GB55021_ACTION[appraisal_class] * alpha_max, designed)
