"""What `as_torch` returns. Importing this needs PyTorch."""

from typing import Any

import numpy as np
import torch

from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation

_TYPES = (torch.float16, torch.float32, torch.float64)


class _Product(torch.autograd.Function):
    """One step for autograd, scaling included, so that the sum and the scaling work in place."""

    @staticmethod
    def forward(context: Any, x: torch.Tensor, layer: "GraphLayer", backwards: bool) -> Any:
        context.layer, context.backwards = layer, backwards
        before, after = layer._scales[:: -1 if backwards else 1]
        x = x.detach().resolve_neg() if before is None else x * _beside(x, before)
        plan = (layer.graph.transposed() if backwards else layer.graph).weighted_plan()
        product = torch.from_numpy(plan.times(x.numpy()))
        if layer.loops:
            product += x
        return product if after is None else product.mul_(_beside(x, after))

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> Any:
        return _Product.apply(gradient, context.layer, not context.backwards), None, None


class GraphLayer(torch.nn.Module):
    """X -> A·X. It has no parameters."""

    def __init__(self, graph: Representation, normalise: str | None, loops: bool) -> None:
        super().__init__()
        self.graph, self.loops = graph, loops
        self._scales = (  # of the rows, before the product and after it
            self._scale(graph.transposed(), -0.5) if normalise == "symmetric" else None,
            self._scale(graph, -1.0 if normalise == "mean" else -0.5) if normalise else None,
        )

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
        return _Product.apply(x, self, False)


def _beside(x: torch.Tensor, factors: torch.Tensor) -> torch.Tensor:
    return factors.to(x.dtype).reshape(-1, *[1] * (x.ndim - 1))
