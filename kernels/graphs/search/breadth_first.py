"""The breadth-first forest, which traversals return and by which `best` prices a search.

A level is found from the last one's lists, or bottom-up where that is cheaper: each vertex not yet
reached looks for one parent, and stops at the first (Beamer, Asanović and Patterson, SC 2012).
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    CANDIDATE,
    entries_before,
    expect,
    find_witnesses,
    scratch,
    witness_of,
)
from cliquefold.kernels.graphs.search.batches import (
    Batch,
    claim_for,
    new_batch,
    restart_batch,
    take_many,
)
from cliquefold.kernels.graphs.search.lists import find_marked
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, unsigned
from cliquefold.kernels.primitives.simd import never_inline

# Costs in entries: opening a list, and the share of those left that a bottom-up step may read.
_LIST, _SHARE_READ = 10, 1 / 12
_SAMPLED_ROWS = 256
_AHEAD = np.uint64(12)
# What a search may do about a level that is cheaper bottom-up; and its result if it gave up.
_NEVER, _GIVE_UP, _GO_UP = range(3)
_GAVE_UP = -1
# Places in `Searcher.tally`.
ROWS_READ, ENTRIES_READ, STEPS_UP = range(3)


class Forest(NamedTuple):
    """The vertices as they were found, and each one's parent and depth (-1 for none)."""

    order: Array
    parent: Array
    depth: Array


class Searcher:
    """Breadth-first searches of one graph, one after another, which share their scratch."""

    def __init__(self, graph: Any, backwards: bool = False, finders: bool = False) -> None:
        self._graph, self._backwards = graph, backwards
        self._view = self._incoming = graph.vertex_view(backwards)
        self.batch = new_batch(self._view, finders=finders)
        self.depth = self.batch.search.mark[: self._view.cols]
        self.tally = np.zeros(3, np.int64)  # about how much work all the searches took
        self._witness = scratch(self._view.cols + self._view.shared)
        # A dense digraph's search ends long before its transpose would be built.
        directed = graph.kind == "directed"
        may_go_up = graph.searches_upwards and not (directed and graph.is_dense)
        self._way = _NEVER if not may_go_up else _GIVE_UP if directed else _GO_UP

    def reach(self, roots: Array) -> Array:
        """The vertices as they are found. `depth` and `batch.finder` hold until the next search."""
        views, split = (self._view, self._incoming), self._graph.first_column
        room = self.batch, self._witness, self.tally
        count = _breadth_first(*views, *room, unsigned(roots), split, self._way)
        if count != _GAVE_UP:
            return self.batch.found[:count]
        self._incoming, self._way = self._graph.vertex_view(not self._backwards), _GO_UP
        return self.reach(roots)


def breadth_first_forest(graph: Any, roots: Array, backwards: bool = False) -> Forest:
    searcher = Searcher(graph, backwards, finders=True)
    return Forest(searcher.reach(roots), searcher.batch.finder, searcher.depth)


@inlined
def all_found(u: int, split: int, n: int, seen: int, rows_seen: int) -> int:
    """What `seen` will be once the side that u's arcs lead to has no vertex left."""
    return seen + split - rows_seen if 0 < split <= u else n - split + rows_seen


@kernel
def _breadth_first(
    view: Any,
    incoming: Any,
    batch: Batch,
    witness: Array,
    tally: Array,
    roots: Array,
    split: int,
    way: int,
) -> int:
    """Count those reached. Marks are depths and finders parents; `split` is `first_column`."""
    restart_batch(view, batch)
    search, order, n = batch.search, batch.found, view.cols
    count = rows_seen = witnessed = 0
    unread, share, turn = entries_before(view, n), _SHARE_READ, -1
    while count < n:
        turn = find_marked(roots, turn + 1, len(roots), search.mark, CANDIDATE)
        if turn == len(roots):
            break
        root = roots[turn]
        head, count, level = count, claim_for(batch, -1, root, 0, count), 0
        rows_seen += head < count and root < split
        while head < count < n:  # a level lies on one side
            level, stop, to_rows = level + 1, count, 0 < split <= order[head]
            limit = all_found(order[head], split, n, count, rows_seen)
            entries = _entries_of(view, order[head:stop])
            unread, down = max(0, unread - entries), entries + _LIST * (stop - head)
            up = share * unread + _LIST * (limit - count + view.shared) + n // 4
            going_up = way != _NEVER and up < down
            if going_up and way == _GIVE_UP:
                return _GAVE_UP
            # A few rows may reach all that is left, sooner than shared nodes get witnesses.
            until = (
                head + int((stop - head) * up / down / 8) * (view.shared > n) if going_up else stop
            )
            count = take_many(view, batch, order[head:until], level, count, limit)
            tally[ROWS_READ] += until - head
            tally[ENTRIES_READ] += entries * (until - head) // (stop - head) if count < limit else 0
            if going_up and count < limit:
                if not witnessed:
                    witness[:] = -1
                for v in order[witnessed:stop].view(np.uint32):
                    witness[v] = v
                low = 0 if to_rows else split
                tally[ROWS_READ] += limit - count
                count, read = _go_up(incoming, batch, witness, level, count, limit, low)
                tally[ENTRIES_READ] += read
                tally[STEPS_UP] += 1
                witnessed, share = stop, share * (4 if read > down else 1)
            rows_seen += (count - stop) * to_rows
            head = stop
    if count < n:
        for v in range(len(batch.finder)):
            batch.finder[v] = batch.finder[v] if search.mark[v] >= 0 else -1
    return count


@inlined
def _entries_of(view: Any, rows: Array) -> int:
    """Of many rows, an estimate."""
    total, stride = 0, 1 + len(rows) // _SAMPLED_ROWS
    for place in range(0, len(rows), stride):
        u = np.int64(np.uint32(rows[np.uint64(place)]))
        total += entries_before(view, u + 1) - entries_before(view, u)
    return total * stride


@step
def _go_up(
    incoming: Any, batch: Batch, witness: Array, layer: int, count: int, limit: int, low: int
) -> tuple[Any, int]:
    """Take the candidates of the side from `low` on that have a witness. Counts entries too."""
    never_inline()
    mark, left = batch.search.mark, batch.found[count:limit].view(np.uint32)
    find_witnesses(incoming, batch.search, witness)
    waiting, v = ZERO, np.uint64(low)
    while waiting < np.uint64(len(left)):
        left[waiting] = v
        waiting, v = waiting + np.uint64(mark[v] == CANDIDATE), v + ONE
    found, read, last = ZERO, 0, waiting - ONE
    for place in range(waiting):
        expect(incoming, left[min(place + _AHEAD + _AHEAD, last)], left[min(place + _AHEAD, last)])
        u = left[place]
        parent, entries = witness_of(incoming, batch.search, witness, np.int64(u))
        read += entries
        if parent >= 0:
            left[found], mark[u], batch.sieve[u] = u, layer, 1
            found += ONE
            if len(batch.finder):
                batch.finder[u] = parent
    return count + np.int64(found), read


def search_work(graph: Any, roots: Array) -> Array:
    """The mean `tally` of a search from each of `roots`."""
    searcher = Searcher(graph)
    for turn in range(len(roots)):
        searcher.reach(roots[turn : turn + 1])
    return searcher.tally / max(1, len(roots))
