"""Smallest-last order and core numbers (Matula and Beck, 1983; Batagelj and Zaveršnik, 2003)."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.expand import count_neighbours
from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Runs(NamedTuple):
    degree: Array
    order: Array  # the vertices that are left lie in runs of equal degree
    place: Array  # of each vertex in `order`
    first_with: Array  # each degree


def peel(view: Any) -> tuple[Array, Array]:
    """Remove the vertices core by core: their order, and each one's core."""
    return _peeled(view, greatest=False, to_cores=True)


def peeling_order(view: Any, greatest: bool = False) -> Array:
    """The order in which vertices go, if one of least or of `greatest` degree goes each time."""
    return _peeled(view, greatest, to_cores=False)[0][:: -1 if greatest else 1]


def _peeled(view: Any, greatest: bool, to_cores: bool) -> tuple[Array, Array]:
    """With `to_cores`, no degree falls below that of the vertex that goes."""
    degrees = count_neighbours(view, loops=False)
    order = np.argsort(degrees, kind="stable")
    runs = _Runs(degrees, order, np.argsort(order), offsets(np.bincount(degrees)))
    _peel(view, view.new_search(), new_row(view), runs, greatest, to_cores)
    return order, degrees


@kernel
def _peel(
    view: Any, search: Search, row: Array, runs: _Runs, greatest: bool, to_cores: bool
) -> None:
    """Turn `order`, sorted by degree, into the order of removal, lowering `degree` meanwhile."""
    degree, order, place, first_with = runs
    for turn in range(view.rows):
        if turn & 63 == 0:
            checkpoint()
        low, high = (0, view.rows - turn - 1) if greatest else (turn + 1, view.rows)
        u = order[high if greatest else turn]
        for v in row[: list_row(view, search, u, row)]:
            if degree[v] > degree[u] if to_cores else low <= place[v] < high:
                # Swap v to the front of its degree's run, and out of it.
                front = max(first_with[degree[v]], low)
                other = order[front]
                order[place[v]], place[other] = other, place[v]
                order[front], place[v] = v, front
                first_with[degree[v]] = front + 1
                degree[v] -= 1
