"""Concrete frames and walls."""

import math
from dataclasses import replace

import pytest

from building_types import Frame
from helpers import appraised, checks, measured, room
from ifcseismic.appraisal import actions
from ifcseismic.appraisal.concrete import capacity, limits
from ifcseismic.appraisal.concrete.stiffness import fundamental_period_s
from modeller import Modeller

approx = pytest.approx
FACTS = {"intensity": 8, "class": "A", "site_class": "II", "group": 1, "gravity": 12, "concrete": "C20"}
STEEL = {"bars": "8φ18", "steel": "HRB335", "stirrups": "φ6@200", "beam_stirrups": "φ8@200"}
COLUMN = capacity.Section(400, 400, 20, 3 * 254.47, 335, 40, 2 * 28.274, 200, 235)


def built(plan=None, **changes):
    m = Modeller()
    replace(plan or Frame(), **changes).draw(m)
    return m


def frame(m=None, **facts):
    return appraised(m or built(), FACTS | STEEL, **facts)


def with_gable_walls(material="Reinforced concrete", xs=(0, 18), **changes):
    m = built(**changes)
    for x in xs:
        m.wall((x, 0.2), (x, 5.8), 0, 10.8, 0.2, material=material)
    return m


def test_published_spectrum_and_base_shear():
    alpha = 0.16 * actions.spectrum(0.7, 0.55)
    assert alpha == approx(0.1288, abs=5e-5)
    assert actions.base_shear_kn(alpha, [7000, *[6000] * 4, 4800], 6) == approx(3919, abs=0.5)
    assert 3475 * actions.top_force_share(0.8, 0.55) == approx(257, abs=0.5)


def test_the_spectrums_branches_and_the_top_force():
    assert [actions.spectrum(t, 0.3) for t in (0, 0.1, 0.3, 1.5, 2.5)] == approx(
        [0.45, 1, 1, 0.2**0.9, 0.2**0.9 - 0.02]
    )
    assert [actions.top_force_share(*case) for case in ((0.42, 0.3), (0.5, 0.35), (1, 0.65))] == approx([0, 0.11, 0.06])
    assert [actions.characteristic_period_s(2, "II", current) for current in (False, True)] == [0.3, 0.4]


def test_the_worked_column():
    moment = capacity.column_moment_knm(COLUMN, 600)
    shears = capacity.column_bending_shear_kn(moment, 3.0), capacity.column_shear_kn(COLUMN, 600, 3.0)
    assert (moment, *shears) == approx((171.8, 114.6, 112.4), abs=0.05)


def test_a_heavily_loaded_column():
    """N = 1500 kN is over 0.55 x 15 x 400 x 360 = 1188 kN: xi = 515.66 / 795.74, and N counts up to 648 kN in shear."""
    xi = 515.658 / 795.742
    assert capacity.column_moment_knm(COLUMN, 1500) == approx(81.837 + xi * (1 - xi / 2) * 777.6 - 240, rel=1e-4)
    assert capacity.column_moment_knm(COLUMN, 1188.01) == approx(capacity.column_moment_knm(COLUMN, 1188), rel=1e-3)
    assert capacity.column_shear_kn(COLUMN, 1500, 3.0) == approx(54.889 + 23.920 + 0.056 * 648, rel=1e-4)
    assert capacity.column_moment_knm(COLUMN, 5000) == 0


@pytest.mark.parametrize(("height", "divisor"), [(6000, 1.0), (20_000, 1.5), (60_000, 1.7)])
def test_wall_capacity(height, divisor):
    found = capacity.wall_shear_kn(
        area_mm2=1e6,
        length_mm=5000,
        effective_length_mm=4800,
        height_above_mm=height,
        concrete=20,
        axial_kn=4000,
        bars_mm2_per_mm=0.5,
        yield_mpa=235,
    )
    assert found == approx((540 + 0.1 * 2700) / divisor + 0.8 * 235 * 0.5 * 4.8)


@pytest.mark.parametrize("storeys", [1, 2, 5, 10])
def test_period_of_a_uniform_shear_building(storeys):
    circular = 2 * math.sqrt(2e5 * 9.81 / 3000) * math.sin(math.pi / (2 * (2 * storeys + 1)))
    assert fundamental_period_s([3000] * storeys, [2e5] * storeys) == approx(2 * math.pi / circular)


