"""Chapter 4 (chapter 7 of the heritage draft): the site, the ground and the foundations."""

from __future__ import annotations

from .ageing import check_ageing_is_known
from .rules import rule
from .sheet import Case, Outcome, Sheet
from .tables import formula, interpolate

# fmt: off
RULES = {
    #                                                      A          B          C          heritage
    "special_study":    rule("not_implemented", "judgement", "1.0.3",   "1.0.3",   "1.0.3",   "5.3"),
    "terrain":          rule("asked", "outright",            "4.1.2",   "4.1.2",   "4.1.2",   "7.1.3"),
    "slope":            rule("asked", "outright",            "4.1.3",   "4.1.3",   "4.1.3",   "7.1.4"),
    "spreading":        rule("asked", "outright",            "4.1.4",   "4.1.4",   "4.1.4",   "7.1.5"),
    "foundation_exempt": rule("asked", "advisory",           "4.2.2",   "4.2.2",   "4.2.2",   "7.2.1"),
    "foundation_state": rule("asked", "judgement",           "4.2.3",   "4.2.3",   "4.2.3",   "7.2.2"),
    "liquefaction":     rule("asked", "outright",            "4.2.5-1", "4.2.5-1", "4.2.5-1", "7.2.4"),
    "settlement":       rule("asked", "outright",            "4.2.5-2", "4.2.5-2", "4.2.5-2", "7.2.5"),
    "piles":            rule("asked", "outright",            "4.2.8",   "4.2.8",   "4.2.8",   "7.2.11"),
    "soil_bearing":     rule("asked", "outright",            "4.2.7-1", "4.2.7-1", "4.2.7-1", "7.2.9"),
    "soil_edge":        rule("asked", "outright",            "4.2.7-1", "4.2.7-1", "4.2.7-1", "7.2.9"),
    "sliding":          rule("asked", "outright",            "4.2.7-2", "4.2.7-2", "4.2.7-2", "7.2.10"),
    "retaining_walls":  rule("asked", "outright",            "4.2.9",   "4.2.9",   "4.2.9",   "7.2.12"),
    "mixed_foundations": rule("asked", "judgement",          "4.2.10",  "4.2.10",  "4.2.10",  "7.2.13"),
    "ageing":           rule("asked", "beside",              "",        "",        "",        "B.1"),
}

# Table 4.2.7: the gain in bearing capacity from long compaction, by base pressure over capacity. None below 0.4.
COMPACTION = {0.4: 1.05, 0.8: 1.1, 1.0: 1.2}
COMPACTION_YEARS = {"sand": 2, "silt": 5, "clay": 8}
# fmt: on
FIRM_CLAY_KPA = 100
NO_SETTLEMENT_KPA = {8: 80, 9: 100}
THIN_SOFT_LAYER_M = 5
EDGE_PRESSURE_FACTOR = 1.2
SLIDING_FACTOR = 1.1
_SOIL_FAULTS = ("soft_soil", "saturated_sand", "uneven_soil")


def compaction_factor(soil: str | None, years: int, bearing_kpa: float, pressure_kpa: float) -> float:
    """Table 4.2.7."""
    settled = years >= COMPACTION_YEARS.get(soil or "", 10_000) and (soil != "clay" or bearing_kpa > FIRM_CLAY_KPA)
    ratio = pressure_kpa / bearing_kpa
    return interpolate(COMPACTION, ratio) if settled and ratio >= min(COMPACTION) else 1.0


def check_site(case: Case, outcome: Outcome) -> None:
    # The site's rules have the same force for every class.
    sheet = Sheet(case, RULES, outcome, "H" if case.basis.edition == "H" else "A")
    if case.basis.category == "special":
        sheet.write("special_study", "needs_survey")
    check_ageing_is_known(sheet)
    _check_terrain(sheet)
    _check_foundations(sheet)


def _check_terrain(sheet: Sheet) -> None:
    book, intensity = sheet.book, sheet.basis.intensity
    terrain = book.get("terrain") or ("unfavourable" if book.peek("terrain_factor") else None)
    if terrain is None:
        # 4.1.1 waives the site at 6 and 7 degrees, but 4.1.3 and the factor on the action hold from 7.
        sheet.write(
            "terrain",
            "not_applicable" if intensity == 6 and sheet.edition != "H" else "needs_survey",
            asks=("terrain",),
        )
    else:
        sheet.write("terrain", "fail" if terrain == "dangerous" else "pass", asks=("terrain",))
    sheet.ask_where(terrain == "unfavourable" and (intensity >= 7 or sheet.edition == "H"), "slope", "slope_stable")
    if book.peek("lateral_spreading") is not None or (book.peek("saturated_sand") and intensity >= 8):
        sheet.ask("spreading", "lateral_spreading", good=False)
    if book.peek("retaining_walls_stable") is not None or (terrain == "unfavourable" and intensity >= 7):
        sheet.ask("retaining_walls", "retaining_walls_stable")


