"""The layout of an edge list, from its first rows: delimiter, header and the two columns."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from cliquefold.generators.files.arcs import Request, counted
from cliquefold.generators.files.edge_lists import headers
from cliquefold.generators.files.edge_lists.cells import (
    BLANKS,
    guess_delimiter,
    is_number,
    sample_cells,
    without_remarks,
)
from cliquefold.generators.files.edge_lists.headers import Row
from cliquefold.generators.files.text import Line, Text, quote
from cliquefold.kernels.errors import ParameterError, unknown_name

_SAMPLED_ROWS = 200
_SAMPLED_CHARACTERS = 1 << 15  # of each row
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    delimiter: str
    comments: str
    header: Row | None
    names: list[str]  # of the columns; empty if the file gives none
    sample: list[Row]  # the first edges
    width: int  # cells in a usual row
    ends: tuple[int, int]  # the columns of source and target
    numeric: bool  # whether the sampled ids are numbers


def find_layout(text: Text, request: Request) -> Layout:
    comments = "#%" if request.comments is None else request.comments
    delimiter, rows = _sample(text, comments, request)
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    skipped = _count_skipped(text, rows, width, request)
    above, body = rows[:skipped], rows[skipped:]
    if not body:
        raise text.error(rows[-1].line.number, "no edges follow this header (see header=)")
    if above and request.header is None:
        last = above[-1].line
        request.notes.append(
            f"skipped {counted(len(above), 'title or header row')}, up to {quote(last.text)} "
            f"on line {last.number} (header= overrides)"
        )
    header = above[-1] if above and len(above[-1].filled) > 1 else None
    names = header.cells if header else _commented_names(text, body[0], delimiter)
    if len(names) == width - 1 and all(row.cells[-1] for row in body):
        names = ["", *names]  # R leaves out the heading of its row names
    elif names and delimiter != BLANKS:
        width = max(width, len(names))
    elif len(names) != width:
        names = []

    ends = _choose_columns(text, names, body, width, request)
    ids = [cell for row in body for i, cell in enumerate(row.cells) if i in ends]
    numeric = 2 * sum(map(is_number, ids)) > len(ids)
    if request.columns is None:
        _refuse_other_tables(text, names, body, delimiter, numeric)
    return Layout(delimiter, comments, header, names, body, width, ends, numeric)


def _sample(text: Text, comments: str, request: Request) -> tuple[str, list[Row]]:
    def raw(line: Line) -> str:  # untrimmed, as a leading tab is an empty cell
        end = min(line.end - 1, line.start + _SAMPLED_CHARACTERS)
        return without_remarks(text.content[line.start : end])

    skipped = 0 if isinstance(request.header, bool) else request.header or 0
    lines = list(islice(text.lines(comments=comments), _SAMPLED_ROWS + skipped))
    delimiter = request.delimiter
    if lines and (hint := _EXCEL_HINT.match(raw(lines[0]))) and hint[1] != '"':
        delimiter, lines = delimiter or hint[1], lines[1:]
    filled = [raw(line) for line in lines[skipped - len(lines) :] if line.text.strip(',;|" \t')]
    delimiter = delimiter or guess_delimiter(filled)
    rows = [Row(line, sample_cells(raw(line), delimiter)) for line in lines]
    if not (rows := [row for row in rows if row.filled]):
        raise text.error(None, "no edges: there are only comments and blank rows")
    return delimiter, rows


def _count_skipped(text: Text, rows: list[Row], width: int, request: Request) -> int:
    if request.header is True:
        titles = headers.count_titles(rows, width)
        return titles if titles and _looks_like_edge(rows[titles]) else titles + 1
    if request.header is not None:
        return sum(row.line.number <= request.header for row in rows)
    skipped = headers.count_leading_rows(rows, width)
    first, *others = rows[skipped:] or rows
    all_whole = all(cell.isdecimal() for cell in first.filled)
    widths = {len(row.cells) for row in others}
    if all_whole and len(others) > 1 and len(widths) == 1 and len(first.cells) not in widths:
        remaining = sum(1 for _ in text.lines(first.line.end, comments="#%"))
        if first.filled[-1] != str(remaining):
            raise text.error(
                first.line.number,
                f"{quote(first.line.text)} is unlike the rows below: header=True skips it as a "
                "size line, header=False reads it as an edge",
            )
        return skipped + 1
    return skipped


def _looks_like_edge(row: Row) -> bool:
    return all(map(is_number, row.filled[:2]))


def _commented_names(text: Text, first: Row, delimiter: str) -> list[str]:
    """Column names in the comment just above the edges, as in `# FromNodeId ToNodeId`."""
    above = text.content[max(0, first.line.start - 1000) : first.line.start]
    names = sample_cells(above.rstrip().rpartition("\n")[2].lstrip("#% "), delimiter)
    return names if len(names) == len(first.cells) and headers.named_ends(names) else []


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
    if len(ends := headers.named_ends(names) or candidates[:2]) < 2:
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


def _refuse_other_tables(
    text: Text, names: list[str], body: list[Row], delimiter: str, numeric: bool
) -> None:
    """Adjacency lists and matrices would pass for edges with extra columns."""
    widths = {len(row.cells) for row in body}
    if delimiter == BLANKS and len(widths) > (2 if numeric else 1):
        odd = next(row for row in body if len(row.cells) != len(body[0].cells))
        raise text.error(
            odd.line.number,
            f"{counted(len(odd.cells), 'field')}, but line {body[0].line.number} has "
            f"{len(body[0].cells)}. Names with spaces need quotes or delimiter=; adjacency lists "
            "need format='metis'; columns=(0, 1) reads the first two fields as an edge",
        )
    width = max(widths)
    first_cells = [row.cells[0] for row in body]
    labelled = len(names) > 2 and names[1 : len(body) + 1] == first_cells and len(body) > 1
    values = [cell for row in body for cell in row.cells[int(not numeric or bool(names)) :]]
    binary = all(re.fullmatch(r"[01]([.,]0*(e\+00)?)?", cell) for cell in values)
    square = len(body) == min(width, _SAMPLED_ROWS) and all(map(is_number, values))
    if labelled or (binary and width > 2 and len(body) > 2) or (square and width > 7):
        raise text.error(
            body[0].line.number,
            "this looks like an adjacency matrix, not a list of edges: pass it to "
            "cliquefold.as_graph as an array, or read it as edges with columns=(0, 1)",
        )
