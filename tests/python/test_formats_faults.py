"""Files as they come from other programs, and writes that go wrong, through the whole command."""

import json
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
import xlwt
from geographiclib.geodesic import Geodesic
from pyogrio import raw
from test_formats import GRID, GVD, LAKE, SITES, features, gvd, moved, save

SEA = shapely.box(-3, 50, 0, 52)
APART = Geodesic.WGS84.Inverse(50.5, -2.25, 51.75, -0.5)["s12"]
BUOYS = [["name", "lat", "lon"], ["007", 50.5, -2.25], ["b", 51.75, -0.5]]
PLACEMARK = "<Placemark><Point><coordinates>{}</coordinates></Point></Placemark>".format


@pytest.fixture(autouse=True)
def _plain_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sea.wkt").write_text(SEA.wkt)
    Path("room.wkt").write_text("POLYGON ((0 0, 5000 0, 5000 5000, 0 5000, 0 0))")
    Path("xy.csv").write_text("x,y\n-2.25,50.5\n-0.5,51.75\n")


def distances(*args):
    return [float(row.split(",")[2]) for row in gvd("matrix", *args).stdout.split()[1:]]


def contents():
    return {file.name: file.read_bytes() for file in Path().iterdir() if file.name[0] != "."}


@pytest.mark.parametrize(
    "text",
    [
        "lat_deg,lat_min,lon_deg,lon_min\n50,30,-2,15\n51,45,-0,30",
        "lat,lon\n50°30'00''N,2°15'W\nN 51 45,W 0 30",
        "deploy_lat,deploy_long\n50.5,-2.25\n51.75,-0.5",
        "Breite;Länge\n50,5;-2,25\n51,75;-0,5",
        '<gpx><wpt lat="50.5" lon="-2.25"/><wpt lat="51.75" lon="-0.5"/></gpx>',
    ],
)
def test_two_buoys_as_text(text):
    Path("buoys").write_text(text, "utf-8")
    assert distances("sea.wkt", "buoys")[1] == pytest.approx(APART, rel=1e-3)


def test_two_buoys_in_a_folder_and_its_subfolder():
    inner = f"<Folder><name>Old</name>{PLACEMARK('-0.5,51.75')}</Folder>"
    kml = f"<kml><Folder><name>Buoys</name>{PLACEMARK('-2.25,50.5')}{inner}</Folder></kml>"
    Path("a.kml").write_text(kml)
    found = distances("sea.wkt", "a.kml", "--sites-layer", "Buoys")
    assert found == pytest.approx([0, APART, APART, 0], rel=1e-3)


def test_two_buoys_in_workbooks():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Buoys")
    for row, column in np.ndindex(3, 3):
        sheet.write(row + 2, column + 1, BUOYS[row][column])
    book.save("a.xls")
    pd.DataFrame(BUOYS[1:], columns=BUOYS[0]).to_excel("a.ods", index=False)
    with zipfile.ZipFile("a.ods") as plain, zipfile.ZipFile("indented.ods", "w") as indented:
        for name in plain.namelist():
            text = plain.read(name).replace(b"><t", b">\n <t").replace(b"></t", b">\n</t")
            indented.writestr(name, text)
    for name in ("a.xls", "a.ods", "indented.ods"):
        assert distances("sea.wkt", name)[1] == pytest.approx(APART, rel=1e-3)
        assert features("cells", "sea.wkt", name)[0]["properties"]["name"] == "007"


def test_a_geopackage_with_only_wkt2_and_a_surface():
    raw.write("a.gpkg", shapely.to_wkb([SEA]), [], [], crs="EPSG:4326", geometry_type="Polygon")
    with closing(sqlite3.connect("a.gpkg")) as database, database:
        for (trigger,) in list(
            database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        ):
            database.execute(f'DROP TRIGGER "{trigger}"')
        database.execute("ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063")
        database.execute(
            "UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = 'undefined',"
            " definition_12_063 = ? WHERE srs_id = 4326",
            [pyproj.CRS("+proj=longlat +ellps=GRS80").to_wkt()],
        )
        surface = b"GP\0\1\xe6\x10\0\0" + b"\1\x0c\0\0\0\1\0\0\0" + SEA.wkb
        database.execute("UPDATE a SET geom = ?", [surface])
        database.execute("UPDATE gpkg_geometry_columns SET geometry_type_name = 'MULTISURFACE'")
    assert distances("a.gpkg", "xy.csv")[1] == pytest.approx(APART, rel=1e-3)


