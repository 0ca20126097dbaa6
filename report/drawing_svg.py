"""A drawing as SVG, to stand inside a page."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from html import escape

from ..geometry.measurements import Point
from .drawing import VEIL_OPACITY, Area, Circle, Colour, Drawing, Label, Mark, Strokes, hex_colour


def to_svg(drawing: Drawing, title: str) -> str:
    layers = (f'<g data-layer="{name}">{"".join(map(_element, marks))}</g>' for name, marks in drawing.layers.items())
    return (
        f'<svg viewBox="0 0 {drawing.width:.0f} {drawing.height:.0f}" role="img" aria-label="{escape(title)}">'
        f"{''.join(map(_element, drawing.marks))}{''.join(layers)}</svg>"
    )


@cache
def _paint(fill: Colour | None, edge: Colour | None, weight: float) -> str:
    stroke = f' stroke="{hex_colour(edge)}" stroke-width="{weight:g}"' if edge else ""
    return f'fill="{hex_colour(fill) if fill else "none"}"{stroke}'


def _through(points: Sequence[Point]) -> str:
    return "M" + " ".join([f"{x:.1f} {y:.1f}" for x, y in points])


def _element(mark: Mark) -> str:
    match mark:
        case Area():
            path = "".join([_through(ring) + "z" for rings in mark.polygons for ring in rings])
            holes = ' fill-rule="evenodd"' * any(len(rings) > 1 for rings in mark.polygons)
            veil = f' fill-opacity="{VEIL_OPACITY}"' * mark.veil
            key = f' data-key="{mark.key}"' if mark.key else ""
            return f'<path{key} d="{path}" {_paint(mark.fill, mark.edge, mark.weight)}{holes}{veil}/>' if path else ""
        case Strokes():
            path, dashes = "".join(map(_through, mark.segments)), ' stroke-dasharray="7 4"' * mark.dashed
            return f'<path d="{path}" {_paint(None, mark.colour, mark.weight)}{dashes}/>' if path else ""
        case Circle((x, y), radius):
            return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}"/>'
        case Label((x, y)):
            turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if mark.upright else ""
            return (
                f'<text x="{x:.1f}" y="{y + 0.35 * mark.size:.1f}" font-size="{mark.size:g}" '
                f'fill="{hex_colour(mark.colour)}" text-anchor="{mark.anchor}"{turn}>{escape(mark.text)}</text>'
            )
