"""Dense bipartite graphs on which a maximum matching takes many phases."""

import numpy as np

from cliquefold.generators.shuffle import interval_words, shuffled
from cliquefold.kernels.graphs import BitMatrix, Graph


def half_graph(n: int = 1024, seed: int = 0) -> Graph:
    """Row i is adjacent to columns i to n, shuffled. Its one perfect matching is the diagonal."""
    words = interval_words(np.arange(n), np.full(n, n), n)
    return shuffled(BitMatrix(words, (n, n), "bipartite"), np.random.default_rng(seed))
