"""Rows of vertex numbers and values: the body of Matrix Market, KONECT and DIMACS files.

NumPy's parser takes a block at a time. It is strict, so a block that it refuses is read again
line by line, which either names the fault or accepts a rarer spelling.
"""

import re
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from cliquefold.generators.files.text import Block, Line, Text, quote

_WHOLE = re.compile(r"([-+]?[0-9]{1,30})(\.0{0,2}|\.0{4,})?")  # 1.000 may be a thousand
_LONGEST_SPLIT = 1 << 16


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
