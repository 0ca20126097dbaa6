"""Each wall's status: its line's, or its worst pier's where the shear check governs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely

from ...geometry.lines import is_member
from ...geometry.measurements import AXES, Storey
from ...geometry.plane import shape_geometry
from ..assemble import worst
from ..result import ColumnFinding, WallFinding
from ..sheet import Outcome, Sheet
from .index import status_of

# Rules about an element's own dimensions: breaking one fails that element, whatever its index.
OWN_RULES = ("pier_width", "wall_end", "free_wall_end", "inner_corner", "parapet")


def write_wall_findings(outcome: Outcome, storey: Storey, unrated: Sequence[str]) -> None:
    """`unrated` walls were worked out as the brick that they are not: they can fail, but not pass."""
    found: dict[str, list[WallFinding]] = defaultdict(list)
    areas: dict[str, float] = defaultdict(float)
    for axis in AXES:
        for line in storey.direction(axis).lines:
            if (rated := outcome.lines.get((storey.number, axis, line.name))) is None:
                continue
            of_line = WallFinding(
                status=rated.status,
                index=rated.index,
                clause=rated.clause,
                rule="line_index" if rated.shear_kn is None else "pier_shear",
                direction=axis,
                line=line.name,
                tributary_area_m2=outcome.tributary_areas[storey.number, axis, line.name],
                formula=rated.formula,
            )
            for pier in line.piers:
                finding = of_line
                if shear := outcome.piers.get((storey.number, axis, pier.id)):
                    status = status_of(shear.ratio, shear.required)
                    finding = replace(of_line, status=status, index=shear.ratio, formula=shear.formula)
                for wall, share in zip(pier.walls, pier.wall_shares, strict=True):
                    areas[wall] += share * pier.net_area_m2
                    # A slender pier was not checked in shear, and so has no ratio to show.
                    if (is_member(pier) or (finding.status == "fail" and shear)) and (shear or rated.shear_kn is None):
                        found[wall].append(finding)
    for wall, findings in found.items():
        outcome.walls[storey.number, wall] = replace(worst(findings), net_area_m2=areas[wall])
    for key in ((storey.number, wall) for wall in unrated if wall in found):
        if outcome.walls[key].status == "pass":
            outcome.walls[key] = WallFinding(net_area_m2=areas[key[1]])
    share_with_duplicates(outcome, storey)


def share_with_duplicates(outcome: Outcome, storey: Storey) -> None:
    """A duplicate takes the status of the wall that it lies in, lest it hide that wall's colour."""
    duplicates = [wall for wall in storey.walls if wall.role == "duplicate"]
    if duplicates:
        rated = [wall for wall in storey.walls if (storey.number, wall.global_id) in outcome.walls and wall.shape]
        tree = shapely.STRtree([shape_geometry(wall.shape) for wall in rated])
        for wall in duplicates:
            for index in tree.query(shape_geometry(wall.shape).point_on_surface(), "intersects").tolist()[:1]:
                twin = outcome.walls[storey.number, rated[index].global_id]
                outcome.walls[storey.number, wall.global_id] = replace(twin, net_area_m2=0.0)


def fail_by_own_rules(sheet: Sheet, rules: Sequence[str] = OWN_RULES) -> None:
    """A wall that already fails by its index keeps that clause."""
    outcome = sheet.outcome
    broken = [check for check in sheet.checks if check.rule in rules and check.status == "fail" and check.elements]
    if not broken:
        return
    # A parapet may be the top of a wall that runs through every storey; it is the highest part that fails.
    topmost = {wall.global_id: storey.number for storey in sheet.building.storeys for wall in storey.walls}
    for check in broken:
        for name in check.elements:
            findings, blank = (outcome.walls, WallFinding()) if name in topmost else (outcome.columns, ColumnFinding())
            key = check.storey or topmost[name], name
            if (before := findings.get(key, blank)).status != "fail":
                findings[key] = replace(before, status="fail", clause=check.clause, rule=check.rule)  # pyright: ignore
