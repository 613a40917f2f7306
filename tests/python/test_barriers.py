"""Barriers of any extent, in any coordinate system."""

from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import numpy as np
import pyproj
import pytest
import shapely
from numpy.testing import assert_allclose
from shapely import LineString, Polygon, box

COUNTRIES = Path(__file__).parents[3] / "shared/data/formats/naturalearth_lowres.shp"
SEA = box(6, 36, 20, 46)


def land(west, east):
    """A continent in the north with a peninsula that reaches into the sea."""
    coast = [(12, 50), (12, 38), (14, 38), (14, 50)]
    return Polygon([(west, 50), *coast, (east, 50), (east, 60), (west, 60)])


def in_degrees(*shapes):
    return geopandas.GeoSeries(list(shapes), crs=4326)


def test_the_width_of_a_barrier_does_not_matter():
    narrow = gv.Domain(SEA, barriers=land(0, 30), crs=4326).distance((10, 45), (16, 45))
    assert 1.75e6 < narrow[0] < 1.78e6
    for west, east in [(-17, 170), (-17, 180), (-179, 179), (-180, 180), (0, 360)]:
        wide = gv.Domain(SEA, barriers=land(west, east), crs=4326)
        assert_allclose(wide.distance((10, 45), (16, 45)), narrow, rtol=1e-9)


@pytest.mark.skipif(not COUNTRIES.exists(), reason="needs Natural Earth's countries")
@pytest.mark.parametrize("dissolve", [False, True])
def test_genoa_to_venice_round_the_countries_of_the_world(command, dissolve):
    file = COUNTRIES
    if dissolve:
        file = Path("land.gpkg")
        in_degrees(geopandas.read_file(COUNTRIES).make_valid().union_all()).to_file(file)
    Path("sea.wkt").write_text(SEA.wkt)
    Path("pair.csv").write_text("lon1,lat1,lon2,lat2\n8.9,44.0,12.8,45.1\n")
    rows, told = command(["distance", "sea.wkt", "pair.csv", "--barriers", file])
    assert_allclose(float(rows[0]["distance"]), 1_962_000, rtol=0.003)
    assert told == []


def star(rng, centre, radius):
    angles = np.sort(rng.uniform(0, 2 * np.pi, rng.integers(4, 40)))
    radii = radius * rng.uniform(0.05, 1, (len(angles), 1))
    return Polygon(centre + radii * np.column_stack([np.cos(angles), np.sin(angles)]))


@pytest.mark.filterwarnings("ignore:no barrier touches")
def test_what_is_cut_out_is_what_shapely_cuts_out():
    rng, room, checked = np.random.default_rng(0), box(0, 0, 8, 8), 0
    for case in range(400):
        stars = [star(rng, rng.uniform(-8, 16, 2), size) for size in (40, 15, 6)]
        if not shapely.is_valid(stars).all():
            continue
        barrier = stars[0] - stars[1] - stars[2]
        # Whole numbers put vertices and edges on the border where barriers are cut off.
        barrier = shapely.set_precision(barrier, 1) if case % 2 else barrier
        if (room - barrier).area > 0:
            area = gv.Domain(room, barriers=barrier.reverse() if case % 3 else barrier).area
            assert area == pytest.approx((room - barrier).area, abs=1e-9), barrier.wkt
            checked += 1
    assert checked > 200


def test_a_spiral_round_the_domain_is_valid_and_a_flaw_in_it_is_still_found():
    turns = np.linspace(0, 8 * np.pi, 300)
    spiral = LineString(np.column_stack([np.cos(turns), np.sin(turns)]) * (1 + turns[:, None]))
    barrier, room = spiral.buffer(1), box(-3, -3, 30, 3)
    assert gv.Domain(room, barriers=barrier).area == pytest.approx((room - barrier).area)
    flawed = Polygon(barrier.exterior, [box(7, -0.5, 10, 0.5).exterior])
    with pytest.raises(gv.ShapeError, match=r"barrier 0: .*crosses .* of polygon 1"):
        gv.Domain(room, barriers=shapely.MultiPolygon([box(90, 0, 91, 1), flawed]))


