"""From whatever users have to plain arrays."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from . import _columns, _core
from ._errors import Error
from ._ragged import Floats, Geometries, Levels, System


class HasGeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


#: Shapely geometries, a GeoSeries, a GeoDataFrame, GeoJSON, or anything with `__geo_interface__`.
ShapeLike: TypeAlias = HasGeoInterface | Mapping[str, Any] | Iterable["ShapeLike"]
#: The same with points in it, a table with columns of x and y, an (m, 2) array, a list of pairs,
#: or one pair.
PointsLike: TypeAlias = ShapeLike | ArrayLike
Outside: TypeAlias = Literal["error", "skip", "snap"]


def is_geopandas(value: object) -> bool:
    """Asks without importing GeoPandas, which may not be there."""
    return any(kind.__module__.startswith("geopandas.geo") for kind in type(value).__mro__)


def crs_of(value: Any) -> Any:
    return value.crs if is_geopandas(value) else None


def is_planar(crs: Any) -> bool:
    return isinstance(crs, str) and crs == "planar"


def system(crs: Any, is_given: bool) -> System | None:
    """A code, string or `pyproj.CRS` as the core reads it."""
    if hasattr(crs, "to_wkt"):
        code = crs.to_epsg(100)
        return f"EPSG:{code}" if code else str(crs.to_wkt()), is_given
    return None if crs is None else (str(crs), is_given)


def places(value: Any, name: str, outside: str, max_snap: float | None, crs: Any) -> _core.Points:
    """Points for the core. `crs` overrides their own."""
    return _core.Points(*located(value, name, crs), outside, max_snap)


def own_system(value: Any, crs: Any) -> System | None:
    return system(crs_of(value) if crs is None else crs, crs is not None)


def located(value: Any, name: str, crs: Any) -> tuple[Floats, System | None, bool]:
    """The points, their system, and whether they came in columns that are named as degrees."""
    own = own_system(value, crs)
    if not _is_geometry(value) and _columns.is_table(value):
        xy, is_degrees = _columns.locate(value, name)
        return xy, own, is_degrees
    return points(value, name), own, False


def geometries(value: Any, name: str) -> Geometries:
    """One geometry, or None, for each feature."""
    if is_geopandas(value):
        return np.array(value.geometry.array, dtype=object)
    if isinstance(value, np.ndarray) and value.ndim == 1 and shapely.is_valid_input(value).all():
        return value.copy()
    return np.fromiter(_features(value, name), dtype=object)


def _features(value: Any, name: str) -> Iterable[BaseGeometry | None]:
    if value is None or isinstance(value, BaseGeometry):
        return [value]
    value = getattr(value, "__geo_interface__", value)
    if isinstance(value, Mapping):
        return _geojson(value, name)
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise Error(
            f"{name} must be geometry, not {type(value).__name__}; "
            "make it with shapely, or read a file with geopandas.read_file"
        )
    return [feature for item in value for feature in _features(item, name)]


def _geojson(value: Mapping[str, Any], name: str) -> Iterable[BaseGeometry | None]:
    if value.get("type") == "FeatureCollection":
        return _features(value.get("features", []), name)
    if value.get("type") == "Feature":
        return _features(value.get("geometry"), name)
    try:
        return [shapely.geometry.shape(dict(value))]
    except (AttributeError, LookupError, TypeError, ValueError, shapely.errors.ShapelyError) as e:
        raise Error(f"{name} is not valid GeoJSON ({e}); check its type and coordinates") from e


def points(value: Any, name: str) -> Floats:
    """A new (m, 2) array. A point that is missing, empty or masked is a row of NaN."""
    value = replayable(value)
    if holds_geometry(value):
        return _positions(geometries(value, name), name)
    xy = numbers(value, name)
    if xy.shape in ((0,), (2,)):
        return xy.reshape(-1, 2)
    if xy.ndim != 2 or xy.shape[1] != 2:
        raise Error(f"{name} must have a row of x and y for each point, not the shape {xy.shape}")
    return xy


def replayable(value: Any) -> Any:
    """The same, but an iterator becomes a list."""
    is_kept = _is_geometry(value) or hasattr(value, "__array__") or hasattr(value, "columns")
    return (
        value if is_kept or isinstance(value, str) or not isinstance(value, Iterable) else [*value]
    )


def holds_geometry(value: Any) -> bool:
    """Whether what `replayable` gave is geometry, and not numbers."""
    if _is_geometry(value):
        return True
    is_flat = isinstance(value, list) or (hasattr(value, "__array__") and _holds_objects(value))
    return is_flat and _is_geometry(next((item for item in value if item is not None), None))


def column(sites: Any, name: str) -> Any:
    if name not in getattr(sites, "columns", ()):
        raise Error(f"the sites have no column {name!r}; name one, or give an array")
    return sites[name]


def numbers(value: Any, name: str) -> Floats:
    try:
        if np.iscomplexobj(value):
            raise TypeError("complex numbers")
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(np.float64), np.nan)
        return np.array(value, dtype=np.float64, order="C")
    except (TypeError, ValueError) as e:
        raise Error(f"{name} must be an array of real numbers ({e})") from e


def levels(step: ArrayLike) -> Levels:
    given = numbers(step, "the step, or list of distances,")
    return float(given) if given.ndim == 0 else [float(one) for one in given.ravel()]


def _is_geometry(value: object) -> bool:
    # Asking the type spares a geometry from building its GeoJSON.
    known = isinstance(value, Mapping) or hasattr(type(value), "__geo_interface__")
    return known or hasattr(value, "__geo_interface__")


def _holds_objects(value: Any) -> bool:
    return (
        not hasattr(value, "columns") and np.ndim(value) == 1 and np.asarray(value).dtype == object
    )


def _positions(features: Geometries, name: str) -> Floats:
    """A lone MultiPoint is many points. Among several features each must be one point."""
    if len(features) == 1 and shapely.get_num_geometries(features[0]) > 1:
        features = shapely.get_parts(features)
    xy, row = shapely.get_coordinates(features, return_index=True)
    wrong: NDArray[np.intp] = np.flatnonzero(np.bincount(row) > 1)
    if len(wrong):
        raise Error(
            f"row {wrong[0]} of {name} is a {features[wrong[0]].geom_type}, not a point; "
            "take its representative_point(), or explode it"
        )
    positions = np.full((len(features), 2), np.nan)
    positions[row] = xy
    return positions
