"""The project's own rules: layers, wording, and pages that are generated from the code."""

import ast
import re
import runpy
import string
import tomllib

import pytest

from helpers import ROOT
from ifcseismic import Survey
from ifcseismic.appraisal.facts import FACT_NAMES, written_key
from ifcseismic.report.language import index_text, section

TOOL = runpy.run_path(str(ROOT / "tools" / "generate_docs.py"))
SOURCES = [
    *ROOT.glob("*.py"),
    *(
        p
        for d in ("ifc_reader", "geometry", "appraisal", "ifc_writer", "report", "cli", "batch")
        for p in (ROOT / d).rglob("*.py")
    ),
]
LATER = {"ifc_writer", "report", "batch", "cli"}


@pytest.mark.parametrize(
    ("layer", "banned"),
    [
        ("ifc_reader", {"geometry", "appraisal", *LATER}),
        ("geometry", {"ifcopenshell", "appraisal", *LATER}),
        ("appraisal", {"ifcopenshell", "pathlib", "files", *LATER}),
        ("appraisal/masonry", {"concrete", "mixed"}),
        ("report", {"ifcopenshell", "ifc_writer", "cli"}),
    ],
)
def test_imports_point_against_the_flow(layer, banned):
    for path in (ROOT / layer).rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        modules = [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
        modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        assert not banned & {module.split(".")[0] for module in modules}, path


@pytest.mark.parametrize(("pattern", "name"), [(r'InputError\(\s*"(\w+)"', "error"), (r'Note\(\s*"(\w+)"', "note")])
def test_every_code_has_its_wording(pattern, name):
    codes = {code for path in SOURCES for code in re.findall(pattern, path.read_text(encoding="utf-8"))}
    assert len(codes) > 20 and codes - section(name).keys() - section("batch").keys() == set()


def test_every_rule_and_fact_has_its_wording():
    assert {code for _, rules in TOOL["rule_tables"]() for code in rules} == section("rule").keys()
    assert set(map(written_key, FACT_NAMES)) == section("fact").keys() == section("question").keys()


def test_every_example_answer_is_valid():
    for key, (_, _, example) in section("question").items():
        assert len(Survey(**tomllib.loads(f"{key} = {example}")).stated()) == 1


@pytest.mark.parametrize("path", sorted((ROOT / "report" / "wording").glob("*.toml")), ids=lambda path: path.stem)
def test_both_languages_take_the_same_values(path):
    for key, entry in section(path.stem).items():
        english, chinese = ({field for _, field, _, _ in string.Formatter().parse(text) if field} for text in entry[:2])
        assert english == chinese, key


def test_an_index_short_of_one_never_shows_as_one():
    assert [index_text(value) for value in (0.9996, 0.9999999, 1.0004, None)] == ["0.999", "1.000", "1.000", "–"]


def test_generated_files_are_current():
    for path, text in TOOL["generated"]().items():
        assert path.read_text(encoding="utf-8") == text, "run python tools/generate_docs.py"


def test_the_clause_page_lists_every_clause():
    last = {"1.0": 7, "3.0": 7, "4.1": 4, "4.2": 10, "5.1": 5, "5.2": 16, "5.3": 18}
    last |= {"6.1": 7, "6.2": 15, "6.3": 13, "7.1": 6, "7.2": 10, "7.3": 8}
    listed = set(re.findall(r"^\| (\d+\.\d+\.\d+)", TOOL["clause_page"]().split("## Class C")[0], re.MULTILINE))
    assert listed == {f"{part}.{number}" for part, count in last.items() for number in range(1, count + 1)}


PAGES = sorted([*ROOT.glob("README*.md"), *(ROOT / "docs").glob("*.md")])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_the_manuals_surveys_are_valid():
    examples = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "survey.md").read_text(encoding="utf-8"), re.DOTALL)
    assert [bool(Survey(**tomllib.loads(text)).model_fields_set) for text in examples] == [True] * 4
