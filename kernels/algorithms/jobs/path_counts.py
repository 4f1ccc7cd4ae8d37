"""Brandes's two passes: count the shortest paths outwards, then hand back each vertex's share.

`BySums` takes 16 sources at once through a graph's `paths`, and opens each shared sum once in each
pass for each source. A count beyond the range of floats spoils its result, visibly. `ByRows` then
stands in: it lists every row, and gives each count an exponent of its own.

A vertex stands for `weights` twins, and a source for `counts`.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.products.sums import Sums
from cliquefold.kernels.graphs.search import Search, list_row, new_row, scratch
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, new_aligned, words_for
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lanes import (
    add_lanes,
    blend_lanes,
    divide_lanes,
    multiply_lanes,
    scale_lanes,
    store_lanes,
    total_of_lanes,
    zero_lanes,
)
from cliquefold.kernels.primitives.simd import bit, bit_length, prefetch

LANES = 16
_BYTES, _ALL_LANES = 8 * LANES, 2**LANES - 1
_AHEAD = 6
_HUGE = 2.0**512  # the base of a count's exponent


class _Visits(NamedTuple):
    """Vertices, or shared sums, level by level. One comes again for sources at another distance."""

    nodes: Array
    lanes: Array  # a bit for each source at this distance
    leads_on: Array  # whether anything lies beyond it
    ends: Array  # where each level's visits start


class _Room(NamedTuple):
    flow: Array  # of each vertex and sum: the paths that arrive, and later the share for each path
    paths: Array  # to each vertex
    seen: Array  # the lanes that reached each vertex and sum in an earlier level
    due: Array  # those that reach it in this one
    pending: Array  # a bit for each sum that is due
    fresh: Array  # the entries of one list that lead on
    vertices: _Visits
    sums: _Visits


class BySums:
    def __init__(self, paths: Sums, weights: Array) -> None:
        self._paths, self._weights = paths, weights
        n, nodes = paths.cols, paths.cols + paths.shared
        require_memory(15 * LANES * nodes + 8 * LANES * n, f"path counts of {n:,} vertices")

        def visits(count: int) -> _Visits:
            nodes, lanes, leads_on = (scratch(LANES * count + 1, t) for t in ("u4", "u2", "?"))
            return _Visits(nodes, lanes, leads_on, scratch(n + 2, np.int64))

        self._room = _Room(
            new_aligned(LANES * nodes, np.float64),
            new_aligned(LANES * n, np.float64, zeroed=True),
            np.zeros(nodes, np.uint16),
            np.zeros(nodes, np.uint16),
            np.zeros(words_for(paths.shared), np.uint64),
            scratch(int(np.diff(paths.indptr).max()) + 1, np.uint32),
            visits(n),
            visits(paths.shared),
        )

    def __call__(self, sources: Array, counts: Array) -> Array:
        room, scores = self._room, np.zeros(self._paths.cols)
        room.flow[:], room.seen[:] = 0, 0
        room.seen[: len(scores)][self._weights == 0] = _ALL_LANES
        levels = _outwards(self._paths, self._weights, sources, room)
        _back(self._paths, self._weights, np.resize(counts, LANES), levels, room, scores)
        return scores


@inlined
def _push(of: Sums, room: _Room, node: Any, lanes: Any, paths: Any, count: int) -> tuple[int, bool]:
    """Send `paths` along a list. Returns the new `count` of visits, and whether any arrived."""
    seen, due, fresh, found = room.seen, room.due, room.fresh, ZERO
    for target in of.indices[of.indptr[node] : of.indptr[node + 1]]:
        fresh[found] = target
        found += np.uint64(lanes & ~seen[target] != 0)
    for target in fresh[:found]:
        store_lanes(room.flow, LANES * target, add_lanes(room.flow, LANES * target, paths))
        if target < of.cols:
            room.vertices.nodes[np.uint64(count)] = target
            count += due[target] == 0
        else:
            room.pending[np.uint32(target - of.cols) >> 6] |= bit(target - of.cols)
        due[target] |= lanes & ~seen[target]
    return count, bool(found > 0)


@inlined
def _take(room: _Room, visits: _Visits, turn: int, node: Any, zero: Any) -> tuple[Any, Any]:
    """The lanes that are due at a node, and their paths."""
    lanes, arrived = room.due[node], add_lanes(room.flow, LANES * node, zero)
    visits.nodes[turn], visits.lanes[turn] = node, lanes
    room.due[node], room.seen[node] = 0, room.seen[node] | lanes
    store_lanes(room.flow, LANES * node, zero)
    return lanes, blend_lanes(lanes, arrived, zero)


@kernel
def _outwards(of: Sums, weights: Array, sources: Array, room: _Room) -> int:
    """Fill `paths` and the visits, and count the levels. `flow` and `due` start and end as 0."""
    vertices, sums, zero = room.vertices, room.sums, zero_lanes(room.flow, _BYTES)
    for lane in range(len(sources)):
        v = vertices.nodes[lane] = sources[lane]
        room.flow[LANES * v + lane], room.due[v] = 1, 1 << lane
    head, count, opened, level = 0, len(sources), 0, 0
    while True:
        checkpoint()
        vertices.ends[level], sums.ends[level], stop = head, opened, count
        if head == stop:
            return level
        for turn in range(head, stop):
            v = vertices.nodes[turn]
            lanes, paths = _take(room, vertices, turn, v, zero)
            known = add_lanes(room.paths, LANES * v, zero)
            store_lanes(room.paths, LANES * v, blend_lanes(lanes, paths, known))
        for turn in range(head, stop):
            prefetch(of.indices, of.indptr[vertices.nodes[min(turn + _AHEAD, stop - 1)]])
            v, lanes = vertices.nodes[turn], vertices.lanes[turn]
            paths = blend_lanes(lanes, add_lanes(room.paths, LANES * v, zero), zero)
            paths = scale_lanes(paths, weights[v])
            count, vertices.leads_on[turn] = _push(of, room, v, lanes, paths, count)
        for word in range(len(room.pending) - 1, -1, -1):  # a sum lists only earlier ones
            while room.pending[word]:
                shared = 64 * word + bit_length(room.pending[word]) - 1
                room.pending[word] ^= bit(shared)
                lanes, paths = _take(room, sums, opened, of.cols + shared, zero)
                paths = scale_lanes(paths, of.weights[shared] if len(of.weights) else 1)
                count, leads_on = _push(of, room, of.rows + shared, lanes, paths, count)
                opened += leads_on
        head, level = stop, level + 1


@inlined
def _pull(of: Sums, flow: Array, node: Any, zero: Any) -> Any:
    total = zero
    for place in range(np.uint64(of.indptr[node]), np.uint64(of.indptr[node + ONE])):
        total = add_lanes(flow, LANES * of.indices[place], total)
    return total


@kernel
def _back(of: Sums, weights: Array, counts: Array, levels: int, room: _Room, scores: Array) -> None:
    """Add to `scores`. A lane's `flow` is 0 until its level is done, so only later levels count."""
    vertices, sums, flow, zero = room.vertices, room.sums, room.flow, zero_lanes(room.flow, _BYTES)
    for level in range(levels - 1, 0, -1):
        checkpoint()
        for turn in range(sums.ends[level + 1] - 1, sums.ends[level] - 1, -1):
            node = sums.nodes[turn]
            total = _pull(of, flow, node, zero)
            total = scale_lanes(total, of.weights[node - of.cols] if len(of.weights) else 1)
            known = add_lanes(flow, LANES * node, zero)
            store_lanes(flow, LANES * node, blend_lanes(sums.lanes[turn], total, known))
        for turn in range(vertices.ends[level], vertices.ends[level + 1]):
            v, lanes = vertices.nodes[turn], vertices.lanes[turn]
            total = _pull(of, flow, v, zero) if vertices.leads_on[turn] else zero
            paths = add_lanes(room.paths, LANES * v, zero)
            through = multiply_lanes(paths, total)
            scores[v] += total_of_lanes(blend_lanes(lanes, through, zero))
            share = scale_lanes(divide_lanes(add_lanes(counts, 0, through), paths), weights[v])
            store_lanes(room.paths, LANES * v, blend_lanes(lanes, share, paths))
        for turn in range(vertices.ends[level], vertices.ends[level + 1]):
            place = LANES * vertices.nodes[turn]
            share, known = add_lanes(room.paths, place, zero), add_lanes(flow, place, zero)
            store_lanes(flow, place, blend_lanes(vertices.lanes[turn], share, known))


