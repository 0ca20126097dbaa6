"""The extension, built, installed and used in real Blender without a window. `blender/drive.py` takes the steps."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from pathlib import Path

import ifcopenshell
import pytest

import ifcseismic
from helpers import ROOT, drawn
from written import COLOUR_OF, TOOLS, appraisal_of

BLENDER = TOOLS / "bpy" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def built(folder):
    command = [sys.executable, ROOT / "plugins" / "build_extension.py", folder]
    subprocess.run(command, check=True, capture_output=True)
    (archive,) = folder.glob("*.zip")
    return archive


def test_one_command_builds_a_zip_of_this_version(tmp_path):
    with zipfile.ZipFile(built(tmp_path)) as archive:
        assert "__init__.py" in archive.namelist()
        manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
    assert manifest["version"] == ifcseismic.__version__


def as_shown(linear):
    channels = (12.92 * c if c <= 0.0031308 else 1.055 * c ** (1 / 2.4) - 0.055 for c in linear[:3])
    return (*(round(255 * c) for c in channels), round(1 - linear[3], 2))


@pytest.mark.skipif(not BLENDER.exists(), reason="bpy is not installed; .ci/install-tools does it")
def test_the_extension_in_blender(tmp_path):
    """One test, since Blender is slow to start."""
    m = drawn()
    walls = m.file.by_type("IfcWall")
    walls[-1].GlobalId = walls[0].GlobalId  # one passes and one fails
    whole, shape = walls[1], walls[1].Representation
    part = m.product("IfcBuildingElementPart", "Leaf", whole.ObjectPlacement, [], "Clay brick", whole)
    whole.Representation, part.Representation = None, shape
    model = m.save(tmp_path / "-教学楼 $(1) & co.ifc")
    saved, seen_file = model.read_bytes(), tmp_path / "seen.json"
    command = shutil.which("ifcseismic", path=sysconfig.get_path("scripts"))
    subprocess.run(
        [BLENDER, Path(__file__).with_name("blender") / "drive.py", built(tmp_path), command, model, seen_file],
        env={**os.environ, "BLENDER_USER_RESOURCES": str(tmp_path / "blender")},
        check=True,
        timeout=180,
    )
    seen = json.loads(seen_file.read_text(encoding="utf-8"))

    assert seen["without Bonsai"]["buttons"] == [] and "Bonsai" in seen["without Bonsai"]["text"]
    assert "not found" in seen["without the command"]
    assert "intensity" in seen["without facts"]["text"] and seen["without facts"]["buttons"] == ["Appraise"]
    assert seen["running"]["buttons"] == ["Cancel"]  # the button has returned while the command still runs

    assert "Fail (provisional)" in seen["done"]["text"] and "44 fail" in seen["done"]["text"]
    assert seen["done"]["buttons"] == ["Appraise", "Colour by Status", "Select Failing", "Open Results"]
    shown = {int(number): as_shown(colour) for number, colour in seen["colours"].items()}
    found = [shown[wall.id()] for wall in walls]
    assert (found.count(COLOUR_OF["fail"]), found.count(COLOUR_OF["pass"])) == (44, 36)
    assert (found[0], found[-1], shown[part.id()]) == (COLOUR_OF["fail"], COLOUR_OF["pass"], COLOUR_OF["fail"])
    assert seen["shading"] == ["OBJECT"]
    assert set(map(int, seen["selected"])) == {n for n, colour in shown.items() if colour == COLOUR_OF["fail"]}
    assert seen["selected with one hidden"] == 44

    for step in ("other facts", "edited", "saved since"):
        assert "Appraise again" in seen[step]["text"] and "earlier appraisal" in seen[step]["text"]
        assert "Fail" not in seen[step]["text"] and seen[step]["buttons"] == ["Appraise", "Restore Colours"]
    assert "Save the IFC project" in seen["unsaved"]
    assert seen["colours after"] == seen["colours before"]
    assert (seen["cancelled"]["text"], seen["cancelled"]["buttons"]) == ("", ["Appraise"])

    chinese = seen["in Chinese"]
    assert "满足抗震鉴定要求（暂定）" in chinese["text"] and "不满足抗震" not in chinese["text"]
    assert "最弱指数" in chinese["text"] and seen["untranslated"] == ["Cancel"]  # Blender has that one
    assert "CHECKMARK" not in chinese["icons"]  # a provisional pass gets no tick
    folder = tmp_path / f"{model.stem}-appraisal"
    assert json.loads((folder / "result.json").read_bytes())["buildings"][0]["basis"]["pga"] == 0.15
    out = ifcopenshell.open(folder / "appraised.ifc")
    assert appraisal_of(out.by_type("IfcBuilding")[0])["Verdict"] == "pass"
    assert model.read_bytes() == saved and seen["left behind"] == []
