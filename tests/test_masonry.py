"""Masonry buildings, from model and facts to factors and verdict."""

from dataclasses import replace

import pytest

from building_types import CorridorBlock
from helpers import BLOCK, appraised, checks, drawn, room
from make_samples import SOUND_BRICKWORK
from modeller import Hole, Modeller, rectangle

approx = pytest.approx
STRONG = {"mortar": "M10"}
SURVEYED = {**SOUND_BRICKWORK, "category": "丙", "masonry": "solid_brick", "pga": 0.2}


def psi(building, kind="psi1", axis="transverse"):
    return [getattr(storey.direction(axis), kind) for storey in building.storeys]


def status(building, rule):
    return {check.status for check in checks(building, rule)}


def failing(building):
    return [wall for storey in building.storeys for wall in storey.walls if wall.status == "fail"]


def test_a_pass_is_provisional_until_everything_is_answered():
    assert (lambda b: (b.verdict, b.provisional))(appraised(drawn(), **STRONG)) == ("pass", True)
    complete = appraised(drawn(), **STRONG, **SURVEYED)
    assert (complete.verdict, complete.provisional, complete.assumed) == ("pass", False, ())
    for key in SURVEYED.keys() - {"masonry", "saturated_sand"}:
        assert appraised(drawn(), **STRONG, **{**SURVEYED, key: None}).provisional, key


@pytest.mark.parametrize(
    ("facts", "verdict", "needed", "shown"),
    [
        ({}, "undetermined", "M2.5", "M1"),
        ({"intensity": 6}, "pass", "M0.4", "M0.4"),
        ({"gravity": 40}, "fail", None, "M10"),
    ],
)
def test_unknown_mortar_is_not_guessed(facts, verdict, needed, shown):
    building = appraised(drawn(), mortar=None, **facts)
    assert (building.verdict, building.mortar_needed, building.mortar_shown) == (verdict, needed, shown)
    assert building.facts["mortar"].value is None
    assert {wall.status for wall in building.storeys[0].walls} == {verdict}


def test_mortar_is_tried_only_where_it_is_unknown():
    building = appraised(drawn(), mortar=None, storey=[{"number": 1, "mortar": "M1"}])
    assert (building.verdict, building.mortar_needed) == ("fail", None)
    assert [storey.status for storey in building.storeys[:2]] == ["fail", "undetermined"]


@pytest.mark.parametrize(
    ("facts", "beta"),
    [
        ({"gravity": 15}, 0.7792 * 12 / 15),
        ({"intensity": 7, "pga": 0.15}, 0.7792 * 1.5 / 1.25),
        ({"pga": 0.3}, 0.7792 * 1.5 / 2),
        ({"category": "乙"}, 0.7792),
        ({"terrain": "不利", "terrain_factor": 1.2}, 0.7792 / 1.2),
        ({"terrain": "不利"}, 0.7792 / 1.6),
        ({"bearing": "transverse"}, 0.7792 * 0.0384 / (1.05 * 0.0362)),
        ({"masonry": "空斗墙"}, 0.7792 * 0.6),
        ({"class": "B"}, 0.7792 * 1.5 / 2),
        ({"standard": "heritage", "year": 1910, "appraisal_year": 2026}, 0.7792 * 1.5 / 1.3 * 0.8),
        ({"standard": "heritage", "year": 1910, "appraisal_year": 2026, "fire": "traces"}, 0.7792 * 1.5 / 1.3 * 0.7),
        ({"element": [{"name": "Facade", "mortar": "M10"}]}, (7.0272 / 0.0176 + 10.0992 / 0.0384) / 381.5856 / 1.5),
    ],
)
def test_what_changes_the_index(facts, beta):
    assert appraised(drawn(), **facts).storeys[0].longitudinal.beta == approx(beta, rel=1e-4)


