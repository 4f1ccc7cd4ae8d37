"""Renumber a structured graph at random, so that its numbering flatters no method."""

import numpy as np

from cliquefold.kernels.graphs import BitMatrix, Graph
from cliquefold.kernels.graphs.arrays import ALL, Array, new_words, words_for
from cliquefold.kernels.graphs.transpose import transposed_words
from cliquefold.kernels.memory import require_memory


def shuffled(bits: BitMatrix, random: np.random.Generator) -> Graph:
    rows, cols = bits.shape
    row_order = random.permutation(rows)
    column_order = random.permutation(cols) if bits.kind == "bipartite" else row_order
    words = transposed_words(bits.column_words()[column_order], rows)[row_order]
    return BitMatrix(words, bits.shape, bits.kind).decompress()


def interval_words(firsts: Array, stops: Array, cols: int) -> Array:
    """Rows of bits in which row u has the columns from `firsts[u]` up to `stops[u]`."""
    require_memory(
        len(firsts) * cols / 2 + 4.0 * np.maximum(stops - firsts, 0).sum(dtype=float),
        f"a dense graph of {len(firsts):,} x {cols:,}",
    )
    words = new_words(len(firsts), words_for(cols))
    for word in range(words.shape[1]):
        low, high = (np.clip(end - 64 * word, 0, 64).astype(np.uint64) for end in (firsts, stops))
        words[:, word] = ALL << low & ~(ALL << high)
    return words
