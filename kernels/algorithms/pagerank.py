"""PageRank by power iteration, helped by BiCGSTAB (van der Vorst, 1992) where that is slow."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.primitives.arrays import Array

_FEWEST_STEPS, _MOST_STEPS = 10_000, 1_000_000
_SLOW_AFTER = 200  # steps; the default damping needs at most 150
_STEPS_BETWEEN, _PATIENCE, _CHANCES = 20, 200, 20


def pagerank(
    graph: Representation,
    damping: float = 0.85,
    tolerance: float = 1e-10,
    personalization: Any = None,
) -> Array:
    """Each vertex's PageRank, once a step changes the ranks by less than `tolerance` in all.

    `personalization` is a weight for each vertex, or a mapping from some labels to weights. The
    walk restarts by those weights, also at a vertex without outgoing arcs, as in NetworkX.
    """
    check_graph(graph)
    checks.probability("damping", damping)
    checks.number_above(0)("tolerance", tolerance)
    if graph.n_vertices == 0:
        return np.empty(0)
    restarts, share = (
        _restarts(graph, personalization),
        damping / np.maximum(graph.vertex_degrees(), 1),
    )

    def walk(ranks: Array) -> Array:
        return _arriving(graph, ranks * share)

    # Each step shrinks the change by the damping at least.
    needed = math.log(tolerance / 4) / math.log(damping) if 0 < damping < 1 else 0
    steps, ranks = int(min(max(_FEWEST_STEPS, 2 * needed), _MOST_STEPS)), restarts
    chances = _CHANCES * (damping < 1)
    for step in range(steps):
        passed = walk(ranks)
        previous, ranks = ranks, passed + (1 - passed.sum()) * restarts
        if np.abs(ranks - previous).sum() < tolerance:
            return ranks
        if step >= _SLOW_AFTER and step % _STEPS_BETWEEN == 0 and chances:
            ranks, gained = _improved(walk, restarts, ranks, tolerance)
            chances -= not gained
    raise ParameterError(
        f"PageRank did not settle in {steps:,} steps; lower the damping or raise the tolerance"
    )


def _restarts(graph: Representation, personalization: Any) -> Array:
    n = graph.n_vertices
    if isinstance(personalization, Mapping):
        personalization = _by_vertex(graph, personalization)
    given = np.ones(n) if personalization is None else personalization
    weights = checks.as_array("personalization", given)
    if weights.shape != (n,) or weights.dtype.kind not in "buif":
        raise ParameterError(f"personalization must hold a number for each of the {n} vertices")
    if not ((np.isfinite(weights) & (weights >= 0)).all() and weights.any()):
        raise ParameterError("personalization must be finite, not negative, and not all zero")
    scaled = weights.astype(np.float64) / float(weights.max())
    return scaled / scaled.sum()


def _by_vertex(graph: Representation, weights: Mapping[Any, Any]) -> list[Any]:
    """Without labels, the keys are vertex numbers."""
    sides = graph.labels if isinstance(graph.labels, tuple) else (graph.labels,)
    labels = [
        label
        for side in sides
        for label in (range(graph.n_vertices) if side is None else side.tolist())
    ]
    named = [label for label in labels if label in weights]
    for unknown in weights.keys() - named:
        raise ParameterError(f"personalization names {unknown!r}, which is no label of the graph")
    if len(named) > len(weights):
        raise ParameterError("personalization names a label that two vertices have; pass an array")
    return [weights.get(label, 0) for label in labels]


def _arriving(graph: Representation, sent: Array) -> Array:
    """For each vertex, the total that those with an arc to it send."""
    at_columns = graph.transposed().plan().times(sent[: graph.shape[0]])
    if graph.kind != "bipartite":
        return at_columns
    return np.concatenate([graph.plan().times(sent[graph.shape[0] :]), at_columns])


def _improved(
    walk: Callable[[Array], Array], restarts: Array, ranks: Array, tolerance: float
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
        while least > tolerance / 10 and idle < _PATIENCE and np.isfinite(rho) and rho:
            along = direction - walk(direction)
            alpha = rho / (shadow * along).sum()
            half = residual - alpha * along
            across = half - walk(half)
            omega = np.nan_to_num((across * half).sum() / (across * across).sum())
            x, residual = x + alpha * direction + omega * half, half - omega * across
            error, idle = np.abs(residual).sum() / x.sum(), idle + 1
            if 0 <= error < 0.99 * least:
                best, least, idle = x, error, 0
            rho, earlier = (shadow * residual).sum(), rho
            direction = residual + rho / earlier * alpha / omega * (direction - omega * along)
    return np.maximum(best, 0) / np.maximum(best, 0).sum(), bool(least < first)
