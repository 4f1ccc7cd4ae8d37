"""What the kernels rely on, checked without ever holding the expanded graph."""

from itertools import pairwise

import numpy as np

from cliquefold.kernels.errors import FormatError, TooLargeError
from cliquefold.kernels.graphs import HubGraph, Representation, SwitchedGraph
from cliquefold.kernels.graphs.expand import expand_to_lists
from cliquefold.kernels.memory import format_bytes, require_memory
from cliquefold.kernels.primitives.arrays import words_for
from cliquefold.kernels.primitives.lists import first_unsorted

_BYTES_PER_VERTEX = 48  # of scratch arrays; the columns take no room in the file
_BYTES_PER_LISTED_ARC = 12
_BAND_BYTES = 32 << 20
_MOST_EXPANDED_BYTES = 64 << 30  # bounds the time that a tiny file can take
_PROBE_BITS = 18  # sums over 2³¹ columns stay exact in float64
_PROBES = 3


def check_soundness(graph: Representation) -> None:
    """Raise `FormatError` unless `graph` is well formed and means what its kind says."""
    require_memory(
        _BYTES_PER_VERTEX * max(graph.shape) + graph.nbytes,
        f"checking a graph of {graph.n_vertices:,} vertices",
    )
    graph.validate()
    if isinstance(graph, HubGraph):
        _check_single_paths(graph)
    if graph.kind == "undirected" and not _is_symmetric(graph):
        raise FormatError("the graph is undirected, but an arc lacks its reverse")


def _check_single_paths(graph: HubGraph) -> None:
    """Expand a band of rows at a time, to bits or to lists, whichever is smaller."""
    rows, cols = graph.shape
    paths = graph.degrees()
    row_bytes = 8 * words_for(cols)
    as_bits = rows * row_bytes <= _BYTES_PER_LISTED_ARC * int(paths.sum())
    costs = np.full(rows, row_bytes) if as_bits else _BYTES_PER_LISTED_ARC * paths
    if (total := costs.sum(dtype=np.float64)) > _MOST_EXPANDED_BYTES:
        raise TooLargeError(
            f"the graph expands to {format_bytes(total)}, and the limit for checking it is "
            f"{format_bytes(_MOST_EXPANDED_BYTES)}"
        )
    # Each band pays for all hubs and columns again, so it must not be small beside them.
    bands = np.cumsum(costs) // max(_BAND_BYTES, graph.nbytes + 8 * cols)
    for first, stop in pairwise([*np.flatnonzero(np.diff(bands, prepend=-1)).tolist(), rows]):
        band = graph if stop - first == rows else _band(graph, first, stop)
        if as_bits:
            short = np.flatnonzero(band.to_bits().degrees() != paths[first:stop])
            row = int(short[0]) if len(short) else -1
        else:
            row = first_unsorted(*expand_to_lists(band))
        if row >= 0:
            raise FormatError(f"row {first + row} (from 0) reaches a column by more than one path")


def _band(graph: HubGraph, first: int, stop: int) -> HubGraph:
    rows, cols = graph.shape
    own, hubs = graph.indptr[first : stop + 1], graph.indptr[rows:]
    indptr = np.concatenate([own - own[0], hubs[1:] - hubs[0] + own[-1] - own[0]])
    indices = np.concatenate([graph.indices[own[0] : own[-1]], graph.indices[hubs[0] :]])
    return HubGraph(indptr, indices, (stop - first, cols), "bipartite")


def _is_symmetric(graph: Representation) -> bool:
    back = graph.reversed()
    if not isinstance(graph, HubGraph | SwitchedGraph):  # the others have one form for a matrix
        return all(
            np.array_equal(getattr(graph, name), getattr(back, name)) for name in graph.array_names
        )
    # Freivalds' test of A = Aᵀ, linear in the stored size. It never refuses a symmetric graph,
    # and is unseeded so that no file can be made to suit it.
    random = np.random.default_rng()
    for _ in range(_PROBES):
        probe = random.integers(1 << _PROBE_BITS, size=graph.shape[0]).astype(np.float64)
        if not np.array_equal(graph.multiply(probe), back.multiply(probe)):
            return False
    return True
