"""Breadth-first and depth-first forests, in time linear in the representation.

A search stops once it has seen every vertex (of the other side, if bipartite), on
the plain graph too.
"""

from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import (
    GONE,
    Search,
    regroup,
    restart,
    take_next,
)
from cliquefold.kernels.graphs.search.breadth_first import Forest, breadth_first_forest
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array


def bfs_forest(graph: Representation, roots: Any = None) -> Forest:
    """Search breadth first from each of `roots` (all vertices by default) not yet reached.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
    roots : vertex numbers, optional
        All vertices by default.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.bfs_forest(path, [1]).depth.tolist()
    [1, 0, 1]
    """
    roots = checked_vertices(graph, roots, "roots")
    return breadth_first_forest(graph, roots)


def dfs_forest(graph: Representation, roots: Any = None) -> Forest:
    """Search depth first from each of `roots` (all vertices by default) not yet reached.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
    roots : vertex numbers, optional
        All vertices by default.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.dfs_forest(path).parent.tolist()
    [-1, 0, 1]
    """
    roots, view = checked_vertices(graph, roots, "roots"), graph.vertex_view()
    forest = Forest(*(np.empty(view.cols, np.int32) for _ in Forest._fields))
    count = _depth_first(view, view.new_search(), roots, forest)
    return forest._replace(order=forest.order[:count])


def finishing_order(graph: Representation) -> Array:
    """The vertices as a depth-first search leaves them."""
    sizes, finished = np.ones((2, graph.n_vertices), np.int32)
    _finish(dfs_forest(graph), sizes, finished)
    return finished


def checked_vertices(graph: Representation, vertices: Any, name: str) -> Array:
    """`vertices` as a flat int32 array; all of them for None."""
    check_graph(graph)
    n = graph.n_vertices
    if vertices is None:
        return np.arange(n, dtype=np.int32)
    return checks.as_numbers(name, vertices, n)


@kernel
def _depth_first(view: Any, search: Search, roots: Array, forest: Forest) -> int:
    """Fill `forest` from each of `roots` not yet reached, and count the vertices in its order."""
    order, parent, depth = forest
    parent[:] = -1
    depth[:] = -1
    restart(view, search)
    regroup(view, search, 0)
    count = 0
    for root in roots:
        if search.mark[root] != GONE:
            search.mark[root], order[count], depth[root] = GONE, root, 0
            u, count = np.int64(root), count + 1
            while u >= 0 and count < view.cols:
                v = take_next(view, search, u, 0)
                if v >= 0:
                    order[count], parent[v], depth[v] = v, u, depth[u] + 1
                    count += 1
                u = v if v >= 0 else parent[u]
    return count


@kernel
def _finish(forest: Forest, sizes: Array, finished: Array) -> None:
    """Fill `finished`, and the `sizes` of the subtrees, which start as 1."""
    for place in range(len(finished) - 1, -1, -1):
        v = forest.order[place]
        finished[place - forest.depth[v] + sizes[v] - 1] = v
        if forest.parent[v] >= 0:
            sizes[forest.parent[v]] += sizes[v]
