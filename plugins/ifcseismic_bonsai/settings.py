"""The facts that the panel asks for, and where the command is."""

# Blender reads its properties from annotations.
# pyright: reportMissingImports=false, reportInvalidTypeForm=false

import shutil
from pathlib import Path

import bpy
from bpy.props import EnumProperty, StringProperty

UNSET = "unset"
FLAGS = ("intensity", "year", "appraisal_class", "category", "structure", "mortar", "concrete", "floor")


def _choice(name: str, choices: dict[str, str]) -> object:
    """No fact has a default here: what is not given is left to the survey file and the model."""
    items = [(value, label, "") for value, label in {UNSET: "Not given", **choices}.items()]
    return EnumProperty(name=name, items=items, translation_context="ifcseismic")


def _typed(name: str, description: str, subtype: str = "NONE") -> object:
    return StringProperty(name=name, description=description, subtype=subtype, translation_context="ifcseismic")


class Facts(bpy.types.PropertyGroup):
    intensity: _choice(
        "Intensity",
        {"6": "6", "7": "7", "7 0.15": "7 (0.15 g)", "8": "8", "8 0.30": "8 (0.30 g)", "9": "9"},
    )
    year: _typed("Year built", "Sets the appraisal class")
    appraisal_class: _choice("Appraisal class", {"A": "A", "B": "B", "C": "C"})
    category: _choice(
        "Category",
        {"special": "Special", "key": "Key (schools, hospitals)", "standard": "Standard", "moderate": "Moderate"},
    )
    structure: _choice(
        "Structure",
        {
            "masonry": "Masonry",
            "frame": "Concrete frame",
            "frame-wall": "Frame with shear walls",
            "shear-wall": "Shear walls",
            "bottom-frame": "Brick on a bottom frame",
            "inner-frame": "Brick with an inner frame",
        },
    )
    mortar: _typed("Mortar", "Such as M2.5. If it is unknown, every grade is tried")
    concrete: _typed("Concrete", "Such as C20")
    floor: _choice(
        "Floors",
        {"cast": "Cast concrete", "precast": "Precast planks", "timber": "Timber", "brick-arch": "Brick arches"},
    )
    survey: _typed("Survey file", "The facts above override it", "FILE_PATH")

    def survey_path(self) -> Path | None:
        return Path(bpy.path.abspath(self.survey)) if self.survey.strip() else None

    def flags(self) -> list[str]:
        values = {name.removeprefix("appraisal_"): getattr(self, name).strip() for name in FLAGS}
        values["intensity"], _, values["pga"] = values["intensity"].partition(" ")
        values["survey"] = str(self.survey_path() or "")
        # Joined to its flag, a value is never taken for another flag.
        return [f"--{flag}={value}" for flag, value in values.items() if value not in ("", UNSET)]


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    command: _typed("ifcseismic command", "The installed program. If this is empty, the PATH is searched", "FILE_PATH")

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.prop(self, "command")


def find_command(context: bpy.types.Context) -> str | None:
    chosen = context.preferences.addons[__package__].preferences.command.strip().strip('"')
    return shutil.which(bpy.path.abspath(chosen) if chosen else "ifcseismic")


CLASSES = (Facts, Preferences)
