"""The rows of an edge list: by NumPy's parser where they are regular, else line by line."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.edge_lists.cells import BLANKS, members
from cliquefold.generators.files.edge_lists.layout import ALSO_RAGGED, Layout
from cliquefold.generators.files.edge_lists.table import block_rows, table_blocks
from cliquefold.generators.files.edge_lists.vertex_ids import VertexIds
from cliquefold.generators.files.numeric import try_loadtxt, try_scanning
from cliquefold.generators.files.text import Block, Text, quote
from cliquefold.kernels.codecs.digits import Grammar

_UNUSUAL_BLANK = re.compile(r"[^\S \t\n]")
_NAME_WIDTHS = (24, 128)


def add_edges(text: Text, layout: Layout, request: Request, sides: list[VertexIds]) -> None:
    if (ids := _scan(text, layout, request)) is not None:
        for i, side in enumerate(sides):
            side.add_array(ids[i :: len(sides)])
        return
    for block in table_blocks(text, layout):
        _add_block(text, block, layout, request, sides)


def _scan(text: Text, layout: Layout, request: Request) -> np.ndarray | None:
    """Source and target of each edge in turn, if the whole file is plain numbers."""
    usual = layout.ends == (0, 1) and layout.delimiter in " \t,;|" and layout.comments in ("#%", "")
    if not (usual and layout.numeric) or request.text_ids or request.split:
        return None
    n_values = 0, (layout.widest or 2**31) - 2
    for most in (2**31 - 1, 2**63 - 1):
        grammar = Grammar(0, (most, most), n_values, ord(layout.delimiter), bool(layout.comments))
        if rows := try_scanning(text, layout.sample[0].line.start, grammar):
            return rows[0].reshape(-1)
    return None


def _add_block(
    text: Text, block: Block, layout: Layout, request: Request, sides: list[VertexIds]
) -> None:
    """Give the ids to their sides, by the fastest parser that is sure of them."""
    ids = None
    numbers = layout.numeric and not request.text_ids and block.text.isascii()
    if numbers and not request.split and not has_leading_zero(block.text, layout.delimiter):
        ids = _parse_quickly(block, layout, request, np.int64)
    if ids is None and not request.split:
        ids = _parse_short_names(block, layout, request)
    if ids is not None:
        for i, side in enumerate(sides):
            side.add_array(ids[i :: len(sides)])
        return
    names = [name for _, ends in _edges_by_line(text, block, layout, request) for name in ends]
    for i, side in enumerate(sides):
        side.add_names(names[i :: len(sides)])


def has_leading_zero(lines: str, delimiter: str) -> bool:
    """Whether a cell starts like 007, which as an id is not 7."""
    characters = np.frombuffer(f"\n{lines}".encode(), np.uint8)
    after = characters[2:]
    zeros = (characters[1:-1] == ord("0")) & (after >= ord("0")) & (after <= ord("9"))
    opens_cell = np.zeros(256, bool)
    opens_cell[list(f'\n\t "{delimiter}'.encode())] = True
    return bool(opens_cell[characters[:-2][zeros]].any())


def _parse_short_names(block: Block, layout: Layout, request: Request) -> np.ndarray | None:
    """Names as UTF-8 byte strings, which spares a Python object for each."""
    if not block.text.isascii():
        if _UNUSUAL_BLANK.search(block.text) or not layout.delimiter.isascii():
            return None
        # NumPy stores Latin-1, and takes two of its characters for blanks.
        block = block._replace(text=block.text.encode().decode("latin-1"))
        if layout.delimiter == BLANKS and ("\x85" in block.text or "\xa0" in block.text):
            return None
    for width in _NAME_WIDTHS:
        if (names := _parse_quickly(block, layout, request, f"S{width}")) is None:
            return None
        if (longest := np.strings.str_len(names).max()) < width:  # else one may have been cut
            names = names.astype(f"S{(longest // 8 + 1) * 8}")
            blank = (names == b"") | np.strings.isspace(names)
            return None if blank.any() else names
    return None


def _parse_quickly(
    block: Block, layout: Layout, request: Request, dtype: type | str
) -> np.ndarray | None:
    """Source and target of each edge in turn, if every row has the usual form."""
    lines = block.text.split("\n")
    quoted = '"' in block.text
    if quoted and (
        block.text.count('"') % 2 or (layout.delimiter != BLANKS and ' "' in block.text)
    ):
        return None
    any_width = layout.widest is None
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


def _edges_by_line(
    text: Text, block: Block, layout: Layout, request: Request
) -> Iterator[tuple[int, list[str]]]:
    for number, line, cells in block_rows(text, block, layout.delimiter):
        if len(cells) == 1 and layout.numeric and layout.delimiter == "\t":
            cells = line.split()  # a line typed with spaces into a file of tabs
        ends = [cells[i] if i < len(cells) else "" for i in layout.ends]
        if not all(ends) and not request.split:
            raise text.error(number, f"an edge needs two vertices, found {quote(line.strip())}")
        if "\n" in ends[0] + ends[1]:
            raise text.error(number, "an id runs over several lines; is a quote not closed?")
        if layout.widest and any(cells[layout.widest :]):
            raise text.error(
                number,
                f"{len(cells)} fields where other rows have {layout.width}: quote names that hold "
                f"the delimiter, or take columns={layout.ends} whatever follows; {ALSO_RAGGED}",
            )
        for pair in (
            product(*(members(end, request.split) for end in ends)) if request.split else [ends]
        ):
            yield number, list(pair)


def line_of(name: str, text: Text, layout: Layout, request: Request) -> int | None:
    for block in table_blocks(text, layout):
        if name in block.text:
            for number, ends in _edges_by_line(text, block, layout, request):
                if name in ends:
                    return number
    return None
