"""Checks of answers against the plain graph, outside any timer."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.konig import konig_cover
from cliquefold.kernels.errors import ParameterError, VerificationError
from cliquefold.kernels.graphs import BitMatrix, Representation
from cliquefold.kernels.graphs.arrays import ONE, Array
from cliquefold.kernels.jit import kernel


def has_arcs(graph: Representation, rows: Array, cols: Array) -> Array:
    """Whether each pair of a row and a column is an arc."""
    rows, cols = rows.astype(np.int64), cols.astype(np.int64)
    if isinstance(graph, BitMatrix):
        return graph.words[rows, cols >> 6] >> (cols & 63).astype(np.uint64) & ONE == ONE
    plain, found = graph.decompress(), np.empty(len(rows), np.bool_)
    _search_rows(plain.indptr, plain.indices, rows, cols, found)
    return found


def require(holds: Any, otherwise: str) -> None:
    if not holds:
        raise VerificationError(otherwise)


def check_matching(graph: Representation, answer: Array, reference: Any = None) -> None:
    """Valid, and maximum by a König cover that is itself checked against every arc."""
    try:
        cover_rows, cover_cols = konig_cover(graph, answer)
    except ParameterError as error:
        raise VerificationError(str(error)) from None
    matched = np.flatnonzero(answer >= 0)
    require(has_arcs(graph, matched, answer[matched]).all(), "the matching uses a missing arc")
    require(len(cover_rows) + len(cover_cols) == len(matched), "the cover exceeds the matching")
    open_rows, open_cols = (np.ones(count, np.bool_) for count in graph.shape)
    open_rows[cover_rows] = open_cols[cover_cols] = False
    if isinstance(graph, BitMatrix):
        mask = np.zeros(graph.words.shape[1], np.uint64)
        mask.view(np.uint8)[: -(-len(open_cols) // 8)] = np.packbits(open_cols, bitorder="little")
        missed = (graph.words[open_rows] & mask).any()
    else:
        plain = graph.decompress()
        missed = _any_between(plain.indptr, plain.indices, open_rows, open_cols)
    require(not missed, "an arc escapes the König cover")


@kernel
def _search_rows(indptr: Array, indices: Array, rows: Array, cols: Array, found: Array) -> None:
    for i in range(len(rows)):
        low, high = indptr[rows[i]], indptr[rows[i] + 1]
        while low < high:
            middle = (low + high) >> 1
            if indices[middle] < cols[i]:
                low = middle + 1
            else:
                high = middle
        found[i] = low < indptr[rows[i] + 1] and indices[low] == cols[i]


@kernel
def _any_between(indptr: Array, indices: Array, rows: Array, cols: Array) -> bool:
    for u in range(len(rows)):
        if rows[u]:
            for v in indices[indptr[u] : indptr[u + 1]]:
                if cols[v]:
                    return True
    return False
