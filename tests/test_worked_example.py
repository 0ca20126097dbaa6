"""The figures of docs/worked-example.md, which were worked from the school's dimensions and not from the program."""

import pytest

import ifcseismic
from helpers import ROOT, SAMPLES, checks

PAGE = (ROOT / "docs" / "worked-example.md").read_text(encoding="utf-8")


def shown(text, rel=0.0):
    """A figure that the page prints, good to its last digit or to `rel`."""
    assert text in PAGE
    half_digit = 0.51 * 10 ** -len(text.partition(".")[2])
    return pytest.approx(float(text), abs=max(half_digit, rel * float(text)))


def school(**facts):
    return ifcseismic.appraise(SAMPLES / "school.ifc", ifcseismic.Survey(**facts)).buildings[0]


@pytest.fixture(scope="module")
def class_a():
    return school()


@pytest.fixture(scope="module")
def class_b():
    return school(appraisal_class="B")


def test_areas(class_a):
    ground = class_a.storeys[0]
    assert ground.floor_area_m2 == shown("581.49")
    assert ground.transverse.net_wall_area_m2 == shown("22.147")
    assert ground.longitudinal.net_wall_area_m2 == shown("29.281")
    assert [line.net_area_m2 for line in ground.transverse.lines[:2]] == [shown("5.021"), shown("3.026")]
    assert [line.net_area_m2 for line in ground.longitudinal.lines[:2]] == [shown("7.352"), shown("7.289")]


@pytest.mark.parametrize(
    ("rule", "provided", "required", "status"),
    [
        ("height", "10.65", 16, "pass"),
        ("storeys", "3", 4, "pass"),
        ("spacing", "9.0", 11, "pass"),
        ("aspect", "0.72", 2.2, "pass"),
        ("pier_width", "1.5", 1.0, "pass"),
        ("wall_end", "0.935", 1.0, "fail"),
    ],
)
def test_first_level(class_a, rule, provided, required, status):
    check = checks(class_a, rule)[0]
    assert (check.provided, check.required, check.status) == (shown(provided), required, status)


@pytest.mark.parametrize(
    ("axis", "xi0", "beta", "psi2", "beta_c"),
    [("transverse", "0.04076", "0.9344", 1.0, "0.7475"), ("longitudinal", "0.03521", "1.430", 0.95, "1.087")],
)
def test_storey_index(class_a, axis, xi0, beta, psi2, beta_c):
    found = getattr(class_a.storeys[0], axis)
    assert (found.intensity_factor, found.psi1, found.psi2) == (1.0, 0.8, psi2)
    assert (found.xi0, found.beta, found.beta_c) == (shown(xi0), shown(beta), shown(beta_c))


def test_line_two_governs(class_a):
    lines = class_a.storeys[0].transverse.lines
    line = lines[1]
    assert (line.rigid_area_m2, line.flexible_area_m2) == (shown("79.46"), shown("132.93"))
    assert (line.tributary_area_m2, line.beta) == (shown("106.20"), shown("0.699"))
    assert [line.beta_c for line in lines[:3]] == [shown("0.980"), shown("0.559"), shown("0.707")]
    assert (class_a.verdict, class_a.governing.line, class_a.governing.index) == ("fail", "2", shown("0.559"))


def test_missing_wall_area(class_a):
    ground = class_a.storeys[0]
    assert (ground.transverse.missing_wall_area_m2, ground.longitudinal.missing_wall_area_m2) == (shown("7.48"), 0)


def test_storey_shears(class_b):
    assert class_b.storeys[0].weight_kn == shown("7559")
    assert [storey.storey_shear_kn for storey in class_b.storeys] == [shown("1542"), shown("1285"), shown("771")]
    assert class_b.storeys[0].transverse.lines[1].shear_kn == shown("281.6")


def test_pier_of_line_two(class_b):
    pier = class_b.storeys[0].transverse.lines[1].piers[0].shear
    assert (pier.shear_kn, pier.strength_mpa, pier.gamma) == (shown("140.8"), 0.06, 1.0)
    assert (pier.stress_mpa, pier.zeta_n) == (shown("0.388"), shown("1.647"))
    # The page shares the floor by exact triangles, the program among points along the walls.
    by_hand = (shown("587", rel=0.002), shown("149.5", rel=0.002), shown("0.653", rel=0.002))
    assert (pier.axial_kn, pier.capacity_kn, pier.ratio) == by_hand
    assert (pier.axial_kn, pier.capacity_kn, pier.ratio) == (shown("587.6"), shown("149.6"), shown("0.654"))
    assert class_b.governing.index == shown("0.654")


def test_class_b_fails_on_its_wall_ends(class_b):
    check = checks(class_b, "wall_end", storey=1, direction="longitudinal")[0]
    assert (class_b.verdict, check.status, check.effect, check.required) == ("fail", "fail", "outright", 1.5)
