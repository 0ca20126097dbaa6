"""The shear check, by hand, on one storey of 8 x 5 m whose cross walls carry the roof."""

from dataclasses import replace

import pytest

from helpers import BLOCK, appraised, checks, drawn, room
from make_samples import SOUND_BRICKWORK
from modeller import Hole, Modeller

approx = pytest.approx
FLOOR = 8.24 * 5.24
CLASS_B = {"class": "B", "mortar": "M2.5", "bearing": "transverse", "gravity": 15}
# Walls weigh 19 x 3 x 0.24 a metre. Each gable carries half its own weight and half of what is not wall.
WALLS_KN = 19 * 3 * 0.24 * 2 * (8.24 + 5.24)
GABLE_KN = 19 * 3 * 0.24 * 5.24 / 2 + (15 * FLOOR - WALLS_KN) / 2
STRESS = GABLE_KN / (5.24 * 240)  # 0.139 MPa
SHEAR_KN = 0.16 * 15 * FLOOR


def hut(**wall):
    m = Modeller()
    room(m, **wall)
    return m


def gable(m=None, **facts):
    return appraised(m or hut(), **{**CLASS_B, **facts}).storeys[0].transverse.lines[0].piers[0].shear


def test_a_gable_by_hand():
    zeta_n = 1.0 + 0.14 * (STRESS / 0.09 - 1)
    shear = gable()
    assert (shear.axial_kn, shear.zeta_n, shear.shear_kn) == approx((GABLE_KN, zeta_n, SHEAR_KN / 2), rel=1e-4)
    assert shear.ratio == approx(zeta_n * 0.09 * 5.24 * 240 / (1.3 * SHEAR_KN / 2), rel=1e-4)


def test_the_current_code_and_its_reduced_actions():
    capacity = (0.99 + 0.13 * (STRESS / 0.08 - 1)) * 0.08 * 5.24 * 240
    for facts, demand in (
        ({"class": "C"}, 1.3),
        ({"class": "C", "standard": "gb55021"}, 1.4),
        ({"class": "A", "standard": "gb55021"}, 1.4 * 0.8),
        ({"standard": "gb55021"}, 1.4 * 0.9),
        ({"standard": "gb55021", "original_intensity": 7}, 1.4 * 0.9),
        ({"standard": "gb55021", "original_intensity": 8}, 1.4),  # never below the rules that it was built to
    ):
        shear = gable(**facts)
        assert (shear.capacity_kn, shear.demand_kn) == approx((capacity, demand * SHEAR_KN / 2), rel=1e-4)


def test_piers_share_by_stiffness():
    """Piers of 1.0 and 5.74 m beside a window 1.5 m high: 1 / (4.5 + 3.375) and 5.74 / 4.5."""
    lines = appraised(hut(south=[Hole(1.75, 1.5, 0.9, 1.5)]), **CLASS_B).storeys[0].longitudinal.lines
    narrow, wide = sorted(pier.shear.shear_kn for line in lines if len(line.piers) == 2 for pier in line.piers)
    assert narrow / wide == approx((1 / 7.875) / (5.74 / 4.5), rel=1e-3)


def test_gamma():
    self_bearing = appraised(hut(), **CLASS_B).storeys[0].longitudinal.lines[0].piers[0].shear
    assert (gable().gamma, gable(tied_ends=True).gamma, self_bearing.gamma) == (1, 0.9, 0.75)


def test_horizontal_bars_and_block_cores_add_capacity():
    bars = gable(horizontal_bars="2φ6@500")
    assert (bars.capacity_kn - gable().capacity_kn, bars.clause) == (
        approx(0.15 * 0.21 * 6 * 56.549, rel=1e-4),
        "5.3.16",
    )
    cores = 0.25 * 5.24 / 0.2
    plain, filled = (
        gable(masonry="small_block", mortar="M5", concrete="C20", core_bars="1φ12", core_fill=fill)
        for fill in (0, 0.25)
    )
    assert filled.capacity_kn - plain.capacity_kn == approx(
        1.1 * cores * (0.3 * 1.1 * 14.4 + 0.05 * 0.21 * 113.1), rel=1e-4
    )


def test_modelled_tie_columns_count_in_their_pier():
    m = hut()
    for x in (0, 8):
        for y in (0, 2.5, 5):
            m.column((x, y), 0, 3, (0.24, 0.24))
    shear = gable(m, concrete="C20", tie_bars="4φ12")
    masonry = 1.1 * shear.zeta_n * 0.09 * (5.24 - 0.24) * 240
    assert (shear.clause, shear.capacity_kn) == (
        "5.3.15",
        approx((masonry + 0.5 * 1.1 * 57.6 + 0.08 * 0.21 * 452.4) / 0.9, rel=1e-4),
    )


def test_class_b_gets_its_allowance_only_when_every_measure_is_met():
    answers = ("walls_continuous", "foundations_uniform", "floors_tied", "lintels_reinforced", "stairs_detailed")
    answers += ("tie_columns", "tie_column_details")
    complete = {
        **SOUND_BRICKWORK,
        **dict.fromkeys(answers, True),
        "concrete": "C15",
        "seat_ratio": 1,
        "split_level": False,
    }
    # psi1 brings the gable's ratio to 0.96.
    facts = {**CLASS_B, **complete, "psi1_transverse": 0.96 / gable().ratio}
    allowed, strict = (appraised(hut(), **facts | change) for change in ({}, {"floors_tied": None}))
    assert [(b.verdict, b.governing.required) for b in (allowed, strict)] == [("pass", 0.95), ("fail", 1)]


def test_class_b_has_its_index_beside_the_shear_check():
    building = appraised(drawn(), **{"class": "B"})
    assert (building.verdict, building.governing.rule, round(building.storeys[0].storey_shear_kn)) == (
        "fail",
        "pier_shear",
        2491,
    )
    assert [s.storey_shear_kn for s in building.storeys] == approx(
        [2491 * share for share in (1, 0.9, 0.7, 0.4)], rel=1e-4
    )
    assert {(check.clause, check.effect) for check in checks(building, "line_index")} == {("5.3.18", "beside")}


@pytest.mark.parametrize(
    ("intensity", "storeys", "rule"),
    [(8, 5, "average_index"), (8, 6, "pier_shear"), (9, 3, "average_index"), (9, 4, "pier_shear")],
)
def test_tall_class_a_buildings_are_checked_in_shear(intensity, storeys, rule):
    building = appraised(drawn(replace(BLOCK, storeys=storeys, window=(0.8, 1.5))), intensity=intensity)
    assert building.governing.rule == rule


def test_class_c_knows_no_influence_factors():
    building = appraised(drawn(), **{"class": "C", "mortar": "M10", "gravity": 3})
    assert (building.verdict, building.reason.values["rule"], building.storeys[0].transverse.beta) == (
        "fail",
        "wall_end",
        None,
    )
    assert {check.status for check in checks(building, "tie_columns")} == {"needs_survey"}
