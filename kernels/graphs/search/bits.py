"""The search primitive on a bit matrix: a row is ANDed with a mask of the candidates.

The masks may hold columns that the algorithm has since removed; `mark` has the last word.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search.state import (
    BLOCKED,
    CANDIDATE,
    GONE,
    Search,
    answers,
    claim,
)
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ALL, ONE, ZERO, Array
from cliquefold.kernels.primitives.packing import unpack_row
from cliquefold.kernels.primitives.simd import LINE_WORDS, bit, lowest_bit, prefetch, rarely

_OPENING = 10 * LINE_WORDS


class BitsView(NamedTuple):
    """Two blocks of rows, so that the zero quarters of a bipartite graph's square take no room."""

    rows: int
    cols: int
    shared: int
    upper: Array
    upper_start: int  # words of zeros left out before each upper row
    lower: Array

    def scratch(self) -> tuple[int, int, int, int, int]:
        layers = max(self.rows, self.cols) + 3
        return self.rows, layers, self.cols, layers, self.cols


@inlined
def first_word(view: BitsView, u: int) -> int:
    return view.upper_start if u < len(view.upper) else 0


@answers(BitsView)
def restart(view: BitsView, search: Search) -> None:
    search.mark[:] = CANDIDATE
    search.masks[: (view.cols + 63) >> 6] = ALL


@answers(BitsView)
def take_all(view: BitsView, search: Search, u: int, layer: int, out: Array, count: int) -> int:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    masks = search.masks[first_word(view, u) :]
    anything = ZERO
    for word in range(len(row)):  # vectorises, and is all that most rows need
        anything |= row[word] & masks[word]
    for word in range(len(row) if anything else 0):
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
def regroup(view: BitsView, search: Search, last: int) -> None:
    """Give each layer a list of slots: a word that it has columns in, and their mask."""
    mark, starts, latest_word = search.mark, search.starts, search.stack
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
                latest_word[layer] = search.members[starts[layer + 1]] = v >> 6
                search.masks[starts[layer + 1]] = ZERO
                starts[layer + 1] += 1
            search.masks[starts[layer + 1] - 1] |= bit(v)
    search.cursor[:] = 0


@answers(BitsView)
def start_near(view: BitsView, search: Search, u: int, column: int) -> None:
    search.cursor[u] = column >> 6


@answers(BitsView)
def take_next(view: BitsView, search: Search, u: int, layer: int) -> int:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    end, skipped = search.starts[layer + 1], first_word(view, u)
    for slot in range(np.uint64(max(search.cursor[u], search.starts[layer])), np.uint64(end)):
        word = np.uint32(search.members[slot] - skipped)
        while rarely(word < len(row) and search.masks[slot] & row[word] != ZERO):
            v = 64 * search.members[slot] + lowest_bit(search.masks[slot] & row[word])
            search.masks[slot] ^= bit(v)
            if search.mark[v] == layer:
                search.mark[v] = GONE
                search.cursor[u] = slot
                return v
    search.cursor[u] = end
    return -1


@answers(BitsView)
def list_row(view: BitsView, search: Search, u: int, out: Array) -> int:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    count = unpack_row(row, out, 0, len(out))
    for i in range(count if first_word(view, u) else 0):
        out[i] += 64 * view.upper_start
    return count


@answers(BitsView)
def expect(view: BitsView, later: int, soon: int) -> None:
    """The hardware sees the rest of a long row coming."""
    row = view.upper[soon] if soon < len(view.upper) else view.lower[soon - len(view.upper)]
    for word in range(0, min(len(row), _OPENING), LINE_WORDS):
        prefetch(row, word)