def test_estimated_gravity():
    """Runs: 29.04 x 4 + 13.14 x 2 + 5.64 x 14 = 221.4 m by 3 m, less 80.4 m2 of openings, at 0.24 x 19 + 0.7."""
    building = appraised(drawn(), gravity=None)
    assert building.storeys[0].gravity_kn_m2 == approx((664.2 - 80.4) * 5.26 / 381.5856 + 3 + 1.5 + 1, abs=0.01)
    assert (building.storeys[0].facts["gravity"].origin, "gravity" in building.assumed) == ("assumed", True)


@pytest.mark.parametrize(
    ("storeys", "facts", "limit"),
    [
        (6, {}, 6),
        (7, {}, 6),
        (6, {"category": "乙"}, 5),
        (5, {"cross_walls": "very_few"}, 4),
        (4, {"masonry": "rowlock_brick"}, 3),
    ],
)
def test_too_many_storeys_fail_outright(storeys, facts, limit):
    building = appraised(drawn(replace(BLOCK, storeys=storeys, window=(1.2, 1.5))), gravity=3, **STRONG, **facts)
    assert checks(building, "storeys")[0].required == limit
    assert (building.reason.values.get("rule") == "storeys") == (building.verdict == "fail") == (storeys > limit)


def test_too_high_is_no_pass_until_an_engineer_has_judged():
    tall = replace(BLOCK, storey_height=4.8, window=(1.2, 2.4), door=(1, 2.7))
    assert appraised(drawn(tall), **STRONG).reason.code == "needs_judgement"
    assert appraised(drawn(tall), **STRONG, psi1=0.9).verdict == "pass"
    close = drawn(replace(tall, storey_height=4.7))  # 18.8 m, so the outside ground decides
    assert [status(appraised(close, ground_z_m=z), "height") for z in (None, -0.2, -0.3)] == [
        {"needs_survey"},
        {"pass"},
        {"fail"},
    ]


@pytest.mark.parametrize(
    ("cross_walls", "bay", "kind"),
    [
        (None, 4.2, "normal"),
        (None, 4.3, "few"),
        (None, 4.9, "very_few"),
        ((1, 2, 3, 4, 5, 6), 3.6, "normal"),
        ((1, 2, 3, 4, 6), 3.6, "few"),
    ],
)
def test_few_cross_walls(cross_walls, bay, kind):
    assert (
        appraised(drawn(replace(BLOCK, storeys=2, bay=bay, cross_walls=cross_walls))).facts["cross_walls"].value == kind
    )


@pytest.mark.parametrize(
    ("bay", "psi1", "outright"), [(3.5, 1, False), (3.55, 0.9, False), (5.5, 0.9, False), (5.55, 0.9, True)]
)
def test_spacing_over_its_limit_of_7_m(bay, psi1, outright):
    building = appraised(drawn(replace(BLOCK, storeys=2, bay=bay, cross_walls=(2, 4, 6))), floor="timber", **STRONG)
    ground = building.storeys[0]
    assert (ground.transverse.psi1, ground.longitudinal.psi1, ground.transverse.lines[1].psi1) == (psi1, 1, 1)
    assert (building.reason.values.get("rule") == "spacing_beyond") is outright


def test_class_iv_sites_lose_3_m_of_spacing():
    assert checks(appraised(drawn(), site_class="IV"), "spacing")[0].required == 12


@pytest.mark.parametrize(
    ("width", "top_third", "outright"),
    [(12 / 2.2, 1, False), (12 / 2.21, 0.85, False), (12 / 2.6, 0.75, False), (4, 0.75, False), (3.99, 0.75, True)],
)
def test_aspect(width, top_third, outright):
    building = appraised(drawn(), width_m=width, **STRONG)
    assert psi(building) == [1, 1, top_third, top_third]
    assert (building.verdict == "fail") is outright


@pytest.mark.parametrize(
    ("window", "psi2", "verdict"),
    [
        (1.84, 1, "pass"),
        (1.86, 0.95, "pass"),
        (2.04, 0.95, "pass"),
        (2.06, 0.9, "pass"),
        (2.24, 0.9, "pass"),
        (2.26, 0.9, "fail"),
    ],
)
def test_wall_ends_under_1_m(window, psi2, verdict):
    """The end pier is 1.92 m less half the window."""
    building = appraised(drawn(replace(BLOCK, window=(window, 1.5))), **STRONG)
    assert (psi(building, "psi2", "longitudinal"), psi(building, "psi2"), building.verdict) == (
        [psi2] * 4,
        [1] * 4,
        verdict,
    )
    assert {(wall.name, wall.clause) for wall in failing(building)} == ({("Facade", "5.2.8-1")} if psi2 < 1 else set())


