"""Switching (Lindzey, "Faster Graph Algorithms via Switching Classes", 2012).

Out-switching stores a row's complement where that is shorter, and is optimal among row switches;
in-switching does the same for columns. In a loop-free graph the complement leaves out the diagonal,
unless the mode is "bipartite". Switching rows and columns (Gale–Berlekamp) or both at each vertex
(Seidel) is hard to optimise, so those two are local searches that end where no switch helps.

A switched vertex costs one entry. Nothing of size n² is allocated for a sparse graph.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs import BitMatrix, Representation, SwitchedGraph
from cliquefold.kernels.graphs.base import check_kind
from cliquefold.kernels.graphs.expand import count_neighbours
from cliquefold.kernels.graphs.search import list_row, new_row, new_search
from cliquefold.kernels.graphs.search.state import Search
from cliquefold.kernels.graphs.switched import switch_words
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, Array
from cliquefold.kernels.primitives.lists import find_loops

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
        view = graph.view()
        degrees, inside = count_neighbours(view, loops=False), np.zeros(len(rows), np.int64)
        _seidel(view, new_search(view), new_row(view), degrees, inside, rows)
        cols = rows
    elif mode == "in":
        cols = _best_rows(graph.transposed(), rows, loopless)[0]
    elif mode == "gale-berlekamp":
        by_rows, by_columns = _alternate(graph, loopless), _alternate(graph.transposed(), loopless)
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
    if isinstance(graph, BitMatrix):
        words = graph.words.copy()
        switch_words(words, graph.shape[1], rows, cols, loopless)
        stored = BitMatrix(words, graph.shape, "bipartite").decompress()
    else:  # switching twice restores a graph, so decompressing is also how to compress
        plain = graph.decompress()
        lists = plain.indptr, plain.indices
        stored = SwitchedGraph(*lists, rows, cols, flag, graph.shape, graph.kind).decompress()
    return SwitchedGraph(stored.indptr, stored.indices, rows, cols, flag, graph.shape, graph.kind)


def _has_loops(graph: Representation) -> bool:
    if isinstance(graph, BitMatrix):
        own = np.arange(graph.shape[0], dtype=np.uint64)
        return bool((graph.words[own, own >> 6] >> (own & 63) & ONE).any())
    plain = graph.decompress()
    return len(find_loops(plain.indptr, plain.indices)) > 0


def _best_rows(graph: Representation, cols: Array, loopless: bool) -> tuple[Array, int]:
    """The rows to switch, given the switched columns, and the size that results."""
    entries = graph.degrees()
    if cols.any():
        entries += cols.sum() - 2 * graph.multiply(cols).astype(np.int64)
        entries -= cols if loopless else 0
    if_switched = graph.shape[1] - loopless - entries + 1
    return if_switched < entries, int(np.minimum(entries, if_switched).sum() + cols.sum())


def _alternate(graph: Representation, loopless: bool) -> tuple[Array, Array, int]:
    """Best rows for the columns, best columns for the rows, until the size stops falling."""
    back, cols = graph.transposed(), np.zeros(graph.shape[1], np.bool_)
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
    n, count, improved = view.rows, 0, True
    while improved:
        improved = False
        for u in range(n):
            outside = degrees[u] - inside[u]
            stored = inside[u] + n - count - outside if switched[u] else outside + count - inside[u]
            change = -1 if switched[u] else 1
            if n - 1 - stored + change < stored:
                switched[u], improved = not switched[u], True
                count += change
                for v in row[: list_row(view, search, u, row)]:
                    inside[v] += change * (v != u)
