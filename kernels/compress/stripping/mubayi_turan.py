"""Mubayi and Turán (Information Processing Letters 110, 2010): balanced bicliques.

FIND-BIPARTITE tries the t-subsets of R, the r vertices of highest degree, until one has t common
neighbours outside R. Theorem 1 sets t = q and theorem 2, the linear-time form, t = q // 5.
FIND-DECOMPOSITION repeats it while more than n²/ln n edges remain. Here n counts both sides of a
bipartite or directed graph, and a biclique of an undirected graph becomes two hubs.

Departures: subsets are tried depth first, and dropped as soon as a prefix has too few common
neighbours. The theorems need a large n, so when no subset succeeds t is lowered, and the run stops
below 2. A search gives up after n^1.5 steps, more than theorem 1's q and r ever need.
Without a given q, the run also stops at 8n^1.5 edges, below which FIND-BIPARTITE returns single
edges. So that sparse input takes no n² bits, a single search caps r, and a decomposition of a
sparse or very lopsided graph returns at once.
"""

import math
from typing import NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.graphs import HubGraph, Representation, Trace
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices, new_words, words_for
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import (
    chosen_lists,
    joined_lists,
    merged_lists,
    transposed_lists,
)
from cliquefold.kernels.primitives.packing import pack, unpack
from cliquefold.kernels.primitives.simd import bit, lowest_bit, popcount

MAX_Q = 64
_FREE_BITS = 2**27
_REASONS = ("few edges", "q < 2", "no subset succeeds")
_FEW_EDGES, _Q_BELOW_TWO, _NO_SUBSET = range(3)


class _Search(NamedTuple):
    """Vertices from `split` on are columns, whose bits are rows. Undirected: `split` is 0."""

    split: int
    whole: bool
    outside: Array  # [side, word]: what is not in R
    common: Array  # [depth, word]
    subset: Array  # places in R
    found: Array  # the common neighbours, as bit positions


class _Order(NamedTuple):
    """Vertices by falling degree, kept in order at constant cost for each lost edge."""

    vertices: Array
    places: Array
    degrees: Array
    at_least: Array  # vertices of each degree or more


class _Rule(NamedTuple):
    q: int  # 0 for the theorem's
    linear: bool
    least: int  # of q and t


class _Found(NamedTuple):
    starts: Array  # list 2i holds the rows of biclique i, and list 2i + 1 its columns
    members: Array
    rounds: Array  # for each t: the edges before its first biclique, and its bicliques


