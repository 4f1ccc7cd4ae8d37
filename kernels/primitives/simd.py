"""Bit counts and vector operations that Numba lacks, in portable LLVM, each with its Python twin.

A *line* is eight 64-bit words, one cache line, held in vector registers. Loads and stores take a
flat index into a contiguous array.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import boolean, int64, types, uint64, void
from numba.core import cgutils
from numba.extending import overload

from cliquefold.kernels.jit import INLINED
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.intrinsics import (
    BIT,
    I8,
    I32,
    I64,
    Lanes,
    Memory,
    call,
    instruction,
    run_at,
    select,
    splat,
    twinned,
)
from cliquefold.kernels.primitives.lanes import store_lanes

LINE_WORDS = 8
LINE_BITS = 64 * LINE_WORDS

_LINE = ir.VectorType(I64, LINE_WORDS)
_line, _array = Lanes(uint64, LINE_WORDS), types.Any

store_line = store_lanes


def _word(number: Any) -> Array:
    return np.asarray(number).astype(np.uint64)


@instruction(
    lambda bits: int64(_line if bits == _line else uint64),
    twin=lambda bits: int.from_bytes(_word(bits).tobytes()).bit_count(),
)
def popcount(builder: Any, bits: Any) -> Any:
    """Set bits in a word or a line."""
    if bits.type != _LINE:
        return builder.ctpop(bits)
    counts = call(builder, "llvm.ctpop.v8i64", _LINE, bits)
    return call(builder, "llvm.vector.reduce.add.v8i64", I64, counts)


@instruction(int64(uint64), twin=lambda word: (int(word) & -int(word) or 2**64).bit_length() - 1)
def lowest_bit(builder: Any, word: Any) -> Any:
    """Position of the lowest set bit; 64 if there is none."""
    return builder.cttz(word, BIT(0))


@instruction(int64(uint64), twin=lambda word: int(_word(word)).bit_length())
def bit_length(builder: Any, word: Any) -> Any:
    """One more than the position of the highest set bit."""
    return builder.sub(I64(64), builder.ctlz(word, BIT(0)))


@instruction(uint64(int64), twin=lambda position: np.uint64(1 << int(position) % 64))
def bit(builder: Any, position: Any) -> Any:
    """The word with only bit `position % 64` set."""
    return builder.shl(I64(1), builder.and_(position, I64(63)))


@instruction(int64(boolean, int64, int64), twin=lambda condition, a, b: int(a if condition else b))
def pick(builder: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen if condition else otherwise`, without a branch."""
    return select(builder, condition, chosen, otherwise)


@instruction(boolean(boolean), twin=bool)
def rarely(builder: Any, condition: Any) -> Any:
    """`condition`, whose branch LLVM is told to keep out of the loop's way."""
    return call(builder, "llvm.expect.i1", BIT, condition, BIT(0))


@instruction(void(), twin=lambda: None)
def never_inline(builder: Any) -> None:
    """Keep the calling step a function of its own, so that its loop has all the registers."""
    builder.function.attributes.discard("alwaysinline")  # inherited from an inlined caller
    builder.function.attributes.add("noinline")


@instruction(_line(uint64), twin=lambda word: _word(word).repeat(LINE_WORDS))
def line_of(builder: Any, word: Any) -> Any:
    """A line of eight copies of `word`."""
    return splat(builder, word, LINE_WORDS)


@instruction(boolean(_line), twin=np.any)
def any_bit(builder: Any, line: Any) -> Any:
    lanes = builder.icmp_unsigned("!=", line, ir.Constant(_LINE, None))
    return builder.icmp_unsigned("!=", builder.bitcast(lanes, I8), I8(0))


@instruction(_line(_array, int64), twin=lambda words, i: run_at(words, i, LINE_WORDS).copy())
def load_line(builder: Any, words: Memory, index: Any) -> Any:
    return words.load(index, LINE_WORDS)


def _transpose_lines(words: Array, index: int, stride: int) -> None:
    places = index + stride * np.arange(LINE_WORDS)[:, None] + np.arange(LINE_WORDS)
    words.flat[places] = words.flat[places.T]


@instruction(void(_array, int64, int64), twin=_transpose_lines)
def transpose_lines(builder: Any, words: Memory, index: Any, stride: Any) -> None:
    """Transpose, as 8 × 8 words, the eight lines that lie `stride` apart from `index`."""
    starts = [builder.add(index, builder.mul(stride, I64(i))) for i in range(LINE_WORDS)]
    lines = [words.load(start, LINE_WORDS) for start in starts]
    zips = [[lane // 2 + 4 * half + 8 * (lane % 2) for lane in range(8)] for half in (0, 1)]
    for _ in range(3):  # three perfect shuffles
        lines = [
            builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(I32, 8), lanes))
            for a, b in zip(lines[:4], lines[4:], strict=True)
            for lanes in zips
        ]
    for start, line in zip(starts, lines, strict=True):
        words.store(start, line)


