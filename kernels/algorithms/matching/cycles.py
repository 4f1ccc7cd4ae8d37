"""A start for matching on a clique cover, which leaves few rows free.

Each vertex settles in one of its cliques, and the residents of a clique are matched in a cycle. A
vertex that lives alone moves, or invites one that can be spared.
"""

import numpy as np

from cliquefold.kernels.graphs.cliques.search import CliqueView
from cliquefold.kernels.graphs.search.alternating import Matching, no_matching
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array


def cycle_start(view: CliqueView) -> tuple[Matching, Array]:
    """A matching, and the free rows that might still augment it."""
    homes, matching = np.full(view.rows, -1, np.int32), no_matching(view)
    _settle(view, homes, np.zeros(view.shared, np.int32))
    _close_cycles(view, homes, np.full(view.shared, -1, np.int32), matching)
    return matching, np.flatnonzero((matching.column_of < 0) & (homes >= 0)).astype(np.int32)


@kernel
def _settle(view: CliqueView, homes: Array, residents: Array) -> None:
    """Fill `homes`, which starts as -1, and count the `residents` of each clique from 0."""
    indptr, indices, starts = view.indptr, view.indices, view.clique_starts
    for v in range(view.rows):
        if indptr[v] < indptr[v + 1]:
            homes[v] = home = indices[indptr[v]]
            residents[home] += 1
    for v in range(view.rows):
        if homes[v] < 0 or residents[homes[v]] > 1:
            continue
        residents[homes[v]] = 0
        for clique in indices[indptr[v] : indptr[v + 1]]:
            if not residents[clique]:
                for u in view.members[starts[clique] : starts[clique + 1]]:
                    if u != v and residents[homes[u]] != 2:
                        residents[homes[u]] -= 1
                        homes[u], residents[clique] = clique, 1
                        break
            if residents[clique]:
                homes[v] = clique
                break
        residents[homes[v]] += 1


@kernel
def _close_cycles(view: CliqueView, homes: Array, first: Array, matching: Matching) -> None:
    """Fill an empty `matching`. `first` starts as -1, and gets each clique's first resident."""
    column_of, row_of = matching
    for v in range(view.rows):
        if homes[v] >= 0 and first[homes[v]] >= 0:
            u = first[homes[v]]
            column_of[v], column_of[u] = column_of[u] if column_of[u] >= 0 else u, v
        elif homes[v] >= 0:
            first[homes[v]] = v
    for v in range(view.rows):
        column_of[v] = v if column_of[v] < 0 and view.looped[v] else column_of[v]
        if column_of[v] >= 0:
            row_of[column_of[v]] = v
