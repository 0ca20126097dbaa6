"""Solids that are cut, not meshed: each gives its horizontal section and what a plumb line meets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

# Shapely's annotations cannot tell one geometry from an array of them.
Geo: TypeAlias = Any
Array = NDArray[np.float64]
Bounds = tuple[float, float, float, float, float, float]  # x0, y0, z0, x1, y1, z1
Spans = list[tuple[float, float]]

EMPTY = shapely.Polygon()
FAR_M = 1e9
FEW_SOLIDS = 40


class UnreadableGeometry(Exception):
    """The shape of one element cannot be worked out. The element is reported, and the rest goes on."""


class Solid(Protocol):
    bounds: Bounds

    def section(self, z: float) -> Geo:
        """The material at height `z`."""
        ...

    def spans(self, x: float, y: float) -> Spans:
        """The heights between which a plumb line at (x, y) runs through material."""
        ...

    def footprint(self) -> Geo:
        """The shadow in plan."""
        ...

    def plan_points(self) -> Array:
        """Corners in plan before anything is cut away, the cheap way to an element's direction."""
        ...

    def steps_near(self, z: float, tolerance: float) -> bool:
        """Whether the section may jump within `tolerance` of `z`, as at a sill."""
        ...


def polygonal(shape: Geo) -> Geo:
    """A valid polygon or multipolygon, without the stray lines that overlays leave."""
    if not shapely.is_valid(shape):
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    if shapely.get_type_id(shape) in (3, 6):
        return shape
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.multipolygons(parts[shapely.get_type_id(parts) == 3]) if len(parts) else EMPTY


def point_array(coordinates: Any) -> Geo:
    return shapely.points(np.reshape(coordinates, (-1, 2)))


def merge_spans(spans: Spans, gap: float = 1e-6) -> Spans:
    merged: Spans = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + gap:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return merged


def _subtract_spans(spans: Spans, cuts: Spans) -> Spans:
    for low, high in cuts:
        pieces = [piece for a, b in spans for piece in ((a, min(b, low)), (max(a, high), b))]
        spans = [(a, b) for a, b in pieces if b - a > 1e-6]
    return spans


def _over(bounds: Bounds, x: float, y: float) -> bool:
    return bounds[0] <= x <= bounds[3] and bounds[1] <= y <= bounds[4]


def enclosing(solids: Sequence[Solid]) -> Bounds:
    x0, y0, z0, x1, y1, z1 = zip(*(solid.bounds for solid in solids), strict=True)
    return min(x0), min(y0), min(z0), max(x1), max(y1), max(z1)


class Prism:
    """A vertical extrusion: its section is its profile."""

    __slots__ = ("_profile", "_rings", "bounds")

    def __init__(self, rings: Sequence[Array], z0: float, z1: float) -> None:
        self._rings = rings
        self._profile: Geo | None = None
        xs, ys = rings[0].T.tolist()
        self.bounds: Bounds = (min(xs), min(ys), min(z0, z1), max(xs), max(ys), max(z0, z1))

    def footprint(self) -> Geo:
        if self._profile is None:
            outer, *holes = self._rings
            shape = shapely.Polygon(outer, holes) if holes else shapely.polygons(outer)
            self._profile = polygonal(shape)
        return self._profile

    def section(self, z: float) -> Geo:
        return self.footprint() if self.bounds[2] <= z < self.bounds[5] else EMPTY

    def spans(self, x: float, y: float) -> Spans:
        inside = _over(self.bounds, x, y) and shapely.intersects_xy(self.footprint(), x, y)
        return [(self.bounds[2], self.bounds[5])] if inside else []

    def plan_points(self) -> Array:
        return self._rings[0]

    def steps_near(self, z: float, tolerance: float) -> bool:
        return abs(z - self.bounds[2]) <= tolerance or abs(z - self.bounds[5]) <= tolerance


