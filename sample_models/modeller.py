"""A small IFC authoring kit, in metres, for the samples, the tests and the benchmarks."""

from __future__ import annotations

import itertools
import math
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid

Entity = Any
Point = tuple[float, float]
Layers = Sequence[tuple[str, float]]

_METRES = {"m": 1.0, "mm": 0.001, "ft": 0.3048}
_BOX_FACES = ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7))


@dataclass(frozen=True)
class Hole:
    """A door or window; `at` is its centre's distance from the wall's start."""

    at: float
    width: float
    sill: float
    height: float


class Modeller:
    """`turn_deg`, `shift` and `mirror` move everything that is drawn. GlobalIds follow from `name`."""

    def __init__(
        self,
        name: str = "Building",
        schema: str = "IFC4",
        unit: str = "m",
        turn_deg: float = 0.0,
        shift: tuple[float, float, float] = (0.0, 0.0, 0.0),
        mirror: bool = False,
        fill_openings: bool = False,
    ) -> None:
        self.file: Any = ifcopenshell.file(schema=schema)  # pyright: ignore[reportArgumentType]
        self.scale = 1 / _METRES[unit]
        self._name, self._count = name, itertools.count()
        self._turn, self._shift, self._mirror = math.radians(turn_deg), shift, -1.0 if mirror else 1.0
        self._fill_openings = fill_openings
        self._materials: dict[object, Entity] = {}
        self._members: dict[tuple[str, int], tuple[Entity, list[Entity]]] = {}
        self._directions: dict[tuple[float, ...], Entity] = {}
        self.owner = self._owner_history() if schema == "IFC2X3" else None
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        self.project = self.root(
            "IfcProject", name, RepresentationContexts=[self.context], UnitsInContext=self._units(unit)
        )
        self.site = self._place("IfcSite", "Site", self.project, 0.0)
        self.building = self.storey = None
        self.add_building(name)

    # Entities

    def new(self, kind: str, *arguments: object, **named: object) -> Entity:
        return self.file.create_entity(kind, *arguments, **named)

    def root(self, kind: str, name: str | None = None, **named: object) -> Entity:
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self._name} {next(self._count)}").hex)
        return self.new(kind, guid, self.owner, name, **named)

    def point(self, *metres: float) -> Entity:
        return self.new("IfcCartesianPoint", [round(value * self.scale, 9) + 0.0 for value in metres])

    def direction(self, *ratios: float) -> Entity:
        key = tuple(round(ratio, 14) + 0.0 for ratio in ratios)
        if key not in self._directions:
            self._directions[key] = self.new("IfcDirection", key)
        return self._directions[key]

    def axes(
        self, origin: Sequence[float] = (0, 0, 0), z: Sequence[float] = (0, 0, 1), x: Sequence[float] = (1, 0, 0)
    ) -> Entity:
        return self.new("IfcAxis2Placement3D", self.point(*origin), self.direction(*z), self.direction(*x))

    def _owner_history(self) -> Entity:
        organisation = self.new("IfcOrganization", None, "ifcseismic")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", None, "ifcseismic"), organisation)
        application = self.new("IfcApplication", organisation, "1", "ifcseismic samples", "ifcseismic samples")
        return self.new("IfcOwnerHistory", user, application, None, "NOCHANGE", None, None, None, 0)

    def _units(self, unit: str) -> Entity:
        length = self.new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI" if unit == "mm" else None, Name="METRE")
        if unit == "ft":
            factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", 0.3048), length)
            length = self.new(
                "IfcConversionBasedUnit", self.new("IfcDimensionalExponents", 1, *[0] * 6), "LENGTHUNIT", "FOOT", factor
            )
        others = [
            self.new("IfcSIUnit", UnitType=k, Name=n)
            for k, n in (("AREAUNIT", "SQUARE_METRE"), ("PLANEANGLEUNIT", "RADIAN"))
        ]
        return self.new("IfcUnitAssignment", [length, *others])

    def relate(self, relation: str, one: Entity, member: Entity) -> None:
        self._members.setdefault((relation, one.id()), (one, []))[1].append(member)

    # Places

    def _place(self, kind: str, name: str, whole: Entity, z: float, **named: object) -> Entity:
        placement = self.new("IfcLocalPlacement", None, self.axes((0, 0, z + self._shift[2])))
        place = self.root(kind, name, ObjectPlacement=placement, CompositionType="ELEMENT", **named)
        self.relate("IfcRelAggregates", whole, place)
        return place

    def add_building(self, name: str) -> Entity:
        self.building = self.storey = self._place("IfcBuilding", name, self.site, 0.0)
        return self.building

    def level(self, name: str, z: float) -> Entity:
        """Declares a level, which then contains what is drawn."""
        self.storey = self._place("IfcBuildingStorey", name, self.building, z, Elevation=round(z * self.scale, 9))
        return self.storey

    def world(self, x: float, y: float) -> Point:
        cos, sin, y = math.cos(self._turn), math.sin(self._turn), y * self._mirror
        return self._shift[0] + x * cos - y * sin, self._shift[1] + x * sin + y * cos

    def placement(self, start: Point = (0, 0), towards: Point | None = None, z: float = 0.0) -> Entity:
        (x0, y0), (x1, y1) = self.world(*start), self.world(*(towards or (start[0] + 1, start[1])))
        length = math.hypot(x1 - x0, y1 - y0)
        axes = self.axes((x0, y0, z + self._shift[2]), x=((x1 - x0) / length, (y1 - y0) / length, 0))
        return self.new("IfcLocalPlacement", None, axes)

    # Shapes

    def ring(self, points: Sequence[Point]) -> Entity:
        corners = [self.point(x, y * self._mirror) for x, y in points]
        return self.new("IfcPolyline", [*corners, corners[0]])

    def extrude(self, profile: Entity, height: float, axes: Entity = None) -> Entity:
        return self.new(
            "IfcExtrudedAreaSolid", profile, axes or self.axes(), self.direction(0, 0, 1), height * self.scale
        )

    def prism(self, points: Sequence[Point], z: float, height: float, holes: Sequence[Sequence[Point]] = ()) -> Entity:
        rings = [self.ring(points), *([[self.ring(hole) for hole in holes]] if holes else [])]
        profile = self.new(
            "IfcArbitraryProfileDefWithVoids" if holes else "IfcArbitraryClosedProfileDef", "AREA", None, *rings
        )
        return self.extrude(profile, height, self.axes((0, 0, z)))

    def box(self, x0: float, x1: float, width: float, z0: float, z1: float) -> Entity:
        """Centred on the x axis."""
        centre = self.new("IfcAxis2Placement2D", self.point((x0 + x1) / 2, 0))
        size = (round((x1 - x0) * self.scale, 9), round(width * self.scale, 9))
        return self.extrude(
            self.new("IfcRectangleProfileDef", "AREA", None, centre, *size), z1 - z0, self.axes((0, 0, z0))
        )

    def faceted(self, points: Sequence[Sequence[float]], faces: Sequence[Sequence[int]], kind: str = "brep") -> Entity:
        """A body from its faces, as a `brep`, a `surface` model or, in IFC4, `triangles`."""
        if kind == "triangles":
            listed = self.new("IfcCartesianPointList3D", [[value * self.scale for value in point] for point in points])
            fans = [(face[0] + 1, a + 1, b + 1) for face in faces for a, b in itertools.pairwise(face[1:])]
            return self.new("IfcTriangulatedFaceSet", Coordinates=listed, CoordIndex=fans)
        corners = [self.point(*point) for point in points]
        loops = [self.new("IfcPolyLoop", [corners[index] for index in face]) for face in faces]
        made = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        if kind == "surface":
            return self.new("IfcFaceBasedSurfaceModel", [self.new("IfcConnectedFaceSet", made)])
        return self.new("IfcFacetedBrep", self.new("IfcClosedShell", made))

    def faceted_box(self, x0: float, x1: float, width: float, z0: float, z1: float, kind: str) -> Entity:
        plan = ((x0, -width / 2), (x1, -width / 2), (x1, width / 2), (x0, width / 2))
        return self.faceted([(x, y, z) for z in (z0, z1) for x, y in plan], _BOX_FACES, kind)

    def body(self, items: Sequence[Entity]) -> Entity:
        kinds = {
            "IfcExtrudedAreaSolid": "SweptSolid",
            "IfcFacetedBrep": "Brep",
            "IfcTriangulatedFaceSet": "Tessellation",
        }
        kinds |= {
            "IfcMappedItem": "MappedRepresentation",
            "IfcBooleanClippingResult": "Clipping",
            "IfcBooleanResult": "CSG",
        }
        kinds |= {"IfcFaceBasedSurfaceModel": "SurfaceModel"}
        return self.new("IfcShapeRepresentation", self.context, "Body", kinds.get(items[0].is_a(), "SolidModel"), items)

    # Products

    def product(
        self,
        kind: str,
        name: str,
        placement: Entity,
        items: Sequence[Entity],
        material: str | None = None,
        whole: Entity = None,
        **named: object,
    ) -> Entity:
        """Contained in the current level, or else a part of `whole`."""
        shape = self.new("IfcProductDefinitionShape", None, None, [self.body(items)]) if items else None
        product = self.root(kind, name, ObjectPlacement=placement, Representation=shape, **named)
        if kind != "IfcOpeningElement":
            self.relate(
                "IfcRelAggregates" if whole else "IfcRelContainedInSpatialStructure", whole or self.storey, product
            )
        if material:
            self.relate("IfcRelAssociatesMaterial", self.material(material), product)
        return product

    def material(self, name: str) -> Entity:
        if name not in self._materials:
            self._materials[name] = self.new("IfcMaterial", name)
        return self._materials[name]

    def _layer_usage(self, layers: Layers) -> Entity:
        if (key := tuple(layers)) not in self._materials:
            made = [self.new("IfcMaterialLayer", self.material(name), width * self.scale) for name, width in layers]
            offset = -self._mirror * sum(width for _, width in layers) * self.scale / 2
            sense = "POSITIVE" if self._mirror > 0 else "NEGATIVE"
            self._materials[key] = self.new(
                "IfcMaterialLayerSetUsage", self.new("IfcMaterialLayerSet", made), "AXIS2", sense, offset
            )
        return self._materials[key]

    def wall(
        self,
        start: Point,
        end: Point,
        z: float,
        height: float,
        thickness: float = 0.24,
        holes: Sequence[Hole] = (),
        material: str | Layers | None = "Clay brick",
        name: str = "Wall",
        body: str = "extrusion",
    ) -> Entity:
        """Centred on the line from `start` to `end`. Layers run from its right to its left, and set its thickness.

        A `body` other than `extrusion` is faceted, with the openings already cut.
        """
        layered = material is not None and not isinstance(material, str)
        thickness = sum(width for _, width in material) if layered else thickness  # pyright: ignore
        length, placement = math.dist(start, end), self.placement(start, end, z)
        if body == "extrusion":
            items = [self.box(0, length, thickness, 0, height)]
        else:
            items = [
                self.faceted_box(x0, x1, thickness, z0, z1, body)
                for x0, x1, z0, z1 in solid_pieces(length, height, holes)
            ]
        wall = self.product("IfcWall", name, placement, items, None if layered else material)  # pyright: ignore
        if layered:
            self.relate("IfcRelAssociatesMaterial", self._layer_usage(material), wall)  # pyright: ignore
        for hole in holes if body == "extrusion" else ():
            self.open(wall, hole, thickness)
        return wall

    def open(self, wall: Entity, hole: Hole, thickness: float) -> None:
        def made(kind: str, name: str, width: float) -> Entity:
            item = self.box(
                hole.at - hole.width / 2, hole.at + hole.width / 2, width, hole.sill, hole.sill + hole.height
            )
            return self.product(kind, name, self.new("IfcLocalPlacement", wall.ObjectPlacement, self.axes()), [item])

        opening = made("IfcOpeningElement", "Opening", thickness + 0.1)
        self.root("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=opening)
        if self._fill_openings:
            filling = made("IfcWindow", "Window", 0.04) if hole.sill > 0 else made("IfcDoor", "Door", 0.05)
            self.relate("IfcRelAssociatesMaterial", self.material("Glass" if hole.sill > 0 else "Timber"), filling)
            self.root("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=filling)

    def slab(
        self,
        points: Sequence[Point],
        top: float,
        thickness: float = 0.12,
        holes: Sequence[Sequence[Point]] = (),
        material: str = "Reinforced concrete",
        name: str = "Slab",
        kind: str = "FLOOR",
    ) -> Entity:
        item = self.prism(points, -thickness, thickness, holes)
        return self.product("IfcSlab", name, self.placement(z=top), [item], material, PredefinedType=kind)

    def column(
        self,
        at: Point,
        z: float,
        height: float,
        size: Point = (0.4, 0.4),
        material: str | None = "Reinforced concrete",
        name: str = "Column",
    ) -> Entity:
        item = self.box(-size[0] / 2, size[0] / 2, size[1], 0, height)
        return self.product("IfcColumn", name, self.placement(at, z=z), [item], material)

    def beam(
        self, start: Point, end: Point, top: float, width: float = 0.25, depth: float = 0.5, name: str = "Beam"
    ) -> Entity:
        item = self.box(0, math.dist(start, end), width, -depth, 0)
        return self.product("IfcBeam", name, self.placement(start, end, top), [item], "Reinforced concrete")

    def flight(self, start: Point, end: Point, z: float, rise: float, width: float) -> Entity:
        steps = round(rise / 0.16)
        going, riser = math.dist(start, end) / steps, rise / steps
        items = [self.box(i * going, (i + 1) * going, width, i * riser - 0.1, (i + 1) * riser) for i in range(steps)]
        return self.product(
            "IfcStairFlight", "Stair flight", self.placement(start, end, z), items, "Reinforced concrete"
        )

    def properties(self, owner: Entity, values: Mapping[str, object], name: str = "SeismicSurvey") -> Entity:
        kinds = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcLabel"}
        made = [self.new("IfcPropertySingleValue", key, None, self.new(kinds[type(v)], v)) for key, v in values.items()]
        pset = self.root("IfcPropertySet", name, HasProperties=made)
        self.relate("IfcRelDefinesByProperties", pset, owner)
        return pset

    def finish(self) -> Any:
        """The file, with its relationships made."""
        for (relation, _), (one, members) in self._members.items():
            link = self.root(relation)
            link[4], link[5] = (one, members) if relation == "IfcRelAggregates" else (members, one)
        self._members.clear()
        self.file.header.file_name.time_stamp = "2026-01-01T00:00:00"
        return self.file

    def save(self, path: Path) -> Path:
        path.write_bytes(self.finish().to_string().encode())
        return path


def solid_pieces(length: float, height: float, holes: Sequence[Hole]) -> list[tuple[float, float, float, float]]:
    """A wall's piers, sills and lintels: from and to along it, and from and to in height."""
    pieces: list[tuple[float, float, float, float]] = []
    at = 0.0
    for hole in sorted(holes, key=lambda hole: hole.at):
        left, right = hole.at - hole.width / 2, hole.at + hole.width / 2
        pieces += [(at, left, 0, height), (left, right, 0, hole.sill), (left, right, hole.sill + hole.height, height)]
        at = right
    return [(x0, x1, z0, z1) for x0, x1, z0, z1 in (*pieces, (at, length, 0, height)) if x1 - x0 > 1e-9 < z1 - z0]


def rectangle(x0: float, y0: float, x1: float, y1: float) -> list[Point]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
