"""The best known algorithms on plain lists, each written from its paper, for one thread.

Our plain graph must keep up with these, or a speedup over it would mean little.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

import cliquefold as cf

_compiled = numba.njit(cache=True, error_model="numpy")
_ALPHA, _BETA = 15, 18


@_compiled
def direction_optimising(indptr, indices, in_indptr, in_indices, root):
    """Depths and parents (Beamer, Asanović and Patterson, SC 2012)."""
    n = len(indptr) - 1
    depth, parent, queue = (
        np.full(n, -1, np.int32),
        np.full(n, -1, np.int32),
        np.empty(n, np.uint32),
    )
    depth[root], queue[0] = 0, root
    head, count, level, unread, upwards, width = 0, 1, 0, len(indices), False, 0
    while head < count < n:
        stop, arcs = count, 0
        for u in queue[head:stop]:
            arcs += indptr[u + 1] - indptr[u]
        growing, width, unread = stop - head > width, stop - head, unread - arcs
        upwards = (
            (growing or width > n // _BETA) if upwards else growing and arcs > unread // _ALPHA
        )
        if upwards:
            for v in range(n):
                if depth[v] < 0:
                    for u in in_indices[in_indptr[v] : in_indptr[v + 1]]:
                        if depth[u] == level:
                            depth[v], parent[v], queue[count] = level + 1, u, v
                            count += 1
                            break
        else:
            for u in queue[head:stop]:
                for w in indices[indptr[u] : indptr[u + 1]]:
                    if depth[w] < 0:
                        depth[w], parent[w], queue[count] = level + 1, u, w
                        count += 1
        head, level = stop, level + 1
    return depth, parent


@numba.njit(inline="always")
def _link(label, u, v):
    a, b = label[u], label[v]
    while a != b:
        high, low = max(a, b), min(a, b)
        if label[high] == high:
            label[high] = low
            break
        a, b = label[label[high]], label[low]


@numba.njit(inline="always")
def _flatten(label):
    for v in range(len(label)):
        label[v] = label[label[v]]


@_compiled
def afforest(indptr, indices, in_indptr, in_indices, directed):
    """Each vertex's least fellow in its component (Sutton, Ben-Nun and Barak, IPDPS 2018)."""
    n = len(indptr) - 1
    label = np.arange(n).astype(np.uint32)
    for turn in range(2):
        for u in range(n):
            if indptr[u] + turn < indptr[u + 1]:
                _link(label, u, indices[indptr[u] + turn])
        _flatten(label)
    sample = np.sort(label[:: max(1, n // 1024)])
    counts = np.searchsorted(sample, sample, "right") - np.searchsorted(sample, sample)
    largest = sample[np.argmax(counts)]
    for u in range(n):
        if label[u] != largest:
            for v in indices[indptr[u] + 2 : indptr[u + 1]]:
                _link(label, u, v)
            if directed:
                for v in in_indices[in_indptr[u] : in_indptr[u + 1]]:
                    _link(label, u, v)
    _flatten(label)
    return label


@_compiled
def pothen_fan(indptr, indices, cols, order):
    """With look-ahead and alternating direction (Duff, Kaya and Uçar, ACM TOMS 38(2), 2011)."""
    rows = len(indptr) - 1
    column_of, row_of = np.full(rows, -1, np.int32), np.full(cols, -1, np.int32)
    ahead, passed = indptr[:-1].copy(), np.zeros(rows, np.int64)
    seen, path = np.zeros(cols, np.int32), np.empty(rows + 1, np.int32)
    phase, grew = 0, True
    while grew:
        phase, grew = phase + 1, False
        for root in order:
            depth = 0 if column_of[root] < 0 else -1
            path[0], passed[root] = root, 0
            while depth >= 0:
                u = np.uint32(path[depth])
                first, end = indptr[u], indptr[u + 1]
                place = ahead[u]
                while place < end and row_of[indices[np.uint64(place)]] >= 0:
                    place += 1
                ahead[u] = place
                if place < end:
                    v, grew = np.int32(indices[place]), True
                    for step in range(depth, -1, -1):
                        row_of[v] = path[step]
                        v, column_of[path[step]] = column_of[path[step]], v
                    break
                start, stride = (first, 1) if phase & 1 else (end - 1, -1)
                done = passed[u]
                while (
                    done < end - first and seen[indices[np.uint64(start + stride * done)]] == phase
                ):
                    done += 1
                passed[u] = done
                if done == end - first:
                    depth -= 1
                else:
                    column = indices[start + stride * done]
                    seen[column], depth = phase, depth + 1
                    path[depth], passed[row_of[column]] = row_of[column], 0
    return column_of


def baseline(graph: cf.Graph, workload: str) -> Callable[..., Any]:
    """For "bfs", a function of the root. A transpose is built beforehand."""
    if workload == "matching":
        lists = graph.indptr, graph.indices.view(np.uint32), graph.shape[1]
        return lambda: pothen_fan(*lists, np.argsort(graph.degrees(), kind="stable"))
    along, against = graph.vertex_view(), graph.vertex_view(backwards=True)
    lists = along.indptr, along.indices, against.indptr, against.indices
    if workload == "bfs":
        return lambda root: direction_optimising(*lists, root)
    return lambda: afforest(*lists, graph.kind == "directed")
