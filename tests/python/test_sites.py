"""Lines, polygons and groups as sites, held against GEOS and against points set along them."""

from xml.etree import ElementTree

import geodesic_voronoi as gv
import geopandas
import numpy as np
import pandas
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal
from shapely import LineString, Point, affinity, box

ROOM = box(0, 0, 8, 4)
WEST, EAST = LineString([(0, 0), (0, 4)]), LineString([(8, 0), (8, 4)])
BOW_TIE = shapely.Polygon([(1, 1), (3, 3), (3, 1), (1, 3)])


def buildings(rng):
    houses = [box(*at, *at + rng.uniform(3, 12, 2)) for at in rng.uniform(5, 80, (40, 2))]
    return [affinity.rotate(house, rng.choice([0, 0, rng.uniform(0, 90)])) for house in houses]


def streets(rng):
    return list(shapely.linestrings(rng.uniform(1, 99, (12, 3, 2))))


@pytest.mark.parametrize("draw", [buildings, streets])
@pytest.mark.parametrize("seed", range(3))
def test_in_a_convex_domain_distances_are_those_of_geos(draw, seed):
    rng = np.random.default_rng(seed)
    sites, probes = np.array(draw(rng)), shapely.points(rng.uniform(0, 100, (2000, 2)))
    diagram = gv.voronoi(box(0, 0, 100, 100), sites)
    site, distance = diagram.nearest(probes)
    assert_allclose(distance, shapely.distance(probes[:, None], sites).min(axis=1), 0, 1e-7)
    assert_allclose(distance, shapely.distance(probes, sites[site]), 0, 1e-7)
    routes = diagram.routes(probes)
    assert_allclose(shapely.length(routes), distance, 0, 1e-7)
    assert shapely.distance(shapely.get_point(routes, -1), sites[site]).max() < 1e-7
    cells = diagram.cells()
    assert shapely.is_valid(cells).all()
    assert shapely.coverage_is_valid(cells)
    assert shapely.area(cells).sum() == pytest.approx(1e4, rel=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_behind_walls_points_along_the_lines_are_at_most_half_a_step_farther(seed):
    rng, step = np.random.default_rng(seed), 0.5
    walls = shapely.multilinestrings([[(x, x % 40), (x, 80 + x % 40)] for x in (20, 40, 60, 80)])
    lines = shapely.linestrings(rng.uniform(2, 18, (5, 2, 2)) + rng.integers(0, 5, (5, 1, 2)) * 20)
    domain, probes = gv.Domain(box(0, 0, 100, 100), barriers=walls), rng.uniform(0, 100, (2000, 2))
    dots = shapely.get_coordinates(shapely.segmentize(lines, step))
    exact, sampled = (domain.voronoi(sites).nearest(probes)[1] for sites in (lines, dots))
    assert (exact - shapely.distance(shapely.points(probes), shapely.union_all(lines))).max() > 5
    assert (sampled >= exact - 1e-7).all()
    assert (sampled <= exact + step / 2).all()


def test_a_subcell_gives_both_ends_of_its_wall_or_is_a_footprint(hook):
    sites = [LineString([(1, 0), (3, 0)]), box(6, 1, 8, 2), Point(8, 8)]
    diagram = gv.voronoi(hook, sites, offsets=[0, 1, 4])
    subcells = diagram.subcells()
    assert shapely.union_all(subcells.geometry[subcells.footprint]).equals(sites[1])
    probes, is_wall = shapely.point_on_surface(subcells.geometry), subcells.anchor_end[:, 0] >= 0
    anchors = np.where(subcells.footprint, probes, shapely.points(subcells.anchor))
    ends = np.stack([subcells.anchor, subcells.anchor_end], axis=1)
    anchors[is_wall] = shapely.linestrings(ends[is_wall])
    assert is_wall.sum() >= 5
    expected = subcells.anchor_distance + shapely.distance(probes, anchors)
    assert_allclose(diagram.nearest(probes)[1], expected)


@pytest.mark.parametrize(
    ("site", "distance"),
    [
        (LineString([(6, -9), (6, 30)]), 5),
        (box(-9, -9, 30, 30), 0),
        (box(8, -9, 30, 30), 7),
        (LineString([(8, -9), (8, 30)]), 7),
        (LineString([(8, 1), (30, 1)]), 7),
        (LineString([(-1, 3), (1, 5)]), 10**0.5),
        (LineString([(5, 4), (5, 4)]), 5),
        (shapely.MultiLineString([[(-1, 0), (-1, 4)], [(4, 0), (4, 4)]]), 3),
    ],
)
def test_what_lies_outside_is_cut_off(site, distance):
    assert_allclose(gv.voronoi(ROOM, [site]).nearest((1, 1))[1], [distance])


def test_a_site_wholly_outside_is_an_error_or_skipped_or_snapped():
    sites = [WEST, LineString([(11, -20), (11, 9)])]
    with pytest.raises(gv.OutsideError, match=r"row 1 at \(11, -20\) is 3 out"):
        gv.voronoi(ROOM, sites)
    with pytest.warns(gv.InputWarning, match="skipped"):
        assert_allclose(gv.voronoi(ROOM, sites, outside="skip").areas, [32, 0])
    with pytest.warns(gv.InputWarning, match="by more than max_snap"):
        assert_allclose(gv.voronoi(ROOM, sites, outside="snap", max_snap=2).areas, [32, 0])
    snapped = gv.voronoi(ROOM, sites, outside="snap", max_snap=4)
    assert_allclose([snapped.areas, snapped.snap_distance], [[16, 16], [0, 3]])


@pytest.mark.parametrize("seed", range(10))
def test_snapping_closes_the_smallest_gap(seed):
    rng = np.random.default_rng(seed)
    room = affinity.rotate(ROOM, rng.uniform(0, 90))
    site = affinity.rotate(box(10, -20, 14, 20), rng.uniform(0, 360), origin=(4, 2))
    site = site.boundary if seed % 2 else site
    diagram = gv.voronoi(room, [site], outside="snap", max_snap=9)
    gap = shapely.shortest_line(site, room)
    assert_allclose(diagram.snap_distance, [gap.length])
    assert_allclose(diagram.nearest((4, 2))[1], [Point(4, 2).distance(Point(gap.coords[1]))])


@pytest.mark.parametrize(("crs", "scale"), [(None, 1), (4326, 1e-5)])
@pytest.mark.parametrize("ends", [(-1, 9), (1, 3), (0, 2)])
def test_a_door_a_hair_off_its_wall_is_laid_on_it(crs, scale, ends):
    def placed(shape):
        turned = affinity.rotate(shape, 27, origin=(0, 0))
        return shapely.transform(turned, lambda at: at * scale + (10, 5))

    room, door = placed(ROOM), placed(LineString([(8 + ends[0] / 2e3, 1), (8 + ends[1] / 2e3, 3)]))
    sill = shapely.get_coordinates(placed(LineString([(8, 1), (8, 2), (8, 3)])))
    diagram = gv.voronoi(room, [door], crs=crs, outside="snap")
    assert diagram.nearest(sill)[1].max() < 1e-6
    assert_allclose(diagram.snap_distance, [ends[1] / 2e3], rtol=0.12 if crs else 1e-6)
    with pytest.warns(gv.InputWarning, match="row 0 by .*; draw them on it"):
        diagram = gv.voronoi(room, [door], crs=crs, outside="snap", max_snap=7e-4)
    assert diagram.nearest(sill)[1].max() > 1.5
    if ends[0] < 0:
        with pytest.warns(gv.InputWarning, match='count only where they are inside.*"snap"'):
            gv.voronoi(room, [door], crs=crs)


def test_a_rounded_shore_is_laid_on_every_corner():
    corners = np.random.default_rng(0).uniform(80, 100, 40) * np.exp(
        np.arange(40) * 2j * np.pi / 40
    )
    lake = shapely.Polygon(np.c_[corners.real, corners.imag])
    shore = LineString(shapely.get_coordinates(lake).round(3))
    probes = shapely.points(shapely.get_coordinates(lake.exterior.segmentize(1)) * 0.99)
    distance = gv.voronoi(lake, [shore], outside="snap").nearest(probes)[1]
    assert_allclose(distance, shapely.distance(probes, lake.exterior), 0, 1e-7)


def test_bad_sites():
    with pytest.raises(gv.ShapeError, match=r"row 1: .* crosses itself at \(2, 2\).*repair=True"):
        gv.voronoi(ROOM, [EAST, BOW_TIE])
    with pytest.warns(gv.InputWarning, match="repaired row 1"):
        subcells = gv.voronoi(ROOM, [EAST, BOW_TIE], repair=True).subcells()
    assert shapely.area(subcells.geometry[subcells.footprint]).sum() == pytest.approx(2)
    for empty in (None, LineString(), shapely.Polygon()):
        with pytest.raises(gv.OutsideError, match="row 0 has no coordinates"):
            gv.voronoi(ROOM, [empty, EAST])
    with pytest.raises(gv.Error, match="row 1: the vertex"):
        gv.voronoi(ROOM, [EAST, LineString([(1, 1), (np.inf, 1)])])
    with pytest.raises(gv.Error, match="row 1 of the points is a Polygon"):
        gv.voronoi(ROOM, [EAST]).nearest([Point(1, 1), ROOM])
    with pytest.raises(gv.Error, match='engine="auto"'):
        gv.voronoi(ROOM, [EAST], engine="sweep")


def test_a_group_is_one_site_with_the_row_of_its_first():
    columns = {"x": [0, 4, 8], "y": 2, "stair": ["A", "B", "A"], "queue": [2, 0, 2]}
    table = pandas.DataFrame(columns, index=[7, 8, 9])
    cells = gv.voronoi(ROOM, table, group="stair").to_geodataframe()
    assert (list(cells.index), list(cells.stair)) == ([7, 8], ["A", "B"])
    assert_allclose(cells["area"], [16, 16])
    assert cells.geometry.iloc[0].geom_type == "MultiPolygon"
    assert_allclose(gv.voronoi(ROOM, table, group="stair", offsets="queue").nearest((8, 2))[1], [2])
    with pytest.raises(gv.Error, match="row 2: its offset is 3, but row 0 of its group has 1"):
        gv.voronoi(ROOM, table, group="stair", offsets=[1, 2, 3])
    row = shapely.MultiPoint(table[["x", "y"]].to_numpy())
    assert_allclose(gv.voronoi(ROOM, row, group=table.stair).areas, [16, 16])
    assert_allclose(gv.voronoi(ROOM, row, group=["all"]).areas, [32])
    with pytest.warns(gv.InputWarning, match="in no group, and stay apart: row 0, row 2"):
        assert_allclose(gv.voronoi(ROOM, table, group=[np.nan, 1, np.nan]).areas, [8, 16, 8])
    with pytest.warns(gv.InputWarning, match="cut off from their groups: row 2"):
        assert_allclose(gv.voronoi(ROOM, table.assign(x=[0, 4, 9]), group="stair").areas, [8, 24])


def test_a_matrix_goes_to_each_line_and_polygon_alone(hook):
    ends = [LineString([(6, 0), (9, 0)]), LineString([(0, 4), (4, 4)]), box(0, 0, 2, 4)]
    domain, starts = gv.Domain(hook), [(1, 3), (8, 3)]
    expected = [[6 + 50**0.5, 1, 0], [3, 9, 6 + 13**0.5]]
    assert_allclose(domain.matrix(starts, ends), expected, atol=1e-12)
    assert_allclose(domain.matrix(starts, ends, group=[1, 1, 2])[:, 0], [1, 3])


def test_frames_may_hold_lines():
    frames = [[WEST, EAST], [WEST, box(4, 0, 8, 4)]]
    assert_allclose(shapely.area(gv.Domain(ROOM).cells_batch(frames)), [[16, 16], [8, 24]])
    long = geopandas.GeoDataFrame({"frame": [0, 0, 1, 1]}, geometry=[*frames[0], *frames[1]])
    assert_allclose(gv.Domain(ROOM).cells_batch(long)["area"], [16, 16, 8, 24])


def test_a_plot_shows_each_kind(hook):
    axes = gv.voronoi(hook, [WEST, box(6, 1, 8, 2), Point(8, 8)]).plot()
    drawn = {collection.get_gid(): collection for collection in axes.collections}
    assert_array_equal(drawn["site-lines"].get_paths()[0].vertices, WEST.coords)
    assert drawn["footprints"].get_paths()[0].get_extents().bounds == (6, 1, 2, 1)
    assert_array_equal(drawn[None].get_offsets(), [(8, 8)])


def test_a_map_shows_each_kind(hook, tmp_path):
    sites = [WEST, box(6, 1, 8, 2), Point(8, 8), Point(2, 8)]
    gv.voronoi(hook, sites, group=[1, 2, 3, 3]).save(tmp_path / "map.svg", labels=["a", "b", "c"])
    groups = {group.get("id"): group for group in ElementTree.parse(tmp_path / "map.svg").getroot()}
    names = [[mark[0].text for mark in groups[id]] for id in ("site-lines", "footprints", "sites")]
    assert names == [["a"], ["b"], ["c", "c"]]


def test_names_keep_off_outlines_and_out_of_other_cells(tmp_path):
    sites = [box(0.5, 1, 3, 3), box(3.9, 1.9, 4.1, 2.1), box(4.2, 1, 7, 3)]
    diagram = gv.voronoi(ROOM, sites)
    diagram.save(tmp_path / "map.svg", labels=["Barn", "Well", "Inn"])
    groups = {group.get("id"): group for group in ElementTree.parse(tmp_path / "map.svg").getroot()}
    corners = [pair.split(",") for pair in groups["ground"][0].get("d").strip("MZ").split()]
    low, high = np.sort(np.array(corners, float), axis=0)[[0, -1]]
    places = np.array([(text.get("x"), text.get("y")) for text in groups["names"]], float)
    barn, well, inn = shapely.points((places - low) / (high - low) * (8, -4) + (0, 4))
    assert barn.distance(sites[0].centroid) < 0.1
    assert inn.distance(sites[2].centroid) < 0.1
    assert well.within(diagram.cells()[1] - sites[1])
