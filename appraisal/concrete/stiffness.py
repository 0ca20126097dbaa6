"""Storey stiffness, and the period of the building as a shear beam. Stiffness is in kN/m."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.measurements import Axis, Line, Storey
from ..materials import concrete_modulus
from ..tables import interpolate
from ..torsion import Spring
from .members import Members, other_axis

GRAVITY_M_S2 = 9.81
KN_M2_PER_MPA = 1000.0
SHEAR_MODULUS_SHARE = 0.4
SLAB_GAIN = 2.0  # a beam with its slab, over the bare web
LEAST_FIXITY = 0.1  # of a column that only slabs hold
# Cracked walls draw less than their elastic stiffness would: the shares that GB 50011 uses under bottom frames.
CRACKED_CONCRETE, CRACKED_MASONRY = 0.3, 0.2
MASONRY_MODULI_MPA = {0.4: 700, 1: 1200, 2.5: 1800, 5: 2400, 7.5: 2700, 10: 3000}
INFILL_MORTAR = 2.5


def fundamental_period_s(weights_kn: Sequence[float], stiffnesses: Sequence[float]) -> float:
    """Of lumped masses on storey springs, lowest first."""
    springs = np.array(stiffnesses, dtype=float)
    above = np.append(springs[1:], 0.0)
    matrix = np.diag(springs + above) - np.diag(springs[1:], 1) - np.diag(springs[1:], -1)
    scale = np.sqrt(GRAVITY_M_S2 / np.array(weights_kn, dtype=float))
    return 2 * math.pi / math.sqrt(np.linalg.eigvalsh(matrix * scale * scale[:, None])[0])


def fixity(beam_to_column: float, on_the_ground: bool) -> float:
    """Muto's factor on 12 EI/h^3, from the beams' I/L at a column's head over its own I/h."""
    return max(LEAST_FIXITY, (beam_to_column + 0.5 * on_the_ground) / (2 + beam_to_column))


def masonry_shear_modulus(mortar_mpa: float) -> float:
    return KN_M2_PER_MPA * SHEAR_MODULUS_SHARE * interpolate(MASONRY_MODULI_MPA, mortar_mpa)


def line_stiffness_m(line: Line, concrete: bool) -> float:
    """The part of a line's stiffness, over the shear modulus, that its concrete or its masonry gives."""
    return (
        line.stiffness_m * sum(pier.net_area_m2 for pier in line.piers if pier.concrete == concrete) / line.net_area_m2
    )


@dataclass(frozen=True, slots=True)
class Springs:
    frames: list[Spring]
    walls: list[Spring]
    infill: list[Spring]  # cracked

    @property
    def structure(self) -> float:
        return total(self.frames) + total(self.walls)

    @property
    def everything(self) -> list[Spring]:
        return [*self.frames, *self.walls, *self.infill]


def total(springs: Sequence[Spring]) -> float:
    return sum(stiffness for _, stiffness in springs)


def springs_of(members: Members, storey: Storey, axis: Axis) -> Springs:
    direction, columns, walls = storey.direction(axis), members.columns[storey.number], members.walls[storey.number]
    has_beams = any(span.beam for frame in direction.frames for span in frame.spans)
    frames: list[Spring] = []
    infill: list[Spring] = []
    for frame in direction.frames:
        beams: dict[str, float] = defaultdict(float)
        for span in frame.spans:
            for name in span.columns:
                beams[name] += SLAB_GAIN * (span.beam_width_m or 0) * (span.beam_depth_m or 0) ** 3 / 12 / span.length_m
        stiffness = 0.0
        for name in frame.columns:
            column = columns[name].column
            height = storey.height_m + column.below_floor_m
            inertia = column.side(other_axis(axis)).depth_m * column.side(axis).depth_m ** 3 / 12
            # Beams that are not modelled are taken as rigid: a shorter period is the safe side.
            factor = fixity(beams[name] * height / inertia, storey.number == 1) if has_beams else 1.0
            stiffness += factor * 12 * KN_M2_PER_MPA * concrete_modulus(columns[name].concrete) * inertia / height**3
        frames.append((frame.position_m, stiffness))
        area_m2 = sum(span.infill_area_m2 for span in frame.spans)
        infill.append(
            (
                frame.position_m,
                CRACKED_MASONRY * masonry_shear_modulus(INFILL_MORTAR) * area_m2 / (1.2 * storey.height_m),
            )
        )
    wall_springs: list[Spring] = []
    for line in direction.lines:
        if grades := [walls[pier.id].concrete for pier in line.piers if pier.concrete]:
            modulus = KN_M2_PER_MPA * SHEAR_MODULUS_SHARE * concrete_modulus(min(grades))
            wall_springs.append((line.position_m, modulus * line_stiffness_m(line, concrete=True)))
    return Springs(frames, wall_springs, [spring for spring in infill if spring[1]])
