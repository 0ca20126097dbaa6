"""Each masonry formula and table, by hand or against a published answer, and on both sides of each boundary."""

import csv
import math

import pytest

from helpers import SHARED, needs_shared
from ifcseismic.appraisal import actions, ageing, basis, site
from ifcseismic.appraisal.masonry import limits, strength
from ifcseismic.appraisal.masonry.base_ratio import base_ratio, formula_ratio, uses_suspect_cell
from ifcseismic.appraisal.masonry.base_ratio_tables import BASE_RATIOS, SUSPECT_CELLS, TABLE_MORTARS
from ifcseismic.appraisal.masonry.connections import least_mortar_mpa
from ifcseismic.appraisal.masonry.fabric import effective_mortar_mpa
from ifcseismic.appraisal.masonry.index import average_index, combined_base_ratio
from ifcseismic.appraisal.masonry.ring_beams import class_a_need
from ifcseismic.appraisal.masonry.simplified import derived_limit_m
from ifcseismic.appraisal.torsion import twists

approx = pytest.approx


@pytest.mark.parametrize(
    ("pga", "weights", "shear"), [(0.20, [9520] * 5 + [8960], 7692), (0.10, [4920, 4300, 4300, 4300, 2300], 1368)]
)
def test_published_base_shears(pga, weights, shear):
    assert actions.base_shear_kn(basis.SHAKING[pga][1], weights, len(weights)) == approx(shear, abs=0.5)


def test_one_storey_takes_all_its_weight():
    assert actions.base_shear_kn(0.16, [1000], 1) == approx(160)


def test_published_class_c_pier():
    area = 1.6 * 0.37
    f_v = strength.shear_strength_mpa("solid_brick", 10, current=True)
    zeta_n = strength.stress_factor("solid_brick", 0.604 / area / f_v, current=True)
    assert (zeta_n, strength.plain_resistance_kn(zeta_n * f_v, area)) == approx((1.56, 157), abs=0.1)
    assert zeta_n == approx(1.56, abs=0.001)


def test_published_class_c_wall_with_tie_columns_at_both_ends():
    zeta_n = strength.stress_factor("solid_brick", 0.1728 / 0.24 / 0.12, current=True)
    assert strength.plain_resistance_kn(zeta_n * 0.12, 0.24) / strength.adjustment_factor(True, True) == approx(
        49.9, abs=0.05
    )


def test_the_base_ratio_table_agrees_with_the_commentarys_formula():
    """xi0 = 0.16 lambda0 g0 / (f_vk sqrt(1 + sigma0 / f_vm)) x (n + i)(n - i + 1) / (n + 1), worked here afresh."""
    stresses = dict(zip(BASE_RATIOS, (0.06, 0.09, 0.10, 0.12, 0.16), strict=True))
    strengths = ((0.05, 0.08), (0.08, 0.125), (0.13, 0.20), (0.19, 0.28), (0.27, 0.40))
    cells = 0
    for family, rows in BASE_RATIOS.items():
        for (n, top), row in rows.items():
            lowest = 1 + max((t for count, t in rows if count == n and t < top), default=0)
            for mortar, (f_vk, f_vm), value in zip(TABLE_MORTARS, strengths, row, strict=True):
                load = 0.16 * 0.012 * (0.75 if "self" in family else 1)
                worked = [
                    load
                    / (f_vk * math.sqrt(1 + stresses[family] * (n - i + 1) / f_vm))
                    * (n + i)
                    * (n - i + 1)
                    / (n + 1)
                    for i in range(lowest, top + 1)
                ]
                assert formula_ratio(family, n, top, mortar) == approx(worked[-1])
                if (family, n, top, mortar) in SUSPECT_CELLS:
                    assert value >= max(worked) - 5e-5
                else:
                    assert value == approx(max(worked), rel=0.046)
                cells += 1
    assert cells == 375


@needs_shared
def test_the_base_ratio_table_is_the_checked_one():
    with (SHARED / "standards" / "xi0.csv").open() as table:
        for row in csv.DictReader(table):
            cell = row["family"], int(row["storeys"]), int(row["from_storey"]), float(row["mortar"][1:])
            assert base_ratio(*cell) == approx(float(row["adopted"]) * (1.05 if "self" in row["family"] else 1))
            assert uses_suspect_cell(*cell) == bool(row["suspect"])


