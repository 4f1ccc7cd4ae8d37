"""Hop distances from many sources.

Up to 512 sources share one search. Where there are few sources or many steps, or trees are wanted,
each source gets a search of its own. Threads share the sources.
"""

from typing import Any, Literal, overload

import numpy as np

from cliquefold.kernels.algorithms.traversal import checked_vertices
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search.breadth_first import Searcher
from cliquefold.kernels.graphs.search.together import FEWEST_TOGETHER, Together, TooDeep
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ZERO, Array, new_words
from cliquefold.kernels.primitives.simd import (
    LINE_BITS,
    LINE_WORDS,
    store_offsets,
)
from cliquefold.kernels.primitives.transpose import transposed_words
from cliquefold.kernels.threads import attend, map_items, map_ranges

_BITS_AS_BYTES = np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little").view(np.uint64)


@overload
def shortest_paths(
    graph: Representation, sources: Any = ..., trees: Literal[False] = ...
) -> Array: ...
@overload
def shortest_paths(
    graph: Representation, sources: Any, trees: Literal[True]
) -> tuple[Array, Array]: ...
@overload
def shortest_paths(graph: Representation, *, trees: Literal[True]) -> tuple[Array, Array]: ...
@overload
def shortest_paths(
    graph: Representation, sources: Any = ..., trees: bool = ...
) -> Array | tuple[Array, Array]: ...
def shortest_paths(
    graph: Representation, sources: Any = None, trees: bool = False
) -> Array | tuple[Array, Array]:
    """Hop counts as int32, a row for each source (all vertices by default); -1 if unreachable.

    With `trees`, also each vertex's parent on a shortest path from each source, or -1. Weights are
    ignored.

    Parameters
    ----------
    graph : Representation
    sources : vertex numbers, optional
        All vertices by default.
    trees : bool
        Also return the parents.

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.shortest_paths(path, [0]).tolist()
    [[0, 1, 2]]
    """
    sources = checked_vertices(graph, sources, "sources")
    shape = len(sources), graph.n_vertices
    require_memory(
        (8 if trees else 4) * shape[0] * shape[1], f"{shape[0]:,} x {shape[1]:,} distances"
    )
    distances = np.empty(shape, np.int32)
    if trees:
        parents = np.empty(shape, np.int32)
        _one_by_one(graph, sources, distances, parents)
        return distances, parents
    graph.vertex_view(backwards=len(sources) >= FEWEST_TOGETHER)  # before the threads would
    too_deep: list[bool] = []

    def run(first: int) -> None:
        batch = sources[first : first + LINE_BITS], distances[first : first + LINE_BITS]
        if len(batch[0]) >= FEWEST_TOGETHER and not too_deep:
            try:
                return _together(graph, *batch)
            except TooDeep:
                too_deep.append(True)  # only to save time: both ways give the same distances
        return _one_by_one(graph, *batch)

    map_items(run, range(0, len(sources), LINE_BITS), len(sources) * graph.size / 32)
    return distances


def _one_by_one(
    graph: Representation, sources: Array, distances: Array, parents: Array | None = None
) -> None:
    graph.vertex_view()  # before the threads would each build it

    def run(first: int, stop: int) -> None:
        searcher = Searcher(graph, finders=parents is not None)
        for i in range(first, stop):
            attend()
            searcher.reach(sources[i : i + 1])
            distances[i] = searcher.depth
            if parents is not None:
                parents[i] = searcher.batch.finder

    map_ranges(run, len(sources), len(sources) * graph.size if graph.size > 20_000 else 0)


def _together(graph: Representation, sources: Array, distances: Array) -> None:
    """Distances are kept as bit planes of distance + 1."""
    planes = [new_words(graph.n_vertices, LINE_WORDS, zeroed=True)]
    for level in Together(graph).levels(sources):
        if (level.distance + 1) >> len(planes):
            planes.append(new_words(graph.n_vertices, LINE_WORDS, zeroed=True))
        for digit, plane in enumerate(planes):
            if (level.distance + 1) >> digit & 1:
                plane |= level.lines
    digits = np.stack([transposed_words(plane, len(sources)) for plane in planes], 1)
    _read_planes(digits.view(np.uint8), distances)
    distances[np.arange(len(sources)), sources] = 0


@kernel
def _read_planes(digits: Array, distances: Array) -> None:
    """`digits` is [source, plane, byte]; each byte gives a binary digit to eight vertices."""
    for source in range(len(distances)):
        out, planes = distances[source], digits[source]
        for first in range(0, len(out), 8):
            eight = ZERO
            for plane in range(len(planes)):
                eight |= _BITS_AS_BYTES[planes[plane, np.uint32(first >> 3)]] << np.uint64(plane)
            if first + 8 <= len(out):
                store_offsets(out, first, eight, -1)
            else:
                for i in range(len(out) - first):
                    out[first + i] = np.int64(eight >> np.uint64(8 * i) & np.uint64(255)) - 1
