"""The margins of a plan: axes with their names, the dimensions between them, and each line's index."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

from ..appraisal.result import AppraisedDirection, AppraisedFrameLine, AppraisedLine
from ..geometry.measurements import Axis, Point
from .drawing import FAINT, GREY, WHITE, Area, Box, Circle, Label, Mark, Room, Strokes, badge, rectangle, spread
from .language import index_text
from .members import SEVERITY
from .text import width_em

GridLine = AppraisedLine | AppraisedFrameLine

NAME_PITCH = 22
# How far from the building each thing lies. Names and dimensions are below and to the left, indices opposite.
_CHAIN, _OVERALL, _ELBOW, _NAME, _RADIUS, _INDEX = 26, 46, 54, 76, 10, 20
NEAR_MARGIN, FAR_MARGIN = _NAME + _RADIUS + 4, _INDEX + 54
_OVERRUN = 10  # of the names, past the building's ends
_LEVEL_INDEX_PITCH = 50
_SAME_AXIS_M = 0.15


def grid_lines(direction: AppraisedDirection) -> list[GridLine]:
    """In a frame, infill that was not rated makes no axis."""
    walls = [line for line in direction.lines if line.status != "not_appraised" or not direction.frames]
    return sorted([*walls, *direction.frames], key=lambda line: line.position_m)


@dataclass(frozen=True, slots=True)
class Margins:
    """For the lines of one direction. `box` is the building on the sheet, and `origin` where position 0 falls."""

    axis: Axis
    box: Box
    origin: float
    scale: float

    def _along(self, position_m: float) -> float:
        return self.origin + position_m * (self.scale if self.axis == "transverse" else -self.scale)

    def _near(self, along: float, out: float) -> Point:
        return (along, self.box[3] + out) if self.axis == "transverse" else (self.box[0] - out, along)

    def _far(self, along: float, out: float) -> Point:
        return (along, self.box[1] - out) if self.axis == "transverse" else (self.box[2] + out, along)

    @property
    def _ends(self) -> tuple[float, float]:
        return (self.box[0], self.box[2]) if self.axis == "transverse" else (self.box[1], self.box[3])

    @property
    def capacity(self) -> int:
        """How many lines there is room to name."""
        return int((self._ends[1] - self._ends[0] + 2 * _OVERRUN) / NAME_PITCH) + 1

    def marks(self, lines: list[GridLine]) -> list[Mark]:
        """Where they cannot all be named, the weakest are."""
        by_weakness = sorted(lines, key=lambda line: (SEVERITY[line.status], line.index or 0))
        named = sorted(by_weakness[: self.capacity], key=lambda line: self._along(line.position_m))
        alongs = [self._along(line.position_m) for line in lines]
        axes = Strokes([(self._near(at, _CHAIN + 4), self._far(at, 4)) for at in alongs], FAINT, dashed=True)
        return [axes, *self._dimensions(lines), *self._names(named), *self._indices(named)]

    def _spread(self, lines: list[GridLine], pitch: float) -> list[tuple[GridLine, float, float]]:
        wanted = [self._along(line.position_m) for line in lines]
        moved = spread(wanted, pitch, self._ends[0] - _OVERRUN, self._ends[1] + _OVERRUN)
        return list(zip(lines, wanted, moved, strict=True))

    def _names(self, lines: list[GridLine]) -> list[Mark]:
        marks: list[Mark] = []
        leaders: list[tuple[Point, Point]] = []
        for line, at, moved in self._spread(lines, NAME_PITCH):
            elbow, (x, y) = self._near(at, _ELBOW), self._near(moved, _NAME)
            leaders += [(self._near(at, _OVERALL + 2), elbow), (elbow, self._near(moved, _NAME - _RADIUS))]
            square = Area([rectangle(x - _RADIUS, y - _RADIUS, x + _RADIUS, y + _RADIUS)], WHITE, GREY, 0.8)
            marks.append(square if isinstance(line, AppraisedFrameLine) else Circle((x, y), _RADIUS))
            marks.append(Label((x, y), line.name, min(12, math.floor(17 / width_em(line.name)))))
        return [Strokes(leaders), *marks]

    def _indices(self, lines: list[GridLine]) -> list[Mark]:
        rated = [line for line in lines if line.index is not None]
        across = self.axis == "transverse"
        alongs = [self._along(line.position_m) for line in rated]
        upright = across and any(b - a < _LEVEL_INDEX_PITCH for a, b in itertools.pairwise(alongs))
        marks: list[Mark] = []
        for line, at, moved in self._spread(rated, 18):
            text = index_text(line.index, 3 if (line.index or 0) < 10 else 1)
            half = 8 if across and not upright else 3 + 6 * width_em(text)
            marks.append(Strokes([(self._far(at, 4), self._far(moved, _INDEX))]))
            marks += badge(self._far(moved, _INDEX + half), text, line.status, upright)
        return marks

    def _dimensions(self, lines: list[GridLine]) -> list[Mark]:
        """In millimetres between axes, and over the whole building. A figure with no room is left out."""
        positions: list[float] = []
        for line in lines:
            if not positions or line.position_m - positions[-1] > _SAME_AXIS_M:
                positions.append(line.position_m)
        chains = {_CHAIN: sorted(map(self._along, positions)), _OVERALL: list(self._ends)}
        room, marks = Room(), list[Mark]()
        for out, stops in chains.items():
            if len(stops) < 2:
                continue
            ticks = [((x - 3, y + 3), (x + 3, y - 3)) for x, y in (self._near(at, out) for at in stops)]
            marks.append(Strokes([(self._near(stops[0], out), self._near(stops[-1], out)), *ticks]))
            for start, end in itertools.pairwise(stops):
                text = f"{1000 * (end - start) / self.scale:.0f}"
                if 10 * width_em(text) <= end - start:
                    at = self._near((start + end) / 2, out - 8)
                    marks += room.place([Label(at, text, 10, upright=self.axis == "longitudinal")])
        return marks
