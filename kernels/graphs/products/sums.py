"""A matrix as sums of sums, which is all that a product needs to know of a representation."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.primitives.arrays import Array, unsigned

_NONE = np.zeros(0, np.int32)


class Sums(NamedTuple):
    """Lists for the rows and then for shared sums, numbered as the lists of a hub graph are.

    Shared sum h is `weights[h]` times the total of its list, and row u gains `diagonal[u] * x[u]`.
    Either array may be empty. Sums with weights list only columns.
    """

    rows: int
    cols: int
    shared: int
    indptr: Array
    indices: Array
    weights: Array
    diagonal: Array


class Listed(NamedTuple):
    """Arcs too many to keep: each product lists them again, a band of rows at a time."""

    lengths: Array  # at least each row's
    band: Callable[[int, int], tuple[Array, Array]]


def sums_of(
    shape: tuple[int, int],
    indptr: Array,
    indices: Array,
    weights: Array = _NONE,
    diagonal: Array = _NONE,
) -> Sums:
    factors = (each.astype(np.int32, copy=False) for each in (weights, diagonal))
    return Sums(*shape, len(indptr) - 1 - shape[0], indptr, unsigned(indices), *factors)
