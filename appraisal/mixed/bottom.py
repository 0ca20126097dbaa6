"""The ground storey of a bottom-frame building (7.2.2-2, 7.2.4-1, 7.2.9)."""

from __future__ import annotations

from dataclasses import dataclass

from ...geometry.measurements import AXES, Axis, Storey
from ..basis import index_alpha_max
from ..concrete.detailing import Demand as MemberDemand
from ..concrete.detailing import write_worst
from ..concrete.index import Demand, Resistance, rate_direction, resistance_of
from ..concrete.layout import typical_spans
from ..concrete.members import Members
from ..concrete.stiffness import CRACKED_CONCRETE, CRACKED_MASONRY, masonry_shear_modulus, springs_of, total
from ..masonry.fabric import Fabric
from ..sheet import Sheet
from ..tables import formula
from ..torsion import OBVIOUS_TORSION, Spring, Twist, twists
from . import limits

LEAST_COLUMN_MM = 400


@dataclass(frozen=True, slots=True)
class GroundStiffness:
    """In kN/m, uncracked."""

    frames: float
    concrete_walls: float
    brick_walls: float
    storey_above: float
    springs: list[Spring]

    @property
    def ratio(self) -> float:
        return self.storey_above / max(1.0, self.frames + self.concrete_walls + self.brick_walls)

    @property
    def frame_share(self) -> float:
        cracked = CRACKED_CONCRETE * self.concrete_walls + CRACKED_MASONRY * self.brick_walls
        return self.frames / max(1.0, self.frames + cracked)

    @property
    def brick_share(self) -> float:
        """Of what the walls take, which is everything."""
        return 1.0 if not self.concrete_walls else self.brick_walls / (self.brick_walls + self.concrete_walls)


def _brick_springs(fabric: Fabric, storey: Storey, axis: Axis) -> list[Spring]:
    mortars = [wall.effective_mortar_mpa for wall in fabric.of_storey(storey)]
    modulus = masonry_shear_modulus(sum(mortars) / len(mortars)) if mortars else 0.0
    return [(line.position_m, modulus * line.stiffness_m) for line in storey.direction(axis).lines]


def ground_stiffness(members: Members, ground: Fabric, upper: Fabric, axis: Axis) -> GroundStiffness:
    concrete = springs_of(members, members.storeys[0], axis)
    brick = _brick_springs(ground, ground.storeys[0], axis)
    above = total(_brick_springs(upper, upper.storeys[0], axis))
    return GroundStiffness(
        total(concrete.frames), total(concrete.walls), total(brick), above, [*concrete.frames, *concrete.walls, *brick]
    )


def ground_twists(
    stiffness: dict[Axis, GroundStiffness], mass_centre: tuple[float, float]
) -> dict[tuple[int, Axis], Twist]:
    found = twists({axis: stiffness[axis].springs for axis in AXES}, mass_centre)
    gains = {
        axis: max((found[axis].amplification(at) for at, _ in stiffness[axis].springs), default=1) for axis in AXES
    }
    return {(1, axis): found[axis] for axis in AXES if round(gains[axis], 6) > OBVIOUS_TORSION}


def check_ground_storey(sheet: Sheet, members: Members, upper: Fabric, stiffness: dict[Axis, GroundStiffness]) -> None:
    ground, column = members.storeys[0], sheet.intensity - 6
    for axis in AXES:
        found = stiffness[axis]
        sheet.write("walls_present", "pass" if ground.direction(axis).lines else "fail", ground, direction=axis)
        text = formula(
            "K2 / K1 = {} / ({} + {} + {}) = {}",
            found.storey_above,
            found.frames,
            found.concrete_walls,
            found.brick_walls,
            found.ratio,
        )
        sheet.limit(
            "ground_stiffness",
            found.ratio,
            "<=",
            limits.STIFFNESS_RATIOS[column],
            "",
            ground,
            direction=axis,
            formula=text,
        )
        sheet.limit("ground_too_stiff", found.ratio, ">=", 1.0, "", ground, direction=axis, formula=text)
    if sheet.intensity >= 8:
        sheet.write(
            "ground_wall_kind", "pass" if all(found.concrete_walls for found in stiffness.values()) else "fail", ground
        )
    if sheet.building.structure == "bottom_frame":
        sheet.limit("single_span", min(typical_spans(ground, axis) or 0 for axis in AXES), ">=", 2, "", ground)
    demands = (
        demand
        for name, member in members.columns[ground.number].items()
        for demand in (
            MemberDemand("column_width", member.column.section_mm[0], ">=", LEAST_COLUMN_MM, "mm", (name,)),
            MemberDemand("axial_ratio", member.axial_ratio, "<=", limits.AXIAL_RATIOS[column], "", (name,)),
        )
    )
    write_worst(sheet, ground, demands)
    sheet.ask("walls_on_beams", "walls_on_beams")
    mortars = [
        min((wall.mortar_mpa for wall in upper.of_storey(storey)), default=0.0) for storey in upper.main_storeys[:2]
    ]
    if len(mortars) == 2:
        sheet.write(
            "second_storey_mortar", "pass" if mortars[0] > mortars[1] else "fail", upper.storeys[0], asks=("mortar",)
        )
    floor = sheet.case.floor_over(ground)
    if floor == "precast" and sheet.intensity <= 7 and sheet.edition != "B":
        sheet.ask("rigid_floor", "ring_beam_outer", ground)
    else:
        sheet.write("rigid_floor", "pass" if floor == "cast" else "fail", ground, asks=("floor",))


def rate_ground_concrete(
    sheet: Sheet, members: Members, axis: Axis, stiffness: GroundStiffness, shear_kn: float, twist: Twist | None
) -> None:
    """The walls take all the ground storey's raised shear, and the columns their share by cracked stiffness besides."""
    ground, alpha = members.storeys[0], index_alpha_max(sheet.basis)
    shear_kn *= limits.ground_shear_factor(stiffness.ratio, limits.STIFFNESS_RATIOS[sheet.intensity - 6])
    found = resistance_of(members, ground, axis)
    if stiffness.concrete_walls:
        walls = Resistance(walls_kn=found.walls_kn, walls=found.walls)
        demand = Demand(shear_kn * (1 - stiffness.brick_share), alpha, None, stiffness.concrete_walls, twist)
        rate_direction(sheet, members, ground, axis, walls, demand, "bottom_wall_index")
    if found.columns:
        columns = Resistance(
            columns_kn=sum(column.capacity_kn for column in found.columns.values()), columns=found.columns
        )
        demand = Demand(shear_kn * stiffness.frame_share, alpha, None, stiffness.frames, twist)
        rate_direction(sheet, members, ground, axis, columns, demand, "bottom_frame_index")
