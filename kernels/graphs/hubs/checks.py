"""What a hub graph from outside must satisfy, checked without holding the expanded graph."""

import numpy as np

from cliquefold.kernels.errors import FormatError, TooLargeError
from cliquefold.kernels.graphs.hubs.bits import hub_words
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import format_bytes
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, unsigned, words_for
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import chosen_lists
from cliquefold.kernels.primitives.packing import row_counts
from cliquefold.kernels.primitives.simd import bit, lowest_bit, prefetch, tag_eight
from cliquefold.kernels.threads import map_ranges

_BYTES_PER_LISTED_ARC = 12
_MOST_EXPANDED_BYTES = 64 << 30  # bounds the time that a tiny file can take
_PATHS_PER_ENTRY_FOR_BITS = 5
_BAND_BYTES = 32 << 20
_BAND_ROWS, _BAND_PATHS = 32, 4096
_BETWEEN_CHECKPOINTS = np.uint64(1 << 20)
_TWO, _EIGHT, _AHEAD, _HALF, _TARGET = (np.uint64(number) for number in (2, 8, 32, 32, 2**32 - 1))


def check_single_paths(view: HubView, paths: Array, dense: bool) -> None:
    """Walk every path, or expand a band of rows at a time to bits, whichever is less."""
    n_paths = int(paths.sum())
    expanded = min(8 * view.rows * words_for(view.cols), _BYTES_PER_LISTED_ARC * n_paths)
    if expanded > _MOST_EXPANDED_BYTES:
        raise TooLargeError(
            f"the graph expands to {format_bytes(expanded)}, and the limit for "
            f"checking it is {format_bytes(_MOST_EXPANDED_BYTES)}"
        )
    by_bits = dense and n_paths > _PATHS_PER_ENTRY_FOR_BITS * len(view.indices)
    if (row := (_first_short_row if by_bits else first_row_with_two_paths)(view, paths)) >= 0:
        raise FormatError(f"row {row} (from 0) reaches a column by more than one path")


def _first_short_row(view: HubView, paths: Array) -> int:
    """The first row with fewer bits than paths, or -1."""
    # Each band pays for all hubs and columns again, so it must not be small beside them.
    again = view.indptr.nbytes + view.indices.nbytes + 8 * view.cols
    height = max(_BAND_BYTES, again) // (8 * words_for(view.cols)) + 1
    for first in range(0, view.rows, height):
        band = view if height >= view.rows else _band(view, first, min(first + height, view.rows))
        if len(short := np.flatnonzero(row_counts(hub_words(band)) != paths[first:][:height])):
            return first + int(short[0])
    return -1


def _band(view: HubView, first: int, stop: int) -> HubView:
    kept = np.r_[first:stop, view.rows : view.rows + view.shared]
    indptr, indices = chosen_lists(view.indptr, view.indices.view(np.int32), kept)
    return HubView(stop - first, view.cols, view.shared, indptr, unsigned(indices))


def first_row_with_two_paths(view: HubView, paths: Array) -> int:
    """Or -1. Takes a step for each path; `paths` counts them for each row.

    A band of rows goes down through the hubs together, as *pairs* of a row's bit and a target. So
    no branch depends on where a short list ends, and the cache misses overlap.
    """
    room = max(_BAND_PATHS, int(paths.max(initial=0))) + 2 * int(_EIGHT)

    def check(first: int, stop: int) -> int:
        seen, room_for = np.zeros(view.cols, np.uint32), np.zeros((3, room), np.uint64)
        return _find_two_paths(view, paths, seen, room_for, first, stop)

    rows = map_ranges(check, view.rows, 4 * int(paths.sum()))
    return min((row for row in rows if row >= 0), default=-1)


def is_symmetric(view: HubView) -> bool:
    """Freivalds' test, xᵀAy = yᵀAx modulo 2⁶⁴; unseeded, so that no file can be made to suit it."""
    sums = np.empty((view.cols + view.shared, 2), np.uint64)
    sums[: view.cols] = np.random.default_rng().integers(
        2**64, size=(view.cols, 2), dtype=np.uint64
    )
    return not _asymmetry(view, sums)


@kernel
def _find_two_paths(
    view: HubView, paths: Array, seen: Array, room: Array, first: int, stop: int
) -> int:
    """Among rows `first` to `stop`. `seen` starts as zeros, and holds the band's rows as bits."""
    lists, pairs, ends = room[0], room[1], room[2]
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
    """xᵀAy − yᵀAx. `sums` starts with x and y for the columns, and gets the hubs' totals."""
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
