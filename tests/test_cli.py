"""The commands, as a user runs them."""

import json
import os
import shutil
import subprocess
import sys

import jsonschema
import pytest

import ifcseismic
from building_types import CorridorBlock
from helpers import FLAGS, ROOT, SAMPLES, drawn, run
from make_samples import SAMPLES as MAKERS
from modeller import Modeller

SCHEMA = json.loads((ROOT / "report" / "result.schema.json").read_text(encoding="utf-8"))
VERDICTS = {"school.ifc": "fail", "dormitory.ifc": "pass", "frame_office.ifc": "fail", "bottom_frame.ifc": "fail"}


@pytest.fixture
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return drawn().save(tmp_path / "block.ifc")


def process(*arguments, code="from ifcseismic.cli.app import main; main()", **environment):
    command = [sys.executable, "-P", "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env={**os.environ, **environment}, check=False)


def test_appraise_shows_the_verdict_first_and_writes_its_files(model):
    before = model.read_bytes()
    done = run("appraise", model, *FLAGS)
    lines = done.stdout.splitlines()
    assert (done.exit_code, lines[0].split()[:2]) == (0, ["FAIL", "(PROVISIONAL)"])
    assert [line.split()[:3] for line in lines if "← weakest" in line] == [["longitudinal", "17.13", "0.779"]]
    assert "Failing walls: 44." in lines
    assert any("Category (category): standard category" in line for line in lines)
    assert sorted(path.name for path in (model.parent / "block-appraisal").iterdir()) == [
        "appraised.ifc",
        "report.html",
        "result.json",
    ]
    assert model.read_bytes() == before


@pytest.mark.parametrize("name", VERDICTS)
def test_samples_run_with_no_flags_and_fit_the_schema(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run("appraise", SAMPLES / name, "--json", "--check")
    result = json.loads(done.stdout)
    assert (result["buildings"][0]["verdict"], done.exit_code) == (VERDICTS[name], int(VERDICTS[name] != "pass"))
    assert list(tmp_path.iterdir()) == []
    result["buildings"][0]["storeys"] = result["buildings"][0]["storeys"][:1]  # validating is slow
    jsonschema.validate(result, {**SCHEMA, "anyOf": SCHEMA["anyOf"][:1]})


@pytest.mark.parametrize("name", VERDICTS)
def test_samples_are_what_their_script_makes(name):
    made, stored = (ifcseismic.appraise(source).buildings[0] for source in (MAKERS[name]().finish(), SAMPLES / name))
    assert (made.facts, made.governing) == (stored.facts, stored.governing)


def test_measure_needs_no_facts_and_has_no_appraisal_keys(model):
    result = json.loads(run("measure", model, "--json").stdout)
    building = result["buildings"][0]
    assert building["storeys"][0]["floor_area_m2"] == pytest.approx(381.5856)
    assert not {"verdict", "checks"} & building.keys() and "beta" not in building["storeys"][0]["transverse"]
    building["storeys"] = building["storeys"][:1]
    jsonschema.validate(result, SCHEMA)
    assert "80 walls: 80 counted, 0 left out." in run("measure", model).stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.ifc", *FLAGS], "missing.ifc: there is no such file"),
        ([".", *FLAGS], "this is a folder"),
        (["notes.txt", *FLAGS], "notes.txt: this is not an IFC file"),
        (["empty.ifc", *FLAGS], "empty.ifc: the model has no walls"),
        (["block.ifc", "--year", "1975"], "no intensity is given"),
        (["block.ifc", "--intensity", "12", "--year", "1975"], "The nearest is 9"),
        (["block.ifc", *FLAGS, "--write", "pdf"], "--write"),
        (["block.ifc", *FLAGS, "--survey", "none.toml"], "none.toml: there is no such file"),
        (["block.ifc", *FLAGS, "--lang", "fr"], "en, zh"),
        (["block.ifc", "--year", "1975", "--lang", "zh"], "未给出设防烈度"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_nothing(model, arguments, words):
    model.with_name("notes.txt").write_text("hello")
    Modeller().save(model.with_name("empty.ifc"))
    done = run("appraise", *arguments, "--out", "deep/out")
    assert (done.exit_code, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert words in done.stderr
    assert not model.with_name("deep").exists()


def test_outputs_appear_together_or_not_at_all(model):
    (model.parent / "out" / "result.json").mkdir(parents=True)
    assert run("appraise", model, *FLAGS, "--out", "out").exit_code == 2
    assert [path.name for path in (model.parent / "out").iterdir()] == ["result.json"]
    assert "cannot be written" in run("appraise", model, *FLAGS, "--out", model).stderr


def test_the_input_is_never_overwritten(model):
    again = shutil.copy(model, model.with_name("appraised.ifc"))
    assert "would overwrite the input" in run("appraise", again, *FLAGS, "--out", ".").stderr
    assert again.read_bytes() == model.read_bytes()


def test_names_stay_text_in_the_terminal(tmp_path):
    model = drawn(CorridorBlock(storeys=1), name="[/bold] {x} :smile: \x1b[2J").save(tmp_path / "m.ifc")
    for command in (["measure"], ["appraise", *FLAGS, "--write", ""]):
        assert "[/bold] {x} :smile:  [2J" in run(*command, model).stdout


def test_the_language_follows_the_locale_and_json_is_utf8_in_any_console(model):
    assert (
        "不满足抗震鉴定要求"
        in process("appraise", model, *FLAGS, "--write", "json", LC_ALL="zh_CN.UTF-8", PYTHONUTF8="1").stdout.decode()
    )
    assert process("appraise", model, *FLAGS, "--write", "json", PYTHONIOENCODING="cp1252").returncode == 0
    printed = process("appraise", model, *FLAGS, "--json", "--lang", "zh", PYTHONIOENCODING="cp1252").stdout
    assert json.loads(printed)["buildings"][0]["reason"]["text"].startswith("最弱指数")


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        (["--help"], {"ifcopenshell", "pandas", "numpy", "shapely", "pydantic"}),
        (["measure", "block.ifc"], {"pandas", "pydantic", "jinja2", "ifcopenshell.geom"}),
        (
            ["appraise", "block.ifc", *FLAGS],
            {"pandas", "docx", "xlsxwriter", "pebble", "PIL", "ifcseismic.appraisal.concrete"},
        ),
    ],
)
def test_a_command_imports_only_what_it_uses(model, arguments, unused):
    listing = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    done = process(*arguments, code=f"{listing}; from ifcseismic.cli.app import main; main()")
    assert (done.returncode, unused & set(done.stderr.decode().split())) == (0, set())


def test_long_files_show_progress(model, monkeypatch):
    monkeypatch.setattr("ifcseismic.cli.running.QUIET_SECONDS", 0)
    monkeypatch.setattr("ifcseismic.cli.running._PLAIN_PROGRESS_SECONDS", 0)
    done = run("measure", model, "--json")
    assert done.stderr.startswith("Opening the file 0/1\n") and json.loads(done.stdout)
    assert "Reading 0/85" in done.stderr


def test_a_real_process_keeps_its_output_and_exit_status():
    command = [sys.executable, "-P", "-m", "ifcseismic", "appraise", SAMPLES / "school.ifc", "--json", "--check"]
    done = subprocess.run(command, capture_output=True, check=False)
    assert (done.returncode, json.loads(done.stdout)["buildings"][0]["verdict"]) == (1, "fail")


def test_the_public_api():
    names = {"InputError", "Measurement", "Result", "Survey", "appraise", "appraise_batch", "measure", "read_survey"}
    assert set(ifcseismic.__all__) == names | {"to_json", "write_ifc", "write_outputs"}
    assert all(callable(getattr(ifcseismic, name)) for name in ifcseismic.__all__)
