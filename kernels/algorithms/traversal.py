"""Breadth-first and depth-first forests, and components, in time linear in the representation.

A search stops once it has seen every vertex (of the other side, if bipartite), on
the plain graph too.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import (
    expect,
    new_search,
    regroup,
    restart,
    take_all,
    take_next,
)
from cliquefold.kernels.graphs.search.state import CANDIDATE, GONE, Search, claim
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array


class Forest(NamedTuple):
    """The vertices as they were found, and each one's parent and depth (-1 for none)."""

    order: Array
    parent: Array
    depth: Array


def bfs_forest(graph: Representation, roots: Any = None) -> Forest:
    """Search breadth first from each of `roots` (all vertices by default) not yet reached."""
    return _forest(lambda *state: breadth_first(*state, graph.first_column), graph, roots)


def dfs_forest(graph: Representation, roots: Any = None) -> Forest:
    """Search depth first from each of `roots` (all vertices by default) not yet reached."""
    return _forest(_depth_first, graph, roots)


def connected_components(graph: Representation) -> Array:
    """A label for each vertex, from 0 in order of first vertices. A digraph's are the weak ones."""
    check_graph(graph)
    view = graph.doubled_view() if graph.kind == "directed" else graph.vertex_view()
    search = new_search(view)
    split = view.cols // 2 if graph.kind == "directed" else graph.first_column
    _label(view, search, graph.n_vertices, split, np.empty(view.cols, np.int32))
    return search.mark[: graph.n_vertices].copy()


def checked_vertices(graph: Representation, vertices: Any, name: str) -> Array:
    """`vertices` as a flat int32 array; all of them for None."""
    check_graph(graph)
    n = graph.n_vertices
    if vertices is None:
        return np.arange(n, dtype=np.int32)
    chosen = np.atleast_1d(checks.as_array(name, vertices))
    if chosen.ndim > 1 or (len(chosen) and chosen.dtype.kind not in "iu"):
        raise ParameterError(f"{name} must be a vertex number or a flat list of them")
    if len(outside := chosen[(chosen < 0) | (chosen >= n)] if len(chosen) else chosen):
        raise ParameterError(f"{name} has vertex {outside[0]}, outside 0..{n - 1}")
    return chosen.astype(np.int32)


def new_forest(n: int) -> Forest:
    return Forest(np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32))


def _forest(search_from: Any, graph: Representation, roots: Any) -> Forest:
    roots = checked_vertices(graph, roots, "roots")
    view, forest = graph.vertex_view(), new_forest(graph.n_vertices)
    count = search_from(view, new_search(view), roots, forest)
    return forest._replace(order=forest.order[:count])


@inlined
def _can_find(u: int, split: int, n: int, seen: int, rows_seen: int) -> bool:
    """Whether the side that u's arcs lead to has a vertex left."""
    return rows_seen < split if 0 < split <= u else seen - rows_seen < n - split


@kernel
def breadth_first(view: Any, search: Search, roots: Array, forest: Forest, split: int) -> int:
    """Fill `forest`, and count the vertices reached. `split` is `first_column` of the graph."""
    order, parent, depth = forest
    parent[:] = -1
    depth[:] = -1
    restart(view, search)
    count = rows_seen = 0
    for root in roots:
        head, count = count, claim(search, root, 0, order, count)
        if head < count:
            depth[root] = 0
            rows_seen += root < split
        while head < count < view.cols:
            u = np.int64(order[head])
            head += 1
            if _can_find(u, split, view.cols, count, rows_seen):
                expect(view, order[min(head + 16, count - 1)], order[min(head + 8, count - 1)])
                before, count = count, take_all(view, search, u, 0, order, count)
                rows_seen += (count - before) * (0 < split <= u)
                for v in order[before:count]:
                    parent[v], depth[v] = u, depth[u] + 1
    return count


@kernel
def _depth_first(view: Any, search: Search, roots: Array, forest: Forest) -> int:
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
def _label(view: Any, search: Search, n: int, split: int, queue: Array) -> None:
    """Marks are the labels. In a doubled digraph, v and v + n are one vertex."""
    restart(view, search)
    count = rows_seen = label = 0
    for root in range(n):
        if search.mark[root] == CANDIDATE:
            head, count = count, claim(search, root, label, queue, count)
            rows_seen += root < split
            while head < count < view.cols:
                u, before = np.int64(queue[head]), count
                head += 1
                if _can_find(u, split, view.cols, count, rows_seen):
                    expect(view, queue[min(head + 16, count - 1)], queue[min(head + 8, count - 1)])
                    count = take_all(view, search, u, label, queue, count)
                    if view.cols > n:
                        count = claim(search, u + n if u < n else u - n, label, queue, count)
                    rows_seen += (count - before) * (0 < split <= u)
            label += 1
