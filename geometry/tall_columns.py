"""Columns that pass a floor with nothing to hold them there, as round an atrium."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import shapely

from ..ifc_reader.solids import point_array
from .beams import Beam, beams_under
from .measurements import Column, ColumnSide, Storey
from .plane import geometry_array
from .storey_plan import StoreyPlan

HELD_BY_SLAB_M = 0.6
ONE_ABOVE_THE_OTHER_M = 0.2


def with_tall_columns(storeys: Sequence[Storey], plans: Sequence[StoreyPlan], beams: Sequence[Beam]) -> list[Storey]:
    """Each part of such a column gets the clear height of the whole."""
    columns = [list(storey.columns) for storey in storeys]
    stacks: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for level, plan in enumerate(plans[:-1]):
        above = shapely.STRtree(point_array([column.centre for column in columns[level + 1]]))
        for index in _unheld(plan, beams):
            centre = shapely.Point(columns[level][index].centre)
            for upper in above.query(centre, "dwithin", ONE_ABOVE_THE_OTHER_M).tolist()[:1]:
                stacks[level + 1, upper] = [*stacks.pop((level, index), []), (level, index)]
    for (top, index), lower in stacks.items():
        head, below_m = columns[top][index], sum(storeys[level].height_m for level, _ in lower)
        for level, at in (*lower, (top, index)):
            columns[level][at] = _lengthened(columns[level][at], head, below_m)
    return [replace(storey, columns=tuple(own)) for storey, own in zip(storeys, columns, strict=True)]


def _unheld(plan: StoreyPlan, beams: Sequence[Beam]) -> list[int]:
    """A floor with no slab at all is taken as not modelled, rather than as not there."""
    if plan.ceiling_shape.is_empty or not plan.columns:
        return []
    sections = geometry_array(column.section for column in plan.columns)
    shapely.prepare(plan.ceiling_shape)
    held = shapely.dwithin(plan.ceiling_shape, sections, HELD_BY_SLAB_M)
    tree = shapely.STRtree([beam.shape for beam in beams_under(beams, plan.span.top)])
    held[tree.query(sections, "dwithin", 0.05)[0]] = True
    return [index for index, column in enumerate(plan.columns) if column.role == "frame" and not held[index]]


def _lengthened(column: Column, head: Column, below_m: float) -> Column:
    def side(own: ColumnSide, top: ColumnSide) -> ColumnSide:
        clear = round(below_m + top.clear_height_m, 4)
        return replace(
            own,
            clear_height_m=clear,
            free_height_m=own.free_height_m if own.free_height_m < own.clear_height_m else clear,
        )

    return replace(
        column,
        transverse=side(column.transverse, head.transverse),
        longitudinal=side(column.longitudinal, head.longitudinal),
    )
