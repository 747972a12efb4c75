"""Share jobs among threads, and notice interrupts."""

import os

from cpython.exc cimport PyErr_Occurred

from .tuning cimport thresholds


cdef extern from "team.h" nogil:
    int MAX_THREADS
    int team_run(Job job, void *context, Py_ssize_t count, int threads)
    int team_checkpoint()


cdef extern from *:
    int reraise "-"(int) except -1

most_threads = MAX_THREADS


def cores():
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MAX_THREADS)
    return min(os.cpu_count() or 1, MAX_THREADS)


cdef int run_jobs(Job job, void *context, Py_ssize_t count, int threads) noexcept nogil:
    """Run job(context, index, worker) for each index below count, with worker < threads."""
    return team_run(job, context, count, threads)


cdef int checkpoint() noexcept nogil:
    """DONE, or a status to return at once. Cheap enough to call every microsecond."""
    return team_checkpoint()


cdef int check(int status) except -1:
    if status == DONE:
        return 0
    if PyErr_Occurred():
        reraise(1)  # a C expression worth -1, so that Cython passes the exception on
    if status == NO_MEMORY:
        raise MemoryError("vzeck ran out of memory")
    raise AssertionError("an exact check inside vzeck failed; please report the input")


cdef int threads_for(Py_ssize_t limbs) except -1:
    cdef Py_ssize_t worthwhile = limbs // thresholds.thread_limbs
    return 1 if worthwhile < 2 else min(worthwhile, cores())
