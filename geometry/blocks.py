"""Joins strips into blocks of unbroken wall, whatever elements they came from, and carries them through junctions."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from ..ifc_reader.solids import merge_spans, point_array
from .cuts import CutWall
from .measurements import PierEnd
from .plane import Geo, clusters, geometry_array, rectangles, turn_between

PARALLEL = math.radians(0.25)
CROSSING = math.radians(30)
JOINT_M = 0.03  # a gap this small is sloppy modelling, not an opening

Cell = tuple[float, float, float, float, int]  # from and to along, from and to across, wall (-1: a junction's)


@dataclass(slots=True, eq=False)
class Block:
    """Unbroken wall at the cut, measured along (s) and across (c) its own direction."""

    angle: float
    cells: list[Cell]
    s0: float = 0.0
    s1: float = 0.0
    c0: float = 0.0
    c1: float = 0.0
    area: float = 0.0
    walls: dict[int, float] = field(default_factory=dict)
    ends: list[PierEnd] = field(default_factory=lambda: ["free", "free"])
    opening_heights: list[float] = field(default_factory=list)
    reach: list[float] = field(default_factory=lambda: [0.0, 0.0])
    width: float = 0.0

    def __post_init__(self) -> None:
        self.measure()

    def measure(self) -> None:
        cells = self.cells
        self.s0, self.s1 = min(cell[0] for cell in cells), max(cell[1] for cell in cells)
        self.width = self.s1 - self.s0
        bands: dict[tuple[float, float], list[Cell]] = defaultdict(list)
        self.walls = defaultdict(float)
        for cell in cells:
            bands[round(cell[2], 4), round(cell[3], 4)].append(cell)
            if cell[4] >= 0:
                self.walls[cell[4]] += (cell[1] - cell[0]) * (cell[3] - cell[2])
        lengths = {band: _total([cell[:2] for cell in members]) for band, members in bands.items()}
        main = max(bands, key=lambda band: (round(lengths[band], 4), band[0] - band[1]))
        self.c0, self.c1 = bands[main][0][2:4]
        self.area = lengths[main] * self.thickness if len(bands) == 1 else _union_area(cells)

    @property
    def thickness(self) -> float:
        return self.c1 - self.c0

    @property
    def length(self) -> float:
        return self.s1 - self.s0

    @property
    def rectangle(self) -> tuple[float, float, float, float, float]:
        return self.angle, self.s0, self.s1, self.c0, self.c1

    def at(self, s: float, aside: float = 0.0) -> tuple[float, float]:
        """The point at `s` on the middle line, or `aside` of it."""
        cos, sin, c = math.cos(self.angle), math.sin(self.angle), (self.c0 + self.c1) / 2 + aside
        return s * cos - c * sin, s * sin + c * cos

    def locate(self, x: float, y: float) -> tuple[float, float]:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return x * cos + y * sin, y * cos - x * sin


def _total(spans: list[tuple[float, float]]) -> float:
    return spans[0][1] - spans[0][0] if len(spans) == 1 else sum(high - low for low, high in merge_spans(spans))


def _union_area(cells: list[Cell]) -> float:
    waiting = sorted(cells, reverse=True)
    active: list[Cell] = []
    area = 0.0
    for s0, s1 in itertools.pairwise(sorted({s for cell in cells for s in cell[:2]})):
        while waiting and waiting[-1][0] <= s0:
            active.append(waiting.pop())
        active = [cell for cell in active if cell[1] > s0]
        area += (s1 - s0) * _total([cell[2:4] for cell in active])
    return area


def lanes_of(walls: Sequence[CutWall], tie_columns: Sequence[Geo]) -> list[list[Block]]:
    """The seismic walls as lanes: each a row of collinear blocks, in order."""
    lanes = [(angle, _blocks(angle, cells)) for angle, cells in _lane_cells(walls)]
    blocks = [block for _, lane in lanes for block in lane]
    if not blocks:
        return []
    material = [wall.section for wall in walls if wall.role == "seismic"]
    _reach_through_junctions(blocks, walls, tie_columns, shapely.STRtree(shapely.get_parts([*material, *tie_columns])))
    joined = [_blocks(angle, [cell for block in lane for cell in block.cells]) for angle, lane in lanes]
    blocks = [block for lane in joined for block in lane]
    _name_ends(blocks)
    return joined


def _lane_cells(walls: Sequence[CutWall]) -> list[tuple[float, list[Cell]]]:
    strips = [
        (index, strip) for index, wall in enumerate(walls) if wall.role == "seismic" for strip in wall.core.strips
    ]
    # Folded so that neither of the building's axes falls on the fold.
    angles = [(strip.angle + 0.7) % math.pi - 0.7 for _, strip in strips]
    angles = [next((axis for axis in (0.0, math.pi / 2) if abs(a - axis) <= PARALLEL), a) for a in angles]
    lanes: list[tuple[float, list[Cell]]] = []
    for group in clusters(angles, PARALLEL):
        angle = angles[max(group, key=lambda i: strips[i][1].length)]
        cos, sin = math.cos(angle), math.sin(angle)
        cells: list[Cell] = []
        for index, strip in (strips[i] for i in group):
            s, c = strip.x * cos + strip.y * sin, strip.y * cos - strip.x * sin
            cells.append(
                (s - strip.length / 2, s + strip.length / 2, c - strip.thickness / 2, c + strip.thickness / 2, index)
            )
        reach = -math.inf
        for cell in sorted(cells, key=lambda cell: cell[2]):
            if cell[2] > reach - JOINT_M:
                lanes.append((angle, []))
            lanes[-1][1].append(cell)
            reach = max(reach, cell[3])
    return lanes


def _blocks(angle: float, cells: list[Cell]) -> list[Block]:
    groups: list[list[Cell]] = []
    reach = -math.inf
    for cell in sorted(cells):
        if cell[0] > reach + JOINT_M:
            groups.append([])
        groups[-1].append(cell)
        reach = max(reach, cell[1])
    return [Block(angle, group) for group in groups]


def _near_ends(blocks: Sequence[Block], targets: Geo, within: float) -> list[tuple[Block, int, int]]:
    """Each block's ends (0 and 1), with the targets that lie near them."""
    rows = [(b.angle, s - within, s + within, b.c0 - within, b.c1 + within) for b in blocks for s in (b.s0, b.s1)]
    pairs = shapely.STRtree(targets).query(rectangles(rows), predicate="intersects")
    return [(blocks[end // 2], end % 2, target) for end, target in pairs.T.tolist()]


def _faces_met(block: Block, other: Block) -> tuple[float, float]:
    """Where the block's middle line meets the other's two faces."""
    rate = math.sin(block.angle - other.angle)
    offset = other.locate(*block.at(0.0))[1]
    first, second = (other.c0 - offset) / rate, (other.c1 - offset) / rate
    return min(first, second), max(first, second)


def _reach_through_junctions(
    blocks: Sequence[Block], walls: Sequence[CutWall], tie_columns: Sequence[Geo], material: shapely.STRtree
) -> None:
    """Each end goes to the far core face of the wall or tie column that it meets, provided that material is there."""
    finishes = [max(walls[index].core.finish for index in block.walls) for block in blocks]
    targets = np.concatenate([rectangles([block.rectangle for block in blocks]), geometry_array(tie_columns)])
    additions: list[tuple[Block, Cell]] = []
    trims: list[tuple[Block, int, float]] = []
    for block, end, target in _near_ends(blocks, targets, JOINT_M + max(finishes)):
        if target >= len(blocks):
            along, across = zip(
                *(block.locate(*xy) for xy in shapely.get_coordinates(targets[target]).tolist()), strict=True
            )
            if not min(across) < (block.c0 + block.c1) / 2 < max(across):
                continue
            low, high, finish = min(along), max(along), 0.0
        elif turn_between(block.angle, blocks[target].angle) > CROSSING:
            (low, high), finish = _faces_met(block, blocks[target]), finishes[target]
        else:
            continue
        # Measured outwards from the end.
        near, far = (low - block.s1, high - block.s1) if end else (block.s0 - high, block.s0 - low)
        if near > JOINT_M + finish or far < -finish - 1e-3 or block.length + near < 1e-3:
            continue
        if far < -1e-6:
            trims.append((block, end, high if end else low))
        span = (min(low, block.s1), high) if end else (low, max(high, block.s0))
        additions.append((block, (*span, block.c0, block.c1, -1)))
    for block, end, face in trims:
        cells = [(s0, min(s1, face), *rest) if end else (max(s0, face), s1, *rest) for s0, s1, *rest in block.cells]
        block.cells = [cell for cell in cells if cell[1] > cell[0]] or block.cells  # pyright: ignore
    for (block, cell), solid in zip(additions, _are_solid(additions, material), strict=True):
        if solid:
            block.cells.append(cell)


def _are_solid(additions: Sequence[tuple[Block, Cell]], material: shapely.STRtree) -> list[bool]:
    """Tried near each corner: a wall that meets a window gains nothing by it."""
    inset = 0.012 + JOINT_M
    rows = [(b.angle, s0 + inset, s1 - 0.012, c0 + 0.012, c1 - 0.012) for b, (s0, s1, c0, c1, _) in additions]
    rows = [
        row if cell[1] >= b.s1 - 1e-6 else (row[0], cell[0] + 0.012, cell[1] - inset, *row[3:])
        for row, (b, cell) in zip(rows, additions, strict=True)
    ]
    corners = shapely.get_coordinates(rectangles(rows)).reshape(-1, 5, 2)[:, :4].reshape(-1, 2)
    covered = np.zeros(len(corners), dtype=bool)
    covered[material.query(point_array(corners), predicate="dwithin", distance=0.002)[0]] = True
    return [all(corner) for corner in covered.reshape(-1, 4).tolist()]


def _name_ends(blocks: Sequence[Block]) -> None:
    """Tells corners from junctions, and gives the facets of a bent wall the width of the whole."""
    whole = {block: [block] for block in blocks}
    for block, end, target in _near_ends(blocks, rectangles([block.rectangle for block in blocks]), JOINT_M):
        other = blocks[target]
        tip = block.at(block.s1 if end else block.s0)
        turn = turn_between(block.angle, other.angle)
        if turn > CROSSING:
            s = other.locate(*tip)[0]
            passes = min(s - other.s0, other.s1 - s) > block.thickness / 2 + 2 * JOINT_M
            block.ends[end] = "junction" if passes or block.ends[end] == "junction" else "corner"
        elif turn > 0 and min(math.dist(tip, other.at(s)) for s in (other.s0, other.s1)) < block.thickness / 2:
            block.ends[end] = "junction"
            if whole[block] is not whole[other]:
                small, large = sorted((whole[block], whole[other]), key=len)
                large += small
                whole.update(dict.fromkeys(small, large))
    for chain in {id(chain): chain for chain in whole.values()}.values():
        width = sum(block.length for block in chain)
        for block in chain:
            block.width = width
