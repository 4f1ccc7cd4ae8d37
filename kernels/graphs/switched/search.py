"""The search primitive on switched lists: a switched row walks the candidates.

After Dahlhaus, Gustedt and McConnell, as Lindzey (2012) presents them. Each step of a walk takes a
candidate or passes a stored entry, so a search costs the vertices plus the stored entries, up to a
logarithmic factor for depth-first searches. Columns fall into groups, and each row complements one
group, which covers switched rows, switched columns and the two sides of a bipartite graph alike.
"""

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
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ZERO, Array
from cliquefold.kernels.primitives.simd import LINE_WORDS, line_of, load_line, store_line

GROUPS = 4


class SwitchedSearch(NamedTuple):
    mark: Array
    columns: Array  # those left to walk: by group, or after `regroup` by layer and then group
    ends: Array  # of each group's candidates in `columns`
    stored_by: Array  # the last row seen to store each column
    starts: Array  # of each layer's groups in `columns`
    skip: Array  # for each place in `columns`, itself or a later one if its column has gone
    resume: Array  # for each row, its next stored entry and its next place in `columns`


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
    place: Array  # of each column in `by_group`
    loopless: bool  # then no row is its own neighbour

    @property
    def spare_lines(self) -> int:
        return self.cols + GROUPS

    def row_lengths(self) -> Array:
        return np.diff(self.indptr[: self.rows + 1])

    def new_search(self) -> SwitchedSearch:
        mark, columns, stored_by = (scratch(self.cols) for _ in range(3))
        starts, skip = scratch(GROUPS * (max(self.rows, self.cols) + 2) + 2), scratch(self.cols + 1)
        resume = scratch(2 * self.rows, np.int64)
        return SwitchedSearch(mark, columns, scratch(GROUPS), stored_by, starts, skip, resume)


@answers(SwitchedView)
def restart(view: SwitchedView, search: SwitchedSearch) -> None:
    search.mark[:] = CANDIDATE
    search.stored_by[:] = -1
    for place in range(view.cols):
        search.columns[place] = view.by_group[place]
    for group in range(GROUPS):
        search.ends[group] = view.group_starts[group + 1]


@answers(SwitchedView)
def take_all(
    view: SwitchedView, search: SwitchedSearch, u: int, layer: int, out: Array, count: int
) -> int:
    walked, stored_by, mark = view.walks[u], search.stored_by, search.mark
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        if mark[v] == CANDIDATE:
            stored_by[v] = u
            if view.group[v] != walked:
                count = claim(search, v, layer, out, count)
    kept = view.group_starts[walked]
    for v in search.columns[kept : search.ends[walked]]:
        if stored_by[v] != u and not (view.loopless and v == u):
            count = claim(search, v, layer, out, count)
        if mark[v] == CANDIDATE or mark[v] == BLOCKED:
            search.columns[kept] = v
            kept += 1
    search.ends[walked] = kept
    return count


@answers(SwitchedView)
def regroup(view: SwitchedView, search: SwitchedSearch, last: int) -> None:
    """Sort the columns by layer, group and number."""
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
            search.columns[starts[key]] = v
            starts[key] += 1
    for place in range(view.cols + 1):
        search.skip[place] = place
    for u in range(view.rows):
        search.resume[2 * u], search.resume[2 * u + 1] = view.indptr[u], 0


@answers(SwitchedView)
def start_near(view: SwitchedView, search: SwitchedSearch, u: int, column: int) -> None:
    """A row that walks needs all its entries, and skips the columns that have gone anyway."""
    if view.group_starts[view.walks[u]] == view.group_starts[view.walks[u] + 1]:
        search.resume[2 * u] = view.indptr[u] + lists.entries_below(view, u, column)


@inlined
def _next_present(skip: Array, place: int) -> int:
    while skip[place] != place:
        skip[place] = skip[skip[place]]
        place = skip[place]
    return place


@answers(SwitchedView)
def take_next(view: SwitchedView, search: SwitchedSearch, u: int, layer: int) -> int:
    """Merge the row's stored entries with the candidates of the group that it walks."""
    walked = view.walks[u]
    key = GROUPS * layer + walked
    entry, place = search.resume[2 * u], max(search.resume[2 * u + 1], search.starts[key])
    found = -1
    while found < 0:
        place = _next_present(search.skip, place)
        stored = view.indices[entry] if entry < view.indptr[u + 1] else view.cols
        v = search.columns[place] if place < search.starts[key + 1] else view.cols
        if stored < v:
            entry += 1
            if view.group[stored] != walked and search.mark[stored] == layer:
                found = stored
        elif v == view.cols:
            break
        elif search.mark[v] != layer:
            search.skip[place] = place + 1
        else:
            place += 1
            if stored != v and not (view.loopless and v == u):
                found = v
    search.resume[2 * u], search.resume[2 * u + 1] = entry, place
    if found >= 0:
        search.mark[found] = GONE
    return found


@answers(SwitchedView)
def list_row(view: SwitchedView, search: SwitchedSearch, u: int, out: Array) -> int:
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


@inlined
def _node(view: SwitchedView, lines: Array, node: int) -> Any:
    """Of a segment tree whose leaves are the columns, group by group."""
    leaf = node - view.cols
    line = np.int64(view.by_group[leaf]) if leaf >= 0 else view.cols + GROUPS + node
    return load_line(lines, LINE_WORDS * line)


@inlined
def _union_between(view: SwitchedView, lines: Array, first: int, stop: int) -> Any:
    found, low, high = line_of(ZERO), first + view.cols, stop + view.cols
    while low < high:
        if low & 1:
            found = found | _node(view, lines, low)
        if high & 1:
            found = found | _node(view, lines, high - 1)
        low, high = (low + 1) >> 1, high >> 1
    return found


@answers(SwitchedView)
def or_shared(view: SwitchedView, search: SwitchedSearch, lines: Array, running: Any) -> None:
    for node in range(view.cols - 1, 0, -1):
        both = _node(view, lines, 2 * node) | _node(view, lines, 2 * node + 1)
        store_line(lines, LINE_WORDS * (view.cols + GROUPS + node), both)
    for group in range(GROUPS):
        whole = _union_between(view, lines, view.group_starts[group], view.group_starts[group + 1])
        store_line(lines, LINE_WORDS * (view.cols + group), whole)


@answers(SwitchedView)
def or_row(view: SwitchedView, search: SwitchedSearch, lines: Array, u: int, wanted: Any) -> Any:
    """The stretches of the walked group between the columns that u misses, and u's others."""
    walked, found = view.walks[u], line_of(ZERO)
    within_reach = wanted & load_line(lines, LINE_WORDS * (view.cols + walked))
    first = view.group_starts[walked]
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        if view.group[v] != walked:
            found = found | load_line(lines, LINE_WORDS * v)
        elif lists.lacks(found, within_reach):
            found = found | _union_between(view, lines, first, view.place[v])
            first = view.place[v] + 1
        if not lists.lacks(found, wanted):
            return found
    if lists.lacks(found, within_reach):
        found = found | _union_between(view, lines, first, view.group_starts[walked + 1])
    return found


answers(SwitchedView, name="expect")(lists.prefetch_lists)
