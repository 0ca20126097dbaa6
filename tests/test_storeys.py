"""Storeys come from the geometry, whatever the levels say."""

import pytest

import ifcseismic
from helpers import measured, room
from modeller import Modeller, rectangle

PLAN = rectangle(-0.12, -0.12, 8.12, 5.12)


def stack(levels, bases=(0, 3, 6), roof=True, m=None):
    m = m or Modeller()
    for name, z in levels.items():
        m.level(name, z)
    for z in bases:
        room(m, z=z, roof=roof)
    return m


def storeys(m, **survey):
    return [(s.number, s.name, round(s.base_z_m, 2), round(s.height_m, 2)) for s in measured(m, **survey).storeys]


THREE = [(1, "1F", 0, 3), (2, "2F", 3, 3), (3, "3F", 6, 3)]
NAMED = {"1F": 0, "2F": 3, "3F": 6}


@pytest.mark.parametrize(
    "extra",
    [
        {"Sill": 0.9, "Sill 2": 3.9, "Head": 5.4},
        {"Grade": -0.6, "Roof": 9, "Parapet": 10.2},
        {"2F finish": 3.08, "3F finish": 6.13},
    ],
    ids=["sills", "grade and roof", "paired"],
)
def test_levels_that_are_not_floors(extra):
    assert storeys(stack({**extra, **NAMED})) == THREE


@pytest.mark.parametrize("roof", [True, False])
def test_no_levels_at_all(roof):
    assert storeys(stack({}, roof=roof)) == THREE


def test_levels_all_placed_at_zero():
    m = stack(dict.fromkeys(NAMED, 0))
    for level in m.file.by_type("IfcBuildingStorey"):
        level.Elevation = None
    assert [row[2] for row in storeys(m)] == [0, 3, 6]
    for level in m.file.by_type("IfcBuildingStorey"):
        level.Elevation = float(NAMED[level.Name])
    assert storeys(m) == THREE


def test_footings_parapets_gables_and_chimneys_start_no_storey():
    m = stack({"基础顶": -2.4, **NAMED, "Roof": 9})
    room(m, z=-2.4, height=2.4, roof=False)
    m.slab(PLAN, 0)
    for x in (0, 8):
        m.wall((x, 0), (x, 5), 9, 2.6)
    m.wall((4, 2), (4.6, 2), 9, 3, 0.6)
    building = measured(m)
    assert storeys(m) == THREE
    assert {wall.reason for s in building.storeys for wall in s.walls} == {None, "foundation", "parapet"}


def test_a_parapet_that_is_the_top_of_a_wall():
    m = stack(NAMED, bases=(0, 3))
    room(m, z=6, height=4.1, roof=False)
    m.slab(PLAN, 9)
    assert storeys(m) == THREE
    assert [parapet.height_m for parapet in measured(m).parapets] == pytest.approx([1.1] * 4)


def test_a_basement_is_listed_but_not_counted():
    building = measured(stack({"Keller": -3, "室外地坪": -0.45, **NAMED}, bases=(-3, 0, 3, 6)))
    assert [(s.number, s.kind) for s in building.storeys] == [
        (-1, "basement"),
        (1, "storey"),
        (2, "storey"),
        (3, "storey"),
    ]
    assert (building.storey_count, building.height_m, building.warnings) == (3, pytest.approx(9.45), ())


def test_an_unnamed_basement_is_an_assumption_that_the_ground_level_settles():
    m = stack({"L0": -3, **NAMED}, bases=(-3, 0, 3, 6))
    assert [(note.code, note.provisional) for note in measured(m).warnings] == [("basement_assumed", True)]
    assert measured(m, ground_z_m=-3.2).storey_count == 4


@pytest.mark.parametrize(("length", "kind", "height"), [(2.1, "roof_room", 9), (2.4, "storey", 12)])
def test_a_top_storey_under_30_percent_is_a_roof_room(length, kind, height):
    m = stack(NAMED)
    room(m, length=length, z=9)  # 2.34 and 2.64 of 8.24 m
    building = measured(m)
    assert (building.storeys[-1].kind, building.height_m) == (kind, height)


