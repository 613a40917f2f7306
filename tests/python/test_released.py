"""Programs that were written against the first release, edd38b3, keep working.

`released/` holds what that release had: its Python signatures, and a pickle that its code made.
"""

import inspect
import json
import pickle
from dataclasses import fields
from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import pytest
import shapely
from numpy.testing import assert_allclose

RELEASED = Path(__file__).parent / "released"
SIGNATURES = json.loads((RELEASED / "signatures.json").read_text())


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_call_takes_what_it_took(name):
    owner = gv
    for part in name.split("."):
        owner = getattr(owner, part)
    if SIGNATURES[name] == "property":
        assert isinstance(owner, property)
        return
    parameters = inspect.signature(owner).parameters.values()
    now = [f"{p.kind.name} {p.replace(annotation=p.empty)}" for p in parameters]
    assert [one for one in now if one in SIGNATURES[name]] == SIGNATURES[name]
    added = [one for one in now if one not in SIGNATURES[name]]
    assert all(one.startswith("KEYWORD_ONLY") and "=" in one for one in added)


def test_classes_keep_their_bases_and_fields():
    errors = [gv.CrsError, gv.LimitError, gv.OutsideError, gv.ShapeError, gv.UncertifiedError]
    assert all(issubclass(error, gv.Error) for error in errors)
    assert issubclass(gv.Error, ValueError)
    assert issubclass(gv.InputWarning, UserWarning)
    assert [field.name for field in fields(gv.Edges)][:3] == ["geometry", "sites", "length"]
    names = [field.name for field in fields(gv.Subcells)]
    assert names[:4] == ["geometry", "site", "anchor", "anchor_distance"]


def test_its_pickles_open():
    with pytest.warns(gv.InputWarning, match="repaired"):
        room, mended, sea = pickle.loads((RELEASED / "domains.pickle").read_bytes())
    assert_allclose(room.distance((0, 0), (8, 0)), [10])
    assert (room.crs, mended.crs, mended.area, sea.crs) == (None, None, 8, "EPSG:4326")
    wall = geopandas.GeoSeries([shapely.LineString([(10.5, 59), (10.5, 59.8)])], crs=4326)
    anew = gv.Domain(shapely.box(10, 59, 11, 60), barriers=wall.to_crs(25832), crs=4326)
    ends = (10.2, 59.2), (10.8, 59.2)
    assert sea.distance(*ends) == anew.distance(*ends) > 130_000


COMMON = """--threads 1 --barriers all.gpkg --barriers-layer wall --repair
    --separate --outside snap --max-snap 1 --crs planar --domain-layer room --x u --y v
    --decimal point --encoding utf-8"""
SITES = "--sites-crs planar --sites-layer sites"
POINTS = "--points-crs planar --points-layer sites"
DIAGRAM = f"{SITES} --offset u --tolerance 0.1 --engine auto --label name --stats stats.json"
OWN, PLACED = "name,u,v", "domain,snap_distance"
CELLS = "site,area,max_distance,farthest_x,farthest_y"


@pytest.fixture
def run(command):
    room, wall = shapely.box(0, 0, 8, 4), shapely.LineString([(4, 0), (4, 3)])
    sites = {"name": ["a", "b"], "u": [1, 7], "v": [1, 1], "geometry": shapely.points([1, 7], 1)}
    layers = {"room": {"geometry": [room]}, "wall": {"geometry": [wall]}, "sites": sites}
    for name, layer in layers.items():
        geopandas.GeoDataFrame(layer, crs=27700).to_file("all.gpkg", layer=name)
    Path("sites.csv").write_text("name,u,v\na,1,1\nb,7,1\n")
    Path("pairs.csv").write_text("x1,y1,x2,y2\n1,1,7,1\n")
    return command


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("cells all.gpkg sites.csv --max-distance 9 --keep-unreached --engine dijkstra",
         f"{CELLS},{PLACED},{OWN},WKT"),
        ("cells all.gpkg sites.csv --subcells", "site,anchor_x,anchor_y,anchor_distance,WKT"),
        (f"edges all.gpkg all.gpkg {DIAGRAM}", "site_a,site_b,length,label_a,label_b,WKT"),
        (f"nearest all.gpkg all.gpkg sites.csv {DIAGRAM} --paths",
         f"{OWN},site,distance,label,{PLACED},WKT"),
        (f"nearest all.gpkg sites.csv all.gpkg {POINTS}", f"{OWN},site,distance,{PLACED},WKT"),
        ("distance all.gpkg pairs.csv --points-crs planar --paths",
         "x1,y1,x2,y2,distance,domain1,snap_distance1,domain2,snap_distance2,WKT"),
        (f"matrix all.gpkg sites.csv all.gpkg {POINTS}",
         "from,to,distance,from_domain,from_snap_distance,to_domain,to_snap_distance"),
        (f"matrix all.gpkg all.gpkg sites.csv {SITES} --label name --wide", "from,a,b"),
    ],
)  # fmt: skip
def test_flags_and_fields(run, line, names):
    has_table = "sites.csv" in line
    common = COMMON if has_table else COMMON.replace("--x u --y v", "")
    rows, _ = run(f"{line} {common} --format csv --output -")
    assert ",".join(rows[0]) == names


def test_stats_pictures_and_exit_statuses(run):
    run(f"cells all.gpkg all.gpkg {DIAGRAM} --domain-layer room --contours 1 -o map.svg")
    stats = json.loads(Path("stats.json").read_text())
    keys = {
        "engine",
        "vertices",
        "sites",
        "subcells",
        "retries",
        "counts",
        "scale_error",
        "seconds",
    }
    assert keys <= set(stats)
    assert {"read", "build", "write"} <= set(stats["seconds"])
    for ending in ("geojson", "geojsonl", "gpkg", "fgb", "shp", "csv", "wkt", "png", "html"):
        run(f"cells all.gpkg all.gpkg --engine sweep --outside skip -o out.{ending}")
        assert Path(f"out.{ending}").stat().st_size > 0
    run("cells all.gpkg all.gpkg -o all.gpkg --output-layer result")
    assert len(geopandas.read_file("all.gpkg", layer="result")) == 2
    assert run("cells missing.wkt sites.csv --outside error --decimal comma", 1)
    assert run("cells", 2)
