"""Maximum bipartite matching (Hopcroft and Karp, SIAM J. Comput. 2(4), 1973).

A phase lays the columns out in layers by a breadth-first search from the free rows, then augments
along disjoint layered paths. There are O(√n) phases, each linear in the representation's size.
A layering ends early once it has seen every column.

`maximum_matching` adds three things that keep the bound: a greedy start by rising degree; layers
that go on past the nearest free column, so that a phase finds longer paths too; and bits in place
of dense lists, once the greedy start has left work to do.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import (
    expect,
    new_search,
    regroup,
    restart,
    take_all,
    take_next,
)
from cliquefold.kernels.graphs.search.state import Search
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array

_WORTH_PACKING = 100_000  # arcs; below this the phases cost less than the packing


class Matching(NamedTuple):
    column_of: Array
    row_of: Array


def maximum_matching(graph: Representation) -> Array:
    """The column matched to each row, or -1. Pairs rows with columns whatever the graph's kind."""
    check_graph(graph)
    matching, order = greedy_start(graph)
    free = order[matching.column_of[order] < 0]
    if len(free) and len(order) - len(free) < graph.shape[1]:
        run_phases(graph, matching, free, False, limit=1)
        words = graph.shape[0] * graph.shape[1] / 64
        if isinstance(graph, Graph) and graph.n_arcs > max(4 * words, _WORTH_PACKING):
            if (matching.column_of[free] >= 0).all():
                return matching.column_of
            graph = graph.to_bits()
        run_phases(graph, matching, free, False)
    return matching.column_of


def hopcroft_karp(graph: Representation) -> Array:
    """The algorithm as published: from an empty matching, along shortest paths only."""
    check_graph(graph)
    matching = _empty(graph)
    run_phases(graph, matching, np.arange(graph.shape[0], dtype=np.int32), True)
    return matching.column_of


def greedy_start(graph: Representation) -> tuple[Matching, Array]:
    """A maximal matching, and the rows with arcs in the order in which they chose."""
    degrees = graph.degree_bounds()
    order = np.argsort(degrees, kind="stable").astype(np.int32)[np.count_nonzero(degrees == 0) :]
    matching, view = _empty(graph), graph.view()
    if isinstance(graph, Graph):
        _next_fit(view.indptr, view.indices, order, matching)
    else:
        _greedy(view, new_search(view), order, matching)
    return matching, order


def run_phases(
    graph: Representation, matching: Matching, rows: Array, shortest: bool, limit: int = 2**62
) -> int:
    """Augment from those of `rows` that are free, and count the phases that did."""
    view = graph.view()
    queue, path = np.empty(view.cols, np.int32), np.empty(view.cols + 1, np.int32)
    return _phases(view, new_search(view), matching, rows.copy(), shortest, limit, queue, path)


def _empty(graph: Representation) -> Matching:
    return Matching(*(np.full(count, -1, np.int32) for count in graph.shape))


@kernel
def _greedy(view: Any, search: Search, order: Array, matching: Matching) -> None:
    restart(view, search)
    regroup(view, search, 0)
    for u in order:
        v = take_next(view, search, np.int64(u), 0)
        if v >= 0:
            matching.column_of[u], matching.row_of[v] = v, u


@kernel
def _next_fit(indptr: Array, indices: Array, order: Array, matching: Matching) -> None:
    """`_greedy` for sorted lists, where a row can start past the columns that have been taken."""
    column_of, row_of = matching
    latest = 0
    for u in order:
        row = indices[indptr[u] : indptr[u + 1]]
        start, span = 0, len(row)
        while span > 8:
            span >>= 1
            start += span * (row[start + span] < latest)
        for part in (row[start:], row[:start]):
            for v in part if column_of[u] < 0 else part[:0]:
                if row_of[v] < 0:
                    column_of[u], row_of[v], latest = v, u, v
                    break


@kernel
def _phases(
    view: Any,
    search: Search,
    matching: Matching,
    roots: Array,
    shortest: bool,
    limit: int,
    queue: Array,
    path: Array,
) -> int:
    column_of, row_of = matching
    free, phases = len(roots), 0
    while phases < limit:
        kept = 0
        for u in roots[:free]:
            roots[kept] = u
            kept += column_of[u] < 0
        free = kept

        restart(view, search)
        count, last, reached_free = 0, 0, False
        for head in range(-free, view.cols):  # the roots, then the mates of the queued columns
            if head == count or count == view.cols or (shortest and reached_free):
                break
            u = roots[head + free] if head < 0 else row_of[queue[head]]
            if 0 <= head < count - 16:
                expect(view, row_of[queue[head + 16]], max(0, row_of[queue[head + 8]]))
            if u >= 0:
                last = 0 if head < 0 else search.mark[queue[head]] + 1
                before, count = count, take_all(view, search, np.int64(u), last, queue, count)
                for v in queue[before:count]:
                    reached_free |= row_of[v] < 0
        if not reached_free:
            break

        regroup(view, search, last)
        for root in roots[:free]:
            depth = 0  # path[:depth] are the columns walked so far
            while depth >= 0:
                u = row_of[path[depth - 1]] if depth else root
                v = path[depth] = take_next(view, search, np.int64(u), depth)
                if v < 0:
                    depth -= 1
                elif row_of[v] < 0:
                    u = root
                    for v in path[: depth + 1]:
                        column_of[u] = v
                        u, row_of[v] = row_of[v], u
                    break
                elif depth < last:
                    depth += 1
        phases += 1
    return phases
