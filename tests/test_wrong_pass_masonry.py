"""Brick buildings that would pass if one fault were overlooked."""

from dataclasses import replace

import pytest

from building_types import CorridorBlock
from helpers import appraised, checks, drawn, measured, room
from make_samples import SOUND_BRICKWORK
from modeller import Modeller

approx = pytest.approx
SURVEYED = SOUND_BRICKWORK | {"intensity": 8, "pga": 0.2, "year": 1978, "category": "丙", "mortar": "M5", "gravity": 12}
SURVEYED |= {"bearing": "both", "floor": "cast", "masonry": "solid_brick", "split_level": False}
TIED = dict.fromkeys(
    ("ring_beam_outer", "ring_beam_inner", "ring_beam_details", "planks_grouted", "truss_braced"), True
)
TIED |= {"seat_ratio": 1}
CLASS_B = TIED | {"year": 1985, "intensity": 7, "pga": 0.1, "concrete": "C20", "gallery": False}
CLASS_B |= dict.fromkeys(("walls_continuous", "foundations_uniform", "tie_columns", "tie_column_details"), True)
CLASS_B |= dict.fromkeys(("floors_tied", "lintels_reinforced", "stairs_detailed"), True)
BLOCK = CorridorBlock()
HALLS = CorridorBlock(storeys=2, bays=8, bay=3.0, cross_walls=(4,))  # cross walls 12 m apart


def surveyed(m=None, **facts):
    return appraised(m or drawn(BLOCK), SURVEYED, **facts)


def outcome(building):
    return building.verdict, building.provisional


def with_gables_of(material):
    m = Modeller()
    for z in (0, 3):
        for start, end, thickness, holes, name in BLOCK.walls():
            m.wall(start, end, z, 3, thickness, holes, material if name == "Gable" else "Clay brick", name)
        m.slab(BLOCK.outline, z + 3)
    return m


def test_the_building_passes_firmly_with_no_fault():
    assert outcome(surveyed()) == ("pass", False)


@pytest.mark.parametrize("fact", ["liquefaction_cleared", "settlement_cleared", "piles_cleared", "slope_stable"])
def test_a_reported_fault_of_the_ground_counts_though_the_building_is_exempt(fact):
    assert surveyed(**{fact: False}).verdict == "fail"


@pytest.mark.parametrize("fact", ["foundation_sound", "condition_sound"])
def test_no_factor_makes_up_for_a_defect(fact):
    assert surveyed(**{fact: False}, psi1=0.9).verdict == "undetermined"


@pytest.mark.parametrize(("psi1", "provisional"), [(0.9, False), (1, True)])
def test_a_fault_that_the_engineer_judges_is_named(psi1, provisional):
    building = surveyed(truss_braced=False, psi1=psi1)
    assert outcome(building) == ("pass", provisional)
    assert [note.values["rule"] for note in building.warnings] == ["timber_truss"]


def test_the_lower_of_an_intensitys_two_accelerations_is_an_assumption():
    assert surveyed(pga=None).assumed == ("pga",)
    assert surveyed(pga=None, intensity=6).assumed == ()


def test_cast_floors_do_not_make_a_timber_roof_rigid():
    m = drawn(replace(HALLS, slab_material=None))
    m.slab(HALLS.outline, 3)
    m.slab(HALLS.outline, 6, material="Timber", kind="ROOF")
    building = surveyed(m, mortar="M10")
    assert [(check.provided, check.required) for check in checks(building, "spacing")] == [(12, 15), (12, 7)]
    assert building.verdict == "fail"


def test_a_roof_that_is_neither_modelled_nor_stated_is_an_assumption():
    assert "roof" in surveyed(drawn(replace(BLOCK, slab_material=None))).assumed


@pytest.mark.parametrize("material", ["Adobe", "Rubble stone"])
def test_earth_and_stone_do_not_pass_as_brick(material):
    building = surveyed(with_gables_of(material))
    assert building.verdict == "undetermined"
    assert {wall.status for wall in building.storeys[0].walls if wall.name == "Gable"} == {"not_appraised"}
    assert surveyed(with_gables_of(material), element=[{"name": "Gable", "masonry": "solid_brick"}]).verdict == "pass"


def test_a_flag_does_not_turn_hollow_walls_solid():
    (check,) = checks(surveyed(drawn(replace(BLOCK, storeys=4, material="Rowlock brick"))), "storeys")
    assert (check.provided, check.required) == (4, 3)


