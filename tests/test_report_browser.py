"""The page in a real browser: Chromium from PATH, driven by Playwright."""

import io
import shutil
from dataclasses import replace

import pytest
from PIL import Image

import ifcseismic
from building_types import CorridorBlock
from helpers import FACTS, SAMPLES, drawn, room
from ifcseismic.report import html_report
from modeller import Modeller

playwright = pytest.importorskip("playwright.sync_api", reason="the playwright package is not installed")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")
PLAN = "figure:has([data-layer])"


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=CHROMIUM)
        yield chromium
        chromium.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a result's page. Whatever the test does, the page must ask for nothing else and log nothing."""
    path, requests, logged = tmp_path / "report.html", [], []
    context = browser.new_context(viewport={"width": 1500, "height": 950}, offline=True)

    def open_page(result, lang="en"):
        path.write_bytes(html_report.render(result, lang))
        page = context.new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: logged.append(message.text))
        page.on("pageerror", lambda error: logged.append(str(error)))
        page.on("dialog", lambda dialog: (logged.append(dialog.message), dialog.dismiss()))
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert (requests, logged) == ([path.as_uri()], [])


def appraise(m):
    return ifcseismic.appraise(m.finish(), ifcseismic.Survey(**FACTS))


def click_in_plan(page, x, y):
    """At fractions of the floor's length and width from its south-west corner."""
    floor = page.locator(f"{PLAN} svg > path").first
    floor.evaluate("floor => floor.scrollIntoView({block: 'center'})")
    box = floor.bounding_box()
    page.mouse.click(box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"])


@pytest.mark.parametrize(("lang", "title"), [("en", "Wall lines"), ("zh", "各轴线墙体")])
def test_a_click_shows_the_wall_that_is_there(opened, lang, title):
    m = Modeller()
    south, north, west, east = room(m, name='<img src=x onerror="alert(1)">')
    page = opened(appraise(m), lang)
    card = page.locator("#card")
    assert card.is_hidden()
    for wall, at in ((south, (0.5, 0.02)), (north, (0.5, 0.98)), (west, (0.015, 0.5)), (east, (0.985, 0.5))):
        click_in_plan(page, *at)
        assert card.locator("dd.code").first.inner_text() == wall.GlobalId
    # The east wall is 5.24 m by 0.24 m, and carries half of a floor of 8.24 m by 5.24 m.
    for said in (title, "β = 1.258 / (21.59 × ", '<img src=x onerror="alert(1)">'):
        assert said in card.inner_text()
    page.keyboard.press("Escape")
    assert card.is_hidden()


def test_a_near_miss_counts_but_the_open_floor_does_not(opened):
    m = Modeller()
    west = room(m)[2]
    page = opened(appraise(m))
    click_in_plan(page, 0.5, 0.5)
    assert page.locator("#card").is_hidden()
    click_in_plan(page, 0.037, 0.5)
    assert west.GlobalId in page.locator("#card").inner_text()


def test_a_click_on_a_column_shows_its_capacity(opened):
    page = opened(ifcseismic.appraise(SAMPLES / "frame_office.ifc"))
    page.locator(f"{PLAN} [data-key=b0s0C1]").click()
    for said in ("frame column", "Vcy = min(2 × ", "Storey index of the concrete structure"):
        assert said in page.locator("#card").inner_text()


def test_layers_zoom_search_and_print(opened):
    m = Modeller()
    north = room(m)[1]
    page = opened(appraise(m))
    plan = page.locator(PLAN)
    assert plan.locator("[data-layer=transverse]").is_hidden()
    plan.locator("select").select_option("transverse")
    assert plan.locator("[data-layer=transverse]").is_visible()
    assert plan.locator("[data-layer=marks]").is_hidden()

    before = plan.locator("svg").bounding_box()["width"]
    plan.get_by_label("Zoom in").click()
    assert plan.locator("svg").bounding_box()["width"] > 1.5 * before

    for wanted, is_found in (("no such wall", False), (north.GlobalId, True)):
        page.fill("#find input", wanted)
        page.keyboard.press("Enter")
        assert (page.locator("#card").is_visible(), page.locator("#find output").is_hidden()) == (is_found, is_found)
    assert north.GlobalId in page.locator("#card").inner_text()

    page.emulate_media(media="print")
    assert page.locator("#card").is_hidden()
    assert page.locator("nav").is_hidden()
    assert plan.locator("svg").bounding_box()["width"] <= page.locator("main").bounding_box()["width"]


def test_the_stack_of_a_failing_school_is_red_on_screen(opened):
    page = opened(ifcseismic.appraise(SAMPLES / "school.ifc"), "zh")
    picture = Image.open(io.BytesIO(page.locator("svg").first.screenshot())).convert("RGB")
    counts = picture.getcolors(1 << 24)
    assert sum(count for count, (r, g, _) in counts if r > 130 and g < 40) > 0.03 * picture.width * picture.height


def test_the_last_of_four_thousand_walls_can_be_found_and_clicked(opened):
    # One storey of 400 walls ten times over, since measuring all ten would take longer than the whole of this file.
    result = appraise(drawn(CorridorBlock(storeys=1, bays=198, window=(0.6, 1.5), door_bays=())))
    (building,) = result.buildings
    storeys = tuple(replace(building.storeys[0], name=f"{number}F", number=number) for number in range(1, 11))
    page = opened(replace(result, buildings=(replace(building, storeys=storeys),)))
    assert page.locator(f"{PLAN} [data-key]").count() == 4000
    page.locator(f"{PLAN} [data-key=b0s9W400]").click()
    assert page.locator("#card h4").first.inner_text() == "10F · W400"
    assert storeys[9].walls[399].global_id in page.locator("#card").inner_text()
