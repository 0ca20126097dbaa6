"""Index against storey: a panel for each direction, with the line at 1.0."""

from __future__ import annotations

import math

from ..appraisal.result import AppraisedBuilding
from ..geometry.measurements import AXES
from .axonometric import storey_label
from .drawing import FAINT, GREY, INK, WHITE, WIDTH, Area, Drawing, Label, Strokes, rectangle
from .language import Words, index_text
from .palette import COLOURS

LARGEST_SHOWN = 3.0
_NAMES, _VALUES, _HEAD, _FOOT, _BAR = 150, 62, 28, 24, 15


def draw_index_chart(building: AppraisedBuilding, words: Words) -> Drawing | None:
    """With a strengthening scenario, an outlined bar under each one shows the index afterwards."""
    storeys = [storey for storey in reversed(building.storeys) if storey.kind != "basement"]
    after = {(d.storey, d.direction): d for d in building.strengthened.directions} if building.strengthened else {}
    indices = [index for storey in storeys for axis in AXES if (index := storey.direction(axis).index) is not None]
    if not indices:
        return None
    largest = max([*indices, *(direction.index_after or 0 for direction in after.values())])
    end = min(LARGEST_SHOWN, max(1.5, math.ceil(2 * largest) / 2))
    pitch = (2 if after else 1) * (_BAR + 1) + 10
    panel, bottom = (WIDTH - _NAMES) / 2, _HEAD + pitch * len(storeys)
    unit = (panel - _VALUES - 16) / end
    drawing = Drawing(WIDTH, bottom + _FOOT)
    marks = drawing.marks
    for row, storey in enumerate(storeys):
        marks.append(storey_label(storey, (_NAMES - 10, _HEAD + (row + 0.5) * pitch), (_NAMES - 14) / 12))
    for column, axis in enumerate(AXES):
        left = _NAMES + column * panel
        ticks = [(step / 2, left + unit * step / 2) for step in range(round(2 * end) + 1)]
        marks.append(
            Label((left + unit * end / 2, 11), words(f"term.{axis}").capitalize(), 13, plain=axis.capitalize())
        )
        marks.append(Strokes([((x, _HEAD), (x, bottom)) for _, x in ticks], FAINT))
        marks += (Label((x, bottom + 13), f"{at:.1f}", 11, INK if at == 1 else GREY) for at, x in ticks)
        for row, storey in enumerate(storeys):
            now, later = storey.direction(axis), after.get((storey.number, axis))
            bars = [(now.index, now.status, False), *([(later.index_after, later.status, True)] if later else [])]
            for step, (index, status, outlined) in enumerate(bars):
                top, colour = _HEAD + row * pitch + 5 + step * (_BAR + 1), COLOURS[status]
                if index is not None:
                    inset = 1.5 * outlined
                    bar = [rectangle(left, top + inset, left + unit * min(index, end), top + _BAR - inset)]
                    marks.append(Area(bar, WHITE, colour, 2) if outlined else Area(bar, colour))
                at = left + unit * end + 8, top + _BAR / 2
                ink = colour if status == "fail" else INK
                marks.append(Label(at, index_text(index), colour=ink, anchor="start", plain="-"))
        marks.append(Strokes([((left + unit, _HEAD - 3), (left + unit, bottom + 3))], INK, 1.8))
    return drawing
