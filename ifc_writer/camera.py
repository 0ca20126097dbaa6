"""A camera that frames a topic. The viewpoint and the snapshot share it, so a viewer shows what the picture shows."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.plane import shape_geometry
from ..ifc_reader.solids import Array
from .scene import Scene, ceiling_m, opened_at_m
from .topics import Topic

FIELD_OF_VIEW_DEG = 45.0  # from top to bottom; BCF 2.1 allows 45 to 60
ASPECT = 4 / 3
PITCH = math.radians(38)
# Where the camera looks, from the plan's x axis: mostly at the faces of the walls in question.
_HEADINGS_DEG = {"transverse": 40.0, "longitudinal": 65.0, None: 55.0}
_FILLED = 0.84  # of the picture's width or height
_SMALLEST_VIEW_M = 3.0
SPREAD = math.tan(math.radians(FIELD_OF_VIEW_DEG) / 2)


@dataclass(frozen=True, slots=True)
class Camera:
    """In plan coordinates. It stands above `top_m`, the height up to which the building is shown."""

    x: float
    y: float
    z: float
    heading: float
    top_m: float
    cut_open: bool

    def ahead(self, points: Array) -> Array:
        """Plan points as distances to the camera's right and in front of it."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        return (points - (self.x, self.y)) @ np.array([[sin, cos], [-cos, sin]])

    def seen(self, ahead: Array, z: Array | float) -> Array:
        """On the picture: from its centre, rightwards and upwards, in halves of its height."""
        below = self.z - z
        depth = ahead[..., 1] * math.cos(PITCH) + below * math.sin(PITCH)
        up = ahead[..., 1] * math.sin(PITCH) - below * math.cos(PITCH)
        return np.stack([ahead[..., 0], up], axis=-1) / (SPREAD * depth[..., None])


def camera_for(topic: Topic, scene: Scene) -> Camera:
    storeys = scene.building.storeys
    blocks = [block for mark in topic.marks for block in scene.of_mark(mark)]
    boxes = [(block.shape, block.bottom_m, block.top_m) for block in blocks]
    shown = {storey.number: storey for storey in (*(mark.storey for mark in topic.marks), *topic.storeys)}
    if topic.is_verdict or not boxes:
        for storey in shown.values() or storeys:
            shapes = [shape_geometry(storey.outline), *(block.shape for block in scene.blocks(storey, set()))]
            boxes += [(shape, storey.base_z_m, ceiling_m(storey)) for shape in shapes if not shape.is_empty]
    else:
        shown = {mark.storey.number: mark.storey for mark in topic.marks}
    highest = max(shown.values() or storeys, key=lambda storey: storey.base_z_m)
    # What stands on the roof would be cut away with it.
    above = [block.top_m for block in blocks if block.bottom_m > opened_at_m(highest) - 0.01 and not block.member.shape]
    top_m = max(*above, ceiling_m(highest)) if above else opened_at_m(highest)

    boxes = boxes or [(shapely.Point(0, 0), highest.base_z_m, top_m)]
    bounds = shapely.bounds([shape for shape, _, _ in boxes])
    heights = np.minimum([(low, high) for _, low, high in boxes], top_m)
    corners = np.concatenate(
        [np.stack([bounds[:, x], bounds[:, y], heights[:, z]], axis=1) for x in (0, 2) for y in (1, 3) for z in (0, 1)]
    )
    heading = _heading(topic, corners[:, :2].mean(axis=0), shape_geometry(highest.outline).bounds)
    x, y, z = _position(corners, heading, top_m).tolist()
    return Camera(x, y, z, heading, top_m, cut_open=not above)


def _heading(topic: Topic, subject: Array, outline: tuple[float, ...]) -> float:
    """From the corner of the building that is nearest to the subject."""
    angle = math.radians(_HEADINGS_DEG[topic.direction])
    beyond_x, beyond_y = (subject[i] > 0.4 * outline[i] + 0.6 * outline[i + 2] for i in (0, 1))
    return math.atan2(math.sin(angle) * (-1 if beyond_y else 1), math.cos(angle) * (-1 if beyond_x else 1))


def axes_for(heading: float) -> Array:
    """The camera's right, up and forward directions, as rows."""
    cos, sin, level, down = math.cos(heading), math.sin(heading), math.cos(PITCH), math.sin(PITCH)
    return np.array([(sin, -cos, 0), (cos * down, sin * down, level), (cos * level, sin * level, -down)])


def _position(corners: Array, heading: float, top_m: float) -> Array:
    """The nearest point from which all corners are in view: where the planes that bound the view just touch them."""
    axes = axes_for(heading)
    local = corners @ axes.T
    centre, backs = [], []
    for across, spread in ((local[:, 0], _FILLED * SPREAD * ASPECT), (local[:, 1], _FILLED * SPREAD)):
        high, low = (across - spread * local[:, 2]).max(), (across + spread * local[:, 2]).min()
        centre.append((high + low) / 2)
        backs.append((low - high) / (2 * spread))
    position = np.array([*centre, min(*backs, local[:, 2].min() - _SMALLEST_VIEW_M / SPREAD)]) @ axes
    return position - axes[2] * max(0.0, top_m + 1 - position[2]) / math.sin(PITCH)
