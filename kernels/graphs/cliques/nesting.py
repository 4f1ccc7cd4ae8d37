"""Find the cliques that repeat or lie inside another, which add no edge.

Cliques are taken largest first. One that lies inside an earlier one shares all its members with it,
so only the cliques of its rarest member need be tried.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.cliques.search import CliqueView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ZERO, Array
from cliquefold.kernels.primitives.lists import gallop
from cliquefold.kernels.primitives.simd import bit
from cliquefold.kernels.primitives.sorting import rising_order

_STEPS_FOR_A_MEMBER = 64  # beyond them a clique is kept, which costs time and changes no answer


class _Kept(NamedTuple):
    cliques: Array  # of each vertex, laid out as the cover's own lists
    counts: Array  # of those, for each vertex
    sketches: Array  # for each clique, a bit for each member modulo 64; 0 unless it is kept


def outermost(view: CliqueView) -> Array:
    """The numbers of cliques that are enough to cover all edges, rising."""
    sketches = np.zeros(view.shared, np.uint64)
    kept = _Kept(np.empty_like(view.indices), np.zeros(view.rows, np.int64), sketches)
    _keep(view, rising_order(view.shared_lengths())[::-1].copy(), kept)
    return np.flatnonzero(sketches)


@kernel
def _keep(view: CliqueView, order: Array, kept: _Kept) -> None:
    """Fill `kept`, taking the cliques in `order`. Their members must rise."""
    starts, steps = view.clique_starts, 0
    for clique in order:
        members = view.members[starts[clique] : starts[clique + 1]]
        if len(members) < 2:
            continue
        sketch, rarest, inside = ZERO, members[0], False
        for v in members:
            sketch |= bit(v)
            rarest = v if kept.counts[v] < kept.counts[rarest] else rarest
        steps += _STEPS_FOR_A_MEMBER * len(members)
        for other in kept.cliques[view.indptr[rarest] :][: kept.counts[rarest]]:
            steps -= 1
            if kept.sketches[other] & sketch == sketch:
                place, end, inside = starts[other], starts[other + 1], True
                for v in members:
                    place, steps = gallop(view.members, place, end, v), steps - 1
                    if place == end or view.members[place] != v:
                        inside = False
                        break
                    place += 1
            if inside or steps < 0:
                break
        if not inside:
            kept.sketches[clique] = sketch
            for v in members:
                kept.cliques[view.indptr[v] + kept.counts[v]] = clique
                kept.counts[v] += 1
