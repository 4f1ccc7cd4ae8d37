"""The fewest vertices that separate a graph (Even and Tarjan, 1975; Even, 1975; Galil, 1980).

To find a cut below k, only the first k vertices need flows in pairs; each later vertex needs one
flow, a fan to all earlier ones. That is k²/2 + n flows, each stopped at the best cut so far. The
caller raises k geometrically, so it stays within a constant of the connectivity.

A flow is Dinitz's algorithm with the vertices split, kept as a matching: the entrance of v is
matched to the exit that feeds it, which is v's own while no path uses v. Arcs between vertices need
no capacity, so the compressed graph serves as it is, and a phase costs its size.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    GONE,
    Search,
    claim,
    list_row,
    new_row,
    regroup,
    restart,
    take_all,
    take_next,
)
from cliquefold.kernels.jit import kernel, step
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Fan(NamedTuple):
    is_sink: Array
    fed_by: Array
    queue: Array  # then the path
    cut: Array  # a mask


def least_vertex_cut(along: Any, against: Any, both: bool, limit: int) -> tuple[int, Array | None]:
    """The fewest vertices, if under `limit`, that cut a vertex off from an earlier one, as a mask.

    `against` is the transpose of `along`. With `both`, cuts in the other direction count too.
    """
    n = along.cols
    fan = _Fan(np.zeros(n, np.bool_), np.empty(n, np.int32), new_row(along), np.zeros(n, np.bool_))
    least = limit
    for forward, backward in [(along, against), (against, along)][: 1 + both]:
        searches = forward.new_search(), backward.new_search()
        least = _try_all(forward, backward, *searches, new_row(along), fan, least)
    return least, fan.cut if least < limit else None


@kernel
def _try_all(
    along: Any, against: Any, search: Search, listing: Search, row: Array, fan: _Fan, least: int
) -> int:
    """The size of the smallest cut below `least`, which is left in `fan.cut`; else `least`."""
    n, paired = along.cols, min(least, along.cols)
    for target in range(paired):
        fan.is_sink[:] = False
        for v in row[: list_row(against, listing, target, row)]:
            fan.is_sink[v] = v != target
        for source in range(target + 1, paired):
            checkpoint()
            if not fan.is_sink[source]:
                least = _send(along, search, fan, source, target, least)
    fan.is_sink[:] = False
    fan.is_sink[:paired] = True
    for source in range(paired, n):
        checkpoint()
        least = _send(along, search, fan, source, source, least)
        fan.is_sink[source] = True
    return least


@step
def _send(view: Any, search: Search, fan: _Fan, source: int, avoided: int, limit: int) -> int:
    """Disjoint paths to distinct sinks, up to `limit`. After fewer, `cut` holds a minimum cut."""
    is_sink, fed_by, queue, mark = fan.is_sink, fan.fed_by, fan.queue, search.mark
    for own in range(view.cols):
        fed_by[own] = own
    flow = 0
    while flow < limit:
        checkpoint()
        restart(view, search)
        mark[source] = mark[avoided] = GONE
        head, count, last, reached_sink = -1, 0, 0, False
        while head < count and not reached_sink:
            u = np.int64(source if head < 0 else fed_by[queue[head]])
            if head < 0 or u != source:
                last = 0 if head < 0 else mark[queue[head]] + 1
                before, count = count, claim(search, u, last, queue, count)
                count = take_all(view, search, u, last, queue, count)
                for v in queue[before:count]:
                    reached_sink |= is_sink[v] and fed_by[v] == v
            head += 1
        if not reached_sink:
            fan.cut[:] = False
            for v in queue[:count]:
                fan.cut[v] = True
            for v in queue[:count]:
                fan.cut[fed_by[v]] = False
            return flow

        regroup(view, search, last)
        depth = 0
        while depth >= 0 and flow < limit:
            u = np.int64(fed_by[queue[depth - 1]] if depth else source)
            v = queue[depth] = u if mark[u] == depth else take_next(view, search, u, depth)
            if v < 0:
                depth -= 1
                continue
            mark[v] = GONE
            if is_sink[v] and fed_by[v] == v:
                feeder = source
                for v in queue[: depth + 1]:
                    feeder, fed_by[v] = fed_by[v], feeder
                flow, depth = flow + 1, 0
            elif depth < last and fed_by[v] != source:
                depth += 1
    return limit
