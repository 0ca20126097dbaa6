"""Cores, runs, piers, floors and spacings, by hand. The room is 8 x 5 m between axes, with walls of 240 mm."""

import math
from dataclasses import replace

import pytest

from building_types import CorridorBlock
from helpers import drawn, measured, room
from ifcseismic.ifc_reader.vocabulary import material_named
from modeller import Hole, Modeller, rectangle

ACROSS, ALONG, FLOOR = 2 * 5.24 * 0.24, 2 * 8.24 * 0.24, 8.24 * 5.24


def areas(m, **survey):
    storey = measured(m, **survey).storeys[0]
    return storey.transverse.net_wall_area_m2, storey.longitudinal.net_wall_area_m2, storey.floor_area_m2


def expect(across=0.0, along=0.0, floor=0.0, rel=1e-4):
    return pytest.approx((ACROSS + across, ALONG + along, FLOOR + floor), rel=rel)


def ring(m, corners, z=0, **wall):
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        m.wall(start, end, z, 3, **wall)


def entry(m, wall, **survey):
    return next(w for w in measured(m, **survey).storeys[0].walls if w.global_id == wall.GlobalId)


@pytest.fixture
def m(schema):
    return Modeller(schema=schema, turn_deg=25)


@pytest.mark.parametrize("joins", ["butted", "overlapping", "mitred", "one element"])
def test_corners_count_in_both_directions_however_they_are_joined(m, joins):
    outer, inner = rectangle(-0.12, -0.12, 8.12, 5.12), rectangle(0.12, 0.12, 7.88, 4.88)
    if joins == "butted":
        room(m)
    elif joins == "overlapping":
        for i in range(4):
            (x0, y0), (x1, y1) = rectangle(0, 0, 8, 5)[i - 1], rectangle(0, 0, 8, 5)[i]
            dx, dy = 0.12 * (x1 > x0) - 0.12 * (x1 < x0), 0.12 * (y1 > y0) - 0.12 * (y1 < y0)
            m.wall((x0 - dx, y0 - dy), (x1 + dx, y1 + dy), 0, 3)
    elif joins == "mitred":
        for i in range(4):
            m.product(
                "IfcWall", "", m.placement(), [m.prism([outer[i - 1], outer[i], inner[i], inner[i - 1]], 0, 3)], "Brick"
            )
    else:
        m.product("IfcWall", "", m.placement(), [m.prism(outer, 0, 3, [inner])], "Brick")
    assert areas(m) == expect()


@pytest.mark.parametrize("body", ["extrusion", "brep"])
@pytest.mark.parametrize(
    ("holes", "lost"),
    [
        ([Hole(4, 0.6, 2.2, 0.4)], 0),  # a high vent
        ([Hole(4, 1.2, 1.5, 1.0)], 1.2),  # its sill at the cut
        ([Hole(4, 1.2, 0.3, 1.2)], 1.2),  # its head at the cut
        ([Hole(3, 1.2, 0.9, 1.5), Hole(4.56, 1.2, 0.9, 1.5)], 2.4 + 0.36),  # a mullion of 1.5 / 0.36 = 4.17
        ([Hole(3, 1.2, 0.9, 1.5), Hole(4.575, 1.2, 0.9, 1.5)], 2.4),  # 1.5 / 0.375 is just 4
        ([Hole(3, 1.2, 0, 2.4), Hole(4.6, 1.2, 0.9, 1.5)], 2.4),  # the lower opening counts: 3.75, not 6
        ([Hole(1.1, 1.2, 0, 2.1)], 1.2 + 0.5),  # an end pier of 2.1 / 0.5
    ],
)
def test_openings_and_slender_piers(m, body, holes, lost):
    room(m, south=holes, body=body)
    assert areas(m) == expect(along=-0.24 * lost)


def test_pre_cut_openings_have_their_heights(m):
    room(m, south=[Hole(2, 1.0, 0, 2.1), Hole(5, 1.5, 0.9, 1.4)], body="brep")
    run = next(run for run in measured(m).storeys[0].runs if run.openings)
    assert sorted((o.width_m, o.sill_m, o.height_m) for o in run.openings) == [(1.0, 0, 2.1), (1.5, 0.9, 1.4)]


def test_a_short_wall_without_openings_is_judged_by_the_storey_height(m):
    room(m)
    stub, _ = m.wall((2, 2), (2, 2.7), 0, 3), m.wall((5, 2), (5, 2.8), 0, 3)
    assert areas(m) == expect(across=0.8 * 0.24)
    assert entry(m, stub).reason == "slender"


def test_a_wall_that_meets_a_window_gains_no_junction(m):
    room(m, south=[Hole(4.12, 1.5, 0.9, 1.5)])
    m.wall((4, 0.12), (4, 4.88), 0, 3)
    assert areas(m) == expect(across=5.0 * 0.24, along=-1.5 * 0.24)


