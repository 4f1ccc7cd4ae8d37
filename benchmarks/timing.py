"""Medians for the tables of docs/performance.md."""

import time
from collections.abc import Callable
from statistics import median
from typing import Any

Row = tuple[object, ...]


def seconds(work: Callable[[], Any], samples: int = 9, warm: bool = True) -> float:
    times = []
    for _ in range(samples + warm):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times[warm:])


def in_turns(*works: Callable[[], Any], samples: int = 9) -> list[float]:
    """The sides of a ratio take turns, so that a busy moment of the machine slows them alike."""
    rounds = [[seconds(work, 1) for work in works] for _ in range(samples)]
    return [median(times) for times in zip(*rounds, strict=True)]
