"""The comments by which a written file tells the reader what it would otherwise have to guess."""

import re
from typing import NamedTuple

from cliquefold.generators.files.spreadsheet import FORMULA_STARTS
from cliquefold.generators.files.text import Text

_TEXT_SIDES = {"ids": (True, True), "sources": (True, False), "targets": (False, True)}
_EDGE_LIST = re.compile(
    r'"?# (?:directed|undirected|bipartite) graph'
    r'(?: with (escaped )?text (ids|sources|targets))?[",;\t ]*\n(?:# )?source([,;\t ])target\n'
)
_MATRIX_KIND = re.compile(r"(?mi)^% *kind: *(directed|undirected|bipartite)\b")
_KIND_IN_WORDS = re.compile(
    r"(?mi)^[ \t#%]*(?:(?:an?|type|kind)\W+)?(undirected|directed|bipartite)\b"
    r"(?!\s*[:=]\s*(?:f|no|0))"
)
_KONECT_KIND = re.compile(r"(?mi)^[ \t]*% *(sym|bip)\b")
# What the reader would trim, drop or refuse, and the backslash that marks it.
_FRAGILE = re.compile(r"[\x00-\x1f\x7f-\x9f\\\u2028\u2029\ufeff\ud800-\udfff]|^\s|\s\Z")
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})")


class Declaration(NamedTuple):
    """The first two lines of an edge list, without the kind, which any comment can give."""

    delimiter: str
    text_sides: tuple[bool, bool]
    escaped: bool


def edge_list_opening(kind: str, declared: Declaration) -> str:
    # Tools that read blank-separated lists skip comments, but expect no header.
    header = f"{'# ' * (declared.delimiter == ' ')}source{declared.delimiter}target\n"
    for noun, sides in _TEXT_SIDES.items():
        if sides == declared.text_sides:
            return f"# {kind} graph with {'escaped ' * declared.escaped}text {noun}\n{header}"
    nothing_to_say = kind == "directed" and declared.delimiter != " "
    return header if nothing_to_say else f"# {kind} graph\n{header}"


def edge_list_declaration(text: Text) -> Declaration | None:
    if not (said := _EDGE_LIST.match(text.content)):
        return None
    return Declaration(said[3], _TEXT_SIDES.get(said[2], (False, False)), bool(said[1]))


def kind_comment(kind: str) -> str:
    return f"% kind: {kind}\n"


def commented_kind(text: Text, end: int) -> str | None:
    """The kind that a Matrix Market comment before offset `end` gives."""
    said = _MATRIX_KIND.search(text.content, 0, end)
    return said[1].lower() if said else None


def kind_in_words(preamble: str) -> str | None:
    """The kind that an opening comment gives, as SNAP's and KONECT's do."""
    if said := _KIND_IN_WORDS.search(preamble):
        return said[1].lower()
    if said := _KONECT_KIND.search(preamble):
        return "undirected" if said[1].lower() == "sym" else "bipartite"
    return None


def needs_escape(name: str, spreadsheet: bool) -> bool:
    formula = spreadsheet and name.startswith(FORMULA_STARTS)
    return formula or not name or bool(_FRAGILE.search(name.replace("\\", "/")))


def escape(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking the cell for a formula."""
    name = _FRAGILE.sub(lambda found: f"\\u{ord(found[0]):04x}", name)
    return f"'{name}" if not name or name.startswith((*FORMULA_STARTS, "'")) else name


def unescape(name: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), name.removeprefix("'"))
