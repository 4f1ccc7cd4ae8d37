"""The search primitive on adjacency lists: each list is read once."""

from typing import Any, NamedTuple

from cliquefold.kernels.graphs.search.state import CANDIDATE, GONE, Search, answers, claim
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.simd import prefetch


class PlainView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array

    def scratch(self) -> tuple[int, int, int, int, int]:
        return self.rows, 0, 0, 0, 0


@inlined
def rewind(view: Any, search: Search, last: int) -> None:
    """`regroup` for any view whose cursors run along `indptr`."""
    for target in range(len(search.mark)):
        if search.mark[target] == CANDIDATE:
            search.mark[target] = last
    for node in range(len(view.indptr) - 1):
        search.cursor[node] = view.indptr[node]


@inlined
def find_marked(indices: Array, position: int, end: int, mark: Array, layer: int) -> int:
    """The first position in `indices[position:end]` of a target in `layer`, or `end`."""
    rest = indices[position:end]
    for i in range(len(rest)):
        if mark[rest[i]] == layer:
            return position + i
    return end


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
    rewind(view, search, last)


@answers(PlainView)
def take_next(view: PlainView, search: Search, u: int, layer: int) -> int:
    end = view.indptr[u + 1]
    position = find_marked(view.indices, search.cursor[u], end, search.mark, layer)
    search.cursor[u] = position
    if position == end:
        return -1
    v = view.indices[position]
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
    prefetch(view.indices, view.indptr[soon])


answers(PlainView, name="expect")(prefetch_lists)
