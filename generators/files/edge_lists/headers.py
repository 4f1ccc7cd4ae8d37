"""Which rows at the top of an edge list are titles or a header, and which columns they name."""

import re
from typing import NamedTuple

from cliquefold.generators.files.edge_lists.cells import is_number
from cliquefold.generators.files.text import Line

_MOST_TITLE_ROWS = 30
_NODE = r"(node|vertex|user|id|name|label|index)*"
_SOURCE = re.compile(rf"{_NODE}(source|src|from|start|origin|sender|parent){_NODE}")
_TARGET = re.compile(rf"{_NODE}(target|tgt|dst|dest|destination|to|end|receiver|child){_NODE}")
# Pairs that are names of columns only when they open the row.
_OPENING_PAIR = re.compile(
    r"u v|i j|row col(umn)?|head tail|tail head|left right|user item"
    r"|(?P<noun>node|vertex|id|user|gene|protein|person|author|actor|name)"
    r"(1 (?P=noun)2|a (?P=noun)b|u (?P=noun)v)"
)
_ROW_NUMBER = ("", "id", "index", "edge", "edgeid", "no", "unnamed0")
_ATTRIBUTE = ("w", "weight", "value", "score", "rating", "count", "time", "timestamp", "date")
_MISSING = ("", "na", "nan", "null", "none")


class Row(NamedTuple):
    line: Line
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def simplify(name: str) -> str:
    """A column's name without case, blanks or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def named_ends(names: list[str]) -> tuple[int, int] | None:
    """The columns called source and target, or the like, if there are both."""
    simple = [simplify(name) for name in names]
    sources = [i for i, name in enumerate(simple) if _SOURCE.fullmatch(name)]
    targets = [i for i, name in enumerate(simple) if _TARGET.fullmatch(name)]
    # `start` and `end` are times in a table that has a source too.
    sources.sort(key=lambda i: simple[i] == "start")
    targets.sort(key=lambda i: simple[i] == "end")
    return (sources[0], targets[0]) if sources and targets else None


def names_row_numbers(name: str) -> bool:
    return simplify(name) in _ROW_NUMBER


def names_attribute(name: str) -> bool:
    return simplify(name) in _ATTRIBUTE


def count_leading_rows(rows: list[Row], width: int) -> int:
    """How many rows come before the first edge."""
    top = rows[:_MOST_TITLE_ROWS]
    titles = count_titles(rows, width)
    for i, row in enumerate(top):
        if _opens_with_numbers(row) and i >= titles:
            break
        if i <= titles + 2 and _has_column_names(row, width) and not _recurs(row, rows[i + 1 :]):
            return i + 1
    return titles + _count_words_over_numbers(rows[titles:])


def count_titles(rows: list[Row], width: int) -> int:
    """How many rows at the top do not have the shape of the table."""
    for i, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        fits = len(row.cells) == width and (len(row.filled) > 1 or is_number(row.filled[0]))
        if fits or _opens_with_numbers(row) or _recurs(row, rows[i + 1 :]):
            return i
    return 0


def _opens_with_numbers(row: Row) -> bool:
    return len(row.filled) > 1 and all(map(is_number, row.filled[:2]))


def _has_column_names(row: Row, width: int) -> bool:
    opening = " ".join(simplify(cell) for cell in row.filled[:2])
    return len(row.cells) <= width and bool(
        named_ends(row.cells) or _OPENING_PAIR.fullmatch(opening)
    )


def _recurs(row: Row, later: list[Row]) -> bool:
    """Whether one of the row's first cells is a vertex further down, which no header is."""
    ends = {cell for cell in row.filled[:2] if not is_number(cell)}
    return any(ends & set(other.filled[:2]) for other in later if other.cells != row.cells)


def _count_words_over_numbers(rows: list[Row]) -> int:
    """How many rows at the top have words in the columns that hold numbers below."""
    if len(rows) < 2:
        return 0
    first, body = rows[0], rows[1:]
    has_corner = len(first.filled) > 1 and not first.cells[0]
    if has_corner and all(row.cells[0] for row in body):
        return 1  # the empty corner above row names
    start = next((i for i, row in enumerate(rows) if _opens_with_numbers(row)), len(rows))
    numbers = sum(map(_opens_with_numbers, rows[start:]))
    if start <= _MOST_TITLE_ROWS and numbers > 0.5 * (len(rows) - start) > 0:
        while start and (
            any(map(is_number, rows[start - 1].filled[:2]))
            or _recurs(rows[start - 1], rows[start:])
        ):
            start -= 1
        return start
    if _recurs(first, body) or any(map(is_number, first.cells)):
        return 0
    for column, name in enumerate(first.cells):
        below = [row.cells[column] for row in body if row.cells[column : column + 1] > [""]]
        if simplify(name) not in _MISSING and below and all(map(is_number, below)):
            return 1
    return 0
