"""`pairs`: Re-Pair (Larsson and Moffat, 2000) on sets, for sparse and real graphs.

A pass pairs targets within all lists, those of hubs included, and dissolves hubs that do not pay.
Passes alternate between the graph and its transpose, so that sources are paired too. Small
graphs go on to a local search instead, which does both at once.

A pass costs the sum of the squared list lengths. To keep that within a constant for each arc, long
lists are cut into pieces along a min-hash order, which keeps targets with similar users together.
A large dense graph starts as independent bands of columns. Nothing of size n² is allocated.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.pairs.anneal import anneal, sweep_cost
from cliquefold.kernels.compress.pairs.pairing import Paired, pair_up
from cliquefold.kernels.compress.shaping.dissolve import dissolve
from cliquefold.kernels.compress.shaping.join import Band, join_bands
from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, new_indices, unsigned
from cliquefold.kernels.primitives.lists import chosen_lists, transposed_lists
from cliquefold.kernels.threads import map_items


class _Effort(NamedTuple):
    passes: int
    steps: int  # of counting, for each entry and pass
    slack: float  # how near the best a pair must be
    annealing: float  # steps in all
    sweeps: int  # at most


_EFFORTS = {
    1: _Effort(1, 24, 0.5, 0, 0),
    2: _Effort(2, 48, 0.85, 1e8, 400),
    3: _Effort(5, 192, 0.9, 2e9, 4000),
}
# Any graph may take the steps of this many entries, so that small ones are never cut.
_FREE_ENTRIES = 2**21
# Fewer sweeps than this gain less than another pass does.
_FEWEST_SWEEPS = 16


def pairs(graph: Representation, effort: int = 2) -> HubGraph:
    """Merge the pairs of neighbours that most vertices share: for sparse and real graphs."""
    rows, cols = graph.shape
    if 4 * graph.n_arcs > rows * cols and not is_affordable(graph, effort):
        return refine(_in_bands(graph.to_bits(), effort), effort, done=1)
    return refine(HubGraph.without_hubs(graph), effort)


def refine(graph: HubGraph, effort: int, done: int = 0, annealing: float = 1.0) -> HubGraph:
    """Shrink a hub graph by the passes not yet `done`, and by annealing once it is affordable.

    `annealing` scales the effort's allowance for that.
    """
    settings = _EFFORTS[effort]
    flipped = False
    for turn in range(done, settings.passes):
        if turn > done:
            graph, flipped = graph.reversed(), not flipped
        before, graph = graph.size, _one_pass(graph, effort)
        sweeps = int(annealing * settings.annealing // (sweep_cost(graph) + 1))
        if sweeps >= _FEWEST_SWEEPS and graph.size:
            graph = anneal(graph, min(sweeps, settings.sweeps))
            break
        if turn and graph.size > 0.998 * before:
            break
    return graph.reversed() if flipped else graph


def is_affordable(graph: Representation, effort: int) -> bool:
    """Whether a pass can count all pairs, without cutting any list."""
    return _cost(graph.degrees()) <= _budget(graph.n_arcs, effort)


def _cost(lengths: Array, longest: int = 2**31) -> float:
    """Counting steps in one reading of all pairs, with lists cut to `longest`."""
    return float((lengths * np.minimum(lengths, longest)).sum(dtype=np.float64))


def _budget(size: int, effort: int) -> float:
    return _EFFORTS[effort].steps * max(size, _FREE_ENTRIES)


def _in_bands(bits: BitMatrix, effort: int) -> HubGraph:
    rows, cols = bits.shape
    width = min(64, 2 ** (_EFFORTS[effort].steps.bit_length() - 1))

    def compress_band(first: int) -> Band:
        columns = np.arange(first, min(first + width, cols), dtype=np.int32)
        words = bits.words[:, [first // 64]] >> np.uint64(first % 64) & np.uint64(2**width - 1)
        band = BitMatrix(np.ascontiguousarray(words), (rows, len(columns)), "bipartite")
        result = _one_pass(HubGraph.without_hubs(band), effort)
        return Band(result.indptr, result.indices, columns)

    bands = map_items(compress_band, range(0, cols, width), width * bits.n_arcs)
    return join_bands(bands, bits.shape, bits.kind)


def _one_pass(graph: HubGraph, effort: int) -> HubGraph:
    targets = graph.shape[1] + graph.n_hubs
    indptr, indices = graph.indptr, graph.indices
    lengths = np.diff(indptr)
    longest = 2 ** int(lengths.max(initial=1)).bit_length()
    while _cost(lengths, longest) > _budget(graph.size, effort):
        longest //= 2
    order = np.arange(targets, dtype=np.int32)
    pieces = indptr
    if longest < lengths.max(initial=0):
        order, indices = _by_min_hash(indptr, indices, targets)
        pieces = np.empty(len(indptr) + len(indices), np.int64)
        pieces = pieces[: _cut(indptr, indices, longest, pieces)].copy()
    cost = _cost(lengths, longest)
    # Holding strictly to the best pair means recounting often, which only small graphs can afford.
    slack = _EFFORTS[effort].slack * min(1.0, (_budget(0, effort) / 10 / max(cost, 1)) ** 0.75)
    paired = pair_up(pieces, indices, targets, slack, cost)
    starts = np.empty(len(indptr) + len(paired.made), np.int64)
    kept = new_indices(int((paired.stops - pieces[:-1]).sum()) + paired.made.size)
    _collect(indptr, pieces, paired, order, starts, kept)
    return dissolve(HubGraph(starts, kept, graph.shape, graph.kind))


def _by_min_hash(indptr: Array, indices: Array, targets: int) -> tuple[Array, Array]:
    """Targets in the order of their first two users in a fixed shuffle; sorted lists of ranks."""
    starts, users = transposed_lists(indptr, indices, targets)
    shuffle = np.random.default_rng(0).permutation(len(indptr) - 1)
    keys = np.empty(targets, np.int64)
    _two_least(starts, unsigned(users), shuffle.astype(np.int32), keys)
    order = np.argsort(keys, kind="stable").astype(np.int32)
    starts, users = chosen_lists(starts, users, order)
    return order, transposed_lists(starts, users, len(indptr) - 1)[1]


@kernel
def _two_least(starts: Array, users: Array, shuffle: Array, keys: Array) -> None:
    """Fill `keys` with each target's two earliest users in `shuffle`, packed into one number."""
    for target in range(len(keys)):
        least = second = len(shuffle)
        for user in users[starts[target] : starts[target + 1]]:
            second = min(second, max(least, shuffle[user]))
            least = min(least, shuffle[user])
        keys[target] = least << 32 | second


