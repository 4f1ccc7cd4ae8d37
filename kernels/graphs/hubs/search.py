"""The search primitive on hubs: a hub is a candidate like a column, so it is expanded once."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    BLOCKED,
    CANDIDATE,
    GONE,
    answers,
    claim,
    lists,
    scratch,
)
from cliquefold.kernels.graphs.search.batches import through_lists
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import prefetch

_AHEAD = np.uint64(12)
_FEW = 32  # columns, which are sooner read than searched


class HubSearch(NamedTuple):
    mark: Array  # for each column and then each hub
    nodes: Array  # those that one call has yet to read or return to
    read: Array  # the entries of each list that `take_next` has passed
    dropped: Array  # the entries at the end of each list that `take_unblocked` is done with


class HubView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array

    def row_lengths(self) -> Array:
        return np.diff(self.indptr[: self.rows + 1])

    def new_search(self) -> HubSearch:
        nodes, count = scratch(max(self.cols, self.shared) + 1), self.rows + self.shared
        return HubSearch(scratch(self.cols + self.shared), nodes, scratch(count), scratch(count))

    def own_copy(self) -> "HubView":
        return self._replace(indices=self.indices.copy())

    def shared_lengths(self) -> Array:
        return np.diff(self.indptr[self.rows :])


@answers(HubView)
def restart(view: HubView, search: HubSearch) -> None:
    search.mark[:] = CANDIDATE


@answers(HubView)
def take_all(view: HubView, search: HubSearch, u: int, layer: int, out: Array, count: int) -> int:
    mark, queue = search.mark, search.nodes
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
def forget(view: HubView, search: HubSearch, found: Array, expanded: int) -> None:
    for v in found:
        search.mark[v] = CANDIDATE
    for u in found[:expanded]:
        search.nodes[0], height = u, 1
        while height:
            node, height = search.nodes[height - 1], height - 1
            for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
                if search.mark[target] != CANDIDATE:
                    search.mark[target] = CANDIDATE
                    search.nodes[height], height = target + view.rows - view.cols, height + 1


@answers(HubView)
def regroup(view: HubView, search: HubSearch, last: int) -> None:
    lists.close_layers(search, last)
    search.read[:] = 0


@answers(HubView)
def start_near(view: HubView, search: HubSearch, u: int, column: int) -> None:
    first = view.indptr[u]
    few_columns = first + _FEW < view.indptr[u + 1] and view.indices[first + _FEW] >= view.cols
    search.read[u] = 0 if few_columns else lists.entries_below(view, u, column)


@answers(HubView)
def take_next(view: HubView, search: HubSearch, u: int, layer: int) -> int:
    """A hub of an earlier layer holds no column of this one, so rows of a layer share cursors."""
    to_node = view.rows - view.cols
    node, height = np.uint32(u), ZERO
    while True:
        first, end = view.indptr[node], view.indptr[node + ONE]
        position = lists.find_marked(
            view.indices, first + search.read[node], end, search.mark, layer
        )
        search.read[node] = position - first
        if position < end:
            target = view.indices[np.uint64(position)]
            if target < view.cols:
                search.mark[target] = GONE
                return target
            search.nodes[height] = node
            node, height = np.uint32(target + to_node), height + ONE
        elif height:
            search.mark[np.uint32(node - to_node)] = GONE
            height -= ONE
            node = np.uint32(search.nodes[height])
        else:
            return -1


@answers(HubView)
def list_row(view: HubView, search: HubSearch, u: int, out: Array) -> int:
    search.nodes[0] = u
    height, count = 1, 0
    while height:
        height -= 1
        node = search.nodes[height]
        for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
            if target < view.cols:
                out[count] = target
                count += 1
            else:
                search.nodes[height] = target + view.rows - view.cols
                height += 1
    return count


@answers(HubView)
def restart_blocked(view: HubView, search: HubSearch) -> None:
    restart(view, search)
    search.dropped[:] = 0


@answers(HubView)
def take_unblocked(view: HubView, search: HubSearch, u: int, out: Array, count: int) -> int:
    queue, dropped, to_node = search.nodes, search.dropped, view.rows - view.cols
    queue[0], head, queued, blocked = u, 0, 1, False
    while head < queued:
        node, head = queue[head], head + 1
        first, end = view.indptr[node], view.indptr[node + 1]
        for target in view.indices[first : end - dropped[node]]:
            if target < view.cols:
                blocked |= search.mark[target] == BLOCKED
                count = claim(search, target, 0, out, count)
            elif search.mark[target] == CANDIDATE:
                queue[queued], queued = target + to_node, queued + 1
    for place in range(queued - 1, 0, -1):  # a hub comes after the one above it
        node = queue[place]
        left = view.indices[view.indptr[node] : view.indptr[node + 1] - dropped[node]]
        gone = lists.drop_taken(left, search.mark) if blocked else len(left)
        dropped[node] += gone
        if gone == len(left):
            search.mark[node - to_node] = 0
    return count


@answers(HubView)
def or_shared(view: HubView, search: HubSearch, lines: Array, running: Any) -> None:
    lists.gather_lines(lines, view.cols, view.indptr[view.rows :], view.indices, running)


@answers(HubView)
def find_witnesses(view: HubView, search: HubSearch, witness: Array) -> None:
    starts, of_hubs = view.indptr[view.rows :], witness[view.cols :]
    for hub in range(np.uint64(view.shared)):
        if of_hubs[hub] < 0:
            of_hubs[hub] = lists.first_witness(starts, view.indices, witness, hub)[0]


answers(HubView, name="witness_of")(lists.witness_in_list)
answers(HubView, name="expect")(lists.prefetch_lists)
answers(HubView, name="or_row")(lists.or_list)
answers(HubView, name="take_batch")(through_lists)
