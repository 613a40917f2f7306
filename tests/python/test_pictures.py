"""Plots, saved pictures, and what a notebook shows."""

import io
from xml.etree import ElementTree

import geodesic_voronoi as gv
import pytest
from matplotlib import pyplot


def test_save_writes_labels_and_layers(diagram, tmp_path):
    diagram.save(tmp_path / "map.SVG", labels=["<West>", 7], subcells=True, contours=1)
    svg = ElementTree.parse(tmp_path / "map.SVG")
    assert {"cells", "subcells", "contours"} <= {g.get("id") for g in svg.iterfind("{*}g")}
    assert {"<West>", "7"} <= {title.text for title in svg.iterfind(".//{*}title")}


def test_a_refused_save_leaves_nothing(diagram, tmp_path):
    with pytest.raises(gv.Error, match=r"\.svg, \.png or \.html"):
        diagram.save(tmp_path / "map.shp")
    with pytest.raises(gv.Error, match="1 labels for 2 sites"):
        diagram.save(tmp_path / "map.png", labels=["West"])
    assert not list(tmp_path.iterdir())


def test_a_notebook_gets_a_png(diagram):
    image, metadata = diagram._repr_png_()
    assert pyplot.imread(io.BytesIO(image)).shape[:2] == (2000, 2000)
    assert metadata == {"width": 500}