class _Counts(NamedTuple):
    order: Array
    depth: Array
    exponent: Array
    paths: Array  # times `_HUGE` to the `exponent`
    share: Array  # for each of `paths`


class ByRows:
    def __init__(self, view: Any, weights: Array) -> None:
        self._graph = view, view.new_search(), new_row(view), weights
        self._room = _Counts(*(scratch(view.cols, t) for t in ("i4", "i4", "i4", "f8", "f8")))

    def __call__(self, sources: Array, counts: Array) -> Array:
        scores = np.zeros(len(self._room.order))
        for source, count in zip(sources.tolist(), counts.tolist(), strict=True):
            _from_one(*self._graph, source, count, self._room, scores)
        return scores


@inlined
def _lowered(value: float, steps: int) -> float:
    """Two steps of the exponent leave nothing that could change a sum."""
    return value if steps == 0 else value / _HUGE if steps == 1 else 0.0


@kernel
def _from_one(
    view: Any,
    search: Search,
    row: Array,
    weights: Array,
    source: int,
    count: float,
    room: _Counts,
    scores: Array,
) -> None:
    """Add the shares of the paths from one source to `scores`."""
    order, depth, exponent, paths, share = room
    depth[:] = -1
    order[0], depth[source], exponent[source], paths[source] = source, 0, 0, 1
    head, reached = 0, 1
    while head < reached:
        checkpoint()
        v, head = order[head], head + 1
        if paths[v] > _HUGE:
            paths[v], exponent[v] = paths[v] / _HUGE, exponent[v] + 1
        if reached == view.cols and depth[v] == depth[order[reached - 1]]:
            continue
        for w in row[: list_row(view, search, np.int64(v), row) if weights[v] else 0]:
            if depth[w] < 0:
                order[reached], reached = w, reached + 1
                depth[w], exponent[w], paths[w] = depth[v] + 1, exponent[v], 0
            if depth[w] > depth[v]:
                top = max(exponent[v], exponent[w])
                sent = _lowered(weights[v] * paths[v], top - exponent[v])
                paths[w], exponent[w] = _lowered(paths[w], top - exponent[w]) + sent, top
    for v in order[1:reached][::-1]:
        checkpoint()
        total = 0.0
        if weights[v] and depth[v] < depth[order[reached - 1]]:
            for w in row[: list_row(view, search, np.int64(v), row)]:
                if depth[w] > depth[v]:
                    total += _lowered(share[w], exponent[w] - exponent[v])
        scores[v] += paths[v] * total
        share[v] = weights[v] * (count / paths[v] + total)
