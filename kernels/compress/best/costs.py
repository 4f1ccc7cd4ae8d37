"""What each goal costs on each representation, by the table of `prices`.

A search reads little of a graph, so each candidate gets trial searches, whose steps are counted. A
matching is priced on the rows that a trial on the plain graph expands.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from cliquefold.kernels.compress.best import prices
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search.alternating import alternate, greedy_start, look_ahead
from cliquefold.kernels.graphs.search.breadth_first import ENTRIES_READ, ROWS_READ, search_work


class Model(ABC):
    measure = "predicted time"
    margin = prices.MARGIN
    effort = 1
    hub_price = prices.HUB_FOR_SEARCHES
    suits_bits = True
    beyond_bits = True  # whether hubs are worth building once bits have won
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


class _Search(Model):
    def __init__(self, graph: Representation) -> None:
        # The tails of evenly spaced arcs lie in the largest component, as a rule.
        ends = np.cumsum(graph.degrees())
        arcs = np.linspace(0, graph.n_arcs, prices.TRIAL_ROOTS + 2)[1:-1]
        self._roots = np.searchsorted(ends, arcs[arcs > 0]).astype(np.int32)
        self.least_cost = prices.SEARCH + prices.VERTEX * graph.n_vertices
        self.plain_cost = self.cost(graph.decompress().fresh())

    def cost(self, graph: Representation) -> float:
        work, view = search_work(graph, self._roots), graph.vertex_view()
        entries = work[ENTRIES_READ] + (view.shared_lengths().sum() if view.shared else 0)
        form = prices.FORMS[graph.name]
        lists = (prices.LIST + form.row) * work[ROWS_READ] + prices.OPENED * view.shared
        return self.least_cost + form.entry * entries + form.column * view.cols + lists


class _Matching(Model):
    beyond_bits = False  # dense hubs are packed into bits for the phases

    def __init__(self, graph: Representation) -> None:
        view, degrees = graph.decompress().view(), graph.degrees()
        search, plain = view.new_search(), prices.FORMS["plain"]
        matching, free = greedy_start(view, degrees, search)
        self._greedy_share = float(search.read.sum()) / max(1, graph.n_arcs)
        self._rows = alternate(view, search, free, matching.row_of)
        paths = min(len(free), int(((search.mark >= 0) & (matching.row_of < 0)).sum()))
        # A phase reads twice, and finds most of the paths that are left. The last finds none.
        self._passes = 1 + 2 * math.ceil(math.log(1 + paths, 4))
        self._choosing = int(np.count_nonzero(degrees))
        self._visits = self._passes * (prices.VERTEX * len(self._rows) + view.cols)
        self.least_cost = prices.SEARCH + plain.greedy_row * self._choosing
        self.plain_cost = self.cost(graph.decompress())
        _, left, read = look_ahead(view, degrees)
        if not len(left):
            self.plain_cost = self.least_cost + plain.entry * read

    def cost(self, graph: Representation) -> float:
        view, form = graph.view(), prices.FORMS[graph.name]
        entries = float(view.row_lengths()[self._rows].sum())
        others = form.row * len(self._rows) + form.column * view.cols + prices.RESET * view.shared
        if view.shared:
            search = view.new_search()
            alternate(view, search, self._rows, np.full(view.cols, -1, np.int32))
            opened = view.shared_lengths()[search.mark[view.cols :] >= 0]
            entries, others = entries + opened.sum(), others + prices.OPENED * len(opened)
        phases = form.phase * self._passes * (form.entry * entries + others)
        greedy = form.greedy_row * self._choosing + form.entry * self._greedy_share * graph.size
        return prices.SEARCH + greedy + self._visits + phases


MODELS: dict[str, Callable[[Representation], Model]] = {
    "size": _Size,
    "search": _Search,
    "matching": _Matching,
    "product": _Product,
}
