"""Concrete and mixed buildings that would pass if one fault were overlooked."""

import itertools

import pytest

import test_mixed
from building_types import CorridorBlock, Frame
from helpers import appraised, checks, drawn, measured, room
from modeller import Modeller, rectangle
from test_concrete import ANSWERED, DUCTILE, built, frame, with_gable_walls
from test_mixed import FLATS, XS, bottom_frame, inner_frame

approx = pytest.approx
SCHOOL = {"category": "乙", "intensity": 7, **DUCTILE}
BRICK_INFILL = {"infill_tied": True, "mortar": "M5", "masonry": "solid_brick"}


def mixed(m, **facts):
    return appraised(m, test_mixed.FACTS, **{"intensity": 7, "mortar": "M10", **facts})


def cause(building):
    return building.verdict, building.reason.values.get("rule", building.reason.code)


def limits_of(building, rule):
    return [check.required for check in checks(building, rule)]


def with_walls_along(**changes):
    m = built(**changes)
    for y in (0, changes.get("ys", Frame.ys)[-1]):
        m.wall((6.2, y), (11.8, y), 0, 10.8, 0.2, material="Concrete")
    return m


def with_gable_posts():
    m = built(ys=(0, 8))
    for x, z in itertools.product((0, 18), (0, 3.6, 7.2)):
        m.column((x, 4), z, 3.6)
    return m


@pytest.mark.parametrize(
    "make", [lambda: with_walls_along(ys=(0, 8)), with_gable_posts, lambda: built(ys=(0, 19), column=(0.6, 0.8))]
)
def test_a_single_span_school_fails_however_it_is_disguised(make):
    assert cause(frame(make(), **SCHOOL)) == ("fail", "single_span")


def test_walls_one_way_do_not_spare_the_other_way_its_drift_check():
    building = frame(with_walls_along(), **SCHOOL, **{"class": "B"})
    assert (building.structure, [check.status for check in checks(building, "drift")]) == (
        "frame_wall",
        ["needs_survey"],
    )


def test_posts_in_a_brick_building_do_not_pass_it_as_a_frame():
    m = drawn(CorridorBlock(storeys=2, bay=3.6))
    for x, y, z in itertools.product(range(7), (0, 5.1, 7.2, 12.3), (0, 3)):
        m.column((3.6 * x, y), z, 3, (0.3, 0.3))
    assert cause(frame(m, intensity=6)) == ("undetermined", "frame_or_masonry")
    assert frame(m, intensity=6, structure="frame").verdict == "pass"


def test_columns_need_rigid_beams_at_their_heads():
    assert cause(frame(intensity=7, joints_rigid=False)) == ("undetermined", "joints")
    bare = frame(built(beam=None, storeys=2), **DUCTILE, **ANSWERED)
    assert [check.status for check in checks(bare, "two_way")] == ["needs_survey"]
    assert bare.storeys[0].transverse.psi1 == 1


def infilled(height=3.0, gap=0.0):
    m = built(storeys=1)
    for (x0, y0), (x1, y1) in Frame().spans():
        if x0 == x1:
            m.wall((x0, y0 + gap), (x1, y1 - gap), 0, height)
    return frame(m, **BRICK_INFILL).storeys[0].transverse.frame


def test_counted_infill_shortens_the_period():
    """Panels of 8 x 5.6 x 0.24 m give 720 MPa x 10.75 / (1.2 x 3.6) = 1792 MN/m, under 2738 kN."""
    index = infilled()
    assert index.period_s == approx(6.283 * (2738 / 9.81 / (1_792_000 + index.stiffness_kn_per_m)) ** 0.5, rel=1e-3)


@pytest.mark.parametrize("misfit", [{"height": 2.0}, {"gap": 1.0}])
def test_infill_must_fill_its_frame(misfit):
    assert infilled(**misfit).infilled_kn == 0


def test_gb55021_does_not_reduce_the_action_for_the_index():
    assert frame(built(storeys=1), standard="gb55021").storeys[0].transverse.frame.alpha == 0.16
    shears = [mixed(bottom_frame(), standard=name).storeys[0].transverse.frame for name in ("gb50023", "gb55021")]
    assert shears[0].elastic_shear_kn == approx(shears[1].elastic_shear_kn)


def test_walls_that_stand_on_columns():
    m = built(storeys=1)
    room(m, 18, 12, 3.6, 3.6, material="Concrete", thickness=0.2)
    assert cause(frame(m, intensity=7, **DUCTILE)) == ("undetermined", "walls_on_columns")


@pytest.mark.parametrize("steel", [{"stirrups": "φ4@200"}, {"stirrups": "φ6@500"}, {"bars": "4φ12"}])
def test_less_than_non_seismic_design_has_no_factor(steel):
    assert cause(frame(built(storeys=1), intensity=6, **steel)) == ("undetermined", "non_seismic_minimum")


def test_assumed_stirrups_lower_nothing_where_only_non_seismic_ones_are_needed():
    assert frame(intensity=7, stirrups=None).storeys[0].transverse.psi1 == 1


@pytest.mark.parametrize(("bars", "status"), [(None, "needs_survey"), ("8φ16", "fail"), ("8φ20", "pass")])
def test_a_spacing_in_bar_diameters_waits_for_the_bars(bars, status):
    building = frame(built(storeys=1), **SCHOOL | {"stirrups": "φ8@150", "bars": bars})
    assert [check.status for check in checks(building, "stirrup_spacing")] == [status]


