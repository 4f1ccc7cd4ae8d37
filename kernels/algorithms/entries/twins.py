"""Checks of answers by SciPy on the plain graph, which run none of our algorithms' kernels."""

from itertools import pairwise, product
from typing import Any

import numpy as np
import scipy  # its subpackages load on first use

from cliquefold.kernels.algorithms.entries.certificates import are_same, require, same_parts
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array

_FOR_A_CALL = 20_000  # steps that one call into SciPy is worth


def _matrix(graph: Representation, loops: bool = True) -> Any:
    """From vertices to vertices."""
    matrix = graph.decompress().to_scipy()
    if graph.kind == "bipartite":
        return scipy.sparse.block_array([[None, matrix], [matrix.T, None]], format="csr")
    return (
        matrix if loops else (scipy.sparse.triu(matrix, 1) + scipy.sparse.tril(matrix, -1)).tocsr()
    )


def _require_same(answer: Any, expected: Any) -> None:
    require(are_same(answer, expected), "the answer differs from an independent one")


def components(graph: Representation, answer: Array, connection: str = "weak") -> None:
    if graph.n_vertices:
        found = scipy.sparse.csgraph.connected_components(_matrix(graph), connection=connection)
        same_parts(graph, answer, found[1])


def searches_cost(graph: Representation) -> float:
    return graph.n_vertices * (graph.n_arcs + 30 * graph.n_vertices)


def _distances(matrix: Any, sources: Any = None) -> Array:
    if not matrix.shape[0]:
        return np.zeros((0, 0))
    return scipy.sparse.csgraph.dijkstra(matrix, indices=sources)


def hops_from(graph: Representation, sources: Any) -> Array:
    return np.nan_to_num(_distances(_matrix(graph), sources), posinf=-1)


def hops(graph: Representation, answer: Array, sources: Any = None) -> None:
    _require_same(answer, hops_from(graph, sources))


def diameter(graph: Representation, answer: int) -> None:
    _require_same(answer, np.nan_to_num(_distances(_matrix(graph)), posinf=0).max(initial=0))


def eccentricities(graph: Representation, answer: Array) -> None:
    _require_same(answer, np.nan_to_num(_distances(_matrix(graph)), posinf=0).max(1, initial=0))


def distance_counts(graph: Representation, answer: Array) -> None:
    found = _distances(_matrix(graph))
    _require_same(answer, np.bincount(found[np.isfinite(found)].astype(int), minlength=1))


def closeness(graph: Representation, answer: Array) -> None:
    found = np.nan_to_num(_distances(_matrix(graph)), posinf=0)
    _require_same(answer * found.sum(0) * (len(found) - 1), 1.0 * (found > 0).sum(0) ** 2)


def betweenness(graph: Representation, answer: Array, sources: Array) -> None:
    """Brandes's passes as sparse products, a level at a time, with counts in the widest floats."""
    matrix, n = _matrix(graph).astype(np.longdouble), graph.n_vertices
    start, shape = (sources, np.arange(len(sources))), (n, len(sources))
    level = scipy.sparse.coo_array((np.ones(len(sources), np.longdouble), start), shape)
    paths, shares, levels = np.zeros(shape, np.longdouble), np.zeros(shape, np.longdouble), []
    while (new := (paths[level.coords] == 0)).any():
        levels.append(cells := (level.row[new], level.col[new]))
        paths[cells] = level.data[new]
        level = (matrix.T @ scipy.sparse.coo_array((paths[cells], cells), shape)).tocoo()
    for far, near in pairwise(levels[:0:-1]):
        each = scipy.sparse.coo_array(((1 + shares[far]) / paths[far], far), shape)
        shares[near] = paths[near] * (matrix @ each).tocsr()[near]
    others = np.maximum(len(sources) - np.isin(np.arange(n), sources), 1)
    _require_same(answer, (shares.sum(1) / others / max(1, n - 2)).astype(np.float64))


def _between_communities(graph: Representation, labels: Array) -> Any:
    """The share of all arcs from each community to each. A self-loop counts twice."""
    arcs, count = _matrix(graph).tocoo(), labels.max(initial=0) + 1
    weights = 1.0 + (arcs.row == arcs.col)
    ends = labels[arcs.row], labels[arcs.col]
    return scipy.sparse.csr_array((weights / max(1, weights.sum()), ends), (count, count))


def modularity(graph: Representation, answer: float, labels: Array) -> None:
    shares = _between_communities(graph, labels)
    _require_same(1 + answer, 1 + shares.diagonal().sum() - (shares.sum(1) ** 2).sum())


def communities(graph: Representation, answer: Array) -> None:
    """Each is connected, and no two would gain by merging."""
    arcs, shares = _matrix(graph).tocoo(), _between_communities(graph, answer).tocoo()
    arcs.data = arcs.data * (answer[arcs.row] == answer[arcs.col])
    arcs.eliminate_zeros()
    parts = scipy.sparse.csgraph.connected_components(arcs)[0]
    require(parts == len(np.unique(answer)), "a community is disconnected")
    gains = shares.data - shares.sum(1)[shares.row] * shares.sum(1)[shares.col]
    require((gains[shares.row != shares.col] < 1e-9).all(), "two communities should be one")


def meetings_cost(graph: Representation) -> float:
    return 10 * float((graph.degrees().astype(np.float64) ** 2).sum())


