"""Shortest paths with weights on the vertices, in O(n log n) plus the representation's size.

Every arc into a vertex costs the same, so the first time Dijkstra's algorithm reaches it is the
best, and it can leave the candidates at once. Lindzey's thesis uses a breadth-first search in
weight order instead; that is wrong, as a path with more hops can be lighter. The thesis weighs
an edge as the sum of its ends, which gives the same paths: its distance is 2d + w(s) − w(t).
"""

from typing import Any, Literal, overload

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.traversal import checked_vertices
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.labels import by_label
from cliquefold.kernels.graphs.search import Search, claim, restart, take_all
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.threads import attend, map_ranges


@overload
def weighted_shortest_paths(
    graph: Representation, weights: Any, sources: Any = ..., trees: Literal[False] = ...
) -> Array: ...
@overload
def weighted_shortest_paths(
    graph: Representation, weights: Any, sources: Any, trees: Literal[True]
) -> tuple[Array, Array]: ...
@overload
def weighted_shortest_paths(
    graph: Representation, weights: Any, *, trees: Literal[True]
) -> tuple[Array, Array]: ...
@overload
def weighted_shortest_paths(
    graph: Representation, weights: Any, sources: Any = ..., trees: bool = ...
) -> Array | tuple[Array, Array]: ...
def weighted_shortest_paths(
    graph: Representation, weights: Any, sources: Any = None, trees: bool = False
) -> Array | tuple[Array, Array]:
    """The least total weight of the vertices entered, a row for each source; inf if unreachable.

    With `trees`, also each vertex's parent on such a path from each source, or -1.

    Parameters
    ----------
    graph : Representation
        The weights of its edges, if it has any, are ignored.
    weights : array or mapping
        The cost of entering each vertex; none may be negative.
    sources : vertex numbers, optional
        All vertices by default.
    trees : bool
        Also return the parents.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.weighted_shortest_paths(path, [1, 2, 4], [0]).tolist()
    [[0.0, 2.0, 6.0]]
    """
    sources = checked_vertices(graph, sources, "sources")
    n = graph.n_vertices
    weights = checks.as_array("weights", by_label(graph, "weights", weights))
    if weights.shape != (n,) or weights.dtype.kind not in "buif":
        raise ParameterError(f"weights must hold a number for each of the {n} vertices")
    weights = weights.astype(np.float64)
    if not (np.isfinite(weights) & (weights >= 0)).all():
        raise ParameterError("weights must be finite and not negative")
    require_memory(12 * len(sources) * n, f"{len(sources):,} x {n:,} distances")
    distances, parents = (
        np.full((len(sources), n), np.inf),
        np.full((len(sources), n), -1, np.int32),
    )
    view = graph.vertex_view()

    def run(first: int, stop: int) -> None:
        search, (heap, found) = view.new_search(), np.empty((2, n), np.int32)
        for i in range(first, stop):
            attend()
            _dijkstra(view, search, int(sources[i]), weights, heap, found, distances[i], parents[i])

    map_ranges(run, len(sources), len(sources) * graph.size)
    return (distances, parents) if trees else distances


@inlined
def _settle(heap: Array, place: int, v: int, distance: Array) -> None:
    """Move v up from a hole at `place`. Keys are floats, so `graphs.heap` does not serve."""
    while place and distance[heap[(place - 1) >> 1]] > distance[v]:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = v


@kernel
def _dijkstra(
    view: Any,
    search: Search,
    source: int,
    weights: Array,
    heap: Array,
    found: Array,
    distance: Array,
    parent: Array,
) -> None:
    """Fill `distance` and `parent` of the vertices reached. No weight may be negative."""
    restart(view, search)
    reached = queued = claim(search, source, 0, heap, 0)
    distance[source] = 0
    while queued and reached < view.cols:
        u, hole = np.int64(heap[0]), 0
        queued -= 1
        while 2 * hole + 1 < queued:
            child = 2 * hole + 1
            child += distance[heap[child + 1]] < distance[heap[child]]
            heap[hole], hole = heap[child], child
        _settle(heap, hole, heap[queued], distance)
        for v in found[: take_all(view, search, u, 0, found, 0)]:
            distance[v], parent[v] = distance[u] + weights[v], u
            _settle(heap, queued, v, distance)
            queued += 1
            reached += 1
