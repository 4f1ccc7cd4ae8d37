"""What the kernels rely on, checked without ever holding the expanded graph."""

import numpy as np

from cliquefold.kernels.errors import FormatError, TooLargeError
from cliquefold.kernels.graphs import HubGraph, Representation, SwitchedGraph
from cliquefold.kernels.graphs.hub_checks import first_row_with_two_paths, is_symmetric_on
from cliquefold.kernels.memory import format_bytes, require_memory
from cliquefold.kernels.primitives.arrays import words_for

_BYTES_PER_VERTEX = 48  # of scratch arrays; the columns take no room in the file
_BYTES_PER_LISTED_ARC = 12
_BAND_BYTES = 32 << 20
_MOST_EXPANDED_BYTES = 64 << 30  # bounds the time that a tiny file can take
_PROBE_BITS = 18  # sums over 2³¹ columns stay exact in float64
_PROBES = 3
_PATHS_PER_ENTRY_FOR_BITS = 5


def check_soundness(graph: Representation, mirrored: bool = False) -> None:
    """Raise `FormatError` unless `graph` is well formed and means what its kind says.

    A graph that was `mirrored` from its lower triangle is symmetric as it is.
    """
    require_memory(
        _BYTES_PER_VERTEX * max(graph.shape) + graph.nbytes,
        f"checking a graph of {graph.n_vertices:,} vertices",
    )
    graph.validate()
    if isinstance(graph, HubGraph):
        _check_single_paths(graph)
    if graph.kind == "undirected" and not mirrored and not is_symmetric(graph):
        raise FormatError("the graph is undirected, but an arc lacks its reverse")


def _check_single_paths(graph: HubGraph) -> None:
    """Walk every path, or expand a band of rows at a time to bits, whichever is less."""
    rows, cols = graph.shape
    as_bits, as_lists = 8 * rows * words_for(cols), _BYTES_PER_LISTED_ARC * graph.n_arcs
    if min(as_bits, as_lists) > _MOST_EXPANDED_BYTES:
        raise TooLargeError(
            f"the graph expands to {format_bytes(min(as_bits, as_lists))}, and the limit for "
            f"checking it is {format_bytes(_MOST_EXPANDED_BYTES)}"
        )
    if graph.is_dense and graph.n_arcs > _PATHS_PER_ENTRY_FOR_BITS * graph.size:
        row = _first_short_row(graph)
    else:
        row = first_row_with_two_paths(graph.view(), graph.degrees())
    if row >= 0:
        raise FormatError(f"row {row} (from 0) reaches a column by more than one path")


def _first_short_row(graph: HubGraph) -> int:
    """The first row with fewer bits than paths, or -1."""
    (rows, cols), paths = graph.shape, graph.degrees()
    # Each band pays for all hubs and columns again, so it must not be small beside them.
    height = max(_BAND_BYTES, graph.nbytes + 8 * cols) // (8 * words_for(cols)) + 1
    for first in range(0, rows, height):
        band = graph if height >= rows else _band(graph, first, min(first + height, rows))
        if len(short := np.flatnonzero(band.to_bits().degrees() != paths[first:][:height])):
            return first + int(short[0])
    return -1


def _band(graph: HubGraph, first: int, stop: int) -> HubGraph:
    rows, cols = graph.shape
    own, hubs = graph.indptr[first : stop + 1], graph.indptr[rows:]
    indptr = np.concatenate([own - own[0], hubs[1:] - hubs[0] + own[-1] - own[0]])
    indices = np.concatenate([graph.indices[own[0] : own[-1]], graph.indices[hubs[0] :]])
    return HubGraph(indptr, indices, (stop - first, cols), "bipartite")


def is_symmetric(graph: Representation) -> bool:
    # Freivalds' test of A = Aᵀ, linear in the stored size. It never refuses a symmetric graph,
    # and is unseeded so that no file can be made to suit it.
    random = np.random.default_rng()
    if isinstance(graph, HubGraph):
        probes = random.integers(2**64, size=(graph.shape[0], 2), dtype=np.uint64)
        return is_symmetric_on(graph.view(), probes)
    back = graph.reversed()
    if not isinstance(graph, SwitchedGraph):  # the others have one form for a matrix
        return all(
            np.array_equal(getattr(graph, name), getattr(back, name)) for name in graph.array_names
        )
    for _ in range(_PROBES):
        probe = random.integers(1 << _PROBE_BITS, size=graph.shape[0]).astype(np.float64)
        if not np.array_equal(graph.multiply(probe), back.multiply(probe)):
            return False
    return True
