"""The search primitive on a clique cover: each clique is read once.

A vertex is not its own neighbour, so the row that opens a clique leaves itself behind for the next
member that comes by.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import CANDIDATE, GONE, answers, claim, lists, scratch
from cliquefold.kernels.graphs.search.batches import through_groups
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ONE, Array


class CliqueSearch(NamedTuple):
    mark: Array  # for each vertex and then each clique
    opener: Array  # the row that first read each clique, or -1
    read: Array  # the entries that `take_next` has passed, for each vertex and then each clique
    passed: Array  # the row that each clique's `read` went past as it was the one asking, or -1
    dropped: Array  # the members at the end of each clique that `take_unblocked` is done with
    listed_by: Array  # the call of `list_row` that last saw each vertex; then the latest call


class CliqueView(NamedTuple):
    rows: int
    cols: int
    shared: int
    indptr: Array  # of each vertex's cliques
    indices: Array
    clique_starts: Array
    members: Array
    looped: Array

    def row_lengths(self) -> Array:
        return np.diff(self.indptr[: self.rows + 1])

    def new_search(self) -> CliqueSearch:
        mark, read = (scratch(self.rows + self.shared) for _ in range(2))
        opener, passed, dropped = (scratch(self.shared) for _ in range(3))
        return CliqueSearch(mark, opener, read, passed, dropped, np.zeros(self.rows + 1, np.uint32))

    def own_copy(self) -> "CliqueView":
        return self._replace(members=self.members.copy())

    def shared_lengths(self) -> Array:
        return np.diff(self.clique_starts)


@answers(CliqueView)
def restart(view: CliqueView, search: CliqueSearch) -> None:
    search.mark[:] = CANDIDATE
    search.opener[:] = -1


@answers(CliqueView)
def take_all(
    view: CliqueView, search: CliqueSearch, u: int, layer: int, out: Array, count: int
) -> int:
    mark, opener = search.mark, search.opener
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
def forget(view: CliqueView, search: CliqueSearch, found: Array, expanded: int) -> None:
    for v in found:
        search.mark[v] = CANDIDATE
    for u in found[:expanded]:
        for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            search.opener[clique], search.mark[view.cols + clique] = -1, CANDIDATE


@answers(CliqueView)
def regroup(view: CliqueView, search: CliqueSearch, last: int) -> None:
    lists.close_layers(search, last)
    search.read[:] = 0
    search.passed[:] = -1


@inlined
def _next_in_clique(view: CliqueView, search: CliqueSearch, clique: Any, u: int, layer: int) -> Any:
    mark, opener, passed = search.mark, search.opener[clique], search.passed[clique]
    if opener >= 0 and opener != u and mark[np.uint32(opener)] == layer:
        return opener
    if mark[np.uint64(view.cols) + clique] != layer:
        return -1
    if passed >= 0 and passed != u and mark[np.uint32(passed)] == layer:
        return passed
    node = np.uint64(view.rows) + clique
    first, end = view.clique_starts[clique], view.clique_starts[clique + ONE]
    position = lists.find_marked(view.members, first + search.read[node], end, mark, layer)
    if position < end and view.members[np.uint64(position)] == u:
        search.passed[clique] = u
        position = lists.find_marked(view.members, position + 1, end, mark, layer)
    search.read[node] = position - first
    return np.int64(view.members[np.uint64(position)]) if position < end else -1


@answers(CliqueView)
def take_next(view: CliqueView, search: CliqueSearch, u: int, layer: int) -> int:
    row = np.uint32(u)
    v = u if view.looped[row] and search.mark[row] == layer else -1
    first, end = view.indptr[row], view.indptr[row + ONE]
    position = first + search.read[row]
    while v < 0 and position < end:
        v = _next_in_clique(view, search, view.indices[np.uint64(position)], u, layer)
        position += v < 0
    search.read[row] = position - first
    if v >= 0:
        search.mark[np.uint32(v)] = GONE
    return v


@inlined
def _list(view: CliqueView, search: CliqueSearch, u: int, out: Array, unmet: bool) -> Any:
    """Cliques overlap, so each call stamps what it has listed."""
    listed_by = search.listed_by
    listed_by[view.rows] += 1
    if listed_by[view.rows] == 0:  # the count has wrapped around
        listed_by[:], listed_by[view.rows] = 0, 1
    stamp = listed_by[u] = listed_by[view.rows]
    out[0], count = u, np.uint64(view.looped[u])
    for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        if unmet:
            opener = search.opener[clique]
            if opener >= 0 and opener != u and search.mark[opener] == 0:
                out[count] = opener
                count, listed_by[opener] = count + np.uint64(listed_by[opener] != stamp), stamp
                continue
            search.opener[clique] = u
        for v in view.members[view.clique_starts[clique] : view.clique_starts[clique + 1]]:
            out[count] = v
            count += np.uint64(listed_by[v] != stamp)
            listed_by[v] = stamp
    return np.int64(count)


@answers(CliqueView)
def list_row(view: CliqueView, search: CliqueSearch, u: int, out: Array) -> int:
    return _list(view, search, u, out, False)


@answers(CliqueView)
def list_unmet(view: CliqueView, search: CliqueSearch, u: int, out: Array) -> int:
    return _list(view, search, u, out, True)


@answers(CliqueView)
def restart_blocked(view: CliqueView, search: CliqueSearch) -> None:
    restart(view, search)
    search.dropped[:] = 0


@answers(CliqueView)
def take_unblocked(view: CliqueView, search: CliqueSearch, u: int, out: Array, count: int) -> int:
    """Row u has been taken already, as it has in any traversal."""
    starts, dropped = view.clique_starts, search.dropped
    for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        left = view.members[starts[clique] : starts[clique + 1] - dropped[clique]]
        for v in left:
            count = claim(search, v, 0, out, count)
        dropped[clique] += lists.drop_taken(left, search.mark)
    return count


@answers(CliqueView)
def or_shared(view: CliqueView, search: CliqueSearch, lines: Array, running: Any) -> None:
    lists.gather_lines(lines, view.cols, view.clique_starts, view.members, running)


@answers(CliqueView)
def or_row(view: CliqueView, search: CliqueSearch, lines: Array, u: int, wanted: Any) -> Any:
    return lists.union_until(
        lines, view.cols, view.indices[view.indptr[u] : view.indptr[u + 1]], wanted
    )


@answers(CliqueView)
def find_witnesses(view: CliqueView, search: CliqueSearch, witness: Array) -> None:
    """A clique's witness is its opener, so that no later step reads it again."""
    for clique in range(np.uint64(view.shared)):
        if search.opener[clique] < 0:
            found = lists.first_witness(view.clique_starts, view.members, witness, clique)
            search.opener[clique] = found[0]


@answers(CliqueView)
def witness_of(view: CliqueView, search: CliqueSearch, witness: Array, u: int) -> tuple[int, int]:
    return lists.first_witness(view.indptr, view.indices, search.opener, np.uint32(u))


answers(CliqueView, name="expect")(lists.prefetch_lists)
answers(CliqueView, name="take_batch")(through_groups)
