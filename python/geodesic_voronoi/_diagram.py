"""A certified diagram, and all that can be asked of it."""

from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core, _inputs
from ._errors import Error
from ._ragged import Floats, Geometries, Indices, stacked, unpack_areas, unpack_lines

if TYPE_CHECKING:
    from collections.abc import Iterable

    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from shapely.geometry.base import BaseGeometry

    from ._domain import Domain, Outside
    from ._inputs import PointsLike


@dataclass(frozen=True, eq=False)
class Subcells:
    """Parts of cells. In each, the distance is `anchor_distance` plus the way to `anchor`."""

    geometry: Geometries
    site: Indices
    #: x and y of the last bend of the shortest paths, or of the site itself.
    anchor: Floats
    anchor_distance: Floats


@dataclass(frozen=True, eq=False)
class Edges:
    """The borders between cells."""

    geometry: Geometries
    #: For each edge, the two sites whose cells it parts.
    sites: Indices
    #: Along the exact arcs.
    length: Floats


class Diagram:
    """Which site each point of a domain reaches first. `voronoi` and `Domain.voronoi` make one.

    A site is named by its position in the input, from 0. A `tolerance` is how far a chord may stray
    from its curve: by default a millionth of the domain's diagonal.
    """

    def __init__(self, domain: Domain, core: _core.Diagram, table: Any) -> None:
        self._domain = domain
        self._core = core
        self._table = table

    def __repr__(self) -> str:
        return f"<Diagram of {len(self.sites)} sites in {self._domain!r}>"

    def __reduce__(self) -> str:
        raise TypeError("a Diagram does not pickle; pickle its cells, or its Domain and sites")

    @property
    def domain(self) -> Domain:
        """The prepared shape, which can serve other sites."""
        return self._domain

    @property
    def sites(self) -> Floats:
        """x and y of each site in the domain's coordinates, after snapping; NaN if skipped."""
        return self._core.sites()

    @property
    def snap_distance(self) -> Floats:
        """How far each site was moved by `outside="snap"`; NaN if it was skipped."""
        return self._core.snap_distances()

    @property
    def areas(self) -> Floats:
        """The area of each cell, from its exact arcs."""
        return self._core.areas()

    @property
    def stats(self) -> dict[str, Any]:
        """Which `engine` ran, its `retries`, and `counts` of its work, whose names may change."""
        engine, retries, counts = self._core.stats()
        return {"engine": engine, "retries": retries, "counts": dict(counts)}

    def cells(
        self, *, max_distance: float | None = None, tolerance: float | None = None
    ) -> Geometries:
        """A polygon for each site, in the sites' order, cut off at `max_distance` if given.

        Neighbours share their vertices exactly. A cell in several pieces is a MultiPolygon. The
        cell of a site that is skipped, repeated or overrun by another is empty.
        """
        return unpack_areas(self._core.polygons(max_distance, tolerance))

    def subcells(self, *, tolerance: float | None = None) -> Subcells:
        """The cells, divided by where shortest paths last bend."""
        polygons, fields = self._core.subcells(tolerance)
        site, anchor = (
            dict(fields)["site"].astype(np.int64),
            stacked(fields, "anchor_x", "anchor_y"),
        )
        return Subcells(unpack_areas(polygons), site, anchor, dict(fields)["anchor_distance"])

    def edges(self, *, tolerance: float | None = None) -> Edges:
        """The borders between cells, each with its two sites."""
        lines, fields = self._core.edges(tolerance)
        sites = stacked(fields, "site_a", "site_b").astype(np.int64)
        return Edges(unpack_lines(lines), sites, dict(fields)["length"])

    def neighbours(self) -> list[list[int]]:
        """For each site, the sites whose cells share an edge with its own."""
        return self._core.neighbours()

    def farthest(self) -> tuple[Floats, Floats]:
        """x and y of each cell's farthest point from its site, and the distance; NaN if empty."""
        fields = self._core.measures()
        return stacked(fields, "farthest_x", "farthest_y"), dict(fields)["max_distance"]

    def contours(self, step: float, *, tolerance: float | None = None) -> tuple[Geometries, Floats]:
        """Lines of equal distance at the multiples of `step`, and the distance of each."""
        lines, fields = self._core.contours(step, tolerance)
        return unpack_lines(lines), dict(fields)["distance"]

    def unreached(self) -> BaseGeometry:
        """The parts of the domain from which no site can be reached."""
        shape: BaseGeometry = unpack_areas(self._core.unreached())[0]
        return shape

    def nearest(
        self,
        points: PointsLike,
        *,
        outside: Outside = "skip",
        max_snap: float | None = None,
        points_crs: Any = None,
    ) -> tuple[Indices, Floats]:
        """Each point's site, and the distance to it, offset included.

        They are -1 and NaN, with one warning, where a point is outside or reaches no site.
        """
        return self._core.nearest(
            _inputs.places(points, "the points", outside, max_snap, points_crs)
        )

    def routes(
        self,
        points: PointsLike,
        *,
        outside: Outside = "skip",
        max_snap: float | None = None,
        points_crs: Any = None,
    ) -> Geometries:
        """The shortest path from each point to its site. One that does not exist is empty."""
        places = _inputs.places(points, "the points", outside, max_snap, points_crs)
        return unpack_lines(self._core.routes(places))

    def to_geodataframe(
        self, *, max_distance: float | None = None, tolerance: float | None = None
    ) -> GeoDataFrame:
        """The cells in the domain's CRS, with the index and columns that the sites had.

        It adds the command's `area`, `max_distance`, `farthest_x` and `farthest_y`, which measure
        the cell as it is cut off, and `snap_distance` after `outside="snap"`. A column of the sites
        with one of these names gets a number: `area_1`.
        """
        from ._table import table

        cells, fields = self._core.cells(max_distance, tolerance)
        return table(self._table, unpack_areas(cells), dict(fields), self._domain.crs)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        subcells: bool = False,
        contours: float | None = None,
        max_distance: float | None = None,
    ) -> Axes:
        """Draws the cells and sites with matplotlib, in the domain's coordinates.

        Args:
            ax: Where to draw: by default on a new figure.
            subcells: Whether to draw the edges of subcells.
            contours: The step between lines of equal distance.
            max_distance: Where to cut the cells off.
        """
        from ._plot import plot

        return plot(self, ax, subcells, contours, max_distance)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        labels: Iterable[object] | None = None,
        subcells: bool = False,
        contours: float | None = None,
        max_distance: float | None = None,
    ) -> None:
        """Writes a picture (`.svg`, `.png`) or a page to explore (`.html`), as the command does.

        `labels` names the sites: one for each, or the name of a column of the sites. The other
        arguments are those of `plot`.
        """
        path = Path(path)
        if path.suffix.lower() not in (".svg", ".png", ".html"):
            raise Error(
                f"{path} must end in .svg, .png or .html; for data, use to_geodataframe().to_file()"
            )
        if not path.parent.is_dir():
            raise Error(f"{path}: its folder does not exist; create it first")
        if isinstance(labels, str):
            labels = _inputs.column(self._table, labels)
        names = None if labels is None else [str(label) for label in labels]
        picture = self._core.picture(path.suffix.lower(), names, subcells, contours, max_distance)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, path.name)
            draft.write_bytes(picture)
            draft.replace(path)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """What a notebook shows. Unlike an SVG, it stays small for a large diagram."""
        image = self._core.picture(".png", None, False, None, None)
        return image, {"width": int.from_bytes(image[16:20], "big") // 4}
