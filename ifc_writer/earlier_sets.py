"""Takes the property sets of an earlier run out of a file."""

from __future__ import annotations

from typing import Any

from ..ifc_reader.relations import property_sets
from ..ifc_reader.source import Entity
from .step_editor import Edit, StepEditor, references


def remove_sets(file: Any, editor: StepEditor, name: str) -> None:
    """Also from wherever another program has tied them since, such as a type: a stale pass must not live on there."""
    sets = {pset.id(): pset for pset in file.by_type("IfcPropertySet") if pset.get_argument(2) == name}
    if not sets:
        return
    editor.remove(sets)
    # The parser knows no inverses through the list of sets that IFC4 allows here.
    for link in file.by_type("IfcRelDefinesByProperties"):
        assigned = [pset.id() for pset in property_sets(link)]
        others = [number for number in assigned if number not in sets]
        if assigned and not others:
            editor.remove([link.id()])
        elif others != assigned:
            editor.change(Edit(link.id(), {5: f"IFCPROPERTYSETDEFINITIONSET({references(others)})"}))
    users = {user.id(): user for pset in sets.values() for user in file.get_inverse(pset, allow_duplicate=True)}
    for user in users.values():
        if user.is_a() != "IfcRelDefinesByProperties":
            _untie(editor, user, sets)
    editor.remove(
        entry.id()
        for pset in sets.values()
        for entry in pset.get_argument(4) or ()
        if file.get_total_inverses(entry) == 1 or all(user.id() in sets for user in file.get_inverse(entry))
    )


def _untie(editor: StepEditor, user: Entity, sets: dict[int, Entity]) -> None:
    for position in range(len(user)):
        value = user.get_argument(position)
        held = [entry.id() for entry in (value if isinstance(value, tuple) else (value,)) if hasattr(entry, "is_a")]
        kept = [number for number in held if number not in sets]
        if kept == held:
            continue
        if kept or not user.is_a("IfcRelationship"):
            editor.change(Edit(user.id(), {position: references(kept) if kept else "$"}))
        else:
            editor.remove([user.id()])
