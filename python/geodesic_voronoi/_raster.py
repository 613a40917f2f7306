"""Rasters, and the grids that they take from others."""

import os
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import Error
from ._inputs import system
from ._ragged import Floats


@dataclass(frozen=True, eq=False)
class Raster:
    """What `Diagram.nearest` gives at the centre of each pixel."""

    #: Rows and columns: distances as float64, or sites as int32.
    values: NDArray[Any]
    #: a, b, c, d, e and f as in rasterio: x = a column + b row + c, and y = d column + e row + f.
    transform: tuple[float, ...]
    #: The coordinate system, or None.
    crs: Any
    #: What stands where there is no value: NaN, or -1 for sites.
    nodata: float

    @property
    def x(self) -> Floats:
        """The centre of each column, as xarray takes it."""
        return self._centres(self.values.shape[1], self.transform[0], self.transform[2])

    @property
    def y(self) -> Floats:
        """The centre of each row."""
        return self._centres(self.values.shape[0], self.transform[4], self.transform[5])

    def _centres(self, count: int, step: float, start: float) -> Floats:
        if self.transform[1] or self.transform[3]:
            raise Error("a grid that is turned has no x for a whole column; use its transform")
        return (np.arange(count, dtype=np.float64) + 0.5) * step + start

    @property
    def profile(self) -> dict[str, Any]:
        """The arguments with which `rasterio.open(path, "w", **profile)` can write it."""
        height, width = self.values.shape
        place = {"transform": self.transform, "crs": self.crs, "height": height, "width": width}
        band = {"count": 1, "dtype": self.values.dtype.name, "nodata": self.nodata}
        return {"driver": "GTiff", "tiled": True, "compress": "deflate", **place, **band}


def grid_like(like: Any, crs: Any) -> tuple[_core.Grid, Any]:
    """The grid of another raster, and its coordinate system. `crs` overrides that."""
    if isinstance(like, str | os.PathLike):
        grid = _core.Grid.read(os.fspath(like), _text(crs))
        return grid, grid.crs()
    like = getattr(like, "rio", like)
    try:
        transform = like.transform() if callable(like.transform) else like.transform
        height, width = like.values.shape if isinstance(like, Raster) else like.shape[-2:]
        crs = (like.crs or None) if crs is None else crs
        terms = [float(transform[index]) for index in range(6)]
    except (AttributeError, LookupError, TypeError, ValueError):
        raise Error(
            "like must be a GeoTIFF's path, a rasterio dataset, a rioxarray DataArray or a Raster, "
            f"not {type(like).__name__}"
        ) from None
    grid = _core.Grid((width, height), terms, _text(crs))
    return grid, grid.crs() and crs


def _text(crs: Any) -> str | None:
    known = system(crs, True)
    return None if known is None else known[0]
