"""Other libraries' solvers, with answers in the form that the workloads give."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

Solver = Callable[[], Any]


@dataclass(frozen=True)
class Peer:
    library: str
    answers: str  # the workload; its rivals ask the same question
    prepare: Callable[[sparse.csr_array, str], Solver]  # converts, outside the timer
    finish: Callable[[Any], Any] = lambda answer: answer  # converts back, outside it too

    @property
    def name(self) -> str:
        return f"{self.library}-{self.answers}"

    @property
    def max_arcs(self) -> float:
        # Their edges pass through Python objects, at 200 bytes each or more.
        return {"igraph": 20e6, "networkx": 2e6}.get(self.library, 2**30 - 1)


def _between_vertices(matrix: sparse.csr_array, kind: str) -> sparse.csr_array:
    if kind == "bipartite":
        matrix = sparse.block_array([[None, matrix], [matrix.T, None]], format="csr")
    return matrix.astype(np.float64)  # what csgraph would convert it to


def _scipy_matching(matrix: sparse.csr_array, kind: str) -> Solver:
    return lambda: csgraph.maximum_bipartite_matching(matrix, perm_type="column")


def _scipy_components(matrix: sparse.csr_array, kind: str) -> Solver:
    square = _between_vertices(matrix, kind)
    return lambda: csgraph.connected_components(square, directed=False)[1]


def _scipy_strong_components(matrix: sparse.csr_array, kind: str) -> Solver:
    square = _between_vertices(matrix, kind)
    return lambda: csgraph.connected_components(square, connection="strong")[1]


def _scipy_distances(matrix: sparse.csr_array, kind: str, sources: Any = None) -> Solver:
    square = _between_vertices(matrix, kind)

    def solve() -> np.ndarray:
        distances = csgraph.shortest_path(square, indices=sources)
        distances[np.isinf(distances)] = -1
        return distances

    return solve


def _factor(matrix: sparse.csr_array, block: bool) -> np.ndarray:
    from cliquefold.kernels.algorithms.workloads import sample_block, sample_vector

    return (sample_block if block else sample_vector)(matrix.shape[1])


def _scipy_product(matrix: sparse.csr_array, kind: str, block: bool) -> Solver:
    x = _factor(matrix, block)
    matrix = matrix.astype(x.dtype)
    return lambda: matrix @ x


def _graphblas_product(matrix: sparse.csr_array, kind: str, block: bool) -> Solver:
    """On as many threads as ours, and told that every entry is 1."""
    import graphblas

    from cliquefold.kernels.threads import thread_count

    x, arcs = _factor(matrix, block), matrix.tocoo()
    shape = {"nrows": matrix.shape[0], "ncols": matrix.shape[1]}
    ones = graphblas.Matrix.from_coo(arcs.row, arcs.col, 1, dtype=x.dtype, **shape)
    graphblas.ss.config["nthreads"] = thread_count()
    dense = (graphblas.Matrix if block else graphblas.Vector).from_dense(x)
    multiply, semiring = ones.mxm if block else ones.mxv, graphblas.semiring.plus_second
    return lambda: multiply(dense, semiring).new().wait()


def _to_dense(product: Any) -> np.ndarray:
    return product.to_dense(fill_value=0)


def _igraph(matrix: sparse.csr_array, kind: str) -> Any:
    import igraph

    arcs = _between_vertices(matrix, kind).tocoo()
    kept = arcs.row != arcs.col if kind == "directed" else arcs.row < arcs.col
    ends = zip(arcs.row[kept].tolist(), arcs.col[kept].tolist(), strict=True)
    return igraph.Graph(n=arcs.shape[0], edges=list(ends), directed=kind == "directed")


def _igraph_matching(matrix: sparse.csr_array, kind: str) -> Solver:
    rows, cols = matrix.shape
    graph, sides = _igraph(matrix, "bipartite"), [False] * rows + [True] * cols

    def solve() -> np.ndarray:
        mates = np.array(graph.maximum_bipartite_matching(sides).matching[:rows], np.int32)
        return np.where(mates < 0, -1, mates - rows)

    return solve


def _igraph_personalized(matrix: sparse.csr_array, kind: str) -> Solver:
    import igraph

    arcs = _between_vertices(matrix, kind).tocoo()
    graph = igraph.Graph(arcs.shape[0], np.column_stack(arcs.coords).tolist(), directed=True)
    return partial(graph.personalized_pagerank, reset_vertices=[0])


def _networkx_matching(matrix: sparse.csr_array, kind: str) -> Solver:
    import networkx

    graph = networkx.from_scipy_sparse_array(_between_vertices(matrix, kind))

    def solve() -> np.ndarray:
        mate = np.full(len(graph), -1, np.int32)
        for u, v in networkx.max_weight_matching(graph, maxcardinality=True):
            mate[u], mate[v] = v, u
        return mate

    return solve


PEERS = {
    peer.name: peer
    for peer in (
        Peer("scipy", "matching", _scipy_matching),
        Peer("scipy", "components", _scipy_components),
        Peer("scipy", "strong-components", _scipy_strong_components),
        Peer("networkx", "general-matching", _networkx_matching),
        Peer("igraph", "personalized-pagerank", _igraph_personalized, np.array),
        Peer("scipy", "single-source", partial(_scipy_distances, sources=[0])),
        Peer("scipy", "all-pairs", _scipy_distances),
        Peer("scipy", "matvec", partial(_scipy_product, block=False)),
        Peer("scipy", "matmat", partial(_scipy_product, block=True)),
        Peer("graphblas", "matvec", partial(_graphblas_product, block=False), _to_dense),
        Peer("graphblas", "matmat", partial(_graphblas_product, block=True), _to_dense),
        Peer("igraph", "matching", _igraph_matching),
        Peer("igraph", "edge-connectivity", lambda *graph: _igraph(*graph).edge_connectivity),
        Peer("igraph", "vertex-connectivity", lambda *graph: _igraph(*graph).vertex_connectivity),
    )
}
