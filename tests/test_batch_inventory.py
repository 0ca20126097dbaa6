"""Inventories as people save them."""

import csv
import io

import openpyxl
import pytest
import xlsxwriter

from ifcseismic import InputError, Survey
from ifcseismic.batch.folder_scan import scan_folder
from ifcseismic.batch.inventory import read_inventory

TABLE = [
    ["编号", "名称", "区县", "文件", "经度", "纬度", "建造年份", "砂浆", "重力荷载", "备注"],
    ["007", "一小, 东楼", "东城", "a.ifc", "116.25", "39.5", "1976", "M2.5", "12.5", "NA"],
    ["010", "诊所", "西城", "sub/b.ifc", "", "", "1985", "", "13", ""],
]
EXPECTED = [
    ("007", "一小, 东楼", "东城", "a.ifc", (116.25, 39.5), {"year": 1976, "mortar": 2.5, "gravity": 12.5}, ["NA"]),
    ("010", "诊所", "西城", "b.ifc", None, {"year": 1985, "gravity": 13.0}, [""]),
]
ENGLISH = [
    "ID",
    "Building name",
    "District",
    "IFC file",
    "Lon",
    "Lat",
    "Year built",
    "Mortar (MPa)",
    "gravity",
    "Notes",
]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ("a.ifc", "sub/b.ifc"):
        (tmp_path / name).touch()
    return tmp_path


