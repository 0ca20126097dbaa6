"""Which chapter appraises which structure. A new type is a new folder and one line here."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module

from .sheet import Case, Outcome

Appraiser = Callable[[Case, Outcome], None]

# Each package has an `appraise` module with an `appraise` function, and a `rules` module with `RULES`.
PACKAGES = {
    "masonry": "masonry",
    "frame": "concrete",
    "frame_wall": "concrete",
    "shear_wall": "concrete",
    "bottom_frame": "mixed",
    "bottom_inner_frame": "mixed",
    "inner_frame": "mixed",
}


def appraiser_for(structure: str) -> Appraiser | None:
    package = PACKAGES.get(structure)
    return import_module(f"{__package__}.{package}.appraise").appraise if package else None
