"""Count how often each number occurs in some lists: the inner loop of `pairing` and `anneal`.

Counts sit on a floor that rises with every use, so nothing is ever cleared. Repeats are
logged at fixed places and compacted later: a store whose address depends on a count would stall
the loads that follow it.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.simd import keep_below, pick

_NOTHING = 2**32 - 1
_BATCH = 2048


class Counter(NamedTuple):
    heights: Array  # the floor plus the count
    repeated: Array  # numbers seen twice or more, then the log
    ceiling: Array

    @classmethod
    def of(cls, numbers: int, longest: int) -> "Counter":
        repeated = np.empty(numbers + longest + _BATCH, np.uint32)
        return cls(np.zeros(numbers, np.int32), repeated, np.zeros(1, np.int64))


@inlined
def new_floor(counter: Counter, lists: int) -> int:
    """Start counting over this many lists."""
    if counter.ceiling[0] + lists >= 2**31:
        counter.heights[:] = 0
        counter.ceiling[0] = 0
    counter.ceiling[0] += lists
    return counter.ceiling[0] - lists


@inlined
def count(
    counter: Counter, floor: int, mark: int, numbers: Array, found: int, logged: int
) -> tuple[int, int]:
    """Add one list, and log the numbers that rise above the height `mark`.

    `repeated[:found]` is compact, and the log runs from there to `logged`.
    """
    log, heights = counter.repeated[logged:], counter.heights
    for i in range(len(numbers)):
        number = numbers[i]
        height = pick(heights[number] > floor, heights[number], floor)
        heights[number] = height + 1
        log[i] = pick(height == mark, number, _NOTHING)
    logged += len(numbers)
    if logged - found > _BATCH:
        found = logged = compact(counter, found, logged)
    return found, logged


@inlined
def compact(counter: Counter, found: int, logged: int) -> Any:
    """The number of repeated numbers, now all at the front."""
    tail = logged - (logged - found) % 16
    for position in range(found, tail, 16):
        found += keep_below(counter.repeated, position, found, _NOTHING)
    kept = np.uint64(found)
    for number in counter.repeated[tail:logged]:
        counter.repeated[kept] = number
        kept += np.uint64(number != _NOTHING)
    return np.int64(kept)
