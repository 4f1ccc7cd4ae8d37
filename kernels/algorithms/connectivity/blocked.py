"""Searches that must not follow a few arcs, at a cost of the size plus those arcs."""

from cliquefold.kernels.algorithms.connectivity.arc_lists import ArcLists
from cliquefold.kernels.graphs.search import BLOCKED, CANDIDATE, Search, View, take_unblocked
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array


def own_copy(view: View) -> View:
    """A view whose shared lists `take_all_except` may reorder."""
    return view.own_copy() if view.shared else view


@inlined
def take_all_except(
    view: View, search: Search, lists: ArcLists, u: int, out: Array, count: int
) -> int:
    _remark(search, lists, u, CANDIDATE, BLOCKED)
    count = take_unblocked(view, search, u, out, count)
    _remark(search, lists, u, BLOCKED, CANDIDATE)
    return count


@inlined
def _remark(search: Search, lists: ArcLists, u: int, old: int, new: int) -> None:
    link = lists.first[u]
    while link >= 0:
        if search.mark[lists.vertex[link]] == old:
            search.mark[lists.vertex[link]] = new
        link = lists.following[link]
