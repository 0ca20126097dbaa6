"""Modelled reinforcement, summed up for the column or wall that holds it."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from . import limits
from .elements import Bars, Element
from .placements import axis_matrix, operator_matrix
from .profiles import NeedsKernel, Profiles
from .shapes import Shapes, body_representations
from .solids import Array, UnreadableGeometry
from .source import Entity
from .units import Units

_STEEL = re.compile(r"H[PR]B ?\d{3}", re.IGNORECASE)
_MAX_MAPPING_DEPTH = 8


@dataclass(frozen=True, slots=True)
class _Bar:
    path: Array
    diameter_mm: float
    steel: str | None


def with_bars(elements: Sequence[Element], file: Any, shapes: Shapes, units: Units) -> list[Element]:
    """The elements, with columns and walls given the bars that lie in them."""
    bars = [bar for entity in file.by_type("IfcReinforcingBar") for bar in _bars_of(entity, shapes, units)]
    if not bars:
        return list(elements)
    tree = shapely.STRtree([shapely.multipoints(bar.path[:, :2]).centroid for bar in bars])  # pyright: ignore
    return [_reinforced(element, bars, tree) for element in elements]


def _reinforced(element: Element, bars: list[_Bar], tree: shapely.STRtree) -> Element:
    if element.solid is None or element.kind not in ("column", "wall"):
        return element
    low, high = element.solid.bounds[2], element.solid.bounds[5]
    inside = [bars[i] for i in tree.query(element.solid.footprint(), predicate="contains")]
    # Counted at two heights, since a lap doubles the bars at one.
    upright = min(
        ([bar for bar in inside if _is_upright(bar, low + share * (high - low))] for share in (0.4, 0.7)),
        key=lambda found: sum(bar.diameter_mm**2 for bar in found),
    )
    level = [bar for bar in inside if np.ptp(bar.path[:, 2]) < 0.1 and low <= bar.path[0, 2] <= high]
    heights = sorted({round(float(bar.path[:, 2].mean()), 2) for bar in level})
    gaps = [1000 * (b - a) for a, b in itertools.pairwise(heights)]
    if not upright:
        return element
    summary = Bars(
        count=len(upright),
        area_mm2=sum(math.pi / 4 * bar.diameter_mm**2 for bar in upright),
        smallest_mm=min(bar.diameter_mm for bar in upright),
        steel=min((bar.steel for bar in upright if bar.steel), default=None),
    )
    if gaps:
        tie_mm = min(bar.diameter_mm for bar in level)
        summary = replace(summary, tie_mm=tie_mm, tie_spacing_mm=max(gaps), tie_end_spacing_mm=max(gaps[0], gaps[-1]))
    return replace(element, bars=summary)


def _is_upright(bar: _Bar, z: float) -> bool:
    return bool(bar.path[:, 2].min() <= z <= bar.path[:, 2].max() and np.ptp(bar.path[:, 2]) > 0.5)


def _bars_of(entity: Entity, shapes: Shapes, units: Units) -> list[_Bar]:
    steel = _STEEL.search(f"{entity.SteelGrade} {entity.Name}")
    grade = steel[0].upper().replace(" ", "") if steel else None
    nominal_mm = 1000 * units.metres * (entity.NominalDiameter or 0)
    try:
        matrix = shapes.placements.world_matrix(entity.ObjectPlacement)
        items = [item for shape in body_representations(entity) for item in shape.Items]
        found = itertools.islice(_disks(items, matrix, Profiles(units.radians), 0), limits.MAX_ITEMS_PER_ELEMENT)
        return [_Bar(path, nominal_mm or 2000 * units.metres * radius, grade) for path, radius in found]
    except (NeedsKernel, UnreadableGeometry, AttributeError, TypeError):
        return []  # fewer bars is the safe side


def _disks(items: Sequence[Entity], matrix: Array, profiles: Profiles, depth: int) -> Iterator[tuple[Array, float]]:
    """The centre lines and radii of swept disks and extruded circles."""
    for item in items:
        if item.is_a("IfcMappedItem") and depth < _MAX_MAPPING_DEPTH:
            source = item.MappingSource
            placed = matrix @ operator_matrix(item.MappingTarget) @ axis_matrix(source.MappingOrigin)
            yield from _disks(source.MappedRepresentation.Items, placed, profiles, depth + 1)
        elif item.is_a("IfcSweptDiskSolid"):
            yield profiles.points(item.Directrix) @ matrix[:3, :3].T + matrix[:3, 3], item.Radius
        elif item.is_a("IfcExtrudedAreaSolid") and item.SweptArea.is_a("IfcCircleProfileDef"):
            placed = matrix @ axis_matrix(item.Position)
            start = axis_matrix(item.SweptArea.Position)[:3, 3]
            path = np.array([start, start + item.Depth * np.array(item.ExtrudedDirection.DirectionRatios)])
            yield path @ placed[:3, :3].T + placed[:3, 3], item.SweptArea.Radius
