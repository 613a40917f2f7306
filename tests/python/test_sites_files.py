"""Which features of a file are the sites."""

from pathlib import Path

import ezdxf
import geopandas
import pytest
from shapely import LineString, MultiPoint, Point, box

ROOM = box(0, 0, 8, 4)
WEST, EAST = LineString([(0, 0), (0, 4)]), LineString([(8, 0), (8, 4)])
PLANS = Path(__file__).parents[3] / "shared/data/dxf"


@pytest.fixture
def cells(command):
    """Gives the area of each cell in the room, the rows, and the warnings."""
    Path("room.wkt").write_text(ROOM.wkt)

    def run(line, domain="room.wkt"):
        rows, told = command(f"cells {domain} {line} --crs planar --format csv")
        return [round(float(row["area"] or "nan"), 9) for row in rows], rows, told

    return run


def write(file, shapes, layer=None, **columns):
    geopandas.GeoDataFrame(columns, geometry=shapes, crs=27700).to_file(file, layer=layer)


@pytest.mark.parametrize("ending", ["geojson", "gpkg", "shp", "fgb"])
def test_lines_need_no_flag(cells, ending):
    write(f"doors.{ending}", [WEST, LineString([(6, 0), (6, 4)])], name=["west", "east"])
    areas, rows, told = cells(f"doors.{ending}")
    assert {row["name"]: area for row, area in zip(rows, areas, strict=True)} == {
        "west": 12,
        "east": 20,
    }
    assert told == []


def test_among_points_other_kinds_are_left_out_with_a_warning(cells):
    shapes = [WEST, MultiPoint([(3, 2), (5, 2)]), Point(7, 2)]
    write("mixed.geojson", shapes, name=["door", "pair", "one"])
    areas, rows, [warning] = cells("mixed.geojson")
    assert (areas, [row["site"] + row["name"] for row in rows]) == (
        [16, 8, 8],
        ["0pair", "1pair", "2one"],
    )
    assert "left out 1 of 3" in warning
    assert "--all-kinds" in warning
    areas, rows, told = cells("mixed.geojson --all-kinds")
    assert [row["name"] for row in rows] == ["door", "pair", "pair", "one"]
    # The border with the door is the parabola x = (9 + y²) / 6.
    assert (areas, told) == (pytest.approx([62 / 9, 16 - 62 / 9, 8, 8]), [])
    assert cells("mixed.geojson --group name")[0] == [24, 8]


def test_the_layer_with_points_is_the_default_and_the_domain_is_no_site(cells, command):
    write("all.gpkg", [ROOM], "room")
    assert "holds no points or lines, and its polygons are" in command("cells all.gpkg all.gpkg", 1)
    write("all.gpkg", [WEST, EAST], "doors")
    assert cells("all.gpkg", "all.gpkg")[0] == [16, 16]
    assert '"doors", "room"; choose one with --sites-layer' in command("cells room.wkt all.gpkg", 1)
    write("all.gpkg", [Point(1, 1)], "spots")
    assert cells("all.gpkg")[0] == [32]
    assert cells("all.gpkg --sites-layer doors")[0] == [16, 16]
    write("one.geojson", [ROOM, WEST, EAST])
    assert cells("one.geojson", "one.geojson")[0] == [16, 16]


def test_a_fault_names_its_file_and_row(cells, command):
    Path("sites.csv").write_text(f'id,WKT\na,"{EAST}"\nb,"POLYGON((1 1,3 3,3 1,1 3,1 1))"\n')
    fault = command("cells room.wkt sites.csv", 1)
    assert "sites.csv: row 3: the outer ring of polygon 0 crosses itself" in fault
    assert "--repair" in fault
    assert "repaired row 3" in cells("sites.csv --repair")[2][0]
    assert 'give --group one of ["id"' in command("cells room.wkt sites.csv --repair --group x", 1)
    Path("sites.csv").write_text(f'id,WKT\na,LINESTRING EMPTY\nb,"{EAST}"\n')
    assert "row 2 has no coordinates" in command("cells room.wkt sites.csv", 1)


def test_subcells_and_the_matrix(command):
    Path("room.wkt").write_text(ROOM.wkt)
    Path("sites.wkt").write_text(f"{WEST}\n{box(6, 0, 8, 4)}")
    Path("from.csv").write_text("x,y\n1,1\n7,1\n")
    rows, _ = command("cells room.wkt sites.wkt --subcells --format csv")
    fields = ("site", "anchor_x", "anchor_x2", "footprint")
    assert sorted(tuple(row[name] for name in fields) for row in rows) == [
        ("0", "0.0", "0.0", "false"),
        ("1", "", "", "true"),
        ("1", "6.0", "6.0", "false"),
    ]
    rows, _ = command("matrix room.wkt from.csv sites.wkt")
    assert [float(row["distance"]) for row in rows] == [1, 5, 7, 0]
    assert "paths start at points" in command("matrix room.wkt sites.wkt from.csv", 1)


def test_of_separate_features_a_site_counts_in_the_one_that_holds_most_of_it(cells):
    Path("two.wkt").write_text(f"{ROOM}\n{box(8, 0, 10, 4)}")
    Path("sites.wkt").write_text(f"{box(8, 1, 9, 2)}\nLINESTRING (1 3, 9 3)")
    areas, rows, [warning] = cells("sites.wkt --separate", "two.wkt")
    assert (areas, [row["domain"] for row in rows]) == ([8, 32], ["1", "0"])
    assert "reach others too: feature 1;" in warning


def test_a_track_is_a_line_if_its_layer_is_named(command):
    Path("sea.wkt").write_text(box(10, 59, 11, 60).wkt)
    points = '<trkpt lon="10.2" lat="59.2"/><trkpt lon="10.8" lat="59.2"/>'
    Path("a.gpx").write_text(f"<gpx><trk><name>ferry</name><trkseg>{points}</trkseg></trk></gpx>")
    assert len(command("cells sea.wkt a.gpx --format csv")[0]) == 2
    rows, _ = command("cells sea.wkt a.gpx --sites-layer tracks --format csv")
    assert [row["name"] for row in rows] == ["ferry"]


def test_the_exits_of_a_drawing_are_lines_and_outlines(cells):
    plan = ezdxf.new(units=6)
    for shape, layer in [
        (ROOM.exterior, "floor"),
        (box(6, 0, 9, 4).exterior, "exits"),
        (WEST, "exits"),
    ]:
        plan.modelspace().add_lwpolyline(list(shape.coords), dxfattribs={"layer": layer})
    plan.saveas("plan.dxf")
    for flag in ("", "--sites-layer exits"):
        assert cells(f"plan.dxf --domain-layer floor {flag}", "plan.dxf")[::2] == ([20, 12], [])


@pytest.mark.skipif(not PLANS.is_dir(), reason="needs JuPedSim's plans")
@pytest.mark.parametrize(
    ("name", "floor", "exits"),
    [
        ("Gallery", "jps-walkablearea", 2),
        ("ISO-Office", "walkablearea", 2),
        ("turns", "jps-walkablearea", 1),
    ],
)
def test_real_plans_with_their_exits(command, name, floor, exits):
    plan = PLANS / f"{name}.dxf"
    line = ["cells", plan, plan, "--domain-layer", floor, "--sites-layer", "jps-exits"]
    line += ["--barriers", plan, "--barriers-layer", "jps-obstacles"] * (name != "turns")
    rows, _ = command([*line, "--format", "csv"])
    assert [float(row["area"]) > 0 for row in rows] == [True] * exits
