"""Which rows of a table are its header, and which two columns its edges (docs/files.md).

The first two columns stay unless the evidence is clear. Where two readings remain, the request gets
a guess. Files, sheets and data frames all come here, as rows of text.
"""

import operator
import re
from itertools import combinations

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.edge_lists import headings
from cliquefold.generators.files.edge_lists.cells import ERROR_MARK, is_number
from cliquefold.generators.files.edge_lists.profile import ENOUGH, Column, Rows, shapes
from cliquefold.generators.files.text import quote
from cliquefold.kernels.errors import FormatError, ParameterError, unknown_name

MOST_TITLE_ROWS = 30
_MOST_COLUMNS = 24  # that are profiled
_MISSING = ("", "na", "nan", "null", "none")


def filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell]


def opens_with_numbers(row: list[str]) -> bool:
    return sum(map(is_number, filled(row)[:2])) == 2


def _recurs(row: list[str], later: Rows) -> bool:
    """Whether one of the row's first cells is a vertex further down, which no heading is."""
    ends = {cell for cell in filled(row)[:2] if not is_number(cell)}
    return any(ends.intersection(filled(other)[:3]) for other in later if other != row)


def count_titles(rows: Rows, width: int) -> int:
    """How many rows at the top do not have the shape of the table."""
    for i, row in enumerate(rows[:MOST_TITLE_ROWS]):
        fits = len(row) == width and (len(filled(row)) > 1 or is_number(filled(row)[0]))
        if fits or opens_with_numbers(row) or _recurs(row, rows[i + 1 :]):
            return i
    return 0


def count_leading_rows(rows: Rows, width: int, request: Request) -> int:
    """How many rows come before the first edge."""
    wanted = {
        c.casefold() for c in request.columns or () if isinstance(c, str) and not c.isdecimal()
    }
    for i, row in enumerate(rows[:MOST_TITLE_ROWS] if wanted else ()):
        if wanted <= {cell.casefold() for cell in row}:
            return i + 1
    titles = count_titles(rows, width)
    for i, row in enumerate(rows[: titles + 3]):
        if i >= titles and opens_with_numbers(row):
            break
        alike = all(below[0].startswith(row[0][:-1] or " ") for below in rows[i + 1 : i + 2])
        named = headings.named_ends(row) or (headings.opens_with_pair(filled(row)) and not alike)
        if named and len(row) <= width and not _recurs(row, rows[i + 1 :]):
            return i + 1
    start = next((i for i in range(titles, len(rows)) if opens_with_numbers(rows[i])), len(rows))
    numbered = 2 * sum(map(opens_with_numbers, rows[start:])) > len(rows) - start
    if len(rows) > titles + 1 and not rows[titles][0] and all(row[0] for row in rows[titles + 1 :]):
        return titles + (len(filled(rows[titles])) > 1)  # the empty corner above row names
    if numbered and start <= MOST_TITLE_ROWS:
        while start > titles and (
            any(map(is_number, filled(rows[start - 1])[:2]))
            or _recurs(rows[start - 1], rows[start:])
        ):
            start -= 1
        if start > titles:
            return start
    elif _is_header(rows[titles], rows[titles + 1 :], request):
        return titles + 1
    while titles and _is_edge_of_another_width(rows[titles - 1], rows[titles:], width):
        titles -= 1
    return titles


def _is_edge_of_another_width(row: list[str], later: Rows, width: int) -> bool:
    fits = 2 <= len(filled(row)) == len(row) and all(map(is_number, row[width:]))
    return fits and all(shapes([row[i]]) <= shapes(Column(later, i).values) for i in (0, 1))


