"""Up to 512 breadth-first searches at once, a bit each (Then et al., VLDB 2014).

Entering a hub costs no distance. A step reads the whole representation, so this pays only for many
sources and few steps.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import Search, or_row, or_shared
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ZERO, Array, new_words
from cliquefold.kernels.primitives.simd import (
    LINE_BITS,
    LINE_WORDS,
    any_bit,
    bit,
    line_of,
    load_line,
    popcount,
    store_line,
)
from cliquefold.kernels.threads import attend

FEWEST_TOGETHER = 32


class TooDeep(Exception):
    """A search for each source would be quicker."""


class Level(NamedTuple):
    distance: int
    lines: Array  # for each vertex, the sources at this distance from it
    counts: Array  # how many those are, by their weights
    running: Array  # whether each source has a vertex at this distance


def _as_lines(bits: Array) -> Array:
    padded = np.zeros((len(bits), LINE_BITS), np.uint8)
    padded[:, : bits.shape[1]] = bits
    return np.packbits(padded, axis=1, bitorder="little").view(np.uint64)


class Together:
    """Searches of one graph, a batch after another, which share their scratch."""

    def __init__(self, graph: Any) -> None:
        self._incoming = view = graph.vertex_view(backwards=True)
        self._search, n = view.new_search(), view.cols
        count = n + getattr(view, "spare_lines", view.shared)
        last = new_words(count, LINE_WORDS)
        # A cover's rows read only its cliques' lines, so a level can overwrite the last one.
        self._lines = last, last if hasattr(view, "members") else new_words(n, LINE_WORDS)
        self._unseen, self._counts = new_words(n, LINE_WORDS), np.empty(n)

    def levels(self, sources: Array, weights: Any = 1, skipped: Any = False) -> Iterator[Level]:
        """From distance 1 on; each holds until the next. No search enters a `skipped` vertex."""
        (last, lines), unseen, n = self._lines, self._unseen, len(self._unseen)
        weights = np.broadcast_to(weights, len(sources))
        planes = _as_lines(weights >> np.arange(int(weights.max()).bit_length())[:, None] & 1)
        running = _as_lines(np.ones((1, len(sources))))
        last[:] = 0
        _start(sources, np.broadcast_to(skipped, n).copy(), running, last, unseen)
        for distance in range(1, max(16, len(sources) // 3) + 1):
            attend()
            more = _step(
                self._incoming, self._search, last, lines, unseen, running, planes, self._counts
            )
            if not running.any():
                return
            bits = np.unpackbits(running.view(np.uint8), count=len(sources), bitorder="little")
            yield Level(distance, lines[:n], self._counts, bits.view(np.bool_))
            if not more:
                return
            if lines is not last:
                last[:n] = lines
        raise TooDeep


@kernel
def _start(sources: Array, skipped: Array, running: Array, last: Array, unseen: Array) -> None:
    """Fill `unseen`, and give each source its bit in `last`, which is zeros."""
    for v in range(len(unseen)):
        store_line(unseen, LINE_WORDS * v, line_of(ZERO) if skipped[v] else load_line(running, 0))
    for i in range(len(sources)):
        last[sources[i], i >> 6] |= bit(i)
        unseen[sources[i], i >> 6] &= ~bit(i)


@kernel
def _step(
    incoming: Any,
    search: Search,
    last: Array,
    lines: Array,
    unseen: Array,
    running: Array,
    planes: Array,
    counts: Array,
) -> bool:
    """Fill `lines` and `counts` for the level after `last`, and update `unseen` and `running`.

    `planes` has the binary digits of the sources' weights. Returns whether a level may follow.
    """
    were_running, are_running, left = load_line(running, 0), line_of(ZERO), line_of(ZERO)
    or_shared(incoming, search, last, were_running)
    for v in range(incoming.cols):
        waiting, count = load_line(unseen, LINE_WORDS * v), 0
        found = waiting & were_running
        if any_bit(found):
            found = found & or_row(incoming, search, last, v, found)
            store_line(unseen, LINE_WORDS * v, waiting ^ found)
            for plane in range(len(planes)):
                count += popcount(found & load_line(planes, LINE_WORDS * plane)) << plane
        store_line(lines, LINE_WORDS * v, found)
        counts[v], are_running, left = count, are_running | found, left | waiting ^ found
    store_line(running, 0, are_running)
    return any_bit(are_running & left)
