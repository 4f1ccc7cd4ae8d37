"""The bit stream of a BVGraph (Boldi and Vigna, WWW 2004), with the default codes.

Each vertex has a degree, blocks copied from an earlier list, intervals, and the residual gaps.
Every count and vertex is checked before it is used, and each step uses up a bit or writes an arc,
so the time is linear in the stream and the declared arcs.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.codecs.gaps import unfolded
from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices
from cliquefold.kernels.primitives.simd import bit_length

_UNREADABLE = 1 << 48  # stands for a code that is cut off or too long, and passes no check
_LONGEST_CODE = 46
_SOUND, _CUT, _DEGREE, _REFERENCE, _BLOCKS, _INTERVAL, _OUTSIDE, _REPEATED = range(8)
_FAULTS = {
    _CUT: "the stream ends; is the file cut short?",
    _DEGREE: "its degree exceeds the nodes or the arcs declared",
    _REFERENCE: "it refers to a list outside the window",
    _BLOCKS: "it copies more than there is, or than its degree allows",
    _INTERVAL: "an interval is too long or lies outside the graph",
    _OUTSIDE: "a successor lies outside the graph",
    _REPEATED: "a successor is repeated",
}


class Coding(NamedTuple):
    """Named as in the .properties file."""

    nodes: int
    arcs: int
    windowsize: int
    minintervallength: int
    zetak: int


class _Stream(NamedTuple):
    words: Array  # with two words of zeros at the end
    n_bits: int


def decode_webgraph(data: bytes, coding: Coding) -> tuple[Array, Array]:
    """Sorted CSR lists, or a `FormatError` that names the vertex at fault."""
    if coding.nodes > 8 * len(data):
        raise FormatError(f"too short for {coding.nodes:,} nodes; is the file cut short?")
    words = np.frombuffer(data + bytes(16 + -len(data) % 8), ">u8").astype(np.uint64)
    indptr, indices = np.zeros(coding.nodes + 1, np.int64), new_indices(coding.arcs)
    parts = new_indices(min(coding.nodes, coding.arcs))
    fault, vertex, at = _decode(_Stream(words, 8 * len(data)), coding, indptr, indices, parts)
    if fault:
        raise FormatError(f"at vertex {vertex}, {_FAULTS[_CUT if at > 8 * len(data) else fault]}")
    if indptr[-1] != coding.arcs:
        raise FormatError(f"{coding.arcs:,} arcs declared, {indptr[-1]:,} present")
    rest = data[at // 8 :]
    if rest and (rest[0] & 0xFF >> at % 8 or rest[1:].strip(b"\0")):
        raise FormatError(f"the stream goes on after the {coding.nodes:,} nodes declared")
    return indptr, indices


@inlined
def _peek(stream: _Stream, at: int) -> np.uint64:
    word, shift = np.uint64(at >> 6), np.uint64(at & 63)
    return stream.words[word] << shift | stream.words[word + ONE] >> ONE >> np.uint64(63) - shift


@inlined
def _bits(stream: _Stream, at: int, count: int) -> Any:
    return np.int64(_peek(stream, at) >> ONE >> np.uint64(63 - count))


@inlined
def _unary(stream: _Stream, start: int) -> tuple[int, int]:
    at = start
    while at < stream.n_bits:
        window = _peek(stream, at)
        if window:
            at += 64 - bit_length(window)
            return at - start, at + 1
        at += 64
    return _UNREADABLE, stream.n_bits + 1


@step
def _zeta(stream: _Stream, at: int, k: int) -> tuple[int, int]:
    """ζ with k = 1 is γ."""
    h, at = _unary(stream, at)
    width = h * k + k - 1
    if width > _LONGEST_CODE:
        return _UNREADABLE, at
    longer, least = _bits(stream, at, width + 1), 1 << h * k
    short = longer >> 1
    value, at = (short + least - 1, at + width) if short < least else (longer - 1, at + width + 1)
    return (value, at) if at <= stream.n_bits else (_UNREADABLE, stream.n_bits + 1)


@step
def _copy_blocks(stream: _Stream, at: int, earlier: Array, out: Array) -> tuple[int, int]:
    """How many successors were copied, or -1, and the place in the stream."""
    n_blocks, at = _zeta(stream, at, 1)
    if n_blocks > len(earlier) + 1:
        return -1, at
    passed = copied = 0
    for block in range(n_blocks + 1):
        length = len(earlier) - passed
        if block < n_blocks:
            length, at = _zeta(stream, at, 1)
            length += block > 0
        if passed + length > len(earlier) or (block % 2 == 0 and copied + length > len(out)):
            return -1, at
        if block % 2 == 0:
            for i in range(length):
                out[copied + i] = earlier[passed + i]
            copied += length
        passed += length
    return copied, at


@step
def _intervals(stream: _Stream, at: int, coding: Coding, u: int, out: Array) -> tuple[int, int]:
    """How many successors lie in intervals, or -1, and the place in the stream."""
    count, at = _zeta(stream, at, 1)
    filled = end = 0
    for i in range(count):
        gap, at = _zeta(stream, at, 1)
        length, at = _zeta(stream, at, 1)
        start, length = end + gap + 1 if i else u + unfolded(gap), length + coding.minintervallength
        end = start + length
        if start < 0 or end > coding.nodes or filled + length > len(out):
            return -1, at
        for j in range(length):
            out[filled + j] = start + j
        filled += length
    return filled, at


@step
def _unite(parts: Array, second: int, third: int, out: Array) -> bool:
    """Merge three rising runs. False if they share a number."""
    a, b, c, last = 0, second, third, -1
    for i in range(len(out)):
        x = parts[a] if a < second else _UNREADABLE
        y = parts[b] if b < third else _UNREADABLE
        z = parts[c] if c < len(out) else _UNREADABLE
        least = min(x, y, z)
        if (x == least) + (y == least) + (z == least) > 1 or least <= last:
            return False
        out[i] = last = least
        a, b, c = a + (x == least), b + (y == least), c + (z == least)
    return True


@kernel
def _decode(
    stream: _Stream, coding: Coding, indptr: Array, indices: Array, scratch: Array
) -> tuple[int, int, int]:
    """Fill the lists, and return the fault if any, its vertex, and the bits read.
    `scratch` must hold the longest list."""
    at = 0
    for u in range(coding.nodes):
        degree, at = _zeta(stream, at, 1)
        if degree > min(coding.nodes, coding.arcs - indptr[u]):
            return _DEGREE, u, at
        indptr[u + 1] = indptr[u] + degree
        parts, copied, spanned = scratch[:degree], 0, 0
        if degree and coding.windowsize:
            back, at = _unary(stream, at)
            if back > min(u, coding.windowsize):
                return _REFERENCE, u, at
            if back:
                earlier = indices[indptr[u - back] : indptr[u - back + 1]]
                copied, at = _copy_blocks(stream, at, earlier, parts)
                if copied < 0:
                    return _BLOCKS, u, at
        if copied < degree and coding.minintervallength:
            spanned, at = _intervals(stream, at, coding, u, parts[copied:])
            if spanned < 0:
                return _INTERVAL, u, at
        v = u
        for i in range(copied + spanned, degree):
            gap, at = _zeta(stream, at, coding.zetak)
            v += gap + 1 if i > copied + spanned else unfolded(gap)
            if not 0 <= v < coding.nodes:
                return _OUTSIDE, u, at
            parts[i] = v
        if not _unite(parts, copied, copied + spanned, indices[indptr[u] : indptr[u + 1]]):
            return _REPEATED, u, at
    return _SOUND, 0, at
