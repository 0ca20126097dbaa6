"""`appraised.ifc`: the input, with the result as property sets and colours."""

from __future__ import annotations

from typing import Any

from ..appraisal.assemble import worst
from ..appraisal.result import Result
from ..ifc_reader.limits import room_for_nesting
from ..ifc_reader.source import OpenedModel
from ..report.language import Words
from . import properties
from .colours import Painter
from .matching import Matching, matched_places
from .property_sets import PropertyWriter
from .step_editor import StepEditor

_WORST_FIRST = ("fail", "partial", "undetermined", "out_of_scope", "not_appraised", "pass")


def render(result: Result, model: OpenedModel, lang: str) -> bytes:
    words, matching, editor = Words(lang), Matching(result, model), StepEditor(model)
    writer = PropertyWriter(model.file, editor)
    _write_places(result, model.file, writer, words)
    statuses: dict[int, str] = {}
    for product in matching.products:
        if placed := matching.entries.get(product.id()):
            writer.write(product, properties.of_member(*placed, words))
        else:
            reason = "ifc.appraised_by_parts" if matching.only_holds_elements(product) else "reason.not_at_a_cut"
            writer.write(product, properties.not_appraised(words(reason)))
        status = placed[0].status if placed else "not_appraised"
        for part in matching.with_parts(product):
            statuses[part.id()] = min(status, statuses.get(part.id(), status), key=_WORST_FIRST.index)
    with room_for_nesting():
        Painter(model.file, editor, statuses).paint()
    return editor.result()


def _write_places(result: Result, file: Any, writer: PropertyWriter, words: Words) -> None:
    """Where a repeated GlobalId leaves it open which result is whose, the worst is written."""
    entities = file.by_type("IfcBuilding")
    for entity, buildings in matched_places(entities, result.buildings):
        if len(entities) == 1:  # it stands for the structure even if it does not contain it
            buildings = result.buildings
        if buildings:
            building = min(buildings, key=lambda b: (_WORST_FIRST.index(b.verdict), not b.provisional))
            writer.write(entity, properties.of_building(building, result.program, words))
        else:
            writer.write(entity, properties.not_appraised(words("reason.no_structure")))

    homes = {id(storey): building for building in result.buildings for storey in building.storeys}
    everywhere = [storey for building in result.buildings for storey in building.storeys]
    for entity, storeys in matched_places(file.by_type("IfcBuildingStorey"), everywhere):
        if storeys:
            storey = worst(storeys)
            writer.write(entity, properties.of_storey(storey, homes[id(storey)], words))
        else:
            writer.write(entity, properties.not_appraised(words("reason.not_a_floor")))
