"""The command and Python give the same numbers and warnings for each of `tests/jobs.json`.

`crates/gvd/tests/jobs.rs` holds the command against the Rust library in the same way.
"""

import json
import warnings
from pathlib import Path

import geodesic_voronoi as gv
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

JOBS = json.loads((Path(__file__).parents[1] / "jobs.json").read_text())


def by_command(job, command):
    line = [job["run"], "--format=csv"]
    for name in ("domain", "barriers", "sites"):
        Path(f"{name}.wkt").write_text("\n".join(job.get(name, [])))
    for name in ("points", "queries"):
        Path(f"{name}.csv").write_text(
            "x,y\n" + "".join(f"{x},{y}\n" for x, y in job.get(name, []))
        )
    sites = "sites.wkt" if "sites" in job else "points.csv"
    line += ["domain.wkt", sites, *["queries.csv"] * ("queries" in job)]
    line += ["--barriers=barriers.wkt"] * ("barriers" in job) + ["--repair"] * ("repair" in job)
    flags = {"crs": "crs", "points_crs": "sites-crs", "outside": "outside", "max_snap": "max-snap"}
    rows, told = command(
        line + [f"--{flag}={job[key]}" for key, flag in flags.items() if key in job]
    )
    field = "area" if job["run"] == "cells" else "distance"
    return [float(row[field] or "nan") for row in rows], told


def by_python(job):
    shape, barriers = (shapely.from_wkt(job.get(name)) for name in ("domain", "barriers"))
    domain = gv.Domain(shape, barriers=barriers, repair="repair" in job, crs=job.get("crs"))
    how = {key: job[key] for key in ("outside", "max_snap") if key in job}
    if job["run"] == "matrix":
        return domain.matrix(job["points"], points_crs=job.get("points_crs"), **how).ravel()
    sites = shapely.from_wkt(job["sites"]) if "sites" in job else job["points"]
    diagram = domain.voronoi(sites, sites_crs=job.get("points_crs"), **how)
    return diagram.nearest(job["queries"], **how)[1] if "queries" in job else diagram.areas


@pytest.mark.parametrize("job", JOBS, ids=lambda job: job["name"])
def test_the_command_and_python_agree(job, command):
    theirs, told = by_command(job, command)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ours = by_python(job)
    assert_array_equal(ours, theirs)
    assert_allclose(ours, np.array(job["values"], float), rtol=1e-5)
    # Each names rows and options in its own way.
    for texts in (told, [str(warning.message) for warning in caught]):
        assert len(texts) == len(job["warnings"]), texts
        assert all(words in text for words, text in zip(job["warnings"], texts, strict=True)), texts
