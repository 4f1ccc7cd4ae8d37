"""The search primitive on switched lists: a switched row walks the candidates.

After Dahlhaus, Gustedt and McConnell, as Lindzey (2012) presents them. Each step of a walk takes a
candidate or passes a stored entry, so a search costs the vertices plus the stored entries, up to a
logarithmic factor for depth-first searches. Columns fall into groups, and each row complements one
group, which covers switched rows, switched columns and the two sides of a bipartite graph alike.
"""

from typing import NamedTuple

from cliquefold.kernels.graphs.search.plain import entries_below, prefetch_lists
from cliquefold.kernels.graphs.search.state import (
    BLOCKED,
    CANDIDATE,
    GONE,
    Search,
    answers,
    claim,
)
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array

GROUPS = 4


class SwitchedView(NamedTuple):
    """u → v is an arc if exactly one holds: v is stored in u, or `group[v] == walks[u]`."""

    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array
    walks: Array
    group: Array
    group_starts: Array
    by_group: Array  # the columns of each group, rising
    loopless: bool  # then no row is its own neighbour

    def scratch(self) -> tuple[int, int, int, int, int]:
        layers = max(self.rows, self.cols) + 2
        return 2 * self.rows, self.cols + 1, self.cols, GROUPS * layers + 2, 0


@answers(SwitchedView)
def restart(view: SwitchedView, search: Search) -> None:
    search.mark[:] = CANDIDATE
    search.stack[:] = -1  # the last row seen to store each column
    for place in range(view.cols):
        search.members[place] = view.by_group[place]
    for group in range(GROUPS):
        search.starts[group] = view.group_starts[group + 1]  # where its candidates end


@answers(SwitchedView)
def take_all(view: SwitchedView, search: Search, u: int, layer: int, out: Array, count: int) -> int:
    walked, stored_by, mark = view.walks[u], search.stack, search.mark
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        if mark[v] == CANDIDATE:
            stored_by[v] = u
            if view.group[v] != walked:
                count = claim(search, v, layer, out, count)
    kept = view.group_starts[walked]
    for v in search.members[kept : search.starts[walked]]:
        if stored_by[v] != u and not (view.loopless and v == u):
            count = claim(search, v, layer, out, count)
        if mark[v] == CANDIDATE or mark[v] == BLOCKED:
            search.members[kept] = v
            kept += 1
    search.starts[walked] = kept
    return count


@answers(SwitchedView)
def regroup(view: SwitchedView, search: Search, last: int) -> None:
    """Sort the columns by layer, group and number. `stack` skips over those that have gone."""
    mark, starts = search.mark, search.starts
    starts[: GROUPS * (last + 1) + 2] = 0
    for v in range(view.cols):
        if mark[v] == CANDIDATE:
            mark[v] = last
        if mark[v] >= 0:
            starts[GROUPS * mark[v] + view.group[v] + 2] += 1
    for key in range(GROUPS * (last + 1)):
        starts[key + 2] += starts[key + 1]
    for v in range(view.cols):
        if mark[v] >= 0:
            key = GROUPS * mark[v] + view.group[v] + 1
            search.members[starts[key]] = v
            starts[key] += 1
    for place in range(view.cols + 1):
        search.stack[place] = place
    for u in range(view.rows):
        search.cursor[2 * u], search.cursor[2 * u + 1] = view.indptr[u], 0


@answers(SwitchedView)
def start_near(view: SwitchedView, search: Search, u: int, column: int) -> None:
    """A row that walks needs all its entries, and skips the columns that have gone anyway."""
    if view.group_starts[view.walks[u]] == view.group_starts[view.walks[u] + 1]:
        search.cursor[2 * u] = view.indptr[u] + entries_below(view, u, column)


@inlined
def _next_present(skip: Array, place: int) -> int:
    while skip[place] != place:
        skip[place] = skip[skip[place]]
        place = skip[place]
    return place


@answers(SwitchedView)
def take_next(view: SwitchedView, search: Search, u: int, layer: int) -> int:
    """Merge the row's stored entries with the candidates of the group that it walks."""
    walked = view.walks[u]
    key = GROUPS * layer + walked
    entry, place = search.cursor[2 * u], max(search.cursor[2 * u + 1], search.starts[key])
    found = -1
    while found < 0:
        place = _next_present(search.stack, place)
        stored = view.indices[entry] if entry < view.indptr[u + 1] else view.cols
        v = search.members[place] if place < search.starts[key + 1] else view.cols
        if stored < v:
            entry += 1
            if view.group[stored] != walked and search.mark[stored] == layer:
                found = stored
        elif v == view.cols:
            break
        elif search.mark[v] != layer:
            search.stack[place] = place + 1
        else:
            place += 1
            if stored != v and not (view.loopless and v == u):
                found = v
    search.cursor[2 * u], search.cursor[2 * u + 1] = entry, place
    if found >= 0:
        search.mark[found] = GONE
    return found


@answers(SwitchedView)
def list_row(view: SwitchedView, search: Search, u: int, out: Array) -> int:
    walked = view.walks[u]
    place, end = view.group_starts[walked], view.group_starts[walked + 1]
    count = 0
    for entry in range(view.indptr[u], view.indptr[u + 1] + 1):
        stored = view.indices[entry] if entry < view.indptr[u + 1] else view.cols
        while place < end and view.by_group[place] < stored:
            out[count] = view.by_group[place]
            count += not (view.loopless and view.by_group[place] == u)
            place += 1
        if stored < view.cols and view.group[stored] != walked:
            out[count] = stored
            count += 1
        else:
            place += 1
    return count


answers(SwitchedView, name="expect")(prefetch_lists)
