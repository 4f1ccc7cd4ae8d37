"""Array helpers that the representations share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.memory import require_memory

Array = NDArray[Any]

ONE = np.uint64(1)
ZERO = np.uint64(0)
ALL = np.uint64(2**64 - 1)


def words_for(bits: int) -> int:
    return (bits + 63) // 64


def new_words(rows: int, width: int, zeroed: bool = False) -> Array:
    """A `rows` by `width` array of words; a large one starts on a cache line."""
    if rows * width < 4096:  # not worth the microseconds
        return (np.zeros if zeroed else np.empty)((rows, width), np.uint64)
    require_memory(8 * rows * width, f"a bit matrix of {rows:,} by {64 * width:,}")
    return new_aligned(rows * width, np.uint64, zeroed).reshape(rows, width)


def new_aligned(count: int, dtype: Any, zeroed: bool = False) -> Array:
    """An array that starts on a cache line."""
    buffer = (np.zeros if zeroed else np.empty)(count + 16, dtype)
    skip = -buffer.ctypes.data % 64 // buffer.itemsize
    return buffer[skip : skip + count]


def new_indices(count: int) -> Array:
    require_memory(4 * count, f"a list of {count:,} arcs")
    return np.empty(count, np.int32)


def widened(array: Array, least: int) -> Array:
    """`array` if it has `least` places, or else a copy with twice as many."""
    if len(array) >= least:
        return array
    require_memory(2 * least * array.itemsize, f"a list of {2 * least:,} numbers")
    wider = np.empty(2 * least, array.dtype)
    wider[: len(array)] = array
    return wider


def offsets(lengths: Array) -> Array:
    """The `indptr` of lists with these lengths."""
    indptr = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=indptr[1:])
    return indptr


def unsigned(indices: Array) -> Array:
    """The same memory as uint32, which spares Numba its test for negative indices."""
    return indices.view(np.uint32)


def check_array(name: str, array: Any, dtype: type, shape: tuple[int, ...] | None = None) -> None:
    """Raise `FormatError` unless `array` is contiguous, of `dtype`, and flat or of `shape`."""
    if not (isinstance(array, np.ndarray) and array.dtype == dtype and array.flags.c_contiguous):
        raise FormatError(f"{name} must be a contiguous array of {np.dtype(dtype)}")
    if array.shape != (shape or (array.size,)):
        raise FormatError(f"{name} has shape {array.shape}, not {shape or (array.size,)}")


def check_lists(indptr: Array, indices: Array, lists: int, limit: int) -> None:
    """Raise `FormatError` unless the arrays hold `lists` lists of numbers below `limit`."""
    check_array("indptr", indptr, np.int64, (lists + 1,))
    check_array("indices", indices, np.int32)
    if indptr[0] != 0 or indptr[-1] != len(indices) or (indptr[1:] < indptr[:-1]).any():
        raise FormatError(f"indptr must rise from 0 to the number of indices, {len(indices)}")
    if len(indices) and unsigned(indices).max() >= limit:
        raise FormatError(f"an index is outside 0..{limit - 1}")


def check_numbers(name: str, numbers: Array, limit: int) -> None:
    """Raise `FormatError` unless `numbers` rise strictly and lie below `limit`."""
    check_array(name, numbers, np.int32)
    if (np.diff(numbers.astype(np.int64), prepend=-1, append=limit) <= 0).any():
        raise FormatError(f"{name} must rise strictly within 0..{limit - 1}")
