"""The property sets: their values, and which entity gets which."""

import pytest

import bodies
import ifcseismic
from building_types import Frame
from helpers import BLOCK, drawn, room
from modeller import Modeller
from written import (
    AMBER,
    BLUE,
    GREY,
    RED,
    appraisal_of,
    appraise,
    colours_of,
    count,
    differences,
    errors,
    mixed,
    square,
    statuses_in,
    write_back,
)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_44_failing_walls_are_red_and_nothing_else_changes(schema, tmp_path):
    source = drawn(schema=schema).save(tmp_path / "in.ifc")
    saved = source.read_bytes()
    out = write_back(source, tmp_path / "out.ifc")
    found = [(appraisal_of(wall)["Status"], colours_of(wall)) for wall in out.by_type("IfcWall")]
    assert (found.count(("fail", {RED})), found.count(("pass", {BLUE}))) == (44, 36)
    assert source.read_bytes() == saved and out.schema == schema and not errors(out)
    assert (tmp_path / "out.ifc").read_bytes().startswith(saved[: saved.rindex(b"ENDSEC")])


def test_the_output_keeps_the_rules_of_its_schema(schema, tmp_path):
    m = Modeller(schema=schema)
    walls = bodies.mapped_clipping(m)
    m.column((2, 2), 0, 3)
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls), lang="zh")
    assert out.schema == schema
    assert errors(out, express_rules=True) == {}


def test_the_figures_of_the_building_its_storeys_and_a_wall(tmp_path):
    out = write_back(drawn().finish(), tmp_path / "out.ifc")
    building = appraisal_of(out.by_type("IfcBuilding")[0])
    assert (building["Status"], building["Verdict"], building["Provisional"]) == ("fail", "fail", True)
    assert (building["Class"], building["Intensity"], building["GoverningStorey"]) == ("A", 8, 1)
    ground, *_, roof = map(appraisal_of, out.by_type("IfcBuildingStorey"))
    assert (ground["Status"], ground["Number"], roof["Status"]) == ("fail", 1, "not_appraised")
    assert ground["Reason"] and roof["Reason"]
    assert ground["TransverseNetArea"] == pytest.approx(24.68, abs=0.01)
    assert ground["LongitudinalNetArea"] == pytest.approx(17.13, abs=0.01)
    facade = appraisal_of(out.by_type("IfcWall")[0])
    assert facade["NetArea"] == pytest.approx((29.04 - 8 * 1.8) * 0.24)
    assert (facade["Status"], facade["Storey"], facade["Direction"]) == ("fail", "1F", "longitudinal")
    assert facade["Index"] < 1 and facade["Clause"] == "5.2.15" and "5.2.15" in facade["Reason"]
    # One that passes still tells that the building does not.
    assert {appraisal_of(wall)["BuildingVerdict"] for wall in out.by_type("IfcWall")} == {"fail"}


@pytest.mark.parametrize(("unit", "metres"), [("m", 1), ("mm", 0.001), ("ft", 0.3048)])
def test_measures_are_in_the_units_of_the_file(unit, metres, schema, tmp_path):
    m = drawn(unit=unit, schema=schema)
    units = m.project.UnitsInContext
    area = units.Units[1]
    if unit == "mm":
        area.Prefix = "MILLI"
    elif unit == "ft":
        factor = m.new("IfcMeasureWithUnit", m.new("IfcAreaMeasure", 0.09290304), area)
        area = m.new("IfcConversionBasedUnit", m.new("IfcDimensionalExponents", 2, *[0] * 6), "AREAUNIT", "ft2", factor)
    force = m.new("IfcSIUnit", UnitType="FORCEUNIT", Prefix="KILO", Name="NEWTON")
    units.Units = [units.Units[0], area, units.Units[2], *([force] if unit == "mm" else [])]
    out = write_back(m.finish(), tmp_path / "out.ifc")
    ground = appraisal_of(out.by_type("IfcBuildingStorey")[0])
    assert appraisal_of(out.by_type("IfcBuilding")[0])["Height"] == pytest.approx(12 / metres)
    assert ground["FloorArea"] == pytest.approx(381.59 / metres**2, rel=1e-4)
    assert ground["StoreyShear"] == pytest.approx(2491 if unit == "mm" else 2491e3, rel=1e-3)
    kinds = {entry.Name: entry.NominalValue.is_a() for entry in out.by_type("IfcPropertySingleValue")}
    assert [kinds[name] for name in ("Height", "NetArea", "StoreyShear", "Index", "Status")] == [
        f"Ifc{kind}" for kind in ("LengthMeasure", "AreaMeasure", "ForceMeasure", "RatioMeasure", "Label")
    ]


def test_what_is_not_known_or_not_covered_never_shows_as_a_pass(tmp_path):
    file = drawn().finish()
    unknown = write_back(file, tmp_path / "out.ifc", mortar=None)
    assert statuses_in(unknown, "IfcBuilding") == ["undetermined"]
    assert (statuses_in(unknown)[0], colours_of(unknown.by_type("IfcWall")[0])) == ("undetermined", {AMBER})
    steel = write_back(file, tmp_path / "out.ifc", structure="steel")
    kinds = ("IfcBuilding", "IfcBuildingStorey", "IfcWall")
    assert {status for kind in kinds for status in statuses_in(steel, kind)} == {"not_appraised"}
    assert all(appraisal_of(entity)["Reason"] for kind in kinds for entity in steel.by_type(kind))
    assert colours_of(steel.by_type("IfcWall")[0]) == {GREY}


