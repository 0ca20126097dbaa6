"""Curves and profiles as rings of points. What is not known here raises `NeedsKernel`."""

from __future__ import annotations

import math

import numpy as np

from .placements import axis_matrix, vector
from .solids import Array, UnreadableGeometry
from .source import Entity

# A polygon with sides of 4 degrees has 99.92 % of its circle's area.
ARC_STEP = math.radians(4)
MAX_CURVE_DEPTH = 16
_UNIT_SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


class NeedsKernel(Exception):
    """A sound shape of a kind that is left to OpenCASCADE."""


def _placed(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :2].T + matrix[:3, 3]


def _arc(start: float, sweep: float, radius_x: float, radius_y: float) -> Array:
    """The inner points lie a hair outside, so that the chords enclose the arc's own area: a thin wall would show it."""
    steps = max(2, math.ceil(abs(sweep) / ARC_STEP))
    angles = np.linspace(start, start + sweep, steps + 1)
    points = np.column_stack([radius_x * np.cos(angles), radius_y * np.sin(angles)])
    points[1:-1] *= 1 + (sweep / steps) ** 2 / 12 * steps / (steps - 1)
    return points


def _arc_through(a: Array, b: Array, c: Array) -> Array:
    ab, ac = b - a, c - a
    normal = np.cross(ab, ac)
    if normal @ normal <= 1e-16 * (ab @ ab) * (ac @ ac):
        return np.array([a, b, c])
    centre = a + (np.cross(normal, ab) * (ac @ ac) + np.cross(ac, normal) * (ab @ ab)) / (2 * normal @ normal)
    u = a - centre
    v = np.cross(normal / np.linalg.norm(normal), u)
    sweep = math.atan2((c - centre) @ v, (c - centre) @ u) % math.tau
    return centre + _arc(0, sweep, 1, 1) @ np.array([u, v])


def _conic_radii(conic: Entity) -> tuple[float, float]:
    return conic.get_argument(1), conic.get_argument(1 if conic.is_a() == "IfcCircle" else 2)


def conic_arc(conic: Entity, start: float | Array, end: float | Array, forward: bool) -> Array:
    """Part of a circle or ellipse between two angles or points."""
    matrix = axis_matrix(conic.get_argument(0))
    radius_x, radius_y = _conic_radii(conic)

    def angle(trim: float | Array) -> float:
        if not isinstance(trim, np.ndarray):
            return trim
        x, y = (trim - matrix[:3, 3]) @ matrix[:3, :2]
        return math.atan2(y / radius_y, x / radius_x)

    sense = 1 if forward else -1
    sweep = (sense * (angle(end) - angle(start))) % math.tau
    return _placed(_arc(angle(start), sense * (sweep if sweep > 1e-9 else math.tau), radius_x, radius_y), matrix)


