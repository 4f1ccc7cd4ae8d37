"""The distinct values among many millions, and which of them each value is."""

import numpy as np

from cliquefold.kernels.primitives.sorting import rank_densely

_WORTH_IMPORTING_PANDAS = 1 << 20
_WORTH_A_KERNEL = 1 << 19
_FITS_IN_CACHE = 1 << 15
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def distinct_integers(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `np.unique(values, return_inverse=True)`, without its sort of every value."""
    lowest = int(values.min())
    span = int(values.max()) - lowest + 1
    if span <= 4 * len(values):
        present, codes = np.zeros(span, bool), np.empty(len(values), np.int32)
        if len(values) < _WORTH_A_KERNEL:
            present[values - lowest] = True
            codes[:] = (np.cumsum(present) - 1)[values - lowest]
        else:
            rank_densely(values, lowest, present, codes)
        return np.flatnonzero(present) + lowest, codes
    values = values.astype(np.int64, copy=False)
    if len(values) < _WORTH_IMPORTING_PANDAS:
        return np.unique(values, return_inverse=True)
    import pandas as pd

    codes, distinct = pd.factorize(values, sort=True)
    return distinct, codes


def distinct_strings(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same for byte strings whose width is a multiple of 8, in no particular order."""
    words = values.view(np.uint64).reshape(len(values), -1)
    runs = _runs(len(values))
    digests = np.zeros(len(values), np.uint64)
    for run in runs:
        for column in words[run].T:
            digests[run] = ((digests[run] ^ digests[run] >> np.uint64(29)) + column) * _MIXER
    firsts, codes = _first_appearances(digests)
    examples = words[firsts]
    if all(np.array_equal(examples.take(codes[run], axis=0), words[run]) for run in runs):
        return values[firsts], codes
    return np.unique(values, return_inverse=True)  # two strings share a digest


def _first_appearances(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each distinct value first appears, and which of them each value is."""
    if len(values) < _WORTH_IMPORTING_PANDAS:
        return np.unique(values, return_index=True, return_inverse=True)[1:]
    import pandas as pd

    # A table that starts small stays in the cache longer. Codes rise with each new value.
    codes, distinct = pd.factorize(values, size_hint=_FITS_IN_CACHE)
    return np.searchsorted(np.maximum.accumulate(codes), np.arange(len(distinct))), codes


def _runs(count: int) -> list[slice]:
    return [slice(start, start + _FITS_IN_CACHE) for start in range(0, count, _FITS_IN_CACHE)]
