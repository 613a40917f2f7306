"""The results that have several arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._ragged import Floats, Geometries, Indices

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


@dataclass(frozen=True, eq=False)
class Subcells:
    """Parts of cells. In each, the distance is `anchor_distance` plus the way to `anchor`.

    An anchor that is a wall of a site runs from `anchor` to `anchor_end`.
    """

    geometry: Geometries
    site: Indices
    #: x and y of the last bend of the shortest paths, or of the site itself; NaN for a footprint.
    anchor: Floats
    anchor_distance: Floats
    #: NaN unless the anchor is a wall.
    anchor_end: Floats = field(default_factory=lambda: np.empty((0, 2)))
    #: Whether it is a polygon site's own area, where the distance is `anchor_distance` throughout.
    footprint: NDArray[np.bool_] = field(default_factory=lambda: np.empty(0, bool))


@dataclass(frozen=True, eq=False)
class Edges:
    """The borders between cells."""

    geometry: Geometries
    #: For each edge, the two sites whose cells it parts.
    sites: Indices
    #: Along the exact arcs.
    length: Floats


@dataclass(frozen=True, eq=False)
class Bands:
    """Zones of distance. Together they are a coverage, like the cells."""

    geometry: Geometries
    #: -1 if the sites are merged.
    site: Indices
    min_distance: Floats
    #: Infinite for the band beyond the last break.
    max_distance: Floats
    #: From the exact arcs.
    area: Floats
    _sites: Any = field(repr=False)
    _crs: Any = field(repr=False)

    def to_geodataframe(self) -> GeoDataFrame:
        """A row for each band, with the columns of its site unless the sites are merged."""
        from ._table import table

        fields = {name: getattr(self, name) for name in ("min_distance", "max_distance", "area")}
        if (self.site < 0).any():
            return table(None, self.geometry, fields, self._crs)
        sites = None if self._sites is None else self._sites.iloc[self.site]
        return table(sites, self.geometry, {"site": self.site, **fields}, self._crs)


@dataclass(frozen=True, eq=False)
class Walks:
    """For each site, the route to it from the farthest point of its cell."""

    #: Empty for a site that has no cell.
    geometry: Geometries
    length: Floats
    #: The length plus the site's offset.
    distance: Floats
    _sites: Any = field(repr=False)
    _crs: Any = field(repr=False)

    def to_geodataframe(self) -> GeoDataFrame:
        """The routes, with the index and columns that the sites had."""
        from ._table import table

        fields = {"length": self.length, "distance": self.distance}
        return table(self._sites, self.geometry, fields, self._crs)
