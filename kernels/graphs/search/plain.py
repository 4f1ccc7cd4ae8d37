"""The search primitive on adjacency lists: each list is read once."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search.state import CANDIDATE, GONE, Search, answers, claim
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ONE, Array
from cliquefold.kernels.primitives.simd import prefetch, rarely


class PlainView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array

    def scratch(self) -> tuple[int, int, int, int, int]:
        return 0, 0, self.rows, 0, 0


@inlined
def close_layers(search: Search, last: int) -> None:
    mark = search.mark
    for target in range(len(mark)):
        mark[target] = last if mark[target] == CANDIDATE else mark[target]


@inlined
def find_marked(indices: Array, position: int, end: int, mark: Array, layer: int) -> Any:
    """The first position in `indices[position:end]` of a target in `layer`, or `end`."""
    for place in range(np.uint64(position), np.uint64(end)):
        if rarely(mark[indices[place]] == np.int32(layer)):
            return np.int64(place)
    return end


@inlined
def entries_below(view: Any, u: int, column: int) -> int:
    """About how many entries of u's sorted list lie below `column`."""
    first = start = view.indptr[u]
    span = view.indptr[u + 1] - first if column else 0
    while span > 8:
        span >>= 1
        start += span * (view.indices[np.uint64(start + span)] < column)
    return start - first


@answers(PlainView)
def restart(view: PlainView, search: Search) -> None:
    search.mark[:] = CANDIDATE


@answers(PlainView)
def take_all(view: PlainView, search: Search, u: int, layer: int, out: Array, count: int) -> int:
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        count = claim(search, v, layer, out, count)
    return count


@answers(PlainView)
def regroup(view: PlainView, search: Search, last: int) -> None:
    close_layers(search, last)
    search.members[:] = 0  # how far each list has been read


@answers(PlainView)
def start_near(view: PlainView, search: Search, u: int, column: int) -> None:
    search.members[u] = entries_below(view, u, column)


@answers(PlainView)
def take_next(view: PlainView, search: Search, u: int, layer: int) -> int:
    row = np.uint32(u)
    first, end = view.indptr[row], view.indptr[row + ONE]
    position = find_marked(view.indices, first + search.members[row], end, search.mark, layer)
    search.members[row] = position - first
    if position == end:
        return -1
    v = view.indices[np.uint64(position)]
    search.mark[v] = GONE
    return v


@answers(PlainView)
def list_row(view: PlainView, search: Search, u: int, out: Array) -> int:
    row = view.indices[view.indptr[u] : view.indptr[u + 1]]
    for i in range(len(row)):
        out[i] = row[i]
    return len(row)


@inlined
def prefetch_lists(view: Any, later: int, soon: int) -> None:
    """`expect` for any view whose rows run along `indptr`."""
    prefetch(view.indptr, later)
    prefetch(view.indices, view.indptr[np.uint32(soon)])


answers(PlainView, name="expect")(prefetch_lists)
