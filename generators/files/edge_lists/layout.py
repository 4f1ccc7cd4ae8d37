"""Which two columns of a table are the edges, and which tables are no list of edges."""

import re
from dataclasses import dataclass
from typing import Any

from cliquefold.generators.files.arcs import Request, counted
from cliquefold.generators.files.edge_lists import headers
from cliquefold.generators.files.edge_lists.cells import (
    BLANKS,
    is_number,
)
from cliquefold.generators.files.edge_lists.headers import Row
from cliquefold.generators.files.edge_lists.table import SAMPLED_ROWS, Table, find_table
from cliquefold.generators.files.text import Text, quote
from cliquefold.kernels.errors import ParameterError, unknown_name

_WIDEST_OPTIONAL = 4  # cells: an edge, its weight and its time
_ALSO_RAGGED = (
    "format='groups' reads a group on each line, and format='adjlist' a vertex and its neighbours"
)


@dataclass(frozen=True)
class Layout(Table):
    ends: tuple[int, int]  # the columns of source and target
    numeric: bool  # whether the sampled ids are numbers
    widest: int | None  # the most cells that a row may have

    def too_wide(self, count: int) -> str:
        return (
            f"{count} fields where other rows have {self.width}: quote names that hold the "
            f"delimiter, or take columns={self.ends} whatever follows; {_ALSO_RAGGED}"
        )


def find_layout(text: Text, request: Request) -> Layout:
    table = find_table(text, request)
    names, body, widths = table.names, table.sample, {len(row.cells) for row in table.sample}
    if request.columns is None and not names:
        _refuse_ragged(text, body)
    ends = _choose_columns(text, names, body, table.width, request)
    ids = [cell for row in body for i, cell in enumerate(row.cells) if i in ends]
    numeric = 2 * sum(map(is_number, ids)) > len(ids)
    optional = len(widths) > 1 and (numeric or _has_numbers_after_names(body))
    widest = max(*widths, table.width, _WIDEST_OPTIONAL) if optional else table.width
    if request.columns is None:
        _refuse_other_tables(text, names, body, table.delimiter, numeric)
    return Layout(
        **vars(table), ends=ends, numeric=numeric, widest=None if request.columns else widest
    )


def _refuse_ragged(text: Text, body: list[Row]) -> None:
    """Rows of groups or neighbours, as opposed to edges whose weight or attributes are optional."""
    rows = [row.filled for row in body]
    widths = set(map(len, rows))
    ids, others = (
        [cell for row in rows for cell in row[part]] for part in (slice(2), slice(2, None))
    )
    if (
        len(widths) == 1
        or not others
        or any(row.cells[: len(row.filled)] != row.filled for row in body)
    ):
        return
    if all(cell.isdecimal() and len(cell) < 20 for cell in ids + others):
        like_ids = max(map(int, others)) <= 1000 * max(1000, *map(int, ids))  # which times are not
        longer = [list(map(int, row)) for row in rows if len(row) > 2]
        rising = all(row == sorted(set(row)) for row in longer) and len(others) > len(widths) + 2
    else:
        like_ids = not any(map(is_number, ids[:2] + others)) and not any("=" in c for c in others)
        rising = 2 * len(set(ids) & set(others)) > len(set(others))
    if like_ids and (len(widths) > 2 or max(widths) > _WIDEST_OPTIONAL or rising):
        odd = next(row for row in body if len(row.filled) != len(rows[0]))
        raise text.error(
            odd.line.number,
            f"rows of many lengths are no list of edges: {_ALSO_RAGGED}; columns=(0, 1) takes "
            "the first two fields as an edge. A METIS file may be cut short",
        )


def _ends_around_relation(text: Text, body: list[Row], request: Request) -> tuple[int, int] | None:
    """Columns 0 and 2, if they are alike and what stands between them cannot be vertices."""
    if request.kind == "bipartite" or any(len(row.cells) < 3 for row in body):
        return None
    first, middle, last = ({row.cells[i] for row in body} for i in range(3))
    numeric = [all(map(is_number, column)) for column in (first, middle, last)]
    if numeric[0] != numeric[2] or (numeric[0] and numeric[1]) or middle & (first | last):
        return None
    shared, repeats = bool(first & last), len(middle) < len(last)
    if shared and not numeric[0] and (repeats or numeric[1]):
        return 0, 2
    if shared or repeats:
        raise text.error(
            body[0].line.number,
            f"the second column, with {quote(body[0].cells[1])}, may be a relation and not a "
            "vertex: choose columns=(0, 2) or columns=(0, 1)",
        )
    return None


