"""A product's body as a solid that can be cut."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from . import kernel, limits
from .faces import shells_of
from .placements import IDENTITY, Placements, axis_matrix, operator_matrix, vector
from .polyhedra import Faces, Polyhedron
from .profiles import NeedsKernel, Profiles
from .solids import Array, Bounds, Difference, HalfSpace, Intersection, Prism, Solid, UnreadableGeometry, unite
from .source import Entity
from .units import Units

# A "Reference" opening should be cut from its host already, but cutting it twice is safer than never.
_BODY_NAMES = ("Body", "Body-FallBack", "Facetation", "Reference", "Mesh", None, "")
_NOT_BODIES = frozenset({"Curve", "Curve2D", "Curve3D", "BoundingBox", "Annotation2D", "GeometricCurveSet", "Point"})
_NO_VOLUME = frozenset(
    {"IfcPolyline", "IfcIndexedPolyCurve", "IfcGeometricCurveSet", "IfcBoundingBox", "IfcTextLiteral"}
)
_HALF_SPACES = frozenset({"IfcHalfSpaceSolid", "IfcBoxedHalfSpace", "IfcPolygonalBoundedHalfSpace"})
_BOOLEANS = frozenset({"IfcBooleanResult", "IfcBooleanClippingResult"})
_PLUMB_M = 1e-5
_MAX_COORDINATE_M = 1e8


def body_representations(product: Entity) -> list[Entity]:
    shape = product.get_argument(6)
    if shape is None:
        return []
    found: dict[str | None, list[Entity]] = {}
    for representation in shape.get_argument(2):
        if representation.get_argument(2) not in _NOT_BODIES:
            found.setdefault(representation.get_argument(1), []).append(representation)
    return next((found[name] for name in _BODY_NAMES if name in found), [])


class Shapes:
    def __init__(self, units: Units) -> None:
        self.placements = Placements(units.metres)
        self._profiles = Profiles(units.radians)
        self._shells: dict[int, list[Faces]] = {}
        self._items_left = 0

    def body(self, product: Entity) -> Solid | None:
        """The product's own body, without its openings, or None where it has none."""
        matrix = self.placements.world_matrix(product.get_argument(5))
        self._items_left = limits.MAX_ITEMS_PER_ELEMENT
        try:
            items = [item for shape in body_representations(product) for item in shape.get_argument(3)]
            solid = self._items(items, matrix, 0)
        except (AttributeError, TypeError, IndexError, RuntimeError, ZeroDivisionError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            # An attribute is unset, or of a type that the schema does not allow.
            raise UnreadableGeometry("invalid values") from error
        if solid is not None and not all(abs(bound) < _MAX_COORDINATE_M for bound in solid.bounds):
            raise UnreadableGeometry("impossible size")
        return solid

    def _items(self, items: list[Entity], matrix: Array, depth: int) -> Solid | None:
        solids = [self._item(item, matrix, depth) for item in items if item.is_a() not in _NO_VOLUME]
        return unite(solids) if solids else None

    def _item(self, item: Entity, matrix: Array, depth: int, window: Bounds | None = None) -> Solid:
        if depth > limits.MAX_NESTING:
            raise InputError("shapes_too_deep", entity=item.id(), limit=limits.MAX_NESTING)
        self._items_left -= 1
        if self._items_left < 0:
            raise InputError("too_many_items", entity=item.id(), limit=limits.MAX_ITEMS_PER_ELEMENT)
        kind, get = item.is_a(), item.get_argument
        try:
            if kind == "IfcExtrudedAreaSolid":
                sweep = np.array(vector(get(2)))
                sweep *= get(3) / float(np.sqrt(sweep @ sweep))
                placed = matrix @ axis_matrix(get(1))
                return unite([extrusion(rings, sweep, placed) for rings in self._profiles.areas(get(0))])
            if kind in _BOOLEANS:
                return self._boolean(item, matrix, depth)
            if kind in _HALF_SPACES and window is not None:
                return self._half_space(item, matrix, window)
        except NeedsKernel:
            if kind in _HALF_SPACES:
                raise UnreadableGeometry(kind) from None
        if kind == "IfcMappedItem":
            source = get(0)
            placed = matrix @ operator_matrix(get(1)) @ axis_matrix(source.get_argument(0))
            if (solid := self._items(source.get_argument(1).get_argument(3), placed, depth + 1)) is None:
                raise UnreadableGeometry("empty mapped item")
            return solid
        if kind == "IfcCsgSolid":
            return self._item(get(0), matrix, depth + 1)
        return unite([Polyhedron(faces, matrix) for faces in self._faces(item)])

    def _faces(self, item: Entity) -> list[Faces]:
        if (shells := self._shells.get(item.id())) is None:
            try:
                shells = shells_of(item)
            except NeedsKernel:
                shells = [kernel.mesh_item(item)]
            self._shells[item.id()] = shells
        return shells

    def _boolean(self, item: Entity, matrix: Array, depth: int) -> Solid:
        operator, first, second = (item.get_argument(i) for i in range(3))
        base = self._item(first, matrix, depth + 1)
        other = self._item(second, matrix, depth + 1, base.bounds)
        if operator == "DIFFERENCE":
            return Difference(base, [other])
        return unite([base, other]) if operator == "UNION" else Intersection(base, other)

    def _half_space(self, item: Entity, matrix: Array, window: Bounds) -> Solid:
        surface = item.get_argument(0)
        if surface.is_a() != "IfcPlane":
            raise NeedsKernel
        plane = matrix @ axis_matrix(surface.get_argument(0))
        (ax, bx, cx, _), (ay, by, cy, _), (az, bz, cz, _) = plane[:3].tolist()
        normal = np.array((ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx))
        # The agreement flag says that the plane's normal points away from the material.
        if (normal @ (cx, cy, cz) > 0) == bool(item.get_argument(1)):
            normal = -normal
        half = HalfSpace(plane[:3, 3], normal, window)
        if item.is_a() != "IfcPolygonalBoundedHalfSpace":
            return half
        placed = matrix @ axis_matrix(item.get_argument(2))
        corners = np.array(window).reshape(2, 3) - placed[:3, 3]
        reach = (np.abs(corners).sum() + 1) / np.linalg.norm(placed[:3, 2])
        placed[:3, 3] -= reach * placed[:3, 2]
        fence = extrusion([self._profiles.ring(item.get_argument(3))], np.array((0, 0, 2 * reach)), placed)
        return Intersection(half, fence)


def extrusion(rings: list[Array], sweep: Array, matrix: Array = IDENTITY) -> Solid:
    """A profile in the matrix's xy plane, swept along a vector: a prism wherever its sides are plumb."""
    placed = [ring @ matrix[:3, :2].T + matrix[:3, 3] for ring in rings]
    sweep = matrix[:3, :3] @ sweep
    dx, dy, dz = sweep.tolist()
    heights = placed[0][:, 2].tolist()
    low, high = min(heights), max(heights)
    if high - low < _PLUMB_M and abs(dx) + abs(dy) < _PLUMB_M:
        return Prism([ring[:, :2].copy() for ring in placed], low, low + dz)
    if len(rings) == 1 and len(heights) == 4 and abs(dz) < _PLUMB_M:
        # An upright rectangle swept sideways, as most openings are.
        corners = placed[0][np.argsort(heights)]
        foot, head = corners[:2, :2], corners[2:, :2]
        level = corners[1, 2] - low < _PLUMB_M and high - corners[2, 2] < _PLUMB_M
        if level and min(np.abs(head - foot).max(), np.abs(head[::-1] - foot).max()) < _PLUMB_M:
            return Prism([np.concatenate([foot, foot[::-1] + sweep[:2]])], low, high)
    return Polyhedron(Faces.of_extrusion(placed, sweep), IDENTITY)
