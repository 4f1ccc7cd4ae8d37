"""Eccentricities, closeness and the counts of distances: a search from each class of twins.

Each batch of searches is tallied and forgotten, so memory is linear in the vertices.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.jobs.twins import without_twins
from cliquefold.kernels.algorithms.traversal import checked_vertices
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search.breadth_first import Searcher
from cliquefold.kernels.graphs.search.together import FEWEST_TOGETHER, Together, TooDeep
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.simd import LINE_BITS
from cliquefold.kernels.threads import attend, in_order


class Tally(NamedTuple):
    """Of the distances above 0."""

    farthest: Array  # from each source
    pairs: Array  # at each distance
    reached: Array  # for each vertex, how many sources reach it
    totals: Array  # and the sum of their distances, or of the reciprocals


def eccentricities(graph: Representation) -> Array:
    """The distance from each vertex to the farthest one that it reaches. Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Of any kind. It need not be connected.

    Examples
    --------
    >>> cf.eccentricities(cf.from_edges([(0, 1), (1, 2)], kind="undirected")).tolist()
    [2, 1, 2]
    """
    twins = without_twins(graph)[1]
    return tally_classes(graph, np.ones_like(twins.sizes)).farthest[twins.classes]


def distance_counts(graph: Representation, sources: Any = None) -> Array:
    """How many ordered pairs of vertices lie at each distance, from 0. Weights are ignored.

    Parameters
    ----------
    graph : Representation
    sources : vertex numbers, optional
        Count only the pairs that start at these.

    Examples
    --------
    >>> cf.distance_counts(cf.from_edges([(0, 1), (1, 2)], kind="undirected")).tolist()
    [3, 4, 2]
    """
    sources = checked_vertices(graph, sources, "sources")
    found = tally_classes(graph, without_twins(graph)[1].counts(sources))
    found.pairs[0] = len(sources)
    return found.pairs[: found.farthest.max(initial=0) + 1].copy()


def closeness(graph: Representation, harmonic: bool = False) -> Array:
    """NetworkX's closeness centrality of each vertex. Weights are ignored.

    Parameters
    ----------
    graph : Representation
        In a digraph, the distances to a vertex count. One that only some others reach is scaled
        by their share (Wasserman and Faust).
    harmonic : bool
        Give the sum of the distances' reciprocals instead.

    Examples
    --------
    >>> cf.closeness(cf.from_edges([(0, 1), (1, 2)], kind="undirected"), harmonic=True).tolist()
    [1.5, 2.0, 1.5]
    """
    checks.flag("harmonic", harmonic)
    twins = without_twins(graph)[1]
    found = tally_classes(graph, twins.sizes, harmonic)
    reached, totals = twins.spread(found.reached), twins.spread(found.totals)
    return totals if harmonic else reached**2 / np.maximum(totals * (len(totals) - 1), 1)


def tally_classes(graph: Representation, counts: Array, harmonic: bool = False) -> Tally:
    """Search from each class of twins that `counts` for any. `farthest` is by class."""
    searched, twins = without_twins(graph)
    # A batch pays for each binary digit of its largest count, and for its deepest search.
    order = np.lexsort((_remoteness(searched)[twins.firsts], counts))[
        np.count_nonzero(counts == 0) :
    ]
    batches = [order[first : first + LINE_BITS] for first in range(0, len(order), LINE_BITS)]
    searched.vertex_view(), searched.vertex_view(backwards=True)  # before the threads would
    total = _empty(len(counts), searched.n_vertices)
    shallow: list[bool] = []

    def new_task() -> Callable[[Array], Tally]:
        together, searcher = cache(partial(Together, searched)), cache(partial(Searcher, searched))

        def run(batch: Array) -> Tally:
            asked = twins.firsts[batch], counts[batch], twins.weights, harmonic
            if len(batch) >= FEWEST_TOGETHER and (shallow or batch is batches[0]):
                with suppress(TooDeep):
                    found = _together(together(), *asked)
                    shallow.append(True)
                    return found
            return _one_by_one(searcher(), *asked)

        return run

    # The first batch goes alone, so that what it learns of the depth holds at any thread count.
    for some in (batches[:1], batches[1:]):
        work = len(some) * 16 * (searched.size + searched.n_vertices)
        for batch, found in zip(some, in_order(new_task, some, work), strict=True):
            total.farthest[batch] = found.farthest
            for whole, part in zip(total[1:], found[1:], strict=True):
                whole += part
    return total


def _remoteness(graph: Representation) -> Array:
    """The distance to a vertex of the highest degree."""
    searcher = Searcher(graph, backwards=True)
    if graph.shape[0]:
        searcher.reach(np.array([graph.degree_bounds().argmax()], np.int32))
    return searcher.depth


def _empty(sources: int, n: int) -> Tally:
    return Tally(np.zeros(sources, np.int32), np.zeros(n + 1, np.int64), np.zeros(n), np.zeros(n))


def _together(
    together: Together, sources: Array, counts: Array, weights: Array, harmonic: bool
) -> Tally:
    found = _empty(len(sources), len(weights))
    for distance, _, here, running in together.levels(sources, counts, weights == 0):
        found.farthest[running] = distance
        _add_level(found, distance, here, weights, 1 / distance if harmonic else float(distance))
    return found


def _one_by_one(
    searcher: Searcher, sources: Array, counts: Array, weights: Array, harmonic: bool
) -> Tally:
    found = _empty(len(sources), len(weights))
    for i, count in enumerate(counts.tolist()):
        attend()
        found.farthest[i] = searcher.depth[searcher.reach(sources[i : i + 1])[-1]]
        _add_search(found, searcher.depth, count, weights, bool(harmonic))
    return found


@kernel
def _add_level(found: Tally, distance: int, counts: Array, weights: Array, value: float) -> None:
    """Add the `counts` of sources that lie at `distance` from each vertex, each worth `value`."""
    pairs = 0
    for v in range(len(counts)):
        found.reached[v] += counts[v]
        found.totals[v] += counts[v] * value
        pairs += np.int64(counts[v]) * weights[v]
    found.pairs[distance] += pairs


@kernel
def _add_search(found: Tally, depth: Array, count: int, weights: Array, harmonic: bool) -> None:
    """Add the depths of one search, `count` times."""
    for v in range(len(depth)):
        if depth[v] > 0:
            found.reached[v] += count
            found.totals[v] += count / depth[v] if harmonic else count * depth[v]
            found.pairs[np.uint32(depth[v])] += count * weights[v]
