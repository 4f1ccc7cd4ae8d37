"""Matrices as graphs: the nonzero entries are the arcs."""

from typing import Any

import numpy as np

from cliquefold.kernels.errors import FormatError, ParameterError
from cliquefold.kernels.graphs import BitMatrix, Graph
from cliquefold.kernels.graphs.base import check_shape
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import check_lists, new_words, words_for
from cliquefold.kernels.primitives.lists import first_unsorted

_CELLS_IN_A_BAND = 1 << 22


def with_kind(graph: Graph, kind: str | None) -> Graph:
    """The same matrix as another kind, with the labels that still apply."""
    if kind is None or kind == graph.kind:
        return graph
    if kind == "undirected":
        result = Graph.from_arcs(graph.tails(), graph.indices, graph.shape, kind)
    else:
        result = Graph(graph.indptr, graph.indices, graph.shape, kind)
    labels = result.describing(graph).labels
    if isinstance(labels, tuple):
        result.labels = labels[0] if np.array_equal(*labels) else None
        if result.labels is None:
            note = "labels dropped, as those of the rows and the columns differ"
            result.provenance["notes"] = [*graph.provenance.get("notes", []), note]
    elif labels is not None and kind == "bipartite":
        result.labels = labels, labels
    return result


def from_dense(matrix: np.ndarray, kind: str | None) -> Graph:
    (rows, cols), kind = _shape_and_kind(matrix, kind)
    cells = np.asarray(np.ma.filled(matrix, 0))
    words = new_words(rows, words_for(cols), zeroed=True)
    height = max(1, _CELLS_IN_A_BAND // max(1, cols))
    weighted = False
    for top in range(0, rows, height):
        weighted = weighted or _has_weights(cells[top : top + height])
        packed = np.packbits(_nonzero(cells[top : top + height]), axis=1, bitorder="little")
        words[top : top + height].view(np.uint8)[:, : packed.shape[1]] = packed
    if not np.little_endian:
        words.byteswap(inplace=True)
    if kind == "undirected":
        words |= BitMatrix(words, (rows, cols), kind).column_words()
    return _noting(BitMatrix(words, (rows, cols), kind).decompress(), weighted)


def from_sparse(matrix: Any, kind: str | None) -> Graph:
    """Repeated entries are not summed, as a sum can overflow or cancel."""
    shape, kind = _shape_and_kind(matrix, kind)
    require_memory(24 * matrix.nnz + 16 * shape[0], f"a matrix of {matrix.nnz:,} entries")
    if matrix.format == "csr" and (graph := _canonical(matrix, shape)) is not None:
        return _noting(with_kind(graph, kind), _has_weights(matrix.data))
    try:
        own = matrix.copy()
        if hasattr(own, "check_format"):  # conversions trust the indices; this check may prune
            own.check_format(full_check=True)
        entries = own.tocoo(copy=False)
    except ValueError as error:
        raise FormatError(f"the sparse matrix is malformed: {error}") from None
    kept = _nonzero(entries.data)
    graph = Graph.from_arcs(entries.row[kept], entries.col[kept], shape, kind)
    return _noting(graph, _has_weights(entries.data))


def _has_weights(values: np.ndarray) -> bool:
    return values.dtype != np.bool_ and bool(((values != 0) & (values != 1)).any())


def _noting(graph: Graph, weighted: bool) -> Graph:
    if weighted:
        graph.provenance["notes"] = ["values ignored: the graph is the pattern of the matrix"]
    return graph


def _canonical(matrix: Any, shape: tuple[int, int]) -> Graph | None:
    """A copy of a CSR matrix that needs no sorting. SciPy's own flag for that can be stale."""
    indptr, indices = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32)
    if not (np.array_equal(indices, matrix.indices) and _nonzero(matrix.data).all()):
        return None
    try:
        check_lists(indptr, indices, *shape)
    except FormatError:
        return None
    if first_unsorted(indptr, indices) >= 0:
        return None
    return Graph(indptr, indices, shape, "bipartite")


def _shape_and_kind(matrix: Any, kind: str | None) -> tuple[tuple[int, int], str]:
    if matrix.ndim != 2:
        raise ParameterError(f"a matrix has 2 dimensions, not {matrix.ndim}")
    if matrix.dtype.kind not in "biufc":
        raise ParameterError(
            f"a matrix holds numbers, not {matrix.dtype}; a list of edges goes in a DataFrame"
        )
    rows, cols = matrix.shape
    kind = kind or ("directed" if rows == cols else "bipartite")
    check_shape((rows, cols), kind)
    return (rows, cols), kind


def _nonzero(values: np.ndarray) -> np.ndarray:
    if values.dtype.kind in "fc" and np.isnan(values).any():
        raise FormatError("the matrix holds NaN, which may or may not be an edge; use 0 or 1")
    return values != 0
