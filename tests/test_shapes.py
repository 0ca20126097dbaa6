"""Each way that exporters describe a body, against its section by hand."""

import math

import pytest
import shapely

import ifcseismic
from helpers import room
from ifcseismic.ifc_reader.buildings import read_buildings
from ifcseismic.ifc_reader.profiles import conic_arc
from ifcseismic.ifc_reader.source import open_model
from modeller import Hole, Modeller, rectangle


def element(m):
    return read_buildings(open_model(m.finish()))[0].elements[0]


def solid_of(m, *items):
    m.product("IfcWall", "Wall", m.placement((10, 20), (11, 21)), items)
    return element(m).solid


def half_space(m, origin, normal, agreement=False, boundary=None):
    x = (normal[2], 0, -normal[0]) if normal[0] or normal[2] else (1, 0, 0)
    plane = m.new("IfcPlane", m.axes(origin, normal, x))
    if boundary is None:
        return m.new("IfcHalfSpaceSolid", plane, agreement)
    return m.new("IfcPolygonalBoundedHalfSpace", plane, agreement, m.axes(), m.ring(boundary))


def minus(m, first, second):
    return m.new(
        "IfcBooleanClippingResult" if second.is_a("IfcHalfSpaceSolid") else "IfcBooleanResult",
        "DIFFERENCE",
        first,
        second,
    )


def closed_profile(m, curve):
    return m.new("IfcArbitraryClosedProfileDef", "AREA", None, curve)


def mapped(m, item, operator=None):
    source = m.new("IfcRepresentationMap", m.axes(), m.body([item]))
    return m.new(
        "IfcMappedItem", source, operator or m.new("IfcCartesianTransformationOperator3D", None, None, m.point(0, 0, 0))
    )


@pytest.fixture(params=[("IFC2X3", "mm"), ("IFC4", "m"), ("IFC4X3", "ft")], ids=lambda param: param[0])
def m(request):
    return Modeller(schema=request.param[0], unit=request.param[1])


def test_openings_are_cut_at_their_height(m):
    m.wall((0, 0), (6, 0), 0, 3, holes=[Hole(2, 1.5, 0.9, 1.5), Hole(4.5, 0.6, 2.4, 0.3)])
    solid = element(m).solid
    assert [solid.section(z).area for z in (0.5, 1.5, 2.5, 3.1)] == pytest.approx([1.44, 1.08, 1.296, 0])
    assert solid.spans(2, 0) == [pytest.approx((0, 0.9)), pytest.approx((2.4, 3))]


def test_a_gable_clipped_by_two_roof_planes(m):
    body = minus(m, m.box(0, 8, 0.24, 0, 10), half_space(m, (0, 0, 2), (-0.6, 0, 0.8)))
    solid = solid_of(m, minus(m, body, half_space(m, (8, 0, 2), (-0.6, 0, -0.8), agreement=True)))
    assert [solid.section(z).area for z in (1, 3.5)] == pytest.approx([8 * 0.24, 4 * 0.24])
    assert solid.bounds[5] == pytest.approx(5, abs=0.01)


def test_a_bounded_half_space_clips_only_inside_its_boundary(m):
    solid = solid_of(
        m, minus(m, m.box(0, 8, 0.24, 0, 3), half_space(m, (0, 0, 1), (0, 0, 1), boundary=rectangle(-1, -1, 3, 1)))
    )
    assert [solid.section(z).area for z in (0.5, 2)] == pytest.approx([8 * 0.24, 5 * 0.24])


@pytest.mark.parametrize(("operator", "length"), [("DIFFERENCE", 3), ("UNION", 6), ("INTERSECTION", 1)])
def test_booleans(m, operator, length):
    item = m.new("IfcBooleanResult", operator, m.box(0, 4, 0.2, 0, 3), m.box(3, 6, 0.2, 0, 3))
    assert solid_of(m, item).section(1).area == pytest.approx(length * 0.2)


def test_an_elevation_extruded_through_the_thickness(m):
    profile = m.new(
        "IfcArbitraryProfileDefWithVoids",
        "AREA",
        None,
        m.ring([(0, 0), (6, 0), (6, 2), (0, 5)]),
        [m.ring(rectangle(1, 1, 2, 2))],
    )
    solid = solid_of(m, m.extrude(profile, 0.3, m.axes(z=(0, -1, 0))))
    assert [solid.section(z).area for z in (0.5, 1.5, 4)] == pytest.approx([1.8, 1.5, 0.6])


