"""Lists as eight streams of variable-length numbers, which a general packer then shrinks well.

A number is 7 bits a byte, low bits first, with the high bit set on all bytes but the last. Entries
below `split` are columns and the others hubs, and each sort has four streams: see docs/storage.md.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices, offsets
from cliquefold.kernels.primitives.lists import gallop

N_STREAMS = 8
_COUNTS, _FIRSTS, _GAPS, _LONG_GAPS, _HUBS = range(5)  # the hubs' four start at _HUBS
_LONGEST_NUMBER = 5
_UNREADABLE = 1 << 40  # stands for a number that is cut off or too long, and passes no check


def encode_lists(indptr: Array, indices: Array, split: int, rising: bool) -> list[Array]:
    """The streams. If lists are not `rising`, every entry counts as a column."""
    split, sizes = split if rising else 2**31, np.zeros(N_STREAMS, np.int64)
    _encode(indptr, indices, split, rising, np.empty(0, np.uint8), sizes)
    bounds = offsets(sizes)
    out = new_indices(bounds[-1] // 4 + 1).view(np.uint8)
    _encode(indptr, indices, split, rising, out, bounds[:-1].copy())
    return np.split(out, bounds[1:])[:N_STREAMS]


def check_sizes(sizes: list[int], n_lists: int, n_entries: int) -> None:
    """Raise `FormatError` unless streams of these sizes can hold so many lists and entries."""
    counts = [sizes[_COUNTS], sizes[_HUBS], sum(sizes) - sizes[_COUNTS] - sizes[_HUBS]]
    for size, numbers in zip(counts, (n_lists, n_lists, n_entries), strict=True):
        if not 0 <= numbers <= size <= _LONGEST_NUMBER * numbers:
            raise FormatError(f"a stream of {size:,} bytes cannot hold {numbers:,} numbers")


def decode_lists(
    data: Array, sizes: list[int], n_lists: int, n_entries: int, split: int, rising: bool
) -> tuple[Array, Array]:
    """The lists, from their streams laid end to end. Entries lie in 0..2³¹ − 1."""
    bounds = offsets(np.array(sizes, np.int64)).astype(np.uint64)
    indptr, indices = np.zeros(n_lists + 1, np.int64), new_indices(n_entries)
    at, ends = bounds[:-1].copy(), bounds[1:]
    sound = ends[-1] == len(data) and _decode(data, at, ends, split, rising, indptr, indices)
    if not sound or indptr[-1] != n_entries or (at != ends).any():
        raise FormatError("the streams do not spell the lists that are declared")
    return indptr, indices


@inlined
def _put(out: Array, at: Array, stream: int, number: int) -> None:
    """Without `out`, only count. A gap's later bytes, which are unlike its first, lie apart."""
    while True:
        if len(out):
            out[at[stream]] = number & 127 | (number > 127) << 7
        at[stream] += 1
        stream += stream % _HUBS == _GAPS
        number >>= 7
        if not number:
            return


@inlined
def _folded(difference: int) -> int:
    return difference << 1 ^ difference >> 63


@inlined
def unfolded(number: int) -> int:
    """0, 1, 2, 3, 4 as 0, -1, 1, -2, 2."""
    return number >> 1 ^ -(number & 1)


@step
def _put_run(out: Array, at: Array, streams: int, run: Array, first: int, rising: bool) -> int:
    """Returns the first entry of the latest run that has one."""
    _put(out, at, streams + _COUNTS, len(run))
    if not len(run):
        return first
    _put(out, at, streams + _FIRSTS, _folded(run[0] - first))
    for i in range(1, len(run)):
        gap = np.int64(run[i]) - run[i - 1]
        _put(out, at, streams + _GAPS, gap - 1 if rising else _folded(gap))
    return run[0]


@kernel
def _encode(indptr: Array, indices: Array, split: int, rising: bool, out: Array, at: Array) -> None:
    """Write the streams into `out` from the places `at`, which advance even if `out` is empty."""
    column, hub = 0, split
    for u in range(len(indptr) - 1):
        entries = indices[indptr[u] : indptr[u + 1]]
        columns = gallop(entries, 0, len(entries), split)
        column = _put_run(out, at, 0, entries[:columns], column, rising)
        hub = _put_run(out, at, _HUBS, entries[columns:], hub, rising)


@inlined
def _get(data: Array, at: np.uint64, end: np.uint64) -> tuple[Any, np.uint64]:
    if at < end and data[at] < 128:
        return np.int64(data[at]), at + ONE
    number = shift = 0
    while at < end and shift < 7 * _LONGEST_NUMBER:
        number, shift, at = number | (data[at] & 127) << shift, shift + 7, at + ONE
        if data[at - ONE] < 128:
            return number, at
    return _UNREADABLE, at


@inlined
def _get_run(
    data: Array, at: Array, ends: Array, streams: int, first: int, rising: bool, out: Array
) -> tuple[int, int]:
    """The run's length, or -1, and the first entry of the latest run that has one."""
    count, at[streams] = _get(data, at[streams], ends[streams])
    if count == 0:
        return 0, first
    number, at[streams + _FIRSTS] = _get(data, at[streams + _FIRSTS], ends[streams + _FIRSTS])
    low, high = at[streams + _GAPS], at[streams + _LONG_GAPS]
    if count > len(out) or count - 1 > np.int64(ends[streams + _GAPS] - low):
        return -1, first
    first += unfolded(number)
    out[0] = v = seen = first  # the bits of all entries show one that is negative or too large
    for i in range(ONE, np.uint64(count)):
        number, low = np.int64(data[low]), low + ONE
        if number > 127:
            rest, high = _get(data, high, ends[streams + _LONG_GAPS])
            number += (rest << 7) - 128
        v += number + 1 if rising else unfolded(number)
        out[i], seen = v, seen | v
    at[streams + _GAPS], at[streams + _LONG_GAPS] = low, high
    return -1 if seen >> 31 else count, first


@kernel
def _decode(
    data: Array, at: Array, ends: Array, split: int, rising: bool, indptr: Array, indices: Array
) -> bool:
    """Fill the lists from the streams between `at` and `ends`; False if those are unsound."""
    column, hub, place = 0, split, 0
    for u in range(len(indptr) - 1):
        columns, column = _get_run(data, at, ends, 0, column, rising, indices[place:])
        if columns < 0:
            return False
        hubs, hub = _get_run(data, at, ends, _HUBS, hub, rising, indices[place + columns :])
        if hubs < 0:
            return False
        indptr[u + 1] = place = place + columns + hubs
    return True
