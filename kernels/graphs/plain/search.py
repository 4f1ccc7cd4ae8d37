"""The search primitive on adjacency lists: each list is read once."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import CANDIDATE, GONE, answers, claim, lists, scratch
from cliquefold.kernels.graphs.search.batches import through_lists
from cliquefold.kernels.primitives.arrays import ONE, Array
from cliquefold.kernels.primitives.simd import rarely


class PlainSearch(NamedTuple):
    mark: Array
    read: Array  # the entries of each list that `take_next` has passed


class PlainView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array

    def row_lengths(self) -> Array:
        return np.diff(self.indptr[: self.rows + 1])

    def new_search(self) -> PlainSearch:
        return PlainSearch(scratch(self.cols), scratch(self.rows))


@answers(PlainView)
def restart(view: PlainView, search: PlainSearch) -> None:
    search.mark[:] = CANDIDATE


@answers(PlainView)
def take_all(
    view: PlainView, search: PlainSearch, u: int, layer: int, out: Array, count: int
) -> int:
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        count = claim(search, v, layer, out, count)
    return count


@answers(PlainView)
def forget(view: PlainView, search: PlainSearch, found: Array, expanded: int) -> None:
    for v in found:
        search.mark[v] = CANDIDATE


@answers(PlainView)
def regroup(view: PlainView, search: PlainSearch, last: int) -> None:
    lists.close_layers(search, last)
    search.read[:] = 0


@answers(PlainView)
def start_near(view: PlainView, search: PlainSearch, u: int, column: int) -> None:
    search.read[u] = lists.entries_below(view, u, column)


@answers(PlainView)
def take_next(view: PlainView, search: PlainSearch, u: int, layer: int) -> int:
    row = np.uint32(u)
    first, end = view.indptr[row], view.indptr[row + ONE]
    position = lists.find_marked(view.indices, first + search.read[row], end, search.mark, layer)
    search.read[row] = position - first
    if position == end:
        return -1
    v = view.indices[np.uint64(position)]
    search.mark[v] = GONE
    return v


@answers(PlainView)
def take_last(view: PlainView, search: PlainSearch, u: int, layer: int) -> int:
    row = np.uint32(u)
    first, end = view.indptr[row], view.indptr[row + ONE]
    for position in range(end - 1 - search.read[row], first - 1, -1):
        v = view.indices[np.uint64(position)]
        if rarely(search.mark[v] == np.int32(layer)):
            search.read[row], search.mark[v] = end - position, GONE
            return v
    search.read[row] = end - first
    return -1


@answers(PlainView)
def list_row(view: PlainView, search: PlainSearch, u: int, out: Array) -> int:
    row = view.indices[view.indptr[u] : view.indptr[u + 1]]
    for i in range(len(row)):
        out[i] = row[i]
    return len(row)


answers(PlainView, name="expect")(lists.prefetch_lists)
answers(PlainView, name="or_row")(lists.or_list)
answers(PlainView, name="take_batch")(through_lists)
answers(PlainView, name="witness_of")(lists.witness_in_list)
