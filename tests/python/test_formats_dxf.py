"""Floor plans, drawn with ezdxf."""

import math
from itertools import pairwise
from pathlib import Path

import ezdxf
import pytest
import shapely
from ezdxf import disassemble, path
from shapely.geometry import shape
from test_formats import (
    features,
    gvd,
    in_scratch_folder,  # noqa: F401
)

DATA = Path(__file__).parents[3] / "shared/data"


def box(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def on(layer):
    return {"dxfattribs": {"layer": layer}}


def outline(space, points, layer="0"):
    space.add_polyline2d(points, close=True, **on(layer))


def lines(space, points, layer="0"):
    for start, end in pairwise(points):
        space.add_line(start, end, **on(layer))


@pytest.fixture
def plan():
    Path("sites.csv").write_text("x,y\n1,1\n19,1\n")
    return ezdxf.new(units=ezdxf.units.M)


def floor(plan, *flags):
    """The union of the cells, and what was said."""
    plan.saveas("plan.dxf")
    said = gvd("cells", "plan.dxf", "sites.csv", *flags, "-o", "cells.wkt").stderr
    return shapely.union_all(shapely.from_wkt(Path("cells.wkt").read_text().splitlines())), said


def walk(*flags):
    return float(gvd("matrix", "plan.dxf", "sites.csv", *flags).stdout.split()[2].split(",")[2])


def refusal(plan, *flags):
    plan.saveas("plan.dxf")
    return gvd("cells", "plan.dxf", "sites.csv", *flags, status=1).stderr


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_layers_by_name_in_every_version(version, form):
    plan = ezdxf.new(version, units=0)
    space = plan.modelspace()
    outline(space, box(0, 0, 20, 10), "Fläche")
    outline(space, box(2, 6, 2, 2), "pillars")
    lines(space, [(10, 0), (10, 7)], "Walls")
    lines(space, [(5, 0), (5, 10)], "axes")
    space.add_text("Hall", **on("Walls"))
    space.add_point((2, 1), **on("exits"))
    space.add_point((18, 1), **on("exits"))
    plan.saveas("plan", fmt=form)
    assert '"Fläche", "pillars"' in gvd("cells", "plan", "plan", status=1).stderr
    args = ["plan", "plan", "--domain-layer", "FLÄCHE", "--barriers", "plan", "--barriers-layer"]
    assert '"Walls"' in gvd("cells", *args, "pillars,wals", status=1).stderr
    cells = features("cells", *args, "pillars,walls")
    assert [cell["properties"]["area"] for cell in cells] == pytest.approx([96, 100])
    assert gvd("matrix", *args, "pillars,walls").stdout.split()[2] == "0,1,20.0"


def test_one_layer_holds_floor_obstacles_and_walls(plan):
    space = plan.modelspace()
    outline(space, box(0, 0, 20, 10))
    outline(space, box(0, 0, 20, 10))
    outline(space, box(0, 8, 2, 2))  # in a corner
    outline(space, box(14, 5, 4, 4))
    outline(space, box(15, 6, 1, 1))  # a yard in that
    lines(space, [(10, 0), (10, 7)])
    area, said = floor(plan, "--keep-unreached")
    assert area.area == pytest.approx(200 - 4 - 16 + 1)
    assert "warning" not in said.replace("warning: 1 of 2 parts", "")
    Path("more.wkt").write_text("LINESTRING (10 7, 10 9)")
    assert walk() == walk("--barriers", "plan.dxf") == pytest.approx(2 * math.hypot(9, 6))
    assert walk("--barriers", "more.wkt") > 2 * math.hypot(9, 8) - 1e-9


def test_loose_lines_are_joined_and_partitions_are_walls(plan):
    space = plan.modelspace()
    lines(space, [(0, 0), (10, 0), (20, 0), (20, 6), (20, 10), (16, 10), (0, 10), (0, 1e-7)])
    lines(space, [(20, 0), (10, 0)])
    lines(space, [(16, 10), (16, 6), (20, 6)])  # a room without a door
    lines(space, [(10, 0), (10, 4), (11, 5), (9, 5), (10, 4)])  # a wall that ends in a pillar
    assert floor(plan)[0].area == pytest.approx(200 - 16 - 1)
    assert walk() == pytest.approx(2 + 2 * math.hypot(8, 4))


def test_curves_and_blocks_lie_where_ezdxf_draws_them(plan):
    space = plan.modelspace()
    outline(space, box(-50, -50, 100, 100))
    inner, outer = plan.blocks.new("inner", base_point=(1, 1)), plan.blocks.new("outer")
    inner.add_lwpolyline([(0, 0, 0), (4, 0, 0.7), (4, 2, 0), (0, 3, -0.3)], "xyb", close=True)
    outer.add_blockref("inner", (3, 0), {"rotation": 30, "xscale": -1, "yscale": -1})
    space.add_blockref("outer", (20, 20), {"rotation": 90, "xscale": 2, "yscale": 2})
    space.add_blockref("inner", (20, -20), {"xscale": -2, "yscale": 0.5})
    space.add_blockref("inner", (-40, 10), {"rotation": 10}).grid((2, 3), (8, 7))
    space.add_blockref("inner", (35, -40), {"extrusion": (0, 0, -1)})
    space.add_circle((10, -30), 3, {"extrusion": (0, 0, -1)})
    space.add_ellipse((0, 30), (4, 3), 0.4)
    space.add_rational_spline([(0, -20), (9, -20), (9, -9), (0, -9), (0, -20)], [1, 2, 1, 3, 1])
    drawn = list(disassemble.recursive_decompose(space.query("*")[1:]))
    drawn = [[(at.x, at.y) for at in path.make_path(one).flattening(1e-4, 64)] for one in drawn]
    holes = list(
        shapely.polygonize(shapely.set_precision([*map(shapely.LineString, drawn)], 1e-7)).geoms
    )
    space.add_arc((30, -5), 4, 270, 90)
    lines(space, [(30, -1), (30, -9)])
    holes.append(shapely.Point(30, -5).buffer(4, 200) & shapely.box(30, -9, 40, 0))
    found, expected = shapely.box(-50, -50, 50, 50) - floor(plan)[0], shapely.union_all(holes)
    assert len(found.geoms) == len(holes) == 13
    assert (found ^ expected).area < 2e-3 * expected.area


def test_the_code_page_in_the_header_is_followed(plan):
    plan = ezdxf.new("R2000")
    plan.encoding = "cp1250"
    outline(plan.modelspace(), box(0, 0, 20, 10), "ř")
    assert "warning" not in floor(plan, "--domain-layer", "ř")[1]


def test_units(plan):
    outline(plan.modelspace(), box(0, 0, 20_000, 10_000))
    plan.units = ezdxf.units.MM
    area, said = floor(plan)
    assert area.area == pytest.approx(2e8)
    assert "in millimetres" in said
    assert floor(plan, "--dxf-unit", "m")[0].area == pytest.approx(200)
    other = ezdxf.new(units=ezdxf.units.M)
    outline(other.modelspace(), box(5, 5, 2, 2))
    other.saveas("other.dxf")
    assert "--dxf-unit converts both" in floor(plan, "--barriers", "other.dxf")[1]
    assert floor(plan, "--barriers", "other.dxf", "--dxf-unit", "m")[0].area == pytest.approx(196)
    plan.units = 0
    assert "names no unit" in refusal(plan, "--dxf-unit", "m")


@pytest.mark.parametrize(
    ("draw", "warning"),
    [
        (lambda space: space.add_hatch().paths.add_polyline_path(box(3, 3, 1, 1)), "1 HATCH"),
        (lambda space: space.add_spline([(3, 3), (4, 5), (6, 3)]), "1 SPLINE"),
        (lambda space: space.add_circle((3, 3), 1, {"extrusion": (1, 0, 1)}), "1 tilted"),
        (lambda space: space.add_blockref("gone", (3, 3)), "1 missing"),
        (lambda space: space.add_lwpolyline([(3, 3, 1, 1), (5, 3, 1, 1)]), "middle lines"),
        (lambda space: outline(space, box(19, 5, 2, 2)), "overlap, as at"),
        (lambda space: lines(space, box(-5, -5, 40, 40)), "beyond all closed outlines"),
    ],
)
def test_nothing_is_dropped_or_guessed_in_silence(plan, draw, warning):
    outline(plan.modelspace(), box(0, 0, 20, 10))
    assert "warning" not in floor(plan)[1]
    draw(plan.modelspace())
    assert any(
        line.startswith("warning") and warning in line for line in floor(plan)[1].split("\n")
    )


def test_blocks_as_sites_and_on_other_layers(plan):
    space = plan.modelspace()
    outline(space, box(0, 0, 20, 10), "floor")
    plan.blocks.new("sign").add_circle((0, 0), 0.5, **on("symbols"))
    space.add_blockref("sign", (3, 4), **on("exits")).add_attrib("name", "north")
    outline(space, box(8, 8, 1, 1), "exits")
    flags = ["--domain-layer", "floor", "--barriers", "plan.dxf", "--barriers-layer"]
    assert 'have lines on "symbols"' in floor(plan, *flags, "exits")[1]
    args = ["plan.dxf", "sites.csv", "plan.dxf", *flags[:2], "--points-layer", "exits"]
    assert [shape(row["geometry"]) for row in features("nearest", *args)] == [shapely.Point(3, 4)]


def test_faults_are_named(plan):
    lines(plan.modelspace(), [(0, 0), (20.5, 0), (20, 10), (0, 10), (0, 0.01)])
    assert "(0, 0.01)" in refusal(plan)
    text = Path("plan.dxf").read_text()
    line = text.split("\n").index("20.5") + 1
    for bad, fault in [
        (text.replace("20.5", "20,5"), f'line {line}: "20,5" is not a number'),
        (text[: text.index("20.5")], "cut off"),
        ("AC1032\0\0\0\0\0", "DWG"),
    ]:
        Path("bad.dxf").write_text(bad)
        assert fault in gvd("cells", "bad.dxf", "sites.csv", status=1).stderr
    plan.blocks.new("loop").add_blockref("loop", (1, 1))
    plan.modelspace().add_blockref("loop", (0, 0))
    assert "64 levels" in refusal(plan)


@pytest.mark.skipif(not DATA.exists(), reason="needs JuPedSim's examples")
@pytest.mark.parametrize(
    ("name", "domain", "obstacles"),
    [
        ("Gallery", "jps-walkablearea", "jps-obstacles"),
        ("ISO-Office", "walkablearea", "jps-obstacles"),
        ("SiB2023_entrance_jupedsim", "jps-walkablearea", "jps-obstacles,entranceGates"),
        ("turns", "jps-walkablearea", ""),
    ],
)
def test_real_plans(name, domain, obstacles):
    file = DATA / f"dxf/{name}.dxf"

    def union(layers):
        drawn = ezdxf.readfile(file).modelspace().query("LWPOLYLINE")
        rings = [one.get_points("xy") for one in drawn if one.dxf.layer in layers.split(",")]
        return shapely.union_all(shapely.make_valid([shapely.Polygon(ring) for ring in rings]))

    expected = union(domain) - union(obstacles)
    if "entrance" in name:
        expected = shapely.from_wkt((DATA / "holes/jupedsim-entrance.wkt").read_text())
    Path("sites.wkt").write_text(expected.representative_point().wkt)
    flags = ["--barriers", file, "--barriers-layer", obstacles] if obstacles else []
    cells = features(
        "cells", file, "sites.wkt", "--domain-layer", domain, *flags, "--keep-unreached"
    )
    area = sum(shape(cell["geometry"]).area for cell in cells)
    assert area == pytest.approx(expected.area, rel=1e-3)
