"""All that the extension asks of Bonsai."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import bpy  # pyright: ignore[reportMissingImports]

_APPRAISED_ALONE = ("IfcWall", "IfcColumn", "IfcSlab", "IfcRoof", "IfcStairFlight")


def _bonsai() -> Any:
    """Its `tool.Ifc`, if Bonsai is enabled and has a model open."""
    ifc = getattr(sys.modules.get("bonsai.tool"), "Ifc", None)
    return ifc if ifc and hasattr(bpy.context.scene, "BIMProperties") and ifc.get() is not None else None


def is_open() -> bool:
    return _bonsai() is not None


def saved_path() -> Path | None:
    """The file on disk is what is appraised: the copy in memory no longer shows whether that was read whole."""
    path = is_open() and _bonsai().get_path()
    return Path(bpy.path.abspath(str(path))) if path else None


def has_unsaved_changes() -> bool:
    return is_open() and bool(bpy.context.scene.BIMProperties.is_dirty)


def objects_with(statuses: Mapping[str, str]) -> Iterator[tuple[Any, str]]:
    """The Blender object of each wall and column and of their parts, with its status."""
    ifc = _bonsai()
    waiting = dict(statuses)
    for product in (*ifc.get().by_type("IfcWall"), *ifc.get().by_type("IfcColumn")):
        name = product.GlobalId or ""
        status = waiting.pop(f"{name}#{product.id()}", None) or waiting.pop(name, "not_appraised")
        for part in _with_parts(product):
            if (found := ifc.get_object(part)) is not None:
                yield found, status


def _with_parts(product: Any) -> list[Any]:
    found = [product]
    for whole in found:
        parts = (part for link in whole.IsDecomposedBy for part in link.RelatedObjects)
        found += [part for part in parts if part not in found and not any(map(part.is_a, _APPRAISED_ALONE))]
    return found
