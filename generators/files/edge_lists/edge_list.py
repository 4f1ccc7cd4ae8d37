"""Edge lists: SNAP, CSV, TSV and spreadsheet exports, with numbers or names as ids."""

import re
from dataclasses import replace

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, counted
from cliquefold.generators.files.declarations import edge_list_declaration, kind_in_words, unescape
from cliquefold.generators.files.edge_lists.cells import (
    ERROR_MARK,
    is_number,
    sample_cells,
    with_errors_marked,
    with_one_character_delimiter,
)
from cliquefold.generators.files.edge_lists.edge_rows import add_edges, line_of
from cliquefold.generators.files.edge_lists.headings import simplify, two_kinds_note
from cliquefold.generators.files.edge_lists.layout import Layout, find_layout
from cliquefold.generators.files.edge_lists.profile import ENOUGH
from cliquefold.generators.files.edge_lists.vertex_ids import DoubtfulId, VertexIds
from cliquefold.generators.files.text import Text, quote
from cliquefold.kernels.graphs import Labels

_DECLARED_EDGES = re.compile(r"(?i)\bedges:\s*([0-9]{1,30})")
_DECLARATION_LINES = 2
_MARKED_LINE = re.compile(r"\n([#%]\S.*)")


def read_edge_list(text: Text, request: Request) -> Arcs:
    as_text = (request.text_ids,) * 2
    if declared := edge_list_declaration(text):
        as_text = (True, True) if request.text_ids else declared.text_sides
        request = replace(
            request,
            header=_DECLARATION_LINES if request.header is None else request.header,
            delimiter=request.delimiter or declared.delimiter,
            text_ids=any(as_text),
        )
    text = text if request.text_ids else text.normalised()
    text, delimiter = with_one_character_delimiter(text, request.delimiter)
    request, original = replace(request, delimiter=delimiter), text
    if request.comments is None and not declared:
        text = with_errors_marked(text)
    layout = find_layout(text, request)
    _refuse_repeated_header(text, layout)
    if request.comments is None and 0 not in layout.ends:
        _refuse_rows_like_comments(text, layout)
    declared_kind = _declared_kind(text, layout, request)
    bipartite = (request.kind or declared_kind) == "bipartite"
    sides = [VertexIds(), VertexIds()] if bipartite else [VertexIds()]
    add_edges(text, layout, request, sides)
    try:
        for side in sides if text is not original else ():
            side.refuse_names_starting(ERROR_MARK, "is a spreadsheet's error, not a vertex")
        textual = as_text if bipartite else (any(as_text),)
        numbered = [side.number(flag) for side, flag in zip(sides, textual, strict=True)]
    except DoubtfulId as doubt:
        raise text.error(
            line_of(doubt.name, text, layout, request),
            f"{doubt.name[1:]} {doubt.cause} (comments='' takes it as written)"
            if doubt.name.startswith(ERROR_MARK)
            else f"the id {quote(doubt.name)} {doubt.cause} (text_ids=True takes ids as written)",
        ) from None

    if declared and declared.escaped:
        numbered = [_unescaped(*side) if side[0].dtype == object else side for side in numbered]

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
    if (
        layout.names
        and not (request.kind or declared_kind)
        and max(layout.ends) < len(layout.names)
    ):
        request.notes.extend(two_kinds_note(*(layout.names[i] for i in layout.ends)))
    _note_doubts_about_counts(text, layout, request, len(rows), max(shape))
    return Arcs(rows, cols, shape, declared_kind, labels=labels)


def _unescaped(labels: np.ndarray, vertices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    names, renumbered = np.unique(
        np.array(list(map(unescape, labels)), object), return_inverse=True
    )
    return names, renumbered[vertices]


def _refuse_repeated_header(text: Text, layout: Layout) -> None:
    if layout.header and not any(map(is_number, layout.header.cells)):
        line = layout.header.line
        # One character is found far more quickly than a line, and among numbers it is absent.
        letter = next((c for c in line.text if c.isalpha()), "")
        if text.content.find(letter, line.end) < 0:
            return
        again = text.content.find("\n" + text.content[line.start : line.end], line.start)
        if again >= 0:
            number = text.line_at(again + 1)
            raise text.error(
                number, f"the header of line {line.number} comes again among the edges"
            )


def _refuse_rows_like_comments(text: Text, layout: Layout) -> None:
    """A first column that is no vertex may hold a colour such as #ff0000."""
    start = layout.header.line.end if layout.header else layout.sample[0].line.start
    for found in _MARKED_LINE.finditer(text.content, max(start - 1, 0)):
        if len(sample_cells(found[1], layout.delimiter)) == layout.width:
            raise text.error(
                text.line_at(found.end()),
                f"{quote(found[1])} could be a comment or an edge; choose with comments='' or "
                "comments='#%'",
            )


def _preamble(text: Text, layout: Layout) -> str:
    return text.content[: min(layout.sample[0].line.start, 1 << 14)]


def _declared_kind(text: Text, layout: Layout, request: Request) -> str | None:
    """The kind that an opening comment gives, as SNAP's do, or the `Type` column of Gephi."""
    if said := kind_in_words(_preamble(text, layout)):
        return said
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
    sizes = [int(cell) for cell in first.cells if cell.isdecimal() and len(cell) < 20]
    unheaded = request.header is None and layout.header is None
    if (
        unheaded
        and len(sizes) in (2, 3)
        and sizes[-1] == n_edges - 1
        and sizes[0] >= n_vertices - 2
    ):
        (request.guess if n_edges > ENOUGH else request.notes.append)(
            f"read line {first.line.number}, {quote(first.line.text)}, as an edge, though it "
            "could give the sizes (header=True skips it)"
        )