def test_a_mullion_fails_its_wall_unless_it_is_confined_or_the_intensity_is_6():
    m = Modeller()
    room(m, south=[Hole(3, 1.2, 0.9, 1.5), Hole(4.5, 1.2, 0.9, 1.5)])
    assert appraised(m).reason.values["rule"] == "pier_width"
    assert appraised(m, confined=True).verdict == appraised(m, intensity=6).verdict == "pass"


def test_a_wing_that_stops_two_storeys_short():
    m = drawn(replace(BLOCK, storeys=2))
    replace(BLOCK, storeys=2, bays=6).draw(m, base=6, first=3)
    assert psi(appraised(m)) == [1, 0.9, 0.9, 0.9]


@pytest.mark.parametrize(("step", "factor"), [(0.5, 1), (0.6, 0.9)])
def test_split_level(step, factor):
    m = drawn(replace(BLOCK, slab_material=None))
    for z in (0, 3, 9, 12):
        m.slab(BLOCK.outline, z)
    m.slab(rectangle(-0.12, -0.12, 18, 13.02), 6)
    m.slab(rectangle(18, -0.12, 28.92, 13.02), 6 + step)
    assert psi(appraised(m)) == [1, factor, factor, 1]


@pytest.mark.parametrize(("cross_walls", "factor"), [((2, 4, 6), 1), ((3, 5), 0.85), ((4,), 0.75)])
def test_a_soft_storey_lowers_psi1_and_calls_for_the_shear_check(cross_walls, factor):
    """24.68 m2 of cross wall above, over 13.85, 11.15 and (with a 2.4 m gable window) 7.86 m2."""
    m = drawn(replace(BLOCK, storeys=1, cross_walls=cross_walls, gable_window=2.4 if factor == 0.75 else 1.2))
    replace(BLOCK, storeys=2).draw(m, base=3, first=2)
    building = appraised(m)
    assert psi(building) == [factor, 1, 1]
    assert building.governing.rule == ("average_index" if factor == 1 else "pier_shear")


def test_torsion_lowers_the_far_lines():
    ground = appraised(drawn(replace(BLOCK, storeys=2, cross_walls=(1, 2, 3, 4)))).storeys[0].transverse
    factors = sorted(line.torsion_factor for line in ground.lines)
    # Springs 2.8656 at 0 and 28.8, 2.7072 at 3.6 to 14.4: centre 10.869, e 3.531; J = 1473.1 and, along, 303.5.
    assert (factors[0], factors[-1]) == (approx(1 / (1 + 3.531 * 16.56 * 17.931 / 1776.6), rel=2e-3), 1)
    assert ground.index == approx(ground.beta_c * factors[0])


@pytest.mark.parametrize(
    ("lacking", "factors"),
    [([], [1] * 4), ([4], [1, 1, 1, 0.7]), ([3, 2], [1, 0.9, 0.9, 1]), ([3], [1] * 4), ([1, 3], [1] * 4)],
)
def test_outer_ring_beams_on_alternate_floors(lacking, factors):
    entries = [{"number": lacking, "ring_beam_outer": False}] if lacking else []
    assert psi(appraised(drawn(), floor="precast", ring_beam_outer=True, storey=entries)) == factors


def test_ring_beams_lacking_on_every_floor():
    def without(numbers):
        entry = {"number": numbers, "ring_beam_outer": False}
        return appraised(
            drawn(), floor="precast", bearing="longitudinal", ring_beam_outer=True, storey=[entry], **STRONG
        )

    assert (psi(without([1, 2])), without([1, 2]).verdict) == ([0.8] * 4, "pass")
    assert without([1, 2, 3]).verdict == "fail"