class HalfSpace:
    """The side of a plane that `normal` points into, as far as it matters to a solid with bounds `window`."""

    __slots__ = ("_normal", "_origin", "bounds")

    def __init__(self, origin: Array, normal: Array, window: Bounds) -> None:
        self._origin: list[float] = origin.tolist()
        self._normal: list[float] = (normal / np.linalg.norm(normal)).tolist()
        x0, y0, z0, x1, y1, z1 = window
        low, high = z0 - 1, z1 + 1
        if abs(self._normal[2]) > 1e-6:
            heights = [self._height(x, y) for x in (x0, x1) for y in (y0, y1)]
            low, high = (min(heights), high) if self._normal[2] > 0 else (low, max(heights))
        self.bounds: Bounds = (x0 - 1, y0 - 1, low, x1 + 1, y1 + 1, high)

    def _depth(self, x: float, y: float, z: float) -> float:
        (ox, oy, oz), (nx, ny, nz) = self._origin, self._normal
        return (x - ox) * nx + (y - oy) * ny + (z - oz) * nz

    def _height(self, x: float, y: float) -> float:
        return self._origin[2] - self._depth(x, y, self._origin[2]) / self._normal[2]

    def section(self, z: float) -> Geo:
        corners = self.plan_points().tolist()
        depths = [self._depth(x, y, z) for x, y in corners]
        kept: list[tuple[float, float]] = []
        for i in range(4):
            (ax, ay), (bx, by), a, b = corners[i - 1], corners[i], depths[i - 1], depths[i]
            if (a >= 0) != (b >= 0):
                share = a / (a - b)
                kept.append((ax + share * (bx - ax), ay + share * (by - ay)))
            if b >= 0:
                kept.append((bx, by))
        return polygonal(shapely.Polygon(kept)) if kept else EMPTY

    def spans(self, x: float, y: float) -> Spans:
        if abs(self._normal[2]) <= 1e-6:
            return [(-FAR_M, FAR_M)] if self._depth(x, y, self._origin[2]) >= 0 else []
        return [(self._height(x, y), FAR_M)] if self._normal[2] > 0 else [(-FAR_M, self._height(x, y))]

    def footprint(self) -> Geo:
        return shapely.Polygon(self.plan_points())

    def plan_points(self) -> Array:
        x0, y0, _, x1, y1, _ = self.bounds
        return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])

    def steps_near(self, z: float, tolerance: float) -> bool:
        return abs(self._normal[2]) > 1 - 1e-9 and abs(z - self._origin[2]) <= tolerance


class _PlanIndex:
    """Finds the solids over a point; by a tree where they are many, as the windows of a long facade are."""

    __slots__ = ("_solids", "_tree")

    def __init__(self, solids: Sequence[Solid]) -> None:
        self._solids = solids
        self._tree: shapely.STRtree | None = None

    def over(self, x: float, y: float) -> list[Solid]:
        if len(self._solids) <= FEW_SOLIDS:
            return [solid for solid in self._solids if _over(solid.bounds, x, y)]
        if self._tree is None:
            x0, y0, _, x1, y1, _ = np.array([solid.bounds for solid in self._solids]).T
            self._tree = shapely.STRtree(shapely.box(x0, y0, x1, y1))
        return [self._solids[index] for index in self._tree.query(shapely.Point(x, y)).tolist()]


class Union:
    __slots__ = ("_index", "bounds", "parts")

    def __init__(self, parts: Sequence[Solid]) -> None:
        self.parts = parts
        self._index = _PlanIndex(parts)
        self.bounds = enclosing(parts)

    def section(self, z: float) -> Geo:
        shapes = [part.section(z) for part in self.parts if part.bounds[2] <= z < part.bounds[5]]
        return shapes[0] if len(shapes) == 1 else _united(shapes)

    def spans(self, x: float, y: float) -> Spans:
        return merge_spans([span for part in self._index.over(x, y) for span in part.spans(x, y)])

    def footprint(self) -> Geo:
        return _united([part.footprint() for part in self.parts])

    def plan_points(self) -> Array:
        return np.concatenate([part.plan_points() for part in self.parts])

    def steps_near(self, z: float, tolerance: float) -> bool:
        return any(part.steps_near(z, tolerance) for part in self.parts)


def _united(shapes: Sequence[Geo]) -> Geo:
    # Snapping closes the hairline cracks between layers that were meant to touch.
    return polygonal(shapely.union_all(shapes, grid_size=1e-6)) if shapes else EMPTY


