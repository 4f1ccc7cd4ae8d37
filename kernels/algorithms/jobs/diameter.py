"""The diameter, by bounds on the eccentricities (Takes and Kosters, CIKM 2011).

A search from s bounds every v of its strong component: ecc(v) ≤ d(v, s) + ecc(s). So a digraph is
searched both ways (Borassi et al., TCS 586, 2015). Searches alternate between the vertex of the
greatest upper bound and a central one near it. The vertices that remain are searched 512 at once.
"""

from collections import deque
from contextlib import suppress

import numpy as np

from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.jobs.distances import tally_classes
from cliquefold.kernels.algorithms.jobs.pivots import bound_by_pivots
from cliquefold.kernels.algorithms.jobs.twins import without_twins
from cliquefold.kernels.algorithms.strong import strong_components
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search.breadth_first import Searcher
from cliquefold.kernels.graphs.search.together import FEWEST_TOGETHER, Together, TooDeep
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.simd import LINE_BITS
from cliquefold.kernels.threads import report

# A search of its own costs about as much as this many sources' shares of a batch.
_SHARES = 16
_PIVOTS_AFTER = 4, 12  # searches
_RECENT = 6  # searches, by which the next ones' worth is judged


def diameter(graph: Representation) -> int:
    """The longest distance between two vertices of which one reaches the other.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Of any kind. It need not be connected.

    Examples
    --------
    >>> cf.diameter(cf.from_edges([(0, 1), (1, 2), (3, 4)], kind="undirected"))
    2
    """
    parts, directed = connected_components(graph), graph.kind == "directed"
    upper = (np.bincount(parts) - 1).astype(np.int32)[parts]
    if directed:
        parts, upper[graph.degrees() == 0] = strong_components(graph), 0
    degrees = graph.degree_bounds() if graph.kind != "bipartite" else graph.vertex_degrees()
    lower, ahead = np.zeros_like(upper), Searcher(graph)
    behind = Searcher(graph, backwards=True) if directed else ahead
    longest, searches, total = 0, 0, int(np.count_nonzero(upper))
    left, source = deque([total], _RECENT + 1), np.argmax(degrees * (upper > 0)) if total else 0
    while left[-1] and _pays(searches, left):
        report(total - left[-1], total)
        root = np.array([source], np.int32)
        farthest = int(ahead.depth[ahead.reach(root)[-1]])
        longest = max(
            longest, farthest, int(behind.depth[behind.reach(root)[-1]]) if directed else 0
        )
        if directed and searches in _PIVOTS_AFTER and left[-1] * graph.size > 512 * graph.n_arcs:
            bound_by_pivots(graph, parts, upper)
        bounds = lower, upper, parts, degrees
        count, outer, central = _tighten(
            *bounds, behind.depth, source, farthest, longest, searches % 4 == 3
        )
        left.append(count)
        searches, source = searches + 1, central if searches % 2 and central != source else outer
    if not left[-1]:
        return longest
    if FEWEST_TOGETHER <= left[-1] <= LINE_BITS:  # too few to repay a search for twins
        with suppress(TooDeep):
            levels = Together(graph).levels(np.flatnonzero(upper > longest))
            return max(longest, sum(1 for _ in levels))
    twins = without_twins(graph)[1]
    counts = (twins.counts(np.flatnonzero(upper > longest)) == twins.sizes).astype(np.int64)
    return max(longest, int(tally_classes(graph, counts).farthest.max()))


def _pays(searches: int, left: deque[int]) -> bool:
    """Whether another search is likely to be quicker than batches of all that are `left`."""
    earned = left[0] - left[-1] > _SHARES * (len(left) - 1)
    return (
        earned
        or searches < _RECENT
        or left[-1] < FEWEST_TOGETHER
        or 8 * _SHARES * searches < left[-1]
    )


@kernel
def _tighten(
    lower: Array,
    upper: Array,
    parts: Array,
    degrees: Array,
    depth: Array,
    source: int,
    farthest: int,
    longest: int,
    near: bool,
) -> tuple[int, int, int]:
    """Bound by the `depth` of each vertex to `source`, whose eccentricity is `farthest`.

    Returns how many vertices may still exceed `longest`; the likeliest; and the most central, or
    if `near` the most central whose search might have bounded `source` and those around it.
    """
    left, outer, part = 0, source, parts[source]
    lower[source] = farthest
    for v in range(len(upper)):
        if parts[v] == part:
            upper[v] = min(upper[v], farthest + depth[v])
            lower[v] = max(lower[v], depth[v], farthest - depth[v])
        left += upper[v] > longest
    for v in range(len(upper)):
        if upper[v] >= upper[outer] and (upper[v] > upper[outer] or lower[v] > lower[outer]):
            outer = v
    central = source
    for v in range(len(upper)):
        if lower[v] <= lower[central] and lower[v] < upper[v] and parts[v] == part:
            better = lower[v] < lower[central] or degrees[v] > degrees[central]
            central = v if better and lower[v] + near * depth[v] <= longest else central
    return left, outer, central
