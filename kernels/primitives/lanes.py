"""Runs of numbers held in vector registers, for sums of whole rows of a matrix.

Loads and stores take a flat index into a contiguous array, and obey NUMBA_BOUNDSCHECK.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from cliquefold.kernels.primitives.simd import splat, vector_address


class _Lanes(types.Type):
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(name=f"Lanes({count} x {dtype})")

    def instruction(self, builder: Any, name: str) -> Any:
        return getattr(builder, f"f{name}" if isinstance(self.dtype, types.Float) else name)


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        number = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(number, lanes.count))


@intrinsic
def zero_lanes(_: Any, array: Any, nbytes: Any) -> Any:
    """`nbytes` (a constant) of zeros, of the type that `array` holds."""
    if not isinstance(nbytes, types.IntegerLiteral):
        return None
    lanes = _Lanes(array.dtype, 8 * nbytes.literal_value // array.dtype.bitwidth)
    return lanes(array, nbytes), lambda context, *_: context.get_constant_null(lanes)


@intrinsic
def add_lanes(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """`lanes` plus as many numbers from `array[index]` on."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        place = vector_address(context, builder, signature, args, args[2].type)
        return lanes.instruction(builder, "add")(args[2], builder.load(place, align=4))

    return lanes(array, types.int64, lanes), generate


@intrinsic
def scale_lanes(_: Any, lanes: Any, factor: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return lanes.instruction(builder, "mul")(args[0], splat(builder, args[1], lanes.count))

    return lanes(lanes, lanes.dtype), generate


@intrinsic
def store_lanes(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        place = vector_address(context, builder, signature, args, args[2].type)
        builder.store(args[2], place, align=4)

    return types.void(array, types.int64, lanes), generate


@intrinsic
def load_joined(_: Any, first: Any, second: Any, index: Any) -> Any:
    """Entry `index` of `first` followed by `second`, without a branch."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        one, other = (context.make_array(first)(context, builder, each) for each in args[:2])
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, args[2], builder.add(one.nitems, other.nitems))
        shifted = builder.gep(other.data, [builder.neg(one.nitems)])
        base = builder.select(builder.icmp_unsigned("<", args[2], one.nitems), one.data, shifted)
        base.set_metadata("unpredictable", builder.module.add_metadata([]))
        return builder.load(builder.gep(base, [args[2]]))

    return first.dtype(first, second, types.uint64), generate
