"""Lines and polygons as sites keep their course, and doors their walls, through projections."""

import geodesic_voronoi as gv
import geopandas
import numpy as np
import pyproj
import pytest
import shapely
from numpy.testing import assert_allclose
from shapely import LineString, Point, box

GEOD = pyproj.Geod(ellps="WGS84")
SEA = shapely.Polygon([(10, 59), (12, 59.3), (11.8, 60), (10.1, 60)])


def on_side(side, shares):
    start, end = shapely.get_coordinates(SEA)[side : side + 2]
    return start + np.outer(shares, end - start)


@pytest.mark.parametrize("side", range(4))
@pytest.mark.parametrize("crs", [4326, 25832])
def test_a_quay_along_a_long_edge_stays_on_it(side, crs):
    quay = geopandas.GeoSeries([LineString(on_side(side, [0.137, 0.81]))], crs=4326).to_crs(crs)
    diagram = gv.voronoi(SEA, quay, crs=4326)
    # The domain's edges keep their course to 0.3 m.
    assert diagram.nearest(on_side(side, np.linspace(0.14, 0.8, 400)))[1].max() < 0.3
    # A line just off the edge would leave slivers behind it.
    subcells = diagram.subcells()
    assert (shapely.area(subcells.geometry[subcells.anchor_end[:, 0] > 0]) > 1e-6).all()


def test_a_quay_in_degrees_stays_on_a_projected_wall():
    harbour = geopandas.GeoSeries([box(600e3, 6600e3, 620e3, 6620e3)], crs=25832)
    for y in (6600e3, 6620e3):
        quay = geopandas.GeoSeries([LineString([(602e3, y), (618e3, y)])], crs=25832)
        distance = gv.voronoi(harbour, quay.to_crs(4326)).nearest((610e3, 6610e3))[1]
        assert_allclose(distance, [10e3], 0, 1e-6)


@pytest.mark.parametrize("north", [-1e-8, 1e-8])
def test_a_line_a_millimetre_beside_a_wall_stays_on_its_side(north):
    wall = LineString([(9, 59.5), (13, 59.5)])
    beside = LineString([(10.5, 59.5 + north), (11.3, 59.5 + north)])
    with pytest.warns(gv.InputWarning, match="hold no site"):
        diagram = gv.voronoi(SEA, [beside], barriers=wall, crs=4326)
    assert diagram.unreached().contains(Point(11, 59.5 - 1e7 * north))


@pytest.mark.parametrize("site", [LineString([(-60, 59.6), (100, 59.6)]), box(-60, 59.6, 100, 80)])
def test_a_site_of_any_extent_keeps_to_its_parallel(site):
    diagram = gv.voronoi(SEA, [site], crs=4326)
    along = np.c_[np.linspace(10.3, 11.7, 50), np.full(50, 59.599)]
    assert_allclose(diagram.nearest(along)[1], GEOD.inv(11, 59.599, 11, 59.6)[2], 0, 0.4)


def test_a_site_may_cross_the_antimeridian():
    sea = shapely.MultiPolygon([box(179, 0, 180, 1), box(-180, 0, -179, 1)])
    reef = shapely.Polygon([(179.5, 0.4), (-179.5, 0.4), (-179.5, 0.6), (179.5, 0.6)])
    distance = gv.voronoi(sea, [reef], crs=4326).nearest([(180, 0.5), (-179.8, 0.1)])[1]
    assert_allclose(distance, [0, GEOD.inv(0, 0.1, 0, 0.4)[2]], 1e-4)


def test_a_door_that_is_snapped_lies_along_its_wall():
    hall = box(10, 59, 10.001, 59.001)
    door = LineString([(10.0002, 58.999999), (10.0008, 58.999999)])
    diagram = gv.voronoi(hall, [door], crs=4326, outside="snap")
    assert_allclose(diagram.snap_distance, [0.1114], atol=1e-3)
    assert diagram.nearest(np.c_[np.linspace(10.0002, 10.0008, 9), np.full(9, 59)])[1].max() < 1e-3
    with pytest.raises(gv.OutsideError, match=r"row 1 at \(11, 59\) is 574\d\d m out"):
        gv.voronoi(hall, [hall.centroid, LineString([(11, 59), (12, 59)])], crs=4326)
