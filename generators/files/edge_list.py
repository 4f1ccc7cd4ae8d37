"""Edge lists: SNAP, CSV, TSV and spreadsheet exports, with numbers or names as ids."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, counted
from cliquefold.generators.files.cells import BLANKS, is_number, split_cells, without_remarks
from cliquefold.generators.files.headers import simplify
from cliquefold.generators.files.layout import Layout, find_layout
from cliquefold.generators.files.numeric import try_loadtxt
from cliquefold.generators.files.text import Block, Text, quote
from cliquefold.generators.files.vertex_ids import DoubtfulId, VertexIds
from cliquefold.kernels.graphs import Labels

_LEADING_ZERO = re.compile(r"0(?<![0-9.:/]0)(?<![0-9eE][-+]0)[0-9]")
_DECLARED_KIND = re.compile(
    r"(?mi)^[\s#%]*(?:(?:an?|type|kind)\W+)?(undirected|directed|bipartite)\b(?!\s*[:=]\s*(?:f|no|0))"
)
_KONECT_KIND = re.compile(r"(?mi)^\s*%\s*(sym|bip)\b")
_DECLARED_EDGES = re.compile(r"(?i)\bedges:\s*([0-9]{1,30})")
_SPREADSHEET_ERROR = re.compile(r"#(?<![^\n]#)(N/A|(REF|VALUE|DIV/0|NUM|NULL)!|NAME\?)")
_MOST_LINES_IN_A_ROW = 200


def read_edge_list(text: Text, request: Request) -> Arcs:
    if request.comments is None and (failed := _SPREADSHEET_ERROR.search(text.content)):
        raise text.error(  # it would pass for a comment
            text.line_at(failed.start()), f"{failed[0]} is a spreadsheet's error, not a vertex"
        )
    if not text.content.isascii() and not request.text_ids:
        # Names that look the same are the same: é as one character or two, no-break spaces.
        text = Text(text.name, unicodedata.normalize("NFC", text.content).replace("\xa0", " "))
    layout = find_layout(text, request)
    _refuse_repeated_header(text, layout)
    declared_kind = _declared_kind(text, layout, request)
    bipartite = (request.kind or declared_kind) == "bipartite"
    sides = [VertexIds(), VertexIds()] if bipartite else [VertexIds()]
    for block in _blocks(text, layout):
        _add_block(text, block, layout, request, sides)
    try:
        numbered = [side.number(request.text_ids) for side in sides]
    except DoubtfulId as doubt:
        raise text.error(
            _line_of(doubt.name, text, layout, request),
            f"the id {quote(doubt.name)} {doubt.cause} (text_ids=True takes ids as written)",
        ) from None

    labels: Labels
    if bipartite:
        (row_labels, rows), (col_labels, cols) = numbered
        labels = row_labels, col_labels
    else:
        row_labels = col_labels = labels = numbered[0][0]
        rows, cols = numbered[0][1].reshape(-1, 2).T
    shape = len(row_labels), len(col_labels)
    if not layout.numeric or col_labels.dtype == object:
        _note_doubts_about_names(text, layout, request, col_labels)
    _note_doubts_about_counts(text, layout, request, len(rows), max(shape))
    return Arcs(rows, cols, shape, declared_kind, labels=labels)


def _blocks(text: Text, layout: Layout) -> Iterator[Block]:
    for block in text.blocks(layout.sample[0].line.start, quoted=True):
        lines = without_remarks(block.without_comments(layout.comments).text)
        if lines and not lines.isspace():
            yield block._replace(text=lines)


def _add_block(
    text: Text, block: Block, layout: Layout, request: Request, sides: list[VertexIds]
) -> None:
    """Give the ids to their sides, by the fastest parser that is sure of them."""
    plain = block.text.isascii() and not _LEADING_ZERO.search(block.text)
    if layout.numeric and plain and not request.text_ids:
        integers = _parse_quickly(block, layout, request, np.int64)
        if integers is not None:
            for i, side in enumerate(sides):
                side.add_integers(integers[i :: len(sides)])
            return
    cells = _parse_quickly(block, layout, request, object)
    names = [] if cells is None else list(map(str.strip, cells.tolist()))
    if not names or not all(names):
        names = [name for _, ends in _edges_by_line(text, block, layout, request) for name in ends]
    for i, side in enumerate(sides):
        side.add_names(names[i :: len(sides)])


def _parse_quickly(
    block: Block, layout: Layout, request: Request, dtype: type
) -> np.ndarray | None:
    """Source and target of each edge in turn, if every row has the usual form."""
    lines = block.text.split("\n")
    quoted = '"' in block.text
    if quoted and (
        block.text.count('"') % 2 or (layout.delimiter != BLANKS and ' "' in block.text)
    ):
        return None
    any_width = request.columns is not None or (dtype is np.int64 and _is_ragged(layout))
    columns = layout.ends if any_width else range(layout.width)
    table = try_loadtxt(
        lines,
        [(str(i), dtype if i in layout.ends else "U1") for i in columns],
        delimiter=None if layout.delimiter == BLANKS else layout.delimiter,
        usecols=layout.ends if any_width else None,
        quotechar='"' if quoted else None,
        ndmin=1,
    )
    if table is None or (quoted and len(table) != len(lines) - lines.count("")):
        return None
    return np.column_stack([table[str(i)] for i in layout.ends]).ravel()


def _is_ragged(layout: Layout) -> bool:
    return layout.numeric and len({len(row.cells) for row in layout.sample}) > 1


def _edges_by_line(
    text: Text, block: Block, layout: Layout, request: Request
) -> Iterator[tuple[int, list[str]]]:
    any_width = request.columns is not None or _is_ragged(layout)
    for number, line, cells in _rows(text, block, layout.delimiter):
        if len(cells) == 1 and layout.numeric and layout.delimiter == "\t":
            cells = line.split()  # a line typed with spaces into a file of tabs
        ends = [cells[i] if i < len(cells) else "" for i in layout.ends]
        if not all(ends):
            raise text.error(number, f"an edge needs two vertices, found {quote(line.strip())}")
        if "\n" in ends[0] + ends[1]:
            raise text.error(number, "an id runs over several lines; is a quote not closed?")
        if any(cells[layout.width :]) and not any_width:
            raise text.error(
                number,
                f"{len(cells)} fields where other rows have {layout.width}: quote names that hold "
                f"the delimiter, or take columns={layout.ends} whatever follows",
            )
        yield number, ends


def _rows(text: Text, block: Block, delimiter: str) -> Iterator[tuple[int, str, list[str]]]:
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


def _line_of(name: str, text: Text, layout: Layout, request: Request) -> int | None:
    for block in _blocks(text, layout):
        if name in block.text:
            for number, ends in _edges_by_line(text, block, layout, request):
                if name in ends:
                    return number
    return None


def _refuse_repeated_header(text: Text, layout: Layout) -> None:
    if layout.header and not any(map(is_number, layout.header.cells)):
        line = layout.header.line
        again = text.content.find("\n" + text.content[line.start : line.end], line.start)
        if again >= 0:
            number = text.line_at(again + 1)
            raise text.error(
                number, f"the header of line {line.number} comes again among the edges"
            )


def _preamble(text: Text, layout: Layout) -> str:
    return text.content[: min(layout.sample[0].line.start, 1 << 14)]


def _declared_kind(text: Text, layout: Layout, request: Request) -> str | None:
    """The kind that an opening comment gives, as SNAP's do, or the `Type` column of Gephi."""
    if said := _DECLARED_KIND.search(_preamble(text, layout)):
        return said[1].lower()
    if said := _KONECT_KIND.search(_preamble(text, layout)):
        return "undirected" if said[1].lower() == "sym" else "bipartite"
    column = next((i for i, name in enumerate(layout.names) if simplify(name) == "type"), None)
    first = layout.sample[0]
    if column is None or column >= len(first.cells):
        return None
    if (kind := first.cells[column].lower()) not in ("directed", "undirected"):
        return None
    other = "directed" if kind == "undirected" else "undirected"
    cell = re.compile(rf'(?mi){re.escape(layout.delimiter)}[ "]*{other}\b')
    if not (mixed := cell.search(text.content, first.line.start)):
        return kind
    if request.kind is None:
        number = text.line_at(mixed.start())
        raise text.error(number, "directed and undirected edges are mixed; choose with kind=")
    return None


