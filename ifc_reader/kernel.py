"""OpenCASCADE, for what nothing faster reads. It gets single items, never booleans, which can run for minutes."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import InputError
from . import limits
from .polyhedra import Faces
from .solids import Array, UnreadableGeometry
from .source import Entity

CHORD_ERROR_M = 0.0005


def _settings() -> Any:
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    # File units: the kernel's own idea of the unit is wrong where a file holds a project library.
    settings.set("convert-back-units", True)
    settings.set("mesher-linear-deflection", CHORD_ERROR_M)
    settings.set("no-normals", True)
    return settings


def _check_nesting(root: Entity) -> None:
    """The kernel follows references without looking, and a loop crashes the process."""
    depths: dict[int, int] = {}
    pending = [(root, 0)]
    while pending:
        value, depth = pending.pop()
        if depth > limits.MAX_NESTING:
            raise InputError("shapes_too_deep", entity=root.id(), limit=limits.MAX_NESTING)
        if isinstance(value, tuple):
            if value and not isinstance(value[0], float | int):
                pending += [(member, depth) for member in value]
        elif hasattr(value, "get_argument") and value.id() and depths.get(value.id(), -1) < depth:
            depths[value.id()] = depth
            pending += [(value.get_argument(i), depth + 1) for i in range(len(value))]


def mesh_item(item: Entity) -> Faces:
    import ifcopenshell.geom

    _check_nesting(item)
    try:
        mesh: Any = ifcopenshell.geom.create_shape(_settings(), item)
    except RuntimeError:
        raise UnreadableGeometry(item.is_a()) from None
    return Faces.of_triangles(np.array(mesh.verts).reshape(-1, 3), np.array(mesh.faces, dtype=np.intp).reshape(-1, 3))


def placement_matrix(placement: Entity) -> Array:
    """Of a placement on a grid or along an alignment, in world coordinates."""
    import ifcopenshell.geom

    _check_nesting(placement)
    try:
        shape: Any = ifcopenshell.geom.create_shape(_settings(), placement)
    except RuntimeError:
        raise UnreadableGeometry(placement.is_a()) from None
    return np.array(shape.matrix).reshape(4, 4).T