def _is_header(row: list[str], later: Rows, request: Request) -> bool:
    """Of a row whose words are no convention."""
    if not later or _recurs(row, later) or any(map(is_number, row)):
        return False
    columns = [Column(later, i) for i in range(min(len(row), _MOST_COLUMNS))]
    pairs = [(cell, each) for cell, each in zip(row, columns, strict=False) if each.cells]
    for cell, each in pairs:
        digits = "[0-9]" if each.place < 2 and len(each.cells) > 1 else "^[0-9]"
        word = headings.simplify(cell) not in _MISSING and not cell.startswith(ERROR_MARK)
        if (
            word
            and not re.search(digits, cell)
            and (each.numeric or all(re.search(digits, c) for c in each.values))
        ):
            return True
    if len(later) < ENOUGH or len(pairs := pairs[:2]) < 2:
        return False
    unlike = sum(not shapes([cell]) <= shapes(each.values) for cell, each in pairs)
    ids = pairs[0][1].cells + pairs[1][1].cells
    if unlike == 2 or len(ids) < 1.5 * len(set(ids)):  # few vertices come again, so this need not
        return unlike == 2
    is_header = bool(unlike) or "".join(row).islower()
    taken = "a header (header=False keeps it)" if is_header else "an edge (header=True skips it)"
    request.guess(f"{quote(', '.join(filled(row)))} never comes again, and was read as {taken}")
    return is_header


def choose_ends(names: list[str], rows: Rows, width: int, request: Request) -> tuple[int, int]:
    """The columns of source and target. Errors name no file."""
    if request.columns is not None:
        tail, head = (_find_column(column, names, width) for column in request.columns)
        if tail == head:
            raise ParameterError("columns= names one column twice")
        return tail, head
    named = headings.named_ends(names)
    places = sorted({*range(min(max(map(len, rows)), _MOST_COLUMNS)), *(named or ())})
    columns = [each for i in places if (each := Column(rows, i, names)).cells or i in (named or ())]
    if len(columns) < 2:
        raise FormatError(
            f"{quote(' '.join(rows[0]))} is not a pair of vertices (see delimiter= and format=)"
        )
    ends = [each for place in named or () for each in columns if each.place == place]
    if not ends or _are_times(ends[0], ends[1], columns, names):
        _refuse_matrix(names, rows, columns)
        ends = _by_values(columns, names, request) if len(columns) > 2 else columns
    source, target = ends
    if len(columns) > 2 or (source.place, target.place) != (0, 1):
        request.notes.append(
            f"edges are columns {source} and {target}; weights and other columns ignored "
            "(columns= picks others, counting from 0)"
        )
    for each in () if request.split or request.text_ids else ends:
        if mark := each.separator():
            advice = f"column {each} may list members, which split={mark!r} reads"
            if not re.search(r"[^\W\d]", "".join(each.values)):
                raise FormatError(f"{advice}; format='adjlist' reads a vertex and its neighbours")
            request.guess(f"columns {source} and {target} were read as single ids, but {advice}")
    return source.place, target.place


def _are_times(start: Column, end: Column, columns: list[Column], names: list[str]) -> bool:
    if min(start.place, end.place) < 2 or not headings.may_be_times(str(start.name), str(end.name)):
        return False
    rising = start.whole and all(a <= b for a, b in zip(start.whole, end.whole, strict=False))
    times = start.is_measure or (rising and (len(start.cells) >= ENOUGH or not start.shares(end)))
    return bool(
        times
        or headings.opens_with_pair(names)
        or (not columns[0].unique and columns[0].shares(columns[1]))
    )


