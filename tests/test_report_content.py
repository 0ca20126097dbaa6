"""What the page, the Word file and the workbook say, read back from the files themselves."""

import io
import zipfile
from dataclasses import replace
from functools import cache

import docx
import lxml.html
import openpyxl
import pytest

import ifcseismic
from building_types import CorridorBlock, Frame
from helpers import BLOCK, FACTS, FLAGS, SAMPLES, SHARED, drawn, needs_shared, room, run
from ifcseismic.report import docx_report, html_report, xlsx_report
from ifcseismic.report.language import section
from modeller import Modeller

SMALL = CorridorBlock(storeys=2, bays=3)
UNKNOWN_MORTAR = {key: value for key, value in FACTS.items() if key != "mortar"}
NOTICE = {"en": "does not replace it", "zh": "不能代替其鉴定"}


def result_of(m, base=FACTS, **facts):
    return ifcseismic.appraise(m.finish(), ifcseismic.Survey(**{**base, **facts}))


@cache
def block():
    return result_of(drawn())


def page(result, lang="en"):
    return lxml.html.fromstring(html_report.render(result, lang).decode())


def page_text(result, lang="en"):
    return page(result, lang).find(".//main").text_content()


def rows(tree, title):
    """The rows of the tables with that title, by the titles of their columns."""
    found = []
    for table in tree.xpath("//table[@aria-label=$title]", title=title):
        heads = [head.text_content() for head in table.xpath("thead//span")]
        for row in table.xpath("tbody/tr[not(@class='working')]"):
            found.append(dict(zip(heads, (cell.text_content().strip() for cell in row), strict=True)))
    return found


def book(result, lang="en"):
    return docx.Document(io.BytesIO(docx_report.render(result, lang)))


def book_text(document):
    return "\n".join("".join(p.xpath(".//w:t/text()")) for p in document.element.xpath("//w:p"))


def workbook(result, lang="en"):
    return openpyxl.load_workbook(io.BytesIO(xlsx_report.render(result, lang)))


def sheet_rows(sheet):
    heads, *values = sheet.iter_rows(values_only=True)
    return [dict(zip(heads, row, strict=True)) for row in values]


def test_the_command_writes_the_page_by_default_and_the_others_on_request(tmp_path):
    model = drawn(SMALL).save(tmp_path / "small.ifc")
    run("appraise", model, *FLAGS, "--out", tmp_path / "a")
    run("appraise", model, *FLAGS, "--out", tmp_path / "b", "--write", "xlsx,docx", "--lang", "zh")
    assert {path.name for path in (tmp_path / "a").iterdir()} == {"appraised.ifc", "result.json", "report.html"}
    assert openpyxl.load_workbook(tmp_path / "b" / "walls.xlsx").sheetnames[:2] == ["结论", "楼层"]
    assert docx.Document(tmp_path / "b" / "report.docx").paragraphs[0].text == "建筑抗震鉴定计算书"


def test_verdict_weakest_point_and_assumptions_come_before_any_picture():
    first = html_report.render(block(), "en").decode().partition("<svg")[0]
    for said in ("Fail (provisional)", "1F, longitudinal", "Category (category): standard category", "<b>44</b> walls"):
        assert said in first


def test_the_page_has_the_hand_calculation():
    ground = [row for row in rows(page(block()), "Result of each storey and direction") if row["Storey"] == "1F"]
    assert [(row["Net area"][:5], row["β"], row["Status"]) for row in ground] == [
        ("24.68", "0.945", "fail"),
        ("17.12", "0.779", "fail"),
    ]
    assert "β = 24.68 / (381.6 × " in page_text(block())


def test_every_check_is_listed_under_its_own_status():
    tree, checks = page(block()), block().buildings[0].checks
    titles = {
        "fail": "Failed",
        "needs_survey": "Not checked: a survey is needed",
        "pass": "Passed",
        "not_applicable": "Not applicable",
    }
    for status, title in titles.items():
        assert [row["Clause"] for row in rows(tree, title)] == [c.clause for c in checks if c.status == status]
    assert {row["Status"] for row in rows(tree, titles["needs_survey"])} == {"needs survey"}


def test_failing_walls_are_red_in_the_stack_and_in_the_plans():
    stack, _, *plans = page(block()).xpath("//svg")
    assert len(plans) == 4
    assert len(stack.xpath("path[@data-key][@fill='#cc1018']")) == 44
    assert sum(len(plan.xpath("path[@data-key][@fill='#cc1018']")) for plan in plans) == 44


def basement_and_roof_room():
    m = Modeller()
    m.level("Cellar", -3.0)
    room(m, 9.9, 12.3, z=-3.0)
    SMALL.draw(m)
    room(m, 3.3, 5.1, z=6.0)
    return result_of(m)


def two_buildings():
    m = drawn(SMALL)
    m.add_building("Annex")
    m.level("Ground", 0)
    room(m)
    return result_of(m)


