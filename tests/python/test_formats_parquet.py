"""GeoParquet, exchanged with GeoPandas and PyArrow."""

import datetime
import decimal
import json
from pathlib import Path

import geopandas
import pyarrow as pa
import pyarrow.parquet as pq
import pyproj
import pytest
import shapely
from shapely.geometry import shape
from test_formats import (
    FIELDS,
    GRID,
    LAKE,
    SITES,
    features,
    gvd,
    in_scratch_folder,  # noqa: F401
    moved,
    save,
)

COLUMNS = {name: values.tolist() for name, values in FIELDS.items()}


def frames():
    lake = geopandas.GeoDataFrame(geometry=[LAKE], crs=GRID)
    return lake, geopandas.GeoDataFrame(COLUMNS, geometry=SITES, crs=GRID)


@pytest.mark.parametrize(
    "options",
    [{"compression": name} for name in (None, "snappy", "gzip", "brotli", "lz4", "zstd")]
    + [{"geometry_encoding": "geoarrow"}, {"write_covering_bbox": True}, {"row_group_size": 1}],
    ids=str,
)
def test_it_gives_the_same_cells_as_a_geopackage(options):
    for name, frame in zip(["lake", "sites"], frames(), strict=True):
        frame.to_parquet(name, **options)
    expected = gvd("cells", save("a.gpkg", LAKE), save("b.gpkg", SITES, FIELDS)).stdout
    assert gvd("cells", "lake", "sites").stdout == expected


def test_geopandas_reads_cells_with_their_attributes():
    inputs = save("lake.gpkg", LAKE), save("sites.gpkg", SITES, FIELDS)
    gvd("cells", *inputs, "-o", "cells.parquet")
    cells = geopandas.read_parquet("cells.parquet")
    expected = [cell["geometry"] and shape(cell["geometry"]) for cell in features("cells", *inputs)]
    assert list(cells.geometry) == expected
    assert cells.crs.to_epsg() == 27700
    assert pq.read_table("cells.parquet", columns=list(COLUMNS)).to_pydict() == COLUMNS
    gvd("cells", *inputs, "-o", "again.parquet")
    assert Path("again.parquet").read_bytes() == Path("cells.parquet").read_bytes()


def test_a_long_plain_table_keeps_its_types():
    noon = datetime.datetime(2024, 2, 29, 12, 0, 0, 250_000)
    row = {"x": 400_050.0, "y": 300_050, "at": noon, "utc": noon.replace(tzinfo=datetime.UTC)}
    row |= {"blob": b"\0\1", "price": decimal.Decimal("1.25"), "tags": ["a", None]}
    rows = [row] * 70_000 + [dict.fromkeys(row)]
    pq.write_table(pa.Table.from_pylist(rows), "points.parquet")
    inputs = save("lake.gpkg", LAKE), save("sites.gpkg", SITES), "points.parquet"
    gvd("nearest", *inputs, "-o", "out.parquet")
    written = pq.read_table("out.parquet", columns=[*row, "site"]).to_pylist()
    assert written[:-1] == [row | {"tags": '["a",null]', "site": 1}] * 70_000
    assert written[-1] == dict.fromkeys([*row, "site"])

    gvd("matrix", *inputs[:2], "-o", "matrix.parquet")
    assert pq.read_table("matrix.parquet").shape == (9, 3)
    assert b"geo" not in (pq.read_metadata("matrix.parquet").metadata or {})


# Each projection that is spelt out, feet, northing first, other meridians, and some that are not.
CODES = [4326, 4258, 3857, 32633, 5105, 2154, 2263, 3034, 3035, 5070, 28992, 3031, 3413, 2056]
CODES += [3375, 3068, 5880, 24200, 27572, 20790, 31281, 5514, 32661, 3395, 2050, 27200]


@pytest.mark.parametrize("code", CODES)
def test_the_system_that_is_written_is_the_true_one(code):
    west, south, _, north = pyproj.CRS(code).area_of_use.bounds
    spot = shapely.Point(west + 0.1, (south + north) / 2)
    Path("a.wkt").write_text(moved(spot.buffer(0.01, quad_segs=1), 4326, code).wkt)
    Path("b.wkt").write_text(moved(spot, 4326, code).wkt)
    said = gvd("cells", "a.wkt", "b.wkt", "--crs", f"EPSG:{code}", "-o", "c.parquet").stderr
    crs = json.loads(pq.read_metadata("c.parquet").metadata[b"geo"])["columns"]["geometry"]["crs"]
    assert isinstance(crs, str) == ("PROJJSON" in said) == (code in CODES[-8:])
    cells = geopandas.read_parquet("c.parquet")
    assert moved(spot, 4326, cells.crs).distance(moved(spot, 4326, code)) < 1e-6
    assert json.loads(gvd("cells", "c.parquet", "b.wkt").stdout)["features"]


@pytest.mark.parametrize(
    "crs",
    [
        "+proj=laea +lat_0=52 +lon_0=-2 +datum=WGS84",
        "+proj=lcc +lat_0=50 +lat_1=51 +lat_2=54 +lon_0=-2 +datum=WGS84 +units=us-ft",
        "EPSG:27700+5701",
    ],
)
def test_a_system_without_a_code_of_its_own(crs):
    lake, sites = frames()
    lake.to_crs(crs).to_parquet("lake.parquet")
    sites.to_crs(4326).to_parquet("sites.parquet")
    gvd("nearest", "lake.parquet", "sites.parquet", "sites.parquet", "-o", "out.parquet")
    # Datums are shifted to within some metres.
    assert geopandas.read_parquet("out.parquet").to_crs(GRID).distance(sites).max() < 5


def test_a_damaged_file_is_refused():
    frames()[0].to_parquet("lake.parquet")
    whole, sites = Path("lake.parquet").read_bytes(), save("sites.gpkg", SITES)
    for data in (whole[:-1], whole[:100], whole[:4] + b"\xff" * 60 + whole[64:], b"x,y\n"):
        Path("bad.parquet").write_bytes(data)
        said = gvd("cells", "bad.parquet", sites, status=1).stderr
        assert said.startswith("error: bad.parquet")
        assert "export it again" in said
