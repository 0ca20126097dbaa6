"""Walls that no cut meets, and walls that stand above a roof."""

from __future__ import annotations

from collections.abc import Sequence

import shapely
from shapely.errors import GEOSException

from ..ifc_reader.elements import Element
from ..ifc_reader.solids import Solid, UnreadableGeometry
from .headings import PlacedWall
from .levels import Span
from .measurements import Parapet, WallRole
from .plane import Geo, PlanFrame, grown
from .slabs import Slab

LOWEST_PARAPET_M = 0.15
ON_THE_ROOF_M = 0.5


def find_parapets(
    walls: Sequence[PlacedWall], spans: Sequence[Span], floors: Sequence[Geo], slabs: Sequence[Slab], frame: PlanFrame
) -> dict[Element, Parapet]:
    """Walls that rise from a roof with no storey round them and no roof over them."""
    parapets: dict[Element, Parapet] = {}
    for index, span in enumerate(spans):
        if span.kind == "basement":
            continue
        above = spans[index + 1] if index + 1 < len(spans) else None
        indoors = grown(floors[index + 1], 0.3) if above else None
        roof = grown(floors[index], 1.0)
        if indoors is not None and indoors.contains(floors[index]):
            continue
        for wall in walls:
            element, solid = wall.element, wall.element.solid
            if solid is None or not solid.bounds[2] - ON_THE_ROOF_M <= span.top <= solid.bounds[5] - LOWEST_PARAPET_M:
                continue
            middle = wall.hull.centroid
            x, y = frame.points(shapely.get_coordinates(middle))[0]
            if (indoors is not None and shapely.contains_xy(indoors, x, y)) or not shapely.contains_xy(roof, x, y):
                continue
            over = [
                slab for slab in slabs if slab.top > span.top + LOWEST_PARAPET_M and slab.shape.dwithin(middle, 0.3)
            ]
            if any(not slab.level or slab.top >= solid.bounds[5] - LOWEST_PARAPET_M for slab in over):
                continue
            height = solid.bounds[5] - max([span.top, *(slab.top for slab in over)])
            if element.role == "parapet" or (element.role in (None, "seismic") and not _is_gable(solid, height)):
                parapets[element] = Parapet(
                    global_id=element.global_id, height_m=round(height, 3), thickness_m=round(wall.width, 3)
                )
    return parapets


def _is_gable(solid: Solid, height: float) -> bool:
    """It tapers to a ridge, whether or not the roof on it is modelled. A parapet keeps its length to the top."""
    try:
        foot, middle, head = (solid.section(solid.bounds[5] - share * height).area for share in (0.9, 0.5, 0.1))
    except (UnreadableGeometry, GEOSException):
        return False
    return head < 0.5 * middle < 0.45 * foot


def off_cut_role(wall: Element, spans: Sequence[Span], is_parapet: bool) -> tuple[int, WallRole, str]:
    """The storey under which a wall that no cut meets is listed, with its role and the reason."""
    if wall.solid is None:
        return 0, "unreadable", "no_geometry" if wall.problem == "no body" else "unreadable"
    low, high = wall.solid.bounds[2], wall.solid.bounds[5]
    index = max(0, sum(span.base <= (low + high) / 2 for span in spans) - 1)
    span = spans[index]
    if wall.role == "ignored":
        return index, "ignored", "by_survey"
    if is_parapet or wall.role == "parapet" or wall.use == "parapet":
        return index, "parapet", "parapet"
    if high <= spans[0].base + 0.2:
        return index, "off_cut", "foundation"
    if low >= spans[-1].top - ON_THE_ROOF_M:
        return index, "off_cut", "above_roof"
    return (
        index,
        "off_cut",
        "below_cut" if high <= span.cut + 0.01 else "above_cut" if low >= span.cut - 0.01 else "open_at_cut",
    )
