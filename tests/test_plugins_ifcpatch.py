"""The recipe, run by ifcpatch itself."""

import ast
import subprocess
import sys

import ifcopenshell
import pytest

import ifcseismic
from helpers import FACTS, ROOT, drawn
from written import RED, appraisal_of, colours_of, count, square

ifcpatch = pytest.importorskip("ifcpatch", reason="ifcpatch is not installed; it is in the test extra")
RECIPES = ROOT / "plugins" / "ifcpatch_recipes"
ARGUMENTS = [f"{key}={value}" for key, value in FACTS.items()]


@pytest.fixture(autouse=True)
def recipes(monkeypatch):
    monkeypatch.setenv("IFCPATCH_RECIPE_DIR", str(RECIPES))


def patched(file, *arguments):
    return ifcpatch.execute({"file": file, "recipe": "AppraiseSeismic", "arguments": arguments})


def failing(file):
    return [wall for wall in file.by_type("IfcWall") if appraisal_of(wall)["Status"] == "fail"]


def test_from_the_command_line(tmp_path):
    drawn(schema="IFC2X3").save(tmp_path / "in.ifc")
    command = [sys.executable, "-m", "ifcpatch", "-i", "in.ifc", "-o", "out.ifc", "-r", "AppraiseSeismic", "-a"]
    subprocess.run([*command, *ARGUMENTS], cwd=tmp_path, check=True, capture_output=True)
    out = ifcopenshell.open(tmp_path / "out.ifc")
    assert len(failing(out)) == 44 and colours_of(failing(out)[0]) == {RED}
    assert "fail (provisional)" in (tmp_path / "ifcpatch.log").read_text()


def test_from_python_with_a_survey_that_the_arguments_override(tmp_path):
    survey = tmp_path / "调查 a=b.toml"
    survey.write_text('intensity = 8\nclass = "A"\nmortar = "M10"\nbearing = "both"\ngravity = 12\nfloor = "cast"\n')
    file = drawn().finish()
    before = file.to_string()
    weak = patched(file, f"survey={survey}", "mortar=M1", "lang=zh")
    assert len(failing(weak)) == 44 and "不满足" in appraisal_of(failing(weak)[0])["Reason"]
    assert file.to_string() == before
    strong = patched(weak, f"survey={survey}")
    assert failing(strong) == [] and count(strong) == count(weak)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "intensity"),
        (("8",), "key=value"),
        ((*ARGUMENTS, "mortar=M5"), "once"),
        ((*ARGUMENTS, "concreet=C20"), "concrete"),
        ((*ARGUMENTS, "lang=fr"), "en, zh"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        patched(square()[0].finish(), *arguments)


def test_it_uses_only_the_public_api():
    nodes = list(ast.walk(ast.parse((RECIPES / "AppraiseSeismic.py").read_text(encoding="utf-8"))))
    used = {n.attr for n in nodes if isinstance(n, ast.Attribute) and getattr(n.value, "id", "") == "ifcseismic"}
    assert used and used <= set(ifcseismic.__all__)
    assert not [n for n in nodes if isinstance(n, ast.ImportFrom) and n.module.startswith("ifcseismic")]
