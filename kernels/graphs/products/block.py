"""A·X for many columns in one pass: whole rows of X are added in vector registers."""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.products.sums import Sums
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, new_aligned
from cliquefold.kernels.primitives.lanes import add_lanes, scale_lanes, store_lanes, zero_lanes
from cliquefold.kernels.threads import map_ranges

# Bytes of a row that are summed at a time: eight registers, two, or one.
_WIDE, _LINE, _NARROW = 256, 64, 32
# A load that straddles two cache lines costs double, so rows read this often are copied first.
_WORTH_ALIGNING = 16


class _Matrices(NamedTuple):
    """Each is flat, with rows of `width` numbers."""

    x: Array
    shared: Array
    out: Array
    width: int


def times_block(sums: Sums, x: Array) -> tuple[Array, Array]:
    """The product, and the shared sums."""
    columns, narrow = x.shape[1], _NARROW // x.itemsize
    width = -(-columns // narrow) * narrow
    require_memory(
        (2 * sums.rows + sums.cols + sums.shared) * width * x.itemsize,
        f"a product with {columns:,} columns",
    )
    x = padded(x, len(sums.indices) > _WORTH_ALIGNING * sums.cols).reshape(-1)
    shared, result = (new_aligned(count * width, x.dtype) for count in (sums.shared, sums.rows))
    own = int(sums.indptr[sums.rows])
    line = _LINE // x.itemsize

    def add_shared(first: int, stop: int) -> None:  # they depend on each other; columns do not
        span = first * line, min(stop * line, width)
        _add_rows(
            sums, _Matrices(x, shared, shared, width), *span, sums.rows, sums.rows + sums.shared
        )

    def add_own(first: int, stop: int) -> None:
        rows = np.searchsorted(sums.indptr[: sums.rows], [first, stop])
        _add_rows(sums, _Matrices(x, shared, result, width), 0, width, *rows)

    if sums.shared:
        work = (len(sums.indices) - own) * width // narrow
        map_ranges(add_shared, -(-width // line), work)
    map_ranges(add_own, own + 1, (own + sums.rows) * width // narrow)
    return np.ascontiguousarray(result.reshape(sums.rows, width)[:, :columns]), shared


def padded(x: Array, aligned: bool) -> Array:
    """`x` with contiguous rows of whole registers, itself if it has them."""
    narrow = _NARROW // x.itemsize
    width = -(-x.shape[1] // narrow) * narrow
    usable = width == x.shape[1] and x.flags.c_contiguous and x.flags.behaved
    if usable and not (aligned and x.ctypes.data % _LINE):
        return x
    copy = new_aligned(len(x) * width, x.dtype).reshape(len(x), width)
    copy[:, : x.shape[1]], copy[:, x.shape[1] :] = x, 0
    return copy


@kernel
def _add_rows(sums: Sums, of: _Matrices, left: int, right: int, first: int, stop: int) -> None:
    """Columns `left` to `right` of the lists `first` to `stop`, all rows or all shared sums."""
    x = of.x
    while left < right:
        remaining = (right - left) * x.itemsize
        if remaining >= _WIDE:
            _add_strip(sums, of, left, first, stop, zero_lanes(x, _WIDE))
            left += _WIDE // x.itemsize
        elif remaining >= _LINE:
            _add_strip(sums, of, left, first, stop, zero_lanes(x, _LINE))
            left += _LINE // x.itemsize
        else:
            _add_strip(sums, of, left, first, stop, zero_lanes(x, _NARROW))
            left += _NARROW // x.itemsize


@inlined
def _add_strip(sums: Sums, of: _Matrices, left: int, first: int, stop: int, zero: Any) -> None:
    x, shared, out, width = of
    are_rows = first < sums.rows
    for u in range(first, stop):
        total = zero
        if are_rows and len(sums.diagonal) and sums.diagonal[u]:
            total = scale_lanes(add_lanes(x, u * width + left, zero), sums.diagonal[u])
        for target in sums.indices[sums.indptr[u] : sums.indptr[u + 1]]:
            if target < sums.cols:
                total = add_lanes(x, target * width + left, total)
            else:
                total = add_lanes(shared, (target - sums.cols) * width + left, total)
        place = u if are_rows else u - sums.rows
        if not are_rows and len(sums.weights):
            total = scale_lanes(total, sums.weights[place])
        store_lanes(out, place * width + left, total)
