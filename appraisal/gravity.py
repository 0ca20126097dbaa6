"""The weight of each storey, and how it comes down through walls and columns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..geometry.measurements import Floor, Pier, Storey, Wall
from ..geometry.plane import shape_geometry
from ..geometry.supports import Supports
from .sheet import Case

# Stated loads, for when the survey gives no gravity: kN/m3, then kN/m2.
UNIT_WEIGHTS = {
    "masonry": 19.0,
    "unknown": 19.0,
    "concrete": 25.0,
    "timber": 5.0,
    "steel": 5.0,
    "light": 5.0,
    "finish": 5.0,
}
HOLLOW_UNIT_WEIGHTS = {
    "small_block": 14.0,
    "medium_block": 14.0,
    "perforated_brick": 16.0,
    "rowlock_brick": 15.0,
    "aerated": 8.0,
}
PLASTER = 0.7  # both faces of a wall
SLAB_M = 0.12
TIMBER_FLOOR = 1.0
BRICK_ARCH_FLOOR = 4.0
FINISHES = 1.5
HALF_LIVE_LOAD = 1.0
UNMODELLED_WALLS = 2.0  # where walls take up under 1 % of the floor


def _unit_weight(wall: Wall) -> float:
    return HOLLOW_UNIT_WEIGHTS.get(wall.material.masonry or "", UNIT_WEIGHTS[wall.material.substance])


def _mean_unit_weight(storey: Storey) -> float:
    walls = [wall for wall in storey.walls if wall.role in ("seismic", "infill")]
    area = sum(wall.section_area_m2 for wall in walls)
    return sum(_unit_weight(wall) * wall.section_area_m2 for wall in walls) / area if area else UNIT_WEIGHTS["masonry"]


def estimated_gravity(storey: Storey, floor: Floor) -> float:
    """g_E in kN/m2: the storey's own walls, columns and beams, and the floor over it."""
    height, unit_weight = storey.height_m, _mean_unit_weight(storey)
    weight = sum(
        (run.length_m * height - sum(o.width_m * o.height_m for o in run.openings))
        * (run.thickness_m * unit_weight + PLASTER)
        for run in storey.runs
    )
    light = [
        wall for wall in storey.walls if wall.role == "partition" or (wall.role, wall.reason) == ("infill", "by_survey")
    ]
    weight += sum(wall.section_area_m2 * height * _unit_weight(wall) for wall in light)
    columns = sum(column.section_area_m2 for column in storey.columns if column.role in ("frame", "masonry"))
    weight += UNIT_WEIGHTS["concrete"] * (columns * height + storey.beam_volume_m3)
    slab = {"timber": TIMBER_FLOOR, "brick_arch": BRICK_ARCH_FLOOR}.get(floor)
    slab = slab or UNIT_WEIGHTS["concrete"] * (storey.slab_thickness_m or SLAB_M)
    weight += (slab + FINISHES + HALF_LIVE_LOAD) * (storey.floor_area_m2 + storey.overhang_area_m2)
    bare = sum(wall.section_area_m2 for wall in storey.walls) < 0.01 * storey.floor_area_m2
    return round(weight / storey.floor_area_m2 + UNMODELLED_WALLS * bare, 2)


def storey_gravities(case: Case) -> dict[int, float]:
    gravities: dict[int, float] = {}
    for storey in case.above_ground:
        if (gravity := case.book.get("gravity", storey)) is None:
            gravity = estimated_gravity(storey, case.floor_over(storey))
            case.book.record("gravity", gravity, "assumed", "estimate", (storey.number, None))
        gravities[storey.number] = gravity
    return gravities


def storey_weights_kn(case: Case) -> dict[int, float]:
    gravities = storey_gravities(case)
    return {storey.number: gravities[storey.number] * storey.floor_area_m2 for storey in case.above_ground}


def _pier_weight_kn(pier: Pier, storey: Storey, unit_weight: float) -> float:
    """With the sills and lintels of half of each opening beside it."""
    spandrels_m2 = sum(pier.reach_m) * max(0.0, storey.height_m - pier.height_m)
    return unit_weight * (pier.area_m2 * storey.height_m + pier.thickness_m * spandrels_m2)


Loads = dict[tuple[int, int | str], float]


def _among(supports: Supports, chosen: set[int | str]) -> np.ndarray:
    """Which points belong to the chosen; all of them, if none is."""
    return np.array([owner in chosen or not chosen for owner in supports.owners])


def take_down(
    storeys: Sequence[Storey],
    weights_kn: Mapping[int, float],
    carries_floor: Callable[[Storey, Pier], bool],
    carries_above: Callable[[Storey, Pier], bool] = lambda storey, pier: True,
) -> tuple[Loads, Loads]:
    """The axial load at mid-height and at the foot of each pier (by id) and column (by GlobalId).

    Piers carry their own weight, and the rest of a storey's weight goes to the nearest column or floor-bearing pier.
    Each then stands on whatever is nearest below it, so the loads at the foot sum to all the weight above.
    """
    middle: Loads = defaultdict(float)
    foot: Loads = defaultdict(float)
    above: tuple[np.ndarray, np.ndarray] | None = None
    falling = 0.0  # from a storey with no supports at all
    for storey in reversed(storeys):
        piers = list(storey.piers())
        columns = [column for column in storey.columns if column.role in ("frame", "masonry")]
        weight = weights_kn[storey.number] + falling
        if not piers and not columns:
            falling, above = weight + (float(above[1].sum()) if above else 0.0), None
            continue
        everyone = Supports.of(piers, columns)
        unit_weight = _mean_unit_weight(storey)
        own = {pier.id: _pier_weight_kn(pier, storey, unit_weight) for pier in piers}
        counts: dict[int | str, int] = defaultdict(int)
        for owner in everyone.owners:
            counts[owner] += 1
        selves = np.array([own.get(owner, 0.0) / counts[owner] for owner in everyone.owners])  # pyright: ignore
        selves *= min(1.0, weight / (selves.sum() or 1))
        bears, holds = (
            _among(everyone, {pier.id for pier in piers if carries(storey, pier)} | {c.global_id for c in columns})
            for carries in (carries_floor, carries_above)
        )
        loads = np.zeros(len(selves))
        if above is not None:
            loads[holds] = Supports(everyone.points[holds], []).received(*above)
        bearers = Supports(everyone.points[bears], [])
        loads[bears] += (weight - selves.sum()) * bearers.floor_shares(shape_geometry(storey.outline))
        for owner, load, own_weight in zip(everyone.owners, loads.tolist(), selves.tolist(), strict=True):
            middle[storey.number, owner] += load + own_weight / 2
            foot[storey.number, owner] += load + own_weight
        above, falling = (everyone.points, loads + selves), 0.0
    return middle, foot