def test_duplicates_and_overlaps_count_once(m):
    room(m)
    copy = m.wall((0, 0.12), (0, 4.88), 0, 3)
    m.wall((4, 0), (4, 3), 0, 3)
    m.wall((4, 2), (4, 5), 0, 3)
    assert areas(m) == expect(across=5.24 * 0.24)
    assert entry(m, copy).role == "duplicate"


@pytest.mark.parametrize(
    ("wall", "role", "reason", "core"),
    [
        ({"thickness": 0.12}, "partition", "too_thin", 0),
        ({"thickness": 0.18}, "seismic", None, 0.18),
        ({"material": (("Plaster", 0.03), ("Brick", 0.15), ("Plaster", 0.03))}, "partition", "too_thin", 0),
        ({"material": (("混凝土", 0.03), ("默认墙", 0.2), ("混凝土", 0.03))}, "seismic", None, 0.2),
        ({"material": (("Brick", 0.09), ("Air", 0.05), ("Dämmung", 0.1), ("Block", 0.19))}, "seismic", None, 0.19),
        ({"material": (("Gypsum", 0.02), ("Metal stud", 0.2), ("Gypsum", 0.02))}, "partition", "light_wall", 0),
        ({"material": "玻璃幕墙"}, "partition", "light_wall", 0),
        ({"material": "保温板"}, "finish", "finish", 0),
        ({"material": None, "thickness": 0.02}, "finish", "finish", 0),
        ({"material": None}, "seismic", None, 0.24),
        ({"material": "默认墙", "name": "基本墙:加气混凝土砌块 240"}, "partition", "aerated_block", 0),
    ],
)
def test_what_is_structure(m, wall, role, reason, core):
    room(m)
    made = m.wall((4, 0.12), (4, 4.88), 0, 3, **wall)
    assert (entry(m, made).role, entry(m, made).reason) == (role, reason)
    assert areas(m) == expect(across=5.24 * core)


@pytest.mark.parametrize("mirror", [False, True])
def test_insulation_outside_is_not_floor(mirror):
    m = Modeller(mirror=mirror)
    ring(m, rectangle(-0.05, -0.05, 8.05, 5.05), material=(("EPS insulation", 0.1), ("Brick", 0.24)))
    assert areas(m)[2] == pytest.approx(FLOOR, rel=0.002)


def test_load_bearing_informs_only_where_the_model_has_both_values(m):
    walls = room(m)
    unknown, brick = m.wall((3, 0.12), (3, 4.88), 0, 3, material=None), m.wall((5, 0.12), (5, 4.88), 0, 3)
    for wall in (unknown, brick):
        m.properties(wall, {"LoadBearing": False}, "Pset_WallCommon")
    assert (entry(m, unknown).role, entry(m, brick).self_bearing) == ("seismic", False)
    m.properties(walls[0], {"LoadBearing": True}, "Pset_WallCommon")
    assert (entry(m, unknown).reason, entry(m, brick).self_bearing) == ("not_load_bearing", True)


@pytest.mark.parametrize(
    ("name", "substance", "masonry"),
    [
        ("砌体 - 普通砖 75x225mm", "masonry", "solid_brick"),
        ("KP1多孔砖", "masonry", "perforated_brick"),
        ("空斗墙", "masonry", "rowlock_brick"),
        ("砖石建筑 - 混凝土砌块", "masonry", "small_block"),
        ("面砖", "finish", None),
        ("钢筋混凝土", "concrete", None),
        ("Stahlbeton", "concrete", None),
        ("Kalksandstein", "masonry", "sand_lime_brick"),
        ("Metselwerk", "masonry", None),
        ("Кирпич", "masonry", "solid_brick"),
        ("Железобетон", "concrete", None),
        ("Hormigón Armado", "concrete", None),
        ("Bloque de Mampostería", "masonry", "small_block"),
        ("コンクリート-構造", "concrete", None),
        ("StructuralTimber", "timber", None),
        ("默认墙", "unknown", None),
    ],
)
def test_material_names(name, substance, masonry):
    assert (material_named(name).substance, material_named(name).masonry) == (substance, masonry)


@pytest.mark.parametrize(
    ("name", "grades"),
    [
        ("剪力墙C30-200mm", (None, None, 30)),
        ("MU10砖 M7.5", (7.5, 10, None)),
        ("C25/30", (None, None, 30)),
        ("M_Basic C1 M200 240mm", (None,) * 3),
    ],
)
def test_grades_in_names(name, grades):
    material = material_named(name)
    assert (material.mortar_mpa, material.unit_mpa, material.concrete_mpa) == grades


