"""Expand a hub graph into bits, by whichever of two walks costs less.

Row by row, a hub whose columns lie within three words is one precomputed mask: that suits many
narrow hubs. Sixty-four rows at a time, a word of row bits is pushed down through every hub: that
suits few hubs with scattered columns.
"""

import numpy as np

from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ALL, ZERO, Array, new_words, words_for
from cliquefold.kernels.primitives.simd import LINE_BITS, LINE_WORDS, bit, prefetch, stack_words
from cliquefold.kernels.primitives.transpose import TILE_WORDS, copy_words, transpose_tile
from cliquefold.kernels.threads import map_ranges

# A target's mask is three words and then the number of the first, in half a cache line.
_WINDOW = 3
_WIDE = ALL
_AHEAD = np.uint64(32)


def hub_words(view: HubView) -> Array:
    """One bit for each cell that at least one path reaches."""
    rows, cols, hubs = view.rows, view.cols, view.shared
    words = new_words(rows, words_for(cols))
    size = len(view.indices)
    stripes = words_for(rows)
    by_stripes = size + stripes * (cols + hubs + size - int(view.indptr[rows]))
    if by_stripes > 4 * size:
        masks = new_words(cols + hubs, _WINDOW + 1)
        steps = np.ones(cols + hubs, np.float32)
        _summarise(view, masks, steps)
        sample = view.indices[: view.indptr[rows] : 1 + size // 1024]
        by_rows = 3.0 * size * steps[sample].mean() if len(sample) else 0.0
        if by_rows < by_stripes:

            def walk(first: int, stop: int) -> None:
                row = np.empty(words.shape[1] + _WINDOW, np.uint64)
                stack = np.empty(cols + hubs + 1, np.int32)
                _expand_rows(view, masks, row, stack, words, first, stop)

            map_ranges(walk, rows, by_rows)
            return words

    def push(first: int, stop: int) -> None:
        reached = np.empty(cols + hubs + LINE_BITS, np.uint64)
        _expand_stripes(view, reached, words, first, stop)

    map_ranges(push, stripes, by_stripes)
    return words


@kernel
def _summarise(view: HubView, masks: Array, steps: Array) -> None:
    """Fill each target's mask, or mark it wide; add to `steps` what expanding it then takes."""
    for column in range(view.cols):
        _set_mask(masks, column, bit(column), ZERO, ZERO, np.uint64(column >> 6))
    window = stack_words(LINE_WORDS)
    for hub in range(view.shared):
        node = view.cols + hub
        targets = view.indices[view.indptr[view.rows + hub] : view.indptr[view.rows + hub + 1]]
        lowest, highest = _WIDE, ZERO
        for target in targets:
            lowest = min(lowest, masks[target, _WINDOW])
            highest = max(highest, masks[target, _WINDOW])
        narrow = highest != _WIDE and highest - lowest < _WINDOW
        if narrow:
            window[:] = 0
            for target in targets:
                for word in range(_WINDOW):
                    window[np.uint32(masks[target, _WINDOW] - lowest) + word] |= masks[target, word]
            narrow = window[_WINDOW] | window[_WINDOW + 1] == 0
        if narrow:
            _set_mask(masks, node, window[0], window[1], window[2], lowest)
        else:
            _set_mask(masks, node, ZERO, ZERO, ZERO, _WIDE)
            for target in targets:
                steps[node] += steps[target]


@inlined
def _set_mask(masks: Array, node: int, a: int, b: int, c: int, first_word: int) -> None:
    masks[node, 0], masks[node, 1], masks[node, 2], masks[node, _WINDOW] = a, b, c, first_word


@kernel
def _expand_rows(
    view: HubView, masks: Array, row: Array, stack: Array, words: Array, first: int, stop: int
) -> None:
    """Fill rows `first` to `stop` of `words`. `row` has `_WINDOW` words to spare."""
    indptr, indices = view.indptr, view.indices
    last = np.uint64(len(indices) - 1)
    for u in range(first, stop):
        row[:] = 0
        stack[0] = u
        height = 1
        while height:
            height -= 1
            node = stack[height]
            for position in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
                prefetch(masks, (_WINDOW + 1) * indices[min(position + _AHEAD, last)])
                target = indices[position]
                start = masks[target, _WINDOW]
                if start == _WIDE:
                    stack[height] = target - view.cols + view.rows
                    height += 1
                else:
                    for word in range(_WINDOW):
                        row[start + np.uint64(word)] |= masks[target, word]
        for word in range(words.shape[1]):
            words[u, word] = row[word]


@kernel
def _expand_stripes(view: HubView, reached: Array, words: Array, first: int, stop: int) -> None:
    """Fill stripes `first` to `stop` of `words`, 64 rows each. `reached` is padded by a line."""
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
