"""Rasters, as GDAL reads them back, against `nearest` at the centres of their pixels."""

import warnings
from pathlib import Path

import geodesic_voronoi as gv
import numpy as np
import pytest
import rasterio
import shapely
from conftest import ROOT
from numpy.testing import assert_allclose, assert_array_equal
from pyproj import CRS, Geod
from rasterio import Affine

EXAMPLES = ROOT / "examples"
SEA = [EXAMPLES / "sea.geojson", EXAMPLES / "ports.csv"]
FLOOR = [EXAMPLES / "floor.wkt", EXAMPLES / "exits.csv", "--barriers", EXAMPLES / "walls.wkt"]


def centres(file):
    rows, columns = np.indices(file.shape) + 0.5
    return np.column_stack([axis.ravel() for axis in file.transform @ (columns, rows)])


def nearest(diagram, file, crs=None):
    with warnings.catch_warnings(action="ignore", category=gv.InputWarning):
        found = diagram.nearest(centres(file), points_crs=crs)
    return [values.reshape(file.shape) for values in found]


def assert_holds(file, distances):
    band = file.read(1, masked=True)
    assert 0 < band.count() < band.size
    assert_array_equal(band.mask, np.isnan(distances))
    assert_allclose(band.filled(np.nan), distances, rtol=1e-7)


def template(crs, transform, shape=(70, 90), tags=(), **options):
    place = {"crs": crs, "transform": transform, "height": shape[0], "width": shape[1]}
    with rasterio.open("grid.tif", "w", count=1, dtype="uint8", **place, **options) as file:
        file.update_tags(**dict(tags))


@pytest.fixture
def floor():
    shape, walls = (
        shapely.from_wkt((EXAMPLES / f"{n}.wkt").read_text()) for n in ("floor", "walls")
    )
    return gv.voronoi(shape, [(0, 10), (38, 0), (48, 27)], barriers=walls)


# Pixels of 0.8 have their centres on the walls at 2, 14 and 18.
@pytest.mark.parametrize("pixel", [0.8, 0.11])
def test_a_plan(command, floor, pixel):
    for name, flags in {"d": [], "p": ["--float64"], "s": ["--value=site"]}.items():
        command(["raster", *FLOOR, f"--pixel={pixel}", f"-o{name}.tif", *flags])
    with rasterio.open("d.tif") as file:
        sites, distances = nearest(floor, file)
        assert_holds(file, distances)
        assert (file.dtypes, file.block_shapes) == (("float32",), [(256, 256)])
        assert (file.compression.name, file.crs, file.res) == ("deflate", None, (pixel, pixel))
        assert floor.raster(pixel).transform == file.transform[:6]
    with rasterio.open("p.tif") as precise, rasterio.open("s.tif") as of_sites:
        assert_array_equal(precise.read(1), distances)
        assert_array_equal(of_sites.read(1), sites)
        assert of_sites.nodata == -1
    assert_array_equal(floor.raster(pixel).values, distances)
    assert_array_equal(floor.raster(pixel, value="site").values, sites)


def test_lines_and_polygons_as_sites(command):
    room, late = shapely.Polygon([(0, 0), (20, 1), (19, 12), (1, 10)]), [0, 0, 1.5]
    sites = [shapely.LineString([(4, 0.2), (8, 0.4)]), shapely.box(3, 5, 7, 8)]
    sites.append(shapely.Point(15, 6).buffer(2))
    Path("room.wkt").write_text(room.wkt)
    rows = (f'{wait},"{site}"\n' for wait, site in zip(late, sites, strict=True))
    Path("sites.csv").write_text("late,WKT\n" + "".join(rows))
    for value in ("distance", "site"):
        command(
            f"raster room.wkt sites.csv --offset late --pixel 0.4 --value {value} -o{value}.tif"
        )
    diagram = gv.voronoi(room, sites, offsets=late)
    with rasterio.open("distance.tif") as file, rasterio.open("site.tif") as of_sites:
        owners, distances = nearest(diagram, file)
        assert_holds(file, distances)
        assert_array_equal(of_sites.read(1), owners)
        straight = shapely.distance(shapely.points(centres(file))[:, None], sites) + late
    assert_allclose(distances[owners >= 0], straight.min(axis=1)[owners.ravel() >= 0], 0, 1e-8)
    assert_array_equal(diagram.raster(0.4).values, distances)


def test_degrees_take_their_pixel_in_metres(command, sea, ports):
    command(["raster", *SEA, "--pixel=1500", "--max-distance=90000", "-oa.tif", "--threads=1"])
    command(["raster", *SEA, "--pixel=1500", "--max-distance=90000", "-ob.tif", "--threads=3"])
    assert Path("a.tif").read_bytes() == Path("b.tif").read_bytes()
    with rasterio.open("a.tif") as file:
        distances = nearest(gv.voronoi(sea, ports), file)[1]
        assert_holds(file, np.where(distances > 90_000, np.nan, distances))
        assert (file.crs, file.units, file.descriptions) == ("EPSG:4326", ("m",), ("distance",))
        assert shapely.box(*file.bounds).contains(sea.union_all())
        (x, y), (wide, high) = shapely.box(*sea.total_bounds).centroid.coords[0], file.res
    sides = Geod(ellps="WGS84").inv([x, x], [y, y], [x + wide, x], [y, y + high])[2]
    assert_allclose(sides, 1500, rtol=1e-5)


