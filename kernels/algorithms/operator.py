"""What `as_operator` returns."""

from typing import Any

import numpy as np
from scipy.sparse import issparse
from scipy.sparse.linalg import LinearOperator

from cliquefold.kernels.checks import NUMBER_KINDS
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array


class GraphOperator(LinearOperator):
    """The matrix is real, so its transpose needs none of the conjugated copies that SciPy takes."""

    def __init__(self, graph: Representation, dtype: Any, backwards: bool = False) -> None:
        super().__init__(dtype, graph.shape[::-1] if backwards else graph.shape)
        self._graph = graph
        self._backwards = backwards

    def _matmat(self, x: Any) -> Array:
        x = x.toarray() if issparse(x) else np.asarray(x)
        if x.dtype.kind not in NUMBER_KINDS:
            try:
                x = x.astype(np.float64)
            except (TypeError, ValueError):
                raise ParameterError(f"a product needs numbers, not {x.dtype}") from None
        plan = (self._graph.transposed() if self._backwards else self._graph).plan()
        return plan.times(x.astype(np.result_type(self.dtype, x.dtype), copy=False))

    def __matmul__(self, x: Any) -> Any:
        """SciPy's own checks take as long as a small product."""
        if type(x) is np.ndarray and x.shape == self.shape[1:]:
            return self._matmat(x)
        return super().__matmul__(x)

    def _rmatmat(self, x: Any) -> Array:
        return self._transpose()._matmat(x)

    def _transpose(self) -> "GraphOperator":
        return GraphOperator(self._graph, self.dtype, not self._backwards)

    _matvec, _rmatvec, _adjoint = _matmat, _rmatmat, _transpose
