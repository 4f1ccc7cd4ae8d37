"""The stated baseline: CPGC as its pseudo-code reads, compiled, on one thread.

A byte for each cell and a full sort each round; no bitsets. It stores the matrix by columns, which
is the kinder layout for it, and it does not build the compressed graph's lists.
"""

import math

import numba
import numpy as np


@numba.njit
def scalar_cpgc(indptr: np.ndarray, indices: np.ndarray, cols: int, delta: float) -> int:
    """The size of the compressed graph."""
    rows = len(indptr) - 1
    n, remaining, size = max(rows, cols), len(indices), len(indices)
    matrix, degree = np.zeros((cols, rows), np.bool_), np.zeros(cols, np.int64)
    for u in range(rows):
        for v in indices[indptr[u] : indptr[u + 1]]:
            matrix[v, u] = True
            degree[v] += 1
    while remaining:
        k = int(delta * math.log2(n) / math.log2(2 * n * n / remaining) + 1e-9)
        if k < 2:
            break
        order, before = np.argsort(-degree, kind="mergesort"), remaining
        chosen = np.count_nonzero(degree >= degree[order[k - 1]])
        for first in range(0, chosen - k + 1, k):
            group, users = order[first : first + k], 0
            for u in range(rows):
                member = 0
                while member < k and matrix[group[member], u]:
                    member += 1
                if member == k:
                    users += 1
                    for v in group:
                        matrix[v, u] = False
            for v in group:
                degree[v] -= users
            remaining -= users * k
            size += users + k - users * k if users else 0
        if remaining == before:
            break
    return size
