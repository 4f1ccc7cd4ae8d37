"""Expand any representation into plain lists, a row at a time."""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import transposed_lists


def expand_to_lists(view: Any, degrees: Array) -> tuple[Array, Array]:
    """Sorted CSR arrays. A column that a row reaches twice is listed twice."""
    indptr = offsets(degrees)
    require_memory(8 * int(indptr[-1]), f"decompressing {int(indptr[-1]):,} arcs")
    indices = new_indices(int(indptr[-1]))
    _list_rows(view, view.new_search(), new_row(view), indices)
    indptr, indices = transposed_lists(indptr, indices, view.cols)  # twice is a counting sort
    return transposed_lists(indptr, indices, view.rows)


def neighbours_of(view: Any, u: int) -> Array:
    row = new_row(view)
    return row[: _list_one(view, view.new_search(), u, row)]


def count_neighbours(view: Any, loops: bool) -> Array:
    """Each row's degree, with or without its self-loop."""
    counts = np.empty(view.rows, np.int64)
    _count_rows(view, view.new_search(), new_row(view), loops, counts)
    return counts


@kernel
def _list_one(view: Any, search: Search, u: int, row: Array) -> int:
    """Fill `row`, from `new_row`, with the neighbours of u, and count them."""
    return list_row(view, search, u, row)


@kernel
def _count_rows(view: Any, search: Search, row: Array, loops: bool, counts: Array) -> None:
    """Fill `counts` with each row's arcs, less its self-loop unless `loops`."""
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        counts[u] = list_row(view, search, u, row)
        if not loops:
            for v in row[: counts[u]]:
                counts[u] -= v == u


@kernel
def _list_rows(view: Any, search: Search, row: Array, indices: Array) -> None:
    """Fill `indices`, which has room for every arc, with the rows, each unsorted."""
    position = 0
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        for i in range(list_row(view, search, u, row)):
            indices[position] = row[i]
            position += 1
