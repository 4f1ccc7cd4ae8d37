"""Communities by Louvain's method (Blondel et al., J. Stat. Mech. P10008, 2008), and modularity.

Moves can leave a community disconnected (Traag, Waltman and van Eck, Sci. Rep. 9, 2019), so each
level splits its communities into their connected parts before it merges them. Moves are made one
after another, on one thread.
"""

from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.components import number_sets
from cliquefold.kernels.algorithms.jobs.levels import Groups, Links, first_level, gather, retally
from cliquefold.kernels.algorithms.linear import strengths
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.labels import by_label
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ZERO, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.threads import report

_ROUNDS = 2  # the second lets single vertices leave what the first merged
_LEAST_GAIN = 1e-3  # in modularity, for which another pass is made
_ROUNDING = 1e-12  # of a vertex's strength; a smaller gain is none
_LARGE_GROUP = 64  # members, from which they start as one community to keep the tallies short


def communities(graph: Representation, resolution: float = 1.0, seed: int = 0) -> Array:
    """A community for each vertex, from 0 in order of first vertices. Each one is connected.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite. Its weights count, if it has any.
    resolution : float
        A higher one gives smaller communities.
    seed : int
        Decides the order of the moves, and so the result.

    Examples
    --------
    >>> groups = cf.from_groups([[0, 1, 2], [2, 3], [3, 4, 5]])
    >>> cf.communities(cf.project(groups, weights="count")).tolist()
    [0, 0, 0, 1, 1, 1]
    """
    level, weights = _prepared(graph, resolution, "communities")
    checks.seed("seed", seed)
    random, labels = np.random.default_rng(seed), np.arange(len(weights), dtype=np.int32)
    if not (total := weights.sum()):
        return labels
    price = float(resolution) / total
    if graph.weights is not None:
        _start_in_groups(level, weights, price, np.zeros(len(labels)), labels)
        labels = np.unique(labels, return_inverse=True)[1].astype(np.int32)
    for done in range(_ROUNDS):
        report(done, _ROUNDS)
        labels = _climb(level, weights, labels, price, random)
    return labels


def modularity(graph: Representation, labels: Any, resolution: float = 1.0) -> float:
    """NetworkX's modularity of a division into communities; 0 for a graph without edges.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite. Its weights count, if it has any.
    labels : array or mapping
        A community for each vertex, as a number or a name.
    resolution : float

    Examples
    --------
    >>> cf.modularity(cf.from_edges([(0, 1), (2, 3)], kind="undirected"), ["a", "a", "b", "b"])
    0.5
    """
    level, weights = _prepared(graph, resolution, "modularity")
    given = checks.as_array("labels", by_label(graph, "labels", labels))
    if given.shape != weights.shape or (given != given).any():
        raise ParameterError(f"labels must name a community for each of {len(weights)} vertices")
    seen: dict[Any, int] = {}
    numbers = np.array([seen.setdefault(each, len(seen)) for each in given.tolist()], np.int32)
    if not (total := weights.sum()):
        return 0.0
    level.tally(numbers)
    inside = _inside(level, numbers, Links.for_vertices(len(numbers))) + 2 * _loops(graph).sum()
    return float(inside / total - resolution * ((np.bincount(numbers, weights) / total) ** 2).sum())


def _prepared(graph: Representation, resolution: float, question: str) -> tuple[Any, Array]:
    """The first level, and each vertex's strength, in which a self-loop counts twice."""
    check_kind(graph, TWO_WAY, question)
    if resolution != 0 or isinstance(resolution, bool):
        checks.number_above(0)("resolution", resolution)
    return first_level(graph), (strengths(graph) + _loops(graph)).astype(np.float64)


def _loops(graph: Representation) -> Array:
    every = np.arange(graph.n_vertices)
    return graph.has_arcs(every, every) if graph.kind == "undirected" else every < 0


def _climb(level: Any, weights: Array, labels: Array, price: float, random: Any) -> Array:
    """Move from `labels`, merge, and so on until no level changes. Overwrites `labels`."""
    whole = np.arange(len(weights), dtype=np.int32)
    while True:
        n, order = len(weights), random.permutation(len(weights))
        level.tally(labels)
        sizes = np.bincount(labels, minlength=n)
        state = labels, np.bincount(labels, weights, n), sizes, np.empty_like(sizes)
        links, enough = Links.for_vertices(n), _LEAST_GAIN * weights.sum() / 2
        while _move(level, weights, order, price, links, *state) > enough:
            pass
        number_sets(parts := level.joined(labels))
        labels, count = parts.view(np.int32), int(parts.max()) + 1
        if count == n:
            return whole
        whole, level, weights = (
            labels[whole],
            level.merged(labels, count),
            np.bincount(labels, weights),
        )
        labels = np.arange(count, dtype=np.int32)


@kernel
def _start_in_groups(
    level: Groups, weights: Array, price: float, best: Array, labels: Array
) -> None:
    """Put each vertex in the large group that would hold it best, if any would. `best` is zeros."""
    for group in range(len(level.weights)):
        members, total = level.members[level.starts[group] : level.starts[group + 1]], 0.0
        if len(members) >= _LARGE_GROUP:
            for v in members:
                total += weights[v]
            for v in members:
                gain = level.weights[group] * (len(members) - 1) - price * weights[v] * total
                if gain > best[v]:
                    best[v], labels[v] = gain, len(labels) + group


@kernel
def _move(
    level: Any,
    weights: Array,
    order: Array,
    price: float,
    links: Links,
    labels: Array,
    totals: Array,
    sizes: Array,
    unused: Array,
) -> float:
    """One pass, in which each vertex joins its best community. Returns the weight gained.

    `totals` and `sizes` are the communities'. `unused` gets those that are empty.
    """
    gained, free = 0.0, 0
    for community in range(len(sizes)):
        unused[free] = community
        free += sizes[community] == 0
    for v in order:
        checkpoint()
        count, old, cost = gather(level, labels, links, v, ZERO), labels[v], price * weights[v]
        staying = links.weights[old] - cost * (totals[old] - weights[v])
        new, most = old, staying + _ROUNDING * weights[v]
        for community in links.met[:count]:
            gain, links.weights[community] = links.weights[community] - cost * totals[community], 0
            if gain >= most and community != old and (gain > most or community < new):
                new, most = np.int32(community), gain
        if most < 0 and sizes[old] > 1:
            new, most, free = np.int32(unused[free - 1]), 0.0, free - 1
        if new != old:
            retally(level, v, old, new)
            labels[v], gained = new, gained + most - staying
            totals[old], sizes[old] = totals[old] - weights[v], sizes[old] - 1
            totals[new], sizes[new] = totals[new] + weights[v], sizes[new] + 1
            if not sizes[old]:
                unused[free], free = old, free + 1
    return gained


@kernel
def _inside(level: Any, labels: Array, links: Links) -> float:
    """The weight of the arcs within communities, but for self-loops."""
    total = 0.0
    for v in range(len(labels)):
        checkpoint()
        count = gather(level, labels, links, v, ZERO)
        total += links.weights[labels[v]]
        for community in links.met[:count]:
            links.weights[community] = 0
    return total
