"""The search primitive on hubs: a hub is a candidate like a column, so it is expanded once."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search.plain import (
    close_layers,
    entries_below,
    find_marked,
    prefetch_lists,
)
from cliquefold.kernels.graphs.search.state import CANDIDATE, GONE, Search, answers
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import prefetch

_AHEAD = np.uint64(12)
_FEW = 32  # columns, which are sooner read than searched


class HubView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array

    def scratch(self) -> tuple[int, int, int, int, int]:
        return 0, max(self.cols, self.shared) + 1, self.rows + self.shared, 0, 0


@answers(HubView)
def restart(view: HubView, search: Search) -> None:
    search.mark[:] = CANDIDATE


@answers(HubView)
def take_all(view: HubView, search: Search, u: int, layer: int, out: Array, count: int) -> int:
    mark, queue = search.mark, search.stack
    to_node = view.rows - view.cols
    queue[0] = u
    head, queued = ZERO, ONE
    while head < queued:
        node = np.uint32(queue[head])
        prefetch(view.indices, view.indptr[np.uint32(queue[min(head + _AHEAD, queued - ONE)])])
        for position in range(np.uint64(view.indptr[node]), np.uint64(view.indptr[node + ONE])):
            target = view.indices[position]
            if mark[target] == CANDIDATE:
                mark[target] = layer
                if target < view.cols:
                    out[count] = target
                    count += 1
                else:
                    queue[queued] = target + to_node
                    queued += ONE
                    prefetch(view.indptr, target + to_node)
        head += ONE
    return count


@answers(HubView)
def regroup(view: HubView, search: Search, last: int) -> None:
    close_layers(search, last)
    search.members[:] = 0  # how far each list has been read


@answers(HubView)
def start_near(view: HubView, search: Search, u: int, column: int) -> None:
    first = view.indptr[u]
    few_columns = first + _FEW < view.indptr[u + 1] and view.indices[first + _FEW] >= view.cols
    search.members[u] = 0 if few_columns else entries_below(view, u, column)


@answers(HubView)
def take_next(view: HubView, search: Search, u: int, layer: int) -> int:
    """A hub of an earlier layer holds no column of this one, so rows of a layer share cursors."""
    to_node = view.rows - view.cols
    node, height = np.uint32(u), ZERO
    while True:
        first, end = view.indptr[node], view.indptr[node + ONE]
        position = find_marked(view.indices, first + search.members[node], end, search.mark, layer)
        search.members[node] = position - first
        if position < end:
            target = view.indices[np.uint64(position)]
            if target < view.cols:
                search.mark[target] = GONE
                return target
            search.stack[height] = node
            node, height = np.uint32(target + to_node), height + ONE
        elif height:
            search.mark[np.uint32(node - to_node)] = GONE
            height -= ONE
            node = np.uint32(search.stack[height])
        else:
            return -1


@answers(HubView)
def list_row(view: HubView, search: Search, u: int, out: Array) -> int:
    search.stack[0] = u
    height, count = 1, 0
    while height:
        height -= 1
        node = search.stack[height]
        for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
            if target < view.cols:
                out[count] = target
                count += 1
            else:
                search.stack[height] = target + view.rows - view.cols
                height += 1
    return count


answers(HubView, name="expect")(prefetch_lists)
