"""Symmetric lists as their lower triangle, and back."""

import numpy as np

from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices, offsets, unsigned


def lower_triangle(indptr: Array, indices: Array) -> tuple[Array, Array]:
    """Each sorted list up to its own number."""
    starts, entries = np.zeros(len(indptr), np.int64), new_indices(len(indices))
    _keep_lower(indptr, indices, starts, entries)
    return starts, entries[: starts[-1]]


def mirrored_lists(indptr: Array, indices: Array) -> tuple[Array, Array]:
    """The symmetric lists with this `lower_triangle`."""
    cursor = np.zeros(len(indptr) - 1, np.int64)
    _count_above(indptr, unsigned(indices), cursor)
    starts = offsets(cursor + np.diff(indptr))
    entries = new_indices(int(starts[-1]))
    _mirror(indptr, unsigned(indices), starts, cursor.view(np.uint64), entries)
    return starts, entries


@kernel
def _keep_lower(indptr: Array, indices: Array, starts: Array, entries: Array) -> None:
    """Fill `starts[1:]` and `entries` with each rising list up to its own number."""
    position = 0
    for u in range(len(indptr) - 1):
        for v in indices[indptr[u] : indptr[u + 1]]:
            if v > u:
                break
            entries[position] = v
            position += 1
        starts[u + 1] = position


@kernel
def _count_above(indptr: Array, indices: Array, counts: Array) -> None:
    """Add to `counts` the entries that each list of a lower triangle gains by mirroring."""
    for u in range(len(counts)):
        for v in indices[indptr[u] : indptr[u + 1]]:
            counts[v] += v != u


@kernel
def _mirror(indptr: Array, indices: Array, starts: Array, cursor: Array, entries: Array) -> None:
    """Fill `entries` with a lower triangle and its mirror image, in rising lists at `starts`."""
    for u in range(len(cursor)):
        position = np.uint64(starts[u])
        for v in indices[indptr[u] : indptr[u + 1]]:
            entries[position] = v
            position += ONE
            if v != u:
                entries[cursor[v]] = u
                cursor[v] += ONE
        cursor[u] = position
