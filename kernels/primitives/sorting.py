"""Put lists in order."""

from functools import reduce

import numpy as np

from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices, offsets, unsigned
from cliquefold.kernels.primitives.lists import first_unsorted
from cliquefold.kernels.primitives.simd import prefetch
from cliquefold.kernels.threads import map_items, map_ranges

_AHEAD = 24
_SPARSEST_TALLY = 16


def rising_order(counts: Array) -> Array:
    """The stable order of these counts, none of them negative, as int32."""
    if (largest := int(counts.max(initial=0))) > _SPARSEST_TALLY * len(counts):
        return np.argsort(counts, kind="stable").astype(np.int32)
    order = np.empty(len(counts), np.int32)
    _count_out(np.ascontiguousarray(counts, np.int64), np.zeros(largest + 2, np.uint32), order)
    return order


def sort_lists(indptr: Array, indices: Array) -> None:
    """Sort each list, in place."""
    longest = int(np.diff(indptr).max(initial=0))

    def sort(first: int, stop: int) -> None:  # shares of equal entries
        low, high = np.searchsorted(indptr[:-1], [first, stop])
        scratch = np.empty(longest, np.uint32), np.empty(256, np.uint32)
        _sort(indptr[low : high + 1], unsigned(indices), *scratch)

    map_ranges(sort, len(indices), 8 * len(indices))


def lists_of_pairs(tails: Array, heads: Array, count: int, both_ways: bool) -> tuple[Array, Array]:
    """For each of `count` tails, its distinct heads in rising order."""
    entries = new_indices(len(tails) * (1 + both_ways))
    ends = [unsigned(side.astype(np.int32, copy=False)) for side in (tails, heads)]

    def tally(first: int, stop: int) -> tuple[Array, Array, Array]:
        own_tails, own_heads = ends[0][first:stop], ends[1][first:stop]
        counts = np.zeros(count, np.int64)
        _tally(own_tails, counts)
        if both_ways:
            _tally(own_heads, counts)
        return own_tails, own_heads, counts

    # Each thread has its own stretch of every list.
    shares = map_ranges(tally, len(tails), len(entries), most=1 + len(entries) // (count + 1))
    indptr = offsets(reduce(np.add, (counts for *_, counts in shares)))
    stop = indptr[1:]
    for *_, counts in shares:
        stop = np.subtract(stop, counts, out=counts)
    map_items(lambda share: _scatter(*share, both_ways, entries), shares, len(entries))
    sort_lists(indptr, entries)
    if first_unsorted(indptr, entries) >= 0:
        _drop_repeats(indptr, entries)
    kept = entries[: indptr[-1]]
    return indptr, kept if len(kept) > 0.9 * len(entries) else kept.copy()


def rank_densely(values: Array, lowest: int, present: Array, ranks: Array) -> None:
    """Mark which numbers from `lowest` up occur, and give each value its place among those."""
    _mark(values, lowest, present)
    places = np.cumsum(present, dtype=np.int32)
    map_ranges(
        lambda a, b: _look_up(values[a:b], lowest, places, ranks[a:b]), len(values), len(values)
    )


@kernel
def _mark(values: Array, lowest: int, present: Array) -> None:
    """Set `present` at each value less `lowest`; it must be long enough for all."""
    for value in values:
        present[np.uint64(value - lowest)] = True


@kernel
def _look_up(values: Array, lowest: int, places: Array, ranks: Array) -> None:
    """Fill `ranks` from `places`, which counts the distinct values up to each number."""
    for i in range(len(values)):
        ranks[i] = places[np.uint64(values[i] - lowest)] - 1


@kernel
def _sort(indptr: Array, indices: Array, scratch: Array, counts: Array) -> None:
    """Short lists by insertion, and long ones by a byte at a time."""
    for u in range(len(indptr) - 1):
        numbers = indices[indptr[u] : indptr[u + 1]]
        falls = differ = 0
        for i in range(1, len(numbers)):
            falls += numbers[i] < numbers[i - 1]
            differ |= numbers[i] ^ numbers[0]
        if falls and len(numbers) <= 32:
            for i in range(1, len(numbers)):
                number, place = numbers[i], np.uint64(i)
                while place and numbers[place - ONE] > number:
                    numbers[place] = numbers[place - ONE]
                    place -= ONE
                numbers[place] = number
        elif falls:
            source, target, shift = numbers, scratch[: len(numbers)], 0
            while differ >> shift:
                counts[:] = 0
                for number in source:
                    counts[np.uint8(number >> shift)] += 1
                total = 0
                for byte in range(256):
                    counts[byte], total = total, total + counts[byte]
                for number in source:
                    target[counts[np.uint8(number >> shift)]] = number
                    counts[np.uint8(number >> shift)] += 1
                source, target, shift = target, source, shift + 8
            if shift & 8:  # an odd number of passes ends in the scratch
                for i in range(len(numbers)):
                    numbers[i] = source[i]


@kernel
def _tally(numbers: Array, counts: Array) -> None:
    """Add to `counts` how often each of the `numbers` occurs."""
    for number in numbers:
        counts[number] += 1


@kernel
def _scatter(tails: Array, heads: Array, cursors: Array, both_ways: bool, entries: Array) -> None:
    """Write each head at its tail's cursor, which moves on; `both_ways`, also the reverse."""
    for side in range(1 + both_ways):
        owners, others = (heads, tails) if side else (tails, heads)
        for i in range(len(owners)):
            prefetch(entries, cursors[owners[min(i + _AHEAD, len(owners) - 1)]])
            entries[np.uint64(cursors[owners[i]])] = others[i]
            cursors[owners[i]] += 1


@kernel
def _drop_repeats(indptr: Array, indices: Array) -> None:
    """Close up sorted lists over their repeats, in place, and correct `indptr`."""
    place = kept = np.uint64(0)
    for u in range(1, len(indptr)):
        last = -1
        while place < np.uint64(indptr[u]):
            indices[kept] = v = indices[place]
            kept, place, last = kept + np.uint64(v != last), place + ONE, v
        indptr[u] = kept


@kernel
def _count_out(counts: Array, starts: Array, order: Array) -> None:
    """Fill `order` by a counting sort. `starts` is zeros, two more than the largest count."""
    for count in counts:
        starts[np.uint64(count) + ONE] += 1
    for i in range(ONE, np.uint64(len(starts))):
        starts[i] += starts[i - ONE]
    for i in range(len(counts)):
        count = np.uint64(counts[i])
        order[starts[count]] = i
        starts[count] += 1
