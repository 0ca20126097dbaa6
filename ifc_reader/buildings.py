"""Reads a whole model into buildings of plain elements."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..notes import Note
from . import limits
from .bars import with_bars
from .code_pages import name_decoder
from .element_reader import ElementReader
from .elements import BuildingModel, Element, Kind, Level
from .relations import Relations
from .solids import UnreadableGeometry
from .source import Entity, OpenedModel
from .units import Units, project_units
from .vocabulary import level_named

Progress = Callable[[int, int], None]

_KINDS: tuple[tuple[str, Kind], ...] = (
    ("IfcWall", "wall"),
    ("IfcColumn", "column"),
    ("IfcSlab", "slab"),
    ("IfcRoof", "slab"),
    ("IfcBeam", "beam"),
)
_UPRIGHT = ("wall", "column")


def read_buildings(model: OpenedModel, progress: Progress | None = None) -> list[BuildingModel]:
    """Each IfcBuilding that holds walls or columns."""
    file = model.file
    if (walls := len(file.by_type("IfcWall"))) > limits.MAX_WALLS:
        raise InputError("too_many_walls", count=walls, limit=limits.MAX_WALLS)
    products: list[tuple[Entity, Kind]] = [(entity, kind) for name, kind in _KINDS for entity in file.by_type(name)]
    if not any(kind in _UPRIGHT for _, kind in products):
        raise InputError("no_walls")
    places = [*file.by_type("IfcProject"), *file.by_type("IfcSpatialStructureElement")]
    relations = Relations(file)
    names = {e.get_argument(2) for e in (*places, *(product for product, _ in products))}
    names.update(material.get_argument(0) for material in file.by_type("IfcMaterial"))
    decode = name_decoder([name for name in names if isinstance(name, str)])
    units = project_units(file)
    reader = ElementReader(model, relations, units, decode)

    elements: list[Element] = []
    for done, (product, kind) in enumerate(products):
        if progress and done % 200 == 0:
            progress(done, len(products))
        if (element := reader.read(product, kind)) is not None:
            elements.append(element)
    elements = with_bars(_with_distinct_ids(elements), file, reader.shapes, units)
    if not any(element.kind in _UPRIGHT for element in elements):
        raise InputError("no_walls")

    notes = model.notes if units.declared else (*model.notes, Note("no_length_unit", provisional=True))
    buildings: list[BuildingModel] = []
    place_ids = _distinct_place_ids(file)
    levels = _levels(file, reader, relations, units, decode, place_ids)
    for number, members in _by_building(elements, relations).items():
        entity = file.by_id(number) if number else None
        survey: dict[str, object] = {}
        for place in reversed([entity, *_ancestors(number, relations)] if entity else file.by_type("IfcProject")):
            survey.update(relations.survey.get(place.id(), {}))
        own_name = (entity.Name or entity.LongName) if entity else None
        building = BuildingModel(
            step_id=number or None,
            global_id=place_ids.get(number),
            name=decode(own_name or "").strip() or (model.path.stem if model.path else "Building"),
            levels=tuple(levels.get(number, ())),
            elements=tuple(members),
            survey=reader.decoded(survey),
            notes=notes,
        )
        buildings.append(building)
    return buildings


def _with_distinct_ids(elements: list[Element]) -> list[Element]:
    """A repeated GlobalId gets its entity number as a suffix, so that no result reaches the wrong element."""
    seen: set[str] = set()
    distinct: list[Element] = []
    for element in elements:
        repeated = element.global_id in seen
        distinct.append(replace(element, global_id=f"{element.global_id}#{element.step_id}") if repeated else element)
        seen.add(element.global_id)
    return distinct


def _distinct_place_ids(file: Any) -> dict[int, str]:
    """Of buildings and storeys, by entity number. Every use of a repeated GlobalId gets the suffix."""
    names = {e.id(): e.GlobalId for kind in ("IfcBuilding", "IfcBuildingStorey") for e in file.by_type(kind)}
    uses = Counter(names.values())
    return {number: name if uses[name] == 1 else f"{name or ''}#{number}" for number, name in names.items()}


def _ancestors(number: int, relations: Relations) -> list[Entity]:
    chain: dict[int, Entity] = {}
    while (whole := relations.whole.get(number)) is not None and (number := whole.id()) not in chain:
        chain[number] = whole
    return list(chain.values())


def _building_of(number: int, relations: Relations) -> int:
    return next((whole.id() for whole in _ancestors(number, relations) if whole.is_a() == "IfcBuilding"), 0)


def _by_building(elements: Sequence[Element], relations: Relations) -> dict[int, list[Element]]:
    """Elements that no building with structure contains go to the nearest one."""
    groups: dict[int, list[Element]] = defaultdict(list)
    for element in elements:
        groups[_building_of(element.step_id, relations)].append(element)
    upright = Counter(number for number, members in groups.items() for e in members if number and e.kind in _UPRIGHT)
    if not upright:
        return {0: list(elements)}
    homes = {number: groups[number] for number in sorted(upright)}
    strays = [element for number, members in groups.items() if number not in homes for element in members]
    extents = {number: _extent(members) for number, members in homes.items()} if strays and len(homes) > 1 else {}
    for element in strays:
        x0, y0, x1, y1 = _extent([element])
        gaps = {n: max(a0 - x1, x0 - a1, 0) + max(b0 - y1, y0 - b1, 0) for n, (a0, b0, a1, b1) in extents.items()}
        homes[min(homes, key=lambda number: gaps.get(number, 0))].append(element)
    return homes


def _extent(elements: Sequence[Element]) -> tuple[float, float, float, float]:
    x0, y0, _, x1, y1, _ = zip(*([e.solid.bounds for e in elements if e.solid] or [(0.0,) * 6]), strict=True)
    return min(x0), min(y0), max(x1), max(y1)


def _levels(
    file: Any,
    reader: ElementReader,
    relations: Relations,
    units: Units,
    decode: Callable[[str], str],
    place_ids: dict[int, str],
) -> dict[int, list[Level]]:
    groups: dict[int, list[Level]] = defaultdict(list)
    for storey in file.by_type("IfcBuildingStorey"):
        try:
            z = float(reader.shapes.placements.world_matrix(storey.ObjectPlacement)[2, 3])
        except (UnreadableGeometry, AttributeError, TypeError):
            z = 0.0
        name = decode(storey.Name or storey.LongName or "")
        elevation = storey.Elevation * units.metres if isinstance(storey.Elevation, float | int) else None
        survey = reader.decoded(relations.survey.get(storey.id(), {})) or None
        level = Level(storey.id(), place_ids[storey.id()], name, z, elevation, level_named(name), survey)
        groups[_building_of(storey.id(), relations)].append(level)
    for levels in groups.values():
        # Some exporters place every storey at the origin, and give the height in Elevation alone.
        if len({round(level.z_m, 3) for level in levels}) == 1 < len({level.elevation_m for level in levels}):
            levels[:] = [replace(level, z_m=level.z_m + (level.elevation_m or 0)) for level in levels]
    return groups
