"""The order in which A·x adds up its lists.

The end of a short list is a mispredicted branch, which costs as much as tens of entries. So lists
that do not depend on each other are sorted by length, within *blocks* that keep their locality, and
interleaved eight to a *slice*, padded with the index of a zero (after Kreutzer et al., SIAM J. Sci.
Comput. 36(5), 2014). Long lists, and those without seven of like length, stay where they are.

Where 16 bits can number the values, long rows are first cut into *pieces*, each of which reads one
panel of values that fits the first-level cache. A block then goes panel by panel.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.products.sums import Sums
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, offsets
from cliquefold.kernels.primitives.sorting import rising_order

LANES = 8
_BLOCK, _FOR_A_LIST = 1 << 18, 12  # entries in a block, with a list counted as this many more
_LONGEST = 1023
_PANEL = 2560
_SHORTEST_MEAN_PIECE = 6


class Schedule(NamedTuple):
    hub_blocks: Array  # [block, (first slice, first single)], and where the last one ends
    row_blocks: Array
    lengths: Array  # of each slice
    starts: Array  # of each slice's entries
    entries: Array  # two to a word in a small graph
    owners: Array  # the row or shared sum of each lane
    singles: Array  # [piece, (start, stop, owner)], summed in place


def is_small(sums: Sums) -> bool:
    return sums.cols + sums.shared < 2**16


def in_place(sums: Sums) -> Schedule:
    """Every list where it is: next to nothing to build, for a product that is taken once."""
    rows, lists = sums.rows, sums.rows + sums.shared
    singles = np.stack([sums.indptr[:-1], sums.indptr[1:], np.r_[:rows, : sums.shared]], axis=1)
    shares = np.arange(0, sums.indptr[rows], _BLOCK)[1:]
    cuts = np.r_[0, np.searchsorted(sums.indptr[:rows], shares), rows]
    blocks = np.array([[0, rows], [0, lists]]), np.stack([np.zeros_like(cuts), cuts], axis=1)
    slices = np.zeros(0, np.uint16), np.zeros(1, np.int64), np.zeros(0, np.uint32)
    return Schedule(*blocks, *slices, np.zeros(0, np.uint32), singles)


def sliced(sums: Sums) -> Schedule:
    lists = sums.rows + sums.shared
    require_memory(96 * lists, f"ordering {lists:,} lists for products")
    block, hub_blocks, row_blocks = _blocks(sums)
    bounds, owner, panel = _pieces(sums)
    block, length = block[owner], np.diff(bounds)
    order = rising_order(_LONGEST + 1 - np.minimum(length, _LONGEST + 1))
    group = block * (1 + int(panel.max(initial=0))) + panel
    order = order[rising_order(group[order])]
    in_block = offsets(np.bincount(block, minlength=hub_blocks + row_blocks))
    blocks = np.zeros((len(in_block), 2), np.int64)
    laned, alone = np.empty((2, len(order)), np.int32)
    _cut(order, length, in_block, blocks, laned, alone)
    laned, alone = laned[: LANES * blocks[-1, 0]], alone[: blocks[-1, 1]]
    lengths = length[laned[::LANES]].astype(np.uint16)
    starts = LANES * offsets(lengths)
    require_memory(4 * int(starts[-1]), f"ordering {int(starts[-1]):,} entries for products")
    entries = np.empty(starts[-1], np.uint16 if is_small(sums) else np.uint32)
    _interleave(sums, bounds, laned, starts, entries)
    owner = np.where(owner < sums.rows, owner, owner - sums.rows)
    singles = np.stack([bounds[alone], bounds[alone + 1], owner[alone]], axis=1)
    slices = lengths, starts, entries.view(np.uint32), owner[laned].astype(np.uint32)
    return Schedule(blocks[: hub_blocks + 1], blocks[hub_blocks:], *slices, singles)


def _blocks(sums: Sums) -> tuple[Array, int, int]:
    """The block of each list, and how many blocks the shared sums and the rows have."""
    depth = np.zeros(sums.cols + sums.shared, np.int32)
    _find_depths(sums, depth)
    depth, weight = depth[sums.cols :], np.diff(sums.indptr) + _FOR_A_LIST
    order = rising_order(depth)
    key = depth[order] + np.cumsum(weight[sums.rows :][order]) // _BLOCK
    of_hubs = np.empty(sums.shared, np.int64)
    of_hubs[order] = np.cumsum(np.diff(key, prepend=key[:1]) > 0)
    hub_blocks = int(of_hubs.max(initial=-1)) + 1
    before = offsets(weight[: sums.rows])
    row_blocks = 1 + int(before[-1]) // _BLOCK
    of_rows = hub_blocks + before[:-1] // (1 + before[-1] // row_blocks)
    return np.concatenate([of_rows, of_hubs]), hub_blocks, row_blocks


def _pieces(sums: Sums) -> tuple[Array, Array, Array]:
    """The offsets of the pieces, and the list and the panel of each."""
    lists, most = sums.rows + sums.shared, int(sums.indptr[sums.rows]) // _SHORTEST_MEAN_PIECE
    if is_small(sums) and most > sums.rows:
        room = min(most, sums.rows * (1 + (sums.cols + sums.shared) // _PANEL))
        require_memory(96 * room, f"ordering {room:,} lists for products")
        bounds, owner, panel = np.empty((3, room), np.int64)
        if (count := _split(sums, bounds, owner, panel)) >= 0:
            bounds = np.r_[bounds[:count], sums.indptr[sums.rows :]]
            panel = np.pad(panel[:count], (0, sums.shared))
            return bounds, np.r_[owner[:count], sums.rows : lists], panel
    return sums.indptr, np.arange(lists), np.zeros(lists, np.int64)


@kernel
def _find_depths(sums: Sums, depth: Array) -> None:
    """Fill in how many shared sums lie on the longest way down from each; columns keep 0."""
    starts = sums.indptr[sums.rows :]
    for node in range(sums.shared):
        deepest = 0
        for target in sums.indices[starts[node] : starts[node + 1]]:
            deepest = max(deepest, depth[target])
        depth[sums.cols + node] = deepest + 1


@kernel
def _split(sums: Sums, bounds: Array, owner: Array, panel: Array) -> int:
    """Cut the rows wherever the panel rises, and count the pieces; -1 if they are too many."""
    count = 0
    for u in range(sums.rows):
        limit = 0
        for place in range(np.uint64(sums.indptr[u]), np.uint64(sums.indptr[u + 1])):
            if sums.indices[place] >= limit:
                if count == len(bounds):
                    return -1
                bounds[count], owner[count], panel[count] = place, u, sums.indices[place] // _PANEL
                limit, count = _PANEL * (panel[count] + 1), count + 1
    return count


@kernel
def _cut(
    order: Array, length: Array, in_block: Array, blocks: Array, laned: Array, alone: Array
) -> None:
    """Deal each block's pieces, longest first in `order`, to the slices or to the singles."""
    slices = singles = 0
    for block in range(len(in_block) - 1):
        place, end = in_block[block], in_block[block + 1]
        while place < end:
            longest, alike = length[order[place]], 1
            while alike < LANES and place + alike < end and longest <= _LONGEST:
                other = length[order[place + alike]]
                if not other <= longest <= 4 + 5 * other // 4:
                    break
                alike += 1
            if alike < LANES:
                alone[singles] = order[place]
                singles, place = singles + 1, place + 1
            else:
                for lane in range(LANES):
                    laned[LANES * slices + lane] = order[place + lane]
                slices, place = slices + 1, place + LANES
        blocks[block + 1, 0], blocks[block + 1, 1] = slices, singles


@kernel
def _interleave(sums: Sums, bounds: Array, laned: Array, starts: Array, entries: Array) -> None:
    """Fill each slice's `entries` from its pieces in `laned`, padded with the index of a zero."""
    for place in range(len(laned)):
        own = sums.indices[bounds[laned[place]] : bounds[laned[place] + 1]]
        lane = entries[starts[place // LANES] + place % LANES : starts[place // LANES + 1]]
        for i in range(len(own)):
            lane[LANES * i] = own[i]
        for i in range(LANES * len(own), len(lane), LANES):
            lane[i] = sums.cols + sums.shared
