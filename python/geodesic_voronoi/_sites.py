"""Sites of any kind, on their way to the core."""

from typing import Any

import numpy as np
import shapely

from . import _core, _inputs
from ._errors import Error
from ._ragged import Geometries, members, pack_areas, pack_lines


def sites(
    value: Any, name: str, outside: str, max_snap: float | None, crs: Any, group: Any = None
) -> _core.Points:
    """Points, lines and polygons. `group` names a column of theirs, or has a value for each row."""
    value = _inputs.replayable(value)
    features = _inputs.geometries(value, name) if _inputs.holds_geometry(value) else None
    if group is None and (features is None or not has_extent(features)):
        return _inputs.places(value, name, outside, max_snap, crs)
    if features is None or (len(features) == 1 < np.size(group) and not has_extent(features)):
        # Numbers, or a lone MultiPoint with a group for each of its points.
        xy, own, is_degrees = _inputs.located(value, name, crs)
        features = np.array(shapely.points(xy), dtype=object)
        features[~np.isfinite(xy).all(axis=1)] = None
    else:
        own, is_degrees = _inputs.own_system(value, crs), False
    (areas, of_areas), (lines, of_lines), (dots, of_dots) = (
        members(features, d) for d in (2, 1, 0)
    )
    xy, dot = shapely.get_coordinates(dots, return_index=True)
    if group is None:
        several = np.setdiff1d(
            np.flatnonzero(np.bincount(of_dots[dot]) > 1), [*of_areas, *of_lines]
        )
        if len(several):
            raise Error(
                f"row {several[0]} of {name} has several points; explode it, or pass group="
            )
    return _core.Points.of_shapes(
        len(features),
        (pack_areas(areas), of_areas.tolist()),
        (pack_lines(lines), of_lines.tolist()),
        (xy, of_dots[dot].tolist()),
        None if group is None else _numbered(value, group, len(features)),
        (own, is_degrees, outside, max_snap),
    )


def of_rows(
    table: Any, frames: list[Any], outside: str, max_snap: float | None, crs: Any
) -> list[_core.Points]:
    """For each frame of a long table, the sites in its rows."""
    if _inputs.is_geopandas(table) and has_extent(_inputs.geometries(table, "the sites")):
        each = [sites(table.iloc[rows], "the sites", outside, max_snap, crs) for rows in frames]
        count = sum(map(len, each))
    else:
        xy, own, is_degrees = _inputs.located(table, "the sites", crs)
        each = [_core.Points(xy[rows], own, is_degrees, outside, max_snap) for rows in frames]
        count = len(xy)
    if count != len(table):
        raise Error("each row of the table must be one point, line or polygon; explode it")
    return each


def has_extent(features: Geometries) -> bool:
    return bool((shapely.get_dimensions(features) > 0).any())


def _numbered(table: Any, group: Any, count: int) -> list[int | None]:
    """A number for each value, and None for one that is missing."""
    values = _inputs.column(table, group) if isinstance(group, str) else group
    if np.ndim(values) != 1 or len(values) != count:
        raise Error(f"group must name a column, or have a value for each of the {count} sites")
    if hasattr(values, "isna"):
        values = [None if gap else one for one, gap in zip(values, values.isna(), strict=True)]
    numbers: dict[Any, int] = {}
    return [
        None if value in (None, "") or value != value else numbers.setdefault(value, len(numbers))
        for value in values
    ]
