"""Store a hub graph in the order in which searches read it.

Hubs are numbered as a depth-first walk from the rows finishes them, and lists are sorted. A search
then meets columns before hubs, and the hubs that are new to it side by side in memory.
"""

import numpy as np

from cliquefold.kernels.graphs import HubGraph
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices, offsets
from cliquefold.kernels.primitives.sorting import sort_lists
from cliquefold.kernels.threads import map_ranges

_UNSEEN = -1


def in_walking_order(graph: HubGraph) -> HubGraph:
    """The same bicliques. Every hub must be in use."""
    view, lists = graph.view(), len(graph.indptr) - 1
    number = np.full(view.cols + view.shared, _UNSEEN, np.int32)
    number[: view.cols] = np.arange(view.cols)
    order = np.arange(lists, dtype=np.uint32)
    _walk(view, number, order, *np.empty((2, view.shared + 1), np.uint64))
    indptr, indices = offsets(np.diff(graph.indptr)[order]), new_indices(graph.size)

    def copy(first: int, stop: int) -> None:
        low, high = np.searchsorted(indptr[:-1], [first, stop])
        _renumber(view, number, order[low:high], indices[indptr[low] :])

    map_ranges(copy, graph.size, 2 * graph.size)
    sort_lists(indptr, indices)
    return HubGraph(indptr, indices, graph.shape, graph.kind).describing(graph)


@kernel
def _walk(view: HubView, number: Array, order: Array, nodes: Array, positions: Array) -> None:
    """Fill `number` for the hubs, which start as _UNSEEN, and `order` with their lists in turn."""
    finished, to_node = 0, view.rows - view.cols
    for row in range(view.rows):
        node, position, height = np.uint64(row), np.uint64(view.indptr[row]), 0
        while finished < view.shared:
            end = np.uint64(view.indptr[node + ONE])
            while position < end and number[view.indices[position]] != _UNSEEN:
                position += ONE
            if position < end:
                nodes[height], positions[height] = node, position
                node = np.uint64(view.indices[position] + to_node)
                position, height = np.uint64(view.indptr[node]), height + 1
            elif height:
                number[np.int64(node) - to_node] = view.cols + finished
                order[view.rows + finished] = node
                finished, height = finished + 1, height - 1
                node, position = nodes[height], positions[height]
            else:
                break


@kernel
def _renumber(view: HubView, number: Array, order: Array, indices: Array) -> None:
    """Fill `indices` with the lists in `order`, each target under its new `number`."""
    position = np.uint64(0)
    for node in order:
        for place in range(np.uint64(view.indptr[node]), np.uint64(view.indptr[node + ONE])):
            indices[position] = number[view.indices[place]]
            position += ONE
