"""The greedy start and the alternating search, for the matchers and for `best`."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    Search,
    expect_ahead,
    regroup,
    restart,
    start_near,
    take_all,
    take_next,
)
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.sorting import rising_order


class Matching(NamedTuple):
    column_of: Array
    row_of: Array


def no_matching(view: Any) -> Matching:
    return Matching(np.full(view.rows, -1, np.int32), np.full(view.cols, -1, np.int32))


def greedy_start(view: Any, degrees: Array) -> tuple[Matching, Array]:
    """A maximal matching, by rising degree, and the free rows that might still augment it."""
    order, matching = rising_order(degrees)[np.count_nonzero(degrees == 0) :], no_matching(view)
    _greedy(view, view.new_search(), order, matching)
    free = order[matching.column_of[order] < 0]
    return matching, free if len(order) - len(free) < view.cols else free[:0]


def alternate(view: Any, search: Search, free: Array, row_of: Array) -> Array:
    """Mark the columns that alternating paths reach from the `free` rows; return the rows read."""
    queue = np.empty(view.cols, np.int32)
    stop = _alternate(view, search, free, row_of, queue)
    mates = row_of[queue[: max(stop, 0)]]
    return np.concatenate([free[: len(free) + stop], mates[mates >= 0]])


@kernel
def _greedy(view: Any, search: Search, order: Array, matching: Matching) -> None:
    """Each row starts to look where the last one found its column, past those that are taken."""
    restart(view, search)
    regroup(view, search, 0)
    latest = 0
    for turn in range(len(order)):
        expect_ahead(view, order, turn)
        u, column = np.int64(np.uint32(order[turn])), latest
        while True:
            start_near(view, search, u, column)
            v = take_next(view, search, u, 0)
            if v >= 0 or not column:
                break
            column = 0
        if v >= 0:
            matching.column_of[np.uint32(u)], matching.row_of[np.uint32(v)], latest = v, u, v


@kernel
def _alternate(view: Any, search: Search, free: Array, row_of: Array, queue: Array) -> int:
    """Fill `queue` with the columns reached. Return how many had their mates read, which is
    negative if every column was reached before the `free` rows were through.
    """
    restart(view, search)
    count, head = 0, -len(free)
    while head < count < view.cols:
        u = free[head + len(free)] if head < 0 else row_of[queue[head]]
        if u >= 0:
            count = take_all(view, search, np.int64(u), 0, queue, count)
        head += 1
    return head
