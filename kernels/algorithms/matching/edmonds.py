"""Maximum matching in an undirected graph (Edmonds, 1965), with blossoms as disjoint sets.

A greedy start by rising degree costs the size of the representation. In each phase, alternating
trees then grow from all free vertices that have another in their component, listing one row at a
time. Two trees that meet give a path, and set their vertices free for the others. A clique is
listed once in a tree, since its even members all end up in the blossom of the first.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.matching.maximum import maximum_matching
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.search import (
    CANDIDATE,
    GONE,
    Search,
    list_unmet,
    new_row,
    regroup,
    restart,
    take_next,
)
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.sorting import rising_order

_UNSEEN, _EVEN, _ODD = CANDIDATE, 0, 1


class _Forest(NamedTuple):
    mate: Array
    state: Array  # the marks of the search
    root: Array
    before: Array  # the other end of the unmatched edge on the way to the root
    base: Array  # disjoint sets, each named by the base of its blossom
    following: Array  # links the vertices of a tree, from its root
    visit: Array
    queue: Array  # the even vertices
    counts: Array  # of the queue, and of the searches for a common base


def general_matching(graph: Representation) -> Array:
    """Each vertex's mate in a maximum matching of an undirected or bipartite graph, or -1.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.

    Examples
    --------
    >>> ring = cf.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], kind="undirected")
    >>> int(cf.general_matching(ring).min())
    0
    """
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
    _pair_greedily(view, search := view.new_search(), order, mate)
    root, before, base, following = np.empty((4, n), np.int32)
    visit, queue, counts = np.zeros(n, np.int64), np.empty(3 * n, np.int32), np.zeros(2, np.int64)
    tree = _Forest(mate, search.mark[:n], root, before, base, following, visit, queue, counts)
    free = order[mate[order] < 0]
    component = connected_components(graph) if len(free) > 1 else np.arange(n)
    while len(free := free[np.bincount(component[free])[component[free]] > 1]):
        if not _phase(view, search, new_row(view), tree, free):
            return mate, tree.state == _ODD
        free = free[mate[free] < 0]
    return mate, np.zeros(n, np.bool_)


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
def _base_of(tree: _Forest, v: int) -> int:
    while tree.base[v] != v:
        tree.base[v] = tree.base[tree.base[v]]
        v = tree.base[v]
    return v


@inlined
def _make_even(tree: _Forest, v: int) -> None:
    tree.state[v], tree.queue[tree.counts[0]] = _EVEN, v
    tree.counts[0] += 1


@step
def _common_base(tree: _Forest, u: int, v: int) -> int:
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
def _shrink(tree: _Forest, u: int, v: Any, base: int) -> None:
    """Take the side of a blossom from u up to `base`; its paths now lead over to v."""
    while _base_of(tree, u) != base:
        tree.before[u], v = v, np.int64(tree.mate[u])
        if tree.state[v] == _ODD:
            _make_even(tree, v)
        for each in (u, v):
            if tree.base[each] == each:
                tree.base[each] = base
        u = tree.before[v]


@inlined
def _join(tree: _Forest, v: int, root: int) -> None:
    tree.root[v], tree.base[v] = root, v
    tree.following[v], tree.following[root] = tree.following[root], v


@step
def _augment(tree: _Forest, u: Any, v: int) -> None:
    """Pair the even vertex u with v, flip the path from u to its root, and give up its tree."""
    member, end = np.int64(tree.root[u]), np.int64(tree.mate[u])
    tree.mate[u] = v
    while end >= 0:
        u = np.int64(tree.before[end])
        tree.mate[end], tree.mate[u], end = u, end, np.int64(tree.mate[u])
    while member >= 0:
        tree.state[member], member = _UNSEEN, np.int64(tree.following[member])


@kernel
def _phase(view: Any, search: Search, row: Array, tree: _Forest, free: Array) -> int:
    """Grow a tree from each of the `free` vertices, and count the paths that they add."""
    state, head, paths = tree.state, 0, 0
    restart(view, search)
    tree.counts[0] = 0
    for root in free:
        tree.root[root], tree.base[root], tree.following[root] = root, root, -1
        _make_even(tree, np.int64(root))
    while head < tree.counts[0] <= 2 * view.rows and 2 * paths + 1 < len(free):
        if head & 63 == 0:
            checkpoint()
        u, head = np.int64(tree.queue[head]), head + 1
        if state[u] != _EVEN:
            continue
        neighbours, own = row[: list_unmet(view, search, u, row)].view(np.uint32), tree.root[u]
        for v in neighbours:
            if state[v] == _EVEN and tree.root[v] != own:
                _augment(tree, u, np.int64(v))
                _augment(tree, np.int64(v), u)
                paths += 1
                break
        else:
            for listed in neighbours:
                w = np.int64(listed)
                if state[w] == _UNSEEN:
                    tree.before[w], state[w] = u, _ODD
                    _join(tree, w, own)
                    _join(tree, tree.mate[w], own)
                    _make_even(tree, np.int64(tree.mate[w]))
                elif state[w] == _EVEN and _base_of(tree, u) != _base_of(tree, w):
                    base = _common_base(tree, u, w)
                    _shrink(tree, u, w, base)
                    _shrink(tree, w, u, base)
    return paths
