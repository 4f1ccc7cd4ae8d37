"""Maximum matching in an undirected graph (Edmonds, 1965), with blossoms as disjoint sets.

A greedy start by rising degree costs the size of the representation. Then an alternating tree grows
from each free vertex that has another in its component, listing one row at a time. A tree that
finds no path is never entered again, so all failures together list each row once.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.algorithms.matching.hopcroft_karp import maximum_matching
from cliquefold.kernels.algorithms.traversal import connected_components
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.search import (
    GONE,
    Search,
    list_row,
    new_row,
    regroup,
    restart,
    take_next,
)
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.sorting import rising_order

_UNSEEN, _EVEN, _ODD, _SPENT, _BARRIER = range(5)


class _Tree(NamedTuple):
    mate: Array
    state: Array
    before: Array  # the other end of the unmatched edge on the way to the root
    base: Array  # disjoint sets, each named by the base of its blossom
    visit: Array
    queue: Array  # the even vertices
    counts: Array  # of the queue, and of the searches for a common base


def general_matching(graph: Representation) -> Array:
    """Each vertex's mate in a maximum matching of an undirected or bipartite graph, or -1."""
    check_kind(graph, TWO_WAY, "a matching of vertices")
    if graph.kind == "undirected":
        return matching_and_barrier(graph)[0]
    column_of, mate = maximum_matching(graph), np.full(graph.n_vertices, -1, np.int32)
    rows = np.flatnonzero(column_of >= 0)
    columns = column_of[rows] + graph.first_column
    mate[rows], mate[columns] = columns, rows
    return mate


def matching_and_barrier(graph: Representation) -> tuple[Array, Array]:
    """The mates, and the mask of a set of vertices that proves the matching maximum."""
    view, n = graph.view(), graph.shape[0]
    mate, order = np.full(n, -1, np.int32), rising_order(graph.degree_bounds())
    _pair_greedily(view, view.new_search(), order, mate)
    state, (before, visit, queue) = np.zeros(n, np.uint8), np.zeros((3, n), np.int64)
    if len(free := order[mate[order] < 0]) > 1:
        tree = _Tree(mate, state, before, np.arange(n), visit, queue, np.zeros(2, np.int64))
        component = connected_components(graph)
        left = np.bincount(component[free])
        _augment_all(view, view.new_search(), new_row(view), tree, free, component, left)
    return mate, state == _BARRIER


@kernel
def _pair_greedily(view: Any, search: Search, order: Array, mate: Array) -> None:
    """Fill `mate`, all -1 at first, with a maximal matching that serves vertices in `order`."""
    restart(view, search)
    regroup(view, search, 0)
    for u in order:
        if mate[u] < 0:
            search.mark[u] = GONE
            v = take_next(view, search, np.int64(u), 0)
            if v >= 0:
                mate[u], mate[v] = v, u


@inlined
def _base_of(tree: _Tree, v: int) -> int:
    while tree.base[v] != v:
        tree.base[v] = tree.base[tree.base[v]]
        v = tree.base[v]
    return v


@inlined
def _make_even(tree: _Tree, v: int) -> None:
    tree.state[v], tree.queue[tree.counts[0]] = _EVEN, v
    tree.counts[0] += 1


@step
def _common_base(tree: _Tree, u: int, v: int) -> int:
    tree.counts[1] += 1
    while True:
        if u >= 0:
            u = _base_of(tree, u)
            if tree.visit[u] == tree.counts[1]:
                return u
            tree.visit[u] = tree.counts[1]
            u = tree.before[tree.mate[u]] if tree.mate[u] >= 0 else -1
        u, v = v, u


@step
def _shrink(tree: _Tree, u: int, v: Any, base: int) -> None:
    """Take the side of a blossom from u up to `base`; its paths now lead over to v."""
    while _base_of(tree, u) != base:
        tree.before[u], v = v, np.int64(tree.mate[u])
        if tree.state[v] == _ODD:
            _make_even(tree, v)
        for each in (u, v):
            if tree.base[each] == each:
                tree.base[each] = base
        u = tree.before[v]


@step
def _grow(view: Any, search: Search, row: Array, tree: _Tree, root: int) -> Any:
    """The free vertex at the end of an augmenting path, or -1."""
    mate, state, head = tree.mate, tree.state, 0
    tree.counts[0] = 0
    _make_even(tree, root)
    while head < tree.counts[0]:
        if head & 63 == 0:
            checkpoint()
        u, head = tree.queue[head], head + 1
        for listed in row[: list_row(view, search, u, row)]:
            v = np.int64(listed)
            if state[v] == _UNSEEN:
                tree.before[v] = u
                if mate[v] < 0:
                    return v
                state[v] = _ODD
                _make_even(tree, np.int64(mate[v]))
            elif state[v] == _EVEN and _base_of(tree, u) != _base_of(tree, v):
                base = _common_base(tree, u, v)
                _shrink(tree, u, v, base)
                _shrink(tree, v, u, base)
    return -1


@kernel
def _augment_all(
    view: Any, search: Search, row: Array, tree: _Tree, free: Array, component: Array, left: Array
) -> None:
    """Make `tree.mate` maximum. `left` counts each component's `free` vertices yet to try."""
    mate, state = tree.mate, tree.state
    for root in free:
        checkpoint()
        if mate[root] >= 0 or left[component[root]] < 2:
            continue
        end = _grow(view, search, row, tree, np.int64(root))
        left[component[root]] -= 1 + (end >= 0)
        for v in tree.queue[: tree.counts[0]]:
            if mate[v] >= 0 and state[mate[v]] == _ODD:
                state[mate[v]] = _UNSEEN if end >= 0 else _BARRIER
            state[v], tree.base[v] = _UNSEEN if end >= 0 else _SPENT, v
        while end >= 0:
            u = tree.before[end]
            following = np.int64(mate[u])
            mate[u], mate[end] = end, u
            end = following
