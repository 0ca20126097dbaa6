"""The file's relationships, indexed in one pass each: far faster than asking every element for its inverses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from .source import Entity

SURVEY_SET = "SeismicSurvey"


def _pairs(file: Any, relation: str, one: int, many: int) -> Iterator[tuple[Entity, Entity]]:
    for link in file.by_type(relation):
        single, members = link.get_argument(one), link.get_argument(many)
        if single is not None and isinstance(members, tuple):
            for member in members:
                yield single, member


def property_sets(link: Entity) -> tuple[Entity, ...]:
    """The sets that an IfcRelDefinesByProperties assigns; IFC4 allows several."""
    definition = link.get_argument(5)
    if definition is None or isinstance(definition, tuple):
        return definition or ()
    return definition.get_argument(0) if definition.is_a() == "IfcPropertySetDefinitionSet" else (definition,)


def parts_by_whole(file: Any) -> dict[int, list[Entity]]:
    parts: dict[int, list[Entity]] = defaultdict(list)
    for whole, part in _pairs(file, "IfcRelAggregates", 4, 5):
        parts[whole.id()].append(part)
    return dict(parts)


class Relations:
    def __init__(self, file: Any) -> None:
        self.parts = parts_by_whole(file)
        self.whole: dict[int, Entity] = {
            member.id(): place for place, member in _pairs(file, "IfcRelContainedInSpatialStructure", 5, 4)
        }
        for number, parts in self.parts.items():
            self.whole.update(dict.fromkeys((part.id() for part in parts), file.by_id(number)))
        self.type: dict[int, Entity] = {e.id(): kind for kind, e in _pairs(file, "IfcRelDefinesByType", 5, 4)}
        self.material: dict[int, Entity] = {e.id(): m for m, e in _pairs(file, "IfcRelAssociatesMaterial", 5, 4)}
        self.openings: dict[int, list[int]] = {}
        for link in file.by_type("IfcRelVoidsElement"):
            host, opening = link.get_argument(4), link.get_argument(5)
            if host is not None:
                self.openings.setdefault(host.id(), []).append(0 if opening is None else opening.id())
        self.load_bearing: dict[int, bool] = {}
        self.survey: dict[int, dict[str, object]] = {}
        self.layer_widths: dict[int, list[tuple[str, float]]] = {}
        for definition in file.by_type("IfcPropertySet"):
            name = definition.get_argument(2)
            if name == "Pset_WallCommon":
                self._read_load_bearing(file, definition)
            elif isinstance(name, str) and name.strip().lower() == SURVEY_SET.lower():
                self._read_survey(file, definition)
        layers = file.by_type("IfcPhysicalComplexQuantity")
        for definition in {user.id(): user for layer in layers for user in file.get_inverse(layer)}.values():
            if definition.is_a() == "IfcElementQuantity":
                widths = [width for quantity in definition.get_argument(5) if (width := _layer_width(quantity))]
                self.layer_widths.update(dict.fromkeys(_owners(file, definition), widths))

    def _read_load_bearing(self, file: Any, definition: Entity) -> None:
        for entry in definition.get_argument(4) or ():
            if entry.get_argument(0) == "LoadBearing" and isinstance(value := _value(entry), bool):
                self.load_bearing.update(dict.fromkeys(_owners(file, definition), value))

    def _read_survey(self, file: Any, definition: Entity) -> None:
        values = {entry.get_argument(0) or "": _value(entry) for entry in definition.get_argument(4) or ()}
        for owner in _owners(file, definition):
            self.survey.setdefault(owner, {}).update({k: v for k, v in values.items() if v not in (None, "")})

    def inherited(self, table: dict[int, Any], number: int) -> Any:
        """An object's own entry, else its type's."""
        found = table.get(number)
        return table.get(self.type[number].id()) if found is None and number in self.type else found


def _owners(file: Any, definition: Entity) -> Iterator[int]:
    """The objects and types that have a property set."""
    for user in file.get_inverse(definition):
        if user.is_a("IfcTypeObject"):
            yield user.id()
        elif user.is_a() == "IfcRelDefinesByProperties":
            yield from (owner.id() for owner in user.get_argument(4) or ())


def _layer_width(quantity: Entity) -> tuple[str, float] | None:
    if quantity.is_a() != "IfcPhysicalComplexQuantity":
        return None
    lengths = [part.get_argument(3) for part in quantity.get_argument(2) if part.is_a() == "IfcQuantityLength"]
    is_layer = (quantity.get_argument(3) or "").lower() == "layer"
    return (quantity.get_argument(0), lengths[0]) if is_layer and lengths and lengths[0] else None


def _value(entry: Entity) -> object:
    if entry.is_a() not in ("IfcPropertySingleValue", "IfcPropertyEnumeratedValue"):
        return None
    value = entry.get_argument(2)
    value = value[0] if isinstance(value, tuple) and value else value
    if not hasattr(value, "get_argument"):
        return None
    unwrapped = value.get_argument(0)  # pyright: ignore[reportAttributeAccessIssue]
    return None if unwrapped == "UNKNOWN" else unwrapped
