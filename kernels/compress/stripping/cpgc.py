"""CPGC (Chavan, Rabinia, Grosu and Brocanelli, arXiv 2502.02477, algorithms 1 and 2).

Each round cuts the columns of highest remaining degree into groups of k, and strips each group
with its common neighbours. Columns are bitsets, so a group costs k·rows/512 vector operations.

Departures from the pseudo-code: a heap stands in for the sort, as only the top of the order is
used; and the run stops when a round removes no edge, as the authors' program does.
"""

import numpy as np

from cliquefold.kernels.compress.stripping.strip import (
    REMAINING,
    STALLED,
    Log,
    Run,
    open_round,
    partition,
    record,
    strip,
)
from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.heap import pop, push
from cliquefold.kernels.primitives.packing import row_counts
from cliquefold.kernels.primitives.simd import prefetch

_COLUMN = 2**32 - 1


def cpgc(graph: Representation, delta: float = 1.0) -> HubGraph:
    """Greedy by degree: many bicliques a round."""

    def start(bits: BitMatrix, column_bits: Array) -> Run:
        cols = len(column_bits)
        # Highest degree first, ties by index; a sorted array is a heap.
        heap = np.sort(-row_counts(column_bits) << 32 | np.arange(cols))
        keys, chosen = np.empty(cols, np.int64), np.empty(cols, np.int32)
        return lambda log: _rounds(column_bits, heap, keys, chosen, log)

    return partition(graph, delta, start)


@kernel
def _rounds(column_bits: Array, heap: Array, keys: Array, chosen: Array, log: Log) -> int:
    """Strip from `column_bits` into `log`, and return why it stopped. `heap` has every column."""
    cols, width = column_bits.shape
    while True:
        checkpoint()
        k = open_round(log)
        if k < 0:
            return k
        count = 0
        while count < k or (count < cols and heap[0] >> 32 == keys[k - 1] >> 32):
            keys[count] = pop(heap, cols - count)
            chosen[count] = keys[count] & _COLUMN
            for word in range(0, min(width, 128), 8):
                prefetch(column_bits, chosen[count] * width + word)
            count += 1
        before = log.tally[REMAINING]
        for first in range(0, count - k + 1, k):
            group = chosen[first : first + k]
            users = strip(column_bits, group, log.saved)
            record(log, group, users)
            for i in range(first, first + k):
                keys[i] += users << 32
        for i in range(count):
            push(heap, cols - count + i, keys[i])
        if log.tally[REMAINING] == before:
            return STALLED
