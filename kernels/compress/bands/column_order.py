"""Orders of the columns that put alike ones side by side, for the methods that cut bands."""

import numpy as np

from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array, new_words
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.packing import row_counts
from cliquefold.kernels.primitives.simd import LINE_BITS, LINE_WORDS, load_line, popcount

_SKETCH_LINES = 2
_PROBES = 24
# Columns that a step of the chain looks at; bounds the cost on wide matrices.
_MOST_CANDIDATES = 8192
# Chance alone makes a correlation of about 4 standard deviations, and more when bits are rare.
_SIGNIFICANT = 14.0


def by_degree(column_bits: Array) -> Array:
    return np.argsort(-row_counts(column_bits), kind="stable").astype(np.int32)


def sketches(column_bits: Array) -> Array:
    """Each column on up to 1024 rows, taken evenly a word at a time."""
    cols, width = column_bits.shape
    taken = min(width, _SKETCH_LINES * LINE_WORDS)
    result = new_words(cols, _SKETCH_LINES * LINE_WORDS, zeroed=True)
    result[:, :taken] = column_bits[:, np.arange(taken) * width // taken]
    return result


def look_related(sketch: Array, rows: int) -> bool:
    """Whether some probed column and its closest match agree more than independent ones would.

    The measure is the log-likelihood ratio of their 2 × 2 table.
    """
    sampled = min(rows, _SKETCH_LINES * LINE_BITS)
    ones = row_counts(sketch)
    probes = np.unique(np.linspace(0, len(sketch) - 1, _PROBES).astype(np.int64))
    matches, both = np.empty((2, len(probes)), np.int64)
    _closest_matches(sketch, ones, sampled, probes, matches, both)
    ours, theirs = ones[probes], ones[matches]
    seen = np.array([both, ours - both, theirs - both, sampled - ours - theirs + both], float)
    expected = np.array([a * b for a in (ours, sampled - ours) for b in (theirs, sampled - theirs)])
    terms = seen * np.log(np.maximum(seen, 1) * sampled / np.maximum(expected, 1))
    return bool(np.count_nonzero(terms.sum(axis=0) > _SIGNIFICANT) > len(probes) // 12)


def is_smooth(sketch: Array, order: Array) -> bool:
    """Whether neighbours in `order` mostly agree on all sampled rows, so no chain could gain."""
    return bool(np.bitwise_count(sketch[order[1:]] ^ sketch[order[:-1]]).sum() < len(order) // 2)


def by_similarity(sketch: Array, start: Array) -> Array:
    """A chain that goes on to the nearest unused column, by Hamming distance, from `start[0]`."""
    order = start.copy()
    # A word of all columns at a time, so that vector lanes hold different columns.
    by_word = np.zeros((sketch.shape[1], len(order) + LINE_WORDS), np.uint64)
    by_word[:, : len(order)] = sketch[order].T
    _chain(by_word, order, np.empty(len(order), np.int64))
    return order


@inlined
def _distance(sketch: Array, a: int, b: int) -> int:
    total = 0
    for line in range(_SKETCH_LINES):
        ours = load_line(sketch, (a * _SKETCH_LINES + line) * LINE_WORDS)
        total += popcount(ours ^ load_line(sketch, (b * _SKETCH_LINES + line) * LINE_WORDS))
    return total


@kernel
def _closest_matches(
    sketch: Array, ones: Array, sampled: int, probes: Array, matches: Array, both: Array
) -> None:
    """For each probe, fill in the column that correlates most with it, and the rows in `both`."""
    for i, probe in enumerate(probes):
        best, matches[i], both[i] = -1.0, probe, ones[probe]
        for other in range(len(sketch)):
            common = (ones[probe] + ones[other] - _distance(sketch, probe, other)) >> 1
            excess = common * sampled - ones[probe] * ones[other]
            strength = excess * abs(excess) / (ones[other] * (sampled - ones[other]) + 1)
            if strength > best and other != probe:
                best, matches[i], both[i] = strength, other, common


@kernel
def _chain(by_word: Array, order: Array, distances: Array) -> None:
    """Reorder `order`, and `by_word` with it, so that each column is followed by its nearest.
    `by_word` has a multiple of four rows."""
    for place in range(1, len(order)):
        checkpoint()
        count = min(len(order) - place, _MOST_CANDIDATES)
        distances[:count] = 0
        for word in range(0, len(by_word), 4):
            a, b = by_word[word, place - 1 :], by_word[word + 1, place - 1 :]
            c, d = by_word[word + 2, place - 1 :], by_word[word + 3, place - 1 :]
            a0, b0, c0, d0 = a[0], b[0], c[0], d[0]
            for i in range(count):
                first = popcount(a[i + 1] ^ a0) + popcount(b[i + 1] ^ b0)
                distances[i] += first + popcount(c[i + 1] ^ c0) + popcount(d[i + 1] ^ d0)
        best = 2**62
        for i in range(count):
            best = min(best, distances[i] << 32 | i)
        nearest = place + (best & 2**32 - 1)
        order[place], order[nearest] = order[nearest], order[place]
        for line in by_word:
            line[place], line[nearest] = line[nearest], line[place]