@twinned(lambda count: np.empty(count, np.uint64))
def stack_words(_: Any, count: Any) -> Any:
    """An array of `count` (a constant) unset words on the stack."""
    if not isinstance(count, types.IntegerLiteral):
        return None
    array_type = types.Array(uint64, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        with builder.goto_block(builder.function.entry_basic_block):
            builder.position_at_start(builder.block)
            words = builder.alloca(I64, count.literal_value)
        words.align = 64
        array = context.make_array(array_type)(context, builder)
        array.data, array.nitems, array.itemsize = words, I64(count.literal_value), I64(8)
        array.shape, array.strides = (
            cgutils.pack_array(builder, [n]) for n in (array.nitems, I64(8))
        )
        return array._getvalue()

    return array_type(count), generate


@instruction(void(_array, int64), twin=lambda array, index: None)
def prefetch(builder: Any, array: Memory, index: Any) -> None:
    """Start loading `array[index]`. An index out of range does no harm."""
    address = builder.bitcast(builder.gep(array.data, [index]), I8.as_pointer())
    call(builder, "llvm.prefetch.p0", ir.VoidType(), address, I32(0), I32(3), I32(1))


def _pack_window(indices: Array, position: int, base: int) -> tuple[np.uint64, int]:
    inside = [v - base for v in run_at(indices, position, 32).tolist() if 0 <= v - base < 32]
    return np.uint64(sum(1 << offset for offset in inside)), len(inside)


@instruction(types.Tuple((uint64, int64))(_array, int64, int64), twin=_pack_window)
def pack_window(builder: Any, indices: Memory, position: Any, base: Any) -> Any:
    """Of the 32 sorted indices at `position`, those below `base + 32`: their bits, their count."""
    offsets = builder.sub(indices.load(position, 32), splat(builder, builder.trunc(base, I32), 32))
    inside = builder.icmp_unsigned("<", offsets, splat(builder, I32(32), 32))
    shifted = builder.shl(splat(builder, I32(1), 32), offsets)
    lanes = builder.select(inside, shifted, ir.Constant(offsets.type, None))
    bits = call(builder, "llvm.vector.reduce.or.v32i32", I32, lanes)
    count = builder.ctpop(builder.bitcast(inside, I32))
    return cgutils.make_anonymous_struct(builder, [builder.zext(x, I64) for x in (bits, count)])


def _store_offsets(indices: Array, position: int, offsets: int, base: int) -> None:
    run_at(indices, position, 8)[:] = [base + byte for byte in int(offsets).to_bytes(8, "little")]


@instruction(void(_array, int64, uint64, int64), twin=_store_offsets)
def store_offsets(builder: Any, indices: Memory, position: Any, offsets: Any, base: Any) -> None:
    """Store `base` plus each of the eight bytes of `offsets` as 32-bit indices."""
    values = builder.zext(builder.bitcast(offsets, ir.VectorType(I8, 8)), ir.VectorType(I32, 8))
    indices.store(position, builder.add(values, splat(builder, builder.trunc(base, I32), 8)))


def _tag_eight(numbers: Array, position: int, words: Array, place: int, tag: int) -> None:
    run_at(words, place, 8)[:] = run_at(numbers, position, 8).view(np.uint32) | _word(tag)


@instruction(void(_array, int64, _array, int64, uint64), twin=_tag_eight)
def tag_eight(builder: Any, numbers: Memory, at: Any, words: Memory, place: Any, tag: Any) -> None:
    """Copy the eight uint32 from `at` to the line at `place`, each ORed with `tag`."""
    line = builder.zext(numbers.load(at, 8), _LINE)
    words.store(place, builder.or_(line, splat(builder, tag, LINE_WORDS)))


def _keep_below(numbers: Array, position: int, destination: int, limit: int) -> int:
    kept = [number for number in run_at(numbers, position, 16).tolist() if number < limit]
    run_at(numbers, destination, 16)[: len(kept)] = kept
    return len(kept)


@instruction(int64(_array, int64, int64, int64), twin=_keep_below)
def keep_below(builder: Any, numbers: Memory, position: Any, destination: Any, limit: Any) -> Any:
    """Move those of the 16 uint32 at `position` that are below `limit` to `destination`, in order,
    and count them. All 16 places there may be overwritten."""
    values = numbers.load(position, 16)
    kept = builder.icmp_unsigned("<", values, splat(builder, builder.trunc(limit, I32), 16))
    compress = "llvm.experimental.vector.compress.v16i32"
    numbers.store(destination, call(builder, compress, values.type, values, kept, values))
    return builder.zext(builder.ctpop(builder.bitcast(kept, ir.IntType(16))), I64)


@instruction(int64(_array, int64, int64), twin=lambda a, i, x: int((run_at(a, i, 16) > x).sum()))
def count_above(builder: Any, numbers: Memory, position: Any, limit: Any) -> Any:
    """How many of the 16 int64 at `position` exceed `limit`."""
    above = builder.icmp_signed(">", numbers.load(position, 16), splat(builder, limit, 16))
    return builder.zext(builder.ctpop(builder.bitcast(above, ir.IntType(16))), I64)


def _define_operator(symbol: Any, name: str) -> None:
    @instruction(_line(_line, _line), twin=symbol)
    def apply(builder: Any, left: Any, right: Any) -> Any:
        return getattr(builder, name)(left, right)

    @overload(symbol, jit_options=INLINED)
    def choose(left, right):  # type: ignore[no-untyped-def]
        return (lambda left, right: apply(left, right)) if left == right == _line else None


_define_operator(operator.and_, "and_")
_define_operator(operator.xor, "xor")
_define_operator(operator.or_, "or_")
_define_operator(operator.lshift, "shl")
_define_operator(operator.rshift, "lshr")
