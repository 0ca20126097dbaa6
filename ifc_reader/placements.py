"""Placements as 4 x 4 matrices, in the file's own length unit.

The reader takes attributes by position (`get_argument`) where it is hot: by name is three times as slow.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from . import kernel, limits
from .solids import Array, UnreadableGeometry
from .source import Entity

IDENTITY: Array = np.eye(4)
Vector = tuple[float, float, float]


def vector(point_or_direction: Entity) -> Vector:
    values = point_or_direction.get_argument(0)
    return values if len(values) == 3 else (values[0], values[1], 0.0)


def _unit(x: float, y: float, z: float) -> Vector:
    length = math.hypot(x, y, z)
    if length < 1e-12:
        raise UnreadableGeometry("direction of no length")
    return x / length, y / length, z / length


def _frame(origin: Sequence[float], axis: Entity, reference: Entity) -> Array:
    zx, zy, zz = _unit(*vector(axis)) if axis is not None else (0.0, 0.0, 1.0)
    rx, ry, rz = vector(reference) if reference is not None else (1.0, 0.0, 0.0) if abs(zx) < 1 - 1e-9 else (0, 1, 0)
    along = rx * zx + ry * zy + rz * zz
    xx, xy, xz = _unit(rx - along * zx, ry - along * zy, rz - along * zz)
    return np.array(
        (
            (xx, zy * xz - zz * xy, zx, origin[0]),
            (xy, zz * xx - zx * xz, zy, origin[1]),
            (xz, zx * xy - zy * xx, zz, origin[2]),
            (0.0, 0.0, 0.0, 1.0),
        )
    )


def axis_matrix(placement: Entity) -> Array:
    """Of an IfcAxis2Placement2D or 3D, which may be unset."""
    if placement is None:
        return IDENTITY
    get = placement.get_argument
    kind = placement.is_a()
    if kind == "IfcAxis2Placement3D":
        return _frame(vector(get(0)), get(1), get(2))
    if kind == "IfcAxis2Placement2D":
        return _frame(vector(get(0)), None, get(1))
    raise UnreadableGeometry(kind)


def operator_matrix(operator: Entity) -> Array:
    """Of an IfcCartesianTransformationOperator, which may scale and mirror."""
    get = operator.get_argument
    spatial = operator.is_a("IfcCartesianTransformationOperator3D")
    matrix = _frame(vector(get(2)), get(4) if spatial else None, get(0))
    if get(1) is not None and matrix[:3, 1] @ vector(get(1)) < 0:
        matrix[:3, 1] *= -1
    scale = get(3) or 1.0
    scales = [scale, scale, scale]
    if operator.is_a().endswith("nonUniform"):
        scales[1:] = (get(5) or scale, get(6) or scale) if spatial else (get(4) or scale, scale)
    matrix[:3, :3] *= scales
    return matrix


class Placements:
    """Resolves object placements to world coordinates in metres."""

    def __init__(self, metres_per_unit: float) -> None:
        self._world = np.diag([metres_per_unit, metres_per_unit, metres_per_unit, 1.0])
        self._parents: dict[int, tuple[Array, int]] = {}

    def world_matrix(self, placement: Entity) -> Array:
        chain: dict[int, Entity] = {}
        matrix, depth = self._world, 0
        while placement is not None:
            number = placement.id()
            if number in self._parents:
                matrix, depth = self._parents[number]
                break
            if number in chain:
                raise InputError("placement_loop", entity=number)
            chain[number] = placement
            placement = _parent(placement)
        if depth + len(chain) > limits.MAX_NESTING:
            raise InputError("placements_too_deep", limit=limits.MAX_NESTING)
        for remaining, (number, link) in reversed(list(enumerate(chain.items()))):
            if link.is_a() == "IfcLocalPlacement":
                matrix = matrix @ axis_matrix(link.get_argument(1))
            else:
                matrix = self._world @ kernel.placement_matrix(link)
            depth += 1
            if remaining:
                self._parents[number] = matrix, depth
        return matrix


def _parent(placement: Entity) -> Entity:
    if placement.is_a() == "IfcLocalPlacement":
        return placement.get_argument(0)
    return placement.PlacementRelTo if "PlacementRelTo" in placement.get_attribute_names() else None
