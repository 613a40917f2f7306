"""The tools that people use today. `python -m benchmarks.peers PEER NAME.wkt` prints seconds.

Each peer prepares its input, untimed, and returns the call to time.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from timeit import timeit
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from . import inputs
from .shapes import Points

Call = Callable[[], object]


def clipped_cells(domain: BaseGeometry, sites: Points) -> NDArray[np.object_]:
    """Euclidean cells, cut by the domain only where they need it."""
    shapely.prepare(domain)
    whole = shapely.voronoi_polygons(shapely.MultiPoint(sites), extend_to=domain, ordered=True)
    cells: NDArray[np.object_] = shapely.get_parts(whole)
    crossing = np.flatnonzero(~shapely.contains_properly(domain, cells))
    cells[crossing] = shapely.intersection(cells[crossing], domain)
    return cells


def _planar_graph(domain: BaseGeometry, sites: Points) -> tuple[dict[str, Any], NDArray[np.intp]]:
    """What Triangle takes, and where the sites are among its vertices."""
    polygons = shapely.get_parts(domain)
    corners, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
    vertices, number = np.unique(np.vstack([sites, corners]), axis=0, return_inverse=True)
    of_site, of_corner = np.split(number, [len(sites)])
    starts = np.flatnonzero((np.diff(ring) == 0) & (np.diff(of_corner) != 0))
    graph = {"vertices": vertices, "segments": of_corner[starts[:, None] + (0, 1)]}
    holes: list[BaseGeometry] = [shapely.Polygon(ring) for p in polygons for ring in p.interiors]
    if len(polygons) > 1:
        holes = [hole.difference(shapely.clip_by_rect(domain, *hole.bounds)) for hole in holes]
    if holes:
        graph["holes"] = shapely.get_coordinates(shapely.point_on_surface(holes))
    return graph, of_site


def cdt(domain: BaseGeometry, sites: Points) -> Call:
    import triangle

    graph, _ = _planar_graph(domain, sites)
    return lambda: triangle.triangulate(graph, "p")


def geos(domain: BaseGeometry, sites: Points) -> Call:
    return lambda: clipped_cells(domain, sites)


def mmp(domain: BaseGeometry, sites: Points) -> Call:
    import triangle
    from pygeodesic import geodesic

    graph, sources = _planar_graph(domain, sites)
    mesh = triangle.triangulate(graph, "p")
    flat = np.pad(mesh["vertices"], ((0, 0), (0, 1)))
    surface = geodesic.PyGeodesicAlgorithmExact(flat, mesh["triangles"])
    return lambda: surface.geodesicDistances(sources.astype(np.int32), None)


def least_cost(
    inside: NDArray[np.bool_], pixel: float, sources: NDArray[np.intp]
) -> Callable[[], NDArray[np.float64]]:
    """Distances over 8 neighbours, among the pixels that are inside."""
    from skimage import graph

    costs = np.where(inside, pixel, np.inf)
    return lambda: graph.MCP_Geometric(costs).find_costs(sources)[0]


def raster(domain: BaseGeometry, sites: Points) -> Call:
    left, bottom, right, top = domain.bounds
    pixel = max(right - left, top - bottom) / 2048
    x, y = np.mgrid[left : right + pixel : pixel, bottom : top + pixel : pixel]
    shapely.prepare(domain)
    sources = np.rint((sites - (left, bottom)) / pixel).astype(np.intp)
    return least_cost(shapely.intersects_xy(domain, x, y), pixel, sources)


PEERS = {peer.__name__: peer for peer in (cdt, geos, mmp, raster)}

if __name__ == "__main__":
    print(timeit(PEERS[sys.argv[1]](*inputs.read(Path(sys.argv[2]))), number=1))