def test_modelled_ring_beams_answer_for_themselves():
    m = drawn(replace(BLOCK, storeys=2))
    for start, end, _, _, name in BLOCK.walls():
        if name in ("Facade", "Gable"):
            m.beam(start, end, 3, 0.24, 0.18)
    building = appraised(m, floor="precast")
    assert [(c.storey, c.status) for c in checks(building, "ring_beam_outer")] == [(2, "fail")]
    assert psi(building) == [1, approx(0.7 * 0.9)]


@pytest.mark.parametrize(
    ("ratio", "psi1", "verdict"),
    [(1, 1, "pass"), ("85%", 0.9, "pass"), (0.84, 0.8, "pass"), (0.75, 0.8, "pass"), (0.74, 0.8, "fail")],
)
def test_seat_length(ratio, psi1, verdict):
    building = appraised(drawn(), floor="precast", seat_ratio=ratio, **STRONG)
    assert (psi(building), building.verdict) == ([psi1] * 4, verdict)


@pytest.mark.parametrize(
    ("facts", "psi1", "psi2"),
    [
        ({"mortar": "M0.4"}, 0.9, 1),
        ({"category": "乙", "intensity": 7, "tie_columns": False}, 0.8, 1),
        ({"tie_column_bonus": 1.1}, 1.1, 1),
        ({"stairs_at_end": True, "cantilevers": True}, 1, 0.8),
        ({"stair_beam_seat_mm": 400}, 1, 0.8),
        ({"stair_beam_seat_mm": 490}, 1, 1),
        ({"brick_columns_tied": False, "cantilevers": True}, 1, 0.6),
        ({"mortar": "M0.4", "seat_ratio": 0.9}, 0.81, 1),
        ({"mortar": "M0.4", "cantilevers": True, "psi1": 0.95, "psi2_transverse": 0.7}, 0.95, 0.7),
    ],
)
def test_psi1_is_a_product_and_psi2_a_minimum(facts, psi1, psi2):
    ground = appraised(drawn(), **facts).storeys[0].transverse
    assert (ground.psi1, ground.psi2, ground.beta_c) == approx((psi1, psi2, psi1 * psi2 * ground.beta))
    assert all(factor.clause.startswith("5.2.14") for factor in ground.factors)


def test_modelled_tie_columns_are_counted_at_junctions():
    """Four storeys at 8 degrees need 4 corners, 4 ends of corridor walls and 6 of the 14 cross-wall ends."""
    m = drawn()
    for corner in rectangle(0, 0, BLOCK.length, BLOCK.width):
        m.column(corner, 0, 12, (0.24, 0.24))
    building = appraised(m, category="乙")
    assert [(c.provided, c.required) for c in checks(building, "tie_columns")] == [(16, 56)]
    assert (building.structure, psi(building)[0]) == ("masonry", approx(0.95 - 0.15 * 40 / 56, abs=1e-3))


def test_free_standing_brick_columns():
    m = drawn()
    m.column((1.8, 2.5), 0, 3, (0.49, 0.49), "Clay brick")
    assert psi(appraised(m), "psi2") == [0.6, 1, 1, 1]
    assert psi(appraised(m, brick_columns_tied=True), "psi2") == [0.8, 1, 1, 1]


def test_a_roof_room_has_a_third_of_its_index_or_three_times_its_shear():
    m = drawn()
    room(m, length=3.6, width=5.4, z=12)
    top = appraised(m).storeys[-1]
    assert (top.kind, top.transverse.psi2) == ("roof_room", 0.33)
    assert top.transverse.beta == approx(2 * 5.64 * 0.24 / (3.84 * 5.64 * 0.0286 * 1.5))
    weight, main = 12 * 3.84 * 5.64, 12 * 381.5856
    assert top.storey_shear_kn == approx(
        3 * 0.16 * 0.85 * (4 * main + weight) * 15 * weight / (30 * main + 15 * weight)
    )


