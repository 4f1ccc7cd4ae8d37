"""Edge and vertex connectivity, their minimum cuts, and the k-connectivity test.

One search each way finds a cut of nothing, and the least degree gives a first cut. Flows then look
for a smaller one, on a sparse certificate where that is much smaller than the representation.
Self-loops never count. A digraph that is not strongly connected, and a graph of fewer than two
vertices, has 0.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.connectivity.certificate import compressed, sparse_certificate
from cliquefold.kernels.algorithms.connectivity.edge_flows import least_edge_cut
from cliquefold.kernels.algorithms.connectivity.vertex_flows import least_vertex_cut
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.graphs.search.breadth_first import breadth_first_forest
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Cut(NamedTuple):
    """A set of vertices: the cut itself, or the side whose outgoing arcs or neighbours are."""

    size: int
    mask: Array
    is_side: bool = True
    backwards: bool = False


def edge_connectivity(graph: Representation) -> int:
    """The fewest edges, or arcs, whose removal leaves a vertex unable to reach another.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> cf.edge_connectivity(ring)
    2
    """
    return _least_cut(graph, False).size


def vertex_connectivity(graph: Representation) -> int:
    """The fewest vertices whose removal leaves one unable to reach another; n - 1 if complete.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> cf.vertex_connectivity(ring)
    2
    """
    return _least_cut(graph, True).size


def minimum_edge_cut(graph: Representation) -> Array:
    """The edges of a smallest cut, a pair of vertices in each row.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> cf.minimum_edge_cut(ring).shape
    (2, 2)
    """
    return _leaving(graph, _least_cut(graph, False))


def minimum_vertex_cut(graph: Representation) -> Array:
    """The vertices of a smallest cut, in rising order.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.minimum_vertex_cut(path).tolist()
    [1]
    """
    cut = _least_cut(graph, True)
    if cut.is_side:
        return np.sort(_leaving(graph, cut)[:, 0 if cut.backwards else 1])
    return np.flatnonzero(cut.mask).astype(np.int32)


def is_k_connected(graph: Representation, k: int, by: str = "vertices") -> bool:
    """Whether the connectivity by "vertices" or by "edges" is at least k.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
    k : int
    by : {"vertices", "edges"}

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> cf.is_k_connected(ring, 3)
    False
    """
    checks.integer(0)("k", k)
    checks.one_of(("vertices", "edges"))("by", by)
    return _least_cut(graph, by == "vertices", int(k)).size >= k


def _least_cut(graph: Representation, by_vertices: bool, enough: int | None = None) -> _Cut:
    """With `enough`, the size is right only as to whether it reaches that."""
    check_graph(graph)
    n, directed = graph.n_vertices, graph.kind == "directed"
    if n < 2:
        return _Cut(0, np.zeros(n, np.bool_))
    directions = (False, True)[: 1 + directed]
    for backwards in directions:
        forest = breadth_first_forest(graph, np.zeros(1, np.int32), backwards)
        if len(forest.order) < n:
            return _Cut(0, forest.depth >= 0, backwards=backwards)
    if enough is not None and enough < 2:
        return _Cut(enough, np.zeros(n, np.bool_))
    best = min((_lightest_vertex(graph, back) for back in directions), key=lambda cut: cut.size)
    limit = best.size if enough is None else enough
    if limit < 2 or limit > best.size:
        return best
    if by_vertices:
        # The flows grow with the square of the limit, so small cuts are looked for first.
        for shift in range(2 * ((limit.bit_length() - 2) // 2), -1, -2):
            views = _thinned(graph, limit >> shift)
            size, mask = least_vertex_cut(*views, directed, limit >> shift)
            if mask is not None:
                return _Cut(size, mask, is_side=False)
        return best
    solid = graph.well_connected(limit)
    parts = np.arange(n) if solid is None else connected_components(solid)
    if not parts.any():
        return best
    along, against = _thinned(graph, limit)
    for backwards in directions:
        views = (against, along) if backwards else (along, against)
        limit, mask = least_edge_cut(*views, parts, limit)
        best = best if mask is None else _Cut(limit, mask, backwards=backwards)
    return best


def _thinned(graph: Representation, k: int) -> tuple[Any, Any]:
    """Views, along and against the arcs, that have the graph's cuts below k."""
    if graph.kind != "directed" and 4 * k * graph.n_vertices < graph.size:
        view = compressed(sparse_certificate(graph, k)).view()
        return view, view
    return graph.vertex_view(), graph.vertex_view(backwards=True)


def _lightest_vertex(graph: Representation, backwards: bool) -> _Cut:
    degrees, own = (
        (graph.transposed() if backwards else graph).vertex_degrees(),
        np.arange(graph.n_vertices),
    )
    if graph.kind != "bipartite":
        degrees = degrees - graph.derived("loops", lambda: graph.has_arcs(own, own))
    return _Cut(int(degrees.min()), own == degrees.argmin(), backwards=backwards)


def _leaving(graph: Representation, cut: _Cut) -> Array:
    arcs = np.empty((cut.size, 2), np.int32)
    if cut.size:
        view = graph.vertex_view(cut.backwards)
        _list_leaving(view, view.new_search(), new_row(view), cut.mask, arcs)
    arcs = arcs[:, ::-1] if cut.backwards else arcs
    return arcs[np.lexsort(arcs.T[::-1])]


@kernel
def _list_leaving(view: Any, search: Search, row: Array, side: Array, arcs: Array) -> None:
    """Fill `arcs` with those that leave the mask `side`; it must have room for them."""
    count = 0
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        if not side[u]:
            continue
        for v in row[: list_row(view, search, u, row)]:
            if not side[v]:
                arcs[count, 0], arcs[count, 1] = u, v
                count += 1
