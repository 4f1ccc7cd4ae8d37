"""What a hub graph from outside must satisfy, checked without holding the expanded graph."""

import numpy as np

from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.simd import bit, lowest_bit, prefetch, tag_eight
from cliquefold.kernels.threads import map_ranges

_BAND_ROWS, _BAND_PATHS = 32, 4096
_BETWEEN_CHECKPOINTS = np.uint64(1 << 20)
_TWO, _EIGHT, _AHEAD, _HALF, _TARGET = (np.uint64(number) for number in (2, 8, 32, 32, 2**32 - 1))


def first_row_with_two_paths(view: HubView, paths: Array) -> int:
    """Or -1. Takes a step for each path; `paths` counts them for each row.

    A band of rows goes down through the hubs together, as *pairs* of a row's bit and a target. So
    no branch depends on where a short list ends, and the cache misses overlap.
    """
    room = max(_BAND_PATHS, int(paths.max(initial=0))) + 2 * int(_EIGHT)

    def check(first: int, stop: int) -> int:
        seen, (lists, pairs, ends) = np.zeros(view.cols, np.uint32), np.zeros((3, room), np.uint64)
        return _find_two_paths(view, paths, seen, lists, pairs, ends, first, stop)

    rows = map_ranges(check, view.rows, 4 * int(paths.sum()))
    return min((row for row in rows if row >= 0), default=-1)


def is_symmetric_on(view: HubView, probes: Array) -> bool:
    """Whether xᵀAy = yᵀAx modulo 2⁶⁴, for the two columns x and y of `probes`."""
    sums = np.empty((view.cols + view.shared, 2), np.uint64)
    sums[: view.cols] = probes
    return not _asymmetry(view, sums)


@kernel
def _find_two_paths(
    view: HubView,
    paths: Array,
    seen: Array,
    lists: Array,
    pairs: Array,
    ends: Array,
    first: int,
    stop: int,
) -> int:
    cols, rows, since = np.uint64(view.cols), np.uint64(view.rows), ZERO
    while first < stop:
        height, total = 1, paths[first]
        while (
            height < min(_BAND_ROWS, stop - first) and total + paths[first + height] <= _BAND_PATHS
        ):
            height, total = height + 1, total + paths[first + height]
        for i in range(height):
            lists[i] = bit(i) << _HALF | np.uint64(first + i)
        waiting, ended, twice = np.uint64(height), ZERO, ZERO
        while waiting:  # no hub is empty, so a level has no more pairs than there are paths
            copied, waiting = _copy_lists(view, lists, waiting, pairs), ZERO
            for i in range(copied):
                pair = ends[ended] = pairs[i]
                lists[waiting], is_hub = pair - cols + rows, np.uint64(pair & _TARGET >= cols)
                waiting, ended = waiting + is_hub, ended + ONE - is_hub
            if (since := since + copied) > _BETWEEN_CHECKPOINTS:
                since = ZERO
                checkpoint()
        for pair in ends[:ended]:
            twice |= seen[pair & _TARGET] & pair >> _HALF
            seen[pair & _TARGET] |= pair >> _HALF
        if twice:
            return first + lowest_bit(twice)
        for pair in ends[:ended]:
            seen[pair & _TARGET] = 0
        first += height
    return -1


@inlined
def _copy_lists(view: HubView, lists: Array, count: np.uint64, pairs: Array) -> np.uint64:
    indptr, indices, copied = view.indptr, view.indices, ZERO
    for i in range(count):
        prefetch(indptr, lists[min(i + _AHEAD, count - ONE)] & _TARGET)
        prefetch(indices, indptr[lists[min(i + _AHEAD // _TWO, count - ONE)] & _TARGET])
        node = lists[i] & _TARGET
        tag, start, end = lists[i] ^ node, np.uint64(indptr[node]), np.uint64(indptr[node + ONE])
        if end + _EIGHT > np.uint64(len(indices)):
            for place in range(start, end):
                pairs[copied + place - start] = tag | indices[place]
        else:
            for place in range(start, end, _EIGHT):
                tag_eight(indices, place, pairs, copied + place - start, tag)
        copied += end - start
    return copied


@kernel
def _asymmetry(view: HubView, sums: Array) -> np.uint64:
    total = ZERO
    for hub in range(view.shared):
        sums[view.cols + hub, 0], sums[view.cols + hub, 1] = _sums_of(view, sums, view.rows + hub)
    for u in range(view.rows):
        x, y = _sums_of(view, sums, u)
        total += sums[u, 0] * y - sums[u, 1] * x
    return total


@inlined
def _sums_of(view: HubView, sums: Array, node: int) -> tuple[np.uint64, np.uint64]:
    x, y, last = ZERO, ZERO, np.uint64(len(view.indices) - 1)
    for place in range(np.uint64(view.indptr[node]), np.uint64(view.indptr[node + 1])):
        prefetch(sums, 2 * view.indices[min(place + _AHEAD, last)])
        target = view.indices[place]
        x, y = x + sums[target, 0], y + sums[target, 1]
    return x, y
