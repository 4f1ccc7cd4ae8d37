"""Maximum bipartite matching (Hopcroft and Karp, SIAM J. Comput. 2(4), 1973).

A phase lays the columns out in layers by a breadth-first search from the free rows, then augments
along disjoint layered paths. There are O(√n) phases, each linear in the representation's size.
A layering ends early once it has seen every column, or every free one.

`maximum_matching` adds three things that keep the bound: a greedy start by rising degree; layers
that go on past the nearest free column, so that a phase finds longer paths too; and bits in place
of dense lists, once the greedy start has left work to do.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import (
    Search,
    drop_dead_ends,
    expect_ahead,
    new_row,
    regroup,
    take_next,
)
from cliquefold.kernels.graphs.search.alternating import Matching, greedy_start, no_matching
from cliquefold.kernels.graphs.search.batches import Batch, new_batch, restart_batch, take_many
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint

_WORTH_PACKING = 100_000  # entries; below this the phases cost less than the packing


def maximum_matching(graph: Representation) -> Array:
    """The column matched to each row, or -1. Pairs rows with columns whatever the graph's kind.

    So a triangle gives [1, 2, 0]. To pair the vertices of an undirected graph, use
    `general_matching`.
    """
    check_graph(graph)
    view = graph.view()
    matching, free = greedy_start(view, graph.degree_bounds())
    words = graph.shape[0] * graph.shape[1] / 64
    if len(free) and graph.is_network and graph.size > max(4 * words, _WORTH_PACKING):
        progress = run_phases(view, matching, free, False, limit=1)
        free = free[matching.column_of[free] < 0]
        if progress and len(free) and (matching.row_of < 0).any():
            run_phases(graph.to_bits().view(), matching, free, False)
    elif len(free):
        run_phases(view, matching, free, False)
    return matching.column_of


def hopcroft_karp(graph: Representation) -> Array:
    """The algorithm as published: from an empty matching, along shortest paths only."""
    check_graph(graph)
    view = graph.view()
    matching = no_matching(view)
    run_phases(view, matching, np.arange(view.rows, dtype=np.int32), True)
    return matching.column_of


def run_phases(
    view: Any, matching: Matching, rows: Array, shortest: bool, limit: int = 2**62
) -> int:
    """Augment from those of `rows` that are free, and count the phases that did."""
    batch = new_batch(view, rows_are_found=False)
    return _phases(view, batch, new_row(view), matching, rows.copy(), shortest, limit)


@step
def _lay_out(
    view: Any, batch: Batch, mates: Array, row_of: Array, roots: Array, enough: int
) -> int:
    """Mark layers until `enough` free columns are reached. Return the last, or -1 if none is."""
    restart_batch(view, batch)
    queue, rows, count, layer, reached = batch.found, roots, 0, 0, 0
    while True:
        done, first, start = 0, count, count
        while done < len(rows) and count < view.cols and reached < enough:
            stop = done + 1 + done // 4
            count = take_many(view, batch, rows[done:stop], layer, count, view.cols)
            for place in range(np.uint64(start), np.uint64(count)):
                queue[place] = row_of[np.uint32(queue[place])]  # only its mate matters now
                reached += queue[place] < 0
            done, start = stop, count
        if count in (first, view.cols) or reached >= enough:
            return layer if reached else -1
        matched = 0
        for mate in queue[first:count]:
            mates[np.uint64(matched)] = mate
            matched += mate >= 0
        rows, layer = mates[:matched], layer + 1


@kernel
def _phases(
    view: Any,
    batch: Batch,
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
        last = _lay_out(view, batch, path, row_of, roots[:free], enough) if free else -1
        if last < 0:
            break
        regroup(view, search, last)
        drop_dead_ends(view, batch, matching, path)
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
    column_of, row_of = matching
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
    for place in range(np.int64(depth), -1, -1):
        row = path[place]
        row_of[v] = row
        v, column_of[row] = column_of[row], v
    return True
