"""Brick buildings on a bottom frame, or round an inner one."""

import itertools
from dataclasses import replace

import pytest

from building_types import CorridorBlock, Frame
from helpers import appraised, checks, room
from ifcseismic.appraisal.mixed import inner, limits
from modeller import Hole, Modeller

approx = pytest.approx
FACTS = {
    "intensity": 8,
    "class": "A",
    "gravity": 12,
    "mortar": "M5",
    "concrete": "C20",
    "floor": "cast",
    "bearing": "both",
}
FACTS |= {"bars": "8φ18", "steel": "HRB335", "stirrups": "φ6@200", "beam_stirrups": "φ8@200"}
FLATS = CorridorBlock(storeys=2, bays=6, bay=3.6)
XS, YS = (0, 7.2, 14.4, 21.6), (0, 5.1, 7.2, 12.3)


def bottom_frame(thickness=0.37, material="Clay brick", lines=XS):
    m = Modeller()
    Frame(storeys=1, xs=XS, ys=YS).draw(m, roof=False)
    for x, (y0, y1) in itertools.product(lines, (YS[:2], YS[2:])):
        m.wall((x, y0 + 0.2), (x, y1 - 0.2), 0, 3, thickness, material=material)
    for y, (x0, x1) in itertools.product((0, 12.3) if lines else (), (XS[:2], XS[2:])):
        m.wall((x0 + 0.2, y), (x1 - 0.2, y), 0, 3, thickness, material=material)
    FLATS.draw(m, base=3.6, first=2)
    return m


def inner_frame(storeys=3, window=1.8):
    """20 x 12 m, walls of 370, two rows of four columns, and windows in 4 m bays."""
    m = Modeller()
    for index in range(storeys):
        z = 3.6 * index
        room(m, 20, 12, z, 3.6, [Hole(2.185 + 4 * bay, window, 0.9, 1.8) for bay in range(5)], thickness=0.37)
        for at in itertools.product((4, 8, 12, 16), (4, 8)):
            m.column(at, z, 3.6)
    return m


def test_a_bottom_frames_brick_part():
    """Three storeys, M5, no openings: xi0 = 0.85 x 0.0213, and lambda = 1.7."""
    building = appraised(bottom_frame(), FACTS)
    ground, second = building.storeys[:2]
    assert building.structure == "bottom_frame"
    assert (ground.transverse.xi0, ground.transverse.intensity_factor) == approx((0.85 * 0.0213, 1.7))
    assert ground.transverse.beta == approx(8 * 4.7 * 0.37 / (ground.floor_area_m2 * 0.85 * 0.0213 * 1.7))
    assert (second.transverse.intensity_factor, second.transverse.clause) == (1.5, "5.2.13")
    assert all(member.status != "not_appraised" for member in (*ground.walls, *ground.columns))


def test_a_bottom_frames_columns_share_by_cracked_stiffness():
    """Brick: G = 0.4 x 2400 MPa on 13.912 m2 over 1.2 x 3.6 m. Above: 18.259 m2 over 1.2 x 3 m."""
    building = appraised(bottom_frame(), FACTS)
    ground = building.storeys[0]
    brick, above, columns = 960e3 * 13.912 / 4.32, 960e3 * 18.2592 / 3.6, ground.transverse.frame.stiffness_kn_per_m
    ratio = above / (brick + columns)
    assert checks(building, "ground_stiffness", direction="transverse")[0].provided == approx(ratio, rel=1e-4)
    raised = (1.2 + 0.3 * (ratio - 1)) * ground.storey_shear_kn
    assert ground.transverse.frame.elastic_shear_kn == approx(raised * columns / (columns + 0.2 * brick), rel=1e-4)


@pytest.mark.parametrize(
    ("m", "intensity", "rule"),
    [
        (lambda: bottom_frame(lines=()), 7, "spacing"),
        (lambda: bottom_frame(0.24), 8, "ground_stiffness"),
        (lambda: bottom_frame(0.24), 7, None),
        (lambda: bottom_frame(0.2, "Concrete"), 8, "ground_too_stiff"),
    ],
)
def test_a_bottom_frames_outright_failures(m, intensity, rule):
    assert appraised(m(), FACTS, intensity=intensity).reason.values.get("rule") == rule