LOCAL = "+lat_0=56 +lon_0=10 +x_0=400000 +y_0=6200000"
METRES = Affine(4000, 0, 220_000, 0, -6000, 6_420_000)
FEET, POLAR = Affine.scale(3.3) @ METRES, Affine(5e3, 0, -2e5, 0, -7e3, -35e5)


@pytest.mark.parametrize(
    ("crs", "transform", "options"),
    [
        ("EPSG:25832", METRES, {}),
        ("EPSG:25832", METRES @ Affine.rotation(-10), {"BIGTIFF": "YES", "compress": "lzw"}),
        ("EPSG:25832", METRES, {"tags": {"AREA_OR_POINT": "Point"}, "ENDIANNESS": "BIG"}),
        ("EPSG:25832+5799", METRES, {"tiled": True, "compress": "zstd"}),
        ("EPSG:3857", Affine(9000, 0, 800_000, 0, 9000, 7_200_000), {}),
        ("EPSG:4230", Affine(0.07, 0, 7.2, 0, -0.06, 58.1), {}),
        ("ESRI:54009", Affine(8000, 0, 400_000, 0, -8000, 6_750_000), {}),
        (f"+proj=laea {LOCAL} +ellps=GRS80", METRES, {}),
        (f"+proj=aea +lat_1=54 +lat_2=58 {LOCAL} +datum=WGS84", METRES, {}),
        (f"+proj=lcc +lat_1=54 +lat_2=58 {LOCAL} +datum=WGS84 +units=ft", FEET, {}),
        (f"+proj=tmerc +k=0.999 {LOCAL} +ellps=intl +towgs84=-87,-98,-121", METRES, {}),
        ("+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121", METRES, {}),
        ("+proj=stere +lat_0=90 +lat_ts=70 +lon_0=10 +datum=WGS84", POLAR, {}),
        ("+proj=sinu +R=6371007.181", Affine(5000, 0, 450_000, 0, -6000, 6_450_000), {}),
    ],
)
def test_like_takes_the_grid_and_its_system(command, sea, ports, crs, transform, options):
    template(crs, transform, **options)
    command(["raster", *SEA, "--like=grid.tif", "-oout.tif"])
    diagram = gv.voronoi(sea, ports)
    with rasterio.open("grid.tif") as like, rasterio.open("out.tif") as file:
        assert (file.crs, file.transform, file.shape) == (like.crs, like.transform, like.shape)
        distances = nearest(diagram, file, crs)[1]
        assert_holds(file, distances)
        with warnings.catch_warnings(action="ignore", category=gv.InputWarning):
            for grid in (like, "grid.tif"):
                assert_allclose(diagram.raster(like=grid).values, distances, rtol=1e-7)


def test_files_beside_the_grid_count_as_they_do_for_gdal(command):
    def assert_is_like_the_grid():
        command(["raster", *SEA, "--like=grid.tif", "-oout.tif"])
        with rasterio.open("grid.tif") as like, rasterio.open("out.tif") as file:
            assert file.crs == like.crs == "EPSG:25832"
            assert file.transform == like.transform == turned

    turned, auxiliary = Affine(4000, 500, 220_000, 250, -6000, 6_420_000), Path("grid.tif.aux.xml")
    template("EPSG:25833", METRES)
    place = f"<GeoTransform>{str(turned.to_gdal())[1:-1]}</GeoTransform>"
    auxiliary.write_text(f"<PAMDataset><SRS>{CRS(25832).to_wkt()}</SRS>{place}</PAMDataset>")
    assert_is_like_the_grid()

    template("EPSG:25832", turned, PROFILE="BASELINE", TFW="YES")
    auxiliary.write_text(f"<PAMDataset><SRS>{CRS(25832).to_wkt('WKT1_GDAL')}</SRS></PAMDataset>")
    assert_is_like_the_grid()
    Path("grid.tfw").write_text("4000\n0\n")
    assert "grid.tfw: the place" in command(["raster", *SEA, "--like=grid.tif", "-oout.tif"], 1)


def test_a_system_without_a_code_is_written_as_wkt(command):
    crs = CRS(f"+proj=laea {LOCAL} +ellps=GRS80")
    command(["raster", *FLOOR, "--pixel=1", "--crs", crs.to_wkt("WKT1_GDAL"), "-oout.tif"])
    with rasterio.open("out.tif") as file:
        assert CRS(file.crs).equals(crs)
    command(["raster", *FLOOR, "--like=out.tif", "--crs", crs.to_wkt("WKT1_GDAL"), "-oagain.tif"])
    assert Path("again.tif").read_bytes() == Path("out.tif").read_bytes()


