"""Expand any representation into plain lists, a row at a time."""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.jit import kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices, offsets, words_for
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.packing import unpack_row
from cliquefold.kernels.primitives.simd import bit, lowest_bit
from cliquefold.kernels.threads import map_ranges

_WORD = np.uint64(6)


def expand_to_lists(view: Any, degrees: Array) -> tuple[Array, Array]:
    """Sorted CSR arrays. A row that reaches a column twice repeats its last one."""
    indptr = offsets(degrees)
    require_memory(4 * int(indptr[-1]), f"decompressing {int(indptr[-1]):,} arcs")
    indices, words = new_indices(int(indptr[-1])), words_for(view.cols)

    def fill(first: int, stop: int) -> None:  # shares of equal entries
        rows = np.searchsorted(indptr[:-1], [first, stop]).tolist()
        bits = np.zeros(words, np.uint64), np.zeros(words_for(words), np.uint64)
        _list_rows(view, view.new_search(), new_row(view), *bits, indptr, indices, *rows)

    map_ranges(fill, len(indices), len(indices))
    return indptr, indices


def neighbours_of(view: Any, search: Search, row: Array, u: int) -> Array:
    return row[: _list_one(view, search, u, row)]


def count_neighbours(view: Any, loops: bool) -> Array:
    """Each row's degree, with or without its self-loop."""
    counts = np.empty(view.rows, np.int64)
    _count_rows(view, view.new_search(), new_row(view), loops, counts)
    return counts


@kernel
def _list_one(view: Any, search: Search, u: int, row: Array) -> int:
    """Fill `row`, from `new_row`, with the neighbours of u, and count them."""
    return list_row(view, search, u, row)


@kernel
def _count_rows(view: Any, search: Search, row: Array, loops: bool, counts: Array) -> None:
    """Fill `counts` with each row's arcs, less its self-loop unless `loops`."""
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        counts[u] = list_row(view, search, u, row)
        if not loops:
            for v in row[: counts[u]]:
                counts[u] -= v == u


@kernel
def _list_rows(
    view: Any,
    search: Search,
    row: Array,
    bits: Array,
    used: Array,
    indptr: Array,
    indices: Array,
    first: int,
    stop: int,
) -> None:
    """Fill these rows of `indices`, sorted through `bits`, whose `used` words have a bit each."""
    for u in range(first, stop):
        if u & 63 == 0:
            checkpoint()
        out, listed = indices[indptr[u] : indptr[u + 1]], row[: list_row(view, search, u, row)]
        rising, later = True, listed[1:]
        for i in range(len(later)):
            rising &= later[i] > listed[i]
        if rising:
            for i in range(len(listed)):
                out[i] = listed[i]
            continue
        for v in listed.view(np.uint32):
            bits[v >> _WORD] |= bit(v)
        if len(listed) > len(bits):
            count = unpack_row(bits, out, 0, len(out))
            bits[:] = 0
        else:
            count = _unpack_few(listed.view(np.uint32), bits, used, out)
        out[count:] = out[count - 1]


@step
def _unpack_few(listed: Array, bits: Array, used: Array, out: Array) -> int:
    count = 0
    for v in listed:
        used[v >> _WORD >> _WORD] |= bit(v >> _WORD)
    for block in range(len(used)):
        while used[block]:
            place = 64 * block + lowest_bit(used[block])
            word, bits[place] = bits[place], 0
            used[block] &= used[block] - ONE
            while word:
                out[np.uint64(count)] = 64 * place + lowest_bit(word)
                count, word = count + 1, word & word - ONE
    return count
