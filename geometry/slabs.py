"""Slabs as plan shapes: which are level, which could be floors, and what they say of the floor type."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from shapely.errors import GEOSException

from ..ifc_reader.elements import Element
from ..ifc_reader.solids import Prism, Solid, UnreadableGeometry
from .measurements import Floor
from .plane import Geo, weighted_median

THICKEST_FLOOR_M = 1.0
SAME_LEVEL_M = 0.35
STEEPEST_FALL = 0.1


@dataclass(frozen=True, slots=True)
class Slab:
    element: Element
    shape: Geo
    area_m2: float
    bottom: float
    top: float
    level: bool


def read_slabs(elements: Sequence[Element]) -> tuple[list[Slab], list[Element]]:
    """The slabs that could be floors or roofs, and those that cannot be read."""
    slabs: list[Slab] = []
    unreadable: list[Element] = []
    for element in elements:
        if element.kind != "slab" or element.use in ("footing", "landing") or element.role == "ignored":
            continue
        if (solid := element.solid) is None:
            unreadable.append(element)
            continue
        bottom, top = solid.bounds[2], solid.bounds[5]
        try:
            shape: Geo = solid.footprint()
            level = _is_level(solid, shape)
        except (UnreadableGeometry, GEOSException):
            unreadable.append(element)
            continue
        if shape.area > 0:
            slabs.append(Slab(element, shape, shape.area, bottom, top, level))
    return slabs, unreadable


def _is_level(solid: Solid, shape: Geo) -> bool:
    """Flat on top or underneath, or wide and laid to a fall. A facet of a vault is none of these."""
    bottom, depth = solid.bounds[2], solid.bounds[5] - solid.bounds[2]
    if depth > THICKEST_FLOOR_M or isinstance(solid, Prism):
        return depth <= THICKEST_FLOOR_M
    wide = depth * shape.length <= STEEPEST_FALL * 2 * shape.area
    shares = (0.4, 0.95, 0.05) if wide else (0.95, 0.05)
    return any(solid.section(bottom + share * depth).area >= 0.8 * shape.area for share in shares)


def structural_slabs(slabs: Sequence[Slab]) -> list[Slab]:
    """Without finishes, unless there is nothing else."""
    return [slab for slab in slabs if slab.element.material.substance not in ("finish", "light")] or list(slabs)


def floor_type(ceiling: Sequence[Slab]) -> Floor | None:
    """What most of a ceiling is made of, where its names tell."""
    areas: Counter[Floor | None] = Counter()
    for slab in structural_slabs(ceiling):
        material = slab.element.material
        areas["timber" if material.substance == "timber" else material.construction] += slab.area_m2  # pyright: ignore
    if areas["timber"] and any(slab.level and slab.element.material.substance == "concrete" for slab in ceiling):
        # Boards over concrete, or a timber roof over a concrete ceiling, are no timber floor.
        concrete = sum(s.area_m2 for s in ceiling if s.level and s.element.material.substance == "concrete")
        if concrete >= 0.9 * areas["timber"]:
            del areas["timber"]
    return max(areas, key=lambda kind: (round(areas[kind], 2), kind != "cast")) if areas else None


def concrete_thickness_m(ceiling: Sequence[Slab]) -> float | None:
    slabs = [slab for slab in structural_slabs(ceiling) if slab.level and slab.element.material.substance != "timber"]
    if not slabs:
        return None
    thicknesses = [
        sum(layer.thickness_m for layer in slab.element.layers if layer.material.substance in ("concrete", "unknown"))
        or slab.top - slab.bottom
        for slab in slabs
    ]
    return round(weighted_median(thicknesses, [slab.area_m2 for slab in slabs]), 4)
