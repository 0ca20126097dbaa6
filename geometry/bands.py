"""Sweeps the floor in bands along the lines, for spacings and for each line's nearest floor."""

from __future__ import annotations

import bisect
import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..ifc_reader.solids import EMPTY, Spans, merge_spans, polygonal
from .plane import Geo, rings_of, united

CORRIDOR_M = 3.0
NARROWEST_BAND_M = 1.0
# Floor beyond the last line is a cantilever up to here, and a bay with a missing wall beyond.
EDGE_M = 0.6


@dataclass(frozen=True, slots=True)
class Sweep:
    max_spacing_m: float
    bays: tuple[tuple[float, float], ...]
    regions: list[Geo]


def _crossings(edges: Geo, value: float, axis: int) -> Spans:
    """The stretches of floor on the line where coordinate `axis` equals `value`."""
    a, b = edges[:, 0], edges[:, 1]
    crossing = (a[:, axis] > value) != (b[:, axis] > value)
    a, b = a[crossing], b[crossing]
    hits = a[:, 1 - axis] + (value - a[:, axis]) * (b[:, 1 - axis] - a[:, 1 - axis]) / (b[:, axis] - a[:, axis])
    return [(low, high) for low, high in np.sort(hits).reshape(-1, 2).tolist()]


def _bridged(spans: Spans, floor: Spans) -> Spans:
    """Across corridors, whether they run down the middle or along one side."""
    bridged: Spans = []
    for low, high in merge_spans(spans, CORRIDOR_M + 1e-6):
        low = min([low, *(a for a, _ in floor if 0 < low - a <= CORRIDOR_M + EDGE_M)])
        high = max([high, *(b for _, b in floor if 0 < b - high <= CORRIDOR_M + EDGE_M)])
        bridged.append((low, high))
    return bridged


def sweep(floor: Geo, positions: Sequence[float], extents: Sequence[Spans]) -> Sweep:
    """Lines stand at ascending x `positions`, and have wall over the y ranges in `extents`."""
    rings = [np.array(ring) for polygon in rings_of([floor])[0] for ring in polygon]
    if not rings:
        return Sweep(0.0, (), [EMPTY] * len(positions))
    edges = np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])
    x0, y0, x1, y1 = floor.bounds
    covers = [_bridged(spans, _crossings(edges, x, 0)) for x, spans in zip(positions, extents, strict=True)]
    events = sorted(
        (y, step, line)
        for line, spans in enumerate(covers)
        for span in spans
        for y, step in zip(span, (1, -1), strict=True)
    )
    breaks = {y0, y1, *edges[:, 0, 1].tolist(), *(y for y, _, _ in events if y0 < y < y1)}
    active: list[int] = []
    cells: dict[tuple[int, float, float], Spans] = defaultdict(list)
    bays: dict[tuple[float, float], Spans] = defaultdict(list)
    done = 0
    for low, high in itertools.pairwise(sorted(breaks)):
        if high - low < 1e-7:
            continue
        while done < len(events) and events[done][0] < (low + high) / 2:
            _, step, line = events[done]
            bisect.insort(active, line) if step > 0 else active.remove(line)
            done += 1
        stretches = _crossings(edges, (low + high) / 2, 1)
        fences = [x0 - 1, *((a[1] + b[0]) / 2 for a, b in itertools.pairwise(stretches)), x1 + 1]
        for (left, right), (start, end) in zip(stretches, itertools.pairwise(fences), strict=False):
            lines = [line for line in active if left - EDGE_M <= positions[line] <= right + EDGE_M]
            stops = [positions[line] for line in lines]
            stops = (
                [left] * (not stops or stops[0] - left > EDGE_M)
                + stops
                + [right] * (not stops or right - stops[-1] > EDGE_M)
            )
            for a, b in itertools.pairwise(stops):
                bays[round(a, 6), round(b, 6)].append((low, high))
            lines = lines or list(range(len(positions)))
            middles = [min(max((positions[a] + positions[b]) / 2, start), end) for a, b in itertools.pairwise(lines)]
            for line, (a, b) in zip(lines, itertools.pairwise([start, *middles, end]), strict=False):
                cells[line, a, b].append((low, high))
    return Sweep(_widest(bays), _bay_areas(bays), _regions(cells, floor, len(positions)))


def _widest(bays: dict[tuple[float, float], Spans]) -> float:
    """The largest spacing that holds over a whole band, though the lines that bound it may change on the way."""
    pieces = [(b - a, a, b, span) for (a, b), spans in bays.items() for span in merge_spans(spans)]
    pieces.sort(reverse=True)
    narrow: list[tuple[float, float, tuple[float, float]]] = []
    for spacing, a, b, span in pieces:
        joined = merge_spans([span, *(other for c, d, other in narrow if min(b, d) - max(a, c) > spacing / 2)])
        if any(low <= span[0] and span[1] <= high and high - low >= NARROWEST_BAND_M - 1e-6 for low, high in joined):
            return spacing
        narrow.append((a, b, span))
    return 0.0


def _bay_areas(bays: dict[tuple[float, float], Spans]) -> tuple[tuple[float, float], ...]:
    areas: dict[float, float] = defaultdict(float)
    for (a, b), spans in bays.items():
        areas[round(b - a, 2)] += (b - a) * math.fsum(high - low for low, high in spans)
    return tuple(sorted((spacing, round(area, 4)) for spacing, area in areas.items() if area >= 0.01))


def _regions(cells: dict[tuple[int, float, float], Spans], floor: Geo, count: int) -> list[Geo]:
    boxes: list[list[Geo]] = [[] for _ in range(count)]
    for (line, a, b), spans in cells.items():
        if b > a:
            boxes[line] += [shapely.box(a, low, b, high) for low, high in merge_spans(spans)]
    return [polygonal(shapely.intersection(own[0] if len(own) == 1 else united(own), floor)) for own in boxes]
