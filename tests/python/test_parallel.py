"""Batches, threads, processes and Ctrl-C."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import geodesic_voronoi as gv
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")


@pytest.fixture
def frames():
    rng = np.random.default_rng(0)
    return [rng.uniform((0, 0), (4, 9), (1 + k % 7, 2)) for k in range(300)]


@pytest.mark.parametrize("options", [{}, {"max_distance": 2, "tolerance": 0.01}])
def test_a_batch_equals_its_frames_one_by_one(hook, frames, options):
    domain = gv.Domain(hook)
    for frame, cells in zip(frames, domain.cells_batch(frames, **options), strict=True):
        alone = domain.voronoi(frame).cells(**options)
        assert_array_equal(shapely.to_wkb(cells), shapely.to_wkb(alone))


def test_a_batch_takes_empty_frames_and_a_three_dimensional_array(hook):
    domain = gv.Domain(hook)
    assert domain.cells_batch([]) == []
    assert [len(cells) for cells in domain.cells_batch([[], [(1, 1)], []])] == [0, 1, 0]
    assert_allclose(shapely.area(domain.cells_batch(np.ones((3, 1, 2)))), [[74]] * 3)


def test_a_batch_names_the_first_bad_frame_and_warns_once(hook, frames):
    frames[200] = frames[290] = [(50, 50)]
    with pytest.raises(gv.OutsideError, match=r"^frame 200: "):
        gv.Domain(hook).cells_batch(frames)
    with pytest.warns(gv.InputWarning, match=r"^frame 200: .*1 more") as caught:
        cells = gv.Domain(hook).cells_batch(frames, outside="skip")
    assert len(caught) == 1
    assert cells[290][0].is_empty


def test_threads_share_a_domain(hook, frames):
    domain = gv.Domain(hook)
    with ThreadPoolExecutor(4) as threads:
        totals = list(threads.map(lambda frame: domain.voronoi(frame).areas.sum(), frames))
    assert_allclose(totals, 74)


def test_a_domain_pickles_with_its_barriers_and_crs(sea, ports):
    domain = gv.Domain(sea, barriers=shapely.LineString([(7.5, 56), (8, 56)]))
    copy = pickle.loads(pickle.dumps(domain))
    assert copy.crs == sea.crs
    assert_array_equal(copy.voronoi(ports).areas, domain.voronoi(ports).areas)


@posix_only
def test_a_forked_process_can_work(hook):
    domain = gv.Domain(hook)
    with multiprocessing.get_context("fork").Pool(1) as processes:
        assert_allclose(processes.apply_async(domain.distance, [(1, 3), (8, 3)]).get(60), [11])


ENDLESS = """
import os, threading, time
import geodesic_voronoi as gv, numpy as np, shapely

def announce():
    # This thread gets here only if the call below has let go of the GIL.
    time.sleep(0.5)
    print("working", flush=True)

def threads():
    return set(os.listdir("/proc/self/task")) if os.path.isdir("/proc/self/task") else set()

others = threads()
domain = gv.Domain(shapely.Point(0, 0).buffer(2, 25_000))
points = np.random.default_rng(0).uniform(-1, 1, (10_000, 2))
threading.Thread(target=announce).start()
try:
    domain.{call}
except KeyboardInterrupt:
    # The workers end with their work, so this would not if that went on in the background.
    while threads() - others:
        time.sleep(0.01)
    print("stopped", gv.voronoi(shapely.box(0, 0, 2, 3), [(1, 1)]).areas)
"""


@posix_only
@pytest.mark.parametrize("call", ["matrix(points)", "cells_batch(points[:, None])"])
def test_a_long_call_frees_the_gil_and_stops_on_ctrl_c(call):
    # A shell starts background jobs with Ctrl-C ignored, and children would inherit that.
    heed = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", heed + ENDLESS.format(call=call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "working\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "stopped [6.]\n"
        finally:
            child.kill()
