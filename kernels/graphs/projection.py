"""The projection of a bipartite graph on one side, as the cliques that the other side makes."""

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs.base import Representation, check_graph
from cliquefold.kernels.graphs.cliques import CliqueCover
from cliquefold.kernels.graphs.cliques.weights import WEIGHTS

SIDES = ("rows", "columns")


def project(
    graph: Representation,
    side: str = "columns",
    drop_isolated: bool = False,
    weights: str | None = None,
) -> CliqueCover:
    """The undirected graph that joins two vertices of `side` if they have a common neighbour.

    Each vertex of the other side is a clique, so the cost follows the bipartite graph, and no edge
    of the projection is listed. There are no self-loops. Labels carry over.

    Parameters
    ----------
    graph : Representation
        Bipartite.
    side : {"columns", "rows"}
    drop_isolated : bool
        Leave out the vertices without edges. Without labels, their old numbers become the labels.
    weights : {None, "count", "newman"}
        Each common neighbour adds 1 to an edge's weight, or 1 / (its degree − 1). Products,
        PageRank, communities and `to_scipy` use the weights.

    Examples
    --------
    >>> groups = cf.from_groups([["a", "b"], ["a", "b", "c"]])
    >>> cf.project(groups, weights="newman").to_scipy().toarray()[0].tolist()
    [0.0, 1.5, 0.5]
    """
    check_graph(graph)
    checks.one_of(SIDES)("side", side)
    checks.flag("drop_isolated", drop_isolated)
    checks.optional(checks.one_of(WEIGHTS))("weights", weights)
    if graph.kind != "bipartite":
        raise ParameterError(
            f"a projection needs a bipartite graph, and this one is {graph.kind} "
            "(kind=bipartite takes its rows and its columns as two sides)"
        )
    groups = graph.decompress().reversed() if side == "rows" else graph.decompress()
    cover = CliqueCover.from_cliques(groups.indptr, groups.indices, groups.shape[1])
    labels = None if graph.labels is None else graph.labels[SIDES.index(side)]
    if drop_isolated and not (joined := np.diff(cover.dual_indptr) > 0).all():
        kept, number = np.flatnonzero(joined), np.cumsum(joined, dtype=np.int32) - 1
        cover = CliqueCover.from_cliques(cover.indptr, number[cover.indices], len(kept))
        labels = kept if labels is None else np.asarray(labels)[kept]
    cover.labels = labels
    of_compression = ("method", "params", "chosen")
    cover.provenance = {k: v for k, v in graph.provenance.items() if k not in of_compression}
    cover.provenance["projected"] = side
    if weights:
        cover.weights, cover.provenance["weights"] = (
            WEIGHTS[weights](np.diff(cover.indptr)),
            weights,
        )
    return cover
