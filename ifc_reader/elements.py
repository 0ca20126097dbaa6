"""What the reader gives: plain elements in world coordinates and metres, with no trace of IFC."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..notes import Note
from .solids import Solid

Kind = Literal["wall", "column", "slab", "beam"]
Substance = Literal["masonry", "concrete", "timber", "steel", "light", "finish", "unknown"]
RawFacts = Mapping[str, object]


@dataclass(frozen=True, slots=True)
class Material:
    """What the names of an element say it is made of."""

    substance: Substance = "unknown"
    masonry: str | None = None  # the kind of unit, such as "solid_brick"
    construction: Literal["cast", "precast"] | None = None
    mortar_mpa: float | None = None
    unit_mpa: float | None = None
    concrete_mpa: float | None = None


UNKNOWN_MATERIAL = Material()


@dataclass(frozen=True, slots=True)
class Layer:
    thickness_m: float
    material: Material
    named: bool = True


@dataclass(frozen=True, slots=True)
class Bars:
    """A column's or wall's reinforcement as modelled."""

    count: int = 0
    area_mm2: float = 0.0
    smallest_mm: float = 0.0
    tie_mm: float | None = None
    tie_spacing_mm: float | None = None  # the widest
    tie_end_spacing_mm: float | None = None
    steel: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Element:
    step_id: int
    global_id: str
    kind: Kind
    name: str = ""
    type_name: str = ""
    material_name: str = ""
    material: Material = UNKNOWN_MATERIAL
    layers: tuple[Layer, ...] = ()
    layer_normal: tuple[float, float] | None = None  # in plan, from the first layer to the last
    use: str | None = None  # what type or name declare: "parapet", "footing", "roof", "landing", "tie_column", ...
    load_bearing: bool | None = None
    solid: Solid | None = None
    core: Solid | None = None  # the structural parts of an element that is made of parts
    problem: str | None = None  # why `solid` is missing
    bars: Bars | None = None
    survey: RawFacts | None = None
    role: str | None = None  # set by a survey, to override what the geometry would infer


@dataclass(frozen=True, slots=True)
class Level:
    """A declared level. It may or may not be a floor."""

    step_id: int
    global_id: str
    name: str
    z_m: float
    elevation_m: float | None  # above the building's own zero
    use: str | None = None  # what its name declares: "basement", "ground" or "footing"
    survey: RawFacts | None = None


@dataclass(frozen=True, slots=True)
class BuildingModel:
    step_id: int | None
    global_id: str | None
    name: str
    levels: tuple[Level, ...]
    elements: tuple[Element, ...]
    survey: RawFacts = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