@pytest.mark.parametrize(
    ("height", "facts", "verdict"),
    [
        (0.5, {}, "pass"),
        (0.6, {}, "partial"),
        (0.9, {"parapet_closed": True}, "pass"),
        (1.0, {"parapet_closed": True}, "partial"),
        (1.5, {"parapet_anchored": True}, "pass"),
    ],
)
def test_parapets(height, facts, verdict):
    building = appraised(drawn(replace(BLOCK, parapet=height)), **STRONG, **facts)
    assert (building.verdict, [wall.name for wall in failing(building)]) == (
        verdict,
        ["Parapet"] * 4 * (verdict != "pass"),
    )


@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        ({"junctions_bonded": False}, "fail"),
        ({"stair_beam_seat_mm": 370}, "fail"),
        ({"mortar": 0.3, "gravity": 1}, "fail"),
        ({"terrain": "危险"}, "fail"),
        ({"soft_soil": True, "saturated_sand": True, "liquefaction_cleared": False}, "fail"),
        ({"partitions_tied": False}, "partial"),
        ({"condition_sound": False}, "undetermined"),
        ({"foundation_sound": False}, "undetermined"),
        ({"category": "甲", "intensity": 7}, "undetermined"),
        ({"seat_ratio": 0.9, "width_m": 5, "split_level": True}, "pass"),
        ({"seat_ratio": 0.9, "width_m": 5, "split_level": True, "unit": "MU5", "gravity": 5}, "fail"),
    ],
)
def test_verdicts_whatever_the_index(facts, verdict):
    assert appraised(drawn(), **{**STRONG, **facts}).verdict == verdict


@pytest.mark.parametrize(
    ("facts", "exempt"),
    [
        ({"intensity": 6}, "pass"),
        ({"category": "丁"}, "pass"),
        ({"intensity": 7, "foundation_sound": True}, "pass"),
        ({"foundation_sound": True}, "needs_survey"),
        ({"soft_soil": False, "saturated_sand": False, "uneven_soil": False}, "pass"),
        ({"soft_soil": True}, "not_applicable"),
    ],
)
def test_foundation_exemptions(facts, exempt):
    assert status(appraised(drawn(CorridorBlock(storeys=2)), **facts), "foundation_exempt") == {exempt}


@pytest.mark.parametrize(("pressure", "verdict"), [(96.8, "pass"), (97, "fail")])
def test_soil_bearing(pressure, verdict):
    """f_sE = 1.1 x 1.1 x 80."""
    soil = {
        "uneven_soil": True,
        "soil": "silt",
        "soil_bearing_kpa": 80,
        "base_pressure_kpa": 64,
        "soil_seismic_factor": 1.1,
    }
    building = appraised(drawn(), year=1975, seismic_pressure_kpa=pressure, **soil, **STRONG)
    assert (checks(building, "soil_bearing")[0].required, building.verdict) == (approx(96.8), verdict)
    assert status(building, "settlement") == {"needs_survey"}


def test_what_is_out_of_scope():
    hall, stone, studs = Modeller(), Modeller(), Modeller()
    room(hall, length=13)
    room(stone, material="毛石")
    room(studs, material="Timber stud")
    found = [appraised(m) for m in (hall, stone, studs)]
    assert [(b.verdict, b.reason.code) for b in found] == [("out_of_scope", "single_storey_hall")] + [
        ("out_of_scope", "structure_not_covered")
    ] * 2
    assert all(
        b.storeys[0].floor_area_m2 > 40 and {w.status for w in b.storeys[0].walls} == {"not_appraised"} for b in found
    )


def test_a_strengthening_scenario_is_shown_beside_today():
    scenario = {"psi2": 1, "element": [{"name": ["Corridor wall", "Cross wall"], "capacity_factor": 1.6}]}
    building = appraised(drawn(), cantilevers=True, strengthening=scenario)
    after = next(d for d in building.strengthened.directions if (d.storey, d.direction) == (1, "longitudinal"))
    assert (building.verdict, after.index_before) == ("fail", approx(0.8 * 0.7792, rel=1e-4))
    assert after.index_after == approx((7.0272 + 1.6 * 10.0992) / (381.5856 * 0.0384 * 1.5))
    assert building.strengthened.verdict == "pass"
