"""Eccentricity and torsion of a rigid floor on parallel springs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..geometry.measurements import AXES, Axis, Point, Storey
from ..geometry.plane import shape_geometry

# Torsion is obvious where it adds a fifth to the edge line's force, as GB 50011 has it for displacements.
OBVIOUS_TORSION = 1.2
Spring = tuple[float, float]  # position and stiffness


@dataclass(frozen=True, slots=True)
class Twist:
    eccentricity_m: float
    centre_m: float
    rate: float

    def amplification(self, position_m: float) -> float:
        """Force with torsion over force without. The relief on the stiff side is not counted."""
        return max(1.0, 1 + self.rate * (position_m - self.centre_m))


def mass_centres(storeys: Sequence[Storey], weights_kn: Mapping[int, float]) -> dict[int, Point]:
    """For each storey, the centre of all that it carries."""
    centres: dict[int, Point] = {}
    x = y = total = 0.0
    for storey in reversed(storeys):
        centroid, weight = shape_geometry(storey.outline).centroid, weights_kn[storey.number]
        if not centroid.is_empty:
            x, y, total = x + weight * centroid.x, y + weight * centroid.y, total + weight
        centres[storey.number] = (x / total, y / total) if total else (0.0, 0.0)
    return centres


def twists(springs: Mapping[Axis, Sequence[Spring]], mass_centre: Point) -> dict[Axis, Twist]:
    totals = {axis: sum(k for _, k in springs[axis]) for axis in AXES}
    centres = {axis: sum(at * k for at, k in springs[axis]) / totals[axis] if totals[axis] else 0.0 for axis in AXES}
    polar = sum(k * (at - centres[axis]) ** 2 for axis in AXES for at, k in springs[axis])
    found: dict[Axis, Twist] = {}
    for axis, mass in zip(AXES, mass_centre, strict=True):
        eccentricity = mass - centres[axis] if totals[axis] else 0.0
        found[axis] = Twist(eccentricity, centres[axis], eccentricity * totals[axis] / polar if polar > 1e-9 else 0.0)
    return found
