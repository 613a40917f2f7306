"""Buildings and shores as sites, beside momepy and Boost.Polygon."""

import argparse
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from time import perf_counter

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from . import inputs, shapes
from .measure import Bench, Run
from .report import Page, number, seconds, table

#: In each line that a shore is cut into.
SEGMENTS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "a GeoPackage with the layers `buildings` and `limit`; none: generated ones"
    parser.add_argument("--buildings", type=Path, help=about)
    parser.add_argument("--shore", type=Path, help="a WKT file of a polygon, to measure as well")
    parser.add_argument("--segments", type=int, default=50_000, help="of the generated shore")


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    pairs = []
    if args.shore:
        real = shapely.from_wkt(args.shore.read_text())
        pairs.append({args.shore.stem: real, "ten of it side by side": ten_of(real)})
    coarse, fine = shapes.coast(args.segments), shapes.coast(10 * args.segments)
    pairs.append({"coast": coarse, "coast, ten times as fine": fine})
    rows = []
    for pair in pairs:
        runs = [shore(bench, land) for land in pair.values()]
        for name, (count, ours, theirs) in zip(pair, runs, strict=True):
            ratios = ours.seconds / theirs, ours.seconds / runs[0][1].seconds
            rows.append([name, f"{count:,}", seconds(ours), number(theirs), *map(number, ratios)])
    header = ["shore", "segments", "ours, s", "`pyvoronoi`, s", "ratio", "ours, growth"]
    page.write("sites", plots(bench, args.buildings), table(header, rows))


def ours_on(bench: Bench, domain: BaseGeometry, sites: Sequence[BaseGeometry]) -> Run:
    domain_file = inputs.write_wkt(bench.scratch / "domain.wkt", [domain])
    return bench.ours(domain_file, sites=inputs.write_wkt(bench.scratch / "sites.wkt", sites))


def best(bench: Bench, prepare: Callable[[], Callable[[], object]]) -> float:
    """`prepare` is not timed, and gives the call that is."""
    times = []
    for _ in range(bench.repeats):
        call, start = prepare(), perf_counter()
        call()
        times.append(perf_counter() - start)
        if times[-1] > 5:
            break
    return min(times)


def plots(bench: Bench, file: Path | None) -> str:
    import geopandas
    import momepy

    if file:
        buildings = geopandas.read_file(file, layer="buildings").geometry
        limit = geopandas.read_file(file, layer="limit").union_all()
    else:
        rng, places = np.random.default_rng(1), 30.0 * np.mgrid[:12, :12].reshape(2, -1).T
        houses = [shapely.box(*at, *at + rng.uniform(8, 18, 2)) for at in places]
        buildings = geopandas.GeoSeries([affinity.rotate(h, rng.uniform(0, 90)) for h in houses])
        limit = shapely.box(-30, -30, 380, 380)
    ours = ours_on(bench, limit, list(buildings))
    theirs = best(bench, lambda: lambda: momepy.morphological_tessellation(buildings, clip=limit))
    valid, gap = "-", math.nan
    if not ours.fault:
        cells = np.array(geopandas.read_file(bench.scratch / "cells.geojson").geometry.dropna())
        is_valid = shapely.is_valid(cells).all() and shapely.coverage_is_valid(cells)
        valid, gap = "yes" if is_valid else "no", limit.difference(shapely.union_all(cells)).area
    name = f"{file.stem if file else 'generated'}, {len(buildings)}"
    row = [name, seconds(ours), number(theirs), number(ours.seconds / theirs), valid]
    header = ["buildings", "ours, s", "`momepy`, s", "ratio", "a valid coverage", "share in gaps"]
    return table(header, [[*row, f"{gap / limit.area:.0e}"]])


def ten_of(land: BaseGeometry) -> BaseGeometry:
    step = 1.1 * np.ptp(np.reshape(land.bounds, (2, 2)), axis=0)
    copies = [affinity.translate(land, *step * (k % 5, k // 5)) for k in range(10)]
    return shapely.MultiPolygon(list(shapely.get_parts(copies)))


def shore(bench: Bench, land: BaseGeometry) -> tuple[int, Run, float]:
    """The number of segments, our run on them in a box, and the seconds that Boost takes."""
    import pyvoronoi

    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(land))]
    cut = (xy[k : k + SEGMENTS + 1] for xy in rings for k in range(0, len(xy) - 1, SEGMENTS))
    low, high = np.reshape(land.bounds, (2, 2))
    box = shapely.box(*low - (high - low) / 10, *high + (high - low) / 10)
    # Boost takes whole numbers of 32 bits.
    whole = [np.rint((xy - low) * 2**30 / max(high - low)).astype(int) for xy in rings]
    segments = [ends for xy in whole for ends in np.stack([xy[:-1], xy[1:]], axis=1).tolist()]

    def prepare() -> Callable[[], object]:
        diagram = pyvoronoi.Pyvoronoi(1)
        for ends in segments:
            diagram.AddSegment(ends)
        return lambda: diagram.Construct()

    ours = ours_on(bench, box, [shapely.LineString(line) for line in cut])
    return len(segments), ours, best(bench, prepare)
