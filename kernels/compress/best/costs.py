"""What each goal costs on each representation, by the table of `prices`.

Searches stop early, so they are priced on the rows that a trial on the plain graph expands, and not
on the whole.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from cliquefold.kernels.compress.best import prices
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search.alternating import alternate, greedy_start
from cliquefold.kernels.graphs.search.breadth_first import rows_searched
from cliquefold.kernels.primitives.arrays import Array


class Model(ABC):
    measure = "predicted time"
    margin = prices.MARGIN
    effort = 1
    hub_price = prices.HUB_FOR_SEARCHES
    suits_bits = True
    plain_cost: float
    least_cost: float  # of any representation

    @abstractmethod
    def cost(self, graph: Representation) -> float:
        """Of another representation of the same graph."""


class _Size(Model):
    measure, margin, effort = "bytes", 1.0, 2
    hub_price = prices.HUB_FOR_SIZE

    def __init__(self, graph: Representation) -> None:
        self.plain_cost, self.least_cost = 4 * graph.n_arcs + 8 * (graph.shape[0] + 1), 0

    def cost(self, graph: Representation) -> float:
        return graph.nbytes


class _Product(Model):
    hub_price, suits_bits = prices.HUB_FOR_PRODUCTS, False

    def __init__(self, graph: Representation) -> None:
        self.least_cost = prices.CALL + prices.SUMMED_LIST * graph.shape[0] + graph.shape[1]
        self.plain_cost = self.least_cost + graph.n_arcs

    def cost(self, graph: Representation) -> float:
        plan = graph.plan()
        listed = 0 if plan.listed is None else prices.LISTED_ARC * int(plan.listed.lengths.sum())
        subtracting = prices.CALL + prices.SUBTRACTING_ROW * graph.shape[0] if plan.subtracts else 0
        entries = len(plan.sums.indices) + prices.SUMMED_LIST * plan.sums.shared
        return self.least_cost + entries + listed + subtracting


class _Walk(Model):
    """Work that is `_passes` over the lists of `_rows`, and over what those lead to."""

    _rows: Array
    _passes: float = 1

    def _reading(self, view: Any, form: prices.Form) -> float:
        entries = float(view.row_lengths()[self._rows].sum())
        others = form.row * len(self._rows) + form.column * view.cols + prices.RESET * view.shared
        if view.shared:
            search = view.new_search()
            alternate(view, search, self._rows, np.full(view.cols, -1, np.int32))
            opened = view.shared_lengths()[search.mark[view.cols :] >= 0]
            entries, others = entries + opened.sum(), others + prices.OPENED * len(opened)
        return self._passes * (form.entry * entries + others)


class _Search(_Walk):
    def __init__(self, graph: Representation) -> None:
        self._rows = rows_searched(graph.vertex_view(), graph.first_column)
        self.least_cost = prices.CALL + prices.VERTEX * graph.n_vertices
        self.plain_cost = self.least_cost + graph.vertex_degrees()[self._rows].sum()

    def cost(self, graph: Representation) -> float:
        return self.least_cost + self._reading(graph.vertex_view(), prices.FORMS[graph.name])


class _Matching(_Walk):
    def __init__(self, graph: Representation) -> None:
        view, degrees = graph.decompress().view(), graph.degrees()
        search = view.new_search()
        matching, free = greedy_start(view, degrees)
        self._rows = alternate(view, search, free, matching.row_of)
        paths = min(len(free), int(((search.mark >= 0) & (matching.row_of < 0)).sum()))
        # A phase reads twice, and finds most of the paths that are left. The last finds none.
        self._passes = 1 + 2 * math.ceil(math.log(1 + paths, 4))
        self._choosing = int(np.count_nonzero(degrees))
        self._visits = 2 * prices.CALL + self._passes * (
            prices.VERTEX * len(self._rows) + view.cols
        )
        self.least_cost = (
            self._visits + (plain := prices.FORMS["plain"]).greedy_row * self._choosing
        )
        self.plain_cost = self.least_cost + plain.phase * self._passes * degrees[self._rows].sum()

    def cost(self, graph: Representation) -> float:
        form = prices.FORMS[graph.name]
        greedy = form.greedy_row * self._choosing + prices.RESET * graph.size
        return self._visits + greedy + form.phase * self._reading(graph.view(), form)


MODELS: dict[str, Callable[[Representation], Model]] = {
    "size": _Size,
    "search": _Search,
    "matching": _Matching,
    "product": _Product,
}
