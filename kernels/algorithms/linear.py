"""The graph as a linear operator, for iterations that pay back the compression."""

from functools import partial
from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.products import multiply
from cliquefold.kernels.primitives.arrays import Array

_MOST_ITERATIONS = 10_000


def as_operator(graph: Representation) -> Any:
    """The 0/1 matrix, rows by columns, as a `scipy.sparse.linalg.LinearOperator` of float64."""
    from scipy.sparse.linalg import LinearOperator

    check_graph(graph)
    return LinearOperator(
        graph.shape,
        matvec=partial(_product, graph),
        rmatvec=partial(_transposed_product, graph),
        dtype=np.float64,
    )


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
    degrees, incoming = multiply(graph.vertex_view(), np.ones(n)), graph.vertex_view(backwards=True)
    share, ranks = damping / np.maximum(degrees, 1), np.full(n, 1 / n)
    for _ in range(_MOST_ITERATIONS):
        passed = multiply(incoming, ranks * share)
        previous, ranks = ranks, passed + (1 - passed.sum()) / n
        if np.abs(ranks - previous).sum() < tolerance:
            return ranks
    raise ParameterError(f"PageRank did not settle in {_MOST_ITERATIONS} steps; lower the damping")


def _transposed_product(graph: Representation, x: Any) -> Array:
    return _product(graph.transposed(), x)


def _product(graph: Representation, x: Any) -> Array:
    x = np.asarray(x).ravel()
    if np.iscomplexobj(x):
        return _product(graph, x.real) + 1j * _product(graph, x.imag)
    return multiply(graph.view(), x)
