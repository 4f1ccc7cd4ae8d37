"""Connected components, without reading the lists within the largest.

On lists, each node joins its first two entries, and then only those outside the largest set read
the rest (Afforest: Sutton, Ben-Nun and Barak, IPDPS 2018). Hubs are nodes like any other. On a
cover only cliques are joined, by the vertices in several. The other representations search.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import CANDIDATE
from cliquefold.kernels.graphs.search.batches import (
    Batch,
    claim_for,
    new_batch,
    restart_batch,
    take_many,
)
from cliquefold.kernels.graphs.search.breadth_first import all_found
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import prefetch, rarely

_AHEAD, _FIRST_ENTRIES = np.uint64(24), 2
_SAMPLED_NODES = 64


def connected_components(graph: Representation) -> Array:
    """A label for each vertex, from 0 in order of first vertices. A digraph's are the weak ones.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> cf.connected_components(cf.from_edges([(0, 1), (2, 3)])).tolist()
    [0, 0, 1, 1]
    """
    check_graph(graph)
    n, directed = graph.n_vertices, graph.kind == "directed"
    view = graph.vertex_view()
    if hasattr(view, "members"):
        labels, sets = np.empty(n + 1, np.uint32), np.arange(view.shared + 1, dtype=np.uint32)
        _label_by_cliques(view, sets, np.full(len(sets), -1, np.int32), labels)
        return labels[:n].view(np.int32)
    if not graph.is_network:
        view = graph.doubled_view() if directed else view
        _label(view, batch := new_batch(view), n, graph.first_column)
        return batch.search.mark[:n].copy()
    # The hubs of the transpose are nodes of their own.
    sets = np.arange(n + view.shared * (1 + directed), dtype=np.uint32)
    largest = _join_first(view.indptr, view.indices, sets)
    if largest >= 0:
        outside = sets != largest
        for turn, each in enumerate([view, graph.vertex_view(backwards=True)][: 1 + directed]):
            _join_rest(each.indptr, each.indices, n, turn * view.shared, outside, sets)
    number_sets(sets[:n])
    return sets[:n].view(np.int32)


@inlined
def join(sets: Array, u: Any, v: Any) -> None:
    """Each node points to a lower one of its set, or to itself (Rem's algorithm)."""
    a, b = np.uint32(u), np.uint32(v)
    while sets[a] != sets[b]:
        a, b = (a, b) if sets[a] > sets[b] else (b, a)
        above, sets[a] = sets[a], sets[b]
        if above == a:
            break
        a = above


@inlined
def _flatten(sets: Array) -> None:
    for node in range(len(sets)):
        sets[node] = sets[sets[node]]


@kernel
def _join_first(indptr: Array, indices: Array, sets: Array) -> int:
    """Join each list's first entries. Return a set that is large, or -1 if there is only one."""
    lists = np.uint64(len(indptr) - 1)
    for u in range(lists):
        prefetch(indices, indptr[min(u + _AHEAD, lists)])
        for place in range(indptr[u], min(indptr[u] + _FIRST_ENTRIES, indptr[u + ONE])):
            join(sets, u, indices[np.uint64(place)])
    _flatten(sets)
    several, largest, most = False, -1, 0
    for u in range(lists):
        several |= sets[u] != 0
    sample = sets[: lists if several else ZERO : 1 + len(indptr) // _SAMPLED_NODES]
    for one in sample:
        count = 0
        for other in sample:
            count += one == other
        largest, most = (int(one), count) if count > most else (largest, most)
    return largest


@kernel
def _join_rest(
    indptr: Array, indices: Array, n: int, shift: int, outside: Array, sets: Array
) -> None:
    """Join all entries of the nodes `outside`. The hubs, from n on, are `shift` places later."""
    for u in range(len(indptr) - 1):
        node = u + shift * (u >= n)
        if rarely(outside[np.uint64(node)]):
            for v in indices[indptr[u] : indptr[u + 1]]:
                join(sets, node, v + shift * (v >= n))


@kernel
def number_sets(sets: Array) -> None:
    """Replace each node's pointer by the number of its set."""
    count = np.uint32(0)
    for node in range(len(sets)):
        is_first = sets[node] == node
        sets[node] = count if is_first else sets[sets[node]]
        count = np.uint32(count + is_first)


@kernel
def _label_by_cliques(view: Any, sets: Array, numbers: Array, labels: Array) -> None:
    """Fill `labels`. `sets` counts up and `numbers` is -1, each with a place beyond the cliques."""
    indptr, indices, several = view.indptr, view.indices, ZERO
    for v in range(np.uint64(view.rows)):
        labels[several] = v
        several += np.uint64(indptr[v + ONE] - indptr[v] > 1)
    for v in labels[:several]:
        first = indices[np.uint64(indptr[v])]
        for place in range(np.uint64(indptr[v] + 1), np.uint64(indptr[v + ONE])):
            if sets[first] != sets[indices[place]]:
                join(sets, first, indices[place])
    _flatten(sets)
    count = 0
    for v in range(np.uint64(view.rows)):
        alone = indptr[v] == indptr[v + ONE]
        own = view.shared if rarely(alone) else sets[indices[np.uint64(indptr[v])]]
        if rarely(alone or numbers[np.uint64(own)] < 0):
            numbers[np.uint64(own)], count = count, count + 1
        labels[v] = numbers[np.uint64(own)]


@kernel
def _label(view: Any, batch: Batch, n: int, split: int) -> None:
    """Marks are the labels. In a doubled digraph, v and v + n are one vertex."""
    restart_batch(view, batch)
    search, queue = batch.search, batch.found
    count = rows_seen = label = 0
    for root in range(n):
        if search.mark[root] == CANDIDATE:
            head, count = count, claim_for(batch, -1, root, label, count)
            rows_seen += root < split
            if view.cols > n:
                count = claim_for(batch, -1, root + n, label, count)
            while head < count < view.cols:
                # A dense digraph is done once the twins of a few rows' finds are taken.
                stop = min(count, head + 1 + head // 4) if view.cols > n else count
                before, rows = count, queue[head:stop]
                limit = all_found(queue[head], split, view.cols, count, rows_seen)
                count = take_many(view, batch, rows, label, count, limit)
                rows_seen += (count - before) * (0 < split <= queue[head])
                if view.cols > n:
                    for v in queue[before:count]:
                        count = claim_for(batch, -1, v + n if v < n else v - n, label, count)
                head = stop
            label += 1