@kernel
def _cut(indptr: Array, ranks: Array, longest: int, pieces: Array) -> int:
    """Cut where the highest bit of the rank changes, so that similar lists are cut alike."""
    pieces[0], count = 0, 1
    for node in range(len(indptr) - 1):
        start, end = indptr[node], indptr[node + 1]
        while start < end:
            stop = end
            if end - start > longest:
                stop = start + longest
                for place in range(start + 1 + longest // 4, start + longest):
                    if ranks[place] ^ ranks[place - 1] > ranks[stop] ^ ranks[stop - 1]:
                        stop = place
            start = pieces[count] = stop
            count += 1
    return count


@kernel
def _collect(
    indptr: Array, pieces: Array, paired: Paired, order: Array, starts: Array, kept: Array
) -> None:
    """Join the pieces again, append the new hubs, and undo the ranks."""
    stops, entries, made = paired
    starts[0] = position = piece = 0
    for node in range(len(indptr) - 1):
        while piece < len(stops) and pieces[piece] < indptr[node + 1]:
            for target in entries[pieces[piece] : stops[piece]]:
                kept[position] = target
                position += 1
            piece += 1
        starts[node + 1] = position
    for hub in range(len(made)):
        kept[position], kept[position + 1] = made[hub, 0], made[hub, 1]
        position = starts[len(indptr) + hub] = position + 2
    for i in range(len(kept)):
        if kept[i] < len(order):
            kept[i] = order[kept[i]]
