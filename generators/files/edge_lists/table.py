"""A table in a text file, from its first rows: delimiter, titles and header."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from cliquefold.generators.files.arcs import Request, counted
from cliquefold.generators.files.edge_lists import decide, headings
from cliquefold.generators.files.edge_lists.cells import (
    BLANKS,
    guess_delimiter,
    is_number,
    sample_cells,
    split_cells,
    without_remarks,
)
from cliquefold.generators.files.edge_lists.decide import filled
from cliquefold.generators.files.text import Block, Line, Text, quote

SAMPLED_ROWS = 200
_SAMPLED_CHARACTERS = 1 << 15  # of each row
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
_MOST_LINES_IN_A_ROW = 200
_SPREAD_PLACES, _SPREAD_CHARACTERS = 40, 600


class Row(NamedTuple):
    line: Line
    cells: list[str]


@dataclass(frozen=True)
class Table:
    delimiter: str
    comments: str
    header: Row | None
    names: list[str]  # of the columns; empty if the file gives none
    sample: list[Row]  # the first rows below the header
    spread: list[list[str]]  # rows from all over the rest, as a sorted file opens with few vertices
    width: int  # cells in a usual row


def find_table(text: Text, request: Request) -> Table:
    comments = "#%" if request.comments is None else request.comments
    delimiter, rows = _sample(text, comments, request)
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    spread = [
        row for row in _spread(text, rows[-1].line.end, delimiter, comments) if len(row) == width
    ]
    skipped = _count_skipped(text, rows, spread, width, request)
    above, body = rows[:skipped], rows[skipped:]
    if not body:
        raise text.error(rows[-1].line.number, "no edges follow this header (see header=)")
    if above and request.header is None:
        last = above[-1].line
        request.notes.append(
            f"skipped {counted(len(above), 'title or header row')}, up to {quote(last.text)} "
            f"on line {last.number} (header= overrides)"
        )
    header = above[-1] if above and len(filled(above[-1].cells)) > 1 else None
    names = header.cells if header else _commented_names(text, body[0], delimiter)
    if _has_row_names(names, [row.cells for row in body]):
        names = ["", *names]
    elif names and delimiter != BLANKS:
        width = max(width, len(names))
    elif len(names) != width:
        names = []
    return Table(delimiter, comments, header, names, body, spread, width)


def table_blocks(text: Text, table: Table) -> Iterator[Block]:
    for block in text.blocks(table.sample[0].line.start, quoted=True):
        lines = without_remarks(block.without_comments(table.comments).text)
        if lines and not lines.isspace():
            yield block._replace(text=lines)


def block_rows(text: Text, block: Block, delimiter: str) -> Iterator[tuple[int, str, list[str]]]:
    """The rows that are not blank. A quoted cell may run over several lines."""
    lines = block.numbered()
    for number, line in lines:
        while True:
            try:
                cells = split_cells(line, delimiter)
                break
            except ValueError as error:
                following = next(lines, None)
                if following is None or following[0] > number + _MOST_LINES_IN_A_ROW:
                    raise text.error(number, str(error)) from None
                line += "\n" + following[1]
        if any(cells):
            yield number, line, cells


def _sample(text: Text, comments: str, request: Request) -> tuple[str, list[Row]]:
    def raw(line: Line) -> str:  # untrimmed, as a leading tab is an empty cell
        end = min(line.end - 1, line.start + _SAMPLED_CHARACTERS)
        return without_remarks(text.content[line.start : end])

    skipped = 0 if isinstance(request.header, bool) else request.header or 0
    lines = list(islice(text.lines(comments=comments), SAMPLED_ROWS + skipped))
    delimiter = request.delimiter
    if lines and (hint := _EXCEL_HINT.match(raw(lines[0]))) and hint[1] != '"':
        delimiter, lines = delimiter or hint[1], lines[1:]
    written = [raw(line) for line in lines[skipped - len(lines) :] if line.text.strip(',;|" \t')]
    delimiter = delimiter or guess_delimiter(written, request.split)
    rows = [Row(line, sample_cells(raw(line), delimiter)) for line in lines]
    if not (rows := [row for row in rows if any(row.cells)]):
        raise text.error(None, "no edges: there are only comments and blank rows")
    return delimiter, rows


def _spread(text: Text, start: int, delimiter: str, comments: str) -> Iterator[list[str]]:
    step = max(_SPREAD_CHARACTERS, (len(text.content) - start) // _SPREAD_PLACES)
    for place in range(start, len(text.content), step):
        for line in without_remarks(text.content[place : place + _SPREAD_CHARACTERS]).split("\n")[
            1:-1
        ]:
            if line.strip()[:1] not in comments and any(cells := sample_cells(line, delimiter)):
                yield cells


def _count_skipped(
    text: Text, rows: list[Row], spread: list[list[str]], width: int, request: Request
) -> int:
    cells = [row.cells for row in rows] + spread
    if request.header is True:
        titles = decide.count_titles(cells, width)
        return titles + (not titles or not decide.opens_with_numbers(cells[titles]))
    if request.header is not None:
        return sum(row.line.number <= request.header for row in rows)
    skipped = decide.count_leading_rows(cells, width, request)
    first, *others = rows[skipped:] or rows
    sizes, widths = filled(first.cells), {len(row.cells) for row in others}
    if (
        all(map(str.isdecimal, sizes))
        and len(others) > 1 == len(widths)
        and len(first.cells) not in widths
    ):
        if sizes[-1] != str(sum(1 for _ in text.lines(first.line.end, comments="#%"))):
            raise text.error(
                first.line.number,
                f"{quote(first.line.text)} is unlike the rows below: header=True skips it as a "
                "size line, header=False reads it as an edge",
            )
        return skipped + 1
    return skipped


def _has_row_names(names: list[str], body: list[list[str]]) -> bool:
    """Whether each row opens with a name that has no heading, as R writes them."""
    if not all(len(row) == len(names) + 1 > 2 and row[-1] for row in body):
        return False
    numbers = [all(is_number(row[i]) for row in body) for i in range(3)]
    return len({row[0] for row in body}) == len(body) and numbers != [False, False, True]


def _commented_names(text: Text, first: Row, delimiter: str) -> list[str]:
    """Column names in the comment just above the edges, as in `# FromNodeId ToNodeId`."""
    above = text.content[max(0, first.line.start - 1000) : first.line.start]
    names = sample_cells(above.rstrip().rpartition("\n")[2].lstrip("#% "), delimiter)
    return names if len(names) == len(first.cells) and headings.named_ends(names) else []
