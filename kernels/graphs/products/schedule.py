"""The order in which A·x adds up its lists.

The end of a short list is a mispredicted branch, which costs as much as tens of entries. So lists
that do not depend on each other are sorted by length, within windows that keep their locality, and
interleaved eight to a *slice*, padded with the index of a zero (after Kreutzer et al., SIAM J. Sci.
Comput. 36(5), 2014). Long lists, and those without seven of like length, stay where they are.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.products.sums import Sums
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, offsets

LANES = 8
_WINDOW = 4096
_LONGEST = 1023


class Schedule(NamedTuple):
    stages: Array  # [stage, (first slice, first single)]; the last stage has the rows
    lengths: Array  # of each slice
    starts: Array  # of each slice's entries
    entries: Array
    owners: Array  # the list in each lane
    singles: Array  # lists that are summed in place


def in_place(sums: Sums) -> Schedule:
    """Every list where it is: nothing to build, for a product that is taken once."""
    lists = sums.rows + sums.shared
    stages = np.array([[0, 0], [0, sums.shared], [0, lists]], np.int64)
    singles = np.roll(np.arange(lists, dtype=np.uint32), sums.shared)
    nothing = np.zeros(0, np.uint32)
    return Schedule(
        stages, np.zeros(0, np.uint16), np.zeros(1, np.int64), nothing, nothing, singles
    )


def sliced(sums: Sums) -> Schedule:
    lists = sums.rows + sums.shared
    require_memory(32 * lists, f"ordering {lists:,} lists for products")
    depth = np.zeros(sums.cols + sums.shared, np.int32)
    _find_depths(sums, depth)
    depth = depth[sums.cols :]
    order = np.r_[sums.rows + np.argsort(depth, kind="stable"), : sums.rows].astype(np.uint32)
    bounds = offsets(np.r_[np.bincount(depth)[1:], sums.rows])
    stages = np.zeros((len(bounds), 2), np.int64)
    owners, singles = np.empty(lists, np.uint32), np.empty(lists, np.uint32)
    lengths = np.empty(lists // LANES, np.uint16)
    scratch = np.empty(_WINDOW, np.uint32), np.empty(_LONGEST + 3, np.int64)
    _cut(sums.indptr, order, bounds, *scratch, stages, lengths, owners, singles)
    slices, alone = stages[-1]
    starts = LANES * offsets(lengths[:slices])
    require_memory(4 * int(starts[-1]), f"ordering {int(starts[-1]):,} entries for products")
    entries = np.empty(starts[-1], np.uint32)
    kept = lengths[:slices].copy(), starts, entries, owners[: LANES * slices].copy()
    schedule = Schedule(stages, *kept, singles[:alone].copy())
    _interleave(sums, schedule)
    return schedule


@kernel
def _find_depths(sums: Sums, depth: Array) -> None:
    starts = sums.indptr[sums.rows :]
    for node in range(sums.shared):
        deepest = 0
        for target in sums.indices[starts[node] : starts[node + 1]]:
            deepest = max(deepest, depth[target])
        depth[sums.cols + node] = deepest + 1


@kernel
def _cut(
    indptr: Array,
    order: Array,
    bounds: Array,
    by_length: Array,
    counts: Array,
    stages: Array,
    lengths: Array,
    owners: Array,
    singles: Array,
) -> None:
    slices = alone = 0
    for stage in range(len(bounds) - 1):
        for first in range(bounds[stage], bounds[stage + 1], _WINDOW):
            window = order[first : min(first + _WINDOW, bounds[stage + 1])]
            longest = 0
            for u in window:
                longest = max(longest, min(indptr[u + 1] - indptr[u], _LONGEST + 1))
            counts[: longest + 2] = 0
            for u in window:
                counts[max(longest - indptr[u + 1] + indptr[u], 0) + 1] += 1
            for key in range(longest):
                counts[key + 1] += counts[key]
            for u in window:
                key = max(longest - indptr[u + 1] + indptr[u], 0)
                by_length[counts[key]] = u
                counts[key] += 1
            place = 0
            while place < len(window):
                u, last = by_length[place], by_length[min(place + LANES, len(window)) - 1]
                length, shortest = indptr[u + 1] - indptr[u], indptr[last + 1] - indptr[last]
                if place + LANES > len(window) or length > min(_LONGEST, 4 + 5 * shortest // 4):
                    singles[alone] = u
                    alone += 1
                    place += 1
                else:
                    for lane in range(LANES):
                        owners[LANES * slices + lane] = by_length[place + lane]
                    lengths[slices] = length
                    slices += 1
                    place += LANES
        stages[stage + 1, 0], stages[stage + 1, 1] = slices, alone


@kernel
def _interleave(sums: Sums, schedule: Schedule) -> None:
    for place in range(len(schedule.owners)):
        u, lane = schedule.owners[place], place % LANES
        own = sums.indices[sums.indptr[u] : sums.indptr[u + 1]]
        entries = schedule.entries[schedule.starts[place // LANES] + lane :]
        for i in range(len(own)):
            entries[LANES * i] = own[i]
        for i in range(len(own), schedule.lengths[place // LANES]):
            entries[LANES * i] = sums.cols + sums.shared
