"""A few arcs kept beside a compressed graph."""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.jit import inlined
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, widened


class ArcLists(NamedTuple):
    """A linked list of vertices for each vertex."""

    first: Array
    following: Array
    vertex: Array
    spare: Array  # the head of the released links, and the number ever used


def new_arc_lists(n: int, arcs: int) -> ArcLists:
    require_memory(12 * arcs, f"{arcs:,} arcs beside the graph")
    links = np.empty(arcs, np.int64), np.empty(arcs, np.int32)
    return ArcLists(np.full(n, -1, np.int64), *links, np.array([-1, 0]))


def with_room(lists: ArcLists, more: int) -> ArcLists:
    """The same arcs, and room for `more`."""
    least = int(lists.spare[1]) + more
    following, vertex = widened(lists.following, least), widened(lists.vertex, least)
    return lists._replace(following=following, vertex=vertex)


@inlined
def clear(lists: ArcLists) -> None:
    lists.first[:] = -1
    lists.spare[0], lists.spare[1] = -1, 0


@inlined
def add(lists: ArcLists, u: int, v: int) -> None:
    link = lists.spare[0]
    if link >= 0:
        lists.spare[0] = lists.following[link]
    else:
        link = lists.spare[1]
        lists.spare[1] += 1
    lists.vertex[link], lists.following[link], lists.first[u] = v, lists.first[u], link


@inlined
def remove(lists: ArcLists, u: int, v: int) -> None:
    head = link = lists.first[u]
    while lists.vertex[link] != v:
        link = lists.following[link]
    lists.vertex[link], lists.first[u] = lists.vertex[head], lists.following[head]
    lists.following[head], lists.spare[0] = lists.spare[0], head
