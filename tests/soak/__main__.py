"""Runs seeded jobs through the command, and shrinks and saves each one that fails.

python tests/soak [--gvd PATH] [--keep FOLDER] [--processes N] FIRST_SEED COUNT
"""

import argparse
import csv
import shlex
import sys
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import jobs
from judge import Wrong, judge

csv.field_size_limit(2**31 - 1)


def outcome(gvd, job):
    """The fault, if there is one, and the number of retries."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            return None, judge(gvd, job, Path(folder))
        except Wrong as fault:
            return fault, 0


def shrunk(gvd, job, kind):
    def still_fails(smaller):
        fault, _ = outcome(gvd, smaller)
        return fault is not None and fault.args[0] == kind

    while smaller := next(filter(still_fails, job.smaller()), None):
        job = smaller
    return job


def trial(args, seed):
    job = jobs.make(seed)
    fault, retries = outcome(args.gvd, job)
    if fault:
        args.keep.mkdir(parents=True, exist_ok=True)
        words = shrunk(args.gvd, job, fault.args[0]).write(args.keep)
        command = shlex.join(["gvd", "cells", *words, "--keep-unreached"])
        print(f"{job.name}: {' '.join(fault.args)}\n    {command}", flush=True)
    elif retries:
        print(f"{job.name}: built {retries + 1} times", flush=True)
    return fault is not None, retries > 0


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--gvd", default="target/release/gvd")
    parser.add_argument("--keep", type=Path, default=Path("target/soak"))
    parser.add_argument("--processes", type=int)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    args = parser.parse_args()
    with Pool(args.processes) as pool:
        seeds = range(args.first, args.first + args.count)
        results = list(pool.imap_unordered(partial(trial, args), seeds, chunksize=16))
    failed, retried = map(sum, zip(*results, strict=True))
    print(f"{len(results) - failed} passed, {failed} failed, {retried} built more than once")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
