"""Small tools for plan geometry."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..ifc_reader.solids import EMPTY, Array, Geo, polygonal
from .measurements import Point, Shape

Ring = list[list[float]]


@dataclass(frozen=True, slots=True)
class PlanFrame:
    """Plan coordinates: near the building, so that precision is not lost, and square to its walls."""

    x: float = 0.0
    y: float = 0.0
    angle: float = 0.0

    @property
    def _turn(self) -> Array:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, -sin], [sin, cos]])

    def points(self, world: Array) -> Array:
        return (world - (self.x, self.y)) @ self._turn

    def shapes(self, world: Geo) -> Geo:
        return shapely.transform(world, self.points)

    def world(self, x: float, y: float) -> Point:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.x + x * cos - y * sin, self.y + x * sin + y * cos


def geometry_array(shapes: Iterable[Geo]) -> Geo:
    return np.fromiter(shapes, dtype=object)


def rings_of(shapes: Sequence[Geo]) -> list[list[list[Ring]]]:
    """Each shape's polygons, as lists of open rings, got in a few calls rather than thousands."""
    found: list[list[list[Ring]]] = [[] for _ in shapes]
    parts, owners = shapely.get_parts(geometry_array(shapes), return_index=True)
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    points = shapely.get_coordinates(rings).tolist()
    owners, at, last = owners.tolist(), 0, -1
    for part, count in zip(part_of_ring.tolist(), shapely.get_num_coordinates(rings).tolist(), strict=True):
        if count and part != last:
            found[owners[part]].append([])
            last = part
        if count:
            found[owners[part]][-1].append(points[at : at + count - 1])
        at += count
    return found


def point(x: float, y: float) -> Point:
    return round(x, 4) + 0.0, round(y, 4) + 0.0


def plain_shapes(shapes: Sequence[Geo]) -> list[Shape]:
    rounded = shapely.transform(geometry_array(shapes), lambda xy: np.round(xy, 4) + 0.0)
    return [tuple(tuple(tuple(map(tuple, ring)) for ring in rings) for rings in shape) for shape in rings_of(rounded)]  # pyright: ignore[reportReturnType]


def shape_geometry(shape: Shape) -> Geo:
    return polygonal(shapely.MultiPolygon([(rings[0], rings[1:]) for rings in shape]))


def united(shapes: Sequence[Geo]) -> Geo:
    return polygonal(shapely.union_all(shapes)) if len(shapes) else EMPTY


def grown(shape: Geo, by: float) -> Geo:
    return shapely.buffer(shape, by, join_style="mitre", mitre_limit=4)


def closed(shape: Geo, gap: float) -> Geo:
    """With gaps up to `gap` wide filled."""
    return polygonal(grown(grown(shape, gap / 2 + 1e-4), -gap / 2 - 1e-4))


def wide_parts(shape: Geo, width: float) -> Geo:
    """Without whatever is narrower than `width`."""
    return polygonal(shapely.intersection(grown(grown(shape, -width / 2 + 1e-4), width / 2 - 1e-4), shape))


def filled(shape: Geo) -> Geo:
    outer = shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))) if not shape.is_empty else []
    return outer[0] if len(outer) == 1 else united(outer)  # pyright: ignore


def holes(shape: Geo) -> list[Geo]:
    return [shapely.Polygon(ring) for part in shapely.get_parts(shape) for ring in part.interiors]


def rectangles(rows: Sequence[tuple[float, float, float, float, float]]) -> Geo:
    """From rows of angle, and of the extents along and across that direction."""
    angle, s0, s1, c0, c1 = np.array(rows, dtype=float).reshape(-1, 5).T
    along, across = np.column_stack([s0, s1, s1, s0]), np.column_stack([c0, c0, c1, c1])
    cos, sin = np.cos(angle)[:, None], np.sin(angle)[:, None]
    return shapely.polygons(np.stack([along * cos - across * sin, along * sin + across * cos], axis=2))


def turn_between(a: float, b: float) -> float:
    """The angle between two undirected lines, up to a right angle."""
    return abs((a - b + math.pi / 2) % math.pi - math.pi / 2)


def edge_vectors(shapes: Sequence[Geo]) -> Array:
    rings = shapely.get_rings(shapely.get_parts(geometry_array(shapes)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    return np.diff(points, axis=0)[np.diff(ring) == 0]


def clusters(positions: Sequence[float], width: float) -> list[list[int]]:
    """Indices in groups no wider than `width`, parted at the widest gaps: the same from either end."""
    order = sorted(range(len(positions)), key=positions.__getitem__)
    values = np.array([positions[i] for i in order])
    groups: list[list[int]] = []
    pending = [(0, len(order))] if order else []
    while pending:
        low, high = pending.pop()
        if values[high - 1] - values[low] <= width + 1e-6:
            groups.append(order[low:high])
            continue
        gaps = np.diff(values[low:high])
        cuts = (low + 1 + np.flatnonzero(gaps >= min(gaps.max(), width + 2e-6) - 1e-6)).tolist()
        pending += reversed(list(zip([low, *cuts], [*cuts, high], strict=True)))
    return groups


def weighted_median(values: Sequence[float], weights: Sequence[float]) -> float:
    half, total = sum(weights) / 2, 0.0
    for value, weight in sorted(zip(values, weights, strict=True)):
        total += weight
        if total >= half - 1e-9:
            return value
    raise ValueError("no values")
