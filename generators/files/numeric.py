"""Rows of vertex numbers and values: the body of Matrix Market, KONECT and DIMACS files.

A large file of the usual form goes through a kernel. Otherwise NumPy's parser takes a block at a
time. Both are strict, so a block that they refuse is read again line by line, which either names
the fault or accepts a rarer spelling.
"""

import re
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from cliquefold.generators.files.arcs import MAX_VERTICES
from cliquefold.generators.files.text import Block, Line, Text, quote
from cliquefold.kernels.codecs.digits import Grammar, scan_pairs
from cliquefold.kernels.memory import require_memory

_WHOLE = re.compile(r"([-+]?[0-9]{1,30})(\.0{0,2}|\.0{4,})?")  # 1.000 may be a thousand
_LONGEST_SPLIT = 1 << 16
_BYTES_PER_CHARACTER = 20  # an id takes two characters or more
_WORTH_A_KERNEL = 1 << 20  # characters; a small file should not wait for compiled code


def try_scanning(text: Text, start: int, grammar: Grammar) -> tuple[np.ndarray, np.ndarray] | None:
    """`scan_pairs` of all that follows offset `start`, if that is long and has the usual form."""
    if len(text.content) - start < _WORTH_A_KERNEL:
        return None
    if text.ascii is not None:
        return scan_pairs(text.ascii, start, grammar)
    return scan_pairs(text.content[start:].encode(errors="replace"), 0, grammar)


def try_integer_lines(lines: str) -> tuple[np.ndarray, np.ndarray] | None:
    """The integers between blanks, and how many each line has; None if there is anything else."""
    if not lines.isascii():
        return None
    if (fields := try_loadtxt([lines.replace("\n", " ")], np.int64, ndmin=1)) is None:
        return None
    characters = np.frombuffer(f"{lines}\n".encode(), np.uint8)
    filled = characters > ord(" ")
    field_ends = np.flatnonzero(filled[:-1] & ~filled[1:])
    ends = np.searchsorted(field_ends, np.flatnonzero(characters == ord("\n")))
    return fields, np.diff(ends, prepend=0)


def try_loadtxt(lines: list[str], dtype: Any, **options: Any) -> np.ndarray | None:
    """`lines` as an array, or None if NumPy has any doubt about them."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # some versions only warn that they cut 1.5 down to 1
        try:
            return np.loadtxt(lines, dtype=dtype, comments=None, **options)
        except (ValueError, OverflowError, Warning):
            return None


def split_fields(line: str) -> list[str]:
    """Fields between blanks or, in a file that went through a spreadsheet, `;` or `,`."""
    fields = line.replace(";", " ").split(maxsplit=_LONGEST_SPLIT)
    if fields and (len(fields) == 1 or fields[0].endswith(",")) and line.count(",") > 0:
        return line.replace(",", " ").split(maxsplit=_LONGEST_SPLIT)
    return fields


def read_sizes(text: Text, line: Line, fields: list[str]) -> list[int]:
    """The counts in a header."""
    for field in fields:
        if not re.fullmatch(r"\+?[0-9]{1,30}", field):
            raise text.error(line.number, f"a size is a whole number from 0 up, not {quote(field)}")
    return [int(field) for field in fields]


def read_body(
    text: Text,
    start: int,
    bounds: tuple[int, ...],
    n_values: int | None = None,
    declared: int | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """`read_rows` of all that follows offset `start`, without its comments."""
    if len(bounds) == 2:
        count = (0, 2**31) if n_values is None else (n_values, n_values)
        rows = try_scanning(text, start, Grammar(1, (bounds[0], bounds[1]), count, ord(" "), True))
        if rows is not None and (declared is None or len(rows[0]) <= declared):
            return rows
    blocks = (block.without_comments("%#") for block in text.blocks(start))
    return read_rows(text, blocks, bounds, n_values, declared)


def read_rows(
    text: Text,
    blocks: Iterable[Block],
    bounds: tuple[int, ...],
    n_values: int | None = None,
    declared: int | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Vertices counted from 0, a column per bound, and whether each row has a nonzero value.

    A row has a number in 1..bound for each bound, then `n_values` values; with None, anything
    may follow. A row beyond the first `declared` is an error.
    """
    vertices, nonzero = [np.empty((0, len(bounds)), np.int32)], [np.empty(0, bool)]
    total = 0
    for block in blocks:
        if not block.text or block.text.isspace():
            continue
        rows = _parse_quickly(block, bounds, n_values)
        if rows is None or (declared is not None and total + len(rows[0]) > declared):
            rows = _parse_by_line(text, block, bounds, n_values, total, declared)
        vertices.append((rows[0] - 1).astype(np.int32))
        nonzero.append(rows[1])
        total += len(rows[0])
    return np.concatenate(vertices), np.concatenate(nonzero)