def test_a_leaning_extrusion_keeps_its_section(m):
    item = m.box(0, 4, 0.2, 0, 5)
    item.ExtrudedDirection = m.direction(0, 0.6, 0.8)
    solid = solid_of(m, item)
    assert (solid.section(3).area, solid.bounds[5]) == pytest.approx((0.8, 4))


@pytest.mark.parametrize("by_points", [False, True])
def test_arcs_trimmed_by_angle_or_by_point(m, by_points):
    def arc(radius, forward):
        ends = (
            [[m.point(radius, 0)], [m.point(0, radius)]]
            if by_points
            else [[m.new("IfcParameterValue", a)] for a in (0.0, math.pi / 2)]
        )
        circle = m.new("IfcCircle", m.new("IfcAxis2Placement2D", m.point(0, 0)), radius * m.scale)
        return m.new(
            "IfcTrimmedCurve",
            circle,
            *ends[:: 1 if forward else -1],
            forward,
            "CARTESIAN" if by_points else "PARAMETER",
        )

    lines = [m.new("IfcPolyline", [m.point(*a), m.point(*b)]) for a, b in (((0, 4), (0, 3.7)), ((3.7, 0), (4, 0)))]
    segments = [
        m.new("IfcCompositeCurveSegment", "CONTINUOUS", True, c)
        for c in (arc(4, True), lines[0], arc(3.7, False), lines[1])
    ]
    solid = solid_of(m, m.extrude(closed_profile(m, m.new("IfcCompositeCurve", segments, False)), 3))
    assert solid.section(1).area == pytest.approx(math.pi / 4 * (4**2 - 3.7**2), rel=2e-3)


def test_indexed_arcs_and_polygonal_faces():
    m = Modeller()
    points = m.new("IfcCartesianPointList2D", [(-1.0, 0.0), (0.0, 1.0), (1.0, 0.0)])
    curve = m.new("IfcIndexedPolyCurve", points, [m.new("IfcArcIndex", (1, 2, 3)), m.new("IfcLineIndex", (3, 1))])
    corners = m.new("IfcCartesianPointList3D", [(5.0, 0.0, 0.0), (7.0, 0.0, 0.0), (5.0, 2.0, 0.0), (5.0, 0.0, 2.0)])
    faces = [m.new("IfcIndexedPolygonalFace", face) for face in ((1, 3, 2), (1, 2, 4), (2, 3, 4), (1, 4, 3))]
    solid = solid_of(m, m.extrude(closed_profile(m, curve), 3), m.new("IfcPolygonalFaceSet", corners, None, faces))
    assert solid.section(1).area == pytest.approx(math.pi / 2 + 0.5, rel=1e-3)


@pytest.mark.parametrize("fault", ["wound at random", "doubled", "cracked"])
def test_badly_made_surfaces(m, fault):
    points = [(x, y, z) for z in (0, 3) for x, y in rectangle(0, 0, 5, 0.3)]
    faces = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (5, 6, 2, 1), (2, 3, 7, 6), (7, 4, 0, 3)]
    if fault == "doubled":
        faces += [face[::-1] for face in faces]
    if fault == "cracked":
        points += [(0.0004, 0, 0), (0.0004, 0, 3)]
        faces[2] = (8, 1, 5, 9)
    assert solid_of(m, m.faceted(points, faces, "surface")).section(1).area == pytest.approx(1.5, rel=1e-3)


def test_mapped_items_scale_and_mirror(m):
    mirror = m.new(
        "IfcCartesianTransformationOperator3DnonUniform",
        m.direction(1, 0, 0),
        m.direction(0, -1, 0),
        m.point(0, 0, 1),
        2.0,
        m.direction(0, 0, 1),
        1.0,
        1.0,
    )
    m.product("IfcWall", "Wall", m.placement(), [mapped(m, mapped(m, m.prism(rectangle(0, 1, 2, 1.2), 0, 3)), mirror)])
    assert element(m).solid.bounds == pytest.approx((0, -1.2, 1, 4, -1, 4))


def test_what_is_not_cut_directly_goes_to_the_kernel(m):
    centre = m.new("IfcAxis2Placement2D", m.point(0, 0))
    profile = m.new("IfcIShapeProfileDef", "AREA", None, centre, *(size * m.scale for size in (0.2, 0.4, 0.01, 0.02)))
    assert solid_of(m, m.extrude(profile, 3)).section(1).area == pytest.approx(2 * 0.2 * 0.02 + 0.36 * 0.01)


