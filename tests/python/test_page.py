"""The HTML map, in headless Chromium."""

import geodesic_voronoi as gv
import pytest
import shapely
from playwright.sync_api import expect

NAMES = ["West", "</script><img src=x onerror=alert(1)>"]
DESKTOP = {"viewport": {"width": 900, "height": 700}}
PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a diagram's page. The test fails if the page has an error or loads anything."""
    file, events, pages = tmp_path / "map.html", [], []

    def open_page(diagram, device, **options):
        diagram.save(file, **options)
        page = browser.new_page(offline=True, **device)
        pages.append(page)
        page.on("console", lambda message: message.type != "error" or events.append(message))
        for event in ("pageerror", "dialog"):
            page.on(event, lambda what: events.append(what))
        page.on("request", lambda asked: asked.url == file.as_uri() or events.append(asked))
        page.goto(file.as_uri())
        expect(page.locator("#scale")).not_to_be_empty()
        return page

    yield open_page
    for page in pages:
        page.close()
    assert events == []


def pixel(page, x, y):
    """Where a point of the hook is while all of it shows."""
    box = page.locator("#overlay").bounding_box()
    scale = (min(box["width"], box["height"]) - 32) / 9
    middle_x, middle_y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    return middle_x + (x - 4.5) * scale, middle_y - (y - 4.5) * scale


def distance(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return float(page.inner_text("#distance"))


def overlay_colour(page, x, y):
    script = """([x, y]) => {
        const canvas = document.getElementById("overlay");
        const top = canvas.getBoundingClientRect().top;
        return [...canvas.getContext("2d").getImageData(x, y - top, 1, 1).data];
    }"""
    return page.evaluate(script, pixel(page, x, y))


def painting(page):
    return page.evaluate("document.getElementById('map').toDataURL()")


def test_hovering_shows_site_distance_and_route(visit, hook):
    page = visit(gv.voronoi(hook, [(1, 3)]), DESKTOP, labels=["West"])
    page.mouse.move(*pixel(page, 8, 3))
    expect(page.locator("#site")).to_have_text("West")
    assert distance(page) == pytest.approx(11, abs=0.03)
    for on_route in [(6.5, 5), (4.5, 7), (2.5, 5)]:
        assert overlay_colour(page, *on_route) == pytest.approx([0x88, 0x22, 0x55, 255], abs=60)
    assert overlay_colour(page, 4.5, 3)[3] == 0
    page.mouse.move(*pixel(page, 4.5, 3))
    expect(page.locator("#answer")).to_be_hidden()


def test_routes_end_on_the_nearest_point_of_a_line_or_polygon(visit, hook):
    door, house = shapely.LineString([(0, 0), (3, 0)]), shapely.box(6, 1, 8, 3)
    page = visit(
        gv.voronoi(hook, [door, house], offsets=[0, 20]), DESKTOP, labels=["Door", "House"]
    )
    colour = pytest.approx([0x88, 0x22, 0x55, 255], abs=60)
    for place, name, far, on_route in [
        ((2, 5), "Door", 5, (2, 1)),
        ((5.5, 7), "Door", 1.5 + 50**0.5, (3.5, 3.5)),
        ((7, 2), "House", 20, None),
    ]:
        page.mouse.move(*pixel(page, *place))
        expect(page.locator("#site")).to_have_text(name)
        assert distance(page) == pytest.approx(far, abs=0.03)
        assert not on_route or overlay_colour(page, *on_route) == colour
    # This path bends at (4, 7), and then meets the line at a right angle.
    page = visit(gv.voronoi(hook, [shapely.LineString([(1, 0), (1, 9)])]), DESKTOP)
    page.mouse.move(*pixel(page, 8, 3))
    assert distance(page) == pytest.approx(9, abs=0.03)
    assert overlay_colour(page, 2, 7) == colour


def test_dragging_and_the_wheel_keep_the_place_under_the_pointer(visit, diagram):
    page = visit(diagram, DESKTOP)
    x, y = pixel(page, 1, 7)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 200, y + 100, steps=4)
    page.mouse.up()
    page.mouse.wheel(0, -600)
    expect(page.locator("#scale")).to_have_text("0.5")
    # Four times enlarged, this is one unit further down.
    page.mouse.move(x + 200, y + 100 + 4 * (pixel(page, 1, 6)[1] - y))
    assert distance(page) == pytest.approx(3, abs=0.03)
    page.click("#zoom-all")
    page.mouse.move(x, y)
    assert distance(page) == pytest.approx(4, abs=0.03)


