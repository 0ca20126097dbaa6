"""The drawings: what is where, and that no label lies on another."""

import io
import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from building_types import CorridorBlock
from helpers import appraised, drawn, room
from ifcseismic.report import drawing_png
from ifcseismic.report.axonometric import draw_axonometric
from ifcseismic.report.drawing import Area, Drawing, Label, Strokes, rectangle, spread
from ifcseismic.report.index_chart import draw_index_chart
from ifcseismic.report.language import Words
from ifcseismic.report.plan import draw_plan
from modeller import Modeller


def labels(marks):
    return [mark for mark in marks if isinstance(mark, Label)]


def plan_of(building, on_screen=False):
    return draw_plan(building, building.storeys[0], "", on_screen)


def test_a_plan_names_its_axes_and_gives_their_dimensions():
    # Four bays of 3.3 m by 5.1 + 2.1 + 5.1 m, and 240 mm more over the outer walls.
    plan = plan_of(appraised(drawn(CorridorBlock(storeys=1, bays=4))))
    texts = [label.text for label in labels(plan.marks) if "." not in label.text]
    assert sorted(texts) == sorted([*"12345ABCD", *["3300"] * 4, "13440", "5100", "2100", "5100", "12540"])
    at = {label.text: label.at for label in labels(plan.marks)}
    assert at["1"][0] < at["4"][0]
    assert at["A"][1] > at["D"][1]


def test_the_tributary_layer_gives_each_line_its_floor():
    plan = plan_of(appraised(drawn(CorridorBlock(storeys=1, bays=4)), floor="timber"))
    # 12.54 m wide, by 3.3 m for an inner line and 1.65 + 0.12 m for a gable.
    texts = [label.text for label in labels(plan.layers["transverse"])]
    assert texts == ["1: 22.2", "2: 41.4", "3: 41.4", "4: 41.4", "5: 22.2"]


def crowded():
    m = Modeller()
    room(m, 30, 8)
    for x in (2, 2.7, 3.4, 4.1, 4.8, 10, 15, 15.7, 22, 28.5, 29.2):
        m.wall((x, 0.12), (x + 0.3, 7.88), 0, 3)
    return m


@pytest.mark.parametrize(
    "make",
    [crowded, lambda: drawn(CorridorBlock(storeys=1, bays=60)), lambda: drawn(CorridorBlock(storeys=14, bays=2))],
)
def test_labels_neither_overlap_nor_leave_the_sheet(make):
    building, words = appraised(make()), Words("zh")
    plans = plan_of(building), plan_of(building, on_screen=True)
    for drawing in (*plans, draw_axonometric(building, 0, words), draw_index_chart(building, words)):
        for layer in drawing.layers.values() or [[]]:
            boxes = [label.box for label in labels([*drawing.marks, *layer])]
            assert boxes
            assert all(b[0] >= 0 and b[1] >= 0 and b[2] <= drawing.width and b[3] <= drawing.height for b in boxes)
            pairs = itertools.combinations(boxes, 2)
            assert not any(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in pairs)


def test_a_crowded_plan_names_the_weakest_lines_on_paper_and_all_on_screen():
    # The 49th line alone has three bays on each side, and so the most floor to carry.
    walls = [axis for axis in range(1, 60) if axis not in (48, 49, 51, 52)]
    building = appraised(drawn(CorridorBlock(storeys=2, bays=60, cross_walls=walls)), floor="timber")
    names = {str(number) for number in range(1, 58)}
    on_paper, on_screen = ({label.text for label in labels(plan_of(building, s).marks)} & names for s in (False, True))
    assert on_screen == names
    assert "49" in on_paper < names


def test_a_bar_ends_short_of_the_line_at_one_in_proportion():
    chart = draw_index_chart(appraised(drawn()), Words("en"))
    one = next(mark for mark in chart.marks if isinstance(mark, Strokes) and mark.weight > 1).segments[0][0][0]
    bar = [mark for mark in chart.marks if isinstance(mark, Area)][3]  # the ground storey, transverse
    (left, _), (right, _) = bar.polygons[0][0][:2]
    figure = next(
        label for label in labels(chart.marks) if label.anchor == "start" and label.at[1] > bar.polygons[0][0][0][1]
    )
    assert (right - left) / (one - left) == pytest.approx(float(figure.text), abs=1e-3)
    assert right < one
    assert bar.fill == (204, 16, 24)


@given(st.lists(st.floats(0, 200), max_size=11))
def test_spread_keeps_order_pitch_and_bounds(wanted):
    moved = spread(sorted(wanted), 20, 0, 200)
    assert len(moved) == len(wanted)
    assert all(b - a > 19.999 for a, b in itertools.pairwise(moved))
    assert all(-1e-9 <= at <= 200 + 1e-9 for at in moved)


def test_spread_moves_only_what_is_crowded():
    assert spread([10, 100, 104], 20, 0, 200) == [10, 92, 112]


def test_a_png_leaves_holes_open():
    ring = Area([[*rectangle(0, 0, 30, 30), *rectangle(10, 10, 20, 20)]], (204, 16, 24))
    image = Image.open(io.BytesIO(drawing_png.to_png(Drawing(30, 30, [ring]))))
    assert (image.getpixel((10, 10)), image.getpixel((30, 30))) == ((204, 16, 24), (255, 255, 255))


def test_without_a_chinese_font_a_png_letters_the_plain_form(monkeypatch):
    monkeypatch.setattr(drawing_png, "CHINESE_FONTS", ("no such font.ttf",))

    def picture(text, plain=""):
        return drawing_png.to_png(Drawing(60, 20, [Label((30, 10), text, plain=plain)]))

    assert picture("一层", "#1") == picture("#1") != picture("")


def test_a_character_that_the_font_lacks_is_never_drawn_as_a_box():
    assert drawing_png.lettering(Label((0, 0), "一层\U000f0001", plain="#1"))[0] == "#1"
