"""Breadth-first and depth-first forests, and components, in time linear in the representation.

A search stops once it has seen every vertex (of the other side, if bipartite), on
the plain graph too.
"""

from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import (
    CANDIDATE,
    GONE,
    Search,
    claim,
    regroup,
    restart,
    take_all,
    take_next,
)
from cliquefold.kernels.graphs.search.batches import (
    Batch,
    claim_for,
    new_batch,
    restart_batch,
    take_many,
)
from cliquefold.kernels.graphs.search.breadth_first import Forest, all_found, breadth_first_forest
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array

_FITS_IN_CACHE = 1 << 15  # vertices; below this, batches cost a plain graph more than they save


def bfs_forest(graph: Representation, roots: Any = None) -> Forest:
    """Search breadth first from each of `roots` (all vertices by default) not yet reached."""
    roots = checked_vertices(graph, roots, "roots")
    return breadth_first_forest(graph.vertex_view(), roots, graph.first_column)


def dfs_forest(graph: Representation, roots: Any = None) -> Forest:
    """Search depth first from each of `roots` (all vertices by default) not yet reached."""
    roots, view = checked_vertices(graph, roots, "roots"), graph.vertex_view()
    forest = Forest(*(np.empty(view.cols, np.int32) for _ in Forest._fields))
    count = _depth_first(view, view.new_search(), roots, forest)
    return forest._replace(order=forest.order[:count])


def connected_components(graph: Representation) -> Array:
    """A label for each vertex, from 0 in order of first vertices. A digraph's are the weak ones."""
    check_graph(graph)
    view = graph.doubled_view() if graph.kind == "directed" else graph.vertex_view()
    batch = new_batch(view)
    if graph.is_plain and view.cols <= _FITS_IN_CACHE:
        _label_row_by_row(view, batch.search, graph.n_vertices, graph.first_column, batch.found)
    else:
        _label(view, batch, graph.n_vertices, graph.first_column)
    return batch.search.mark[: graph.n_vertices].copy()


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
def _label(view: Any, batch: Batch, n: int, split: int) -> None:
    """Marks are the labels. In a doubled digraph, v and v + n are one vertex."""
    restart_batch(view, batch)
    search, queue = batch.search, batch.found
    count = rows_seen = label = 0
    for root in range(n):
        if search.mark[root] == CANDIDATE:
            head, count = count, claim_for(batch, -1, root, label, count)
            rows_seen += root < split
            if view.cols > n:
                count = claim_for(batch, -1, root + n, label, count)
            while head < count < view.cols:
                # A dense digraph is done once the twins of a few rows' finds are taken.
                stop = min(count, head + 1 + head // 4) if view.cols > n else count
                before, rows = count, queue[head:stop]
                limit = all_found(queue[head], split, view.cols, count, rows_seen)
                count = take_many(view, batch, rows, label, count, limit)
                rows_seen += (count - before) * (0 < split <= queue[head])
                if view.cols > n:
                    for v in queue[before:count]:
                        count = claim_for(batch, -1, v + n if v < n else v - n, label, count)
                head = stop
            label += 1


@kernel
def _label_row_by_row(view: Any, search: Search, n: int, split: int, queue: Array) -> None:
    """`_label` without batches."""
    restart(view, search)
    count = rows_seen = label = 0
    for root in range(n):
        if search.mark[root] == CANDIDATE:
            head, count = count, claim(search, root, label, queue, count)
            rows_seen += root < split
            while head < count < view.cols:
                u, before, head = np.int64(queue[head]), count, head + 1
                if count < all_found(u, split, view.cols, count, rows_seen):
                    count = take_all(view, search, u, label, queue, count)
                    if view.cols > n:
                        count = claim(search, u + n if u < n else u - n, label, queue, count)
                    rows_seen += (count - before) * (0 < split <= u)
            label += 1
