"""Properties that hold for any building."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from building_types import CorridorBlock, Frame
from helpers import appraised, drawn, measured, room
from ifcseismic.appraisal.gravity import take_down
from modeller import Hole, Modeller, solid_pieces


def tenths(low, high):
    return st.integers(round(10 * low), round(10 * high)).map(lambda value: value / 10)


blocks = st.builds(
    CorridorBlock,
    storeys=st.integers(2, 3),
    bays=st.integers(5, 6),
    bay=tenths(3.0, 4.5),
    room_depth=tenths(4.2, 5.7),
    corridor=tenths(1.8, 2.7),
    outer_thickness=st.sampled_from([0.24, 0.37]),
    window=st.tuples(tenths(0.9, 2.6), tenths(1.2, 1.8)),
    cross_walls=st.sampled_from([None, (1, 2, 4), (2, 3)]),
)
frames = st.builds(
    Frame,
    storeys=st.integers(2, 3),
    xs=st.sampled_from([(0, 6, 12, 18), (0, 4.2, 11.4, 15, 21)]),
    ys=st.sampled_from([(0, 6, 12), (0, 6.6, 9, 14.4)]),
    column=st.sampled_from([(0.4, 0.4), (0.35, 0.5)]),
    window=st.sampled_from([None, (2.4, 1.5), (9, 1.2)]),
)
moves = st.fixed_dictionaries(
    {
        "turn_deg": st.floats(-180, 180),
        "shift": st.tuples(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6), st.floats(-50, 500)),
        "mirror": st.booleans(),
        "unit": st.sampled_from(["m", "mm", "ft"]),
    }
)
floors = st.sampled_from(["cast", "precast", "timber"])


def figures(building):
    found = [building.height_m, building.governing.index]
    for storey in building.storeys:
        found += [storey.floor_area_m2, storey.storey_shear_kn, *sorted(c.axial_kn for c in storey.columns)]
        for direction in (storey.transverse, storey.longitudinal):
            found += [direction.net_wall_area_m2, direction.max_spacing_m, direction.beta_c, direction.index]
            found += sorted(line.tributary_area_m2 for line in direction.lines)
            found += sorted(line.index for line in direction.lines)
    return found


def assert_same(one, other):
    assert (other.verdict, other.structure) == (one.verdict, one.structure)
    assert figures(other) == pytest.approx(figures(one), rel=2e-4)


@given(blocks, moves, floors, st.sampled_from("AB"))
def test_turning_moving_and_mirroring_change_nothing(plan, move, floor, kind):
    facts = {"floor": floor, "class": kind, "gravity": None}
    assert_same(appraised(drawn(plan), **facts), appraised(drawn(plan, **move), **facts))


@given(frames, moves)
def test_turning_a_frame_changes_nothing(plan, move):
    def frame(**options):
        m = Modeller(**options)
        plan.draw(m)
        return appraised(m, concrete="C20", gravity=None)

    assert_same(frame(), frame(**move))


@given(blocks, st.lists(st.floats(0.02, 0.98), min_size=1, max_size=3), st.booleans(), floors)
def test_splitting_walls_changes_nothing(plan, cuts, stacked, floor):
    """Into piers, sills and lintels with no opening elements, cut again anywhere along, and perhaps at mid-height."""
    m = Modeller(turn_deg=21)
    for index in range(plan.storeys):
        z = index * plan.storey_height
        m.level(f"{index + 1}F", z)
        m.slab(plan.outline, z + plan.storey_height)
        for start, end, thickness, holes, _ in plan.walls():
            length = math.dist(start, end)

            def at(s, start=start, end=end, length=length):
                return tuple(a + (b - a) * s / length for a, b in zip(start, end, strict=True))

            for x0, x1, z0, z1 in solid_pieces(length, plan.storey_height, holes):
                stops = [
                    x0,
                    *sorted({round(c * length, 1) for c in cuts if x0 + 0.1 < round(c * length, 1) < x1 - 0.1}),
                    x1,
                ]
                levels = [z0, 1.5, z1] if stacked and z0 < 1.5 < z1 else [z0, z1]
                for a, b in pairwise(stops):
                    for low, high in pairwise(levels):
                        m.wall(at(a), at(b), z + low, high - low, thickness)
    assert_same(appraised(drawn(plan), floor=floor), appraised(m, floor=floor))


@given(st.lists(st.tuples(st.floats(1, 14), st.floats(0.5, 7), st.floats(-40, 40)), max_size=4), floors)
def test_tributary_areas_sum_to_the_floor(inner_walls, floor):
    """In an L-shaped plan with one slanting side, and walls thrown in at any angle."""
    m = Modeller(turn_deg=-14)
    corners = [(0, 0), (16, 0), (14, 8), (6, 8), (6, 13), (0, 13)]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        m.wall(start, end, 0, 3)
    for x, y, degrees in inner_walls:
        m.wall((x, y), (x + 2.5 * math.sin(math.radians(degrees)), y + 2.5 * math.cos(math.radians(degrees))), 0, 3)
    storey = measured(m, floor=floor).storeys[0]
    assert storey.floor_area_m2 > 150
    for direction in (storey.transverse, storey.longitudinal):
        assert sum(line.tributary_area_m2 for line in direction.lines) == pytest.approx(storey.floor_area_m2, rel=1e-6)


@given(st.floats(0.4, 7.5), st.floats(0.1, 3), st.floats(0.01, 2))
def test_a_wider_opening_never_raises_the_net_area(at, width, more):
    def net_areas(width):
        m = Modeller()
        room(m, south=[Hole(at, width, 0.9, 1.5), Hole(5.5, 1.2, 0.9, 1.5)])
        m.wall((3, 0.12), (3, 4.88), 0, 3)
        storey = measured(m).storeys[0]
        return storey.transverse.net_wall_area_m2, storey.longitudinal.net_wall_area_m2

    for narrow, wide in zip(net_areas(width), net_areas(width + more), strict=True):
        assert wide <= narrow + 1e-6


def indices(building):
    directions = [direction for s in building.storeys for direction in (s.transverse, s.longitudinal)]
    return [value for d in directions for value in (d.beta, d.beta_c, d.capacity_ratio) if value is not None]


@given(blocks, st.floats(0.2, 12), st.floats(0.1, 5), st.sampled_from("ABC"), st.sampled_from([None, 5, 10]))
def test_better_mortar_never_lowers_an_index(plan, mortar, more, kind, unit):
    weak, strong = (appraised(drawn(plan), mortar=m, unit=unit, **{"class": kind}) for m in (mortar, mortar + more))
    assert all(b >= a - 1e-9 for a, b in zip(indices(weak), indices(strong), strict=True))


@given(blocks, st.integers(0, 4), st.sampled_from("ABC"), floors)
def test_higher_intensity_never_raises_an_index(plan, step, kind, floor):
    low, high = (
        appraised(drawn(plan), intensity=None, pga=pga, floor=floor, **{"class": kind})
        for pga in (0.05, 0.1, 0.15, 0.2, 0.3, 0.4)[step : step + 2]
    )
    assert all(b <= a + 1e-9 for a, b in zip(indices(low), indices(high), strict=True))


@given(blocks, floors, st.sampled_from(["both", "transverse", "longitudinal"]))
def test_pier_shears_sum_to_the_storey_shear(plan, floor, bearing):
    for storey in appraised(drawn(plan), floor=floor, bearing=bearing, **{"class": "B"}).storeys:
        for direction in (storey.transverse, storey.longitudinal):
            shears = [pier.shear.shear_kn for line in direction.lines for pier in line.piers if pier.shear]
            assert sum(shears) == pytest.approx(storey.storey_shear_kn)


@given(blocks, st.floats(3, 20), st.booleans())
def test_the_take_down_balances(plan, gravity, one_way):
    m = drawn(plan)
    replace(plan, storeys=1, cross_walls=(1,)).draw(m, base=plan.storeys * plan.storey_height, first=plan.storeys + 1)
    storeys = measured(m).storeys
    weights = {storey.number: gravity * storey.floor_area_m2 for storey in storeys}
    middle, foot = take_down(storeys, weights, lambda storey, pier: not one_way or pier.start[0] == pier.end[0])
    for storey in storeys:
        above = sum(weight for number, weight in weights.items() if number >= storey.number)
        assert sum(load for (number, _), load in foot.items() if number == storey.number) == pytest.approx(above)
    assert all(0 < middle[key] < foot[key] for key in foot)


@given(frames)
def test_column_areas_and_loads_balance(plan):
    m = Modeller(turn_deg=40)
    plan.draw(m)
    storeys = appraised(m, concrete="C20").storeys
    for index, storey in enumerate(storeys):
        assert sum(column.tributary_area_m2 for column in storey.columns) == pytest.approx(storey.floor_area_m2)
        assert sum(column.axial_kn for column in storey.columns) == pytest.approx(
            sum(s.weight_kn for s in storeys[index:])
        )
