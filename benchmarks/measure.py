"""Time the command or a peer, each run in a process of its own."""

import json
import math
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import inputs, meter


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

    def ours(self, domain_file: Path, engine: str = "auto", sites: Path | None = None) -> Run:
        """The `build` phase of `gvd cells`."""
        stats_file = self.scratch / "stats.json"
        sites = sites or inputs.sites_file(domain_file)
        command: list[str | Path] = [self.gvd, "cells", domain_file, sites]
        command += ["--engine", engine, "--stats", stats_file, "-o", self.scratch / "cells.geojson"]

        def read(printed: list[str]) -> Run:
            stats = json.loads(stats_file.read_text())
            return Run(stats["seconds"]["build"], int(printed[-1]), stats)

        return self._best(command, read)

    def raster(self, domain_file: Path, pixel: float, output: Path, *flags: str) -> Run:
        """All of `gvd raster`, from the start of its process to the end."""
        sites_file = inputs.sites_file(domain_file)
        command: list[str | Path] = [self.gvd, "raster", domain_file, sites_file, "-o", output]
        command += [f"--pixel={pixel}", *flags]
        return self._best(command, lambda printed: Run(float(printed[-2]), int(printed[-1])))

    def peer(self, domain_file: Path, name: str) -> Run:
        command: list[str | Path] = [sys.executable, "-m", "benchmarks.peers", name, domain_file]
        return self._best(command, lambda printed: Run(float(printed[-3]), int(printed[-1])))

    def _best(self, command: list[str | Path], read: Callable[[list[str]], Run]) -> Run:
        metered = [sys.executable, "-IS", meter.__file__, str(self.limit), *map(str, command)]
        runs = []
        for _ in range(self.repeats):
            done = subprocess.run(metered, capture_output=True, text=True, check=False)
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
