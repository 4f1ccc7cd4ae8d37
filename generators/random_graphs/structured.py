"""Random graphs with structure for a compressor to find. Vertex numbers give none of it away."""

import numpy as np

from cliquefold.generators.random_graphs.gnp import gnp
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.primitives.arrays import Array

Arcs = tuple[Array, Array]


def planted_bicliques(
    n: int = 1024,
    groups: int = 8,
    share: float = 0.15,
    inside: float = 1.0,
    p: float = 0.01,
    seed: int = 0,
) -> Graph:
    """Bicliques on a random `share` of each side, which keep an arc with probability `inside`,
    over a background of density p."""
    random = np.random.default_rng(seed)
    parts = [_arcs_between(np.arange(n), np.arange(n), p, "bipartite", random)]
    for _ in range(groups):
        rows, cols = (random.choice(n, round(share * n), replace=False) for _ in range(2))
        parts.append(_arcs_between(rows, cols, inside, "bipartite", random))
    return _union(parts, n, "bipartite")


def block_model(
    n: int = 1024,
    groups: int = 8,
    inside: float = 0.9,
    p: float = 0.01,
    kind: str = "undirected",
    seed: int = 0,
) -> Graph:
    """Groups of equal size, with density `inside` within a group and p between groups."""
    random = np.random.default_rng(seed)
    groups = max(1, min(groups, n))
    row_order = random.permutation(n)
    column_order = random.permutation(n) if kind == "bipartite" else row_order
    rows, cols = _arcs_between(np.arange(n), np.arange(n), p, kind, random)
    between = rows % groups != cols % groups
    parts = [(row_order[rows[between]], column_order[cols[between]])]
    for group in range(groups):
        sides = row_order[group::groups], column_order[group::groups]
        parts.append(_arcs_between(*sides, inside, kind, random))
    return _union(parts, n, kind)


def overlapping_cliques(n: int = 1024, groups: int = 64, members: int = 32, seed: int = 0) -> Graph:
    """The union of cliques on random sets of `members` vertices."""
    random = np.random.default_rng(seed)
    members = min(members, n)
    cliques = np.array([random.choice(n, members, replace=False) for _ in range(groups)])
    first, second = np.triu_indices(members, 1)
    return _union([(cliques[:, first].ravel(), cliques[:, second].ravel())], n, "undirected")


def power_law(
    n: int = 1024,
    degree: float = 10.0,
    exponent: float = 2.2,
    kind: str = "directed",
    seed: int = 0,
) -> Graph:
    """Chung and Lu's model: n·`degree` arcs whose ends follow a power law, less any repeats."""
    random = np.random.default_rng(seed)
    draws = round(n * degree / (2 if kind == "undirected" else 1))
    if not draws:
        return Graph.from_arcs([], [], (n, n), kind)
    weights = np.arange(1, n + 1) ** (-1 / (exponent - 1))
    ends = []
    order = random.permutation(n)
    for _ in range(2):
        ends.append(
            random.permutation(order.repeat(random.multinomial(draws, weights / weights.sum())))
        )
        order = random.permutation(n) if kind == "bipartite" else order
    kept = slice(None) if kind == "bipartite" else ends[0] != ends[1]
    return Graph.from_arcs(ends[0][kept], ends[1][kept], (n, n), kind)


def _arcs_between(
    rows: Array, cols: Array, p: float, kind: str, random: np.random.Generator
) -> Arcs:
    part = gnp(len(rows), p, int(random.integers(2**62)), cols=len(cols), kind=kind)
    return rows[part.tails()], cols[part.indices]


def _union(parts: list[Arcs], n: int, kind: str) -> Graph:
    rows, cols = (np.concatenate(side) for side in zip(*parts, strict=True))
    return Graph.from_arcs(rows, cols, (n, n), kind)


def stalling_blocks(n: int = 1024, groups: int = 8, seed: int = 0) -> Graph:
    """Dense, but the columns of highest degree have no common neighbour, so CPGC stalls at once.

    Column j misses block j mod `groups` of the rows, and all later columns one more row.
    """
    random, own = np.random.default_rng(seed), np.arange(n)
    block, missed = own * groups // max(n, 1), own % groups
    matrix = block[:, None] != missed
    first_rows = np.searchsorted(block, (missed[groups:] + 1) % groups)
    matrix[first_rows, own[groups:]] = False
    shuffled = matrix[random.permutation(n)][:, random.permutation(n)]
    rows, cols = np.nonzero(shuffled)
    return Graph.from_arcs(rows, cols, (n, n), "bipartite")