def lone_wall():
    m = Modeller()
    m.wall((0, 0), (5, 0), 0, 3)
    return result_of(m)


def with_partition():
    m = drawn(SMALL)
    m.wall((1.5, 0.2), (1.5, 4), 0, 3, 0.09)
    return result_of(m)


def frame():
    m = Modeller()
    Frame(storeys=2, window=(2.4, 1.8)).draw(m)
    return result_of(m, {"intensity": 8, "class": "A", "concrete": "C20"})


STATES = {
    "pass": (lambda: ifcseismic.appraise(SAMPLES / "dormitory.ifc"), ["Pass", "which is enough", "No deciding fact"]),
    "pass with faults": (
        lambda: result_of(drawn(SMALL), mortar="M10", stairs_at_end=True),
        ["Pass (provisional)", "Some rules are not met", "No stair or passage"],
    ),
    "partial": (
        lambda: result_of(drawn(replace(SMALL, parapet=1.2)), mortar="M10"),
        ["Partial", "has not passed", "lie off the cut"],
    ),
    "unknown mortar": (
        lambda: result_of(drawn(), UNKNOWN_MORTAR),
        ["Undetermined", "This is not a pass", "each grade of mortar", "walls are undetermined"],
    ),
    "no floor": (lone_wall, ["Out of scope", "This is not a pass", "No check was made", "Measured but not appraised"]),
    "shear": (lambda: result_of(drawn(SMALL), **{"class": "B"}), ["Shear check.", "R = ", "Demand"]),
    "class C": (lambda: result_of(drawn(SMALL), **{"class": "C"}), ["Shear check of the storey", "R = "]),
    "heritage": (
        lambda: result_of(drawn(SMALL), {"intensity": 8, "standard": "heritage", "year": 1930, "mortar": "M1"}),
        ["(draft)", "Ageing factor"],
    ),
    "strengthened": (
        lambda: result_of(drawn(SMALL), strengthening={"mortar": "M10"}),
        ["If strengthened: Pass", "Index today", "describes the building as it stands"],
    ),
    "basement and roof room": (basement_and_roof_room, ["Cellar (basement)", "(roof room)", "Basements are measured"]),
    "two buildings": (two_buildings, ["Buildings in this model", "Annex"]),
    "left out": (with_partition, ["Left out: 1.", "Its core is too thin"]),
    "frame": (frame, ["Storey index of the concrete structure", "Vcy = min(2 × ", "400×400"]),
    "bottom frame": (
        lambda: ifcseismic.appraise(SAMPLES / "bottom_frame.ifc"),
        ["Storey index of the masonry", "Storey index of the concrete structure"],
    ),
}


@pytest.mark.parametrize("state", STATES)
def test_each_state_is_told_in_every_report(state, monkeypatch):
    make, phrases = STATES[state]
    result = make()
    monkeypatch.setattr("ifcseismic.report.drawing_png._SCALE", 1)  # the pictures are not read here
    for text in (page_text(result), book_text(book(result))):
        assert [phrase for phrase in phrases if phrase not in text] == []
        assert text.count(NOTICE["en"]) == 1
    tree = page(result, "zh")
    assert tree.text_content().count(NOTICE["zh"]) == 1
    keys = tree.xpath("//@id")
    assert len(keys) == len(set(keys))
    assert set(tree.xpath("//@data-key")) <= set(keys)
    summary = [cell for row in workbook(result, "zh")["结论"].iter_rows(values_only=True) for cell in row]
    assert sum(NOTICE["zh"] in str(cell) for cell in summary) == 1


def test_what_was_not_appraised_shows_no_pass():
    tree = page(result_of(drawn(SMALL), structure="steel"))
    assert not tree.xpath("//main//*[contains(concat(' ', @class, ' '), ' pass ')] | //*[@class='tallies']")
    assert set(tree.xpath("//path[@data-key]/@fill")) == {"#dedede"}


def test_with_unknown_mortar_a_pier_passes_only_where_it_would_in_every_grade():
    result = result_of(drawn(), UNKNOWN_MORTAR, **{"class": "B"})
    weakest = result_of(drawn(), mortar="M0.4", **{"class": "B"})
    shown, at_worst = (rows(page(found), "Piers") for found in (result, weakest))
    pairs = {(a["Status by index"], b["Status by index"]) for a, b in zip(shown, at_worst, strict=True)}
    assert ("undetermined", "fail") in pairs
    assert ("pass", "fail") not in pairs
    assert {row["Mortar unknown; figures for"] for row in sheet_rows(workbook(result)["Piers"])} == {"M10"}


def test_an_index_just_short_of_one_never_shows_as_one():
    # The index is inversely proportional to the gravity load, and is 0.779 under 12 kN/m2.
    beta = block().buildings[0].storeys[0].longitudinal.beta
    result = result_of(drawn(), gravity=12 * beta / 0.9997)
    ground = rows(page(result), "Result of each storey and direction")[-1]
    assert (ground["β"], ground["Status"]) == ("0.999", "fail")
    sheet = workbook(result)["Directions"]
    cell = sheet.cell(3, [head.value for head in sheet[1]].index("β") + 1)
    assert cell.value == pytest.approx(0.9997, abs=1e-5)
    assert '[<0.999999]"0.999"' in cell.number_format


