"""Facts: how they are typed, saved, ranked and asked for."""

import re
from pathlib import Path

import pytest

import ifcseismic
from building_types import CorridorBlock
from helpers import FACTS, FLAGS, SAMPLES, appraised, drawn, run
from ifcseismic import InputError, Survey, read_survey
from ifcseismic.appraisal.values import bar_set, spaced_bars

SMALL = CorridorBlock(storeys=2, bays=4)


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("mortar", ["M2.5", "m2.5", 2.5, "2.5", "Ｍ２．５", " 2,5 MPa", "M 2。5", "Mb2.5"], 2.5),
        ("mortar", [1.8, "1.8"], 1.8),
        ("intensity", [8, 8.0, "8度", "８", "VIII", "Ⅷ度", "八度"], 8),
        ("pga", [0.15, "0.15g", "0,15"], 0.15),
        ("category", ["丙", "丙类", "Standard", "标准设防类"], "standard"),
        ("appraisal_class", ["a", "A类", "Ａ", "class A"], "A"),
        ("site_class", ["ii", "Ⅱ类", 2, "二类"], "II"),
        ("group", [2, "第二组"], 2),
        ("year", [1975, "1975年", 1975.0], 1975),
        ("floor", ["brick-arch", "Brick arch", "砖拱楼盖"], "brick_arch"),
        ("structure", ["frame-wall", "框架-剪力墙结构"], "frame_wall"),
        ("concrete", ["c20", 20], 20),
        ("gallery", [True, "是", "Yes", 1], True),
        ("ground_z_m", ["-0.45", "－0.45m", -0.45], -0.45),
    ],
)
def test_values_as_engineers_type_them(key, typed, value):
    assert [getattr(Survey(**{key: form}), key) for form in typed] == [value] * len(typed)


def test_keys_as_people_spell_them():
    survey = Survey(**{"SiteClass": "II", "Class": "B", "设防烈度": 7, "seat ratio": 1})
    assert (survey.site_class, survey.appraisal_class, survey.intensity, survey.seat_ratio) == ("II", "B", 7, 1)


def test_reinforcement_as_engineers_write_it():
    for written in ("8φ18", "8Φ18", "8 Ø18", "8C18", "8%%c18", "８ф１８", "4φ18+4φ18"):
        assert (bar_set(written).count, bar_set(written).area_mm2) == pytest.approx((8, 2035.75), abs=0.01)
    stirrups = [spaced_bars(written) for written in ("φ8@100/200", "A8@100/200（4）", "2φ6@500", "10@150")]
    assert [(s.legs, s.diameter_mm, s.end_spacing_mm, s.spacing_mm) for s in stirrups] == [
        (2, 8, 100, 200),
        (4, 8, 100, 200),
        (2, 6, 500, 500),
        (2, 10, 150, 150),
    ]


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({"morter": 5}, "nearest is `mortar`"),
        ({"intensity": 10}, "nearest is 9"),
        ({"intensity": 7.5}, "nearest is [78]"),
        ({"floor": "precat"}, "nearest is precast"),
        ({"mortar": "M50"}, "nearest is M30"),
        ({"mortar": -1}, "nearest is M0.1"),
        ({"mortar": "MU10"}, "range M0.1"),
        ({"mortar": True}, "range"),
        ({"gravity": float("nan")}, "range"),
        ({"floor_area_m2": "1,200"}, "range"),
        ({"year": 75}, "nearest is 1000"),
        ({"bars": "lots"}, "8φ18"),
        ({"mortar": 5, "砂浆": 1}, "twice"),
        ({"storey": [{"number": 1, "intensity": 8}]}, "whole building"),
        ({"storey": [{"number": 1}, {"number": 2, "mortar": "x"}]}, r"storey\[2\].mortar"),
        ({"storey": [{"mortar": 5}]}, "does not say what it is for"),
        ({"storey": 3}, "table"),
        ({"element": [{"name": "A", "gravity": 9}]}, "not for an element"),
        ({"strengthening": {"structure": "frame"}}, "cannot change"),
        ({"format": 2}, "Upgrade"),
    ],
)
def test_mistakes_name_the_nearest_remedy(facts, words):
    with pytest.raises(InputError, match=words):
        Survey(**facts)


