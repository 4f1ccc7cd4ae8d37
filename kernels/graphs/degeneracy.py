"""Smallest-last order and core numbers (Matula and Beck, 1983; Batagelj and Zaveršnik, 2003)."""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.expand import count_neighbours
from cliquefold.kernels.graphs.search import list_row, new_row, new_search
from cliquefold.kernels.graphs.search.state import Search
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, offsets


def peel(view: Any) -> tuple[Array, Array]:
    """Remove a vertex of least degree until none is left: their order, and each one's core."""
    order, degrees = _peeled(view, False)
    degrees[order] = np.maximum.accumulate(degrees[order])
    return order, degrees


def peeling_order(view: Any, greatest: bool = False) -> Array:
    """The order in which vertices go, if one of least or of `greatest` degree goes each time."""
    return _peeled(view, greatest)[0][:: -1 if greatest else 1]


def _peeled(view: Any, greatest: bool) -> tuple[Array, Array]:
    degrees = count_neighbours(view, loops=False)
    order = np.argsort(degrees, kind="stable")
    places = np.argsort(order), offsets(np.bincount(degrees))
    _peel(view, new_search(view), new_row(view), degrees, order, *places, greatest)
    return order, degrees


@kernel
def _peel(
    view: Any,
    search: Search,
    row: Array,
    degree: Array,
    order: Array,
    place: Array,
    first_with: Array,
    greatest: bool,
) -> None:
    for turn in range(view.rows):
        low, high = (0, view.rows - turn - 1) if greatest else (turn + 1, view.rows)
        u = order[high if greatest else turn]
        for v in row[: list_row(view, search, u, row)]:
            if low <= place[v] < high:  # swap v to the front of its degree's run, and out of it
                front = max(first_with[degree[v]], low)
                other = order[front]
                order[place[v]], place[other] = other, place[v]
                order[front], place[v] = v, front
                first_with[degree[v]] = front + 1
                degree[v] -= 1
