"""Bands, contours and longest walks, judged by GEOS, and alike from Python and the command."""

import math
from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import numpy as np
import pytest
import shapely
from conftest import ROOT
from numpy.testing import assert_allclose, assert_array_equal

SEA = [ROOT / "examples/sea.geojson", ROOT / "examples/ports.csv"]


@pytest.fixture
def rooms(command):
    """A room with a wall, and a second that is sealed off. The later site starts at 1."""
    Path("rooms.wkt").write_text("POLYGON((0 0,10 0,10 4,0 4,0 0))")
    Path("walls.wkt").write_text("MULTILINESTRING((4 0,4 3),(8 0,8 4))")
    Path("sites.csv").write_text("name,x,y,wait\nWest,0,0,0\nEast,7,0,1\nAgain,0,0,0\n")

    def run(name, flags):
        job = "rooms.wkt sites.csv --barriers walls.wkt --offset wait -o out.gpkg"
        command(f"{name} {job} {flags}")
        return geopandas.read_file("out.gpkg", layer=name)

    return run


@pytest.mark.parametrize("merge", [False, True])
def test_bands_in_degrees_are_a_coverage_of_their_distances(command, sea, ports, merge):
    command(["bands", *SEA, "--step=25000", "-obands.gpkg", *["--merge"] * merge])
    bands, diagram = geopandas.read_file("bands.gpkg"), gv.voronoi(sea, ports)
    assert bands.is_valid.all()
    assert shapely.coverage_is_valid(bands.geometry.array)
    whole = shapely.coverage_union_all(bands.geometry.array)
    assert len(whole.interiors) == len(sea.geometry[0].interiors)
    assert whole.area == pytest.approx(sea.geometry[0].area, rel=1e-6)
    sites, distances = diagram.nearest(bands.representative_point())
    assert ((bands.min_distance <= distances) & (distances <= bands.max_distance)).all()

    ours = diagram.bands(25_000, merge=merge).to_geodataframe()
    for field in ("min_distance", "max_distance", "area"):
        assert_array_equal(ours[field], bands[field])
    if merge:
        assert bands.min_distance.is_unique
        assert bands["area"].sum() == pytest.approx(diagram.domain.area, rel=1e-12)
    else:
        assert_array_equal(sites, bands.site)
        assert_allclose(bands.groupby("site")["area"].sum(), diagram.areas, rtol=1e-12)
        assert list(ours.index) == list(bands.name) == list(ports.index[bands.site])


def test_bands_around_a_door_and_a_building_add_up_to_their_cells(command):
    room = shapely.box(0, 0, 20, 10)
    sites = [shapely.LineString([(0, 4), (0, 6)]), shapely.box(12, 4, 15, 6)]
    Path("room.wkt").write_text(room.wkt)
    Path("sites.wkt").write_text("\n".join(site.wkt for site in sites))
    command("bands room.wkt sites.wkt --step 1 --crs EPSG:27700 -o bands.gpkg")
    bands, diagram = geopandas.read_file("bands.gpkg"), gv.voronoi(room, sites)
    assert bands.is_valid.all()
    assert shapely.coverage_is_valid(bands.geometry.array)
    assert_allclose(bands.area, bands["area"], atol=1e-3)
    assert_allclose(bands.groupby("site")["area"].sum(), diagram.areas, rtol=1e-12)
    # The first band holds the footprint, a strip along each wall, and a sector at each corner.
    assert_allclose(bands["area"][bands.min_distance == 0], [2 + math.pi / 2, 6 + 10 + math.pi])
    assert_array_equal(diagram.bands(1).area, bands["area"])


def test_breaks_leave_no_gap_unless_they_are_cut_off(rooms):
    bands = rooms("bands", "--breaks 1,2 --keep-unreached")
    assert list(bands.columns[:5]) == ["site", "min_distance", "max_distance", "area", "name"]
    rows = bands[["site", "min_distance", "max_distance"]].fillna(-1).to_numpy().tolist()
    assert rows == [[0, 0, 1], [0, 1, 2], [0, 2, -1], [1, 1, 2], [1, 2, -1], [-1, -1, -1]]
    assert_allclose(bands["area"][[0, 1, 3, 5]], [math.pi / 4, 3 * math.pi / 4, math.pi / 2, 8])
    assert bands["area"].sum() == pytest.approx(40)
    assert shapely.coverage_is_valid(bands.geometry.array)
    assert list(rooms("bands", "--step 0.1 --max-distance 0.35").max_distance) == [
        0.1,
        0.2,
        0.3,
        0.35,
    ]


def test_head_starts_give_bands_below_zero():
    diagram = gv.voronoi(shapely.box(0, 0, 4, 3), [(0, 0)], offsets=[-3])
    assert list(diagram.bands(2).min_distance) == [-4, -2, 0]
    assert list(diagram.bands([0]).min_distance) == [-3, 0]
    assert list(diagram.contours([-3, -1, 9])[1]) == [-1]


def test_contours_have_their_distance(rooms):
    lines = rooms("contours", "--step 1 --max-distance 2")
    assert list(lines["distance"]) == [1, 2]
    assert_allclose(lines.length, [math.pi / 2, 2 * math.pi], rtol=1e-4)
    assert list(rooms("contours", "--breaks 2.5,99")["distance"]) == [2.5]


def test_the_longest_walk_keeps_to_its_side_of_a_wall(rooms):
    walks, cells = rooms("walks", "--max-distance 5.2"), rooms("cells", "")
    assert list(walks.columns[:5]) == ["site", "length", "distance", "over_limit", "name"]
    assert_array_equal(walks["distance"], cells.max_distance)
    assert_allclose(walks["length"], cells.max_distance - cells.wait)
    assert_allclose(walks.length, walks["length"])
    assert list(walks.over_limit[:2]) == list(walks["distance"][:2] > 5.2)
    assert walks.geometry[2] is None

    # The far side of this wall is a step away from the other site.
    wall = shapely.LineString([(5, 0), (5, 4)])
    diagram = gv.voronoi(shapely.box(0, 0, 6, 4), [(2, 0), (5.5, 3)], barriers=wall)
    assert diagram.longest_walks().geometry[0] == shapely.LineString([(5, 4), (2, 0)])


def test_walks_in_degrees_keep_their_sites(sea, ports):
    diagram = gv.voronoi(sea, ports)
    walks = diagram.longest_walks().to_geodataframe()
    assert (walks.crs, list(walks.index)) == (sea.crs, list(ports.index))
    assert_allclose(walks.to_crs(25832).length, diagram.farthest()[1], rtol=2e-3)


@pytest.mark.parametrize(
    ("step", "words"),
    [(0, "above 0"), (1e-9, "give a larger one"), ([2, 1], "ascending"), ([], "ascending"),
     ([1, np.nan], "ascending"), ("wide", "real numbers")],
)  # fmt: skip
def test_levels_that_cannot_be_meant(diagram, step, words):
    for call in (diagram.bands, diagram.contours):
        with pytest.raises(gv.Error, match=words):
            call(step)
