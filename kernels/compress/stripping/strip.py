"""What Feder–Motwani, CPGC and RCP share: strip U × K, where U is every row adjacent to all of K.

A method only chooses the groups K. Which rows each group took is not kept, because that could
outweigh the graph: the groups are replayed on 512 rows at a time, in cache, and the rows' lists
are written straight from the bits.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation, Trace
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import (
    ALL,
    Array,
    new_indices,
    new_words,
    offsets,
    words_for,
)
from cliquefold.kernels.primitives.packing import unpack_row
from cliquefold.kernels.primitives.simd import (
    LINE_BITS,
    LINE_WORDS,
    line_of,
    load_line,
    popcount,
    prefetch,
    store_line,
)
from cliquefold.kernels.primitives.transpose import transpose_into, transposed_words
from cliquefold.kernels.threads import map_ranges

# Why a run returned. FULL asks for a larger log.
FULL, K_BELOW_TWO, STALLED, TREES_EMPTY = range(4)
_REASONS = {K_BELOW_TWO: "k < 2", STALLED: "stalled", TREES_EMPTY: "trees empty"}
# Places in `Log.tally`.
HUBS, ROUNDS, REMAINING = range(3)


class Log(NamedTuple):
    starts: Array  # of each hub's columns in `columns`
    columns: Array
    rounds: Array  # k, remaining edges, hubs so far
    saved: Array  # entries that each stripe of rows has lost
    tally: Array


Run = Callable[[Log], int]
"""Strips until it stops or the log is full, and says which."""


@step
def group_size(n: int, remaining: int, delta: float) -> int:
    """The papers' k. The nudge keeps an exact quotient from being rounded down."""
    if remaining == 0:
        return 0
    return int(delta * math.log2(n) / math.log2(2.0 * n * n / remaining) + 1e-9)


def partition(
    graph: Representation, delta: float, start: Callable[[BitMatrix, Array], Run]
) -> HubGraph:
    """Run the method that `start(bits, column bits)` sets up, and build its hub graph."""
    if group_size(max(graph.shape), graph.n_arcs, delta) < 2:
        result = HubGraph.without_hubs(graph)
        result.trace = Trace.empty(_REASONS[K_BELOW_TWO])
        return result
    bits = graph.to_bits()
    rows, cols = bits.shape
    stripes = -(-rows // LINE_BITS)
    run = start(bits, transposed_words(bits.words, cols, LINE_WORDS * stripes))
    log = Log(
        np.zeros(4 * cols + 2, np.int64),
        np.empty(16 * cols, np.int32),
        np.empty((4 * cols, 3), np.int64),
        np.zeros(stripes, np.int64),
        np.array([0, 0, bits.n_arcs], np.int64),
    )
    while (stop := run(log)) == FULL:
        log = log._replace(
            starts=_doubled(log.starts), columns=_doubled(log.columns), rounds=_doubled(log.rounds)
        )
    del run  # and its column bits, before the result is allocated
    result = _assemble(bits, log)
    k, remaining, hubs = log.rounds[: log.tally[ROUNDS]].T.copy()
    result.trace = Trace(k, remaining, np.diff(hubs, append=log.tally[HUBS]), _REASONS[stop])
    return result


@step
def open_round(log: Log, k: int, cols: int) -> bool:
    """Note a new round, unless the log might not hold it."""
    hubs, done = log.tally[HUBS], log.tally[ROUNDS]
    if (
        done == len(log.rounds)
        or hubs + cols >= len(log.starts)
        or log.starts[hubs] + cols > len(log.columns)
    ):
        return False
    log.rounds[done, 0], log.rounds[done, 1], log.rounds[done, 2] = k, log.tally[REMAINING], hubs
    log.tally[ROUNDS] += 1
    return True


@step
def strip(column_bits: Array, group: Array, saved: Array) -> int:
    """Take the rows adjacent to all of `group` out of its columns, and count them."""
    width = column_bits.shape[1]
    users = 0
    for stripe in range(len(saved)):
        count = popcount(_take_common(column_bits, group, width, LINE_WORDS * stripe))
        saved[stripe] += count * (len(group) - 1)
        users += count
    return users


@step
def record(log: Log, group: Array, users: int) -> None:
    """Make a hub of a stripped group, unless it took no row."""
    if users:
        hub = log.tally[HUBS]
        for i in range(len(group)):
            log.columns[log.starts[hub] + i] = group[i]
        log.starts[hub + 1] = log.starts[hub] + len(group)
        log.tally[HUBS] += 1
        log.tally[REMAINING] -= users * len(group)


@inlined
def _take_common(column_bits: Array, group: Array, width: int, word: int):  # type: ignore[no-untyped-def]
    common = line_of(ALL)
    for column in group:
        common = common & load_line(column_bits, column * width + word)
    for column in group:
        place = column * width + word
        store_line(column_bits, place, load_line(column_bits, place) ^ common)
    return common


def _doubled(array: Array) -> Array:
    return np.concatenate([array, np.empty_like(array)])


def _assemble(bits: BitMatrix, log: Log) -> HubGraph:
    rows, cols = bits.shape
    hubs = int(log.tally[HUBS])
    starts, columns = log.starts[: hubs + 1], log.columns[: log.starts[hubs]]
    arcs = np.add.reduceat(bits.degrees(), np.arange(0, rows, LINE_BITS))
    stripe_starts = offsets(arcs - log.saved)
    row_entries = int(stripe_starts[-1])
    indptr = np.zeros(rows + hubs + 1, np.int64)
    indices = new_indices(row_entries + len(columns))
    indptr[rows:] = row_entries + starts
    indices[row_entries:] = columns

    def write(first: int, stop: int) -> None:
        lines = new_words(cols + hubs, LINE_WORDS)
        lists = new_words(min(rows, LINE_BITS), words_for(cols + hubs))
        for stripe in range(first, stop):
            top = stripe * LINE_BITS
            words = bits.words[top : top + LINE_BITS]
            transpose_into(words, lines[:cols], 0)
            _replay(starts, columns, lines, cols)
            transpose_into(lines, lists[: len(words)], 0)
            begin, end = stripe_starts[stripe : stripe + 2]
            _write_lists(lists[: len(words)], indices, begin, end, indptr[top + 1 :])

    # Each thread needs 128 bytes a hub, so many small hubs allow fewer threads.
    most = max(2, (indices.nbytes + (256 << 20)) // (128 * (cols + hubs)))
    map_ranges(write, len(log.saved), row_entries + 2 * bits.size, most)
    return HubGraph(indptr, indices, bits.shape, bits.kind)


@kernel
def _replay(starts: Array, columns: Array, lines: Array, cols: int) -> None:
    """Strip every group from one stripe; line `cols + h` gets the rows that hub h took."""
    for hub in range(len(starts) - 1):
        for ahead in columns[starts[hub] + 32 : starts[hub + 1] + 32]:
            prefetch(lines, ahead * LINE_WORDS)
        users = _take_common(lines, columns[starts[hub] : starts[hub + 1]], LINE_WORDS, 0)
        store_line(lines, (cols + hub) * LINE_WORDS, users)


@kernel
def _write_lists(lists: Array, indices: Array, position: int, limit: int, ends: Array) -> None:
    for u in range(len(lists)):
        position = ends[u] = unpack_row(lists[u], indices, position, limit)
