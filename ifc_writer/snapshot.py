"""Draws what a topic's camera sees, as a PNG.

The camera stands above all that is drawn. So a storey can hide only those under it, its top hides its sides, and a side
hides only those that are further off in plan: painting in that order needs no depth buffer.
"""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from ..geometry.plane import Geo, geometry_array, shape_geometry
from ..ifc_reader.solids import Array
from ..report.palette import COLOURS
from .camera import ASPECT, Camera
from .scene import Block, Scene, ceiling_m
from .topics import Topic

Colour = tuple[int, ...]
Face = tuple[float, list[float], Colour]  # its distance in plan, its corners on the picture, and its colour

HEIGHT = 720
_FINER = 2  # drawn this much larger, and reduced to smooth the edges
_SIZE = (round(HEIGHT * ASPECT) * _FINER, HEIGHT * _FINER)
_PAPER, _FLOOR, _UNMARKED, _INK = (255, 255, 255), (240, 238, 233), (214, 216, 219), (40, 44, 52)
# Sides are sorted in strips, since a long one can be both before and behind another.
_STRIP_M, _MOST_STRIPS = 0.3, 6000
_FAR_M = 1e9


def draw_snapshot(topic: Topic, scene: Scene, camera: Camera) -> bytes:
    canvas = _Canvas(camera)
    hidden: list[tuple[Block, Colour]] = []
    storeys = [storey for storey in scene.building.storeys if storey.base_z_m < camera.top_m]
    marked: dict[int, dict[str, Colour]] = {storey.number: {} for storey in scene.building.storeys}
    for mark in topic.marks:
        marked[mark.storey.number][mark.member.global_id] = COLOURS[mark.status]
    whole = {storey.number for storey in topic.storeys if topic.is_verdict or not topic.marks}
    on_roof: list[tuple[Block, Colour]] = []
    for storey in storeys:
        colours, top_m = marked[storey.number], min(ceiling_m(storey), camera.top_m)
        outline = shape_geometry(storey.outline)
        canvas.level([outline], storey.base_z_m, [_FLOOR])
        if not (colours or storey is storeys[-1] or storey.number in whole):
            canvas.sides([outline], np.array([(storey.base_z_m, top_m)]), [_FLOOR])
        else:
            blocks = [(b, colours.get(b.member.global_id, _UNMARKED)) for b in scene.blocks(storey, set(colours))]
            on_roof += [
                (block, colour) for block, colour in blocks if block.bottom_m >= top_m and not block.member.shape
            ]
            canvas.blocks([(block, colour) for block, colour in blocks if block.bottom_m < top_m], top_m)
            if storey is not storeys[-1] and not topic.is_verdict:
                hidden += [(block, colour) for block, colour in blocks if colour is not _UNMARKED]
        if storey is not storeys[-1] or not camera.cut_open:
            canvas.level([outline], top_m, [_FLOOR])
    canvas.blocks(on_roof, camera.top_m)
    canvas.show_through(hidden)
    canvas.caption(topic.caption)
    return canvas.png()


def _shaded(colour: Colour, light: float) -> Colour:
    return tuple(round(channel * light) for channel in colour)


