"""What a hub graph from outside must satisfy, checked without holding the expanded graph."""

import numpy as np

from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.threads import map_ranges


def first_row_with_two_paths(view: HubView, n_arcs: int) -> int:
    """Or -1. Takes a step for each path."""

    def check(first: int, stop: int) -> int:
        stamps = np.zeros(view.cols + view.shared, np.uint32)
        queue = np.empty(view.shared + 2, np.uint32)
        return _find_two_paths(view, stamps, queue, first, stop)

    return min((row for row in map_ranges(check, view.rows, 4 * n_arcs) if row >= 0), default=-1)


def is_symmetric_on(view: HubView, probes: Array) -> bool:
    """Whether xᵀAy = yᵀAx modulo 2⁶⁴, for the two columns x and y of `probes`."""
    sums = np.empty((view.cols + view.shared, 2), np.uint64)
    sums[: view.cols] = probes
    return not _asymmetry(view, sums)


@kernel
def _find_two_paths(view: HubView, stamps: Array, queue: Array, first: int, stop: int) -> int:
    to_node = view.rows - view.cols
    for u in range(first, stop):
        if u & 63 == 0:
            checkpoint()
        queue[0], head, queued, stamp = u, ZERO, ONE, np.uint32(u + 1)
        while head < queued:
            node, head = queue[head], head + ONE
            for place in range(np.uint64(view.indptr[node]), np.uint64(view.indptr[node + ONE])):
                target = view.indices[place]
                if stamps[target] == stamp:
                    return u
                stamps[target], queue[queued] = stamp, target + to_node
                queued += np.uint64(target >= view.cols)
    return -1


@kernel
def _asymmetry(view: HubView, sums: Array) -> np.uint64:
    total = ZERO
    for place in range(view.shared + view.rows):
        node, x, y = (place + view.rows) % (view.shared + view.rows), ZERO, ZERO  # hubs first
        for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
            x, y = x + sums[target, 0], y + sums[target, 1]
        if node < view.rows:
            total += sums[node, 0] * y - sums[node, 1] * x
        else:
            sums[view.cols + place, 0], sums[view.cols + place, 1] = x, y
    return total
