"""Which site does each point reach first, by the shortest path that stays inside a shape?

>>> import geodesic_voronoi as gv, shapely
>>> hook = shapely.box(0, 0, 9, 9) - shapely.box(4, 0, 5, 7)
>>> diagram = gv.voronoi(hook, [(3, 1), (8, 8)])
>>> site, distance = diagram.nearest([(6, 1)])
>>> site, distance.round(2)
(array([1]), array([7.28]))
"""

from ._core import __version__
from ._domain import Diagram, Domain, voronoi
from ._errors import (
    CrsError,
    Error,
    InputWarning,
    LimitError,
    OutsideError,
    ShapeError,
    UncertifiedError,
)
from ._raster import Raster
from ._results import Bands, Edges, Subcells, Walks

__all__ = [
    "Bands",
    "CrsError",
    "Diagram",
    "Domain",
    "Edges",
    "Error",
    "InputWarning",
    "LimitError",
    "OutsideError",
    "Raster",
    "ShapeError",
    "Subcells",
    "UncertifiedError",
    "Walks",
    "__version__",
    "voronoi",
]
