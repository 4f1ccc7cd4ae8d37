"""Cover edges by adding their ends to cliques that can take them (Ullah and Pothen).

A clique of the current phase has its admissible set D, the vertices adjacent or equal to all its
members. Ends go to the lowest-numbered clique whose D holds them all, or open a new one. Once the
sets hold more than 4m vertices in all, the phase opens no more, and the next starts without any D.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.covers.classes import Joins
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import Array, widened
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import bisect, gallop
from cliquefold.kernels.primitives.sorting import lists_of_pairs

_CLIQUES, _MEMBERSHIPS, _POOLED, _LINKS, _ADMISSIBLE, _WAITING = range(6)


class _Pools(NamedTuple):
    """What grows: `tally` says how much of each is in use."""

    start: Array  # of each clique's D in `admissible`
    size: Array
    clique: Array  # of each membership
    member: Array
    admissible: Array  # twice the vertex, and one more if it is a member; rising
    linked_clique: Array  # each vertex has a rising chain of the cliques whose D once held it
    following: Array


class _State(NamedTuple):
    tally: Array
    head: Array  # of each vertex's chain
    tail: Array
    covered: Array  # for each arc; an edge is covered if either of its arcs is
    ends: Array
    is_end: Array


def augmented(
    graph: Graph, first: tuple[Array, Array], joins: Joins, whole: bool
) -> tuple[Array, Array]:
    """The cliques `first` and more, so that all `joins` are covered: `whole`, or edge by edge."""
    n, view = graph.shape[0], graph.view()
    pools = _Pools(*(np.empty(0, np.int64) for _ in _Pools._fields))
    chains = np.full((2, n), -1, np.int64)
    marks = np.zeros(graph.n_arcs, np.bool_), np.empty(n, np.int64), np.zeros(n, np.bool_)
    state = _State(np.zeros(6, np.int64), chains[0], chains[1], *marks)
    tally, seeds = state.tally, np.flatnonzero(np.diff(first[0]) > 1)
    while True:
        turn = -len(seeds)
        while turn < len(joins.first):
            used = tally[[_CLIQUES] * 2 + [_MEMBERSHIPS] * 2 + [_POOLED] + [_LINKS] * 2]
            pools = _Pools(*map(widened, pools, (used + 2 * n + 2).tolist()))
            turn = _cover(view, pools, state, *first, seeds, joins, whole, turn)
        if not tally[_WAITING]:
            break
        chains[:], tally[_POOLED:], seeds = -1, 0, seeds[:0]
    count = tally[_MEMBERSHIPS]
    return lists_of_pairs(pools.clique[:count], pools.member[:count], int(tally[_CLIQUES]), False)


@inlined
def _is_covered(view: PlainView, state: _State, u: int, v: int) -> bool:
    return state.covered[bisect(view.indices, view.indptr[u], view.indptr[u + 1], v)]


@inlined
def _place_in(pools: _Pools, clique: int, v: int) -> int:
    """Where the clique's D has v, or -1."""
    end = pools.start[clique] + pools.size[clique]
    place = bisect(pools.admissible, pools.start[clique], end, 2 * v)
    return place if place < end and pools.admissible[place] >> 1 == v else -1


@step
def _lowest_holding(pools: _Pools, state: _State, ends: Array) -> int:
    last, previous = ends[-1], -1
    link = state.head[last]
    while link >= 0:
        clique, following = pools.linked_clique[link], pools.following[link]
        if _place_in(pools, clique, last) >= 0:
            fits = True
            for v in ends:
                fits = fits and _place_in(pools, clique, v) >= 0
            if fits:
                return clique
            previous = link
        elif following >= 0:  # the tail stays, as the chain grows from it
            if previous < 0:
                state.head[last] = following
            else:
                pools.following[previous] = following
        link = following
    return -1


