"""Files as people save them, and as they break."""

import re
import zipfile

import pytest

import ifcseismic
from helpers import room
from ifcseismic.ifc_reader import limits
from modeller import Modeller

NAME = "首层承重墙"
ESCAPED = r"\X2\99965C42627F91CD5899\X0\ "[:-1]


def small(schema="IFC4"):
    m = Modeller(schema=schema)
    m.level(NAME, 0)
    room(m)
    return m


def text(schema="IFC4"):
    written = small(schema).finish().to_string()
    assert ESCAPED in written
    return written


def measure(tmp_path, data, name="model.ifc"):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return ifcseismic.measure(path).buildings[0]


def zipped(tmp_path, members):
    with zipfile.ZipFile(tmp_path / "made.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return (tmp_path / "made.zip").read_bytes()


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        (NAME, "utf-8"),
        (NAME, "utf-8-sig"),
        (NAME, "utf-16"),
        (NAME, "gbk"),
        ("一层淺色墙体", "gbk"),  # 淺 ends in the byte of a backslash
        ("1階 構造 コンクリート", "cp932"),  # and so does 構
        ("Уровень первый", "cp1251"),
        ("Erdgeschoß für Büros", "cp1252"),
        ("𠮷 floor", "utf-8"),
    ],
)
def test_raw_text_keeps_its_names(tmp_path, name, codec):
    building = measure(tmp_path, text().replace(ESCAPED, name).replace("\n", "\r\n").encode(codec))
    assert building.storeys[0].name == name
    assert building.storeys[0].floor_area_m2 == pytest.approx(8.24 * 5.24)


@pytest.mark.parametrize(
    ("name", "codec"), [(NAME, "gbk"), ("構造の1階", "cp932"), (NAME, "utf-8"), ("Größe é", "latin-1")]
)
def test_bytes_escaped_one_by_one(tmp_path, name, codec):
    escaped = "".join(f"\\X\\{byte:02X}" for byte in name.encode(codec))
    assert measure(tmp_path, text().replace(ESCAPED, escaped)).storeys[0].name == name


@pytest.mark.parametrize("name", [r"D:\work\X1\Side", "ends in \\", r"50\% 墙"])
def test_stray_backslashes(tmp_path, name):
    assert measure(tmp_path, text().replace(ESCAPED, name)).storeys[0].name == name


@pytest.mark.parametrize(
    ("schema", "header"),
    [("IFC2X3", "IFC2X2_FINAL"), ("IFC2X3", "IFC2X_FINAL"), ("IFC4X3", "IFC4X3"), ("IFC4", "IFC4X1"), ("IFC4", "ifc4")],
)
def test_other_schema_headers(tmp_path, schema, header):
    building = measure(tmp_path, re.sub(r"FILE_SCHEMA\(\('\w+'", f"FILE_SCHEMA(('{header}'", text(schema)))
    assert [note.code for note in building.warnings] == ["schema_read_as"]
    assert len(building.storeys[0].walls) == 4


@pytest.mark.parametrize("name", ["第一 中学/教学楼 A.IFC", "model.IfcZip", "model.txt"])
def test_any_path_and_extension(tmp_path, name):
    data = (
        zipped(tmp_path, {"__MACOSX/._a.ifc": "x", "in/A.IFC": text(), "notes.txt": "x"}) if "Zip" in name else text()
    )
    assert measure(tmp_path, data, name).storeys[0].name == NAME


def refusal(tmp_path, data):
    with pytest.raises(ifcseismic.InputError) as caught:
        measure(tmp_path, data)
    assert "model.ifc" in str(caught.value)
    assert caught.value.message("zh") != caught.value.message("en")
    return caught.value.code


