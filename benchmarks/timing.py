"""Timing on a machine that others share."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


def once(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def race(*works: Callable[[], Any], rounds: int = 9) -> list[float]:
    """The best time of each. They take turns, so that a slow spell falls on all alike."""
    times = [[once(work)[0] for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def check(is_right: object, what: str) -> None:
    if not is_right:
        raise SystemExit(f"wrong answer: {what}")


@contextmanager
def one_core() -> Iterator[None]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def duration(seconds: float) -> str:
    for unit, size in ("s", 1), ("ms", 1e-3), ("µs", 1e-6):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"
