"""Both engines beside the peers, with phases and peak memory."""

import argparse
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import shapely
from matplotlib.figure import Figure

from . import inputs, shapes
from .measure import Bench, Run
from .peers import PEERS
from .report import COLOURS, Page, number, seconds, table

ENGINES = ("auto", "sweep", "dijkstra")
PHASES = ("read", "build", "write")


@dataclass(frozen=True)
class Row:
    name: str
    vertices: int
    sites: int
    runs: dict[str, Run]

    def over_floor(self, tool: str) -> float:
        return self.runs[tool].seconds / self.runs["cdt"].seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "NAME.wkt files, or folders of them, each with a NAME.sites.csv; none: generated shapes"
    parser.add_argument("inputs", nargs="*", type=Path, help=about)
    parser.add_argument("--vertices", type=int, default=10_000, help="of a generated shape")
    parser.add_argument("--sites", type=int, default=10, help="in a generated shape")


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    files = inputs.find(args.inputs) or generate(bench.scratch, args.vertices, args.sites)
    rows = [measure(bench, file) for file in files]
    name = "real" if args.inputs else "generated"
    picture = page.plot(name, plot(rows), "Each tool's time as a multiple of the triangulation's")
    page.write(name, time_table(rows), picture, phase_table(rows))


def generate(folder: Path, n: int, m: int) -> Iterator[Path]:
    return (inputs.generate(folder, shape, n, m) for shape in shapes.SHAPES.values())


def measure(bench: Bench, file: Path) -> Row:
    print(file.stem, file=sys.stderr)
    domain, sites = inputs.read(file)
    parts, rings = shapely.get_parts(domain), shapely.get_rings(shapely.get_parts(domain))
    runs = {"sweep": Run(fault="has holes")} if len(rings) > len(parts) else {}
    runs |= {engine: bench.ours(file, engine) for engine in ENGINES if engine not in runs}
    runs |= {peer: bench.peer(file, peer) for peer in PEERS}
    return Row(file.stem, int(shapely.get_num_coordinates(domain)) - len(rings), len(sites), runs)


def time_table(rows: list[Row]) -> str:
    tools = [*ENGINES, *PEERS]
    lines = [
        [row.name, f"{row.vertices:,}", f"{row.sites:,}"]
        + [seconds(row.runs[tool]) for tool in tools]
        + [number(row.runs["auto"].seconds / row.runs[peer].seconds) for peer in ("cdt", "geos")]
        for row in rows
    ]
    return table(["seconds", "vertices", "sites", *tools, "auto / cdt", "auto / geos"], lines)


def phase_table(rows: list[Row]) -> str:
    lines = []
    for row in rows:
        ours = row.runs["auto"]
        lines.append(
            [row.name, ours.stats.get("engine", ours.fault)]
            + [number(ours.stats.get("seconds", {}).get(phase, math.nan)) for phase in PHASES]
            + [number(ours.peak_bytes / (row.vertices + row.sites))]
            + [number(row.runs[tool].peak_bytes / 1e6) for tool in ("auto", *PEERS)]
        )
    memory = ["peak bytes a point", "peak MB", *(f"{peer} MB" for peer in PEERS)]
    return table(["auto", "engine", *(f"{phase} s" for phase in PHASES), *memory], lines)


def plot(rows: list[Row]) -> Figure:
    figure = Figure((8, 1.4 + 0.4 * len(rows)), layout="constrained")
    axes = figure.subplots()
    markers = {"auto": "o", "sweep": "|", "dijkstra": "x", "geos": "s", "mmp": "^", "raster": "D"}
    for (tool, marker), colour in zip(markers.items(), COLOURS, strict=False):
        ratios = [row.over_floor(tool) for row in rows]
        axes.plot(ratios, range(len(rows)), marker, color=colour, label=tool, ms=8, mew=1.5)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_yticks(range(len(rows)), [row.name for row in rows])
    axes.set(xscale="log", ylim=(len(rows) - 0.5, -0.5))
    axes.set_xlabel("time / cdt (left is faster; a run that was stopped has no mark)")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=len(markers), frameon=False)
    return figure