def test_a_small_frame_from_geometry_to_index():
    """One storey of 3.6 m; 3 x 3 columns of 400 at 6 m; beams 250 x 600; 12 kN/m2 on 12.4 x 12.4 m.

    Columns carry 3.2², 3.2 x 6 or 6² m2: 122.88, 230.4 or 432 kN. With H_n = 3 m and 3φ18 a face,
    M = 81.837 + 0.2 N (1 - N / 2400) = 105.15, 123.49 or 152.69 kN m, so V = 70.10, 82.33 or 101.79 kN,
    each under its shear capacity of 78.81 + 0.056 N. V_y = 4 x 70.10 + 4 x 82.33 + 101.79 = 711.5 kN.

    E = 25,413 MPa, so 12 EI / h³ = 13,944 kN/m. A beam's I / L is 2.531 times the column's I / h, which makes
    Muto's factor 0.669 at an end and 0.788 in the middle: K = 88,920 kN/m, and T = 0.7 x 0.289 s, under T_g.
    V_e = 0.16 x 1845.1 = 295.2 kN.
    """
    building = frame(built(storeys=1, xs=(0, 6, 12)))
    storey = building.storeys[0]
    assert sorted(column.axial_kn for column in storey.columns) == approx([122.88] * 4 + [230.4] * 4 + [432])
    assert sorted(column.position for column in storey.columns) == ["corner"] * 4 + ["edge"] * 4 + ["inner"]
    index = storey.transverse.frame
    assert (index.capacity_kn, index.stiffness_kn_per_m, index.period_s) == approx((711.5, 88_920, 0.2023), rel=1e-3)
    assert (index.elastic_shear_kn, index.psi1, storey.transverse.beta_c) == approx((295.2, 1, 2.410), rel=1e-3)
    assert (building.verdict, {column.status for column in storey.columns}) == ("pass", {"pass"})


def test_a_given_period_sets_the_shear():
    ground = frame(period_transverse_s=0.6).storeys[0].transverse.frame
    assert ground.elastic_shear_kn == approx(0.16 * 0.5**0.9 * 0.85 * 3 * 12 * 18.4 * 12.4)


def test_one_physical_column_counts_once():
    m = built(storeys=1)
    casing = m.column((6, 6), 0, 3.6, (0.44, 0.44), "抹灰")
    m.column((6, 6), 0, 3.6)
    columns = measured(m).storeys[0].columns
    middle = next(column for column in columns if column.duplicates)
    assert (len(columns), middle.section_mm, len(middle.duplicates)) == (12, (400, 400), 2)
    assert casing.GlobalId in middle.duplicates


def test_columns_know_their_orientation_and_clear_height():
    column = measured(built(column=(0.3, 0.6), beam=(0.25, 0.7))).storeys[0].columns[0]
    assert (column.longitudinal.depth_m, column.transverse.depth_m, column.transverse.clear_height_m) == (0.3, 0.6, 2.9)
    assert measured(built(beam=None)).storeys[0].columns[0].transverse.clear_height_m == 3.48


@pytest.mark.parametrize(("window", "short"), [((9, 1.6), 8), ((9, 1.7), 0), ((2.4, 1.2), 0)])
def test_strip_windows_make_short_columns(window, short):
    building = frame(built(storeys=1, window=window))
    columns = building.storeys[0].columns
    assert sum(column.longitudinal_capacity.short for column in columns) == short
    assert sum(column.rule == "short_column" and column.status == "fail" for column in columns) == short
    assert building.storeys[0].transverse.psi1 == (0.8 if short else 1)


def test_infill_is_never_bearing_masonry_and_resists_only_when_known_to_be_fit():
    m = built(storeys=1, window=(2.4, 1.5))
    bare, tied = (frame(m, **facts).storeys[0] for facts in ({"mortar": "M5"}, {"mortar": "M5", "infill_tied": True}))
    assert {(wall.role, wall.status) for wall in tied.walls} == {("infill", "not_appraised")}
    assert (bare.transverse.net_wall_area_m2, bare.transverse.frame.infilled_kn) == (0, 0)
    gables = [c.transverse_capacity.capacity_kn for c in tied.columns if abs(c.centre[0]) > 8]
    assert tied.transverse.frame.infilled_kn == approx(4 * 0.8 * 0.19 * 5.6 * 240 + sum(gables))
    assert frame(m, mortar="M1", infill_tied=True).storeys[0].transverse.frame.infilled_kn == 0
    assert frame(m, infill_tied=False).storeys[0].transverse.psi2 == 0.7


