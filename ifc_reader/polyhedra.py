"""Bodies with flat faces, sliced with numpy. Winding is never trusted: inside is an odd number of crossings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from .solids import EMPTY, Array, Bounds, Geo, Spans, UnreadableGeometry, merge_spans, point_array, polygonal

Indices = NDArray[np.intp]
CRACK_M = 0.002


@dataclass(frozen=True, slots=True)
class Faces:
    """Faces as directed edges: each runs from `start` to `end` (rows of `points`) and bounds `face`."""

    points: Array
    start: Indices
    end: Indices
    face: Indices

    @staticmethod
    def of_loops(points: Array, faces: Sequence[Sequence[Sequence[int]]]) -> Faces:
        """From faces given as loops of point numbers; a face's further loops are its holes."""
        start: list[int] = []
        end: list[int] = []
        face: list[int] = []
        for number, loops in enumerate(faces):
            for loop in loops:
                start += loop
                end += loop[1:]
                end.append(loop[0])
                face += [number] * len(loop)
        if not start:
            raise UnreadableGeometry("no faces")
        return Faces(points, np.array(start), np.array(end), np.array(face))

    @staticmethod
    def of_triangles(points: Array, triangles: Indices) -> Faces:
        if not len(triangles):
            raise UnreadableGeometry("no faces")
        return Faces(points, triangles.ravel(), triangles[:, [1, 2, 0]].ravel(), np.arange(triangles.size) // 3)

    @staticmethod
    def of_extrusion(rings: Sequence[Array], sweep: Array) -> Faces:
        """From a profile's rings in space, swept along a vector."""
        bottom = np.concatenate(rings)
        count = len(bottom)
        loops: list[list[int]] = []
        for ring in rings:
            first = loops[-1][-1] + 1 if loops else 0
            loops.append(list(range(first, first + len(ring))))
        sides = [[[loop[i - 1], b, b + count, loop[i - 1] + count]] for loop in loops for i, b in enumerate(loop)]
        top = [[i + count for i in loop] for loop in loops]
        return Faces.of_loops(np.concatenate([bottom, bottom + sweep]), [loops, top, *sides])


class Polyhedron:
    __slots__ = ("_faces", "_points", "bounds")

    def __init__(self, faces: Faces, matrix: Array) -> None:
        self._faces = faces
        self._points = faces.points @ matrix[:3, :3].T + matrix[:3, 3]
        used = self._points[faces.start]
        (x0, y0, z0), (x1, y1, z1) = used.min(axis=0).tolist(), used.max(axis=0).tolist()
        self.bounds: Bounds = (x0, y0, z0, x1, y1, z1)

    def section(self, z: float) -> Geo:
        below = self._points[:, 2] <= z
        start, end = self._faces.start, self._faces.end
        crossing = np.flatnonzero(below[start] != below[end])
        if not len(crossing):
            return EMPTY
        # Always from the lower end, so that the two faces of an edge get the very same point.
        rising = below[start[crossing]]
        low = self._points[np.where(rising, start[crossing], end[crossing])]
        high = self._points[np.where(rising, end[crossing], start[crossing])]
        share = (z - low[:, 2]) / (high[:, 2] - low[:, 2])
        hits = low[:, :2] + share[:, None] * (high[:, :2] - low[:, :2])
        # A face's hits lie on one straight line; in order along it, they pair up into segments.
        order = np.lexsort((hits @ (0.8191520443, 0.5735764364 * 1.0137), self._faces.face[crossing]))
        return _enclosed(hits[order].reshape(-1, 2, 2))

    def spans(self, x: float, y: float) -> Spans:
        faces = self._faces
        points = self._points - (x + 1.3e-6, y + 0.7e-6, 0)  # off any edge that was drawn through a round number
        a, b = points[faces.start], points[faces.end]
        crossed = np.flatnonzero(np.bincount(faces.face, _crosses_ray(a, b)) % 2)
        heights: list[float] = []
        for face in crossed.tolist():
            edges = faces.face == face
            heights.append(_plane_height(a[edges], b[edges]))
        heights.sort()
        if len(heights) % 2 or (len(heights) > 2 and heights[1] - heights[0] < 1e-6):  # doubled faces
            heights = sorted({round(height, 6) for height in heights})
        return merge_spans(list(zip(heights[::2], heights[1::2], strict=False)))

    def footprint(self) -> Geo:
        faces, plan = self._faces, self._points[:, :2]
        a, b = plan[faces.start] - plan[faces.start[0]], plan[faces.end] - plan[faces.start[0]]
        flat = np.abs(np.bincount(faces.face, a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0])) > 1e-5
        keep = flat[faces.face]
        if not keep.any():
            return EMPTY
        edges: Geo = shapely.linestrings(np.stack([plan[faces.start[keep]], plan[faces.end[keep]]], axis=1))
        outlines = shapely.multilinestrings(edges, indices=np.unique(faces.face[keep], return_inverse=True)[1])
        return polygonal(shapely.union_all(shapely.make_valid(shapely.build_area(outlines)), grid_size=1e-5))

    def plan_points(self) -> Array:
        return self._points[self._faces.start, :2]

    def steps_near(self, z: float, tolerance: float) -> bool:
        return bool((np.abs(self._points[:, 2] - z) <= tolerance).any())


