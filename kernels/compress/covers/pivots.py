"""Cover each pivot's uncovered edges by the first-fit classes of their other ends."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.covers.classes import NO_CLASS, first_fit
from cliquefold.kernels.compress.covers.growth import Cliques, enrol, mark_covered
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Scratch(NamedTuple):
    covered_with: Array  # the latest pivot that shares a clique with each vertex
    of: Array  # this and the next two are `first_fit`'s
    sizes: Array
    counts: Array
    uncovered: Array


def cover_by_pivots(graph: Graph, order: Array) -> tuple[Array, Array]:
    n, made, turn = graph.shape[0], 0, 0
    cliques, marks = Cliques.none(n), np.full((2, n), NO_CLASS, np.int32)
    scratch = _Scratch(*marks, *np.zeros((3, n), np.int32))
    while turn < n:
        cliques = cliques.with_room(made, 2 * n + 2)
        turn, made = _cover(graph.view(), order, cliques, scratch, turn, made)
    return cliques.lists(made)


@kernel
def _cover(
    view: PlainView, order: Array, cliques: Cliques, scratch: _Scratch, first_turn: int, made: int
) -> tuple[int, int]:
    """Returns the turn to go on from once there is more room, and the cliques so far."""
    covered_with, of, sizes, counts, uncovered = scratch
    starts, members = cliques.starts, cliques.members
    for turn in range(first_turn, view.rows):
        checkpoint()
        if starts[made] + 2 * view.rows >= len(members):
            return turn, made
        pivot, count = order[turn], 0
        mark_covered(cliques, pivot, covered_with)
        for v in view.indices[view.indptr[pivot] : view.indptr[pivot + 1]]:
            if covered_with[v] != pivot:
                uncovered[count], count = v, count + 1
        n_classes = first_fit(view, uncovered[:count], of, sizes, counts)
        for i in range(n_classes):
            starts[made + i + 1], members[starts[made + i]] = starts[made + i] + sizes[i] + 1, pivot
        for v in uncovered[:count]:
            enrol(cliques, made + of[v], starts[made + of[v]] + sizes[of[v]], v)
            sizes[of[v]] -= 1
            of[v] = NO_CLASS
        made += n_classes
    return view.rows, made
