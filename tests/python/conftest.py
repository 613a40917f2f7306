import csv
import os
import shutil
import subprocess
from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import matplotlib
import pandas
import pytest
import shapely
from playwright.sync_api import sync_playwright

matplotlib.use("Agg")

ROOT = Path(__file__).parents[2]
GVD = Path(os.environ.get("GVD", ROOT / "target/debug/gvd")).resolve()


def pytest_addoption(parser):
    parser.addoption("--keep-images", action="store_true", help="renew the pictures in docs/images")


@pytest.fixture
def keep_image(request):
    """Copies a picture that a test has made into the docs, if that was asked for."""

    def keep(file):
        if request.config.getoption("--keep-images"):
            shutil.copy(file, ROOT / "docs/images")

    return keep


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs `gvd` in a scratch folder, and gives its rows of CSV and its warnings.

    A run that is to fail with `status` gives its message.
    """
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        words = line.split() if isinstance(line, str) else line
        done = subprocess.run([GVD, "--quiet", *words], capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        rows = list(csv.DictReader(done.stdout.splitlines()))
        return done.stderr if status else (rows, done.stderr.splitlines())

    return run


@pytest.fixture(scope="session")
def browser():
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    path = os.environ.get("CHROMIUM") or next(found, None)
    if not path:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("needs Chromium on the PATH, or its path in CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def hook():
    """A square with a slot cut from below. Paths from side to side bend at (4, 7) and (5, 7)."""
    return shapely.box(0, 0, 9, 9) - shapely.box(4, 0, 5, 7)


@pytest.fixture
def diagram(hook):
    return gv.voronoi(hook, [(1, 3), (8, 3)])


@pytest.fixture
def sea():
    return geopandas.read_file(ROOT / "examples/sea.geojson")


@pytest.fixture
def ports():
    table = pandas.read_csv(ROOT / "examples/ports.csv", index_col="name")
    points = geopandas.points_from_xy(table.lon, table.lat)
    return geopandas.GeoDataFrame(table, geometry=points, crs=4326)