class Profiles:
    def __init__(self, radians_per_unit: float) -> None:
        self._radians_per_unit = radians_per_unit

    def areas(self, profile: Entity, depth: int = 0) -> list[list[Array]]:
        """A profile's separate areas, each as its outer ring followed by its holes."""
        kind, get = profile.is_a(), profile.get_argument
        if kind == "IfcRectangleProfileDef":
            position = get(2)
            corners = _UNIT_SQUARE * (get(3), get(4))
            if position is None or position.get_argument(1) is None:
                return [[corners if position is None else corners + vector(position.get_argument(0))[:2]]]
            return [[_placed(corners, axis_matrix(position))[:, :2]]]
        if kind == "IfcArbitraryClosedProfileDef":
            return [[self.ring(get(2))]]
        if kind == "IfcArbitraryProfileDefWithVoids":
            return [[self.ring(curve) for curve in (get(2), *get(3))]]
        if kind == "IfcCircleProfileDef":
            return [[_placed(_arc(0, math.tau, get(3), get(3))[:-1], axis_matrix(get(2)))[:, :2]]]
        if kind == "IfcCompositeProfileDef" and depth < MAX_CURVE_DEPTH:
            return [area for part in get(2) for area in self.areas(part, depth + 1)]
        raise NeedsKernel

    def ring(self, curve: Entity) -> Array:
        points = self.points(curve)[:, :2]
        if math.dist(points[0], points[-1]) < 1e-9:
            points = points[:-1]
        if len(points) < 3:
            raise UnreadableGeometry("profile without area")
        return points

    def points(self, curve: Entity, depth: int = 0) -> Array:
        kind, get = curve.is_a(), curve.get_argument
        if kind == "IfcPolyline":
            return np.array([vector(point) for point in get(0)])
        if kind == "IfcIndexedPolyCurve":
            return _indexed_points(curve)
        if kind in ("IfcCompositeCurve", "Ifc2DCompositeCurve") and depth < MAX_CURVE_DEPTH:
            return _chained([self._segment(segment, depth) for segment in get(0)])
        if kind == "IfcTrimmedCurve":
            return self._trimmed(curve)
        if kind in ("IfcCircle", "IfcEllipse"):
            return conic_arc(curve, 0.0, 0.0, True)
        raise NeedsKernel

    def _segment(self, segment: Entity, depth: int) -> Array:
        if segment.is_a() != "IfcCompositeCurveSegment":
            raise NeedsKernel
        points = self.points(segment.get_argument(2), depth + 1)
        return points if segment.get_argument(1) else points[::-1]

    def _trimmed(self, curve: Entity) -> Array:
        basis, first, second, forward, master = (curve.get_argument(i) for i in range(5))
        start, end = _trim(first, master), _trim(second, master)
        if basis.is_a() in ("IfcCircle", "IfcEllipse"):
            start, end = (t if isinstance(t, np.ndarray) else t * self._radians_per_unit for t in (start, end))
            return conic_arc(basis, start, end, forward)
        if basis.is_a() == "IfcLine":
            origin, heading = np.array(vector(basis.Pnt)), np.array(vector(basis.Dir.Orientation))
            step = heading / np.linalg.norm(heading) * basis.Dir.Magnitude
            return np.array([t if isinstance(t, np.ndarray) else origin + t * step for t in (start, end)])
        raise NeedsKernel


def _trim(choices: tuple[Entity, ...], master: str) -> float | Array:
    points = [np.array(vector(choice)) for choice in choices if choice.is_a() == "IfcCartesianPoint"]
    parameters = [float(choice.get_argument(0)) for choice in choices if choice.is_a() != "IfcCartesianPoint"]
    return parameters[0] if parameters and (master == "PARAMETER" or not points) else points[0]


def _indexed_points(curve: Entity) -> Array:
    points = np.array(curve.get_argument(0).get_argument(0), dtype=float)
    if points.shape[1] == 2:
        points = np.column_stack([points, np.zeros(len(points))])
    if not (segments := curve.get_argument(1)):
        return points
    pieces = [(segment.is_a(), points[np.array(segment.get_argument(0)) - 1]) for segment in segments]
    return _chained([_arc_through(*piece) if kind == "IfcArcIndex" else piece for kind, piece in pieces])


def _chained(pieces: list[Array]) -> Array:
    """Joins pieces end to end, turning round those that an exporter wrote backwards."""

    def gap(point: Array, piece: Array) -> float:
        return min(math.dist(point, piece[0]), math.dist(point, piece[-1]))

    first = pieces[0]
    if len(pieces) > 2 and gap(first[0], pieces[1]) < 0.5 * gap(first[-1], pieces[1]):
        first = first[::-1]
    chain = [first]
    for piece in pieces[1:]:
        last = chain[-1][-1]
        piece = piece[::-1] if math.dist(last, piece[-1]) < 0.5 * math.dist(last, piece[0]) else piece
        chain.append(piece[1:] if math.dist(last, piece[0]) < 1e-4 * math.dist(piece[0], piece[1]) else piece)
    return np.concatenate(chain)
