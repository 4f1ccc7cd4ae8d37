"""Expand a hub graph into bits, by whichever of two walks costs less.

Row by row, a hub whose columns lie within four words is one precomputed mask: that suits many
narrow hubs. Sixty-four rows at a time, a word of row bits is pushed down through every hub: that
suits few hubs with scattered columns.
"""

import numpy as np

from cliquefold.kernels.graphs.arrays import ZERO, Array, new_words, words_for
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.simd import LINE_BITS, LINE_WORDS, bit, prefetch, stack_words
from cliquefold.kernels.graphs.transpose import TILE_WORDS, copy_words, transpose_tile
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.threads import map_ranges

_WINDOW = 4
_WIDE = -1


def hub_words(view: HubView) -> Array:
    """One bit for each cell that at least one path reaches."""
    rows, cols, hubs = view.rows, view.cols, view.shared
    words = new_words(rows, words_for(cols))
    size = len(view.indices)
    stripes = words_for(rows)
    by_stripes = size + stripes * (cols + hubs + size - int(view.indptr[rows]))
    if by_stripes > 4 * size:
        first_word = np.empty(cols + hubs, np.int32)
        masks = new_words(cols + hubs, _WINDOW, zeroed=True)
        steps = np.ones(cols + hubs, np.float32)
        _summarise(view, first_word, masks, steps)
        sample = view.indices[: view.indptr[rows] : 1 + size // 1024]
        by_rows = 3.0 * size * steps[sample].mean() if len(sample) else 0.0
        if by_rows < by_stripes:

            def walk(first: int, stop: int) -> None:
                row = np.empty(words.shape[1] + _WINDOW, np.uint64)
                stack = np.empty(cols + hubs + 1, np.int32)
                _expand_rows(view, first_word, masks, row, stack, words, first, stop)

            map_ranges(walk, rows, by_rows)
            return words

    def push(first: int, stop: int) -> None:
        reached = np.empty(cols + hubs + LINE_BITS, np.uint64)
        _expand_stripes(view, reached, words, first, stop)

    map_ranges(push, stripes, by_stripes)
    return words


@kernel
def _summarise(view: HubView, first_word: Array, masks: Array, steps: Array) -> None:
    for column in range(view.cols):
        first_word[column] = column >> 6
        masks[column, 0] = bit(column)
    for hub in range(view.shared):
        node = view.cols + hub
        targets = view.indices[view.indptr[view.rows + hub] : view.indptr[view.rows + hub + 1]]
        lowest = view.cols
        for target in targets:
            lowest = min(lowest, first_word[target])
        narrow = lowest != _WIDE
        for target in targets if narrow else targets[:0]:
            shift = first_word[target] - lowest
            for word in range(_WINDOW):
                if word + shift < _WINDOW:
                    masks[node, word + shift] |= masks[target, word]
                elif masks[target, word]:
                    narrow = False
        first_word[node] = lowest if narrow else _WIDE
        if not narrow:
            for target in targets:
                steps[node] += steps[target]


@kernel
def _expand_rows(
    view: HubView,
    first_word: Array,
    masks: Array,
    row: Array,
    stack: Array,
    words: Array,
    first: int,
    stop: int,
) -> None:
    indptr, indices = view.indptr, view.indices
    for u in range(first, stop):
        row[:] = 0
        stack[0] = u
        height = 1
        while height:
            height -= 1
            node = stack[height]
            for position in range(indptr[node], indptr[node + 1]):
                prefetch(masks, _WINDOW * indices[min(position + 16, len(indices) - 1)])
                target = indices[position]
                start = first_word[target]
                if start == _WIDE:
                    stack[height] = target - view.cols + view.rows
                    height += 1
                else:
                    for word in range(_WINDOW):
                        row[np.uint32(start + word)] |= masks[target, word]
        for word in range(words.shape[1]):
            words[u, word] = row[word]


@kernel
def _expand_stripes(view: HubView, reached: Array, words: Array, first: int, stop: int) -> None:
    indptr, indices = view.indptr, view.indices
    tile = stack_words(TILE_WORDS)
    for top in range(64 * first, min(64 * stop, view.rows), 64):
        height = min(64, view.rows - top)
        reached[:] = 0
        for u in range(top, top + height):
            for target in indices[indptr[u] : indptr[u + 1]]:
                reached[target] |= bit(u)
        for hub in range(view.shared - 1, -1, -1):
            users = reached[view.cols + hub]
            if users:
                reached[view.cols + hub] = ZERO
                for target in indices[indptr[view.rows + hub] : indptr[view.rows + hub + 1]]:
                    reached[target] |= users
        for left in range(0, words.shape[1], LINE_WORDS):
            for lane in range(LINE_WORDS):
                for i in range(64):
                    tile[i * LINE_WORDS + lane] = reached[64 * (left + lane) + i]
            transpose_tile(tile)
            width = min(LINE_WORDS, words.shape[1] - left)
            for i in range(height):
                copy_words(tile, i * LINE_WORDS, words[top + i], left, width)
