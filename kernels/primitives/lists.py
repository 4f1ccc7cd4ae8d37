"""Kernels on lists of lists in CSR form."""

import numpy as np

from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets, unsigned


def transposed_lists(indptr: Array, indices: Array, targets: int) -> tuple[Array, Array]:
    """For each of the `targets` numbers, the sorted lists that hold it."""
    result = np.zeros(targets + 2, np.int64), new_indices(len(indices))
    _transpose(indptr, unsigned(indices), *result)
    return result[0][:-1], result[1]


def chosen_lists(indptr: Array, indices: Array, order: Array) -> tuple[Array, Array]:
    """The lists numbered in `order`, in that order."""
    starts = offsets(indptr[1:][order] - indptr[:-1][order])
    entries = new_indices(int(starts[-1]))
    _gather(indptr, indices, order.astype(np.int64, copy=False), entries)
    return starts, entries


def joined_lists(*parts: tuple[Array, Array]) -> tuple[Array, Array]:
    """The lists of each part, one part after another."""
    starts, total = [np.zeros(1, np.int64)], 0
    for indptr, indices in parts:
        starts.append(indptr[1:] + total)
        total += len(indices)
    entries = np.concatenate([indices for _, indices in parts], out=new_indices(total))
    return np.concatenate(starts), entries


def merged_lists(
    first: tuple[Array, Array], second: tuple[Array, Array], shift: int
) -> tuple[Array, Array]:
    """Each list of `first`, followed by the same list of `second` with `shift` added."""
    entries = new_indices(len(first[1]) + len(second[1]))
    _merge(*first, *second, shift, entries)
    return first[0] + second[0], entries


def kept_entries(indptr: Array, indices: Array, keep: Array) -> tuple[Array, Array]:
    """Each list with only the numbers for which `keep` is true."""
    return offsets(list_totals(indptr, indices, keep)), indices[keep[indices]]


def list_totals(indptr: Array, indices: Array, values: Array) -> Array:
    """For each list, the sum of the whole `values` of its entries."""
    totals = np.empty(len(indptr) - 1, np.int64)
    _total(indptr, unsigned(indices), values.astype(np.int64, copy=False), totals)
    return totals


def equal_lists(indptr: Array, indices: Array, limit: int) -> tuple[Array, Array]:
    """A class for each sorted list of numbers below `limit`, and the first list of each class."""
    tags = np.random.default_rng(0).integers(2**63, size=limit)
    digests, first = list_totals(indptr, indices, tags), np.empty(len(indptr) - 1, np.int32)
    _first_equal(indptr, indices, digests, np.full(2 << len(first).bit_length(), -1), first)
    is_first = first == np.arange(len(first))
    return (np.cumsum(is_first, dtype=np.int32) - 1)[first], np.flatnonzero(is_first)


def find_loops(indptr: Array, indices: Array) -> Array:
    """The sorted lists that hold their own number."""
    looped = np.empty(len(indptr) - 1, np.bool_)
    _find_own(indptr, indices, looped)
    return np.flatnonzero(looped).astype(np.int32)


@inlined
def bisect(numbers: Array, low: int, high: int, number: int) -> int:
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if numbers[np.uint64(middle)] < number else (low, middle)
    return low


@inlined
def gallop(numbers: Array, low: int, end: int, number: int) -> int:
    """The first place in the rising `numbers[low:end]` with `number` or more; quick if near."""
    stride, high = 1, low
    while high < end and numbers[np.uint64(high)] < number:
        low, high, stride = high + 1, high + stride, 2 * stride
    return bisect(numbers, low, min(high, end), number)


@inlined
def holds(numbers: Array, number: int) -> bool:
    """Whether a rising list has `number`."""
    place = bisect(numbers, 0, len(numbers), number)
    return place < len(numbers) and numbers[place] == number


@kernel
def _find_own(indptr: Array, indices: Array, looped: Array) -> None:
    """Fill `looped` with whether each list, which must rise, holds its own number."""
    for u in range(len(looped)):
        looped[u] = holds(indices[indptr[u] : indptr[u + 1]], u)


@kernel
def _first_equal(indptr: Array, indices: Array, digests: Array, table: Array, first: Array) -> None:
    """Fill `first` with the first list equal to each. `table` is -1, and a power of two long."""
    for u in range(len(first)):
        own, slot = indices[indptr[u] : indptr[u + 1]], digests[u]
        while True:
            slot &= len(table) - 1
            if table[slot] < 0:
                table[slot] = u
            v = first[u] = table[slot]
            other = indices[indptr[v] : indptr[v + 1]]
            same = digests[u] == digests[v] and len(own) == len(other)
            if same and u != v:
                for i in range(len(own)):
                    same &= own[i] == other[i]
            if same:
                break
            slot += 1


@kernel
def _total(indptr: Array, indices: Array, values: Array, totals: Array) -> None:
    """Fill `totals` with each list's sum of `values`, which covers every entry."""
    for u in range(len(totals)):
        total = 0
        for v in indices[indptr[u] : indptr[u + 1]]:
            total += values[v]
        totals[u] = total


@kernel
def first_unsorted(indptr: Array, indices: Array) -> int:
    """The first list that does not rise strictly, or -1."""
    for u in range(len(indptr) - 1):
        row = indices[indptr[u] : indptr[u + 1]]
        later = row[1:]
        falls = False
        for i in range(len(later)):
            falls |= later[i] <= row[i]
        if falls:
            return u
    return -1


@kernel
def _transpose(indptr: Array, indices: Array, starts: Array, entries: Array) -> None:
    """Fill `starts`, which begins as zeros, and `entries` with the transposed lists."""
    # Counts sit two places to the right, so that filling turns them into the final offsets.
    for v in indices:
        starts[v + 2] += 1
    for v in range(2, len(starts)):
        starts[v] += starts[v - 1]
    for u in range(len(indptr) - 1):
        for v in indices[indptr[u] : indptr[u + 1]]:
            entries[starts[v + 1]] = u
            starts[v + 1] += 1


@kernel
def _gather(indptr: Array, indices: Array, order: Array, entries: Array) -> None:
    """Fill `entries` with the lists in `order`, end to end."""
    position = 0
    for u in order:
        for v in indices[indptr[u] : indptr[u + 1]]:
            entries[position] = v
            position += 1


@kernel
def _merge(
    indptr: Array, indices: Array, other_indptr: Array, others: Array, shift: int, entries: Array
) -> None:
    """Fill `entries` with list u and then other list u, for each u. Both have as many lists."""
    for u in range(len(indptr) - 1):
        for i in range(indptr[u], indptr[u + 1]):
            entries[i + other_indptr[u]] = indices[i]
        for i in range(other_indptr[u], other_indptr[u + 1]):
            entries[i + indptr[u + 1]] = others[i] + shift
