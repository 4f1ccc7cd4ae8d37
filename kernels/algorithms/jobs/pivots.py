"""Bound a digraph's eccentricities through a pivot in each strong component.

No path is longer than one that goes by each pivot (Borassi et al., TCS 586, 2015). This lists every
row three times.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.strong import finishing_ranks
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search import Search, list_row, new_row
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint


def bound_by_pivots(graph: Representation, parts: Array, upper: Array) -> None:
    """Lower `upper`. `parts` are the strong components."""
    ranks = finishing_ranks(graph, parts)[parts]
    order = np.lexsort((-graph.degrees(), ranks)).astype(np.int32)  # each pivot comes first
    starts = offsets(np.bincount(ranks))
    depths = np.full((2, len(parts)), -1, np.int32)
    for view, depth in zip((graph.transposed().view(), graph.view()), depths, strict=True):
        reading = view, view.new_search(), new_row(view)
        _within(*reading, parts, order[starts[:-1]], np.empty_like(order), depth)
    _through(*reading, parts, order, starts, *depths, upper)


@kernel
def _within(
    view: Any, search: Search, row: Array, parts: Array, pivots: Array, queue: Array, depth: Array
) -> None:
    """Fill `depth`, which starts as -1, with the distance from the pivot within each part."""
    for count in range(len(pivots)):
        queue[count], depth[pivots[count]] = pivots[count], 0
    count = len(pivots)
    for head in range(len(queue)):
        checkpoint()
        v = queue[head]
        for w in row[: list_row(view, search, np.int64(v), row)]:
            if depth[w] < 0 and parts[w] == parts[v]:
                queue[count], depth[w], count = w, depth[v] + 1, count + 1


@kernel
def _through(
    view: Any,
    search: Search,
    row: Array,
    parts: Array,
    order: Array,
    starts: Array,
    to_pivot: Array,
    from_pivot: Array,
    upper: Array,
) -> None:
    """Lower `upper`, a component at a time. Each is a run of `order`."""
    for part in range(len(starts) - 1):
        members, farthest = order[starts[part] : starts[part + 1]], 0
        for v in members:
            checkpoint()
            farthest = max(farthest, from_pivot[v])
            for w in row[: list_row(view, search, np.int64(v), row)]:
                if parts[w] != parts[v]:
                    farthest = max(farthest, from_pivot[v] + 1 + upper[w])
        for v in members:
            upper[v] = min(upper[v], to_pivot[v] + farthest)
