"""Orders of the columns that put alike ones side by side, for the methods that cut bands."""

import numpy as np

from cliquefold.kernels.graphs.arrays import Array, new_words
from cliquefold.kernels.graphs.packing import row_counts
from cliquefold.kernels.graphs.simd import LINE_BITS, LINE_WORDS, load_line, popcount
from cliquefold.kernels.jit import inlined, kernel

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


def by_similarity(sketch: Array, start: Array) -> Array:
    """A chain that goes on to the nearest unused column, by Hamming distance, from `start[0]`."""
    order = start.copy()
    lines = new_words(*sketch.shape)
    np.take(sketch, order, axis=0, out=lines)
    _chain(lines, order)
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
    for i, probe in enumerate(probes):
        best, matches[i], both[i] = -1.0, probe, ones[probe]
        for other in range(len(sketch)):
            common = (ones[probe] + ones[other] - _distance(sketch, probe, other)) >> 1
            excess = common * sampled - ones[probe] * ones[other]
            strength = excess * abs(excess) / (ones[other] * (sampled - ones[other]) + 1)
            if strength > best and other != probe:
                best, matches[i], both[i] = strength, other, common


@kernel
def _chain(sketch: Array, order: Array) -> None:
    for place in range(1, len(order)):
        best = 2**62
        for other in range(place, min(len(order), place + _MOST_CANDIDATES)):
            best = min(best, _distance(sketch, place - 1, other) << 32 | other)
        nearest = best & 2**32 - 1
        order[place], order[nearest] = order[nearest], order[place]
        for word in range(sketch.shape[1]):
            sketch[place, word], sketch[nearest, word] = sketch[nearest, word], sketch[place, word]
