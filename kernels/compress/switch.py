"""Switching (Lindzey, "Faster Graph Algorithms via Switching Classes", 2012).

Out-switching stores a row's complement where that is shorter, and is optimal among row switches;
in-switching does the same for columns. In a loop-free graph the complement leaves out the diagonal,
unless the mode is "bipartite". Switching rows and columns (Gale–Berlekamp) or both at each vertex
(Seidel) is hard to optimise, so those two are local searches that end where no switch helps. Ties
can stall them at once, so they also start from switches that isolate a vertex.

A switched vertex costs one entry. Nothing of size n² is allocated for a sparse graph.
"""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any

import numpy as np

from cliquefold.kernels.graphs import BitMatrix, Representation, SwitchedGraph
from cliquefold.kernels.graphs.base import check_kind
from cliquefold.kernels.graphs.expand import count_neighbours
from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.graphs.switched import switch_words
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint

MODES = ("out", "in", "bipartite", "gale-berlekamp", "seidel")


def switch(graph: Representation, mode: str = "out") -> SwitchedGraph:
    """Store what is missing wherever that is shorter: for nearly complete rows."""
    if mode == "seidel":
        check_kind(graph, ("undirected",), "Seidel switching")
    if graph.is_dense:
        graph = graph.to_bits()
    loopless = graph.kind != "bipartite" and mode != "bipartite" and not _has_loops(graph)
    rows, cols = (np.zeros(count, np.bool_) for count in graph.shape)
    if mode == "seidel":
        rows = cols = _seidel_switches(graph)
    elif mode == "in":
        cols = _best_rows(graph.transposed(), rows, loopless)[0]
    elif mode == "gale-berlekamp":
        by_rows, by_columns = (
            min((_alternate(side, start, loopless) for start in _starts(side)), key=itemgetter(2))
            for side in (graph, graph.transposed())
        )
        rows, cols = by_rows[:2] if by_rows[2] <= by_columns[2] else by_columns[1::-1]
    else:
        rows = _best_rows(graph, cols, loopless)[0]
    return _switched(
        graph,
        np.flatnonzero(rows).astype(np.int32),
        np.flatnonzero(cols).astype(np.int32),
        loopless,
    )


def _switched(graph: Representation, rows: Array, cols: Array, loopless: bool) -> SwitchedGraph:
    flag = np.array([loopless])
    if graph.is_dense:
        words = graph.to_bits().words.copy()
        switch_words(words, graph.shape[1], rows, cols, loopless)
        stored = BitMatrix(words, graph.shape, "bipartite").decompress()
    else:  # switching twice restores a graph, so decompressing is also how to compress
        plain = graph.decompress()
        lists = plain.indptr, plain.indices
        stored = SwitchedGraph(*lists, rows, cols, flag, graph.shape, graph.kind).decompress()
    return SwitchedGraph(stored.indptr, stored.indices, rows, cols, flag, graph.shape, graph.kind)


def _has_loops(graph: Representation) -> bool:
    return bool(graph.has_arcs(own := np.arange(graph.shape[0]), own).any())


def _best_rows(graph: Representation, cols: Array, loopless: bool) -> tuple[Array, int]:
    """The rows to switch, given the switched columns, and the size that results."""
    entries = graph.degrees()
    if cols.any():
        entries += cols.sum() - 2 * graph.multiply(cols).astype(np.int64)
        entries -= cols if loopless else 0
    if_switched = graph.shape[1] - loopless - entries + 1
    return if_switched < entries, int(np.minimum(entries, if_switched).sum() + cols.sum())


def _starts(graph: Representation) -> Iterator[Array]:
    """Columns to switch first: none, and then those that leave one of a few rows empty."""
    yield np.zeros(graph.shape[1], np.bool_)
    by_degree = np.argsort(graph.degrees(), kind="stable")
    for u in dict.fromkeys(by_degree[[0, len(by_degree) // 2, -1]] if len(by_degree) else ()):
        start = np.zeros(graph.shape[1], np.bool_)
        start[graph.row(int(u))] = True
        yield ~start if 2 * start.sum() > len(start) else start  # it has the same effect


def _seidel_switches(graph: Representation) -> Array:
    view, n = graph.view(), graph.shape[0]
    degrees = count_neighbours(view, loops=False)
    loops, ends = graph.degrees() - degrees, []
    for switched in _starts(graph):
        inside = (
            graph.multiply(switched) - loops * switched if switched.any() else 0 * degrees
        ).astype(np.int64)
        _seidel(view, view.new_search(), new_row(view), degrees, inside, switched)
        count, across = int(switched.sum()), int(inside[~switched].sum())
        ends.append((count * (n - count) - 2 * across + count, switched))  # half the change in size
    return min(ends, key=itemgetter(0))[1]


def _alternate(graph: Representation, cols: Array, loopless: bool) -> tuple[Array, Array, int]:
    """Best rows for the columns, best columns for the rows, until the size stops falling."""
    back = graph.transposed()
    while True:
        rows, size = _best_rows(graph, cols, loopless)
        better_cols, smaller = _best_rows(back, rows, loopless)
        if smaller >= size:
            return rows, cols, size
        cols = better_cols


@kernel
def _seidel(
    view: Any, search: Search, row: Array, degrees: Array, inside: Array, switched: Array
) -> None:
    """Switch single vertices while one saves entries. `inside` counts switched neighbours."""
    n, count, improved = view.rows, switched.sum(), True
    while improved:
        improved = False
        for u in range(n):
            if u & 63 == 0:
                checkpoint()
            outside = degrees[u] - inside[u]
            stored = inside[u] + n - count - outside if switched[u] else outside + count - inside[u]
            change = -1 if switched[u] else 1
            if n - 1 - stored + change < stored:
                switched[u], improved = not switched[u], True
                count += change
                for v in row[: list_row(view, search, u, row)]:
                    inside[v] += change * (v != u)
