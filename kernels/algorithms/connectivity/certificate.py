"""A sparse certificate (Nagamochi and Ibaraki, 1992; Cheriyan, Kao and Thurimella, 1993).

The union of k breadth-first forests, each avoiding the edges of the earlier ones, has under k·n
edges, and the same cuts of fewer than k edges or vertices. Each forest costs one search, with
the earlier edges blocked.
"""

from typing import Any

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.algorithms.connectivity.arc_lists import ArcLists, add, new_arc_lists
from cliquefold.kernels.algorithms.connectivity.blocked import own_copy, take_all_except
from cliquefold.kernels.graphs import Graph, HubGraph, Representation
from cliquefold.kernels.graphs.base import TWO_WAY, check_kind
from cliquefold.kernels.graphs.search import Search, claim, restart_blocked
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint

_WORTH_COMPRESSING = 50_000  # arcs
_BAND = 32


def sparse_certificate(graph: Representation, k: int) -> Graph:
    """An undirected subgraph that is k-connected, by edges or by vertices, only if `graph` is.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        Undirected or bipartite.
    k : int

    Examples
    --------
    >>> cf.sparse_certificate(cf.gnp(10, 1.0, kind="undirected"), 1).n_arcs
    18
    """
    check_kind(graph, TWO_WAY, "a sparse certificate")
    checks.integer(0)("k", k)
    view, n = own_copy(graph.vertex_view()), graph.n_vertices
    used = new_arc_lists(n, 2 * min(int(k) * n, graph.n_arcs))
    _add_forests(view, view.new_search(), int(k), used, np.empty(n, np.int32))
    ends = used.vertex[: used.spare[1]]
    labels = graph.labels if graph.kind == "undirected" else None
    return Graph.from_arcs(ends[::2], ends[1::2], (n, n), "undirected", labels)


def compressed(certificate: Graph) -> Representation:
    """The certificate as hubs or bits, if that halves it (Feder and Motwani, theorem 4.6)."""
    if certificate.n_arcs < _WORTH_COMPRESSING:
        return certificate
    forms = [
        _with_shared_bands(certificate),
        *([certificate.to_bits()] if certificate.is_dense else []),
    ]
    smallest = min(forms, key=lambda form: form.nbytes)
    return smallest if 2 * smallest.nbytes <= certificate.nbytes else certificate


def _with_shared_bands(graph: Graph) -> HubGraph:
    """Each forest hangs from a few vertices, so rows repeat their patterns in a band of columns."""
    n, tails, heads = graph.shape[0], graph.tails(), graph.indices.astype(np.int64)
    starts = np.flatnonzero(np.diff(tails * np.int64(n) + heads // _BAND, prepend=-1))
    keys = heads[starts] // _BAND << _BAND | np.add.reduceat(1 << heads % _BAND, starts)
    _, first, pattern, users = np.unique(keys, True, True, True)
    lengths = np.diff(starts, append=len(heads))
    pays = (users - 1) * (lengths[first] - 1) > _BAND
    replaced, defining = pays[pattern], np.zeros(len(starts), np.bool_)
    defining[first[pays]] = True
    hub = (np.cumsum(defining) - 1)[first][pattern]
    entries, kept = heads.copy(), np.repeat(~replaced, lengths)
    entries[starts[replaced]], kept[starts[replaced]] = n + hub[replaced], True
    indptr = offsets(np.r_[np.bincount(tails[kept], minlength=n), lengths[defining]])
    indices = np.r_[entries[kept], heads[np.repeat(defining, lengths)]].astype(np.int32)
    return HubGraph(indptr, indices, graph.shape, graph.kind)


@kernel
def _add_forests(view: Any, search: Search, k: int, used: ArcLists, queue: Array) -> None:
    """Add both arcs of each edge of k forests to `used`. `view` must be an own copy."""
    for _ in range(k):
        checkpoint()
        restart_blocked(view, search)
        count, links = 0, used.spare[1]
        for root in range(view.cols):
            head, count = count, claim(search, root, 0, queue, count)
            while head < count < view.cols:
                u = np.int64(queue[head])
                head += 1
                before, count = count, take_all_except(view, search, used, u, queue, count)
                for v in queue[before:count]:
                    add(used, u, v)
                    add(used, v, u)
        if used.spare[1] == links:
            return
