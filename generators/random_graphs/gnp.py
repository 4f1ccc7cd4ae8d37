"""G(n, p): every cell is an arc with probability p, independently.

Random words come from SplitMix64 (Steele, Lea and Flood, 2014) keyed by the seed and the position,
so a graph depends on neither the thread count nor the form asked for. Dense graphs compare 64
uniform numbers with p at once, a binary digit at a time, which takes about eight random words.
Sparse graphs draw the gap to the next arc.
"""

import math
from functools import partial
from typing import Literal, NamedTuple, overload

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.graphs import KINDS, BitMatrix, Graph
from cliquefold.kernels.graphs.base import check_shape
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import (
    ALL,
    ONE,
    ZERO,
    Array,
    new_indices,
    new_words,
    offsets,
    words_for,
)
from cliquefold.kernels.primitives.simd import bit
from cliquefold.kernels.threads import map_ranges

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_SPARSE_BELOW = 1 / 64
# Digits of p that every word needs; taking them without a test lets the loop vectorise.
_SURE_DIGITS = 10

CHECKS: dict[str, checks.Check] = {
    "n": checks.integer(0),
    "p": checks.probability,
    "cols": checks.optional(checks.integer(0)),
    "kind": checks.one_of(KINDS),
    "seed": checks.seed,
}


class _Cells(NamedTuple):
    cols: int
    key: np.uint64
    loopless: bool
    lower: bool  # only those below the diagonal


@overload
def gnp(
    n: int = ...,
    p: float = ...,
    seed: int = ...,
    *,
    cols: int | None = ...,
    kind: str = ...,
    bits: Literal[False] = ...,
) -> Graph: ...
@overload
def gnp(
    n: int = ...,
    p: float = ...,
    seed: int = ...,
    *,
    cols: int | None = ...,
    kind: str = ...,
    bits: Literal[True],
) -> BitMatrix: ...
@overload
def gnp(
    n: int = ...,
    p: float = ...,
    seed: int = ...,
    *,
    cols: int | None = ...,
    kind: str = ...,
    bits: bool,
) -> Graph | BitMatrix: ...
def gnp(
    n: int = 1024,
    p: float = 0.5,
    seed: int = 0,
    *,
    cols: int | None = None,
    kind: str = "bipartite",
    bits: bool = False,
) -> Graph | BitMatrix:
    """A random `Graph`, or with `bits` the same graph as a `BitMatrix`.

    A bipartite graph has n rows and `cols` columns (n by default). A directed or undirected one has
    n vertices and no self-loops.

    Parameters
    ----------
    n : int
    p : float
        The chance of each edge.
    seed : int
    cols : int, optional
    kind : {"bipartite", "directed", "undirected"}
    bits : bool

    Examples
    --------
    >>> cf.gnp(3, 1.0, cols=4).n_arcs
    12
    """
    checks.check_all("gnp", {"n": n, "p": p, "seed": seed, "cols": cols, "kind": kind}, CHECKS)
    shape = int(n), int(n if cols is None else cols)
    check_shape(shape, kind)
    cells = shape[0] * shape[1]
    sparse = p < _SPARSE_BELOW
    require_memory(
        (cells / 8 if bits or not sparse else 0)
        + (4 * cells * p if sparse or not bits else 0)
        + 16 * shape[0],
        f"G({shape[0]:,} x {shape[1]:,}, {p})",
    )
    key = np.random.SeedSequence(int(seed)).generate_state(1, np.uint64)[0]
    drawn = _Cells(shape[1], key, kind != "bipartite", kind == "undirected")
    graph = (_sparse if sparse else _dense)(shape, float(p), drawn, kind)
    return graph.to_bits() if bits else graph.decompress()


def _dense(shape: tuple[int, int], p: float, cells: _Cells, kind: str) -> BitMatrix:
    rows, cols = shape
    words = new_words(rows, words_for(cols))
    digits = np.uint64(min(int(p * 2.0**64), 2**64 - 1))

    def fill(first: int, stop: int) -> None:
        undecided = np.empty(words.shape[1], np.uint64)
        _fill_rows(cells, digits, words, undecided, first, stop)

    map_ranges(fill, rows, 8 * words.size)
    graph = BitMatrix(words, shape, kind)
    if kind == "undirected":
        words |= graph.column_words()
    return graph


def _sparse(shape: tuple[int, int], p: float, cells: _Cells, kind: str) -> Graph:
    rows, cols = shape
    lengths = np.zeros(rows, np.int64)
    indptr, indices = offsets(lengths), new_indices(0)
    if p > 0:
        draw = partial(_draw_gaps, cells, p, lengths)
        map_ranges(partial(draw, indptr, indices), rows, 20 * rows * cols * p)  # to count
        indptr, indices = offsets(lengths), new_indices(int(lengths.sum()))
        map_ranges(partial(draw, indptr, indices), rows, 20 * len(indices))  # and again to write
    graph = Graph(indptr, indices, shape, kind)
    return Graph.from_arcs(graph.tails(), indices, shape, kind) if kind == "undirected" else graph


@inlined
def _random(key: np.uint64, counter: int) -> np.uint64:
    word = key + np.uint64(counter) * _GOLDEN
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return word ^ word >> np.uint64(31)


@inlined
def _compare(digits: np.uint64, place: int, differ: np.uint64, undecided: np.uint64) -> tuple:
    """Cells whose digit differs from p's are decided: they are arcs if p's digit is 1."""
    digit = ZERO - (digits >> np.uint64(63 - place) & ONE)
    return undecided & differ & digit, undecided & ~differ


@kernel
def _fill_rows(
    cells: _Cells, digits: np.uint64, words: Array, undecided: Array, first: int, stop: int
) -> None:
    """Fill rows `first` to `stop` of `words`. `digits` are the first 64 of p."""
    for u in range(first, stop):
        row, row_key = words[u], _random(cells.key, u)
        for word in range(len(row)):
            arcs, rest = ZERO, ALL
            for place in range(_SURE_DIGITS):
                more, rest = _compare(digits, place, _random(row_key, 64 * word + place), rest)
                arcs |= more
            row[word], undecided[word] = arcs, rest
        for word in range(len(row)):
            rest, place = undecided[word], _SURE_DIGITS
            while rest and place < 64:
                more, rest = _compare(digits, place, _random(row_key, 64 * word + place), rest)
                row[word] |= more
                place += 1
        if cells.cols & 63:
            row[len(row) - 1] &= bit(cells.cols) - ONE
        if cells.lower:
            row[u >> 6] &= bit(u) - ONE
            row[(u >> 6) + 1 :] = 0
        elif cells.loopless:
            row[u >> 6] &= ~bit(u)


@kernel
def _draw_gaps(
    cells: _Cells, p: float, lengths: Array, indptr: Array, indices: Array, first: int, stop: int
) -> None:
    """Fill `lengths` from `first` to `stop`, and those lists unless `indices` is empty. p > 0."""
    rate = math.log1p(-p)
    for u in range(first, stop):
        row_key = _random(cells.key, u)
        column, count = -1.0, 0
        for draw in range(cells.cols + 1):
            uniform = ((_random(row_key, draw) >> np.uint64(11)) + ONE) * 2.0**-53
            column += 1 + np.floor(math.log(uniform) / rate)
            if column >= (u if cells.lower else cells.cols):
                break
            if not cells.loopless or column != u:
                if len(indices):
                    indices[indptr[u] + count] = int(column)
                count += 1
        lengths[u] = count
