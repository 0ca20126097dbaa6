"""Redraws the README's picture from the sample school: `python tools/readme_picture.py`."""

# The checkout is the package, which pyright cannot find under its installed name.
# pyright: reportMissingImports=false

from __future__ import annotations

import io
from pathlib import Path

from PIL import Image

import ifcseismic
from ifcseismic.report.axonometric import draw_axonometric
from ifcseismic.report.drawing_png import to_png
from ifcseismic.report.index_chart import draw_index_chart
from ifcseismic.report.language import Words
from ifcseismic.report.plan import draw_plan

ROOT = Path(__file__).resolve().parent.parent
PICTURE = ROOT / "docs" / "images" / "school.png"
WIDTH = 1800


def picture() -> Image.Image:
    """The report's own drawings: the storeys on the left; the ground plan and the indices on the right."""
    school, words = ifcseismic.appraise(ROOT / "sample_models" / "school.ifc").buildings[0], Words("en")
    drawings = (
        draw_axonometric(school, 0, words),
        draw_plan(school, school.storeys[0], "", on_screen=False),
        draw_index_chart(school, words),
    )
    stack, plan, chart = (Image.open(io.BytesIO(to_png(drawing, "marks"))) for drawing in drawings if drawing)
    sheet = Image.new("RGB", (stack.width + plan.width, max(stack.height, plan.height + chart.height)), "white")
    gap = (sheet.height - plan.height - chart.height) // 3
    sheet.paste(stack, (-stack.width // 20, (sheet.height - stack.height) // 2))
    sheet.paste(plan, (stack.width, gap))
    sheet.paste(chart, (stack.width, plan.height + 2 * gap))
    return sheet.resize((WIDTH, sheet.height * WIDTH // sheet.width), Image.Resampling.LANCZOS)


if __name__ == "__main__":
    picture().quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(PICTURE, optimize=True)
    print(PICTURE)
