"""Runs of numbers held in vector registers, for sums of whole rows of a matrix."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from cliquefold.kernels.primitives.intrinsics import (
    BIT,
    I32,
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


def _blend(bits: int, chosen: Any, otherwise: Any) -> Any:
    return np.where(int(bits) >> np.arange(len(chosen)) & 1, chosen, otherwise)


@instruction(lambda bits, chosen, _: chosen(types.uint32, chosen, chosen), twin=_blend)
def blend_lanes(builder: Any, bits: Any, chosen: Any, otherwise: Any) -> Any:
    """The lanes of `chosen` whose bits are set, and the others of `otherwise`."""
    count = chosen.type.count
    mask = builder.bitcast(builder.trunc(bits, ir.IntType(count)), ir.VectorType(BIT, count))
    return builder.select(mask, chosen, otherwise)


@instruction(lambda left, _: left(left, left), twin=np.errstate(all="ignore")(np.multiply))
def multiply_lanes(builder: Any, left: Any, right: Any) -> Any:
    return builder.fmul(left, right)


@instruction(lambda left, _: left(left, left), twin=np.errstate(all="ignore")(np.divide))
def divide_lanes(builder: Any, left: Any, right: Any) -> Any:
    return builder.fdiv(left, right)


@instruction(lambda lanes: lanes.dtype(lanes), twin=np.sum)
def total_of_lanes(builder: Any, lanes: Any) -> Any:
    """Of floats, whose count is a power of two: each half is added to the other."""
    while (half := lanes.type.count // 2) > 0:
        places = (ir.Constant(ir.VectorType(I32, half), [*range(i, i + half)]) for i in (0, half))
        lanes = builder.fadd(*(builder.shuffle_vector(lanes, lanes, each) for each in places))
    return builder.extract_element(lanes, I32(0))
