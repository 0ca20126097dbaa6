"""The faces of boundary representations and tessellations."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .placements import vector
from .polyhedra import Faces
from .profiles import NeedsKernel
from .solids import Array
from .source import Entity


def shells_of(item: Entity) -> list[Faces]:
    """An item's shells, each a body of its own."""
    kind, get = item.is_a(), item.get_argument
    if kind in ("IfcFacetedBrep", "IfcAdvancedBrep"):
        return [_shell(get(0).get_argument(0))]
    if kind == "IfcFacetedBrepWithVoids":
        return [_shell(face for shell in (get(0), *get(1)) for face in shell.get_argument(0))]
    if kind in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
        # Surface models scatter one body's faces over many sets.
        return [_shell(face for shell in get(0) for face in shell.get_argument(0))]
    if kind == "IfcTriangulatedFaceSet":
        return [Faces.of_triangles(_listed_points(item), np.array(item.CoordIndex, dtype=np.intp) - 1)]
    if kind == "IfcPolygonalFaceSet":
        faces = [[[i - 1 for i in loop] for loop in _indexed_loops(face)] for face in item.Faces]
        return [Faces.of_loops(_listed_points(item), faces)]
    raise NeedsKernel


def _listed_points(face_set: Entity) -> Array:
    points = np.array(face_set.get_argument(0).get_argument(0), dtype=float)
    return points[np.array(face_set.PnIndex) - 1] if face_set.PnIndex else points


def _indexed_loops(face: Entity) -> list[tuple[int, ...]]:
    holes = face.get_argument(1) if face.is_a() == "IfcIndexedPolygonalFaceWithVoids" else ()
    return [face.get_argument(0), *holes]


def _shell(faces: Iterable[Entity]) -> Faces:
    points: list[tuple[float, ...]] = []
    rows: dict[int, int] = {}
    vertices: dict[int, int] = {}

    def row(point: Entity) -> int:
        found = rows.setdefault(point.id(), len(points))
        if found == len(points):
            points.append(vector(point))
        return found

    def first_row(oriented: Entity) -> int:
        # Where every face is flat, every edge is straight, so its curve need not be read.
        vertex = oriented.get_argument(2).get_argument(0 if oriented.get_argument(3) else 1)
        if (found := vertices.get(number := vertex.id())) is None:
            found = vertices[number] = row(vertex.get_argument(0))
        return found

    def loop_rows(loop: Entity) -> list[int]:
        if (kind := loop.is_a()) == "IfcPolyLoop":
            return [row(point) for point in loop.get_argument(0)]
        if kind == "IfcEdgeLoop":
            return [first_row(edge) for edge in loop.get_argument(0)]
        raise NeedsKernel

    faces = list(faces)
    if any(face.is_a() != "IfcFace" and face.get_argument(1).is_a() != "IfcPlane" for face in faces):
        raise NeedsKernel
    loops = [[loop_rows(bound.get_argument(0)) for bound in face.get_argument(0)] for face in faces]
    return Faces.of_loops(np.array(points), loops)
