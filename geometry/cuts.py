"""Cuts walls and columns halfway up a storey, and tells structure from the rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.errors import GEOSException

from ..ifc_reader.elements import Element
from ..ifc_reader.solids import EMPTY, Solid, UnreadableGeometry, polygonal
from .headings import PlacedWall
from .measurements import WallRole
from .plane import Geo, PlanFrame, geometry_array, rings_of
from .strips import THINNEST_SEISMIC_MASONRY_M, Core, core_of

THINNEST_CONCRETE_WALL_M = 0.12
THINNEST_WALL_M = 0.06
AT_THE_CUT_M = 0.002
DUPLICATE_OVERLAP = 0.95
NO_AREA_M2 = 1e-6
_TOLERANCE_M = 5e-4


@dataclass(slots=True, eq=False)
class CutWall:
    placed: PlacedWall
    section: Geo
    core: Core
    role: WallRole
    reason: str | None
    self_bearing: bool = False

    @property
    def element(self) -> Element:
        return self.placed.element


def sections_at(solids: Sequence[Solid], z: float) -> list[Geo | None]:
    """Each solid's section, or None where it cannot be cut. Where the cut meets a sill or head, the smaller one."""
    sections: list[Geo | None] = []
    above: dict[int, Geo] = {}
    for index, solid in enumerate(solids):
        try:
            if solid.steps_near(z, AT_THE_CUT_M):
                above[index] = solid.section(z + 1.5 * AT_THE_CUT_M)
            sections.append(solid.section(z - 1.5 * AT_THE_CUT_M if index in above else z))
        except (UnreadableGeometry, GEOSException):
            sections.append(None)
    # What stands on a solid may be another one: a wall can be stacked from pieces that meet at the cut.
    uppers = geometry_array(above.values())
    tree = shapely.STRtree(uppers)
    for index in above:
        if (below := sections[index]) is not None:
            sections[index] = polygonal(shapely.intersection(below, shapely.union_all(uppers[tree.query(below)])))
    return sections


def cut_walls(
    walls: Sequence[PlacedWall], sections: Sequence[Geo], z: float, frame: PlanFrame, bearing_is_told: bool
) -> list[CutWall]:
    """`sections` are the walls' own, in world coordinates, and none is empty."""
    whole = frame.shapes(geometry_array(sections))
    cores = whole.copy()
    for index, wall in enumerate(walls):
        if wall.element.core is not None:
            cores[index] = frame.shapes(sections_at([wall.element.core], z)[0] or EMPTY)
    cut: list[CutWall] = []
    for wall, section, core_section, polygons in zip(walls, whole, cores, rings_of(cores), strict=True):
        core = core_of(wall.element, core_section, polygons, wall.angle - frame.angle, wall.width, frame.angle)
        if wall.element.core is not None and wall.length:
            core = Core(core.strips, core.thickness, max(0.0, section.area - core_section.area) / wall.length)
        not_bearing = bearing_is_told and wall.element.load_bearing is False
        role, reason = _role(wall.element, core, not_bearing)
        cut.append(CutWall(wall, section, core, role, reason, not_bearing and role == "seismic"))
    _mark_duplicates([wall for wall in cut if wall.role == "seismic"])
    return cut


def _role(wall: Element, core: Core, not_bearing: bool) -> tuple[WallRole, str | None]:
    substance = wall.material.substance
    if wall.role is not None and (wall.role != "seismic" or core.strips):
        return wall.role, None if wall.role == "seismic" else "by_survey"  # pyright: ignore[reportReturnType]
    if substance in ("light", "timber", "steel") and wall.material.masonry is None:
        return "partition", f"{substance}_wall"
    if substance == "finish" or 0 < core.thickness < THINNEST_WALL_M:
        return "finish", "finish"
    if not core.strips:
        return "partition", "not_wall_shaped"
    if wall.material.masonry == "aerated":
        return "partition", "aerated_block"
    thinnest = THINNEST_CONCRETE_WALL_M if substance == "concrete" else THINNEST_SEISMIC_MASONRY_M
    if core.thickness < thinnest - _TOLERANCE_M:
        return "partition", "too_thin"
    if not_bearing and substance != "masonry":
        return "partition", "not_load_bearing"
    return "seismic", None


def _mark_duplicates(walls: Sequence[CutWall]) -> None:
    """Of walls in one place, the larger counts; of equals, the one whose material is known."""
    sections = geometry_array(wall.section for wall in walls)
    areas, bounds = shapely.area(sections), shapely.bounds(sections).reshape(-1, 4)
    each, other = shapely.STRtree(sections).query(sections)
    margin = 0.05 * np.sqrt(areas[each]) + 0.05 * (bounds[each, 2:] - bounds[each, :2]).max(axis=1)
    inside = (bounds[each, :2] >= bounds[other, :2] - margin[:, None]).all(axis=1)
    inside &= (bounds[each, 2:] <= bounds[other, 2:] + margin[:, None]).all(axis=1) & (each != other)
    each, other = each[inside], other[inside]
    covered = shapely.area(shapely.intersection(sections[each], sections[other])) >= DUPLICATE_OVERLAP * areas[each]

    def rank(index: int) -> tuple[float, bool, int]:
        return round(areas[index], 4), walls[index].element.material.substance != "unknown", -index

    for i, j in zip(each[covered].tolist(), other[covered].tolist(), strict=True):
        if rank(i) < rank(j):
            walls[i].role, walls[i].reason = "duplicate", "duplicate"
