"""Textbook answers from the adjacency matrix, or from igraph."""

import igraph
import numpy as np


def adjacency(matrix, kind):
    """Vertices by vertices."""
    if kind != "bipartite":
        return matrix
    rows, cols = matrix.shape
    square = np.pad(matrix, ((0, cols), (rows, 0)))
    return square | square.T


def without_loops(square):
    return square & ~np.eye(len(square), dtype=bool)


def distances(square, weights=None):
    """Floyd and Warshall; an arc costs the weight of its head."""
    cost = np.where(square, 1.0 if weights is None else weights, np.inf)
    np.fill_diagonal(cost, 0)
    for via in range(len(cost)):
        cost = np.minimum(cost, cost[:, [via]] + cost[[via]])
    return cost


def hops(square):
    return np.nan_to_num(distances(square), posinf=-1).astype(int)


def is_strongly_connected(square):
    return bool((hops(square) >= 0).all())


def as_igraph(square):
    return igraph.Graph(len(square), np.argwhere(without_loops(square)).tolist(), directed=True)


def edge_connectivity(square):
    return as_igraph(square).edge_connectivity() if len(square) > 1 else 0


def vertex_connectivity(square):
    return as_igraph(square).vertex_connectivity() if len(square) > 1 else 0


def first_fit(square):
    colours = []
    for v in range(len(square)):
        taken = {colours[u] for u in range(v) if square[v, u]}
        colours.append(min(set(range(v + 1)) - taken))
    return colours


def cores(square):
    square, result = without_loops(square), np.zeros(len(square), int)
    alive, k = np.ones(len(square), bool), 0
    while alive.any():
        k += 1
        while (weak := alive & (square[:, alive].sum(axis=1) < k)).any():
            alive &= ~weak
        result[alive] = k
    return result


def is_depth_first(square, order, parent):
    """Replay the search: each step must go deeper whenever it can."""
    path, seen = [], np.zeros(len(square), bool)
    for v in order:
        while path and not (square[path[-1]] & ~seen).any():
            path.pop()
        if seen[v] or parent[v] != (path[-1] if path else -1) or (path and not square[path[-1], v]):
            return False
        seen[v] = True
        path.append(v)
    return not (square[seen] & ~seen).any()
