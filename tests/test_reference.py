"""One brick block, modelled in many ways, against hand arithmetic."""

import json
from dataclasses import replace

import pytest

import ifcseismic
from helpers import BLOCK, FACTS, SHARED, appraised, drawn, needs_shared
from modeller import Modeller

# A_b = 29.04 x 13.14. Across: 2 x (13.14 - 1.2) x 0.24 + 14 x 5.64 x 0.24. Along: 2 x 14.64 x 0.24 + 2 x 21.04 x 0.24.
FLOOR, ACROSS, ALONG = 381.5856, 24.6816, 17.1264
BETAS = [(0.945, 0.779), (0.945, 0.779), (1.056, 0.845), (1.524, 1.183)]
PLASTERED = (("水泥砂浆抹灰", 0.02), ("普通砖", 0.24), ("水泥砂浆抹灰", 0.02))


def plastered():
    """Walls butt against each other's plaster, as a modelling program joins them."""
    m = Modeller()
    for storey in range(4):
        m.level(f"{storey + 1}F", 3.0 * storey)
        for (x0, y0), (x1, y1), _, holes, name in BLOCK.walls():
            by = -0.02 if name == "Facade" else 0.02
            dx, dy = (by, 0) if y0 == y1 else (0, by)
            shifted = [replace(hole, at=hole.at - by) for hole in holes]
            m.wall((x0 + dx, y0 + dy), (x1 - dx, y1 - dy), 3.0 * storey, 3.0, holes=shifted, material=PLASTERED)
    return m


def through_storeys():
    m = Modeller()
    for name, z in [("室外地坪", -0.45), ("窗台", 0.9), ("2F", 3), ("3F", 6), ("4F", 9), ("屋面", 12), ("1F", 0)]:
        m.level(name, z)
    for start, end, thickness, holes, _ in BLOCK.walls():
        stacked = [replace(hole, sill=hole.sill + 3 * storey) for hole in holes for storey in range(4)]
        m.wall(start, end, 0, 12, thickness, stacked)
    for storey in range(5):
        m.slab(BLOCK.outline, 3.0 * storey)
    return m


WAYS = {
    "plain": drawn,
    "IFC2X3 in mm": lambda: drawn(schema="IFC2X3", unit="mm"),
    "IFC4X3 in feet": lambda: drawn(schema="IFC4X3", unit="ft"),
    "turned and far away": lambda: drawn(turn_deg=33, shift=(1.5e6, 4e5, 52.3)),
    "triangles": lambda: drawn(body="triangles", turn_deg=117),
    "breps": lambda: drawn(body="brep", schema="IFC2X3"),
    "no slabs": lambda: drawn(replace(BLOCK, slab_material=None)),
    "plastered": plastered,
    "through storeys": through_storeys,
}


@pytest.mark.parametrize("way", WAYS)
def test_the_block_gives_the_hand_figures(way):
    building = appraised(WAYS[way]())
    assert building.verdict == "fail"
    assert (building.governing.storey, building.governing.direction) == (1, "longitudinal")
    assert len(building.storeys) == 4
    for storey, betas in zip(building.storeys, BETAS, strict=True):
        assert storey.floor_area_m2 == pytest.approx(FLOOR, rel=1e-5)
        assert storey.transverse.net_wall_area_m2 == pytest.approx(ACROSS, rel=1e-5)
        assert storey.longitudinal.net_wall_area_m2 == pytest.approx(ALONG, rel=1e-5)
        assert (storey.transverse.max_spacing_m, storey.longitudinal.max_spacing_m) == pytest.approx((3.6, 5.4))
        assert (storey.transverse.beta, storey.longitudinal.beta) == pytest.approx(betas, abs=1e-3)
    assert [sum(wall.status == "fail" for wall in s.walls) for s in building.storeys] == [20, 20, 4, 0]


def test_tributary_areas_by_kind_of_floor():
    flexible = [1.92 * 13.14, *[3.6 * 13.14] * 7, 1.92 * 13.14]
    rigid = [FLOOR * area / ACROSS for area in (11.94 * 0.24, *[2 * 5.64 * 0.24] * 7, 11.94 * 0.24)]
    mean = [(a + b) / 2 for a, b in zip(flexible, rigid, strict=True)]
    for floor, expected in (("timber", flexible), ("cast", rigid), ("precast", mean)):
        lines = appraised(drawn(), floor=floor).storeys[0].transverse.lines
        assert [line.tributary_area_m2 for line in lines] == pytest.approx(expected)


def test_missing_wall_area_brings_the_index_to_one():
    ground, top = (appraised(drawn()).storeys[index].longitudinal for index in (0, 3))
    assert ground.missing_wall_area_m2 == pytest.approx(FLOOR * 0.0384 * 1.5 - ALONG)
    assert top.missing_wall_area_m2 == 0


@needs_shared
@pytest.mark.parametrize("path", sorted((SHARED / "reference").glob("*.ifc")), ids=lambda path: path.stem)
def test_shared_reference_files(path):
    expected = json.loads((SHARED / "reference" / "expected.json").read_text())["storeys"]
    cast, timber = (
        json.loads(ifcseismic.to_json(ifcseismic.appraise(path, ifcseismic.Survey(**{**FACTS, "floor": floor}))))
        for floor in ("cast", "timber")
    )
    assert cast["buildings"][0]["verdict"] == "fail"
    for want, got, flexible in zip(expected, *(r["buildings"][0]["storeys"] for r in (cast, timber)), strict=True):
        assert (got["number"], got["floor_area_m2"]) == pytest.approx((want["number"], want["floor_area_m2"]), rel=1e-4)
        areas = want["transverse"].pop("flexible_tributary_areas_m2")
        assert [line["tributary_area_m2"] for line in flexible["transverse"]["lines"]] == pytest.approx(areas, rel=1e-4)
        for axis in ("transverse", "longitudinal"):
            assert {key: got[axis][key] for key in want[axis]} == pytest.approx(want[axis], rel=2e-4)


@needs_shared
def test_shared_plain_file_under_other_facts():
    def under(**facts):
        survey = ifcseismic.Survey(**{**FACTS, **facts})
        return ifcseismic.appraise(SHARED / "reference" / "plain.ifc", survey).buildings[0]

    unknown, class_b = under(mortar=None), under(**{"class": "B"})
    assert (unknown.verdict, unknown.mortar_needed) == ("undetermined", "M2.5")
    assert (class_b.verdict, round(class_b.storeys[0].storey_shear_kn)) == ("fail", 2491)
    heritage = under(standard="heritage", year=1910, appraisal_year=2026)
    assert heritage.storeys[0].longitudinal.beta == pytest.approx(0.719, abs=5e-4)
