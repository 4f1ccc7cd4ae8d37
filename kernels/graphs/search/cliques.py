"""The search primitive on a clique cover: each clique is read once.

A vertex is not its own neighbour, so the row that opens a clique leaves itself behind for the next
member that comes by.
"""

from typing import NamedTuple

from cliquefold.kernels.graphs.search.plain import find_marked, prefetch_lists
from cliquefold.kernels.graphs.search.state import (
    BLOCKED,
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
        return self.rows + self.shared, self.shared, self.shared, 0, 1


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
            finished = True
            for v in view.members[view.clique_starts[clique] : view.clique_starts[clique + 1]]:
                if v != u:
                    finished &= mark[v] != BLOCKED
                    count = claim(search, v, layer, out, count)
            if finished:
                opener[clique], mark[view.cols + clique] = u, layer
        elif opener[clique] != u:
            count = claim(search, opener[clique], layer, out, count)
    return count


@answers(CliqueView)
def regroup(view: CliqueView, search: Search, last: int) -> None:
    for target in range(len(search.mark)):
        if search.mark[target] == CANDIDATE:
            search.mark[target] = last
    for u in range(view.rows):
        search.cursor[u] = view.indptr[u]
    for clique in range(view.shared):
        search.cursor[view.rows + clique] = view.clique_starts[clique]
    search.members[:] = -1  # who each clique's cursor has passed over


@inlined
def _next_in_clique(view: CliqueView, search: Search, clique: int, u: int, layer: int) -> int:
    for left_behind in (search.stack[clique], search.members[clique]):
        if left_behind >= 0 and left_behind != u and search.mark[left_behind] == layer:
            return left_behind
    if search.mark[view.cols + clique] != layer:
        return -1
    node, end = view.rows + clique, view.clique_starts[clique + 1]
    while True:
        search.cursor[node] = find_marked(
            view.members, search.cursor[node], end, search.mark, layer
        )
        if search.cursor[node] == end:
            return -1
        if view.members[search.cursor[node]] != u:
            return view.members[search.cursor[node]]
        search.members[clique] = u
        search.cursor[node] += 1


@answers(CliqueView)
def take_next(view: CliqueView, search: Search, u: int, layer: int) -> int:
    v = u if view.looped[u] and search.mark[u] == layer else -1
    while v < 0 and search.cursor[u] < view.indptr[u + 1]:
        v = _next_in_clique(view, search, view.indices[search.cursor[u]], u, layer)
        search.cursor[u] += v < 0
    if v >= 0:
        search.mark[v] = GONE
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
