"""Each wall gets its own colour, however its geometry is shared, and nothing else changes colour."""

import ifcopenshell
import ifcopenshell.util.element
import pytest

import bodies
from modeller import Modeller
from written import (
    BLUE,
    COLOUR_OF,
    GREEN,
    RED,
    appraisal_of,
    colours_of,
    count,
    differences,
    errors,
    green,
    map_of,
    mapped,
    mixed,
    square,
    square_of,
    wall_box,
    write_back,
)


def shown(file, statuses):
    return {name: colours_of(file.by_guid(name)) for name in statuses}


def wanted(statuses):
    return {name: {COLOUR_OF[status]} for name, status in statuses.items()}


@pytest.mark.parametrize("draw", bodies.BODIES)
def test_each_wall_has_its_own_colour_on_every_run(draw, schema, tmp_path):
    m = Modeller(schema=schema)
    walls = draw(m)
    statuses, others = mixed(walls), mixed(walls, ("pass", "pass", "not_appraised", "fail"))
    first = write_back(m.save(tmp_path / "0.ifc"), tmp_path / "1.ifc", statuses)
    assert shown(first, statuses) == wanted(statuses)
    assert errors(first).keys() <= errors(m.file).keys()

    assert count(write_back(tmp_path / "1.ifc", tmp_path / "2.ifc", statuses)) == count(first)
    third = write_back(tmp_path / "2.ifc", tmp_path / "3.ifc", others)
    assert shown(third, others) == wanted(others)
    fourth = write_back(tmp_path / "3.ifc", tmp_path / "4.ifc", statuses)
    assert shown(fourth, statuses) == wanted(statuses)
    assert count(fourth) == count(third)


def test_no_style_of_the_input_is_left_on_the_way_to_a_wall(tmp_path):
    """The geometry engine lets the outer style win here, but other viewers do not."""
    for draw in (bodies.two_styles, bodies.styled_mapped_item, bodies.styled_under_clipping, bodies.styled_faces):
        m = Modeller()
        wall = draw(m)[0]
        out = write_back(m.finish(), tmp_path / "out.ifc", {wall.GlobalId: "fail"})
        items = [e for e in out.traverse(out.by_id(wall.id()).Representation) if e.is_a("IfcRepresentationItem")]
        names = {styled.Styles[0].Styles[0].Name for item in items for styled in item.StyledByItem}
        assert names == {"SeismicAppraisal fail"}, draw


def test_geometry_that_walls_of_one_status_share_stays_shared(schema, tmp_path):
    m = Modeller(schema=schema)
    walls = bodies.shared_map(m)
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls, ["fail"] * 4))
    assert len(out.by_type("IfcRepresentationMap")) == 1
    assert [entity.is_a() for entity in differences(m.file, out)] == ["IfcStyledItem"]


@pytest.mark.parametrize("sharing", ["map", "item", "shape", "operand"])
def test_another_kind_of_product_that_shares_the_geometry_keeps_its_colour(sharing, schema, tmp_path):
    m = Modeller(schema=schema)
    solid = green(m, wall_box(m))
    source = map_of(m, solid) if sharing == "map" else None
    walls = square_of(m, lambda: [mapped(m, source) if source else solid])
    items = {"map": lambda: [mapped(m, source)], "item": lambda: [solid], "operand": lambda: [bodies.clipped(m, solid)]}
    fence = m.product("IfcRailing", "Fence", m.placement((0, -9)), items.get(sharing, list)())
    if sharing == "shape":
        fence.Representation = walls[0].Representation
    statuses = mixed(walls)
    out = write_back(m.finish(), tmp_path / "1.ifc", statuses)
    assert shown(out, statuses) == wanted(statuses)
    assert colours_of(out.by_id(fence.id())) == {GREEN}
    assert count(write_back(tmp_path / "1.ifc", tmp_path / "2.ifc", statuses)) == count(out)


def test_a_shape_aspect_goes_on_describing_the_walls_own_solid(tmp_path):
    m, walls = square()
    shape = walls[0].Representation
    m.new("IfcShapeAspect", [m.body(shape.Representations[0].Items)], "Brick", None, True, shape)
    assert differences(m.finish(), write_back(m.file, tmp_path / "out.ifc")) == []


