"""What each goal costs on each representation.

Times are in units of one entry read from a plain list. The constants are round numbers for what the
kernels do at each step: a list that is opened or a vertex that is taken is a cache miss or two, and
a mispredicted branch. Searches stop early, so they are priced on the rows that a trial on the plain
graph expands, and not on the whole.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search import new_search
from cliquefold.kernels.graphs.search.alternating import alternate, greedy_start
from cliquefold.kernels.graphs.search.breadth_first import breadth_first_forest
from cliquefold.kernels.primitives.arrays import Array

_CALL = 20_000
_VERTEX, _OPENED, _RESET, _WORD = 12, 24, 0.25, 0.5
_GREEDY_ROW = {"plain": 40, "bits": 40, "hubs": 55, "cliques": 55, "switched": 60}
_ENTRY = {"hubs": 1.25, "cliques": 1.5, "switched": 2.5}
_SUMMED_LIST = 3
_PHASE_ENTRY = 2  # a matching tests a layer where a search tests a byte


class Model(ABC):
    measure = "predicted time"
    margin = 0.8  # another form must cost this share of the plain graph or less
    effort = 1
    hub_price = 16
    suits_bits = True
    plain_cost: float
    least_cost: float  # of any representation

    @abstractmethod
    def cost(self, graph: Representation) -> float:
        """Of another representation of the same graph."""


class _Size(Model):
    measure, margin, effort = "bytes", 1.0, 2
    hub_price = 3  # its offset takes as many bytes as two entries

    def __init__(self, graph: Representation) -> None:
        self.plain_cost, self.least_cost = 4 * graph.n_arcs + 8 * (graph.shape[0] + 1), 0

    def cost(self, graph: Representation) -> float:
        return graph.nbytes


class _Product(Model):
    hub_price, suits_bits = 2 * _SUMMED_LIST, False

    def __init__(self, graph: Representation) -> None:
        self.least_cost = _CALL + _SUMMED_LIST * graph.shape[0] + graph.shape[1]
        self.plain_cost = self.least_cost + graph.n_arcs

    def cost(self, graph: Representation) -> float:
        plan = graph.plan()
        listed = 0 if plan.listed is None else 4 * int(plan.listed.lengths.sum())
        subtracting = _CALL + 2 * plan.sums.rows if len(plan.sums.weights) else 0
        entries = len(plan.sums.indices) + _SUMMED_LIST * plan.sums.shared
        return self.least_cost + entries + listed + subtracting


class _Walk(Model):
    """Work that is `_passes` over the lists of `_rows`, and over what those lead to."""

    _rows: Array
    _passes: float = 1

    def _reading(self, view: Any, form: str) -> float:
        rows = self._rows
        if form == "bits":
            widths = np.where(rows < len(view.upper), view.upper.shape[1], view.lower.shape[1])
            return self._passes * (_WORD * widths.sum() + _OPENED * len(rows) + 2 * view.cols)
        entries = float((view.indptr[rows + 1] - view.indptr[rows]).sum())
        others = 8.0 * view.cols if form == "switched" else _RESET * view.shared
        if view.shared:
            search = new_search(view)
            alternate(view, search, rows, np.full(view.cols, -1, np.int32))
            starts = view.clique_starts if form == "cliques" else view.indptr[view.rows :]
            opened = np.diff(starts)[search.mark[view.cols :] >= 0]
            entries, others = entries + opened.sum(), others + _OPENED * len(opened)
        return self._passes * (_ENTRY[form] * entries + others)


def rows_searched(graph: Representation) -> Array:
    """The vertices whose lists a breadth-first forest reads before it can stop."""
    view, n, split = graph.vertex_view(), graph.n_vertices, graph.first_column
    forest = breadth_first_forest(view, np.arange(n, dtype=np.int32), split)
    # Rows are read until the side that they lead to is complete.
    is_column, read = forest.order >= split, np.zeros(n, np.bool_)
    for side in (is_column, ~is_column):
        for last in forest.order[side][-1:]:
            finder = forest.parent[last] if forest.parent[last] >= 0 else last
            stop = np.argmax(forest.order == finder) + 1
            read[:stop] |= ~side[:stop] if split else True
    return forest.order[read]


class _Search(_Walk):
    def __init__(self, graph: Representation) -> None:
        self._rows = rows_searched(graph)
        self.least_cost = _CALL + _VERTEX * graph.n_vertices
        self.plain_cost = self.least_cost + graph.vertex_degrees()[self._rows].sum()

    def cost(self, graph: Representation) -> float:
        return self.least_cost + self._reading(graph.vertex_view(), graph.name)


class _Matching(_Walk):
    def __init__(self, graph: Representation) -> None:
        view, degrees = graph.decompress().view(), graph.degrees()
        search = new_search(view)
        matching, free = greedy_start(view, search, degrees)
        self._rows = alternate(view, search, free, matching.row_of)
        paths = min(len(free), int(((search.mark >= 0) & (matching.row_of < 0)).sum()))
        # A phase reads twice, and finds most of the paths that are left. The last finds none.
        self._passes = 1 + 2 * math.ceil(math.log(1 + paths, 4))
        self._choosing = int(np.count_nonzero(degrees))
        self._visits = 2 * _CALL + self._passes * (_VERTEX * len(self._rows) + view.cols)
        self.least_cost = self._visits + _GREEDY_ROW["plain"] * self._choosing
        self.plain_cost = self.least_cost + _PHASE_ENTRY * self._passes * degrees[self._rows].sum()

    def cost(self, graph: Representation) -> float:
        greedy = _GREEDY_ROW[graph.name] * self._choosing + _RESET * graph.size
        # A cover drops its dead ends, which spares it most of each depth-first pass.
        weight = _PHASE_ENTRY / (2 if graph.name == "cliques" else 1)
        return self._visits + greedy + weight * self._reading(graph.view(), graph.name)


MODELS: dict[str, Callable[[Representation], Model]] = {
    "size": _Size,
    "search": _Search,
    "matching": _Matching,
    "product": _Product,
}
