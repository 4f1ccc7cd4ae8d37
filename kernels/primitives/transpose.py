"""Transpose bit matrices, eight 64 × 64 blocks at a time."""

import numpy as np

from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import Array, new_words, words_for
from cliquefold.kernels.primitives.simd import (
    LINE_BITS,
    LINE_WORDS,
    line_of,
    load_line,
    stack_words,
    store_line,
    transpose_lines,
)
from cliquefold.kernels.threads import map_ranges

TILE_WORDS = 64 * LINE_WORDS
_BLOCK_WORDS = LINE_BITS * LINE_WORDS


def transposed_words(words: Array, cols: int, width: int | None = None) -> Array:
    """A row of bits for each of the `cols` columns of `words`, padded to `width` words."""
    result = new_words(cols, width or words_for(len(words)))
    map_ranges(
        lambda first, stop: transpose_into(
            words, result[first * LINE_BITS : stop * LINE_BITS], first * LINE_WORDS
        ),
        -(-cols // LINE_BITS),
        2 * words.size,
    )
    return result


@kernel
def transpose_into(source: Array, target: Array, first_word: int) -> None:
    """Fill `target` with the columns of `source` from word `first_word` on; pad with zeros."""
    block = stack_words(_BLOCK_WORDS)
    for top in range(0, len(target), LINE_BITS):
        height = min(LINE_BITS, len(target) - top)
        for left in range(0, target.shape[1], LINE_WORDS):
            width = min(LINE_WORDS, target.shape[1] - left)
            for word in range(width):
                tile = block[word * TILE_WORDS : (word + 1) * TILE_WORDS]
                _load_tile(source, 64 * (left + word), first_word + top // 64, tile)
                transpose_tile(tile)
            for i in range(64):
                transpose_lines(block, i * LINE_WORDS, TILE_WORDS)
            for i in range(height):
                copy_words(block, i * LINE_WORDS, target[top + i], left, width)


@inlined
def copy_words(source: Array, start: int, target: Array, position: int, count: int) -> None:
    """Copy up to a line."""
    if count == LINE_WORDS:
        store_line(target, position, load_line(source, start))
    else:
        for word in range(count):
            target[position + word] = source[start + word]


@inlined
def _load_tile(source: Array, top: int, left: int, tile: Array) -> None:
    height = max(0, min(64, len(source) - top))
    width = min(LINE_WORDS, source.shape[1] - left)
    if height < 64 or width < LINE_WORDS:
        tile[:] = 0
    for i in range(height):
        copy_words(source[top + i], left, tile, i * LINE_WORDS, width)


@step
def transpose_tile(tile: Array) -> None:
    """Transpose each lane of 64 lines, by swapping ever smaller off-diagonal squares."""
    size = 32
    low_halves = np.uint64(2**32 - 1)
    while size:
        mask, shift = line_of(low_halves), line_of(size)
        for pair in range(32):
            upper = (pair + (pair & -size)) * LINE_WORDS
            lower = upper + size * LINE_WORDS
            a, b = load_line(tile, upper), load_line(tile, lower)
            differ = (a >> shift ^ b) & mask
            store_line(tile, upper, a ^ differ << shift)
            store_line(tile, lower, b ^ differ)
        size >>= 1
        low_halves ^= low_halves << np.uint64(size)
