"""A maximal matching, independent set and clique. A self-loop is never an edge of these.

The first two take each vertex out of the candidates once, so they cost the representation's size.
The clique lists the row of each vertex that it takes, by falling degree (loops included). The paper
on clique covers starts from the cover's largest clique instead, and may find a larger one.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.search import (
    CANDIDATE,
    GONE,
    Search,
    list_row,
    new_row,
    regroup,
    restart,
    take_all,
    take_next,
)
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


def maximal_matching(graph: Representation) -> Array:
    """Each vertex's mate, or -1, such that no edge joins two unmatched vertices.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.maximal_matching(path).tolist()
    [1, 0, -1]
    """
    check_kind(graph, TWO_WAY, "a maximal matching")
    # The rows of a bipartite graph can choose without the transpose.
    view, mate = graph.view(), np.full(graph.n_vertices, -1, np.int32)
    _match(view, view.new_search(), graph.first_column, mate)
    return mate


def maximal_independent_set(graph: Representation) -> Array:
    """The vertices that have no chosen neighbour when their turn comes, in rising order.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.maximal_independent_set(path).tolist()
    [0, 2]
    """
    check_kind(graph, TWO_WAY, "an independent set")
    view = graph.vertex_view()
    chosen = np.empty(view.rows, np.int32)
    return chosen[: _choose_apart(view, view.new_search(), new_row(view), chosen)].copy()


def maximal_clique(graph: Representation) -> Array:
    """A clique that no vertex extends, grown by falling degree; its vertices in rising order.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> len(cf.maximal_clique(ring))
    2
    """
    check_kind(graph, TWO_WAY, "a clique")
    view = graph.vertex_view()
    order = np.argsort(-graph.vertex_degrees(), kind="stable")
    size = _choose_together(view, view.new_search(), new_row(view), order, np.zeros_like(order))
    return np.sort(order[:size]).astype(np.int32)


@kernel
def _match(view: Any, search: Search, first_column: int, mate: Array) -> None:
    """Fill `mate`, all -1 at first: each free row takes its first free neighbour."""
    restart(view, search)
    regroup(view, search, 0)
    for u in range(view.rows):
        if mate[u] < 0:
            if not first_column:
                search.mark[u] = GONE
            v = take_next(view, search, u, 0)
            if v >= 0:
                mate[u], mate[first_column + v] = first_column + v, u


@kernel
def _choose_apart(view: Any, search: Search, row: Array, chosen: Array) -> int:
    """Fill `chosen` with each vertex that no earlier chosen one is joined to, and count them."""
    restart(view, search)
    count = 0
    for u in range(view.rows):
        if search.mark[u] == CANDIDATE:
            search.mark[u], chosen[count] = GONE, u
            count += 1
            take_all(view, search, u, 0, row, 0)
    return count


@kernel
def _choose_together(view: Any, search: Search, row: Array, order: Array, adjacent: Array) -> int:
    """Move the clique to the front of `order`. `adjacent` counts neighbours in it."""
    size = 0
    for u in order:
        if u & 63 == 0:
            checkpoint()
        if adjacent[u] == size:
            order[size] = u
            size += 1
            for v in row[: list_row(view, search, u, row)]:
                adjacent[v] += 1
    return size
