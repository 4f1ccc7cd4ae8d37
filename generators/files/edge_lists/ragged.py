"""Lines with any number of ids: groups, and adjacency lists."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.edge_lists.cells import (
    BLANKS,
    first_error_cell,
    split_cells,
    with_one_character_delimiter,
    without_remarks,
)
from cliquefold.generators.files.edge_lists.edge_rows import has_leading_zero
from cliquefold.generators.files.edge_lists.headers import names_list
from cliquefold.generators.files.edge_lists.vertex_ids import DoubtfulId, VertexIds
from cliquefold.generators.files.numeric import require_room_for_lists, try_integer_lines
from cliquefold.generators.files.text import Block, Line, Text, quote

_SAMPLED_LINES = 200


def id_lines(text: Text, request: Request) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each block, its ids, and how many each line has. Blank lines are passed over."""
    require_room_for_lists(text)
    text = text if request.text_ids else text.normalised()
    text, given = with_one_character_delimiter(text, request.delimiter)
    if request.comments is None and (error := first_error_cell(text)):
        line = text.content[text.content.rfind("\n", 0, error.start()) + 1 : error.start()]
        if not line.lstrip().startswith(("#", "%")):
            raise text.error(
                text.line_at(error.start()),
                f"{error[0]} is a spreadsheet's error, not a vertex "
                "(comments='' takes it as written)",
            )
    comments = "#%" if request.comments is None else request.comments
    lines = text.lines(comments=comments)
    if request.header is True:
        next(lines, None)
    elif request.header:
        lines = (line for line in lines if line.number > request.header)
    if not (sample := list(islice(lines, _SAMPLED_LINES))):
        raise text.error(None, "there are only comments and blank lines")
    if request.header is None and len(sample) > 1 and _is_header(sample[0].text):
        skipped = sample.pop(0)
        request.notes.append(f"skipped the header {quote(skipped.text)} (header= overrides)")
    delimiter = given or _guess_delimiter(sample)
    for block in text.blocks(sample[0].start):
        block = block._replace(text=without_remarks(block.without_comments(comments).text))
        ids, counts = (not request.text_ids and _integers(block, delimiter)) or _names(
            text, block, delimiter
        )
        if len(ids):
            yield ids, counts[counts > 0]


def _is_header(line: str) -> bool:
    names = re.split(r"[\s,;|]+", line[:100])
    return len(names) == 2 and names_list(names[1])


def _guess_delimiter(sample: list[Line]) -> str:
    opening = without_remarks("\n".join(line.text[:1000] for line in sample))
    if re.fullmatch(r"[-0-9\s,;|]*", opening):  # a tab may then stand beside another mark
        return next((mark for mark in ",;|" if mark in opening), BLANKS)
    # A name may hold a comma, and hardly a tab.
    lines = re.sub(r'"[^"\n]*"', "", opening).split("\n")
    uses = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    return next((mark for mark, n in uses.items() if 2 * n >= max(1, *uses.values())), BLANKS)


def add_ids(side: VertexIds, ids: np.ndarray) -> None:
    if len(ids):
        side.add_names(ids) if ids.dtype == object else side.add_array(ids)


def number_ids(text: Text, side: VertexIds, request: Request) -> tuple[np.ndarray, np.ndarray]:
    try:
        return side.number(request.text_ids)
    except DoubtfulId as doubt:
        found = re.search(rf"(?<![\w.]){re.escape(doubt.name)}(?![\w.])", text.content)
        raise text.error(
            found and text.line_at(found.start()),
            f"the id {quote(doubt.name)} {doubt.cause} "
            "(header= skips lines, and text_ids=True takes ids as written)",
        ) from None


def _integers(block: Block, delimiter: str) -> tuple[np.ndarray, np.ndarray] | None:
    if delimiter != BLANKS and " " in block.text and re.search("[0-9] +[0-9]", block.text):
        return None
    lines = block.text.replace(delimiter, " ")
    return None if has_leading_zero(lines, BLANKS) else try_integer_lines(lines)


def _names(text: Text, block: Block, delimiter: str) -> tuple[np.ndarray, np.ndarray]:
    names, counts = [], []
    for number, line in block.numbered():
        try:
            cells = [cell for cell in split_cells(line, delimiter) if cell]
        except ValueError as error:
            raise text.error(number, str(error)) from None
        names += cells
        counts.append(len(cells))
    return np.array(names, object), np.array(counts)