def as_text(rows, separator=",", end="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end).writerows(rows)
    return text.getvalue()


def read(folder, data):
    (folder / "list.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_inventory(folder / "list.csv")


def meaning(stock):
    assert [str(problem) for entry in stock.entries for problem in entry.problems] == []
    return [(e.id, e.name, e.district, e.path.name, e.point, e.facts, list(e.free.values())) for e in stock.entries]


def changed(change):
    return [[change(cell) for cell in row] for row in TABLE]


SAVED = {
    "utf-8": as_text(TABLE),
    "utf-8 with a mark": as_text(TABLE).encode("utf-8-sig"),
    "gbk": as_text(TABLE).encode("gbk"),
    "utf-16 with tabs": as_text(TABLE, "\t").encode("utf-16"),
    "decimal commas": as_text(changed(lambda cell: cell if "ifc" in cell else cell.replace(".", ",")), ";"),
    "a title": as_text([["校舍清册, 2025"], [], *TABLE], ";"),
    "empty rows": as_text([[""] * 10, TABLE[0], [], TABLE[1], [""] * 10, TABLE[2], []]),
    "stray spaces": as_text(changed(lambda cell: f" {cell}\u3000\u00a0")),
    "english": as_text([ENGLISH, *TABLE[1:]]),
    "two languages": as_text(
        [[f"{zh} / {en}" for zh, en in zip(TABLE[0][:7], ENGLISH, strict=False)] + TABLE[0][7:], *TABLE[1:]]
    ),
    "two header rows": as_text([[*TABLE[0][:7], "材料", "", "备注"], [""] * 7 + TABLE[0][7:9], *TABLE[1:]]),
    "sep line": "sep=;\r\n" + as_text(TABLE, ";"),
    "spaces round quotes": as_text(TABLE).replace('"一小, 东楼"', ' "一小, 东楼" '),
    "full-width commas": as_text(TABLE, "，"),
    "number formats": as_text(changed(lambda cell: {"1976": "1976.0", "116.25": "1.1625E+02"}.get(cell, cell))),
    "old mac": as_text(TABLE, end="\r"),
    "padded": as_text([[*row, "", ""] for row in TABLE]),
    "joined files": as_text([TABLE[0], TABLE[1], TABLE[0], TABLE[2]]),
    "windows paths": as_text(changed(lambda cell: '"sub\\b.ifc"' if cell == "sub/b.ifc" else cell)),
    "ids kept as text": as_text(changed(lambda cell: f'="{cell}"' if cell.startswith("0") else cell)),
}


@pytest.mark.parametrize("how", SAVED)
def test_it_reads_the_same_however_it_was_saved(folder, how):
    assert meaning(read(folder, SAVED[how])) == EXPECTED


def test_a_workbook_reads_as_it_is_shown(folder):
    with xlsxwriter.Workbook(folder / "list.xlsx") as book:
        book.add_worksheet("说明").write(0, 0, "请按要求填写")
        sheet, padded = book.add_worksheet("清册"), book.add_format({"num_format": "000"})
        sheet.merge_range(0, 0, 0, 9, "校舍清册")
        sheet.write_row(1, 0, TABLE[0])
        sheet.write_row(2, 1, ["一小, 东楼", "东城", "a.ifc", 116.25, 39.5, 1976, "M2.5", 12.5, "NA"])
        sheet.write_row(4, 1, ["诊所", "西城", "sub/b.ifc", None, None, 1985.0])
        sheet.write_formula(4, 8, "=12+1", None, 13)
        sheet.write(2, 0, 7, padded)
        sheet.write(4, 0, 10, padded)
    stock = read_inventory(folder / "list.xlsx")
    assert meaning(stock) == EXPECTED
    assert [entry.row for entry in stock.entries] == ["3", "5"]
    assert [(note.code, note.values) for note in stock.notes] == [("sheet_skipped", {"sheet": "说明"})]


def test_merged_cells_errors_and_further_sheets_are_not_lost(folder):
    book = openpyxl.Workbook()
    for row in (["file", "intensity", "mortar"], ["a.ifc", 9, "#N/A"], ["sub/b.ifc", None, "=B2"]):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    west = book.create_sheet("West")
    west.append(["id", "file"])
    west.append(["w", "a.ifc"])
    book.save(folder / "list.xlsx")
    first, second, third = read_inventory(folder / "list.xlsx").entries
    assert first.facts == second.facts == {"intensity": 9}
    assert "row Sheet!2, column C (mortar): `#N/A`" in str(first.problems[0])
    assert "`=B2`" in str(second.problems[0])
    assert (third.id, third.row, third.problems) == ("w", "West!2", ())


def test_every_fault_names_its_row_and_column(folder):
    (folder / "bad.toml").write_text("mortr = 'M5'")
    text = """Schools

id,file,intensity,pga,year,longitude,latitude,survey
1,a.ifc,8,,1975,,,
2,missing.ifc,12,,197X,,,
1,a.ifc,,,,,,
4,,,,,,,
5,a.ifc,7,0.3,,,,
6,a.ifc,,,2199,39.9,116.4,
7,a.ifc,,,,116.4,,bad.toml
8,a.ifc,8,0,2,1975,,,,,x
"""
    found = [[str(problem) for problem in entry.problems] for entry in read(folder, text).entries]
    expected = [
        [],
        [
            "row 5, column B (file): missing.ifc: there is no",
            "row 5, column C (intensity): `12`",
            "row 5, column E (year)",
        ],
        ["row 6, column A (id): `1` is already in row 4"],
        ["row 7, column B (file): no model is named"],
        ["row 8, column D (pga): a pga of 0.3 g"],
        ["row 9, column G (latitude): `116.4`", "row 9, column E (year): the year 2199"],
        ["row 10, column F (longitude): only one", "row 10, column H (survey): bad.toml: `mortr`"],
    ]
    for messages, starts in zip(found[:-1], expected, strict=True):
        assert [message[: len(start)] for message, start in zip(messages, starts, strict=True)] == starts
    assert found[-1][0].startswith("row 11, column I: the row has more cells")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("name,year\nx,1975\n", "inventory_no_header"),
        ("file,year\n", "inventory_no_rows"),
        ("", "file_empty"),
        ("file,year,建造年份\na.ifc,1975,1980\n", "inventory_repeated_column"),
        ('file,name\na.ifc,"North\nsub/b.ifc,South\n', "inventory_open_quote"),
        ('file,name\na.ifc,"North\nsub/b.ifc,"South"\na.ifc,West\n', "inventory_open_quote"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "inventory_kind"),
        ("ISO-10303-21;\nHEADER;", "inventory_kind"),
        (b"PK\x03\x04 cut short", "inventory_damaged"),
    ],
)
def test_a_file_that_cannot_be_an_inventory_is_refused(folder, data, code):
    with pytest.raises(InputError) as refused:
        read(folder, data)
    assert refused.value.code == code
    assert all(refused.value.message(lang).startswith(str(folder / "list.csv")) for lang in ("en", "zh"))


