"""Which wall or column carries which part of a floor: each point goes to the nearest support."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.errors import GEOSException

from ..ifc_reader.solids import Array, point_array
from .measurements import Column, Pier
from .plane import Geo

SITE_SPACING_M = 0.4


@dataclass(frozen=True, slots=True)
class Supports:
    """Points along piers and at columns. `owners` holds, for each, a pier's id or a column's GlobalId."""

    points: Array
    owners: list[int | str]

    @staticmethod
    def of(piers: Sequence[Pier], columns: Sequence[Column]) -> Supports:
        points: list[Array] = [np.array([column.centre for column in columns]).reshape(-1, 2)]
        owners: list[int | str] = [column.global_id for column in columns]
        for pier in piers:
            # Lintels hand their load to the piers beside them.
            reach = pier.length_m + sum(pier.reach_m)
            count = max(1, math.ceil(round(reach / SITE_SPACING_M, 3)))
            shares = ((np.arange(count) + 0.5) * reach / count - pier.reach_m[0]) / pier.length_m
            points.append(np.array(pier.start) + shares[:, None] * np.subtract(pier.end, pier.start))
            owners += [pier.id] * count
        return Supports(np.concatenate(points), owners)

    def floor_shares(self, floor: Geo) -> Array:
        """The part of the floor that lies nearest to each point; the parts sum to 1."""
        distinct, twin, twins = np.unique(np.round(self.points, 4), axis=0, return_inverse=True, return_counts=True)
        areas = _cell_areas(distinct, floor) if len(distinct) > 1 and floor.area else np.ones(len(distinct))
        shares = (areas / twins)[twin.ravel()]
        return shares / shares.sum()

    def received(self, points: Array, loads: Array) -> Array:
        """Loads standing at `points`, each handed to the nearest of these supports, or shared between equals."""
        tree = shapely.STRtree(point_array(self.points))
        sources = point_array(points)
        _, gaps = tree.query_nearest(sources, all_matches=False, return_distance=True)
        source, target = tree.query(sources, predicate="dwithin", distance=gaps + 1e-3)
        return np.bincount(target, loads[source] / np.bincount(source)[source], len(self.points)).astype(float)


def _cell_areas(points: Array, floor: Geo) -> Array:
    for nudge in (0.0, 1e-5, 1e-4, 1e-3):
        # Many points on one circle, as on a grid, can defeat the triangulation; a nudge parts them.
        moved = points + nudge * np.sin(np.arange(points.size).reshape(points.shape) ** 2.0)
        try:
            cells = shapely.get_parts(
                shapely.voronoi_polygons(shapely.multipoints(moved), extend_to=floor, ordered=True)
            )
            shapely.prepare(floor)
            at_edge = ~shapely.contains(floor, cells)
            cells[at_edge] = shapely.intersection(cells[at_edge], floor)
        except GEOSException:
            continue
        areas = shapely.area(cells)
        if len(areas) == len(points) and abs(areas.sum() - floor.area) <= 1e-4 * floor.area:
            return areas
    raise ArithmeticError("the floor could not be shared between its supports")
