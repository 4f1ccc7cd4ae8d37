"""Cover each pivot's uncovered edges by the first-fit classes of their other ends."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.covers.classes import NO_CLASS, first_fit
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.graphs.plain.search import PlainView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, widened
from cliquefold.kernels.primitives.checkpoint import checkpoint


class _Cliques(NamedTuple):
    starts: Array
    members: Array
    owner: Array  # the clique of each membership
    previous: Array  # the same vertex's membership before it, or -1


def cover_by_pivots(graph: Graph, order: Array) -> tuple[Array, Array]:
    n, made, turn = graph.shape[0], 0, 0
    cliques = _Cliques(*(np.zeros(1, np.int64) for _ in _Cliques._fields))
    latest, marks = np.full(n, -1, np.int64), np.full((2, n), NO_CLASS, np.int32)
    scratch = np.zeros((3, n), np.int32)
    while turn < n:
        room = int(cliques.starts[made]) + 2 * n + 2
        cliques = _Cliques(*(widened(each, room) for each in cliques))
        turn, made = _cover(graph.view(), order, cliques, latest, *marks, *scratch, turn, made)
    return cliques.starts[: made + 1].copy(), cliques.members[: cliques.starts[made]].astype(
        np.int32
    )


@kernel
def _cover(
    view: PlainView,
    order: Array,
    cliques: _Cliques,
    latest: Array,
    covered_with: Array,
    of: Array,
    sizes: Array,
    counts: Array,
    uncovered: Array,
    first_turn: int,
    made: int,
) -> tuple[int, int]:
    """Returns the turn to go on from once there is more room, and the cliques so far."""
    starts, members, owner, previous = cliques
    for turn in range(first_turn, view.rows):
        checkpoint()
        if starts[made] + 2 * view.rows >= len(members):
            return turn, made
        pivot, count = order[turn], 0
        membership = latest[pivot]
        while membership >= 0:
            for v in members[starts[owner[membership]] : starts[owner[membership] + 1]]:
                covered_with[v] = pivot
            membership = previous[membership]
        for v in view.indices[view.indptr[pivot] : view.indptr[pivot + 1]]:
            if covered_with[v] != pivot:
                uncovered[count], count = v, count + 1
        n_classes = first_fit(view, uncovered[:count], of, sizes, counts)
        for i in range(n_classes):
            starts[made + i + 1], members[starts[made + i]] = starts[made + i] + sizes[i] + 1, pivot
        for v in uncovered[:count]:
            place = starts[made + of[v]] + sizes[of[v]]
            sizes[of[v]] -= 1
            members[place], owner[place] = v, made + of[v]
            previous[place], latest[v], of[v] = latest[v], place, NO_CLASS
        made += n_classes
    return view.rows, made
