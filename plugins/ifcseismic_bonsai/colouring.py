"""Shows statuses as Blender's object colours, which leaves the model and its materials as they are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import bpy  # pyright: ignore[reportMissingImports]

# Those of appraised.ifc: red, green, blue and opacity.
COLOURS = {
    "fail": (204, 16, 24, 1.0),
    "undetermined": (245, 190, 50, 1.0),
    "pass": (130, 175, 220, 0.55),
    "not_appraised": (222, 222, 222, 0.4),
}
# Kept on the object and the scene, so that they go through undo and saving with the colours.
_BEFORE = "ifcseismic_before"


def _linear(channel: float) -> float:
    value = channel / 255
    return value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4


def _shadings() -> Iterator[Any]:
    for window in bpy.context.window_manager.windows:
        yield from (area.spaces.active.shading for area in window.screen.areas if area.type == "VIEW_3D")


def is_coloured() -> bool:
    return _BEFORE in bpy.context.scene


def colour(objects: Iterable[tuple[Any, str]]) -> None:
    restore()
    for found, status in objects:
        if _BEFORE not in found:
            found[_BEFORE] = list(found.color)
        *channels, opacity = COLOURS[status]
        found.color = (*map(_linear, channels), opacity)
    bpy.context.scene[_BEFORE] = next((shading.color_type for shading in _shadings()), "MATERIAL")
    for shading in _shadings():
        shading.type, shading.color_type = "SOLID", "OBJECT"


def restore() -> None:
    if not is_coloured():
        return
    for found in bpy.data.objects:
        if _BEFORE in found:
            found.color = found.pop(_BEFORE)
    before = bpy.context.scene.pop(_BEFORE)
    for shading in _shadings():
        if shading.color_type == "OBJECT":
            shading.color_type = before