def _choose_columns(
    text: Text, names: list[str], body: list[Row], width: int, request: Request
) -> tuple[int, int]:
    if request.columns is not None:
        source, target = (_find_column(text, column, names, width) for column in request.columns)
        if source == target:
            raise ParameterError(f"{text.name}: columns= names one column twice")
        return source, target
    used = sorted({i for row in body for i, cell in enumerate(row.cells) if cell})
    if len(used) < 2:
        raise text.error(
            body[0].line.number,
            f"{quote(body[0].line.text)} is not a pair of vertices (see delimiter= and format=)",
        )
    first_cells = [row.cells[0] for row in body]
    numbers_rows = names and headers.names_row_numbers(names[0]) and used[0] == 0
    if numbers_rows and len(used) > 2 and len(set(first_cells)) == len(body):
        used = used[1:]
    candidates = [i for i in used if i >= len(names) or not headers.names_attribute(names[i])]
    ends: Any = headers.named_ends(names)
    if not ends and candidates[:3] == [0, 1, 2]:
        ends = _ends_around_relation(text, body, request)
    if len(ends := ends or candidates[:2]) < 2:
        raise text.error(
            None, f"no two columns of vertices among {quote(', '.join(names))} (see columns=)"
        )
    source, target = ends
    if len(used) > 2 or (source, target) != (0, 1):
        shown = [quote(names[i]) if i < len(names) else str(i) for i in (source, target)]
        request.notes.append(
            f"edges are columns {shown[0]} and {shown[1]}; weights and other columns ignored "
            "(columns= picks others, counting from 0)"
        )
    return source, target


def _find_column(text: Text, column: int | str, names: list[str], width: int) -> int:
    if isinstance(column, str):
        folded = [name.casefold() for name in names]
        if column.casefold() in folded:
            return names.index(column) if column in names else folded.index(column.casefold())
        if not column.isdecimal():
            hint = "" if names else " (header=True reads the first row as names)"
            raise ParameterError(f"{text.name}: {unknown_name('column', column, names)}{hint}")
    if not 0 <= int(column) < width:
        raise ParameterError(f"{text.name}: no column {column}; the columns are 0..{width - 1}")
    return int(column)


def _has_numbers_after_names(body: list[Row]) -> bool:
    return all(is_number(cell) for row in body for cell in row.cells[2:]) and not any(
        is_number(cell) for row in body for cell in row.cells[:2]
    )


def _refuse_other_tables(
    text: Text, names: list[str], body: list[Row], delimiter: str, numeric: bool
) -> None:
    """Adjacency lists and matrices would pass for edges with extra columns."""
    widths = {len(row.cells) for row in body}
    if (
        delimiter == BLANKS
        and not numeric
        and len(widths) > 1
        and not _has_numbers_after_names(body)
    ):
        odd = next(row for row in body if len(row.cells) != len(body[0].cells))
        raise text.error(
            odd.line.number,
            f"{counted(len(odd.cells), 'field')}, but line {body[0].line.number} has "
            f"{len(body[0].cells)}. Names with spaces need quotes or delimiter=; "
            f"{_ALSO_RAGGED}; columns=(0, 1) reads the first two fields as an edge",
        )
    width = max(widths)
    first_cells = [row.cells[0] for row in body]
    labelled = len(names) > 2 and names[1 : len(body) + 1] == first_cells and len(body) > 1
    values = [cell for row in body for cell in row.cells[int(not numeric or bool(names)) :]]
    binary = all(re.fullmatch(r"[01]([.,]0*(e\+00)?)?", cell) for cell in values)
    square = len(body) == min(width, SAMPLED_ROWS) and all(map(is_number, values))
    if labelled or (binary and width > 2 and len(body) > 2) or (square and width > 7):
        raise text.error(
            body[0].line.number,
            "this looks like an adjacency matrix, not a list of edges: pass it to "
            "cliquefold.as_graph as an array, or read it as edges with columns=(0, 1)",
        )
