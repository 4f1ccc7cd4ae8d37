"""Single questions, in time that follows the answer and not the graph.

The first on a graph builds scratch or an index, which the graph keeps. On bits and switched lists a
row is as long as the graph is wide, so there each question costs the vertices too.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search import Search, forget, restart, scratch, take_all
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array


class _End(NamedTuple):
    """The search from one end of a path."""

    graph: Any  # a view
    search: Search
    found: Array
    parent: Array


def shortest_path(graph: Representation, source: int, target: int) -> Array:
    """The vertices of a path with the fewest arcs; empty if there is none. Weights are ignored.

    It searches from both ends, and stops where they meet.

    Parameters
    ----------
    graph : Representation
    source, target : int
        Vertex numbers, which `graph.vertices` finds for labels.

    Examples
    --------
    >>> cf.shortest_path(cf.from_edges([(0, 1), (1, 2), (2, 3), (0, 2)]), 0, 3).tolist()
    [0, 2, 3]
    """
    check_graph(graph)
    for name, vertex in ("source", source), ("target", target):
        checks.integer(0, graph.n_vertices - 1)(name, vertex)
    with graph.lent("path", lambda: (_new_end(graph, False), _new_end(graph, True))) as ends:
        middle = _meet(*ends, int(source), int(target))
        halves = [[middle], [middle]]
        for half, end in zip(halves, ends, strict=True):
            while half[-1] >= 0:
                half.append(end.parent[half[-1]])
    return np.array(halves[0][-2::-1] + halves[1][1:-1], np.int32)


def sample_neighbours(graph: Representation, vertices: Any, k: int, seed: int = 0) -> Array:
    """For each vertex, k neighbours drawn uniformly with replacement, or -1 if it has none.

    Weights are ignored, and a neighbour in several cliques is no likelier than another.

    Parameters
    ----------
    graph : Representation
    vertices : vertex numbers
    k : int
    seed : int
        The same one gives the same draws on the same representation.

    Examples
    --------
    >>> cf.sample_neighbours(cf.from_edges([(0, 1)]), [0, 1], 3).tolist()
    [[1, 1, 1], [-1, -1, -1]]
    """
    check_graph(graph)
    vertices = checks.as_numbers("vertices", vertices, graph.n_vertices).astype(np.int64)
    checks.integer(0, 2**31)("k", k)
    checks.seed("seed", seed)
    require_memory(80 * len(vertices) * int(k), f"{len(vertices):,} x {k:,} neighbours")
    random, drawn = np.random.default_rng(seed), np.empty((len(vertices), k), np.int32)
    is_row = vertices < graph.shape[0]
    columns = graph.draw(vertices[is_row], k, random)
    drawn[is_row] = columns + graph.first_column * (columns >= 0)
    if not is_row.all():
        drawn[~is_row] = graph.transposed().draw(vertices[~is_row] - graph.shape[0], k, random)
    return drawn


def _new_end(graph: Representation, backwards: bool) -> _End:
    view = graph.vertex_view(backwards)
    end = _End(view, view.new_search(), scratch(view.cols + 1), scratch(view.cols))
    _clear(end)
    return end


@kernel
def _clear(end: _End) -> None:
    """Make every vertex a candidate."""
    restart(end.graph, end.search)


@inlined
def _advance(end: _End, other: _End, head: int, count: int) -> tuple[int, int, int]:
    """Expand a level, or until the `other` end is met. Also returns where, or -1."""
    stop = count
    while head < stop:
        u, before = np.int64(end.found[head]), count
        head, count = head + 1, take_all(end.graph, end.search, u, 0, end.found, count)
        for v in end.found[before:count]:
            end.parent[v] = u
            if other.search.mark[v] >= 0:
                return head, count, int(v)
    return head, count, -1


@kernel
def _meet(near: _End, far: _End, source: int, target: int) -> int:
    """The vertex at which the searches meet, or -1. Fills the parents, and clears the marks."""
    near.found[0], near.parent[source], near.search.mark[source] = source, -1, 0
    far.found[0], far.parent[target], far.search.mark[target] = target, -1, 0
    near_head, near_count, far_head, far_count = 0, 1, 0, 1
    middle = source if source == target else -1
    while middle < 0 and near_head < near_count and far_head < far_count:
        if near_count - near_head <= far_count - far_head:
            near_head, near_count, middle = _advance(near, far, near_head, near_count)
        else:
            far_head, far_count, middle = _advance(far, near, far_head, far_count)
    forget(near.graph, near.search, near.found[:near_count], near_head)
    forget(far.graph, far.search, far.found[:far_count], far_head)
    return middle
