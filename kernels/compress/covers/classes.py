"""First-fit classes, which are cliques, and each vertex's neighbours class by class."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import chosen_lists, transposed_lists

NO_CLASS = -1
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Classes(NamedTuple):
    of: Array  # each vertex's
    indptr: Array
    members: Array


class Joins(NamedTuple):
    """Complete bipartite pieces: piece i joins its `owners` to `others[first[i]:stop[i]]`."""

    indptr: Array  # of `owners`
    owners: Array
    first: Array
    stop: Array
    others: Array


def first_fit_classes(graph: Graph, order: Array) -> Classes:
    n = graph.shape[0]
    of, (sizes, counts) = np.full(n, NO_CLASS, np.int32), np.zeros((2, n), np.int32)
    made = first_fit(graph.view(), order.astype(np.int32), of, sizes, counts)
    return Classes(of, offsets(sizes[:made]), np.argsort(of, kind="stable").astype(np.int32))


def joins_to_lower(graph: Graph, classes: Classes, rank: Array) -> Joins:
    """Each vertex in turn with its neighbours in each class of lower `rank`, class by class."""
    n = graph.shape[0]
    require_memory(20 * graph.n_arcs, f"sorting {graph.n_arcs:,} arcs by class")
    by_class = chosen_lists(graph.indptr, graph.indices, classes.members)
    indptr, others = transposed_lists(*by_class, n)
    others = classes.members[others]
    owners = np.empty(len(others) // 2, np.int32)
    first, stop = np.empty((2, len(owners)), np.int64)
    count = _find_runs(indptr, others, rank[classes.of], owners, first, stop)
    return Joins(np.arange(count + 1), owners[:count], first[:count], stop[:count], others)


def merged_joins(joins: Joins, classes: Classes) -> Joins:
    """Owners of one class that have the same others share a piece, in order of the two classes."""
    digests = np.empty(len(joins.owners), np.uint64)
    _digest(joins, digests)
    own, other = classes.of[joins.owners], classes.of[joins.others[joins.first]]
    pair = np.minimum(own, other).astype(np.int64) << 32 | np.maximum(own, other)
    order = np.lexsort((digests, pair))
    joins = joins._replace(
        owners=joins.owners[order], first=joins.first[order], stop=joins.stop[order]
    )
    opens = np.diff(pair[order], prepend=-1) != 0
    _mark_changes(joins, opens)
    indptr = np.append(np.flatnonzero(opens), len(opens))
    return Joins(indptr, joins.owners, joins.first[opens], joins.stop[opens], joins.others)


@kernel
def first_fit(view: PlainView, vertices: Array, of: Array, sizes: Array, counts: Array) -> int:
    """Put each vertex in the lowest class to all of which it is adjacent; count the classes.
    `of` must be NO_CLASS throughout, and `counts` zeros."""
    made = 0
    for v in vertices:
        if v & 63 == 0:
            checkpoint()
        neighbours, chosen = view.indices[view.indptr[v] : view.indptr[v + 1]], made
        for w in neighbours:
            if of[w] != NO_CLASS:
                counts[of[w]] += 1
                if counts[of[w]] == sizes[of[w]]:
                    chosen = min(chosen, of[w])
        for w in neighbours:
            if of[w] != NO_CLASS:
                counts[of[w]] = 0
        if chosen == made:
            sizes[made], made = 0, made + 1
        of[v] = chosen
        sizes[chosen] += 1
    return made


@kernel
def _find_runs(
    indptr: Array, others: Array, rank: Array, owners: Array, first: Array, stop: Array
) -> int:
    """Note and count each run of one lower `rank` in lists that are sorted by class."""
    count = 0
    for v in range(len(rank)):
        current = -1
        for place in range(indptr[v], indptr[v + 1]):
            theirs = rank[others[place]]
            if theirs < rank[v]:
                if theirs != current:
                    owners[count], first[count], count = v, place, count + 1
                stop[count - 1] = place + 1
            current = theirs
    return count


@kernel
def _digest(joins: Joins, digests: Array) -> None:
    """Fill `digests` with a hash of each piece's others."""
    for i in range(len(digests)):
        digest = _MIXER
        for v in joins.others[joins.first[i] : joins.stop[i]]:
            digest = ((digest ^ digest >> np.uint64(29)) + np.uint64(v)) * _MIXER
        digests[i] = digest


@kernel
def _mark_changes(joins: Joins, opens: Array) -> None:
    """Set `opens` also for each piece whose others differ from those of the piece before."""
    for i in range(1, len(opens)):
        length = joins.stop[i] - joins.first[i]
        opens[i] |= length != joins.stop[i - 1] - joins.first[i - 1]
        if opens[i]:
            continue
        for j in range(length):
            opens[i] |= joins.others[joins.first[i] + j] != joins.others[joins.first[i - 1] + j]
