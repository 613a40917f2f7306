"""GDAL reads what the command writes, and the command reads what GDAL writes.

The environment variable GVD names the command; the default is the debug build.
"""

import datetime
import json
import os
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pyogrio
import pyproj
import pytest
import shapely
from geographiclib.geodesic import Geodesic
from pyogrio import raw
from shapely.geometry import shape

GVD = Path(os.environ.get("GVD", Path(__file__).parents[2] / "target/debug/gvd")).resolve()
GRID = "EPSG:27700"
ORIGIN = np.array([400_000.0, 300_000.0])
LAKE = shapely.Polygon(
    ORIGIN + np.array([(0, 0), (900, 0), (900, 400), (400, 400), (400, 900), (0, 900)]),
    [ORIGIN + np.array([(100, 100), (200, 100), (200, 200)])],
)
# The last is a duplicate, whose cell is null.
SITES = shapely.points(ORIGIN + np.array([(800, 100), (50, 800), (50, 800)]))
FIELDS = {
    "code": np.array(["007", "010", "3"], object),
    "name": np.array(['Tromsø "北", b', "O'Hare; --", None], object),
    "small": np.array([1, -2, 3], np.int32),
    "big": np.array([2**53 + 1, -1, 0]),
    "real": np.array([0.1, 2.0, -1.25e-3]),
    "flag": np.array([True, False, True]),
    "day": np.array(["2024-02-29", "1999-12-31", "2000-01-01"], "M8[D]"),
}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def gvd(*args, status=0):
    done = subprocess.run([GVD, *map(str, args)], capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stderr
    return done


def features(*args):
    return json.loads(gvd(*args).stdout)["features"]


def moved(geometries, source, target):
    transform = pyproj.Transformer.from_crs(source, target, always_xy=True).transform
    return shapely.transform(geometries, transform, interleaved=False)


def save(path, geometries, fields=None, crs=GRID, **options):
    """`geometries` are in GRID, and are saved in `crs`."""
    geometries, fields = moved(np.atleast_1d(geometries), GRID, crs), fields or {}
    kind = geometries[0].geom_type
    data = shapely.to_wkb(geometries), list(fields.values()), list(fields)
    raw.write(path, *data, crs=crs, geometry_type=kind, **options)
    return path


@pytest.mark.parametrize("ending", ["geojson", "gpkg", "fgb", "shp", "csv"])
@pytest.mark.parametrize("crs", [GRID, "EPSG:4326", "+proj=laea +lat_0=52 +lon_0=-2 +datum=WGS84"])
def test_gdal_reads_cells_with_system_and_attributes(ending, crs):
    inputs = save("lake.gpkg", LAKE, crs=crs), save("sites.gpkg", SITES, FIELDS, crs=crs)
    expected = features("cells", *inputs)
    gvd("cells", *inputs, "-o", f"cells.{ending}")
    meta, _, geometries, values = raw.read(f"cells.{ending}")

    assert pyproj.CRS(meta["crs"]).equals(crs, ignore_axis_order=True)
    assert geometries[2] is None
    for written, feature in zip(shapely.from_wkb(geometries[:2]), expected, strict=False):
        assert written.normalize().equals_exact(shape(feature["geometry"]).normalize(), 0)
    columns = dict(zip(meta["fields"], values, strict=True))
    assert [name for name in columns if name in FIELDS] == list(FIELDS)
    assert list(columns["area"]) == [feature["properties"]["area"] for feature in expected]
    for name, column in FIELDS.items():
        # CSV cannot tell a missing text from an empty one.
        written = [None if isinstance(v, str) and not v else v for v in columns[name]]
        assert written == list(column), name
        assert columns[name].dtype.kind == column.dtype.kind, name


@pytest.mark.parametrize("ending", ["geojson", "geojsonl", "gpkg", "fgb", "shp", "csv"])
def test_gdal_reads_lines_points_and_tables(ending):
    lake, sites = save("lake.gpkg", LAKE), save("sites.gpkg", SITES)
    for kind, args in [
        ("LineString", ["edges", lake, sites]),
        ("Point", ["nearest", lake, sites, sites]),
        ("LineString", ["nearest", lake, sites, sites, "--paths"]),
    ]:
        layer = ["--output-layer", "out"] if ending == "gpkg" else []
        gvd(*args, "-o", f"out.{ending}", *layer)
        written = shapely.from_wkb(raw.read(f"out.{ending}")[2])
        assert list(written) == [shape(feature["geometry"]) for feature in features(*args)]
        assert written[0].geom_type == kind
    gvd("matrix", lake, sites, "-o", f"table.{ending}")
    assert [len(column) for column in raw.read(f"table.{ending}")[3]] == [9, 9, 9]


def test_wkt_is_one_exact_cell_a_line():
    inputs = save("lake.gpkg", LAKE), save("sites.gpkg", SITES)
    lines = gvd("cells", *inputs, "--format", "wkt").stdout.splitlines()
    cells = [shapely.from_wkt(line.removeprefix("SRID=27700;")) for line in lines]
    assert all(line.startswith("SRID=27700;") for line in lines)
    assert cells[:2] == [shape(cell["geometry"]) for cell in features("cells", *inputs)[:2]]
    assert cells[2].is_empty


@pytest.mark.parametrize("ending", ["geojson", "geojsonl", "gpkg", "fgb", "shp", "shp.zip", "kml"])
def test_files_from_gdal_give_the_same_cells(ending):
    expected = features("cells", save("a.gpkg", LAKE), save("b.gpkg", SITES, FIELDS))
    crs = "EPSG:4326" if ending in ("geojsonl", "kml") else GRID
    options = {"fgb": {"SPATIAL_INDEX": "NO"}, "kml": {"driver": "KML"}}.get(ending, {})
    lake = save(f"lake.{ending}", shapely.force_3d(LAKE, 5), crs=crs, **options)
    sites = save(f"sites.{ending}", SITES, FIELDS, crs=crs, **options)
    for domain in (lake, "a.gpkg"):
        for cell, other in zip(features("cells", domain, sites), expected, strict=True):
            cell, other = cell["properties"], other["properties"]
            assert cell["area"] == pytest.approx(other["area"], rel=1e-3)
            # FlatGeobuf has no dates without a time, and KML has few types.
            cell["day"] = cell["day"].removesuffix("T00:00:00")
            kept = ["code", "small", "real"] if ending == "kml" else FIELDS
            assert [cell[name] for name in kept] == [other[name] for name in kept]


@pytest.mark.parametrize("code", [2154, 2263, 3035, 3857, 5070, 25832, 28992, 32633, 4269])
def test_a_prj_without_a_code_is_recognised(code):
    crs = pyproj.CRS(code)
    west, south, east, north = crs.area_of_use.bounds
    centre = shapely.Point((west + east + 360 * (east < west)) / 2, (south + north) / 2)
    centre = shapely.Point(-100, 40) if code == 4269 else centre
    area = moved(centre.buffer(1e-3, quad_segs=1), "EPSG:4326", crs)
    raw.write("a.shp", shapely.to_wkb([area]), [], [], crs=f"EPSG:{code}", geometry_type="Polygon")
    Path("b.csv").write_text(f"lon,lat\n{centre.x},{centre.y}\n")
    name = json.loads(gvd("cells", "a.shp", "b.csv").stdout)["crs"]["properties"]["name"]
    assert name == f"urn:ogc:def:crs:EPSG::{code}"


def test_a_datum_under_a_newer_name_keeps_its_definition():
    area = moved(shapely.Point(25, 62).buffer(1e-4, quad_segs=1), "EPSG:4326", "EPSG:3067")
    raw.write("a.shp", shapely.to_wkb([area]), [], [], crs="EPSG:3067", geometry_type="Polygon")
    Path("b.csv").write_text("lon,lat\n25,62\n")
    gvd("cells", "a.shp", "b.csv", "-o", "cells.gpkg")
    written = raw.read("cells.gpkg")[0]["crs"]
    assert moved(area, written, "EPSG:3067").equals_exact(area, 1e-3)


def test_a_geopackage_gains_a_layer_and_keeps_the_rest():
    save("all.gpkg", LAKE, layer="lake")
    save("all.gpkg", SITES, FIELDS, layer="sites")
    save("all.gpkg", LAKE.buffer(-5), layer="cells")
    args = ["cells", "all.gpkg", "all.gpkg", "-o", "all.gpkg"]
    assert "--domain-layer" in gvd(*args, "--output-layer", "other", status=1).stderr
    assert "would be lost" in gvd(*args, "--domain-layer", "cells", status=1).stderr
    assert 'reading the layer "lake"' in gvd(*args).stderr
    gvd(*args, "--domain-layer", "lake")
    sizes = {
        name: len(raw.read("all.gpkg", layer=name, bbox=LAKE.bounds)[2])
        for name, _ in pyogrio.list_layers("all.gpkg")
    }
    assert sizes == {"lake": 1, "sites": 3, "cells": 2}


def test_a_kmz_and_a_workbook():
    with zipfile.ZipFile("lake.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(save("doc.kml", LAKE, crs="EPSG:4326", driver="KML"))
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Stations")
    sheet.append([None, "Survey of 2024"])
    sheet.append([])
    sheet.append([None, "Code", "Visited", "Latitude", "Longitude"])
    a, b = moved(SITES[:2], GRID, "EPSG:4326")
    sheet.append([None, "007", datetime.date(2024, 2, 29), a.y, a.x])
    sheet.append([None, 8, None, str(b.y).replace(".", ","), b.x])
    book.save("sites.xlsx")
    cells = [cell["properties"] for cell in features("cells", "lake.kmz", "sites.xlsx")]
    assert [(cell["Code"], cell["Visited"]) for cell in cells] == [("007", "2024-02-29"), (8, None)]
    assert sum(cell["area"] for cell in cells) == pytest.approx(LAKE.area, rel=1e-3)


def test_distances_in_degrees_match_geographiclib_within_the_reported_error():
    def around(azimuth, metres):
        end = Geodesic.WGS84.Direct(61, 25, azimuth, metres)
        return end["lon2"], end["lat2"]

    ring = shapely.Polygon([around(azimuth, 1e5) for azimuth in range(0, 360, 15)])
    points = [around(*polar) for polar in np.random.default_rng(1).uniform(0, (360, 9e4), (99, 2))]
    Path("disc.geojson").write_text(shapely.to_geojson(ring))
    Path("points.geojson").write_text(shapely.to_geojson(shapely.multipoints(points)))
    Path("site.csv").write_text("lon,lat\n24,60.5\n")
    rows = features("nearest", "disc.geojson", "site.csv", "points.geojson", "--stats", "s.json")
    error = json.loads(Path("s.json").read_text())["scale_error"]
    truth = [Geodesic.WGS84.Inverse(60.5, 24, y, x)["s12"] for x, y in points]
    assert error < 1e-4
    assert [row["properties"]["distance"] for row in rows] == pytest.approx(truth, rel=error)


def test_cells_across_the_antimeridian_are_a_valid_coverage():
    halves = shapely.MultiPolygon(
        [shapely.box(178.3, -18, 180, -16), shapely.box(-180, -18, -179.1, -17)]
    )
    Path("fiji.geojson").write_text(shapely.to_geojson(halves))
    Path("towns.csv").write_text("lon,lat\n179.8,-16.1\n-179.3,-17.2\n178.5,-17.9\n")
    cells = [shape(cell["geometry"]) for cell in features("cells", "fiji.geojson", "towns.csv")]
    assert shapely.is_valid(cells).all()
    assert shapely.coverage_is_valid(cells)
    assert shapely.union_all(cells).symmetric_difference(halves).area < 1e-5 * halves.area
    vertices = {tuple(xy) for xy in shapely.get_coordinates(cells)}
    assert vertices >= {(178.3, -18), (180, -16), (-179.1, -17), (-179.1, -18)}


@pytest.mark.parametrize("seed", range(4))
def test_thin_subcells_stay_valid_in_degrees(seed):
    rng = np.random.default_rng(seed)
    turns = np.linspace(0, 2 * np.pi, 3000, endpoint=False)
    radii = 2 + np.sin(5 * turns) + rng.uniform(0, 1e-5, len(turns))
    star = shapely.Polygon(np.c_[20 + 2 * radii * np.cos(turns), 65 + radii * np.sin(turns)])
    Path("star.geojson").write_text(shapely.to_geojson(star))
    sites = rng.uniform((15, 62), (25, 68), (6, 2))
    np.savetxt("sites.csv", sites, delimiter=",", header="lon,lat", comments="")
    written = features("cells", "star.geojson", "sites.csv", "--subcells", "--outside", "snap")
    faces = [shape(face["geometry"]) for face in written]
    assert shapely.is_valid(faces).all()
    assert shapely.coverage_is_valid(faces)
