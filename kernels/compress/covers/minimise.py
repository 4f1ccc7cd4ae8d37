"""Drop the memberships that a cover does not need (Ullah and Pothen, arXiv 2604.28096).

Each vertex in turn leaves each of its cliques in turn, if every other member shares another clique
with it. A vertex in several cliques reads them all three times.
"""

import numpy as np

from cliquefold.kernels.graphs import CliqueCover
from cliquefold.kernels.graphs.cliques.search import CliqueView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, offsets, unsigned
from cliquefold.kernels.primitives.checkpoint import checkpoint


def minimised(cover: CliqueCover) -> CliqueCover:
    n, sizes, members = cover.shape[0], np.diff(cover.indptr), cover.indices.copy()
    _leave(cover.view()._replace(members=unsigned(members)), sizes, np.zeros(n, np.int32))
    return CliqueCover.from_cliques(offsets(sizes), members[members >= 0], n, cover.loops)


@kernel
def _leave(view: CliqueView, sizes: Array, shared: Array) -> None:
    """A clique's last member takes the place of one that leaves, and -1 takes its own."""
    starts = view.clique_starts
    for v in range(view.rows):
        if v & 63 == 0:
            checkpoint()
        cliques = view.indices[view.indptr[v] : view.indptr[v + 1]]
        if len(cliques) < 2:
            continue
        for clique in cliques:
            for w in view.members[starts[clique] : starts[clique] + sizes[clique]]:
                shared[w] += 1
        for clique in cliques:
            members = view.members[starts[clique] : starts[clique] + sizes[clique]]
            own = -1
            for i in range(len(members)):
                if members[i] == v:
                    own = i
                elif shared[members[i]] < 2:
                    own = -1
                    break
            if own >= 0:
                for w in members:
                    shared[w] -= 1
                members[own], members[-1] = members[-1], -1
                sizes[clique] -= 1
        for clique in cliques:
            for w in view.members[starts[clique] : starts[clique] + sizes[clique]]:
                shared[w] = 0
