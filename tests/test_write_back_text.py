"""Nothing of the input is lost, however its text is written."""

import re
import zipfile

import ifcopenshell
import pytest

import bodies
from modeller import Modeller
from written import (
    AMBER,
    BLUE,
    RED,
    appraisal_of,
    colours_of,
    count,
    errors,
    mixed,
    square,
    statuses_in,
    write_back,
)


def edited(path, pattern, replacement, times=1):
    text, found = re.subn(pattern, lambda match: match.expand(replacement), path.read_bytes(), count=times)
    assert found
    path.write_bytes(text)
    return path


def with_lines(path, lines):
    return edited(path, rb"(?=ENDSEC;\s*END-ISO)", lines.replace(b"\\", b"\\\\"))


def test_an_earlier_set_goes_from_wherever_it_was_tied(tmp_path):
    m, walls = square()
    first = write_back(m.finish(), tmp_path / "1.ifc", mixed(walls, ["pass"] * 4))
    m.file = first
    wall = first.by_id(walls[0].id())
    link = wall.IsDefinedBy[0]
    stale = link.RelatingPropertyDefinition
    other = m.root("IfcPropertySet", "Other", HasProperties=[m.new("IfcPropertySingleValue", "Fire")])
    kind = m.root("IfcWallType", "Brick", HasPropertySets=[stale], PredefinedType="STANDARD")
    m.root("IfcRelDefinesByType", RelatedObjects=[wall], RelatingType=kind)
    m.root("IfcRelAssociatesLibrary", RelatedObjects=[stale], RelatingLibrary=m.new("IfcLibraryReference", "Book"))
    first.write(tmp_path / "1.ifc")
    both = b"IFCPROPERTYSETDEFINITIONSET((#%d,#%d))" % (stale.id(), other.id())
    edited(tmp_path / "1.ifc", rb"(#%d=IFCREL[^;]*,)#\d+" % link.id(), rb"\1" + both)
    out = write_back(tmp_path / "1.ifc", tmp_path / "2.ifc", mixed(walls, ["fail"] * 4))
    assert statuses_in(out) == ["fail"] * 4
    assert out.by_id(kind.id()).HasPropertySets is None and not out.by_type("IfcRelAssociatesLibrary")
    assert f"(#{other.id()})" in str(out.by_id(link.id()))
    assert len([pset for pset in out.by_type("IfcPropertySet") if pset.Name == "SeismicAppraisal"]) == 6


def test_ifc2x3_without_owner_data_gets_one_owner(tmp_path):
    m, _ = square("IFC2X3")
    for kind in ("IfcOwnerHistory", "IfcApplication", "IfcPersonAndOrganization", "IfcPerson", "IfcOrganization"):
        m.finish().remove(m.file.by_type(kind)[0])
    first = write_back(m.save(tmp_path / "0.ifc"), tmp_path / "1.ifc")
    assert errors(first) - errors(ifcopenshell.open(tmp_path / "0.ifc")) == {}
    assert all(pset.OwnerHistory for pset in first.by_type("IfcPropertySet"))
    assert count(write_back(tmp_path / "1.ifc", tmp_path / "2.ifc")) == count(first)


