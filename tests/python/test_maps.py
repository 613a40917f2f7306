"""The words on a map, its legend and its scale, as a browser and a PDF reader show them."""

import itertools
from pathlib import Path
from xml.etree import ElementTree

import geodesic_voronoi as gv
import numpy as np
import pandas
import pypdfium2
import pytest
import shapely
from conftest import ROOT
from PIL import Image

EXAMPLES = ROOT / "examples"
SEA = [EXAMPLES / "sea.geojson", EXAMPLES / "ports.csv"]
FLOOR = [EXAMPLES / "floor.wkt", EXAMPLES / "exits.csv", "--barriers", EXAMPLES / "walls.wkt"]
RED = (0xE3, 0x20, 0x1B)


def layer(name, file="map.svg"):
    return ElementTree.parse(file).find(f"{{*}}g[@id='{name}']")


def words(name, file="map.svg"):
    found = layer(name, file)
    return [] if found is None else [text.text for text in found.iterfind("{*}text")]


def width(path):
    return np.ptp([float(pair.split(",")[0]) for pair in path.get("d")[1:].split()])


def test_no_words_cover_each_other_or_a_site_in_a_browser(browser, tmp_path, hook):
    random = np.random.default_rng(1)
    sites = random.uniform((0, 0), (4, 9), (90, 2))
    names = [f"{'Wiλжü'[: 1 + k % 5] * (1 + k % 3)} {k}" for k in range(len(sites))]
    file = tmp_path / "map.svg"
    gv.voronoi(hook, sites).save(file, labels=names, contours=0.5, walks=True, title="Long " * 40)
    page = browser.new_page(offline=True)
    page.goto(file.as_uri())
    assert page.evaluate("document.fonts.load('13px \"Open Sans\"').then(all => all.length)") == 1
    script = """() => [...document.querySelectorAll("text, #sites circle")].map(element => {
        const { x, y, width, height } = element.getBBox(), matrix = element.getCTM();
        // The box of a text has room for accents on capitals, which these do not use.
        const spare = element.tagName === "text" ? 0.14 * height : 0;
        const [top, bottom] = [y + spare, y + height - spare];
        const corners = [[x, top], [x + width, top], [x + width, bottom], [x, bottom]];
        const placed = corners.map(([x, y]) => new DOMPoint(x, y).matrixTransform(matrix));
        return [element.tagName, placed.map(({ x, y }) => [x, y])];
    })"""
    boxes = [(kind, shapely.Polygon(corners)) for kind, corners in page.evaluate(script)]
    page.close()
    assert len(set(words("names", file)) & set(names)) > 50
    assert len(words("values", file)) > 5
    for (kind, one), (other_kind, other) in itertools.combinations(boxes, 2):
        assert kind == other_kind == "circle" or not one.intersects(other)
    assert all(box.bounds[0] > 0 and box.bounds[2] < 1000 for _, box in boxes)


def test_a_plan_has_names_walks_values_and_a_true_scale(command):
    flags = ["--max-distance=25", "--contours=5", "--unit=m", "--title=Second floor", "-omap.svg"]
    command(["walks", *FLOOR, *flags])
    assert words("title") == ["Second floor"]
    assert words("names") == [
        "West door",
        "Main entrance",
        "Fire escape",
        "32.3 m",
        "26.3 m",
        "22.2 m",
    ]
    assert {"5 m", "10 m", "15 m", "20 m"} <= set(words("values"))
    assert words("legend")[0] == "Over 25 m"
    assert words("scale") == ["5 m"]
    floor = float(layer("ground")[0].get("d").split()[1].split(",")[0]) - 40
    assert 2 * width(layer("scale")[0]) / floor == pytest.approx(5 / 48, rel=1e-3)


def test_a_contour_parts_for_its_value(tmp_path):
    file = tmp_path / "map.svg"
    gv.voronoi(shapely.box(0, 0, 4, 4), [(0, 0)]).save(file, contours=[3], unit="m")
    pieces = layer("contours", file)[0].get("d").split("M")[1:]
    lines = [shapely.LineString([pair.split(",") for pair in piece.split()]) for piece in pieces]
    values = [shapely.Point(text.get("x"), text.get("y")) for text in layer("values", file)]
    assert len(lines) == len(values) + 1 > 1
    assert all(8 < value.distance(shapely.MultiLineString(lines)) < 14 for value in values)


