"""RCP, the CPGC authors' randomised sequel (results at github.com/aksharc2/parallelRandomCPGC).

Each round shuffles all columns, cuts them into groups of k, and strips each group with its common
neighbours. The groups of a round are disjoint, so threads share them. A round costs one pass over
the bit matrix, and there are hundreds at δ = 1.

Departure: the run also stops when a round removes no edge, so that it cannot loop.
"""

from functools import partial

import numpy as np

from cliquefold.kernels.compress.stripping.strip import (
    STALLED,
    Log,
    open_round,
    partition,
    record,
    strip,
)
from cliquefold.kernels.graphs import HubGraph, Representation
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.simd import prefetch
from cliquefold.kernels.threads import map_ranges


def rcp(graph: Representation, delta: float = 1.0, seed: int = 0) -> HubGraph:
    """Random groups of columns: the best published ratios."""
    random = np.random.default_rng(seed)
    return partition(graph, delta, lambda _, column_bits: partial(_rounds, column_bits, random))


def _rounds(column_bits: Array, random: np.random.Generator, log: Log) -> int:
    cols = len(column_bits)
    while (k := open_round(log)) > 0:
        groups = random.permutation(cols)[: cols - cols % k].astype(np.int32).reshape(-1, k)
        users = np.empty(len(groups), np.int64)
        task = partial(_strip_share, column_bits, groups, users, len(log.saved))
        log.saved[:] += sum(map_ranges(task, len(groups), column_bits.size))
        _record_groups(log, groups, users)
        if not users.any():
            return STALLED
    return k


def _strip_share(
    column_bits: Array, groups: Array, users: Array, stripes: int, first: int, stop: int
) -> Array:
    saved = np.zeros(stripes + 16, np.int64)[8:-8]  # threads must not share a cache line
    _strip_groups(column_bits, groups[first:stop], users[first:stop], saved)
    return saved


@kernel
def _strip_groups(column_bits: Array, groups: Array, users: Array, saved: Array) -> None:
    """Strip each group, fill in the rows that it took, and add to `saved`. Groups are disjoint."""
    width = column_bits.shape[1]
    for i in range(len(groups)):
        for column in groups[min(i + 1, len(groups) - 1)]:
            for word in range(0, min(width, 64), 8):
                prefetch(column_bits, column * width + word)
        users[i] = strip(column_bits, groups[i], saved)


@kernel
def _record_groups(log: Log, groups: Array, users: Array) -> None:
    """Make hubs of the stripped groups, in a round that `log` has opened."""
    for i in range(len(groups)):
        record(log, groups[i], users[i])
