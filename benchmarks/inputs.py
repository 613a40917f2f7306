"""A benchmark's input is a pair of files: NAME.wkt and NAME.sites.csv."""

import csv
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from . import shapes
from .shapes import Points

Shape = Callable[[int], BaseGeometry]


def sites_file(domain_file: Path) -> Path:
    return domain_file.with_suffix(".sites.csv")


def find(paths: list[Path]) -> list[Path]:
    """The domain files among `paths`, or in them, that have sites."""
    found = []
    for path in paths:
        files = sorted(path.glob("*.wkt")) if path.is_dir() else [path]
        paired = [file for file in files if file.exists() and sites_file(file).exists()]
        if not paired:
            raise SystemExit(f"{path}: found no NAME.wkt with a NAME.sites.csv beside it")
        found += paired
    return found


def generate(folder: Path, shape: Shape, n: int, m: int) -> Path:
    """Writes a shape of n vertices with m uniform sites, under the shape's name."""
    domain = shape(n)
    return write(folder / f"{shape.__name__}.wkt", domain, shapes.sites(domain, m))


def pick(given: Path | None, folder: Path, shape: Shape, n: int, m: int) -> Path:
    """The input that the user gave, or else a generated one."""
    return find([given])[0] if given else generate(folder, shape, n, m)


def read(domain_file: Path) -> tuple[BaseGeometry, Points]:
    with sites_file(domain_file).open(newline="", encoding="utf-8") as table:
        sites = np.array([(row["x"], row["y"]) for row in csv.DictReader(table)], dtype=float)
    return shapely.from_wkt(domain_file.read_text()), sites


def write(domain_file: Path, domain: BaseGeometry, sites: Points) -> Path:
    write_sites(domain_file, sites)
    return write_wkt(domain_file, [domain])


def write_sites(domain_file: Path, sites: Points) -> None:
    write_table(sites_file(domain_file), sites, "x,y")


def write_table(file: Path, rows: Points, header: str) -> Path:
    np.savetxt(file, rows, "%.17g", ",", header=header, comments="")
    return file


def write_wkt(file: Path, geometries: Iterable[BaseGeometry]) -> Path:
    file.write_text("\n".join(shapely.to_wkt(one, rounding_precision=-1) for one in geometries))
    return file
