"""Turns surveys and a model's own property sets into layers of facts, and applies those that steer the measuring."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from ..errors import InputError
from ..geometry.hints import Hints, LevelHint, StoreyHints
from ..geometry.measurements import Building
from ..ifc_reader.elements import BuildingModel, Element
from ..notes import Note
from .factbook import FactBook, FactLayer, selects_member
from .survey import (
    ROLES_BY_KIND,
    BuildingStatement,
    ElementEntry,
    LevelEntry,
    StoreyEntry,
    Survey,
    input_error,
    name_matches,
    origin_of,
    survey_from,
)

PROPERTY_SET = "property_set"


@dataclass(frozen=True, slots=True)
class Stated:
    """All that is stated about one building, the weightiest layer first."""

    layers: tuple[FactLayer, ...]
    scenario: tuple[FactLayer, ...]
    own_entries: Mapping[str, ElementEntry]  # from the elements' own property sets


def stated_about(model: BuildingModel, surveys: Sequence[Survey]) -> Stated:
    layers: list[FactLayer] = []
    for survey in surveys:
        entries = [entry for entry in survey.building if entry.selects(model.global_id, model.name)]
        source, file = origin_of(survey)
        layers += [FactLayer(source, statement, file=file) for statement in (*reversed(entries), survey)]
    try:
        storeys = {lv.global_id: _entry(StoreyEntry, lv.survey, lv.name, number=0) for lv in model.levels if lv.survey}
        elements = {
            e.global_id: _entry(ElementEntry, e.survey, e.global_id, global_id=e.global_id)
            for e in model.elements
            if e.survey
        }
        own = survey_from(model.survey, PROPERTY_SET)
    except InputError as error:
        raise InputError("in_property_set", cause=error, owner=error.file or model.name) from None
    by_global_id = {global_id: entry.stated() for global_id, entry in (*storeys.items(), *elements.items())}
    layers.append(FactLayer(PROPERTY_SET, own, by_global_id))
    scenario = [
        FactLayer("strengthening", layer.statement.strengthening, file=layer.file)
        for layer in layers
        if isinstance(layer.statement, BuildingStatement) and layer.statement.strengthening
    ]
    return Stated(tuple(layers), tuple(scenario), elements)


def _entry(kind: Any, facts: Mapping[str, object], owner: str, **selector: object) -> Any:
    try:
        return kind.model_validate({**facts, **selector})
    except ValidationError as error:
        raise input_error(error).in_file(owner) from None


def with_overrides(model: BuildingModel, stated: Stated) -> BuildingModel:
    """The model with the roles and materials that the survey gives its elements."""
    entries = [
        e for layer in reversed(stated.layers) for e in sorted(layer.statement.element, key=lambda e: bool(e.global_id))
    ]
    entries = [entry for entry in entries if entry.role or entry.made_of or (entry.masonry and not entry.storey)]
    if not entries and not stated.own_entries:
        return model

    def overridden(element: Element) -> Element:
        own = [stated.own_entries[element.global_id]] if element.global_id in stated.own_entries else []
        for entry in (*own, *(entry for entry in entries if _selects(entry, element))):
            if entry.role in ROLES_BY_KIND.get(element.kind, ("ignored",)):
                element = replace(element, role=entry.role)
            if substance := entry.made_of or (entry.masonry and element.kind == "wall" and "masonry"):
                material = replace(element.material, substance=substance, masonry=None)
                element = replace(element, material=material)
        return element

    return replace(model, elements=tuple(map(overridden, model.elements)))


def _selects(entry: ElementEntry, element: Element) -> bool:
    return entry.selects((element.global_id,), element.name, element.type_name, element.material_name)


def _level_entries(stated: Stated) -> Iterator[tuple[FactLayer, LevelEntry]]:
    for layer in reversed(stated.layers):
        if isinstance(layer.statement, BuildingStatement):
            yield from ((layer, entry) for entry in layer.statement.level)


def hints_from(model: BuildingModel, stated: Stated) -> Hints:
    book = FactBook(stated.layers)
    levels: dict[float, LevelHint] = {}
    for _, entry in _level_entries(stated):
        named = [level.z_m for level in model.levels if name_matches(entry.name, level.name)]
        for z in named if entry.z_m is None else [entry.z_m]:
            levels[round(z, 3)] = LevelHint(z, None if entry.kind == "none" else entry.kind)  # pyright: ignore

    def storey_hints(number: int, name: str, global_id: str | None) -> StoreyHints:
        own = {key: value for key, (value, _) in book.storey_facts(number, name, global_id).items()}
        return StoreyHints(*(own.get(key, book.peek(key)) for key in ("floor", "floor_area_m2")))

    names = ("structure", "ground_z_m", "roof_z_m", "longitudinal_deg")
    return Hints(*map(book.peek, names), levels=tuple(levels.values()), storey=storey_hints)


def unplaced_storey_facts(model: BuildingModel, building: Building) -> Iterator[Note]:
    floors = {storey.global_id for storey in building.storeys}
    for level in model.levels:
        if level.survey and level.global_id not in floors:
            yield Note("facts_on_no_floor", {"level": level.name}, provisional=True)


def check_entries_match(surveys: Sequence[Survey], measured: Sequence[tuple[BuildingModel, Stated, Building]]) -> None:
    """An entry that selects nothing is a slip of the pen, and its facts would be lost in silence."""
    matched: dict[int, tuple[FactLayer, Any, bool]] = {}
    for model, stated, building in measured:
        for layer, entry, found in _matches(model, stated, building):
            matched[id(entry)] = layer, entry, found or (id(entry) in matched and matched[id(entry)][2])
    models = [model for model, _, _ in measured]
    for survey in surveys:
        for entry in survey.building:
            if not any(entry.selects(model.global_id, model.name) for model in models):
                raise _unmatched("building", entry, (model.name for model in models), origin_of(survey)[1])
    for layer, entry, found in matched.values():
        if found:
            continue
        if isinstance(entry, ElementEntry):
            names = (n for m in models for e in m.elements for n in (e.global_id, e.name, e.type_name, e.material_name))
            raise _unmatched("element", entry, names, layer.file)
        if isinstance(entry, LevelEntry):
            raise _unmatched("level", entry, (level.name for model in models for level in model.levels), layer.file)
        names = (name for _, _, building in measured for s in building.storeys for name in (s.name, str(s.number)))
        raise _unmatched("storey", entry, names, layer.file)


def _matches(model: BuildingModel, stated: Stated, building: Building) -> Iterator[tuple[FactLayer, Any, bool]]:
    for layer in (*stated.layers, *stated.scenario):
        for storey_entry in layer.statement.storey:
            yield layer, storey_entry, any(storey_entry.selects(s.number, s.name) for s in building.storeys)
        for entry in layer.statement.element:
            if entry.role or entry.made_of:
                kinds = [kind for kind, roles in ROLES_BY_KIND.items() if entry.role in roles]
                fitting = [e for e in model.elements if entry.role in (None, "ignored") or e.kind in kinds]
                yield layer, entry, any(_selects(entry, element) for element in fitting)
            else:
                yield (
                    layer,
                    entry,
                    any(selects_member(entry, s, m) for s in building.storeys for m in (*s.walls, *s.columns)),
                )
    for layer, level in _level_entries(stated):
        yield layer, level, level.z_m is not None or any(name_matches(level.name, other.name) for other in model.levels)


def _unmatched(table: str, entry: Any, names: Iterable[str], file: str | None) -> InputError:
    keys = ("global_id", "name", "type", "material", "section", "number", *(("storey",) if table == "element" else ()))
    wanted = {
        key: ("x" if key == "section" else ", ").join(map(str, value))
        for key in keys
        if (value := getattr(entry, key, None))
    }
    nearest = difflib.get_close_matches(next(iter(wanted.values())), set(filter(None, names)), n=1, cutoff=0)
    selector = "; ".join(f"{key} = {value}" for key, value in wanted.items())
    return InputError(
        "entry_matches_nothing", file=file, table=table, selector=selector, nearest=nearest[0] if nearest else "–"
    )