class Difference:
    __slots__ = ("_index", "base", "bounds", "cutters")

    def __init__(self, base: Solid, cutters: Sequence[Solid]) -> None:
        if isinstance(base, Difference):
            base, cutters = base.base, [*base.cutters, *cutters]
        self.base: Solid = base
        self.cutters: Sequence[Solid] = cutters
        self.bounds: Bounds = base.bounds
        self._index = _PlanIndex(cutters)

    def section(self, z: float) -> Geo:
        shape = self.base.section(z)
        if shape is EMPTY:
            return shape
        cuts = [cutter.section(z) for cutter in self.cutters if cutter.bounds[2] <= z < cutter.bounds[5]]
        if not cuts:
            return shape
        return polygonal(shapely.difference(shape, cuts[0] if len(cuts) == 1 else shapely.union_all(cuts)))

    def spans(self, x: float, y: float) -> Spans:
        spans = self.base.spans(x, y)
        for cutter in self._index.over(x, y) if spans else ():
            spans = _subtract_spans(spans, cutter.spans(x, y))
        return spans

    def footprint(self) -> Geo:
        low, high = self.bounds[2] + 0.01, self.bounds[5] - 0.01
        shape = self.base.footprint()
        for cutter in self.cutters:
            if cutter.bounds[2] <= low and cutter.bounds[5] >= high:
                through = shapely.intersection(cutter.section(low), cutter.section(high))
                shape = polygonal(shapely.difference(shape, polygonal(through)))
        return shape

    def plan_points(self) -> Array:
        return self.base.plan_points()

    def steps_near(self, z: float, tolerance: float) -> bool:
        return self.base.steps_near(z, tolerance) or any(cutter.steps_near(z, tolerance) for cutter in self.cutters)


class Intersection:
    __slots__ = ("bounds", "first", "second")

    def __init__(self, first: Solid, second: Solid) -> None:
        self.first, self.second = first, second
        a, b = first.bounds, second.bounds
        self.bounds: Bounds = (
            *(max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2])),
            *(min(a[3], b[3]), min(a[4], b[4]), min(a[5], b[5])),
        )

    def section(self, z: float) -> Geo:
        return polygonal(shapely.intersection(self.first.section(z), self.second.section(z)))

    def spans(self, x: float, y: float) -> Spans:
        others = self.second.spans(x, y)
        shared = [(max(a, c), min(b, d)) for a, b in self.first.spans(x, y) for c, d in others]
        return [(low, high) for low, high in shared if high > low]

    def footprint(self) -> Geo:
        return polygonal(shapely.intersection(self.first.footprint(), self.second.footprint()))

    def plan_points(self) -> Array:
        return self.first.plan_points()

    def steps_near(self, z: float, tolerance: float) -> bool:
        return self.first.steps_near(z, tolerance) or self.second.steps_near(z, tolerance)


def unite(parts: Sequence[Solid]) -> Solid:
    return parts[0] if len(parts) == 1 else Union(parts)


def trim_height(solid: Difference) -> None:
    """Lowers the top bound to the highest material. Exporters extrude too far and clip at the roof."""
    x0, y0, z0, x1, y1, z1 = solid.bounds

    def has_material(z: float) -> bool:
        return solid.section(z).area > 1e-5

    if not any(cutter.bounds[5] >= z1 - 0.005 for cutter in solid.cutters) or has_material(z1 - 0.005):
        return
    empty = z1
    for level in sorted({cutter.bounds[2] for cutter in solid.cutters if z0 < cutter.bounds[2] < z1}, reverse=True):
        if has_material(level + 0.001):
            break
        empty = level
        if has_material(level - 0.001):  # a level cut, whose height is known exactly
            solid.bounds = (x0, y0, z0, x1, y1, level)
            return
    for filled in np.linspace(empty, z0 + 0.005, 5)[1:].tolist():
        if has_material(filled):
            while empty - filled > 0.01:
                middle = (filled + empty) / 2
                filled, empty = (middle, empty) if has_material(middle) else (filled, middle)
            solid.bounds = (x0, y0, z0, x1, y1, empty)
            return
        empty = filled
