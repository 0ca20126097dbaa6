"""A drawing as PNG. It needs no installed font: a label that none at hand can spell takes its plain form."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from ..geometry.measurements import Point
from .drawing import GREY, VEIL_OPACITY, WHITE, Area, Circle, Drawing, Label, Rings, Strokes, bounds

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont

# Of Windows, macOS and Linux; Pillow looks for them in each system's font folders.
CHINESE_FONTS = (
    "msyh.ttc",
    "simhei.ttf",
    "simsun.ttc",
    "Hiragino Sans GB.ttc",
    "STHeiti Light.ttc",
    "NotoSansCJK-Regular.ttc",
    "wqy-microhei.ttc",
)
# Pixels to one of the drawing's. Pillow does not smooth edges, so the picture is halved afterwards.
_SCALE = 4
_DASH, _DASH_PITCH = 7, 11
_NO_SUCH_CHARACTER = "\U0010fffd"


def to_png(drawing: Drawing, layer: str | None = None) -> bytes:
    image = Image.new("RGB", (round(drawing.width) * _SCALE, round(drawing.height) * _SCALE), WHITE)
    pen = ImageDraw.Draw(image)
    for mark in (*drawing.marks, *drawing.layers.get(layer or "", ())):
        match mark:
            case Area():
                for rings in mark.polygons:
                    _polygon(image, pen, [list(map(_scaled, ring)) for ring in rings], mark)
            case Strokes():
                for segment in mark.segments:
                    for start, end in _dashes(*segment) if mark.dashed else [segment]:
                        pen.line([_scaled(start), _scaled(end)], mark.colour, _pen_width(mark.weight))
            case Circle((x, y), radius):
                corners = [_scaled((x - radius, y - radius)), _scaled((x + radius, y + radius))]
                pen.ellipse(corners, WHITE, GREY, _pen_width(0.8))
            case Label():
                _letter(image, mark)
    written = io.BytesIO()
    image.reduce(2).save(written, "PNG")
    return written.getvalue()


def _scaled(point: Point) -> Point:
    return point[0] * _SCALE, point[1] * _SCALE


def _pen_width(weight: float) -> int:
    return max(1, round(weight * _SCALE))


def _polygon(image: Image.Image, pen: ImageDraw.ImageDraw, rings: Rings, style: Area) -> None:
    if style.fill and len(rings) == 1 and not style.veil:
        pen.polygon(list(rings[0]), style.fill)
    elif style.fill and (box := bounds(rings[0])):
        left, top, right, bottom = map(math.floor, box)
        mask = Image.new("L", (right - left + 2, bottom - top + 2))
        cover = round(255 * VEIL_OPACITY) if style.veil else 255
        for index, ring in enumerate(rings):
            ImageDraw.Draw(mask).polygon([(x - left, y - top) for x, y in ring], 0 if index else cover)
        image.paste(style.fill, (left, top), mask)
    for ring in rings if style.edge else ():
        pen.line([*ring, ring[0]], style.edge, _pen_width(style.weight))


def _dashes(start: Point, end: Point) -> Iterator[tuple[Point, Point]]:
    length = math.dist(start, end)

    def at(distance: float) -> Point:
        share = min(1.0, distance / length)
        return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])

    return ((at(distance), at(distance + _DASH)) for distance in range(0, math.ceil(length), _DASH_PITCH))


@cache
def _own_font(size: int) -> Font:
    return ImageFont.load_default(size)


@cache
def _installed_font(size: int, names: tuple[str, ...]) -> Font | None:
    for name in names:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return None


def _spells(font: Font, text: str) -> bool:
    def glyph(character: str) -> bytes:
        image = Image.new("L", (16 * _SCALE, 20 * _SCALE))
        ImageDraw.Draw(image).text((0, 0), character, 255, font)
        return image.tobytes()

    return glyph(_NO_SUCH_CHARACTER) not in map(glyph, set(text) - {" "})


def lettering(label: Label) -> tuple[str, Font]:
    size = round(label.size * _SCALE)
    if label.text.isascii() and label.text.isprintable():
        return label.text, _own_font(size)
    font = _installed_font(size, CHINESE_FONTS)
    return (label.text, font) if font and _spells(font, label.text) else (label.plain, _own_font(size))


def _letter(image: Image.Image, label: Label) -> None:
    text, font = lettering(label)
    length, height = math.ceil(font.getlength(text)) + 2, round(1.6 * label.size * _SCALE)
    mask = Image.new("L", (length, height))
    ImageDraw.Draw(mask).text((1, height / 2 + 0.35 * label.size * _SCALE), text, 255, font, "ls")
    (x, y), before = _scaled(label.at), {"start": 0, "middle": length / 2, "end": length}[label.anchor]
    if label.upright:
        mask, corner = mask.transpose(Image.Transpose.ROTATE_90), (x - height / 2, y + before - length)
    else:
        corner = x - before, y - height / 2
    image.paste(label.colour, (round(corner[0]), round(corner[1])), mask)
