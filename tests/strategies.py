"""Small matrices of every awkward sort, and the graphs made of them."""

import numba
import numpy as np
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.kernels.graphs import KINDS

SIZES = (0, 1, 2, 3, 5, 8, 13, 21, 32, 63, 64, 65, 127, 129)
DENSITIES = (0.0, 0.02, 0.05, 0.15, 0.5, 0.8, 0.9, 0.98, 1.0)
_LARGEST_INTERPRETED = 24


def graph_of(matrix, kind="bipartite"):
    return cf.Graph.from_arcs(*np.nonzero(matrix), matrix.shape, kind)


def matrix_of(graph):
    return graph.decompress().to_scipy().toarray().astype(bool)


def random_matrix(seed, rows, cols, density, kind="bipartite", loops=False, types=0):
    """With `types`, the vertices fall into that many classes, which makes large bicliques."""
    random = np.random.default_rng(seed)
    matrix = random.random((rows, cols)) < density
    if types:
        row_types = random.integers(types, size=rows)
        column_types = random.integers(types, size=cols) if kind == "bipartite" else row_types
        pattern = random.random((types, types)) < max(density, 0.2)
        matrix = pattern[row_types][:, column_types] ^ (random.random((rows, cols)) < 0.01)
    if kind == "undirected":
        matrix = np.triu(matrix) | np.triu(matrix).T
    if kind != "bipartite" and not loops:
        np.fill_diagonal(matrix, False)
    return matrix


@st.composite
def cases(draw, kinds=KINDS, sizes=SIZES, densities=DENSITIES):
    """A matrix and its graph. One seed decides all, so that no size or kind is favoured."""
    seed = draw(st.integers(0, 2**32))
    random = np.random.default_rng(seed)
    kind = kinds[random.integers(len(kinds))]
    rows, cols = (int(size) for size in random.choice(sizes, 2))
    if numba.config.DISABLE_JIT:
        rows, cols = min(rows, _LARGEST_INTERPRETED), min(cols, _LARGEST_INTERPRETED)
    if kind != "bipartite" or random.random() < 0.3:
        cols = rows
    loops, types = random.random() < 0.4, random.choice([0, 0, 3, 7])
    matrix = random_matrix(seed, rows, cols, random.choice(densities), kind, loops, types)
    return matrix, graph_of(matrix, kind)


@st.composite
def group_lists(draw):
    """Groups of skewed sizes, some repeated or nested, and the number of vertices."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    n, groups = int(random.choice([1, 2, 7, 20, 20, 65])), []
    for _ in range(random.integers(2 * n + 1)):
        among = groups[random.integers(len(groups))] if groups and random.random() < 0.3 else n
        size = min(random.zipf(1.7) + 1, among if among is n else len(among))
        groups.append(random.choice(among, size, replace=False).tolist())
    return groups, n


def incidence(groups, n):
    rows = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    members = np.array([v for group in groups for v in group], int)
    return cf.Graph.from_arcs(rows, members, (len(groups), n), "bipartite")


def cover_of(groups, n):
    return cf.project(incidence(groups, n))


def joined_by(groups, n):
    matrix = np.zeros((n, n), bool)
    for group in groups:
        matrix[np.ix_(group, group)] = True
    return matrix & ~np.eye(n, dtype=bool)


def random_hubs(matrix, kind, seed=0):
    """A deeply nested hub graph for `matrix`, which owes nothing to any compressor."""
    random = np.random.default_rng(seed)
    rows, cols = matrix.shape
    lists = [set(np.flatnonzero(row).tolist()) for row in matrix]
    for _ in range(2 * rows):
        donor = sorted(lists[random.integers(rows)])
        if donor:
            targets = set(random.choice(donor, random.integers(1, 4)).tolist())
            for row in lists[:rows]:
                if targets <= row:
                    row -= targets
                    row.add(cols + len(lists) - rows)
            lists.append(targets)
    indptr = np.cumsum([0] + [len(each) for each in lists], dtype=np.int64)
    indices = np.array([target for each in lists for target in each], np.int32)
    return cf.HubGraph(indptr, indices, matrix.shape, kind)


def random_switches(matrix, kind, seed=0):
    """`matrix` with rows and columns switched at random, whether or not that helps."""
    random = np.random.default_rng(seed)
    rows, cols = (random.random(count) < 0.4 for count in matrix.shape)
    stored = matrix ^ rows[:, None] ^ cols
    loopless = kind != "bipartite" and not matrix.diagonal().any()
    if loopless:
        np.fill_diagonal(stored, False)
    lists = graph_of(stored)
    sides = (np.flatnonzero(side).astype(np.int32) for side in (rows, cols))
    flag = np.array([loopless])
    return cf.SwitchedGraph(lists.indptr, lists.indices, *sides, flag, matrix.shape, kind)


def every_form(matrix, graph):
    """The graph in each representation that its kind allows."""
    forms = [
        graph,
        graph.to_bits(),
        random_hubs(matrix, graph.kind),
        random_switches(matrix, graph.kind),
    ]
    if graph.kind == "undirected":
        forms.append(cf.compress(graph, "clique-cover", minimise=False))
    return forms
