"""`issues.bcf`, as IfcOpenShell's BCF reader and buildingSMART's schemas see it."""

import io
import math
import tempfile
import zipfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import ifcopenshell.util.placement
import numpy as np
import pytest
from lxml import etree
from PIL import Image

import ifcseismic
from building_types import Frame
from helpers import BLOCK, SAMPLES, SHARED, drawn, needs_shared, room
from modeller import Hole, Modeller
from written import TOOLS, appraise, square, square_of, with_statuses

bcfxml = pytest.importorskip("bcf.bcfxml", reason="bcf-client is not installed; it is in the test extra")
SCHEMAS = TOOLS / "bcf" / "bcf" / "v2" / "xsd"


@dataclass
class Read:
    topic: object
    header: object
    view: object
    picture: np.ndarray

    @property
    def selected(self):
        selection = self.view.components.selection
        return {component.ifc_guid for component in selection.component} if selection else set()

    @property
    def coloured(self):
        colours = self.view.components.coloring.color if self.view.components.coloring else []
        return {colour.color: {component.ifc_guid for component in colour.component} for colour in colours}

    def pixel_of(self, point):
        """Where the viewpoint's camera shows a point of the world."""
        camera = self.view.perspective_camera
        at, ahead, up = (xyz(v) for v in (camera.camera_view_point, camera.camera_direction, camera.camera_up_vector))
        offset, (height, width, _) = point - at, self.picture.shape
        scale = height / 2 / math.tan(math.radians(camera.field_of_view / 2)) / (offset @ ahead)
        assert scale > 0
        return round(width / 2 + scale * offset @ np.cross(ahead, up)), round(height / 2 - scale * offset @ up)

    def is_red_at(self, point):
        x, y = self.pixel_of(point)
        return is_red(self.picture[y, x])


def xyz(vector):
    return np.array([vector.x, vector.y, vector.z])


def is_red(pixels):
    return pixels[..., 0] > 3 * pixels[..., 1] + 30


def archive_of(source, result=None, lang="en", **facts):
    with tempfile.TemporaryDirectory() as folder:
        paths = ifcseismic.write_outputs(result or appraise(source, **facts), source, folder, ["bcf"], lang)
        return paths["bcf"].read_bytes()


def topics_in(data):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "issues.bcf").write_bytes(data)
        with bcfxml.load(Path(folder, "issues.bcf")) as loaded:
            assert loaded.version.version_id == "2.1"
            found = []
            for handler in loaded.topics.values():
                view = handler.viewpoints["viewpoint.bcfv"]
                picture = np.asarray(Image.open(io.BytesIO(view.snapshot), formats=["PNG"])).astype(int)
                found.append(Read(handler.topic, handler.header, view.visualization_info, picture))
    return sorted(found, key=lambda read: read.topic.index)


def topics(source, *arguments, **facts):
    return topics_in(archive_of(source, *arguments, **facts))


def titled(found, start):
    (read,) = (read for read in found if start in read.topic.title)
    return read


def on_wall(wall, along, z):
    return (ifcopenshell.util.placement.get_local_placement(wall.ObjectPlacement) @ (along, 0, z, 1))[:3]


def failing(result):
    members = [m for b in result.buildings for s in b.storeys for m in (*s.walls, *s.columns) if m.status == "fail"]
    return {name for member in members for name in (member.global_id, *getattr(member, "duplicates", ()))}


@cache
def block():
    """Turned and far from the origin, so that plan and world coordinates differ."""
    file = drawn(turn_deg=33, shift=(500_000, 3_000_000, 40)).finish()
    data = archive_of(file)
    return file, data, topics_in(data)


@pytest.mark.skipif(not SCHEMAS.is_dir(), reason="the BCF schemas are not installed; .ci/install-tools does it")
def test_every_file_is_valid_by_the_schemas():
    m, walls = square()
    walls[0].GlobalId, m.project.GlobalId, m.building.Name = "too short", "?", "<b>\x01&"
    odd = archive_of(m.finish(), with_statuses(appraise(m.file), {"too short": "fail"}))
    schemas = {"version": "version.xsd", "bcf": "markup.xsd", "bcfv": "visinfo.xsd"}
    for data in (block()[1], odd):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if not name.endswith(("/", ".png"))]
            assert len(names) >= 3
            for name in names:
                schema = etree.XMLSchema(file=str(SCHEMAS / schemas[name.rpartition(".")[2]]))
                assert schema.validate(etree.fromstring(archive.read(name))), schema.error_log