@pytest.mark.parametrize(
    ("bars", "status"), [("2φ10@200", "pass"), ("2φ16@350", "fail"), ("2φ6@100", "fail"), ("1φ12@200", "fail")]
)
def test_class_b_wall_bars(bars, status):
    building = frame(with_gable_walls(), **{"class": "B"}, wall_bars=bars)
    assert {check.status for check in checks(building, "wall_bars")} == {status}


def test_class_b_columns_with_too_few_bars_lower_psi1():
    building = frame(built(storeys=1), **{"class": "B"}, **DUCTILE | {"bars": "4φ20"})
    assert building.storeys[0].transverse.psi1 == 0.8


def test_strong_stirrups_never_need_less_than_the_least_volume():
    building = frame(built(storeys=1), **{"class": "B"}, intensity=7, stirrup_steel="HRB400")
    assert limits_of(building, "stirrup_volume") == [0.4]


def test_a_school_on_soft_ground_keeps_its_least_bars():
    assert limits_of(frame(built(storeys=1), intensity=6, category="乙", site_class="III"), "column_bars") == [0.7]


@pytest.mark.parametrize(
    ("facts", "yield_mpa"), [({"steel": "Ⅲ级"}, 370), ({"steel": "HRB335"}, 315), ({"year": 1998}, 335)]
)
def test_steel_from_before_1996(facts, yield_mpa):
    """Against HRB400, the moment differs by the bars' part alone: 3 x 615.75 mm2 over a lever of 320 mm."""

    def moment(**more):
        return frame(built(storeys=1), bars="8φ28", **more).storeys[0].columns[0].transverse_capacity.moment_knm

    assert moment(steel="HRB400") - moment(**facts) == approx((400 - yield_mpa) * 3 * 615.75 * 320 / 1e6, rel=1e-3)


def test_columns_round_an_atrium_bend_over_both_storeys():
    m, plan = Modeller(), Frame(storeys=2)
    for at, z in itertools.product(itertools.product(plan.xs, plan.ys), (0, 3.6)):
        m.column(at, z, 3.6)
    m.slab(rectangle(-0.2, -0.2, 12.2, 12.2), 3.6)
    m.slab(plan.outline, 7.2)
    for storey in measured(m).storeys:
        assert sorted(column.transverse.clear_height_m for column in storey.columns) == [3.48] * 9 + [7.08] * 3


def test_the_base_shear_method_passes_nothing_over_40_m():
    m = Modeller()
    for index in range(14):
        room(m, 8, 6, 3 * index, 3, material="Concrete", thickness=0.25)
    building = frame(m, **{"class": "B"}, concrete="C30", wall_bars="2φ12@150")
    assert cause(building) == ("undetermined", "too_high_for_base_shear")


def test_a_floor_far_beyond_its_only_wall():
    m = built(xs=range(0, 55, 6))
    m.wall((24, 0.2), (24, 11.8), 0, 10.8, 0.3, material="Concrete")
    assert checks(frame(m, intensity=9), "diaphragm")[0].provided == approx(30.2 / 12.4)


def single_row(*more):
    m = Modeller()
    for z in (0, 3.6):
        room(m, 20, 12, z, 3.6, thickness=0.37)
        for at in ((4, 6), (8, 6), (12, 6), (16, 6), *more):
            m.column(at, z, 3.6)
    return m


def test_an_inner_frames_spacing():
    assert limits_of(mixed(inner_frame(2)), "spacing") == [30, 30]
    assert limits_of(mixed(inner_frame(2), floor="timber"), "spacing") == [7, 7]
    assert limits_of(mixed(single_row((8, 9))), "spacing") == [18, 18]
    assert limits_of(mixed(single_row(), **{"class": "B"}, floor="precast", roof="cast"), "spacing") == [15, 18]
    m = inner_frame(2)
    room(m, 20, 12, 7.2, 3.6, thickness=0.37)
    assert limits_of(mixed(m), "spacing") == [30, 30, 15]


def test_one_storey_round_an_inner_frame_is_a_hall():
    assert cause(mixed(inner_frame(1))) == ("out_of_scope", "single_storey_inner_frame")


def test_rowlock_on_a_frame_keeps_its_own_storey_limit():
    assert limits_of(mixed(bottom_frame(), masonry="rowlock_brick"), "storeys") == [3]


def test_brick_panels_do_not_relieve_a_bottom_frames_axial_ratio():
    """A column takes 1600 kN. The panels carry only themselves: 23.976 m2 x 3.6 m x 19 kN/m3 = 1640 kN."""
    building = mixed(bottom_frame())
    total_kn = sum(12 * storey.floor_area_m2 for storey in building.storeys)
    assert sum(column.axial_ratio for column in building.storeys[0].columns) == approx(
        1.2 * (total_kn - 1640) / 1600, rel=1e-3
    )


def test_no_factor_passes_a_single_span_under_flats_or_mortar_off_the_tables():
    m = Modeller()
    Frame(storeys=1, xs=XS, ys=(0, 12.3)).draw(m, roof=False)
    FLATS.draw(m, base=3.6, first=2)
    assert [(c.status, c.effect) for c in checks(mixed(m, psi1=1), "single_span")] == [("fail", "outright")]
    assert cause(mixed(inner_frame(2), intensity=6, mortar=0.2, psi1=1)) == ("fail", "mortar")


def test_a_name_means_one_axis_for_walls_and_frames_alike():
    direction = measured(bottom_frame(lines=XS[2:])).storeys[0].transverse
    assert [frame.name for frame in direction.frames] == ["1", "2", "3", "4"]
    assert [line.name for line in direction.lines] == ["3", "4"]
