"""Hop distances from many sources, and the diameter.

Up to 512 sources share one search, a bit each (Then et al., VLDB 2014), and entering a hub costs no
distance. A step of that search reads the whole representation, so where there are few sources or
many steps, or trees are wanted, each source gets a search of its own. Threads share the sources.
"""

from typing import Any, Literal, overload

import numpy as np

from cliquefold.kernels.algorithms.traversal import checked_vertices
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search import Search, or_row, or_shared
from cliquefold.kernels.graphs.search.breadth_first import Searcher
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ZERO, Array, new_words
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.simd import (
    LINE_BITS,
    LINE_WORDS,
    any_bit,
    bit,
    line_of,
    load_line,
    store_line,
    store_offsets,
)
from cliquefold.kernels.primitives.transpose import transposed_words
from cliquefold.kernels.threads import attend, map_items, map_ranges

_FEWEST_TOGETHER = 32
# Distances are kept as bit planes of distance + 1.
_PLANES = 8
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

    With `trees`, also each vertex's parent on a shortest path from each source, or -1.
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
    _farthest(graph, sources, distances)
    return distances


def diameter(graph: Representation) -> int:
    """The longest distance between two vertices of which one reaches the other."""
    return _farthest(graph, checked_vertices(graph, None, "sources"), None)


def _farthest(graph: Representation, sources: Array, distances: Array | None) -> int:
    if len(sources) < _FEWEST_TOGETHER:
        return _one_by_one(graph, sources, distances)
    incoming = graph.vertex_view(backwards=True)
    too_deep: list[bool] = []

    def run(first: int) -> int:
        batch = slice(first, first + LINE_BITS)
        out = None if distances is None else distances[batch]
        if not too_deep and (steps := _together(incoming, sources[batch], out)) >= 0:
            return steps
        too_deep.append(True)  # only to save time: both ways give the same distances
        return _one_by_one(graph, sources[batch], out)

    return max(map_items(run, range(0, len(sources), LINE_BITS), len(sources) * graph.size / 32))


def _one_by_one(
    graph: Representation, sources: Array, distances: Array | None, parents: Array | None = None
) -> int:
    graph.vertex_view()  # before the threads would each build it

    def run(first: int, stop: int) -> int:
        searcher, farthest = Searcher(graph, finders=parents is not None), 0
        for i in range(first, stop):
            attend()
            farthest = max(farthest, int(searcher.depth[searcher.reach(sources[i : i + 1])[-1]]))
            if distances is not None:
                distances[i] = searcher.depth
            if parents is not None:
                parents[i] = searcher.batch.finder
        return farthest

    return max(
        map_ranges(run, len(sources), len(sources) * graph.size if graph.size > 20_000 else 0)
    )


def _together(incoming: Any, sources: Array, distances: Array | None) -> int:
    """The greatest distance, or -1 if it is too great for this way to pay."""
    n = incoming.cols
    lines = new_words(
        n + getattr(incoming, "spare_lines", incoming.shared), LINE_WORDS, zeroed=True
    )
    unseen, fresh = new_words(n, LINE_WORDS), new_words(n, LINE_WORDS)
    planes = new_words(0 if distances is None else _PLANES * n, LINE_WORDS, zeroed=True)
    limit = min(2**_PLANES - 2, max(16, len(sources) // 3))
    steps = _spread(incoming, incoming.new_search(), sources, limit, lines, unseen, fresh, planes)
    if distances is not None and steps >= 0:
        used = range((steps + 1).bit_length())
        digits = np.stack([transposed_words(planes[k * n :][:n], len(sources)) for k in used], 1)
        _read_planes(digits.view(np.uint8), distances)
    return steps


@kernel
def _spread(
    incoming: Any,
    search: Search,
    sources: Array,
    limit: int,
    lines: Array,
    unseen: Array,
    fresh: Array,
    planes: Array,
) -> int:
    """Search from all `sources`, a bit each, and count the steps; -1 if `limit` is too few.

    `planes` is empty, or zeros that get the binary digits of each distance plus one.
    """
    n = incoming.cols
    fresh[:] = 0
    unseen[0] = 0
    for i in range(len(sources)):
        fresh[sources[i], i >> 6] |= bit(i)
        unseen[0, i >> 6] |= bit(i)
    running = load_line(unseen, 0)
    for v in range(n):
        store_line(unseen, LINE_WORDS * v, running)
    for step in range(limit + 1):
        checkpoint()
        for v in range(n):
            found = load_line(fresh, LINE_WORDS * v)
            store_line(lines, LINE_WORDS * v, found)
            store_line(unseen, LINE_WORDS * v, load_line(unseen, LINE_WORDS * v) ^ found)
        for plane in range(len(planes) // n):
            if not (step + 1) >> plane & 1:
                continue
            for v in range(n):
                place = LINE_WORDS * (plane * n + v)
                store_line(
                    planes, place, load_line(planes, place) | load_line(fresh, LINE_WORDS * v)
                )
        or_shared(incoming, search, lines)
        still_running = line_of(ZERO)
        for v in range(n):
            found = load_line(unseen, LINE_WORDS * v) & running
            if any_bit(found):
                found = found & or_row(incoming, search, lines, v, found)
            store_line(fresh, LINE_WORDS * v, found)
            still_running = still_running | found
        running = still_running
        if not any_bit(running):
            return step
    return -1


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
