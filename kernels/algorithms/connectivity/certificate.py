"""A sparse certificate (Nagamochi and Ibaraki, 1992; Cheriyan, Kao and Thurimella, 1993).

The union of k breadth-first forests, each avoiding the edges of the earlier ones, has under k·n
edges, and the same cuts of fewer than k edges or vertices. Each forest costs one search, with
the earlier edges blocked.
"""

from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.connectivity.arc_lists import (
    ArcLists,
    add,
    new_arc_lists,
    take_all_except,
)
from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.search import new_search, restart
from cliquefold.kernels.graphs.search.state import Search, claim
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array


def sparse_certificate(graph: Representation, k: int) -> Graph:
    """An undirected subgraph that is k-connected, by edges or by vertices, only if `graph` is."""
    check_kind(graph, TWO_WAY, "a sparse certificate")
    checks.integer(0)("k", k)
    view, n = graph.vertex_view(), graph.n_vertices
    used = new_arc_lists(n, 2 * min(int(k) * n, graph.n_arcs))
    _add_forests(view, new_search(view), int(k), used, np.empty(n, np.int32))
    ends = used.vertex[: used.spare[1]]
    labels = graph.labels if graph.kind == "undirected" else None
    return Graph.from_arcs(ends[::2], ends[1::2], (n, n), "undirected", labels)


@kernel
def _add_forests(view: Any, search: Search, k: int, used: ArcLists, queue: Array) -> None:
    for _ in range(k):
        restart(view, search)
        count, links = 0, used.spare[1]
        for root in range(view.cols):
            head, count = count, claim(search, root, 0, queue, count)
            while head < count < view.cols:
                u = np.int64(queue[head])
                head += 1
                before, count = count, take_all_except(view, search, used, u, queue, count)
                for v in queue[before:count]:
                    add(used, u, v)
                    add(used, v, u)
        if used.spare[1] == links:
            return
