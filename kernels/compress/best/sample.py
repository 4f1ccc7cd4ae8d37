"""What a sample of the arcs says about the cliques and bicliques in a graph."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.best import prices
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array


class Overlaps(NamedTuple):
    in_bicliques: float  # share of the arcs u → v for which another row has v and more of u's
    in_cliques: float  # mean share of the shorter list that the two ends of an edge have in common


def sample_overlaps(graph: Representation) -> Overlaps:
    return graph.derived("overlaps", lambda: _sample(graph))


def _sample(graph: Representation) -> Overlaps:
    random, back = np.random.default_rng(0), graph.transposed()
    ends = np.cumsum(graph.degrees())
    in_bicliques = in_cliques = 0.0
    for arc in random.integers(graph.n_arcs, size=prices.SAMPLED_ARCS if graph.n_arcs else 0):
        u = int(np.searchsorted(ends, arc, "right"))
        own = graph.row(u)
        beside = back.row(own[arc - ends[u]])
        others = [graph.row(w) for w in random.choice(beside, prices.OTHER_ROWS) if w != u]
        in_bicliques += any(_shared(own, other) >= prices.FEWEST_SHARED for other in others)
        if graph.kind == "undirected":
            in_cliques += _shared(own, beside) / min(len(own), len(beside))
    return Overlaps(in_bicliques / prices.SAMPLED_ARCS, in_cliques / prices.SAMPLED_ARCS)


def _shared(one: Array, other: Array) -> int:
    shorter, longer = sorted((one, other), key=len)
    return int((longer.take(np.searchsorted(longer, shorter), mode="clip") == shorter).sum())
