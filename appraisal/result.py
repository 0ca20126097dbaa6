"""The result tree: the measurements, with the appraisal's figures added to each level."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from ..geometry.measurements import Axis, Building, Column, Direction, FrameLine, Line, Measurement, Pier, Storey, Wall
from ..notes import Note

Verdict = Literal["pass", "fail", "partial", "undetermined", "out_of_scope"]
Status = Literal["pass", "fail", "undetermined", "not_appraised"]
CheckStatus = Literal["pass", "fail", "needs_survey", "not_applicable"]
# What a failed check does: fails the building outright, or only a non-structural part of it; lowers the index by a
# table factor; bars a pass until an engineer gives psi1; is only counted; decides as an index; stands beside that.
Effect = Literal["outright", "local", "factor", "judgement", "advisory", "index", "beside"]
Origin = Literal["given", "model", "assumed"]


@dataclass(frozen=True, slots=True)
class Fact:
    """`source` is flag, survey, inventory, property_set, strengthening, derived, model, estimate or default."""

    value: bool | int | float | str | None
    origin: Origin
    source: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Check:
    rule: str
    clause: str
    status: CheckStatus
    effect: Effect
    provided: float | None = None
    relation: Literal["<=", ">="] | None = None
    required: float | None = None
    unit: str = ""
    formula: str | None = None  # with its numbers in
    storey: int | None = None
    direction: Axis | None = None
    line: str | None = None
    elements: tuple[str, ...] = ()
    asks: tuple[str, ...] = ()  # the survey keys that answer it


@dataclass(frozen=True, slots=True)
class Factor:
    """One row of an influence table, as it applies to a storey and direction."""

    kind: Literal["psi1", "psi2"]
    value: float
    row: str
    clause: str


@dataclass(frozen=True, slots=True)
class Governing:
    """The weakest point: the deciding index that falls furthest short of what is required."""

    rule: str
    clause: str
    index: float
    required: float
    storey: int | None
    direction: Axis | None
    line: str | None


@dataclass(frozen=True, slots=True)
class Trial:
    mortar: str
    verdict: Verdict
    index: float | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Basis:
    standard: str
    appraisal_class: str | None  # None for heritage buildings
    age_years: int | None
    intensity: int
    pga: float
    category: str
    site_class: str
    detailing_intensity: int
    terrain_factor: float
    alpha_max: float  # as used: reduced under GB 55021, and raised on unfavourable terrain
    load_factor: float

    @property
    def edition(self) -> str:
        """Which set of rules applies: A, B, C, or H for heritage."""
        return self.appraisal_class or "H"


@dataclass(frozen=True, slots=True, kw_only=True)
class PierShear:
    axial_kn: float
    stress_mpa: float
    strength_mpa: float
    zeta_n: float
    gamma: float
    shear_kn: float  # its share of the storey's standard shear
    demand_kn: float
    capacity_kn: float
    ratio: float  # psi1 x psi2 x capacity over demand
    required: float
    clause: str
    formula: str


@dataclass(frozen=True, slots=True, kw_only=True)
class FrameIndex:
    """The concrete part of a storey in one direction."""

    columns_kn: float
    infilled_kn: float
    walls_kn: float
    capacity_kn: float
    elastic_shear_kn: float
    stiffness_kn_per_m: float | None
    period_s: float | None
    alpha: float
    yield_coefficient: float
    psi1: float
    psi2: float
    beta_c: float
    formula: str


@dataclass(frozen=True, slots=True, kw_only=True)
class ColumnCapacity:
    moment_knm: float
    bending_kn: float
    shear_kn: float
    capacity_kn: float
    short: bool
    formula: str


@dataclass(frozen=True, kw_only=True)
class Finding:
    """`index` is the figure that decides the status: an index or a capacity ratio, of which 1 is enough."""

    status: Status = "not_appraised"
    index: float | None = None
    clause: str | None = None


@dataclass(frozen=True, kw_only=True)
class MemberFinding(Finding):
    rule: str | None = None
    direction: Axis | None = None
    line: str | None = None
    facts: dict[str, Fact] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class WallFinding(MemberFinding):
    net_area_m2: float | None = None  # its own part of the piers that count
    tributary_area_m2: float | None = None  # its line's
    capacity_kn: float | None = None  # of a concrete wall
    formula: str | None = None


@dataclass(frozen=True, kw_only=True)
class ColumnFinding(MemberFinding):
    axial_kn: float | None = None
    axial_ratio: float | None = None
    transverse_capacity: ColumnCapacity | None = None
    longitudinal_capacity: ColumnCapacity | None = None


@dataclass(frozen=True, kw_only=True)
class LineFinding(Finding):
    beta: float | None = None
    psi1: float | None = None
    psi2: float | None = None
    torsion_factor: float | None = None
    beta_c: float | None = None
    shear_kn: float | None = None
    formula: str | None = None


@dataclass(frozen=True, kw_only=True)
class DirectionFinding(Finding):
    effective_area_m2: float | None = None  # the net area as solid brick, strengthening included
    xi0: float | None = None
    intensity_factor: float | None = None
    beta: float | None = None
    psi1: float | None = None
    psi2: float | None = None
    beta_c: float | None = None
    factors: tuple[Factor, ...] = ()
    capacity_ratio: float | None = None
    missing_wall_area_m2: float | None = None
    formula: str | None = None
    frame: FrameIndex | None = None


@dataclass(frozen=True, kw_only=True)
class StoreyFinding(Finding):
    gravity_kn_m2: float | None = None
    weight_kn: float | None = None
    storey_shear_kn: float | None = None
    ageing_factor: float | None = None
    facts: dict[str, Fact] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class AppraisedWall(WallFinding, Wall):
    pass


@dataclass(frozen=True, kw_only=True)
class AppraisedColumn(ColumnFinding, Column):
    pass


@dataclass(frozen=True, slots=True, kw_only=True)
class AppraisedPier(Pier):
    shear: PierShear | None = None


@dataclass(frozen=True, kw_only=True)
class AppraisedLine(LineFinding, Line):
    piers: tuple[AppraisedPier, ...]


@dataclass(frozen=True, kw_only=True)
class AppraisedFrameLine(LineFinding, FrameLine):
    pass


@dataclass(frozen=True, kw_only=True)
class AppraisedDirection(DirectionFinding, Direction):
    lines: tuple[AppraisedLine, ...]
    frames: tuple[AppraisedFrameLine, ...] = ()


@dataclass(frozen=True, kw_only=True)
class AppraisedStorey(StoreyFinding, Storey):
    walls: tuple[AppraisedWall, ...]
    columns: tuple[AppraisedColumn, ...]
    transverse: AppraisedDirection
    longitudinal: AppraisedDirection

    def direction(self, axis: Axis) -> AppraisedDirection:
        return self.transverse if axis == "transverse" else self.longitudinal


@dataclass(frozen=True, slots=True, kw_only=True)
class StrengthenedDirection:
    storey: int
    direction: Axis
    index_before: float | None
    index_after: float | None
    psi1: float | None
    psi2: float | None
    status: Status


@dataclass(frozen=True, slots=True, kw_only=True)
class Strengthened:
    """The same building with the survey's strengthening scenario carried out."""

    verdict: Verdict
    provisional: bool
    reason: Note
    governing: Governing | None
    mortar_needed: str | None
    directions: tuple[StrengthenedDirection, ...]
    failed_checks: tuple[Check, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class AppraisedBuilding(Building):
    verdict: Verdict
    provisional: bool
    reason: Note
    governing: Governing | None
    mortar_needed: str | None
    mortar_shown: str | None  # with unknown mortar, the grade that the figures are for
    mortar_trials: tuple[Trial, ...]
    assumed: tuple[str, ...]  # the deciding facts that were assumed
    basis: Basis
    facts: dict[str, Fact]
    checks: tuple[Check, ...]
    strengthened: Strengthened | None
    storeys: tuple[AppraisedStorey, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Result(Measurement):
    """What `appraise` gives."""

    buildings: tuple[AppraisedBuilding, ...]