def test_the_workbook_has_numbers_units_and_filters():
    sheets = workbook(block())
    assert sheets.sheetnames == ["Summary", "Storeys", "Directions", "Lines", "Piers", "Walls", "Checks", "Facts"]
    assert all(sheet.auto_filter.ref.startswith("A1:") for sheet in sheets)
    assert sheet_rows(sheets["Storeys"])[0]["Floor area (m²)"] == pytest.approx(381.59, abs=0.01)
    for name in ("Lines", "Piers"):
        across = [r for r in sheet_rows(sheets[name]) if (r["Storey"], r["Direction"]) == ("1F", "transverse")]
        assert sum(row["Net area (m²)"] for row in across) == pytest.approx(24.68, abs=0.01)
    statuses = [row["Status"] for row in sheet_rows(sheets["Walls"])]
    assert (len(statuses), statuses.count("fail")) == (80, 44)


def test_the_workbook_lists_each_column():
    columns = sheet_rows(workbook(frame())["Columns"])
    assert len(columns) == 2 * 4 * 3
    assert {row["Section, mm"] for row in columns} == {"400×400"}


def test_the_book_has_plans_headings_and_room_to_sign():
    document = book(result_of(drawn(SMALL)), "zh")
    # The stack, the chart, two plans, the governing storey's tributary areas, and two plans of wall marks.
    assert len(document.inline_shapes) == 7
    headings = [p.text for p in document.paragraphs if p.style.name.startswith("Heading")]
    assert headings[:5] == ["1  鉴定结论", "2  楼层结果", "3  各层平面与计算", "3.1  1F", "3.2  2F"]
    assert [cell.text for cell in document.tables[1].columns[0].cells] == ["", "计算", "校对", "审核"]


def test_a_long_schedule_is_cut_worst_first_and_says_so(monkeypatch):
    monkeypatch.setattr(docx_report, "MOST_ROWS", 15)
    monkeypatch.setattr("ifcseismic.report.drawing_png._SCALE", 1)
    # All 20 walls of the ground storey fail.
    assert "shows 15 of 20 rows, the worst first; 5 of the others fail" in book_text(book(block()))


@pytest.mark.parametrize(
    "name", ['</title><script>alert("x")</script>{{ 7*7 }}{0}', '=HYPERLINK("a")', "<r><t>x</t></r>", "a_b\x01\u202e墙"]
)
def test_names_stay_text(name, monkeypatch):
    monkeypatch.setattr("ifcseismic.report.drawing_png._SCALE", 1)
    m = Modeller(name)
    m.level(name, 0)
    room(m, name=name)
    result, shown = result_of(m), name.replace("\x01", "\ufffd").replace("\u202e", "\ufffd")
    tree = page(result)
    assert len(tree.xpath("//script")) == 1
    assert tree.findtext(".//h1") == shown
    assert {row["Name"] for row in rows(tree, "Walls")} == {shown}
    assert book_text(book(result)).split("\n").count(shown) >= 5
    written = xlsx_report.render(result, "en")
    walls = sheet_rows(openpyxl.load_workbook(io.BytesIO(written))["Walls"])
    assert {(row["Building"], row["Storey"], row["Name"]) for row in walls} == {(shown, shown, shown)}
    with zipfile.ZipFile(io.BytesIO(written)) as archive:
        assert not any(
            b"<f>" in archive.read(part) or b"<hyperlink" in archive.read(part) for part in archive.namelist()
        )


def test_the_chinese_page_has_no_english_but_names_and_keys():
    tree = page(result_of(drawn(BLOCK, name="教学楼")), "zh")
    heads = "".join(head.text_content() for head in tree.xpath("//h2 | //h4 | //summary | //figcaption"))
    assert not any(word in heads.lower() for word in ("storey", "wall", "check", "fail", "plan"))
    assert all(len(pair) == 2 and all(pair) for name in ("report", "field") for pair in section(name).values())


@needs_shared
@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("masonry_aggregate", {"intensity": 8, "year": 1975, "mortar": "M2.5", "structure": "masonry"}),
        ("cn_school", {"intensity": 8, "class": "A", "concrete": "C30", "site_class": "II", "group": 1}),
    ],
)
def test_every_element_of_a_real_model_is_accounted_for(name, facts):
    result = ifcseismic.appraise(SHARED / "models" / f"{name}.ifc", ifcseismic.Survey(**facts))
    tree = page(result)
    listed = {row["GlobalId"] for title in ("Walls", "Columns") for row in rows(tree, title)}
    assert listed == {m.global_id for s in result.buildings[0].storeys for m in (*s.walls, *s.columns)}