def test_the_verdict_comes_first_and_the_44_failing_walls_are_in_topics():
    file, _, (verdict, *others) = block()
    assert verdict.topic.title == "Seismic appraisal of Building: Fail (provisional)"
    assert "Not checked" in verdict.topic.description
    assert verdict.header.file[0].ifc_project == file.by_type("IfcProject")[0].GlobalId
    assert len(verdict.selected) == 44 and verdict.coloured == {"CC1018": verdict.selected}
    assert set().union(*(read.selected for read in others)) == verdict.selected
    assert len(others) <= 12 and {read.topic.topic_status for read in others} == {"Open"}
    along = titled(others, "1F, longitudinal")
    assert "0.779" in along.topic.description and "5.2.15" in along.topic.description
    assert {file.by_guid(name).Name for name in along.selected} <= {"Facade", "Corridor wall"}
    assert {file.by_guid(name).ContainedInStructure[0].RelatingStructure.Name for name in along.selected} == {"1F"}


def test_the_camera_frames_the_walls_and_the_snapshot_is_what_it_sees():
    file, _, found = block()
    read = titled(found, "2F, transverse")
    (plane,) = read.view.clipping_planes.clipping_plane
    assert 40 + 4.5 < plane.location.z < 40 + 6 - 0.12 and tuple(xyz(plane.direction)) == (0, 0, 1)
    walls = [file.by_guid(name) for name in read.selected]
    lengths = [wall.Representation.Representations[0].Items[0].SweptArea.XDim for wall in walls]
    ends = [on_wall(w, x, z) for w, length in zip(walls, lengths, strict=True) for x in (0, length) for z in (0, 2.5)]
    pixels, size = np.array([read.pixel_of(end) for end in ends]), read.picture.shape[1::-1]
    assert (pixels > 0).all() and (pixels < size).all()
    assert (np.ptp(pixels, axis=0) / size).max() > 0.6
    assert walls and all(read.is_red_at(on_wall(wall, 2.5, 2.4)) for wall in walls)
    facade = [wall for wall in file.by_type("IfcWall") if wall.Name == "Facade"][2]
    assert not read.is_red_at(on_wall(facade, 2.0, 2.55))


def test_topic_ids_are_the_same_with_other_facts_and_in_chinese():
    file, _, first = block()
    ids = {read.topic.title: read.topic.guid for read in first}
    again = topics(file, lang="zh", gravity=13)
    assert len(set(ids.values())) == len(first)
    assert again[0].topic.guid == first[0].topic.guid and "不满足抗震鉴定要求" in again[0].topic.title
    assert titled(again, "1F，纵向").topic.guid == titled(first, "1F, longitudinal").topic.guid
    assert topics(square(name="Other")[0].finish())[0].topic.guid not in ids.values()


def test_only_a_settled_pass_closes_the_verdict():
    path = SAMPLES / "dormitory.ifc"
    (settled,) = topics(path, ifcseismic.appraise(path))
    assert (settled.topic.topic_status, settled.selected) == ("Closed", set())
    assert settled.header.file[0].filename == "dormitory.ifc"
    assert not is_red(settled.picture).any() and settled.picture.std() > 10
    file = square()[0].finish()
    for facts, words in (({"mortar": "M10"}, "Pass (provisional)"), ({"structure": "steel"}, "Out of scope")):
        verdict = topics(file, **facts)[0].topic
        assert verdict.topic_status == "Open" and words in verdict.title


def test_what_hangs_on_unknown_mortar_is_amber_and_open():
    read = titled(topics(drawn(replace(BLOCK, bays=3)).finish(), mortar=None), "1F, longitudinal")
    assert "undetermined" in read.topic.title and "The mortar is unknown" in read.topic.description
    assert list(read.coloured) == ["F5BE32"] and read.topic.topic_status == "Open"