class _Canvas:
    def __init__(self, camera: Camera) -> None:
        self._camera = camera
        self._image = Image.new("RGB", _SIZE, _PAPER)
        self._draw = ImageDraw.Draw(self._image)

    def blocks(self, blocks: Sequence[tuple[Block, Colour]], top_m: float) -> None:
        if not blocks:
            return
        # Of things in the same place, the marked one shows.
        blocks = sorted(blocks, key=lambda entry: entry[1] is not _UNMARKED)
        low = [(block, colour) for block, colour in blocks if block.top_m < top_m - 0.01]
        ledges = self._tops([b.shape for b, _ in low], np.array([b.top_m for b, _ in low]), [c for _, c in low])
        heights = np.minimum([(block.bottom_m, block.top_m) for block, _ in blocks], top_m)
        self.sides([block.shape for block, _ in blocks], heights, [colour for _, colour in blocks], ledges)
        full = [(block, colour) for block, colour in blocks if block.top_m >= top_m - 0.01]
        self.level([block.shape for block, _ in full], top_m, [_shaded(colour, 0.62) for _, colour in full], False)

    def level(self, shapes: Sequence[Geo], z_m: float, colours: Sequence[Colour], edged: bool = True) -> None:
        for _, corners, colour in self._tops(shapes, np.full(len(shapes), z_m), colours):
            self._draw.polygon(corners, colour)
        for ring in shapely.get_rings(self._in_front(shapes)[0]) if edged else ():
            self._draw.line(self._pixels(shapely.get_coordinates(ring), z_m).ravel().tolist(), (150, 152, 156), _FINER)

    def sides(
        self, shapes: Sequence[Geo], heights: Array, colours: Sequence[Colour], among: Sequence[Face] = ()
    ) -> None:
        for _, corners, colour in sorted([*among, *self._sides(shapes, heights, colours)], key=lambda face: -face[0]):
            self._draw.polygon(corners, colour)

    def show_through(self, blocks: Sequence[tuple[Block, Colour]]) -> None:
        """What is marked in a lower storey shows faintly through whatever hides it."""
        for colour in dict.fromkeys(colour for _, colour in blocks):
            own = [block for block, its in blocks if its == colour]
            heights = np.array([(block.bottom_m, block.top_m) for block in own])
            mask = Image.new("L", _SIZE)
            draw = ImageDraw.Draw(mask)
            for _, corners, _ in self._sides([block.shape for block in own], heights, [colour] * len(own), _FAR_M):
                draw.polygon(corners, 70)
            self._image.paste(colour, mask=mask)

    def caption(self, text: str) -> None:
        """Pillow's own font has Latin letters only, and no other can be counted on."""
        font, plain = ImageFont.load_default(22 * _FINER), text.encode("ascii", "ignore").decode()
        at = (18 * _FINER, 14 * _FINER)
        x0, y0, x1, y1 = self._draw.textbbox(at, plain, font)
        self._draw.rectangle((x0 - 12, y0 - 12, x1 + 12, y1 + 12), _PAPER)
        self._draw.text(at, plain, _INK, font)

    def png(self) -> bytes:
        saved = io.BytesIO()
        self._image.reduce(_FINER).save(saved, "PNG", compress_level=3)
        return saved.getvalue()

    def _pixels(self, ahead: Array, z_m: Array | float) -> Array:
        return self._camera.seen(ahead, z_m) * (_SIZE[1] / 2, -_SIZE[1] / 2) + (_SIZE[0] / 2, _SIZE[1] / 2)

    def _in_front(self, shapes: Sequence[Geo]) -> tuple[Geo, NDArray[np.int64]]:
        """The polygons, as the camera has them before it, and the shape that each is of."""
        turned = shapely.transform(geometry_array(shapes), self._camera.ahead)
        for index in np.flatnonzero(shapely.bounds(turned)[:, 1] < 0):
            turned[index] = shapely.buffer(turned[index], 0).intersection(shapely.box(-_FAR_M, 0, _FAR_M, _FAR_M))
        parts, owners = shapely.get_parts(turned, return_index=True)
        solid = shapely.area(parts) > 0
        return shapely.orient_polygons(parts[solid]), owners[solid]

    def _tops(self, shapes: Sequence[Geo], heights: Array, colours: Sequence[Colour]) -> list[Face]:
        parts, owners = self._in_front(shapes)
        for index in np.flatnonzero(shapely.get_num_interior_rings(parts)):  # Pillow fills no shape with holes
            parts[index] = shapely.constrained_delaunay_triangles(shapely.buffer(parts[index], 0))
        parts, wholes = shapely.get_parts(parts, return_index=True)
        owners = owners[wholes]
        points, part_of = shapely.get_coordinates(parts, return_index=True)
        pixels = self._pixels(points, heights[owners[part_of]]).ravel().tolist()
        ends = (2 * np.cumsum(shapely.get_num_coordinates(parts))).tolist()
        distances = np.hypot(*shapely.get_coordinates(shapely.centroid(parts)).T).tolist()
        return [
            (distance, pixels[start:end], colours[owner])
            for distance, start, end, owner in zip(distances, [0, *ends], ends, owners.tolist(), strict=False)
        ]

    def _sides(
        self, shapes: Sequence[Geo], heights: Array, colours: Sequence[Colour], strip_m: float = _STRIP_M
    ) -> list[Face]:
        parts, owners = self._in_front(shapes)
        rings, part_of = shapely.get_rings(parts, return_index=True)
        points, ring_of = shapely.get_coordinates(rings, return_index=True)
        starts, steps = points[:-1], np.diff(points, axis=0)
        facing = (ring_of[1:] == ring_of[:-1]) & (starts[:, 0] * steps[:, 1] < starts[:, 1] * steps[:, 0])
        starts, steps, owners = starts[facing], steps[facing], owners[part_of[ring_of[:-1][facing]]]
        lengths = np.hypot(*steps.T)
        lights = np.round(0.86 + 0.12 * steps[:, 1] / lengths, 2).tolist()
        shades = _shades(colours, owners.tolist(), lights)

        counts = np.ceil(lengths / max(strip_m, lengths.sum() / _MOST_STRIPS)).astype(int)
        side = np.repeat(np.arange(len(counts)), counts)
        step = steps[side] / counts[side, None]
        left = starts[side] + step * (np.arange(len(side)) - (np.cumsum(counts) - counts)[side])[:, None]
        plan = np.stack([left, left + step, left + step, left], axis=1)
        corners = self._pixels(plan, heights[owners[side]][:, [0, 0, 1, 1]]).reshape(-1, 8).tolist()
        distances = np.hypot(*(left + step / 2).T).round(3).tolist()
        return list(zip(distances, corners, (shades[index] for index in side.tolist()), strict=True))


def _shades(colours: Sequence[Colour], owners: Sequence[int], lights: Sequence[float]) -> list[Colour]:
    keys = [(colours[owner], light) for owner, light in zip(owners, lights, strict=True)]
    known = {key: _shaded(*key) for key in set(keys)}
    return [known[key] for key in keys]
