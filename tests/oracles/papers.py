"""The papers' methods on a Boolean matrix, slowly, in exact arithmetic."""

import itertools
import math
from fractions import Fraction

import numpy as np


def k_of(matrix, delta):
    n, m = max(matrix.shape), int(matrix.sum())
    return math.floor(round(delta * math.log(n) / math.log(2 * n * n / m), 10)) if m else 0


def _strip(matrix, group, found):
    users = np.flatnonzero(matrix[:, group].all(axis=1))
    matrix[np.ix_(users, group)] = False
    if len(users):
        found.append((users.tolist(), [int(column) for column in group]))


def _in_rounds(matrix, delta, order):
    matrix, found = matrix.copy(), []
    while (k := k_of(matrix, delta)) > 1:
        before, columns = len(found), order(matrix, k)
        for group in range(len(columns) // k):
            _strip(matrix, columns[group * k : (group + 1) * k], found)
        if len(found) == before:
            break
    return found


def cpgc(matrix, delta):
    def highest(matrix, k):
        degree = matrix.sum(axis=0)
        order = sorted(range(len(degree)), key=lambda column: -degree[column])
        return [column for column in order if degree[column] >= degree[order[k - 1]]]

    return _in_rounds(matrix, delta, highest)


def rcp(matrix, delta, seed):
    random = np.random.default_rng(seed)
    return _in_rounds(matrix, delta, lambda matrix, k: random.permutation(matrix.shape[1]))


def _best_column(trees, terms):
    weights = [math.perm(int(d) - 1, terms) if d else 0 for d in trees.sum(axis=1)]
    if not any(weights):
        return _best_column(trees, 0) if terms else None
    scores = [sum(w for w, on in zip(weights, col, strict=True) if on) for col in trees.T]
    first = 0
    while len(scores) > 1:
        half = 1 << (len(scores) - 1).bit_length() - 1
        left, right = scores[:half], scores[half:]
        if Fraction(sum(right), len(right)) > Fraction(sum(left), len(left)):
            first, scores = first + half, right
        else:
            scores = left
    return first


def fm(matrix, delta, single_use):
    matrix, found = matrix.copy(), []
    trees = matrix.copy()
    while (k := k_of(matrix, delta)) > 1:
        trees, group = trees if single_use else matrix.copy(), []
        for stage in range(1, k + 1):
            if (column := _best_column(trees, k - stage)) is None:
                break
            group.append(column)
            trees = trees if single_use else trees[trees[:, column]]
            trees[:, column] = False
        if len(group) > 1:
            _strip(matrix, group, found)
        if len(group) < k:
            break
    return found


def find_bipartite(adjacency, r, t):
    """Mubayi and Turán's search on a symmetric matrix without loops: C, and all of D."""
    degree = adjacency.sum(axis=1)
    top = sorted(range(len(degree)), key=lambda vertex: -degree[vertex])[:r]
    for subset in itertools.combinations(top, t):
        common = set(np.flatnonzero(adjacency[list(subset)].all(axis=0)).tolist()) - set(top)
        if len(common) >= t:
            return set(subset), common
    return None
