"""The six clique covers of Ullah and Pothen (arXiv 2604.28096).

Departures: the ties of the two peels are ours, as theirs are not documented. As in the authors'
runs, `bcc` and `cpa` do not cut their classes to the size that the paper's bound needs.
"""

from collections.abc import Callable

import numpy as np

from cliquefold.kernels.compress.covers.augment import augmented
from cliquefold.kernels.compress.covers.classes import (
    Joins,
    first_fit_classes,
    joins_to_lower,
    merged_joins,
)
from cliquefold.kernels.compress.covers.minimise import minimised
from cliquefold.kernels.compress.covers.pivots import cover_by_pivots
from cliquefold.kernels.graphs import CliqueCover, Graph, Representation
from cliquefold.kernels.graphs.degeneracy import peeling_order
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.lists import chosen_lists, find_loops, joined_lists, merged_lists

_Lists = tuple[Array, Array]


def lzf(graph: Representation, minimise: bool = True) -> CliqueCover:
    """First-fit classes, and each vertex with its neighbours in each earlier class."""
    return _cover(graph, minimise, lambda g: _as_cliques(*_in_vertex_order(g)))


def bcc(graph: Representation, minimise: bool = True) -> CliqueCover:
    """First-fit classes, and between two of them the vertices with the same neighbours."""
    return _cover(graph, minimise, lambda g: _as_cliques(*_in_peeling_order(g)))


def dpf(graph: Representation, minimise: bool = True) -> CliqueCover:
    """Each pivot of a least-degree peel, with first-fit classes of its uncovered neighbours."""
    return _cover(graph, minimise, lambda g: cover_by_pivots(g, peeling_order(g.view())))


def bpa(graph: Representation, minimise: bool = True) -> CliqueCover:
    """Each uncovered edge joins the first clique that can take it."""

    def build(plain: Graph) -> _Lists:
        n, no_cliques = plain.shape[0], (np.zeros(1, np.int64), np.zeros(0, np.int32))
        earlier = np.bincount(plain.indices[plain.indices > plain.tails()], minlength=n)
        later = plain.indptr[:-1] + earlier, plain.indptr[1:], plain.indices
        joins = Joins(np.arange(n + 1), np.arange(n, dtype=np.int32), *later)
        return augmented(plain, no_cliques, joins, whole=False)

    return _cover(graph, minimise, build)


def fpa(graph: Representation, minimise: bool = True) -> CliqueCover:
    """As `bpa`, starting from the first-fit classes."""
    return _cover(graph, minimise, lambda g: augmented(g, *_in_vertex_order(g), whole=False))


def cpa(graph: Representation, minimise: bool = True) -> CliqueCover:
    """The cliques of `bcc`, each cut to its uncovered edges, join the first that can take them."""
    return _cover(graph, minimise, lambda g: augmented(g, *_in_peeling_order(g), whole=True))


def _cover(graph: Representation, minimise: bool, build: Callable[[Graph], _Lists]) -> CliqueCover:
    plain = graph.decompress()
    if len(loops := find_loops(plain.indptr, plain.indices)):
        indptr = plain.indptr - np.searchsorted(loops, np.arange(len(plain.indptr)))
        indices = plain.indices[plain.indices != plain.tails()]
        plain = Graph(indptr, indices, plain.shape, plain.kind)
    cover = CliqueCover.from_cliques(*build(plain), plain.shape[0], loops)
    return minimised(cover) if minimise else cover


def _in_vertex_order(graph: Graph) -> tuple[_Lists, Joins]:
    classes = first_fit_classes(graph, np.arange(graph.shape[0]))
    return classes[1:], joins_to_lower(graph, classes, np.arange(len(classes.indptr) - 1))


def _in_peeling_order(graph: Graph) -> tuple[_Lists, Joins]:
    classes = first_fit_classes(graph, peeling_order(graph.view(), greatest=True)[::-1])
    by_size = np.argsort(np.argsort(np.diff(classes.indptr), kind="stable"))
    return classes[1:], merged_joins(joins_to_lower(graph, classes, by_size), classes)


def _as_cliques(classes: _Lists, joins: Joins) -> _Lists:
    bounds = np.column_stack([joins.first, joins.stop]).ravel()
    others = chosen_lists(np.append(bounds, 0), joins.others, np.arange(0, len(bounds), 2))
    return joined_lists(classes, merged_lists((joins.indptr, joins.owners), others, 0))
