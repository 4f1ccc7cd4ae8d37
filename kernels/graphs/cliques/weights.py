"""A weight for each clique. An edge has the sum of its cliques', so overlaps need no mending."""

import numpy as np

from cliquefold.kernels.graphs.cliques.search import CliqueView
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import sums_of
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint

# Of the cliques' sizes. The second is Newman's (Phys. Rev. E 64, 016132, 2001).
WEIGHTS = {"count": lambda sizes: np.ones(len(sizes)), "newman": lambda sizes: 1 / (sizes - 1)}


class WeightedPlan(Plan):
    """BᵀCB − D: sum each clique, weigh it, hand it to its members, and take back their own part."""

    def __init__(self, view: CliqueView, weights: Array) -> None:
        super().__init__(sums_of((view.rows, view.shared), view.indptr, view.indices))
        self.cliques = Plan(sums_of((view.shared, view.rows), view.clique_starts, view.members))
        self.weights, self.own = weights, super()._times(weights, True)[0]
        self.shape, self.subtracts = (view.rows, view.rows), True

    def _times(self, x: Array, once: bool) -> tuple[Array, Array]:
        weights, own = (
            (each if x.ndim == 1 else each[:, None]).astype(x.dtype, copy=False)
            for each in (self.weights, self.own)
        )
        with np.errstate(invalid="ignore"):
            totals = self.cliques._times(x, once)[0] * weights
            result = super()._times(totals, once)[0]
            result -= own * x
        return result, x


@kernel
def weigh_arcs(
    view: CliqueView, weights: Array, indptr: Array, indices: Array, totals: Array, values: Array
) -> None:
    """Fill `values`, one for each of the cover's listed arcs. `totals` starts as zeros."""
    for u in range(view.rows):
        checkpoint()
        for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
            for v in view.members[view.clique_starts[clique] : view.clique_starts[clique + 1]]:
                totals[v] += weights[clique]
        for place in range(indptr[u], indptr[u + 1]):
            values[place], totals[indices[place]] = totals[indices[place]], 0
        totals[u] = 0
