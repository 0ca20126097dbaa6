"""Colours elements by status. Geometry that elements of different colours share is copied first."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..ifc_reader.shapes import body_representations
from ..ifc_reader.source import Entity
from .step_editor import Edit, StepEditor, references
from .styles import Stylist

# The way from a product to its faces: for each kind of entity on it, the position of the attribute that leads on.
# Holders only hold solids. Viewers differ on whether a cut solid or what it is cut from gives the colour, so both get
# it. Shells and faces are followed only as far as one has a style of its own, which would beat the solid's.
_SHAPES = {"IfcProductDefinitionShape": 2, "IfcProductRepresentation": 2}
_REPRESENTATIONS = dict.fromkeys(("IfcShapeRepresentation", "IfcTopologyRepresentation", "IfcRepresentation"), 3)
_HOLDERS = {**_SHAPES, **_REPRESENTATIONS, "IfcMappedItem": 0, "IfcRepresentationMap": 1}
_CUT_SOLIDS = {"IfcBooleanResult": 1, "IfcBooleanClippingResult": 1, "IfcCsgSolid": 0}
_SHELLS = {
    **dict.fromkeys(("IfcFacetedBrep", "IfcFacetedBrepWithVoids", "IfcAdvancedBrep", "IfcAdvancedBrepWithVoids"), 0),
    **dict.fromkeys(("IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"), 0),
    **dict.fromkeys(("IfcClosedShell", "IfcOpenShell", "IfcConnectedFaceSet"), 0),
}
_LEADS_ON = _HOLDERS | _CUT_SOLIDS | _SHELLS
_LINEWORK = frozenset({"IfcPolyline", "IfcIndexedPolyCurve", "IfcGeometricCurveSet", "IfcTextLiteral"})
# What a viewer may show in place of the body that was measured.
_STAND_INS = ("Body-FallBack", "Facetation", "Mesh")
_REPRESENTATION = 6


def _children(node: Entity, position: int) -> list[Entity]:
    value = node.get_argument(position)
    found = value if isinstance(value, tuple) else (value,)
    return [child for child in found if hasattr(child, "get_argument") and child.id()]


def shown_bodies(product: Entity) -> set[int]:
    """The representations that show the product in 3D; none where its shape is too damaged to tell."""
    try:
        if not (bodies := body_representations(product)):
            return set()
        shapes = product.get_argument(_REPRESENTATION).get_argument(2)
        return {body.id() for body in (*bodies, *(shape for shape in shapes if shape.get_argument(1) in _STAND_INS))}
    except (AttributeError, TypeError, IndexError, RuntimeError):
        return set()


class Painter:
    def __init__(self, file: Any, editor: StepEditor, statuses: Mapping[int, str]) -> None:
        """`statuses` holds the status of each product to colour, by entity number."""
        self._file, self._editor, self._statuses = file, editor, statuses
        self._stylist = Stylist(file, editor)
        self._faces_have_styles = any(
            (item := styled.get_argument(0)) is not None and item.is_a("IfcTopologicalRepresentationItem")
            for styled in file.by_type("IfcStyledItem")
        )
        self._foreign: dict[int, bool] = {}
        self._keeper: dict[int, str] = {}
        self._painted: dict[tuple[int, str], int] = {}
        self._copies: dict[int, list[int]] = {}

    def paint(self) -> None:
        for number, status in self._statuses.items():
            product = self._file.by_id(number)
            if bodies := shown_bodies(product):
                shape = product.get_argument(_REPRESENTATION)
                if (painted := self._paint(shape, status, bodies)) != shape.id():
                    self._editor.change(Edit(number, moved={shape.id(): painted}))
        if self._copies:
            self._put_copies_on_layers()

    def _paint(self, node: Entity, status: str, bodies: set[int]) -> int:
        """The number of the entity that shows `node` in this colour: its own, if the first to ask, or a copy's."""
        number, kind = node.id(), node.is_a()
        if kind in _LINEWORK or not (kind in _HOLDERS or node.is_a("IfcRepresentationItem")):
            return number
        if (known := self._painted.get((number, status))) is not None:
            return known
        self._painted[number, status] = number
        in_place = not self._shown_by_others(node) and self._keeper.setdefault(number, status) == status
        moved: dict[int, int] = {}
        for child in self._to_follow(node, kind):
            old = new = child.id()
            if kind not in _SHAPES or old in bodies:
                new = self._paint(child, status, bodies)
            elif not in_place:  # a representation belongs to one shape only, so even an axis is copied
                new = self._copy(Edit(old))
            if new != old:
                moved[old] = new
        edit = Edit(number, moved=moved)
        if in_place:
            self._editor.change(edit)
        else:
            number = self._painted[edit.number, status] = self._copy(edit)
        if kind in _HOLDERS:
            self._stylist.replace(number, status)
        else:
            self._stylist.give(number, status)
        return number

    def _to_follow(self, node: Entity, kind: str) -> list[Entity]:
        if kind not in _SHELLS:
            return _children(node, _LEADS_ON[kind]) if kind in _LEADS_ON else []
        if not self._faces_have_styles:
            return []
        children = _children(node, _SHELLS[kind])
        return [c for c in children if self._stylist.has_style(c.id()) or self._to_follow(c, c.is_a())]

    def _shown_by_others(self, node: Entity) -> bool:
        """Whether a product that keeps its colour shows this too. A type's geometry is not shown by itself."""
        number = node.id()
        if number not in self._foreign:
            self._foreign[number] = False
            self._foreign[number] = any(
                self._shown_by_others(user)
                if user.is_a() in _LEADS_ON
                else user.id() not in self._statuses and user.is_a("IfcProduct")
                for user in self._file.get_inverse(node, allow_duplicate=True)
            )
        return self._foreign[number]

    def _copy(self, edit: Edit) -> int:
        number = self._editor.copy(edit)
        self._copies.setdefault(edit.number, []).append(number)
        return number

    def _put_copies_on_layers(self) -> None:
        """A copy joins a layer of the same name, so that the input's own layer stays as it is."""
        for layer in self._file.by_type("IfcPresentationLayerAssignment"):
            if copies := [copy for item in _children(layer, 2) for copy in self._copies.get(item.id(), ())]:
                self._editor.copy(Edit(layer.id(), {2: references(copies)}))
