"""Projected EPSG systems against pyproj: as codes, as Esri's WKT and as WKT2.

A seeded sample runs by default. `GVD_SWEEP=all` takes every system, and `pytest -s` shows the
counts.
"""

import logging
import math
import os
import random
import warnings
from collections import Counter
from contextlib import contextmanager
from functools import lru_cache
from logging.handlers import BufferingHandler

import geodesic_voronoi as gv
import pyproj
import pytest
import shapely
from pyproj.database import query_crs_info

FARTHEST = 20  # metres
MOST_DOUBTED = 0.05
SAMPLE = 400


def cases(info, rng):
    """Each form of a system, with points in its area and where pyproj puts them."""
    crs, area = pyproj.CRS.from_epsg(info.code), info.area_of_use
    width = (area.east - area.west) % 360 or 360
    shares = [(0.5, 0.5), (rng.uniform(0.1, 0.9), rng.uniform(0.1, 0.9))]
    points = [
        (
            (area.west + width * across + 180) % 360 - 180,
            area.south + (area.north - area.south) * up,
        )
        for across, up in shares
    ]
    metres = crs.axis_info[0].unit_conversion_factor
    try:
        way = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
        pairs = [(point, way.transform(*point)) for point in points]
        yield "code", f"EPSG:{info.code}", pairs, metres
        yield "wkt2", crs.to_wkt(), pairs, metres
        # Esri's form loses the order of the axes and more, so it is asked about anew.
        esri = crs.to_wkt("WKT1_ESRI")
        way = pyproj.Transformer.from_crs(4326, esri, always_xy=True)
        yield "esri", esri, [(point, way.transform(*point)) for point in points], metres
    except pyproj.exceptions.ProjError:
        return


@lru_cache
def globe(degrees):
    return gv.Domain(shapely.Point(degrees).buffer(0.2, 1), crs=4326)


@contextmanager
def notes():
    logger, handler = logging.getLogger("geodesic_voronoi"), BufferingHandler(1000)
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield handler.buffer
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def judge(text, degrees, projected, metres):
    """What becomes of a point on its way into the system, and on its way out."""
    with warnings.catch_warnings(record=True) as caught, notes() as noted:
        warnings.simplefilter("always")
        try:
            plane = shapely.Point(projected).buffer(5000 / metres, 1)
            there = gv.voronoi(plane, degrees, crs=text, sites_crs=4326).sites[0]
            back = globe(degrees).voronoi(projected, sites_crs=text).sites[0]
            away = pyproj.Geod(ellps="WGS84").inv(*degrees, *back)[2]
            error = max(math.dist(there, projected) * metres, away)
        except gv.CrsError:
            return "refused"
        except gv.OutsideError:
            error = math.inf
    # That a projection stretches distances is no doubt about where a point is.
    if any("may be off" in str(warning.message) for warning in caught):
        return "warned"
    # A note excuses nothing, since it is easily missed.
    if not error <= FARTHEST:
        return "wrong"
    return "noted" if any("may be off" in note.getMessage() for note in noted) else "right"


def test_no_system_is_wrong_in_silence_and_few_are_doubted():
    systems = sorted(query_crs_info("EPSG", "PROJECTED_CRS"), key=lambda info: int(info.code))
    if os.environ.get("GVD_SWEEP") != "all":
        systems = random.Random(1).sample(systems, SAMPLE)
    counts, wrong = {form: Counter() for form in ("code", "esri", "wkt2")}, []
    for info in systems:
        for form, text, pairs, metres in cases(info, random.Random(info.code)):
            verdicts = [judge(text, *pair, metres) for pair in pairs if math.isfinite(pair[1][0])]
            ranks = ["wrong", "refused", "warned", "noted", "right"]
            counts[form].update(sorted(verdicts, key=ranks.index)[:1])
            wrong += [(info.code, form)] * ("wrong" in verdicts)
    print(counts)
    assert not wrong
    for count in counts.values():
        assert count.total() > 0.9 * len(systems)
        assert count["refused"] + count["warned"] <= MOST_DOUBTED * count.total()


def test_every_method_is_right_or_says_that_it_is_not():
    """The sample is nearly all Transverse Mercator and Lambert."""
    methods = {i.projection_method_name: i for i in query_crs_info("EPSG", "PROJECTED_CRS")}
    verdicts = {
        (method, form, judge(text, *pair, metres))
        for method, info in methods.items()
        for form, text, pairs, metres in cases(info, random.Random(info.code))
        for pair in pairs
        if math.isfinite(pair[1][0])
    }
    assert [verdict for verdict in verdicts if verdict[2] == "wrong"] == []
    assert len({verdict[0] for verdict in verdicts if verdict[2] == "right"}) >= 20


ESRI = [54004, 54008, 54009, 54017, 54030, 54032, 54034, *range(102001, 102006)]
ESRI += [102008, 102009, 102010, 102022, 102025, 102039]


@pytest.mark.parametrize("code", ESRI)
def test_the_built_in_codes_of_esri(code):
    crs = pyproj.CRS(f"ESRI:{code}")
    point = {102022: (30, 5), 102025: (100, 45)}.get(code, (-90, 45))
    projected = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(*point)
    for text in (f"ESRI:{code}", crs.to_wkt("WKT1_ESRI"), crs.to_wkt()):
        assert judge(text, point, projected, 1) == "right", text