@pytest.mark.parametrize(
    ("heading", "value", "nearest"),
    [
        ("mortr", "M1", "mortar"),
        ("Measured mortar", "1.2", "mortar"),
        ("实测砂浆强度", "1.2", "mortar"),
        ("intesity", "9", "intensity"),
        ("设防裂度", "9", "intensity"),
        ("抗震设防分类", "乙类", "category"),
        ("gravity (t/m2)", "1.3", "gravity"),
        ("ring_beam", "no", "ring_beam_(out|inn)er"),
        ("findings", "a.toml", "survey"),
        ("", "M2.5", "mortar"),
    ],
)
def test_a_near_miss_of_a_fact_stops_the_run_unless_marked_as_a_note(folder, heading, value, nearest):
    with pytest.raises(InputError, match=f"column B.* looks like `{nearest}`"):
        read(folder, f"file,{heading}\na.ifc,{value}\n")
    stock = read(folder, f"file,note: {heading}\na.ifc,{value}\n")
    assert (list(stock.entries[0].free.values()), stock.entries[0].facts, stock.notes) == ([value], {}, ())


def test_ordinary_free_columns_are_carried_and_doubtful_ones_are_named(folder):
    plain = {"address": "1 Mill Lane", "owner": "City", "pupils": "8", "storeys": "3", "层数": "3", "建筑面积": "1200"}
    plain |= {"地址": "东街1号", "用途": "教学", "产权单位": "教育局", "序号": "1", "联系电话": "010", "use": "school"}
    doubtful = {"floors": "4", "year renovated": "2009", "longtitude": "116"}
    cells = {"file": "a.ifc", "year": "1975", **plain, **doubtful}
    stock = read(folder, as_text([cells, cells.values()]))
    assert stock.entries[0].free == plain | doubtful
    assert [note.values["nearest"] for note in stock.notes] == ["floor", "year", "longitude"]


@pytest.mark.parametrize(
    ("longitude", "latitude", "point"),
    [
        ("116°15′E", "39°30′36″N", (116.25, 39.51)),
        ("东经116度15分", "北纬39.5", (116.25, 39.5)),
        ("-70.5", "33.25 S", (-70.5, -33.25)),
        ("0", "0", None),
    ],
)
def test_locations_as_they_are_written(folder, longitude, latitude, point):
    assert meaning(read(folder, f"file,lon,lat\na.ifc,{longitude},{latitude}\n"))[0][4] == point


def test_a_whole_number_may_have_a_point(folder):
    assert read(folder, "file,intensity,group\na.ifc,8.0,2.00\n").entries[0].facts == {"intensity": 8, "group": 2}


def test_a_default_fills_a_blank_but_not_an_unknown(folder):
    blank, unknown = read(folder, "id,file,mortar\n1,a.ifc,\n2,a.ifc,不详\n").entries
    defaults = (Survey(mortar="M5", intensity=8),)
    assert [survey.stated() for survey in blank.surveys(defaults)] == [{"mortar": 5, "intensity": 8}]
    assert [survey.stated() for survey in unknown.surveys(defaults)] == [{"intensity": 8}]


def test_rows_without_ids_may_share_a_file_but_not_repeat(folder):
    first, second, third = read(folder, "file,name\na.ifc,North\na.ifc,South\na.ifc,North\n").entries
    assert (first.problems, second.problems, first.key != second.key) == ((), (), True)
    assert "already in row 2" in str(third.problems[0])


def test_a_folder_gives_its_models_and_not_their_appraised_copies(folder):
    for name in ("C.IFCZIP", "._a.ifc", "notes.txt", "old.ifcxml", "a-appraisal/appraised.ifc"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch()
    stock = scan_folder(folder)
    found = [(entry.file, entry.district) for entry in stock.entries]
    assert found == [("C.IFCZIP", ""), ("a.ifc", ""), ("old.ifcxml", ""), ("sub/b.ifc", "sub")]
    assert [note.values["count"] for note in stock.notes] == [1]
    with pytest.raises(InputError, match=r"holds no \.ifc"):
        scan_folder(folder / "a-appraisal")