def test_a_wall_that_ends_on_a_very_long_one_leaves_no_gap():
    walls = [LineString([(-3e11, -1e11), (6e11, 2e11)]), LineString([(3, 1), (3, 9)])]
    with pytest.warns(gv.InputWarning, match="no path"):
        assert np.isnan(gv.Domain(box(0, 0, 8, 8), barriers=walls).distance((1, 5), (5, 5)))


def bow_tie(x, y):
    return Polygon([(x, y), (x + 1, y + 1), (x + 1, y), (x, y + 1)])


@pytest.mark.parametrize("repair", [False, True])
def test_flaws_that_do_not_touch_the_domain_pass_without_a_word(repair):
    sea, ring = SEA - box(17, 43, 20, 46), list(land(0, 30).exterior.coords)
    knotted = Polygon([*ring[:6], (100, 55), (100, 51), *ring[6:]])
    assert not knotted.is_valid
    barriers = [bow_tie(0, -80), knotted, bow_tie(18, 44)]
    clean = gv.Domain(sea, barriers=land(0, 30), crs=4326).area
    assert gv.Domain(sea, barriers=barriers, crs=4326, repair=repair).area == pytest.approx(clean)


def test_flaws_in_the_domain_are_shown_in_their_own_coordinates_and_repaired_in_one_line():
    sea, flawed = (
        in_degrees(box(8, 40, 10, 42)).to_crs(32632),
        in_degrees(*[bow_tie(8.5, 40.5)] * 9),
    )
    with pytest.raises(gv.ShapeError, match=r"barrier 0: .*\(9, 41\).*repair=True"):
        gv.Domain(sea, barriers=flawed)
    with pytest.warns(gv.InputWarning, match="repaired barriers 0, .* and 4 more") as caught:
        gv.Domain(sea, barriers=flawed, repair=True)
    assert len(caught) == 1


def test_a_valid_barrier_with_a_thin_spit_is_accepted():
    spit = [(12.25, 40.5), (12.26, 40.51), (12.2549999, 40.505)]
    barrier = Polygon([(12, 40), (12.5, 40), (12.5, 40.5), *spit, (12, 40.5)])
    assert barrier.is_valid
    lost = gv.Domain(SEA, crs=4326).area - gv.Domain(SEA, barriers=barrier, crs=4326).area
    assert lost == pytest.approx(gv.Domain(barrier, crs=4326).area, rel=0.01)


def test_a_slit_as_thin_as_a_needle_stays_a_wall_beside_a_second_feature():
    slit = [(20, 20), (10, 10), (15, np.nextafter(15, 16))]
    shape = Polygon([(0, 0), (30, 0), (30, 20), *slit, (0, 20)])
    assert_allclose(gv.Domain([shape, box(40, 0, 50, 9)]).distance((13, 14), (14, 13)), [10])
    assert gv.Domain([shape, box(30, 0, 50, 9)]).area == pytest.approx(shape.area + 180)


@pytest.mark.filterwarnings("ignore:.*stretches")
def test_a_long_edge_keeps_its_course():
    states = box(-1.5e6, 1.5e6, 0, 2.6e6)
    domain = gv.Domain(states, barriers=in_degrees(LineString([(-118, 41), (-92, 41)])), crs=5070)
    starts, ends = [(-105, 41.0001), (-105, 41.0001)], [(-105, 40.9999), (-105, 41.2)]
    with pytest.warns(gv.InputWarning, match="1 of 2 pairs have no path"):
        assert list(np.isnan(domain.distance(starts, ends, points_crs=4326))) == [True, False]


def test_a_projected_edge_keeps_its_course_in_degrees():
    wall = geopandas.GeoSeries([LineString([(-2e6, 4.5e6), (3e6, 4.5e6)])], crs=32633)
    domain = gv.Domain(SEA, barriers=wall, crs=4326)
    with pytest.warns(gv.InputWarning, match="1 of 2 pairs have no path"):
        found = domain.distance((3e5, 4500010), [(3e5, 4499990), (3e5, 4.6e6)], points_crs=32633)
    assert list(np.isnan(found)) == [True, False]


