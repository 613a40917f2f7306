"""Tables and coordinate systems."""

import subprocess
import sys
from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import pyproj
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_table_keeps_index_columns_and_crs(sea, ports):
    ports = ports.assign(code="007", area="theirs").rename_geometry("place")
    before = ports.copy()
    cells = gv.voronoi(sea, ports).to_geodataframe()
    assert cells.index.equals(ports.index)
    assert cells.crs == sea.crs
    assert cells.active_geometry_name == "place"
    theirs = ports.rename(columns={"area": "area_1"})
    assert list(cells) == [*theirs, "area", "max_distance", "farthest_x", "farthest_y"]
    assert cells[["lon", "code", "area_1"]].equals(theirs[["lon", "code", "area_1"]])
    assert cells.contains(ports).all()
    assert ports.equals(before)


def test_a_repeated_index_a_series_and_an_array_all_give_a_table(hook):
    series = geopandas.GeoSeries(shapely.points([(1, 3), (10, 3)]), index=["a", "a"])
    for sites, index in [
        (series, ["a", "a"]),
        (series.to_frame(), ["a", "a"]),
        (series.get_coordinates(), ["a", "a"]),
        (list(series), [0, 1]),
    ]:
        cells = gv.voronoi(hook, sites, outside="snap", max_snap=2).to_geodataframe()
        assert list(cells.index) == index
        assert list(cells.snap_distance) == [0, 1]
        assert cells.crs is None
        assert_allclose(cells.geometry.area, cells["area"], rtol=1e-5)


def test_names_that_differ_in_case_alone_still_fit_a_geopackage(sea, ports, tmp_path):
    cells = gv.voronoi(sea, ports.assign(AREA=7, area_1=8)).to_geodataframe()
    cells.to_file(tmp_path / "cells.gpkg")
    assert_array_equal(geopandas.read_file(tmp_path / "cells.gpkg")["AREA_2"], 7)


def test_a_multipoint_repeats_its_row_and_one_pair_is_one_row(hook):
    both = shapely.MultiPoint([(1, 3), (8, 3)])
    sites = geopandas.GeoDataFrame({"kind": ["well"]}, geometry=[both])
    assert list(gv.voronoi(hook, sites).to_geodataframe()["kind"]) == ["well", "well"]
    pair = sites.get_coordinates().iloc[0]
    assert_allclose(gv.voronoi(hook, pair).to_geodataframe()["area"], [74])


def test_the_columns_do_not_depend_on_whether_a_site_moved(hook):
    assert list(gv.voronoi(hook, (1, 3), outside="snap").to_geodataframe().snap_distance) == [0]


def test_offsets_may_name_a_column(hook):
    sites = geopandas.GeoDataFrame({"delay": [2]}, geometry=shapely.points([(1, 3)]))
    assert_allclose(gv.voronoi(hook, sites, offsets="delay").nearest((1, 4))[1], [3])


def test_degrees_give_metres(sea):
    domain = gv.Domain(sea)
    straight = pyproj.Geod(ellps="WGS84").inv(7.5, 57.5, 9.5, 58)[2]
    assert 0 < domain.scale_error < 0.005
    assert_allclose(domain.distance((7.5, 57.5), (9.5, 58)), [straight], rtol=domain.scale_error)


@pytest.mark.parametrize("reach", [None, 90_000])
def test_degrees_give_the_same_cells_as_the_command(sea, ports, reach, tmp_path):
    out = tmp_path / "cells.geojson"
    files = [EXAMPLES / "sea.geojson", EXAMPLES / "ports.csv"]
    flags = ["-o", out, *([f"--max-distance={reach}"] if reach else [])]
    subprocess.run([sys.executable, "-m", "geodesic_voronoi", "cells", *files, *flags], check=True)
    theirs = geopandas.read_file(out)
    ours = gv.voronoi(sea, ports).to_geodataframe(max_distance=reach)
    assert shapely.equals_exact(ours.geometry.array, theirs.geometry.array, 0).all()
    fields = ["area", "max_distance", "farthest_x", "farthest_y"]
    assert_array_equal(ours[fields], theirs[fields])


def test_sites_and_barriers_in_another_crs_are_transformed(sea, ports):
    wall = geopandas.GeoSeries([shapely.LineString([(7.5, 56), (8, 56)])], crs=4326)
    expected = gv.voronoi(sea, ports, barriers=wall)
    mixed = gv.voronoi(sea, ports.to_crs(25832), barriers=wall.to_crs(3035))
    assert_allclose(mixed.areas, expected.areas, rtol=1e-6)
    assert mixed.to_geodataframe().crs == sea.crs
    assert_array_equal(mixed.nearest(ports.to_crs(3857))[0], range(len(ports)))


def test_a_bare_shape_takes_the_crs_of_the_sites(sea, ports):
    assert_array_equal(gv.voronoi(sea.geometry[0], ports).areas, gv.voronoi(sea, ports).areas)


def test_degrees_are_planar_only_on_request(sea, ports):
    with pytest.raises(gv.CrsError, match="crs="):
        gv.Domain(sea.geometry[0]).voronoi(ports)
    flat = gv.voronoi(sea, ports, crs="planar")
    assert flat.areas.sum() == pytest.approx(sea.geometry[0].area)
    assert flat.to_geodataframe().crs is None
    reef = geopandas.GeoSeries([shapely.box(7.5, 56, 8, 56.5)], crs=4326)
    assert gv.Domain(sea, barriers=reef, crs="planar").area == pytest.approx(
        flat.domain.area - 0.25
    )


def test_a_crs_without_a_code_is_kept(sea, ports):
    crs = pyproj.CRS("+proj=laea +lat_0=56 +lon_0=10.5 +ellps=WGS84")
    cells = gv.voronoi(sea.segmentize(0.1).to_crs(crs), ports).to_geodataframe()
    assert cells.crs == crs
    assert_allclose(cells["area"], gv.voronoi(sea, ports).areas, rtol=0.005)


def test_the_keyword_that_an_error_recommends_works(sea, ports):
    diagram = gv.voronoi(sea.segmentize(0.1).to_crs(25832), ports)
    domain, degrees = diagram.domain, ports.get_coordinates().to_numpy()
    with pytest.raises(gv.OutsideError, match='points_crs="EPSG:4326"'):
        diagram.nearest(degrees)
    assert_array_equal(diagram.nearest(degrees, points_crs="EPSG:4326")[0], range(len(ports)))
    assert_array_equal(domain.matrix(degrees, points_crs=4326), domain.matrix(ports))
    assert_array_equal(domain.cells_batch([degrees], sites_crs=4326)[0], diagram.cells())
