"""Finds the floors from the geometry. Declared levels lend names and exact heights, and are otherwise only hints."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.errors import GEOSException

from ..ifc_reader.elements import Element, Level
from ..ifc_reader.solids import Array, UnreadableGeometry
from ..notes import Note
from .hints import Hints
from .plane import Geo, clusters, edge_vectors, united, weighted_median
from .slabs import SAME_LEVEL_M, Slab

MIN_STOREY_M = 2.0
FLOOR_COVER = 0.25  # of the plan, that slabs must cover to make a floor on their own
DECLARED_JOINT = 0.3  # of the walls and columns, that must start or end at a declared level with no slab
UNDECLARED_JOINT = 0.6
TWO_STOREYS_M = 5.2  # a gap this tall is parted at a declared level, even if nothing shows a floor there
COLUMN_AS_WALL_M = 3.0
SMALLEST_ROOM_M2 = 5.0
LOFT_HEADROOM_M = 2.2


@dataclass(frozen=True, slots=True)
class Span:
    """The heights between which a storey lies."""

    base: float
    top: float
    level: Level | None
    kind: str = "storey"
    given: bool = False

    @property
    def cut(self) -> float:
        return (self.base + self.top) / 2

    @property
    def height(self) -> float:
        return self.top - self.base


@dataclass(frozen=True, slots=True)
class _Candidate:
    z: float
    level: Level | None
    score: float
    cover: float = 0.0
    kind: str | None = None


class _Uprights:
    """Walls and columns as height ranges, weighted by length."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self.elements = [e for e in elements if e.kind in ("wall", "column") and e.solid and e.role != "ignored"]
        self.solids = [e.solid for e in self.elements if e.solid]
        bounds = np.array([solid.bounds for solid in self.solids]).reshape(-1, 6)
        self.bottom, self.top = bounds[:, 2], bounds[:, 5]
        self.is_column = np.array([e.kind == "column" for e in self.elements], dtype=bool)
        lengths = np.hypot(bounds[:, 3] - bounds[:, 0], bounds[:, 4] - bounds[:, 1])
        self.weight: Array = np.where(self.is_column, COLUMN_AS_WALL_M, lengths)
        self.tall = self.top - self.bottom >= 0.9 * MIN_STOREY_M

    def crossing(self, z: float) -> Geo:
        return (self.bottom <= z) & (self.top > z)

    def _share(self, chosen: Geo, z: float) -> float:
        total = self.weight[self.crossing(z)].sum()
        return float(self.weight[chosen & self.tall & self.crossing(z)].sum() / total) if total else 0.0

    def starting(self, z: float) -> float:
        return self._share((self.bottom >= z - 0.45) & (self.bottom <= z + 0.25), z + 1)

    def ending(self, z: float) -> float:
        return self._share((self.top >= z - 0.7) & (self.top <= z + 0.25), z - 1)

    def hull(self, z: float) -> Geo:
        points = [self.solids[i].plan_points() for i in np.flatnonzero(self.crossing(z)).tolist()]
        return shapely.convex_hull(shapely.linestrings(np.concatenate(points))) if points else None

    def enclose_room(self, z: float) -> bool:
        """Gables, parapets and chimneys stand above a roof too, but run one way only, or enclose nothing."""
        sections: list[Geo] = []
        structural = False
        standing = self.crossing(z)
        # Where there are heavy walls, the stud walls of a loft between two gables make no storey.
        heavy = standing & np.array([e.material.substance not in ("light", "finish") for e in self.elements])
        for i in np.flatnonzero(
            heavy if self.weight[heavy].sum() > self.weight[standing].sum() / 3 else standing
        ).tolist():
            with suppress(UnreadableGeometry, GEOSException):
                sections.append(self.solids[i].section(z))
                structural |= self.elements[i].use != "parapet"
        plan = shapely.convex_hull(shapely.geometrycollections(sections)).area if sections else 0.0  # pyright: ignore
        if not structural or plan < SMALLEST_ROOM_M2 or sum(section.area for section in sections) > 0.6 * plan:
            return False
        edges = edge_vectors(sections) @ (1, 1j)
        edges = edges[edges != 0]
        two_way = abs((edges**2 / abs(edges)).sum()) < 0.75 * abs(edges).sum()
        return bool(two_way) and (len(sections) > 2 or abs(edges).sum() > 4 * plan**0.5)