def _plane_height(a: Array, b: Array) -> float:
    """Where the plane of a face, given by its edges, meets the z axis."""
    arms = a - a[0]
    normals = np.cross(arms, b - a[0])
    normal = normals[np.abs(normals[:, 2]).argmax()]
    return float(a[0] @ normal / normal[2]) if normal[2] else float(a[0, 2])


def _crosses_ray(a: Array, b: Array) -> NDArray[np.bool_]:
    """Which edges cross the positive x axis."""
    turn = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return ((a[..., 1] > 0) != (b[..., 1] > 0)) & ((turn > 0) == (b[..., 1] > 0))


def _enclosed(segments: Array) -> Geo:
    segments = segments[np.abs(segments[:, 0] - segments[:, 1]).max(axis=1) > 1e-9]
    if len(segments) < 3:
        return EMPTY
    if (simple := _plain_loops(segments)) is not None:
        return simple
    cells, is_open = _cells(segments)
    if is_open:
        segments = _close_cracks(segments)
        cells, is_open = _cells(segments)
    if is_open and not len(cells):
        raise UnreadableGeometry("open surface")
    if len(cells) > 1:
        probes = shapely.get_coordinates(shapely.point_on_surface(cells))[:, None, :]
        odd = _crosses_ray(segments[:, 0] - probes, segments[:, 1] - probes).sum(axis=1) % 2 == 1
        if not odd.any():  # every face is there twice
            return polygonal(shapely.build_area(shapely.multilinestrings(shapely.get_parts(shapely.boundary(cells)))))
        return polygonal(shapely.union_all(cells[odd]))
    return cells[0] if len(cells) else EMPTY


def _plain_loops(segments: Array) -> Geo | None:
    """The usual section, far quicker than by overlay: closed loops that lie apart. None for any other."""
    joined: dict[tuple[float, ...], list[tuple[float, ...]]] = defaultdict(list)
    for a, b in np.round(segments, 6).tolist():
        if a != b:
            joined[tuple(a)].append(tuple(b))
            joined[tuple(b)].append(tuple(a))
    if any(len(ends) != 2 or ends[0] == ends[1] for ends in joined.values()):
        return None
    loops: list[Geo] = []
    while joined:
        start, (at, _) = joined.popitem()
        ring = [start]
        while at != start:
            first, second = joined.pop(at)
            ring.append(at)
            at = second if first == ring[-2] else first
        loops.append(shapely.polygons(np.array(ring)))
    shape = loops[0] if len(loops) == 1 else shapely.multipolygons(loops) if loops else EMPTY
    return shape if shapely.is_valid(shape) else None


def _cells(segments: Array) -> tuple[NDArray[np.object_], bool]:
    """The cells that segments enclose, and whether any loose end is left."""
    lines = shapely.get_parts(shapely.union_all(shapely.linestrings(segments), grid_size=1e-6))
    cells, _, dangles, _ = shapely.polygonize_full(lines)
    return shapely.get_parts(cells), bool(shapely.length(dangles) > CRACK_M)


def _close_cracks(segments: Array) -> Array:
    ends = segments.reshape(-1, 2)
    points = point_array(ends)
    each, near = shapely.STRtree(points).query(points, predicate="dwithin", distance=CRACK_M)
    first = np.arange(len(ends))
    np.minimum.at(first, each, near)
    return ends[first[first]].reshape(-1, 2, 2)