@pytest.mark.parametrize(
    ("facts", "code"),
    [
        ({"intensity": None}, "no_intensity"),
        ({"class": None}, "no_class"),
        ({"pga": 0.15}, "pga_mismatch"),
        ({"year": 2100}, "year_in_future"),
        ({"standard": "heritage"}, "heritage_needs_year"),
        ({"storey": [{"number": 3, "mortar": 5}]}, "entry_matches_nothing"),
        ({"element": [{"name": "Gabel", "mortar": 5}]}, "entry_matches_nothing"),
        ({"element": [{"name": "Gable", "role": "tie"}]}, "entry_matches_nothing"),
        ({"level": [{"name": "9F"}]}, "entry_matches_nothing"),
        ({"building": [{"name": "Annex", "mortar": 5}]}, "entry_matches_nothing"),
    ],
)
def test_facts_that_do_not_fit_the_building(facts, code):
    with pytest.raises(InputError) as caught:
        appraised(drawn(SMALL), **facts)
    assert caught.value.code == code


TYPED = '# 调查表\nintensity = "8度"\ncategory = "丙类"\n\n[[storey]]\nname = "首层"\nmortar = 1.8\n'


@pytest.mark.parametrize(
    "data",
    [
        *(TYPED.encode(codec) for codec in ("utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le")),
        TYPED.replace("\n", "\r\n").encode("gbk"),
        TYPED.replace("\n", "\r").encode(),
        "烈度 ＝ ８度  # 区划图\ncategory：“丙类”\n［［storey］］\nname = 首层\nmortar = 1,8\n".encode("gbk"),
    ],
)
def test_files_as_people_save_them(tmp_path, data):
    (tmp_path / "s.toml").write_bytes(data)
    survey = read_survey(tmp_path / "s.toml")
    assert (survey.intensity, survey.category, survey.storey[0].name, survey.storey[0].mortar) == (
        8,
        "standard",
        ("首层",),
        1.8,
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("year = 1975\nmortar M5\n", "line 2 cannot"),
        ("year = 1\n\nyear = 2\n", "line 3 repeats"),
        ("mortr = 5", "mortar"),
    ],
)
def test_bad_files_name_file_and_line(tmp_path, text, words):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=rf"s\.toml: .*{words}"):
        read_survey(tmp_path / "s.toml")


def test_the_narrower_scope_wins_and_then_the_earlier_source():
    m = drawn(SMALL)
    gable = next(wall for wall in m.file.by_type("IfcWall") if wall.Name == "Gable")
    m.properties(m.building, {"Intensity": "7度", "Year": 1970, "Mortar": "M1", "Gravity": 11.0})
    m.properties(m.file.by_type("IfcBuildingStorey")[1], {"mortar": "M5", "floor": "timber"})
    m.properties(gable, {"mortar": "M10"})
    surveys = [Survey(intensity=8), Survey(intensity=9, mortar=2.5, storey=[{"name": "2f", "floor": "cast"}])]
    building = ifcseismic.appraise(m.finish(), surveys).buildings[0]
    wall = next(wall for wall in building.storeys[0].walls if wall.global_id == gable.GlobalId)

    def traced(holder, key):
        return holder.facts[key].value, holder.facts[key].origin, holder.facts[key].source

    assert [traced(building, key) for key in ("intensity", "mortar", "gravity", "class", "floor", "structure")] == [
        (8, "given", "survey"),
        ("M2.5", "given", "survey"),
        (11, "given", "property_set"),
        ("A", "given", "derived"),
        ("precast", "assumed", "default"),
        ("masonry", "model", "model"),
    ]
    assert [traced(building.storeys[1], key)[::2] for key in ("mortar", "floor")] == [
        ("M5", "property_set"),
        ("cast", "survey"),
    ]
    assert traced(wall, "mortar") == ("M10", "given", "property_set")


