"""How to write an operation in LLVM, with a twin in Python that stands in when the JIT is off."""

import functools
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from cliquefold.kernels.primitives.arrays import Array

BIT, I8, I32, I64 = (ir.IntType(width) for width in (1, 8, 32, 64))
_Decorator = Callable[[Callable[..., Any]], Any]


class Lanes(types.Type):
    """`count` numbers in vector registers. A twin holds them in an array."""

    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(name=f"Lanes({count} x {dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        number = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(number, lanes.count))


class Memory:
    """A contiguous array, by flat index. Loads and stores obey NUMBA_BOUNDSCHECK."""

    def __init__(self, context: Any, builder: Any, array_type: Any, value: Any) -> None:
        self._context, self._builder = context, builder
        array = context.make_array(array_type)(context, builder, value)
        self.data, self.size = array.data, array.nitems

    def check(self, index: Any, size: Any) -> None:
        if self._context.enable_boundscheck:
            cgutils.do_boundscheck(self._context, self._builder, index, size)

    def load(self, index: Any, count: int) -> Any:
        return self._builder.load(self._address(index, count), align=4)

    def store(self, index: Any, vector: Any) -> None:
        self._builder.store(vector, self._address(index, vector.type.count), align=4)

    def _address(self, index: Any, count: int) -> Any:
        for lane in (0, count - 1):
            self.check(self._builder.add(index, I64(lane)), self.size)
        vector = ir.VectorType(self.data.type.pointee, count)
        return self._builder.bitcast(self._builder.gep(self.data, [index]), vector.as_pointer())


def run_at(array: Array, index: int, count: int) -> Array:
    """For twins: a view of the `count` numbers from a flat index, which must all be there."""
    return array.reshape(-1)[index:][:count].reshape(count)


def twinned(twin: Callable[..., Any]) -> _Decorator:
    """Numba's `intrinsic`, or `twin` if the JIT is off."""
    return (lambda _: twin) if numba.config.DISABLE_JIT else intrinsic


def instruction(signature: Any, twin: Callable[..., Any]) -> _Decorator:
    """An intrinsic from a function of an IR builder and the arguments, with arrays as `Memory`.

    In `signature`, `types.Any` takes any type. It may also be a function of the arguments' types.
    """

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, typed: Any, values: Any) -> Any:
            arguments = [
                Memory(context, builder, kind, value) if isinstance(kind, types.Array) else value
                for kind, value in zip(typed.args, values, strict=True)
            ]
            return emit(builder, *arguments)

        @functools.wraps(emit)
        def resolve(_: Any, *given: Any) -> Any:
            own = signature(*given) if callable(signature) else signature
            kinds = (b if a is types.Any else a for a, b in zip(own.args, given, strict=True))
            return own.return_type(*kinds), generate

        return twinned(twin)(resolve)

    return define


def call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    signature = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), args)


def splat(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, lanes), None)
    first = builder.insert_element(empty, value, I32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(I32, lanes), None))


def select(builder: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """A choice that LLVM is told not to turn into a branch."""
    result = builder.select(condition, chosen, otherwise)
    result.set_metadata("unpredictable", builder.module.add_metadata([]))
    return result