def test_a_wall_through_several_storeys_shows_its_worst(tmp_path):
    m = drawn()
    facades = [wall for wall in m.file.by_type("IfcWall") if wall.Name == "Facade"][::2]
    facades[0].Representation.Representations[0].Items[0].Depth = 12.0
    for upper in facades[1:]:
        upper.Representation = None
        upper.HasOpenings[0].RelatingBuildingElement = facades[0]
    result = appraise(m.finish())
    own = [w for s in result.buildings[0].storeys for w in s.walls if w.global_id == facades[0].GlobalId and w.index]
    assert {wall.status for wall in own} == {"pass", "fail"}
    out = write_back(m.file, tmp_path / "out.ifc")
    written = appraisal_of(out.by_id(facades[0].id()))
    assert (written["Status"], written["Index"]) == ("fail", pytest.approx(min(w.index for w in own), abs=1e-4))


def test_every_element_that_models_a_failing_column_is_red(schema, tmp_path):
    m = Modeller(schema=schema)
    Frame(storeys=1, column=(0.25, 0.25)).draw(m)
    twin = m.column((0, 0), 0, 3.6, (0.25, 0.25))
    out = write_back(m.finish(), tmp_path / "out.ifc", intensity=9, concrete="C15", mortar=None)
    for column in (out.by_type("IfcColumn")[0], out.by_id(twin.id())):
        assert (appraisal_of(column)["Status"], colours_of(column)) == ("fail", {RED})
        assert appraisal_of(column)["SectionArea"] == pytest.approx(0.0625)


@pytest.mark.parametrize("resaved", [False, True])
def test_appraising_the_output_again_replaces_the_results(resaved, schema, tmp_path):
    first = write_back(drawn(schema=schema).finish(), tmp_path / "1.ifc")
    if resaved:
        first.write(tmp_path / "1.ifc")
    same = write_back(tmp_path / "1.ifc", tmp_path / "2.ifc")
    better = write_back(tmp_path / "2.ifc", tmp_path / "3.ifc", mortar="M10")
    assert count(first) == count(same) == count(better)
    assert (statuses_in(same).count("fail"), statuses_in(better).count("fail")) == (44, 0)
    assert colours_of(better.by_type("IfcWall")[0]) == {BLUE}
    assert {e.GlobalId for e in better.by_type("IfcRoot")} == {e.GlobalId for e in first.by_type("IfcRoot")}
    assert not errors(better)


def test_other_property_sets_stay_as_they_are_even_if_shared(schema, tmp_path):
    m, walls = square(schema)
    common = m.properties(walls[0], {"IsExternal": True}, "Pset_WallCommon")
    stale = m.properties(walls[0], {"Status": "pass", "Note": "kept"}, "SeismicAppraisal")
    for wall in walls[1:]:
        m.relate("IfcRelDefinesByProperties", common, wall)
        m.relate("IfcRelDefinesByProperties", stale, wall)
    common.HasProperties += stale.HasProperties[1:]
    out = write_back(m.finish(), tmp_path / "out.ifc", mixed(walls))
    assert statuses_in(out) == ["fail", "pass", "fail", "undetermined"]
    gone = sorted(entity.is_a() for entity in differences(m.file, out))
    assert gone == ["IfcPropertySet", "IfcPropertySingleValue", "IfcRelDefinesByProperties"]
    assert not errors(out)


@pytest.mark.parametrize("repeated", ["0repeated0000000000000", ""])
def test_walls_with_one_global_id_each_get_their_own_result(repeated, tmp_path):
    m = drawn()
    expected = statuses_in(write_back(m.finish(), tmp_path / "out.ifc"))
    for wall in m.file.by_type("IfcWall"):
        wall.GlobalId = repeated
    out = write_back(m.file, tmp_path / "out.ifc")
    assert statuses_in(out) == expected and expected.count("fail") == 44
    assert len({pset.GlobalId for pset in out.by_type("IfcPropertySet")}) == len(out.by_type("IfcPropertySet"))


@pytest.mark.parametrize("same_names", [False, True])
def test_a_failing_storey_never_takes_the_pass_of_one_with_its_global_id(same_names, tmp_path):
    m = drawn()
    for storey in m.file.by_type("IfcBuildingStorey"):
        storey.GlobalId = "0repeated0000000000000"
        storey.Name = "Level" if same_names else storey.Name
    found = statuses_in(write_back(m.finish(), tmp_path / "out.ifc"), "IfcBuildingStorey")
    assert found[0] == "fail"
    assert same_names or found[3:] == ["pass", "not_appraised"]


def test_a_wall_that_only_holds_walls_takes_no_result_of_theirs(tmp_path):
    m = Modeller()
    m.level("1F", 0)
    stack = m.product("IfcWall", "Stacked wall", m.placement(), [])
    part = room(m)[0]
    m.relate("IfcRelAggregates", stack, part)
    stack.GlobalId = part.GlobalId
    out = write_back(m.finish(), tmp_path / "out.ifc", {part.GlobalId: "fail"})
    assert statuses_in(out)[:2] == ["not_appraised", "fail"]
    assert "one by one" in appraisal_of(out.by_id(stack.id()))["Reason"]


def test_each_of_several_buildings_gets_its_own_verdict(tmp_path):
    m = Modeller()
    BLOCK.draw(m)
    m.add_building("Gatehouse")
    m.level("Gatehouse 1F", 20)
    room(m, 4, 4, z=20)
    m.add_building("Planned")
    assert statuses_in(write_back(m.finish(), tmp_path / "out.ifc"), "IfcBuilding") == ["fail", "pass", "not_appraised"]


def test_the_result_of_another_model_is_refused(tmp_path):
    with pytest.raises(ifcseismic.InputError, match="another model"):
        ifcseismic.write_ifc(appraise(square(name="One")[0].finish()), square()[0].finish(), tmp_path / "out.ifc")
    assert not list(tmp_path.iterdir())
