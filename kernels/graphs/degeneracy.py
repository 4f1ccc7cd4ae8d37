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
    cores = count_neighbours(view, loops=False)
    order = np.argsort(cores, kind="stable")
    first_with = offsets(np.bincount(cores))
    _peel(view, new_search(view), new_row(view), cores, order, np.argsort(order), first_with)
    return order, cores


@kernel
def _peel(
    view: Any,
    search: Search,
    row: Array,
    degree: Array,
    order: Array,
    place: Array,
    first_with: Array,
) -> None:
    for turn in range(view.rows):
        u = order[turn]
        for v in row[: list_row(view, search, u, row)]:
            if degree[v] > degree[u]:  # swap v to the front of its degree's run, and out of it
                front = first_with[degree[v]]
                other = order[front]
                order[place[v]], place[other] = other, place[v]
                order[front], place[v] = v, front
                first_with[degree[v]] += 1
                degree[v] -= 1
