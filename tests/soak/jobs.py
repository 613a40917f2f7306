"""One seed names a whole job: a domain, sites, barriers, and what is asked for."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
import shapes


@dataclass(frozen=True)
class Job:
    name: str
    domain: shapely.Geometry
    #: Rows of x, y and offset.
    sites: np.ndarray
    barriers: list
    flags: list
    #: More sites: lines and polygons, each with its offset.
    extended: tuple = ()

    @property
    def in_degrees(self):
        return "EPSG:4326" in self.flags

    @property
    def tolerance(self):
        """0 for the default."""
        return float(self.flags[-1]) if "--tolerance" in self.flags else 0.0

    def write(self, folder):
        """Returns the arguments that follow the subcommand."""
        stem = folder / self.name
        files = [stem.with_suffix(end) for end in (".wkt", ".sites.csv", ".barriers.wkt")]
        files[0].write_text(wkt(self.domain))
        rows = (",".join(map(repr, row)) for row in self.sites.tolist())
        files[1].write_text("\n".join(["x,y,offset", *rows]))
        if self.extended:
            rows = (f'"{wkt(site)}",{offset!r}' for site, offset in self.all_sites())
            files[1].write_text("\n".join(["WKT,offset", *rows]))
        if self.barriers:
            files[2].write_text("\n".join(map(wkt, self.barriers)))
        barriers = ["--barriers", files[2]] if self.barriers else []
        flags = ["--all-kinds"] * bool(self.extended) + ["--outside", "snap", *self.flags]
        return [str(word) for word in [*files[:2], *barriers, *flags]]

    def all_sites(self):
        """Each as a geometry, with its offset."""
        points = [(shapely.Point(x, y), offset) for x, y, offset in self.sites.tolist()]
        return [*self.extended, *points]

    def smaller(self):
        """Jobs with one thing less."""
        if len(self.all_sites()) > 1:
            for k in range(len(self.sites)):
                yield replace(self, sites=np.delete(self.sites, k, 0))
            for k in range(len(self.extended)):
                yield replace(self, extended=self.extended[:k] + self.extended[k + 1 :])
        for k in range(len(self.barriers)):
            yield replace(self, barriers=self.barriers[:k] + self.barriers[k + 1 :])
        for domain in smaller_domains(self.domain):
            if is_sound(domain, self.in_degrees):
                yield replace(self, domain=domain)


def wkt(shape):
    """GEOS writes at most 16 decimals, which can make a valid shape invalid."""

    def text(item):
        if isinstance(item[0], float):
            return " ".join(map(repr, item))
        return f"({', '.join(map(text, item))})"

    body = text(shape.__geo_interface__["coordinates"])
    return f"{shape.geom_type.upper()} {f'({body})' if shape.geom_type == 'Point' else body}"


def smaller_domains(domain):
    def without_each(items):
        return (items[:k] + items[k + 1 :] for k in range(len(items)))

    parts = [[ring.coords[:-1] for ring in shapely.get_rings(part)] for part in polygons(domain)]
    choices = list(without_each(parts))
    for k, (shell, *holes) in enumerate(parts):
        versions = [[shell, *fewer] for fewer in without_each(holes)]
        for j, ring in enumerate(parts[k]):
            shorter = without_each(ring) if len(ring) > 3 else []
            versions += [[*parts[k][:j], fewer, *parts[k][j + 1 :]] for fewer in shorter]
        choices += [[*parts[:k], version, *parts[k + 1 :]] for version in versions]
    return (shapely.MultiPolygon([(part[0], part[1:]) for part in choice]) for choice in choices)


def polygons(shape):
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def continuous(shape, in_degrees):
    """With longitudes that do not jump."""
    return (
        shapely.transform(shape, lambda xy: xy + (xy < (-90, -90)) * 360) if in_degrees else shape
    )


def is_sound(domain, in_degrees):
    domain = continuous(domain, in_degrees)
    return domain.is_valid and domain.area > 1e-3 * domain.envelope.area


def sites_in(domain, rng):
    count = rng.integers(1, rng.choice([3, 8, 25]))
    corners, (low, high) = shapely.get_coordinates(domain), np.reshape(domain.bounds, (2, 2))
    pick = rng.integers(len(corners) - 1, size=count)
    layouts = [
        lambda: rng.uniform(low, high, (2 * count, 2)),
        lambda: rng.integers(-8, 17, (4 * count, 2)) * 6.25,
        lambda: corners[pick],
        lambda: (corners[pick] + corners[pick + 1]) / 2,
        lambda: 2 * corners[pick] - corners[pick + 1],
        lambda: (corners[pick] + rng.permutation(corners[pick])) / 2,
        lambda: (
            (low + high) / 2
            + 20 * np.exp(2j * np.pi * np.arange(count) / count)[:, None].view(float)
        ),
        lambda: rng.uniform(low, high) + rng.normal(0, 10.0 ** -rng.integers(5, 14), (count, 2)),
    ]
    xy = np.concatenate([layouts[k]() for k in rng.integers(len(layouts), size=2)])
    xy = xy[shapely.dwithin(domain, shapely.points(xy), 1e-9)]
    return xy if len(xy) else corners[:1]


def barriers_in(domain, rng):
    corners, (low, high) = shapely.get_coordinates(domain), np.reshape(domain.bounds, (2, 2))
    ends = [
        lambda: rng.uniform(low, high, (3, 2)),
        lambda: rng.integers(-2, 9, (2, 2)) * 12.5,
        lambda: corners[rng.integers(len(corners), size=3)],
        lambda: (low + high) / 2 + np.outer([1, -0.7], rng.normal(0, 30, 2)),
    ]
    lines = [
        shapely.LineString(ends[k]()) for k in rng.integers(len(ends), size=rng.integers(1, 6))
    ]
    return [line for line in lines if line.length > 0]


def extended_in(domain, barriers, rng):
    """Doors, shores, streets and buildings. They touch, cross and overlap all that is there."""
    rings = shapely.get_rings(shapely.get_parts(domain))
    low, high = np.reshape(domain.bounds, (2, 2))

    def stretch(count):
        xy = shapely.get_coordinates(rng.choice([*rings, *barriers]))
        return xy[rng.integers(len(xy) - 1) :][:count]

    def door():
        start, end = stretch(2)
        shares = rng.choice([0, 0.25, 1 / 3, rng.random(), 1], 2, replace=False)
        return shapely.LineString(start + np.outer(shares, end - start))

    def block():
        corner = rng.integers(-2, 9, 2) * 12.5
        return shapely.box(*corner, *corner + rng.integers(1, 4, 2) * 6.25)

    kinds = [
        door,
        lambda: shapely.LineString(stretch(rng.integers(2, 9))),
        lambda: shapely.MultiLineString(barriers_in(domain, rng)[:1]),
        lambda: shapely.MultiLineString(barriers_in(domain, rng)),
        block,
        lambda: shapes.turned(block(), rng.choice([17, 30, 45])),
        lambda: shapely.Polygon(rng.uniform(low, high) + rng.normal(0, 8, (3, 2))),
        lambda: shapely.Polygon(rings[-1]) if len(rings) > 1 else door(),
    ]
    chosen = rng.choice(rng.integers(len(kinds), size=3), rng.integers(1, 8))
    sites = [kinds[k]() for k in chosen]
    return [site for site in sites if shapely.dwithin(domain, site, 1e-9)]


def attempt(seed, rng):
    shape, finish = rng.choice(shapes.SHAPES), rng.choice(shapes.FINISHES)
    place = rng.choice(shapes.PLANES + shapes.DEGREES)
    in_degrees = place in shapes.DEGREES
    drawn = shapely.MultiPolygon(polygons(shape(rng)))
    drawn = shapely.MultiPolygon(polygons(shapely.make_valid(finish(drawn, rng))))
    domain = shapely.transform(drawn, place)
    if not domain.is_valid and place is not shapes.pacific:
        domain = shapely.MultiPolygon(polygons(shapely.make_valid(domain)))
    if not is_sound(domain, in_degrees):
        return None
    unit = continuous(domain, in_degrees).length / drawn.length * (1e5 if in_degrees else 1)
    xy, flags = place(sites_in(drawn, rng)), ["--crs", "EPSG:4326" if in_degrees else "planar"]
    offsets = [np.zeros(len(xy)), rng.uniform(0, 30, len(xy)), rng.integers(0, 4, len(xy)) * 6.25]
    offsets = offsets[rng.choice([0, 0, 0, 1, 2])] * unit
    barriers = barriers_in(drawn, rng) if rng.random() < 0.35 else []
    flags += ["--offset", "offset"] if offsets.any() else []
    cut_off = ["--max-distance", repr(float(rng.choice([6.25, 12.5, 25, 41.3]) * unit))]
    flags += [[], [], ["--subcells"], cut_off][rng.integers(4)]
    if rng.random() < 0.8:
        # Coarse chords cross more of what lies beside their arcs.
        flags += ["--tolerance", repr(float(rng.choice([0.01, 0.1, 2]) * unit))]
    name = f"{seed}-{shape.__name__}-{finish.__name__}-{place.__name__}"
    sites, extended = np.c_[xy, offsets], ()
    if seed % 3 == 2:
        more = [shapely.transform(site, place) for site in extended_in(drawn, barriers, rng)]
        more = [site for site in more if continuous(site, in_degrees).is_valid]
        extended = tuple((site, float(rng.choice(offsets))) for site in more)
        sites = sites[: rng.choice([0, 0, 2, 25])] if extended else sites
    barriers = list(shapely.transform(barriers, place)) if barriers else []
    return Job(name, domain, sites, barriers, flags, extended)


def make(seed):
    rng = np.random.default_rng(seed)
    while True:
        try:
            with np.errstate(all="ignore"):
                if job := attempt(seed, rng):
                    return job
        except shapely.errors.GEOSException:
            continue  # GEOS could not make this shape, so no user has it either.
