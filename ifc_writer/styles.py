"""Gives single solids the colour of a status, in place of any that they have."""

from __future__ import annotations

import math
from typing import Any

from ..ifc_reader.source import Entity
from ..report.palette import COLOURS, TRANSPARENCY
from .step_editor import Edit, StepEditor, real, references, text

STYLE_NAME = "SeismicAppraisal {}"


def _channels(status: str) -> list[float]:
    return [round(channel / 255, 4) for channel in COLOURS[status]]


def _by_first_argument(entities: list[Entity]) -> dict[int, list[Entity]]:
    found: dict[int, list[Entity]] = {}
    for entity in entities:
        if (item := entity.get_argument(0)) is not None:
            found.setdefault(item.id(), []).append(entity)
    return found


class Stylist:
    def __init__(self, file: Any, editor: StepEditor) -> None:
        self._file, self._editor = file, editor
        # All four, used or not, so that another run with other facts adds none.
        self._styles = {status: references([self._style(status)]) for status in COLOURS}
        self._styled = _by_first_argument(file.by_type("IfcStyledItem"))
        self._colour_maps = {} if file.schema == "IFC2X3" else _by_first_argument(file.by_type("IfcIndexedColourMap"))

    def has_style(self, number: int) -> bool:
        return number in self._styled

    def replace(self, number: int, status: str) -> None:
        """Replaces what colours an item has: viewers ignore a second style."""
        for styled in self._styled.get(number, ()):
            self._editor.change(Edit(styled.id(), {1: self._styles[status]}))
        for colour_map in self._colour_maps.get(number, ()):
            self._recolour_faces(colour_map, status)

    def give(self, number: int, status: str) -> None:
        self.replace(number, status)
        if number not in self._styled:
            self._editor.add("IFCSTYLEDITEM", f"#{number}", self._styles[status], "$")

    def _recolour_faces(self, colour_map: Entity, status: str) -> None:
        """Some viewers put a colour for each face before the style."""
        if (colours := colour_map.get_argument(2)) is None:
            return
        colour = f"({','.join(map(real, _channels(status)))})"
        recoloured = Edit(colours.id(), {0: f"({','.join([colour] * len(colours.get_argument(0) or [()]))})"})
        opacity = {1: real(1 - TRANSPARENCY[status])}
        if self._file.get_total_inverses(colours) == 1:
            self._editor.change(recoloured)
            self._editor.change(Edit(colour_map.id(), opacity))
        else:
            self._editor.change(Edit(colour_map.id(), opacity, {colours.id(): self._editor.copy(recoloured)}))

    def _style(self, status: str) -> int:
        """The style for a status: an earlier run's, or a new one."""
        name, editor = STYLE_NAME.format(status), self._editor
        wrapped = self._file.schema != "IFC4X3"  # IFC2X3 needs the assignment, and Revit is said to want it in IFC4
        for style in self._file.by_type("IfcSurfaceStyle"):
            if style.get_argument(0) == name and _still_shows(style, status):
                if not wrapped:
                    return style.id()
                users = self._file.get_inverse(style)
                if own := [u.id() for u in users if u.is_a("IfcPresentationStyleAssignment") and len(u.Styles) == 1]:
                    return min(own)
        colour = editor.add("IFCCOLOURRGB", "$", *map(real, _channels(status)))
        rendering = editor.add(
            "IFCSURFACESTYLERENDERING", f"#{colour}", real(TRANSPARENCY[status]), *"$$$$$$", ".NOTDEFINED."
        )
        style = editor.add("IFCSURFACESTYLE", text(name), ".BOTH.", references([rendering]))
        return editor.add("IFCPRESENTATIONSTYLEASSIGNMENT", references([style])) if wrapped else style


def _still_shows(style: Entity, status: str) -> bool:
    """Somebody may have edited it since."""
    try:
        (rendering,) = style.Styles
        colour = rendering.SurfaceColour
        found = colour.Red, colour.Green, colour.Blue, rendering.Transparency or 0.0
        return math.dist(found, (*_channels(status), TRANSPARENCY[status])) < 0.01
    except (AttributeError, TypeError, ValueError):
        return False
