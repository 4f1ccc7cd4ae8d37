"""Twins are interchangeable, so two stand for a class: one as a source, and one for the rest."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.primitives.arrays import Array

_WORTH_A_COPY = 0.9  # the share of a plain graph's vertices that is left


class Twins(NamedTuple):
    smaller: Representation | None  # without the vertices that stand for none
    classes: Array  # of each vertex of the whole graph
    firsts: Array  # for each class, a vertex of the smaller graph
    seconds: Array  # and another, unless it has only one
    sizes: Array  # of the classes
    weights: Array  # how many vertices each one of the smaller graph stands for

    def spread(self, values: Array) -> Array:
        """For each vertex, its class's mean of `values`.

        A search from one twin counts for several, which is unfair only within their own class.
        """
        others = (self.sizes - 1) * values[self.seconds]
        return ((values[self.firsts] + others) / self.sizes)[self.classes]

    def counts(self, sources: Array) -> Array:
        """How many of `sources` each class has."""
        return np.bincount(self.classes[sources], minlength=len(self.sizes))


def without_twins(graph: Representation) -> tuple[Representation, Twins]:
    """The graph to search, and how its vertices stand for those of `graph`."""
    check_graph(graph)
    twins = graph.derived("twins", lambda: _find(graph))
    return graph if twins.smaller is None else twins.smaller, twins


def _find(graph: Representation) -> Twins:
    n = graph.n_vertices
    _, firsts, classes = np.unique(graph.twin_keys(), return_index=True, return_inverse=True)
    seconds, sizes = firsts.copy(), np.bincount(classes)
    np.maximum.at(seconds, classes, np.arange(n))
    weights = np.zeros(n, np.int64)
    weights[seconds], weights[firsts] = sizes - 1, 1
    kept = np.flatnonzero(weights)
    made = None if graph.is_plain and len(kept) >= _WORTH_A_COPY * n else graph.induced(kept)
    smaller = None
    if made is not None:
        (smaller, kept), number = made, np.empty(n, np.int64)
        number[kept] = np.arange(len(kept))
        firsts, seconds, weights = number[firsts], number[seconds], weights[kept]
    return Twins(smaller, classes, firsts.astype(np.int32), seconds, sizes, weights)