def _note_doubts_about_names(
    text: Text, layout: Layout, request: Request, labels: np.ndarray
) -> None:
    first = layout.sample[0].line
    if layout.header is None and request.header is None and not layout.numeric:
        request.notes.append(
            f"read line {first.number}, {quote(first.text)}, as an edge (header=True skips it)"
        )
    if request.comments is not None:
        return
    # Among names, a line that opens with # may be an edge from a hashtag.
    tagged = re.compile(r"\n[#%][^\s#%].*").search(text.content, max(first.start - 1, 0))
    suspect = tagged or re.match(r"[#%][^\s#%].*", text.content)
    if suspect and any(str(label)[0] in "#%" for label in labels):
        raise text.error(
            text.line_at(suspect.end()),
            f"{quote(suspect[0].strip())} could be a comment or an edge, as some ids start with "
            "# or %; choose with comments='' or comments='#%'",
        )
    if tagged:
        request.notes.append("lines that start with # or % were skipped (comments='' reads them)")


def _note_doubts_about_counts(
    text: Text, layout: Layout, request: Request, n_edges: int, n_vertices: int
) -> None:
    declared = _DECLARED_EDGES.search(_preamble(text, layout))
    if declared and int(declared[1]) not in (n_edges, 2 * n_edges, n_edges / 2):
        request.notes.append(
            f"a comment declares {counted(int(declared[1]), 'edge')}, but {n_edges:,} are listed; "
            "is the file whole?"
        )
    first = layout.sample[0]
    sizes = [int(cell) for cell in first.filled if cell.isdecimal() and len(cell) < 20]
    unheaded = request.header is None and layout.header is None
    if (
        unheaded
        and len(sizes) in (2, 3)
        and sizes[-1] == n_edges - 1
        and sizes[0] >= n_vertices - 2
    ):
        request.notes.append(
            f"read line {first.line.number}, {quote(first.line.text)}, as an edge, though it "
            "could give the sizes (header=True skips it)"
        )