def test_telling_the_structure():
    walls, steel = Modeller(), Modeller()
    for z in (0, 3):
        room(walls, z=z, material="钢筋混凝土 C30")
    steel.slab(Frame().outline, 3.6)
    for x in Frame().xs:
        for y in Frame().ys:
            steel.column((x, y), 0, 3.6, (0.3, 0.3), "Q235 钢")
    models = (built(), built(window=(2.4, 1.5)), with_gable_walls(), walls, steel)
    found = [frame(m) for m in models]
    assert [b.structure for b in found] == ["frame", "frame", "frame_wall", "shear_wall", "steel"]
    assert [b.verdict == "out_of_scope" for b in found] == [False] * 4 + [True]
    assert found[0].structure_evidence[0].values["columns"] == 12
    told = frame(built(window=(2.4, 1.5)), structure="masonry", mortar="M5")
    assert (told.structure, "structure_overridden" in [note.code for note in told.warnings]) == ("masonry", True)


def test_concrete_walls_add_70_percent_and_absorb_their_boundary_columns():
    storey = frame(with_gable_walls(), wall_bars="2φ8@200").storeys[0]
    index = storey.transverse.frame
    free = [c.transverse_capacity.capacity_kn for c in storey.columns if abs(c.centre[0]) < 8 or c.centre[1] > 5]
    assert (index.columns_kn, index.capacity_kn) == approx((sum(free), sum(free) + 0.7 * index.walls_kn))
    assert index.walls_kn == approx(sum(wall.capacity_kn for wall in storey.walls))
    assert {wall.status for wall in storey.walls} == {"pass"}


def test_a_wall_at_one_end_makes_the_far_frame_govern():
    m = built(xs=(0, 6, 12, 18, 24))
    m.wall((0, 0.2), (0, 5.8), 0, 10.8, 0.2, material="Concrete")
    across = frame(m).storeys[0].transverse
    far = min(across.frames, key=lambda line: line.index)
    assert (abs(far.position_m), across.clause, across.psi1) == (approx(12), "6.2.10", 0.8)
    assert across.index == approx(across.beta_c * far.torsion_factor) and far.torsion_factor < 1 / 1.2


def test_reinforcement_by_storey_section_and_element():
    m = built(storeys=2)
    special = m.file.by_type("IfcColumn")[-1].GlobalId
    entries = [{"section": "400×400", "storey": 1, "bars": "4φ25+4φ20"}, {"global_id": special, "bars": "12φ22"}]
    first, second = frame(m, element=entries).storeys
    assert {column.facts["bars"].value for column in first.columns} == {"4φ25+4φ20"}
    assert [column.facts["bars"].value for column in second.columns if "bars" in column.facts] == ["12φ22"]


def test_reinforcement_from_the_model():
    m = built(storeys=1, xs=(0, 6, 12))

    def bar(path, diameter):
        disk = m.new("IfcSweptDiskSolid", m.new("IfcPolyline", [m.point(*point) for point in path]), diameter / 2)
        m.product("IfcReinforcingBar", "HRB335", m.placement((6, 6)), [disk])

    for x, y in {(x, y) for x in (-0.16, 0, 0.16) for y in (-0.16, 0, 0.16)} - {(0, 0)}:
        bar([(x, y, 0), (x, y, 3.6)], 0.018)
    for step in range(18):
        bar(
            [
                (x, y, 0.1 + 0.2 * step)
                for x, y in ((-0.17, -0.17), (0.17, -0.17), (0.17, 0.17), (-0.17, 0.17), (-0.17, -0.17))
            ],
            0.006,
        )
    middle = next(column for column in appraised(m, FACTS).storeys[0].columns if column.position == "inner")
    assert (middle.facts["bars"].origin, middle.facts["stirrups"].value) == ("model", "φ6@200/200")
    assert middle.transverse_capacity.capacity_kn == approx(101.79, rel=1e-3)


def test_unknown_reinforcement_is_the_stated_least_and_provisional():
    building = appraised(built(storeys=1, xs=(0, 6, 12)), FACTS)
    middle = next(column for column in building.storeys[0].columns if column.position == "inner")
    assert middle.transverse_capacity.moment_knm == approx(0.235 * 0.004 * 160 * 3 / 8 * 320 + 70.848)
    assert (building.provisional, building.storeys[0].transverse.psi1) == (True, 0.8)
    assert {"bars", "stirrups"} <= set(building.assumed)
    assert {check.status for check in checks(building, "stirrup_spacing")} == {"needs_survey"}