def test_concrete_walls_under_a_bottom_frame_take_all_the_shear():
    building = appraised(bottom_frame(0.2, "Concrete"), FACTS)
    ground = building.storeys[0]
    walls = checks(building, "bottom_wall_index", direction="transverse")[0]
    capacity = sum(wall.capacity_kn for wall in ground.walls if wall.direction == "transverse")
    assert walls.provided == approx(0.7 * capacity / (1.2 * ground.storey_shear_kn), rel=1e-4)
    assert ground.transverse.xi0 is None


@pytest.mark.parametrize(
    ("facts", "code"),
    [
        ({"category": "乙"}, "mixed_not_for_key"),
        ({"class": "C"}, "class_c_concrete"),
        ({"standard": "heritage", "year": 1930}, "heritage_bottom_frame"),
    ],
)
def test_what_chapter_7_does_not_cover(facts, code):
    building = appraised(bottom_frame(), FACTS, **facts)
    assert (building.verdict, building.reason.code) == ("out_of_scope", code)


def test_class_b_checks_the_upper_storeys_in_shear():
    building = appraised(bottom_frame(), FACTS, **{"class": "B"})
    assert [(s.transverse.intensity_factor, s.transverse.capacity_ratio is not None) for s in building.storeys] == [
        (2, False),
        (2, True),
        (2, True),
    ]


def test_an_inner_frame_by_hand():
    """Five bays and three spans; lambda = 20 / 12.37. A column takes 0.012 x (3 + 7 lambda) / 15 of the shear."""
    building = appraised(inner_frame(), FACTS)
    share = (8 * 0.012 + 8 * 0.005) * (3 + 7 * 20 / 12.37) / 15
    assert building.structure == "inner_frame"
    assert [s.transverse.xi0 for s in building.storeys] == approx(
        [(1 - share) * xi for xi in (0.0213, 1.05 * 0.0213, 1.2 * 0.0132)]
    )
    top = building.storeys[2]
    base = 0.16 * 0.85 * 3 * 12 * 20.37 * 12.37
    assert top.storey_shear_kn == approx(base * (0.8 * 0.5 + 0.2))
    assert top.transverse.frame.elastic_shear_kn == approx(share * top.storey_shear_kn)
    assert all(column.status in ("pass", "fail") for column in top.columns)


def test_an_inner_frames_narrow_piers_lower_the_system_factor():
    building = appraised(inner_frame(window=2.9), FACTS, confined=True)
    assert (building.storeys[0].longitudinal.psi1, building.storeys[0].longitudinal.psi2) == (0.95, 1)


def test_an_inner_frame_under_brick_storeys():
    m = inner_frame(storeys=1)
    replace(FLATS, bays=5, bay=4, room_depth=5, corridor=2).draw(m, base=3.6, first=2)
    building = appraised(m, FACTS, intensity=7)
    assert (building.structure, building.storeys[0].transverse.xi0) == ("bottom_inner_frame", approx(0.0213))
    assert checks(building, "spacing", storey=1)[0].required == 18


def test_heritage_inner_frames_have_their_own_limits():
    building = appraised(inner_frame(), FACTS, standard="heritage", year=1930)
    assert (checks(building, "storeys")[0].required, building.verdict) == (2, "fail")


def test_chapter_7_formulas():
    assert limits.column_shear_share(0.012, 4, 0.5, 4, 2) == approx(0.012 * (5 + 6.5 * 0.75) / 8)
    assert [limits.position_factor(5, storey) for storey in range(1, 6)] == [1, 1, 1.05, 1.15, 1.4]
    assert [limits.ground_shear_factor(ratio, 3) for ratio in (0.5, 2, 4)] == approx([1.2, 1.35, 1.5])
    assert [
        limits.height_limit("A", "bottom_frame", mm, 8, block)
        for mm, block in ((240, False), (180, False), (240, True))
    ] == [(16, 5), (10, 3), (13, 4)]
    assert inner.pier_capacity_kn(200, 0.37, 3.6) == approx(200 * 0.9 * 0.185 / 1.8)
