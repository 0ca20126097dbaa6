"""A storey's part of the result as flat records, with real numbers, from which every table takes its columns."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from ..appraisal.result import (
    AppraisedBuilding,
    AppraisedColumn,
    AppraisedFrameLine,
    AppraisedLine,
    AppraisedStorey,
    AppraisedWall,
)
from ..geometry.measurements import AXES, Axis, Pier
from .fields import Value
from .language import Words
from .members import Member, marked_members, pier_mark, rated_piers, storey_title
from .sentences import fact_value_text, member_reason
from .text import joined


@dataclass(frozen=True, slots=True)
class Record:
    """`see` holds the keys of the records that show how a wall or column came by its status."""

    values: dict[str, Value]
    key: str = ""
    see: tuple[str, ...] = ()


def _taken(source: object, **attributes: str) -> dict[str, Any]:
    """Attributes under the names of fields; all None where there is no source."""
    return {name: None if source is None else getattr(source, attribute) for name, attribute in attributes.items()}


def _finding(source: object) -> dict[str, Any]:
    return _taken(source, index="index", status="status", clause="clause")


def _indices(source: object) -> dict[str, Any]:
    return _taken(source, beta="beta", psi1="psi1", psi2="psi2", beta_c="beta_c")


class StoreyRecords:
    """`checks_naming` gives, by GlobalId, the keys of this storey's checks that name an element."""

    def __init__(
        self,
        building: AppraisedBuilding,
        storey: AppraisedStorey,
        key: str,
        checks_naming: dict[str, list[str]],
        words: Words,
    ) -> None:
        self.building, self.storey, self.key, self.words = building, storey, key, words
        self.title = storey_title(storey, words)
        self._checks_naming = checks_naming
        self._marks = {member.global_id: mark for mark, member in marked_members(storey)}

    def _term(self, name: str | None) -> str | None:
        return name and self.words(f"term.{name}")

    def _record(self, values: dict[str, Value], key: str = "", see: tuple[str, ...] = ()) -> Record:
        return Record({"storey": self.title, **values}, key and self.key + key, see)

    @cached_property
    def whole(self) -> Record:
        storey = self.storey
        sizes = _taken(storey, number="number", base="base_z_m", height="height_m", floor_area="floor_area_m2")
        loads = _taken(
            storey, gravity="gravity_kn_m2", weight="weight_kn", storey_shear="storey_shear_kn", ageing="ageing_factor"
        )
        return self._record({**sizes, "system": self._term(storey.system), **loads, **_finding(storey)})

    @cached_property
    def directions(self) -> list[Record]:
        return [self._record(self._direction(axis)) for axis in AXES]

    def parts(self, part: Literal["masonry", "concrete"]) -> list[Record]:
        """The directions again, keyed for the table of one part; a bottom frame has both."""
        return [
            replace(found, key=self.key + part + axis[0]) for axis, found in zip(AXES, self.directions, strict=True)
        ]

    def _direction(self, axis: Axis) -> dict[str, Value]:
        found, words = self.storey.direction(axis), self.words
        bare_frame = found.frame and found.xi0 is None and not found.frame.walls_kn
        factors = (
            words("report.factor", kind=f"ψ_{f.kind[-1]}", value=f.value, row=f.row, clause=f.clause)
            for f in found.factors
        )
        return {
            "direction": self._term(axis),
            "net_area": None if bare_frame else found.net_wall_area_m2,
            "spacing": None if bare_frame else found.max_spacing_m,
            "effective_area": found.effective_area_m2,
            "floor_area": self.storey.floor_area_m2,
            **_taken(found, xi0="xi0", intensity_factor="intensity_factor"),
            **_indices(found),
            "ratio": found.capacity_ratio,
            **_taken(found.frame, columns_capacity="columns_kn", infill_capacity="infilled_kn"),
            **_taken(found.frame, walls_capacity="walls_kn", capacity="capacity_kn", elastic_shear="elastic_shear_kn"),
            **_taken(found.frame, stiffness="stiffness_kn_per_m", period="period_s", alpha="alpha"),
            "yield": found.frame and found.frame.yield_coefficient,
            **_taken(found.frame, frame_psi1="psi1", frame_psi2="psi2", frame_index="beta_c"),
            **_finding(found),
            "missing_area": found.missing_wall_area_m2 or None,
            "working": None if found.xi0 is None else found.formula,
            "frame_working": found.frame and found.frame.formula,
            "factors": joined(factors, words) or None,
        }

    @cached_property
    def lines(self) -> list[Record]:
        return [self._line(axis, line) for axis in AXES for line in self.storey.direction(axis).lines]

    @cached_property
    def frames(self) -> list[Record]:
        return [self._line(axis, frame) for axis in AXES for frame in self.storey.direction(axis).frames]

    def _line(self, axis: Axis, line: AppraisedLine | AppraisedFrameLine) -> Record:
        walls = line if isinstance(line, AppraisedLine) else None
        values = {
            "direction": self._term(axis),
            "line": line.name,
            "kind": self.words("report.wall_line" if walls else "report.frame_line"),
            "position": line.position_m,
            **_taken(walls, net_area="net_area_m2", tributary_area="tributary_area_m2"),
            **_indices(line),
            "torsion": None if line.torsion_factor == 1 else line.torsion_factor,
            "shear": line.shear_kn,
            **_finding(line),
            "working": line.formula,
        }
        return self._record(values, f"{'L' if walls else 'F'}{axis[0]}{line.name}")

    @cached_property
    def piers(self) -> list[Record]:
        found: list[Record] = []
        for axis in AXES:
            found += (self._pier(axis, p, line.name, s) for line, p, s in rated_piers(self.building, self.storey, axis))
            found += (self._pier(axis, p, None, "not_appraised") for p in self.storey.direction(axis).other_piers)
        return found

    def _pier(self, axis: Axis, pier: Pier, line: str | None, status: str) -> Record:
        shear = getattr(pier, "shear", None)
        values = {
            "mark": pier_mark(pier),
            "direction": self._term(axis),
            "line": line,
            "x": (pier.start[0] + pier.end[0]) / 2,
            "y": (pier.start[1] + pier.end[1]) / 2,
            "length": pier.length_m,
            "thickness": 1000 * pier.thickness_m,
            **_taken(pier, clear_height="height_m", aspect="aspect", share="share", net_area="net_area_m2"),
            **_taken(shear, axial="axial_kn", stress="stress_mpa", strength="strength_mpa", zeta_n="zeta_n"),
            **_taken(shear, gamma="gamma", shear="shear_kn", demand="demand_kn", capacity="capacity_kn"),
            **_taken(shear, ratio="ratio", required_ratio="required"),
            "index_status": status,
            **_taken(shear, clause="clause", working="formula"),
            "walls": self.words.listed(self._marks[wall] for wall in pier.walls if wall in self._marks),
            "elements": " ".join(pier.walls),
        }
        return self._record(values, pier_mark(pier) + axis[0])

    @cached_property
    def _workings(self) -> dict[str, list[str]]:
        """By GlobalId, the keys of the piers, lines, frames and directions that an element is part of."""
        keys: dict[str, list[str]] = defaultdict(list)
        masonry = {wall for pier in self.storey.piers() if not pier.concrete for wall in pier.walls}
        if not any(self.storey.direction(axis).frame for axis in AXES):
            masonry = set(self._marks)  # concrete walls in a masonry building are rated with it
        for axis in AXES:
            direction, short = self.storey.direction(axis), axis[0]
            holders = [(f"L{short}{line.name}", line.walls) for line in direction.lines]
            holders += [(f"F{short}{frame.name}", frame.columns) for frame in direction.frames]
            parts = {name: "masonry" if name in masonry else "concrete" for _, names in holders for name in names}
            holders += [(part + short, (name,)) for name, part in parts.items()]
            holders += [(pier_mark(pier) + short, pier.walls) for pier in self.storey.piers(axis)]
            for key, names in holders:
                for name in names:
                    keys[name].append(self.key + key)
        return keys

    def _member(self, mark: str, member: Member, figures: dict[str, Value]) -> Record:
        words = self.words
        facts = (f"{words(f'fact.{name}')} {fact_value_text(name, fact, words)}" for name, fact in member.facts.items())
        reason = member_reason(member, self.storey, self.building, words)
        values = {
            "mark": mark,
            **_taken(member, global_id="global_id", name="name", type="type_name", material="material_name"),
            "role": self._term(f"role_{member.role}"),
            "direction": self._term(member.direction),
            "line": member.line,
            "section_area": member.section_area_m2,
            **figures,
            **_finding(member),
            "reason": reason,
            "own_facts": joined(facts, words) or None,
        }
        see = (*self._checks_naming.get(member.global_id, ()), *self._workings.get(member.global_id, ()))
        return self._record(values, mark, see)

    @cached_property
    def walls(self) -> list[Record]:
        return [
            self._member(m, w, self._wall(w)) for m, w in marked_members(self.storey) if isinstance(w, AppraisedWall)
        ]

    def _wall(self, wall: AppraisedWall) -> dict[str, Value]:
        return {
            "thickness": wall.core_thickness_m and 1000 * wall.core_thickness_m,
            **_taken(wall, net_area="net_area_m2", tributary_area="tributary_area_m2", capacity="capacity_kn"),
            "left_out": wall.reason and self.words(f"reason.{wall.reason}"),
            "working": wall.formula,
        }

    @cached_property
    def columns(self) -> list[Record]:
        return [
            self._member(m, c, self._column(c))
            for m, c in marked_members(self.storey)
            if isinstance(c, AppraisedColumn)
        ]

    def _column(self, column: AppraisedColumn) -> dict[str, Value]:
        values: dict[str, Value] = {
            "x": column.centre[0],
            "y": column.centre[1],
            "section": "{}×{}".format(*column.section_mm),
            "column_position": self._term(f"position_{column.position}"),
            "tributary_area": column.tributary_area_m2 or None,
            **_taken(column, axial="axial_kn", axial_ratio="axial_ratio"),
        }
        sides = {"across": column.transverse_capacity, "along": column.longitudinal_capacity}
        for (side, found), axis in zip(sides.items(), AXES, strict=True):
            values |= _taken(found, **{f"{side}_moment": "moment_knm", f"{side}_capacity": "capacity_kn"})
            code = "report.short_column" if found and found.short else "report.titled"
            values[f"{side}_working"] = found and self.words(code, title=self._term(axis), text=found.formula)
        return values
