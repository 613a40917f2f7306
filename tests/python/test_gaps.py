"""Hairline gaps stay gaps in longitude and latitude, and dissolving opens none."""

from itertools import pairwise
from pathlib import Path

import geodesic_voronoi as gv
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from shapely import LineString, Polygon, affinity, box

STREETS = Path(__file__).parents[3] / "shared/data/hairline/jupedsim-streets.wkt"

# At 60 degrees north, a degree of latitude has this many metres, and one of longitude half as many.
DEGREE = 111_500
ULP = np.spacing(60.0)


def planar_twin(shape):
    """Halving is exact, so this has the very same gaps."""
    return shapely.transform(shape, lambda xy: xy * (0.5, 1))


def assert_as_in_the_plane(shape, points, barrier=None, others=()):
    assert shape.is_valid
    points = shapely.points(points)
    plane = gv.Domain(planar_twin(shape), barriers=planar_twin(barrier), crs="planar")
    domain = gv.Domain([shape, *others], barriers=barrier, crs=4326)
    expected = DEGREE * plane.distance(planar_twin(points[:-1]), planar_twin(points[1:]))
    assert_allclose(domain.distance(points[:-1], points[1:]), expected, rtol=0.02)
    cells = domain.voronoi(points).cells()
    assert shapely.is_valid(cells).all()
    assert shapely.contains(cells, points).all()
    assert_allclose(shapely.area(cells).sum(), sum(s.area for s in [shape, *others]), rtol=1e-4)


def at(size, *points):
    return [(10 + size * x, 60 + size * (y - 0.5)) for x, y in points]


@pytest.mark.parametrize("width", [2 * ULP, 8 * ULP, 1e-12, 1e-9])
@pytest.mark.parametrize("size", [1, 2**-7])
@pytest.mark.parametrize("rise", [0, 0.25])
@pytest.mark.parametrize("is_dissolved", [False, True])
def test_no_path_crosses_a_crack(width, size, rise, is_dissolved):
    # Its sides are divided at different places, so their chords cross in the plane.
    mouth, tip, kink = at(
        size, (1, 0.5 + rise), (0.125, 0.5), (0.125 + 0.875 * 3 / 8, 0.5 + rise * 3 / 8)
    )
    crack = [mouth, tip, (kink[0], kink[1] + width), (mouth[0], mouth[1] + width)]
    sea = Polygon([*at(size, (0, 0), (1, 0)), *crack, *at(size, (1, 1), (0, 1))])
    others = [Polygon(at(size, (0, 0), (0, 1), (-0.1, 0.5)))] if is_dissolved else []
    assert_as_in_the_plane(sea, at(size, (0.9, 0.4), (0.9, 0.9), (0.5, 0.45)), others=others)


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("clearance", [0, 1e-12, 1e-9])
def test_a_hole_blocks_the_way_along_an_edge_only_if_it_touches(side, clearance):
    inward = 1 - 2 * side
    (x, y), *base = at(1, (0.37, side), (0.3, 0.5), (0.45, 0.5))
    sea = Polygon(at(1, (0, 0), (1, 0), (1, 1), (0, 1)), [[(x, y + inward * clearance), *base]])
    assert_as_in_the_plane(sea, at(1, (0.3, side + inward / 50), (0.45, side + inward / 50)))


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("clearance", [-1e-9, 1e-9])
def test_a_wall_blocks_the_way_along_an_edge_only_if_it_reaches_it(side, clearance):
    inward = 1 - 2 * side
    wall = LineString(at(1, (0.37, side + inward * clearance), (0.37, 0.5)))
    points = at(1, (0.3, side + inward / 50), (0.45, side + inward / 50))
    assert_as_in_the_plane(box(10, 59.5, 11, 60.5), points, wall)


