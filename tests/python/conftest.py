import shutil
from pathlib import Path

import geodesic_voronoi as gv
import geopandas
import matplotlib
import pandas
import pytest
import shapely

matplotlib.use("Agg")

ROOT = Path(__file__).parents[2]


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
