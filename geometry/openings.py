"""Finds openings by looking up and down from each gap in a lane, so that voids and missing material are the same."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import shapely
from shapely.errors import GEOSException

from ..ifc_reader.solids import Spans, UnreadableGeometry, merge_spans, point_array
from .blocks import CROSSING, Block
from .headings import PlacedWall
from .levels import Span
from .plane import PlanFrame, turn_between
from .strips import THICKEST_WALL_M

JAMB_PROBE_M = 0.08
# Less than this above the floor or below the next is a threshold or a slab's edge, not a sill or a lintel.
SPANDREL_M = 0.05

Probe = tuple[float, float, float]  # plan x and y, and the direction of the wall in question


@dataclass(slots=True)
class Gap:
    s0: float
    s1: float
    sill: float
    height: float


@dataclass(eq=False)
class BlockRun:
    blocks: list[Block]
    gaps: list[Gap] = field(default_factory=list)

    @cached_property
    def main(self) -> Block:
        return max(self.blocks, key=lambda block: block.area)

    @property
    def rectangle(self) -> tuple[float, float, float, float, float]:
        main = self.main
        return main.angle, self.blocks[0].s0, self.blocks[-1].s1, main.c0, main.c1

    @property
    def body(self) -> list[tuple[float, float, float, float, float]]:
        """Rectangles that cover the run and its openings: one, unless its thickness or line changes."""
        main = self.main
        if all(abs(c[2] - main.c0) + abs(c[3] - main.c1) < 1e-4 for block in self.blocks for c in block.cells):
            return [self.rectangle]
        cells = [(block.angle, *cell[:4]) for block in self.blocks for cell in block.cells]
        sides = zip(self.gaps, itertools.pairwise(self.blocks), strict=True)
        return cells + [(main.angle, gap.s0, gap.s1, block.c0, block.c1) for gap, pair in sides for block in pair]


class Plumb:
    """Drops plumb lines through the walls of one storey."""

    def __init__(self, walls: Sequence[PlacedWall], frame: PlanFrame) -> None:
        self.walls = walls
        self._frame = frame
        self._tree = shapely.STRtree([wall.hull for wall in walls])

    def spans(self, probes: Sequence[Probe]) -> list[Spans]:
        """The heights filled, at each probe, by walls that run its way."""
        if not probes:
            return []
        points = [self._frame.world(x, y) for x, y, _ in probes]
        found: dict[int, Spans] = defaultdict(list)
        for index, target in self._tree.query(point_array(points), predicate="intersects").T.tolist():
            wall = self.walls[target]
            straight = wall.width <= THICKEST_WALL_M / 2
            if straight and turn_between(wall.angle - self._frame.angle, probes[index][2]) > CROSSING:
                continue
            if solid := wall.element.core or wall.element.solid:
                with suppress(UnreadableGeometry, GEOSException):
                    found[index] += solid.spans(*points[index])
        return [merge_spans(found.get(index, [])) for index in range(len(probes))]


def _void(spans: Spans, storey: Span) -> tuple[float, float] | None:
    """The sill and clear height of the void at the cut, if there is wall above or below it."""
    cut = storey.cut
    if any(low < cut - 0.003 and high > cut + 0.003 for low, high in spans):
        return None
    sill = max([storey.base, *(high for _, high in spans if high <= cut + 0.003)])
    head = min([storey.top, *(low for low, _ in spans if low >= cut - 0.003)])
    if sill < storey.base + SPANDREL_M and head > storey.top - SPANDREL_M:
        return None
    return (sill - storey.base, head - sill) if head > sill else None


def runs_of(lanes: Sequence[list[Block]], plumb: Plumb, storey: Span) -> list[BlockRun]:
    pairs = [pair for lane in lanes for pair in itertools.pairwise(lane)]
    middles = plumb.spans([(*a.at((a.s1 + b.s0) / 2), a.angle) for a, b in pairs])
    spanned = {a: void for (a, _), spans in zip(pairs, middles, strict=True) if (void := _void(spans, storey))}
    # A wide gap must be spanned all along, not just where something happens to cross its middle.
    wide = [(a, b) for a, b in pairs if a in spanned and b.s0 - a.s1 > 3]
    jambs = plumb.spans(
        [(*x.at(s), x.angle) for a, b in wide for x, s in ((a, a.s1 + JAMB_PROBE_M), (b, b.s0 - JAMB_PROBE_M))]
    )
    for index, (a, _) in enumerate(wide):
        if not (jambs[2 * index] and jambs[2 * index + 1]):
            del spanned[a]
    runs: list[BlockRun] = []
    for lane in lanes:
        runs.append(BlockRun([lane[0]]))
        for a, b in itertools.pairwise(lane):
            if a not in spanned:
                runs.append(BlockRun([b]))
                continue
            sill, height = spanned[a]
            runs[-1].blocks.append(b)
            runs[-1].gaps.append(Gap(a.s1, b.s0, sill, height))
            for block, end in ((a, 1), (b, 0)):
                _mark_opening(block, end, height)
                block.reach[end] = (b.s0 - a.s1) / 2
    _find_end_openings(runs, plumb, storey)
    return runs


def _mark_opening(block: Block, end: int, height: float) -> None:
    block.ends[end] = "opening"
    block.opening_heights.append(height)


def _find_end_openings(runs: Sequence[BlockRun], plumb: Plumb, storey: Span) -> None:
    """An opening with no pier beyond it: a door hard against a cross wall, or a window in a curve."""
    ends = [(run.blocks[-end], end) for run in runs for end in (0, 1) if run.blocks[-end].ends[end] == "free"]
    probes = [(*b.at(b.s1 + JAMB_PROBE_M if end else b.s0 - JAMB_PROBE_M), b.angle % math.pi) for b, end in ends]
    for (block, end), spans in zip(ends, plumb.spans(probes), strict=True):
        # A lintel is needed here: a wall that merely steps down, as a gable does, has no opening.
        if (void := _void(spans, storey)) and storey.base + sum(void) < storey.top - SPANDREL_M:
            _mark_opening(block, end, void[1])
