"""The distinct values among many millions, and which of them each value is."""

import numpy as np

_WORTH_IMPORTING_PANDAS = 1 << 20
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def distinct_integers(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `np.unique(values, return_inverse=True)`, without its sort of every value."""
    lowest = int(values.min())
    span = int(values.max()) - lowest + 1
    if span <= 4 * len(values):
        offsets, present = values - lowest, np.zeros(span, bool)
        present[offsets] = True
        return np.flatnonzero(present) + lowest, (np.cumsum(present, dtype=np.int32) - 1)[offsets]
    if len(values) < _WORTH_IMPORTING_PANDAS:
        return np.unique(values, return_inverse=True)
    import pandas as pd

    codes, distinct = pd.factorize(values, sort=True)
    return distinct, codes


def distinct_strings(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same for byte strings whose width is a multiple of 8, in no particular order."""
    words = values.view(np.uint64).reshape(len(values), -1)
    digests = np.zeros(len(values), np.uint64)
    for column in words.T:
        digests ^= digests >> np.uint64(29)
        digests += column
        digests *= _MIXER
    distinct, codes = distinct_integers(digests.view(np.int64))
    example = np.empty(len(distinct), np.int64)
    example[codes] = np.arange(len(values))
    if np.array_equal(words[example].take(codes, axis=0), words):
        return values[example], codes
    return np.unique(values, return_inverse=True)  # two strings share a digest
