"""The graph with bicliques replaced by hub vertices."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs.base import MAX_VERTICES, Representation
from cliquefold.kernels.graphs.bitmatrix import BitMatrix
from cliquefold.kernels.graphs.hubs.bits import hub_words
from cliquefold.kernels.graphs.hubs.checks import check_single_paths, is_symmetric
from cliquefold.kernels.graphs.hubs.membership import has_paths
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import sums_of
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array, check_array, check_lists, offsets, unsigned
from cliquefold.kernels.primitives.lists import chosen_lists, joined_lists, transposed_lists
from cliquefold.kernels.threads import map_ranges


class HubGraph(Representation):
    """CSR over the rows and then the hubs, in which each original arc is exactly one path.

    A target `j < cols` is column j; `cols + h` is hub h, whose own list is row `rows + h`.
    A hub points only to columns and to lower-numbered hubs, so there are no cycles.
    No hub is empty or unused. Lists may be in any order.
    """

    name = "hubs"
    array_names = ("indptr", "indices")
    is_network = True

    def __init__(self, indptr: Array, indices: Array, shape: tuple[int, int], kind: str) -> None:
        super().__init__(shape, kind)
        self.indptr = indptr
        self.indices = indices

    @classmethod
    def without_hubs(cls, graph: Representation) -> HubGraph:
        plain = graph.decompress()
        return cls(plain.indptr, plain.indices, plain.shape, plain.kind)

    @property
    def n_hubs(self) -> int:
        return len(self.indptr) - 1 - self.shape[0]

    @property
    def counts(self) -> dict[str, int]:
        return {"hubs": self.n_hubs}

    @property
    def is_biclique_partition(self) -> bool:
        return bool((self.indices[self.indptr[self.shape[0]] :] < self.shape[1]).all())

    @property
    def size(self) -> int:
        return len(self.indices)

    def degrees(self) -> Array:
        def count() -> Array:
            view = self.view()
            paths, degrees = (
                np.ones(view.cols + view.shared, np.uint32),
                np.empty(view.rows, np.int64),
            )
            _count_hub_paths(view, paths)
            map_ranges(partial(_count_row_paths, view, paths, degrees), view.rows, self.size)
            return degrees

        return self.derived("degrees", count).copy()

    def _has_arcs(self, rows: Array, cols: Array) -> Array:
        return has_paths(self.view(), rows, cols)

    def draw(self, rows: Array, k: int, random: np.random.Generator) -> Array:
        """Descend by the number of columns below each entry."""

        def count() -> Array:
            _count_hub_paths(view, paths := np.ones(view.cols + view.shared, np.uint32))
            return offsets(paths[view.indices].astype(np.int64))

        view = self.view()
        before, drawn = self.derived("columns before", count), np.full(len(rows) * k, -1, np.int32)
        nodes = rows.repeat(k)
        nodes = nodes[waiting := np.flatnonzero(self.indptr[nodes] < self.indptr[nodes + 1])]
        while len(waiting):
            ranks = random.integers(before[self.indptr[nodes]], before[self.indptr[nodes + 1]])
            drawn[waiting] = self.indices[np.searchsorted(before, ranks, "right") - 1]
            waiting = waiting[drawn[waiting] >= view.cols]
            nodes = drawn[waiting].astype(np.int64) + view.rows - view.cols
        return drawn.reshape(len(rows), k)

    def is_symmetric(self) -> bool:
        return is_symmetric(self.view())

    def check_paths(self) -> None:
        check_single_paths(self.view(), self.degrees(), self.is_dense)

    @classmethod
    def first_shared_target(cls, cols: int) -> int:
        return cols

    def to_bits(self) -> BitMatrix:
        return BitMatrix(hub_words(self.view()), self.shape, self.kind).describing(self)

    def view(self) -> HubView:
        return HubView(*self.shape, self.n_hubs, self.indptr, unsigned(self.indices))

    def _double(self) -> HubView:
        (rows, cols), hubs, back = self.shape, self.n_hubs, self.reversed()
        ahead = self.indices + rows
        behind = np.where(back.indices < rows, back.indices, back.indices + cols + hubs)
        split, back_split = self.indptr[rows], back.indptr[cols]
        indptr, indices = joined_lists(
            (self.indptr[: rows + 1], ahead[:split]),
            (back.indptr[: cols + 1], behind[:back_split]),
            (self.indptr[rows:] - split, ahead[split:]),
            (back.indptr[cols:] - back_split, behind[back_split:]),
        )
        return HubView(rows + cols, rows + cols, 2 * hubs, indptr, unsigned(indices))

    def _plan(self) -> Plan:
        return Plan(sums_of(self.shape, self.indptr, self.indices))

    def _check_arrays(self) -> None:
        rows, cols = self.shape
        check_array("indptr", self.indptr, np.int64)
        hubs = max(0, self.n_hubs)
        if max(rows, cols) + hubs > MAX_VERTICES:
            raise FormatError(f"vertices and hubs exceed the limit of {MAX_VERTICES:,}")
        check_lists(self.indptr, self.indices, rows + hubs, cols + hubs)
        if (hub := _first_bad_hub(self.view())) >= 0:
            raise FormatError(f"hub {hub} is empty, or points to itself or a later hub (a cycle)")
        # An unused hub would escape the count of paths, and be an empty one in the transpose.
        used = np.zeros(cols + hubs, np.bool_)
        targets = unsigned(self.indices)
        map_ranges(lambda first, stop: _mark_used(targets[first:stop], used), self.size, self.size)
        if not used[cols:].all():
            raise FormatError(f"nothing points to hub {np.argmin(used[cols:])}")
        if (self.degrees() > cols).any():
            raise FormatError("a row has more paths than there are columns")

    def reversed(self) -> Any:
        """Reverse every arc, and the order of the hubs with them."""
        rows, cols = self.shape
        hubs = self.n_hubs
        indptr, indices = transposed_lists(self.indptr, self.indices, cols + hubs)
        np.subtract(2 * rows + hubs - 1, indices, out=indices, where=indices >= rows)
        order = np.concatenate([np.arange(cols), np.arange(cols + hubs - 1, cols - 1, -1)])
        return HubGraph(*chosen_lists(indptr, indices, order), (cols, rows), self.kind)


@inlined
def _paths_from(view: HubView, paths: Array, node: int) -> int:
    total = 0
    for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
        total += paths[target]
    return total


@kernel
def _count_hub_paths(view: HubView, paths: Array) -> None:
    """Counts stop just above the number of columns, so that damaged input cannot overflow."""
    for hub in range(view.shared):
        paths[view.cols + hub] = min(_paths_from(view, paths, view.rows + hub), view.cols + 1)


@kernel
def _count_row_paths(view: HubView, paths: Array, degrees: Array, first: int, stop: int) -> None:
    """Fill `degrees[first:stop]`, given the `paths` below each column and hub."""
    for u in range(first, stop):
        degrees[u] = _paths_from(view, paths, u)


@kernel
def _mark_used(indices: Array, used: Array) -> None:
    """Set `used` for each target. Threads may share it, as they only write True."""
    for target in indices:
        used[target] = True


@kernel
def _first_bad_hub(view: HubView) -> int:
    """The first hub that is empty or points to a hub not before it, or -1."""
    for hub in range(view.shared):
        targets = view.indices[view.indptr[view.rows + hub] : view.indptr[view.rows + hub + 1]]
        if len(targets) == 0:
            return hub
        for target in targets:
            if target >= view.cols + hub:
                return hub
    return -1
