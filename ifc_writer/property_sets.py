"""Writes `SeismicAppraisal` property sets, in place of any from an earlier run."""

from __future__ import annotations

import uuid
from collections.abc import Mapping
from typing import Any, NamedTuple

import ifcopenshell.guid

from ..ifc_reader.source import Entity
from ..ifc_reader.units import project_units
from .earlier_sets import remove_sets
from .step_editor import StepEditor, real, references, text

SET_NAME = "SeismicAppraisal"
_LONGEST_LABEL = 255
_NAMESPACE = uuid.UUID("7d0c1f0e-5c59-4b0b-9a55-5002320090a1")


class Value(NamedTuple):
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
        remove_sets(file, editor, SET_NAME)
        self._owner = self._owner_history()
        self._seeds: set[str] = set()
        self._spelled: dict[tuple[str, Value], str] = {}

    def write(self, product: Entity, properties: Mapping[str, Value]) -> None:
        add, owner = self._editor.add, self._owner
        # Each set has its own properties: editors that change one would change it for all that share it.
        numbers = [
            add("IFCPROPERTYSINGLEVALUE", self._spelled.get(entry) or self._spell(*entry))
            for entry in properties.items()
            if entry[1].value is not None
        ]
        seed = str(product.get_argument(0))
        seed = f"{seed}#{product.id()}" if seed in self._seeds else seed
        self._seeds.add(seed)
        pset = add("IFCPROPERTYSET", _guid(f"{seed} set"), owner, f"'{SET_NAME}'", "$", references(numbers))
        add("IFCRELDEFINESBYPROPERTIES", _guid(f"{seed} link"), owner, "$", "$", f"(#{product.id()})", f"#{pset}")

    def _spell(self, name: str, value: Value) -> str:
        self._spelled[name, value] = f"{text(name)},$,IFC{value.kind}({self._literal(value)}),$"
        return self._spelled[name, value]

    def _literal(self, value: Value) -> str:
        if isinstance(value.value, str):
            return text(value.value if value.kind == "TEXT" else value.value[:_LONGEST_LABEL])
        if value.kind == "BOOLEAN":
            return ".T." if value.value else ".F."
        if value.kind == "INTEGER":
            return str(value.value)
        return real(round((value.value or 0) / self._scales.get(value.kind, 1), 6))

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
