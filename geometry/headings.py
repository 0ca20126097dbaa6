"""Which way each wall runs, and from that the building's axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..ifc_reader.elements import Element
from ..ifc_reader.solids import Array, point_array
from .plane import Geo, edge_vectors, geometry_array, turn_between

# Shorter than this, a piece of wall may be thicker than it is long.
STUB_M = 1.0
FLUSH_M = 0.01
AXIS_WINDOW = math.radians(0.5)


@dataclass(slots=True, eq=False)
class PlacedWall:
    """A wall's extent in plan before openings are cut, in world coordinates."""

    element: Element
    hull: Geo
    angle: float
    length: float
    width: float
    settled: bool

    def turn(self) -> None:
        self.angle, self.length, self.width = self.angle + math.pi / 2, self.width, self.length


def _extent(points: Sequence[Sequence[float]], angle: float) -> tuple[float, float]:
    cos, sin = math.cos(angle), math.sin(angle)
    along = [x * cos + y * sin for x, y in points]
    return min(along), max(along)


def _size(points: Sequence[Sequence[float]], angle: float) -> float:
    low, high = _extent(points, angle)
    return high - low


def place_walls(walls: Sequence[Element]) -> list[PlacedWall]:
    plans = [(wall, solid.plan_points()) for wall in walls if (solid := wall.core or wall.solid)]
    if not plans:
        return []
    owners = np.repeat(np.arange(len(plans)), [len(points) for _, points in plans])
    hulls: Geo = shapely.convex_hull(
        shapely.linestrings(np.concatenate([points for _, points in plans]), indices=owners)
    )
    corners = shapely.get_coordinates(hulls).tolist()
    placed: list[PlacedWall] = []
    at = 0
    for (wall, _), hull, count in zip(plans, hulls, np.ravel(shapely.get_num_coordinates(hulls)).tolist(), strict=True):
        ring, at = corners[at : at + count], at + count
        (x0, y0), (x1, y1) = max(zip(ring, ring[1:] or ring, strict=False), key=lambda edge: math.dist(*edge))
        angle = math.atan2(y1 - y0, x1 - x0)
        settled = False
        if wall.layer_normal:
            across = math.atan2(wall.layer_normal[1], wall.layer_normal[0])
            if settled := abs(_size(ring, across) - sum(layer.thickness_m for layer in wall.layers)) < FLUSH_M:
                angle = across - math.pi / 2
        length, width = _size(ring, angle), _size(ring, angle + math.pi / 2)
        placed.append(PlacedWall(wall, hull, angle, length, width, settled or length > STUB_M))
    _settle_stubs(placed)
    return placed


def _settle_stubs(walls: Sequence[PlacedWall]) -> None:
    """A stub runs the way of the wall that it continues: the one whose faces are flush with its own."""
    stubs = [wall for wall in walls if not wall.settled]
    if not stubs:
        return
    pairs = shapely.STRtree([wall.hull for wall in walls]).query([stub.hull for stub in stubs], "dwithin", 0.03)
    neighbours = [(stubs[i], walls[j]) for i, j in pairs.T.tolist() if _share_height(stubs[i], walls[j])]
    for only_settled in (True, True, True, False):
        for stub, other in neighbours:
            if stub.settled or other is stub or (only_settled and not other.settled):
                continue
            for angle in (other.angle,) if only_settled else _heading_between(stub, other):
                mine, theirs = (
                    _extent(shapely.get_coordinates(w.hull).tolist(), angle + math.pi / 2) for w in (stub, other)
                )
                if abs(mine[0] - theirs[0]) < FLUSH_M and abs(mine[1] - theirs[1]) < FLUSH_M:
                    if turn_between(angle, stub.angle) > math.pi / 4:
                        stub.turn()
                    stub.settled = True


def _heading_between(stub: PlacedWall, other: PlacedWall) -> list[float]:
    """Of two stubs end to end, with nothing longer to go by. Two leaves side by side are not that."""
    a, b = stub.hull.centroid, other.hull.centroid
    gap = a.distance(b)
    return [math.atan2(b.y - a.y, b.x - a.x)] if gap > FLUSH_M and stub.length < 2 * stub.width else []


def _share_height(a: PlacedWall, b: PlacedWall) -> bool:
    first, second = a.element.solid, b.element.solid
    return bool(
        first and second and first.bounds[2] < second.bounds[5] + 0.01 and second.bounds[2] < first.bounds[5] + 0.01
    )


def main_angle(vectors: Array) -> float | None:
    """The direction, within a right angle, along or across which the greatest length runs."""
    lengths = np.hypot(*vectors.T)
    angles = (np.arctan2(vectors[:, 1], vectors[:, 0]) % (math.pi / 2))[lengths > 1e-6]
    lengths = lengths[lengths > 1e-6]
    if not len(angles):
        return None
    order = np.argsort(angles)
    around = np.concatenate([angles[order] + shift for shift in (-math.pi / 2, 0, math.pi / 2)])
    weights = np.tile(lengths[order], 3)
    total = np.concatenate([[0], np.cumsum(weights)])
    low, high = np.searchsorted(around, angles - AXIS_WINDOW), np.searchsorted(around, angles + AXIS_WINDOW)
    best = int((total[high] - total[low]).argmax())
    middle = np.searchsorted(total, (total[low[best]] + total[high[best]]) / 2) - 1
    return float((around[middle] + math.pi / 4) % (math.pi / 2) - math.pi / 4)


def wall_angle(sections: Sequence[Geo]) -> float | None:
    return main_angle(edge_vectors(sections))


def grid_angle(column_sections: Sequence[Geo]) -> float | None:
    """From each column to its nearest neighbour."""
    centres = np.unique(np.round(shapely.get_coordinates(shapely.centroid(geometry_array(column_sections))), 6), axis=0)
    centres = centres[np.unique(np.round(centres / 0.5), axis=0, return_index=True)[1]]
    if len(centres) < 2:
        return wall_angle(column_sections)
    points = point_array(centres)
    each, nearest = shapely.STRtree(points).query_nearest(points, exclusive=True)
    return main_angle(centres[nearest] - centres[each])
