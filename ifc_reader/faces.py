"""The faces of boundary representations and tessellations."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .placements import vector
from .polyhedra import Faces
from .profiles import NeedsKernel, conic_arc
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
    edges: dict[int, list[int]] = {}

    def row(point: Entity) -> int:
        found = rows.setdefault(point.id(), len(points))
        if found == len(points):
            points.append(vector(point))
        return found

    def edge_rows(oriented: Entity) -> list[int]:
        edge = oriented.get_argument(2)
        if (along := edges.get(number := edge.id())) is None:
            start, end = (row(edge.get_argument(i).get_argument(0)) for i in (0, 1))
            between = _points_between(edge, points[start], points[end])
            along = edges[number] = [start, *range(len(points), len(points) + len(between)), end]
            points.extend(between)
        return along[:-1] if oriented.get_argument(3) else along[:0:-1]

    def loop_rows(loop: Entity) -> list[int]:
        if (kind := loop.is_a()) == "IfcPolyLoop":
            return [row(point) for point in loop.get_argument(0)]
        if kind == "IfcEdgeLoop":
            return [number for edge in loop.get_argument(0) for number in edge_rows(edge)]
        raise NeedsKernel

    faces = list(faces)
    if any(face.is_a() != "IfcFace" and face.get_argument(1).is_a() != "IfcPlane" for face in faces):
        raise NeedsKernel
    loops = [[loop_rows(bound.get_argument(0)) for bound in face.get_argument(0)] for face in faces]
    return Faces.of_loops(np.array(points), loops)


def _points_between(edge: Entity, start: tuple[float, ...], end: tuple[float, ...]) -> list[tuple[float, ...]]:
    if edge.is_a() != "IfcEdgeCurve":
        return []
    curve, forward = edge.get_argument(2), edge.get_argument(3)
    if (kind := curve.is_a()) == "IfcTrimmedCurve":
        curve, forward = curve.get_argument(0), forward == curve.get_argument(3)
        kind = curve.is_a()
    if kind == "IfcLine" or (kind == "IfcPolyline" and len(curve.get_argument(0)) == 2):
        return []
    if kind in ("IfcCircle", "IfcEllipse"):
        return [tuple(point) for point in conic_arc(curve, np.array(start), np.array(end), forward)[1:-1].tolist()]
    raise NeedsKernel
