"""Checks of answers against the plain graph, outside any timer."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.matching.edmonds import matching_and_barrier
from cliquefold.kernels.algorithms.matching.konig import cover_of
from cliquefold.kernels.algorithms.membership import has_arcs
from cliquefold.kernels.algorithms.traversal import connected_components
from cliquefold.kernels.errors import ParameterError, VerificationError
from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.primitives.arrays import Array


def require(condition: Any, otherwise: str) -> None:
    if not condition:
        raise VerificationError(otherwise)


def check_matching(graph: Representation, answer: Array, reference: Any = None) -> None:
    """Valid, and maximum by a König cover that is itself checked against every arc."""
    try:
        cover_rows, cover_cols = cover_of(graph, answer)
    except ParameterError as error:
        raise VerificationError(str(error)) from None
    matched = np.flatnonzero(answer >= 0)
    require(has_arcs(graph, matched, answer[matched]).all(), "the matching uses a missing arc")
    require(len(cover_rows) + len(cover_cols) == len(matched), "the cover exceeds the matching")
    _check_cover(graph, cover_rows, cover_cols)


def check_konig(graph: Representation, answer: Any, reference: Any) -> None:
    require(sum(map(len, answer)) == sum(map(len, reference)), "the cover has another size")
    _check_cover(graph, *answer)


def _check_cover(graph: Representation, rows: Array, cols: Array) -> None:
    open_cols = np.ones(graph.shape[1])
    open_cols[cols] = 0
    open_rows = np.delete(np.arange(graph.shape[0]), rows)
    if len(open_rows) and open_cols.any():
        require(not graph.multiply(open_cols)[open_rows].any(), "an arc escapes the cover")


def check_equal(graph: Representation, answer: Any, reference: Any) -> None:
    require(np.array_equal(answer, reference), "the answer differs from the plain graph's")


def check_close(graph: Representation, answer: Array, reference: Array) -> None:
    scale = np.abs(reference[np.isfinite(reference)]).max(initial=0)
    slack = 1e-3 * max(scale, 1) if reference.dtype == np.float32 else 1e-7 * scale
    close = answer.shape == reference.shape and np.allclose(answer, reference, 0, slack)
    require(close, "the answer differs from the plain graph's")


def check_bfs(graph: Representation, answer: Any, reference: Any) -> None:
    check_equal(graph, answer.depth, reference.depth)
    _check_tree_arcs(graph, answer)


def check_dfs(graph: Representation, answer: Any, reference: Any) -> None:
    """Subtrees are runs of the order, and no arc leads to a vertex found after its tail's run."""
    _check_tree_arcs(graph, answer)
    n = graph.n_vertices
    require(np.array_equal(np.sort(answer.order), np.arange(n)), "the order is no permutation")
    place = np.argsort(answer.order).astype(np.int32)
    sizes, last = np.ones(n, np.int64), place.copy()
    for v in answer.order[::-1].tolist():
        if (parent := answer.parent[v]) >= 0:
            sizes[parent] += sizes[v]
            last[parent] = max(last[parent], last[v])
    require((last == place + sizes - 1).all(), "the order is not a preorder of the forest")
    view = graph.decompress().vertex_view()
    rows = np.flatnonzero(np.diff(view.indptr))
    if len(rows):
        latest = np.maximum.reduceat(place[view.indices], view.indptr[rows])
        require((latest <= last[rows]).all(), "a vertex was finished before one of its neighbours")


def check_general_matching(graph: Representation, answer: Array, reference: Any) -> None:
    """Maximum by Tutte and Berge: without some vertices, enough components are odd."""
    _check_mates(graph, answer)
    view, n = graph.decompress().vertex_view(), graph.n_vertices
    square = Graph(view.indptr, view.indices.view(np.int32), (n, n), "undirected")
    barrier = matching_and_barrier(square)[1]
    tails = square.tails()
    kept = ~barrier[tails] & ~barrier[square.indices]
    rest = Graph.from_arcs(tails[kept], square.indices[kept], (n, n), "directed")
    odd = np.count_nonzero(np.bincount(connected_components(rest)[~barrier]) % 2)
    require(np.count_nonzero(answer < 0) == odd - barrier.sum(), "the matching is not maximum")


def check_strong_components(graph: Representation, answer: Array, reference: Any) -> None:
    """Against SciPy, as the plain graph's answer may come from the same kernel."""
    from scipy.sparse.csgraph import connected_components as by_scipy

    if graph.kind == "directed" and graph.n_vertices:
        reference = by_scipy(graph.decompress().to_scipy(), connection="strong")[1]
    pairs = np.unique(answer.astype(np.int64) << 32 | reference)
    require(
        len(pairs) == len(np.unique(answer)) == len(np.unique(reference)), "the components differ"
    )


def check_personalized(graph: Representation, answer: Array, reference: Array) -> None:
    """Against the plain graph's, and as a fixed point of the walk that restarts at vertex 0."""
    check_close(graph, answer, reference)
    sent, rows = 0.85 * answer / np.maximum(graph.vertex_degrees(), 1), graph.shape[0]
    arriving = graph.transposed().multiply(sent[:rows])
    if graph.kind == "bipartite":
        arriving = np.r_[graph.multiply(sent[rows:]), arriving]
    require(np.abs(answer - arriving)[1:].sum() < 1e-7, "the ranks are not stationary")


def _check_mates(graph: Representation, answer: Array) -> None:
    matched = np.flatnonzero(answer >= 0)
    mates = answer[matched]
    require(np.array_equal(answer[mates], matched), "a vertex is not its mate's mate")
    require((mates != matched).all() and _joined(graph, matched, mates), "a pair is not an edge")


def check_maximal_matching(graph: Representation, answer: Array, reference: Any) -> None:
    _check_mates(graph, answer)
    free = np.flatnonzero(answer < 0)
    beside = graph.multiply((answer < 0)[graph.first_column :])
    free = free[free < graph.shape[0]]
    loops = has_arcs(graph, free, free) if graph.kind == "undirected" else 0
    require((beside[free] == loops).all(), "an edge joins two unmatched vertices")


def _check_tree_arcs(graph: Representation, forest: Any) -> None:
    children = np.flatnonzero(forest.parent >= 0)
    parents = forest.parent[children]
    require(_joined(graph, parents, children), "the forest uses a missing arc")
    require((forest.depth[children] == forest.depth[parents] + 1).all(), "a depth is wrong")


def _joined(graph: Representation, tails: Array, heads: Array) -> bool:
    """Whether all these arcs between vertices exist."""
    if graph.kind == "bipartite":
        rows = graph.shape[0]
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads) - rows
        if (tails >= rows).any() or (heads < 0).any():
            return False
    return bool(has_arcs(graph, tails, heads).all())