def test_a_skew_wall_gives_cos_squared_to_each_direction(m):
    room(m)
    m.wall((2, 1), (2 + 4 * math.cos(math.pi / 6), 1 + 4 * math.sin(math.pi / 6)), 0, 3)
    assert areas(m) == expect(across=0.25 * 0.96, along=0.75 * 0.96)


@pytest.mark.parametrize("in_pieces", [False, True])
def test_a_quarter_circle_gives_half_to_each_direction(m, in_pieces):
    room(m)
    arcs = [
        [(2 + r * math.cos(i * math.pi / 48), 1 + r * math.sin(i * math.pi / 48)) for i in range(25)]
        for r in (3.12, 2.88)
    ]
    pieces = [slice(i, i + 3) for i in range(0, 24, 2)] if in_pieces else [slice(None)]
    for piece in pieces:
        m.product("IfcWall", "", m.placement(), [m.prism(arcs[0][piece] + arcs[1][piece][::-1], 0, 3)], "Brick")
    half = math.pi / 2 * 3 * 0.24 / 2
    assert areas(m) == expect(across=half, along=half, rel=0.005)


def test_garden_walls_and_balconies_add_nothing(m):
    room(m)
    fin = m.wall((4, 5.12), (4, 9), 0, 3)
    m.slab(rectangle(0, -1.6, 8, -0.12), 3)
    assert areas(m) == expect()
    assert entry(m, fin).reason == "outside_floor"
    assert measured(m).storeys[0].overhang_area_m2 == pytest.approx(8 * 1.48, rel=1e-3)


@pytest.mark.parametrize(("roofed", "lost"), [(False, 5.76 * 3.76), (True, 0)], ids=["courtyard", "stair well"])
def test_a_void_is_floor_only_if_it_is_roofed(m, roofed, lost):
    outer, void = rectangle(-0.12, -0.12, 20.12, 12.12), rectangle(7.12, 4.12, 12.88, 7.88)
    for z in (0, 3):
        for start, end in [((-0.12, y), (20.12, y)) for y in (0, 12)] + [((x, 0), (x, 12)) for x in (0, 20)]:
            m.wall(start, end, z, 3)
        ring(m, rectangle(7, 4, 13, 8), z)
        m.slab(outer, z + 3, holes=[] if roofed and z else [void])
    assert areas(m)[2] == pytest.approx(20.24 * 12.24 - lost, rel=1e-4)


def test_an_l_shaped_plan_keeps_its_shape_without_slabs(m):
    ring(m, [(0, 0), (16, 0), (16, 6), (6, 6), (6, 12), (0, 12)])
    assert areas(m)[2] == pytest.approx(16.24 * 6.24 + 6.24 * 6, rel=1e-3)


def test_an_open_side_is_closed_by_the_slab_or_else_with_a_warning():
    for slab in (True, False):
        m = Modeller()
        for start, end in (((-0.12, 5), (8.12, 5)), ((0, -0.12), (0, 4.88)), ((8, -0.12), (8, 4.88))):
            m.wall(start, end, 0, 3)
        if slab:
            m.slab(rectangle(-0.12, -0.12, 8.12, 5.12), 3)
        assert areas(m)[2] == pytest.approx(FLOOR, rel=1e-3)
        assert ("outline_bridged" in [note.code for note in measured(m).warnings]) is not slab


@pytest.mark.parametrize(("corridor", "spacing"), [(3.0, 3.3), (3.3, 19.8)])
def test_gaps_up_to_3_m_are_bridged(corridor, spacing):
    plan = replace(CorridorBlock(storeys=1), corridor=corridor + 0.24)
    assert measured(drawn(plan)).storeys[0].transverse.max_spacing_m == pytest.approx(spacing)


def test_spacing_is_that_of_the_worst_band():
    m = Modeller()
    room(m, length=16, width=10)
    m.wall((0.12, 5), (15.88, 5), 0, 3)
    for x, y0, y1 in ((4, 0, 10), (8, 0, 5), (12, 0, 10)):
        m.wall((x, y0), (x, y1), 0, 3)
    transverse = measured(m, floor="timber").storeys[0].transverse
    assert transverse.max_spacing_m == pytest.approx(8)
    assert sorted(line.tributary_area_m2 for line in transverse.lines)[0] == pytest.approx(4 * 5.24, rel=1e-4)


def test_the_survey_overrides_roles_and_materials(m):
    room(m)
    thin = m.wall((3, 0.12), (3, 4.88), 0, 3, 0.12, name="Thin")
    m.wall((5, 0.12), (5, 4.88), 0, 3, material="Mystery board")
    assert areas(m, element=[{"material": "mystery*", "made_of": "light"}]) == expect()
    assert areas(m, element=[{"global_id": thin.GlobalId, "role": "seismic"}]) == expect(across=5.24 * 0.36)
    assert entry(m, thin, element=[{"name": "Thin", "role": "ignored"}]).reason == "by_survey"
