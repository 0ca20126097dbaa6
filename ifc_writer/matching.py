"""Finds the entity that each part of a result is about. GlobalIds can repeat, and can be missing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from ..appraisal.assemble import worst
from ..appraisal.result import AppraisedBuilding, AppraisedColumn, AppraisedStorey, AppraisedWall, Result
from ..errors import InputError
from ..ifc_reader.element_reader import descendants, is_read_alone
from ..ifc_reader.relations import parts_by_whole
from ..ifc_reader.source import Entity, OpenedModel
from .colours import shown_bodies

Member = AppraisedWall | AppraisedColumn
Placed = tuple[Member, AppraisedStorey, AppraisedBuilding]


class Place(Protocol):
    @property
    def global_id(self) -> str | None: ...


P = TypeVar("P", bound=Place)


def global_id(entity: Entity) -> str:
    value = entity.get_argument(0)
    return value if isinstance(value, str) else ""


def names_of(member: Member) -> tuple[str, ...]:
    """Those of all the elements that model it."""
    return (member.global_id, *member.duplicates) if isinstance(member, AppraisedColumn) else (member.global_id,)


class Matching:
    """The walls and columns of a model, with what the result says of each."""

    def __init__(self, result: Result, model: OpenedModel) -> None:
        self.file, self._parts = model.file, parts_by_whole(model.file)
        self.products: list[Entity] = [*model.file.by_type("IfcWall"), *model.file.by_type("IfcColumn")]
        self.by_name: dict[str, Entity] = {}
        self.entries: dict[int, Placed] = {}
        waiting = _worst_entries(result)
        for product in self.products:
            # As the reader names them: the first keeps its GlobalId, and the others have their number added.
            plain = global_id(product)
            name = numbered if (numbered := f"{plain}#{product.id()}") in waiting else plain
            if name in waiting and not self.only_holds_elements(product):
                self.by_name[name], self.entries[product.id()] = product, waiting.pop(name)
        if waiting:
            raise InputError("result_of_other_model", file=model.path and str(model.path), element=next(iter(waiting)))

    def only_holds_elements(self, product: Entity) -> bool:
        """Such as a stacked wall, whose parts are walls in their own right."""
        parts = self._parts.get(product.id())
        return bool(parts) and all(map(is_read_alone, parts)) and not shown_bodies(product)

    def with_parts(self, product: Entity) -> list[Entity]:
        return [product, *descendants(product, self._parts)] if product.id() in self._parts else [product]


def _worst_entries(result: Result) -> dict[str, Placed]:
    """An element that spans storeys shows its worst."""
    chosen: dict[str, Placed] = {}
    for building in result.buildings:
        for storey in building.storeys:
            for member in (*storey.walls, *storey.columns):
                for name in names_of(member):
                    if name not in chosen or worst((chosen[name][0], member)) is member:
                        chosen[name] = member, storey, building
    return chosen


def matched_places(entities: Sequence[Entity], places: Sequence[P]) -> Iterator[tuple[Entity, list[P]]]:
    """Each building or storey of the model, with those of the result that it may be."""
    by_id: dict[str | None, list[P]] = defaultdict(list)
    for place in places:
        by_id[place.global_id].append(place)
    for entity in entities:
        plain = global_id(entity)
        yield entity, by_id.get(f"{plain}#{entity.id()}") or by_id.get(plain, [])
