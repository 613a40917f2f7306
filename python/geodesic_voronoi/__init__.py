"""Which site does each point reach first, by the shortest path that stays inside a shape?

>>> import geodesic_voronoi as gv, shapely
>>> hook = shapely.box(0, 0, 9, 9) - shapely.box(4, 0, 5, 7)
>>> diagram = gv.voronoi(hook, [(3, 1), (8, 8)])
>>> site, distance = diagram.nearest([(6, 1)])
>>> site, distance.round(2)
(array([1]), array([7.28]))
"""

from ._core import __version__
from ._diagram import Diagram, Edges, Subcells
from ._domain import Domain, voronoi
from ._errors import (
    CrsError,
    Error,
    InputWarning,
    LimitError,
    OutsideError,
    ShapeError,
    UncertifiedError,
)

__all__ = [
    "CrsError",
    "Diagram",
    "Domain",
    "Edges",
    "Error",
    "InputWarning",
    "LimitError",
    "OutsideError",
    "ShapeError",
    "Subcells",
    "UncertifiedError",
    "__version__",
    "voronoi",
]
