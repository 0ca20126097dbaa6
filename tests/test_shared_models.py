"""The public models: other people's files, against their labels."""

import csv
from functools import cache

import pytest

import ifcseismic
from helpers import FACTS, SHARED, needs_shared
from ifcseismic.ifc_reader.buildings import read_buildings
from ifcseismic.ifc_reader.source import open_model

pytestmark = needs_shared
MODELS = SHARED / "models"
FRAME_FACTS = {"intensity": 8, "class": "A", "concrete": "C30", "site_class": "II", "group": 1}


@cache
def rows(name):
    if not (MODELS / name).exists():
        return []
    with (MODELS / name).open(encoding="utf-8") as table:
        return list(csv.DictReader(table))


@pytest.mark.parametrize("label", rows("manifest.csv"), ids=lambda label: label["file"])
def test_model_is_appraised_with_its_floors_and_every_wall(label):
    result = ifcseismic.appraise(MODELS / label["file"], ifcseismic.Survey(intensity=8, year=1975, mortar="M2.5"))
    storeys = [storey for building in result.buildings for storey in building.storeys]
    if levels := [float(z) for z in label["floor_levels_m"].split()]:
        assert [z for z in levels if all(abs(storey.base_z_m - z) > 0.2 for storey in storeys)] == []
        assert len(storeys) <= len(levels) + int(label["optional_storeys"])
    walls = [wall for storey in storeys for wall in storey.walls]
    assert len({wall.global_id for wall in walls}) == int(label["walls"])
    assert all(wall.role == "seismic" or wall.reason for wall in walls)
    assert all(building.verdict != "pass" or building.provisional for building in result.buildings)
    assert ifcseismic.to_json(result, "zh").startswith('{"format":1')
    assert "np." not in repr([(building.governing, building.checks, building.storeys) for building in result.buildings])


def test_sections_agree_with_two_other_engines():
    misses = []
    for name in sorted({row["file"] for row in rows("sections.csv")}):
        solids = {e.global_id: e.solid for b in read_buildings(open_model(MODELS / name)) for e in b.elements}
        for row in (row for row in rows("sections.csv") if row["file"] == name):
            area, expected = solids[row["global_id"]].section(float(row["z_m"])).area, float(row["section_area_m2"])
            if abs(area - expected) > max(0.002, 0.01 * expected):
                misses.append(row)
    assert misses == []


@pytest.mark.parametrize("name", ["kit_institute", "masonry_aggregate", "schependomlaan_masonry"])
def test_real_masonry_gets_indices(name):
    survey = ifcseismic.Survey(intensity=8, year=1975, mortar="M2.5", structure="masonry")
    building = ifcseismic.appraise(MODELS / f"{name}.ifc", survey).buildings[0]
    for storey in (storey for storey in building.storeys if storey.kind == "storey"):
        for direction in (storey.transverse, storey.longitudinal):
            assert direction.beta > 0
            assert sum(line.tributary_area_m2 for line in direction.lines) == pytest.approx(storey.floor_area_m2)


@pytest.mark.parametrize(("name", "columns"), [("cn_school", [28] * 3), ("cn_frame10", [20] * 9)])
def test_real_frames(name, columns):
    building = ifcseismic.appraise(MODELS / f"{name}.ifc", ifcseismic.Survey(**FRAME_FACTS)).buildings[0]
    assert (building.structure, building.provisional) == ("frame", True)
    assert [len(storey.columns) for storey in building.storeys] == columns
    assert all(storey.transverse.beta_c > 0 < storey.longitudinal.beta_c for storey in building.storeys)
    assert all(wall.role != "seismic" for storey in building.storeys for wall in storey.walls)


@pytest.mark.parametrize("name", ["raw_gbk_crlf.ifc", "raw_utf8_bom.ifc", "windows_path.ifc", "zipped.ifczip"])
def test_awkward_files_are_the_clean_one(name):
    clean, other = (
        ifcseismic.appraise(SHARED / "awkward" / file, ifcseismic.Survey(**FACTS)).buildings[0]
        for file in ("clean.ifc", name)
    )
    assert other.storeys[0].name == "首层承重墙"
    assert (other.verdict, other.storeys) == (clean.verdict, clean.storeys)


@pytest.mark.parametrize(("name", "cause"), [("truncated.ifc", "truncated"), ("placement_loop.ifc", "loop")])
def test_broken_files_are_refused(name, cause):
    with pytest.raises(ifcseismic.InputError, match=cause):
        ifcseismic.measure(SHARED / "awkward" / name)
