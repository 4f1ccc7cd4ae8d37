"""A·x on every representation: sum each shared node once, then each row.

Sums run in a fixed order, so results do not depend on the thread count. A bit matrix and a clique
cover list each row first; cliques overlap, and that counts every edge once.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.search import list_row, new_row, new_search, operation
from cliquefold.kernels.graphs.search.bits import BitsView
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.search.plain import PlainView
from cliquefold.kernels.graphs.search.state import Search, answers
from cliquefold.kernels.graphs.search.switched import GROUPS, SwitchedView
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.threads import map_ranges

_sum_shared = operation("sum_shared")
_sum_row = operation("sum_row")


def multiply(view: Any, x: Array) -> Array:
    """For each row, the sum of `x` over its neighbours."""
    values = np.empty(view.cols + view.shared + GROUPS)
    values[: view.cols] = x
    _prepare(view, values)
    result = np.empty(view.rows)
    map_ranges(
        lambda first, stop: _rows(
            view,
            new_search(view, isinstance(view, CliqueView)),
            new_row(view),
            values,
            result,
            first,
            stop,
        ),
        view.rows,
        sum(part.size for part in view if isinstance(part, np.ndarray)),
    )
    return result


@kernel
def _prepare(view: Any, values: Array) -> None:
    _sum_shared(view, values)


@kernel
def _rows(
    view: Any, search: Search, row: Array, values: Array, result: Array, first: int, stop: int
) -> None:
    for u in range(first, stop):
        result[u] = _sum_row(view, search, row, values, u)


@inlined
def _total(values: Array, targets: Array) -> float:
    """Four running sums, so that additions do not wait for each other."""
    a = b = c = d = 0.0
    for four in range(len(targets) >> 2):
        a += values[targets[4 * four]]
        b += values[targets[4 * four + 1]]
        c += values[targets[4 * four + 2]]
        d += values[targets[4 * four + 3]]
    for target in targets[len(targets) & -4 :]:
        a += values[target]
    return a + b + (c + d)


@answers(PlainView, BitsView, CliqueView, name="sum_shared")
def _nothing_shared(view: Any, values: Array) -> None:
    """Their rows read the columns' values alone."""


@answers(HubView, name="sum_shared")
def _sum_hubs(view: HubView, values: Array) -> None:
    starts = view.indptr[view.rows :]
    for hub in range(view.shared):
        total = 0.0
        for target in view.indices[starts[hub] : starts[hub + 1]]:
            total += values[target]
        values[view.cols + hub] = total


@answers(SwitchedView, name="sum_shared")
def _sum_groups(view: SwitchedView, values: Array) -> None:
    for group in range(GROUPS):
        members = view.by_group[view.group_starts[group] : view.group_starts[group + 1]]
        values[view.cols + group] = _total(values, members)


@answers(PlainView, HubView, name="sum_row")
def _sum_list(view: Any, search: Search, row: Array, values: Array, u: int) -> float:
    return _total(values, view.indices[view.indptr[u] : view.indptr[u + 1]])


@answers(BitsView, CliqueView, name="sum_row")
def _sum_listed(view: Any, search: Search, row: Array, values: Array, u: int) -> float:
    return _total(values, row[: list_row(view, search, u, row)].view(np.uint32))


@answers(SwitchedView, name="sum_row")
def _sum_switched(view: SwitchedView, search: Search, row: Array, values: Array, u: int) -> float:
    walked = view.walks[u]
    total = values[view.cols + walked]
    if view.loopless and view.group[u] == walked:
        total -= values[u]
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        total += values[v] * (1 - 2 * (view.group[v] == walked))
    return total