def find_biclique(
    graph: Representation, q: int | None = None, whole: bool = False, linear: bool = False
) -> tuple[Array, Array]:
    """One biclique, as its rows and its columns: two empty arrays if there is no edge.

    `q` replaces the theorem's value, `whole` keeps every common neighbour instead of q of them, and
    `linear` selects theorem 2. If nothing larger is promised or found, the result is one edge.
    Weights are ignored.

    Parameters
    ----------
    graph : Representation
    q : int, optional
    whole : bool
    linear : bool

    Examples
    --------
    >>> rows, columns = cf.find_biclique(cf.gnp(64, 1.0), q=2)
    >>> len(rows), len(columns)
    (2, 2)
    """
    check_graph(graph)
    checks.optional(checks.integer(1, MAX_Q))("q", q)
    checks.flag("whole", whole)
    checks.flag("linear", linear)
    plain = graph.decompress()
    split = 0 if plain.kind == "undirected" else plain.shape[0]
    lists = plain.indptr, plain.indices
    degrees = plain.degrees()
    if split:
        reverse = plain.transposed()
        lists = joined_lists(lists, (reverse.indptr, reverse.indices))
        degrees = np.diff(lists[0])
    else:
        tails = plain.tails()
        degrees[tails[tails == plain.indices]] -= 1
    n, m = len(degrees), int(degrees.sum()) // 2
    if m == 0:
        return np.empty(0, np.int32), np.empty(0, np.int32)
    if q or m > 8 * n**1.5:
        r, largest = _sizes(n, m, _Rule(int(q or 0), bool(linear), 1))
        r = min(r, max(_FREE_BITS, 64 * m) // n)
        top = np.argsort(-degrees, kind="stable")[:r].astype(np.int32)
        adjacency = pack(*chosen_lists(*lists, top), max(plain.shape))
        search, slots = _new_search(split, whole, plain.shape), np.arange(r, dtype=np.int32)
        for t in range(min(largest, r), 0, -1):
            if count := _find_bipartite(adjacency, slots, top, n, t, search):
                chosen, found = np.sort(top[search.subset[:t]]), search.found[:count].copy()
                return (found, chosen - split) if split and chosen[0] >= split else (chosen, found)
    row = int(np.argmax(degrees > 0))
    others = plain.indices[plain.indptr[row] : plain.indptr[row + 1]]
    return np.array([row], np.int32), (others if split else others[others != row])[:1].copy()


def mubayi_turan(
    graph: Representation,
    q: int | None = None,
    whole: bool = False,
    linear: bool = False,
    exhaust: bool = False,
) -> HubGraph:
    """Balanced bicliques among the vertices of highest degree.

    `exhaust` goes on below n²/ln n edges, with q at least 2, until no subset succeeds. The other
    options are those of `find_biclique`. A round of the trace is a run of equal q.
    """
    rows, cols = graph.shape
    split = 0 if graph.kind == "undirected" else rows
    n = split + cols
    floor = 0.0 if exhaust or n < 2 else max(n * n / math.log(n), 0 if q else 8 * n**1.5)
    too_sparse = not graph.is_dense or n * max(rows, cols) > max(_FREE_BITS, 256 * graph.n_arcs)
    if too_sparse or graph.n_arcs // (1 if split else 2) <= floor:
        result = HubGraph.without_hubs(graph)
        result.trace = Trace.empty(_REASONS[_FEW_EDGES])
        return result
    adjacency, degrees = _adjacency(graph, split)
    vertices = np.argsort(-degrees, kind="stable").astype(np.int32)
    at_least = np.cumsum(np.bincount(degrees, minlength=n + 1)[::-1])[::-1].copy()
    order = _Order(vertices, np.argsort(vertices), degrees, at_least)
    # A biclique lists no more vertices than it has edges.
    removable = int(degrees.sum() // 2 - floor) + MAX_Q * n
    require_memory(16 * removable, "the bicliques of mubayi-turan")
    starts, members = np.zeros(removable // 2 + 2, np.int64), new_indices(removable)
    rounds = np.zeros((MAX_Q + 1, 2), np.int64)
    search = _new_search(split, whole, graph.shape)
    rule = _Rule(q or 0, linear, 2 if exhaust else 0)
    sides, stop = _decompose(adjacency, order, search, floor, rule, _Found(starts, members, rounds))
    lists = starts[: sides + 1], members[: starts[sides]]
    user_lists = np.arange(0, sides, 2 if split else 1)
    users = transposed_lists(*chosen_lists(*lists, user_lists), rows)
    direct = unpack(np.ascontiguousarray(adjacency[:rows, : words_for(cols)]))
    arrays = joined_lists(merged_lists(direct, users, cols), chosen_lists(*lists, user_lists ^ 1))
    result = HubGraph(*arrays, graph.shape, graph.kind)
    used = np.flatnonzero(rounds[:, 1])[::-1].copy()
    result.trace = Trace(used, rounds[used, 0], rounds[used, 1], _REASONS[stop])
    return result


def _adjacency(graph: Representation, split: int) -> tuple[Array, Array]:
    """A row of bits for each vertex, and degrees without self-loops."""
    bits = graph.to_bits()
    rows, cols = bits.shape
    adjacency = new_words(split + cols, words_for(max(rows, cols)), zeroed=True)
    adjacency[:rows, : words_for(cols)] = bits.words
    if split:
        adjacency[rows:, : words_for(rows)] = bits.column_words()
        return adjacency, np.concatenate([bits.degrees(), bits.reversed().degrees()])
    own = np.arange(rows, dtype=np.uint64)
    return adjacency, bits.degrees() - (adjacency[own, own >> 6] >> (own & 63) & ONE).astype(int)


def _new_search(split: int, whole: bool, shape: tuple[int, int]) -> _Search:
    width = words_for(max(shape))
    outside, common = ~new_words(2, width, zeroed=True), new_words(MAX_Q + 1, width)
    subset, found = np.empty(MAX_Q, np.int32), np.empty(max(shape), np.int32)
    return _Search(split, bool(whole), outside, common, subset, found)


@step
def _sizes(n: int, m: int, rule: _Rule) -> tuple[int, int]:
    """The paper's r, at most n/2, and the size t of the subsets."""
    q = rule.q or max(rule.least, int(math.log(n / 2) / math.log(2 * math.e * n * n / m)))
    return min(q * n * n // m, n // 2), max(rule.least, q // 5 if rule.linear else q)


@inlined
def _toggle(search: _Search, top: Array) -> None:
    for v in top:
        side = int(v >= search.split)
        place = v - side * search.split
        search.outside[side, place >> 6] ^= bit(place)


@kernel
def _find_bipartite(
    adjacency: Array, slots: Array, top: Array, n: int, t: int, search: _Search
) -> int:
    """Fill `subset` and `found`, and count the latter: 0 if no subset of `top` succeeds."""
    subset, common, split = search.subset, search.common, search.split
    _toggle(search, top)
    depth, steps, count = 0, max(4096, int(n**1.5)), 0
    subset[0] = -1
    while depth >= 0 and steps and not count:
        if steps & 63 == 0:
            checkpoint()
        subset[depth] += 1
        if subset[depth] > len(top) - t + depth:
            depth -= 1
            continue
        on_right = top[subset[depth]] >= split
        if on_right != (top[subset[0]] >= split):
            continue
        steps -= 1
        row, after = adjacency[slots[subset[depth]]], common[depth]
        before = common[depth - 1] if depth else search.outside[int(not (split and on_right))]
        shared = 0
        for word in range(len(row)):
            after[word] = before[word] & row[word]
            shared += popcount(after[word])
        if shared >= t and depth == t - 1:
            count = shared if search.whole else t
        elif shared >= t:
            depth += 1
            subset[depth] = subset[depth - 1]
    _toggle(search, top)
    word = 0
    for i in range(count):
        while not common[depth, word]:
            word += 1
        search.found[i] = 64 * word + lowest_bit(common[depth, word])
        common[depth, word] ^= bit(search.found[i])
    return count


@inlined
def _lose_edges(
    adjacency: Array, order: _Order, vertices: Array, offset: int, others: Array
) -> None:
    for position in vertices:
        v = position + offset
        for other in others:
            adjacency[v, other >> 6] ^= bit(other)
            # Swap v to the end of its degree's run, which then ends one place earlier.
            order.at_least[order.degrees[v]] -= 1
            last, place = order.at_least[order.degrees[v]], order.places[v]
            order.vertices[place] = order.vertices[last]
            order.places[order.vertices[last]] = place
            order.vertices[last], order.places[v] = v, last
            order.degrees[v] -= 1


@kernel
def _decompose(
    adjacency: Array, order: _Order, search: _Search, floor: float, rule: _Rule, out: _Found
) -> tuple[int, int]:
    """Return the number of lists written, two a biclique, and the reason for stopping."""
    starts, members, rounds = out
    n, split = len(adjacency), search.split
    m = 0
    for degree in order.degrees:
        m += degree
    m //= 2
    sides, ceiling = 0, MAX_Q
    while m > floor:
        checkpoint()
        r, t = _sizes(n, m, rule)
        if t < 2:
            return sides, _Q_BELOW_TWO
        t, top = min(t, ceiling), order.vertices[:r]
        count = _find_bipartite(adjacency, top, top, n, t, search)
        if not count:
            ceiling = t - 1
            if ceiling < 2:
                return sides, _NO_SUBSET
            continue
        flipped = split > 0 and top[search.subset[0]] >= split
        starts[sides + 1] = starts[sides] + (count if flipped else t)
        starts[sides + 2] = starts[sides] + count + t
        rows = members[starts[sides] : starts[sides + 1]]
        columns = members[starts[sides + 1] : starts[sides + 2]]
        chosen, found = (columns, rows) if flipped else (rows, columns)
        for i in range(t):
            chosen[i] = top[search.subset[i]] - (split if flipped else 0)
        for i in range(count):
            found[i] = search.found[i]
        _lose_edges(adjacency, order, rows, 0, columns)
        _lose_edges(adjacency, order, columns, split, rows)
        rounds[t, 0] = max(rounds[t, 0], m)
        rounds[t, 1] += 1
        m -= t * count
        sides += 2
    return sides, _FEW_EDGES
