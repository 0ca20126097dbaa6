"""What the drawings and the tables must agree on about a storey's walls, piers and columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..appraisal.result import (
    AppraisedBuilding,
    AppraisedColumn,
    AppraisedLine,
    AppraisedPier,
    AppraisedStorey,
    AppraisedWall,
    Status,
)
from ..appraisal.sheet import meets
from ..geometry.measurements import Axis, Pier, Storey
from .language import Words
from .text import clean

Member = AppraisedWall | AppraisedColumn
SEVERITY = {"fail": 0, "undetermined": 1, "pass": 2, "not_appraised": 3}


def storey_key(building_index: int, storey_index: int) -> str:
    """Keys are made of positions, since a name from a model may be anything."""
    return f"b{building_index}s{storey_index}"


def marked_members(storey: AppraisedStorey) -> Iterator[tuple[str, Member]]:
    """Walls and then columns, each with its mark on the storey's plan."""
    yield from ((f"W{number}", wall) for number, wall in enumerate(storey.walls, 1))
    yield from ((f"C{number}", column) for number, column in enumerate(storey.columns, 1))


def drawn_members(storey: AppraisedStorey) -> list[tuple[str, Member]]:
    """Those that the cut meets, in drawing order: nothing hides a column, and no wall hides one that fails."""

    def order(pair: tuple[str, Member]) -> tuple[bool, int, bool]:
        member = pair[1]
        return isinstance(member, AppraisedColumn), -SEVERITY[member.status], member.role != "duplicate"

    return sorted((pair for pair in marked_members(storey) if pair[1].shape), key=order)


def pier_mark(pier: Pier) -> str:
    return f"P{pier.id}"


def storey_name(storey: Storey) -> str:
    return " ".join(clean(storey.name).split()) or f"#{storey.number}"


def storey_title(storey: Storey, words: Words) -> str:
    name = storey_name(storey)
    return (
        name if storey.kind == "storey" else words("report.aside", text=name, aside=words(f"term.kind_{storey.kind}"))
    )


def rated_piers(
    building: AppraisedBuilding, storey: AppraisedStorey, axis: Axis
) -> Iterator[tuple[AppraisedLine, AppraisedPier, Status]]:
    """A slender pier, or infill that stands on a line of concrete walls, has no part in that line's status."""
    rated = {wall.global_id for wall in storey.walls if wall.status != "not_appraised"}
    for line in storey.direction(axis).lines:
        for pier in line.piers:
            counts = pier.net_area_m2 and not rated.isdisjoint(pier.walls)
            yield line, pier, _pier_status(building, line, pier) if counts else "not_appraised"


def _pier_status(building: AppraisedBuilding, line: AppraisedLine, pier: AppraisedPier) -> Status:
    """Its line's, unless it was checked in shear itself."""
    if pier.shear is None:
        return line.status
    met = meets(pier.shear.ratio, ">=", pier.shear.required)
    trials = building.mortar_trials
    if not trials or line.status == "pass":
        return "pass" if met else "fail"
    # The ratio is for one grade of an unknown mortar: a pass holds only from the weakest, a fail from the strongest.
    if building.mortar_shown == trials[0 if met else -1].mortar:
        return "pass" if met else "fail"
    return "undetermined"


def statuses_drawn(storeys: Iterable[AppraisedStorey]) -> list[str]:
    found = {member.status for storey in storeys for _, member in marked_members(storey) if member.shape}
    return [status for status in SEVERITY if status in found]