def find_storeys(
    elements: Sequence[Element], slabs: Sequence[Slab], levels: Sequence[Level], hints: Hints, notes: list[Note]
) -> list[Span]:
    uprights = _Uprights(elements)
    if not uprights.elements:
        return []
    banned = [hint.z_m for hint in hints.levels if hint.kind is None]
    given = [_Candidate(h.z_m, _nearest(levels, h.z_m), np.inf, 1, h.kind) for h in hints.levels if h.kind]
    floors = list({round(floor.z, 2): floor for floor in given}.values())
    for candidate in sorted(_candidates(elements, uprights, slabs, levels), key=lambda c: (-round(c.score, 3), c.z)):
        allowed = all(abs(candidate.z - z) > SAME_LEVEL_M for z in banned)
        if allowed and all(abs(candidate.z - floor.z) >= MIN_STOREY_M - 1e-6 for floor in floors):
            floors.append(candidate)
    floors.sort(key=lambda floor: floor.z)
    floors = _from_the_bottom(floors, uprights, levels, banned)
    spans = _spans(floors, uprights, levels, hints.roof_z_m)
    spans = _parted_at_declared_levels(
        spans, [lv for lv in levels if all(abs(lv.z_m - z) > 0.01 for z in banned)], notes
    )
    if spans and hints.roof_z_m is None and _has_loft(spans[-1].top, floors, uprights):
        notes.append(Note("loft_not_counted", {"z_m": spans[-1].top}, provisional=True))
    return _with_basements(spans, floors, uprights, levels, hints, notes)


def _has_loft(roof_z: float, floors: Sequence[_Candidate], uprights: _Uprights) -> bool:
    """A floor slab with gables of a room's height on it. If people use that space, it is a storey."""
    if not any(floor.z == roof_z and floor.cover >= FLOOR_COVER for floor in floors):
        return False
    return uprights.weight[uprights.crossing(roof_z + LOFT_HEADROOM_M)].sum() >= 2 * COLUMN_AS_WALL_M


def _nearest(levels: Sequence[Level], z: float, within: float = SAME_LEVEL_M) -> Level | None:
    near = [level for level in levels if abs(level.z_m - z) <= within]
    return min(near, key=lambda level: (level.use in ("ground", "footing"), abs(level.z_m - z)), default=None)


def _is_zero(level: Level | None) -> bool:
    return level is not None and level.elevation_m is not None and abs(level.elevation_m) < 0.01


def _peaks(heights: Sequence[float], weights: Sequence[float]) -> list[float]:
    groups = clusters(heights, SAME_LEVEL_M)
    return [weighted_median([heights[i] for i in group], [weights[i] for i in group]) for group in groups]


def _candidates(
    elements: Sequence[Element], uprights: _Uprights, slabs: Sequence[Slab], levels: Sequence[Level]
) -> list[_Candidate]:
    level_slabs = [slab for slab in slabs if slab.level]
    beams = np.array([e.solid.bounds for e in elements if e.kind == "beam" and e.solid]).reshape(-1, 6)
    beams = beams[beams[:, 5] - beams[:, 2] < 1.5]
    beam_lengths = np.hypot(beams[:, 3] - beams[:, 0], beams[:, 4] - beams[:, 1])
    heights = _peaks([slab.top for slab in level_slabs], [slab.area_m2 for slab in level_slabs])
    heights += _peaks(uprights.bottom[uprights.tall].tolist(), uprights.weight[uprights.tall].tolist())
    heights += _peaks(beams[:, 5].tolist(), beam_lengths.tolist())
    places = {round(z, 4): None for z in heights if _nearest(levels, z) is None}
    places |= {round(level.z_m, 4): _nearest(levels, level.z_m, 1e-4) for level in levels}
    candidates: list[_Candidate] = []
    for z, level in places.items():
        near = [slab for slab in level_slabs if abs(slab.top - z) <= SAME_LEVEL_M]
        # Well below the level, since under a ridge only the tips of the gables are left.
        plan = (uprights.hull(z - 0.9 * MIN_STOREY_M) or uprights.hull(z - 1) or uprights.hull(z + 1)) if near else None
        cover = (
            shapely.intersection(united([s.shape for s in near]), plan).area / plan.area if plan and plan.area else 0
        )
        starting, ending = uprights.starting(z), uprights.ending(z)
        columns = int((uprights.crossing(z - 1) & uprights.is_column).sum())
        beamed = columns >= 4 and beam_lengths[np.abs(beams[:, 5] - z) <= SAME_LEVEL_M].sum() >= 3 * columns
        zero = _is_zero(level) and level is not None and level.use is None and uprights.crossing(z + 1).any()
        joint = max(starting, ending) >= DECLARED_JOINT if level else min(starting, ending) >= UNDECLARED_JOINT
        if cover >= FLOOR_COVER or joint or zero or (beamed and (level or not level_slabs)):
            score = 2 * cover + starting + 0.5 * ending + 0.5 * beamed + 0.3 * (level is not None) + 1.1 * zero
            # Of an architectural and a structural level a few centimetres apart, the slab's own wins.
            score -= abs(max(near, key=lambda slab: slab.area_m2).top - z) * 8 * cover if near and level else 0
            score -= 2 * (level is not None and level.use in ("ground", "footing"))
            candidates.append(_Candidate(z, level, float(score), cover))
    return candidates