def _by_values(columns: list[Column], names: list[str], request: Request) -> list[Column]:
    def guess(ends: list[Column], other: list[Column]) -> list[Column]:
        option = f"columns=({other[0].place}, {other[1].place})"
        request.guess(f"read columns {ends[0]} and {ends[1]} as the edges, but {option} may be")
        return ends

    left = [c for c in columns if not headings.names_attribute(c.name or "", c is columns[1])]
    left = (
        [c for c in left if not c.is_measure] if sum(not c.is_measure for c in left) > 1 else left
    )
    if len(left) < 2:
        raise FormatError(
            f"no two columns of vertices among {quote(', '.join(names))} (see columns=)"
        )
    for first, second in combinations(left[:], 2):
        if first in left and second in left and len(left) > 2 and first.mirrors(second):
            left.remove(second)
    if request.split and (
        lists := [c for c in left[1:] if any(request.split in v for v in c.values)]
    ):
        return [left[0], lists[0]]
    if len(left) == 2:
        return left
    (first, second, third), bipartite = left[:3], request.kind == "bipartite"
    default, around, after = [first, second], [first, third], [second, third]
    if first.unique and (first.counts_up or first.name is not None):
        # In a forest, the second column points into the first, and a parent comes before its child.
        pointing = 2 * len(second.values & first.values) > len(second.values) or first.shares(
            second
        )
        earlier = second.whole and all(map(operator.gt, first.whole, second.whole))
        shared, salary = second.shares(third) and not third.few, third.unique and third.numeric
        name = headings.simplify("?x" if first.name is None else first.name)
        if name and ((first.whole and earlier) or (pointing and salary and not shared)):
            return default
        ids = all(headings.names_id(each.name or "") for each in after)
        doubtful = (pointing and third.few) or (
            salary and not shared and len(third.cells) >= ENOUGH
        )
        if ids or headings.ROW_NUMBER.fullmatch(name) or (shared and not second.numeric):
            return guess(after, default) if name == "id" and doubtful and not ids else after
        repeating = (
            all(len(each.values) < 0.9 * len(each.cells) for each in after) and not third.few
        )
        if (
            first.counts_up
            and len(first.cells) >= ENOUGH
            and repeating
            and not headings.names_id(second.name or "")
        ):
            return guess(after, default) if shared or first.name else guess(default, after)
    if first.shares(second) or headings.opens_with_pair(names) or not all(third.all):
        return default
    if (
        first.numeric == third.numeric
        and not (first.numeric and second.numeric)
        and not second.values & third.values
    ):
        # Perhaps subject, relation and object.
        if (
            first.shares(third)
            and (second.numeric or len(second.values) < len(third.values))
            and not bipartite
        ):
            return guess(around, default) if any(map(second.shares, left[3:])) else around
        spelt_alike = shapes(first.values) & shapes(third.values)
        if second.few and not third.few and not names and not first.numeric and spelt_alike:
            return guess(around, default)
    if second.shares(third) and not third.few and not bipartite:
        later = first.whole and second.whole and min(first.whole) > max(second.whole + third.whole)
        unlike = not second.numeric and (first.unique or first.few or first.numeric)
        if (later and len(first.cells) >= ENOUGH) or unlike:
            return after
        if len(first.cells) >= ENOUGH and not first.values & second.values:
            return guess(default, after)
    return default


def _refuse_matrix(names: list[str], rows: Rows, columns: list[Column]) -> None:
    labelled = len(names) > 2 and len(rows) > 1 and names[1:201] == columns[0].all[:200]
    values = columns[int(bool(names) or not columns[0].numeric) :]
    binary = all(re.fullmatch(r"[01]([.,]0*(e\+00)?)?", cell) for c in values for cell in c.values)
    square = min(len(rows), 200) == min(len(rows[0]), 200) > 7 and all(c.numeric for c in values)
    if labelled or square or (binary and len(columns) > 2 and len(rows) > 2):
        raise FormatError(
            "this looks like an adjacency matrix, not a list of edges: pass it to "
            "cliquefold.as_graph as an array, or read it as edges with columns=(0, 1)"
        )


def _find_column(column: int | str, names: list[str], width: int) -> int:
    for spell in (str, str.casefold) if isinstance(column, str) else ():
        if spell(str(column)) in (spelt := list(map(spell, names))):
            return spelt.index(spell(str(column)))
    if isinstance(column, str) and not column.isdecimal():
        hint = "" if names else " (header=True reads the first row as names)"
        raise ParameterError(f"{unknown_name('column', column, names)}{hint}")
    if not 0 <= int(column) < width:
        raise ParameterError(f"no column {column}; the columns are 0..{width - 1}")
    return int(column)
