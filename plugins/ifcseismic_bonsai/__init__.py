"""A Blender extension that appraises the model open in Bonsai.

It calls the installed command instead of importing the package: Blender has its own Python, with an older numpy.
"""

import bpy  # pyright: ignore[reportMissingImports]

from . import operators, panel, session, settings, wording

_CLASSES = (*settings.CLASSES, *operators.CLASSES, panel.IFCSEISMIC_PT_appraisal)


def register() -> None:
    for kind in _CLASSES:
        bpy.utils.register_class(kind)
    bpy.types.Scene.ifcseismic = bpy.props.PointerProperty(type=settings.Facts)
    bpy.app.handlers.load_pre.append(session.forget)
    bpy.app.translations.register(__name__, wording.translations())


def unregister() -> None:
    session.forget()
    bpy.app.translations.unregister(__name__)
    bpy.app.handlers.load_pre.remove(session.forget)
    del bpy.types.Scene.ifcseismic
    for kind in reversed(_CLASSES):
        bpy.utils.unregister_class(kind)
