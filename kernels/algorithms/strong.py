"""Strong components, without recursion, in time linear in the representation.

Lists take one pass (Tarjan, 1972, in Pearce's form, 2016), with hubs as vertices like any other.
Bits and switched lists take two searches, the second on the transpose (Kosaraju and Sharir).
"""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.traversal import finishing_order
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import Search, claim, restart, take_all
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, unsigned


def strong_components(graph: Representation) -> Array:
    """A label for each vertex, from 0 in order of first vertices. Equal labels reach each other.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> cf.strong_components(cf.from_edges([(0, 1), (1, 0), (1, 2)])).tolist()
    [0, 0, 1]
    """
    check_graph(graph)
    if graph.kind != "directed":
        return connected_components(graph)
    n = graph.n_vertices
    if graph.is_network:
        view = graph.view()
        nodes = n + view.shared
        require_memory(24 * nodes, f"a search over {nodes:,} vertices")
        labels, stacks = np.zeros(nodes, np.uint32), np.empty((3, nodes), np.uint32)
        _in_one_pass(view.indptr, view.indices, labels, stacks, np.empty(nodes, np.uint64))
    else:
        back = graph.transposed().view()
        search = back.new_search()
        _backwards(back, search, finishing_order(graph), np.empty(n, np.int32))
        labels = unsigned(search.mark)
    result = np.empty(n, np.int32)
    _renumber(labels, np.full(len(labels) + 1, -1, np.int32), result)
    return result


def finishing_ranks(graph: Representation, parts: Array) -> Array:
    """A rank for each of the strong components, above the ranks of all that it reaches."""
    last = np.zeros(parts.max(initial=-1) + 1, np.int64)
    np.maximum.at(last, parts, np.argsort(finishing_order(graph)))
    return np.argsort(np.argsort(last))


@kernel
def _in_one_pass(indptr: Array, indices: Array, rank: Array, stacks: Array, places: Array) -> None:
    """Fill `rank`, all zeros at first. Open nodes count from 1 up, components from the top down."""
    path, own_ranks, waiting = stacks[0], stacks[1], stacks[2]
    following, label, n_waiting = ONE, np.uint64(len(rank)), ZERO
    for root in range(len(rank)):
        if rank[root]:
            continue
        u, height, place = np.uint64(root), ZERO, np.uint64(indptr[root])
        rank[u] = low = own = following
        following += ONE
        while True:
            end = np.uint64(indptr[u + ONE])
            while place < end and rank[indices[place]]:
                low, place = min(low, np.uint64(rank[indices[place]])), place + ONE
            rank[u] = low
            if place < end:
                path[height], own_ranks[height], places[height] = u, own, place
                u, height = np.uint64(indices[place]), height + ONE
                rank[u] = low = own = following
                following, place = following + ONE, np.uint64(indptr[u])
                continue
            if low == own:
                while n_waiting and rank[waiting[n_waiting - ONE]] >= own:
                    n_waiting -= ONE
                    rank[waiting[n_waiting]] = label
                rank[u], label, following = label, label - ONE, own
            else:
                waiting[n_waiting], n_waiting = u, n_waiting + ONE
            if not height:
                break
            height -= ONE
            u, own, place = np.uint64(path[height]), np.uint64(own_ranks[height]), places[height]
            low = np.uint64(rank[u])


@kernel
def _backwards(back: Any, search: Search, finished: Array, queue: Array) -> None:
    """Mark each vertex with its component's root, given the transpose's `finishing_order`."""
    restart(back, search)
    count = 0
    for root in finished[::-1]:
        head, count = count, claim(search, root, root, queue, count)
        while head < count < back.cols:
            count = take_all(back, search, np.int64(queue[head]), np.int64(root), queue, count)
            head += 1


@kernel
def _renumber(labels: Array, numbers: Array, result: Array) -> None:
    """Fill `result` with `labels`, counted from 0 as they appear. `numbers` starts as -1."""
    count = 0
    for v in range(len(result)):
        if numbers[labels[v]] < 0:
            numbers[labels[v]], count = count, count + 1
        result[v] = numbers[labels[v]]
