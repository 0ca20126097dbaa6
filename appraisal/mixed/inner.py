"""Storeys with an inner frame (7.2.2-3, 7.2.4, 7.2.10, 7.3.6, and the commentary to appendix C)."""

from __future__ import annotations

import itertools
import statistics
from dataclasses import dataclass

from ...geometry.measurements import Storey
from ..basis import index_alpha_max
from ..concrete.index import Demand, Resistance, rate_direction, resistance_of
from ..concrete.members import Members
from ..masonry.fabric import Fabric
from ..masonry.local import SHORTEST_WIDTH
from ..sheet import Sheet, meets
from . import limits

TOP_FORCE_SHARE = 0.2  # commentary to appendix B
MOST_FRAME_SHARE = 0.3  # the formula comes from single halls; no more than this is taken off the walls
ALLOWED_ECCENTRICITY = 0.9  # of the way from a plain pier's centre to its face


def rows_of_columns(storey: Storey) -> int:
    """As many as most cross frames have."""
    return statistics.median_low([len(frame.columns) for frame in storey.transverse.frames] or [1])


@dataclass(frozen=True, slots=True)
class Shares:
    """Of the storey's transverse shear, by 7.3.6: each column's and each outer pier's, and how many there are."""

    column: float
    pier: float
    columns: int
    piers: int

    @property
    def total(self) -> float:
        return self.column * self.columns + self.pier * self.piers


def frame_shares(sheet: Sheet, storey: Storey) -> Shares:
    frames, spacing_m = storey.transverse.frames, storey.transverse.max_spacing_m
    walls = [line.position_m for line in storey.transverse.lines]
    free = [frame for frame in frames if all(abs(frame.position_m - at) > 0.5 for at in walls)] or list(frames)
    stops = sorted({*walls, *(frame.position_m for frame in free)})
    pitch_m = max((b - a for a, b in itertools.pairwise(stops)), default=spacing_m)
    bays = max(1, round(spacing_m / pitch_m)) if pitch_m else 1
    geometry = sheet.building.storey_count, spacing_m / storey.width_m, bays, rows_of_columns(storey) + 1
    pier = "composite" if sheet.book.get("composite_piers", default=False) else "plain"
    return Shares(
        limits.column_shear_share(limits.COLUMN_TYPE_FACTORS["concrete"], *geometry),
        limits.column_shear_share(limits.COLUMN_TYPE_FACTORS[pier], *geometry),
        sum(len(frame.columns) for frame in free),
        2 * len(free),
    )


def check_inner_frame(sheet: Sheet, brick: Sheet, fabric: Fabric) -> None:
    """Factors go on the `brick` sheet."""
    storeys, count, intensity = fabric.main_storeys, sheet.building.storey_count, sheet.intensity
    required = 1.5 if sheet.edition == "B" else limits.PIER_WIDTHS_M[intensity - 6]
    for storey in storeys:
        piers = [pier for pier in storey.piers("longitudinal") if pier.exterior and pier.ends == ("opening", "opening")]
        if piers:
            narrowest = min(pier.width_m for pier in piers)
            walls = [wall for pier in piers if not meets(pier.width_m, ">=", required) for wall in pier.walls]
            effect = None if meets(narrowest, ">=", SHORTEST_WIDTH * required) else "outright"
            if not sheet.limit(
                "pier_width",
                narrowest,
                ">=",
                required,
                "m",
                storey,
                direction="longitudinal",
                elements=walls,
                effect=effect,
            ):
                # 7.2.10-1: here narrow piers lower the system factor, not the local one.
                brick.lower("psi1", 0.95 if meets(narrowest, ">=", 0.9 * required) else 0.9, "widths", [storey.number])
    if intensity >= 8 and any(thickness < 300 for _, thickness in fabric.kinds):
        sheet.ask("pilasters", "wall_piers_present")
    sheet.ask("beams_seated", "beams_seated")
    floors = {storey.number: sheet.case.floor_over(storey) for storey in storeys}
    if sheet.edition == "B":
        sheet.write("rigid_floor", "pass" if floors[count] == "cast" else "fail", storeys[-1], asks=("floor", "roof"))
    every = sheet.edition == "B" or intensity >= 8 or (intensity == 7 and count > 3)
    for storey in storeys:
        if floors[storey.number] == "precast" and (every or (count - storey.number) % 2 == 0):
            sheet.ask("ring_beam_outer", "ring_beam_outer", storey)
    if sheet.edition == "B" or intensity == 9 or (intensity >= 7 and count > 3):
        answers = sheet.ask("tie_columns", "tie_columns"), sheet.ask("tie_column_details", "tie_column_details")
        if False in answers:
            brick.lower("psi1", 0.8 if answers[0] is False else 0.95, "tie_columns", floors)


def pier_capacity_kn(axial_kn: float, thickness_m: float, storey_height_m: float) -> float:
    """A plain outer pier rocks: V = N [e] / H0, with the point of contraflexure at mid-height."""
    return axial_kn * ALLOWED_ECCENTRICITY * thickness_m / 2 / (storey_height_m / 2)


def rate_mixed_frame(sheet: Sheet, members: Members, storey: Storey, shares: Shares, shear_kn: float) -> None:
    """Columns and outer piers sway together, so neither counts for more than its proportion to the other allows."""
    found = resistance_of(members, storey, "transverse")
    if not found.columns:
        return
    facades = [pier for pier in storey.piers("longitudinal") if pier.exterior and pier.share > 0.5]
    rocking_kn = sum(
        pier_capacity_kn(members.loads_kn[storey.number, p.id], p.thickness_m, storey.height_m) for p in facades
    )
    pier_kn = rocking_kn / max(len(facades), shares.piers)
    column_kn = sum(column.capacity_kn for column in found.columns.values()) / len(found.columns)
    proportion = shares.column / shares.pier
    column_kn, pier_kn = min(column_kn, proportion * pier_kn), min(pier_kn, column_kn / proportion)
    mixed = Resistance(columns_kn=shares.columns * column_kn + shares.piers * pier_kn, columns=found.columns)
    rate_direction(
        sheet,
        members,
        storey,
        "transverse",
        mixed,
        Demand(shares.total * shear_kn, index_alpha_max(sheet.basis)),
        "inner_frame_index",
    )
