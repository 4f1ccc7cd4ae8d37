"""The least number of arcs that separate a graph (Matula, 1987; Mansour and Schieber, 1989).

If a cut is smaller than the least degree, each side has a vertex with no arc across. So it is
enough to grow a dominating set, and find a flow from each new member to the earlier ones. Flows are
unit augmenting paths on the compressed graph. Saturated arcs are kept beside it and blocked one by
one, so a hub never lets two units through one original arc.

Departures from Feder and Motwani, section 4: the residual graph is never recompressed, and each
unit costs a search, up to the least degree for each member. Their O(n · size) does not hold.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.connectivity.arc_lists import (
    ArcLists,
    add,
    clear,
    new_arc_lists,
    remove,
    take_all_except,
)
from cliquefold.kernels.algorithms.greedy_sets import dominating_set
from cliquefold.kernels.graphs.search import new_search, restart
from cliquefold.kernels.graphs.search.state import Search, claim
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array


def least_edge_cut(along: Any, against: Any, arcs: int, limit: int) -> tuple[int, Array | None]:
    """The fewest arcs, if under `limit`, that leave a set without vertex 0; and its mask.

    `limit` must not exceed the least degree. `against` is the transpose of `along`.
    """
    n = along.cols
    # Cancelling is tried first, so an arc carries one unit at most, and a path has under n arcs.
    flows = [new_arc_lists(n, min(arcs, limit * n) + n) for _ in range(2)]
    queue, parent = np.empty((2, n), np.int32)
    members = dominating_set(against)
    search, is_sink, side = new_search(along), np.zeros(n, np.bool_), None
    for earlier, source in zip(members[:-1].tolist(), members[1:].tolist(), strict=True):
        is_sink[earlier] = True
        if (flow := _flow(along, search, source, is_sink, limit, *flows, queue, parent)) < limit:
            limit, side = flow, search.mark[:n] >= 0
    return limit, side


@kernel
def _flow(
    view: Any,
    search: Search,
    source: int,
    is_sink: Array,
    limit: int,
    sent: ArcLists,
    received: ArcLists,
    queue: Array,
    parent: Array,
) -> int:
    """Up to `limit` units. After fewer, the marks show the source's side of a minimum cut."""
    clear(sent)
    clear(received)
    for flow in range(limit):
        restart(view, search)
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
            return flow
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