def _from_the_bottom(
    floors: list[_Candidate], uprights: _Uprights, levels: Sequence[Level], banned: Sequence[float]
) -> list[_Candidate]:
    """Adds the floor that the lowest walls stand on, where nothing else shows it."""
    lowest = floors[0].z if floors else np.inf
    under = (uprights.bottom <= lowest - MIN_STOREY_M) & (uprights.tall if uprights.tall.any() else True)
    if floors and not any(floor.kind or uprights.crossing(floor.z + 1).any() for floor in floors):
        under = uprights.bottom < lowest - 1e-3
    elif (
        floors and uprights.weight[under].sum() < DECLARED_JOINT * uprights.weight[uprights.crossing(lowest + 1)].sum()
    ):
        return floors
    if not under.any():
        return floors
    z = weighted_median(uprights.bottom[under].tolist(), uprights.weight[under].tolist())
    level = _nearest(levels, z)
    if any(abs(z - other) <= SAME_LEVEL_M for other in banned) and len(floors) > 1:
        return floors
    return [_Candidate(level.z_m if level else z, level, 0), *floors]


def _spans(floors: list[_Candidate], uprights: _Uprights, levels: Sequence[Level], roof_z: float | None) -> list[Span]:
    floors = [floor for floor in floors if roof_z is None or floor.z < roof_z - 1] or floors[:1]
    roof = None
    while len(floors) > 1 and not floors[-1].kind and not uprights.enclose_room(floors[-1].z + 0.95 * MIN_STOREY_M):
        # What carries a roof slab is a storey, even if its walls run one way only: that is for the appraisal to fail.
        if roof and roof.cover >= FLOOR_COVER and uprights.crossing((floors[-1].z + roof.z) / 2).any():
            break
        roof = floors.pop()
    if roof_z is not None and roof_z > floors[-1].z:
        top = roof_z
    else:
        top = _eaves(floors[-1].z, uprights, levels)
        top = roof.z if roof and (roof.cover >= FLOOR_COVER or roof.z < top + 1) else top
    tops = [*(floor.z for floor in floors[1:]), top]
    spans = [
        Span(f.z, top, f.level, f.kind or "storey", f.kind is not None) for f, top in zip(floors, tops, strict=True)
    ]
    return [span for span in spans if span.given or uprights.crossing(span.cut).any()] or spans[:1]


def _eaves(base: float, uprights: _Uprights, levels: Sequence[Level]) -> float:
    """The top of a storey with no level roof: where most of its walls end."""
    for rise in (0.95 * MIN_STOREY_M, 0.0):
        if (chosen := uprights.top > base + rise).any():
            top = weighted_median(uprights.top[chosen].tolist(), uprights.weight[chosen].tolist())
            return min((level.z_m for level in levels if 0 <= level.z_m - top + 0.01 <= 0.5), default=top)
    return base + MIN_STOREY_M


def _parted_at_declared_levels(spans: list[Span], levels: Sequence[Level], notes: list[Note]) -> list[Span]:
    """Walls may run through floors that are not modelled, and a floor that is missed would flatter the building."""
    parted: list[Span] = []
    for span in spans:
        for level in sorted(levels, key=lambda level: level.z_m):
            if level.use is None and min(level.z_m - span.base, span.top - level.z_m) >= TWO_STOREYS_M / 2:
                parted.append(replace(span, top=level.z_m))
                span = Span(level.z_m, span.top, level)
                notes.append(Note("floor_by_name_only", {"level": level.name, "z_m": level.z_m}, provisional=True))
        parted.append(span)
    return parted


def _with_basements(
    spans: list[Span],
    floors: Sequence[_Candidate],
    uprights: _Uprights,
    levels: Sequence[Level],
    hints: Hints,
    notes: list[Note],
) -> list[Span]:
    ground = hints.ground_z_m
    if ground is None:
        ground = next((level.z_m for level in levels if level.use == "ground"), None)
    zeros = [level.z_m - level.elevation_m for level in levels if level.elevation_m is not None]
    zero = weighted_median(zeros, [1.0] * len(zeros)) if zeros else 0.0
    zero_is_a_floor = any(abs(span.base - zero) <= 1.5 for span in spans)
    covers = {floor.z: floor.cover for floor in floors}

    def buried(span: Span) -> bool:
        if span.given:
            return span.kind == "basement"
        if ground is not None:
            return span.cut < ground
        named = span.level is not None and span.level.use in ("basement", "footing")
        return (named and not _is_zero(span.level)) or (zero_is_a_floor and span.cut < zero)

    below = list(itertools.takewhile(buried, spans[:-1]))
    kept: list[Span] = []
    for span in below:
        use = span.level.use if span.level else None
        has_walls = (uprights.crossing(span.cut) & ~uprights.is_column).any()
        if span.given or use == "basement" or covers.get(span.base, 0) >= FLOOR_COVER or (has_walls and use is None):
            kept.append(replace(span, kind="basement"))
            if not span.given and use != "basement" and ground is None:
                notes.append(Note("basement_assumed", {"z_m": span.base}, provisional=True))
    return [*kept, *(span if span.kind != "basement" else replace(span, kind="storey") for span in spans[len(below) :])]
