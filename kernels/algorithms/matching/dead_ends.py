"""Take out of a phase the columns from which no layered path leads to a free one.

The depth-first search would find that out, at several cache misses for each. On lists and hubs the
walk back from the free columns needs the transpose and reads as much as it saves. On a clique cover
it reads each clique once.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.search import operation
from cliquefold.kernels.graphs.search.batches import Batch
from cliquefold.kernels.graphs.search.bits import BitsView
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.search.plain import PlainView
from cliquefold.kernels.graphs.search.state import GONE, Search, answers
from cliquefold.kernels.graphs.search.switched import SwitchedView
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import prefetch

_AHEAD = np.uint64(8)

drop_dead_ends = operation("drop_dead_ends")


@answers(PlainView, HubView, BitsView, SwitchedView, name="drop_dead_ends")
def _leave_them(view: Any, search: Search, batch: Batch, matching: Any, queue: Array) -> None:
    """The depth-first search finds them."""


@answers(CliqueView, name="drop_dead_ends")
def _walk_back(view: CliqueView, search: Search, batch: Batch, matching: Any, queue: Array) -> None:
    """Follows `regroup`. `queue` has room for every column and one more."""
    (column_of, row_of), mark, live = matching, search.mark, batch.sieve
    live[:] = 0
    head = count = ZERO
    for column in range(view.cols):
        if row_of[column] < 0 and mark[column] >= 0:
            live[column], queue[count] = 1, column
            count += ONE
    while head < count:
        prefetch(view.indptr, queue[min(head + _AHEAD + _AHEAD, count - ONE)])
        prefetch(view.indices, view.indptr[np.uint32(queue[min(head + _AHEAD, count - ONE)])])
        v = np.uint32(queue[head])
        head, layer = head + ONE, mark[v]
        if layer and view.looped[v]:
            count = _revive(column_of[v], layer - 1, mark, live, queue, count)
        for place in range(
            np.uint64(view.indptr[v]), np.uint64(view.indptr[v + ONE] * (layer > 0))
        ):
            clique = view.indices[place]
            node = np.uint64(view.cols) + clique
            unread = mark[node] == layer and not live[node]
            if unread or search.stack[clique] == v:  # an opener may be taken in a later layer
                live[node] |= unread
                first, end = view.clique_starts[clique], view.clique_starts[clique + ONE]
                for member in range(np.uint64(first), np.uint64(end)):
                    mate = column_of[view.members[member]]
                    count = _revive(mate, layer - 1, mark, live, queue, count)
    for column in range(view.cols):
        mark[column] = mark[column] if live[column] else GONE


@inlined
def _revive(column: int, layer: int, mark: Array, live: Array, queue: Array, count: Any) -> Any:
    v = np.uint32(max(column, 0))
    new = (column >= 0) & (mark[v] == layer) & (live[v] == 0)
    live[v] |= new
    queue[count] = v
    return count + np.uint64(new)
