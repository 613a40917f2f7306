"""`gvd raster` beside least-cost distances on the same grid, and its memory on a huge one."""

import argparse
import math
from pathlib import Path
from timeit import repeat

import numpy as np
import rasterio
from numpy.typing import NDArray
from scipy.spatial import KDTree

from . import inputs, shapes
from .measure import Bench
from .peers import least_cost
from .report import Page, number, seconds, table

Grid = NDArray[np.float64]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "NAME.wkt, with NAME.sites.csv beside it; none: 1,000 generated islands"
    parser.add_argument("shape", nargs="?", type=Path, help=about)
    parser.add_argument("--width", type=int, default=4096, help="of the grid that both fill")
    parser.add_argument("--pixels", type=float, default=1e9, help="of the huge grid")


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    wkt = inputs.pick(args.shape, bench.scratch, shapes.islands, 100_000, 20)
    (domain, sites), tif = inputs.read(wkt), bench.scratch / "raster.tif"
    left, bottom, right, top = domain.bounds

    # A grid starts on a multiple of its pixel, which as a rule takes one more column.
    pixel = (right - left) / (args.width - 1)
    ours = {"all cores": bench.raster(wkt, pixel, tif)}
    ours["one core"] = bench.raster(wkt, pixel, tif, "--threads=1")
    if not tif.exists():
        raise SystemExit(f"gvd raster: {ours['one core'].fault}")
    exact, theirs, their_seconds = fill_again(tif, sites, bench.repeats)
    times = [["scikit-image", number(their_seconds), "1", "-"]]
    for name, one in ours.items():
        figures = map(number, [their_seconds / one.seconds, one.peak_bytes / 1e6])
        times.append([f"`gvd raster`, {name}", seconds(one), *figures])
    header = [f"{wkt.stem}, {size(tif)}", "seconds", "times as fast", "peak MB"]

    huge = bench.raster(wkt, math.sqrt((right - left) * (top - bottom) / args.pixels), tif)
    memory = f"A grid of {args.pixels:,.0f} pixels: {huge.fault}."
    if not huge.fault:
        memory = (
            f"A grid of {size(tif)} takes {seconds(huge)} s and {number(huge.peak_bytes / 1e6)} MB "
            f"of memory, and its file has {number(tif.stat().st_size / 1e6)} MB."
        )
    page.write("rasters", table(header, times), error_table(exact, theirs, pixel), memory)


def size(tif: Path) -> str:
    with rasterio.open(tif) as file:
        return f"{file.width:,} by {file.height:,} pixels"


def fill_again(tif: Path, sites: shapes.Points, repeats: int) -> tuple[Grid, Grid, float]:
    """Our distances, the least-cost ones over the same pixels, and the seconds that those take."""
    with rasterio.open(tif) as file:
        exact, pixel = file.read(1).astype(np.float64), file.res[0]
        columns, rows = ~file.transform @ sites.T
    # The pixel of a site by the shore may count as land.
    inside = np.argwhere(np.isfinite(exact))
    nearest = KDTree(inside + 0.5, balanced_tree=False).query(np.column_stack([rows, columns]))[1]
    call = least_cost(np.isfinite(exact), pixel, inside[nearest])
    found: dict[str, Grid] = {}
    times = repeat(lambda: found.update(costs=call()), number=1, repeat=repeats)
    return exact, found["costs"], min(times)


def error_table(exact: Grid, theirs: Grid, pixel: float) -> str:
    reached = np.isfinite(theirs) & (exact > 0)
    error = (theirs - exact)[reached]
    median, high = np.percentile(100 * np.abs(error) / exact[reached], [50, 99])
    missed = np.count_nonzero(np.isfinite(exact) & np.isinf(theirs))
    rows = [
        ["Median error", f"{number(median)}%"],
        ["99th percentile", f"{number(high)}%"],
        ["Most too long", f"{number(error.max() / pixel)} pixels"],
        ["Most too short", f"{number(-error.min() / pixel)} pixels"],
        ["Reachable pixels that it never reaches", f"{missed:,}"],
    ]
    return table([f"least cost, with pixels of {number(pixel)}", "off by"], rows)
