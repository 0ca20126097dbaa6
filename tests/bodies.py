"""Ways in which authoring programs share, nest and colour a wall's geometry. Each draws a room and gives its walls."""

from written import clipped, green, map_of, mapped, square_of, wall_box


def own_styles(m):
    return square_of(m, lambda: [green(m, wall_box(m))])


def two_styles(m):
    return square_of(m, lambda: [green(m, green(m, wall_box(m)))])


def material_colour(m):
    styled = m.file.get_inverse(green(m, wall_box(m))).pop()
    styled.Item = None
    shown = m.new("IfcStyledRepresentation", m.context, "Style", "Material", [styled])
    m.new("IfcMaterialDefinitionRepresentation", None, None, [shown], m.material("Clay brick"))
    return square_of(m, lambda: [wall_box(m)])


def several_items(m):
    return square_of(m, lambda: [green(m, m.box(0, 2, 0.24, 0, 3)), m.box(2, 5, 0.24, 0, 3)])


def shared_item(m):
    item = green(m, wall_box(m))
    return square_of(m, lambda: [item])


def shared_shape(m):
    walls = square_of(m, lambda: [wall_box(m)])
    shape = walls[0].Representation
    axis = m.new("IfcShapeRepresentation", m.context, "Axis", "Curve2D", [m.ring([(0, 0), (5, 0)])])
    shape.Representations = [axis, *shape.Representations]
    for wall in walls[1:]:
        unused, wall.Representation = wall.Representation, shape
        m.file.remove(unused.Representations[0])
        m.file.remove(unused)
    return walls


def shared_map(m):
    source = map_of(m, green(m, wall_box(m)))
    walls = square_of(m, lambda: [mapped(m, source)])
    kind = m.root("IfcWallType", "Brick 240", RepresentationMaps=[source], PredefinedType="STANDARD")
    for wall in walls:
        m.relate("IfcRelDefinesByType", kind, wall)
    return walls


def styled_mapped_item(m):
    source = map_of(m, wall_box(m))
    return square_of(m, lambda: [green(m, mapped(m, source))])


def nested_maps(m):
    source = map_of(m, mapped(m, map_of(m, green(m, wall_box(m)))))
    return square_of(m, lambda: [mapped(m, source)])


def styled_under_clipping(m):
    return square_of(m, lambda: [clipped(m, clipped(m, green(m, wall_box(m)), 2.9))])


def shared_under_clipping(m):
    solid = wall_box(m)
    items = iter([solid, clipped(m, solid), clipped(m, solid, 2.7), clipped(m, solid, 2.6)])
    return square_of(m, lambda: [next(items)])


def mapped_clipping(m):
    source = map_of(m, clipped(m, green(m, wall_box(m))))
    return square_of(m, lambda: [mapped(m, source)])


def styled_faces(m):
    brep = m.faceted_box(0, 5, 0.24, 0, 3, "brep")
    green(m, brep.Outer.CfsFaces[2])
    source = map_of(m, brep)
    return square_of(m, lambda: [mapped(m, source)])


def styled_shell(m):
    def surface():
        model = m.faceted_box(0, 5, 0.24, 0, 3, "surface")
        green(m, model.FbsmFaces[0])
        return [model]

    return square_of(m, surface)


BODIES = (
    *(own_styles, two_styles, material_colour, several_items, shared_item, shared_shape, shared_map),
    *(styled_mapped_item, nested_maps, styled_under_clipping, shared_under_clipping, mapped_clipping),
    *(styled_faces, styled_shell),
)
