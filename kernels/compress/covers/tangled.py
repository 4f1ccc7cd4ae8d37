"""A thorough cover, for graphs whose cliques overlap too much for `growth`.

Vertices are taken in degeneracy order. While a vertex has an uncovered edge, a clique grows around
it among the later neighbours, always by the vertex that covers the most new edges. The minimising
passes then drop cliques that others cover, merge cliques that share the first one's earliest vertex
and whose union is a clique, and drop single memberships. Each member added costs a galloping
intersection with the remaining candidates.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import CliqueCover, Graph
from cliquefold.kernels.graphs.degeneracy import peel
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import gallop, transposed_lists


class _Edges(NamedTuple):
    """The loop-free graph, numbered in degeneracy order."""

    indptr: Array
    indices: Array
    covers: Array  # cliques on each arc


class _Cliques(NamedTuple):
    starts: Array
    sizes: Array  # 0 once dropped
    members: Array  # rising within a clique


class _Scratch(NamedTuple):
    gone: Array  # whether each clique has been absorbed
    stamps: Array  # whether each vertex is inside the growing clique, or beside all of it
    common: Array  # the vertices beside it
    gains: Array


_Lists = tuple[Array, Array]


def cover_thoroughly(plain: Graph, minimise: bool) -> CliqueCover:
    n = plain.shape[0]
    require_memory(64 * plain.n_arcs + 64 * n, f"a clique cover of {plain.n_arcs:,} arcs")
    order = peel(plain.view())[0]
    rank, tails = np.argsort(order), plain.tails()
    loops, upper = tails[tails == plain.indices], tails < plain.indices
    ends = rank[tails[upper]], rank[plain.indices[upper]]
    ranked = Graph.from_arcs(*ends, plain.shape, plain.kind)
    edges = _Edges(ranked.indptr, ranked.indices, np.zeros(ranked.n_arcs, np.int32))
    # Each member covers a new edge, and the first two share theirs.
    cliques = _empty(ranked.n_arcs // 2, ranked.n_arcs)
    candidates, gains = np.empty((2, n), np.int32)
    count = _grow(edges, cliques, candidates, gains)
    if minimise:
        _prune(edges, cliques, np.argsort(cliques.sizes[:count], kind="stable"))
        lists = _packed(cliques, count)
        dual, cliques = transposed_lists(*lists, n), _empty(count, len(lists[1]))
        scratch = _Scratch(np.zeros(count, np.bool_), np.full(n, -1, np.int64), candidates, gains)
        count = _merge(edges, lists, dual, scratch, cliques)
        _prune(edges, cliques, np.argsort(cliques.sizes[:count], kind="stable"))
    indptr, members = _packed(cliques, count)
    return CliqueCover.from_cliques(indptr, order[members].astype(np.int32), n, loops)


def _empty(count: int, members: int) -> _Cliques:
    return _Cliques(
        np.zeros(count + 1, np.int64), np.zeros(count, np.int64), np.empty(members, np.int32)
    )


def _packed(cliques: _Cliques, count: int) -> _Lists:
    alive = np.flatnonzero(cliques.sizes[:count])
    sizes = cliques.sizes[alive]
    indptr = offsets(sizes)
    places = np.arange(indptr[-1]) + np.repeat(cliques.starts[alive] - indptr[:-1], sizes)
    return indptr, cliques.members[places]


@step
def _keep_neighbours(edges: _Edges, u: int, candidates: Array, gains: Array, count: int) -> int:
    """Drop the candidates that are not adjacent to u, and credit those with an uncovered edge."""
    place, end, kept = edges.indptr[u], edges.indptr[u + 1], 0
    for i in range(count):
        place = gallop(edges.indices, place, end, candidates[i])
        if place < end and edges.indices[place] == candidates[i]:
            candidates[kept], gains[kept] = candidates[i], gains[i] + (edges.covers[place] == 0)
            kept += 1
    return kept


@step
def _cover_from(edges: _Edges, u: int, members: Array, change: int) -> int:
    """Add `change` to the covers of u's arcs to `members`; return the least that results."""
    place, least = edges.indptr[u], 2**31
    for v in members:
        if v != u:
            place = gallop(edges.indices, place, edges.indptr[u + 1], v)
            edges.covers[place] += change
            least = min(least, edges.covers[place])
    return least


@step
def _cover(edges: _Edges, members: Array, change: int) -> None:
    for u in members:
        _cover_from(edges, np.int64(u), members, change)


