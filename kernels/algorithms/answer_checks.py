"""Checks of answers against the plain graph, outside any timer."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.matching.konig import cover_of
from cliquefold.kernels.errors import ParameterError, VerificationError
from cliquefold.kernels.graphs import BitMatrix, CliqueCover, Representation
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, Array
from cliquefold.kernels.primitives.lists import holds


def has_arcs(graph: Representation, rows: Array, cols: Array) -> Array:
    """Whether each pair of a row and a column is an arc."""
    rows, cols = rows.astype(np.int64), cols.astype(np.int64)
    if isinstance(graph, BitMatrix):
        return graph.words[rows, cols >> 6] >> (cols & 63).astype(np.uint64) & ONE == ONE
    found = np.empty(len(rows), np.bool_)
    if isinstance(graph, CliqueCover):
        _share_cliques(graph.view(), rows, cols, found)
        return found
    plain = graph.decompress()
    _search_rows(plain.indptr, plain.indices, rows, cols, found)
    return found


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
    slack = scale * (1e-3 if reference.dtype == np.float32 else 1e-7)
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


def check_maximal_matching(graph: Representation, answer: Array, reference: Any) -> None:
    matched = np.flatnonzero(answer >= 0)
    mates = answer[matched]
    require(np.array_equal(answer[mates], matched), "a vertex is not its mate's mate")
    require((mates != matched).all() and _joined(graph, matched, mates), "a pair is not an edge")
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


@kernel
def _search_rows(indptr: Array, indices: Array, rows: Array, cols: Array, found: Array) -> None:
    for i in range(len(rows)):
        found[i] = holds(indices[indptr[rows[i]] : indptr[rows[i] + 1]], cols[i])


@kernel
def _share_cliques(view: CliqueView, rows: Array, cols: Array, found: Array) -> None:
    for i in range(len(rows)):
        u, v = rows[i], cols[i]
        found[i] = u == v and view.looped[u]
        for clique in view.indices[view.indptr[u] : view.indptr[u + 1] if u != v else 0]:
            found[i] |= holds(view.indices[view.indptr[v] : view.indptr[v + 1]], clique)
