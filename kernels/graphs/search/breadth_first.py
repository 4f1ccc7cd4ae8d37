"""The breadth-first forest, which traversals return and by which `best` prices a search."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import CANDIDATE
from cliquefold.kernels.graphs.search.batches import (
    Batch,
    claim_for,
    new_batch,
    restart_batch,
    take_many,
)
from cliquefold.kernels.graphs.search.lists import find_marked
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, unsigned

_WIDE = 16


class Forest(NamedTuple):
    """The vertices as they were found, and each one's parent and depth (-1 for none)."""

    order: Array
    parent: Array
    depth: Array


def breadth_first_forest(view: Any, roots: Array, split: int) -> Forest:
    batch = new_batch(view, finders=True)
    count = breadth_first(view, batch, unsigned(roots), split)
    return Forest(batch.found[:count], batch.finder, batch.search.mark[: view.cols])


@inlined
def all_found(u: int, split: int, n: int, seen: int, rows_seen: int) -> int:
    """What `seen` will be once the side that u's arcs lead to has no vertex left."""
    return seen + split - rows_seen if 0 < split <= u else n - split + rows_seen


@kernel
def breadth_first(view: Any, batch: Batch, roots: Array, split: int) -> int:
    """Count those reached. Marks are depths and finders parents; `split` is `first_column`."""
    restart_batch(view, batch)
    search, order = batch.search, batch.found
    count = rows_seen = 0
    turn = -1
    while count < view.cols:
        turn = find_marked(roots, turn + 1, len(roots), search.mark, CANDIDATE)
        if turn == len(roots):
            break
        root = roots[turn]
        head, count, level = count, claim_for(batch, -1, root, 0, count), 0
        rows_seen += head < count and root < split
        while head < count < view.cols:  # a level lies on one side
            level, stop, u = level + 1, count, order[head]
            limit = all_found(u, split, view.cols, count, rows_seen)
            count = take_many(view, batch, order[head:stop], level, count, limit)
            if view.shared and head == 0 and _WIDE * (count - stop) > view.cols:
                _sort_level(search.mark, order[stop:count])
            rows_seen += (count - stop) * (0 < split <= u)
            head = stop
    if count < view.cols:
        for v in range(len(batch.finder)):
            batch.finder[v] = batch.finder[v] if search.mark[v] >= 0 else -1
    return count


@inlined
def _sort_level(depth: Array, children: Array) -> None:
    """Sorted, as a plain list has them: their order decides how soon a dense search ends."""
    v = place = ZERO
    while place < len(children):
        children[place] = v
        place, v = place + np.uint64(depth[v] == 1), v + ONE


def rows_searched(view: Any, split: int) -> Array:
    """The vertices whose lists a breadth-first forest reads before it can stop."""
    n = view.cols
    forest = breadth_first_forest(view, np.arange(n, dtype=np.int32), split)
    # Rows are read until the side that they lead to is complete.
    is_column, read = forest.order >= split, np.zeros(n, np.bool_)
    for side in (is_column, ~is_column):
        for last in forest.order[side][-1:]:
            finder = forest.parent[last] if forest.parent[last] >= 0 else last
            stop = np.argmax(forest.order == finder) + 1
            read[:stop] |= ~side[:stop] if split else True
    return forest.order[read]
