"""What measuring gives: frozen, plain data in metres.

Heights are world elevations. Points are plan coordinates, x along the building and y across it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..ifc_reader.elements import Bars, Material
from ..notes import Note

RESULT_FORMAT = 1

Point = tuple[float, float]
Polygon = tuple[tuple[Point, ...], ...]  # the outer ring, then holes; rings are not closed
Shape = tuple[Polygon, ...]
Axis = Literal["transverse", "longitudinal"]
AXES: tuple[Axis, Axis] = ("transverse", "longitudinal")
Floor = Literal["cast", "precast", "timber", "brick_arch"]
PierEnd = Literal["opening", "corner", "junction", "free"]
WallRole = Literal[
    "seismic", "infill", "partition", "finish", "parapet", "duplicate", "off_cut", "ignored", "unreadable"
]
ColumnRole = Literal["frame", "tie", "masonry", "other"]
StoreyKind = Literal["basement", "storey", "roof_room"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Wall:
    """One wall element in one storey. Only a wall whose `reason` is None adds to the net area."""

    global_id: str
    name: str
    type_name: str
    material_name: str
    material: Material
    role: WallRole
    reason: str | None
    section_area_m2: float
    core_thickness_m: float | None
    self_bearing: bool
    bottom_z_m: float | None
    top_z_m: float | None
    shape: Shape
    bars: Bars | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Opening:
    start: Point
    end: Point
    width_m: float
    sill_m: float
    height_m: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """Collinear wall that is continuous, openings included."""

    id: int
    start: Point
    end: Point
    length_m: float
    thickness_m: float
    exterior: bool
    openings: tuple[Opening, ...]
    ring_beam: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Pier:
    """The part of a run between openings. A skew pier is listed in both directions, under one id."""

    id: int
    run: int
    walls: tuple[str, ...]  # the largest share first
    wall_shares: tuple[float, ...]
    start: Point
    end: Point
    ends: tuple[PierEnd, PierEnd]
    reach_m: tuple[float, float]  # half of the opening at each end, whose load it carries
    length_m: float
    width_m: float  # its length, or that of the whole curve of which it is a facet
    thickness_m: float
    height_m: float
    aspect: float
    area_m2: float
    share: float  # of its area that acts in this direction
    net_area_m2: float  # 0 for a slender pier
    concrete: bool
    exterior: bool
    end_columns: int = 0
    middle_columns: tuple[str, ...] = ()
    column_spacing_m: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """The runs on one axis. `position_m` is its x for a transverse line, its y for a longitudinal one."""

    name: str
    position_m: float
    walls: tuple[str, ...]
    net_area_m2: float
    stiffness_m: float  # over the shear modulus
    rigid_area_m2: float
    flexible_area_m2: float
    tributary_area_m2: float
    region: Shape  # the floor that lies nearest to it
    piers: tuple[Pier, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Span:
    """One bay of a frame line."""

    columns: tuple[str, str]
    length_m: float
    clear_length_m: float
    beam: str | None
    beam_width_m: float | None
    beam_depth_m: float | None
    infill_walls: tuple[str, ...]
    infill_area_m2: float
    infill_thickness_m: float | None


@dataclass(frozen=True, slots=True, kw_only=True)
class FrameLine:
    name: str
    position_m: float
    columns: tuple[str, ...]
    spans: tuple[Span, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Direction:
    net_wall_area_m2: float
    max_spacing_m: float
    bays: tuple[tuple[float, float], ...]  # each spacing, with the floor area that has it
    lines: tuple[Line, ...]
    other_piers: tuple[Pier, ...] = ()  # slender ones, on no line
    frames: tuple[FrameLine, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class ColumnSide:
    """A column as it works in one direction."""

    depth_m: float
    clear_height_m: float
    free_height_m: float  # less than the clear height where infill with a window holds it


@dataclass(frozen=True, slots=True, kw_only=True)
class Column:
    """One physical column; `duplicates` are the further elements that model it."""

    global_id: str
    duplicates: tuple[str, ...]
    name: str
    type_name: str
    material_name: str
    material: Material
    role: ColumnRole
    centre: Point
    shape: Shape
    section_area_m2: float
    section_mm: tuple[int, int]  # the shorter side first
    angle_deg: float
    position: Literal["corner", "edge", "inner"]
    below_floor_m: float  # down to its footing
    transverse: ColumnSide
    longitudinal: ColumnSide
    tributary_area_m2: float = 0.0
    bars: Bars | None = None

    def side(self, axis: Axis) -> ColumnSide:
        return self.transverse if axis == "transverse" else self.longitudinal


@dataclass(frozen=True, slots=True, kw_only=True)
class Junction:
    at: Point
    kind: Literal["corner", "cross_facade", "long_gable", "inner"]
    tied: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Storey:
    name: str
    global_id: str | None
    number: int
    kind: StoreyKind
    system: str
    base_z_m: float
    cut_z_m: float
    height_m: float
    floor_area_m2: float
    length_m: float
    width_m: float
    outline: Shape
    floor: Floor | None  # the floor over this storey, as far as the model tells
    slab_thickness_m: float | None
    overhang_area_m2: float
    beam_volume_m3: float
    split_level_m: float | None
    walls: tuple[Wall, ...]
    runs: tuple[Run, ...]
    columns: tuple[Column, ...]
    junctions: tuple[Junction, ...]  # listed only where tie columns are modelled
    transverse: Direction
    longitudinal: Direction

    def direction(self, axis: Axis) -> Direction:
        return self.transverse if axis == "transverse" else self.longitudinal

    def piers(self, axis: Axis | None = None) -> Iterator[Pier]:
        """Those of one direction, or each pier of the storey once."""
        seen: set[int] = set()
        for direction in map(self.direction, (axis,) if axis else AXES):
            for pier in (*(pier for line in direction.lines for pier in line.piers), *direction.other_piers):
                if pier.id not in seen:
                    seen.add(pier.id)
                    yield pier


@dataclass(frozen=True, slots=True, kw_only=True)
class Parapet:
    global_id: str
    height_m: float
    thickness_m: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Building:
    name: str
    global_id: str | None
    structure: str
    structure_evidence: tuple[Note, ...]
    plan_origin_m: Point  # world x and y of the plan's origin
    plan_angle_deg: float  # from world x to plan x, anticlockwise
    ground_z_m: float
    ground_is_modelled: bool
    height_m: float
    length_m: float
    width_m: float  # the mean width inside the walls, for the aspect ratio
    parapets: tuple[Parapet, ...]
    warnings: tuple[Note, ...]
    storeys: tuple[Storey, ...]

    @property
    def storey_count(self) -> int:
        """Basements and roof rooms are not counted."""
        return sum(storey.kind == "storey" for storey in self.storeys)


@dataclass(frozen=True, slots=True, kw_only=True)
class Measurement:
    """What `measure` gives."""

    format: int = RESULT_FORMAT
    program: str
    file: str
    buildings: tuple[Building, ...]


def tributary_area_m2(rigid_m2: float, flexible_m2: float, floor: Floor) -> float:
    if floor == "cast":
        return rigid_m2
    return (rigid_m2 + flexible_m2) / 2 if floor == "precast" else flexible_m2