@pytest.mark.parametrize("toggle", ["#subcells", "#contours", "#labels"])
def test_a_toggle_changes_the_map_and_changes_it_back(visit, diagram, toggle):
    page = visit(diagram, DESKTOP, labels=NAMES, contours=1)
    before = painting(page)
    page.click(toggle)
    assert painting(page) != before
    page.click(toggle)
    assert painting(page) == before


def test_on_a_phone_a_tap_answers_a_pinch_zooms_and_text_stays_text(visit, diagram):
    page = visit(diagram, PHONE, labels=NAMES, contours=1)
    page.touchscreen.tap(*pixel(page, 8, 7))
    expect(page.locator("#site")).to_have_text(NAMES[1])
    assert distance(page) == pytest.approx(4, abs=0.05)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    expect(page.locator("#distance")).to_be_in_viewport(ratio=1)

    expect(page.locator("#scale")).to_have_text("2")
    screen = page.context.new_cdp_session(page)
    for kind, gap in [("touchStart", 20), ("touchMove", 50), ("touchMove", 100)]:
        fingers = [{"x": 180 - gap, "y": 300}, {"x": 180 + gap, "y": 300}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    expect(page.locator("#scale")).to_have_text("0.5")


def test_degrees_show_as_kilometres(visit, sea, ports, tmp_path, keep_image):
    page = visit(gv.voronoi(sea, ports), DESKTOP, labels=ports.index, contours=20_000)
    page.mouse.move(280, 560)
    expect(page.locator("#scale")).to_contain_text(" km")
    expect(page.locator("#distance")).to_contain_text(" km")
    page.screenshot(path=tmp_path / "page.png")
    keep_image(tmp_path / "page.png")


def test_a_name_goes_where_there_is_room(visit, hook):
    names = ["The pier in the east", "The pier in the west"]
    page = visit(gv.voronoi(hook, [(3, 3), (2, 3)]), DESKTOP, labels=names)
    page.evaluate("""() => {
        window.written = new Set();
        CanvasRenderingContext2D.prototype.fillText = (text) => written.add(text);
    }""")
    page.dblclick("#labels")
    assert page.evaluate("[...written]") == names


def test_the_legend_and_units_are_there_and_its_text_stays_text(visit, diagram):
    kinds, title = ["<script>alert(1)</script>", "Quay & pier"], "</h1><script>alert(2)</script>"
    page = visit(
        diagram, PHONE, labels=kinds, colour=kinds, title=title, unit="<i>", max_distance=3
    )
    expect(page.locator("#legend li")).to_have_text([*kinds, "Over 3 <i>", "Site"])
    expect(page.locator("h1")).to_have_text(title)
    expect(page.locator("#scale")).to_have_text("2 <i>")
    page.touchscreen.tap(*pixel(page, 1, 7))
    expect(page.locator("#site")).to_have_text(kinds[0])
    expect(page.locator("#distance")).to_contain_text(" <i>")
    expect(page.locator("#beyond")).to_have_text("over 3 <i>")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_it_works_by_keyboard_alone(visit, diagram):
    page = visit(diagram, DESKTOP, labels=NAMES)
    for _ in ("subcells", "names", "map"):
        page.keyboard.press("Tab")
    expect(page.locator("#keys")).to_be_visible()
    for key, name in [("n", NAMES[0]), ("n", NAMES[1]), ("n", NAMES[0]), ("p", NAMES[1])]:
        page.keyboard.press(key)
        expect(page.locator("#site")).to_have_text(name)
    step = 60 / (pixel(page, 0, 0)[1] - pixel(page, 0, 1)[1])
    page.keyboard.press("ArrowUp")
    assert distance(page) == pytest.approx(step, abs=0.01)
    page.keyboard.press("+")
    page.keyboard.press("ArrowUp")
    assert distance(page) == pytest.approx(1.5 * step, abs=0.01)
