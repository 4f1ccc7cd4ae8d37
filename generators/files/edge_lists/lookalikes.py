"""Tables that would pass for a list of edges: groups, adjacency lists and matrices."""

import re

from cliquefold.generators.files.arcs import counted
from cliquefold.generators.files.edge_lists import headers
from cliquefold.generators.files.edge_lists.cells import BLANKS, is_number
from cliquefold.generators.files.edge_lists.headers import Row
from cliquefold.generators.files.edge_lists.table import SAMPLED_ROWS
from cliquefold.generators.files.text import Text

WIDEST_OPTIONAL = 4  # cells: an edge, its weight and its time
ALSO_RAGGED = (
    "format='groups' reads a group on each line, and format='adjlist' a vertex and its neighbours"
)
_WHOLE = re.compile(r"([0-9]{1,99})(?:\.0)?")  # pandas makes floats of a column with gaps


def refuse_ragged(text: Text, names: list[str], body: list[Row]) -> None:
    """Rows of groups or neighbours, as opposed to edges whose weight or attributes are optional."""
    rows = [row.filled for row in body]
    if all(row[-1] == "-1" for row in rows):  # which ends each group in some benchmarks
        rows = [row[:-1] for row in rows]
    uneven = len(set(map(len, rows))) > 1
    packed = all(row.cells[: len(row.filled)] == row.filled for row in body)
    if len(names) == 2 and headers.names_list(names[1]):
        listed = uneven or any(re.search(r"[,;|]|[0-9] [0-9]", row[-1]) for row in rows)
    elif len(names) > 2:
        listed = uneven and packed and headers.names_members(names)
    else:
        listed = uneven and packed and _are_all_vertices(rows)
    if listed or (len(rows) > 1 and all(row and row[0].endswith(":") for row in rows)):
        odd = next((row for row in body if len(row.filled) != len(body[0].filled)), body[0])
        raise text.error(
            odd.line.number,
            f"rows of many lengths are no list of edges: {ALSO_RAGGED}; columns=(0, 1) takes "
            "the first two fields as an edge. A METIS file may be cut short",
        )


def _are_all_vertices(rows: list[list[str]]) -> bool:
    widths = set(map(len, rows))
    if max(widths) < 3:
        return False
    if whole := _as_whole_numbers(rows):
        most = max(cell for row in whole for cell in row[:2])
        later = [cell for row in whole for cell in row[2:]]
        like_ids = max(later) <= 1000 * max(1000, most)  # which times are not
        rising = all(row == sorted(set(row)) for row in whole if len(row) > 2)
        grouped = rising and min(later) <= most and len(later) > len(widths) + 2
    else:
        ids = [cell for row in rows for cell in row[:2]]
        others = [cell for row in rows for cell in row[2:]]
        like_ids = not any(map(is_number, ids[:2] + others)) and not any("=" in c for c in others)
        grouped = 2 * len(set(ids) & set(others)) > len(set(others))
    return like_ids and (len(widths) > 2 or max(widths) > WIDEST_OPTIONAL or grouped)


def _as_whole_numbers(rows: list[list[str]]) -> list[list[int]] | None:
    found = [[_WHOLE.fullmatch(cell) for cell in row] for row in rows]
    if not all(map(all, found)):
        return None
    return [[int(cell[1]) for cell in row if cell] for row in found]


def has_numbers_after_names(body: list[Row]) -> bool:
    return all(is_number(cell) for row in body for cell in row.cells[2:]) and not any(
        is_number(cell) for row in body for cell in row.cells[:2]
    )


def refuse_other_tables(
    text: Text, names: list[str], body: list[Row], delimiter: str, numeric: bool
) -> None:
    """Adjacency lists and matrices would pass for edges with extra columns."""
    widths = {len(row.cells) for row in body}
    if (
        delimiter == BLANKS
        and not numeric
        and len(widths) > 1
        and not has_numbers_after_names(body)
    ):
        odd = next(row for row in body if len(row.cells) != len(body[0].cells))
        raise text.error(
            odd.line.number,
            f"{counted(len(odd.cells), 'field')}, but line {body[0].line.number} has "
            f"{len(body[0].cells)}. Names with spaces need quotes or delimiter=; "
            f"{ALSO_RAGGED}; columns=(0, 1) reads the first two fields as an edge",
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
