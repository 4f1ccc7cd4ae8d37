"""Between sorted index lists and rows of bits, at close to memory speed."""

from functools import partial

import numpy as np

from cliquefold.kernels.jit import kernel, step
from cliquefold.kernels.primitives.arrays import (
    ONE,
    Array,
    new_indices,
    new_words,
    offsets,
    unsigned,
    words_for,
)
from cliquefold.kernels.primitives.simd import (
    bit,
    lowest_bit,
    pack_window,
    popcount,
    prefetch,
    store_offsets,
)
from cliquefold.kernels.threads import map_ranges

# For each byte, the positions of its bits, one to a byte, with the set ones first.
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
_POSITIONS = np.argsort(1 - _BITS, kind="stable").astype(np.uint8).view("<u8").ravel()


def pack(indptr: Array, indices: Array, cols: int) -> Array:
    """Rows of bits from CSR arrays with sorted rows."""
    words = new_words(len(indptr) - 1, words_for(cols))
    work = len(indices) // 4 + words.size
    map_ranges(partial(_pack_rows, indptr, unsigned(indices), words), len(words), work)
    return words


def unpack(words: Array) -> tuple[Array, Array]:
    """CSR arrays from rows of bits."""
    indptr = offsets(row_counts(words))
    indices = new_indices(int(indptr[-1]))
    work = len(indices) // 2 + words.size
    map_ranges(partial(_unpack_rows, words, indptr, indices), len(words), work)
    return indptr, indices


def row_counts(words: Array) -> Array:
    """Set bits in each row."""
    counts = np.empty(len(words), np.int64)
    map_ranges(partial(_count_rows, words, counts), len(words), words.size // 4)
    return counts


@step
def unpack_row(row: Array, out: Array, position: int, limit: int) -> int:
    """Write the set bits of `row` at `out[position:]`; `out[:limit]` may be scribbled on."""
    for index in range(len(row)):
        word = row[index]
        if popcount(word) > 3 and position + 64 <= limit:
            for shift in range(0, 64, 8):
                byte = word >> np.uint64(shift) & np.uint64(255)
                store_offsets(out, position, _POSITIONS[byte], 64 * index + shift)
                position += popcount(byte)
        else:
            while word:
                out[position] = 64 * index + lowest_bit(word)
                position += 1
                word &= word - ONE
    return position


@kernel
def _pack_rows(indptr: Array, indices: Array, words: Array, first: int, stop: int) -> None:
    """Fill rows `first` to `stop` of `words` from their lists, which must rise strictly."""
    width = words.shape[1]
    for u in range(first, stop):
        row, position, end = words[u], indptr[u], indptr[u + 1]
        done = 0
        if end - position > 4 * width:
            while position + 64 <= end:
                for ahead in range(1024, 1088, 16):
                    prefetch(indices, position + ahead)
                low, taken = pack_window(indices, position, 64 * done)
                high, more = pack_window(indices, position + taken, 64 * done + 32)
                row[done] = low | high << np.uint64(32)
                position += taken + more
                done += 1
        row[done:] = 0
        for v in indices[position:end]:
            row[v >> 6] |= bit(v)


@kernel
def _count_rows(words: Array, counts: Array, first: int, stop: int) -> None:
    """Fill `counts` with the set bits of rows `first` to `stop`."""
    for u in range(first, stop):
        row, total = words[u], 0
        for word in range(len(row)):
            total += popcount(row[word])
        counts[u] = total


@kernel
def _unpack_rows(words: Array, indptr: Array, indices: Array, first: int, stop: int) -> None:
    """Write the lists of rows `first` to `stop`, at the places that `indptr` already gives."""
    for u in range(first, stop):
        unpack_row(words[u], indices, indptr[u], indptr[stop])
