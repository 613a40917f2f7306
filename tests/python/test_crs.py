"""Coordinate systems as files and people give them."""

import json
import logging
import math
import warnings
from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import pyproj
import pytest
import shapely
from numpy.testing import assert_allclose

GEOD = pyproj.Geod(ellps="WGS84")


def projected(crs, point):
    return pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(*point)


def write_pair(name, crs, point):
    """A domain around a point, and that point in the domain's system and in degrees."""
    x, y = projected(crs, point)
    geopandas.GeoSeries([shapely.Point(x, y).buffer(9000)], crs=crs).to_file(name)
    Path("true.csv").write_text(f"x,y\n{x},{y}\n")
    Path("degrees.csv").write_text("lon,lat\n{},{}\n".format(*point))


@pytest.mark.parametrize(
    ("name", "code", "point", "metres"),
    [
        ("rotated-datum.gpkg", 3844, (24.5, 45.5), 0.01),
        ("spherical.gpkg", 9311, (-95, 38), 0.01),
        ("south-west.gpkg", 5513, (15.5, 49.7), 0.1),
        ("south-west.gpkg", 2065, (15.5, 49.7), 0.1),
        ("south-west.shp", 5513, (15.5, 49.7), 0.1),
        ("west-south.shp", 2053, (28.5, -26), 0.01),
        ("esri-datum.shp", 20255, (146, -37), 0.01),
        ("paris.shp", 27572, (3, 47), 0.01),
        ("swiss.shp", 21781, (9, 46.5), 0.01),
    ],
)
def test_points_in_degrees_land_where_pyproj_puts_them(command, name, code, point, metres):
    write_pair(name, code, point)
    rows, _ = command(f"matrix {name} true.csv degrees.csv")
    assert float(rows[0]["distance"]) < metres


@pytest.mark.filterwarnings("ignore:.*stretches")
def test_a_deprecated_code_means_what_it_meant():
    """GDAL would write its successor to a file."""
    there = pyproj.Proj("+proj=laea +lat_0=45 +lon_0=-100 +R=6370997")(-95, 38)
    diagram = gv.voronoi(shapely.Point(there).buffer(900), (-95, 38), crs=2163, sites_crs=4326)
    assert_allclose(diagram.sites[0], there, atol=0.01, rtol=0)


def test_a_projection_that_is_not_built_in_is_refused_with_the_way_out(command):
    write_pair("nz.gpkg", 27200, (174, -41))
    assert command("matrix nz.gpkg true.csv")[1] == []
    assert "save all inputs in one coordinate system" in command("matrix nz.gpkg degrees.csv", 1)


@pytest.mark.parametrize(
    "name",
    [
        "urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5703",
        "EPSG:4326+5773",
        "EPSG:9707",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/4326"
        "&2=http://www.opengis.net/def/crs/EPSG/0/5703",
    ],
)
def test_a_system_with_heights_is_its_horizontal_one(command, name):
    crs = {"type": "name", "properties": {"name": name}}
    Path("sea.geojson").write_text(
        json.dumps(shapely.box(4, 52, 5, 53).__geo_interface__ | {"crs": crs})
    )
    Path("two.csv").write_text("x,y\n4.2,52.5\n4.8,52.5\n")
    rows, told = command("matrix sea.geojson two.csv")
    assert_allclose(float(rows[1]["distance"]), GEOD.inv(4.2, 52.5, 4.8, 52.5)[2], rtol=1e-4)
    assert told == []


@pytest.mark.parametrize("crs", ["ESRI:54009", "ESRI:102100", "ESRI:102718", "EPSG:27700+5701"])
def test_other_names_are_accepted_and_written(command, crs):
    Path("yard.wkt").write_text(shapely.box(0, 0, 500, 500).wkt)
    Path("one.csv").write_text("x,y\n10,10\n")
    command(f"cells yard.wkt one.csv --crs {crs} -o out.geojson")
    same = {"ESRI:102100": "EPSG:3857", "EPSG:27700+5701": "EPSG:27700"}.get(crs, crs)
    assert geopandas.read_file("out.geojson").crs == same


def test_a_file_that_has_lost_its_system_and_looks_like_degrees_is_warned_of(command):
    geopandas.GeoSeries([shapely.box(4, 52, 5, 53)], crs=4326).to_file("sea.shp")
    Path("sea.prj").unlink()
    Path("two.csv").write_text("X,Y\n4.2,52.5\n4.8,52.5\n")
    (warning,) = command("matrix sea.shp two.csv")[1]
    assert "look like degrees" in warning
    with pytest.warns(gv.InputWarning, match="look like degrees"):
        gv.Domain(geopandas.read_file("sea.shp"))


