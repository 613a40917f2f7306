"""The Python package beside the command, and beside shapely on a moving crowd."""

import argparse
from collections.abc import Callable
from pathlib import Path
from timeit import repeat

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from . import inputs, shapes
from .measure import Bench
from .peers import clipped_cells
from .report import Page, number, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--shape", type=Path, help="NAME.wkt, with NAME.sites.csv beside it")
    parser.add_argument("--floor", type=Path, help="a WKT file of the area that the crowd walks in")
    parser.add_argument("--frames", type=int, default=5000)
    parser.add_argument("--people", type=int, default=130)


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    # Only this mode needs the package to be installed.
    import geodesic_voronoi as gv

    def best(call: Callable[[], object]) -> float:
        return min(repeat(call, number=1, repeat=bench.repeats))

    def row(job: str, ours: float, rival: str, theirs: float) -> list[str]:
        return [job, number(ours), rival, number(theirs), number(ours / theirs)]

    file = inputs.pick(args.shape, bench.scratch, shapes.coast, 50_000, 5000)
    domain, sites = inputs.read(file)
    floor = shapely.from_wkt(args.floor.read_text()) if args.floor else shapes.pillars(16)
    frames = crowd(floor, args.people, args.frames)
    place = args.floor.stem if args.floor else "pillars"
    rows = [
        row(
            f"`gv.voronoi(...).cells()` on {file.stem}",
            best(lambda: gv.voronoi(domain, sites).cells()),
            "the command's `build`",
            bench.ours(file).seconds,
        ),
        row(
            f"`Domain.cells_batch`, {args.frames:,} frames of {args.people} people in {place}",
            best(lambda: gv.Domain(floor).cells_batch(frames)),
            "`geos`, one core",
            best(lambda: [clipped_cells(floor, frame) for frame in frames]),
        ),
    ]
    page.write("python", table(["job", "seconds", "beside", "seconds", "ratio"], rows))


def crowd(floor: BaseGeometry, people: int, frames: int) -> list[shapes.Points]:
    """People who walk straight on, and turn round where a step would leave the floor."""
    recording = [shapes.sites(floor, people)]
    steps = np.random.default_rng(2).normal(0, np.sqrt(floor.area) / 300, (people, 2))
    while len(recording) < frames:
        ahead = recording[-1] + steps
        is_free = shapely.contains_xy(floor, ahead[:, 0], ahead[:, 1])[:, None]
        steps = np.where(is_free, steps, -steps)
        recording.append(np.where(is_free, ahead, recording[-1]))
    return recording
