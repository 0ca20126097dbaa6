"""First level: the structural system and its regularity (6.1.6, 6.2.1, 6.2.6; 6.3.2; 9.6)."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Mapping, Sequence

from ...geometry.measurements import AXES, Axis, Storey
from ...geometry.regularity import projections
from ..gravity import storey_weights_kn
from ..sheet import Sheet
from ..tables import interpolate
from ..torsion import OBVIOUS_TORSION, Twist, mass_centres, twists
from . import limits
from .stiffness import Springs, total
from .system import bare_axes, wall_area_m2

SpringsByPlace = Mapping[tuple[int, Axis], Springs]
REGULARITY_RULES = ("projection", "projection_width", "set_back", "soft_storey", "soft_storeys", "torsion")
ATTACHED_MASONRY_FACTOR = 0.8
LEAST_TRANSFER_SHARE = 0.5
DIAPHRAGM_FACTORS = {1.0: 0.9, 2.0: 0.6}  # by the ratio over its limit


def typical_spans(storey: Storey, axis: Axis) -> int | None:
    """The number of spans that most of a direction's frames reach. Columns too far apart for a beam make one."""
    spans = [max(1, len(frame.spans)) for frame in storey.direction(axis).frames if len(frame.columns) > 1]
    return statistics.median_low(spans) if spans else None


def check_joints(sheet: Sheet) -> None:
    sheet.ask("joints", "joints_rigid", effect=None if sheet.intensity >= 8 else "judgement")


