"""Betweenness centrality (Brandes, J. Math. Sociol. 25(2), 2001)."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.jobs.path_counts import LANES, ByRows, BySums
from cliquefold.kernels.algorithms.jobs.twins import without_twins
from cliquefold.kernels.algorithms.traversal import bfs_forest, checked_vertices
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.threads import in_order


def betweenness(graph: Representation, sources: Any = None, normalized: bool = True) -> Array:
    """NetworkX's betweenness centrality of each vertex. Weights are ignored.

    Parameters
    ----------
    graph : Representation
    sources : distinct vertex numbers, optional
        Estimate it from the paths that start at these, scaled as NetworkX scales a sample. A lone
        source gets 0, as no path tells anything of it.
    normalized : bool
        Divide by the number of pairs of other vertices.

    Examples
    --------
    >>> cf.betweenness(cf.from_edges([(0, 1), (1, 2)], kind="undirected")).tolist()
    [0.0, 1.0, 0.0]
    """
    sources, n = checked_vertices(graph, sources, "sources"), graph.n_vertices
    checks.flag("normalized", normalized)
    is_source = np.bincount(sources, minlength=n)
    if n and (not len(sources) or is_source.max() > 1):
        raise ParameterError("sources must be one or more vertices, without repeats")
    if n < 3:
        return np.zeros(n)
    mean = _dependencies(graph, sources) / np.maximum(len(sources) - is_source, 1)
    return mean / (n - 2) if normalized else mean * (n - 1) / (1 + (graph.kind != "directed"))


def _dependencies(graph: Representation, sources: Array) -> Array:
    """For each vertex, its share of the shortest paths from `sources` to all the others."""
    searched, twins = without_twins(graph)
    counts, weights = np.zeros(searched.n_vertices), twins.weights.astype(np.float64)
    counts[twins.firsts] = twins.counts(sources)
    order = bfs_forest(searched).order  # neighbours in a batch share their levels
    order, paths = order[counts[order] > 0], searched.paths()

    def new_task() -> Callable[[Array], Array]:
        by_sums = None if paths is None else BySums(paths, weights)
        by_rows = cache(partial(ByRows, searched.vertex_view(), weights))

        def run(batch: Array) -> Array:
            if by_sums and np.isfinite(scores := by_sums(batch, counts[batch])).all():
                return scores
            return by_rows()(batch, counts[batch])

        return run

    batches = [order[first : first + LANES] for first in range(0, len(order), LANES)]
    work = len(batches) * 8 * (searched.size + searched.n_vertices)
    return twins.spread(sum(in_order(new_task, batches, work), np.zeros(len(counts))))