def test_a_room_that_is_taken_for_degrees_is_warned_of(tmp_path):
    (tmp_path / "room.geojson").write_text(shapely.to_geojson(shapely.box(0, 0, 12, 8)))
    room = geopandas.read_file(tmp_path / "room.geojson")
    with pytest.warns(gv.InputWarning, match='crs="planar"'):
        gv.voronoi(room, [(5, 0)])
    assert_allclose(gv.voronoi(room, [(6, 0)], crs="planar").farthest()[1], [10])


@pytest.mark.parametrize(
    ("code", "point"),
    [(3857, (10, 60)), (3395, (10, 7)), (32632, (21, 45)), (3035, (50, 35)), (5070, (-96, 37)),
     (3031, (0, -88)), (2263, (-73, 30)), ("ESRI:54009", (100, 50))],
)  # fmt: skip
def test_a_projection_that_stretches_the_domain_is_warned_of(code, point):
    x, y = projected(code, point)
    with pytest.warns(gv.InputWarning, match="stretches") as caught:
        gv.Domain(shapely.Point(x, y).buffer(100), crs=code)
    back = pyproj.Transformer.from_crs(code, 4326, always_xy=True)
    ring = shapely.get_coordinates(shapely.Point(x, y).buffer(100, 32))
    metres = 100 * pyproj.CRS(code).axis_info[0].unit_conversion_factor
    errors = [metres / GEOD.inv(*back.transform(x, y), *back.transform(*p))[2] - 1 for p in ring]
    told = float(str(caught[0].message).split("up to ")[1].split("%")[0])
    assert told == pytest.approx(100 * max(map(abs, errors)), rel=0.02)


def test_only_the_domain_itself_counts_for_the_stretch():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        gv.Domain(shapely.box(300e3, 5000e3, 700e3, 6000e3), crs=32632)
        # The corners of its bounds are past the limit.
        gv.Domain(shapely.Point(4321e3, 3210e3).buffer(1200e3), crs=3035)
        assert not caught
        gv.Domain(shapely.Point(4321e3, 3210e3).buffer(1400e3), crs=3035)
        assert len(caught) == 1


@pytest.mark.parametrize("version", ["WKT1_GDAL", "WKT2_2019"])
@pytest.mark.parametrize("shift", ["-90,40,88", "100,200,300,1,-2,3,4"])
def test_a_shift_that_a_definition_states_is_used(version, shift):
    text = f"+proj=tmerc +lon_0=11.25 +k=0.9993 +x_0=7000 +ellps=bessel +towgs84={shift}"
    there = projected(text, (12, 50))
    for crs in (text, pyproj.CRS(text).to_wkt(version)):
        diagram = gv.voronoi(shapely.Point(there).buffer(900), (12, 50), crs=crs, sites_crs=4326)
        assert_allclose(diagram.sites[0], there, atol=0.01, rtol=0)


def test_a_missing_shift_is_always_told(caplog):
    def place(code, point):
        domain = shapely.Point(projected(code, point)).buffer(5000)
        return gv.voronoi(domain, point, crs=code, sites_crs=4326)

    # A shift by a grid, one by offsets in degrees, and one for other places.
    for code, point in [(2029, (-81, 45)), (2000, (-63.05, 18.2)), (21420, (117, 45))]:
        with pytest.warns(gv.InputWarning, match="no shift is known here"):
            place(code, point)
    with caplog.at_level(logging.INFO, "geodesic_voronoi"):
        place(2384, (117, 36))
    assert "EPSG has no shift for the datum of EPSG:2384" in caplog.text


@pytest.mark.parametrize("code", [2065, 5221])
@pytest.mark.parametrize("form", [None, "WKT1_ESRI", "WKT2_2019"])
def test_a_shift_that_epsg_gives_only_the_twin_from_greenwich_is_warned_of(code, form):
    def place(point):
        crs = pyproj.CRS(code).to_wkt(form) if form else code
        there = projected(crs, point)
        site = gv.voronoi(shapely.Point(there).buffer(900), point, crs=crs, sites_crs=4326).sites
        return math.dist(site[0], there)

    assert place((15.5, 49.7)) < 0.1
    assert place((19.5, 48.8)) < 0.1
    # In Austria PROJ shifts the datum if it counts from Greenwich, but not from Ferro.
    with pytest.warns(gv.InputWarning, match="may be off"):
        assert 20 < place((14, 48.1)) < 200


def test_grads_are_never_taken_for_degrees():
    grads, there = projected(4807, (3, 47)), projected(27572, (3, 47))
    diagram = gv.voronoi(shapely.Point(there).buffer(900), grads, crs=27572, sites_crs=4807)
    assert_allclose(diagram.sites[0], there, atol=0.01, rtol=0)
    with pytest.raises(gv.CrsError, match="degrees"):
        gv.Domain(shapely.Point(grads).buffer(1), crs=4807)