@pytest.mark.parametrize(
    ("mortar", "ratio"),
    [(1, 0.0158), (1.75, 0.0133), (7.5, 0.00705), (10, 0.0060), (15, 0.0060), (0.4, 0.0223), (0.2, 0.0446)],
)
def test_base_ratio_between_and_beyond_grades(mortar, ratio):
    assert base_ratio("longitudinal", 1, 1, mortar) == approx(ratio)


def test_above_six_storeys_the_formula_is_used():
    # The top of seven, M5: 0.00192 / (0.19 x sqrt(1 + 0.16 / 0.28)) x 14 / 8.
    assert base_ratio("longitudinal", 7, 7, 5.0) == approx(0.014107, rel=1e-4)
    assert base_ratio("longitudinal", 7, 1, 5.0) >= base_ratio("longitudinal", 7, 3, 5.0)


def test_index_and_mixed_walls():
    xi0 = combined_base_ratio([(5.7312, 0.0433), (18.9504, 0.0464)])
    assert (xi0, average_index(24.6816, 381.5856, xi0, 1.5)) == approx((0.04564, 0.9448), rel=1e-4)


def test_derived_limits_match_the_legible_cells():
    assert derived_limit_m("transverse", 2, 2, 1.0, 1.0) == approx(7.9, abs=0.05)
    assert derived_limit_m("longitudinal", 2, 2, 1.0, 1.0) == approx(11.4, abs=0.05)
    assert derived_limit_m("transverse", 2, 2, 0.4, 1.0) == approx(0.9 * 0.18 / 0.0326)


@pytest.mark.parametrize(
    ("masonry", "mm", "factor"),
    [
        ("solid_brick", 370, 1),
        ("rowlock_brick", 240, 0.6),
        ("cavity_brick", 300, 0.72),
        ("cavity_brick", 420, 0.8),
        ("perforated_brick", 190, 1),
        ("small_block", 190, 0.8),
        ("medium_block", 240, 0.6),
    ],
)
def test_other_masonry_counts_for_less(masonry, mm, factor):
    assert limits.area_factor(masonry, mm) == approx(factor)


@pytest.mark.parametrize(
    ("edition", "masonry", "mm", "intensity", "pga", "limit"),
    [
        ("A", "solid_brick", 240, 8, 0.2, (19, 6)),
        ("A", "solid_brick", 238, 8, 0.2, (13, 4)),
        ("A", "solid_brick", 178, 8, 0.2, None),
        ("A", "cavity_brick", 420, 7, 0.1, (19, 6)),
        ("A", "cavity_brick", 418, 7, 0.1, (10, 3)),
        ("A", "rowlock_brick", 240, 9, 0.4, None),
        ("A", "small_block", 190, 8, 0.2, (16, 5)),
        ("A", "fly_ash_block", 200, 8, 0.2, (10, 3)),
        ("B", "solid_brick", 240, 7, 0.1, (21, 7)),
        ("B", "solid_brick", 238, 7, 0.1, None),
        ("B", "perforated_brick", 190, 8, 0.2, (15, 5)),
        ("C", "solid_brick", 240, 8, 0.2, (18, 6)),
        ("C", "solid_brick", 240, 8, 0.3, (15, 5)),
        ("H", "solid_brick", 240, 8, 0.2, (13, 4)),
    ],
)
def test_height_limits(edition, masonry, mm, intensity, pga, limit):
    assert limits.height_limit(edition, masonry, mm, intensity, pga) == limit


