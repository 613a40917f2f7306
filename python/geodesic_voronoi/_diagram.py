"""All that can be asked of a certified diagram."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _core, _inputs, _picture
from ._errors import Error
from ._ragged import Floats, Geometries, Indices, stacked, unpack_areas, unpack_lines
from ._raster import Raster, grid_like
from ._results import Bands, Edges, Subcells, Walks

if TYPE_CHECKING:
    from collections.abc import Iterable

    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike
    from shapely.geometry.base import BaseGeometry

    from ._inputs import Outside, PointsLike


class Answers:
    """The methods of `Diagram`. `table` is the pandas object that the sites came in, if any."""

    def __init__(self, core: _core.Diagram, table: Any, crs: Any) -> None:
        self._core = core
        self._table = table
        self._crs = crs

    def __reduce__(self) -> str:
        raise TypeError("a Diagram does not pickle; pickle its cells, or its Domain and sites")

    @property
    def sites(self) -> Floats:
        """x and y of each site in the domain's coordinates, after snapping; NaN if skipped.

        Of a line, a polygon or a group, this is one of its points.
        """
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
        polygons, columns = self._core.subcells(tolerance)
        fields = dict(columns)
        site = fields["site"].astype(np.int64)
        none = np.full(len(site), np.nan)
        return Subcells(
            unpack_areas(polygons),
            site,
            stacked(columns, "anchor_x", "anchor_y"),
            fields["anchor_distance"],
            np.column_stack([fields.get("anchor_x2", none), fields.get("anchor_y2", none)]),
            fields.get("footprint", none) == 1,
        )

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

    def bands(
        self,
        step: ArrayLike,
        *,
        merge: bool = False,
        max_distance: float | None = None,
        tolerance: float | None = None,
    ) -> Bands:
        """Each cell, divided into zones of distance.

        Args:
            step: The width of each band, or a list of the distances at which bands end. What lies
                beyond the last of those is one more band.
            merge: Whether the sites share one polygon for each band.
            max_distance: Where the last band ends.

        >>> import geodesic_voronoi as gv, shapely
        >>> bands = gv.voronoi(shapely.box(0, 0, 4, 3), [(0, 0)]).bands([2])
        >>> bands.max_distance, bands.area.round(2)
        (array([ 2., inf]), array([3.14, 8.86]))
        """
        polygons, columns = self._core.bands(_inputs.levels(step), merge, max_distance, tolerance)
        fields = dict(columns)
        site = fields.get("site", np.full(len(fields["area"]), -1)).astype(np.int64)
        ends = np.where(np.isnan(fields["max_distance"]), np.inf, fields["max_distance"])
        measures = fields["min_distance"], ends, fields["area"]
        return Bands(unpack_areas(polygons), site, *measures, self._table, self._crs)

    def contours(
        self, step: ArrayLike, *, tolerance: float | None = None, max_distance: float | None = None
    ) -> tuple[Geometries, Floats]:
        """Lines of equal distance, and the distance of each. `step` is as for `bands`."""
        lines, fields = self._core.contours(_inputs.levels(step), max_distance, tolerance)
        return unpack_lines(lines), dict(fields)["distance"]

    def longest_walks(self) -> Walks:
        """For each site, the route to it from the farthest point of its cell.

        >>> import geodesic_voronoi as gv, shapely
        >>> walks = gv.voronoi(shapely.box(0, 0, 4, 3), [(0, 0)]).longest_walks()
        >>> walks.geometry[0], walks.length
        (<LINESTRING (4 3, 0 0)>, array([5.]))
        """
        lines, fields = self._core.longest_walks()
        length, distance = stacked(fields, "length", "distance").T
        return Walks(unpack_lines(lines), length, distance, self._table, self._crs)

    def raster(
        self,
        pixel: float | None = None,
        *,
        like: Any = None,
        like_crs: Any = None,
        value: Literal["distance", "site"] = "distance",
        max_distance: float | None = None,
    ) -> Raster:
        """What `nearest` gives at the centre of each pixel.

        Args:
            pixel: The side of a pixel. For a domain in degrees it is in metres, at its centre.
            like: In place of that, a raster whose grid and coordinate system to take: the path of
                a GeoTIFF, a rasterio dataset, a DataArray with rioxarray, or a `Raster`.
            like_crs: Supplies or overrides the coordinate system of `like`.
            value: What each pixel holds.
            max_distance: Pixels beyond it have no value, like those outside or unreached.

        >>> import geodesic_voronoi as gv, shapely
        >>> raster = gv.voronoi(shapely.box(0, 0, 3, 1), [(0, 0.5)]).raster(1, max_distance=2)
        >>> raster.values, raster.transform
        (array([[0.5, 1.5, nan]]), (1.0, 0.0, 0.0, 0.0, -1.0, 1.0))
        """
        if value not in ("distance", "site"):
            raise Error(f'value must be "distance" or "site", not {value!r}')
        if pixel is not None and like is None and like_crs is None:
            grid, crs = self._core.grid(pixel), None
        elif pixel is None and like is not None:
            grid, crs = grid_like(like, like_crs)
        else:
            raise Error("give either the size of a pixel, or like= with another raster")
        place = tuple(grid.transform()), self._crs if crs is None else crs
        if value == "site":
            return Raster(self._core.site_raster(grid, max_distance), *place, -1)
        return Raster(self._core.distance_raster(grid, max_distance), *place, np.nan)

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
        from ._table import cell_table

        cells, fields = self._core.cells(max_distance, tolerance)
        return cell_table(self._table, unpack_areas(cells), dict(fields), self._crs)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        subcells: bool = False,
        contours: ArrayLike | None = None,
        max_distance: float | None = None,
    ) -> Axes:
        """Draws the cells and sites with matplotlib, in the domain's coordinates.

        Args:
            ax: Where to draw: by default on a new figure.
            subcells: Whether to draw the edges of subcells.
            contours: The step between lines of equal distance, or a list of their distances.
            max_distance: What lies beyond it is red.
        """
        from ._plot import plot

        levels = None if contours is None else _inputs.levels(contours)
        return plot(self._core, ax, subcells, levels, max_distance)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        labels: Iterable[object] | None = None,
        subcells: bool = False,
        contours: ArrayLike | None = None,
        max_distance: float | None = None,
        colour: str | Iterable[object] = "site",
        walks: bool = False,
        title: str | None = None,
        size: int | str | None = None,
        unit: str | None = None,
    ) -> None:
        """Writes a map (`.svg`, `.png`, `.pdf`) or a page to explore (`.html`), like the command.

        `subcells`, `contours` and `max_distance` are those of `plot`.

        Args:
            labels: A name for each site, or the name of a column of the sites.
            colour: `"site"`; `"distance"`, for bands that end at the `contours`; a column of the
                sites; `"area"` or `"max_distance"`; or a value for each site.
            walks: Whether to draw each cell's longest walk.
            title: The heading. An empty one gives none.
            size: Pixels as `1600` or `"1600x900"`, millimetres as `"160mm"`, or paper as `"a4"`.
            unit: That of the coordinates, such as `"m"`, where no coordinate system tells it.
        """
        path = Path(path)
        if not path.parent.is_dir():
            raise Error(f"{path}: its folder does not exist; create it first")
        wishes = {
            "ending": path.suffix[1:],
            "labels": _picture.names(self._table, labels),
            "all_names": labels is not None,
            "colour": _picture.colouring(self._table, colour),
            "contours": None if contours is None else _inputs.levels(contours),
            "size": None if size is None else str(size),
        }
        more = {"max_distance": max_distance, "title": title, "unit": unit}
        switches = {"subcells": bool(subcells), "walks": bool(walks)}
        _picture.write(path, self._core.picture(wishes | more | switches))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """What a notebook shows. Unlike an SVG, it stays small for a large diagram."""
        with tempfile.TemporaryDirectory() as folder:
            self.save(Path(folder, "map.png"), size=1200, title="")
            return Path(folder, "map.png").read_bytes(), {"width": 600}
