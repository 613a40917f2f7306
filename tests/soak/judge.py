"""Holds the file that `gvd cells` writes to the guarantees in docs/guarantees.md."""

import csv
import io
import json
import subprocess
from dataclasses import replace

import numpy as np
import shapely
from jobs import continuous


class Wrong(Exception):
    """Its first argument is the kind of fault, which shrinking keeps."""


def require(holds, kind, detail=""):
    if not holds:
        raise Wrong(kind, detail)


def run(gvd, words, job, folder, after=()):
    how = ["--format", "csv", "--threads", "1", "--quiet"]
    try:
        command = [gvd, *words, *job.write(folder), *after, *how]
        done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    except subprocess.TimeoutExpired:
        raise Wrong("no answer in a minute", "") from None
    require(done.returncode == 0, f"exit {done.returncode}", done.stderr.strip())
    return list(csv.DictReader(io.StringIO(done.stdout)))


def unshared_length(faces):
    """The length of the sides that have no twin with the same two ends, bit for bit."""
    xy, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.get_parts(faces)), return_index=True
    )
    points = xy.view(complex).ravel()
    is_side = ring[1:] == ring[:-1]
    _, vertex = np.unique(points, return_inverse=True)
    start, end = vertex[:-1][is_side], vertex[1:][is_side]
    sides, twins = start << 32 | end, end << 32 | start
    require(len(np.unique(sides)) == len(sides), "two polygons lie on one side of an edge")
    return abs(np.diff(points))[is_side][~np.isin(twins, sides)].sum()


def require_apart(faces):
    first, second = shapely.STRtree(faces).query(faces)
    pairs = faces[first[first < second]], faces[second[first < second]]
    require(not shapely.relate_pattern(*pairs, "2********").any(), "polygons overlap")


def require_stated_areas(job, faces, rows, stats):
    domain = continuous(job.domain, job.in_degrees)
    low, high = np.reshape(domain.bounds, (2, 2))
    tolerance = 1e-6 * np.hypot(*(high - low))
    stated = np.array([float(row["area"] or 0) for row in rows])
    slack = 0.0
    if job.in_degrees:
        # On a sphere, which is within 1.2% of the ellipsoid.
        stated /= 111_195.0**2 * np.cos(np.radians((low[1] + high[1]) / 2))
        spread = np.tan(np.radians(abs(high[1]))) * np.radians(high[1] - low[1])
        slack, tolerance = (0.012 + spread + 2 * stats["scale_error"]) * stated, 6 * tolerance
    tolerance += job.tolerance / (111_195.0 * np.cos(np.radians(high[1])) if job.in_degrees else 1)
    slack += tolerance * (shapely.length(faces) + 4 * tolerance)
    # A cell that is thinner than rounding may have no polygon.
    slack += 1e-14 * np.abs([low, high]).max() * domain.length
    require((abs(shapely.area(faces) - stated) <= slack).all(), "a polygon lacks its stated area")


def require_edges_on_sides(gvd, job, folder, faces):
    rows = run(gvd, ["edges"], job, folder)
    lines = shapely.from_wkt([row["WKT"] for row in rows if row["WKT"]])
    require(shapely.is_valid(lines).all(), "an invalid edge")
    known, points = (shapely.get_coordinates(each).view(complex).ravel() for each in (faces, lines))
    # Only those of a sliver that was mended may be missing from the cells.
    strays = shapely.points(points[~np.isin(points, known), None].view(float))
    west, south, east, north = continuous(job.domain, job.in_degrees).bounds
    reach = (1e-5 if job.in_degrees else 1e-9) * (east - west + north - south)
    if len(strays):
        gaps = shapely.distance(strays[:, None], shapely.boundary(faces[~shapely.is_empty(faces)]))
        require((gaps.min(axis=1) <= reach).all(), "an edge leaves the sides of the cells")


def probes_in(job):
    """A few points that are clear of all walls."""
    west, south, east, north = job.domain.bounds
    xy = np.random.default_rng(0).uniform((west, south), (east, north), (40, 2))
    points = shapely.points(xy)
    walls = shapely.GeometryCollection([job.domain.boundary, *job.barriers])
    is_clear = shapely.distance(walls, points) > 1e-4 * (east - west + north - south)
    return xy[is_clear & shapely.contains(job.domain, points)][:8]


def is_at_gap(domain, point, slack):
    """Whether the boundary passes within `slack` of a point more than once."""
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(domain)))
    ends = np.concatenate([np.stack([xy[:-1], xy[1:]], axis=1) for xy in rings])
    near = ends[shapely.dwithin(shapely.linestrings(ends), point, slack)]
    corners = shapely.dwithin(shapely.points(near[:, 0]), point, slack).sum()
    return len(near) - corners > 1


