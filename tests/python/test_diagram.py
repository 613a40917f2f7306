"""What a diagram answers, on shapes small enough to work out by hand."""

from math import hypot, nan, pi

import geodesic_voronoi as gv
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

TWO_ROOMS = shapely.MultiPolygon([shapely.box(0, 0, 2, 2), shapely.box(3, 0, 4, 1)])


def test_cells_cover_the_shape_in_the_order_of_the_sites(hook, diagram):
    cells = diagram.cells()
    assert [cell.geom_type for cell in cells] == ["Polygon", "Polygon"]
    assert shapely.contains_xy(cells, *diagram.sites.T).all()
    assert shapely.coverage_is_valid(cells)
    assert shapely.union_all(cells).equals(hook)
    assert_allclose([diagram.areas, shapely.area(cells)], 37)


def test_nearest_and_routes_go_round_the_slot(hook):
    diagram = gv.voronoi(hook, [(1, 3)])
    site, distance = diagram.nearest([(8, 3), (1, 4)])
    assert_array_equal(site, [0, 0])
    assert_allclose(distance, [11, 1])
    assert diagram.routes((8, 3))[0].wkt == "LINESTRING (8 3, 5 7, 4 7, 1 3)"


def test_subcells_name_their_anchors(hook):
    subcells = gv.voronoi(hook, [(1, 3)]).subcells()
    order = np.argsort(subcells.anchor_distance)
    assert_array_equal(subcells.anchor[order], [(1, 3), (4, 7), (5, 7)])
    assert_allclose(subcells.anchor_distance[order], [0, 5, 6])
    assert_array_equal(subcells.site, 0)
    assert_allclose(shapely.area(subcells.geometry[order]), [37.5, 8.5, 28])


def test_edges_neighbours_and_farthest_points():
    diagram = gv.voronoi(shapely.Polygon([(0, 0), (6, 0), (6, 4), (0, 1)]), [(0, 0), (4, 0)])
    edges = diagram.edges()
    assert_array_equal(np.sort(edges.sites), [(0, 1)])
    assert_allclose(edges.length, [2])
    assert_allclose(edges.geometry[0].bounds, (2, 0, 2, 2), atol=1e-12)
    assert diagram.neighbours() == [[1], [0]]
    xy, distance = diagram.farthest()
    assert_allclose(xy, [(2, 2), (6, 4)])
    assert_allclose(distance, [hypot(2, 2), hypot(2, 4)])


def test_max_distance_and_contours_are_circles_in_the_open():
    diagram = gv.voronoi(shapely.box(-5, -5, 5, 5), [(0, 0)])
    assert diagram.cells(max_distance=2)[0].area == pytest.approx(4 * pi, rel=1e-4)
    assert 3.9 * pi > diagram.cells(max_distance=2, tolerance=0.2)[0].area > 1.8**2 * pi
    lines, distance = diagram.contours(4)
    assert_array_equal(distance, 4)
    assert shapely.length(lines).sum() == pytest.approx(8 * pi, rel=1e-4)


def test_offsets_move_the_border_and_can_overrun_a_site():
    diagram = gv.voronoi(shapely.box(0, 0, 10, 1), [(0, 0), (10, 0), (1, 0)], offsets=[0, 2, 5])
    site, distance = diagram.nearest([(5.9, 0), (6.1, 0), (1, 0)])
    assert_array_equal(site, [0, 1, 0])
    assert_allclose(distance, [5.9, 5.9, 1])
    assert_array_equal(shapely.is_empty(diagram.cells()), [False, False, True])


def test_a_repeated_site_has_an_empty_cell(hook):
    with pytest.warns(gv.InputWarning, match="same place"):
        diagram = gv.voronoi(hook, [(1, 1), (1, 1)])
    assert_allclose(shapely.area(diagram.cells()), [74, 0])


