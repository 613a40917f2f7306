"""Reading the domain and writing the cells, beside the time that a triangulation takes."""

import argparse
import json
import subprocess
from pathlib import Path

import shapely

from . import inputs, shapes
from .measure import Bench
from .report import Page, number, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "NAME.wkt, with NAME.sites.csv beside it; none: a coast of a million vertices"
    parser.add_argument("shape", nargs="?", type=Path, help=about)


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    wkt = inputs.pick(args.shape, bench.scratch, shapes.coast, 1_000_000, 10_000)
    geojson = bench.scratch / "domain.geojson"
    geojson.write_text(shapely.to_geojson(inputs.read(wkt)[0]))
    cdt = bench.peer(wkt, "cdt").seconds
    rows = []
    for name, domain in {"WKT": wkt, "GeoJSON": geojson}.items():
        runs = [phases(bench, domain, inputs.sites_file(wkt)) for _ in range(bench.repeats)]
        read, write = min(runs, key=sum)
        rows.append([name, *map(number, [read, write, cdt, (read + write) / cdt])])
    header = [f"seconds on {wkt.stem}", "read", "write", "cdt", "(read + write) / cdt"]
    page.write("files", table(header, rows))


def phases(bench: Bench, domain: Path, sites: Path) -> tuple[float, float]:
    stats, cells = bench.scratch / "stats.json", bench.scratch / f"cells{domain.suffix}"
    command: list[str | Path] = [bench.gvd, "cells", domain, sites, "--crs", "planar"]
    subprocess.run([*command, "--stats", stats, "-o", cells], check=True, timeout=bench.limit)
    seconds = json.loads(stats.read_text())["seconds"]
    return seconds["read"], seconds["write"]
