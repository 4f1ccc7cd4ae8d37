"""Lines of decimal ids and values, for the bulk of a large text file.

The grammar is narrow, so that whatever it accepts has one meaning. At anything else the scan gives
up, and the caller turns to a parser that can name the fault.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, offsets
from cliquefold.kernels.threads import map_items

_NEWLINE, _TAB, _SPACE, _PLUS, _MINUS, _POINT, _NOUGHT, _E = b"\n\t +-.0e"
_LOWER_CASE = 32
_MOST_DIGITS = 18
_LONGEST_MANTISSA, _LARGEST_EXPONENT = 40, 280  # no such value underflows to zero
_PIECE = 1 << 20


class Grammar(NamedTuple):
    """A line is two ids in `least..most`, without leading zeros, and then `n_values` numbers."""

    least: int
    most: tuple[int, int]
    n_values: tuple[int, int]  # the fewest and the most
    delimiter: int  # a space stands for any run of blanks
    comments: bool  # whether a line may start with # or %


def scan_pairs(data: bytes, start: int, grammar: Grammar) -> tuple[Array, Array] | None:
    """Each line's ids less `least`, and whether it has no values or one that is not zero."""
    pieces = []
    while start < len(data):
        end = data.find(b"\n", start + _PIECE) + 1 or data.rfind(b"\n", start) + 1
        # Every piece ends in a newline, at which each of the kernel's loops stops.
        piece = memoryview(data)[start:end] if end else data[start:] + b"\n"
        pieces.append(np.frombuffer(piece, np.uint8))
        start = end or len(data)
    at = offsets(np.array([np.count_nonzero(piece == _NEWLINE) for piece in pieces], np.int64))
    ids = np.empty((at[-1], 2), np.int32 if max(grammar.most) < 2**31 else np.int64)
    nonzero, found = np.empty(at[-1], np.bool_), np.zeros(len(pieces), np.int64)

    def scan(i: int) -> None:
        if found.min() >= 0:
            found[i] = _scan(pieces[i], grammar, ids[at[i] :].reshape(-1), nonzero[at[i] :])

    map_items(scan, range(len(pieces)), len(data))
    if found.min(initial=0) < 0:
        return None
    total = 0
    for first, count in zip(at.tolist(), found.tolist(), strict=False):
        if first > total:  # close the gaps that comments and blank lines left
            for array in ids, nonzero:
                array[total : total + count] = array[first : first + count]
        total += count
    return ids[:total], nonzero[:total]


@inlined
def _digit(text: Array, at: np.uint64) -> np.uint8:
    return np.uint8(text[at] - _NOUGHT)


@inlined
def _digits(text: Array, at: np.uint64) -> tuple[np.uint64, np.uint64]:
    value = ZERO
    while _digit(text, at) < 10:
        value, at = value * np.uint64(10) + _digit(text, at), at + ONE
    return value, at


@inlined
def _after_blanks(text: Array, at: np.uint64, delimiter: int) -> np.uint64:
    while text[at] == _SPACE or (text[at] == _TAB and delimiter == _SPACE):
        at += ONE
    return at


@inlined
def _next_cell(text: Array, at: np.uint64, delimiter: int) -> np.uint64:
    """Where the next cell starts, or `at` if no delimiter is there."""
    if text[at] == delimiter or (text[at] == _TAB and delimiter == _SPACE):
        return _after_blanks(text, at + ONE, delimiter)
    return at


@inlined
def _value(text: Array, start: np.uint64) -> tuple[bool, np.uint64]:
    """Whether the number is not zero, and its end, which is `start` if it is no number."""
    at = first = start + np.uint64(text[start] == _MINUS or text[start] == _PLUS)
    bits = points = ZERO
    while True:
        while _digit(text, at) < 10:
            bits, at = bits | _digit(text, at), at + ONE
        if points or text[at] != _POINT:
            break
        points, at = ONE, at + ONE
    if not ZERO < at - first - points <= _LONGEST_MANTISSA:
        return False, start
    if text[at] | _LOWER_CASE == _E:
        first = at + ONE + np.uint64(text[at + ONE] == _MINUS or text[at + ONE] == _PLUS)
        exponent, at = _digits(text, first)
        if not ZERO < at - first <= 3 or exponent > _LARGEST_EXPONENT:
            return False, start
    return bits != 0, at


@inlined
def _id(text: Array, start: np.uint64) -> tuple[Any, np.uint64]:
    """The id, or -1, and its end."""
    value, at = _digits(text, start)
    sound = ZERO < at - start <= _MOST_DIGITS and (text[start] != _NOUGHT or at - start == ONE)
    return np.int64(value) if sound else -1, at


@kernel
def _scan(text: Array, grammar: Grammar, ids: Array, nonzero: Array) -> Any:
    """Fill `ids`, two a row, and `nonzero`, and count the rows: -1 at anything unusual.
    `text` must end in a newline."""
    least, most, n_values, delimiter, comments = grammar
    at = row = ZERO
    while at < len(text):
        at = _after_blanks(text, at, delimiter)
        if comments and text[at] in (35, 37):
            while text[at] != _NEWLINE:
                at += ONE
        if text[at] != _NEWLINE:
            tail, at = _id(text, at)
            head, at = _id(text, _next_cell(text, at, delimiter))
            if not (least <= tail <= most[0] and least <= head <= most[1]):
                return -1
            values, any_nonzero = 0, False
            while text[at] != _NEWLINE:
                cell = _next_cell(text, at, delimiter)
                if text[cell] == _NEWLINE and delimiter == _SPACE:
                    at = cell
                    break
                is_nonzero, end = _value(text, cell)
                if cell == at or end == cell:
                    return -1
                values, any_nonzero, at = values + 1, any_nonzero or is_nonzero, end
            if not n_values[0] <= values <= n_values[1]:
                return -1
            ids[row + row], ids[row + row + ONE] = tail - least, head - least
            nonzero[row] = any_nonzero or n_values[0] == 0
            row += ONE
        at += ONE
    return np.int64(row)
