"""Which of the concrete systems a building behaves as, whatever it is called."""

from __future__ import annotations

from ...geometry.measurements import AXES, Axis, Building, Storey
from ...geometry.systems import LEAST_SHEAR_WALL_RATIO
from ..sheet import Case

LIKELY_BEARING_RATIO = 0.05  # of masonry over floor area


def wall_area_m2(storey: Storey, axis: Axis) -> float:
    return sum(pier.net_area_m2 for pier in storey.piers(axis) if pier.concrete)


def bare_axes(building: Building) -> list[Axis]:
    """The directions in which frames stand alone: walls along a building do nothing for it across."""
    if building.structure != "frame_wall":
        return list(AXES) if building.structure == "frame" else []
    storeys = [storey for storey in building.storeys if storey.kind == "storey"]
    floor_m2 = sum(storey.floor_area_m2 for storey in storeys)
    return [
        axis for axis in AXES if sum(wall_area_m2(s, axis) for s in storeys) < LEAST_SHEAR_WALL_RATIO / 2 * floor_m2
    ]


def governing_structure(case: Case) -> str:
    """The row of the tables that holds."""
    if "governing_structure" not in case.memo:
        case.memo["governing_structure"] = "frame" if bare_axes(case.building) else case.building.structure
    return case.memo["governing_structure"]


def may_be_masonry(storey: Storey) -> bool:
    """Posts in a brick building look like a frame whose beams were left out of the model."""
    if any(span.beam for axis in AXES for frame in storey.direction(axis).frames for span in frame.spans):
        return False
    masonry_m2 = sum(wall.section_area_m2 for wall in storey.walls if wall.role == "infill")
    return masonry_m2 >= LIKELY_BEARING_RATIO * storey.floor_area_m2
