"""The graph as one bit per cell."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs.base import REPRESENTATIONS, Representation
from cliquefold.kernels.graphs.bitmatrix.search import BitsView
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import Listed, sums_of
from cliquefold.kernels.primitives.arrays import ONE, Array, check_array, words_for
from cliquefold.kernels.primitives.packing import row_counts, unpack
from cliquefold.kernels.primitives.transpose import transposed_words


class BitMatrix(Representation):
    """Bit `v % 64` of `words[u, v // 64]` is the arc from u to v. Bits past the end are zero."""

    name = "bits"
    array_names = ("words",)

    def __init__(self, words: Array, shape: tuple[int, int], kind: str) -> None:
        super().__init__(shape, kind)
        self.words = words

    @property
    def size(self) -> int:
        return self.words.size

    def degrees(self) -> Array:
        return row_counts(self.words)

    def decompress(self) -> Any:
        return REPRESENTATIONS["plain"](*unpack(self.words), self.shape, self.kind).describing(self)

    def to_bits(self) -> BitMatrix:
        return self

    def explicit(self) -> BitMatrix:
        return self

    def _row(self, u: int) -> Array:
        return unpack(self.words[u : u + 1])[1]

    def _has_arcs(self, rows: Array, cols: Array) -> Array:
        return self.words[rows, cols >> 6] >> (cols & 63).astype(np.uint64) & ONE == ONE

    def column_words(self) -> Array:
        """A new array with a row of bits for each column."""
        return transposed_words(self.words, self.shape[1])

    def view(self) -> BitsView:
        return BitsView(*self.shape, 0, self.words, 0, self.words[:0])

    def _double(self) -> BitsView:
        rows, n = self.shape[0], sum(self.shape)
        lower = self.column_words()
        # Rows of zeros before the transpose shift the columns to their new numbers.
        upper = transposed_words(np.pad(lower, ((rows % 64, 0), (0, 0))), rows)
        return BitsView(n, n, 0, upper, rows // 64, lower)

    def _plan(self) -> Plan:
        nothing = sums_of(self.shape, np.zeros(self.shape[0] + 1, np.int64), np.zeros(0, np.int32))
        return Plan(nothing, Listed(self.degrees(), partial(_list_band, self.words)))

    def _check_arrays(self) -> None:
        rows, cols = self.shape
        check_array("words", self.words, np.uint64, (rows, words_for(cols)))
        if cols % 64 and (self.words[:, -1] >> np.uint64(cols % 64)).any():
            raise FormatError(f"a bit is set beyond column {cols - 1}")

    def reversed(self) -> Any:
        return BitMatrix(self.column_words(), self.shape[::-1], self.kind)


def _list_band(words: Array, first: int, stop: int) -> tuple[Array, Array]:
    return unpack(words[first:stop])
