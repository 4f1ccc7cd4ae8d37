"""The graph as partially complemented adjacency lists."""

from __future__ import annotations

from typing import Any

import numpy as np

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs.base import Representation
from cliquefold.kernels.graphs.bitmatrix import BitMatrix
from cliquefold.kernels.graphs.plain import Graph
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import sums_of
from cliquefold.kernels.graphs.switched.search import GROUPS, SwitchedView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import (
    ONE,
    Array,
    check_array,
    check_numbers,
    new_indices,
    offsets,
)
from cliquefold.kernels.primitives.packing import pack

_PROBES = 3
_PROBE_BITS = 18  # sums over 2³¹ columns stay exact in float64


class SwitchedGraph(Representation):
    """Sorted CSR lists, in which the cells of a switched row or column are complemented.

    A cell whose row and column are both switched is stored as it is. If `loopless` holds one true
    value, the diagonal is empty whatever is switched, and is not stored.
    """

    name = "switched"
    array_names = ("indptr", "indices", "switched_rows", "switched_cols", "loopless")

    def __init__(
        self,
        indptr: Array,
        indices: Array,
        switched_rows: Array,
        switched_cols: Array,
        loopless: Array,
        shape: tuple[int, int],
        kind: str,
    ) -> None:
        super().__init__(shape, kind)
        self.indptr = indptr
        self.indices = indices
        self.switched_rows = switched_rows
        self.switched_cols = switched_cols
        self.loopless = loopless

    @property
    def size(self) -> int:
        return len(self.indices) + len(self.switched_rows) + len(self.switched_cols)

    def degrees(self) -> Array:
        def count() -> Array:
            view, missing = self._walked(), np.empty(self.shape[0], np.int64)
            _count_missing(view, missing)
            walked = np.diff(view.group_starts)[view.walks] + _diagonal(view)
            return walked + np.diff(self.indptr) - 2 * missing

        return self.derived("degrees", count).copy()

    def _has_arcs(self, rows: Array, cols: Array) -> Array:
        view = self._walked()
        found = self._stored().has_arcs(rows, cols) ^ (view.group[cols] == view.walks[rows])
        return found & ~(view.loopless & (rows == cols))

    def is_symmetric(self) -> bool:
        """Freivalds' test, unseeded so that no file can be made to suit it."""
        back, random = self.reversed(), np.random.default_rng()
        probes = random.integers(1 << _PROBE_BITS, size=(_PROBES, self.shape[0]))
        return all(np.array_equal(self.multiply(x), back.multiply(x)) for x in probes)

    def to_bits(self) -> BitMatrix:
        words = pack(self.indptr, self.indices, self.shape[1])
        switch_words(words, self.shape[1], self.switched_rows, self.switched_cols, self.loopless[0])
        return BitMatrix(words, self.shape, self.kind).describing(self)

    @property
    def searches_upwards(self) -> bool:
        """A row that walks the candidates needs no such help."""
        return self._is_unswitched

    @property
    def _is_unswitched(self) -> bool:
        """Then it is plain lists, whose search notes nothing and reads in batches."""
        return self.size == len(self.indices)

    def view(self) -> SwitchedView | PlainView:
        return self._stored().view() if self._is_unswitched else self._walked()

    def _walked(self) -> SwitchedView:
        def build() -> SwitchedView:
            rows, cols = self._flags()
            return _view(self._stored().view(), rows ^ 1, cols, bool(self.loopless[0]))

        return self.derived("view", build)

    def reversed(self) -> Any:
        lists = self._stored().reversed()
        sides = self.switched_cols, self.switched_rows
        return SwitchedGraph(
            lists.indptr, lists.indices, *sides, self.loopless, lists.shape, self.kind
        )

    def _double(self) -> SwitchedView | PlainView:
        stored = self._stored()
        if self._is_unswitched:
            return stored.doubled_view()
        if self.loopless[0]:  # once the sides are apart, the diagonal needs entries of its own
            own = np.setxor1d(self.switched_rows, self.switched_cols)
            tails, heads = np.r_[stored.tails(), own], np.r_[stored.indices, own]
            stored = Graph.from_arcs(tails, heads, self.shape, "bipartite")
        rows, cols = self._flags()
        return _view(stored.doubled_view(), np.r_[rows ^ 1, cols ^ 3], np.r_[rows ^ 2, cols], False)

    def _plan(self) -> Plan:
        """A row is the total of the group that it walks, less what it misses, plus its others."""
        if self._is_unswitched:
            return self._stored().plan()
        view, missing = self._walked(), np.empty(self.shape[0], np.int64)
        _count_missing(view, missing)
        misses = missing > 0
        own = np.diff(self.indptr) - missing + 1 + misses
        indptr = offsets(np.r_[own, np.diff(view.group_starts), missing[misses]])
        indices = new_indices(int(indptr[-1]))
        indices[indptr[view.rows] : indptr[view.rows + GROUPS]] = view.by_group
        _split_missing(view, missing, indptr, indices)
        weights = np.r_[np.ones(GROUPS), -np.ones(np.count_nonzero(misses))]
        diagonal = _diagonal(view) if view.loopless else weights[:0]
        return Plan(sums_of(self.shape, indptr, indices, weights, diagonal))

    def _stored(self) -> Graph:
        return Graph(self.indptr, self.indices, self.shape, "bipartite")

    def _flags(self) -> tuple[Array, Array]:
        rows, cols = (np.zeros(count, np.uint8) for count in self.shape)
        rows[self.switched_rows] = cols[self.switched_cols] = 1
        return rows, cols

    def _check_arrays(self) -> None:
        stored = self._stored()
        stored.validate()
        check_numbers("switched_rows", self.switched_rows, self.shape[0])
        check_numbers("switched_cols", self.switched_cols, self.shape[1])
        check_array("loopless", self.loopless, np.bool_, (1,))
        if self.loopless[0] and (
            self.kind == "bipartite" or (stored.tails() == self.indices).any()
        ):
            raise FormatError("a loopless graph is bipartite, or stores a cell of its diagonal")