@inlined
def _insert(members: Array, size: int, v: int) -> None:
    while size and members[size - 1] > v:
        members[size] = members[size - 1]
        size -= 1
    members[size] = v


@inlined
def _close(cliques: _Cliques, clique: int, size: int) -> None:
    cliques.sizes[clique] = size
    cliques.starts[clique + 1] = cliques.starts[clique] + size


@kernel
def _grow(edges: _Edges, cliques: _Cliques, candidates: Array, gains: Array) -> int:
    """Fill `cliques` until every edge is covered, and count them. `edges.covers` starts at 0."""
    made = 0
    for u in range(len(edges.indptr) - 1):
        end = edges.indptr[u + 1]
        later = gallop(edges.indices, edges.indptr[u], end, u)
        for arc in range(later, end):
            if (arc - later) & 63 == 0:
                checkpoint()
            if edges.covers[arc]:
                continue
            members, count = cliques.members[cliques.starts[made] :], end - later
            for i in range(count):
                candidates[i], gains[i] = edges.indices[later + i], edges.covers[later + i] == 0
            members[0], size, best = u, 1, arc - later
            while count and gains[best]:
                chosen = np.int64(candidates[best])
                _insert(members, size, chosen)
                size += 1
                count, best = _keep_neighbours(edges, chosen, candidates, gains, count), 0
                for i in range(count):
                    best = i if gains[i] > gains[best] else best
            _cover(edges, members[:size], 1)
            _close(cliques, made, size)
            made += 1
    return made


@kernel
def _prune(edges: _Edges, cliques: _Cliques, order: Array) -> None:
    """Drop whole cliques, smallest first, and then members, whose edges all lie in others too."""
    for clique in order:
        checkpoint()
        members = cliques.members[cliques.starts[clique] :][: cliques.sizes[clique]]
        needed = False
        for u in members:
            needed = needed or _cover_from(edges, np.int64(u), members, 0) < 2
        if not needed:
            _cover(edges, members, -1)
            cliques.sizes[clique] = 0
    for clique in order:
        checkpoint()
        members, size = cliques.members[cliques.starts[clique] :], cliques.sizes[clique]
        for i in range(size - 1, -1, -1):
            u = np.int64(members[i])
            if _cover_from(edges, u, members[:size], 0) > 1:
                _cover_from(edges, u, members[:size], -1)
                for v in members[:size]:
                    _cover_from(edges, np.int64(v), members[i : i + 1], -1)
                size -= 1
                for j in range(i, size):
                    members[j] = members[j + 1]
        cliques.sizes[clique] = size


@kernel
def _merge(edges: _Edges, lists: _Lists, dual: _Lists, scratch: _Scratch, merged: _Cliques) -> int:
    """Let each clique absorb the later ones at its first vertex that stay a clique with it."""
    (indptr, indices), (dual_indptr, dual_indices) = lists, dual
    gone, stamps, common, gains = scratch
    made = 0
    for clique in range(len(indptr) - 1):
        checkpoint()
        if gone[clique]:
            continue
        own = indices[indptr[clique] : indptr[clique + 1]]
        members = merged.members[merged.starts[made] :]
        inside, beside = 2 * clique, 2 * clique + 1
        first = own[0]  # the earliest in degeneracy order tends to have the fewest neighbours
        size, count = 0, edges.indptr[first + 1] - edges.indptr[first]
        for i in range(count):
            common[i] = edges.indices[edges.indptr[first] + i]
        _cover(edges, own, -1)
        joining = own
        while len(joining):
            for v in common[:count]:
                stamps[v] = -1
            for v in joining:
                if stamps[v] != inside:
                    stamps[v] = inside
                    _insert(members, size, v)
                    size += 1
                    count = _keep_neighbours(edges, np.int64(v), common, gains, count)
            for v in common[:count]:
                stamps[v] = beside
            if not count:
                break
            joining = own[:0]
            for other in dual_indices[dual_indptr[first] : dual_indptr[first + 1]]:
                if other <= clique or gone[other]:
                    continue
                fits = True
                for v in indices[indptr[other] : indptr[other + 1]]:
                    fits = fits and stamps[v] >= inside
                if fits:
                    gone[other], joining = True, indices[indptr[other] : indptr[other + 1]]
                    _cover(edges, joining, -1)
                    break
        _cover(edges, members[:size], 1)
        _close(merged, made, size)
        made += 1
    return made
