"""Time the command or a peer, each run in a process of its own."""

import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import inputs, meter

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Run:
    """One measurement. If there is none, its numbers are NaN and `fault` says why."""

    seconds: float = math.nan
    peak_bytes: float = math.nan
    stats: dict[str, Any] = field(default_factory=dict)
    fault: str = ""


@dataclass(frozen=True)
class Bench:
    """How to measure, and a folder for files that are not kept."""

    gvd: Path
    scratch: Path
    repeats: int
    limit: float
    #: How many threads `gvd` takes: 0 for all cores, and None to leave it to the environment.
    threads: int | None = None

    def ours(self, domain_file: Path, engine: str = "auto", sites: Path | None = None) -> Run:
        """The `build` phase of `gvd cells`."""
        sites = sites or inputs.sites_file(domain_file)
        cells = self.scratch / "cells.geojson"
        return self.build("cells", domain_file, sites, "--engine", engine, "-o", cells)

    def build(self, *words: str | Path) -> Run:
        """The `build` phase of a subcommand that has `--stats`."""
        stats_file = self.scratch / "stats.json"

        def read(printed: list[str]) -> Run:
            stats = json.loads(stats_file.read_text())
            return Run(stats["seconds"]["build"], int(printed[-1]), stats)

        return self._best([self.gvd, *words, "--stats", stats_file], read)

    def whole(self, *words: str | Path) -> Run:
        """All of a subcommand, from the start of its process to the end."""
        command = [self.gvd, *words]
        return self._best(command, lambda printed: Run(float(printed[-2]), int(printed[-1])))

    def raster(self, domain_file: Path, pixel: float, output: Path, *flags: str) -> Run:
        files = domain_file, inputs.sites_file(domain_file)
        return self.whole("raster", *files, "-o", output, f"--pixel={pixel}", *flags)

    def peer(self, domain_file: Path, name: str) -> Run:
        return self.self_timed(sys.executable, "-m", "benchmarks.peers", name, domain_file)

    def self_timed(self, *command: str | Path) -> Run:
        """A program whose last word of output is its seconds."""
        return self._best(command, lambda printed: Run(float(printed[-3]), int(printed[-1])))

    def _best(self, command: Sequence[str | Path], read: Callable[[list[str]], Run]) -> Run:
        metered = [sys.executable, "-IS", meter.__file__, str(self.limit), *map(str, command)]
        env = dict(os.environ)
        if self.threads is not None:
            env["RAYON_NUM_THREADS"] = str(self.threads)
        runs = []
        for _ in range(self.repeats):
            done = subprocess.run(metered, capture_output=True, text=True, env=env, check=False)
            if done.returncode == meter.TIMED_OUT:
                return Run(fault=f"over {self.limit:g} s")
            if done.returncode:
                print(done.stderr[-500:], file=sys.stderr)
                return Run(fault="failed")
            runs.append(read(done.stdout.split()))
            # A run this long varies little.
            if runs[-1].seconds > 5:
                break
        return min(runs, key=lambda run: run.seconds)
