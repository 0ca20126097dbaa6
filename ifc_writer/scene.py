"""A building as plain blocks, for framing a topic and drawing it. Points are plan coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.errors import GEOSException

from ..appraisal.result import AppraisedBuilding, AppraisedStorey
from ..geometry.plane import Geo, PlanFrame, shape_geometry
from ..ifc_reader.shapes import Shapes
from ..ifc_reader.solids import UnreadableGeometry
from ..ifc_reader.units import project_units
from .matching import Matching, Member
from .topics import Mark

# The topmost storey of a view is cut open this far under its ceiling: below the slab, above most windows.
UNDER_CEILING_M = 0.35
_ONLY_IF_MARKED = ("finish", "duplicate", "ignored")


@dataclass(frozen=True, slots=True)
class Block:
    shape: Geo
    bottom_m: float
    top_m: float
    member: Member


class Scene:
    def __init__(self, building: AppraisedBuilding, matching: Matching) -> None:
        self.building, self._matching = building, matching
        self.frame = PlanFrame(*building.plan_origin_m, np.radians(building.plan_angle_deg))
        self._shapes = Shapes(project_units(matching.file))
        self._by_member: dict[int, dict[str, list[Block]]] = {}

    def blocks(self, storey: AppraisedStorey, marked: set[str]) -> list[Block]:
        """Those of the storey's structure, and of whatever else is marked."""
        members = [
            member
            for member in (*storey.walls, *storey.columns)
            if member.global_id in marked or (member.shape and member.role not in _ONLY_IF_MARKED)
        ]
        return [block for member in members for block in self._of_member(storey, member)]

    def of_mark(self, mark: Mark) -> list[Block]:
        return self._of_member(mark.storey, mark.member)

    def _of_member(self, storey: AppraisedStorey, member: Member) -> list[Block]:
        if storey.number not in self._by_member:
            self._by_member[storey.number] = _cut_blocks(storey)
        known = self._by_member[storey.number]
        if member.global_id not in known:
            known[member.global_id] = self._read_from_model(member)
        return known[member.global_id]

    def _read_from_model(self, member: Member) -> list[Block]:
        """The result has no shape for what no cut meets, such as a parapet."""
        blocks = []
        for product in self._matching.with_parts(self._matching.by_name[member.global_id]):
            try:
                if solid := self._shapes.body(product):
                    blocks.append(Block(self.frame.shapes(solid.footprint()), solid.bounds[2], solid.bounds[5], member))
            except (UnreadableGeometry, GEOSException):
                continue  # it is still selected, but cannot be drawn
        return [block for block in blocks if not block.shape.is_empty]


def ceiling_m(storey: AppraisedStorey) -> float:
    return storey.base_z_m + storey.height_m


def opened_at_m(storey: AppraisedStorey) -> float:
    return max(ceiling_m(storey) - UNDER_CEILING_M, storey.cut_z_m)


def _cut_blocks(storey: AppraisedStorey) -> dict[str, list[Block]]:
    """Each section at mid-height, drawn to the storey's full height, and the wall under and over each opening."""
    base, top = storey.base_z_m, ceiling_m(storey)
    members = [member for member in (*storey.walls, *storey.columns) if member.shape]
    blocks = {member.global_id: [Block(shape_geometry(member.shape), base, top, member)] for member in members}
    hosts = [blocks[wall.global_id][0] for wall in storey.walls if wall.shape and wall.role not in _ONLY_IF_MARKED]
    openings = [(opening, run.thickness_m) for run in storey.runs for opening in run.openings]
    if not (hosts and openings):
        return blocks
    axes = shapely.linestrings([(opening.start, opening.end) for opening, _ in openings])
    strips = shapely.buffer(axes, [thickness / 2 for _, thickness in openings], cap_style="flat")
    nearest = shapely.STRtree([host.shape for host in hosts]).nearest(axes)
    for (opening, _), strip, index in zip(openings, np.atleast_1d(strips), np.atleast_1d(nearest), strict=True):
        wall, head = hosts[index].member, base + opening.sill_m + opening.height_m
        for low, high in ((base, base + opening.sill_m), (head, top)):
            if high - low > 0.02 and not strip.is_empty:
                blocks[wall.global_id].append(Block(strip, low, high, wall))
    return blocks
