"""Tells the structural system of each storey, and from those the building's, with the evidence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from ..notes import Note
from .columns import CutColumn
from .cuts import CutWall
from .plane import Geo, grown

FRAME_COVER = 0.6  # of the floor, within reach of the columns
INNER_FRAME_AREA_PER_COLUMN_M2 = 90.0
FRAME_REACH_M = 1.0
# Wall area over floor area, below which walls cannot be what carries the building.
LEAST_MASONRY_RATIO = 0.01
LEAST_SHEAR_WALL_RATIO = 0.004
UNFIT_MASONRY = ("stone", "earth")

FRAMED = ("frame", "frame_wall")
CONCRETE = (*FRAMED, "shear_wall")


@dataclass(frozen=True, slots=True)
class Evidence:
    columns: int
    inner_columns: int
    cover: float
    masonry_ratio: float
    concrete_ratio: float
    system: str

    def note(self, storey: str) -> Note:
        percent = {"cover": self.cover, "masonry": self.masonry_ratio, "concrete": self.concrete_ratio}
        values = {name: round(100 * share, 1) for name, share in percent.items()}
        return Note("storey_system", {"storey": storey, "system": self.system, "columns": self.columns, **values})


def examine(walls: Sequence[CutWall], columns: Sequence[CutColumn], floor: Geo) -> Evidence:
    areas: Counter[str] = Counter()
    for wall in walls:
        material = wall.element.material
        if wall.role == "seismic":
            unfit = material.masonry in UNFIT_MASONRY and wall.element.role is None
            kind = "concrete" if material.substance == "concrete" else material.masonry if unfit else "masonry"
            areas[kind or ""] += sum(strip.length * strip.thickness for strip in wall.core.strips)  # pyright: ignore
    frame = [column.section for column in columns if column.role == "frame"]
    floor_area = (
        floor.area or shapely.convex_hull(shapely.geometrycollections([w.section for w in walls] + frame)).area or 1
    )
    cover = _cover(frame, floor)
    inside = grown(floor, -1.5)
    outer = sum(not inside.contains(section.centroid) for section in frame)
    masonry, concrete = areas["masonry"] / floor_area, areas["concrete"] / floor_area
    light = sum(wall.section.area for wall in walls if wall.role == "partition") / floor_area
    others = Counter(c.element.material.substance for c in columns if c.role == "other")
    other_cover = _cover([c.section for c in columns if c.element.material.substance in ("steel", "timber")], floor)
    unfit, unfit_area = max(((kind, areas[kind]) for kind in UNFIT_MASONRY), key=lambda item: item[1])

    if len(frame) >= 4 and cover >= FRAME_COVER and (outer >= 4 or masonry < LEAST_MASONRY_RATIO):
        system = "frame" if concrete < LEAST_SHEAR_WALL_RATIO else "frame_wall"
    elif other_cover >= FRAME_COVER and concrete < LEAST_MASONRY_RATIO and _at_the_edge(columns, inside):
        system = "steel" if others["steel"] >= others["timber"] else "timber"
    elif unfit_area > max(areas["masonry"], areas["concrete"]):
        system = unfit
    elif masonry + concrete < LEAST_MASONRY_RATIO and light > 3 * (masonry + concrete) and cover < FRAME_COVER / 2:
        system = "light"
    elif concrete > masonry:
        system = "frame_wall" if len(frame) >= 4 and cover >= FRAME_COVER / 2 else "shear_wall"
    elif masonry < LEAST_MASONRY_RATIO and len(frame) >= 2:
        system = "frame"
    elif len(frame) - outer >= max(2, floor_area / INNER_FRAME_AREA_PER_COLUMN_M2):
        system = "inner_frame"
    else:
        system = (
            "masonry" if masonry else max(("steel", "timber"), key=lambda kind: others[kind]) if others else "light"
        )
    return Evidence(len(frame), len(frame) - outer, cover, masonry, concrete, system)


def _cover(sections: Sequence[Geo], floor: Geo) -> float:
    if len(sections) < 3 or not floor.area:
        return 0.0
    return (
        grown(shapely.convex_hull(shapely.geometrycollections(sections)), FRAME_REACH_M).intersection(floor).area
        / floor.area
    )


def _at_the_edge(columns: Sequence[CutColumn], inside: Geo) -> bool:
    return sum(not inside.contains(c.section.centroid) for c in columns if c.role == "other") >= 4


def building_structure(systems: Sequence[str]) -> str:
    """From the systems of the storeys above ground, lowest first."""
    ground, upper = systems[0], set(systems[1:])
    if upper == {"masonry"} and ground in (*FRAMED, "inner_frame"):
        return "bottom_frame" if ground in FRAMED else "bottom_inner_frame"
    kinds = set(systems)
    if len(kinds) == 1:
        return ground
    if kinds <= set(CONCRETE):
        return "frame" if systems.count("frame") > len(systems) / 2 and "shear_wall" not in kinds else "frame_wall"
    if kinds <= {"masonry", "inner_frame"}:
        return "inner_frame" if ground == "inner_frame" else "masonry"
    return "mixed"


def storey_system(structure: str, inferred: str, is_ground: bool) -> str:
    """The system that a storey is measured and appraised as, once the building's structure is settled."""
    if structure in ("bottom_frame", "bottom_inner_frame"):
        return "masonry" if not is_ground else "frame" if structure == "bottom_frame" else "inner_frame"
    return inferred if structure == "mixed" else structure
