"""A prepared shape and its diagrams, each of which leads to the other."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

import numpy as np
import shapely
from numpy.typing import ArrayLike

from . import _core, _frames, _inputs, _sites
from ._diagram import Answers
from ._errors import Error, ShapeError
from ._inputs import Outside, PointsLike, ShapeLike, crs_of, is_geopandas, is_planar, places, system
from ._ragged import (
    Areas,
    Fields,
    Floats,
    Geometries,
    members,
    pack_areas,
    pack_lines,
    unpack_areas,
    unpack_lines,
)

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame

Engine: TypeAlias = Literal["auto", "sweep", "dijkstra"]


class Domain:
    """A shape that paths stay inside, checked and triangulated once for any number of site sets.

    It can be shared between threads. It pickles as its input, and is prepared again on loading.

    Args:
        shape: Polygons: shapely geometries, a GeoSeries, a GeoDataFrame, GeoJSON, or anything with
            `__geo_interface__`. Those that touch or overlap are dissolved into one region.
        barriers: Lines are walls of no width, and polygons are cut out.
        repair: Mend an invalid polygon, with a warning, instead of refusing it. That holds for
            barriers and sites too.
        crs: Supplies or overrides the shape's coordinate system; `"planar"` is none. For longitude
            and latitude, all lengths are in metres and areas in square metres.

    >>> import shapely
    >>> room = Domain(shapely.box(0, 0, 8, 4), barriers=shapely.LineString([(4, 0), (4, 3)]))
    >>> room.distance((0, 0), (8, 0))
    array([10.])
    """

    def __init__(
        self,
        shape: ShapeLike,
        *,
        barriers: ShapeLike | None = None,
        repair: bool = False,
        crs: Any = None,
    ) -> None:
        self._prepare(_state(shape, barriers, repair, crs), None)

    def __getstate__(self) -> dict[str, Any]:
        return self._input

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._prepare(state, None)

    def _prepare(self, state: dict[str, Any], sites: _core.Points | None) -> None:
        areas, features = members(state["shape"], 2)
        obstacles, of_obstacles = members(state["barriers"], 2)
        walls, of_walls = members(state["barriers"], 1)
        # Only the first preparation doubts the shape's system. A pickle holds the outcome.
        own = state.pop("own") if "own" in state else system(state["crs"], True)
        self._core = _core.Domain(
            (pack_areas(areas), features.tolist()),
            (pack_areas(obstacles), of_obstacles.tolist()),
            (pack_lines(walls), of_walls.tolist()),
            (own, None if is_planar(state["crs"]) else system(state["barriers_crs"], False)),
            sites,
            bool(state["repair"]),
        )
        self._input = state

    def __repr__(self) -> str:
        return f"<Domain of {self._core.vertex_count()} vertices>"

    @property
    def crs(self) -> Any:
        """The coordinate system of the shape and of all results, as it was given, or None."""
        return None if is_planar(self._input["crs"]) else self._input["crs"]

    @property
    def area(self) -> float:
        """The area that paths may use."""
        return self._core.area()

    @property
    def scale_error(self) -> float | None:
        """For longitude and latitude, the largest relative error that projection gives a length."""
        return self._core.scale_error()

    def voronoi(
        self,
        sites: PointsLike,
        *,
        offsets: ArrayLike | str | None = None,
        outside: Outside = "error",
        max_snap: float | None = None,
        sites_crs: Any = None,
        engine: Engine = "auto",
        group: ArrayLike | str | None = None,
    ) -> Diagram:
        """The certified diagram of `sites`.

        Args:
            sites: Points, lines and polygons as geometry, of which what lies outside is cut off.
                Or points as a table whose columns are found by name as in a CSV, an (m, 2) array,
                or a list of pairs.
            offsets: How much later each site starts, as a distance: one number for each site, or
                the name of a column of `sites`.
            outside: What becomes of a site outside the domain: it is an `"error"`, or `"skip"`
                leaves it with an empty cell, or `"snap"` moves it to the domain's nearest point.
            max_snap: A site farther out than this is skipped, not snapped. Without it, a move by
                over 1% of the domain's diagonal is a warning.
            sites_crs: Supplies or overrides the coordinate system of the sites.
            engine: `"sweep"` takes only polygons without holes; `"dijkstra"` takes any domain,
                and lines and polygons as sites.
            group: A column of `sites`, or a value for each row. Rows that share a value are one
                site with one cell, which has the index and columns of the first.

        >>> import shapely
        >>> doors = [shapely.LineString([(x, 0), (x, 1)]) for x in (0, 4, 8)]
        >>> Domain(shapely.box(0, 0, 8, 1)).voronoi(doors, group=["A", "B", "A"]).areas
        array([4., 4.])
        """
        points = _sites.sites(sites, "the sites", outside, max_snap, sites_crs, group)
        return self._voronoi(sites, points, offsets, engine)

    def _voronoi(self, sites: Any, points: _core.Points, offsets: Any, engine: str) -> Diagram:
        if isinstance(offsets, str):
            offsets = _inputs.column(sites, offsets)
        delays = None if offsets is None else _inputs.numbers(offsets, "offsets").ravel()
        table = sites.copy() if hasattr(sites, "iloc") else None
        if table is not None and len(table) != len(points):
            # Its one row holds a MultiPoint, or else it is a Series of one x and y.
            table = table.iloc[[0] * len(points)] if len(table) == 1 else None
        core = self._core.voronoi(points, delays, engine)
        if table is not None and (rows := core.first_rows()) is not None:
            table = table.iloc[rows]
        return Diagram(self, core, table)

    @overload
    def cells_batch(
        self,
        frames: DataFrame,
        *,
        max_distance: float | None = None,
        tolerance: float | None = None,
        outside: Outside = "error",
        max_snap: float | None = None,
        sites_crs: Any = None,
        frame: str | None = None,
    ) -> GeoDataFrame: ...

    @overload
    def cells_batch(
        self,
        frames: Iterable[PointsLike],
        *,
        max_distance: float | None = None,
        tolerance: float | None = None,
        outside: Outside = "error",
        max_snap: float | None = None,
        sites_crs: Any = None,
    ) -> list[Geometries]: ...

    def cells_batch(
        self,
        frames: Any,
        *,
        max_distance: float | None = None,
        tolerance: float | None = None,
        outside: Outside = "error",
        max_snap: float | None = None,
        sites_crs: Any = None,
        frame: str | None = None,
    ) -> GeoDataFrame | list[Geometries]:
        """The cells of many site sets, on all cores. An error names its frame.

        Args:
            frames: Site sets of any sizes, which give a list with `voronoi(sites).cells()` for
                each. Or one long DataFrame with a row for each site of each frame, which gives the
                table of `to_geodataframe()` with the same rows and index.
            frame: The column or index level of a long table that names each row's frame: by
                default the one called `frame`, in any case.
        """
        if hasattr(frames, "iloc") and hasattr(frames, "columns"):
            from ._table import cell_table

            groups = _frames.split(frames, frame) or [("", np.arange(0))]
            each = _sites.of_rows(
                frames, [rows for _, rows in groups], outside, max_snap, sites_crs
            )
            batch = [(f"frame {name}", one) for (name, _), one in zip(groups, each, strict=True)]
            cells, fields = self._batch(batch, max_distance, tolerance, True)
            back = np.argsort(np.concatenate([rows for _, rows in groups]))
            joined = {
                name: np.concatenate([one[index][1] for one in fields])[back]
                for index, (name, _) in enumerate(fields[0])
            }
            return cell_table(frames, np.concatenate(cells)[back], joined, self.crs)
        if frame is not None:
            raise Error("frame= names a column of one long DataFrame; leave it out for a list")
        batch = []
        for index, sites in enumerate(frames):
            try:
                points = _sites.sites(sites, "the sites", outside, max_snap, sites_crs)
            except Error as error:
                raise type(error)(f"frame {index}: {error}") from None
            batch.append((f"frame {index}", points))
        return self._batch(batch, max_distance, tolerance, False)[0]

    def _batch(
        self,
        batch: list[tuple[str, _core.Points]],
        max_distance: float | None,
        tolerance: float | None,
        with_fields: bool,
    ) -> tuple[list[Geometries], list[Fields]]:
        cells: list[Geometries] = []
        fields: list[Fields] = []

        def take(packed: Areas, more: list[Fields]) -> None:
            sizes = [len(sites) for _, sites in batch[len(cells) : len(cells) + len(more)]]
            cells.extend(np.split(unpack_areas(packed), np.cumsum(sizes[:-1], dtype=int)))
            fields.extend(more)

        self._core.cells_batch(batch, max_distance, tolerance, with_fields, take)
        return cells, fields

    def distance(
        self,
        starts: PointsLike,
        ends: PointsLike,
        *,
        outside: Outside = "skip",
        max_snap: float | None = None,
        points_crs: Any = None,
    ) -> Floats:
        """The length of the shortest path from each start to its end. Either may be one point.

        It is NaN, with one warning, where a point is outside or there is no path.
        """
        start, end = (
            places(at, "the points", outside, max_snap, points_crs) for at in (starts, ends)
        )
        return dict(self._core.distances(start, end, False)[1])["distance"]

    def routes(
        self,
        starts: PointsLike,
        ends: PointsLike,
        *,
        outside: Outside = "skip",
        max_snap: float | None = None,
        points_crs: Any = None,
    ) -> Geometries:
        """The paths that `distance` measures, as lines. One that does not exist is empty."""
        start, end = (
            places(at, "the points", outside, max_snap, points_crs) for at in (starts, ends)
        )
        return unpack_lines(self._core.distances(start, end, True)[0])

    def matrix(
        self,
        starts: PointsLike,
        ends: PointsLike | None = None,
        *,
        outside: Outside = "skip",
        max_snap: float | None = None,
        points_crs: Any = None,
        group: ArrayLike | str | None = None,
    ) -> Floats:
        """All distances: a row for each start, and a column for each end or else each start.

        Like sites, `ends` may be lines and polygons, and may have a `group`.
        """
        if ends is None and group is not None:
            raise Error("group= is for the ends; give them, or leave it out")
        how = "the points", outside, max_snap, points_crs
        rows = places(starts, *how)
        columns = None if ends is None else _sites.sites(ends, *how, group)
        return self._core.matrix(rows, columns)


class Diagram(Answers):
    """Which site each point of a domain reaches first. `voronoi` and `Domain.voronoi` make one.

    A site is named by its position in the input, from 0. A `tolerance` is how far a chord may stray
    from its curve: by default a millionth of the domain's diagonal.
    """

    def __init__(self, domain: Domain, core: _core.Diagram, table: Any) -> None:
        super().__init__(core, table, domain.crs)
        self._domain = domain

    def __repr__(self) -> str:
        return f"<Diagram of {len(self.sites)} sites in {self._domain!r}>"

    @property
    def domain(self) -> Domain:
        """The prepared shape, which can serve other sites."""
        return self._domain


def _state(
    shape: ShapeLike, barriers: ShapeLike | None, repair: bool, crs: Any, sites_crs: Any = None
) -> dict[str, Any]:
    """A domain's input. Its `crs` is the caller's own object for the system that the core takes."""
    shapes, walls = _inputs.geometries(shape, "the shape"), _inputs.geometries(barriers, "barriers")
    if not len(members(shapes, 2)[0]):
        raise ShapeError("the shape, which comes first, has no area; give at least one polygon")
    if (shapely.get_dimensions(walls[~shapely.is_empty(walls)]) == 0).any():
        raise ShapeError("barriers must be lines or polygons; buffer a point to give it a size")
    own, of_walls = crs_of(shape) if crs is None else crs, system(crs_of(barriers), False)
    return {
        "shape": shapes,
        "barriers": walls,
        "barriers_crs": of_walls and of_walls[0],
        "repair": repair,
        "crs": next((one for one in (own, sites_crs, crs_of(barriers)) if one is not None), None),
        "own": system("" if own is None and is_geopandas(shape) else own, crs is not None),
    }


def voronoi(
    shape: ShapeLike,
    sites: PointsLike,
    *,
    offsets: ArrayLike | str | None = None,
    barriers: ShapeLike | None = None,
    outside: Outside = "error",
    max_snap: float | None = None,
    repair: bool = False,
    crs: Any = None,
    sites_crs: Any = None,
    engine: Engine = "auto",
    group: ArrayLike | str | None = None,
) -> Diagram:
    """Divides `shape` among `sites`, by the shortest path that stays inside it.

    This is `Domain(shape, ...).voronoi(sites, ...)`, which describe the arguments. A shape
    without a coordinate system takes that of the sites.

    >>> import shapely
    >>> voronoi(shapely.box(0, 0, 4, 1), [(0, 0), (2, 0)]).areas
    array([1., 3.])
    """
    theirs = crs_of(sites) if sites_crs is None else sites_crs
    state = _state(shape, barriers, repair, crs, theirs)
    points = _sites.sites(sites, "the sites", outside, max_snap, sites_crs, group)
    domain = Domain.__new__(Domain)
    domain._prepare(state, None if theirs is None else points)
    return domain._voronoi(sites, points, offsets, engine)
