"""Between sorted index lists and rows of bits, at close to memory speed."""

import numpy as np

from cliquefold.kernels.jit import inlined, kernel, step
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

# For each byte, the positions of its set bits, one to a byte.
_POSITIONS = np.array(
    [
        int.from_bytes(bytes(place for place in range(8) if byte >> place & 1), "little")
        for byte in range(256)
    ],
    np.uint64,
)


def pack(indptr: Array, indices: Array, cols: int) -> Array:
    """Rows of bits from CSR arrays with sorted rows."""
    words = new_words(len(indptr) - 1, words_for(cols))
    map_ranges(
        lambda first, stop: _pack_rows(indptr, unsigned(indices), words, first, stop),
        len(words),
        len(indices) // 4 + words.size,
    )
    return words


def unpack(words: Array) -> tuple[Array, Array]:
    """CSR arrays from rows of bits."""
    indptr = offsets(row_counts(words))
    indices = new_indices(int(indptr[-1]))
    map_ranges(
        lambda first, stop: _unpack_rows(words, indptr, indices, first, stop),
        len(words),
        len(indices) // 2 + words.size,
    )
    return indptr, indices


def row_counts(words: Array) -> Array:
    """Set bits in each row."""
    counts = np.empty(len(words), np.int64)
    map_ranges(
        lambda first, stop: _count_rows(words[first:stop], counts[first:stop]),
        len(words),
        words.size // 4,
    )
    return counts


@inlined
def count_bits(row: Array) -> int:
    total = 0
    for word in range(len(row)):
        total += popcount(row[word])
    return total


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
def _count_rows(words: Array, counts: Array) -> None:
    for u in range(len(words)):
        counts[u] = count_bits(words[u])


@kernel
def _unpack_rows(words: Array, indptr: Array, indices: Array, first: int, stop: int) -> None:
    for u in range(first, stop):
        unpack_row(words[u], indices, indptr[u], indptr[stop])
