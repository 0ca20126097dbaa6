"""5.2.14: psi1 is the product of its table's rows, psi2 the least of its table's."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from ...geometry.measurements import Axis, Storey
from ..result import Factor
from ..sheet import Sheet

MOST_FAULTS = 3
# Rows that are not items of table 5.2.14-1, and so do not count towards its note.
_NOT_ITEMS = ("weak_mortar", "tie_column_bonus", "tie_columns")


@dataclass(frozen=True, slots=True)
class Psi:
    psi1: float
    psi2: float
    factors: tuple[Factor, ...]


def psi_for(sheet: Sheet, storey: Storey, axis: Axis, line_walls: Collection[str] | None = None) -> Psi:
    """For the storey, or for the line that holds `line_walls`. An engineer's own value replaces the tables'."""
    factors: list[Factor] = []
    for influence in sheet.influences:
        if storey.number in influence.storeys and axis in influence.axes:
            concerned = line_walls is not None and (
                not influence.walls or any(w in line_walls for w in influence.walls)
            )
            own = concerned and influence.line_value is not None
            factors.append(replace(influence.factor, value=influence.line_value) if own else influence.factor)
    for kind in ("psi1", "psi2"):
        if given := sheet.engineers_factor(kind, storey, axis):
            # A roof room's 0.33 stands for its threefold action, not for a fault that an engineer could judge away.
            factors = [factor for factor in factors if factor.kind != kind or factor.row == "roof_room"] + [given]
    factors = list(dict.fromkeys(factors))
    psi1 = math.prod(factor.value for factor in factors if factor.kind == "psi1")
    psi2 = min((factor.value for factor in factors if factor.kind == "psi2"), default=1.0)
    return Psi(round(float(psi1), 6), psi2, tuple(factors))


def check_fault_count(sheet: Sheet) -> None:
    """5.2.10-4 and the note to table 5.2.14-1: more than three kinds of fault, and the index no longer helps."""
    rows = {i.factor.row for i in sheet.influences if i.factor.kind == "psi1" and i.factor.row not in _NOT_ITEMS}
    items = {"ring_beams" if row.startswith("ring_beam") else row for row in rows}
    items |= {
        check.rule for check in sheet.checks if check.status == "fail" and check.effect in ("judgement", "advisory")
    }
    sheet.limit("many_faults", len(items), "<=", MOST_FAULTS)
