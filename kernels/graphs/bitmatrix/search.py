"""The search primitive on a bit matrix: a row is ANDed with a mask of the candidates.

The masks may hold columns that the algorithm has since removed; `mark` has the last word.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    BLOCKED,
    CANDIDATE,
    GONE,
    answers,
    claim,
    lists,
    scratch,
)
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ALL, ONE, ZERO, Array, words_for
from cliquefold.kernels.primitives.packing import unpack_row
from cliquefold.kernels.primitives.simd import (
    LINE_WORDS,
    any_bit,
    bit,
    line_of,
    load_line,
    lowest_bit,
    prefetch,
    rarely,
)

_OPENING = 10 * LINE_WORDS


class BitsSearch(NamedTuple):
    """For `take_next`, each layer has a run of slots: a word that it has columns in, and those."""

    mark: Array
    wanted: Array  # a bit for each column: the candidates, or for `or_row` those with a line
    first_slot: Array  # of each layer
    latest_word: Array  # of each layer, while its slots are made
    slot_word: Array
    slot_mask: Array
    next_slot: Array  # of each row


class BitsView(NamedTuple):
    """Two blocks of rows, so that the zero quarters of a bipartite graph's square take no room."""

    rows: int
    cols: int
    shared: int
    upper: Array
    upper_start: int  # words of zeros left out before each upper row
    lower: Array

    def row_lengths(self) -> Array:
        return np.concatenate([np.full(*block.shape) for block in (self.upper, self.lower)])

    def new_search(self) -> BitsSearch:
        wanted, masks = (scratch(count, np.uint64) for count in (words_for(self.cols), self.cols))
        starts, latest = (scratch(max(self.rows, self.cols) + 3) for _ in range(2))
        return BitsSearch(
            scratch(self.cols),
            wanted,
            starts,
            latest,
            scratch(self.cols),
            masks,
            scratch(self.rows),
        )


@inlined
def first_word(view: BitsView, u: int) -> int:
    return view.upper_start if u < len(view.upper) else 0


@answers(BitsView)
def restart(view: BitsView, search: BitsSearch) -> None:
    search.mark[:] = CANDIDATE
    search.wanted[:] = ALL


@answers(BitsView)
def take_all(view: BitsView, search: BitsSearch, u: int, layer: int, out: Array, count: int) -> int:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    masks = search.wanted[first_word(view, u) :]
    anything = ZERO
    for word in range(len(row)):  # vectorises, and is all that most rows need
        anything |= row[word] & masks[word]
    if not anything:
        return count
    for word in range(len(row)):
        found = row[word] & masks[word]
        masks[word] ^= found
        while found:
            v = 64 * (first_word(view, u) + word) + lowest_bit(found)
            found &= found - ONE
            if search.mark[v] == BLOCKED:
                masks[word] |= bit(v)
            count = claim(search, v, layer, out, count)
    return count


@answers(BitsView)
def regroup(view: BitsView, search: BitsSearch, last: int) -> None:
    mark, starts, latest_word = search.mark, search.first_slot, search.latest_word
    starts[: last + 3] = 0
    latest_word[: last + 1] = -1
    for v in range(view.cols):
        if mark[v] == CANDIDATE:
            mark[v] = last
        if mark[v] >= 0 and latest_word[mark[v]] != v >> 6:
            latest_word[mark[v]] = v >> 6
            starts[mark[v] + 2] += 1
    for layer in range(last + 1):
        starts[layer + 2] += starts[layer + 1]
        latest_word[layer] = -1
    for v in range(view.cols):
        layer = mark[v]
        if layer >= 0:
            if latest_word[layer] != v >> 6:
                latest_word[layer] = search.slot_word[starts[layer + 1]] = v >> 6
                search.slot_mask[starts[layer + 1]] = ZERO
                starts[layer + 1] += 1
            search.slot_mask[starts[layer + 1] - 1] |= bit(v)
    search.next_slot[:] = 0


@answers(BitsView)
def start_near(view: BitsView, search: BitsSearch, u: int, column: int) -> None:
    search.next_slot[u] = column >> 6


@answers(BitsView)
def take_next(view: BitsView, search: BitsSearch, u: int, layer: int) -> int:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    end, skipped = search.first_slot[layer + 1], first_word(view, u)
    for slot in range(
        np.uint64(max(search.next_slot[u], search.first_slot[layer])), np.uint64(end)
    ):
        word = np.uint32(search.slot_word[slot] - skipped)
        while rarely(word < len(row) and search.slot_mask[slot] & row[word] != ZERO):
            v = 64 * search.slot_word[slot] + lowest_bit(search.slot_mask[slot] & row[word])
            search.slot_mask[slot] ^= bit(v)
            if search.mark[v] == layer:
                search.mark[v] = GONE
                search.next_slot[u] = slot
                return v
    search.next_slot[u] = end
    return -1


@answers(BitsView)
def list_row(view: BitsView, search: BitsSearch, u: int, out: Array) -> int:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    count = unpack_row(row, out, 0, len(out))
    if first_word(view, u):
        for i in range(count):
            out[i] += 64 * view.upper_start
    return count


@answers(BitsView)
def expect(view: BitsView, later: int, soon: int) -> None:
    """The hardware sees the rest of a long row coming."""
    row = view.upper[soon] if soon < len(view.upper) else view.lower[soon - len(view.upper)]
    for word in range(0, min(len(row), _OPENING), LINE_WORDS):
        prefetch(row, word)


@answers(BitsView)
def entries_before(view: BitsView, u: int) -> int:
    upper = min(u, len(view.upper))
    return upper * view.upper.shape[1] + (u - upper) * view.lower.shape[1]


@answers(BitsView)
def find_witnesses(view: BitsView, search: BitsSearch, witness: Array) -> None:
    for word in range(len(search.wanted)):
        others, columns = ALL, witness[64 * word : min(64 * word + 64, view.cols)]
        for i in range(len(columns)):
            others ^= np.uint64(columns[i] >= 0) << np.uint64(i)
        search.wanted[word] = others


@answers(BitsView)
def witness_of(view: BitsView, search: BitsSearch, witness: Array, u: int) -> tuple[int, int]:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    masks = search.wanted[first_word(view, u) :]
    for word in range(len(row)):
        if rarely(row[word] & ~masks[word] != ZERO):
            return 64 * (first_word(view, u) + word) + lowest_bit(row[word] & ~masks[word]), word
    return -1, len(row)


@answers(BitsView)
def or_shared(view: BitsView, search: BitsSearch, lines: Array, running: Any) -> None:
    search.wanted[:] = 0
    for v in range(view.cols):
        if any_bit(load_line(lines, LINE_WORDS * v)):
            search.wanted[v >> 6] |= bit(v)


@answers(BitsView)
def or_row(view: BitsView, search: BitsSearch, lines: Array, u: int, wanted: Any) -> Any:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    found, skipped = line_of(ZERO), first_word(view, u)
    for word in range(len(row)):
        bits = row[word] & search.wanted[skipped + word]
        if bits and not lists.lacks(found, wanted):
            break
        while bits:
            found = found | load_line(
                lines, LINE_WORDS * (64 * (skipped + word) + lowest_bit(bits))
            )
            bits &= bits - ONE
    return found