def require_routes_to_sites(gvd, job, folder):
    """In a plane, each route ends on its site, and no site in plain sight is nearer."""
    xy, (sites, offsets) = probes_in(job), map(np.array, zip(*job.all_sites(), strict=True))
    if not len(xy):
        return
    np.savetxt(folder / "probes.csv", xy, "%.17g", ",", header="x,y", comments="")
    plain = replace(job, flags=["--crs", "planar", "--offset", "offset"])
    # A site that met only a hairline of the shape as it was drawn may since have been snapped.
    moves = [float(row["snap_distance"]) for row in run(gvd, ["walks"], plain, folder)]
    after = [folder / "probes.csv", "--paths"]
    rows = run(gvd, ["nearest"], plain, folder, after)
    slack = 1e-9 * job.domain.length + 600 * np.spacing(np.abs(job.domain.bounds).max())
    walls = np.array([job.domain.boundary, *job.barriers, *sites])
    for probe, row in zip(shapely.points(xy), rows, strict=True):
        distance = float(row["distance"] or "inf")
        if row["site"]:
            route, site = shapely.from_wkt(row["WKT"]), int(row["site"])
            end = shapely.get_point(route, -1)
            require(end.distance(sites[site]) <= moves[site] + slack, "a route misses its site")
            require(abs(route.length + offsets[site] - distance) <= slack, "a route's length")
        # A line that was laid on the boundary may have moved away by as much.
        for sight, offset in zip(shapely.shortest_line(probe, sites), offsets + moves, strict=True):
            most = shapely.LineString([probe, sight.interpolate(0.999, normalized=True)])
            is_clear = not shapely.dwithin(walls, most, slack).any()
            is_clear &= shapely.dwithin(job.domain, sight.interpolate(1, normalized=True), slack)
            is_clear &= not shapely.crosses(walls, sight).any()
            # Up to rounding a site is on a wall, but it does not reach across a gap for that.
            is_clear = is_clear and not is_at_gap(job.domain, shapely.get_point(sight, -1), slack)
            require(not is_clear or distance <= sight.length + offset + slack, "a nearer site")


def require_gaps_kept(gvd, job, folder):
    """No path in degrees is much shorter than in the same numbers taken as a plane."""
    xy, (_, south, _, north) = probes_in(job), job.domain.bounds
    if len(xy) < 2:
        return

    def distances(crs):
        points = np.c_[xy, np.zeros(len(xy))]
        # In a plane, a barrier across the antimeridian would run the long way round.
        barriers = [continuous(barrier, crs == "planar") for barrier in job.barriers]
        probes = replace(job, sites=points, barriers=barriers, flags=["--crs", crs], extended=())
        return np.array(
            [float(row["distance"] or "inf") for row in run(gvd, ["matrix"], probes, folder)]
        )

    least = 0.99 * 111_195.0 * np.cos(np.radians(max(-south, north))) * distances("planar")
    require((distances("EPSG:4326") >= least).all(), "a path crosses a gap")


def judge(gvd, job, folder):
    """Returns how often the last resort ran, or raises `Wrong`."""
    rows = run(gvd, ["cells", "--keep-unreached", "--stats", folder / "stats.json"], job, folder)
    stats = json.loads((folder / "stats.json").read_text())
    faces = shapely.from_wkt([row["WKT"] or "POLYGON EMPTY" for row in rows])
    for reason in shapely.is_valid_reason(faces):
        require(reason == "Valid Geometry", "an invalid polygon", reason)
    require_apart(faces)
    unshared = unshared_length(faces)
    if "--subcells" not in job.flags:
        require_stated_areas(job, faces, rows, stats)
    if "--max-distance" not in job.flags:
        domain = continuous(job.domain, job.in_degrees)
        west, south, east, north = domain.bounds
        # Degrees are straight to 1e-6 of the diagonal, and the rest is exact but for rounding.
        reach = 6e-6 * (east - west + north - south) if job.in_degrees else 0.0
        reach += 1e-12 * (east - west + north - south) + 1e-15 * np.abs(domain.bounds).max()
        # Walls bend to meet barriers and sites, as docs/domain.md says.
        is_bent = job.barriers or job.extended
        reach += 288 * np.spacing(np.abs(domain.bounds).max()) if is_bent else 0.0
        missing = abs(shapely.area(faces).sum() - domain.area)
        require(missing <= reach * domain.length, "the polygons do not add up to the domain")
        seam = 2 * (north - south) if job.in_degrees and east > 180 else 0.0
        require(
            unshared <= 1.000001 * domain.length + seam, "neighbours do not share their vertices"
        )
    if not {"--max-distance", "--subcells"} & set(job.flags) and len(job.all_sites()) % 4 == 2:
        require_edges_on_sides(gvd, job, folder, faces)
    if job.in_degrees and job.domain == continuous(job.domain, True):
        require_gaps_kept(gvd, job, folder)
    if job.extended and not job.in_degrees:
        require_routes_to_sites(gvd, job, folder)
    return stats["retries"]
