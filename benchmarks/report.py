"""Write tables and plots into the performance page."""

import math
import os
import platform
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from .measure import Run

#: Paul Tol's "muted" scheme, which is colour-blind safe.
COLOURS = [
    "#332288",
    "#cc6677",
    "#117733",
    "#ddcc77",
    "#88ccee",
    "#882255",
    "#44aa99",
    "#999933",
    "#aa4499",
]


def number(value: float) -> str:
    """Three significant digits, or a dash for NaN."""
    if math.isnan(value):
        return "-"
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def seconds(run: Run) -> str:
    return run.fault or number(run.seconds)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Markdown, with all columns but the first set right."""
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


@dataclass(frozen=True)
class Page:
    """`performance.md` in a folder, whose measured parts stand between comments."""

    folder: Path
    command: str
    repeats: int

    def plot(self, name: str, figure: Figure, description: str) -> str:
        """Saves a figure, and returns the Markdown that shows it."""
        (self.folder / "images").mkdir(parents=True, exist_ok=True)
        figure.savefig(self.folder / f"images/benchmark-{name}.png", dpi=110)
        return f"![{description}](images/benchmark-{name}.png)"

    def write(self, name: str, *blocks: str) -> None:
        """Replaces the part called `name`, or adds it at the end."""
        method = f"Measured by `{self.command}` on {hardware()}; best of up to {self.repeats} runs."
        begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
        part = "\n\n".join([begin, *blocks, method, end])
        print(part)
        self.folder.mkdir(parents=True, exist_ok=True)
        file = self.folder / "performance.md"
        before, _, rest = (file.read_text("utf-8") if file.exists() else "").partition(begin)
        file.write_text(before + part + (rest.partition(end)[2] or "\n"), "utf-8")
