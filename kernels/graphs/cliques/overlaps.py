"""Exact products on a clique cover, in which an edge may lie in many cliques.

A row is the sum of its cliques, less what they count twice. Between *light* vertices, which are in
few cliques, inclusion and exclusion does that: each intersection of cliques with two or more
members is a shared sum with a sign. A *heavy* vertex would have too many intersections. Its row
subtracts each repeated meeting with a neighbour, or lists its neighbours if that is shorter, and
light rows subtract their repeated meetings with it.

Both parts keep within a budget. Vertices count as heavy until the intersections fit; and if the
repeats do not fit, no more is kept for the heavy vertices, and each product lists their arcs.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.cliques.search import CliqueView
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import Listed, sums_of
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets, unsigned
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import (
    chosen_lists,
    joined_lists,
    kept_entries,
    list_totals,
    merged_lists,
    transposed_lists,
)

Lists = tuple[Array, Array]

# Entries that each part may take: this many, or this many for each membership.
_FREE_ENTRIES = 1 << 24
_FOR_A_MEMBERSHIP = 32
_MOST_CLIQUES = 20  # of a light vertex


class _Intersections(NamedTuple):
    starts: Array
    members: Array
    signs: Array  # 0 if the intersection cancels out
    last: Array  # the highest clique in it


class _Meetings(NamedTuple):
    """Whom each row must meet one by one: a heavy row all, a light row the heavy vertices."""

    cover: CliqueView
    heavy: Array
    starts: Array  # each clique's heavy members, then all members of each
    members: Array


def plan_cover(view: CliqueView) -> Plan:
    n, budget = view.rows, max(_FREE_ENTRIES, _FOR_A_MEMBERSHIP * len(view.members))
    cliques = view.clique_starts, view.members.view(np.int32)
    dual = view.indptr, view.indices.view(np.int32)
    counts, reach = np.diff(view.indptr), list_totals(*dual, np.diff(view.clique_starts))
    # Light only where even all of a vertex's subsets cost less than listing its row.
    subsets = 1 << np.minimum(counts, _MOST_CLIQUES + 1)
    heavy = (counts > _MOST_CLIQUES) | (subsets > np.maximum(reach, 2))
    while not (found := _intersect(view, ~heavy, min(budget, int(subsets[~heavy].sum())))):
        heavy |= counts > max(1, counts[~heavy].max() - 2)
    intersections, signs = found
    heavy_starts, heavy_members = kept_entries(*cliques, heavy)
    starts, members = joined_lists((heavy_starts, heavy_members), cliques)
    meetings = _Meetings(view, heavy, starts, unsigned(members))

    listed = None
    lists_row = np.zeros(n, np.bool_)
    lengths = np.zeros(n, np.int64)
    if not _count_meetings(meetings, np.full(n, -1, np.int32), budget, lists_row, lengths):
        bounds = np.where(heavy, reach, list_totals(*dual, np.diff(heavy_starts)))
        bounds = np.minimum(bounds, n)
        listed = Listed(bounds, partial(_list_band, meetings, bounds))
        cliques, lists_row, lengths = kept_entries(*cliques, ~heavy), heavy, np.zeros(n, np.int64)
    met = _write_meetings(meetings, lists_row, lengths, 0, n)

    # Shared sums: the cliques, the intersections, then the repeats of each row that has any.
    subtracting = np.flatnonzero(~lists_row & (lengths > 0))
    repeats = chosen_lists(*met, subtracting)
    weights = np.r_[np.ones(view.shared, np.int8), signs, np.full(len(subtracting), -1, np.int8)]
    users = joined_lists(
        kept_entries(*cliques, ~lists_row),
        intersections,
        (np.arange(len(subtracting) + 1), subtracting.astype(np.int32)),
    )
    uses = transposed_lists(*users, n)
    direct = chosen_lists(*met, np.flatnonzero(lists_row))[1]
    rows = merged_lists((offsets(lengths * lists_row), direct), uses, n)
    diagonal = view.looped - list_totals(*uses, weights)
    diagonal[subtracting] -= 1  # a row is not among its own repeats
    lists = joined_lists(rows, cliques, intersections, repeats)
    return Plan(sums_of((n, n), *lists, weights, diagonal), listed)


def _intersect(view: CliqueView, light: Array, room: int) -> tuple[Lists, Array] | None:
    """The intersections that count, as lists of light vertices, and their signs; None if many."""
    cliques = view.clique_starts, view.members.view(np.int32)
    starts, members = kept_entries(*cliques, light & (np.diff(view.indptr) > 1))
    room += len(members)
    most = view.shared + room // 2
    require_memory(4 * room + 13 * most, f"the overlaps of {view.shared:,} cliques")
    found = _Intersections(
        np.empty(most + 1, np.int64),
        np.empty(room, np.uint32),
        np.empty(most, np.int8),
        np.empty(most, np.int32),
    )
    found.starts[: view.shared + 1], found.members[: len(members)] = starts, members
    found.signs[: view.shared], found.last[: view.shared] = 1, np.arange(view.shared)
    count = _refine(view, found, np.zeros(view.shared, np.int64), new_indices(view.shared))
    if count < 0:
        return None
    kept = view.shared + np.flatnonzero(found.signs[view.shared : count])
    lists = chosen_lists(found.starts[: count + 1], found.members.view(np.int32), kept)
    return lists, found.signs[kept]


@kernel
def _refine(view: CliqueView, found: _Intersections, tally: Array, touched: Array) -> int:
    """Cut each set by each later clique, and append the results. Count the sets, or return -1."""
    count, turn = view.shared, 0
    while turn < count:
        if turn & 63 == 0:
            checkpoint()
        members = found.members[found.starts[turn] : found.starts[turn + 1]]
        later, cancels = 0, False
        for v in members:
            for clique in view.indices[view.indptr[v] : view.indptr[v + 1]]:
                if clique > found.last[turn]:
                    if not tally[clique]:
                        touched[later] = clique
                        later += 1
                    tally[clique] += 1
                    # Every term below this set then has a twin with that clique and the other sign.
                    cancels |= tally[clique] == len(members) and turn >= view.shared
        if cancels:
            found.signs[turn] = 0
        for clique in touched[:later]:
            size, tally[clique] = tally[clique], 0
            if size > 1 and not cancels:
                found.starts[count + 1] = found.starts[count] + size
                if found.starts[count + 1] > len(found.members) or count + 1 == len(found.last):
                    return -1
                found.signs[count], found.last[count] = -found.signs[turn], clique
                tally[clique] = found.starts[count]  # where its next member goes; never 0
                count += 1
        for v in members:
            for clique in view.indices[view.indptr[v] : view.indptr[v + 1]]:
                if tally[clique]:
                    found.members[tally[clique]] = v
                    tally[clique] += 1
        for clique in touched[:later]:
            tally[clique] = 0
        turn += 1
    return count


@kernel
def _count_meetings(
    meetings: _Meetings, met_by: Array, budget: int, lists_row: Array, lengths: Array
) -> bool:
    """Choose the shorter list for each row. False once they pass the budget."""
    view = meetings.cover
    for u in range(view.rows):
        if u & 63 == 0:
            checkpoint()
        cliques = view.indices[view.indptr[u] : view.indptr[u + 1]]
        first = total = 0
        met_by[u], starts = u, meetings.starts[view.shared * meetings.heavy[u] :]
        if len(cliques) < 2:
            cliques = cliques[:0]  # it meets nobody twice
        for clique in cliques:
            members = meetings.members[starts[clique] : starts[clique + 1]]
            total += len(members) - meetings.heavy[u]
            for v in members:
                first += met_by[v] != u
                met_by[v] = u
        lists_row[u] = meetings.heavy[u] and first <= total - first + len(cliques)
        lengths[u] = first if lists_row[u] else total - first
        budget -= lengths[u]
        if budget < 0:
            return False
    return True


def _write_meetings(
    meetings: _Meetings, lists_row: Array, room: Array, first: int, stop: int
) -> Lists:
    """For each of these rows, whom it meets first if it is listed, else whom it meets again."""
    indptr, indices = np.zeros(stop - first + 1, np.int64), new_indices(int(room.sum()) + 1)
    met_by = np.full(meetings.cover.rows, -1, np.int32)
    _meet(meetings, met_by, lists_row, room, first, indptr, indices)
    return indptr, indices[: indptr[-1]]


def _list_band(meetings: _Meetings, bounds: Array, first: int, stop: int) -> Lists:
    return _write_meetings(
        meetings, np.ones(stop - first, np.bool_), bounds[first:stop], first, stop
    )


@kernel
def _meet(
    meetings: _Meetings,
    met_by: Array,
    lists_row: Array,
    room: Array,
    first: int,
    indptr: Array,
    indices: Array,
) -> None:
    """Fill the lists of the rows from `first` on. `room` bounds each; 0 leaves it empty."""
    view, count = meetings.cover, np.uint64(0)
    for row in range(len(room)):
        if row & 63 == 0:
            checkpoint()
        u = first + row
        starts, indptr[row + 1] = meetings.starts[view.shared * meetings.heavy[u] :], count
        if not room[row]:
            continue
        for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            for v in meetings.members[starts[clique] : starts[clique + 1]]:
                indices[count] = v
                count += np.uint64(((met_by[v] != u) == lists_row[row]) & (v != u))
                met_by[v] = u
        indptr[row + 1] = count
