"""Input past a limit is refused with a message, by a process that is given little memory."""

import struct
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from test_formats import GVD

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")


def refusal(folder, *args, megabytes=400):
    (folder / "room.wkt").write_text("POLYGON ((0 0, 9 0, 9 4, 4 4, 4 9, 0 9))")
    (folder / "sites.csv").write_text("x,y\n5,3\n0.1,8.9\n")
    capped = ["sh", "-c", f'ulimit -v {megabytes * 1024} && exec "$@"', "sh", GVD]
    command = [*capped, "cells", *args, "--threads", "1", "-o", "out.geojson"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    assert not (folder / "out.geojson").exists()
    return done.stderr


@pytest.mark.parametrize(
    ("start", "point"),
    [("POLYGON ((", "0 0,"), ("WKT\n", "POINT(0 0)\n"), ('{"coordinates":[[', "[0,0],")],
)
def test_too_many_points(tmp_path, start, point):
    with (tmp_path / "huge").open("w") as file:
        file.writelines([start, *[point * 1_000_000] * 31])
    assert "30 million points" in refusal(tmp_path, "huge", "sites.csv", megabytes=1000)
    (tmp_path / "huge").unlink()


def test_a_count_larger_than_its_file(tmp_path):
    (tmp_path / "a.wkb").write_bytes(struct.pack("<BIII2d", 1, 3, 2**32 - 1, 2**32 - 1, 0, 0))
    assert "cut off" in refusal(tmp_path, "a.wkb", "sites.csv")


def test_deep_nesting(tmp_path):
    (tmp_path / "a.geojson").write_text('{"coordinates":' + "[" * 10_000_000)
    assert "64 levels" in refusal(tmp_path, "a.geojson", "sites.csv")


@pytest.mark.parametrize(
    ("member", "megabytes", "limit"),
    [("a.wkt", 2100, "2 GiB"), ("xl/workbook.xml", 600, "512 MiB")],
)
def test_a_small_archive_that_unpacks_to_too_much(tmp_path, member, megabytes, limit):
    with (
        zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(member, "w", force_zip64=True) as file,
    ):
        file.writelines([b" " * 2**20] * megabytes)
    assert limit in refusal(tmp_path, "a.zip", "sites.csv")


def test_too_many_columns(tmp_path):
    (tmp_path / "a.csv").write_text("x,y" + ",a" * 20_000 + "\n1,1\n")
    assert "10,000 columns" in refusal(tmp_path, "room.wkt", "a.csv")


def test_a_tiny_tolerance(tmp_path):
    # Each room has a curved border.
    shifts = 10 * np.indices((50, 50)).reshape(2, -1).T[:, None]
    room = [(0, 0), (9, 0), (9, 4), (4, 4), (4, 9), (0, 9)]
    (tmp_path / "a.wkt").write_text(shapely.multipolygons(shapely.polygons(shifts + room)).wkt)
    sites = (shifts + np.array([(5, 3), (0.1, 8.9)])).reshape(-1, 2)
    (tmp_path / "b.wkt").write_text(shapely.multipoints(sites).wkt)
    assert "--tolerance" in refusal(tmp_path, "a.wkt", "b.wkt", "--tolerance", "1e-300")


@pytest.mark.parametrize("flags", [[], ["--all-kinds"]])
def test_a_multipoint_with_many_columns(tmp_path, flags):
    header, points = "".join(f",c{k}" for k in range(5000)), ",".join(["1 1"] * 30_000)
    (tmp_path / "a.csv").write_text(f'WKT{header}\n"MULTIPOINT ({points})"{",1" * 5000}\n')
    assert "100 million attribute values" in refusal(tmp_path, "room.wkt", "a.csv", *flags)


def wide_table(path, rows, columns):
    path.write_text("x,y" + "".join(f",c{k}" for k in range(columns)) + "\n" + "1,1\n" * rows)


def sparse_geojson(path, rows, columns):
    feature = (
        '{"type":"Feature","properties":{"c%d":1},"geometry":{"type":"Point","coordinates":[1,1]}}'
    )
    path.write_text("\n".join(feature % (k % columns) for k in range(rows)))


def sparse_kml(path, rows, columns):
    data = '<ExtendedData><Data name="c%d"><value>1</value></Data></ExtendedData>'
    mark = f"<Placemark>{data}<Point><coordinates>1,1</coordinates></Point></Placemark>"
    path.write_text("<kml>" + "".join(mark % (k % columns) for k in range(rows)) + "</kml>")


def null_parquet(path, rows, columns):
    nulls = dict.fromkeys(map(str, range(columns)), pa.nulls(rows, pa.int8()))
    pq.write_table(pa.table({"x": np.ones(rows), "y": np.ones(rows)} | nulls), path)


def repeated_ods(path, rows, columns):
    cell = f'<table:table-cell office:value="1" table:number-columns-repeated="{columns}"/>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="a">{row}</table:table>')


def stray_xlsx(path, rows, columns):
    book = openpyxl.Workbook()
    for row in [("x", "y")] + [(1, 1)] * (rows // 9):
        book.active.append(row)
    book.active.cell(rows, 9 * columns, "stray")
    book.save(path)


@pytest.mark.parametrize(
    "write", [wide_table, sparse_geojson, sparse_kml, null_parquet, repeated_ods, stray_xlsx]
)
@pytest.mark.parametrize("rows", [45_000, 120_000], ids=["memory", "values"])
def test_a_small_file_that_makes_a_huge_table(tmp_path, write, rows):
    write(tmp_path / "wide", rows, 1000)
    assert "past the limit" in refusal(tmp_path, "room.wkt", "wide", megabytes=1000)


def test_a_small_parquet_file_of_long_texts(tmp_path):
    texts = pa.DictionaryArray.from_arrays(np.zeros(5000, np.int32), ["a" * 1_000_000])
    table = pa.table({"x": np.ones(5000), "y": np.ones(5000), "text": texts})
    pq.write_table(table, tmp_path / "a.parquet")
    assert "past the limit" in refusal(tmp_path, "room.wkt", "a.parquet", megabytes=1000)


@pytest.mark.parametrize("at", [7, 12], ids=["bytes", "values"])
def test_a_parquet_page_that_claims_too_much(tmp_path, at):
    pq.write_table(pa.table({"x": [1.0], "y": [1.0]}), tmp_path / "a.parquet")
    data = (tmp_path / "a.parquet").read_bytes()
    (tmp_path / "a.parquet").write_bytes(data[:at] + b"\xfe\xff\xff\xff\x07" + data[at + 1 :])
    assert "too large" in refusal(tmp_path, "room.wkt", "a.parquet", megabytes=1000)


@pytest.mark.parametrize("entity", ["LINE 11 1", "CIRCLE 40 1", "POINT"])
def test_a_small_drawing_of_many_blocks(tmp_path, entity):
    blocks = f"0 SECTION 2 BLOCKS 0 BLOCK 2 a 0 {entity} 0 ENDBLK 0 ENDSEC"
    grid = "0 SECTION 2 ENTITIES 0 INSERT 2 a 70 3000 71 3000 44 3 45 3 0 ENDSEC 0 EOF"
    (tmp_path / "a.dxf").write_text(f"{blocks} {grid}".replace(" ", "\n"))
    assert "past the limit" in refusal(tmp_path, "a.dxf", "sites.csv", megabytes=1000)
