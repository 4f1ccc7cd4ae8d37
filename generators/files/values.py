"""A table of labels and numbers, read as an edge list's table is."""

import math
import os
import re
from collections.abc import Callable

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.containers import unpack
from cliquefold.generators.files.edge_lists.cells import (
    BLANKS,
    with_errors_marked,
    with_one_character_delimiter,
)
from cliquefold.generators.files.edge_lists.headings import simplify
from cliquefold.generators.files.edge_lists.table import Table, block_rows, find_table, table_blocks
from cliquefold.generators.files.text import Text, decode, quote, read_bytes
from cliquefold.kernels.errors import FormatError

Find = Callable[[str], int | None]

_LABEL = re.compile(r"(label|vertex|node|name|id)+")
_VALUE = re.compile(r"value|weight|w|x|rank|score|personali[sz]ation|cost")
_GROUPING = re.compile(r"(?<=[0-9])[ '’\xa0\u2009\u202f](?=[0-9]{3})")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_NUMBER = re.compile(r"[-+]?[0-9.,]*[0-9][0-9.,]*([eE][-+]?[0-9]+)?")


def read_values(
    path: str | os.PathLike[str], find: Find, encoding: str | None = None
) -> dict[int, float]:
    """The number of each vertex that the file names. `find` gives a label's vertex, or None.

    `encoding`, which is the graph's, applies unless the file is Unicode.
    """
    payload = unpack(str(path), read_bytes(path), None, None, [])
    guesses: list[str] = []
    text = decode(payload.data, payload.file_name, None, guesses)
    if guesses and encoding:
        text = decode(payload.data, payload.file_name, encoding, [])
    text = with_errors_marked(text.normalised())
    text, delimiter = with_one_character_delimiter(text, None)
    tagged = any(find(tag) is not None for tag in re.findall(r"(?m)^[#%][^\s,;|]+", text.content))
    request = Request(delimiter=delimiter, comments="" if tagged else None)
    table = find_table(text, request)
    if table.delimiter == "," and all(
        find(row.cells[0].rpartition(" ")[0]) is not None and find(row.cells[0]) is None
        for row in table.sample
    ):
        request.delimiter = BLANKS  # as in `ann 0,5`
        table = find_table(text, request)
    if (
        table.header
        and find(table.header.cells[0]) is not None
        and _is_number(table.header.cells[-1])
    ):
        request.header = table.header.line.number - 1
        table = find_table(text, request)
    for first in table.sample[:2] if table.header is None else ():
        names = [simplify(cell) for cell in first.cells]
        named = any(map(_VALUE.fullmatch, names)) and all(find(c) is None for c in first.cells)
        if named or first.cells == ["", "0"]:  # the second is over a pandas Series
            request.header = first.line.number  # whose numbers are not all plain
            table = find_table(text, request)
    label, value = _columns(text, table, find)
    cells: dict[int, tuple[int, str]] = {}
    for block in table_blocks(text, table):
        for number, line, row in block_rows(text, block, table.delimiter):
            if len(row) <= max(label, value) or any(row[table.width :]):
                raise text.error(
                    number, f"expected {table.width} fields, found {quote(line.strip())}"
                )
            if (vertex := find(row[label])) is None:
                raise text.error(number, f"{quote(row[label])} is no label of the graph")
            if vertex in cells:
                raise text.error(number, f"{quote(row[label])} is repeated")
            if not _is_number(row[value]):
                raise _no_number(text, number, row[value])
            cells[vertex] = number, _bare(row[value])
    mark = _decimal_mark([cell for _, cell in cells.values()])
    return {vertex: _value(text, *found, mark) for vertex, found in cells.items()}


def _columns(text: Text, table: Table, find: Find) -> tuple[int, int]:
    """By their names; else the first column with labels, and the only other with numbers."""
    names, every = [simplify(name) for name in table.names], range(table.width)
    columns = [[c for row in table.sample for c in row.cells[i : i + 1] if c] for i in every]
    used = [i for i in every if columns[i] and not (names and not names[i] and table.width > 2)]
    values = [i for i in used if names and _VALUE.fullmatch(names[i])]
    labels = [i for i in used if i not in values and all(find(c) is not None for c in columns[i])]
    named = [i for i in used if names and _LABEL.fullmatch(names[i])]
    others = [i for i in used if i not in values]
    label = next(iter([i for i in named if i in labels] or named or labels or others), 0)
    rest = [i for i in used if i != label]
    values = values or [i for i in rest if any(map(_is_number, columns[i]))] or rest
    if len(values) != 1:
        raise text.error(
            table.sample[0].line.number,
            f"expected a label and a number, found {len(values)} columns of numbers; "
            "a header of label and value picks two",
        )
    return label, values[0]


def _bare(cell: str) -> str:
    return _GROUPING.sub("", cell).replace("\u2212", "-")


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(_bare(cell)) is not None


def _decimal_mark(cells: list[str]) -> str | None:
    """As the first cell shows it that can be read in only one way."""
    for cell in cells:
        if not _EITHER_WAY.fullmatch(cell) and (marks := re.findall("[.,]", cell)):
            return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")
    return None


def _value(text: Text, line: int, cell: str, mark: str | None) -> float:
    if mark is None and "," in cell:
        raise text.error(line, f"{quote(cell)} could be a decimal or have a thousands separator")
    point, grouping = (",", r"\.") if mark == "," else (r"\.", ",")
    whole = rf"([0-9]*|[1-9][0-9]{{0,2}}({grouping}[0-9]{{3}})+)"
    sound = re.fullmatch(rf"[-+]?{whole}({point}[0-9]*)?([eE].*)?", cell)
    if sound and math.isfinite(value := float(re.sub(grouping, "", cell).replace(",", "."))):
        return value
    raise _no_number(text, line, cell)


def _no_number(text: Text, line: int, cell: str) -> FormatError:
    return text.error(
        line, f"expected a finite number, such as 2 or 0.5, found {quote(cell.removeprefix('!'))}"
    )
