"""Every form of input gives the same diagram, and bad input a clear error."""

from math import inf, nan
from types import SimpleNamespace

import geodesic_voronoi as gv
import geopandas
import numpy as np
import pandas
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

BOX = shapely.box(0, 0, 4, 1)
HALVES = [shapely.box(0, 0, 3, 1), shapely.box(3, 0, 4, 1)]
XY = [(0, 1), (2, 1)]
POINTS = shapely.points(XY)
BOW_TIE = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])

SHAPES = {
    "polygon": BOX,
    "with z": shapely.force_3d(BOX, 7),
    "multipolygon": shapely.MultiPolygon([BOX]),
    "collection": shapely.GeometryCollection([shapely.GeometryCollection(HALVES), POINTS[0]]),
    "list with gaps": [None, *HALVES, shapely.Polygon()],
    "array": np.array(HALVES),
    "series": geopandas.GeoSeries(HALVES),
    "frame": geopandas.GeoDataFrame(geometry=HALVES),
    "geojson": BOX.__geo_interface__,
    "interface": SimpleNamespace(__geo_interface__=geopandas.GeoSeries(HALVES).__geo_interface__),
}
SITES = {
    "pairs": XY,
    "tuple": tuple(XY),
    "iterator": iter(XY),
    "uint8": np.array(XY, np.uint8),
    "big-endian float32": np.array(XY, ">f4"),
    "fortran order": np.asfortranarray(XY, float),
    "strided and reversed": np.array([(1, 9, 2), (1, 9, 0)], float)[::-1, ::-2],
    "data frame": pandas.DataFrame(XY, columns=["x", "y"]),
    "array of points": POINTS,
    "list of points": list(POINTS),
    "multipoint": shapely.MultiPoint(XY),
    "multipoints of one": [shapely.MultiPoint([xy]) for xy in XY],
    "series": geopandas.GeoSeries(POINTS),
    "geometry array": geopandas.GeoSeries(POINTS).array,
    "frame": geopandas.GeoDataFrame(geometry=POINTS),
    "interface": SimpleNamespace(__geo_interface__=geopandas.GeoSeries(POINTS).__geo_interface__),
}


@pytest.mark.parametrize("form", SHAPES)
def test_forms_of_shape(form):
    assert_allclose(gv.voronoi(SHAPES[form], XY).areas, [1, 3])


@pytest.mark.parametrize("form", SITES)
def test_forms_of_sites(form):
    assert_array_equal(gv.voronoi(BOX, SITES[form]).sites, XY)


@pytest.mark.parametrize(
    "sites",
    [
        [None, POINTS[0]],
        [shapely.Point(), POINTS[0]],
        [(nan, 0), XY[0]],
        np.ma.array([(1, 1), XY[0]], mask=[(1, 1), (0, 0)]),
    ],
)
def test_a_missing_site_keeps_its_row(sites):
    with pytest.warns(gv.InputWarning, match="site 0 has no coordinates"):
        assert_allclose(gv.voronoi(BOX, sites, outside="skip").areas, [0, 4])


def test_barriers_may_mix_lines_and_polygons():
    barriers = [shapely.LineString([(4, 0), (4, 3)]), shapely.box(7, 3, 9, 5)]
    room = gv.Domain(shapely.box(0, 0, 8, 4), barriers=barriers)
    assert room.area == 31
    assert_allclose(room.distance((0, 0), (8, 0)), [10])


def test_repair_is_on_request_and_warns():
    with pytest.raises(gv.ShapeError, match=r"\(1, 1\).*repair=True"):
        gv.Domain(BOW_TIE)
    with pytest.warns(gv.InputWarning, match="repaired"):
        assert gv.Domain(BOW_TIE, repair=True).area == pytest.approx(2)


@pytest.mark.parametrize(
    ("shape", "sites", "options", "error", "words"),
    [
        (BOX, [(9, 1)], {}, gv.OutsideError, 'site 0 at .* 5 out.*outside="snap"'),
        (BOX, [(inf, 1)], {}, gv.OutsideError, "site 0 has no coordinates"),
        (BOX, [], {}, gv.Error, "no sites"),
        (BOX, [(1, 1, 1)], {}, gv.Error, r"not the shape \(1, 3\)"),
        (BOX, [(1, 1), (1,)], {}, gv.Error, "real numbers"),
        (BOX, np.array([(1j, 1)]), {}, gv.Error, "real numbers"),
        (BOX, "sites.csv", {}, gv.Error, "real numbers"),
        (BOX, [BOX, shapely.MultiPoint(XY)], {}, gv.Error, "row 1 of the sites has several points"),
        ("lake.shp", XY, {}, gv.Error, "read_file"),
        ({"type": "Polygon"}, XY, {}, gv.Error, "not valid GeoJSON"),
        (BOX.exterior, XY, {}, gv.ShapeError, "at least one polygon"),
        (shapely.Polygon(), XY, {}, gv.ShapeError, "at least one polygon"),
        (BOX, XY, {"offsets": [1]}, gv.Error, "1 offsets for 2 sites"),
        (BOX, XY, {"offsets": [1, nan]}, gv.Error, "offset of site 1"),
        (BOX, XY, {"offsets": "delay"}, gv.Error, "no column 'delay'"),
        (BOX, XY, {"outside": "drop"}, gv.Error, '"error", "skip" or "snap"'),
        (BOX, XY, {"max_snap": -1}, gv.Error, "max_snap"),
        (BOX, XY, {"engine": "fast"}, gv.Error, '"auto", "sweep" or "dijkstra"'),
        (BOX, XY, {"crs": "Mars"}, gv.CrsError, "no known coordinate system"),
        (BOX, XY, {"barriers": POINTS}, gv.ShapeError, "lines or polygons"),
        (BOX, XY, {"barriers": BOW_TIE}, gv.ShapeError, "barrier 0"),
        (BOX, XY, {"barriers": [None, BOX.exterior, BOW_TIE]}, gv.ShapeError, "barrier 2"),
        ([None, SHAPES["collection"], BOW_TIE], XY, {}, gv.ShapeError, "feature 2"),
        (POINTS, BOX, {}, gv.ShapeError, "comes first"),
        (BOX, pandas.DataFrame({"id": ["a"], "u": 1, "v": 1}), {}, gv.Error, "select x and y"),
    ],
)
def test_bad_input(shape, sites, options, error, words):
    with pytest.raises(error, match=words) as caught:
        gv.voronoi(shape, sites, **options)
    assert isinstance(caught.value, ValueError)


def test_skipping_every_site_is_an_error():
    with pytest.warns(gv.InputWarning), pytest.raises(gv.OutsideError, match="no site is in"):
        gv.voronoi(BOX, [(9, 9)], outside="skip")


def test_bad_arguments_to_queries(hook):
    diagram = gv.voronoi(hook, [(1, 3), (8, 8)])
    for bad in (0, -1, nan):
        with pytest.raises(gv.Error, match="tolerance"):
            diagram.cells(tolerance=bad)
        with pytest.raises(gv.Error, match="step"):
            diagram.contours(bad)
    with pytest.raises(gv.Error, match="distance"):
        diagram.cells(max_distance=nan)
    with pytest.raises(gv.LimitError):
        diagram.contours(1e-12)
    with pytest.raises(gv.Error, match="2 starts and 3 ends"):
        diagram.domain.distance(XY, [(1, 1)] * 3)
    with pytest.raises(gv.LimitError, match="in parts"):
        diagram.domain.matrix(np.ones((1_000_000, 2)))
