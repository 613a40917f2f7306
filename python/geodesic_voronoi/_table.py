"""Results as a GeoDataFrame."""

from itertools import count
from typing import Any

import geopandas
import numpy as np

from ._ragged import Floats, Geometries


def cell_table(
    sites: Any, cells: Geometries, fields: dict[str, Floats], crs: Any
) -> geopandas.GeoDataFrame:
    # The index names the site, and a skipped one has an empty cell.
    measures = {name: values for name, values in fields.items() if name != "site"}
    measures["area"] = np.nan_to_num(measures["area"], posinf=np.inf)
    return table(sites, cells, measures, crs)


def table(
    sites: Any, cells: Geometries, measures: dict[str, Any], crs: Any
) -> geopandas.GeoDataFrame:
    """`sites` is a pandas object with a row for each geometry, or None."""
    result: geopandas.GeoDataFrame
    if hasattr(sites, "columns") and not isinstance(sites, geopandas.GeoDataFrame):
        sites = geopandas.GeoDataFrame(
            sites, geometry=geopandas.array.from_shapely(cells), copy=True
        )
    if isinstance(sites, geopandas.GeoDataFrame):
        result = sites.rename(columns=_renamed(list(sites.columns), list(measures)))
        result[result.geometry.name] = geopandas.array.from_shapely(cells)
    else:
        result = geopandas.GeoDataFrame(geometry=cells, index=getattr(sites, "index", None))
    result = result.set_crs(crs, allow_override=True)
    for name, values in measures.items():
        result[name] = values
    return result


def _renamed(theirs: list[Any], ours: list[str]) -> dict[Any, str]:
    """Numbers the names that clash. Case does not count, since it does not in a GeoPackage."""
    taken = {str(name).lower() for name in theirs}
    renamed = {}
    for name in theirs:
        if str(name).lower() in ours:
            numbered = (f"{name}_{number}" for number in count(1))
            renamed[name] = next(new for new in numbered if new.lower() not in taken)
            taken.add(renamed[name].lower())
    return renamed
