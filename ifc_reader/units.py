"""The project's own units. A project library in the same file may have others."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .source import Entity

_PREFIXES = {"KILO": 1e3, "HECTO": 1e2, "DECA": 1e1, "DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6}
_MAX_CONVERSIONS = 10


@dataclass(frozen=True, slots=True)
class Units:
    """What one of the file's units is worth in SI."""

    metres: float = 1.0
    square_metres: float = 1.0
    radians: float = 1.0
    newtons: float = 1.0
    declared: bool = True


def project_units(file: Any) -> Units:
    projects = file.by_type("IfcProject")
    assignment = projects[0].UnitsInContext if projects else None
    units = {unit.UnitType: unit for unit in (assignment.Units if assignment else ()) if unit.is_a("IfcNamedUnit")}

    def worth(kind: str) -> float:
        return in_si(units[kind], 2 if kind == "AREAUNIT" else 1) if kind in units else 1.0

    return Units(
        worth("LENGTHUNIT"), worth("AREAUNIT"), worth("PLANEANGLEUNIT"), worth("FORCEUNIT"), "LENGTHUNIT" in units
    )


def in_si(unit: Entity, power: int) -> float:
    number, factor = unit.id(), 1.0
    try:
        for _ in range(_MAX_CONVERSIONS):
            if unit.is_a("IfcSIUnit") and factor > 0:
                return factor * _PREFIXES.get(unit.Prefix, 1.0) ** power
            if not unit.is_a("IfcConversionBasedUnit"):
                break
            factor *= unit.ConversionFactor.ValueComponent.wrappedValue
            unit = unit.ConversionFactor.UnitComponent
    except (AttributeError, TypeError):
        pass
    raise InputError("unit_unreadable", entity=number)