def test_a_walk_just_over_the_limit_does_not_read_as_the_limit(tmp_path):
    diagram = gv.voronoi(shapely.box(0, 0, 3, 4.005), [(0, 0)])
    diagram.save(tmp_path / "map.svg", walks=True, max_distance=5)
    assert words("names", tmp_path / "map.svg") == ["5.004"]


def test_what_is_beyond_the_limit_is_the_only_strong_colour(tmp_path):
    sites = [(x, 2) for x in range(8)]
    diagram = gv.voronoi(shapely.box(0, 0, 14, 4), sites)
    for colour in ("site", "distance"):
        diagram.save(tmp_path / "map.png", max_distance=4, colour=colour, size=700, title="")
        pixels = np.asarray(Image.open(tmp_path / "map.png").convert("RGB")).astype(int)
        row = pixels[40 + 22]
        within, beyond = row[45:490], row[520:655]
        assert (beyond == RED).all()
        assert np.ptp(within, axis=1).max() < 80


def test_colour_by_distance_and_by_columns(command):
    command(["bands", *SEA, "--breaks=20000,50000", "-omap.svg"])
    assert words("legend") == ["Distance", "0–20 km", "20–50 km", "Over 50 km", "Site"]  # noqa: RUF001
    swatches = [path.get("fill") for path in layer("legend") if path.get("d") and path.get("fill")]
    assert [zone.get("fill") for zone in layer("zones")] == swatches

    Path("sites.csv").write_text("x,y,kind,seats\n0,10,door,3\n38,0,stair,\n48,27,door,12\n")
    for column, legend in [
        ("kind", ["door", "stair"]),
        ("seats", ["3", "12", "No value"]),
    ]:
        command(["cells", FLOOR[0], "sites.csv", "--colour", column, "-omap.svg"])
        assert words("legend") == [column, *legend, "Site"]
        fills = [cell.get("fill") for cell in layer("cells")]
        assert len(set(fills)) == len(legend)
    command(["cells", *SEA, "--colour=max_distance", "-omap.svg"])
    # The longest walks run from 89.8 to 208.5 km.
    heading, least, *_, most, _ = words("legend")
    assert [heading, least, most] == ["Longest walk in km", "80–100", "200–220"]  # noqa: RUF001
    command(["cells", *SEA, "--colour=area", "-omap.svg"])
    assert words("legend")[:2] == ["Area in km²", "0–5000"]  # noqa: RUF001
    assert '"kind"' in command(["cells", FLOOR[0], "sites.csv", "--colour=hue", "-omap.svg"], 1)


def test_python_draws_the_commands_map(command, sea):
    ports = pandas.read_csv(SEA[1])
    command(["walks", *SEA, "--colour=lat", "--contours=40000", "--size=a5", "-otheirs.pdf"])
    gv.voronoi(sea, ports).save("ours.pdf", colour="lat", contours=40_000, size="a5", walks=True)
    assert Path("ours.pdf").read_bytes() == Path("theirs.pdf").read_bytes()


def test_a_pdf_has_its_paper_its_font_and_text_that_can_be_found(command):
    command(["cells", *FLOOR, "--size=a4", "--title=Έξοδοι <b> 出口", "-omap.pdf"])
    (page,) = pypdfium2.PdfDocument("map.pdf")
    assert page.get_size() == pytest.approx((841.9, 595.3), abs=0.1)
    text = page.get_textpage().get_text_bounded()
    assert all(name in text for name in ("Έξοδοι <b>", "West door", "Fire escape"))
    assert b"OpenSans" in Path("map.pdf").read_bytes()
    assert b"/FontFile2" in Path("map.pdf").read_bytes()


@pytest.mark.parametrize(
    ("size", "pixels"),
    [("640x480", (640, 480)), ("3000x300", (3000, 300)), ("80x60mm", (945, 709))],
)
def test_a_png_has_its_size(command, size, pixels):
    command(["cells", *FLOOR, "--size", size, "-omap.png"])
    with Image.open("map.png") as image:
        assert image.size == pixels
        assert round(image.info.get("dpi", [0])[0]) == (300 if "mm" in size else 0)


def test_units_come_from_the_system_or_the_drawing(command):
    command(["cells", *FLOOR, "--crs=2263", "-omap.svg"])
    assert words("scale") == ["5 ft"]
    assert "lengths in ft" in command(["cells", *FLOOR, "--crs=2263", "--unit=m", "-omap.svg"], 1)
    hall = [EXAMPLES / "hall.dxf"] * 2
    command(["cells", *hall, "--domain-layer=floor", "--sites-layer=exits", "-omap.svg"])
    assert words("scale")[0].endswith(" m")
