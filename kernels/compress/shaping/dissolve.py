"""Remove hubs that save nothing, and number the rest so that they point only to earlier hubs."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import HubGraph
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets

_DISSOLVED = -1


class _Choice(NamedTuple):
    users: Array  # of each target
    length: Array  # entries that a user of the target has to list; 0 until that is decided
    number: Array  # the target's new one, or _DISSOLVED
    kept: Array  # the lists that stay, in their new order
    lengths: Array  # of those


def dissolve(graph: HubGraph, price: int = 1) -> HubGraph:
    """Keep the hubs that save `price` entries or more. `graph` may have them in any order."""
    view, targets = graph.view(), graph.shape[1] + graph.n_hubs
    users, length = np.zeros(targets, np.int32), np.ones(targets, np.int32)
    kept, lengths = (np.empty(view.rows + view.shared, kind) for kind in (np.int32, np.int64))
    choice = _Choice(users, length, np.arange(targets, dtype=np.int32), kept, lengths)
    stack = np.empty(view.shared + 1, np.int32)
    count = _choose(view, choice, stack, graph.indptr.copy(), price)
    indptr = offsets(lengths[:count])
    indices = new_indices(int(indptr[-1]))
    _write(view, choice.number, kept[:count], stack, indices)
    return HubGraph(indptr, indices, graph.shape, graph.kind)


@kernel
def _choose(view: HubView, choice: _Choice, stack: Array, cursor: Array, price: int) -> int:
    """Decide on each hub after the hubs below it, depth first from the rows."""
    rows, cols, indptr, indices = view.rows, view.cols, view.indptr, view.indices
    users, length, number, kept, lengths = choice
    for target in indices:
        users[target] += 1
    length[cols:] = 0
    count = rows
    for row in range(rows):
        stack[0], height = row, 1
        while height:
            node = stack[height - 1]
            position = cursor[node]
            while position < indptr[node + 1] and length[indices[position]]:
                position += 1
            cursor[node] = position
            if position < indptr[node + 1]:
                stack[height] = indices[position] - cols + rows
                height += 1
                continue
            height -= 1
            entries = 0
            for target in indices[indptr[node] : indptr[node + 1]]:
                entries += length[target]
            own = node - rows + cols
            if node < rows:
                kept[node], lengths[node] = node, entries
            elif (users[own] - 1) * (entries - 1) > price:
                kept[count], lengths[count] = node, entries
                number[own], length[own] = count - rows + cols, 1
                count += 1
            else:
                number[own], length[own] = _DISSOLVED, entries
    return count


@kernel
def _write(view: HubView, number: Array, kept: Array, stack: Array, indices: Array) -> None:
    """Fill `indices` with the `kept` lists, where a dissolved hub gives way to its entries."""
    position = 0
    for owner in kept:
        stack[0], height = owner, 1
        while height:
            height -= 1
            node = stack[height]
            for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
                if number[target] == _DISSOLVED:
                    stack[height] = target - view.cols + view.rows
                    height += 1
                else:
                    indices[position] = number[target]
                    position += 1