def test_one_storey_of_rowlock_is_too_much_for_a_school():
    m = drawn(replace(BLOCK, storeys=6, storey_height=2.8))
    building = surveyed(m, category="乙", storey=[{"number": 6, "masonry": "rowlock_brick"}])
    assert [check.status for check in checks(building, "key_wall_type")] == ["fail"]


def test_a_floor_that_the_table_lacks_gets_no_more_spacing_than_solid_brick():
    building = surveyed(drawn(HALLS), **TIED, floor="timber", masonry="perforated_brick", mortar="M10", psi1=1)
    assert (building.verdict, building.reason.values["rule"]) == ("fail", "spacing_beyond")


def test_a_line_in_weak_mortar_borrows_nothing_from_its_neighbours():
    def corridor_wall(**facts):
        return surveyed(**TIED, floor="timber", **facts).storeys[0].longitudinal.lines[1].beta_c

    alone = corridor_wall(element=[{"name": "Corridor wall", "mortar": "M0.4"}])
    assert alone == approx(corridor_wall(mortar="M0.4"))


def test_the_only_walls_of_a_direction_are_main_members():
    building = surveyed(**CLASS_B, bearing="transverse")
    assert {check.required for check in checks(building, "pier_shear")} == {0.95}


def test_soft_soil_has_gained_nothing_from_compaction():
    soil = {"soft_soil": True, "soil": "silt", "soil_bearing_kpa": 70, "base_pressure_kpa": 70}
    (check,) = checks(surveyed(**soil, seismic_pressure_kpa=82), "soil_bearing")
    assert (check.required, check.status) == (70, "fail")


def test_firm_ground_eases_no_heritage_detail():
    assert surveyed(site_class="I").basis.detailing_intensity == 7
    assert surveyed(site_class="I", standard="heritage", year=1930).basis.detailing_intensity == 8


@pytest.mark.parametrize(("bearing", "statuses"), [("transverse", {"pass"}), ("both", {"pass", "fail"})])
def test_class_b_needs_a_ring_beam_at_every_floor_where_facades_bear(bearing, statuses):
    alternate = [{"number": n, "ring_beam_outer": n % 2 == 0} for n in (1, 2, 3, 4)]
    m = drawn(replace(BLOCK, storeys=4))
    building = surveyed(m, **CLASS_B, floor="precast", bearing=bearing, storey=alternate)
    assert {check.status for check in checks(building, "ring_beam_outer")} == statuses


@pytest.mark.parametrize(
    ("mortar", "anchored", "status"), [("M2.5", False, "pass"), ("M1", None, "needs_survey"), ("M1", False, "fail")]
)
def test_a_low_parapet_needs_good_mortar(mortar, anchored, status):
    building = surveyed(drawn(replace(BLOCK, parapet=0.5)), mortar=mortar, parapet_anchored=anchored)
    assert [check.status for check in checks(building, "parapet")] == [status]


@pytest.mark.parametrize(
    "facts",
    [
        {"gallery": True},
        {"detailing_intensity": 6},
        {"long_beams": True, "storey": [{"number": 1, "stair_beam_seat_mm": 500}]},
    ],
)
def test_half_an_answer_leaves_the_pass_provisional(facts):
    assert outcome(surveyed(**facts)) == ("pass", True)


def test_tie_columns_that_are_absent_earn_no_bonus():
    assert surveyed(tie_columns=False, tie_column_bonus=1.2).storeys[0].transverse.psi1 == 1


def test_columns_inside_a_brick_building_raise_the_question_of_an_inner_frame():
    m = Modeller()
    room(m, 24, 12)
    m.column((12, 6), 0, 3)
    assert [(note.code, note.provisional) for note in measured(m).warnings] == [("inner_columns", True)]
    assert measured(m, structure="masonry").warnings == ()


def test_a_gable_over_the_eaves_is_no_parapet():
    m = Modeller()
    room(m)
    points = [(x, y, z) for x in (-0.12, 0.12) for y, z in ((0, 3), (5, 3), (2.5, 4.5))]
    faces = [(0, 1, 2), (3, 5, 4), (0, 3, 4, 1), (1, 4, 5, 2), (2, 5, 3, 0)]
    m.product("IfcWall", "Wall", m.placement(), [m.faceted(points, faces)], "Clay brick")
    m.wall((8, 0), (8, 5), 3, 1.5)
    assert [parapet.height_m for parapet in measured(m).parapets] == [1.5]
