"""Takes a wall's section apart into straight strips, and trims them to the structural core."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..ifc_reader.elements import Element, Layer
from ..ifc_reader.materials import STRUCTURAL, THINNEST_STRUCTURAL_LAYER_M
from .plane import Geo, Ring, turn_between, weighted_median

THINNEST_SEISMIC_MASONRY_M = 0.18
THICKEST_WALL_M = 2.0
SLIVER_M = 0.004
FACET = math.radians(10)  # a curve is measured in facets that turn this much
_FACING = math.cos(math.radians(20))


@dataclass(frozen=True, slots=True)
class Strip:
    x: float
    y: float
    angle: float
    length: float
    thickness: float


@dataclass(frozen=True, slots=True)
class Core:
    strips: list[Strip]
    thickness: float
    finish: float = 0.0  # the thickest that lies on it


def core_of(wall: Element, section: Geo, polygons: list[list[Ring]], angle: float, width: float, turn: float) -> Core:
    """`angle` and `width` are the wall's own; `turn` is the plan's angle in the world, for the layers' direction."""
    cells = [cell for rings in polygons for cell in _cells(rings, angle)] if width <= THICKEST_WALL_M else []
    if cells:
        thickness = weighted_median([c1 - c0 for _, _, c0, c1 in cells], [s1 - s0 for s0, s1, _, _ in cells])
        if width <= 2.2 * thickness:
            return _straight_core(wall, cells, angle, thickness, turn)
    strips = [strip for polygon in shapely.get_parts(section) for strip in _facing_strips(polygon)]
    if not strips:
        return Core([], 0.0)
    thickness = weighted_median([strip.thickness for strip in strips], [strip.length for strip in strips])
    leaves = _leaves(wall.layers, thickness)
    core = sum(high - low for low, high in leaves)
    strips = [replace(strip, thickness=strip.thickness - (thickness - core)) for strip in strips]
    thickest = max(high - low for low, high in leaves)
    return Core([s for s in strips if s.thickness > THINNEST_STRUCTURAL_LAYER_M], thickest, (thickness - core) / 2)


def _cells(rings: list[Ring], angle: float) -> list[tuple[float, float, float, float]]:
    """A polygon as rectangles of equal area: from and to along `angle`, from and to across it."""
    cos, sin = math.cos(angle), math.sin(angle)
    turned = [[(x * cos + y * sin, y * cos - x * sin) for x, y in ring] for ring in rings]
    edges = [
        (a, b) for ring in turned for a, b in zip(ring, ring[1:] + ring[:1], strict=True) if abs(a[0] - b[0]) > 1e-5
    ]
    cells: list[tuple[float, float, float, float]] = []
    for s0, s1 in itertools.pairwise(sorted(s for ring in turned for s, _ in ring)):
        if s1 - s0 < 1e-5:
            continue
        s = (s0 + s1) / 2
        hits = sorted(a[1] + (s - a[0]) * (b[1] - a[1]) / (b[0] - a[0]) for a, b in edges if (a[0] < s) != (b[0] < s))
        for c0, c1 in zip(hits[::2], hits[1::2], strict=False):
            if c1 - c0 < SLIVER_M:
                continue
            if cells and s0 - cells[-1][1] < 1e-4 and abs(c0 - cells[-1][2]) + abs(c1 - cells[-1][3]) < 1e-5:
                cells[-1] = (cells[-1][0], s1, c0, c1)
            else:
                cells.append((s0, s1, c0, c1))
    return cells


def _straight_core(
    wall: Element, cells: list[tuple[float, float, float, float]], angle: float, thickness: float, turn: float
) -> Core:
    cos, sin = math.cos(angle), math.sin(angle)
    leaves = _leaves(wall.layers, thickness)
    finish = max(leaves[0][0], thickness - leaves[-1][1])
    if finish > 1e-4 or len(leaves) > 1:
        if wall.layer_normal is None:
            shift = (thickness - leaves[-1][1] - leaves[0][0]) / 2  # not told which side is which: in the middle
            leaves = [(low + shift, high + shift) for low, high in leaves]
        elif wall.layer_normal[1] * math.cos(angle + turn) - wall.layer_normal[0] * math.sin(angle + turn) < 0:
            leaves = [(thickness - high, thickness - low) for low, high in leaves]
        face = min(cells, key=lambda cell: (round(abs(cell[3] - cell[2] - thickness), 4), cell[0] - cell[1]))[2]
        cells = [(s0, s1, max(c0, face + a), min(c1, face + b)) for s0, s1, c0, c1 in cells for a, b in leaves]
    strips = [
        Strip(s * cos - c * sin, s * sin + c * cos, angle, s1 - s0, c1 - c0)
        for s0, s1, c0, c1 in cells
        if c1 - c0 > THINNEST_STRUCTURAL_LAYER_M
        for s, c in [((s0 + s1) / 2, (c0 + c1) / 2)]
    ]
    return Core(strips, max(high - low for low, high in leaves), finish)


