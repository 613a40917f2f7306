"""How time and memory grow with the vertices and the sites."""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from matplotlib.figure import Figure

from . import inputs, shapes
from .measure import Bench, Run
from .report import COLOURS, Page, number, seconds, table

FEW, MANY, SITES_GROW = "m = 10", "m = n / 10", "n = 1,000"


@dataclass(frozen=True)
class Sample:
    shape: str
    series: str
    layout: str
    #: The number that grows along the series.
    size: int
    run: Run


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--largest", type=int, default=1_000_000, help="at least 10000")
    parser.add_argument("--shapes", nargs="+", choices=shapes.SHAPES, default=list(shapes.SHAPES))
    parser.add_argument("--layouts", nargs="+", choices=shapes.LAYOUTS, default=shapes.LAYOUTS)


def run(args: argparse.Namespace, bench: Bench, page: Page) -> None:
    if args.largest < 10_000:
        raise SystemExit("--largest must be at least 10000")
    sizes = [args.largest // 100, args.largest // 10, args.largest]
    samples = [s for shape in args.shapes for s in measure(bench, shape, sizes, args.layouts)]
    picture = page.plot("scaling", plot(samples), "Build time against size, for each shape")
    caption = (
        f"Growth from {sizes[1]:,} to {sizes[2]:,}, as time / peak memory; linear growth is 10. "
        f"The last column is `build` in seconds at n = {sizes[2]:,} and m = 1,000."
    )
    page.write("scaling", picture, caption, growth_table(samples))


def measure(bench: Bench, shape: str, sizes: list[int], layouts: list[str]) -> Iterator[Sample]:
    file = bench.scratch / "domain.wkt"
    engine = "sweep" if shape in shapes.SIMPLE else "dijkstra"
    plans = [
        (n, [(FEW, at, 10) for at in layouts] + [(MANY, at, n // 10) for at in layouts])
        for n in sizes
    ]
    plans[-1][1].append(("", "uniform", 1000))
    plans.append((1000, [(SITES_GROW, "uniform", m) for m in sizes]))
    for n, plan in plans:
        domain = shapes.SHAPES[shape](n)
        inputs.write(file, domain, shapes.sites(domain, 1))
        for series, layout, m in plan:
            inputs.write_sites(file, shapes.sites(domain, m, layout))
            result = bench.ours(file, engine)
            print(f"{shape}, n = {n}, m = {m}, {layout}: {seconds(result)}", file=sys.stderr)
            yield Sample(shape, series, layout, m if series == SITES_GROW else n, result)


def growth_table(samples: list[Sample]) -> str:
    runs: dict[str, dict[str, list[Run]]] = {}
    for sample in samples:
        column = f"{sample.series}, {sample.layout}" if sample.series else "seconds"
        runs.setdefault(sample.shape, {}).setdefault(column, []).append(sample.run)

    def growth(series: list[Run]) -> str:
        small, large = series[-2:]
        factors = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
        return large.fault or small.fault or " / ".join(map(number, factors))

    columns = [column for column in runs[samples[0].shape] if column != "seconds"]
    rows = [
        [shape, *(growth(own[column]) for column in columns), seconds(own["seconds"][0])]
        for shape, own in runs.items()
    ]
    return table(["shape", *columns, "seconds"], rows)


def plot(samples: list[Sample]) -> Figure:
    figure = Figure((10, 4.2), layout="constrained")
    colours = dict(zip(shapes.SHAPES, COLOURS, strict=True))
    for axes, series in zip(
        figure.subplots(1, 3, sharey=True), (FEW, MANY, SITES_GROW), strict=True
    ):
        own = [sample for sample in samples if sample.series == series]
        own = [sample for sample in own if sample.layout == own[0].layout]
        for shape in dict.fromkeys(sample.shape for sample in own):
            line = [(sample.size, sample.run.seconds) for sample in own if sample.shape == shape]
            style = "o-" if shape in shapes.SIMPLE else "s--"
            axes.loglog(*zip(*line, strict=True), style, color=colours[shape], label=shape, ms=4)
        axes.set_title(f"{series}, {own[0].layout} sites")
        axes.set_xlabel("sites m" if series == SITES_GROW else "vertices n")
        axes.grid(color="0.9")
    figure.axes[0].set_ylabel("build, seconds")
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside right center", frameon=False)
    return figure