@pytest.mark.parametrize(
    ("edition", "masonry", "mm", "floor", "by_intensity"),
    [
        ("A", "solid_brick", 240, "cast", [15, 15, 15, 11]),
        ("A", "solid_brick", 180, "precast", [10, 10, 7, None]),
        ("A", "solid_brick", 370, "brick_arch", [7, 7, 7, 4]),
        ("A", "small_block", 190, "timber", [None] * 4),
        ("B", "perforated_brick", 240, "precast", [15, 15, 11, 7]),
        ("B", "small_block", 190, "cast", [15, 15, 11, None]),
        ("C", "solid_brick", 240, "timber", [9, 9, 4, None]),
        ("H", "solid_brick", 240, "cast", [15, 15, 12, 8]),
    ],
)
def test_spacing_limits(edition, masonry, mm, floor, by_intensity):
    assert [limits.spacing_limit_m(edition, masonry, mm, floor, degree) for degree in (6, 7, 8, 9)] == by_intensity


@pytest.mark.parametrize(
    ("intensity", "rows"),
    [(6, [0, 0, 0, 1, 1, 2, 2]), (7, [0, 0, 1, 1, 2, 2, 3]), (8, [0, 1, 1, 2, 3, 3, 3]), (9, [0, 2, 3, 3, 3, 3, 3])],
)
def test_tie_column_rows(intensity, rows):
    assert [limits.tie_column_row(storeys, intensity) for storeys in range(1, 8)] == rows


@pytest.mark.parametrize(
    ("roof", "intensity", "storeys", "spacing", "need"),
    [
        (True, 6, 5, 9, "none"),
        (True, 7, 2, 4, "none"),
        (True, 7, 3, 4, "every"),
        (False, 7, 4, 8, "none"),
        (False, 7, 5, 8, "alternate"),
        (False, 7, 4, 8.1, "alternate"),
        (False, 8, 3, 8, "none"),
        (False, 8, 4, 8, "alternate"),
        (False, 8, 3, 8.1, "every"),
        (False, 9, 3, 4, "none"),
        (False, 9, 3, 4.1, "every"),
    ],
)
def test_ring_beam_table(roof, intensity, storeys, spacing, need):
    assert class_a_need(roof, "precast", intensity, storeys, spacing) == need


def test_least_and_effective_mortar():
    assert [least_mortar_mpa("A", False, *case) for case in ((6, 6), (7, 2), (7, 3), (8, 1))] == [0.4, 0.4, 1, 1]
    assert [least_mortar_mpa(edition, True, 7, 3) for edition in "AB"] == [2.5, 5]
    assert [effective_mortar_mpa(m, unit, 7.5) for m, unit in ((5, None), (5, 7.5), (10, 7.5), (2.5, 5), (10, 5))] == [
        5,
        5,
        7.5,
        1,
        2.5,
    ]


@pytest.mark.parametrize(
    ("masonry", "ratio", "zeta"),
    [
        ("solid_brick", 0, 0.8),
        ("solid_brick", 4, 1.39),
        ("solid_brick", 15, 2.32),
        ("solid_brick", 30, 2.32),
        ("small_block", 6, 2.425),
        ("fly_ash_block", 25, 4.9),
    ],
)
def test_stress_factor(masonry, ratio, zeta):
    assert strength.stress_factor(masonry, ratio) == approx(zeta)


@pytest.mark.parametrize(
    ("aspect", "stiffness"), [(0.5, 0.16), (0.999, 0.24 / 2.997), (1, 0.06), (4, 0.24 / 76), (4.001, 0)]
)
def test_pier_stiffness(aspect, stiffness):
    assert strength.pier_stiffness(0.24, aspect) == approx(stiffness)


@pytest.mark.parametrize(
    ("changes", "resistance"),
    [
        ({}, 1000 * (0.15 * (1.44 - 0.0576) + 0.5 * 1.1 * 0.0576 + 0.08 * 210 * 452e-6)),
        ({"spacing_m": 2.8}, 1000 * (1.1 * 0.15 * 1.3824 + 0.03168 + 0.0075936)),
        ({"spacing_m": 3.0, "current": True}, 1000 * (1.1 * 0.15 * 1.3824 + 0.03168 + 0.0075936)),
        ({"bar_area_m2": 340e-6}, 1000 * (0.20736 + 0.03168)),  # 0.59 %
        ({"bar_area_m2": 1000e-6}, 1000 * (0.20736 + 0.03168 + 0.08 * 210 * 0.014 * 0.0576)),
        ({"columns": 5, "column_area_m2": 0.288}, 1000 * (0.15 * 1.224 + 0.4 * 1.1 * 0.216)),  # 15 % of A
        ({"columns": 5, "column_area_m2": 0.288, "facade": True}, 1000 * (0.15 * 1.152 + 0.4 * 1.1 * 0.288)),
    ],
)
def test_tie_columns_in_a_pier(changes, resistance):
    given = {"columns": 1, "column_area_m2": 0.0576, "bar_area_m2": 452e-6, "spacing_m": 3.0, "facade": False}
    assert strength.tie_column_resistance_kn(0.15, 1.44, tension_mpa=1.1, yield_mpa=210, **given | changes) == approx(
        resistance
    )