def _leaves(layers: Sequence[Layer], thickness: float) -> list[tuple[float, float]]:
    """Where the structure lies in a wall of this thickness, from the face of its first layer.

    The thickest leaf counts, and any other that would be a seismic wall on its own.
    """
    if len(layers) < 2:
        return [(0.0, thickness)]
    known = max((layer.thickness_m for layer in layers if layer.material.substance in STRUCTURAL), default=0.0)
    leaves: list[tuple[float, float]] = []
    at = 0.0
    for layer in layers:
        unknown = layer.material.substance == "unknown" and layer.named and layer.thickness_m > known
        if (layer.material.substance in STRUCTURAL or unknown) and layer.thickness_m >= THINNEST_STRUCTURAL_LAYER_M:
            start = leaves.pop()[0] if leaves and at - leaves[-1][1] < 1e-6 else at
            leaves.append((start, at + layer.thickness_m))
        at += layer.thickness_m
    if not leaves:
        widest = max(range(len(layers)), key=lambda i: layers[i].thickness_m)
        start = sum(layer.thickness_m for layer in layers[:widest])
        leaves = [(start, start + layers[widest].thickness_m)]
    thickest = max(leaves, key=lambda leaf: leaf[1] - leaf[0])
    if abs(at - thickness) > 0.01:  # the body is not the whole stack
        core = min(thickness, thickest[1] - thickest[0])
        return [((thickness - core) / 2, (thickness + core) / 2)]
    return [leaf for leaf in leaves if leaf is thickest or leaf[1] - leaf[0] >= THINNEST_SEISMIC_MASONRY_M - 1e-6]


def _facing_strips(polygon: Geo) -> list[Strip]:
    """Strips of a bent, branched or curved section: wherever two of its edges face each other across material.

    Corners and crossings are left bare; runs reach through them later.
    """
    polygon = shapely.orient_polygons(shapely.simplify(polygon, 2e-4))
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
    if not rings:
        return []
    starts, ends = np.concatenate([r[:-1] for r in rings]), np.concatenate([r[1:] for r in rings])
    lengths = np.hypot(*(ends - starts).T)
    headings = (ends - starts) / np.maximum(lengths, 1e-12)[:, None]
    sides = [
        _side(edge, starts, ends, headings, float(lengths[edge]))
        for edge in np.flatnonzero(lengths > SLIVER_M).tolist()
    ]
    return _merged_into_facets([strip for side in sides for strip in side])


def _side(edge: int, starts: Geo, ends: Geo, headings: Geo, length: float) -> list[Strip]:
    along = headings[edge]
    inward = np.array([-along[1], along[0]])
    basis = np.column_stack([along, inward])
    a, b = (starts - starts[edge]) @ basis, (ends - starts[edge]) @ basis
    near = (a[:, 1] > SLIVER_M) & (a[:, 1] < THICKEST_WALL_M) & (a[:, 0] > 0) & (a[:, 0] < length)
    strips: list[Strip] = []
    for s0, s1 in itertools.pairwise(sorted([0.0, length, *a[near, 0].tolist()])):
        if s1 - s0 < 1e-4:
            continue
        s = (s0 + s1) / 2
        hit, depth = _first_hit(a - (s, 0), b - (s, 0))
        # Each strip is seen from both faces, and kept from one.
        if hit <= edge or depth > THICKEST_WALL_M or headings[hit] @ along > -_FACING:
            continue
        middle_a, middle_b = (a - (s, depth / 2))[:, ::-1], (b - (s, depth / 2))[:, ::-1]
        if _first_hit(middle_a, middle_b)[1] + _first_hit(-middle_a, -middle_b)[1] < depth:
            continue  # this is the long way across
        x, y = (starts[edge] + basis @ (s, depth / 2)).tolist()
        axis = along - headings[hit]
        strips.append(Strip(x, y, math.atan2(axis[1], axis[0]), s1 - s0, depth))
    return strips


def _first_hit(a: Geo, b: Geo) -> tuple[int, float]:
    """The first edge that the positive y axis meets, and how far out."""
    crossing = np.flatnonzero((a[:, 0] > 0) != (b[:, 0] > 0))
    a, b = a[crossing], b[crossing]
    depths = a[:, 1] - a[:, 0] * (b[:, 1] - a[:, 1]) / (b[:, 0] - a[:, 0])
    depths[depths < 1e-6] = np.inf
    return (int(crossing[depths.argmin()]), float(depths.min())) if len(depths) else (-1, math.inf)


def _merged_into_facets(strips: list[Strip]) -> list[Strip]:
    """Joins a curve's many small strips. Lengths are those of the middle line, not of the face they were seen from."""
    chains: list[list[Strip]] = []
    for strip in strips:
        last = chains[-1][-1] if chains else None
        if last and _continues(last, strip) and turn_between(chains[-1][0].angle, strip.angle) < FACET:
            chains[-1].append(strip)
        else:
            chains.append([strip])
    facets: list[Strip] = []
    for index, chain in enumerate(chains):
        before = chains[index - 1][-1] if index else None
        after = chains[index + 1][0] if index + 1 < len(chains) else None
        start, end = _joint(chain[0], before, -1), _joint(chain[-1], after, 1)
        total = sum(strip.length for strip in chain)
        thickness = sum(strip.length * strip.thickness for strip in chain) / total
        dx, dy = end[0] - start[0], end[1] - start[1]
        facets.append(Strip(start[0] + dx / 2, start[1] + dy / 2, math.atan2(dy, dx), math.hypot(dx, dy), thickness))
    return facets


def _tip(strip: Strip, sense: int) -> tuple[float, float]:
    reach = sense * strip.length / 2
    return strip.x + reach * math.cos(strip.angle), strip.y + reach * math.sin(strip.angle)


def _continues(first: Strip, second: Strip) -> bool:
    near = math.dist(_tip(first, 1), _tip(second, -1)) < 0.02 + 0.2 * first.thickness
    alike = abs(first.thickness - second.thickness) < 0.05 * first.thickness
    return near and alike and math.cos(first.angle - second.angle) > _FACING


def _joint(strip: Strip, neighbour: Strip | None, sense: int) -> tuple[float, float]:
    tip = _tip(strip, sense)
    if neighbour is None or not _continues(*((strip, neighbour) if sense > 0 else (neighbour, strip))):
        return tip
    other = _tip(neighbour, -sense)
    return (tip[0] + other[0]) / 2, (tip[1] + other[1]) / 2
