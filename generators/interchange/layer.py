"""What `as_torch` returns. Importing this needs PyTorch."""

from typing import Any

import numpy as np
import torch

from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation

_TYPES = (torch.float16, torch.float32, torch.float64)


class _Product(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, x: torch.Tensor, graph: Representation, backwards: bool) -> Any:
        context.graph, context.backwards = graph, backwards
        plan = (graph.transposed() if backwards else graph).weighted_plan()
        return torch.from_numpy(plan.times(x.detach().resolve_neg().numpy()))

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> Any:
        return _Product.apply(gradient, context.graph, not context.backwards), None, None


class GraphLayer(torch.nn.Module):
    """X -> A·X. It has no parameters."""

    def __init__(self, graph: Representation, normalise: str | None, loops: bool) -> None:
        super().__init__()
        self.graph, self.loops = graph, loops
        self._before = self._after = None
        if normalise:
            self._after = self._scale(graph, -1.0 if normalise == "mean" else -0.5)
        if normalise == "symmetric":
            self._before = self._scale(graph.transposed(), -0.5)

    def _scale(self, graph: Representation, power: float) -> torch.Tensor:
        degrees = graph.multiply(np.ones(graph.shape[1])) + self.loops
        return torch.from_numpy(np.where(degrees > 0, degrees, np.inf) ** power)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        if not isinstance(x, torch.Tensor) or x.layout != torch.strided or x.dtype not in _TYPES:
            raise ParameterError("the layer needs a dense tensor of float16, float32 or float64")
        if x.device.type != "cpu":
            raise ParameterError(
                f"the layer runs on the CPU only, and this tensor is on {x.device}"
            )
        if x.ndim not in (1, 2) or len(x) != self.graph.shape[1]:
            raise ParameterError(
                f"the layer needs {self.graph.shape[1]} rows, not {tuple(x.shape)}"
            )
        x = _scaled(x, self._before)
        product = _Product.apply(x, self.graph, False)
        return _scaled(product + x if self.loops else product, self._after)


def _scaled(x: torch.Tensor, factors: torch.Tensor | None) -> torch.Tensor:
    return x if factors is None else x * factors.to(x.dtype).reshape(-1, *[1] * (x.ndim - 1))
