"""Bit counts and vector operations that Numba lacks, in portable LLVM.

A *line* is eight 64-bit words, one cache line, held in vector registers. Loads and stores take a
flat index into a contiguous array, and obey NUMBA_BOUNDSCHECK.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numba.np.arrayobj import populate_array

from cliquefold.kernels.jit import INLINED

LINE_WORDS = 8
LINE_BITS = 64 * LINE_WORDS

_BIT, _I8, _I32, _I64 = (ir.IntType(width) for width in (1, 8, 32, 64))
_LINE = ir.VectorType(_I64, LINE_WORDS)


class _LineType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Line")


@register_model(_LineType)
class _LineModel(models.PrimitiveModel):
    def __init__(self, manager: Any, line_type: Any) -> None:
        super().__init__(manager, line_type, _LINE)


_line = _LineType()


def _call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    signature = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), args)


def splat(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, lanes), None)
    first = builder.insert_element(empty, value, _I32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_I32, lanes), None))


def vector_address(context: Any, builder: Any, signature: Any, args: Any, vector: Any) -> Any:
    """Pointer to `vector` at `array[index]`, the first two arguments."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    if context.enable_boundscheck:
        for lane in (0, vector.count - 1):
            cgutils.do_boundscheck(context, builder, builder.add(args[1], _I64(lane)), array.nitems)
    return builder.bitcast(builder.gep(array.data, [args[1]]), vector.as_pointer())


@intrinsic
def popcount(_: Any, bits: Any) -> Any:
    """Set bits in a word or a line."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if bits != _line:
            return builder.ctpop(args[0])
        counts = _call(builder, "llvm.ctpop.v8i64", _LINE, args[0])
        return _call(builder, "llvm.vector.reduce.add.v8i64", _I64, counts)

    return types.int64(_line if bits == _line else types.uint64), generate


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """Position of the lowest set bit; 64 if there is none."""
    return types.int64(types.uint64), lambda _, builder, __, args: builder.cttz(args[0], _BIT(0))


@intrinsic
def bit_length(_: Any, word: Any) -> Any:
    """One more than the position of the highest set bit."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sub(_I64(64), builder.ctlz(args[0], _BIT(0)))

    return types.int64(types.uint64), generate


@intrinsic
def bit(_: Any, position: Any) -> Any:
    """The word with only bit `position % 64` set."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.shl(_I64(1), builder.and_(args[0], _I64(63)))

    return types.uint64(types.int64), generate


@intrinsic
def pick(_: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen if condition else otherwise`, which LLVM is told not to turn into a branch."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        result = builder.select(*args)
        result.set_metadata("unpredictable", builder.module.add_metadata([]))
        return result

    return types.int64(types.boolean, types.int64, types.int64), generate


@intrinsic
def rarely(_: Any, condition: Any) -> Any:
    """`condition`, whose branch LLVM is told to keep out of the loop's way."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _call(builder, "llvm.expect.i1", _BIT, args[0], _BIT(0))

    return types.boolean(types.boolean), generate


@intrinsic
def never_inline(_: Any) -> Any:
    """Keep the calling step a function of its own, so that its loop has all the registers."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.function.attributes.discard("alwaysinline")  # inherited from an inlined caller
        builder.function.attributes.add("noinline")

    return types.void(), generate


@intrinsic
def line_of(_: Any, word: Any) -> Any:
    """A line of eight copies of `word`."""
    return _line(types.uint64), lambda _, builder, __, args: splat(builder, args[0], LINE_WORDS)


@intrinsic
def any_bit(_: Any, line: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = builder.icmp_unsigned("!=", args[0], ir.Constant(_LINE, None))
        return builder.icmp_unsigned("!=", builder.bitcast(lanes, _I8), _I8(0))

    return types.boolean(_line), generate


@intrinsic
def load_line(_: Any, words: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(vector_address(context, builder, signature, args, _LINE), align=8)

    return _line(words, types.int64), generate


@intrinsic
def store_line(_: Any, words: Any, index: Any, line: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], vector_address(context, builder, signature, args, _LINE), align=8)

    return types.void(words, types.int64, _line), generate


@intrinsic
def transpose_lines(_: Any, words: Any, index: Any, stride: Any) -> Any:
    """Transpose, as 8 × 8 words, the eight lines that lie `stride` apart from `index`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        starts = [builder.add(args[1], builder.mul(args[2], _I64(i))) for i in range(LINE_WORDS)]
        places = [
            vector_address(context, builder, signature, (args[0], at), _LINE) for at in starts
        ]
        lines = [builder.load(place, align=8) for place in places]
        zips = [[lane // 2 + 4 * half + 8 * (lane % 2) for lane in range(8)] for half in (0, 1)]
        for _ in range(3):  # three perfect shuffles
            lines = [
                builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(_I32, 8), lanes))
                for a, b in zip(lines[:4], lines[4:], strict=True)
                for lanes in zips
            ]
        for line, place in zip(lines, places, strict=True):
            builder.store(line, place, align=8)

    return types.void(words, types.int64, types.int64), generate


