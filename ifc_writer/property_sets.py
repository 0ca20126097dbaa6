"""Writes `SeismicAppraisal` property sets, in place of any from an earlier run."""

from __future__ import annotations

import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import ifcopenshell.guid

from ..ifc_reader.relations import property_sets
from ..ifc_reader.source import Entity
from ..ifc_reader.units import project_units
from .step_editor import StepEditor, real, references, text

SET_NAME = "SeismicAppraisal"
_LONGEST_LABEL = 255
_NAMESPACE = uuid.UUID("7d0c1f0e-5c59-4b0b-9a55-5002320090a1")


@dataclass(frozen=True, slots=True)
class Value:
    """A value in SI units with its IFC type, such as `AREAMEASURE`; a property whose value is None is left out."""

    kind: str
    value: str | float | bool | None


class PropertyWriter:
    def __init__(self, file: Any, editor: StepEditor) -> None:
        self._file, self._editor = file, editor
        units = project_units(file)
        self._scales = {
            "LENGTHMEASURE": units.metres,
            "AREAMEASURE": units.square_metres,
            "FORCEMEASURE": units.newtons,
        }
        self._remove_earlier()
        self._owner = self._owner_history()

    def write(self, product: Entity, properties: Mapping[str, Value]) -> None:
        editor = self._editor
        # Each set has its own properties: editors that change one would change it for all that share it.
        numbers = [
            editor.add("IFCPROPERTYSINGLEVALUE", text(name), "$", f"IFC{value.kind}({self._literal(value)})", "$")
            for name, value in properties.items()
            if value.value is not None
        ]
        seed = f"{product.get_argument(0)} {product.id()}"
        number = editor.add(
            "IFCPROPERTYSET", _guid(f"{seed} set"), self._owner, text(SET_NAME), "$", references(numbers)
        )
        editor.add(
            "IFCRELDEFINESBYPROPERTIES",
            _guid(f"{seed} link"),
            self._owner,
            "$",
            "$",
            references([product.id()]),
            f"#{number}",
        )

    def _literal(self, value: Value) -> str:
        if isinstance(value.value, str):
            return text(value.value if value.kind == "TEXT" else value.value[:_LONGEST_LABEL])
        if value.kind == "BOOLEAN":
            return ".T." if value.value else ".F."
        return (
            str(value.value)
            if value.kind == "INTEGER"
            else real(round((value.value or 0) / self._scales.get(value.kind, 1), 6))
        )

    def _remove_earlier(self) -> None:
        file = self._file
        sets = {pset.id(): pset for pset in file.by_type("IfcPropertySet") if pset.get_argument(2) == SET_NAME}
        # One that a user has since tied to something else, such as a type or a template, stays tied but is unassigned.
        links = {user.id(): user for pset in sets.values() for user in file.get_inverse(pset)}
        for number, link in links.items():
            if link.is_a() == "IfcRelDefinesByProperties":
                others = [pset.id() for pset in property_sets(link) if pset.id() not in sets]
                if others:
                    self._editor.change(number, {5: f"IFCPROPERTYSETDEFINITIONSET({references(others)})"})
                else:
                    self._editor.remove([number])
        gone = {
            n
            for n, pset in sets.items()
            if all(u.is_a() == "IfcRelDefinesByProperties" for u in file.get_inverse(pset))
        }
        self._editor.remove(gone)
        for entry in (entry for number in gone for entry in sets[number].get_argument(4) or ()):
            if file.get_total_inverses(entry) == 1 or all(user.id() in gone for user in file.get_inverse(entry)):
                self._editor.remove([entry.id()])

    def _owner_history(self) -> str:
        """IFC2X3 demands one. The file's own is used where there is any."""
        if self._file.schema != "IFC2X3":
            return "$"
        if existing := self._file.by_type("IfcOwnerHistory"):
            return f"#{existing[0].id()}"
        add = self._editor.add
        organisation = add("IFCORGANIZATION", "$", "'ifcseismic'", "$", "$", "$")
        person = add("IFCPERSON", "$", "'ifcseismic'", *"$$$$$$")
        user = add("IFCPERSONANDORGANIZATION", f"#{person}", f"#{organisation}", "$")
        application = add("IFCAPPLICATION", f"#{organisation}", "'1'", "'ifcseismic'", "'ifcseismic'")
        return f"#{add('IFCOWNERHISTORY', f'#{user}', f'#{application}', '$', '.NOCHANGE.', '$', '$', '$', '0')}"


def _guid(seed: str) -> str:
    """The same from run to run, so that model comparisons show changed values rather than new sets."""
    return f"'{ifcopenshell.guid.compress(uuid.uuid5(_NAMESPACE, seed).hex)}'"