def test_a_failing_parapet_is_drawn_though_no_cut_meets_it():
    m = drawn(replace(BLOCK, storeys=1, bays=3, parapet=1.2))
    read = titled(topics(m.finish(), mortar="M5", parapet_anchored=False), "parapets")
    parapets = [wall for wall in m.file.by_type("IfcWall") if wall.Name == "Parapet"]
    assert read.selected == {wall.GlobalId for wall in parapets}
    assert read.view.clipping_planes.clipping_plane[0].location.z > 4.2
    assert all(read.is_red_at(on_wall(wall, 5, 1.1)) for wall in parapets)


def test_one_small_wall_in_a_large_building_is_seen_from_near():
    m = Modeller()
    m.level("1F", 0)
    room(m, 80, 60, south=[Hole(5, 2, 0.9, 1.5)])
    wall = m.wall((40, 29), (40, 31), 0, 3, 0.12)
    result = with_statuses(appraise(m.finish(), structure="steel"), {wall.GlobalId: "fail"})
    read = titled(topics(m.file, result), "do not pass")
    assert read.selected == {wall.GlobalId} and read.is_red_at(on_wall(wall, 1, 1.5))
    assert is_red(read.picture).mean() > 0.02


def test_failing_columns_are_selected_with_their_duplicates():
    m = Modeller()
    Frame(storeys=1, column=(0.25, 0.25)).draw(m)
    m.column((0, 0), 0, 3.6, (0.25, 0.25))
    read = titled(topics(m.finish(), intensity=9, concrete="C15"), "1F, transverse")
    assert read.selected == {column.GlobalId for column in m.file.by_type("IfcColumn")}
    assert read.is_red_at(np.array([6, 6, 3.1]))


def test_parts_are_coloured_and_a_repeated_global_id_is_owned_up_to():
    m = Modeller()
    walls = square_of(m, list)
    body = [m.box(0, 5, 0.24, 0, 3)]
    parts = [m.product("IfcBuildingElementPart", "Leaf", w.ObjectPlacement, body, "Clay brick", w) for w in walls]
    name = walls[1].GlobalId = walls[0].GlobalId
    verdict = topics(m.finish(), with_statuses(appraise(m.file), {f"{name}#{walls[1].id()}": "fail"}))[0]
    assert verdict.selected == {name} and verdict.coloured == {"CC1018": {name, parts[1].GlobalId}}
    assert verdict.topic.description.endswith(f"#{walls[1].id()}")


def test_names_stay_text_and_each_building_has_its_own_topics():
    m = Modeller("../<b>甲 & {0}</b>")
    for z in (0, 10):
        replace(BLOCK, storeys=1, bays=2).draw(m, base=z)
        m.file.by_type("IfcBuildingStorey")[-2].Name = "../../1F\n<i>"
        twin = m.building
        m.add_building("Twin").GlobalId = twin.GlobalId
    data = archive_of(m.finish(), intensity=9, gravity=25, mortar="M0.4")
    found = topics_in(data)
    assert titled(found, "../<b>甲 & {0}</b>: ../../1F <i>, longitudinal").topic.guid
    assert titled(found, "Twin: ../../1F <i>, longitudinal").topic.guid
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = ("", "markup.bcf", "viewpoint.bcfv", "snapshot.png")
        expected = ["bcf.version", *(f"{read.topic.guid}/{name}" for read in found for name in files)]
        assert sorted(archive.namelist()) == sorted(set(expected))


def test_hundreds_of_failing_lines_make_a_few_topics():
    file = drawn(replace(BLOCK, bays=70, storeys=3, door_bays=(0,))).finish()
    found = topics(file, intensity=9, mortar="M0.4")
    assert len(found[0].selected) > 400 and len(found) < 20
    assert "and 41 more" in titled(found, "1F, transverse").topic.description


@needs_shared
@pytest.mark.parametrize("name", ["masonry_aggregate", "cn_frame10", "allplan_two_buildings", "ref_wall_elemented"])
def test_real_models(name):
    source = SHARED / "models" / f"{name}.ifc"
    result = appraise(source, intensity=9)
    found = topics(source, result)
    assert len(result.buildings) <= len(found) < 60
    issues = [read for read in found if not read.topic.title.startswith("Seismic appraisal")]
    assert set().union(*(read.selected for read in issues)) >= failing(result)
    assert all(is_red(read.picture).any() for read in issues if read.selected)