def test_walls_through_floors_that_are_not_modelled():
    m = stack(NAMED, bases=())
    room(m, height=9, roof=False)
    assert storeys(m) == THREE
    assert [note.code for note in measured(m).warnings if note.provisional] == ["floor_by_name_only"] * 2


def test_a_split_level_is_one_floor_with_a_step():
    m = stack({"1F": 0, "2F": 3, "2F high": 3.9}, bases=())
    room(m, height=6.9)
    m.slab(rectangle(0, 0, 5, 5), 3)
    m.slab(rectangle(5, 0, 8, 5), 3.9)
    assert [(s.base_z_m, s.split_level_m) for s in measured(m).storeys] == [(0, None), (3, 0.9)]


def test_the_survey_overrides_levels():
    m = stack(NAMED)
    assert [row[2:] for row in storeys(m, level=[{"name": "3F", "kind": "none"}])] == [(0, 3), (3, 6)]
    assert measured(m, level=[{"z_m": 0, "kind": "basement"}]).storey_count == 2
    assert measured(m, level=[{"name": "3F", "kind": "roof_room"}]).storey_count == 2
    assert measured(m, roof_z_m=9.6).height_m == 9.6


def test_each_building_is_measured_on_its_own():
    m = stack(NAMED)
    m.add_building("Empty")
    m.add_building("Annex")
    m.level("Ground", 0)
    for start, end in zip(annex := rectangle(20, 0, 26, 4), annex[1:] + annex[:1], strict=True):
        m.wall(start, end, 0, 4)
    buildings = ifcseismic.measure(m.finish()).buildings
    assert [(b.name, b.storey_count, b.height_m) for b in buildings] == [("Building", 3, 9), ("Annex", 1, 4)]


def test_detached_blocks_in_one_building_get_a_warning():
    m = stack({}, bases=(0,))
    for start, end in zip(annex := rectangle(20, 0, 26, 4), annex[1:] + annex[:1], strict=True):
        m.wall(start, end, 0, 3)
    assert "detached_blocks" in [note.code for note in measured(m).warnings]


def test_a_top_storey_with_cross_walls_only_is_still_a_storey():
    m = stack(NAMED, bases=(0, 3))
    for x in (0, 4, 8):
        m.wall((x, 0), (x, 5), 6, 3)
    m.slab(PLAN, 9)
    assert storeys(m) == THREE


def test_walls_stacked_from_low_pieces():
    m = stack(NAMED, bases=())
    for z in (0, 3, 6):
        room(m, z=z, height=1.5, roof=False)
        room(m, z=z + 1.5, height=1.5)
    assert storeys(m) == THREE
    assert [s.longitudinal.net_wall_area_m2 for s in measured(m).storeys] == pytest.approx([2 * 8.24 * 0.24] * 3)


def test_a_vaulted_loft_is_no_storey_but_is_not_passed_over_in_silence():
    m = stack(NAMED)
    for x in (0, 8):
        m.wall((x, 0), (x, 5), 9, 2.6)
    # Thick facets, each nearly as deep as it rises.
    for y0, y1, z0, z1 in ((0, 2.5, 11.3, 11.6), (2.5, 5, 11.6, 11.3)):
        corners = [
            (x, y, z + dz) for dz in (0, 0.4) for x, y, z in ((0, y0, z0), (8, y0, z0), (8, y1, z1), (0, y1, z1))
        ]
        faces = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
        m.product("IfcSlab", "Roof", m.placement(), [m.faceted(corners, faces)], PredefinedType="ROOF")
    assert storeys(m) == THREE
    assert [(note.code, note.provisional) for note in measured(m).warnings] == [("loft_not_counted", True)]
    assert measured(m, roof_z_m=9).warnings == ()
    assert measured(m, level=[{"z_m": 9, "kind": "storey"}]).storey_count == 4
