"""Whole batches: the command, the public function, and what is done again."""

import json
import os
import re
from dataclasses import replace

import pytest

import ifcseismic
from batch_support import model_bytes, summary, town
from building_types import CorridorBlock
from helpers import FACTS, FLAGS, SAMPLES, SHARED, drawn, needs_shared, run
from ifcseismic import InputError, Survey
from ifcseismic.batch.jobs import Job, Settings, stamp_of
from ifcseismic.batch.one_building import appraise_job
from ifcseismic.batch.records import keep, still_valid
from ifcseismic.batch.store import folder_name


def test_the_sample_district(tmp_path):
    frame = ifcseismic.appraise_batch(SAMPLES / "district" / "inventory.csv", tmp_path).set_index("id")
    assert list(frame.index) == [f"00{number}" for number in range(1, 10)]
    assert set(frame.status) == {"ok"}
    assert list(frame.outcome[["001", "002", "005", "006", "007"]]) == [
        *("fail", "pass", "undetermined", "provisional_pass", "pass")
    ]
    assert list(frame.located_by[["001", "003", "008"]]) == ["inventory", "map_conversion", "site"]
    assert (frame.strengthen_rank["001"], frame.people["001"], frame.year["001"]) == (1, "540", 1976)
    assert [str(frame[name].dtype) for name in ("provisional", "index", "storeys")] == ["boolean", "float64", "Int64"]
    assert frame.message.isna().all()
    assert list(summary(tmp_path)[0]) == ["id", *frame.columns]
    assert all((tmp_path / report).is_file() for report in frame.report)
    features = json.loads((tmp_path / "buildings.geojson").read_bytes())["features"]
    assert [feature["geometry"]["type"] for feature in features] == ["Point"] * 2 + ["Polygon"] + ["Point"] * 6


def test_rows_override_flags_and_bad_rows_are_reported_first(tmp_path):
    town(tmp_path, "a.ifc")
    (tmp_path / "broken.ifc").write_bytes(model_bytes()[:3000])
    pair = drawn(CorridorBlock(storeys=1, bays=2), name="North")
    pair.add_building("South")
    CorridorBlock(storeys=2, bays=2).draw(pair)
    pair.save(tmp_path / "pair.ifc")
    (tmp_path / "own.toml").write_text("intensity = 6\nmortar = 'M10'")
    (tmp_path / "list.csv").write_text(
        "id,file,intensity,survey,ifc_building\n"
        "flags,a.ifc\nrow,a.ifc,7,own.toml\nbad,a.ifc,11\nbroken,broken.ifc\n"
        "both,pair.ifc\none,pair.ifc,,,south\nnone,pair.ifc,,,East\n"
    )
    out = tmp_path / "out"
    result = run("batch", tmp_path / "list.csv", "--out", out, "--write", "json", "--jobs", 1, *FLAGS)
    assert result.exit_code == 1
    assert result.stderr.index("row 4, column C (intensity)") < result.stderr.index("Models to appraise: 6")
    assert re.search(r"6/6, [\d.]+ a minute, 0:00:00 left", result.stderr)
    assert re.search(r"Error +3 / 8", result.stdout)
    rows = summary(out)
    assert [(row["id"], row["error"] or row["building"]) for row in rows] == [
        *(("flags", "Building"), ("row", "Building"), ("bad", "bad_row"), ("broken", "truncated")),
        *(("both", "North"), ("both", "South"), ("one", "South"), ("none", "no_such_building")),
    ]
    assert {row["verdict"] for row in rows if row["error"]} == {""}

    def facts(row):
        stated = json.loads((out / row["folder"] / "result.json").read_bytes())["buildings"][0]["facts"]
        return [(stated[key]["value"], stated[key]["source"]) for key in ("intensity", "mortar", "class")]

    assert facts(rows[0]) == [(8, "flag"), ("M1", "flag"), ("A", "flag")]
    assert facts(rows[1]) == [(7, "inventory"), ("M10", "survey"), ("A", "flag")]


def test_a_repeat_does_only_what_changed_even_with_its_output_among_the_models(tmp_path):
    town(tmp_path, "east/school.ifc", "west/school.ifc")
    arguments = ("batch", tmp_path, "--out", tmp_path / "out", "--write", "ifc", "--jobs", 1, *FLAGS, "--intensity", 6)
    assert run(*arguments).exit_code == 0
    first = summary(tmp_path / "out")
    assert [(row["storeys"], row["outcome"]) for row in first] == [("1", "provisional_pass"), ("2", "provisional_pass")]
    again = run(*arguments, "--check")
    assert "Models to appraise: 0. Unchanged since the last run: 2." in again.stderr
    assert (again.exit_code, summary(tmp_path / "out")) == (0, first)

    (tmp_path / "west/school.ifc").write_bytes(b"nothing")
    assert "Models to appraise: 1. Unchanged since the last run: 1." in run(*arguments).stderr
    assert [row["error"] for row in summary(tmp_path / "out")] == ["", "not_ifc"]
    assert [path.name for path in (tmp_path / "out" / first[1]["folder"]).iterdir()] == ["record.json"]


