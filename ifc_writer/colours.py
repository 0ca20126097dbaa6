"""Colours elements by status. Geometry that elements of different colours share is copied first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..ifc_reader.shapes import body_representations
from ..ifc_reader.source import Entity
from ..report.palette import COLOURS, TRANSPARENCY
from .step_editor import StepEditor, real, references, text

STYLE_NAME = "SeismicAppraisal {}"
# The way from a product to its solids: for each kind of entity on it, the position of the attribute that leads on.
_LEADS_ON = {"IfcProductDefinitionShape": 2, "IfcShapeRepresentation": 3, "IfcMappedItem": 0, "IfcRepresentationMap": 1}
_REPRESENTATION = 6


def _children(node: Entity) -> tuple[Entity, ...]:
    position = _LEADS_ON.get(node.is_a())
    value = None if position is None else node.get_argument(position)
    return value if isinstance(value, tuple) else () if value is None else (value,)


class Painter:
    def __init__(self, file: Any, editor: StepEditor) -> None:
        self._file, self._editor = file, editor
        self._styles = {status: self._style(status) for status in COLOURS}
        self._styled: dict[int, list[int]] = {}
        for styled in file.by_type("IfcStyledItem"):
            if (item := styled.get_argument(0)) is not None:
                self._styled.setdefault(item.id(), []).append(styled.id())
        self._foreign: set[int] = set()
        self._keeper: dict[int, str] = {}
        self._painted: dict[tuple[int, str], int] = {}

    def paint(self, products: Sequence[tuple[Entity, str]]) -> None:
        """`products` pairs each product with its status."""
        products = [(product, status) for product, status in products if body_representations(product)]
        self._foreign = self._used_by_others({product.id() for product, _ in products})
        for product, status in products:
            shape = product.get_argument(_REPRESENTATION)
            bodies = {body.id() for body in body_representations(product)}
            if (number := self._paint(shape, status, bodies)) != shape.id():
                self._editor.change(product.id(), {_REPRESENTATION: f"#{number}"})

    def _used_by_others(self, ours: set[int]) -> set[int]:
        """Those parts of our geometry that other products show too. A type's geometry is not shown by itself."""
        mine = {
            node.id(): node
            for number in ours
            for node in _below(self._file.by_id(number).get_argument(_REPRESENTATION))
        }
        shared = [node for node in mine.values() if self._file.get_total_inverses(node) > 1]
        roots = [
            node
            for node in shared
            for user in self._file.get_inverse(node)
            if user.id() not in ours and user.id() not in mine and (user.is_a() in _LEADS_ON or user.is_a("IfcProduct"))
            # What an earlier run left behind when it copied a type's geometry is shown by nothing.
            if user.is_a() != "IfcRepresentationMap" or user.MapUsage
        ]
        return {node.id() for root in roots for node in _below(root)}

    def _paint(self, node: Entity, status: str, bodies: set[int]) -> int:
        """The number of the entity that shows `node` in this colour: its own, if the first to ask, or a copy's."""
        number, kind = node.id(), node.is_a()
        if (known := self._painted.get((number, status))) is not None:
            return known
        self._painted[number, status] = number
        in_place = number not in self._foreign and self._keeper.setdefault(number, status) == status
        children = _children(node)
        if kind == "IfcProductDefinitionShape":
            # A representation belongs to one shape only, so a copy takes copies even of those that are not bodies.
            new = [
                self._paint(child, status, bodies)
                if child.id() in bodies
                else child.id()
                if in_place
                else self._editor.copy(child.id(), {})
                for child in children
            ]
        else:
            new = [self._paint(child, status, bodies) for child in children]
        changes: dict[int, str] = {}
        if new != [child.id() for child in children]:
            listed = isinstance(node.get_argument(_LEADS_ON[kind]), tuple)
            changes[_LEADS_ON[kind]] = references(new) if listed else f"#{new[0]}"
        if in_place:
            self._editor.change(number, changes)
        else:
            number = self._painted[node.id(), status] = self._editor.copy(number, changes)
        self._style_item(node, number, status)
        return number

    def _style_item(self, node: Entity, number: int, status: str) -> None:
        """A second style on an item is ignored, so the first is replaced."""
        styles = references([self._styles[status]])
        for styled in self._styled.get(number, ()):
            self._editor.change(styled, {1: styles})
        if number not in self._styled and node.is_a() not in _LEADS_ON:
            self._editor.add("IFCSTYLEDITEM", f"#{number}", styles, "$")

    def _style(self, status: str) -> int:
        """The style for a status: an earlier run's, or a new one."""
        name, editor = STYLE_NAME.format(status), self._editor
        wrapped = self._file.schema != "IFC4X3"  # IFC2X3 needs the assignment, and Revit is said to want it in IFC4
        for style in self._file.by_type("IfcSurfaceStyle"):
            if style.get_argument(0) == name:
                users = [
                    user for user in self._file.get_inverse(style) if user.is_a() == "IfcPresentationStyleAssignment"
                ]
                if users or not wrapped:
                    return users[0].id() if wrapped else style.id()
        colour = editor.add("IFCCOLOURRGB", "$", *(real(channel / 255) for channel in COLOURS[status]))
        rendering = editor.add(
            "IFCSURFACESTYLERENDERING", f"#{colour}", real(TRANSPARENCY[status]), *"$$$$$$", ".NOTDEFINED."
        )
        style = editor.add("IFCSURFACESTYLE", text(name), ".BOTH.", references([rendering]))
        return editor.add("IFCPRESENTATIONSTYLEASSIGNMENT", references([style])) if wrapped else style


def _below(root: Entity) -> Iterator[Entity]:
    seen: set[int] = set()
    pending = [root]
    while pending:
        node = pending.pop()
        if node.id() not in seen:
            seen.add(node.id())
            yield node
            pending += _children(node)
