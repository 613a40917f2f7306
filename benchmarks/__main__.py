"""Run a benchmark, and write its table and plot into the performance page."""

import argparse
import shlex
import sys
import tempfile
from pathlib import Path

from . import cliffs, compare, files, floor, package, rasters, scaling, sites
from .measure import ROOT, Bench
from .report import Page


def main() -> None:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--docs", type=Path, default=ROOT / "docs", help="where to write")
    common.add_argument("--gvd", type=Path, default=ROOT / "target/release/gvd")
    common.add_argument("--repeats", type=int, default=3, help="the best of so many runs counts")
    common.add_argument("--limit", type=float, default=60, help="seconds until a run is stopped")

    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    modes = parser.add_subparsers(required=True)
    modules = {
        "peers": compare,
        "scaling": scaling,
        "cliffs": cliffs,
        "floor": floor,
        "rasters": rasters,
        "files": files,
        "python": package,
        "sites": sites,
    }
    for name, module in modules.items():
        mode = modes.add_parser(name, parents=[common], help=module.__doc__)
        mode.set_defaults(run=module.run)
        module.add_arguments(mode)
    words = sys.argv[1:] or ["peers"]
    args = parser.parse_args(words)
    if args.repeats < 1 or args.limit <= 0:
        parser.error("--repeats and --limit must be above 0")

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(args.gvd, Path(scratch), args.repeats, args.limit)
        # Where the inputs lie on one computer says nothing to a reader.
        shown = [Path(word).name if "/" in word else word for word in words]
        args.run(args, bench, Page(args.docs, shlex.join([parser.prog, *shown]), args.repeats))


if __name__ == "__main__":
    main()
