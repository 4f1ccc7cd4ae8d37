"""First-fit colouring of a graph or of its complement, and core numbers. Self-loops are ignored.

These must see every arc, so they list one row at a time: compression saves them memory, not time.
The complement is never built; a class is open to a vertex that is adjacent to all of it.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.degeneracy import peel
from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


def first_fit_colouring(graph: Representation, complement: bool = False) -> Array:
    """For each vertex in turn, the least colour from 0 that no earlier neighbour has.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.
    complement : bool
        Colour the complement instead.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.first_fit_colouring(path).tolist()
    [0, 1, 0]
    """
    check_kind(graph, TWO_WAY, "a colouring")
    view, n = graph.vertex_view(), graph.n_vertices
    colour = np.full(n, n, np.uint32)  # n stands for none yet
    counts = np.zeros((2, n + 1), np.int32)
    _first_fit(view, view.new_search(), new_row(view), bool(complement), colour, counts)
    return colour.view(np.int32)


def core_numbers(graph: Representation) -> Array:
    """For each vertex, the largest k for which it is in a subgraph of minimum degree k.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> cf.core_numbers(ring).tolist()
    [2, 2, 2, 2]
    """
    check_kind(graph, TWO_WAY, "a core number")
    return peel(graph.vertex_view())[1].astype(np.int32)


@kernel
def _first_fit(
    view: Any, search: Search, row: Array, complement: bool, colour: Array, counts: Array
) -> None:
    """Fill `colour`, which starts as n throughout. `counts` is two rows of zeros."""
    seen, sizes, used = counts[0], counts[1], 0
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        neighbours = row[: list_row(view, search, u, row)].view(np.uint32)
        if complement:
            least = used
            for v in neighbours:
                if v < u:
                    seen[colour[v]] += 1
                    if seen[colour[v]] == sizes[colour[v]]:
                        least = min(least, colour[v])
            for v in neighbours:
                seen[colour[v]] = 0
        else:
            for v in neighbours:
                seen[colour[v]] = u + 1
            least = 0
            while seen[least] == u + 1:
                least += 1
        colour[u], used = least, max(used, least + 1)
        sizes[least] += 1
