"""Maximum bipartite matching (Hopcroft and Karp, SIAM J. Comput. 2(4), 1973).

A phase lays the columns out in layers by a breadth-first search from the free rows, then augments
along disjoint layered paths. There are O(√n) phases, each linear in the representation's size.
A layering ends early once it has seen every column, or every free one.

For `maximum_matching`, layers go on past the nearest free column, so that a phase finds longer
paths too, and a walk back from the free columns drops the dead ends before the depth-first search.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import (
    BLOCKED,
    GONE,
    Search,
    expect_ahead,
    new_row,
    regroup,
    scratch,
    take_next,
)
from cliquefold.kernels.graphs.search.alternating import Matching, flip, no_matching
from cliquefold.kernels.graphs.search.batches import Batch, new_batch, restart_batch, take_many
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Back(NamedTuple):
    """For the walk back, over the transpose."""

    incoming: Any
    batch: Batch
    ends: Array  # the free columns that the layers reach, by rising layer
    live: Array  # the columns from which a layered path leads to one


def hopcroft_karp(graph: Representation) -> Array:
    """The column matched to each row, or -1, by Hopcroft and Karp as published.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> graph = cf.from_edges([(0, 0), (0, 1), (1, 0)], kind="bipartite")
    >>> cf.hopcroft_karp(graph).tolist()
    [1, 0]
    """
    check_graph(graph)
    view = graph.view()
    matching = no_matching(view)
    run_phases(view, matching, np.arange(view.rows, dtype=np.int32), True)
    return matching.column_of


def run_phases(
    view: Any, matching: Matching, rows: Array, shortest: bool, limit: int = 2**62, back: Any = None
) -> int:
    """Augment from those of `rows` that are free, and count the phases that did.

    With the transpose as `back`, dead ends are dropped.
    """
    batch = new_batch(view, rows_are_found=False)
    behind = batch if back is None else new_batch(back, rows_are_found=False)
    ends, live = scratch(view.cols + 1), scratch(0 if back is None else view.cols + 1)
    walk = _Back(view if back is None else back, behind, ends, live)
    return _phases(view, batch, walk, new_row(view), matching, rows.copy(), shortest, limit)


@step
def _drop_dead_ends(back: _Back, reached: int, mark: Array, column_of: Array) -> None:
    """The depth-first search would find them out, at several cache misses for each.

    A row that a column of one layer takes is of that layer or of a later one, which is done.
    """
    restart_batch(back.incoming, back.batch)
    live, rows = back.live, back.batch.found
    head = count = taken = 0
    for layer in range(mark[back.ends[reached - 1]], -1, -1):
        while reached and mark[back.ends[reached - 1]] == layer:
            reached -= 1
            live[count], count = back.ends[reached], count + 1
        if layer:
            start, stop = taken, count
            taken = take_many(
                back.incoming, back.batch, live[head:stop], 0, taken, back.incoming.cols
            )
            for row in rows[start:taken].view(np.uint32):
                mate = live[np.uint64(count)] = column_of[row]
                count += (mate >= 0) & (mark[np.uint32(max(mate, 0))] == layer - 1)
            head = stop
    for v in live[:count].view(np.uint32):
        mark[v] = BLOCKED - 1 - mark[v]
    for column in range(back.incoming.rows):
        mark[column] = BLOCKED - 1 - mark[column] if mark[column] < BLOCKED else GONE


@step
def _lay_out(
    view: Any, batch: Batch, mates: Array, ends: Array, row_of: Array, roots: Array, enough: int
) -> tuple[int, int]:
    """Mark layers until `enough` free columns are reached. Return the last, and how many were."""
    restart_batch(view, batch)
    queue, rows, count, layer, reached = batch.found, roots, 0, 0, 0
    while True:
        done, first, start = 0, count, count
        while done < len(rows) and count < view.cols and reached < enough:
            stop = done + 1 + done // 4
            count = take_many(view, batch, rows[done:stop], layer, count, view.cols)
            for place in range(np.uint64(start), np.uint64(count)):
                ends[np.uint64(reached)] = queue[place]
                queue[place] = row_of[np.uint32(queue[place])]  # only its mate matters now
                reached += queue[place] < 0
            done, start = stop, count
        if count in (first, view.cols) or reached >= enough:
            return layer, reached
        matched = 0
        for mate in queue[first:count]:
            mates[np.uint64(matched)] = mate
            matched += mate >= 0
        rows, layer = mates[:matched], layer + 1


@kernel
def _phases(
    view: Any,
    batch: Batch,
    back: _Back,
    path: Array,
    matching: Matching,
    roots: Array,
    shortest: bool,
    limit: int,
) -> int:
    """Grow `matching` for `limit` phases at most, and count them. Overwrites `roots`."""
    (column_of, row_of), search = matching, batch.search
    free, phases, free_columns = len(roots), 0, 0
    for row in row_of:
        free_columns += row < 0
    while phases < limit and free_columns:
        checkpoint()
        kept = 0
        for u in roots[:free]:
            roots[kept] = u
            kept += column_of[np.uint32(u)] < 0
        free = kept
        enough = 1 if shortest else free_columns
        if not free:
            break
        last, reached = _lay_out(view, batch, path, back.ends, row_of, roots[:free], enough)
        if not reached:
            break
        if len(back.live):
            _drop_dead_ends(back, reached, search.mark, column_of)
        regroup(view, search, last)
        for turn in range(free):
            expect_ahead(view, roots[:free], turn)
            free_columns -= _augment(view, search, matching, np.uint32(roots[turn]), last, path)
            if not free_columns:
                break
        phases += 1
    return phases


@inlined
def _augment(
    view: Any, search: Search, matching: Matching, root: Any, last: int, path: Array
) -> bool:
    """Search the layers depth first. `path[:depth]` are the rows that wait for an answer."""
    row_of = matching.row_of
    u, depth = root, ZERO
    while True:
        v = take_next(view, search, np.int64(u), np.int64(depth))
        if v < 0:
            if not depth:
                return False
            depth -= ONE
            u = np.uint32(path[depth])
        elif row_of[np.uint32(v)] < 0:
            break
        elif np.int64(depth) < last:
            path[depth] = u
            u, depth = np.uint32(row_of[np.uint32(v)]), depth + ONE
    path[depth] = u
    flip(matching, path, np.int64(depth), v)
    return True
