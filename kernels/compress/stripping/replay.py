"""Build the hub graph of a run, by stripping its groups again from 512 rows at a time.

Where hubs take many rows, the rows' lists are written from the transposed bits. Where they take
few, as RCP's millions do, only the words that hold a bit are kept.
"""

import numpy as np

from cliquefold.kernels.graphs import BitMatrix, HubGraph
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import (
    ALL,
    ONE,
    ZERO,
    Array,
    new_indices,
    new_words,
    offsets,
    words_for,
)
from cliquefold.kernels.primitives.packing import unpack_row
from cliquefold.kernels.primitives.simd import (
    LINE_BITS,
    LINE_WORDS,
    line_of,
    load_line,
    lowest_bit,
    prefetch,
    stack_words,
    store_line,
)
from cliquefold.kernels.primitives.transpose import transpose_into
from cliquefold.kernels.threads import map_ranges

_SPARSE_LINE = 8  # bits
_Lists = tuple[Array, Array]


@inlined
def take_common(column_bits: Array, group: Array, width: int, word: int):  # type: ignore[no-untyped-def]
    common = line_of(ALL)
    for column in group:
        common = common & load_line(column_bits, column * width + word)
    for column in group:
        place = column * width + word
        store_line(column_bits, place, load_line(column_bits, place) ^ common)
    return common


def assemble(bits: BitMatrix, starts: Array, columns: Array, saved: Array) -> HubGraph:
    """`starts` and `columns` list the groups, and `saved` is the entries that each stripe lost."""
    (rows, cols), hubs = bits.shape, len(starts) - 1
    arcs = np.add.reduceat(bits.degrees(), np.arange(0, rows, LINE_BITS))
    stripe_starts = offsets(arcs - saved)
    row_entries = int(stripe_starts[-1])
    indptr = np.zeros(rows + hubs + 1, np.int64)
    indices = new_indices(row_entries + len(columns))
    indptr[rows:] = row_entries + starts
    indices[row_entries:] = columns

    def write(first: int, stop: int) -> None:
        lines = new_words(cols + hubs, LINE_WORDS)
        lists = new_words(min(rows, LINE_BITS), words_for(cols + hubs))
        for stripe in range(first, stop):
            top = stripe * LINE_BITS
            words = bits.words[top : top + LINE_BITS]
            transpose_into(words, lines[:cols], 0)
            _replay(starts, columns, lines, cols)
            transpose_into(lines, lists[: len(words)], 0)
            begin, end = stripe_starts[stripe : stripe + 2]
            _write_lists(lists[: len(words)], indices, begin, end, indptr[top + 1 :])

    def write_sparse(first: int, stop: int) -> None:
        most = int(np.diff(stripe_starts[first : stop + 1]).max()) + LINE_WORDS
        lines, found = new_words(cols, LINE_WORDS), new_words(most, 2)
        for stripe in range(first, stop):
            words = bits.words[stripe * LINE_BITS :][:LINE_BITS]
            transpose_into(words, lines, 0)
            cursors = indptr[stripe * LINE_BITS + 1 :][: len(words)]
            _replay_sparse((starts, columns), lines, found, stripe_starts[stripe], cursors, indices)

    sparse = row_entries < _SPARSE_LINE * (cols + hubs) * len(saved)
    # Each thread needs up to 128 bytes a hub, so many small hubs allow fewer threads.
    most = max(2, (indices.nbytes + (256 << 20)) // (128 * (cols + hubs)))
    map_ranges(write_sparse if sparse else write, len(saved), row_entries + 2 * bits.size, most)
    return HubGraph(indptr, indices, bits.shape, bits.kind)


@kernel
def _replay(starts: Array, columns: Array, lines: Array, cols: int) -> None:
    """Strip every group from one stripe; line `cols + h` gets the rows that hub h took."""
    for hub in range(len(starts) - 1):
        for ahead in columns[starts[hub] + 32 : starts[hub + 1] + 32]:
            prefetch(lines, ahead * LINE_WORDS)
        users = take_common(lines, columns[starts[hub] : starts[hub + 1]], LINE_WORDS, 0)
        store_line(lines, (cols + hub) * LINE_WORDS, users)


@kernel
def _write_lists(lists: Array, indices: Array, position: int, limit: int, ends: Array) -> None:
    """Write the set bits of each row from `position` on, within `limit`, and fill in its end."""
    for u in range(len(lists)):
        position = ends[u] = unpack_row(lists[u], indices, position, limit)


@inlined
def _note_words(line: Array, target: int, found: Array, count: np.uint64) -> np.uint64:
    """Append the words that are not zero, each with its target and its place in the line."""
    for word in range(LINE_WORDS):
        bits = line[word]
        found[count, 0], found[count, 1] = bits, target * LINE_WORDS + word
        count += np.uint64(bits != ZERO)
    return count


@kernel
def _replay_sparse(
    groups: _Lists, lines: Array, found: Array, position: int, cursors: Array, indices: Array
) -> None:
    """`cursors` start as zeros, and finish as the ends of the rows' lists."""
    starts, columns = groups
    cols, users, count = len(lines), stack_words(LINE_WORDS), ZERO
    for hub in range(len(starts) - 1):
        for ahead in columns[starts[hub] + 32 : starts[hub + 1] + 32]:
            prefetch(lines, ahead * LINE_WORDS)
        group = columns[starts[hub] : starts[hub + 1]]
        store_line(users, 0, take_common(lines, group, LINE_WORDS, 0))
        count = _note_words(users, cols + hub, found, count)
    of_hubs = count
    for column in range(cols):
        count = _note_words(lines[column], column, found, count)
    for writing in range(2):
        for part in (found[of_hubs:count], found[:of_hubs]):
            for i in range(len(part)):
                bits, tag = part[i, 0], part[i, 1]
                while bits:
                    u = (tag & np.uint64(7)) << np.uint64(6) | np.uint64(lowest_bit(bits))
                    if writing:
                        indices[np.uint64(cursors[u])] = tag >> np.uint64(3)
                    cursors[u] += 1
                    bits &= bits - ONE
        if not writing:
            for row in range(len(cursors)):
                cursors[row], position = position, position + cursors[row]
