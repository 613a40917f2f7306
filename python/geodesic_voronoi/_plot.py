"""A diagram on matplotlib axes."""

import math
from itertools import pairwise

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.path import Path

from . import _core
from ._ragged import Areas, Levels, Lines

INK = "#1f2933"


def plot(
    core: _core.Diagram,
    axes: Axes | None,
    subcells: bool,
    contours: Levels | None,
    max_distance: float | None,
) -> Axes:
    axes = axes or pyplot.subplots()[1]
    colours, unreached, beyond, of_lines = core.colours(max_distance)
    areas, lines, points = core.site_parts()
    # Ink thins out as cells get small, so that it never hides their colour.
    weight = min(max(12 / math.sqrt(len(colours)), 0.1), 1)

    def draw(name: str, what: Areas | Lines, fill: str | list[str], pen: str, width: float) -> None:
        paths = PathCollection(_paths(what), facecolor=fill, edgecolor=pen, linewidth=width)
        paths.set_gid(name)
        axes.add_collection(paths)

    draw("unreached", core.unreached(), unreached, INK, 0.5)
    if max_distance is not None:
        # The cells cover what is within reach.
        draw("beyond", core.polygons(None, None), beyond, INK, 0.5 * weight)
    draw("cells", core.polygons(max_distance, None), colours, INK, 0.5 * weight)
    if len(areas[0]):
        draw("footprints", areas, f"{INK}59", INK, 0.5 * weight)
    if subcells:
        draw("subcells", core.subcells(None)[0], "none", f"{INK}50", 0.3 * weight)
    if contours is not None:
        draw("contours", core.contours(contours, max_distance, None)[0], "none", f"{INK}80", 0.5)
    draw("walls", core.walls(), "none", INK, 1.5)
    if len(lines[0]):
        draw("site-lines", lines, "none", of_lines, 3 * max(weight, 0.3))
    x, y = points.T
    axes.scatter(x, y, s=25 * weight**2, c=INK, edgecolors="white", linewidths=0.7 * weight)

    axes.autoscale_view()
    latitude = np.mean(axes.get_ylim()) if core.is_in_degrees() else 0
    axes.set_aspect(1 / math.cos(math.radians(latitude)))
    return axes


def _paths(packed: Areas | Lines) -> list[Path]:
    """One path for each geometry. Holes run clockwise, so they stay unfilled."""
    xy, starts, *levels = packed
    codes = np.full(len(xy), Path.LINETO)
    codes[starts[:-1]] = Path.MOVETO
    for level in levels:
        starts = starts[level]
    return [Path(xy[a:b], codes[a:b]) for a, b in pairwise(starts)]
