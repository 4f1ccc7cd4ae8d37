"""Feder and Motwani (JCSS 51(2), 1995, section 2), and the variant that the CPGC paper measured.

Each round picks k columns by the method of conditional expectations, and strips them with their
common neighbours; `fm` is sure to find at least n^(1-δ) of those. Neighbourhood trees make each
pick cost O(rows · log cols). Their lowest six levels are the rows' own bits.

Departures: the falling factorials are scaled to integers that cannot overflow, which keeps their
proportions up to rounding and makes sums exact; the tree splits at powers of two, and unequal
halves are compared by their means; the paper goes on at k = 1, which saves nothing, and we stop.

`fm-single-use` weighs all rows at every stage, and a chosen column leaves every tree for good.
"""

import math
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.stripping.strip import (
    TREES_EMPTY,
    Log,
    Run,
    open_round,
    partition,
    record,
    strip,
)
from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation
from cliquefold.kernels.jit import kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ALL, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.simd import bit, popcount


class _Trees(NamedTuple):
    """All rows' neighbourhood trees, with the rows side by side in memory."""

    counts: Array  # [node, row]; node 1 is the root, and the leaves are words
    words: Array  # [word, row]
    rows: Array  # the paper's U_t
    factorials: Array
    weights: Array
    chosen: Array


def fm(graph: Representation, delta: float = 1.0) -> HubGraph:
    """One biclique a round, of a guaranteed size."""
    return partition(graph, delta, lambda bits, columns: _start(bits, columns, False))


def fm_single_use(graph: Representation, delta: float = 1.0) -> HubGraph:
    """FM as the CPGC paper ran it: each column serves one biclique at most."""
    return partition(graph, delta, lambda bits, columns: _start(bits, columns, True))


def _start(bits: BitMatrix, column_bits: Array, single_use: bool) -> Run:
    rows, width = bits.words.shape
    leaves = 1 << (width - 1).bit_length()
    require_memory(8 * rows * (leaves + width), "the neighbourhood trees")
    words = bits.words.T.copy()
    counts = np.zeros((2 * leaves, rows), np.int32)
    counts[leaves : leaves + width] = np.bitwise_count(words)
    for node in range(leaves - 1, 0, -1):
        np.add(counts[2 * node], counts[2 * node + 1], out=counts[node])
    active, factorials = np.empty(rows, np.uint32), np.empty(rows)
    weights, chosen = np.empty(rows, np.int64), np.empty(64, np.int32)
    trees = _Trees(counts, words, active, factorials, weights, chosen)
    return lambda log: _rounds(column_bits, single_use, trees, log)


@kernel
def _rounds(column_bits: Array, single_use: bool, trees: _Trees, log: Log) -> int:
    """Strip from `column_bits` and `trees` into `log`, and return why it stopped."""
    cols, everyone = len(column_bits), len(trees.rows)
    while True:
        checkpoint()
        k = open_round(log)
        if k < 0:
            return k
        for u in range(everyone):
            trees.rows[u] = u
        active, picked = everyone, 0
        while picked < k:
            # `fm` leaves its picks in the trees until it knows which rows lose them.
            pending = 0 if single_use else picked
            if not (
                _weigh(trees, active, pending, k - picked - 1, cols)
                or _weigh(trees, active, pending, 0, cols)
            ):
                break
            column = trees.chosen[picked] = _descend(trees, active, pending, cols)
            picked += 1
            if single_use:
                _remove(trees, active, column)
            else:
                active = _keep_neighbours(trees, active, column)
        group = trees.chosen[:picked]
        if picked > 1:
            record(log, group, strip(column_bits, group, log.saved))
        if picked < k:
            return TREES_EMPTY
        if not single_use:
            for column in group:
                _remove(trees, active, column)


@step
def _weigh(trees: _Trees, active: int, pending: int, terms: int, cols: int) -> bool:
    """Weigh each row by a falling factorial of its degree; False if all weigh nothing."""
    largest = 0.0
    for i in range(active):
        degree = trees.counts[1, trees.rows[i]] - pending
        product = 1.0 if degree > terms else 0.0
        for term in range(1, terms + 1):
            product *= degree - term
        trees.factorials[i] = product
        largest = max(largest, product)
    excess = math.frexp(largest * len(trees.rows) * cols)[1] - 61
    scale = math.ldexp(1.0, -max(0, excess))
    for i in range(active):
        trees.weights[i] = math.ceil(trees.factorials[i] * scale)
    return largest > 0


@step
def _descend(trees: _Trees, active: int, pending: int, cols: int) -> int:
    """Walk down to the half with the higher mean score, left on ties."""
    weight = 0
    for i in range(active):
        weight += trees.weights[i]
    first, span = 0, 32 * len(trees.counts)
    total = _score(trees, active, first, span, pending, weight)
    while span > 1:
        span >>= 1
        right_span = min(span, cols - first - span)
        if right_span > 0:
            left = _score(trees, active, first, span, pending, weight)
            right = total - left
            if right > left or (right_span < span and right / right_span > left / span):
                first, total = first + span, right
            else:
                total = left
    return first


@step
def _score(trees: _Trees, active: int, first: int, span: int, pending: int, weight: int) -> int:
    """The weight of the neighbours of columns `first` to `first + span`, less the pending picks."""
    rows, weights = trees.rows[:active], trees.weights
    total = 0
    if span >= 64:
        counts = trees.counts[(32 * len(trees.counts) + first) // span]
        for i in range(len(rows)):
            total += weights[i] * counts[rows[i]]
    else:
        words, mask = trees.words[first >> 6], ALL >> np.uint64(64 - span) << np.uint64(first & 63)
        for i in range(len(rows)):
            total += weights[i] * popcount(words[rows[i]] & mask)
    for column in trees.chosen[:pending]:
        if first <= column < first + span:
            total -= weight
    return total


@step
def _keep_neighbours(trees: _Trees, active: int, column: int) -> int:
    kept = 0
    for i in range(active):
        u = trees.rows[kept] = trees.rows[i]
        kept += popcount(trees.words[column >> 6, u] & bit(column))
    return kept


@step
def _remove(trees: _Trees, active: int, column: int) -> None:
    """Take `column` out of the trees of the active rows."""
    words, rows = trees.words[column >> 6], trees.rows[:active]
    node = len(trees.counts) // 2 + (column >> 6)
    while node:
        for u in rows:
            trees.counts[node, u] -= popcount(words[u] & bit(column))
        node >>= 1
    for u in rows:
        words[u] &= ~bit(column)
