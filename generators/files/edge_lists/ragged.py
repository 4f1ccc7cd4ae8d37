"""Lines with any number of ids: groups, and adjacency lists."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.edge_lists.cells import (
    BLANKS,
    first_error_cell,
    guess_delimiter,
    split_cells,
    with_one_character_delimiter,
    without_remarks,
)
from cliquefold.generators.files.edge_lists.edge_rows import has_leading_zero
from cliquefold.generators.files.edge_lists.headings import LIST, simplify
from cliquefold.generators.files.edge_lists.vertex_ids import DoubtfulId, VertexIds
from cliquefold.generators.files.numeric import require_room_for_lists, try_integer_lines
from cliquefold.generators.files.text import Block, Line, Text, quote

_SAMPLED_LINES = 200
_BRACKETED = re.compile(r"(?m)^[ \t]*(?:\[.*\]|\(.*\)|\{.*\}|set\(\)),?[ \t]*$")
_SINGLE_QUOTED = re.compile(r""""[^"]*"|(?<![^\s,])'([^']*)'(?![^\s,])""")
_PLAIN_COMMENT = re.compile(r"(?m)^[ \t]*[#%]([#% \t].*)?$")
_TAG_FIRST = re.compile(r"(?m)^[ \t]*([#%][^\s#%].*)")
_TAG_LATER = re.compile(r"(?m)^(?![-0-9 \t,;|]*[0-9][ \t]+#)[#%]?[^\s#%].*?[ \t,;|][#%][^\s#%]")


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
    text = untagged = _without_brackets(text)
    comments = request.comments
    if comments is None:
        text, comments = _with_tags_told_apart(text)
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
    delimiter = given or guess_delimiter(_telling_lines(text, sample, lines))
    if not given and re.fullmatch(r"[-0-9\s,;|]*", opening := "".join(s.text for s in sample)):
        delimiter = next(
            (mark for mark in ",;|" if mark in opening), delimiter.replace("\t", BLANKS)
        )
    for block in text.blocks(sample[0].start):
        kept = block.without_comments(comments).text
        block = block._replace(text=kept if text is not untagged else without_remarks(kept))
        ids, counts = (not request.text_ids and _integers(block, delimiter)) or _names(
            text, block, delimiter
        )
        if len(ids):
            yield ids, counts[counts > 0]


def _is_header(line: str) -> bool:
    names = re.split(r"[\s,;|]+", line[:100])
    return len(names) == 2 and bool(LIST.fullmatch(simplify(names[1])))


def _without_brackets(text: Text) -> Text:
    """Lines such as `[1, 2]` and `{'a', 'b'}`, which are Python's lists and sets as printed."""

    def quoted(found: re.Match[str]) -> str:
        return found[0] if found[1] is None else '"' + found[1].replace('"', '""') + '"'

    def opened(found: re.Match[str]) -> str:
        inside = found[0].strip().removesuffix(",").removeprefix("set")[1:-1]
        if re.search(r"[]\[(){}]", _SINGLE_QUOTED.sub("", inside)):
            raise text.error(text.line_at(found.start()), "nested brackets; give a group a line")
        return _SINGLE_QUOTED.sub(quoted, inside)

    sample = [line.text for line in islice(text.lines(comments="#%"), _SAMPLED_LINES)]
    if 2 * sum(bool(_BRACKETED.match(line)) for line in sample) <= len(sample):
        return text
    for line in text.lines(comments="#%"):
        if line.text[0] in "[({" and not _BRACKETED.match(line.text):
            raise text.error(line.number, "a bracket is never closed; is the file cut short?")
    return Text(text.name, _BRACKETED.sub(opened, text.content))


def _with_tags_told_apart(text: Text) -> tuple[Text, str]:
    """The text, and its comment marks. If members begin with #, only `# ` opens a comment."""
    if "#" not in text.content and "%" not in text.content:
        return text, "#%"
    if _TAG_LATER.search(text.content):
        return Text(text.name, _PLAIN_COMMENT.sub("", text.content)), ""
    sample = list(islice(text.lines(comments="#%"), _SAMPLED_LINES))
    if sample and all(re.fullmatch(r"[-0-9\s,;|]*", without_remarks(s.text)) for s in sample):
        return text, "#%"
    members = {word for line in sample for word in re.split(r"[\s,;|]+", line.text)}
    for found in _TAG_FIRST.finditer(text.content):
        is_title = sample and found.start() < sample[0].start and re.search(r"[\w:] \w", found[1])
        if not is_title or members >= set(re.split(r"[\s,;|]+", found[1])[1:]):
            raise text.error(
                text.line_at(found.end()),
                f"{quote(found[1])} could be a comment or a list of members; choose with "
                "comments='' or comments='#%'",
            )
    return text, "#%"


def _telling_lines(text: Text, sample: list[Line], later: Iterator[Line]) -> list[str]:
    """Lines that show the delimiter, which groups of one do not."""
    lines = [without_remarks(line.text[:1000]) for line in sample]
    if marked := [line for line in lines if re.search("[\t;|,]|[0-9] +[0-9]", line)]:
        return marked
    more = (without_remarks(line.text[:1000]) for line in later if re.search("[\t;|,]", line.text))
    marked, spaced = list(islice(more, _SAMPLED_LINES)), {line for line in lines if " " in line}
    if (
        marked
        and spaced
        and not spaced & {part.strip() for line in marked for part in re.split("[\t;|,]", line)}
    ):
        raise text.error(
            None,
            f"the first lines have only blanks, but {quote(marked[0])} has another "
            "separator; choose with delimiter=",
        )
    return marked or [f"{line} x" for line in lines]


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