ISLANDS = {
    "cut": [box(179, -18, 179.99999999999994, -17), box(-180, -18, -179, -17)],
    "jumping": [Polygon([(179, -18), (-179, -18), (-179, -17), (179, -17)])],
    "past 180": [box(179, -18, 181, -17)],
    "before -180": [box(-181, -18, -179, -17)],
}


@pytest.mark.parametrize("island", ISLANDS)
@pytest.mark.parametrize("sea", ["jumping", "east", "west", "projected"])
def test_an_island_on_the_antimeridian_has_no_crack(island, sea):
    shape = {
        "jumping": in_degrees(Polygon([(177, -20), (-177, -20), (-177, -15), (177, -15)])),
        "east": in_degrees(box(177, -20, 183, -15)),
        "west": in_degrees(box(-183, -20, -177, -15)),
        "projected": in_degrees(box(177, -20, 183, -15)).to_crs(32760),
    }[sea]
    walls = [in_degrees(*ISLANDS[island])]
    walls += [walls[0].to_crs(3857)] if island == "cut" else []
    corners = pyproj.Geod(ellps="WGS84").line_length([180, 181, 181, 180], [-19, -18, -17, -16])
    for barriers in walls:
        domain = gv.Domain(shape, barriers=barriers)
        found = domain.distance((180, -19), (180, -16), points_crs=4326)
        assert_allclose(found, [corners], rtol=0.003)


@pytest.mark.filterwarnings("ignore:.*stretches")
def test_a_continent_on_a_pole_is_cut_out_of_a_polar_map():
    ocean = shapely.Point(0, 0).buffer(3e6)
    domain = gv.Domain(ocean, barriers=in_degrees(box(-180, -90, 180, -70)), crs=3031)
    radius = pyproj.Transformer.from_crs(4326, 3031, always_xy=True).transform(0, -70)[1]
    assert domain.area == pytest.approx(ocean.area - np.pi * radius**2, rel=1e-4)
    assert domain.distance((0, 2.9e6), (0, -2.9e6))[0] > np.pi * radius


def test_an_edge_that_may_go_either_way_round_is_warned_of():
    with pytest.warns(gv.InputWarning, match="long way round"):
        domain = gv.Domain(SEA, barriers=box(-170, 44, 170, 50), crs=4326)
    assert domain.area == pytest.approx(gv.Domain(box(6, 36, 20, 44), crs=4326).area, rel=0.003)


def test_barriers_that_all_miss_are_warned_of():
    room = box(0, 0, 9, 9) - box(4, 4, 9, 9)
    for miss in (box(20, 0, 30, 9), box(5, 5, 8, 8), box(-1, -1, 10, 10).exterior):
        with pytest.warns(gv.InputWarning, match="no barrier touches"):
            assert gv.Domain(room, barriers=miss).area == 56
        assert gv.Domain(room, barriers=[miss, LineString([(-5, 1), (15, 1)])]).area == 56


def test_a_wall_in_degrees_is_not_lost_on_a_domain_without_a_system(command):
    Path("yard.wkt").write_text(box(500e3, 6600e3, 501e3, 6601e3).wkt)
    Path("two.csv").write_text("x,y\n500100,6600500\n500900,6600500\n")
    wall = LineString([(500500, 6600100), (500500, 6601100)])
    geopandas.GeoSeries([wall], crs=25832).to_crs(4326).to_file("wall.gpkg")
    assert "--crs" in command("matrix yard.wkt two.csv --barriers wall.gpkg", 1)
    rows, told = command("matrix yard.wkt two.csv --barriers wall.gpkg --crs EPSG:25832")
    assert (float(rows[1]["distance"]), told) == (pytest.approx(800 * 2**0.5, abs=0.01), [])
