"""An undirected graph as cliques that cover its edges."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs.base import Representation, check_shape
from cliquefold.kernels.graphs.cliques.nesting import outermost
from cliquefold.kernels.graphs.cliques.overlaps import plan_cover
from cliquefold.kernels.graphs.cliques.search import CliqueView
from cliquefold.kernels.graphs.cliques.weights import WeightedPlan, weigh_arcs
from cliquefold.kernels.graphs.expand import count_neighbours
from cliquefold.kernels.graphs.plain import Graph
from cliquefold.kernels.graphs.products.plan import Plan, TwinPlan
from cliquefold.kernels.graphs.products.sums import Sums, sums_of
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import (
    Array,
    check_array,
    check_lists,
    check_numbers,
    offsets,
    unsigned,
)
from cliquefold.kernels.primitives.lists import (
    chosen_lists,
    equal_lists,
    first_unsorted,
    holds,
    list_totals,
    transposed_lists,
)
from cliquefold.kernels.primitives.sorting import rising_order

_SOONER_LISTED = 16  # arcs for each entry, which are quicker to count than a product is to plan
_WORTH_MERGING = 2  # memberships saved for each vertex


class CliqueCover(Representation):
    """The sorted members of each clique and the cliques of each vertex, both CSR, and the loops."""

    name = "cliques"
    array_names = ("indptr", "indices", "dual_indptr", "dual_indices", "loops")
    may_outgrow_memory = True

    def __init__(
        self,
        indptr: Array,
        indices: Array,
        dual_indptr: Array,
        dual_indices: Array,
        loops: Array,
        shape: tuple[int, int],
        kind: str,
    ) -> None:
        super().__init__(shape, kind)
        self.indptr = indptr
        self.indices = indices
        self.dual_indptr = dual_indptr
        self.dual_indices = dual_indices
        self.loops = loops

    @classmethod
    def from_cliques(
        cls, indptr: Array, members: Array, n: int, loops: Array | None = None
    ) -> Self:
        """From lists of distinct members in any order. Those of fewer than two are dropped."""
        check_shape((n, n), "undirected")
        check_array("indptr", indptr, np.int64)
        check_lists(indptr, members, max(0, len(indptr) - 1), n)
        loops = np.zeros(0, np.int32) if loops is None else loops
        check_numbers("loops", loops, n)
        if len(small := np.flatnonzero(np.diff(indptr) < 2)):
            indptr, members = chosen_lists(
                indptr, members, np.delete(np.arange(len(indptr) - 1), small)
            )
        dual = transposed_lists(indptr, members, n)
        if first_unsorted(indptr, members) >= 0:
            indptr, members = transposed_lists(*dual, len(indptr) - 1)
            if (clique := first_unsorted(indptr, members)) >= 0:
                raise FormatError(f"clique {clique} repeats a member")
        return cls(indptr, members, *dual, loops, (n, n), "undirected")

    def _only(self, cliques: Array) -> CliqueCover:
        if len(cliques) == self.n_cliques:
            return self.fresh()
        lists = chosen_lists(self.indptr, self.indices, cliques)
        return CliqueCover.from_cliques(*lists, self.shape[0], self.loops)

    def well_connected(self, k: int) -> CliqueCover:
        return self._only(np.flatnonzero(np.diff(self.indptr) > k))

    def _of_classes(self, firsts: Array) -> CliqueCover:
        """A vertex for each of `firsts`, with a self-loop if it is in a clique."""
        lists = chosen_lists(self.dual_indptr, self.dual_indices, firsts)
        joined = np.flatnonzero(np.diff(lists[0])).astype(np.int32)
        cliques = transposed_lists(*lists, self.n_cliques)
        return CliqueCover.from_cliques(*cliques, len(firsts), joined)

    def _lean(self) -> CliqueCover:
        return self.derived("lean", lambda: self._only(outermost(self.view())))

    def twin_keys(self) -> Array:
        lean = self._lean()
        return equal_lists(lean.dual_indptr, lean.dual_indices, lean.n_cliques)[0]

    def induced(self, vertices: Array) -> tuple[CliqueCover, Array]:
        """Lists come by length, so that the end of each is predicted."""
        lean = self._lean()
        vertices = vertices[rising_order(np.diff(lean.dual_indptr)[vertices])]
        cover = lean._of_classes(vertices)
        lists = chosen_lists(cover.indptr, cover.indices, rising_order(np.diff(cover.indptr)))
        return CliqueCover.from_cliques(*lists, len(vertices)), vertices

    def paths(self) -> Sums | None:
        """Each sum is over neighbours of the row that uses it, so none exceeds the total."""
        plan = self.derived("paths", lambda: plan_cover(self.view()))
        return plan.sums if plan.listed is None else None

    @property
    def n_cliques(self) -> int:
        return len(self.indptr) - 1

    @property
    def counts(self) -> dict[str, int]:
        return {"cliques": self.n_cliques}

    @property
    def size(self) -> int:
        return len(self.indices) + len(self.dual_indices) + len(self.loops)

    def degrees(self) -> Array:
        def count() -> Array:
            if self.degree_bounds().sum() < _SOONER_LISTED * self.size:
                return count_neighbours(self.view(), loops=True)
            return self.totals(np.ones(self.shape[0]))

        return self.derived("degrees", count).astype(np.int64)

    def degree_bounds(self) -> Array:
        def count() -> Array:
            others = list_totals(self.dual_indptr, self.dual_indices, np.diff(self.indptr) - 1)
            return others + self.view().looped

        return self.derived("degree bounds", count)

    def decompress(self) -> Graph:
        if self.degree_bounds().sum() < 2 * self.n_arcs:
            return self._expanded()
        lean = self._only(outermost(self.view())).describing(self)
        lean.derived("degrees", self.degrees)
        return lean._expanded()

    def _has_arcs(self, rows: Array, cols: Array) -> Array:
        return np.where(rows == cols, self.view().looped[rows], self._first_shared(rows, cols) >= 0)

    def _first_shared(self, rows: Array, cols: Array) -> Array:
        _share_cliques(self.view(), rows, cols, found := np.empty(len(rows), np.int64))
        return found

    def draw(self, rows: Array, k: int, random: np.random.Generator) -> Array:
        """Draw a member of one of its cliques, and keep it only from the first that has both."""
        lean, drawn = self._lean(), np.full(len(rows) * k, -1, np.int32)
        before = lean.derived(
            "members before", lambda: offsets(np.diff(lean.indptr)[lean.dual_indices])
        )
        looped, own = self.view().looped, rows.repeat(k)
        alone = lean.dual_indptr[own] == lean.dual_indptr[own + 1]
        drawn[alone], waiting = np.where(looped[own[alone]], own[alone], -1), np.flatnonzero(~alone)
        while len(u := own[waiting]):
            ranks = random.integers(before[lean.dual_indptr[u]], before[lean.dual_indptr[u + 1]])
            places = np.searchsorted(before, ranks, "right") - 1
            cliques = lean.dual_indices[places]
            v = drawn[waiting] = lean.indices[lean.indptr[cliques] + ranks - before[places]]
            first = lean._first_shared(u, v.astype(np.int64))
            waiting = waiting[(cliques != first) | ((u == v) & ~looped[u])]
        return drawn.reshape(len(rows), k)

    @classmethod
    def list_arrays(cls, indptr: Array, indices: Array, cols: int) -> dict[str, Array]:
        check_lists(indptr, indices, len(indptr) - 1, cols)
        require_memory(8 * cols, f"a graph of {cols:,} vertices")
        arrays = indptr, indices, *transposed_lists(indptr, indices, cols)
        return dict(zip(cls.array_names, arrays, strict=False))

    def view(self) -> CliqueView:
        def build() -> CliqueView:
            looped = np.zeros(self.shape[0], np.bool_)
            looped[self.loops] = True
            dual = self.dual_indptr, unsigned(self.dual_indices)
            cliques = self.indptr, unsigned(self.indices)
            return CliqueView(*self.shape, self.n_cliques, *dual, *cliques, looped)

        return self.derived("view", build)

    def reversed(self) -> Any:
        return self.fresh()

    def _double(self) -> Any:
        raise TypeError("a clique cover is undirected, so it has no sides to tell apart")

    def _plan(self) -> Plan:
        cover, n = self._only(outermost(self.view())), self.shape[0]
        classes, firsts = equal_lists(cover.dual_indptr, cover.dual_indices, cover.n_cliques)
        memberships = np.diff(cover.dual_indptr)
        # Summing each class and handing its result back take a few passes over the vertices.
        if len(cover.indices) - memberships[firsts].sum() < _WORTH_MERGING * n:
            return plan_cover(cover.view())
        members = transposed_lists(np.arange(n + 1), classes, len(firsts))
        own = (memberships > 0).astype(np.int8) - self.view().looped
        merged = plan_cover(cover._of_classes(firsts).view())
        return TwinPlan(merged, Plan(sums_of((len(firsts), n), *members)), classes, own)

    def weighted_plan(self) -> Plan:
        if (weights := self.weights) is None:
            return self.plan()
        return self.derived("weighted plan", lambda: WeightedPlan(self.view(), weights))

    def _values(self, plain: Graph, dtype: Any) -> Array:
        if self.weights is None:
            return super()._values(plain, dtype)
        values, totals = np.empty(plain.n_arcs), np.zeros(self.shape[0])
        weigh_arcs(self.view(), self.weights, plain.indptr, unsigned(plain.indices), totals, values)
        return values.astype(dtype, copy=False)

    def _check_arrays(self) -> None:
        n = self.shape[0]
        if self.kind != "undirected":
            raise FormatError(f"a clique cover is undirected, not {self.kind}")
        check_array("indptr", self.indptr, np.int64)
        Graph(self.indptr, self.indices, (max(0, self.n_cliques), n), "bipartite").validate()
        check_numbers("loops", self.loops, n)
        if self.weights is not None:
            check_array("weights", self.weights, np.float64, (self.n_cliques,))
            if len(self.loops) or not (np.isfinite(self.weights) & (self.weights > 0)).all():
                raise FormatError("weights must be finite and positive, and leave no self-loops")
        check_array("dual_indptr", self.dual_indptr, np.int64, (n + 1,))
        check_array("dual_indices", self.dual_indices, np.int32)
        dual = transposed_lists(self.indptr, self.indices, n)
        if not all(map(np.array_equal, dual, (self.dual_indptr, self.dual_indices))):
            raise FormatError("the cliques of the vertices do not match the members of the cliques")


@kernel
def _share_cliques(view: CliqueView, rows: Array, cols: Array, found: Array) -> None:
    """Fill `found` with the first clique that has each pair of vertices, or -1."""
    for i in range(len(rows)):
        u, v, found[i] = rows[i], cols[i], -1
        for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            if holds(view.indices[view.indptr[v] : view.indptr[v + 1]], clique):
                found[i] = clique
                break