def _parse_quickly(
    block: Block, bounds: tuple[int, ...], n_values: int | None
) -> tuple[np.ndarray, np.ndarray] | None:
    if not block.text.isascii():
        return None
    dtype = [("vertices", np.int64, (len(bounds),)), ("values", np.float64, (n_values or 0,))]
    columns = range(len(bounds)) if n_values is None else None
    table = try_loadtxt(block.text.split("\n"), dtype, usecols=columns, ndmin=1)
    if table is None:
        return None
    for column, bound in zip(table["vertices"].T, bounds, strict=True):
        if column.min() < 1 or column.max() > bound:
            return None
    nonzero = (table["values"] != 0).any(axis=1) if n_values else np.ones(len(table), bool)
    return table["vertices"], nonzero


def _parse_by_line(
    text: Text,
    block: Block,
    bounds: tuple[int, ...],
    n_values: int | None,
    before: int,
    declared: int | None,
) -> tuple[np.ndarray, np.ndarray]:
    vertices: list[list[int]] = []
    nonzero = []
    width = len(bounds) + (n_values or 0)
    for number, line in block.numbered():
        if not (fields := split_fields(re.split(r"\s[%#]", line, maxsplit=1)[0])):
            continue
        if before + len(vertices) == declared:
            raise text.error(number, f"more entries than the {declared:,} declared")
        if len(fields) < width or (len(fields) > width and n_values is not None):
            raise text.error(number, f"expected {width} numbers, found {quote(line.strip())}")
        try:
            vertices.append([read_vertex(*pair) for pair in zip(fields, bounds, strict=False)])
            values = [_read_value(field) for field in fields[len(bounds) : width]]
        except ValueError as error:
            raise text.error(number, str(error)) from None
        nonzero.append(not values or any(values))
    return np.array(vertices, np.int64).reshape(len(vertices), len(bounds)), np.array(nonzero, bool)


def require_room_for_lists(text: Text) -> None:
    require_memory(_BYTES_PER_CHARACTER * len(text.content), f"reading {text.name}")


def numbered_lists(
    text: Text, start: int, least: int, most: int, what: str
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The whole numbers after offset `start`, and the count and number of each line.

    Blank lines are among the lines, and comments are not.
    """
    require_room_for_lists(text)
    parts: list[Any] = [np.empty((3, 0), np.int64)]
    for block in text.blocks(start):
        found = try_integer_lines(block.text)
        if found and least <= found[0].min() <= found[0].max() <= most:
            parts.append((*found, block.first_line + np.arange(len(found[1]))))
            continue
        values, counts, numbers = [], [], []
        for number, line in block.numbered():
            if not line.lstrip().startswith(("%", "#")):
                fields = re.findall(r"[^\s,;]+", re.split(r"\s[%#]", line, maxsplit=1)[0])
                for field in fields:
                    if not ((whole := _WHOLE.fullmatch(field)) and least <= int(whole[1]) <= most):
                        limits = f" in {least}..{most}" if most < MAX_VERTICES else ""
                        raise text.error(number, f"{quote(field)} is not {what}{limits}")
                    values.append(int(whole[1]))
                counts.append(len(fields))
                numbers.append(number)
        parts.append(tuple(np.array(each, np.int64) for each in (values, counts, numbers)))
    entries, lengths, lines = map(np.concatenate, zip(*parts, strict=True))
    return entries, lengths, lines


def read_vertex(field: str, bound: int) -> int:
    """A number in 1..bound, or a `ValueError` that says what is wrong with `field`."""
    if not (whole := _WHOLE.fullmatch(field)):
        raise ValueError(f"{quote(field)} is not a vertex number")
    if not 1 <= (vertex := int(whole[1])) <= bound:
        hint = " (this format counts from 1)" if vertex == 0 else ""
        raise ValueError(f"vertex {vertex} is outside 1..{bound}{hint}")
    return vertex


def _read_value(field: str) -> float:
    # Only zero or not matters, so a comma may be the decimal mark or group thousands.
    # Fortran writes exponents with D.
    try:
        return float(field.lower().replace(",", "").replace("d", "e").replace("\u2212", "-"))
    except ValueError:
        raise ValueError(f"{quote(field)} is not a number") from None
