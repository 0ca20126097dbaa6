"""Turns blocks and their runs into the piers, runs and junctions of the measurements."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from ..ifc_reader.solids import Spans, merge_spans, point_array
from .beams import Beam
from .blocks import CROSSING, Block
from .cuts import CutWall
from .measurements import Column, Junction, Opening, Pier, Run
from .openings import BlockRun
from .plane import Geo, geometry_array, grown, point, rectangles, turn_between

OUTSIDE_PROBE_M = 0.3
END_COLUMN_M = 0.5
RING_BEAM_COVER = 0.9


def piers_and_runs(
    runs: Sequence[BlockRun],
    walls: Sequence[CutWall],
    walled: Geo,
    height_m: float,
    ties: Sequence[Column],
    beams: Sequence[Beam],
) -> tuple[list[Pier], list[Run]]:
    blocks = [(number, block) for number, run in enumerate(runs) for block in run.blocks]
    outside = _are_exterior([block for _, block in blocks], walled)
    columns = _columns_in([block for _, block in blocks], ties)
    exterior_length: dict[int, float] = defaultdict(float)
    piers: list[Pier] = []
    for index, (number, block) in enumerate(blocks):
        exterior_length[number] += block.length if outside[index] else -block.length
        piers.append(_pier(index, number, block, walls, height_m, outside[index], columns[index]))
    ringed = _have_ring_beam(runs, beams)
    return piers, [_run(number, run, exterior_length[number] > 0, ringed[number]) for number, run in enumerate(runs)]


def _pier(
    index: int,
    run: int,
    block: Block,
    walls: Sequence[CutWall],
    storey_height_m: float,
    exterior: bool,
    columns: list[tuple[float, str]],
) -> Pier:
    shares = sorted(block.walls.items(), key=lambda item: (-round(item[1], 6), item[0]))
    total = sum(block.walls.values())
    height_m = min(block.opening_heights, default=storey_height_m)
    at_ends = [any(abs(s - end) <= END_COLUMN_M for s, _ in columns) for end in (block.s0, block.s1)]
    middle = [(s, name) for s, name in sorted(columns) if block.s0 + END_COLUMN_M < s < block.s1 - END_COLUMN_M]
    stops = [block.s0, *(s for s, _ in middle), block.s1]
    return Pier(
        id=index,
        run=run,
        walls=tuple(walls[wall].element.global_id for wall, _ in shares),
        wall_shares=tuple(round(area / total, 6) for _, area in shares),
        start=point(*block.at(block.s0)),
        end=point(*block.at(block.s1)),
        ends=(block.ends[0], block.ends[1]),
        reach_m=(round(block.reach[0], 6), round(block.reach[1], 6)),
        length_m=round(block.length, 6) or 1e-6,
        width_m=round(block.width, 6),
        thickness_m=round(block.thickness, 5),
        height_m=round(height_m, 5),
        aspect=round(height_m / block.width, 4),
        area_m2=block.area,
        share=1.0,
        net_area_m2=0.0,
        concrete=sum(area for wall, area in shares if walls[wall].element.material.substance == "concrete") > total / 2,
        exterior=exterior,
        end_columns=min(sum(at_ends), len(columns)),
        middle_columns=tuple(name for _, name in middle),
        column_spacing_m=round(max(b - a for a, b in itertools.pairwise(stops)), 4) if middle else None,
    )


def _run(number: int, run: BlockRun, exterior: bool, ring_beam: bool) -> Run:
    main = run.main
    _, s0, s1, _, _ = run.rectangle
    openings = tuple(
        Opening(
            start=point(*main.at(gap.s0)),
            end=point(*main.at(gap.s1)),
            width_m=round(gap.s1 - gap.s0, 5),
            sill_m=round(gap.sill, 5),
            height_m=round(gap.height, 5),
        )
        for gap in run.gaps
    )
    return Run(
        id=number,
        start=point(*main.at(s0)),
        end=point(*main.at(s1)),
        length_m=round(s1 - s0, 6),
        thickness_m=round(main.thickness, 5),
        exterior=exterior,
        openings=openings,
        ring_beam=ring_beam,
    )


def _are_exterior(blocks: Sequence[Block], walled: Geo) -> list[bool]:
    sides = [b.at((b.s0 + b.s1) / 2, sense * (b.thickness / 2 + OUTSIDE_PROBE_M)) for b in blocks for sense in (-1, 1)]
    shapely.prepare(walled)
    inside = np.reshape(shapely.contains_xy(walled, np.array(sides).reshape(-1, 2)), (-1, 2))
    return [not (left and right) for left, right in inside.tolist()]


def _columns_in(blocks: Sequence[Block], ties: Sequence[Column]) -> dict[int, list[tuple[float, str]]]:
    found: dict[int, list[tuple[float, str]]] = defaultdict(list)
    if ties and blocks:
        tree = shapely.STRtree(point_array([column.centre for column in ties]))
        for block, column in tree.query(rectangles([b.rectangle for b in blocks]), "dwithin", 0.05).T.tolist():
            found[block].append((blocks[block].locate(*ties[column].centre)[0], ties[column].global_id))
    return found


def _have_ring_beam(runs: Sequence[BlockRun], beams: Sequence[Beam]) -> list[bool]:
    if not beams or not runs:
        return [False] * len(runs)
    middles = shapely.linestrings([[run.main.at(s) for s in run.rectangle[1:3]] for run in runs])
    shapes = grown(geometry_array(beam.shape for beam in beams), 0.05)
    run, beam = shapely.STRtree(shapes).query(middles, predicate="intersects")
    pieces, pair = shapely.get_parts(shapely.intersection(middles[run], shapes[beam]), return_index=True)
    points, piece = shapely.get_coordinates(pieces, return_index=True)
    owner = run[pair[piece]]
    distances = shapely.line_locate_point(middles[owner], point_array(points))
    spans: dict[int, Spans] = defaultdict(list)
    for at in np.flatnonzero(np.diff(piece) == 0).tolist():
        spans[owner[at]].append((min(distances[at : at + 2]), max(distances[at : at + 2])))
    return [
        bool(sum(high - low for low, high in merge_spans(spans[number])) >= RING_BEAM_COVER * length)
        for number, length in enumerate(shapely.length(middles).tolist())
    ]


def junctions_of(
    runs: Sequence[BlockRun], measured: Sequence[Run], ties: Sequence[Column], walled: Geo
) -> list[Junction]:
    """Where runs meet, and whether a tie column stands there."""
    shapes = rectangles([run.rectangle for run in runs])
    columns = shapely.STRtree(point_array(np.array([column.centre for column in ties]).reshape(-1, 2)))
    met = shapely.STRtree(shapes).query(shapes, predicate="intersects").T.tolist()
    met = [(a, b) for a, b in met if a < b and turn_between(runs[a].main.angle, runs[b].main.angle) >= CROSSING]
    pairs = np.array(met, dtype=int).reshape(-1, 2)
    overlaps = shapely.intersection(shapes[pairs[:, 0]], shapes[pairs[:, 1]])
    large = shapely.area(overlaps) >= 0.01
    pairs, centres = pairs[large], shapely.centroid(overlaps[large])
    around = shapely.buffer(centres, 1.0, quad_segs=4)
    shares = np.ravel(shapely.area(shapely.intersection(around, walled)) / shapely.area(around)).tolist()
    tied = set(columns.query(centres, "dwithin", END_COLUMN_M)[0].tolist())
    junctions: dict[tuple[float, float], Junction] = {}
    for index, (x, y) in enumerate(shapely.get_coordinates(centres).tolist()):
        inner = [runs[i].main for i in pairs[index].tolist() if not measured[i].exterior]
        if shares[index] > 0.95:
            kind = "inner"
        elif not inner and shares[index] < 0.5:
            kind = "corner"
        else:
            kind = "long_gable" if inner and turn_between(inner[0].angle, 0) < math.pi / 4 else "cross_facade"
        junctions[round(x, 1), round(y, 1)] = Junction(at=point(x, y), kind=kind, tied=index in tied)
    return [junctions[key] for key in sorted(junctions)]
