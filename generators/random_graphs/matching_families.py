"""Dense bipartite graphs on which a maximum matching takes many phases.

Each has a perfect matching that is forced along a diagonal, hidden by shuffling. In G(n, p), by
contrast, almost any maximal matching is one short phase from maximum.
"""

import numpy as np

from cliquefold.kernels.graphs import BitMatrix, Graph
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ALL, Array, new_words, words_for
from cliquefold.kernels.primitives.transpose import transposed_words


def half_graph(n: int = 1024, seed: int = 0) -> Graph:
    """Row i has columns i to n. Hard from an empty matching; a greedy start by degree solves it."""
    return _shuffled_intervals(np.arange(n), np.full(n, n), seed)


def band(n: int = 1024, width: float = 0.25, seed: int = 0) -> Graph:
    """Row i has the next `width`·n columns from i, so most degrees are equal."""
    rows = np.arange(n)
    return _shuffled_intervals(rows, np.minimum(n, rows + max(1, round(width * n))), seed)


def masked_half_graph(n: int = 1024, seed: int = 0) -> Graph:
    """A half graph between two complete blocks, whose useless arcs make all its degrees equal.

    No vertex has fewer than n/3 neighbours, so rules for low degrees do not apply either.
    """
    rows, third = np.arange(n), n // 3
    firsts = np.where(rows < third, 0, np.minimum(rows, 2 * third))
    return _shuffled_intervals(firsts, np.where(rows < 2 * third, rows + third, n), seed)


def _shuffled_intervals(firsts: Array, stops: Array, seed: int) -> Graph:
    n = len(firsts)
    require_memory(n * n / 2, f"a bit matrix of {n:,} by {n:,}")
    random = np.random.default_rng(seed)
    row_order = random.permutation(n)
    firsts, stops = firsts[row_order], stops[row_order]
    words = new_words(n, words_for(n))
    for word in range(words.shape[1]):
        low, high = (np.clip(end - 64 * word, 0, 64).astype(np.uint64) for end in (firsts, stops))
        words[:, word] = ALL << low & ~(ALL << high)
    words = transposed_words(transposed_words(words, n)[random.permutation(n)], n)
    return BitMatrix(words, (n, n), "bipartite").decompress()
