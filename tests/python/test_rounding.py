"""Polygons and edges in longitude and latitude keep the guarantees."""

import geodesic_voronoi as gv
import numpy as np
import pytest
import shapely
from shapely import affinity

FIELD = shapely.Polygon(
    [
        (10.008090169943749, 55.00587785252292),
        (10.002212317420824, 55.01396802246668),
        (9.994122147477075, 55.00809016994375),
        (10, 55),
    ]
)
WALLS = shapely.MultiLineString(
    [
        [(10.00161803398875, 55.001175570504586), (9.99926689297958, 55.00441163848208)],
        [(9.998824429495414, 55.00161803398875), (10.002060497472915, 55.00396917499792)],
    ]
)
SITES = shapely.MultiPoint(
    [(9.998953519157643, 55.00493498242077), (10.000707301243802, 55.0047255468691)]
)


def vertices(shapes):
    return set(map(tuple, shapely.get_coordinates(shapes)))


@pytest.mark.parametrize("angle", range(0, 360, 30))
@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("east", [0, 160])
def test_cells_do_not_cross_themselves_where_walls_cross(angle, mirror, east):
    def placed(shape):
        shape = affinity.scale(shape, mirror, origin=(10, 55)) if mirror < 0 else shape
        return affinity.translate(affinity.rotate(shape, angle, (10, 55)) if angle else shape, east)

    field, sites = placed(FIELD), shapely.get_coordinates(placed(SITES))
    with pytest.warns(gv.InputWarning, match="hold no site"):
        diagram = gv.voronoi(field, sites, barriers=placed(WALLS), crs=4326)
    cells = diagram.cells()
    assert shapely.is_valid(cells).all()
    assert not shapely.relate_pattern(*cells, "2********")
    covered = shapely.area(cells).sum() + diagram.unreached().area
    np.testing.assert_allclose(covered, field.area, rtol=1e-5)
    assert vertices(diagram.edges().geometry) <= vertices(cells[0]) & vertices(cells[1])
