"""The graph as a linear operator, for iterations that pay back the compression."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph

if TYPE_CHECKING:
    from cliquefold.kernels.algorithms.operator import GraphOperator


def as_operator(graph: Representation, dtype: Any = np.float64) -> "GraphOperator":
    """The matrix, with any weights, as a `scipy.sparse.linalg.LinearOperator` of `dtype`.

    It multiplies many columns in one pass. A product has the type that a SciPy matrix of `dtype`
    would give, so float32 stays float32 only with `dtype=np.float32`.

    Parameters
    ----------
    graph : Representation
    dtype : NumPy type

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.as_operator(path).matvec([1.0, 2.0, 3.0]).tolist()
    [2.0, 4.0, 2.0]
    """
    from cliquefold.kernels.algorithms.operator import GraphOperator  # SciPy is slow to import

    check_graph(graph)
    graph.check_dtype(dtype := _checked_dtype(dtype))
    return GraphOperator(graph, dtype)


def times(graph: Representation, x: Any) -> Any:
    """A·x in the type of x, without SciPy."""
    return graph.weighted_plan().times(x)


def strengths(graph: Representation) -> Any:
    """The weight, or else the number, of the arcs that leave each vertex."""
    if graph.weights is None:
        return graph.vertex_degrees()
    return graph.multiply(np.ones(graph.n_vertices))


def _checked_dtype(dtype: Any) -> Any:
    with suppress(TypeError):
        if (checked := np.dtype(dtype)).kind in checks.NUMBER_KINDS:
            return checked
    raise ParameterError(f"dtype must be a type of number, such as np.float32, not {dtype!r}")