def test_a_channel_thinner_than_a_pixel_connects():
    ponds = shapely.box(0, 0, 2, 2) | shapely.box(2, 0.9, 4, 0.901) | shapely.box(4, 0, 6, 2)
    values = gv.voronoi(ponds, [(0.5, 0.9)]).raster(1).values
    assert_allclose(values[1], [0.4, 1.077, np.nan, np.nan, 4.14, 5.052], atol=1e-3)


def test_across_the_antimeridian():
    halves = [shapely.box(179, -17, 180, -16), shapely.box(-180, -17, -179.5, -16.5)]
    diagram = gv.voronoi(halves, [(179.2, -16.2)], crs=4326)
    raster = diagram.raster(5000)
    assert raster.values.shape[1] < 40
    assert_array_equal(diagram.raster(like=raster).values, raster.values)
    world = gv.Raster(np.empty((30, 3600)), (0.1, 0, -180, 0, -0.1, -15), "EPSG:4326", 0)
    for grid in (raster, world):
        points = np.column_stack([axis.ravel() for axis in np.meshgrid(grid.x, grid.y)])
        with pytest.warns(gv.InputWarning, match="outside"):
            expected = diagram.nearest(points)[1]
        assert_array_equal(diagram.raster(like=grid).values.ravel(), expected)
        assert np.isfinite(expected).sum() > 100


def test_of_features_that_overlap_the_first_has_the_pixel(command):
    boxes = [shapely.box(0, 0, 2, 1), shapely.box(1, 0, 4, 1), shapely.box(3, 0, 6, 1)]
    Path("rooms.wkt").write_text("\n".join(box.wkt for box in boxes))
    Path("sites.csv").write_text("x,y\n5.5,0.5\n2.5,0.5\n")
    command("raster rooms.wkt sites.csv --separate --pixel 1 --value site -o out.tif")
    with rasterio.open("out.tif") as file:
        assert file.read(1).tolist() == [[-1, -1, 1, 1, 0, 0]]


def test_python_gives_what_rasterio_writes(sea, ports, tmp_path):
    raster = gv.voronoi(sea, ports).raster(5000)
    with rasterio.open(tmp_path / "out.tif", "w", **raster.profile) as file:
        file.write(raster.values, 1)
    with rasterio.open(tmp_path / "out.tif") as file:
        assert file.crs == "EPSG:4326"
        assert_holds(file, raster.values)
        assert_allclose(file.xy(3, 5), (raster.x[5], raster.y[3]))


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--pixel 0.01 -o out.tif", 1, "pixels (39,"),
        ("--pixel 1e-300 -o out.tif", 1, "give a larger pixel"),
        ("--pixel 1e6 -o out.tif", 1, "give a smaller pixel"),
        ("--pixel 900 -o out.png", 2, "NAME.tif"),
        ("--pixel 900 -o -", 2, "needs a file"),
        ("--pixel 900 --like grid.tif -o out.tif", 2, "cannot be used with"),
        ("-o out.tif", 2, "--pixel"),
        ("--like grid.tif -o grid.tif", 1, "this is an input"),
        ("--like missing.tif -o out.tif", 1, "missing.tif"),
        ("--like cut.tif -o out.tif", 1, "cut.tif: it is no readable GeoTIFF"),
        ("--like grid.tif -o out.tif", 1, "--like-crs"),
    ],
)
def test_a_refusal_leaves_no_file(command, flags, status, words):
    template("+proj=vandg +datum=WGS84", METRES)
    Path("cut.tif").write_bytes(Path("grid.tif").read_bytes()[:40])
    assert words in command(["raster", *SEA, *flags.split()], status)
    assert sorted(path.name for path in Path().iterdir()) == ["cut.tif", "grid.tif"]


def test_a_grid_that_misses_is_a_warning_and_old_overviews_go(command):
    template("EPSG:25833", Affine.translation(3e6, 0) @ METRES)
    Path("out.tif.ovr").touch()
    assert "no pixel has a value" in command(["raster", *SEA, "--like=grid.tif", "-oout.tif"])[1][0]
    assert not Path("out.tif.ovr").exists()
    template("EPSG:25833", METRES)
    command(["raster", *SEA, "--like=grid.tif", "--like-crs=25832", "-oout.tif"])
    with rasterio.open("out.tif") as file:
        assert file.crs == "EPSG:25832"


def test_python_refuses_what_cannot_be_meant(floor):
    with pytest.raises(gv.LimitError, match="1,440,000,000 pixels are too many"):
        floor.raster(0.001)
    for arguments in ({}, {"pixel": -1}, {"like": 3}, {"pixel": 1, "value": "area"}):
        with pytest.raises(gv.Error):
            floor.raster(**arguments)
