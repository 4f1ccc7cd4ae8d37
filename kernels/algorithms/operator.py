"""What `as_operator` returns."""

import functools
import math
from typing import Any

import numpy as np
from scipy.sparse import issparse
from scipy.sparse.linalg import LinearOperator

from cliquefold.kernels.checks import NUMBER_KINDS
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.labels import by_label
from cliquefold.kernels.primitives.arrays import Array


def _taking_labels(name: str, transposed: bool) -> Any:
    """SciPy's method, which would read a Series by position."""

    @functools.wraps(inherited := getattr(LinearOperator, name))
    def method(self: Any, *operand: Any, **named: Any) -> Any:
        side = "rows" if self._backwards != transposed else "columns"
        return inherited(self, *(by_label(self._graph, "x", x, side) for x in operand), **named)

    return method


class GraphOperator(LinearOperator):
    """The matrix is real, so its transpose needs none of the conjugated copies that SciPy takes."""

    def __init__(self, graph: Representation, dtype: Any, backwards: bool = False) -> None:
        super().__init__(dtype, graph.shape[::-1] if backwards else graph.shape)
        self._graph = graph
        self._backwards = backwards

    def _matmat(self, x: Any) -> Array:
        """Of a matrix, or from SciPy 1.18 on of a stack of them."""
        x = x.toarray() if issparse(x) else np.asarray(x)
        if x.dtype.kind not in NUMBER_KINDS:
            try:
                x = x.astype(np.float64)
            except (TypeError, ValueError):
                raise ParameterError(f"a product needs numbers, not {x.dtype}") from None
        if x.ndim > 2:
            stacked = np.moveaxis(x, -2, 0)
            product = self._matmat(stacked.reshape(len(stacked), math.prod(stacked.shape[1:])))
            return np.moveaxis(product.reshape(len(product), *stacked.shape[1:]), 0, -2)
        plan = (self._graph.transposed() if self._backwards else self._graph).weighted_plan()
        return plan.times(x.astype(np.result_type(self.dtype, x.dtype), copy=False))

    def _matvec(self, x: Any) -> Array:
        """Of a vector, a column, or from SciPy 1.18 on a batch of vectors along the last axis."""
        x = np.asarray(x)
        if x.ndim == 1 or x.shape == (self.shape[1], 1):
            return self._matmat(x)
        return self._matmat(x[..., None])[..., 0]

    def _rmatmat(self, x: Any) -> Array:
        return self._transpose()._matmat(x)

    def _rmatvec(self, x: Any) -> Array:
        return self._transpose()._matvec(x)

    def __matmul__(self, x: Any) -> Any:
        """SciPy's own checks take as long as a small product."""
        if type(x) is np.ndarray and x.shape == self.shape[1:]:
            return self._matmat(x)
        return super().__matmul__(x)

    dot, matvec, matmat = (_taking_labels(name, False) for name in ("dot", "matvec", "matmat"))
    rmatvec, rmatmat = (_taking_labels(name, True) for name in ("rmatvec", "rmatmat"))

    def _transpose(self) -> "GraphOperator":
        return GraphOperator(self._graph, self.dtype, not self._backwards)

    _adjoint = _transpose
