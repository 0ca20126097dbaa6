"""Two common types of building, drawn from their dimensions."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from modeller import Hole, Layers, Modeller, Point, rectangle

WallPlan = tuple[Point, Point, float, list[Hole], str]  # start, end, thickness, openings and name


@dataclass(frozen=True)
class CorridorBlock:
    """Brick, with rooms on both sides of a central corridor. Dimensions are between wall axes."""

    storeys: int = 3
    bays: int = 6
    bay: float = 3.3
    room_depth: float = 5.1
    corridor: float = 2.1
    storey_height: float = 3.0
    thickness: float = 0.24
    outer_thickness: float = 0.24
    window: Point = (1.5, 1.5)  # width and height
    door: Point = (0.9, 2.1)
    gable_window: float = 1.2
    cross_walls: Sequence[int] | None = None  # the inner axes that have one; all by default
    door_bays: Sequence[int] | None = None
    stair_bay: int | None = None
    parapet: float = 0.0
    material: str | Layers = "Clay brick"
    slab_material: str | None = "Reinforced concrete"

    @property
    def length(self) -> float:
        return self.bays * self.bay

    @property
    def width(self) -> float:
        return 2 * self.room_depth + self.corridor

    @property
    def outline(self) -> list[Point]:
        half = self.outer_thickness / 2
        return rectangle(-half, -half, self.length + half, self.width + half)

    def walls(self, is_ground: bool = False) -> Iterator[WallPlan]:
        """Facades run through the corners; every other wall butts against the one that it meets."""
        half, inner, depth = self.outer_thickness / 2, self.thickness / 2, self.room_depth
        centres = [(index + 0.5) * self.bay for index in range(self.bays)]
        for y in (0.0, self.width):
            holes = [Hole(x + half, self.window[0], 0.9, self.window[1]) for x in centres]
            if is_ground and y == 0 and self.stair_bay is not None:
                holes[self.stair_bay] = Hole(centres[self.stair_bay] + half, self.window[0], 0, 2.4)
            yield (-half, y), (self.length + half, y), self.outer_thickness, holes, "Facade"
        for x in (0.0, self.length):
            holes = [Hole(self.width / 2 - half, self.gable_window, 0.9, self.window[1])] if self.gable_window else []
            yield (x, half), (x, self.width - half), self.outer_thickness, holes, "Gable"
        for y in (depth, depth + self.corridor):
            bays = range(self.bays) if self.door_bays is None else self.door_bays
            holes = [Hole(centres[bay] - half, self.door[0], 0, self.door[1]) for bay in bays]
            yield (half, y), (self.length - half, y), self.thickness, holes, "Corridor wall"
        for axis in range(1, self.bays) if self.cross_walls is None else self.cross_walls:
            for y0, y1 in ((half, depth - inner), (depth + self.corridor + inner, self.width - half)):
                yield (axis * self.bay, y0), (axis * self.bay, y1), self.thickness, [], "Cross wall"

    def draw(self, m: Modeller, base: float = 0.0, first: int = 1, body: str = "extrusion") -> None:
        for index in range(self.storeys):
            z = base + index * self.storey_height
            m.level(f"{first + index}F", z)
            for start, end, thickness, holes, name in self.walls(is_ground=z == 0):
                m.wall(start, end, z, self.storey_height, thickness, holes, self.material, name, body)
            if self.slab_material:
                m.slab(self.outline, z, holes=self._stair_well() if z else [], material=self.slab_material)
            if index < self.storeys - 1:
                self._draw_stair(m, z)
        top = base + self.storeys * self.storey_height
        m.level("Roof", top)
        if self.slab_material:
            m.slab(self.outline, top, material=self.slab_material, name="Roof slab", kind="ROOF")
        for start, end, _, _, _ in itertools.islice(self.walls(), 4 if self.parapet else 0):
            m.wall(start, end, top, self.parapet, self.outer_thickness, (), self.material, "Parapet")

    def _stair_well(self) -> list[list[Point]]:
        if self.stair_bay is None:
            return []
        x = self.stair_bay * self.bay
        return [rectangle(x + 0.12, self.width - 4.4, x + self.bay - 0.12, self.width - self.outer_thickness / 2)]

    def _draw_stair(self, m: Modeller, z: float) -> None:
        for (x0, y0), _, (x1, y1), _ in self._stair_well():
            width, rise = (x1 - x0) / 2 - 0.05, self.storey_height / 2
            m.flight((x0 + width / 2, y0), (x0 + width / 2, y1 - 1.3), z, rise, width)
            m.slab(rectangle(x0, y1 - 1.3, x1, y1), z + rise, name="Landing", kind="LANDING")
            m.flight((x1 - width / 2, y1 - 1.3), (x1 - width / 2, y0), z + rise, rise, width)


@dataclass(frozen=True)
class Frame:
    """Concrete columns and beams on a grid, with or without brick infill round the outside."""

    storeys: int = 3
    xs: Sequence[float] = (0, 6, 12, 18)
    ys: Sequence[float] = (0, 6, 12)
    storey_height: float = 3.6
    column: Point = (0.4, 0.4)
    beam: Point | None = (0.25, 0.6)  # width and depth
    window: Point | None = None  # of the infill in the facades; the gables' infill is solid
    infill: str = "Clay brick"

    @property
    def outline(self) -> list[Point]:
        dx, dy = self.column[0] / 2, self.column[1] / 2
        return rectangle(self.xs[0] - dx, self.ys[0] - dy, self.xs[-1] + dx, self.ys[-1] + dy)

    def spans(self) -> Iterator[tuple[Point, Point]]:
        """From column face to column face."""
        dx, dy = self.column[0] / 2, self.column[1] / 2
        yield from (((a + dx, y), (b - dx, y)) for y in self.ys for a, b in itertools.pairwise(self.xs))
        yield from (((x, a + dy), (x, b - dy)) for x in self.xs for a, b in itertools.pairwise(self.ys))

    def draw(self, m: Modeller, roof: bool = True) -> None:
        height = self.storey_height
        for index in range(self.storeys):
            z = index * height
            m.level(f"{index + 1}F", z)
            m.slab(self.outline, z)
            for at in itertools.product(self.xs, self.ys):
                m.column(at, z, height, self.column)
            for start, end in self.spans():
                if self.beam:
                    m.beam(start, end, z + height, *self.beam)
                if self.window:
                    self._draw_infill(m, start, end, z, self.window)
        if roof:
            m.level("Roof", self.storeys * height)
            m.slab(self.outline, self.storeys * height, name="Roof slab", kind="ROOF")

    def _draw_infill(self, m: Modeller, start: Point, end: Point, z: float, window: Point) -> None:
        height = self.storey_height - (self.beam[1] if self.beam else 0)
        if start[1] == end[1] and start[1] in (self.ys[0], self.ys[-1]):
            width = min(window[0], end[0] - start[0])
            m.wall(
                start,
                end,
                z,
                height,
                0.24,
                [Hole((end[0] - start[0]) / 2, width, 0.9, window[1])],
                self.infill,
                "Infill",
            )
        elif start[0] == end[0] and start[0] in (self.xs[0], self.xs[-1]):
            m.wall(start, end, z, height, 0.24, (), self.infill, "Infill")
