"""The least number of arcs that separate a graph (Matula, 1987; Mansour and Schieber, 1989).

If a cut is smaller than the least degree, each side has a vertex with no arc across. So it is
enough to grow a dominating set, and find a flow from each new member to the earlier ones. Flows are
unit augmenting paths on the compressed graph. Saturated arcs are kept beside it and blocked one by
one, so a hub never lets two units through one original arc.

A neighbour that an earlier member dominates gives a path of two arcs at once. Each other unit takes
a search, and in an undirected graph a neighbour that is dominated from then on, so there are under
2n searches in all. `blocked` keeps each to the size of the graph and the saturated arcs, where
Feder and Motwani recompress the residual graph (theorem 4.3).
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.algorithms.connectivity.arc_lists import (
    ArcLists,
    add,
    clear,
    new_arc_lists,
    remove,
    with_room,
)
from cliquefold.kernels.algorithms.connectivity.blocked import own_copy, take_all_except
from cliquefold.kernels.graphs.search import (
    CANDIDATE,
    GONE,
    Search,
    claim,
    list_row,
    new_row,
    restart,
    restart_blocked,
    take_all,
)
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Flow(NamedTuple):
    sent: ArcLists  # the arcs that carry a unit, by tail
    received: ArcLists  # and by head
    is_sink: Array
    anchors: Array  # the member of the dominating set that each vertex has an arc to, or -1
    queue: Array
    parent: Array  # on the search's path; complemented where it goes against a unit


def least_edge_cut(along: Any, against: Any, parts: Array, limit: int) -> tuple[int, Array | None]:
    """The fewest arcs, if under `limit`, that leave a set without vertex 0; and its mask.

    `limit` must not exceed the least degree. `against` is the transpose of `along`. No such cut
    may separate two vertices with the same number in `parts`.
    """
    n, reached = along.cols, np.zeros(along.cols, np.bool_)
    sent, received = (new_arc_lists(n, 3 * n) for _ in range(2))
    members, anchors = np.empty(n, np.int32), np.full(n, -1, np.int32)
    flow = _Flow(sent, received, np.zeros(n, np.bool_), anchors, new_row(along), new_row(along))
    count = _dominate(against, against.new_search(), flow.queue, members, anchors)
    private, search, side = own_copy(along), along.new_search(), None
    for earlier, source in pairwise(members[:count].tolist()):
        flow.is_sink[earlier] = reached[parts[earlier]] = True
        units = (
            limit if reached[parts[source]] else _short_paths(along, search, flow, source, limit)
        )
        while 0 <= units < limit:
            # A path has under n arcs, and `_augment` returns while there is room for one.
            flow = flow._replace(sent=with_room(flow.sent, n), received=with_room(flow.received, n))
            units = _augment(private, search, flow, source, units, limit)
        if units < 0:
            limit, side = ~units, search.mark[:n] >= 0
    return limit, side


@kernel
def _dominate(against: Any, search: Search, row: Array, members: Array, anchors: Array) -> int:
    """Each vertex in turn is a member, unless it has an arc to one: the first is its anchor."""
    restart(against, search)
    count = 0
    for u in range(against.rows):
        if search.mark[u] == CANDIDATE:
            search.mark[u], members[count], count = GONE, u, count + 1
            for v in row[: take_all(against, search, u, 0, row, 0)]:
                anchors[v] = u
    return count


@kernel
def _short_paths(view: Any, search: Search, flow: _Flow, source: int, limit: int) -> int:
    """Start the flow with the paths through a neighbour and its anchor, unless they are enough."""
    (sent, received, is_sink, anchors, row, _), count = flow, 0
    for v in row[: list_row(view, search, source, row)]:
        row[count] = v
        count += anchors[v] >= 0 and is_sink[anchors[v]]
    if count < limit:
        clear(sent)
        clear(received)
        for v in row[:count]:
            for tail, head in ((source, np.int64(v)), (np.int64(v), np.int64(anchors[v]))):
                add(sent, tail, head)
                add(received, head, tail)
    return count


@kernel
def _augment(view: Any, search: Search, flow: _Flow, source: int, started: int, limit: int) -> int:
    """Count the units sent, up to `limit` or until the lists are nearly full.

    The count is complemented if no more can be sent: the marks then show the source's side.
    """
    sent, received, is_sink, _, queue, parent = flow
    for units in range(started, limit):
        checkpoint()
        if sent.spare[1] + view.cols > len(sent.vertex):
            return units
        restart_blocked(view, search)
        head, count, end = 0, claim(search, source, 0, queue, 0), -1
        while head < count and end < 0:
            u, before = np.int64(queue[head]), count
            head += 1
            link = received.first[u]
            while link >= 0:
                count = claim(search, received.vertex[link], 0, queue, count)
                link = received.following[link]
            backwards, count = count, take_all_except(view, search, sent, u, queue, count)
            for place in range(before, count):
                parent[queue[place]] = ~u if place < backwards else u
                end = queue[place] if is_sink[queue[place]] else end
        if end < 0:
            return ~units
        while end != source:
            tail = max(parent[end], ~parent[end])
            if parent[end] < 0:
                remove(sent, end, tail)
                remove(received, tail, end)
            else:
                add(sent, tail, end)
                add(received, end, tail)
            end = tail
    return limit