def test_a_weightier_source_replaces_the_facts_that_go_together():
    file = drawn(SMALL).finish()
    weaker = Survey(intensity=7, pga=0.15, appraisal_class="A", mortar=5)
    basis = ifcseismic.appraise(file, [Survey(intensity=8, year=1995), weaker]).buildings[0].basis
    assert (basis.intensity, basis.pga, basis.appraisal_class) == (8, 0.2, "B")


@pytest.mark.parametrize(("given", "used"), [(None, "M5"), ("M10", "M5"), ("M1", "M1")])
def test_a_grade_in_a_name_may_lower_the_buildings_but_never_raise_it(given, used):
    building = appraised(drawn(CorridorBlock(storeys=2, bays=4, material="普通砖 M5")), mortar=given)
    assert (building.storeys[0].walls[0].facts | building.facts)["mortar"].value == used


def test_a_bad_property_set_names_its_owner():
    m = drawn(SMALL)
    wall = m.file.by_type("IfcWall")[0]
    m.properties(wall, {"mortar": "soft"})
    with pytest.raises(InputError, match=f"SeismicSurvey property set of {re.escape(wall.GlobalId)} .*`soft`"):
        appraised(m)


def test_a_stored_survey_of_format_1_opens_whole():
    survey = read_survey(Path(__file__).with_name("stored") / "survey_format_1.toml")
    building = ifcseismic.appraise(drawn().finish(), survey).buildings[0]
    assert [storey.longitudinal.xi0 for storey in building.storeys] == pytest.approx([0.0283, 0.0283, 0.0354, 0.0253])
    assert (building.verdict, building.strengthened.verdict, building.facts["site_class"].origin) == (
        "fail",
        "pass",
        "given",
    )


def questions(path):
    return re.findall(r"^# (\w+) = ", path.read_text(encoding="utf-8").split("# [[storey]]")[0], re.MULTILINE)


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("kind", ["A", "B"])
def test_answering_the_written_survey_leaves_nothing_open(tmp_path, lang, kind):
    model, path = drawn(SMALL).save(tmp_path / "m.ifc"), tmp_path / "s.toml"
    assert run("survey", model, "--out", path, "--intensity", 8, "--class", kind, "--lang", lang).exit_code == 0
    assert questions(path)[0] == "mortar"
    assert not {"bars", "truss_braced", "fire", "intensity"} & set(questions(path))
    head, _, _ = path.read_text(encoding="utf-8").partition("# [[storey]]")
    path.write_text(re.sub(r"^# (\w+ = )", r"\1", head, flags=re.MULTILINE), encoding="utf-8")
    assert not ifcseismic.appraise(model, read_survey(path)).buildings[0].provisional


def test_the_survey_command_asks_for_what_has_no_default_and_keeps_what_was_given(tmp_path):
    model, first, second = drawn().save(tmp_path / "m.ifc"), tmp_path / "a.toml", tmp_path / "b.toml"
    run("survey", model, "--out", first)
    assert questions(first)[:2] == ["intensity", "year"]
    assert (
        run("survey", model, "--out", first).exit_code,
        run("survey", model, "--out", first, "--force", *FLAGS).exit_code,
    ) == (2, 0)
    assert read_survey(first).stated() == Survey(**FACTS).stated()
    stored = Path(__file__).with_name("stored") / "survey_format_1.toml"
    run("survey", model, "--out", second, "--survey", stored)
    assert read_survey(second).model_dump() == read_survey(stored).model_dump()


def test_a_frames_survey_asks_about_its_reinforcement(tmp_path):
    run("survey", SAMPLES / "frame_office.ifc", "--out", tmp_path / "s.toml", "--class", "B")
    assert {"column_details", "joint_stirrups"} <= set(questions(tmp_path / "s.toml"))
    assert "junctions_bonded" not in questions(tmp_path / "s.toml")


def test_a_blank_selector_does_not_select_everything():
    with pytest.raises(InputError, match="matches nothing"):
        appraised(drawn(SMALL), element=[{"name": "", "storey": 1, "mortar": "M10"}])