def test_unknown_entities_invalid_values_and_comments_are_kept(schema, tmp_path):
    m, walls = square(schema)
    last = m.finish().get_max_id()
    lines = (
        b"#%d=IFCVENDORTHING('it''s',(1.,2.),#1);\n" % (last + 2),
        b"/* the author's note */\n",
        b"#%d=IFCSIUNIT(*,.TIMEUNIT.,.HUGE.,.FORTNIGHT.);\n" % (last + 1),
        b"#%d=IFCVENDORTHING(#%d);\n" % (last + 3, last + 9),
    )
    source = with_lines(m.save(tmp_path / "in.ifc"), b"".join(lines))
    out = write_back(source, tmp_path / "out.ifc", mixed(walls))
    text = (tmp_path / "out.ifc").read_bytes()
    assert all(line in text for line in lines)
    numbers = [int(number) for number in re.findall(rb"^#(\d+)=", text, re.MULTILINE)]
    assert len(numbers) == len(set(numbers)) and last + 9 not in numbers
    assert colours_of(out.by_id(walls[0].id())) == {RED}


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (rb"(?m)^#(\d+)=(\w+)\(", rb"#\1 = \2 ("),
        (rb",(?=#)", rb",\r\n  "),
        (rb"\n", rb""),
        (rb"(?m)^#(\d+)=", rb"#00\1="),
        (rb"(?m)^(#\d+=IFC(?:STYLEDITEM|MAPPEDITEM)\()(.*)$", rb"/* \1$,$); isn't read */\n\1/* (#1, */\2"),
        (rb"(?s)(DATA;\n)(.*?)(#50=.*\n)(ENDSEC)", rb"\1\3\2\4"),
    ],
    ids=["spaces", "wrapped", "one line", "leading zeros", "comments", "out of order"],
)
def test_any_layout_of_the_text(pattern, replacement, tmp_path):
    m = Modeller()
    walls = bodies.shared_map(m)
    source = edited(m.save(tmp_path / "in.ifc"), pattern, replacement, times=0)
    first = write_back(source, tmp_path / "1.ifc", mixed(walls))
    assert [colours_of(wall) for wall in first.by_type("IfcWall")] == [{RED}, {BLUE}, {RED}, {AMBER}]
    edited(tmp_path / "1.ifc", pattern, replacement, times=0)
    assert count(write_back(tmp_path / "1.ifc", tmp_path / "2.ifc", mixed(walls))) == count(first)


@pytest.mark.parametrize("name", ["{0};", "it's {0}", "/* {0}", "C:\\ {0}"])
def test_a_name_that_looks_like_an_entity_stays_a_name(name, tmp_path):
    m = Modeller()
    walls = bodies.own_styles(m)
    m.site.Name = name.format(m.file.by_type("IfcStyledItem")[0].to_string())
    out = write_back(m.save(tmp_path / "in.ifc"), tmp_path / "out.ifc", mixed(walls))
    assert out.by_type("IfcSite")[0].Name == m.site.Name
    assert colours_of(out.by_id(walls[0].id())) == {RED}


@pytest.mark.parametrize("name", ["首层承重墙", "Étage d'un \\ 'côté'", "𠮷田 1F", "a\nb;#1=", "层" * 300])
def test_names_survive_as_text(name, schema, tmp_path):
    m, _ = square(schema)
    m.storey.Name = name
    out = write_back(m.finish(), tmp_path / "出 口.ifc", lang="zh")
    wall = appraisal_of(out.by_type("IfcWall")[0])
    assert wall["Storey"] == name[:255]
    assert "条" in wall["Reason"]
    assert (tmp_path / "出 口.ifc").read_bytes().isascii()


@pytest.mark.parametrize("saved_as", ["gbk", "utf-8-sig", "zip"])
def test_names_survive_however_the_input_was_saved(saved_as, tmp_path):
    m, _ = square()
    text = m.finish().to_string().replace("'1F'", "'首层承重墙'")
    source = tmp_path / ("in.ifczip" if saved_as == "zip" else "in.ifc")
    if saved_as == "zip":
        with zipfile.ZipFile(source, "w") as archive:
            archive.writestr("model.ifc", text)
    else:
        source.write_bytes(text.replace("\n", "\r\n").encode(saved_as))
    out = write_back(source, tmp_path / "out.ifc")
    assert out.by_type("IfcBuildingStorey")[0].Name == appraisal_of(out.by_type("IfcWall")[0])["Storey"] == "首层承重墙"


def test_an_open_file_is_not_changed(schema, tmp_path):
    m = Modeller(schema=schema)
    walls = bodies.shared_map(m)
    before = m.finish().to_string()
    assert statuses_in(write_back(m.file, tmp_path / "out.ifc", mixed(walls)))[0] == "fail"
    assert m.file.to_string() == before


@pytest.mark.parametrize("damage", [rb"\1$", rb"\1(#99999)", rb"\1(#1)", rb"\1'text'"])
@pytest.mark.parametrize("kind", [b"IFCPRODUCTDEFINITIONSHAPE", b"IFCSHAPEREPRESENTATION"])
def test_a_wall_with_a_damaged_shape_is_marked_as_not_appraised(kind, damage, tmp_path):
    m, _ = square()
    source = edited(m.save(tmp_path / "in.ifc"), rb"(%s\([^;]*,)\(#\d+\)" % kind, damage)
    assert statuses_in(write_back(source, tmp_path / "out.ifc"))[0] == "not_appraised"
