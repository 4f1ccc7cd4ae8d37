"""Runs of numbers held in vector registers, for sums of whole rows of a matrix."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from cliquefold.kernels.primitives.intrinsics import (
    Lanes,
    Memory,
    instruction,
    run_at,
    select,
    splat,
    twinned,
)


@twinned(lambda array, nbytes: np.zeros(nbytes // array.itemsize, array.dtype))
def zero_lanes(_: Any, array: Any, nbytes: Any) -> Any:
    """`nbytes` (a constant) of zeros, of the type that `array` holds."""
    if not isinstance(nbytes, types.IntegerLiteral):
        return None
    lanes = Lanes(array.dtype, 8 * nbytes.literal_value // array.dtype.bitwidth)
    return lanes(array, nbytes), lambda context, *_: context.get_constant_null(lanes)


@instruction(
    lambda array, index, lanes: lanes(array, types.int64, lanes),
    twin=lambda array, index, lanes: lanes + run_at(array, index, len(lanes)),
)
def add_lanes(builder: Any, array: Memory, index: Any, lanes: Any) -> Any:
    """`lanes` plus as many numbers from `array[index]` on."""
    add = builder.add if isinstance(lanes.type.element, ir.IntType) else builder.fadd
    return add(lanes, array.load(index, lanes.type.count))


@instruction(
    lambda lanes, factor: lanes(lanes, lanes.dtype),
    twin=lambda lanes, factor: lanes * np.asarray(factor).astype(lanes.dtype),
)
def scale_lanes(builder: Any, lanes: Any, factor: Any) -> Any:
    multiply = builder.mul if isinstance(factor.type, ir.IntType) else builder.fmul
    return multiply(lanes, splat(builder, factor, lanes.type.count))


@instruction(
    types.void(types.Any, types.int64, types.Any),
    twin=lambda array, index, lanes: np.copyto(run_at(array, index, len(lanes)), lanes),
)
def store_lanes(builder: Any, array: Memory, index: Any, lanes: Any) -> None:
    array.store(index, lanes)


@instruction(
    lambda first, second, index: first.dtype(first, second, types.uint64),
    twin=lambda first, second, i: first[i] if i < len(first) else second[i - len(first)],
)
def load_joined(builder: Any, first: Memory, second: Memory, index: Any) -> Any:
    """Entry `index` of `first` followed by `second`, without a branch."""
    first.check(index, builder.add(first.size, second.size))
    shifted = builder.gep(second.data, [builder.neg(first.size)])
    in_first = builder.icmp_unsigned("<", index, first.size)
    base = select(builder, in_first, first.data, shifted)
    return builder.load(builder.gep(base, [index]))
