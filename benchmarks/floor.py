"""Our build, on one thread and on all, beside the crates i_triangle and delaunator on one."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from . import inputs, shapes
from .measure import ROOT, Bench
from .report import Page, number, seconds, table
from .shapes import Points


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "NAME.wkt files, or folders of them, each with a NAME.sites.csv; none: a coast"
    parser.add_argument("inputs", nargs="*", type=Path, help=about)
    parser.add_argument("--vertices", type=int, default=1_000_000, help="of the generated coast")
    parser.add_argument("--sites", type=int, default=1_000_000, help="in the box")
    program, about = ROOT / "target/release/gvd-yardsticks", "the program in benchmarks/yardsticks"
    parser.add_argument("--yardsticks", type=Path, default=program, help=about)


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    if min(args.vertices, args.sites) < 100:
        raise SystemExit("--vertices and --sites must be at least 100")
    if not args.yardsticks.is_file():
        raise SystemExit(f"{args.yardsticks}: not found; `benchmarks/run floor` builds it")

    def row(file: Path, crate: str, points: Points, count: int) -> list[str]:
        """The crate takes `points`, and our memory is shared out among `count`."""
        print(file.stem, file=sys.stderr)
        doubles = bench.scratch / "points.f64"
        points.astype("<f8").tofile(doubles)
        theirs = bench.self_timed(args.yardsticks, crate, doubles)
        one, every = (replace(bench, threads=threads).ours(file) for threads in (1, 0))
        pairs = (one, theirs), (every, theirs), (one, every)
        times = [seconds(each) for each in (theirs, one, every)]
        ratios = [number(above.seconds / below.seconds) for above, below in pairs]
        return [file.stem, f"{count:,}", *times, *ratios, number(every.peak_bytes / count)]

    n, shores = args.vertices, []
    files = inputs.find(args.inputs) or [inputs.generate(bench.scratch, shapes.coast, n, n // 100)]
    for file in files:
        domain, sites = inputs.read(file)
        corners = rings(domain)
        count = np.count_nonzero(np.isfinite(corners[:, 0])) + len(sites)
        shores.append(row(file, "i_triangle", corners, int(count)))
    sites = shapes.sites(shapes.BOX, args.sites)
    file = inputs.write(bench.scratch / "box.wkt", shapes.BOX, sites)
    box = row(file, "delaunator", sites, len(sites))
    tables = (
        table(header("i_triangle", "point"), shores),
        table(header("delaunator", "site"), [box]),
    )
    page.write("floor", *tables)


def header(crate: str, unit: str) -> list[str]:
    times = [f"`{crate}`, one thread", "ours, one thread", "ours, all threads"]
    ratios = [f"one / `{crate}`", f"all / `{crate}`", "gain of the threads"]
    return ["seconds", f"{unit}s", *times, *ratios, f"peak bytes a {unit}"]


def rings(domain: BaseGeometry) -> Points:
    """The vertices of all rings, with NaNs where each closes. Holes run against their shells."""
    closed = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(domain)))
    corners = shapely.get_coordinates(closed)
    corners[shapely.get_num_coordinates(closed).cumsum() - 1] = np.nan
    return corners
