"""web-ifc, the engine of the That Open viewers, shares no code with ifcopenshell. It must see the same result."""

import json
import shutil
import subprocess

import pytest

import bodies
from helpers import ROOT, SHARED, drawn, needs_shared
from modeller import Modeller
from written import BLUE, COLOUR_OF, RED, appraisal_of, mixed, write_back

READER = ROOT / "tests" / "web_ifc"
pytestmark = pytest.mark.skipif(
    not (shutil.which("node") and (READER / "node_modules" / "web-ifc").is_dir()),
    reason="web-ifc is not installed; .ci/install-tools does it",
)


def read(folder, *paths):
    """For each file its schema, and its colours and properties by entity number."""
    subprocess.run(["node", READER / "read.js", folder / "read.json", *paths], check=True, timeout=120)
    return [
        (
            found["schema"],
            {int(number): set(map(tuple, colours)) for number, colours in found["colours"].items()},
            {int(number): values for number, values in found["properties"].items()},
        )
        for found in json.loads((folder / "read.json").read_text(encoding="utf-8"))
    ]


def test_colours_and_property_sets_of_a_building(schema, tmp_path):
    m = drawn(schema=schema, unit="mm")
    m.file.by_type("IfcBuildingStorey")[0].Name = "首层 'A'"
    out = write_back(m.finish(), tmp_path / "out.ifc", lang="zh")
    ((read_as, colours, properties),) = read(tmp_path, tmp_path / "out.ifc")
    walls = [wall.id() for wall in out.by_type("IfcWall")]
    found = [(properties[wall]["Status"], colours[wall]) for wall in walls]
    assert read_as == schema
    assert (found.count(("fail", {RED})), found.count(("pass", {BLUE}))) == (44, 36)
    assert properties[walls[0]]["Storey"] == "首层 'A'"
    assert properties[walls[0]]["NetArea"] == pytest.approx((29.04 - 8 * 1.8) * 0.24)
    assert properties[out.by_type("IfcBuilding")[0].id()]["Height"] == pytest.approx(12000)
    assert len(properties) == 80 + 5 + 1
    assert all(values == appraisal_of(out.by_id(number)) for number, values in properties.items())


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_shared_mapped_and_clipped_walls_each_have_their_own_colour(schema, tmp_path):
    wanted = {}
    for draw in bodies.BODIES:
        m = Modeller(schema=schema)
        walls, path = draw(m), tmp_path / f"{draw.__name__}.ifc"
        write_back(m.finish(), path, mixed(walls))
        wanted[path] = {wall.id(): {COLOUR_OF[mixed(walls)[wall.GlobalId]]} for wall in walls}
    for path, (_, colours, _) in zip(wanted, read(tmp_path, *wanted), strict=True):
        assert {number: colours[number] for number in wanted[path]} == wanted[path], path.name


@needs_shared
@pytest.mark.parametrize("name", ["cn_frame10", "homemaker_creative"])
def test_a_real_model_changes_colour_only_where_it_should(name, tmp_path):
    source = SHARED / "models" / f"{name}.ifc"
    out = write_back(source, tmp_path / "out.ifc", intensity=9)
    (_, before, _), (_, after, properties) = read(tmp_path, source, tmp_path / "out.ifc")
    members = {entity.id() for kind in ("IfcWall", "IfcColumn") for entity in out.by_type(kind)}
    assert after == before | {number: {COLOUR_OF[properties[number]["Status"]]} for number in members}
    assert {RED} in after.values()