def check_frames(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    if not any(storey.direction(axis).frames for storey in storeys for axis in AXES):
        sheet.skip("joints", "two_way", "single_span")
        return
    severe, key = sheet.intensity >= 8, sheet.basis.category in ("key", "special")
    check_joints(sheet)
    bare = bare_axes(sheet.building)
    spans = {axis: [span for s in storeys for f in s.direction(axis).frames for span in f.spans] for axis in AXES}
    if bare and not any(span.beam for found in spans.values() for span in found):
        sheet.limit("two_way", None, ">=", 0.5)
    elif shares := [sum(bool(span.beam) for span in spans[axis]) / len(spans[axis]) for axis in bare if spans[axis]]:
        # The columns' capacity presumes a beam at their head.
        effect = None if not severe else "judgement" if min(shares) else "outright"
        sheet.limit("two_way", min(shares), ">=", 0.5, effect=effect)
    if counts := [(count, s, axis) for s in storeys for axis in bare if (count := typical_spans(s, axis))]:
        count, storey, axis = min(counts, key=lambda item: item[0])
        sheet.limit("single_span", count, ">=", 2, "", storey, direction=axis, effect="outright" if key else None)
    if key and sheet.basis.intensity >= 8:
        sheet.ask("strong_columns", "strong_columns")


def check_regularity(sheet: Sheet, storeys: Sequence[Storey], springs: SpringsByPlace) -> dict[tuple[int, Axis], Twist]:
    """Gives the storeys and directions where torsion is obvious; there the edge frame is checked at any intensity."""
    centres = mass_centres(sheet.case.above_ground, storey_weights_kn(sheet.case))
    found: list[tuple[float, Storey, Axis, Twist]] = []
    for storey in storeys:
        own = {axis: springs[storey.number, axis].everything for axis in AXES}
        for axis, twist in twists(own, centres[storey.number]).items():  # pyright: ignore[reportArgumentType]
            found.append(
                (round(max((twist.amplification(at) for at, _ in own[axis]), default=1), 6), storey, axis, twist)
            )
    if sheet.edition == "A" and sheet.intensity < 8:
        sheet.skip(*REGULARITY_RULES)
    else:
        gain, storey, axis, twist = max(found, key=lambda item: item[0])
        text = f"e = {abs(twist.eccentricity_m):.2f} m"
        sheet.limit("torsion", gain, "<=", OBVIOUS_TORSION, "", storey, direction=axis, formula=text)
        _check_plan(sheet, storeys)
        _check_elevation(sheet, storeys, springs)
    return {(storey.number, axis): twist for gain, storey, axis, twist in found if gain > OBVIOUS_TORSION}


def _check_plan(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    wings = [wing for storey in storeys for wing in projections(storey.outline)]
    sheet.limit("projection", max((wing.share for wing in wings), default=0), "<=", 0.3)
    sheet.limit("projection_width", max((w.length_m / w.width_m for w in wings if w.width_m), default=0), "<=", 1.0)


def _check_elevation(sheet: Sheet, storeys: Sequence[Storey], springs: SpringsByPlace) -> None:
    pairs = list(itertools.pairwise(storeys))
    steps = [(max(1 - b.length_m / a.length_m, 1 - b.width_m / a.width_m, 0), b) for a, b in pairs]
    if not steps:
        sheet.skip("set_back", "soft_storey", "soft_storeys")
        return
    share, storey = max(steps, key=lambda step: round(step[0], 6))
    sheet.limit("set_back", share, "<=", 0.25, "", storey)
    stiffness = {place: total(found.everything) for place, found in springs.items()}
    for rule, apart, least in (("soft_storey", 1, 0.7), ("soft_storeys", 3, 0.5)):
        ratios = [
            (stiffness[low.number, axis] / stiffness[high.number, axis], low, axis)
            for low, high in zip(storeys, storeys[apart:], strict=False)
            for axis in AXES
            if stiffness[high.number, axis]
        ]
        if ratios:
            ratio, storey, axis = min(ratios, key=lambda item: round(item[0], 6))
            sheet.limit(rule, ratio, ">=", least, "", storey, direction=axis)


def check_walls_come_down(sheet: Sheet, storeys: Sequence[Storey], springs: SpringsByPlace) -> None:
    """3.0.4-1 and 6.3.2-6: where most of the walls stop above a storey, it must keep half the stiffness."""
    for (low, high), axis in itertools.product(itertools.pairwise(storeys), AXES):
        if wall_area_m2(low, axis) < LEAST_TRANSFER_SHARE * wall_area_m2(high, axis):
            ratio = springs[low.number, axis].structure / springs[high.number, axis].structure
            sheet.limit("walls_on_columns", ratio, ">=", LEAST_TRANSFER_SHARE, "", low, direction=axis)


def check_neighbours(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    """6.1.6, 6.2.6 and 6.2.13-1: bearing masonry that leans on the frame."""
    if sheet.ask("masonry_attached", "masonry_attached", good=False) is False:
        sheet.lower("psi2", ATTACHED_MASONRY_FACTOR, "masonry_attached", [storey.number for storey in storeys])
        sheet.ask("attached_masonry", "attached_masonry_sound")
        sheet.ask("gable_piers", "gable_piers", effect=None if sheet.intensity >= 8 else "advisory")


def check_diaphragms(sheet: Sheet, storeys: Sequence[Storey]) -> None:
    """Between walls that stand far apart, the floor bends in its own plane."""
    ratios: list[tuple[float, float, Storey]] = []
    for storey in storeys:
        rows = limits.DIAPHRAGMS["B" if sheet.edition == "B" else "A"]
        limit = rows.get(sheet.case.floor_over(storey), rows["other"])[sheet.intensity - 6]
        ends = [x for polygon in storey.outline for x, _ in polygon[0]]
        positions = sorted([min(ends), max(ends), *(line.position_m for line in storey.transverse.lines)])
        if limit is not None and len(positions) > 2 and sheet.building.structure == "frame_wall":
            ratios.append((max(b - a for a, b in itertools.pairwise(positions)) / storey.width_m, limit, storey))
    if not ratios:
        sheet.skip("diaphragm")
    for ratio, limit, storey in ratios:
        if not sheet.limit("diaphragm", ratio, "<=", limit, "", storey, direction="transverse"):
            factor = interpolate(DIAPHRAGM_FACTORS, ratio / limit if limit else 2)
            sheet.lower("psi2", round(factor, 3), "diaphragm", [storey.number], axes=["transverse"])
