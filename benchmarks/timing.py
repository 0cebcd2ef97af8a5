"""Timing a job from a cold start, and its memory."""

import multiprocessing
import statistics
import time
import tracemalloc

from benchmarks import jobs

REPEATS = 5


def _seconds(job: jobs.Job) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def cold(job: jobs.Job) -> float:
    """The median time of a first call, each in a new process that has done its imports."""
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        return statistics.median(pool.apply_async(_seconds, [job]).get(120) for _ in range(REPEATS))


def peak_megabytes(job: jobs.Job) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.1f} ms"
