"""Domains of about n vertices, each hard in its own way, and sites to put in them."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

Points = NDArray[np.float64]

SQUARE: Points = np.array([(-1.0, -1), (-1, 1), (1, 1), (1, -1)])
BOX = shapely.box(0, 0, 1000, 1000)


def oval(n: int, width: float, height: float) -> Points:
    angle = np.arange(n) * (2 * np.pi / n)
    return np.column_stack([width * np.cos(angle), height * np.sin(angle)])


def row(n: int) -> Points:
    """Evenly spaced points across the middle of `BOX`."""
    return np.linspace((100, 500), (900, 500), n, dtype=np.float64)


def _ribbon(middle: Points, width: float) -> Polygon:
    along = np.gradient(middle, axis=0)
    across = along[:, ::-1] * (1, -1) * (width / 2 / np.hypot(*along.T))[:, None]
    return Polygon(np.vstack([middle + across, (middle - across)[::-1]]))


def _ragged(n: int, rng: np.random.Generator) -> Points:
    """A unit circle under ever finer wavy shears. Each is one-to-one, so the ring stays simple."""
    ring = oval(min(n, 16), 1, 1)
    while True:
        walked = np.append(0, np.hypot(*(np.roll(ring, -1, axis=0) - ring).T).cumsum())
        count = min(2 * len(ring), n)
        stops = np.arange(count) * (walked[-1] / count)
        ring = np.column_stack(
            [np.interp(stops, walked[:-1], c, period=walked[-1]) for c in ring.T]
        )
        wave = 2.2 * walked[-1] / count
        for angle, phase in rng.uniform(0, 2 * np.pi, (2, 2)):
            axis = np.array([np.cos(angle), np.sin(angle)])
            ring += np.outer(0.8 * wave * np.sin(ring @ axis / wave + phase), axis[::-1] * (1, -1))
        if count == n:
            return ring


def ellipse(n: int) -> Polygon:
    """Convex, so that triangles are long and each crosses many cells."""
    return Polygon(oval(n, 900, 500))


def river(n: int) -> Polygon:
    """Smooth banks, whose every inner vertex anchors a long, thin subcell."""
    x = np.linspace(0, 2400, n // 2)
    return _ribbon(np.column_stack([x, 220 * np.sin(x / 180)]), 200)


def spiral(n: int) -> Polygon:
    """A single corridor of up to ten turns, where a path can bend n / 2 times."""
    turns = np.linspace(1, 1 + min(10, n / 100), n // 2)
    angle = 2 * np.pi * turns
    return _ribbon(90 * turns[:, None] * np.column_stack([np.cos(angle), np.sin(angle)]), 60)


def comb(n: int) -> Polygon:
    """A hall with n / 4 narrow dead ends along one side."""
    teeth = n // 4 - 1
    y = np.linspace(0, 2000, 2 * teeth + 2)[1:-1].repeat(2)
    x = np.outer(np.random.default_rng(0).uniform(60, 450, teeth), (0, 1, 1, 0)).ravel()
    return Polygon(np.vstack([[(-550, 0), (0, 0)], np.c_[x, y], [(0, 2000), (-550, 2000)]]))


def coast(n: int) -> Polygon:
    """Rough at every scale, like a real shore."""
    return Polygon(1000 * _ragged(n, np.random.default_rng(0)))


def maze(n: int) -> Polygon:
    """Corridors on whole numbers, full of ties: the outline of a random spanning tree."""
    side = round(np.sqrt(n / 1.76))
    room = np.arange(side * side).reshape(side, side)
    ends = np.r_[room[:, :-1].flat, room[:-1].flat], np.r_[room[:, 1:].flat, room[1:].flat]
    weights = np.random.default_rng(0).uniform(1, 2, len(ends[0]))
    tree = minimum_spanning_tree(coo_array((weights, ends), shape=(room.size, room.size)))
    doors = set(zip(*(end.tolist() for end in (tree + tree.T).nonzero()), strict=True))

    # Keep a hand on the wall. Corner k of a room lies to the right of its door k.
    steps, here, k, walk = (1, side, -1, -side), 0, 0, []
    for _ in range(4 * room.size):
        walk.append((here % side, here // side, k))
        is_open = (here, here + steps[k]) in doors
        here, k = (here + steps[k], (k - 1) % 4) if is_open else (here, (k + 1) % 4)
    visits = np.array(walk)
    ring = 4 * visits[:, :2] + np.array([(1, -1), (1, 1), (-1, 1), (-1, -1)])[visits[:, 2]]
    turns = (np.roll(ring, 1, axis=0) != np.roll(ring, -1, axis=0)).all(axis=1)
    return Polygon(ring[turns])


def _hall(side: int, hole: Callable[[], Points]) -> Polygon:
    holes = [hole() + 10 * np.add(place, 0.5) for place in np.ndindex(side, side)]
    return Polygon(shapely.box(0, 0, 10 * side, 10 * side).exterior, holes)


def pillars(n: int) -> Polygon:
    """Square holes in rows, with long views and many equal routes."""
    return _hall(round(np.sqrt(n / 4)), lambda: 2 * SQUARE)


def forest(n: int) -> Polygon:
    """Tiny holes at random places, which hide little and make no two routes equal."""
    rng = np.random.default_rng(0)
    return _hall(round(np.sqrt(n / 4)), lambda: SQUARE / 8 + rng.uniform(-4, 4, 2))


def row_of_holes(n: int) -> Polygon:
    """Tiny holes in one straight row, far from the corners of the box."""
    count = n // 4
    holes = row(count)[:, None] + SQUARE * (100 / count)
    return Polygon(BOX.exterior, list(holes))


def islands(n: int) -> Polygon:
    """Rough holes of 100 vertices each."""
    rng = np.random.default_rng(0)
    side = max(round(np.sqrt(n / 100)), 1)
    return _hall(side, lambda: rng.uniform(0.8, 2) * _ragged(100, rng) + rng.uniform(-1, 1, 2))


def lagoon(n: int) -> Polygon:
    """Smooth holes in a smooth shore."""
    places = [(-520, 60, 260), (180, -330, 240), (400, 300, 190)]
    holes = [oval(n // 4, radius, radius) + np.array([x, y]) for x, y, radius in places]
    return Polygon(oval(n // 4, 1100, 850), holes)


SIMPLE = {shape.__name__: shape for shape in (ellipse, river, spiral, comb, coast, maze)}
SHAPES = SIMPLE | {shape.__name__: shape for shape in (pillars, islands, lagoon)}
LAYOUTS = ("uniform", "clustered", "shore")


def sites(domain: BaseGeometry, m: int, layout: str = "uniform") -> Points:
    """m sites: all over the domain, in a twentieth of its width, or on its vertices."""
    rng = np.random.default_rng(1)
    if layout == "shore":
        return rng.choice(np.unique(shapely.get_coordinates(domain), axis=0), m, replace=False)
    box = np.reshape(domain.bounds, (2, 2))
    if layout == "clustered":
        box = sites(domain, 1) + (box - box.mean(axis=0)) / 20
    shapely.prepare(domain)
    kept: list[Points] = []
    while sum(map(len, kept)) < m:
        darts = rng.uniform(box[0], box[1], (max(m, 64), 2))
        kept.append(darts[shapely.contains_xy(domain, darts[:, 0], darts[:, 1])])
    return np.vstack(kept)[:m]
