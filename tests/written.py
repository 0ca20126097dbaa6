"""Reads a written IFC file back with ifcopenshell alone, for the tests of the writers and the plugins."""

from collections import Counter
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate

import ifcseismic
from helpers import FACTS, ROOT
from modeller import Modeller

# As the manual gives them: red, green, blue and transparency.
RED, AMBER, BLUE, GREY = (204, 16, 24, 0.0), (245, 190, 50, 0.0), (130, 175, 220, 0.45), (222, 222, 222, 0.6)
COLOUR_OF = {"fail": RED, "undetermined": AMBER, "pass": BLUE, "not_appraised": GREY}
GREEN = (0, 255, 0, 0.0)
TOOLS = ROOT / ".tools"  # where .ci/install-tools puts what pip cannot install beside the package


def appraise(source, **facts):
    return ifcseismic.appraise(source, ifcseismic.Survey(**{**FACTS, **facts}))


def with_statuses(result, statuses):
    """The result with some walls' and columns' statuses set, by GlobalId."""

    def changed(members):
        found = [replace(m, status=statuses.get(m.global_id, m.status)) for m in members]
        return tuple(replace(m, rule=None) if m.status == "not_appraised" else m for m in found)

    (building,) = result.buildings
    storeys = tuple(replace(s, walls=changed(s.walls), columns=changed(s.columns)) for s in building.storeys)
    return replace(result, buildings=(replace(building, storeys=storeys),))


def write_back(source, out, statuses=None, lang="en", **facts):
    """Appraises `source`, writes it to `out` and opens that."""
    result = appraise(source, **facts)
    ifcseismic.write_ifc(with_statuses(result, statuses) if statuses else result, source, out, lang)
    return ifcopenshell.open(out)


def appraisal_of(entity):
    """Its one SeismicAppraisal set."""
    links = [link for link in entity.IsDefinedBy if link.is_a("IfcRelDefinesByProperties")]
    (pset,) = (d for link in links if getattr(d := link.RelatingPropertyDefinition, "Name", "") == "SeismicAppraisal")
    return {entry.Name: entry.NominalValue.wrappedValue for entry in pset.HasProperties}


def statuses_in(file, kind="IfcWall"):
    return [appraisal_of(entity)["Status"] for entity in file.by_type(kind)]


def colours_of(product):
    """Those of the triangles that ifcopenshell's geometry engine makes."""
    settings = ifcopenshell.geom.settings()
    settings.set("disable-opening-subtractions", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    used = [shape.geometry.materials[index] for index in set(shape.geometry.material_ids)]
    return {
        (*(round(255 * c) for c in m.diffuse.components), round(m.transparency, 2) if m.has_transparency() else 0.0)
        for m in used
    }


def count(file):
    return len(file.entity_names())


def errors(file, express_rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=express_rules)
    return Counter(str(entry.get("attribute") or entry["message"])[:80] for entry in log.statements)


def differences(before, after):
    """The entities of `before` that `after` lacks or has changed."""
    texts = {entity.id(): str(entity) for entity in after}
    return [entity for entity in before if texts.get(entity.id()) != str(entity)]


def green(m, item):
    """Gives an item a style of its own, as authoring programs do."""
    shading = m.new("IfcSurfaceStyleShading", m.new("IfcColourRgb", None, 0.0, 1.0, 0.0))
    style = m.new("IfcSurfaceStyle", "Green", "BOTH", [shading])
    wrapped = style if m.file.schema == "IFC4X3" else m.new("IfcPresentationStyleAssignment", [style])
    m.new("IfcStyledItem", item, [wrapped])
    return item


def mapped(m, source):
    return m.new("IfcMappedItem", source, m.new("IfcCartesianTransformationOperator3D", LocalOrigin=m.point(0, 0, 0)))


def map_of(m, *items):
    return m.new("IfcRepresentationMap", m.axes(), m.body(items))


def clipped(m, solid, z=2.8):
    above = m.new("IfcHalfSpaceSolid", m.new("IfcPlane", m.axes((0, 0, z))), False)
    return m.new("IfcBooleanClippingResult", "DIFFERENCE", solid, above)


def square_of(m, items):
    """A roofed room, 5 m square. `items()` gives the body of a wall 5 m long, and is called for each of the four."""
    m.level("1F", 0)
    corners = [(0, 0), (5, 0), (5, 5), (0, 5)]
    ends = zip(corners, [*corners[1:], corners[0]], strict=True)
    walls = [m.product("IfcWall", "Wall", m.placement(a, b), items(), "Clay brick") for a, b in ends]
    m.slab(corners, 3.0)
    return walls


def wall_box(m):
    return m.box(0, 5, 0.24, 0, 3)


def square(schema="IFC4", **options):
    """A Modeller that holds that room, and its walls."""
    m = Modeller(schema=schema, **options)
    return m, square_of(m, lambda: [wall_box(m)])


def mixed(walls, order=("fail", "pass", "fail", "undetermined")):
    return {wall.GlobalId: status for wall, status in zip(walls, order, strict=True)}
