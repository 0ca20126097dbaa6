"""The buttons."""

from __future__ import annotations

import bpy  # pyright: ignore[reportMissingImports]

from . import colouring, model, session
from .settings import find_command
from .wording import language, say


class IFCSEISMIC_OT_appraise(bpy.types.Operator):
    """Appraise the saved model in the background"""

    bl_idname = "ifcseismic.appraise"
    bl_label = "Appraise"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return model.is_open() and not session.is_running()

    def execute(self, context: bpy.types.Context) -> set[str]:
        path, program = model.saved_path(), find_command(context)
        if path is None or model.has_unsaved_changes():
            return self._refuse(say("Save the IFC project first: the saved file is what is appraised."))
        if program is None:
            return self._refuse(say("The ifcseismic command was not found. Give it in the extension's preferences."))
        folder = path.with_name(f"{path.stem}-appraisal")
        flags = ["--json", f"--out={folder}", f"--lang={language()}", *context.scene.ifcseismic.flags()]
        colouring.restore()
        try:
            session.start([program, "appraise", *flags, "--", str(path)], folder)
        except OSError as error:
            return self._refuse(f"{say('The command failed.')} {error}")
        return {"FINISHED"}

    def _refuse(self, message: str) -> set[str]:
        self.report({"ERROR"}, message)
        return {"CANCELLED"}


class IFCSEISMIC_OT_cancel(bpy.types.Operator):
    """Stop the appraisal"""

    bl_idname = "ifcseismic.cancel"
    bl_label = "Cancel"

    def execute(self, context: bpy.types.Context) -> set[str]:
        session.forget()
        return {"FINISHED"}


class NeedsResult:
    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return session.summary() is not None

    def statuses(self) -> dict[str, str]:
        return summary.statuses if (summary := session.summary()) else {}


class IFCSEISMIC_OT_colour(NeedsResult, bpy.types.Operator):
    """Red fails, amber is undetermined, blue passes, grey is not appraised"""

    bl_idname = "ifcseismic.colour"
    bl_label = "Colour by Status"
    bl_options = {"UNDO"}  # noqa: RUF012

    def execute(self, context: bpy.types.Context) -> set[str]:
        colouring.colour(model.objects_with(self.statuses()))
        return {"FINISHED"}


class IFCSEISMIC_OT_restore(bpy.types.Operator):
    """Put the earlier colours back"""

    bl_idname = "ifcseismic.restore"
    bl_label = "Restore Colours"
    bl_options = {"UNDO"}  # noqa: RUF012

    def execute(self, context: bpy.types.Context) -> set[str]:
        colouring.restore()
        return {"FINISHED"}


class IFCSEISMIC_OT_select(NeedsResult, bpy.types.Operator):
    """Select the walls and columns that fail"""

    bl_idname = "ifcseismic.select"
    bl_label = "Select Failing"
    bl_options = {"UNDO"}  # noqa: RUF012

    def execute(self, context: bpy.types.Context) -> set[str]:
        layer, statuses = context.view_layer, self.statuses()
        for found in list(layer.objects.selected):
            found.select_set(False)
        failing = [found for found, status in model.objects_with(statuses) if status == "fail"]
        visible = [found for found in failing if found.visible_get(view_layer=layer)]
        for found in visible:
            found.select_set(True)
        if visible:
            layer.objects.active = visible[0]
        if len(visible) < max(len(failing), list(statuses.values()).count("fail")):
            self.report({"WARNING"}, say("Some failing elements are hidden or not loaded, and were not selected."))
        return {"FINISHED"}


class IFCSEISMIC_OT_results(NeedsResult, bpy.types.Operator):
    """Open the folder with the report and the appraised model"""

    bl_idname = "ifcseismic.results"
    bl_label = "Open Results"

    def execute(self, context: bpy.types.Context) -> set[str]:
        return bpy.ops.wm.path_open(filepath=str(session.current.folder)) if session.current else {"CANCELLED"}


CLASSES = (
    IFCSEISMIC_OT_appraise,
    IFCSEISMIC_OT_cancel,
    IFCSEISMIC_OT_colour,
    IFCSEISMIC_OT_restore,
    IFCSEISMIC_OT_select,
    IFCSEISMIC_OT_results,
)
