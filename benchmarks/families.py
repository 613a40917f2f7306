"""Jobs of about n points, each of which aims at one loop that could take more than linear time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from . import shapes
from .shapes import BOX, Points

#: Turns points by half a right angle.
SLANT = np.sqrt(0.5) * np.array([(1, 1), (-1, 1)])


@dataclass(frozen=True)
class Job:
    """A subcommand of `gvd` and its input."""

    domain: BaseGeometry
    #: Points, or the two ends of each line.
    sites: Points
    command: str = "cells"
    offsets: NDArray[np.float64] | None = None
    #: The two ends of each.
    barriers: Points | None = None
    queries: Points | None = None


def _uniform(domain: BaseGeometry, m: int) -> Job:
    return Job(domain, shapes.sites(domain, m))


def _delayed(job: Job, spacings: NDArray[np.float64]) -> Job:
    """Adds offsets, given as multiples of the usual distance between two sites."""
    return replace(job, offsets=spacings * np.sqrt(job.domain.area / len(job.sites)))


def _along(n: int, low: float, high: float) -> Points:
    """One point in each unit of x from 0 to n, at a height between `low` and `high`."""
    jitter = np.random.default_rng(2).uniform((0.4, low), (0.6, high), (n, 2))
    return jitter + np.outer(np.arange(n), (1, 0))


def coast(n: int) -> Job:
    return _uniform(shapes.coast(n), n // 10)


def slanted_comb(n: int) -> Job:
    upright = _uniform(shapes.comb(n), n // 10)
    return Job(shapely.transform(upright.domain, lambda xy: xy @ SLANT), upright.sites @ SLANT)


def fenced_comb(n: int) -> Job:
    return replace(slanted_comb(n), barriers=np.array([[(-400, 950), (-400, 1050)]]) @ SLANT)


def long_wall(n: int) -> Job:
    length = n // 2
    north = _along(length, 0.9, 1.1)
    south = (length, 0) - north
    wall = np.array([[(0.0, 0), (length, 0)]])
    return Job(shapely.box(-2, -2, length + 2, 2), np.vstack([north, south]), barriers=wall)


def quay(n: int) -> Job:
    berths = np.outer(np.random.default_rng(3).uniform(0, n, n), (1, 0))
    return Job(shapely.box(0, 0, n, 2), _along(n, 0.9, 1.1), "nearest", queries=berths)


def comb_head_starts(n: int) -> Job:
    steps = np.random.default_rng(2).choice([0.0, 1.0, 2.0], n)
    return _delayed(_uniform(shapes.comb(n // 10), n), steps)


def pillars(n: int) -> Job:
    return _uniform(shapes.pillars(n), 10)


def forest(n: int) -> Job:
    return _uniform(shapes.forest(n), 3)


def row_of_holes(n: int) -> Job:
    return _uniform(shapes.row_of_holes(n), n // 10)


def row_of_lines(n: int) -> Job:
    count = n // 2
    return Job(BOX, shapes.row(count)[:, None] + np.array([(-1, -1), (1, 1)]) * (100 / count))


def hatching(n: int) -> Job:
    feet = np.linspace((50, 100), (500, 100), n // 2)
    return replace(_uniform(BOX, n // 10), barriers=feet[:, None] + np.array([(0, 0), (450, 800)]))


def smooth_islands(n: int) -> Job:
    harbours = np.array([(-950.0, 60), (750, 450), (700, -450), (150, -720)])
    return Job(shapes.lagoon(n), harbours, "matrix")


def plain_box(n: int) -> Job:
    return _uniform(BOX, n)


def head_starts(n: int) -> Job:
    return _delayed(plain_box(n), np.random.default_rng(2).uniform(0, 1, n))


def site_grid(n: int) -> Job:
    side = round(np.sqrt(n))
    return Job(shapely.box(-1, -1, side, side), np.array(list(np.ndindex(side, side)), dtype=float))


def site_ring(n: int) -> Job:
    return Job(BOX, shapes.oval(n, 400, 400) + 500)


Family = Callable[[int], Job]

#: Each ordinary job, and the hard ones that are set beside it.
GROUPS: dict[Family, list[Family]] = {
    coast: [
        slanted_comb,
        fenced_comb,
        long_wall,
        quay,
        comb_head_starts,
        pillars,
        forest,
        row_of_holes,
        row_of_lines,
        hatching,
        smooth_islands,
    ],
    plain_box: [head_starts, site_grid, site_ring],
}
NAMES = [family.__name__ for plain, hard in GROUPS.items() for family in (plain, *hard)]