def test_a_table_is_in_the_system_of_its_prj():
    spot = moved(SITES[0], GRID, "EPSG:4277")
    Path("old.csv").write_text(f"lon,lat\n{spot.x},{spot.y}\n")
    Path("old.prj").write_text(pyproj.CRS(4277).to_wkt("WKT1_ESRI"))
    assert distances(save("lake.gpkg", LAKE), "old.csv", save("b.gpkg", SITES[0]))[0] < 0.01


def test_attributes_as_typed():
    Path("a.csv").write_text("tag;plot;x;y;delay\n12E3;1.10;10,5;10;1.200\n4417;1.1;4000;10;0\n")
    for flags in ([], ["--decimal", "comma"]):
        gvd("cells", "room.wkt", "a.csv", "--offset", "delay", *flags, "-o", "out.gpkg")
        meta, _, _, values = raw.read("out.gpkg")
        columns = dict(zip(meta["fields"], map(list, values), strict=True))
        assert (columns["tag"], columns["plot"]) == (["12E3", "4417"], ["1.10", "1.1"])
        assert columns["delay"] == [1200, 0]
        assert columns["area"][0] < 0.3 * 5000**2


def test_a_shapefile_in_a_code_page_of_dos():
    names = {"name": np.array(["Müller Straße"], object)}
    sites = save("dos.shp", SITES[0], names, encoding="cp850")
    assert "Müller".encode("cp850") in Path("dos.dbf").read_bytes()
    cells = features("cells", save("lake.gpkg", LAKE), sites)
    assert cells[0]["properties"]["name"] == "Müller Straße"


def test_geojson_lines_in_metres_get_a_warning():
    inputs = save("lake.gpkg", LAKE), save("sites.gpkg", SITES[:2])
    assert "as degrees" in gvd("cells", *inputs, "-o", "a.geojsonl", "-q").stderr


@pytest.mark.parametrize(
    "flags",
    [
        "-o posts.shp",
        "-o lake.csv --stats lake.dbf",
        "-o posts.prj --format geojson",
        "-o lake.shx --format parquet",
        "-o lake.prj --format gpkg",
        "-o link.csv",
    ],
)
def test_no_file_of_an_input_is_changed(flags):
    save("lake.shp", LAKE)
    Path("posts.csv").write_text(f"x,y\n{SITES[0].x},{SITES[0].y}\n")
    Path("posts.prj").write_text(pyproj.CRS(GRID).to_wkt("WKT1_GDAL"))
    Path("link.csv").symlink_to("posts.csv")
    before = contents()
    gvd("cells", "lake.shp", "posts.csv", *flags.split(), status=1)
    assert contents() == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the size of files")
@pytest.mark.parametrize("ending", ["gpkg", "shp", "csv", "parquet", "fgb", "geojson"])
@pytest.mark.parametrize("trap", ["trap '' XFSZ", ":"], ids=["fails", "is killed"])
def test_a_write_that_is_cut_off_leaves_the_old_file(ending, trap):
    points = np.random.default_rng(1).uniform(0, 5000, (10_000, 2))
    np.savetxt("many.csv", points, delimiter=",", header="x,y", comments="")
    Path("one.csv").write_text("x,y\n1,1\n")
    start = ["nearest", "room.wkt", "one.csv", "--crs", GRID, "-o", f"out.{ending}"]
    gvd(*start, "one.csv")
    before = contents()
    for blocks in (0, 100, 300):
        capped = ["sh", "-c", f'{trap}; ulimit -c 0; ulimit -f {blocks}; exec "$@"', "sh", GVD]
        done = subprocess.run([*capped, *start, "many.csv"], capture_output=True, text=True)
        assert done.returncode != 0
        assert contents() == before
        if trap != ":":
            assert f"cannot write out.{ending}" in done.stderr
            assert not list(Path().glob(".*"))


def test_a_zipped_drawing_counts_where_nothing_else_would():
    plan = "0 SECTION 2 ENTITIES 0 CIRCLE 10 0 20 50 40 9 0 ENDSEC 0 EOF".replace(" ", "\n")
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("plan.dxf", plan)
    assert gvd("matrix", "a.zip", "xy.csv").stdout.count("\n") == 5
    with zipfile.ZipFile("a.zip", "a") as archive:
        archive.write("sea.wkt")
    done = gvd("cells", "a.zip", "xy.csv")
    assert "passed over plan.dxf" in done.stderr
    assert sum(
        cell["properties"]["area"] for cell in json.loads(done.stdout)["features"]
    ) == pytest.approx(6)
