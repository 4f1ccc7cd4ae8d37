"""The edges of a text table, unless it is a table of groups or its names are cut apart."""

from dataclasses import dataclass

from cliquefold.generators.files.arcs import Request, naming
from cliquefold.generators.files.edge_lists import headings
from cliquefold.generators.files.edge_lists.cells import BLANKS, is_number
from cliquefold.generators.files.edge_lists.decide import choose_ends, filled
from cliquefold.generators.files.edge_lists.profile import Rows, whole_numbers
from cliquefold.generators.files.edge_lists.table import Table, find_table
from cliquefold.generators.files.text import Text

_WIDEST_OPTIONAL = 4  # cells: an edge, its weight and its time
ALSO_RAGGED = (
    "format='groups' reads a group on each line, and format='adjlist' a vertex and its neighbours"
)


@dataclass(frozen=True)
class Layout(Table):
    ends: tuple[int, int]  # the columns of source and target
    numeric: bool  # whether the sampled ids are numbers
    widest: int | None  # the most cells that a row may have


def find_layout(text: Text, request: Request) -> Layout:
    table = find_table(text, request)
    rows, unasked = (
        [row.cells for row in table.sample],
        request.columns is None and not request.split,
    )
    odd = next(
        (row for row in table.sample if len(filled(row.cells)) != len(filled(rows[0]))),
        table.sample[0],
    )
    if unasked and _are_groups(table.names, rows):
        raise text.error(
            odd.line.number,
            f"rows of many lengths are no list of edges: {ALSO_RAGGED}; columns=(0, 1) takes "
            "the first two fields as an edge. A METIS file may be cut short",
        )
    with naming(f"{text.name}, line {table.sample[0].line.number}"):
        ends = choose_ends(table.names, rows + table.spread, table.width, request)
    ids = [cell for row in rows for i, cell in enumerate(row) if i in ends]
    numeric, widths = 2 * sum(map(is_number, ids)) > len(ids), set(map(len, rows))
    optional = numeric or all(
        is_number(cell) == (i > 1) for row in rows for i, cell in enumerate(row)
    )
    # NetworkX writes an edge's attributes straight after its two names.
    cut_apart = all(cell.count("(") != cell.count(")") for cell in ids[::2]) or (
        table.delimiter == BLANKS
        and not numeric
        and (
            (len(widths) > 1 and not optional) or (table.width > 2 and odd.line.text.endswith("}"))
        )
    )
    if unasked and cut_apart:
        raise text.error(
            odd.line.number,
            f"{len(odd.cells)} fields for two vertices. Names with spaces or commas need quotes "
            f"or delimiter=; {ALSO_RAGGED}; columns=(0, 1) reads the first two fields as an edge",
        )
    widest = (
        max(*widths, table.width, _WIDEST_OPTIONAL) if optional and len(widths) > 1 else table.width
    )
    return Layout(
        **vars(table), ends=ends, numeric=numeric, widest=None if request.columns else widest
    )


def _are_groups(names: list[str], cells: Rows) -> bool:
    """As opposed to edges whose weight or attributes are optional."""
    rows = list(map(filled, cells))
    if all(row[-1] == "-1" for row in rows):  # which ends each group in some benchmarks
        rows = [row[:-1] for row in rows]
    widths = set(map(len, rows))
    if len(rows) > 1 and all(row and row[0].endswith(":") for row in rows):
        return True
    start = min(row.index(filled(row)[0]) for row in cells)
    if len(widths) < 2 or any("" in row[start : start + len(filled(row))] for row in cells):
        return False
    if len(names := names[start:]) > 2:  # only numbered, as in `group,m1,m2,m3`
        return (
            len({headings.simplify(n).rstrip("0123456789") for n in names[1:]} - {"", "unnamed"})
            < 2
        )
    ids, others = (
        [cell for row in rows for cell in row[part]] for part in (slice(2), slice(2, None))
    )
    if not others or (names and headings.LIST.fullmatch(headings.simplify(names[-1]))):
        return bool(names and others)
    if (whole := whole_numbers(ids)) and (later := whole_numbers(others)):
        like_ids = max(later) <= 1000 * max(1000, *whole)  # which times are not
        rising = all(
            (each := whole_numbers(row)) == sorted(set(each)) for row in rows if len(row) > 2
        )
        grouped = rising and min(later) <= max(whole) and len(later) > len(widths) + 2
    else:
        like_ids = not any(is_number(cell) or "=" in cell for cell in ids[1:2] + others)
        grouped = 2 * len(set(ids) & set(others)) > len(set(others))
    return like_ids and (len(widths) > 2 or max(widths) > _WIDEST_OPTIONAL or grouped)
