"""What a reader of the measurements should be told."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely

from ..ifc_reader.elements import Element
from ..notes import Note
from .measurements import Storey
from .storey_plan import StoreyPlan

SMALLEST_BLOCK_M2 = 10.0


def measuring_notes(
    storeys: Sequence[Storey], plans: Sequence[StoreyPlan], unreadable: Sequence[Element], has_slabs: bool
) -> Iterator[Note]:
    if unreadable:
        causes = ", ".join(sorted({element.problem or "open surface" for element in unreadable}))
        names = tuple(element.global_id for element in unreadable)
        yield Note("unreadable_elements", {"count": len(names), "cause": causes}, names, provisional=True)
    if not has_slabs:
        yield Note("no_slabs")
    above = [(storey, plan) for storey, plan in zip(storeys, plans, strict=True) if storey.kind != "basement"]
    for doubt in ("outline_bridged", "courtyard_assumed"):
        doubted = [
            s.name
            for s, plan in above
            if plan.outline.doubt == doubt and 0 < s.floor_area_m2 == plan.outline.floor.area
        ]
        if doubted:
            yield Note(doubt, {"storeys": ", ".join(doubted)}, provisional=True)
    blocks = max(
        sum(part.area >= SMALLEST_BLOCK_M2 for part in shapely.get_parts(plan.outline.floor)) for _, plan in above
    )
    if blocks > 1:
        yield Note("detached_blocks", {"count": blocks}, provisional=True)
    walls = [wall for storey, _ in above for wall in storey.walls]
    if unknown := {w.global_id: None for w in walls if w.role == "seismic" and w.material.substance == "unknown"}:
        yield Note("masonry_assumed", {"count": len(unknown)}, tuple(unknown), provisional=True)
    columns = [column for storey, _ in above for column in storey.columns]
    if unknown := {c.global_id: None for c in columns if c.role == "frame" and c.material.substance != "concrete"}:
        yield Note("concrete_assumed", {"count": len(unknown)}, tuple(unknown), provisional=True)
    merged = [wall.global_id for wall in walls if wall.role == "duplicate"] + [
        name for c in columns for name in c.duplicates
    ]
    if merged := tuple(dict.fromkeys(merged)):
        yield Note("duplicates_merged", {"count": len(merged)}, merged)
    if repeated := tuple({wall.global_id: None for wall in walls if wall.global_id.rfind("#") > 0}):
        yield Note("repeated_global_ids", {"count": len(repeated)}, repeated)
