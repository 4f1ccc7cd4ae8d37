"""Checks of answers by their own structure, or against another form's, outside any timer."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.matching.edmonds import matching_and_barrier
from cliquefold.kernels.algorithms.matching.konig import cover_of
from cliquefold.kernels.algorithms.matching.maximum import maximum_matching
from cliquefold.kernels.errors import ParameterError, VerificationError
from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.primitives.arrays import Array

_SPARSE_ARRAYS = "indptr", "indices", "data"


def require(condition: Any, otherwise: str) -> None:
    if not condition:
        raise VerificationError(otherwise)


def matching(graph: Representation, answer: Array) -> None:
    """Valid, and maximum by a König cover that is itself checked against every arc."""
    try:
        cover_rows, cover_cols = cover_of(graph, answer)
    except ParameterError as error:
        raise VerificationError(str(error)) from None
    matched = np.flatnonzero(answer >= 0)
    require(graph.has_arcs(matched, answer[matched]).all(), "the matching uses a missing arc")
    require(len(cover_rows) + len(cover_cols) == len(matched), "the cover exceeds the matching")
    _check_cover(graph, cover_rows, cover_cols)


def konig_cover(graph: Representation, answer: Any) -> None:
    """A cover, and smallest by a matching of its size."""
    matching(graph, column_of := maximum_matching(graph))
    require(sum(map(len, answer)) == (column_of >= 0).sum(), "the cover is not the smallest")
    _check_cover(graph, *answer)


def _check_cover(graph: Representation, rows: Array, cols: Array) -> None:
    open_cols = np.ones(graph.shape[1])
    open_cols[cols] = 0
    open_rows = np.delete(np.arange(graph.shape[0]), rows)
    if len(open_rows) and open_cols.any():
        require(not graph.totals(open_cols)[open_rows].any(), "an arc escapes the cover")


def same_answer(graph: Representation, answer: Any, reference: Any) -> None:
    require(are_same(answer, reference), "the answer differs from the plain graph's")


def are_same(answer: Any, reference: Any) -> bool:
    """Equal, but for the rounding of floats."""
    if isinstance(reference, dict):
        alike = isinstance(answer, dict) and answer.keys() == reference.keys()
        return alike and all(are_same(answer[key], reference[key]) for key in reference)
    if isinstance(reference, tuple | list) and isinstance(answer, tuple | list):
        return len(answer) == len(reference) and all(map(are_same, answer, reference))
    if hasattr(reference, "indptr"):
        return all(are_same(getattr(answer, a), getattr(reference, a)) for a in _SPARSE_ARRAYS)
    answer, reference = np.asarray(answer), np.asarray(reference)
    if reference.dtype.kind != "f" or answer.shape != reference.shape:
        return np.array_equal(answer, reference)
    scale = np.abs(reference[np.isfinite(reference)]).max(initial=0)
    slack = 1e-3 * max(scale, 1) if reference.dtype == np.float32 else 1e-7 * scale
    return np.allclose(answer, reference, 0, slack, equal_nan=True)


def same_depths(graph: Representation, answer: Any, reference: Any) -> None:
    same_answer(graph, answer.depth, reference.depth)
    _check_tree_arcs(graph, answer)


def same_parts(graph: Representation, answer: Array, reference: Array) -> None:
    pairs = np.unique(answer.astype(np.int64) << 32 | reference)
    alike = len(pairs) == len(np.unique(answer)) == len(np.unique(reference))
    require(alike, "the components differ")


def breadth_first(graph: Representation, answer: Any, roots: Any = None) -> None:
    """The order rises by tree and depth, the trees have the given roots, and no arc skips ahead."""
    n, depths = graph.n_vertices, answer.depth[answer.order]
    keys = np.full(n, (n + 1) ** 2)
    keys[answer.order] = (n + 1) * (np.cumsum(depths == 0) - 1) + depths
    reached = np.flatnonzero(answer.depth >= 0)
    require(np.array_equal(np.sort(answer.order), reached), "the order is not those reached")
    require((np.diff(keys[answer.order]) >= 0).all(), "the order does not rise in depth")
    require(np.array_equal(answer.parent >= 0, answer.depth > 0), "a parent is missing")
    roots = np.arange(n) if roots is None else np.asarray(roots)
    opening = np.diff(np.maximum.accumulate(keys[roots] // (n + 1)), prepend=-1) > 0
    require(np.array_equal(roots[opening], answer.order[depths == 0]), "a root is wrong")
    require((_most_beside(graph, keys) <= keys + 1).all(), "an arc skips a level")


def _most_beside(graph: Representation, values: Array) -> Array:
    """For each vertex, the greatest value of a neighbour, or -1."""
    view, most = graph.decompress().vertex_view(), np.full(len(values), -1)
    if len(rows := np.flatnonzero(np.diff(view.indptr))):
        most[rows] = np.maximum.reduceat(values[view.indices], view.indptr[rows])
    return most


def depth_first(graph: Representation, answer: Any) -> None:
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
    require((_most_beside(graph, place) <= last).all(), "a vertex was finished before a neighbour")


def general_matching(graph: Representation, answer: Array) -> None:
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


def stationary(graph: Representation, answer: Array, reference: Array) -> None:
    """The same as the reference, and a fixed point of the walk that restarts at vertex 0."""
    same_answer(graph, answer, reference)
    sent, rows = 0.85 * answer / np.maximum(graph.vertex_degrees(), 1), graph.shape[0]
    arriving = graph.transposed().multiply(sent[:rows])
    if graph.kind == "bipartite":
        arriving = np.r_[graph.multiply(sent[rows:]), arriving]
    require(np.abs(answer - arriving)[1:].sum() < 1e-7, "the ranks are not stationary")


def _check_mates(graph: Representation, answer: Array) -> None:
    matched = np.flatnonzero(answer >= 0)
    mates = answer[matched]
    require(np.array_equal(answer[mates], matched), "a vertex is not its mate's mate")
    require((mates != matched).all() and joined(graph, matched, mates), "a pair is not an edge")


def maximal_matching(graph: Representation, answer: Array) -> None:
    _check_mates(graph, answer)
    free = np.flatnonzero(answer < 0)
    beside = graph.totals((answer < 0)[graph.first_column :])
    free = free[free < graph.shape[0]]
    loops = graph.has_arcs(free, free) if graph.kind == "undirected" else 0
    require((beside[free] == loops).all(), "an edge joins two unmatched vertices")


def _check_tree_arcs(graph: Representation, forest: Any) -> None:
    children = np.flatnonzero(forest.parent >= 0)
    parents = forest.parent[children]
    require(joined(graph, parents, children), "the forest uses a missing arc")
    require((forest.depth[children] == forest.depth[parents] + 1).all(), "a depth is wrong")


def joined(graph: Representation, tails: Array, heads: Array) -> bool:
    """Whether all these arcs between vertices exist."""
    if graph.kind == "bipartite":
        rows = graph.shape[0]
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads) - rows
        if (tails >= rows).any() or (heads < 0).any():
            return False
    return bool(graph.has_arcs(tails, heads).all())
