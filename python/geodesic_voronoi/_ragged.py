"""Geometry crosses to and from the core as flat arrays, in GeoArrow's layout."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import GeometryType

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Geometries: TypeAlias = NDArray[np.object_]
#: Coordinates, then where each ring, polygon and multipolygon starts in the level below it.
Areas: TypeAlias = tuple[Floats, Indices, Indices, Indices]
#: Coordinates, then where each line and multiline starts in the level below it.
Lines: TypeAlias = tuple[Floats, Indices, Indices]
#: The columns of a table by name, with NaN for null.
Fields: TypeAlias = list[tuple[str, Floats]]
#: A coordinate system as text, and whether the caller gave it or the data holds it.
System: TypeAlias = tuple[str, bool]
#: A step, or the distances themselves.
Levels: TypeAlias = float | list[float]


def stacked(fields: Fields, *names: str) -> Floats:
    """Some of the columns, side by side."""
    return np.column_stack([dict(fields)[name] for name in names])


def members(features: Geometries, dimension: int) -> tuple[Geometries, Indices]:
    """The geometries of one dimension, from within collections too, and the feature of each."""
    owners = np.arange(len(features), dtype=np.int64)
    while (shapely.get_type_id(features) == GeometryType.GEOMETRYCOLLECTION).any():
        features, whole = shapely.get_parts(features, return_index=True)
        owners = owners[whole]
    is_wanted = (shapely.get_dimensions(features) == dimension) & ~shapely.is_empty(features)
    return features.compress(is_wanted), owners.compress(is_wanted)


def _starts(counts: NDArray[np.integer]) -> Indices:
    return np.append(0, np.cumsum(counts, dtype=np.int64))


def pack_areas(areas: Geometries) -> Areas:
    polygons = shapely.get_parts(areas)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    return (
        shapely.get_coordinates(rings),
        _starts(shapely.get_num_coordinates(rings)),
        _starts(np.bincount(polygon, minlength=len(polygons))),
        _starts(shapely.get_num_geometries(areas)),
    )


def pack_lines(multilines: Geometries) -> Lines:
    lines = shapely.get_parts(multilines)
    return (
        shapely.get_coordinates(lines),
        _starts(shapely.get_num_coordinates(lines)),
        _starts(shapely.get_num_geometries(multilines)),
    )


def unpack_areas(packed: Areas) -> Geometries:
    """Each is a Polygon, which may be empty, unless it has several parts."""
    return _unpack(GeometryType.POLYGON, packed, shapely.Polygon(), shapely.multipolygons)


def unpack_lines(packed: Lines) -> Geometries:
    """Each is a LineString, which may be empty, unless it has several parts."""
    return _unpack(GeometryType.LINESTRING, packed, shapely.LineString(), shapely.multilinestrings)


def _unpack(
    kind: GeometryType, packed: Areas | Lines, empty: object, collect: Callable[..., object]
) -> Geometries:
    xy, starts = packed[0], packed[-1]
    counts = np.diff(starts)
    geometries = np.full(len(counts), empty, dtype=object)
    if len(xy):
        parts = shapely.from_ragged_array(kind, xy, packed[1:-1])
        owner = np.repeat(np.arange(len(counts)), counts)
        alone = counts[owner] == 1
        geometries[owner[alone]] = parts[alone]
        if not alone.all():
            collect(parts[~alone], indices=owner[~alone], out=geometries)
    return geometries
