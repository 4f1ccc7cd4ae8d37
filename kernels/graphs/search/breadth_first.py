"""The breadth-first forest, which traversals return and by which `best` prices a search."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import new_search, restart
from cliquefold.kernels.graphs.search.batches import Batch, claim_for, new_batch, take_many
from cliquefold.kernels.graphs.search.plain import find_marked
from cliquefold.kernels.graphs.search.state import CANDIDATE, Search
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, unsigned

_WIDE = 16


class Forest(NamedTuple):
    """The vertices as they were found, and each one's parent and depth (-1 for none)."""

    order: Array
    parent: Array
    depth: Array


def breadth_first_forest(view: Any, roots: Array, split: int) -> Forest:
    search, batch, order = (
        new_search(view),
        new_batch(view, finders=True),
        np.empty(view.cols, np.int32),
    )
    count = breadth_first(view, search, batch, unsigned(roots), order, split)
    return Forest(order[:count], batch.finder, search.mark[: view.cols])


@inlined
def all_found(u: int, split: int, n: int, seen: int, rows_seen: int) -> int:
    """What `seen` will be once the side that u's arcs lead to has no vertex left."""
    return seen + split - rows_seen if 0 < split <= u else n - split + rows_seen


@kernel
def breadth_first(
    view: Any, search: Search, batch: Batch, roots: Array, order: Array, split: int
) -> int:
    """Count those reached. Marks are depths and finders parents; `split` is `first_column`."""
    restart(view, search)
    batch.sieve[:] = 0
    count = rows_seen = 0
    turn = -1
    while count < view.cols:
        turn = find_marked(roots, turn + 1, len(roots), search.mark, CANDIDATE)
        if turn == len(roots):
            break
        root = roots[turn]
        head, count, level = count, claim_for(search, batch, -1, root, 0, order, count), 0
        rows_seen += head < count and root < split
        while head < count < view.cols:  # a level lies on one side
            level, stop, u = level + 1, count, order[head]
            limit = all_found(u, split, view.cols, count, rows_seen)
            count = take_many(view, search, batch, order[head:stop], level, order, count, limit)
            if view.shared and head == 0 and _WIDE * (count - stop) > view.cols:
                _sort_level(search.mark, order[stop:count])
            rows_seen += (count - stop) * (0 < split <= u)
            head = stop
    for v in range(len(batch.finder) if count < view.cols else 0):
        batch.finder[v] = batch.finder[v] if search.mark[v] >= 0 else -1
    return count


@inlined
def _sort_level(depth: Array, children: Array) -> None:
    """Sorted, as a plain list has them: their order decides how soon a dense search ends."""
    v = place = ZERO
    while place < len(children):
        children[place] = v
        place, v = place + np.uint64(depth[v] == 1), v + ONE