@step
def _join(view: PlainView, pools: _Pools, state: _State, clique: int, v: int) -> None:
    """Make v a member, narrow D to its neighbours, and cover its arcs to the other members."""
    own, tally = _place_in(pools, clique, v), state.tally
    if pools.admissible[own] & 1:
        return
    pools.admissible[own] += 1
    pools.clique[tally[_MEMBERSHIPS]], pools.member[tally[_MEMBERSHIPS]] = clique, v
    tally[_MEMBERSHIPS] += 1
    entries = pools.admissible[pools.start[clique] :][: pools.size[clique]]
    arc, end, kept = view.indptr[v], view.indptr[v + 1], 0
    for entry in entries:
        arc = gallop(view.indices, arc, end, entry >> 1)
        adjacent = arc < end and view.indices[arc] == entry >> 1
        if adjacent and entry & 1:
            state.covered[arc] = True
        entries[kept] = entry
        kept += adjacent or entry >> 1 == v
    tally[_ADMISSIBLE] -= pools.size[clique] - kept
    pools.size[clique] = kept


@step
def _open(view: PlainView, pools: _Pools, state: _State, ends: Array) -> None:
    tally, u = state.tally, ends[0]
    for v in ends:
        u = v if view.indptr[v + 1] - view.indptr[v] < view.indptr[u + 1] - view.indptr[u] else u
    clique, start = tally[_CLIQUES], tally[_POOLED]
    neighbours = view.indices[view.indptr[u] : view.indptr[u + 1]]
    below = gallop(neighbours, 0, len(neighbours), u)
    for i in range(len(neighbours)):
        pools.admissible[start + i + (i >= below)] = 2 * np.int64(neighbours[i])
    pools.admissible[start + below] = 2 * u
    pools.start[clique], pools.size[clique] = start, len(neighbours) + 1
    tally[_CLIQUES] += 1
    tally[_ADMISSIBLE] += pools.size[clique]
    for v in ends:
        _join(view, pools, state, clique, v)
    tally[_POOLED] += pools.size[clique]
    for entry in pools.admissible[start : tally[_POOLED]]:
        v, link = entry >> 1, tally[_LINKS]
        pools.linked_clique[link], pools.following[link] = clique, -1
        if state.head[v] < 0:
            state.head[v] = link
        else:
            pools.following[state.tail[v]] = link
        state.tail[v] = link
        tally[_LINKS] += 1


@step
def _add(view: PlainView, pools: _Pools, state: _State, ends: Array) -> None:
    clique = _lowest_holding(pools, state, ends)
    if clique >= 0:
        for v in ends:
            _join(view, pools, state, clique, v)
    elif state.tally[_ADMISSIBLE] <= 2 * len(view.indices):
        _open(view, pools, state, ends)
    else:
        state.tally[_WAITING] += 1


@inlined
def _has_room(pools: _Pools, tally: Array, n: int) -> bool:
    return (
        tally[_CLIQUES] < len(pools.start)
        and tally[_MEMBERSHIPS] + n < len(pools.member)
        and tally[_POOLED] + n < len(pools.admissible)
        and tally[_LINKS] + n < len(pools.following)
    )


@kernel
def _cover(
    view: PlainView,
    pools: _Pools,
    state: _State,
    indptr: Array,
    members: Array,
    seeds: Array,
    joins: Joins,
    whole: bool,
    first_turn: int,
) -> int:
    """Negative turns open the `seeds`. Returns the turn to go on from once there is more room."""
    ends = state.ends
    for turn in range(first_turn, len(joins.first)):
        checkpoint()
        if not _has_room(pools, state.tally, view.rows):
            return turn
        count = 0
        if turn < 0:
            for v in members[indptr[seeds[turn]] : indptr[seeds[turn] + 1]]:
                ends[count], count = v, count + 1
            _open(view, pools, state, ends[:count])
            continue
        for u in joins.owners[joins.indptr[turn] : joins.indptr[turn + 1]]:
            for v in joins.others[joins.first[turn] : joins.stop[turn]]:
                if _is_covered(view, state, u, v) or _is_covered(view, state, v, u):
                    continue
                for end in (u, v):
                    if not state.is_end[end]:
                        ends[count], count, state.is_end[end] = end, count + 1, whole
                if not whole:
                    if not _has_room(pools, state.tally, view.rows):
                        return turn
                    _add(view, pools, state, ends[:2])
                    count = 0
        if count:
            _add(view, pools, state, ends[:count])
            for end in ends[:count]:
                state.is_end[end] = False
    return len(joins.first)
