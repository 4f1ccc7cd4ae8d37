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
_MADE, _STEPS = range(2)  # places in `_Scratch.counts`: cliques, and steps of work


class Cliques(NamedTuple):
    """A growing cover, in which each vertex has a chain of its memberships."""

    starts: Array
    members: Array
    owner: Array  # the clique of each membership
    previous: Array  # the same vertex's membership before it, or -1
    latest: Array  # each vertex's

    @classmethod
    def none(cls, n: int) -> "Cliques":
        starts, owner, previous = np.zeros((3, 1), np.int64)
        return cls(starts, np.zeros(1, np.uint32), owner, previous, np.full(n, -1, np.int64))

    def with_room(self, made: int, more: int) -> "Cliques":
        room = int(self.starts[made]) + more
        starts, members, owner, previous = (widened(each, room) for each in self[:-1])
        return Cliques(starts, members, owner, previous, self.latest)

    def lists(self, made: int) -> tuple[Array, Array]:
        return self.starts[: made + 1].copy(), self.members[: self.starts[made]].astype(np.int32)


class _Scratch(NamedTuple):
    order: Array
    rank: Array
    covered_with: Array  # the latest vertex in turn that shares a clique with this one
    later: Array
    pivots: Array
    candidates: Array  # rising, and some no longer alive
    alive: Array
    waiting: Array
    counts: Array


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
    covered, alive, counts = np.full(n, -1, np.int32), np.zeros(n, np.uint8), np.zeros(2, np.int64)
    scratch = _Scratch(order, rank, covered, later, pivots, candidates, alive, waiting, counts)
    cliques, turn = Cliques.none(n), 0
    while turn < n:
        made, steps = counts.tolist()
        if cliques.starts[made] > most_members or steps > most_steps:
            return None
        cliques = cliques.with_room(made, n + 2)
        turn = _grow(view, degrees, cliques, scratch, turn, min(most_steps + 1, steps + 2**27))
    return CliqueCover.from_cliques(*cliques.lists(counts[_MADE]), n, loops)


@inlined
def mark_covered(cliques: Cliques, u: int, covered_with: Array) -> int:
    """Set `covered_with` to u for the members of u's cliques, and count those memberships."""
    membership, read = cliques.latest[u], 0
    while membership >= 0:
        clique = cliques.owner[membership]
        for v in cliques.members[cliques.starts[clique] : cliques.starts[clique + 1]]:
            covered_with[v] = u
        read += cliques.starts[clique + 1] - cliques.starts[clique]
        membership = cliques.previous[membership]
    return read


@inlined
def enrol(cliques: Cliques, clique: int, place: int, v: int) -> None:
    cliques.members[place], cliques.owner[place] = v, clique
    cliques.previous[place], cliques.latest[v] = cliques.latest[v], place


@kernel
def _grow(
    view: PlainView, degrees: Array, cliques: Cliques, scratch: _Scratch, turn: int, steps: int
) -> int:
    """Go on from `turn` until room or `steps` run out, and return the turn to go on from."""
    starts, counts, covered_with = cliques.starts, scratch.counts, scratch.covered_with
    for turn in range(turn, view.rows):  # noqa: B020
        u = scratch.order[turn]
        if cliques.latest[u] >= 0:
            clique = cliques.owner[cliques.latest[u]]
            if starts[clique + 1] - starts[clique] > degrees[u]:
                continue
        counts[_STEPS] += mark_covered(cliques, u, covered_with)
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
                room = len(cliques.members) - starts[counts[_MADE]]
                if room <= view.rows or counts[_STEPS] >= steps:
                    return turn
    return view.rows


@step
def _add_clique(
    view: PlainView, cliques: Cliques, scratch: _Scratch, u: int, pivot: Any, later: int
) -> None:
    alive, covered_with, clique = scratch.alive, scratch.covered_with, scratch.counts[_MADE]
    enrol(cliques, clique, cliques.starts[clique], u)
    end = cliques.starts[clique] + 1
    for i in range(later):
        scratch.candidates[i] = scratch.later[i]
        alive[scratch.later[i]] = 1
    v, listed, left, queued = pivot, later, later, -1
    while True:
        enrol(cliques, clique, end, v)
        end, alive[v], covered_with[v] = end + 1, 0, u
        listed, left = _keep_neighbours(view, scratch, v, listed, left - 1)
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
    scratch.counts[_MADE], cliques.starts[clique + 1] = clique + 1, end


@inlined
def _keep_neighbours(view: PlainView, scratch: _Scratch, v: int, listed: int, left: int) -> Any:
    """Rule out the candidates that are not adjacent to v: those now listed, and those alive."""
    alive, candidates, counts = scratch.alive, scratch.candidates, scratch.counts
    place, end = view.indptr[v], view.indptr[v + 1]
    if end - place < _SEARCH_STEPS * left:
        counts[_STEPS] += end - place
        adjacent = ZERO
        for i in range(np.uint64(place), np.uint64(end)):
            adjacent += alive[view.indices[i]]
        if adjacent == left:  # the usual case, inside a large clique
            return listed, left
    counts[_STEPS] += _SEARCH_STEPS * listed
    if not left:
        return 0, 0
    kept = ZERO
    for w in candidates[:listed]:
        if alive[w]:
            place = gallop(view.indices, place, end, w)
            alive[w] = place < end and view.indices[place] == w
            candidates[kept] = w
            kept += ONE * alive[w]
    return np.int64(kept), np.int64(kept)
