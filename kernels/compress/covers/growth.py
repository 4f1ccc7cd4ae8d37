"""Cover a graph by growing cliques around its vertices, in order of rising degree.

A vertex of low degree lies in few cliques, so its neighbours show them plainly. While it has an
uncovered edge, a clique grows among its later neighbours: first those on uncovered edges, then the
others, each by rising degree. Nothing is kept for an arc. A member costs a scan of its list, or a
search in it for each candidate that is left.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs import CliqueCover, Graph
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, widened
from cliquefold.kernels.primitives.heap import pop, push
from cliquefold.kernels.primitives.lists import find_loops, gallop
from cliquefold.kernels.primitives.sorting import rising_order

_RANK = 2**32 - 1
_SEARCH_STEPS = 8  # what a search in a list costs, in entries scanned


class _Cliques(NamedTuple):
    starts: Array
    members: Array
    owner: Array  # the clique of each membership
    previous: Array  # the same vertex's membership before it, or -1
    latest: Array  # each vertex's
    counts: Array  # cliques, and steps of work


class _Scratch(NamedTuple):
    order: Array
    rank: Array
    covered_with: Array  # the latest vertex in turn that shares a clique with this one
    later: Array
    pivots: Array
    candidates: Array  # rising, and some no longer alive
    alive: Array
    waiting: Array


def grow_cover(
    graph: Graph, most_members: int = 2**62, most_steps: int = 2**62
) -> CliqueCover | None:
    """None if the cover would pass either limit."""
    n, view = graph.shape[0], graph.view()
    loops, degrees = find_loops(graph.indptr, graph.indices), graph.degrees()
    degrees[loops] -= 1
    order, rank = rising_order(degrees), np.empty(n, np.int32)
    rank[order] = np.arange(n)
    later, candidates = np.empty((2, n + 1), np.uint32)
    pivots, waiting = np.empty((2, n), np.int64)
    marks = np.full(n, -1, np.int32), np.zeros(n, np.uint8)
    scratch = _Scratch(order, rank, marks[0], later, pivots, candidates, marks[1], waiting)
    lists: Any = np.zeros(1, np.int64), np.zeros(0, np.uint32), *np.zeros((2, 0), np.int64)
    cliques, turn = _Cliques._make([*lists, np.full(n, -1, np.int64), np.zeros(2, np.int64)]), 0
    while turn < n:
        made, steps = cliques.counts.tolist()
        if cliques.starts[made] > most_members or steps > most_steps:
            return None
        room = int(cliques.starts[made]) + n + 2
        cliques = _Cliques._make([*(widened(each, room) for each in cliques[:4]), *cliques[4:]])
        turn = _grow(view, degrees, cliques, scratch, turn, min(most_steps + 1, steps + 2**27))
    starts = cliques.starts[: cliques.counts[0] + 1].copy()
    return CliqueCover.from_cliques(
        starts, cliques.members[: starts[-1]].astype(np.int32), n, loops
    )


@kernel
def _grow(
    view: PlainView, degrees: Array, cliques: _Cliques, scratch: _Scratch, turn: int, steps: int
) -> int:
    """Go on from `turn` until room or `steps` run out, and return the turn to go on from."""
    starts, counts, covered_with = cliques.starts, cliques.counts, scratch.covered_with
    for turn in range(turn, view.rows):  # noqa: B020
        u = scratch.order[turn]
        membership = cliques.latest[u]
        if membership >= 0:
            clique = cliques.owner[membership]
            if starts[clique + 1] - starts[clique] > degrees[u]:
                continue
        while membership >= 0:
            clique = cliques.owner[membership]
            for v in cliques.members[starts[clique] : starts[clique + 1]]:
                covered_with[v] = u
            counts[1] += starts[clique + 1] - starts[clique]
            membership = cliques.previous[membership]
        later = pivots = 0
        for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            scratch.later[later] = v
            later += scratch.rank[v] > turn
            if covered_with[v] != u and v != u:
                push(scratch.pivots, pivots, scratch.rank[v])
                pivots += 1
        for left in range(pivots, 0, -1):
            pivot = np.int64(scratch.order[pop(scratch.pivots, left)])
            if covered_with[pivot] != u:
                _add_clique(view, cliques, scratch, np.int64(u), pivot, later)
                if len(cliques.members) - starts[counts[0]] <= view.rows or counts[1] >= steps:
                    return turn
    return view.rows


@step
def _add_clique(
    view: PlainView, cliques: _Cliques, scratch: _Scratch, u: int, pivot: Any, later: int
) -> None:
    alive, covered_with = scratch.alive, scratch.covered_with
    end = _join(cliques, cliques.starts[cliques.counts[0]], u)
    for i in range(later):
        scratch.candidates[i] = scratch.later[i]
        alive[scratch.later[i]] = 1
    v, listed, left, queued = pivot, later, later, -1
    while True:
        end, alive[v], covered_with[v] = _join(cliques, end, v), 0, u
        listed, left = _keep_neighbours(view, scratch, cliques.counts, v, listed, left - 1)
        if not left:
            break
        if queued < 0:  # only now, as the pivot rules out the most
            queued = 0
            for w in scratch.candidates[:listed]:
                if alive[w]:
                    push(scratch.waiting, queued, (covered_with[w] == u) << 32 | scratch.rank[w])
                    queued += 1
        while not alive[v]:
            v = np.int64(scratch.order[pop(scratch.waiting, queued) & _RANK])
            queued -= 1
    cliques.counts[0] += 1
    cliques.starts[cliques.counts[0]] = end


@inlined
def _join(cliques: _Cliques, place: int, v: int) -> int:
    cliques.members[place], cliques.owner[place] = v, cliques.counts[0]
    cliques.previous[place], cliques.latest[v] = cliques.latest[v], place
    return place + 1


@inlined
def _keep_neighbours(
    view: PlainView, scratch: _Scratch, counts: Array, v: int, listed: int, left: int
) -> tuple[Any, Any]:
    """Rule out the candidates that are not adjacent to v: those now listed, and those alive."""
    alive, candidates = scratch.alive, scratch.candidates
    place, end = view.indptr[v], view.indptr[v + 1]
    if end - place < _SEARCH_STEPS * left:
        counts[1] += end - place
        adjacent = ZERO
        for i in range(np.uint64(place), np.uint64(end)):
            adjacent += alive[view.indices[i]]
        if adjacent == left:  # the usual case, inside a large clique
            return listed, left
    counts[1] += _SEARCH_STEPS * listed
    kept = ZERO
    for w in candidates[: listed if left else 0]:
        if alive[w]:
            place = gallop(view.indices, place, end, w)
            alive[w] = place < end and view.indices[place] == w
            candidates[kept] = w
            kept += ONE * alive[w]
    return np.int64(kept), np.int64(kept)