def test_a_copy_is_on_the_layer_of_its_original(schema, tmp_path):
    m = Modeller(schema=schema)
    walls = bodies.shared_shape(m)
    m.new("IfcPresentationLayerAssignment", "A-WALL", None, [walls[0].Representation.Representations[1]])
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls))
    for wall in out.by_type("IfcWall"):
        assert [layer.Name for layer in ifcopenshell.util.element.get_layers(out, wall)] == ["A-WALL"]
        assert [shape.RepresentationIdentifier for shape in wall.Representation.Representations] == ["Axis", "Body"]


def test_colours_given_face_by_face_are_replaced_too(tmp_path):
    m = Modeller()
    palette = m.new("IfcColourRgbList", [(0.0, 1.0, 0.0), (0.0, 0.0, 1.0)])

    def triangles():
        faces = m.faceted_box(0, 5, 0.24, 0, 3, "triangles")
        m.new("IfcIndexedColourMap", faces, None, palette, [1, 2] * 6)
        return [faces]

    walls = square_of(m, triangles)
    fence = m.product("IfcRailing", "Fence", m.placement((0, -9)), triangles())

    def face_colours(file, product):
        (colours,) = file.by_id(product.id()).Representation.Representations[0].Items[0].HasColours
        return {tuple(round(255 * c) for c in colours.Colours.ColourList[index - 1]) for index in colours.ColourIndex}

    first = write_back(m.finish(), tmp_path / "1.ifc", mixed(walls))
    second = write_back(tmp_path / "1.ifc", tmp_path / "2.ifc", mixed(walls, ["pass"] * 4))
    assert (face_colours(first, walls[0]), face_colours(second, walls[0])) == ({RED[:3]}, {BLUE[:3]})
    assert face_colours(second, fence) == {(0, 255, 0), (0, 0, 255)}
    assert count(second) == count(first)


def test_a_shape_as_old_programs_write_it(tmp_path):
    m, walls = square("IFC2X3")
    definition = walls[0].Representation
    walls[0].Representation = m.new("IfcProductRepresentation", None, None, definition.Representations)
    m.file.remove(definition)
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls))
    assert colours_of(out.by_id(walls[0].id())) == {RED}
    assert not errors(out)


def test_a_fallback_body_is_coloured_too(tmp_path):
    m, walls = square()
    spare = m.body([green(m, m.faceted_box(0, 5, 0.24, 0, 3, "triangles"))])
    spare.RepresentationIdentifier = "Body-FallBack"
    walls[0].Representation.Representations += (spare,)
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls))
    assert out.by_id(spare.id()).Items[0].StyledByItem[0].Styles[0].Styles[0].Name == "SeismicAppraisal fail"


def test_the_parts_of_a_wall_take_its_colour(schema, tmp_path):
    m = Modeller(schema=schema)
    walls = square_of(m, list)
    source = map_of(m, green(m, m.box(0, 5, 0.24, 0, 1.8)))
    parts = {
        m.product("IfcBuildingElementPart", "Leaf", wall.ObjectPlacement, [item], "Clay brick", wall).GlobalId: wall
        for wall in walls
        for item in (mapped(m, source), m.box(0, 5, 0.24, 1.8, 3))
    }
    statuses = mixed(walls)
    out = write_back(m.finish(), tmp_path / "out.ifc", statuses)
    assert shown(out, parts) == wanted({part: statuses[wall.GlobalId] for part, wall in parts.items()})
    assert appraisal_of(out.by_id(walls[0].id()))["Status"] == "fail"


def test_a_style_that_somebody_has_edited_is_not_used_again(schema, tmp_path):
    m, walls = square(schema)
    first = write_back(m.finish(), tmp_path / "1.ifc", mixed(walls))
    (style,) = (style for style in first.by_type("IfcSurfaceStyle") if style.Name == "SeismicAppraisal fail")
    style.Styles[0].SurfaceColour.Red = 0.0
    second = write_back(first, tmp_path / "2.ifc", mixed(walls))
    assert colours_of(second.by_id(walls[0].id())) == {RED}


def test_maps_nested_almost_to_the_limit(tmp_path):
    m = Modeller()
    source = map_of(m, wall_box(m))
    for _ in range(990):
        source = map_of(m, mapped(m, source))
    walls = square_of(m, lambda: [mapped(m, source)])
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls))
    item = out.by_id(walls[1].id()).Representation.Representations[0].Items[0]
    while item.is_a("IfcMappedItem"):
        item = item.MappingSource.MappedRepresentation.Items[0]
    assert item.StyledByItem[0].Styles[0].Styles[0].Name == "SeismicAppraisal pass"
