"""Write-back on files that other people made."""

import re

import ifcopenshell
import pytest

from helpers import SHARED, needs_shared, run
from written import RED, appraisal_of, colours_of, count, differences, errors, write_back

pytestmark = needs_shared
# What may change: a style, or the reference that leads to a recoloured copy of shared geometry.
STYLING = ("IfcStyledItem", "IfcIndexedColourMap", "IfcColourRgbList")
WAY_TO_A_COPY = ("IfcMappedItem", "IfcShapeRepresentation", "IfcProductDefinitionShape", "IfcRepresentationMap")
WAY_TO_A_COPY += ("IfcBooleanResult", "IfcWall", "IfcColumn")
FLAGS = ("--intensity", 8, "--year", 1975, "--mortar", "M2.5", "--structure", "masonry")


@pytest.mark.parametrize("name", ["plain", "ifc2x3_mm_overlapping"])
def test_exactly_44_walls_of_the_reference_fail_and_are_red(name, tmp_path):
    source = SHARED / "reference" / f"{name}.ifc"
    out = write_back(source, tmp_path / "1.ifc")
    failing = {wall.id() for wall in out.by_type("IfcWall") if appraisal_of(wall)["Status"] == "fail"}
    red = {e.id() for e in (*out.by_type("IfcWall"), *out.by_type("IfcSlab")) if RED in colours_of(e)}
    assert len(failing) == 44 and red == failing
    assert errors(out) - errors(ifcopenshell.open(source)) == {}
    assert count(write_back(tmp_path / "1.ifc", tmp_path / "2.ifc")) == count(out)


@pytest.mark.parametrize("name", ["raw_gbk_crlf.ifc", "raw_utf8_bom.ifc", "windows_path.ifc", "zipped.ifczip"])
def test_awkward_files_come_out_as_the_clean_one(name, tmp_path):
    clean = write_back(SHARED / "awkward/clean.ifc", tmp_path / "clean.ifc")
    out = write_back(SHARED / "awkward" / name, tmp_path / "out.ifc")
    assert "首层承重墙" in [storey.Name for storey in out.by_type("IfcBuildingStorey")]
    assert list(map(appraisal_of, out.by_type("IfcWall"))) == list(map(appraisal_of, clean.by_type("IfcWall")))
    assert count(out) == count(clean)
    assert differences(ifcopenshell.open(SHARED / "awkward/clean.ifc"), clean) == []


def plain_statements(path):
    """By number, without spaces. None for one with text that has to be escaped again."""
    found = re.findall(rb"(?ms)^#(\d+) ?=(.*?\)) ?;\s*$", path.read_bytes())
    return {int(number): body if body.isascii() and b"\\" not in body else None for number, body in found}


@pytest.mark.parametrize("source", sorted((SHARED / "models").glob("*.ifc")), ids=lambda path: path.stem)
def test_a_real_model_keeps_every_entity_and_value(source, tmp_path):
    assert run("appraise", source, *FLAGS, "--write", "ifc", "--out", tmp_path).exit_code == 0
    out = ifcopenshell.open(tmp_path / "appraised.ifc")
    before, after = plain_statements(source), plain_statements(tmp_path / "appraised.ifc")
    assert len(before) > 40 and before.keys() <= after.keys()
    for number in (number for number, body in before.items() if body and body != after[number]):
        entity = out.by_id(number)
        if entity.is_a() not in STYLING:
            assert any(map(entity.is_a, WAY_TO_A_COPY))
            assert re.sub(rb"#\d+", b"#", before[number]) == re.sub(rb"#\d+", b"#", after[number])
    new_styles = [styled for styled in out.by_type("IfcStyledItem") if styled.id() not in before]
    assert all(styled.Item is None or styled.Item.is_a("IfcRepresentationItem") for styled in new_styles)
    for kind in ("IfcBuilding", "IfcBuildingStorey", "IfcWall", "IfcColumn"):
        for entity in out.by_type(kind):
            assert appraisal_of(entity)["Status"] in ("pass", "fail", "undetermined", "not_appraised")
