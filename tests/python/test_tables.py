"""DataFrames: their columns are found by name, and a long one is a batch."""

import geodesic_voronoi as gv
import geopandas
import numpy as np
import pandas
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal
from pandas import DataFrame

SEA = shapely.box(-11, 59, -10, 60)
LON, LAT = [-10.25, -10.5], [59.5, 59.75]


@pytest.mark.parametrize(
    "columns",
    [
        {"lat": LAT, "lon": LON},
        {"y": LAT, "x": LON},
        {"id": [7, 8], "Breite": LAT, "name": ["a", "b"], "Länge": LON},
        {"stop_lat": LAT, "stop_lon": LON, 3: [0, 0]},
        {"Latitude (N)": LAT, "Longitude (W)": [10.25, 10.5]},
        {"lat": ["59°30'N", "59°45'N"], "lon": ["10°15'W", "10°30'W"]},
        {"lat_lon": ["59.5, -10.25", "59.75, -10.5"]},
        {"lat": pandas.array(LAT, "Float32"), "lon": pandas.array(LON, "Float64")},
        {"a": LON, "b": LAT},
        {0: LON, 1: LAT},
    ],
    ids=lambda columns: ",".join(map(str, columns)),
)
def test_columns_are_found_as_in_a_csv(columns):
    sites = gv.voronoi(SEA, DataFrame(columns), crs=4326).sites
    assert_allclose(sites, np.column_stack([LON, LAT]), atol=1e-9)


def test_one_row_is_found_by_name_too():
    table, domain = DataFrame({"lat": LAT, "lon": LON}), gv.Domain(SEA, crs=4326)
    assert_array_equal(domain.distance(table.iloc[0], table.iloc[1]), domain.matrix(table)[0, 1])


@pytest.mark.parametrize("dtype", ["float64", "Float64", "object", "string"])
def test_a_row_without_coordinates_keeps_its_place(hook, dtype):
    table = DataFrame({"y": [None, 3.0], "x": [None, 1.0]}).astype(dtype)
    with pytest.warns(gv.InputWarning, match="site 0 has no coordinates"):
        assert_allclose(gv.voronoi(hook, table, outside="skip").areas, [0, 74])


def test_columns_named_as_degrees_are_transformed_or_warned_of():
    table, sea = DataFrame({"lat": LAT, "lon": LON}), geopandas.GeoSeries([SEA], crs=4326)
    assert_allclose(
        gv.Domain(sea.to_crs(32629)).matrix(table), gv.Domain(sea).matrix(table), rtol=1e-3
    )
    with pytest.warns(gv.InputWarning, match="distances are in degrees"):
        gv.voronoi(SEA, table)


def test_the_cells_keep_the_columns_of_a_data_frame(hook):
    table = DataFrame({"name": ["a", "b"], "y": 3, "x": [1, 8], "delay": 0}, index=[5, 5])
    cells = gv.voronoi(hook, table, offsets="delay").to_geodataframe()
    assert cells[list(table)].equals(table)
    assert list(table) == ["name", "y", "x", "delay"]
    assert_allclose(cells.geometry.area, [37, 37])


@pytest.fixture
def track():
    """People come and go, and rows are sorted by person, with an index that repeats."""
    rng = np.random.default_rng(0)
    rows = [(who, time) for who in range(6) for time in range(20 * who, 200 + 7 * who)]
    table = DataFrame(rows, columns=["id", "Frame"], index=rng.integers(0, 99, len(rows)))
    return table.assign(y=rng.uniform(0, 9, len(rows)), x=rng.uniform(0, 4, len(rows)))


def test_a_long_table_gives_what_its_frames_give_one_by_one(hook, track):
    domain = gv.Domain(hook)
    cells = domain.cells_batch(track, max_distance=2)
    assert cells.index.equals(track.index)
    assert cells[list(track)].equals(track)
    for time, people in track.groupby("Frame"):
        alone = domain.voronoi(people).to_geodataframe(max_distance=2)
        assert cells[cells.Frame == time].to_wkb().equals(alone.to_wkb())


def test_the_frame_may_be_any_column_or_a_level_of_the_index(hook, track):
    domain = gv.Domain(hook)
    areas = domain.cells_batch(track)["area"].to_numpy()
    timed = track.assign(Frame=0, time=pandas.to_datetime(track.Frame, unit="s"))
    assert_array_equal(domain.cells_batch(timed, frame="time")["area"], areas)
    assert_array_equal(domain.cells_batch(track.set_index(["id", "Frame"]))["area"], areas)
    points = geopandas.GeoDataFrame(track[["Frame"]], geometry=shapely.points(track[["x", "y"]]))
    assert_array_equal(domain.cells_batch(points)["area"], areas)
    assert list(domain.cells_batch(track[:0])) == list(domain.cells_batch(track))


def test_a_fault_in_a_long_table_names_its_frame_or_row(hook):
    domain, table = gv.Domain(hook), DataFrame({"t": ["a", "b", None], "x": [1, 50, 1], "y": 1})
    with pytest.raises(gv.Error, match="no column 'frame'; give frame= one of"):
        domain.cells_batch(table)
    with pytest.raises(gv.Error, match="row 2 of the table has no 't'"):
        domain.cells_batch(table, frame="t")
    with pytest.raises(gv.OutsideError, match=r"^frame b: "):
        domain.cells_batch(table[:2], frame="t")
    with pytest.warns(gv.InputWarning, match=r"^frame b: "):
        assert list(domain.cells_batch(table[:2], frame="t", outside="skip")["area"]) == [74, 0]
