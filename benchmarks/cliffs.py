"""Hard families of inputs at n and 10 n points, each beside an ordinary one."""

import argparse
import sys
from pathlib import Path

import numpy as np
import shapely

from . import inputs
from .families import GROUPS, NAMES, Family, Job
from .measure import Bench, Run
from .report import Page, number, seconds, table
from .shapes import Points


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = f"some of {', '.join(NAMES)}; none: all"
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=about)
    parser.add_argument("--size", type=int, default=20_000, help="n, at least 200")


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    if args.size < 200:
        raise SystemExit("--size must be at least 200")
    wanted = set(args.families or NAMES)
    if unknown := sorted(wanted.difference(NAMES)):
        raise SystemExit(f"{unknown[0]}: no such family; choose from {', '.join(NAMES)}")
    sizes, rows = (args.size, 10 * args.size), []
    for yardstick, hard in GROUPS.items():
        chosen = [family for family in (yardstick, *hard) if family.__name__ in wanted]
        if not chosen:
            continue
        runs = {one: measure(bench, one, sizes) for one in dict.fromkeys([yardstick, *chosen])}
        for family, (small, large) in runs.items():
            growth = number(large.seconds / small.seconds)
            multiple = number(large.seconds / runs[yardstick][1].seconds)
            times = seconds(small), seconds(large)
            rows.append([family.__name__, *times, growth, yardstick.__name__, multiple])
    header = ["seconds", *(f"n = {n:,}" for n in sizes), "growth", "yardstick", "multiple"]
    page.write("cliffs", table(header, rows))


def measure(bench: Bench, family: Family, sizes: tuple[int, int]) -> list[Run]:
    runs = []
    for n in sizes:
        job = family(n)
        words = write(job, bench.scratch)
        # `gvd matrix` builds no diagram, and so has no phases.
        runs.append(bench.whole(*words) if job.command == "matrix" else bench.build(*words))
        print(f"{family.__name__}, n = {n}: {seconds(runs[-1])}", file=sys.stderr)
    return runs


def write(job: Job, folder: Path) -> list[str | Path]:
    """Writes the job's files, and returns the arguments of `gvd` that run it."""

    def as_table(name: str, rows: Points, header: str = "x,y") -> Path:
        return inputs.write_table(folder / f"{name}.csv", rows, header)

    def as_lines(name: str, ends: Points) -> Path:
        return inputs.write_wkt(folder / f"{name}.wkt", map(shapely.LineString, ends))

    words: list[str | Path] = [job.command, inputs.write_wkt(folder / "domain.wkt", [job.domain])]
    if job.offsets is not None:
        sites = as_table("sites", np.column_stack([job.sites, job.offsets]), "x,y,delay")
        words += [sites, "--offset", "delay"]
    else:
        words.append((as_table if job.sites.ndim == 2 else as_lines)("sites", job.sites))
    if job.queries is not None:
        words.append(as_table("queries", job.queries))
    if job.barriers is not None:
        words += ["--barriers", as_lines("barriers", job.barriers)]
    return [*words, "-o", folder / "result.csv"]
