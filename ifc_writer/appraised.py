"""`appraised.ifc`: the input, with the result as property sets and colours."""

from __future__ import annotations

from collections import defaultdict

from ..appraisal.assemble import worst
from ..appraisal.result import AppraisedBuilding, AppraisedColumn, AppraisedStorey, AppraisedWall, Result
from ..errors import InputError
from ..ifc_reader.element_reader import descendants
from ..ifc_reader.limits import room_for_nesting
from ..ifc_reader.relations import parts_by_whole
from ..ifc_reader.source import Entity, OpenedModel
from ..report.language import Words
from . import properties
from .colours import Painter
from .property_sets import PropertyWriter
from .step_editor import StepEditor

Placed = tuple[AppraisedWall | AppraisedColumn, AppraisedStorey, AppraisedBuilding]


def render(result: Result, model: OpenedModel, lang: str) -> bytes:
    file, words, editor = model.file, Words(lang), StepEditor(model)
    writer = PropertyWriter(file, editor)
    members = _worst_entries(result)
    parts = parts_by_whole(file)
    to_paint: list[tuple[Entity, str]] = []
    for product in (*file.by_type("IfcWall"), *file.by_type("IfcColumn")):
        name = product.get_argument(0) or ""
        placed = members.pop(f"{name}#{product.id()}", None) or members.pop(name, None)
        writer.write(
            product,
            properties.of_member(*placed, words) if placed else properties.not_appraised(words("reason.not_at_a_cut")),
        )
        status = placed[0].status if placed else "not_appraised"
        to_paint += [(part, status) for part in (product, *descendants(product, parts))]
    if members:
        raise InputError("result_of_other_model", file=model.path and str(model.path), element=next(iter(members)))

    places = {b.global_id: properties.of_building(b, result.program, words) for b in result.buildings}
    places |= {s.global_id: properties.of_storey(s, b, words) for b in result.buildings for s in b.storeys}
    for kind, reason in (("IfcBuilding", "reason.no_structure"), ("IfcBuildingStorey", "reason.not_a_floor")):
        for place in file.by_type(kind):
            own = places.pop(place.get_argument(0), None)
            # Where no building holds the structure, the only building there is stands for it.
            if (
                own is None
                and kind == "IfcBuilding"
                and result.buildings[0].global_id is None
                and len(file.by_type(kind)) == 1
            ):
                own = properties.of_building(result.buildings[0], result.program, words)
            writer.write(place, own or properties.not_appraised(words(reason)))
    with room_for_nesting():
        Painter(file, editor).paint(to_paint)
    return editor.result()


def _worst_entries(result: Result) -> dict[str, Placed]:
    """An element that spans storeys shows its worst."""
    entries: dict[str, list[Placed]] = defaultdict(list)
    for building in result.buildings:
        for storey in building.storeys:
            for member in (*storey.walls, *storey.columns):
                for name in (member.global_id, *(member.duplicates if isinstance(member, AppraisedColumn) else ())):
                    entries[name].append((member, storey, building))
    chosen: dict[str, Placed] = {}
    for name, found in entries.items():
        weakest = worst(member for member, _, _ in found)
        chosen[name] = next(placed for placed in found if placed[0] is weakest)
    return chosen
