"""The graph as a linear operator, for iterations that pay back the compression."""

from contextlib import suppress
from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.primitives.arrays import Array

_MOST_ITERATIONS = 10_000


def as_operator(graph: Representation, dtype: Any = np.float64) -> Any:
    """The 0/1 matrix, rows by columns, as a `scipy.sparse.linalg.LinearOperator` of `dtype`.

    It multiplies many columns in one pass. A product has the type that a SciPy matrix of `dtype`
    would give, so float32 stays float32 only with `dtype=np.float32`.
    """
    from cliquefold.kernels.algorithms.operator import GraphOperator  # SciPy is slow to import

    check_graph(graph)
    return GraphOperator(graph, _checked_dtype(dtype))


def _checked_dtype(dtype: Any) -> Any:
    with suppress(TypeError):
        if (checked := np.dtype(dtype)).kind in checks.NUMBER_KINDS:
            return checked
    raise ParameterError(f"dtype must be a type of number, such as np.float32, not {dtype!r}")


def pagerank(graph: Representation, damping: float = 0.85, tolerance: float = 1e-10) -> Array:
    """Each vertex's PageRank, by power iteration until a step changes the ranks by `tolerance`.

    A vertex without outgoing arcs passes its rank to all.
    """
    check_graph(graph)
    checks.probability("damping", damping)
    checks.number_above(0)("tolerance", tolerance)
    n = graph.n_vertices
    if n == 0:
        return np.empty(0)
    share, ranks = damping / np.maximum(graph.vertex_degrees(), 1), np.full(n, 1 / n)
    for _ in range(_MOST_ITERATIONS):
        passed = _arriving(graph, ranks * share)
        previous, ranks = ranks, passed + (1 - passed.sum()) / n
        if np.abs(ranks - previous).sum() < tolerance:
            return ranks
    raise ParameterError(f"PageRank did not settle in {_MOST_ITERATIONS} steps; lower the damping")


def _arriving(graph: Representation, sent: Array) -> Array:
    """For each vertex, the total that those with an arc to it send."""
    at_columns = graph.transposed().plan().times(sent[: graph.shape[0]])
    if graph.kind != "bipartite":
        return at_columns
    return np.concatenate([graph.plan().times(sent[graph.shape[0] :]), at_columns])
