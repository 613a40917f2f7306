"""Domains made the way people's tools make them. Each is about 100 across, near the origin."""

import numpy as np
import pyproj
import shapely
from shapely import affinity


def turned(shape, angle, origin=(0, 0)):
    return affinity.rotate(shape, angle, origin=origin)


def blob(rng, count=None):
    angles = np.sort(rng.uniform(0, 2 * np.pi, count or rng.integers(4, 30)))
    points = rng.uniform(15, 50, len(angles)) * np.exp(1j * angles) + 50 + 50j
    return shapely.make_valid(shapely.Polygon(np.c_[points.real, points.imag]))


def some(tiles, rng):
    tiles = np.asarray(tiles)
    return tiles[rng.random(len(tiles)) < rng.uniform(0.55, 0.95)]


def hexagons(rng):
    """Each tile works out its own corners, so neighbours disagree in the last digit."""
    count = rng.integers(2, 6)
    radius, corners = 60 / count, np.exp(1j * np.pi / 3 * np.arange(6))
    centres = [
        radius * complex(1.5 * i, 3**0.5 * (j + i % 2 / 2))
        for i in range(count)
        for j in range(count)
    ]
    rings = [centre + radius * corners for centre in centres]
    return shapely.union_all(some([shapely.Polygon(np.c_[z.real, z.imag]) for z in rings], rng))


def bricks(rng):
    """Turned one by one, so a corner lands just beside the side of the next row."""
    count, angle = rng.integers(2, 6), rng.uniform(0, 90)
    step = 100 / count
    corners = [(step * (i + j % 2 / 3), step * j) for i in range(count) for j in range(count)]
    tiles = [turned(shapely.box(x, y, x + step, y + step), angle) for x, y in corners]
    return shapely.union_all(some(tiles, rng))


def sectors(rng):
    """Rings of seats round a stage."""
    count, tiles = rng.integers(3, 10), []
    for inner in (0, 20, 35)[rng.integers(2) :]:
        for k in range(count):
            arc = np.exp(2j * np.pi / count * (k + np.linspace(0, 1, rng.integers(2, 4))))
            ring = np.r_[(inner + 20) * arc, inner * arc[::-1]]
            tiles.append(shapely.make_valid(shapely.Polygon(np.c_[ring.real, ring.imag])))
    return shapely.union_all(some(tiles, rng))


def parcels(rng):
    """Thiessen polygons or triangles, each clipped by itself and then dissolved."""
    points, outline = shapely.multipoints(rng.uniform(0, 100, (rng.integers(4, 20), 2))), blob(rng)
    tile = shapely.voronoi_polygons if rng.random() < 0.5 else shapely.delaunay_triangles
    return shapely.union_all(
        some(shapely.intersection(shapely.get_parts(tile(points)), outline), rng)
    )


def overlay(rng):
    """A shape and a copy of it that has been through other hands."""
    shape, angle = blob(rng), rng.uniform(0, 360)
    copy = turned(turned(shape, angle, (31, 7)), -angle, (31, 7))
    copy = shapely.make_valid(copy).difference(blob(rng, 4))
    operation = rng.choice([shapely.union, shapely.intersection, shapely.symmetric_difference])
    return operation(shape, copy)


def opened(rng):
    """Buffered in and out again, or out and in."""
    distance, join = rng.uniform(-6, 6), rng.choice(["round", "mitre", "bevel"])
    shape = rng.choice([blob, bricks, hexagons])(rng)
    for step in (distance, -distance):
        shape = shape.buffer(step, quad_segs=2, join_style=join)
    return shape


def streets(rng):
    ends = rng.integers(0, 5, (rng.integers(2, 7), 3, 2)) * 25.0
    lines = [turned(line, 17) for line in shapely.linestrings(ends)]
    cap = rng.choice(["flat", "square", "round"])
    return shapely.union_all(
        shapely.buffer(lines, rng.choice([2, 6.25]), quad_segs=2, cap_style=cap)
    )


def yard(rng):
    """What buildings leave of a plot. Some touch it, and each other."""
    corners = rng.integers(0, 9, (rng.integers(1, 9), 2)) * 10.0
    angle = rng.choice([0, 30, 45, rng.uniform(0, 90)])
    blocks = [turned(shapely.box(x, y, x + 20, y + 10), angle) for x, y in corners]
    return turned(shapely.box(0, 0, 100, 100), angle).difference(shapely.union_all(blocks))


SHAPES = [blob, hexagons, bricks, sectors, parcels, overlay, opened, streets, yard]


def kept(shape, rng):
    return shape


def simplified(shape, rng):
    return shape.simplify(rng.choice([1e-9, 0.5, 4]))


def densified(shape, rng):
    return shape.segmentize(rng.uniform(8, 40))


def rounded(shape, rng):
    digits = rng.choice([0, 3, 9, 13])
    return shapely.transform(shape, lambda xy: xy.round(digits))


def single_precision(shape, rng):
    return shapely.transform(shape, lambda xy: xy.astype(np.float32).astype(float))


def snapped(shape, rng):
    return shapely.set_precision(shape, rng.choice([1e-6, 0.1, 5]))


FINISHES = [kept, kept, kept, simplified, densified, rounded, single_precision, snapped]

FROM_UTM = pyproj.Transformer.from_crs(32632, 4326, always_xy=True)
UTM = np.array([512_345.678, 5_612_345.678])


def local(xy):
    return xy


def mirrored(xy):
    return xy * (-1e-3, 1e-3)


def utm(xy):
    return xy + UTM


def reprojected(xy):
    """To degrees and back."""
    return np.c_[FROM_UTM.transform(*town(xy).T, direction="INVERSE")]


def town(xy):
    return np.c_[FROM_UTM.transform(*utm(xy).T)]


def sea(xy):
    return xy / 20 + (17, 56)


def pacific(xy):
    """Across the antimeridian, with longitudes that jump there."""
    degrees = xy / 50 + (179.5, -17)
    return degrees - (degrees > (180, 90)) * 360


PLANES = [local, local, mirrored, utm, utm, reprojected]
DEGREES = [town, sea, pacific]
