"""What a survey may say to override the geometry's inferences."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .measurements import Floor, StoreyKind

# A concrete slab does not say whether it was cast or laid; planks are the safer and, before 1990, the likelier.
DEFAULT_FLOOR: Floor = "precast"


@dataclass(frozen=True, slots=True)
class StoreyHints:
    floor: Floor | None = None
    floor_area_m2: float | None = None


@dataclass(frozen=True, slots=True)
class LevelHint:
    z_m: float
    kind: StoreyKind | None  # None: not a floor


@dataclass(frozen=True, slots=True)
class Hints:
    structure: str | None = None
    ground_z_m: float | None = None
    roof_z_m: float | None = None
    longitudinal_deg: float | None = None
    levels: tuple[LevelHint, ...] = ()
    storey: Callable[[int, str, str | None], StoreyHints] = lambda number, name, global_id: StoreyHints()
