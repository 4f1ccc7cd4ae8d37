"""The greedy start and the alternating searches, for the matchers and for `best`."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    GONE,
    Search,
    expect_ahead,
    new_row,
    regroup,
    restart,
    start_near,
    take_all,
    take_last,
    take_next,
)
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.sorting import rising_order

# Above this, skipping the taken columns saves more than searching at once from each free row does.
_GREEDY_DENSITY = 1 / 16
_SLOW_PHASES = 2  # allowed; each gained over a quarter of what the last one did


class Matching(NamedTuple):
    column_of: Array
    row_of: Array


def no_matching(view: Any) -> Matching:
    return Matching(np.full(view.rows, -1, np.int32), np.full(view.cols, -1, np.int32))


def greedy_start(view: Any, degrees: Array, search: Search = None) -> tuple[Matching, Array]:
    """A maximal matching, by rising degree, and the free rows that might still augment it."""
    order, matching = _by_rising_degree(degrees), no_matching(view)
    _greedy(view, search or view.new_search(), order, matching)
    free = order[matching.column_of[order] < 0]
    return matching, free if len(order) - len(free) < view.cols else free[:0]


def look_ahead(view: Any, degrees: Array) -> tuple[Matching, Array, int]:
    """`greedy_start` for plain lists, with Pothen and Fan's phases while those converge quickly.

    Also counts the entries read.
    """
    search, ahead, read = view.new_search(), view.new_search(), 0
    if len(view.indices) > _GREEDY_DENSITY * view.rows * view.cols:
        matching, free = greedy_start(view, degrees, search)
        read = int(search.read.sum())
    else:
        matching, free = no_matching(view), _by_rising_degree(degrees)
    if len(free):
        done, more = _look_ahead(view, search, ahead, new_row(view), matching, free.copy())
        free = free[:0] if done else free[matching.column_of[free] < 0]
        read += more + int(ahead.read.sum())
    return matching, free, read


def _by_rising_degree(degrees: Array) -> Array:
    return rising_order(degrees)[np.count_nonzero(degrees == 0) :]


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


@inlined
def flip(matching: Matching, path: Array, depth: int, v: int) -> None:
    """Give the free column v to the path's last row, and each row's old one to the row before."""
    column_of, row_of = matching
    for place in range(depth, -1, -1):
        row = path[place]
        row_of[v] = row
        v, column_of[row] = column_of[row], v


@kernel
def _look_ahead(
    view: Any,
    search: Search,
    ahead: Search,
    path: Array,
    matching: Matching,
    roots: Array,
) -> tuple[bool, int]:
    """Augment from `roots` while that goes well, and overwrite them.

    Returns whether the matching is maximum, and the entries that the searches read.
    """
    row_of, free, free_columns = matching.row_of, len(roots), 0
    restart(view, ahead)
    for column in range(view.cols):
        free_columns += row_of[column] < 0
        ahead.mark[column] = ahead.mark[column] if row_of[column] < 0 else GONE
    regroup(view, ahead, 0)
    forwards, gained, read, slow = True, 4 * free, 0, 0
    while True:
        restart(view, search)
        regroup(view, search, 0)
        kept = 0
        for root in roots[:free]:
            path[0], depth = root, 0
            while depth >= 0:
                u = np.int64(path[np.uint64(depth)])
                v = take_next(view, ahead, u, 0)
                if v >= 0:
                    flip(matching, path, depth, v)
                    free_columns -= 1
                    break
                v = take_next(view, search, u, 0) if forwards else take_last(view, search, u, 0)
                depth += 1 if v >= 0 else -1
                if v >= 0:
                    path[np.uint64(depth)] = row_of[np.uint32(v)]
            if not free_columns:
                break
            roots[kept], kept = root, kept + (depth < 0)
        for passed in search.read:
            read += passed
        if kept in (0, free) or not free_columns:
            return True, read
        slow += 4 * (free - kept) > gained
        if slow > _SLOW_PHASES:
            return False, read
        free, gained, forwards = kept, free - kept, not forwards
