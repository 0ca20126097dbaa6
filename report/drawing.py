"""A picture as plain marks in pixels, y downwards, from which both SVG and PNG are made."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..geometry.measurements import Point
from .palette import COLOURS
from .text import width_em

Colour = tuple[int, int, int]
Box = tuple[float, float, float, float]  # left, top, right, bottom
Rings = Sequence[Sequence[Point]]  # the outer ring, then holes

WIDTH = 860  # at which 12-pixel lettering is still legible across an A4 page
VEIL_OPACITY = 0.16
_COLOURED_AS = {
    "needs_survey": "undetermined",
    "partial": "undetermined",
    "not_applicable": "not_appraised",
    "out_of_scope": "not_appraised",
}
INK, GREY, FAINT, FLOOR, WHITE = (30, 36, 44), (100, 108, 118), (190, 196, 204), (247, 246, 242), (255, 255, 255)


@dataclass(frozen=True, slots=True)
class Area:
    polygons: Sequence[Rings]
    fill: Colour | None
    edge: Colour | None = None
    weight: float = 0.6
    key: str = ""  # of the wall or column that a click on it shows
    veil: bool = False  # what lies under it shows through


@dataclass(frozen=True, slots=True)
class Strokes:
    segments: Sequence[tuple[Point, Point]]
    colour: Colour = GREY
    weight: float = 0.7
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point
    radius: float


@dataclass(frozen=True, slots=True)
class Label:
    """`at` is at half the text's height. `plain` stands in where no font at hand has the characters."""

    at: Point
    text: str
    size: float = 12
    colour: Colour = INK
    anchor: Literal["start", "middle", "end"] = "middle"
    upright: bool = False  # reads from bottom to top
    plain: str = ""

    @property
    def box(self) -> Box:
        (x, y), length, half = self.at, self.size * width_em(self.text), 0.62 * self.size
        before = {"start": 0.0, "middle": length / 2, "end": length}[self.anchor]
        if self.upright:
            return x - half, y + before - length, x + half, y + before
        return x - before, y - half, x - before + length, y + half


Mark = Area | Strokes | Circle | Label


@dataclass(slots=True)
class Drawing:
    """At most one of the `layers` shows at a time, over `marks`."""

    width: float
    height: float
    marks: list[Mark] = field(default_factory=list)
    layers: dict[str, list[Mark]] = field(default_factory=dict)


def hex_colour(colour: Colour) -> str:
    return "#{:02x}{:02x}{:02x}".format(*colour)


def status_colour(status: str) -> Colour:
    """Also of a check's status, or of a verdict."""
    return COLOURS[_COLOURED_AS.get(status, status)]


def shaded(colour: Colour, factor: float) -> Colour:
    return round(colour[0] * factor), round(colour[1] * factor), round(colour[2] * factor)


def rectangle(left: float, top: float, right: float, bottom: float) -> Rings:
    return [[(left, top), (right, top), (right, bottom), (left, bottom)]]


def bounds(points: Iterable[Point]) -> Box | None:
    xs, ys = zip(*points, strict=True) if (points := list(points)) else ((), ())
    return (min(xs), min(ys), max(xs), max(ys)) if xs else None


def badge(at: Point, text: str, status: str, upright: bool = False) -> list[Mark]:
    """A figure on its status's colour."""
    label = Label(at, text, colour=WHITE if status == "fail" else INK, upright=upright)
    left, top, right, bottom = label.box
    dx, dy = (0.5, 3) if upright else (3, 0.5)
    return [Area([rectangle(left - dx, top - dy, right + dx, bottom + dy)], COLOURS[status]), label]


def spread(wanted: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """Moves ascending positions as little as will set them `pitch` apart, within `low` and `high`."""
    groups: list[tuple[float, int]] = []  # where each packed group starts, and its size
    for position in wanted:
        start, size = position, 1
        while groups and groups[-1][0] + groups[-1][1] * pitch > start:
            earlier, count = groups.pop()
            start, size = (earlier * count + (start - count * pitch) * size) / (count + size), count + size
        groups.append((start, size))
    packed = [start + step * pitch for start, size in groups for step in range(size)]
    last = len(packed) - 1
    return [min(max(at, low + i * pitch), high - (last - i) * pitch) for i, at in enumerate(packed)]


class Room:
    """Keeps labels off one another: the first to ask for a place has it."""

    _CELL = 40

    def __init__(self) -> None:
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def _cells(self, box: Box) -> Iterator[tuple[int, int]]:
        (left, top, right, bottom), size = box, self._CELL
        across, down = (
            range(int(left // size), int(right // size) + 1),
            range(int(top // size), int(bottom // size) + 1),
        )
        return itertools.product(across, down)

    def _is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        for cell in self._cells(box):
            for other in self._taken.get(cell, ()):
                if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom:
                    return False
        return True

    def copy(self) -> Room:
        room = Room()
        room._taken.update({cell: boxes.copy() for cell, boxes in self._taken.items()})
        return room

    def reserve(self, box: Box) -> None:
        for cell in self._cells(box):
            self._taken[cell].append(box)

    def place(self, choices: Iterable[Label]) -> list[Label]:
        """The first choice that fits, or none."""
        for label in choices:
            if self._is_free(box := label.box):
                self.reserve(box)
                return [label]
        return []
