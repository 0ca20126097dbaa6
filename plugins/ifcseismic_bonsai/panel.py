"""The Seismic tab in the 3D view's sidebar."""

from __future__ import annotations

import textwrap
from typing import Any

import bpy  # pyright: ignore[reportMissingImports]

from . import colouring, model, session
from .job import Summary, Verdict
from .settings import FLAGS
from .wording import say

_VERDICTS = {
    "pass": "Pass",
    "fail": "Fail",
    "partial": "Partial: non-structural parts fail",
    "undetermined": "Undetermined",
    "out_of_scope": "Out of scope",
}
_LETTER_PIXELS = 7
_MOST_WARNINGS = 5


class IFCSEISMIC_PT_appraisal(bpy.types.Panel):
    bl_label = "Seismic Appraisal"
    bl_category = "Seismic"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        if not model.is_open():
            _paragraph(layout, say("Open an IFC project in Bonsai."), "INFO")
            return
        facts = layout.column(align=True)
        facts.use_property_split, facts.use_property_decorate = True, False
        for name in (*FLAGS, "survey"):
            facts.prop(context.scene.ifcseismic, name)
        if session.is_running():
            _paragraph(layout, say("Appraising…"), "TIME")
            layout.operator("ifcseismic.cancel")
            return
        layout.operator("ifcseismic.appraise", icon="PLAY")
        if summary := session.summary():
            _draw_summary(layout, summary)
        elif session.current:
            outdated = say("The model or the facts have changed. Appraise again.")
            _paragraph(layout.box(), session.current.job.error or outdated, "ERROR")
        if colouring.is_coloured():
            if not summary:
                _paragraph(layout, say("The colours are of an earlier appraisal."), "ERROR")
            layout.operator("ifcseismic.restore")


def _draw_summary(layout: Any, summary: Summary) -> None:
    for verdict in summary.verdicts:
        _draw_verdict(layout.box(), verdict)
    statuses = list(summary.statuses.values())
    counts = say("Walls and columns: {} fail, {} undetermined")
    _paragraph(layout, counts.format(statuses.count("fail"), statuses.count("undetermined")))
    for name in ("colour", "select", "results"):
        layout.operator(f"ifcseismic.{name}")
    _paragraph(layout, say("This result supports a licensed engineer's appraisal and does not replace it."))


def _draw_verdict(box: Any, verdict: Verdict) -> None:
    title = say(_VERDICTS.get(verdict.verdict, verdict.verdict))
    settled = verdict.verdict == "pass" and not verdict.provisional
    _paragraph(box, verdict.building)
    head = box.column()
    head.alert = verdict.verdict in ("fail", "partial")
    icon = "CHECKMARK" if settled else "CANCEL" if head.alert else "QUESTION"
    _paragraph(head, say("{} (provisional)").format(title) if verdict.provisional else title, icon)
    _paragraph(box, verdict.reason)
    if verdict.assumed:
        _paragraph(box, say("Assumed: {}").format(", ".join(verdict.assumed)))
    if verdict.open_checks:
        _paragraph(box, say("{} checks need a survey.").format(verdict.open_checks))
    for warning in verdict.warnings[:_MOST_WARNINGS]:
        _paragraph(box, warning, "ERROR")
    if len(verdict.warnings) > _MOST_WARNINGS:
        _paragraph(box, say("The report has more warnings."))


def _paragraph(layout: Any, text: str, icon: str = "NONE") -> None:
    """Blender's labels do not wrap."""
    region, scale = bpy.context.region, bpy.context.preferences.system.ui_scale or 1.0
    letters = ((region.width if region else 280) / scale - 60) / _LETTER_PIXELS
    wide = any(letter >= "\u2e80" for letter in text)
    column = layout.column(align=True)
    for number, line in enumerate(textwrap.wrap(text, max(8, int(letters / (2 if wide else 1))))):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)
