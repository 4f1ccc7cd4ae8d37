"""Which two columns of a table are the edges."""

import re
from dataclasses import dataclass
from typing import Any

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.edge_lists import headers
from cliquefold.generators.files.edge_lists.cells import is_number, shapes
from cliquefold.generators.files.edge_lists.headers import Row
from cliquefold.generators.files.edge_lists.lookalikes import (
    ALSO_RAGGED,
    WIDEST_OPTIONAL,
    has_numbers_after_names,
    refuse_other_tables,
    refuse_ragged,
)
from cliquefold.generators.files.edge_lists.table import Table, find_table
from cliquefold.generators.files.text import Text, quote
from cliquefold.kernels.errors import ParameterError, unknown_name

_DATE_OR_TIME = re.compile(r"[0-9]{1,4}([-/.:][0-9]{1,4}){2}|[0-9]{1,2}:[0-9]{2}")


@dataclass(frozen=True)
class Layout(Table):
    ends: tuple[int, int]  # the columns of source and target
    numeric: bool  # whether the sampled ids are numbers
    widest: int | None  # the most cells that a row may have

    def too_wide(self, count: int) -> str:
        return (
            f"{count} fields where other rows have {self.width}: quote names that hold the "
            f"delimiter, or take columns={self.ends} whatever follows; {ALSO_RAGGED}"
        )


def find_layout(text: Text, request: Request) -> Layout:
    table = find_table(text, request)
    names, body, widths = table.names, table.sample, {len(row.cells) for row in table.sample}
    if request.columns is None:
        refuse_ragged(text, names, body)
    ends = _choose_columns(text, names, body, table.width, request)
    ids = [cell for row in body for i, cell in enumerate(row.cells) if i in ends]
    numeric = 2 * sum(map(is_number, ids)) > len(ids)
    optional = len(widths) > 1 and (numeric or has_numbers_after_names(body))
    widest = max(*widths, table.width, WIDEST_OPTIONAL) if optional else table.width
    if request.columns is None:
        refuse_other_tables(text, names, body, table.delimiter, numeric)
    return Layout(
        **vars(table), ends=ends, numeric=numeric, widest=None if request.columns else widest
    )


def _ends_around_relation(
    text: Text, names: list[str], body: list[Row], request: Request
) -> tuple[int, int] | None:
    """Columns 0 and 2, if they are alike and what stands between them cannot be vertices."""
    if not all(any(row.cells[2:3]) for row in body):
        return None
    if headers.opens_with_pair(names) or any(map(headers.names_things, names[1:2])):
        return None
    if len(names) > 2 and headers.names_link(names[1]):
        return 0, 2
    first, middle, last = ({row.cells[i] for row in body} for i in range(3))
    numeric = [all(map(is_number, column)) for column in (first, middle, last)]
    if numeric[0] != numeric[2] or (numeric[0] and numeric[1]) or middle & (first | last):
        return None
    shared, repeats = bool(first & last), len(middle) < len(last)
    numbered = all(re.search("[0-9]", cell) for cell in middle)
    extra = all(map(_DATE_OR_TIME.match, last)) or (numbered and not shapes(first) & shapes(last))
    if (extra and not shared) or (request.kind == "bipartite" and any(numeric)):
        return None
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
        ends = _ends_around_relation(text, names, body, request)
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