def test_a_part_without_a_site_is_unreached():
    with pytest.warns(gv.InputWarning, match="no site"):
        diagram = gv.voronoi(TWO_ROOMS, [(1, 1)])
    assert diagram.unreached().equals(shapely.box(3, 0, 4, 1))
    with pytest.warns(gv.InputWarning):
        site, distance = diagram.nearest([(3.5, 0.5), (9, 9), (1, 2)])
    assert_array_equal(site, [-1, -1, 0])
    assert_array_equal(distance, [nan, nan, 1])


def test_a_site_on_a_wall_has_a_cell_on_both_sides():
    wall = shapely.LineString([(2, 0), (2, 2)])
    assert_allclose(gv.voronoi(shapely.box(0, 0, 4, 2), [(2, 1)], barriers=wall).areas, [8])


def test_a_site_where_two_parts_touch_has_a_multipolygon():
    parts = [shapely.box(0, 0, 1, 1), shapely.box(1, 1, 2, 2), shapely.box(5, 5, 6, 6)]
    cells = gv.voronoi(shapely.MultiPolygon(parts), [(5, 5), (1, 1)]).cells()
    assert [(cell.geom_type, cell.area) for cell in cells] == [("Polygon", 1), ("MultiPolygon", 2)]


def test_skipped_sites_keep_their_number_everywhere(hook):
    with pytest.warns(gv.InputWarning, match="site 0 at") as caught:
        diagram = gv.voronoi(hook, [(20, 3), (1, 3), (8, 3)], outside="skip", offsets=[9, 1, 1])
    assert caught[0].filename == __file__
    assert_allclose([diagram.areas, shapely.area(diagram.cells())], [[0, 37, 37]] * 2)
    assert_array_equal(diagram.sites[0], nan)
    assert_array_equal(diagram.nearest([(1, 3), (8, 3)]), [[1, 2], [1, 1]])
    assert diagram.neighbours() == [[], [2], [1]]
    assert set(diagram.subcells().site) == set(diagram.edges().sites.flat) == {1, 2}
    assert_array_equal(np.isnan(diagram.farthest()[1]), [True, False, False])


def test_snapped_sites_record_how_far_they_moved(hook):
    with pytest.warns(gv.InputWarning, match="max_snap"):
        diagram = gv.voronoi(hook, [(11, 3), (1, 3), (50, 3)], outside="snap", max_snap=5)
    assert_array_equal(diagram.sites, [(9, 3), (1, 3), (nan, nan)])
    assert_array_equal(diagram.snap_distance, [2, 0, nan])


@pytest.mark.parametrize("engine", ["sweep", "dijkstra"])
def test_an_engine_asked_for_by_name_runs(hook, engine):
    assert gv.voronoi(hook, [(1, 3), (8, 3)], engine=engine).stats["engine"] == engine


def test_distances_routes_and_matrices(hook):
    domain = gv.Domain(hook)
    points = [(1, 3), (8, 3), (1, 4)]
    far = 6 + hypot(3, 3)
    assert_allclose(domain.distance((1, 3), points), [0, 11, 1])
    assert_allclose(domain.distance(points, points[::-1]), [1, 0, 1])
    assert_allclose(shapely.length(domain.routes(points, (8, 3))), [11, 0, far])
    assert_allclose(domain.matrix(points), [[0, 11, 1], [11, 0, far], [1, far, 0]])
    assert_allclose(domain.matrix(points[:1], points), [[0, 11, 1]])
    assert_allclose(domain.matrix(points, points[1:]), [[11, 1], [0, far], [far, 0]])
    assert domain.matrix([], points).shape == (0, 3)
    assert domain.matrix(points, []).shape == (3, 0)


def test_no_path_is_nan_or_an_empty_line():
    domain = gv.Domain(TWO_ROOMS)
    ends = [(3, 0), (9, 9), (2, 0)]
    with pytest.warns(gv.InputWarning):
        assert_array_equal(domain.distance((0, 0), ends), [nan, nan, 2])
    with pytest.warns(gv.InputWarning):
        assert_array_equal(domain.matrix((0, 0), ends), [[nan, nan, 2]])
    with pytest.warns(gv.InputWarning):
        assert_array_equal(shapely.is_empty(domain.routes((0, 0), ends)), [True, True, False])
