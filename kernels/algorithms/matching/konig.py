"""König's theorem: a vertex cover as small as a matching proves that matching maximum."""

from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.matching.maximum import maximum_matching
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.labels import by_label
from cliquefold.kernels.graphs.search.alternating import alternate
from cliquefold.kernels.primitives.arrays import Array


def konig_cover(graph: Representation, matching: Any = None) -> tuple[Array, Array]:
    """The rows and the columns of a smallest set that touches every arc.

    `matching` is a maximum matching, as `maximum_matching` returns it; it is found if not given.
    Weights are ignored.

    Parameters
    ----------
    graph : Representation
    matching : array, optional

    Examples
    --------
    >>> graph = cf.from_edges([(0, 0), (0, 1), (1, 0)], kind="bipartite")
    >>> sum(map(len, cf.konig_cover(graph)))
    2
    """
    check_graph(graph)
    if matching is None:
        return cover_of(graph, maximum_matching(graph))
    column_of = checks.as_array("matching", by_label(graph, "matching", matching, "rows", -1))
    cover, matched = cover_of(graph, column_of), np.flatnonzero(column_of >= 0)
    for row in matched[~graph.has_arcs(matched, column_of[matched])]:
        raise ParameterError(f"the matching pairs row {row} with a column that it has no arc to")
    return cover


def cover_of(graph: Representation, column_of: Array) -> tuple[Array, Array]:
    """`konig_cover`, taking on trust that the pairs are arcs."""
    row_of = _rows_of(column_of, graph.shape)
    view = graph.view()
    search = view.new_search()
    free = np.flatnonzero(column_of < 0).astype(np.int32)
    alternate(view, search, free, row_of)
    reached = search.mark[: view.cols] >= 0
    if (row_of[reached] < 0).any():
        raise ParameterError("the matching is not maximum: it has an augmenting path")
    return np.sort(row_of[~reached & (row_of >= 0)]), np.flatnonzero(reached).astype(np.int32)


def _rows_of(column_of: Array, shape: tuple[int, int]) -> Array:
    """The row matched to each column, or -1; raises unless `column_of` is shaped as a matching."""
    rows, cols = shape
    if column_of.shape != (rows,) or column_of.dtype.kind not in "iu":
        raise ParameterError(f"a matching must hold an integer for each of the {rows} rows")
    if ((column_of < -1) | (column_of >= cols)).any():
        raise ParameterError(f"the matching names a column outside 0..{cols - 1}")
    matched = np.flatnonzero(column_of >= 0)
    row_of = np.full(cols, -1, np.int32)
    row_of[column_of[matched]] = matched
    if np.count_nonzero(row_of >= 0) < len(matched):
        raise ParameterError("the matching uses a column twice")
    return row_of
