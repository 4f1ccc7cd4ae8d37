"""The dense core of a sparse graph, so that bit-matrix methods never allocate n² for it."""

import math
from collections.abc import Callable

import numpy as np

from cliquefold.kernels.compress.shaping.join import Band, join_bands
from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, new_indices, new_words, offsets, words_for
from cliquefold.kernels.primitives.simd import bit

_CELLS_FOR_AN_ARC = 128
_FREE_CELLS = 2**24


def with_dense_core(graph: Representation, method: Callable[[BitMatrix], HubGraph]) -> HubGraph:
    """Apply `method` to the whole graph if bits suit it, else to its busiest rows and columns."""
    rows, cols = graph.shape
    allowed = max(_FREE_CELLS, _CELLS_FOR_AN_ARC * graph.n_arcs)
    if graph.n_arcs == 0:
        return HubGraph.without_hubs(graph)
    if max(rows, 64) * max(cols, 64) <= allowed:
        return method(graph.to_bits())
    whole = HubGraph.without_hubs(graph)
    degrees = whole.degrees(), np.bincount(whole.indices)
    least = 1
    while math.prod(max(64, int((side >= least).sum())) for side in degrees) > allowed:
        least += 1 + least // 4
    core_rows, core_cols = (np.flatnonzero(side >= least).astype(np.int32) for side in degrees)
    if not len(core_rows) or not len(core_cols):
        return whole
    words, indptr, indices = split_columns(whole, core_rows, core_cols)
    core = method(BitMatrix(words, (len(core_rows), len(core_cols)), "bipartite"))
    lengths = np.concatenate([np.zeros(rows, np.int64), np.diff(core.indptr[len(core_rows) :])])
    lengths[core_rows] = np.diff(core.indptr[: len(core_rows) + 1])
    rest = Band(indptr, indices, np.arange(cols, dtype=np.int32))
    result = join_bands(
        [rest, Band(offsets(lengths), core.indices, core_cols)], (rows, cols), graph.kind
    )
    result.provenance = core.provenance
    return result


def split_columns(graph: HubGraph, rows: Array, targets: Array) -> tuple[Array, Array, Array]:
    """The arcs from the rising `rows` to `targets` as bits, and the CSR arrays of all others."""
    place = np.full(graph.shape[1] + graph.n_hubs, -1, np.int32)
    place[targets] = np.arange(len(targets))
    words = new_words(len(rows), words_for(len(targets)), zeroed=True)
    indptr, indices = np.zeros_like(graph.indptr), new_indices(graph.size)
    _split(graph.view(), rows.astype(np.int64), place, words, indptr, indices)
    return words, indptr, indices[: indptr[-1]]


@kernel
def _split(
    view: HubView, rows: Array, place: Array, words: Array, indptr: Array, indices: Array
) -> None:
    """Set a bit of `words`, which is zeros, for each entry of `rows` whose target has a `place`,
    and list all other entries in `indptr` and `indices`."""
    row, position = 0, np.uint64(0)
    for node in range(len(indptr) - 1):
        targets = view.indices[view.indptr[node] : view.indptr[node + 1]]
        if row < len(rows) and rows[row] == node:
            for target in targets:  # without branches, as they would be taken at random
                column = place[target]
                indices[position] = target
                position += np.uint64(column < 0)
                words[row, max(column, 0) >> 6] |= bit(column) * np.uint64(column >= 0)
            row += 1
        else:
            for target in targets:
                indices[position] = target
                position += np.uint64(1)
        indptr[node + 1] = position
