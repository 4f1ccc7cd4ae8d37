"""The search primitive on a clique cover: each clique is read once.

A vertex is not its own neighbour, so the row that opens a clique leaves itself behind for the next
member that comes by.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search.plain import close_layers, find_marked, prefetch_lists
from cliquefold.kernels.graphs.search.state import (
    CANDIDATE,
    GONE,
    Search,
    answers,
    claim,
)
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ONE, Array


class CliqueView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array  # of each vertex's cliques
    indices: Array
    clique_starts: Array
    members: Array
    looped: Array

    def scratch(self) -> tuple[int, int, int, int, int]:
        return 0, self.shared, self.rows + self.shared, self.shared, 1


@answers(CliqueView)
def restart(view: CliqueView, search: Search) -> None:
    search.mark[:] = CANDIDATE
    search.stack[:] = -1  # who opened each clique


@answers(CliqueView)
def take_all(view: CliqueView, search: Search, u: int, layer: int, out: Array, count: int) -> int:
    mark, opener = search.mark, search.stack
    if view.looped[u]:
        count = claim(search, u, layer, out, count)
    for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        if opener[clique] < 0:
            for v in view.members[view.clique_starts[clique] : view.clique_starts[clique + 1]]:
                if v != u:
                    count = claim(search, v, layer, out, count)
            opener[clique], mark[view.cols + clique] = u, layer
        elif opener[clique] != u:
            count = claim(search, opener[clique], layer, out, count)
    return count


@answers(CliqueView)
def regroup(view: CliqueView, search: Search, last: int) -> None:
    close_layers(search, last)
    search.members[:] = 0  # how far each list has been read
    search.starts[:] = -1  # who each clique's cursor has passed over


@answers(CliqueView)
def start_near(view: CliqueView, search: Search, u: int, column: int) -> None:
    """The rows share each clique's cursor, which is already past the columns that have gone."""


@inlined
def _next_in_clique(view: CliqueView, search: Search, clique: Any, u: int, layer: int) -> Any:
    mark, opener, passed = search.mark, search.stack[clique], search.starts[clique]
    if opener >= 0 and opener != u and mark[np.uint32(opener)] == layer:
        return opener
    if mark[np.uint64(view.cols) + clique] != layer:
        return -1
    if passed >= 0 and passed != u and mark[np.uint32(passed)] == layer:
        return passed
    node = np.uint64(view.rows) + clique
    first, end = view.clique_starts[clique], view.clique_starts[clique + ONE]
    position = find_marked(view.members, first + search.members[node], end, mark, layer)
    if position < end and view.members[np.uint64(position)] == u:
        search.starts[clique] = u
        position = find_marked(view.members, position + 1, end, mark, layer)
    search.members[node] = position - first
    return np.int64(view.members[np.uint64(position)]) if position < end else -1


@answers(CliqueView)
def take_next(view: CliqueView, search: Search, u: int, layer: int) -> int:
    row = np.uint32(u)
    v = u if view.looped[row] and search.mark[row] == layer else -1
    first, end = view.indptr[row], view.indptr[row + ONE]
    position = first + search.members[row]
    while v < 0 and position < end:
        v = _next_in_clique(view, search, view.indices[np.uint64(position)], u, layer)
        position += v < 0
    search.members[row] = position - first
    if v >= 0:
        search.mark[np.uint32(v)] = GONE
    return v


@answers(CliqueView)
def list_row(view: CliqueView, search: Search, u: int, out: Array) -> int:
    """Cliques overlap, so each call stamps what it has listed."""
    search.masks[0] += ONE
    stamp = search.mark[u] = int(search.masks[0])
    out[0], count = u, int(view.looped[u])
    for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        for v in view.members[view.clique_starts[clique] : view.clique_starts[clique + 1]]:
            out[count] = v
            count += search.mark[v] != stamp
            search.mark[v] = stamp
    return count


answers(CliqueView, name="expect")(prefetch_lists)