def switch_words(words: Array, cols: int, rows: Array, columns: Array, loopless: bool) -> None:
    """Complement these rows and columns of a bit matrix, in place."""
    masks = pack(
        offsets(np.array([len(columns), cols])), np.r_[columns, :cols].astype(np.int32), cols
    )
    words ^= masks[0]
    words[rows] ^= masks[1]
    if loopless:
        own = np.arange(cols, dtype=np.uint64)
        words[own, own >> 6] &= ~(ONE << (own & 63))


def _view(stored: PlainView, walks: Array, group: Array, loopless: bool) -> SwitchedView:
    starts = offsets(np.bincount(group, minlength=GROUPS))
    by_group = np.argsort(group, kind="stable").astype(np.uint32)
    place = np.argsort(by_group).astype(np.int32)
    return SwitchedView(*stored, walks, group, starts, by_group, place, loopless)


def _diagonal(view: SwitchedView) -> Array:
    """-1 for each row of a loopless graph that is in the group that it walks."""
    return -(view.group == view.walks).astype(np.int64) if view.loopless else np.zeros(1, np.int64)


@kernel
def _count_missing(view: SwitchedView, missing: Array) -> None:
    """Fill `missing` with each row's stored entries that lie in the group that it walks."""
    for u in range(view.rows):
        count = 0
        for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            count += view.group[v] == view.walks[u]
        missing[u] = count


@kernel
def _split_missing(view: SwitchedView, missing: Array, indptr: Array, indices: Array) -> None:
    """Fill the plan's lists: a row's other entries, and a shared sum of those that it misses."""
    node = GROUPS
    for u in range(view.rows):
        own, missed = indptr[u], indptr[view.rows + node]
        for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            if view.group[v] == view.walks[u]:
                indices[missed] = v
                missed += 1
            else:
                indices[own] = v
                own += 1
        indices[own] = view.cols + view.walks[u]
        if missing[u]:
            indices[own + 1] = view.cols + node
            node += 1