@intrinsic
def stack_words(_: Any, count: Any) -> Any:
    """An array of `count` (a constant) unset words on the stack."""
    if not isinstance(count, types.IntegerLiteral):
        return None
    array_type = types.Array(types.uint64, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        with builder.goto_block(builder.function.entry_basic_block):
            builder.position_at_start(builder.block)
            words = builder.alloca(_I64, count.literal_value)
        words.align = 64
        array = context.make_array(array_type)(context, builder)
        shape = [_I64(count.literal_value)]
        populate_array(array, words, shape, [_I64(8)], itemsize=8, meminfo=None)
        return array._getvalue()

    return array_type(count), generate


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]`. An index out of range does no harm."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        data = context.make_array(array)(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), _I8.as_pointer())
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), address, _I32(0), _I32(3), _I32(1))

    return types.void(array, types.int64), generate


@intrinsic
def pack_window(_: Any, indices: Any, position: Any, base: Any) -> Any:
    """Of the 32 sorted indices at `position`, those below `base + 32`: their bits, their count."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        window = ir.VectorType(_I32, 32)
        values = builder.load(vector_address(context, builder, signature, args, window), align=4)
        offsets = builder.sub(values, splat(builder, builder.trunc(args[2], _I32), 32))
        inside = builder.icmp_unsigned("<", offsets, splat(builder, _I32(32), 32))
        shifted = builder.shl(splat(builder, _I32(1), 32), offsets)
        lanes = builder.select(inside, shifted, ir.Constant(window, None))
        bits = _call(builder, "llvm.vector.reduce.or.v32i32", _I32, lanes)
        count = builder.ctpop(builder.bitcast(inside, _I32))
        pair = [builder.zext(bits, _I64), builder.zext(count, _I64)]
        return context.make_tuple(builder, signature.return_type, pair)

    return types.Tuple((types.uint64, types.int64))(indices, types.int64, types.int64), generate


@intrinsic
def store_offsets(_: Any, indices: Any, position: Any, offsets: Any, base: Any) -> Any:
    """Store `base` plus each of the eight bytes of `offsets` as 32-bit indices."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        eight = ir.VectorType(_I32, 8)
        values = builder.zext(builder.bitcast(args[2], ir.VectorType(_I8, 8)), eight)
        values = builder.add(values, splat(builder, builder.trunc(args[3], _I32), 8))
        builder.store(values, vector_address(context, builder, signature, args, eight), align=4)

    return types.void(indices, types.int64, types.uint64, types.int64), generate


@intrinsic
def tag_eight(_: Any, numbers: Any, position: Any, words: Any, place: Any, tag: Any) -> Any:
    """Copy the eight uint32 at `position` to the line at `place`, each ORed with `tag`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        source = vector_address(context, builder, signature, args, ir.VectorType(_I32, 8))
        line = builder.zext(builder.load(source, align=4), _LINE)
        target = vector_address(context, builder, types.void(words), args[2:], _LINE)
        builder.store(builder.or_(line, splat(builder, args[4], LINE_WORDS)), target, align=8)

    return types.void(numbers, types.int64, words, types.int64, types.uint64), generate


@intrinsic
def keep_below(_: Any, numbers: Any, position: Any, destination: Any, limit: Any) -> Any:
    """Move those of the 16 uint32 at `position` that are below `limit` to `destination`, in order,
    and count them. All 16 places there may be overwritten."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        window = ir.VectorType(_I32, 16)
        values = builder.load(vector_address(context, builder, signature, args, window), align=4)
        kept = builder.icmp_unsigned("<", values, splat(builder, builder.trunc(args[3], _I32), 16))
        packed = _call(
            builder, "llvm.experimental.vector.compress.v16i32", window, values, kept, values
        )
        builder.store(
            packed, vector_address(context, builder, signature, args[::2], window), align=4
        )
        return builder.zext(builder.ctpop(builder.bitcast(kept, ir.IntType(16))), _I64)

    return types.int64(numbers, types.int64, types.int64, types.int64), generate


def _define_operator(symbol: Any, instruction: str) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return getattr(builder, instruction)(*args)

        return _line(_line, _line), generate

    @overload(symbol, jit_options=INLINED)
    def choose(left, right):  # type: ignore[no-untyped-def]
        return (lambda left, right: apply(left, right)) if left == right == _line else None


for _symbol, _instruction in (
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.lshift, "shl"),
    (operator.rshift, "lshr"),
):
    _define_operator(_symbol, _instruction)
