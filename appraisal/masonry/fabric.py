"""What each seismic wall is built of, from the survey and the model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...geometry.measurements import AXES, Axis, Pier, Storey, Wall
from ...geometry.systems import UNFIT_MASONRY
from ...notes import Note
from ..mortar_trials import GRADES
from ..sheet import Sheet
from ..tables import interpolate
from .limits import BLOCKS

# A kind of wall sets the building's limits once it makes up this much of the net area.
GOVERNING_SHARE = 0.2
FEW_WALLS_BAY_M, VERY_FEW_WALLS_BAY_M = 4.2, 4.8
_MASONRY_KINDS = ("solid_brick", "perforated_brick", "cavity_brick", "rowlock_brick", *BLOCKS)
_ONE_GRADE_LOWER = dict(zip((0.0, *GRADES, 15.0), (0.0, 0.2, *GRADES), strict=True))


@dataclass(frozen=True, slots=True)
class WallFabric:
    wall: Wall
    masonry: str
    unit_mpa: float | None
    mortar_mpa: float
    effective_mortar_mpa: float  # as 5.2.3 lets it be taken
    self_bearing: bool | None
    capacity_factor: float


def least_unit_mpa(edition: str, masonry: str) -> float:
    """5.2.3, 5.3.4 and 8.8.1. Class C's is class B's, and at least MU10 for brick and MU7.5 for block."""
    if edition == "H":
        return 5.0
    if edition == "C":
        return 7.5 if masonry == "small_block" else 10.0
    return 5.0 if masonry == "small_block" else 10.0 if masonry in BLOCKS else 7.5


def effective_mortar_mpa(mortar_mpa: float, unit_mpa: float | None, least_unit: float) -> float:
    """5.2.3: no stronger than the units, and a grade lower where they are weak."""
    if unit_mpa is None:
        return mortar_mpa
    mortar_mpa = min(mortar_mpa, unit_mpa)
    return interpolate(_ONE_GRADE_LOWER, mortar_mpa) if unit_mpa < least_unit else mortar_mpa


class Fabric:
    def __init__(self, sheet: Sheet, storeys: Sequence[Storey]) -> None:
        self._sheet = sheet
        # A roof room of glass or boards has no brickwork to rate; the survey is asked whether it is tied down.
        self.storeys = [s for s in storeys if s.kind == "storey" or any(s.direction(axis).lines for axis in AXES)]
        self.main_storeys = [storey for storey in storeys if storey.kind == "storey"]
        self.walls = {
            (storey.number, wall.global_id): self._read(storey, wall)
            for storey in storeys
            for wall in storey.walls
            if wall.role == "seismic"
        }
        self.kinds = self._governing_kinds(self.main_storeys)
        self.storey_kinds = {storey.number: self._governing_kinds([storey]) for storey in self.main_storeys}
        self.is_block = any(masonry in BLOCKS for masonry, _ in self.kinds)
        if names := self._taken_for_brick("sand_lime_brick"):
            sheet.outcome.notes.append(Note("sand_lime_as_brick", {"count": len(names)}, names, provisional=True))
        self.unrated = self._taken_for_brick(*UNFIT_MASONRY)
        if self.unrated:
            note = Note("unrated_masonry", {"count": len(self.unrated)}, self.unrated, provisional=True)
            sheet.outcome.notes.append(note)
            sheet.outcome.undecided = note

    @property
    def cross_walls(self) -> str:
        return self._sheet.book.get("cross_walls", implied=cross_walls(self.main_storeys))

    def _taken_for_brick(self, *kinds: str) -> tuple[str, ...]:
        """Walls that the model shows to be of these kinds, unless the survey says of each what it is."""
        book = self._sheet.book
        found = (
            wall.global_id
            for storey in self.storeys
            for wall in storey.walls
            if wall.reason is None and wall.material.masonry in kinds and not book.states_for("masonry", storey, wall)
        )
        return tuple(dict.fromkeys(found))

    def _read(self, storey: Storey, wall: Wall) -> WallFabric:
        sheet, book, material = self._sheet, self._sheet.book, wall.material
        named = material.masonry if material.masonry in _MASONRY_KINDS else None
        masonry = book.get("masonry", storey, wall, implied=named, default="solid_brick")
        unit = book.get("unit", storey, wall, implied=material.unit_mpa)
        if (mortar := book.get("mortar", storey, wall, implied=material.mortar_mpa)) is None:
            mortar, sheet.outcome.mortar_unknown = sheet.case.trial_mortar or GRADES[0], True
        return WallFabric(
            wall=wall,
            masonry=masonry,
            unit_mpa=unit,
            mortar_mpa=mortar,
            effective_mortar_mpa=effective_mortar_mpa(mortar, unit, least_unit_mpa(sheet.edition, masonry)),
            self_bearing=book.get("self_bearing", storey, wall, implied=wall.self_bearing or None),
            capacity_factor=book.get("capacity_factor", storey, wall) or 1.0,
        )

    def parts(self, storey: Storey, pier: Pier) -> Iterator[tuple[WallFabric, float]]:
        """The walls that a pier is made of, with their shares of it."""
        for global_id, share in zip(pier.walls, pier.wall_shares, strict=True):
            if fabric := self.walls.get((storey.number, global_id)):
                yield fabric, share

    def of_storey(self, storey: Storey) -> list[WallFabric]:
        return [fabric for wall in storey.walls if (fabric := self.walls.get((storey.number, wall.global_id)))]

    def bears(self, storey: Storey, pier: Pier, fabric: WallFabric | None = None) -> bool:
        """Whether a pier, or one wall of it, carries the floor."""
        fabric = fabric or self.walls.get((storey.number, pier.walls[0]))
        if fabric and fabric.self_bearing is not None:
            return not fabric.self_bearing
        return self._sheet.book.get("bearing", storey, default="both") in ("both", main_axis(pier))

    def kinds_for(self, storey: Storey) -> list[tuple[str, int]]:
        """A storey is held to the building's kinds of wall, and to its own."""
        return [*self.kinds, *self.storey_kinds[storey.number]]

    def _governing_kinds(self, storeys: Sequence[Storey]) -> list[tuple[str, int]]:
        """The kinds of wall, as masonry and thickness in mm, that these storeys' limits are read for."""
        areas: Counter[tuple[str, int]] = Counter()
        for storey in storeys:
            for axis in AXES:
                for pier in storey.piers(axis):
                    for fabric, share in self.parts(storey, pier):
                        areas[fabric.masonry, round(1000 * pier.thickness_m)] += share * pier.net_area_m2  # pyright: ignore
        kinds: list[tuple[str, int]] = []
        for masonry in sorted({masonry for masonry, _ in areas}):
            total = 0.0
            for thickness in sorted(t for kind, t in areas if kind == masonry):
                total += areas[masonry, thickness]
                if total >= GOVERNING_SHARE * areas.total() > 0:
                    kinds.append((masonry, thickness))
                    break
        return kinds or [kind for kind, _ in areas.most_common(1)] or [("solid_brick", 240)]


def main_axis(pier: Pier) -> Axis:
    return "transverse" if abs(pier.end[1] - pier.start[1]) > abs(pier.end[0] - pier.start[0]) else "longitudinal"


def cross_walls(storeys: Sequence[Storey]) -> str:
    """Few where bays over 4.2 m take over 40 % of any storey; very few where, on every one, small bays take under
    20 % and bays over 4.8 m take over half."""

    def share(storey: Storey, wider_than: float) -> float:
        bays = storey.transverse.bays
        return sum(area for bay, area in bays if bay > wider_than) / (sum(area for _, area in bays) or 1)

    if storeys and all(share(s, FEW_WALLS_BAY_M) > 0.8 and share(s, VERY_FEW_WALLS_BAY_M) > 0.5 for s in storeys):
        return "very_few"
    return "few" if any(share(storey, FEW_WALLS_BAY_M) > 0.4 for storey in storeys) else "normal"