def test_a_barrier_with_a_spit_of_no_width_to_speak_of_still_blocks():
    spit = [(10.2, 60), (10.8, 60), (10.2, 60 + ULP)]
    barrier = Polygon([(9, 59.9), (10.2, 59.9), *spit, (10.2, 60.1), (9, 60.1)])
    domain = gv.Domain(box(10, 59.5, 11, 60.5), barriers=barrier, crs=4326)
    assert_allclose(domain.distance((10.3, 59.999), (10.3, 60.001)), DEGREE / 2, rtol=0.01)


def test_a_sliver_that_the_projection_cannot_hold_is_reported():
    spur = [(10.2, 60), (10.8, 60), (10.2, 60 + ULP)]
    with pytest.warns(gv.InputWarning, match=r"33\d\d\d m of hairline slivers"):
        gv.Domain(Polygon([(10, 59.9), (10.2, 59.9), *spur, (10.2, 60.1), (10, 60.1)]), crs=4326)


@pytest.mark.skipif(not STREETS.exists(), reason="needs a real street network")
def test_real_streets_in_degrees():
    streets = shapely.from_wkt(STREETS.read_text())
    xy = np.loadtxt(STREETS.with_suffix(".sites.csv"), delimiter=",", skiprows=1, usecols=(1, 2))

    def moved(xy):
        return (xy - streets.bounds[:2]) / (DEGREE / 2, DEGREE) + (10, 60)

    parts = shapely.get_parts(
        shapely.get_parts(shapely.make_valid(shapely.transform(streets, moved)))
    )
    assert_as_in_the_plane(max(parts, key=lambda part: part.area), moved(xy))


@pytest.mark.parametrize("seed", range(20))
def test_dissolving_opens_no_crack(seed):
    """Triangles, of which some are halved at a rounded point, and a patch that overlaps them."""
    rng = np.random.default_rng(seed)
    points = shapely.multipoints(rng.uniform(0, 100, (30, 2)))
    tiles = [affinity.rotate(box(40, 40, 60, 60), rng.uniform(0, 90))]
    for triangle in shapely.get_parts(shapely.delaunay_triangles(points)):
        a, b, c = np.array(triangle.exterior.coords[:3])
        cut = a + rng.uniform(0.1, 0.9) * (b - a)
        tiles += [Polygon([a, cut, c]), Polygon([cut, b, c])] if rng.random() < 0.5 else [triangle]
    whole = gv.voronoi(tiles, (50, 50)).cells()[0]
    assert_allclose(whole.length, points.convex_hull.length, rtol=1e-12)


@pytest.mark.parametrize("rows", [1, 9])
@pytest.mark.parametrize("crs", ["planar", 4326])
def test_cracks_from_rounded_corners_are_told_and_closed_by_a_repair(rows, crs):
    edges = [10 + k * 0.1 for k in range(9)]
    assert any(a + 0.1 < b for a, b in pairwise(edges))
    tiles = [box(x, y, x + 0.1, y + 0.1) for x in edges for y in edges[:rows]]
    ends = (10.05, 10.05), (10.85, 10.05)
    with pytest.warns(gv.InputWarning, match="there are cracks.*repair=True"):
        cracked = gv.Domain(tiles, crs=crs)
    with pytest.warns(gv.InputWarning, match="no path"):
        assert not np.isfinite(cracked.distance(*ends)[0])
    with pytest.warns(gv.InputWarning, match="closed cracks"):
        closed = gv.Domain(tiles, crs=crs, repair=True)
    assert_allclose(
        closed.distance(*ends), gv.Domain(box(10, 10, 11, 11), crs=crs).distance(*ends), rtol=1e-4
    )


def test_a_repair_leaves_a_gap_that_is_wider_than_rounding():
    tiles = [box(0, 0, 1, 1), box(1 + 1e-14, 0, 2, 1), box(0, 1, 2, 2)]
    assert_allclose(gv.Domain(tiles, repair=True).distance((0.25, 0), (1.75, 0)), [2.5])


def test_corners_that_overlap_by_rounding_are_no_crack():
    tiles = [box(0, 0, np.nextafter(1, 2), 1), box(1, 0, 2, 1)]
    assert_allclose(gv.Domain(tiles).distance((0, 0.5), (2, 0.5)), [2])