def test_a_project_library_in_other_units_is_ignored():
    m = Modeller(unit="mm")
    metres = m.new("IfcUnitAssignment", [m.new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")])
    m.root("IfcProjectLibrary", "Library", UnitsInContext=metres)
    block = m.new("IfcCsgSolid", m.new("IfcBlock", m.axes(), 3000.0, 300.0, 2000.0))
    assert solid_of(m, m.box(5, 6, 0.3, 0, 2), block).section(1).area == pytest.approx(0.3 + 0.9)


def test_a_wall_made_of_parts_counts_only_its_brick(m):
    wall = m.product("IfcWall", "Wall", m.placement(), [])
    for material, y0, y1 in (("Mineral wool insulation", 0.24, 0.34), ("Ziegel", 0, 0.24)):
        m.product(
            "IfcBuildingElementPart", "", m.placement(), [m.prism(rectangle(0, y0, 5, y1), 0, 3)], material, whole=wall
        )
    m.open(wall, Hole(2.5, 1, 0, 2.1), 1.0)
    storey = ifcseismic.measure(m.finish()).buildings[0].storeys[0]
    assert (storey.walls[0].section_area_m2, storey.longitudinal.net_wall_area_m2) == pytest.approx(
        (4 * 0.34, 4 * 0.24), rel=1e-4
    )


@pytest.mark.parametrize("fault", ["no body", "absurd size", "open surface"])
def test_unreadable_geometry_is_listed_and_makes_the_verdict_provisional(m, fault):
    room(m)
    items = {"no body": [], "absurd size": [m.box(0, 4, 0.24, 0, 3)]}.get(fault)
    items = (
        [
            m.faceted(
                [(0, 0, 0), (4, 0, 0), (4, 0, 3), (0, 0, 3), (0, 1, 0), (0, 1, 3), (4, 1, 0), (4, 1, 3)],
                [(0, 1, 2, 3), (0, 4, 5, 3), (1, 6, 7, 2)],
                "surface",
            )
        ]
        if items is None
        else items
    )
    wall = m.product("IfcWall", "Broken", m.placement((1, 2)), items)
    if fault == "absurd size":
        items[0].SweptArea.XDim = 1e15
    building = ifcseismic.measure(m.finish()).buildings[0]
    assert [w.role for w in building.storeys[0].walls if w.global_id == wall.GlobalId] == ["unreadable"]
    assert [(n.elements, n.provisional) for n in building.warnings if n.code == "unreadable_elements"] == [
        ((wall.GlobalId,), True)
    ]


def test_an_arc_keeps_its_area_against_a_straight_face():
    """A segment of 20 degrees and radius 10 m is 50 x (0.349066 - 0.342020) m2. Plain chords would lose 4 % of it."""
    m = Modeller()
    circle = m.new("IfcCircle", m.new("IfcAxis2Placement2D", m.point(0, 0)), 10.0)
    points = conic_arc(circle, 0.0, math.radians(20), True)[:, :2]
    assert shapely.Polygon(points).area == pytest.approx(0.35228, rel=1e-3)


def test_an_advanced_brep_of_flat_faces_with_edges_used_both_ways():
    m = Modeller()
    corners = [m.new("IfcVertexPoint", m.point(*xyz)) for xyz in ((0, 0, 0), (2, 0, 0), (0, 2, 0), (0, 0, 2))]
    edges = {(a, b): m.new("IfcEdge", corners[a], corners[b]) for a in range(4) for b in range(a + 1, 4)}

    def face(*ring):
        sides = zip(ring, (*ring[1:], ring[0]), strict=True)
        used = [m.new("IfcOrientedEdge", EdgeElement=edges[min(a, b), max(a, b)], Orientation=a < b) for a, b in sides]
        bound = m.new("IfcFaceOuterBound", m.new("IfcEdgeLoop", used), True)
        return m.new("IfcAdvancedFace", [bound], m.new("IfcPlane", m.axes()), True)

    shell = m.new("IfcClosedShell", [face(0, 2, 1), face(0, 1, 3), face(1, 2, 3), face(0, 3, 2)])
    assert solid_of(m, m.new("IfcAdvancedBrep", shell)).section(1).area == pytest.approx(0.5)
