"""Expand any representation into plain lists, a row at a time."""

from typing import Any

import numpy as np

from cliquefold.kernels.errors import TooLargeError
from cliquefold.kernels.graphs.base import Representation
from cliquefold.kernels.graphs.search import list_row, new_row, new_search
from cliquefold.kernels.graphs.search.state import Search
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import transposed_lists

# The lists, the copy that sorts them, and room for a compressor or another library's matrix.
_WORKING_BYTES_FOR_AN_ARC = 24


def reason_not_to_expand(graph: Representation) -> str | None:
    """Why there is no room to work on the plain graph, or None if there is."""
    if graph.name != "plain":
        try:
            what = f"working on all {graph.n_arcs:,} arcs of the plain graph"
            require_memory(_WORKING_BYTES_FOR_AN_ARC * graph.n_arcs, what)
        except TooLargeError as error:
            return str(error)
    return None


def expand_to_lists(graph: Representation) -> tuple[Array, Array]:
    """Sorted CSR arrays. A column that a row reaches twice is listed twice."""
    rows, cols = graph.shape
    indptr = offsets(graph.degrees())
    require_memory(8 * int(indptr[-1]), f"decompressing {int(indptr[-1]):,} arcs")
    indices = new_indices(int(indptr[-1]))
    view = graph.view()
    _list_rows(view, new_search(view), new_row(view), indices)
    indptr, indices = transposed_lists(indptr, indices, cols)  # twice is a counting sort
    return transposed_lists(indptr, indices, rows)


def neighbours_of(view: Any, u: int) -> Array:
    row = new_row(view)
    return row[: _list_one(view, new_search(view), u, row)]


def count_neighbours(view: Any, loops: bool) -> Array:
    """Each row's degree, with or without its self-loop."""
    counts = np.empty(view.rows, np.int64)
    _count_rows(view, new_search(view), new_row(view), loops, counts)
    return counts


@kernel
def _list_one(view: Any, search: Search, u: int, row: Array) -> int:
    return list_row(view, search, u, row)


@kernel
def _count_rows(view: Any, search: Search, row: Array, loops: bool, counts: Array) -> None:
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        count = listed = list_row(view, search, u, row)
        for i in range(0 if loops else listed):
            count -= row[i] == u
        counts[u] = count


@kernel
def _list_rows(view: Any, search: Search, row: Array, indices: Array) -> None:
    position = 0
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        for i in range(list_row(view, search, u, row)):
            indices[position] = row[i]
            position += 1