@pytest.mark.parametrize(
    ("area_mm2", "current", "resistance"),
    [(339, False, 10.6785), (500, True, 0), (600, True, 0.13 * 126), (2000, True, 0.13 * 0.21 * 1224)],
)
def test_horizontal_bars(area_mm2, current, resistance):
    found = strength.horizontal_bar_resistance_kn(
        area_mm2 * 1e-6, 210, aspect=0.7, vertical_section_m2=0.72, current=current
    )
    assert found == approx(resistance)


@pytest.mark.parametrize(
    ("fill", "factor"), [(0.149, 0), (0.15, 1), (0.249, 1), (0.25, 1.1), (0.499, 1.1), (0.5, 1.15)]
)
def test_block_cores(fill, factor):
    assert strength.core_resistance_kn(fill, 0.072, 565e-6, 1.1, 210) == approx(factor * (23.76 + 5.9325))


def test_torsion_of_a_rigid_floor():
    """Springs of 3 and 1 at x = 0 and 10, and of 1 at y = 0 and 6: centre 2.5, e 2.5, J = 18.75 + 56.25 + 18."""
    twist = twists({"transverse": [(0, 3), (10, 1)], "longitudinal": [(0, 1), (6, 1)]}, (5, 3))
    assert twist["transverse"].amplification(10) == approx(1 + 2.5 * 4 * 7.5 / 93)
    assert twist["transverse"].amplification(0) == twist["longitudinal"].amplification(6) == 1


def test_classes():
    assert [basis.class_from_year(year) for year in (1979, 1980, 2000, 2001)] == list("ABBC")
    assert [basis.class_from_life(years) for years in (30, 31, 40, 41)] == list("ABBC")


@pytest.mark.parametrize(
    ("intensity", "pga", "category", "site_class", "detailing"),
    [
        (8, 0.2, "standard", "II", 8),
        (8, 0.2, "key", "II", 9),
        (9, 0.4, "key", "II", 9),
        (8, 0.2, "moderate", "II", 7),
        (6, 0.05, "moderate", "I", 6),
        (8, 0.2, "standard", "I", 7),
        (8, 0.2, "key", "I", 9),
        (7, 0.15, "standard", "II", 7),
        (7, 0.15, "standard", "III", 8),
        (8, 0.3, "standard", "IV", 9),
        (8, 0.2, "standard", "IV", 8),
    ],
)
def test_detailing_intensity(intensity, pga, category, site_class, detailing):
    assert basis.detailing_intensity(intensity, pga, category, site_class) == detailing


def test_age_factor():
    ages = (69, 70, 99, 100, 129, 130, 159, 160, 189, 190)
    assert [ageing.age_factor(age) for age in ages] == [1, 0.9, 0.9, 0.8, 0.8, 0.7, 0.7, 0.6, 0.6, 0.5]


@pytest.mark.parametrize(
    ("soil", "years", "bearing", "pressure", "factor"),
    [
        ("sand", 2, 100, 100, 1.2),
        ("sand", 1, 100, 100, 1),
        ("silt", 5, 100, 90, 1.15),
        ("silt", 5, 100, 40, 1.05),
        ("silt", 5, 100, 39, 1),
        ("clay", 8, 101, 150, 1.2),
        ("clay", 8, 100, 150, 1),
        ("other", 50, 200, 200, 1),
    ],
)
def test_compaction_factor(soil, years, bearing, pressure, factor):
    assert site.compaction_factor(soil, years, bearing, pressure) == approx(factor)
