"""What Feder–Motwani, CPGC and RCP share: strip U × K, where U is every row adjacent to all of K.

A method only chooses the groups K. Which rows each group took is not kept, because that could
outweigh the graph: `replay` finds them again.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.stripping.replay import assemble, take_common
from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation, Trace
from cliquefold.kernels.jit import step
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.simd import LINE_BITS, LINE_WORDS, popcount
from cliquefold.kernels.primitives.transpose import transposed_words

# Why a run returned; negative, unlike any k. FULL asks for a larger log.
FULL, K_BELOW_TWO, STALLED, TREES_EMPTY = range(-4, 0)
_REASONS = {K_BELOW_TWO: "k < 2", STALLED: "stalled", TREES_EMPTY: "trees empty"}
# Places in `Log.tally`.
HUBS, ROUNDS, REMAINING = range(3)
_FIRST_ROOM = 4  # hubs for each column, before the log has to grow


class Log(NamedTuple):
    n: int  # the longer side
    cols: int
    delta: float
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
    room = _FIRST_ROOM * cols
    starts, columns = np.zeros(room + 2, np.int64), np.empty(4 * room, np.int32)
    rounds, saved = np.empty((room, 3), np.int64), np.zeros(stripes, np.int64)
    tally = np.array([0, 0, bits.n_arcs], np.int64)
    log = Log(max(rows, cols), cols, delta, starts, columns, rounds, saved, tally)
    while (stop := run(log)) == FULL:
        starts, columns, rounds = _doubled(starts), _doubled(columns), _doubled(rounds)
        log = log._replace(starts=starts, columns=columns, rounds=rounds)
    del run  # and its column bits, before the result is allocated
    starts = starts[: tally[HUBS] + 1]
    result = assemble(bits, starts, columns[: starts[-1]], saved)
    k, remaining, hubs = rounds[: tally[ROUNDS]].T.copy()
    result.trace = Trace(k, remaining, np.diff(hubs, append=tally[HUBS]), _REASONS[stop])
    return result


@step
def open_round(log: Log) -> int:
    """Note a new round and return its k, or else return why there is none."""
    hubs, done, cols = log.tally[HUBS], log.tally[ROUNDS], log.cols
    k = min(cols, group_size(log.n, log.tally[REMAINING], log.delta))
    if k < 2:
        return K_BELOW_TWO
    if (
        done == len(log.rounds)
        or hubs + cols >= len(log.starts)
        or log.starts[hubs] + cols > len(log.columns)
    ):
        return FULL
    log.rounds[done, 0], log.rounds[done, 1], log.rounds[done, 2] = k, log.tally[REMAINING], hubs
    log.tally[ROUNDS] += 1
    return k


@step
def strip(column_bits: Array, group: Array, saved: Array) -> int:
    """Take the rows adjacent to all of `group` out of its columns, and count them."""
    width = column_bits.shape[1]
    users = 0
    for stripe in range(len(saved)):
        count = popcount(take_common(column_bits, group, width, LINE_WORDS * stripe))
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


def _doubled(array: Array) -> Array:
    return np.concatenate([array, np.empty_like(array)])
