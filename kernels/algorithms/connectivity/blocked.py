"""Searches that must not follow a few arcs, at a cost of the size plus those arcs.

While a row is read, the columns that it may not take are marked BLOCKED. A hub or clique keeps only
the entries that lead to such columns, so a later row reads an entry again only to take it or to be
blocked from it too. They are moved to the front of its list, in a copy that the search owns.
"""

from typing import Any

from cliquefold.kernels.algorithms.connectivity.arc_lists import ArcLists
from cliquefold.kernels.graphs.search import operation, restart, take_all
from cliquefold.kernels.graphs.search.bits import BitsView
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.search.plain import PlainView
from cliquefold.kernels.graphs.search.state import BLOCKED, CANDIDATE, Search, answers, claim
from cliquefold.kernels.graphs.search.switched import SwitchedView
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array

_take_unblocked = operation("take_unblocked")


def own_copy(view: Any) -> Any:
    """A view whose shared lists `take_all_except` may reorder."""
    if isinstance(view, CliqueView):
        return view._replace(members=view.members.copy())
    return view._replace(indices=view.indices.copy()) if view.shared else view


@inlined
def restart_blocked(view: Any, search: Search) -> None:
    restart(view, search)
    if view.shared:
        search.members[:] = 0  # the entries that each list has dropped


@inlined
def take_all_except(
    view: Any, search: Search, lists: ArcLists, u: int, out: Array, count: int
) -> int:
    _remark(search, lists, u, CANDIDATE, BLOCKED)
    count = _take_unblocked(view, search, u, out, count)
    _remark(search, lists, u, BLOCKED, CANDIDATE)
    return count


@inlined
def _remark(search: Search, lists: ArcLists, u: int, old: int, new: int) -> None:
    link = lists.first[u]
    while link >= 0:
        if search.mark[lists.vertex[link]] == old:
            search.mark[lists.vertex[link]] = new
        link = lists.following[link]


@answers(PlainView, BitsView, SwitchedView, name="take_unblocked")
def _as_usual(view: Any, search: Search, u: int, out: Array, count: int) -> int:
    return take_all(view, search, u, 0, out, count)


@inlined
def _drop_taken(entries: Array, mark: Array) -> int:
    kept = 0
    for i in range(len(entries)):
        if mark[entries[i]] < 0:
            entries[kept], entries[i] = entries[i], entries[kept]
            kept += 1
    return len(entries) - kept


@answers(HubView, name="take_unblocked")
def _through_hubs(view: HubView, search: Search, u: int, out: Array, count: int) -> int:
    queue, dropped, to_node = search.stack, search.members, view.rows - view.cols
    queue[0], head, queued, blocked = u, 0, 1, False
    while head < queued:
        node, head = queue[head], head + 1
        first, end = view.indptr[node], view.indptr[node + 1]
        for target in view.indices[first : end - (dropped[node] if head > 1 else 0)]:
            if target < view.cols:
                blocked |= search.mark[target] == BLOCKED
                count = claim(search, target, 0, out, count)
            elif search.mark[target] == CANDIDATE:
                queue[queued], queued = target + to_node, queued + 1
    for place in range(queued - 1, 0, -1):  # a hub comes after the one above it
        node = queue[place]
        left = view.indices[view.indptr[node] : view.indptr[node + 1] - dropped[node]]
        gone = _drop_taken(left, search.mark) if blocked else len(left)
        dropped[node] += gone
        if gone == len(left):
            search.mark[node - to_node] = 0
    return count


@answers(CliqueView, name="take_unblocked")
def _through_cliques(view: CliqueView, search: Search, u: int, out: Array, count: int) -> int:
    """Row u has been taken already, as it has in any traversal."""
    starts, dropped = view.clique_starts, search.members[view.rows :]
    for clique in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        left = view.members[starts[clique] : starts[clique + 1] - dropped[clique]]
        for v in left:
            count = claim(search, v, 0, out, count)
        dropped[clique] += _drop_taken(left, search.mark)
    return count
