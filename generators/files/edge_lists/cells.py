"""Lines of a table as cells, and which delimiter separates them."""

import csv
import re
from collections import Counter
from itertools import islice

from cliquefold.generators.files.text import Text

NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
BLANKS = " "  # as a delimiter: any run of spaces and tabs
_DELIMITERS = ("\t", ";", ",", "|", BLANKS)
_QUOTED_OR_BARE = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
# What a spreadsheet leaves in a cell that it cannot compute, in any of its languages.
_ERROR = r"#(?:N/[ADV]|NV|[A-Z¡¿][A-Z/0]{1,9}[!?])(?![^\s,;|\"])"
_ERROR_CELL = re.compile(rf'(?<![^\s,;|"]){_ERROR}')
ERROR_MARK = "!#"
# NetworkX's attribute dictionaries, and a comment after numbers.
_DICTIONARY = re.compile(r"(?m) \{(?:'.*)?\}[ \t]*$")
_REMARK = re.compile(r"(?m)^([-+.,;|0-9 \t]*[0-9])[ \t]+(?!" + _ERROR + ")#.*")
_COLONS = re.compile(
    r"[0-9]+::(?![0-9a-f:]+\s)|[^\s,;|:]+::[^\s,;|:]+(::|$)|[^\t,;|:]+::[^\t,;|:]+$"
)
_DECIMAL_COMMA_AT_END = re.compile(r"^(\S+ +\S+) +-?[0-9]+,[0-9]+\s*$")


def without_remarks(lines: str) -> str:
    """`lines` without what trails an edge and is no cell."""
    if "{" in lines:
        lines = _DICTIONARY.sub("", lines)
    return _REMARK.sub(r"\1", lines) if "#" in lines else lines


def first_error_cell(text: Text) -> re.Match[str] | None:
    first, last = text.content.find("#"), text.content.rfind("#")  # spares the search most files
    return None if first < 0 else _ERROR_CELL.search(text.content, first, last + 20)


def with_errors_marked(text: Text) -> Text:
    """A spreadsheet's errors start with `ERROR_MARK`, so that none passes for a comment."""
    if not first_error_cell(text):
        return text
    return Text(text.name, _ERROR_CELL.sub(r"!\g<0>", text.content))


def with_one_character_delimiter(text: Text, delimiter: str | None) -> tuple[Text, str | None]:
    """`::`, as MovieLens has it, becomes a tab. It may also be part of names such as std::map."""
    lines = [line.text for line in islice(text.lines(comments="#%"), 200)]
    lines = [line for line in lines if not line.isdecimal()]  # a group of one
    if delimiter == "::" or (not delimiter and lines and all(map(_COLONS.match, lines))):
        return Text(text.name, text.content.replace("\t", " ").replace("::", "\t")), "\t"
    return text, delimiter


def split_cells(line: str, delimiter: str) -> list[str]:
    """The cells of one row, unquoted and trimmed. An unclosed quote raises `ValueError`."""
    if '"' not in line:
        return line.split() if delimiter == BLANKS else [c.strip() for c in line.split(delimiter)]
    if delimiter == BLANKS:
        cells = _QUOTED_OR_BARE.findall(line)
        if any(bare.startswith('"') for _, bare in cells):
            raise ValueError("a quote is never closed")
        return [bare or quoted.replace('""', '"').strip() for quoted, bare in cells]
    # The reader takes the second, empty line only if the first one ends inside quotes.
    reader = csv.reader([line, ""], delimiter=delimiter, skipinitialspace=True)
    try:
        row = next(reader)
    except csv.Error as error:
        raise ValueError(str(error)) from None
    if reader.line_num > 1:
        raise ValueError("a quote is never closed")
    return [cell.strip() for cell in row]


def sample_cells(line: str, delimiter: str) -> list[str]:
    """`split_cells` for a line seen out of context, whose last cell may go on in the next."""
    for attempt in (line, line + '"'):
        try:
            return split_cells(attempt, delimiter)
        except ValueError:
            continue
    return [line]


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def guess_delimiter(lines: list[str], split: str | None = None) -> str:
    """The one that gives pairs of numbers; else one width; else the first that most lines have."""
    lines = [_DECIMAL_COMMA_AT_END.sub(r"\1", line) for line in lines]
    pairs, splits, alike = {}, {}, {}
    for delimiter in (each for each in _DELIMITERS if each != split or '"' in "".join(lines)):
        rows = [sample_cells(line, delimiter) for line in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        splits[delimiter], alike[delimiter] = widths.total(), max(widths.values(), default=0)
        filled = [[cell for cell in row if cell][:2] for row in rows]
        pairs[delimiter] = sum(len(row) == 2 and all(map(is_number, row)) for row in filled)
    if 2 * pairs[by_numbers := max(pairs, key=pairs.__getitem__)] >= len(lines):
        return by_numbers
    # Names hold spaces more often than anything else, so blanks are the last resort.
    usual = [each for each in splits if each != BLANKS and 2 * splits[each] >= len(lines)]
    return max(
        usual or alike,
        key=lambda each: alike[each] * (not usual or 3 * alike[each] >= 2 * len(lines)),
    )


def members(cell: str, separator: str) -> list[str]:
    return [name for part in cell.split(separator) if (name := part.strip())]