@pytest.fixture
def done(tmp_path):
    model, settings = town(tmp_path, "a.ifc") / "a.ifc", Settings(kinds=("json",), lang="en")
    surveys, folder = (Survey(**FACTS),), tmp_path / "out"
    job = Job(
        number=0, model=model, ifc_building="", folder=folder, surveys=surveys, settings=settings, stamp=stamp_of(model)
    )
    assert keep(job, appraise_job(job)) == still_valid(job)
    return job


@pytest.mark.parametrize("change", [{"kinds": ("json", "ifc")}, {"lang": "zh"}, {"version": "99"}])
def test_other_outputs_or_another_version_are_done_again(done, change):
    assert still_valid(replace(done, settings=replace(done.settings, **change))) is None


@pytest.mark.parametrize("change", [{"mortar": "M5"}, {"gallery": False}, {"storey": [{"number": 1, "psi1": 0.8}]}])
def test_other_facts_are_done_again(done, change):
    assert still_valid(replace(done, surveys=(Survey(**FACTS | change),))) is None


def test_another_spelling_limit_or_file_date_is_no_change(done):
    os.utime(done.model, (1e9, 1e9))
    same = replace(done, surveys=(Survey(**FACTS | {"intensity": "8度"}),), stamp=stamp_of(done.model))
    assert still_valid(replace(same, settings=replace(done.settings, timeout_s=5))).buildings[0].storeys == 1


def test_an_edit_that_keeps_the_size_is_done_again(done):
    done.model.write_bytes(model_bytes().replace(b"Clay brick", b"Clay block"))
    os.utime(done.model, (1e9, 1e9))
    assert still_valid(replace(done, stamp=stamp_of(done.model))) is None


@pytest.mark.parametrize("name", ["record.json", "result.json"])
def test_a_file_cut_short_by_a_power_failure_is_done_again(done, name):
    (done.folder / name).write_bytes((done.folder / name).read_bytes()[:100])
    assert still_valid(done) is None


def test_folder_names_are_safe_on_windows():
    labels = [
        "CON",
        "nul.txt",
        "School",
        "school",
        "../../up",
        "a:b*?|<>",
        "a b ",
        "a.b.",
        "",
        "一小",
        "楼" * 300,
        "楼" * 301,
    ]
    names = [folder_name(label, label) for label in labels]
    assert len({name.casefold() for name in names}) == len(labels)
    assert all(re.fullmatch(r"\w{1,32}-[0-9a-f]{12}", name) for name in names)


@pytest.mark.parametrize(
    ("arguments", "files", "message"),
    [
        (("--jobs", 0), {}, "--jobs"),
        (("--timeout", "nan"), {}, "--timeout"),
        (("--memory", -1), {}, "--memory"),
        (("--scheduler", " "), {}, "--scheduler"),
        (("--intensity", 7, "--pga", 0.3), {}, "does not belong to intensity 7"),
        ((), {"index.html": "mine"}, "no batch wrote this file"),
        ((), {"ifcseismic-batch.json": '{"format": 2}'}, "of format 2"),
    ],
)
def test_what_stops_the_whole_batch_is_one_message(tmp_path, arguments, files, message):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    result = run("batch", town(tmp_path / "town", "a.ifc"), "--out", tmp_path, *arguments)
    assert (result.exit_code, result.stderr.count("\n"), message in result.stderr) == (2, 1, True)
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_the_function_warns_of_bad_rows_and_raises_for_a_bad_inventory(tmp_path):
    (tmp_path / "list.csv").write_text("file,year\nmissing.ifc,1960\n")
    with pytest.warns(UserWarning, match="第 2 行，A"):
        frame = ifcseismic.appraise_batch(tmp_path / "list.csv", tmp_path / "out", lang="zh")
    assert (list(frame.status), list(frame.year), frame.verdict.isna().all()) == (["error"], [1960], True)
    with pytest.raises(InputError, match="would overwrite the input"):
        ifcseismic.appraise_batch(tmp_path / "out" / "summary.csv", tmp_path / "out")


@needs_shared
def test_the_shared_models_are_refused_only_where_a_single_run_refuses(tmp_path):
    models = sorted(path for folder in ("models", "awkward") for path in (SHARED / folder).glob("*.ifc*"))
    (tmp_path / "list.csv").write_text("\n".join(["file", *map(str, models)]))
    survey = Survey(intensity=8, year=1975, mortar="M2.5")
    frame = ifcseismic.appraise_batch(tmp_path / "list.csv", tmp_path / "out", survey, kinds=["json"], jobs=2)
    assert list(frame.file.unique()) == list(map(str, models))
    for row in frame[frame.status == "error"].itertuples():
        with pytest.raises(InputError) as refused:
            ifcseismic.appraise(row.file, survey)
        assert refused.value.code == row.error
    located = {re.split(r"[\\/]", file)[-1] for file in frame.file[frame.located_by.notna()]}
    assert located == {"anon_ifc4rv.ifc", "kit_fzk_haus.ifc", "ref_wall_parts.ifc", "sketchup_ifc4x3.ifc"}
