"""Plots, saved pictures, and what a notebook shows."""

import io
from xml.etree import ElementTree

import geodesic_voronoi as gv
import numpy as np
import pytest
import shapely
from matplotlib import pyplot
from matplotlib.figure import Figure


def test_plot_colours_neighbours_apart_and_leaves_holes_white():
    shape = shapely.box(0, 0, 9, 9) - shapely.box(1, 5, 3, 7)
    diagram = gv.voronoi(shape, [(1, 3), (8, 3)], barriers=shapely.LineString([(6, 6), (8, 6)]))
    axes = diagram.plot(subcells=True, contours=3)
    axes.figure.canvas.draw()
    image = np.asarray(axes.figure.canvas.buffer_rgba())[::-1]
    pixels = axes.transData.transform([(2, 2), (7, 2), (2, 6), (7, 6)]).astype(int)
    left, right, hole, wall = (tuple(image[y, x, :3]) for x, y in pixels)
    assert len({left, right, hole, wall}) == 4
    assert hole == (255, 255, 255)
    assert max(wall) < 100


def test_plot_draws_on_given_axes_and_in_degrees(sea, ports):
    axes = Figure().subplots()
    assert gv.voronoi(sea, ports).plot(axes, max_distance=50_000) is axes
    assert axes.get_xlim() == pytest.approx((7.2, 13.6), abs=0.4)
    assert axes.get_aspect() == pytest.approx(1.79, abs=0.01)


def test_save_writes_labels_and_layers(diagram, tmp_path):
    diagram.save(tmp_path / "map.SVG", labels=["<West>", 7], subcells=True, contours=1)
    svg = ElementTree.parse(tmp_path / "map.SVG")
    assert {"cells", "subcells", "contours"} <= {g.get("id") for g in svg.iterfind("{*}g")}
    assert {"<West>", "7"} <= {title.text for title in svg.iterfind(".//{*}title")}


def test_labels_may_name_a_column(sea, ports, tmp_path):
    diagram = gv.voronoi(sea, ports.reset_index())
    diagram.save(tmp_path / "map.svg", labels="name")
    assert "<title>Esbjerg</title>" in (tmp_path / "map.svg").read_text("utf-8")
    with pytest.raises(gv.Error, match="no column 'harbour'"):
        diagram.save(tmp_path / "map.svg", labels="harbour")


def test_contours_end_where_cells_are_cut_off(tmp_path):
    diagram = gv.voronoi(shapely.box(-5, -5, 5, 5), [(0, 0)])
    axes = diagram.plot(Figure().subplots(), contours=1, max_distance=2.5)
    (drawn,) = (lines for lines in axes.collections if lines.get_gid() == "contours")
    radii = np.hypot(*np.concatenate([path.vertices for path in drawn.get_paths()]).T)
    assert set(radii.round(6)) == {1, 2}
    diagram.save(tmp_path / "map.svg", contours=1, max_distance=2.5)
    saved = ElementTree.parse(tmp_path / "map.svg").find("{*}g[@id='contours']")
    assert len(saved) == len(drawn.get_paths())


def test_a_refused_save_leaves_nothing(diagram, tmp_path):
    with pytest.raises(gv.Error, match=r"\.svg, \.png, \.pdf or \.html"):
        diagram.save(tmp_path / "map.shp")
    with pytest.raises(gv.Error, match="1 labels for 2 sites"):
        diagram.save(tmp_path / "map.png", labels=["West"])
    with pytest.raises(gv.Error, match="folder does not exist"):
        diagram.save(tmp_path / "maps" / "map.png")
    assert not list(tmp_path.iterdir())


def test_a_notebook_gets_a_png(diagram):
    image, metadata = diagram._repr_png_()
    assert pyplot.imread(io.BytesIO(image)).shape[1] == 1200
    assert metadata == {"width": 600}
