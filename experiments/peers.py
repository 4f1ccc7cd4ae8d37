"""The table of other libraries' solvers, each used as its own documentation recommends."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
import scipy  # its subpackages load on first use

Solver = Callable[[], Any]


class Question(NamedTuple):
    matrix: Any  # a SciPy CSR array, rows by columns
    kind: str
    arguments: dict[str, Any]  # those of the workload
    threads: int = 1

    def square(self) -> Any:
        """From vertices to vertices, in the type that csgraph would convert it to."""
        matrix = self.matrix
        if self.kind == "bipartite":
            matrix = scipy.sparse.block_array([[None, matrix], [matrix.T, None]], format="csr")
        return matrix.astype(np.float64)


@dataclass(frozen=True)
class Peer:
    library: str
    answers: str  # the workload; its rivals ask the same question
    prepare: Callable[[Question], Solver]  # converts, outside the timer
    finish: Callable[[Any], Any] = lambda answer: answer  # converts back, outside it too
    comparable: bool = True  # False if its samples, ties or self-loops make its answer differ
    kinds: tuple[str, ...] = ("bipartite", "directed", "undirected")
    max_arcs: float = 2**30 - 1
    benchmark: str = "cliques"  # the graph in `benchmarks/common.py` on which asv times it

    @property
    def name(self) -> str:
        return f"{self.library}-{self.answers}"


def _scipy_matching(asked: Question) -> Solver:
    return partial(scipy.sparse.csgraph.maximum_bipartite_matching, asked.matrix, "column")


def _scipy_components(asked: Question, **how: Any) -> Solver:
    square = asked.square()
    return lambda: scipy.sparse.csgraph.connected_components(square, **how)[1]


def _scipy_distances(asked: Question) -> Solver:
    square, sources = asked.square(), asked.arguments.get("sources")
    return partial(scipy.sparse.csgraph.shortest_path, square, indices=sources)


def _scipy_product(asked: Question) -> Solver:
    x = asked.arguments["x"]
    return partial(asked.matrix.astype(x.dtype).__matmul__, x)


def _graphblas_product(asked: Question) -> Solver:
    """Told that every entry is 1."""
    import graphblas

    x, arcs = asked.arguments["x"], asked.matrix.tocoo()
    shape = {"nrows": arcs.shape[0], "ncols": arcs.shape[1]}
    ones = graphblas.Matrix.from_coo(arcs.row, arcs.col, 1, dtype=x.dtype, **shape)
    graphblas.ss.config["nthreads"] = asked.threads
    dense = (graphblas.Matrix if x.ndim > 1 else graphblas.Vector).from_dense(x)
    if x.ndim == 1:
        return lambda: ones.mxv(dense, graphblas.semiring.plus_second).new().wait()
    product = graphblas.Matrix(x.dtype, arcs.shape[0], x.shape[1])

    def solve() -> Any:
        product << 0  # adding into a full result is its fast path
        product(graphblas.binary.plus) << ones.mxm(dense, graphblas.semiring.plus_times)
        return product.wait()

    return solve


def _igraph(asked: Question) -> Any:
    import igraph

    arcs, directed = asked.square().tocoo(), asked.kind == "directed"
    kept = arcs.row != arcs.col if directed else arcs.row < arcs.col
    return igraph.Graph(arcs.shape[0], np.column_stack(arcs.coords)[kept].tolist(), directed)


def _igraph_matching(asked: Question) -> Solver:
    rows, cols = asked.matrix.shape
    graph, sides = _igraph(asked._replace(kind="bipartite")), [False] * rows + [True] * cols

    def solve() -> np.ndarray:
        mates = np.array(graph.maximum_bipartite_matching(sides).matching[:rows], np.int32)
        return np.where(mates < 0, -1, mates - rows)

    return solve


def _igraph_personalized(asked: Question) -> Solver:
    import igraph

    arcs = asked.square().tocoo()
    graph = igraph.Graph(arcs.shape[0], np.column_stack(arcs.coords).tolist(), directed=True)
    return partial(graph.personalized_pagerank, reset_vertices=[0])


def _networkx_matching(asked: Question) -> Solver:
    import networkx

    graph = networkx.from_scipy_sparse_array(asked.square())

    def solve() -> np.ndarray:
        mate = np.full(len(graph), -1, np.int32)
        for u, v in networkx.max_weight_matching(graph, maxcardinality=True):
            mate[u], mate[v] = v, u
        return mate

    return solve


def networkit_graph(asked: Question) -> tuple[Any, Any]:
    """The library, and the graph in its form."""
    import networkit

    networkit.setNumberOfThreads(asked.threads)
    directed, square = asked.kind == "directed", asked.square()
    arcs = square.tocoo() if directed else scipy.sparse.triu(square, 1)
    weighted = bool((arcs.data != 1).any())
    graph = networkit.Graph(arcs.shape[0], weighted, directed)
    graph.addEdges((arcs.data, tuple(ends.astype(np.uint64) for ends in arcs.coords)))
    return networkit, graph


def _networkit_diameter(asked: Question) -> Solver:
    library, graph = networkit_graph(asked)
    exact = library.distance.DiameterAlgo.EXACT
    return lambda: library.distance.Diameter(graph, exact).run().getDiameter()[0]


def _networkit_closeness(asked: Question) -> Solver:
    library, graph = networkit_graph(
        asked._replace(matrix=asked.matrix.T) if asked.kind == "directed" else asked
    )
    variant = library.centrality.ClosenessVariant.GENERALIZED
    return lambda: library.centrality.Closeness(graph, True, variant).run().scores()


def _networkit_searches(asked: Question) -> Callable[[], Iterator[np.ndarray]]:
    """The distances from each vertex to those that it reaches."""
    library, graph = networkit_graph(asked)

    def searches() -> Iterator[np.ndarray]:
        search = library.distance.BFS(graph, 0, storePaths=False)
        for source in range(graph.numberOfNodes()):
            search.setSource(source)
            found = np.asarray(search.run().getDistances(asarray=True))
            yield found[found < len(found)].astype(np.int64)

    return searches


def _networkit_eccentricities(asked: Question) -> Solver:
    searches = _networkit_searches(asked)
    return lambda: [found.max() for found in searches()]


def _networkit_distance_counts(asked: Question) -> Solver:
    searches, n = _networkit_searches(asked), sum(asked.matrix.shape)
    counts = partial(np.bincount, minlength=n)
    return lambda: np.trim_zeros(sum(map(counts, searches()), np.zeros(n, np.int64)))


def _networkit_betweenness(asked: Question) -> Solver:
    """From as many sources, which it draws itself."""
    library, graph = networkit_graph(asked)
    options = len(asked.arguments["sources"]), True, asked.threads > 1
    return lambda: library.centrality.EstimateBetweenness(graph, *options).run().scores()


def _networkit_communities(asked: Question) -> Solver:
    library, graph = networkit_graph(asked)
    return lambda: library.community.PLM(graph).run().getPartition().getVector()


def _networkit_modularity(asked: Question) -> Solver:
    library, graph = networkit_graph(asked)
    division = library.Partition(graph.numberOfNodes(), asked.arguments["labels"].tolist())
    division.setUpperBound(int(asked.arguments["labels"].max()) + 1)
    return partial(library.community.Modularity().getQuality, division, graph)


def _top_products(asked: Question) -> Solver:
    """One more than asked for, as it counts each vertex among its own."""
    from sparse_dot_topn import sp_matmul_topn

    groups, top = (
        scipy.sparse.csr_matrix(asked.matrix, dtype=np.float32),
        asked.arguments["top"] + 1,
    )
    threads = asked.threads if asked.threads > 1 else None
    return partial(sp_matmul_topn, groups.T.tocsr(), groups, top, n_threads=threads)


_scipy = partial(Peer, "scipy")
_as_hops = partial(np.nan_to_num, posinf=-1)
_graphblas = partial(Peer, "graphblas", finish=lambda product: product.to_dense(fill_value=0))
# Their edges pass through Python objects, at 200 bytes each or more.
_by_igraph = partial(Peer, "igraph", max_arcs=20e6, benchmark="small")
_networkx = partial(Peer, "networkx", max_arcs=2e6, benchmark="small")
_by_networkit = partial(Peer, "networkit", finish=np.array, max_arcs=2e8)

_ENTRIES = (
    _scipy("matching", _scipy_matching, benchmark="dense"),  # exponential on the band
    _scipy("components", partial(_scipy_components, directed=False)),
    _scipy(
        "strong-components", partial(_scipy_components, connection="strong"), benchmark="directed"
    ),
    _networkx("general-matching", _networkx_matching),
    _by_igraph("personalized-pagerank", _igraph_personalized, np.array, benchmark="cliques"),
    _scipy("single-source", _scipy_distances, lambda rows: _as_hops(rows)[:, None]),
    _scipy("all-pairs", _scipy_distances, _as_hops),
    _scipy("matvec", _scipy_product),
    _scipy("matmat", _scipy_product),
    _graphblas("matvec", _graphblas_product),
    _graphblas("matmat", _graphblas_product),
    _by_igraph("matching", _igraph_matching, benchmark="band"),
    _by_igraph("edge-connectivity", lambda asked: _igraph(asked).edge_connectivity),
    _by_igraph("vertex-connectivity", lambda asked: _igraph(asked).vertex_connectivity),
    _by_networkit("diameter", _networkit_diameter, kinds=("bipartite", "undirected")),
    _by_networkit("eccentricities", _networkit_eccentricities),
    _by_networkit("distance-counts", _networkit_distance_counts),
    _by_networkit("closeness", _networkit_closeness),
    _by_networkit("betweenness", _networkit_betweenness, comparable=False),
    _by_networkit("communities", _networkit_communities, comparable=False),
    _by_networkit("modularity", _networkit_modularity, comparable=False),
    Peer("sparse_dot_topn", "similar", _top_products, comparable=False, benchmark="band"),
)
PEERS = {peer.name: peer for peer in _ENTRIES}
LIBRARIES = tuple(dict.fromkeys(peer.library for peer in _ENTRIES))


def installed_peers(workloads: set[str]) -> list[Peer]:
    return [p for p in PEERS.values() if p.answers in workloads and find_spec(p.library)]
