"""METIS and Chaco: `n m [fmt [ncon]]`, then the neighbours of each vertex on a line of its own.

The digits of `fmt` say whether a line opens with a vertex size, whether `ncon` vertex weights
come next, and whether a weight follows each neighbour.
"""

import re
from typing import NamedTuple

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, check_shape
from cliquefold.generators.files.numeric import read_sizes, read_vertex, try_integer_lines
from cliquefold.generators.files.text import Block, Line, Text, quote
from cliquefold.kernels.errors import CliquefoldError

HEADER = re.compile(r"[0-9]+\s+[0-9]+(\s+[01]{1,3}(\s+[0-9]+)?)?$")
_COMMENTS = "%#"


class _Header(NamedTuple):
    line: Line
    n: int
    m: int
    skipped: int  # fields before the first neighbour
    stride: int  # fields per neighbour


def first_line(text: Text) -> Line | None:
    """The header, if the first line that is no comment has the form of one."""
    line = next(text.lines(comments=_COMMENTS), None)
    return line if line and HEADER.match(line.text) else None


def is_cut_short(text: Text, named_so: bool) -> bool:
    """Whether there are too few lists, and the first ones list each other as METIS's do."""
    try:
        line, n, m, skipped, stride = _read_header(text)
    except CliquefoldError:
        return False
    opening = text.content[line.end : line.end + (1 << 16)].rstrip().split("\n")
    lists = [row.split() for row in opening if not row.lstrip().startswith(tuple(_COMMENTS))]
    rows = lists[:200]
    if not all(cell.isdecimal() and len(cell) < 12 for row in rows for cell in row):
        return False
    arcs = {(u, int(v)) for u, row in enumerate(rows, 1) for v in row[skipped::stride]}
    within = {(u, v) for u, v in arcs if max(u, v) < len(rows)}  # the last list may be cut
    return (
        text.n_line_ends - line.number - (len(opening) - len(lists)) < n
        and 0 < len(arcs) < 2 * m
        and all(1 <= v <= n and u != v for u, v in arcs)
        and within == {(v, u) for u, v in within}
        and (named_so or bool(within))
    )


def read_metis(text: Text, request: Request) -> Arcs:
    header = _read_header(text)
    line_numbers, degrees, cols = _read_lists(text, header)
    # A blank line is a vertex without edges. Blank lines at the end, missing or extra, change
    # nothing; the check of symmetry shows whether the lists sit at the right vertices.
    listed = np.flatnonzero(degrees)
    if listed.size == header.n:
        line_numbers, degrees = line_numbers[listed], degrees[listed]
    elif listed.size and listed[-1] >= header.n:
        raise text.error(
            int(line_numbers[listed[listed >= header.n][0]]),
            f"more than the {header.n:,} vertices declared (a blank line is a vertex too)",
        )
    rows = np.repeat(np.arange(len(degrees)), degrees)
    loops = int(np.count_nonzero(rows == cols))
    if len(cols) not in (2 * header.m, 2 * header.m - loops):
        if len(degrees) < header.n and len(cols) < 2 * header.m:
            counts = f"{header.n:,} vertices declared, {len(degrees):,} lists present"
            raise text.error(
                header.line.number,
                f"METIS: {counts}; is the file cut short? (format='edgelist' reads it as edges)",
            )
        raise text.error(
            header.line.number,
            f"{header.m:,} edges declared, which makes {2 * header.m:,} neighbours, "
            f"but {len(cols):,} are listed",
        )
    _check_symmetry(text, header.n, rows, cols, line_numbers)
    if header.skipped or header.stride > 1:
        request.notes.append("weights ignored")
    once = rows <= cols
    shape = header.n, header.n
    return Arcs(rows[once], cols[once], shape, "undirected", mirrored=True, from_one=True)


def _read_header(text: Text) -> _Header:
    if (line := first_line(text)) is None:
        found = next(text.lines(comments=_COMMENTS), None)
        raise text.error(found and found.number, "expected a METIS header: n m [fmt [ncon]]")
    fields = line.text.split()
    n, m, *rest = read_sizes(text, line, fields)
    check_shape((n, n), f"{text.name}, line {line.number}")
    sizes, vertex_weights, edge_weights = map(int, (fields[2] if rest else "").zfill(3))
    n_weights = max(rest[1], 1) if len(rest) == 2 else 1
    if vertex_weights and n_weights > len(text.content):
        raise text.error(line.number, f"the file is too short for {n_weights:,} weights a vertex")
    return _Header(line, n, m, sizes + vertex_weights * n_weights, 1 + edge_weights)


def _read_lists(text: Text, header: _Header) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The line number and the degree of each vertex, and all neighbours, counted from 0."""
    lines, neighbours = [np.empty((0, 2), np.int64)], [np.empty(0, np.int64)]
    for block in text.blocks(header.line.end):
        sizes, found = _parse_quickly(block, header) or _parse_by_line(text, block, header)
        lines.append(sizes)
        neighbours.append(found - 1)
    line_numbers, degrees = np.concatenate(lines).T
    return line_numbers, degrees, np.concatenate(neighbours)


def _parse_quickly(block: Block, header: _Header) -> tuple[np.ndarray, np.ndarray] | None:
    """Line number and degree of each vertex, and the neighbours, if there are only integers."""
    if (integers := try_integer_lines(block.text)) is None:
        return None
    fields, counts = integers
    ends = np.cumsum(counts)
    degrees, spare = np.divmod(np.where(counts, counts - header.skipped, 0), header.stride)
    place = np.arange(len(fields)) - np.repeat(ends - counts, counts) - header.skipped
    found = fields[(place >= 0) & (place % header.stride == 0)]
    if spare.any() or degrees.min() < 0 or ((found < 1) | (found > header.n)).any():
        return None
    return np.column_stack([block.first_line + np.arange(len(degrees)), degrees]), found


def _parse_by_line(text: Text, block: Block, header: _Header) -> tuple[np.ndarray, np.ndarray]:
    sizes, neighbours = [], []
    for number, line in block.numbered():
        fields = line.split()
        if fields and fields[0][0] in _COMMENTS:
            continue
        rest = len(fields) - header.skipped
        if fields and (rest < 0 or rest % header.stride):
            raise text.error(number, f"{quote(line)} lacks a weight that the header announces")
        listed = fields[header.skipped :: header.stride]
        try:
            neighbours += [read_vertex(field, header.n) for field in listed]
        except ValueError as error:
            raise text.error(number, str(error)) from None
        sizes.append((number, len(listed)))
    return np.array(sizes, np.int64).reshape(-1, 2), np.array(neighbours, np.int64)


def _check_symmetry(
    text: Text, n: int, rows: np.ndarray, cols: np.ndarray, line_numbers: np.ndarray
) -> None:
    upper, lower = rows < cols, rows > cols
    beyond = [n * n]  # so that the lists differ where the shorter one ends
    forward = np.concatenate([rows[upper] * n + cols[upper], beyond])
    backward = np.concatenate([cols[lower] * n + rows[lower], beyond])
    forward.sort(kind="stable")  # most files list neighbours in order, which this sort sees
    backward.sort()
    common = min(len(forward), len(backward))
    if (differences := np.flatnonzero(forward[:common] != backward[:common])).size:
        first = differences[0]
        u, v = divmod(int(min(forward[first], backward[first])), n)
        if backward[first] < forward[first]:
            u, v = v, u
        raise text.error(
            int(line_numbers[u]),
            f"vertex {u + 1} lists {v + 1}, but {v + 1} does not list it back "
            "(a blank line is a vertex too)",
        )