DUCTILE = {"concrete": "C30", "stirrups": "φ10@100(4)", "bars": "12φ20", "beam_stirrups": "φ8@100/200"}
ANSWERED = dict.fromkeys(("joints_rigid", "bars_anchored", "beam_details", "column_details", "joint_stirrups"), True)


@pytest.mark.parametrize(
    ("facts", "psi1"),
    [
        ({}, 1),
        ({"stirrups": "φ6@250"}, 0.8),
        ({"stirrups": "φ6@250", "intensity": 7}, 1),
        ({"stirrups": "φ6@250", "intensity": 7, "site_class": "III"}, 0.8),
        ({"damage_factor": 0.9}, 0.9),
        (DUCTILE, 1),
        (DUCTILE | ANSWERED, 1.25),
        (DUCTILE | {"class": "B"}, 1),
        ({"class": "B"}, 0.8),
        ({"class": "B", "stirrups": "φ6@250"}, 0.64),
    ],
)
def test_psi1(facts, psi1):
    assert frame(**facts).storeys[0].transverse.psi1 == approx(psi1)


@pytest.mark.parametrize(
    ("changes", "facts", "verdict", "reason"),
    [
        ({"ys": (0, 7)}, {"category": "乙", "gravity": 3}, "fail", "fails_outright"),
        ({"ys": (0, 7)}, {"gravity": 3}, "pass", "index_sufficient"),
        ({}, {"concrete": "C12", "gravity": 2}, "fail", "fails_outright"),
        ({}, {"joints_rigid": False}, "fail", "fails_outright"),
        ({}, {"masonry_attached": True, "attached_masonry_sound": False}, "fail", "fails_outright"),
        ({}, {"intensity": 9}, "fail", "index_too_low"),
        ({}, {"class": "B", "category": "乙", "intensity": 6, **DUCTILE}, "undetermined", "drift_not_checked"),
        ({}, {"class": "C"}, "out_of_scope", "class_c_concrete"),
        ({"storeys": 11, "xs": (0, 6, 12)}, {}, "out_of_scope", "too_many_storeys"),
    ],
)
def test_verdicts(changes, facts, verdict, reason):
    building = frame(built(**changes), **facts)
    assert (building.verdict, building.reason.code) == (verdict, reason)


def test_a_soft_ground_storey_is_irregular():
    m = built()
    for x in (0, 18):
        for y in (0, 6):
            m.wall((x, y + 0.2), (x, y + 5.8), 3.6, 7.2)
    assert [(c.status, c.storey) for c in checks(frame(m), "soft_storey")] == [("fail", 1)]


def test_the_heritage_draft_scales_shear_and_index():
    modern, old = (
        frame(period_transverse_s=0.3, **f).storeys[0].transverse
        for f in ({}, {"standard": "heritage", "year": 1930, "appraisal_year": 2026})
    )
    assert old.beta_c == approx(modern.beta_c * 0.9 / 0.65)


@pytest.mark.parametrize(
    ("structure", "member", "intensity", "height", "grades"),
    [
        ("frame", "frame", 6, 25, (4, 3)),
        ("frame", "frame", 8, 35, (2, 1)),
        ("frame_wall", "frame", 8, 50, (3, 2)),
        ("frame_wall", "wall", 8, 50, (2, 1)),
        ("shear_wall", "wall", 7, 80, (3, 2)),
    ],
)
def test_seismic_grades_on_both_sides_of_a_height(structure, member, intensity, height, grades):
    assert tuple(limits.seismic_grade(structure, member, intensity, height + more) for more in (0, 0.1)) == grades


def test_class_b_column_limits():
    second = limits.class_b_column("frame", 2, True, 16, 8, 500)
    assert (second.axial_ratio, second.bar_percent, second.spacing_mm, second.between_mm) == approx(
        (0.8, 0.9, 100, 160)
    )
    assert limits.class_b_column("frame", 2, False, 20, 10, 500).spacing_mm == 150
    assert [limits.class_b_column("frame", 3, False, 20, 6, side).stirrup_mm for side in (400, 450)] == [6, 8]
    assert [limits.stirrup_volume_percent(1, ratio, False) for ratio in (0.39, 0.4, 0.6, 0.61)] == [0.8, 1.2, 1.2, 1.6]
