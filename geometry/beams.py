"""Concrete beams, as far as frames and ring beams need them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..ifc_reader.elements import Element
from .headings import place_walls
from .plane import Geo, PlanFrame

DEEPEST_BEAM_M = 1.8
WIDEST_BEAM_M = 1.5
BELOW_FLOOR_M = 0.5


@dataclass(frozen=True, slots=True)
class Beam:
    global_id: str
    shape: Geo
    angle: float
    length: float
    width: float
    bottom: float
    top: float


def read_beams(elements: Sequence[Element], frame: PlanFrame) -> list[Beam]:
    concrete = [e for e in elements if e.kind == "beam" and e.role != "ignored" and e.material.substance != "light"]
    beams: list[Beam] = []
    for placed in place_walls(concrete):
        solid = placed.element.solid
        if solid is None or solid.bounds[5] - solid.bounds[2] > DEEPEST_BEAM_M or placed.width < 0.1:
            continue
        shape, width = placed.hull, placed.width
        if width > WIDEST_BEAM_M:  # bent or curved, such as a ring beam in one piece
            shape = solid.footprint()
            width = 2 * shape.area / (shape.length or math.inf)
        length = shape.area / width if width else 0.0
        low, high = solid.bounds[2], solid.bounds[5]
        beams.append(
            Beam(placed.element.global_id, frame.shapes(shape), placed.angle - frame.angle, length, width, low, high)
        )
    return beams


def beams_under(beams: Sequence[Beam], floor_z: float) -> list[Beam]:
    return [beam for beam in beams if beam.bottom < floor_z + 0.05 and beam.top >= floor_z - BELOW_FLOOR_M]
