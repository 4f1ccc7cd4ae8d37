"""PageRank by power iteration, helped by BiCGSTAB (van der Vorst, 1992) where that is slow.

The cycles and traps of a web graph stall BiCGSTAB too. It then gets an incomplete factorisation of
each strong component as its preconditioner.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.linear import strengths
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.labels import by_label
from cliquefold.kernels.memory import available_memory
from cliquefold.kernels.primitives.arrays import Array

_FEWEST_STEPS, _MOST_STEPS = 10_000, 1_000_000
_SLOW_AFTER = 200  # steps; the default damping needs at most 150
_STEPS_BETWEEN, _PATIENCE, _CHANCES = 20, 200, 20
_FIRST_RUN = 50  # steps of BiCGSTAB, before a factorisation is worth its cost

Linear = Callable[[Array], Array]


def pagerank(
    graph: Representation,
    damping: float = 0.85,
    tolerance: float = 1e-10,
    personalization: Any = None,
) -> Array:
    """Each vertex's PageRank, once a step changes the ranks by less than `tolerance` in all.

    `personalization` is a weight for each vertex, or a mapping or Series from some labels to
    weights. The walk restarts by them, also at a vertex without outgoing arcs, as in NetworkX.

    Parameters
    ----------
    graph : Representation
        Its weights count, if it has any.
    damping : float
        The chance that the walk follows an arc.
    tolerance : float
    personalization : array, mapping or Series, optional

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.pagerank(path).round(2).tolist()
    [0.26, 0.49, 0.26]
    """
    check_graph(graph)
    checks.probability("damping", damping)
    checks.number_above(0)("tolerance", tolerance)
    if graph.n_vertices == 0:
        return np.empty(0)
    restarts, leaving = _restarts(graph, personalization), strengths(graph)
    share = damping / np.where(leaving > 0, leaving, 1)

    def walk(ranks: Array) -> Array:
        return _arriving(graph, ranks * share)

    # Each step shrinks the change by the damping at least.
    needed = math.log(tolerance / 4) / math.log(damping) if 0 < damping < 1 else 0
    steps, ranks = int(min(max(_FEWEST_STEPS, 2 * needed), _MOST_STEPS)), restarts
    chances = _CHANCES * (damping < 1)
    solve: Linear = np.asarray
    for step in range(steps):
        passed = walk(ranks)
        previous, ranks = ranks, passed + (1 - passed.sum()) * restarts
        if np.abs(ranks - previous).sum() < tolerance:
            return ranks
        if step >= _SLOW_AFTER and step % _STEPS_BETWEEN == 0 and chances:
            if step == _SLOW_AFTER + _STEPS_BETWEEN:
                solve = _factorised(graph, share) or solve
            most = _FIRST_RUN if step == _SLOW_AFTER else _MOST_STEPS
            ranks, gained = _improved(walk, solve, restarts, ranks, tolerance, most)
            chances -= not gained
    raise ParameterError(
        f"PageRank did not settle in {steps:,} steps; lower the damping or raise the tolerance"
    )


def _restarts(graph: Representation, personalization: Any) -> Array:
    n = graph.n_vertices
    personalization = by_label(graph, "personalization", personalization, default=0)
    given = np.ones(n) if personalization is None else personalization
    weights = checks.as_array("personalization", given)
    if weights.shape != (n,) or weights.dtype.kind not in "buif":
        raise ParameterError(f"personalization must hold a number for each of the {n} vertices")
    if not ((np.isfinite(weights) & (weights >= 0)).all() and weights.any()):
        raise ParameterError("personalization must be finite, not negative, and not all zero")
    scaled = weights.astype(np.float64) / float(weights.max())
    return scaled / scaled.sum()


def _arriving(graph: Representation, sent: Array) -> Array:
    """For each vertex, the total that those with an arc to it send."""
    at_columns = graph.transposed().weighted_plan().times(sent[: graph.shape[0]])
    if graph.kind != "bipartite":
        return at_columns
    return np.concatenate([graph.plan().times(sent[graph.shape[0] :]), at_columns])


def _factorised(graph: Representation, share: Array) -> Linear | None:
    """Roughly the inverse of x − walk(x). Hubs are unknowns too, which pass on all they get."""
    from scipy import sparse

    if not graph.is_network or 200 * graph.size > min(available_memory(), 2**35):
        return None
    view, n = graph.vertex_view(), graph.n_vertices
    nodes, degrees = n + view.shared, np.diff(view.indptr)
    passed = np.repeat(np.r_[share, np.ones(view.shared)], degrees)
    arcs = sparse.csr_array((passed, view.indices.astype(np.int32), view.indptr), (nodes, nodes))
    part = sparse.csgraph.connected_components(arcs, connection="strong")[1]
    arcs = (sparse.eye_array(nodes) - arcs).tocoo()
    inner = part[arcs.row] == part[arcs.col]
    tails, heads = arcs.row[inner], arcs.col[inner]
    order = np.lexsort((np.bincount(tails) * np.bincount(heads), part))  # the least fill first
    place = np.argsort(order).astype(np.int32)
    matrix = sparse.csc_array((arcs.data[inner], (place[heads], place[tails])), arcs.shape)
    how = {"permc_spec": "NATURAL", "diag_pivot_thresh": 0, "panel_size": 1, "relax": 1}
    try:
        factors = sparse.linalg.spilu(matrix, drop_tol=1e-3, fill_factor=5, **how)
    except RuntimeError:  # a pivot was lost to rounding
        return None
    return lambda x: factors.solve(np.pad(x, (0, view.shared))[order])[place[:n]]


def _improved(
    walk: Linear, solve: Linear, restarts: Array, ranks: Array, tolerance: float, most: int
) -> tuple[Array, bool]:
    """One run of BiCGSTAB on x − walk(x) = restarts, which gives the ranks up to scale.

    It ends when it breaks down or stalls, and says whether it gained. SciPy's solvers sum through
    BLAS, whose results depend on its threads.
    """
    best = x = ranks / (1 - walk(ranks).sum())
    residual = direction = shadow = restarts - x + walk(x)
    least = first = np.abs(residual).sum() / x.sum()
    rho, idle = (shadow * residual).sum(), 0
    with np.errstate(all="ignore"):
        while least > tolerance / 10 and idle < _PATIENCE and np.isfinite(rho) and rho and most:
            along = (ahead := solve(direction)) - walk(ahead)
            alpha = rho / (shadow * along).sum()
            half = residual - alpha * along
            across = (aside := solve(half)) - walk(aside)
            omega = np.nan_to_num((across * half).sum() / (across * across).sum())
            x, residual = x + alpha * ahead + omega * aside, half - omega * across
            error, idle, most = np.abs(residual).sum() / x.sum(), idle + 1, most - 1
            if 0 <= error < 0.99 * least:
                best, least, idle = x, error, 0
            rho, earlier = (shadow * residual).sum(), rho
            direction = residual + rho / earlier * alpha / omega * (direction - omega * along)
    return np.maximum(best, 0) / np.maximum(best, 0).sum(), bool(least < first)
