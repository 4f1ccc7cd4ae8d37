"""The plain graph: sorted adjacency lists."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs.base import Labels, Representation, check_shape
from cliquefold.kernels.graphs.bitmatrix import BitMatrix
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import sums_of
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, check_lists, unsigned
from cliquefold.kernels.primitives.lists import (
    chosen_lists,
    first_unsorted,
    holds,
    joined_lists,
    kept_entries,
    transposed_lists,
)
from cliquefold.kernels.primitives.packing import pack
from cliquefold.kernels.primitives.sorting import lists_of_pairs

_WORTH_A_KERNEL = 1 << 18  # arcs; a small graph should not wait for compiled code


class Graph(Representation):
    """CSR with sorted rows and no duplicates: int64 `indptr`, int32 `indices`."""

    name = "plain"
    array_names = ("indptr", "indices")
    is_plain = is_network = True

    def __init__(self, indptr: Array, indices: Array, shape: tuple[int, int], kind: str) -> None:
        super().__init__(shape, kind)
        self.indptr = indptr
        self.indices = indices

    @classmethod
    def from_arcs(
        cls,
        rows: Any,
        cols: Any,
        shape: tuple[int, int],
        kind: str,
        labels: Labels = None,
        provenance: dict[str, Any] | None = None,
    ) -> Self:
        """From arcs in any order, repeats included. An undirected graph gains their reverses."""
        check_shape(shape, kind)
        tails, heads = _checked_ends(rows, shape[0], "row"), _checked_ends(cols, shape[1], "column")
        if len(tails) != len(heads):
            raise FormatError(f"there are {len(tails)} row indices for {len(heads)} column indices")
        count = len(tails) * (2 if kind == "undirected" else 1)
        require_memory(
            16 * count + 16 * shape[0], f"a graph with {shape[0]:,} rows and {count:,} arcs"
        )
        sort = lists_of_pairs if count >= _WORTH_A_KERNEL else _sorted_by_numpy
        graph = cls(*sort(tails, heads, int(shape[0]), kind == "undirected"), shape, kind)
        graph.labels = labels
        graph.provenance = dict(provenance or {})
        return graph

    @property
    def size(self) -> int:
        return len(self.indices)

    @property
    def n_arcs(self) -> int:
        return len(self.indices)

    def degrees(self) -> Array:
        return np.diff(self.indptr)

    def tails(self) -> Array:
        """The row of each entry of `indices`."""
        require_memory(4 * self.n_arcs, f"a list of {self.n_arcs:,} arcs")
        return np.repeat(np.arange(self.shape[0], dtype=np.int32), self.degrees())

    def decompress(self) -> Graph:
        return self

    def to_bits(self) -> BitMatrix:
        words = pack(self.indptr, self.indices, self.shape[1])
        return BitMatrix(words, self.shape, self.kind).describing(self).with_n_arcs(self.n_arcs)

    def _row(self, u: int) -> Array:
        return self.indices[self.indptr[u] : self.indptr[u + 1]]

    def draw(self, rows: Array, k: int, random: np.random.Generator) -> Array:
        drawn = np.full((len(rows), k), -1, np.int32)
        first, end = self.indptr[rows, None], self.indptr[rows + 1, None]
        some = np.flatnonzero(first < end)
        drawn[some] = self.indices[random.integers(first[some], end[some], (len(some), k))]
        return drawn

    def _has_arcs(self, rows: Array, cols: Array) -> Array:
        found = np.empty(len(rows), np.bool_)
        _search_rows(self.indptr, self.indices, rows, cols, found)
        return found

    def induced(self, vertices: Array) -> tuple[Graph, Array]:
        view, number = self.vertex_view(), np.full(self.n_vertices, -1, np.int32)
        number[vertices] = np.arange(len(vertices))
        starts, entries = chosen_lists(view.indptr, view.indices.view(np.int32), vertices)
        starts, entries = kept_entries(starts, entries, number >= 0)
        kind = "directed" if self.kind == "directed" else "undirected"
        return Graph(starts, number[entries], (len(vertices), len(vertices)), kind), vertices

    def view(self) -> PlainView:
        return PlainView(*self.shape, 0, self.indptr, unsigned(self.indices))

    def _double(self) -> PlainView:
        back, n = self.reversed(), sum(self.shape)
        indptr, indices = joined_lists((self.indptr, self.indices), (back.indptr, back.indices))
        indices[: self.n_arcs] += self.shape[0]
        return PlainView(n, n, 0, indptr, unsigned(indices))

    def _plan(self) -> Plan:
        return Plan(sums_of(self.shape, self.indptr, self.indices))

    def _check_arrays(self) -> None:
        check_lists(self.indptr, self.indices, *self.shape)
        if (row := first_unsorted(self.indptr, self.indices)) >= 0:
            raise FormatError(f"row {row} is unsorted or repeats a column")

    def reversed(self) -> Any:
        if self.is_dense:
            return self.to_bits().reversed().decompress()
        lists = transposed_lists(self.indptr, self.indices, self.shape[1])
        return Graph(*lists, self.shape[::-1], self.kind)


def _sorted_by_numpy(tails: Array, heads: Array, rows: int, both_ways: bool) -> tuple[Array, Array]:
    tails, heads = tails.astype(np.int64), heads.astype(np.int64)
    keys = np.sort(
        np.r_[tails << 32 | heads, heads << 32 | tails] if both_ways else tails << 32 | heads
    )
    keys = keys[np.diff(keys, prepend=-1) != 0]
    indptr = np.searchsorted(keys, np.arange(rows + 1, dtype=np.int64) << 32)
    return indptr.astype(np.int64, copy=False), keys.astype(np.int32)


def _checked_ends(values: Any, limit: int, side: str) -> Array:
    ends = np.asarray(values)
    if ends.ndim != 1 or (len(ends) and ends.dtype.kind not in "iu"):
        raise FormatError(f"{side} indices must be a flat array of integers")
    if len(ends) and not 0 <= int(ends.min()) <= int(ends.max()) < limit:
        wrong = ends.min() if ends.min() < 0 else ends.max()
        raise FormatError(f"{side} index {wrong} is outside 0..{limit - 1}")
    return ends


@kernel
def _search_rows(indptr: Array, indices: Array, rows: Array, cols: Array, found: Array) -> None:
    """Fill `found` with whether each sorted row holds the column paired with it."""
    for i in range(len(rows)):
        found[i] = holds(indices[indptr[rows[i]] : indptr[rows[i] + 1]], cols[i])