@pytest.mark.parametrize(
    ("damage", "code"),
    [
        (lambda t: "", "file_empty"),
        (lambda t: "%PDF-1.7", "not_ifc"),
        (lambda t: '<?xml version="1.0"?><ifcXML></ifcXML>', "ifcxml"),
        (lambda t: t[: len(t) // 2], "truncated"),
        (lambda t: t[: t.rindex("ENDSEC")], "truncated"),
        (lambda t: t + t, "several_models_in_text"),
        (lambda t: t.replace("(('IFC4'))", "(('AUTOMOTIVE_DESIGN'))"), "schema_unknown"),
        (lambda t: re.sub(r"(IFCWALL\(.*)\);", r"\1;", t, count=1), "syntax_at_line"),
        (lambda t: t.replace("#12=", "#11="), "repeated_entity"),
        (lambda t: re.sub(r"#(\d+)=IFCLOCALPLACEMENT\(\$", r"#\1=IFCLOCALPLACEMENT(#\1", t), "placement_loop"),
        (lambda t: t.replace("IFCWALL(", "IFCBUILDINGELEMENTPROXY("), "no_walls"),
        (lambda t: b"PK\x03\x04 and then nothing", "zip_damaged"),
    ],
)
def test_broken_files_are_refused_with_their_cause(tmp_path, damage, code):
    assert refusal(tmp_path, damage(text())) == code


def test_archives_must_hold_one_model(tmp_path):
    assert refusal(tmp_path, zipped(tmp_path, {"a.ifc": text(), "b.ifc": text()})) == "zip_with_several"
    assert refusal(tmp_path, zipped(tmp_path, {"a.rvt": "x"})) == "zip_without_model"
    assert refusal(tmp_path, zipped(tmp_path, {"a.ifcxml": "<ifcXML/>"})) == "ifcxml"


def test_limits_on_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WALLS", 3)
    assert refusal(tmp_path, text()) == "too_many_walls"
    monkeypatch.setattr(limits, "MAX_TEXT_BYTES", len(text()) - 1)
    assert refusal(tmp_path, text()) == "too_large"
    assert refusal(tmp_path, zipped(tmp_path, {"a.ifc": text()})) == "too_large"


def nested(kind, depth):
    m = small()
    wall = m.file.by_type("IfcWall")[0]
    body = wall.Representation.Representations[0]
    item, away = body.Items[0], m.box(50, 51, 1, 0, 1)
    operator = m.new("IfcCartesianTransformationOperator3D", None, None, m.point(0, 0, 0))
    for _ in range(depth):
        if kind == "placement":
            wall.ObjectPlacement = m.new("IfcLocalPlacement", wall.ObjectPlacement, m.axes())
        elif kind == "boolean":
            item = m.new("IfcBooleanResult", "DIFFERENCE", item, away)
        else:
            source = m.new("IfcRepresentationMap", m.axes(), m.body([item] * (10 if kind == "fan" else 1)))
            item = m.new("IfcMappedItem", source, operator)
    body.Items = [item]
    return m.finish().to_string()


@pytest.mark.parametrize("kind", ["placement", "boolean", "mapped"])
def test_limit_on_nesting(tmp_path, kind):
    assert measure(tmp_path, nested(kind, 990)).storeys[0].longitudinal.net_wall_area_m2 == pytest.approx(
        2 * 8.24 * 0.24
    )
    assert refusal(tmp_path, nested(kind, 1010)).endswith("too_deep")


def test_shapes_that_multiply_or_loop(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ITEMS_PER_ELEMENT", 2000)
    assert refusal(tmp_path, nested("fan", 12)) == "too_many_items"
    looped = re.sub(
        r"#(\d+)=IFCBOOLEANRESULT\(.DIFFERENCE.,#\d+", r"#\1=IFCBOOLEANRESULT(.DIFFERENCE.,#\1", nested("boolean", 1)
    )
    assert refusal(tmp_path, looped) == "shapes_too_deep"


def test_a_lost_entity_is_never_a_silent_partial_reading(tmp_path):
    building = measure(tmp_path, re.sub(r"#\d+=IFCRECTANGLEPROFILEDEF.*\n", "", text(), count=1))
    assert {note.code for note in building.warnings if note.provisional} >= {"missing_entities", "unreadable_elements"}
    assert [wall.role for wall in building.storeys[0].walls].count("unreadable") == 1


def test_odd_but_harmless_files(tmp_path):
    """Stars for unset values, a property set with no name, an unknown entity, and one GlobalId on two walls."""
    m = small("IFC2X3")
    walls = m.file.by_type("IfcWall")
    walls[1].GlobalId = walls[0].GlobalId
    m.properties(walls[0], {"A": 1}, "NAMELESS")
    data = m.finish().to_string().replace("'NAMELESS'", "$").replace("'Wall',$,$", "'Wall',*,*")
    building = measure(tmp_path, data.replace("ENDSEC;\nEND", "#9000=IFCNOVELTY(1);\nENDSEC;\nEND"))
    assert len({wall.global_id for wall in building.storeys[0].walls if wall.role == "seismic"}) == 4
    assert {(note.code, note.provisional) for note in building.warnings} == {
        ("unknown_entities", False),
        ("repeated_global_ids", False),
    }