def _is_exempt(sheet: Sheet) -> bool | None:
    """4.2.2; None where that hangs on an open question."""
    book, basis = sheet.book, sheet.basis
    if sheet.edition != "H" and (basis.category == "moderate" or basis.intensity == 6):
        return True
    if basis.category == "special":
        return False
    if (basis.intensity == 7 or sheet.edition == "H") and book.get("foundation_sound"):
        return True
    faults = [book.get(fact) for fact in _SOIL_FAULTS]
    return False if any(faults) else None if None in faults else True


def _check_foundations(sheet: Sheet) -> None:
    book, intensity = sheet.book, sheet.basis.intensity
    exempt = _is_exempt(sheet)
    status = "needs_survey" if exempt is None else "pass" if exempt else "not_applicable"
    sheet.write("foundation_exempt", status, asks=_SOIL_FAULTS)
    # A defect or a figure that the survey does state is checked, exempt or not.
    due = exempt is False
    sheet.ask_where(due, "foundation_state", "foundation_sound")
    sheet.ask_where(due, "mixed_foundations", "foundations_uniform")
    sheet.ask_where(due and book.get("saturated_sand") is not False, "liquefaction", "liquefaction_cleared")
    soft = due and book.get("soft_soil") is not False
    unsettled = soft and not _settlement_is_waived(sheet, intensity)
    if not sheet.ask_where(unsettled, "settlement", "settlement_cleared") and soft:
        sheet.write("settlement", "pass")
    if (
        not sheet.ask_where(due and bool(book.get("piles")), "piles", "piles_cleared")
        and due
        and book.peek("piles") is None
    ):
        sheet.write("piles", "needs_survey", asks=("piles",))
    if (unsettled and not book.peek("piles")) or book.peek("seismic_pressure_kpa") or book.peek("edge_pressure_kpa"):
        _check_bearing(sheet)
    if (sliding := book.get("sliding_factor")) is not None:
        sheet.limit("sliding", sliding, ">=", SLIDING_FACTOR, asks=("sliding_factor",))


def _settlement_is_waived(sheet: Sheet, intensity: int) -> bool:
    """4.2.5-2."""
    bearing, layer = sheet.book.get("soil_bearing_kpa"), sheet.book.get("soft_layer_m")
    firm = bearing is not None and bearing > NO_SETTLEMENT_KPA[9 if intensity == 9 else 8]
    return firm or (intensity <= 8 and layer is not None and layer <= THIN_SOFT_LAYER_M)


def _check_bearing(sheet: Sheet) -> None:
    """4.2.7-1: f_sE = xi_s xi_c f_s."""
    book = sheet.book
    asks = (
        "soil_bearing_kpa",
        "seismic_pressure_kpa",
        "edge_pressure_kpa",
        "base_pressure_kpa",
        "soil",
        "soil_seismic_factor",
    )
    if (bearing := book.get("soil_bearing_kpa")) is None:
        sheet.write("soil_bearing", "needs_survey", asks=asks)
        return
    # Note 2 to the table: soil that is soft, or may liquefy, has gained nothing.
    weak = book.get("soft_soil") or (book.get("saturated_sand") and not book.get("liquefaction_cleared"))
    compaction = compaction_factor(
        None if weak else book.get("soil"), sheet.basis.age_years or 0, bearing, book.get("base_pressure_kpa") or 0
    )
    seismic = book.get("soil_seismic_factor", default=1.0)
    capacity = seismic * compaction * bearing
    text = formula("f_sE = {} × {} × {} = {} kPa", seismic, compaction, bearing, capacity)
    sheet.limit("soil_bearing", book.get("seismic_pressure_kpa"), "<=", capacity, "kPa", asks=asks, formula=text)
    edge = book.get("edge_pressure_kpa")
    sheet.limit(
        "soil_edge", edge, "<=", EDGE_PRESSURE_FACTOR * capacity, "kPa", asks=("edge_pressure_kpa",), formula=text
    )
