"""Installs the extension in Blender and uses it. Run by bpy's own Python: `drive.py ZIP COMMAND MODEL OUTPUT.json`.

It writes what a user would see after each step; the tests judge that. Bonsai is not on the package index, so a stand-in
offers the four things that the extension asks of it.
"""

import json
import os
import sys
import time
import traceback
import types
from pathlib import Path

import bpy
import ifcopenshell

MODULE = "bl_ext.user_default.ifcseismic_bonsai"


class BIMProperties(bpy.types.PropertyGroup):
    is_dirty: bpy.props.BoolProperty()


def open_in_bonsai(path):
    file = ifcopenshell.open(path)
    for product in file.by_type("IfcElement"):
        bpy.context.scene.collection.objects.link(bpy.data.objects.new(str(product.id()), None))
    tool = sys.modules["bonsai.tool"] = types.ModuleType("bonsai.tool")
    tool.Ifc = types.SimpleNamespace(
        get=lambda: file, get_path=lambda: str(path), get_object=lambda element: bpy.data.objects.get(str(element.id()))
    )
    bpy.utils.register_class(BIMProperties)
    bpy.types.Scene.BIMProperties = bpy.props.PointerProperty(type=BIMProperties)


class Layout:
    """Without a window Blender draws no panel. This takes its place, and holds each call to Blender's own names."""

    ICONS = bpy.types.UILayout.bl_rna.functions["label"].parameters["icon"].enum_items

    def __init__(self):
        vars(self).update(labels=[], buttons=[], icons=[])

    def __setattr__(self, name, value):
        assert name in bpy.types.UILayout.bl_rna.properties
        vars(self)[name] = value

    def column(self, align=False):
        return self

    box = column

    def prop(self, data, name):
        assert name in data.bl_rna.properties

    def label(self, text, icon, translate):
        assert icon in self.ICONS and not translate
        self.labels.append(text)
        self.icons.append(icon)

    def operator(self, name, icon="NONE"):
        operator = getattr(bpy.ops.ifcseismic, name.removeprefix("ifcseismic."))
        assert icon in self.ICONS
        if operator.poll():
            self.buttons.append(operator.get_rna_type().name)


def panel():
    layout = Layout()
    bpy.types.IFCSEISMIC_PT_appraisal.draw(types.SimpleNamespace(layout=layout), bpy.context)
    return {"text": " ".join(layout.labels), "buttons": layout.buttons, "icons": layout.icons}


def refusal():
    try:
        bpy.ops.ifcseismic.appraise()
    except RuntimeError as error:
        return str(error)


def finished():
    """Without a window no timer fires, so the extension's is called from here."""
    watch = sys.modules[f"{MODULE}.session"].watch
    assert bpy.app.timers.is_registered(watch)
    deadline = time.monotonic() + 120
    while (pause := watch()) is not None and time.monotonic() < deadline:
        time.sleep(pause)
    return panel()


def appraised():
    bpy.ops.ifcseismic.appraise()
    return finished()


def colours():
    return {found.name: list(found.color) for found in bpy.data.objects if found.name.isdigit()}


def untranslated():
    """Of the words that Blender itself shows."""
    shown = [p for p in bpy.context.scene.ifcseismic.bl_rna.properties if p.identifier not in ("rna_type", "name")]
    shown += [choice for entry in shown for choice in getattr(entry, "enum_items", ())]
    shown += [getattr(bpy.ops.ifcseismic, name).get_rna_type() for name in dir(bpy.ops.ifcseismic)]
    known = {english for _, english in sys.modules[f"{MODULE}.wording"].translations()["zh_HANS"]}
    return sorted({text for entry in shown for text in (entry.name, entry.description) if text[1:2].isalpha()} - known)


def steps(archive, command, model):
    bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
    facts, preferences = bpy.context.scene.ifcseismic, bpy.context.preferences.addons[MODULE].preferences
    yield "without Bonsai", panel()
    open_in_bonsai(model)
    preferences.command = str(model.with_name("absent"))
    yield "without the command", refusal()
    preferences.command = command
    yield "without facts", appraised()

    survey = model.with_name("调查 表.toml")
    survey.write_text('bearing = "both"\ngravity = 12\nmortar = "M10"\n', encoding="utf-8")
    facts.intensity, facts.appraisal_class, facts.mortar, facts.floor, facts.survey = (
        "8",
        "A",
        "M1",
        "cast",
        str(survey),
    )
    bpy.ops.ifcseismic.appraise()
    yield "running", panel()
    yield "done", finished()
    yield "colours before", colours()
    bpy.ops.ifcseismic.colour()
    yield "colours", colours()
    areas = bpy.context.window_manager.windows[0].screen.areas
    yield "shading", [area.spaces.active.shading.color_type for area in areas if area.type == "VIEW_3D"]
    bpy.ops.ifcseismic.select()
    selected = list(bpy.context.view_layer.objects.selected)
    yield "selected", [found.name for found in selected]
    selected[0].hide_set(True)
    bpy.ops.ifcseismic.select()
    yield "selected with one hidden", len(bpy.context.view_layer.objects.selected)

    facts.mortar = "M5"
    yield "other facts", panel()
    facts.mortar = "M1"
    bpy.context.scene.BIMProperties.is_dirty = True
    yield "edited", panel()
    yield "unsaved", refusal()
    bpy.context.scene.BIMProperties.is_dirty = False
    os.utime(model, ns=(0, 0))
    yield "saved since", panel()
    bpy.ops.ifcseismic.restore()
    yield "colours after", colours()

    bpy.ops.ifcseismic.appraise()
    bpy.ops.ifcseismic.cancel()
    yield "cancelled", panel()
    # This build of Blender has no languages, so the extension is told of one.
    chinese = types.SimpleNamespace(translations=types.SimpleNamespace(locale="zh_HANS"))
    sys.modules[f"{MODULE}.wording"].bpy = types.SimpleNamespace(context=bpy.context, app=chinese)
    facts.mortar, facts.intensity = "", "7 0.15"
    yield "in Chinese", appraised()
    yield "untranslated", untranslated()
    bpy.ops.preferences.addon_disable(module=MODULE)
    yield "left behind", [name for name in ("ifcseismic",) if hasattr(bpy.context.scene, name)]


if __name__ == "__main__":
    # bpy hangs on the way out while any class is registered, so this leaves without clearing up.
    try:
        seen = dict(steps(sys.argv[1], sys.argv[2], Path(sys.argv[3])))
        Path(sys.argv[4]).write_text(json.dumps(seen), encoding="utf-8")
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)