def similar(graph: Representation, answer: Any, top: int) -> None:
    groups = graph.to_scipy()
    shared = (groups.T @ groups).tocoo()
    rows, cols, counts = (each[shared.row != shared.col] for each in (*shared.coords, shared.data))
    order = np.lexsort((cols, -counts, rows))
    best = order[np.arange(len(order)) - np.searchsorted(rows[order], rows[order]) < top]
    expected = scipy.sparse.csr_array((counts[best], (rows[best], cols[best])), shared.shape)
    _require_same(answer, expected)


def weighted_paths(graph: Representation, answer: Array, weights: Array, sources: Any) -> None:
    matrix = _matrix(graph)
    matrix.data = weights[matrix.indices]
    _require_same(answer, _distances(matrix, sources))


def flows_cost(graph: Representation, flows: int = 1) -> float:
    """Of so many flows for each vertex."""
    return flows * graph.n_vertices * (10 * graph.n_arcs + _FOR_A_CALL)


def vertex_flows_cost(graph: Representation) -> float:
    return flows_cost(graph, 2 + int(graph.vertex_degrees().min(initial=graph.n_vertices)))


def edge_connectivity(graph: Representation, answer: int) -> None:
    """A cut parts some vertex from the next one, in a cycle through all."""
    matrix, n = _matrix(graph, loops=False).astype(np.int32), graph.n_vertices
    flows = (scipy.sparse.csgraph.maximum_flow(matrix, (v - 1) % n, v) for v in range(n * (n > 1)))
    _require_same(answer, min((flow.flow_value for flow in flows), default=0))


def vertex_connectivity(graph: Representation, answer: int, k: int | None = None) -> None:
    """Flows through split vertices. One of the first `least` + 1 is outside a cut (Even, 1975)."""
    matrix, n = _matrix(graph, loops=False), graph.n_vertices
    least = min(max(0, n - 1), n if k is None else k, *np.diff(matrix.indptr))
    if least:
        split = scipy.sparse.block_array([[None, scipy.sparse.eye_array(n)], [matrix, None]])
        network, joined = split.tocsr().astype(np.int32), matrix.toarray() > 0
        for u, v in product(range(least + 1), range(n)):
            for source, sink in [(u, v), (v, u)][: 1 + (graph.kind == "directed")]:
                if u <= least and u < v and not joined[source, sink]:
                    flow = scipy.sparse.csgraph.maximum_flow(network, n + source, sink)
                    least = min(least, flow.flow_value)
    _require_same(answer, least if k is None else least >= k)


def independent_set(graph: Representation, answer: Array) -> None:
    """A vertex is chosen unless an earlier neighbour is."""
    chosen = np.isin(np.arange(graph.n_vertices), answer)
    _require_same(answer, np.flatnonzero(scipy.sparse.tril(_matrix(graph), -1) @ chosen == 0))


def clique(graph: Representation, answer: Array) -> None:
    """Its members, and no other vertex, are each joined to all of it but themselves."""
    chosen = np.isin(np.arange(graph.n_vertices), answer)
    joined = _matrix(graph, loops=False) @ chosen + chosen
    _require_same(answer, np.flatnonzero(joined == len(answer)))


def stepwise_cost(graph: Representation) -> float:
    """Of up to a few passes over the vertices for each vertex."""
    return graph.n_arcs + graph.n_vertices * (1000 + graph.n_vertices // 8)


def colouring(graph: Representation, answer: Array, complement: bool = False) -> None:
    earlier, n = scipy.sparse.tril(_matrix(graph), -1).tocsr(), graph.n_vertices
    colours, sizes = np.zeros(n, np.int64), np.zeros(n + 1, np.int64)
    for u in range(n):
        beside = earlier.indices[earlier.indptr[u] : earlier.indptr[u + 1]]
        seen = np.bincount(colours[beside], minlength=n + 1)
        colours[u] = np.argmax(seen == (sizes if complement else 0))
        sizes[colours[u]] += 1
    _require_same(answer, colours)


def cores(graph: Representation, answer: Array) -> None:
    matrix, core = _matrix(graph, loops=False), np.full(graph.n_vertices, -1)
    degrees, k = np.diff(matrix.indptr), 0
    while (left := core < 0).any():
        k = max(k, degrees[left].min())
        core[going := np.flatnonzero(left & (degrees <= k))] = k
        degrees = degrees - np.bincount(matrix[going].indices, minlength=len(core))
    _require_same(answer, core)


def times(graph: Representation, answer: Array, x: Array, backwards: bool = False) -> None:
    matrix = graph.decompress().to_scipy(x.dtype)
    _require_same(answer, (matrix.T if backwards else matrix) @ x)


def pagerank(graph: Representation, answer: Array, personalization: Any = None) -> None:
    """One more step of the walk leaves the ranks as they are."""
    if n := graph.n_vertices:
        matrix, restarts = (
            _matrix(graph),
            np.ones(n) if personalization is None else personalization,
        )
        passed = matrix.T @ (0.85 * answer / np.maximum(np.diff(matrix.indptr), 1))
        change = passed + (1 - passed.sum()) * restarts / restarts.sum() - answer
        require(np.abs(change).sum() < 1e-7, "the ranks are not stationary")
