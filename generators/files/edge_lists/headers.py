"""Which rows at the top of an edge list are titles or a header, and which columns they name."""

import re
from typing import NamedTuple

from cliquefold.generators.files.edge_lists.cells import ERROR_MARK, is_number, shapes
from cliquefold.generators.files.text import Line

MOST_TITLE_ROWS = 30
_NODE = r"(node|vertex|user|id|name|label|index)*"
_SOURCE = re.compile(rf"{_NODE}(source|src|from|start|origin|sender|parent){_NODE}")
_TARGET = re.compile(rf"{_NODE}(target|tgt|dst|dest|destination|to|end|receiver|child){_NODE}")
# Pairs that are names of columns only when they open the row.
_OPENING_PAIR = re.compile(
    r"u v|i j|row col(umn)?|head tail|tail head|left right|user item"
    r"|follower follow(ee|ed|ing)|caller callee|citing cited"
    r"|(?P<noun>node|vertex|id|user|gene|protein|person|author|actor|name)"
    r"(1 (?P=noun)2|a (?P=noun)b|u (?P=noun)v)"
)
_ENTITY = r"(entity|node|id|name|label|uri|curie)*"
_RELATION = re.compile(
    rf"(relation(ship)?|rel|predicate|pred|property|interaction|[rp])(type|{_ENTITY})"
)
_LINK = re.compile(r"(edge|link)?(type|label|kind)|edge|link")  # a relation, between two ends
_ALSO_A_TIME = ("start", "end", "from", "to")
_LIST = re.compile(r"(out|in)?(neighbou?rs|adjacen(t|cy)|adj|targets|members|friends)(list|ids)?")
_TRIPLE_ENDS = (("subject|subj", "object|obj"), ("head|h", "tail|t"), ("s", "o"))
_NUMBERED_END = re.compile(r"(entity|node|vertex|gene|protein|interactor)([12ab])(id)?")
_ID_SUFFIX = re.compile(r"(?<=..)(id|key|code|name|no|nr|number)$")
_THINGS = re.compile(
    r"(user|customer|reader|buyer|person|student|author|actor|member|item|movie|film|product|book"
    r"|song|track|artist|paper|article|doc|document|word|term|tag|group|course|event|company"
    r"|gene|disease|drug|patient|plant|pollinator|host|parasite|recipe|ingredient|order|repo)s?"
)
_ROW_NUMBER = ("", "id", "index", "edge", "edgeid", "no", "unnamed0")
_ATTRIBUTE = ("w", "weight", "value", "score", "rating", "count", "time", "timestamp", "date")
_MISSING = ("", "na", "nan", "null", "none")


class Row(NamedTuple):
    line: Line
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def simplify(name: str) -> str:
    """A column's name without case, blanks or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def named_ends(names: list[str]) -> tuple[int, int] | None:
    """The columns called source and target, or the like, if there are both."""
    simple = [simplify(name) for name in names]
    sources = [i for i, name in enumerate(simple) if _SOURCE.fullmatch(name)]
    targets = [i for i, name in enumerate(simple) if _TARGET.fullmatch(name)]
    # `start` and `end` are times in a table that has a source too.
    sources.sort(key=lambda i: simple[i] == "start")
    targets.sort(key=lambda i: simple[i] == "end")
    if not (sources and targets):
        return _ends_of_triple(simple)
    ends = sources[0], targets[0]
    timed = min(ends) > 1 and all(simple[i] in _ALSO_A_TIME for i in ends)
    return (0, 1) if timed and opens_with_pair(simple) else ends


def opens_with_pair(names: list[str]) -> bool:
    """As `u,v` does, `team1,team2` or `user,item`."""
    first, second, *_ = *map(simplify, names), "", ""
    alike = first[:-1] == second[:-1] != ""
    return alike or bool(_OPENING_PAIR.fullmatch(f"{first} {second}"))


def _ends_of_triple(simple: list[str]) -> tuple[int, int] | None:
    def find(words: str) -> int | None:
        return next(
            (i for i, n in enumerate(simple) if re.fullmatch(f"({words}){_ENTITY}", n)), None
        )

    # Without a relation, a head is where an arc ends, and single letters are vertices.
    related = any(map(_RELATION.fullmatch, simple)) or any(map(names_link, simple[1:2]))
    for words in _TRIPLE_ENDS[: None if related else 1]:
        source, target = map(find, words)
        if source is not None and target is not None:
            return source, target
    numbered = [(i, found) for i, n in enumerate(simple) if (found := _NUMBERED_END.fullmatch(n))]
    if len(numbered) == 2 and numbered[0][1][1] == numbered[1][1][1] and len(simple) > 2:
        return numbered[0][0], numbered[1][0]
    return None


def two_kinds_note(source: str, target: str) -> list[str]:
    """For columns such as userId and movieId, whose ids would be taken for the same vertices."""
    names = simplify(source), simplify(target)
    things = [_ID_SUFFIX.sub("", name) for name in names]
    of_things = all(map(names_things, names))
    if not of_things or things[0][:3] == things[1][:3] or named_ends([source, target]):
        return []
    return [
        f"{source!r} and {target!r} are read as one set of vertices; if they are two kinds of "
        'thing, pass kind="bipartite"'
    ]


def names_things(name: str) -> bool:
    simple = simplify(name)
    return bool(_ID_SUFFIX.search(simple) or _THINGS.fullmatch(simple))


def names_link(name: str) -> bool:
    return bool(_LINK.fullmatch(simplify(name)))


def names_list(name: str) -> bool:
    return bool(_LIST.fullmatch(simplify(name)))


def names_members(names: list[str]) -> bool:
    """Whether the columns after the first are only numbered, as in `group,m1,m2,m3`."""
    stems = {simplify(name).rstrip("0123456789") for name in names[1:]}
    return len(names) > 2 and len(stems - {"", "unnamed"}) < 2


def names_row_numbers(name: str) -> bool:
    return simplify(name) in _ROW_NUMBER


def names_attribute(name: str) -> bool:
    simple = simplify(name)
    return simple in _ATTRIBUTE or (len(simple) > 1 and bool(_RELATION.fullmatch(simple)))


def count_leading_rows(rows: list[Row], width: int) -> int:
    """How many rows come before the first edge."""
    top = rows[:MOST_TITLE_ROWS]
    titles = count_titles(rows, width)
    for i, row in enumerate(top):
        if _opens_with_numbers(row) and i >= titles:
            break
        later = rows[i + 1 :]
        named = _has_column_names(row, width) or _heads_an_attribute(row, later)
        if i <= titles + 2 and named and not _recurs(row, later):
            return i + 1
    if words := _count_words_over_numbers(rows[titles:]):
        return titles + words
    while titles and _is_edge_of_another_width(rows[titles - 1], rows[titles:], width):
        titles -= 1
    return titles


def _is_edge_of_another_width(row: Row, later: list[Row], width: int) -> bool:
    """Whether the row opens with two names that are spelt like those below it."""
    if not 2 <= len(row.filled) == len(row.cells) or not all(map(is_number, row.cells[width:])):
        return False
    below = [shapes(cell for other in later for cell in other.cells[i : i + 1]) for i in (0, 1)]
    return all(shapes([cell]) <= spelt for cell, spelt in zip(row.cells, below, strict=False))


def has_row_names(names: list[str], body: list[Row]) -> bool:
    """Whether each row opens with a name that has no heading, as R writes them."""
    if not all(len(row.cells) == len(names) + 1 > 2 and row.cells[-1] for row in body):
        return False
    numbers = [all(is_number(row.cells[i]) for row in body) for i in range(3)]
    return len({row.cells[0] for row in body}) == len(body) and numbers != [False, False, True]


def count_titles(rows: list[Row], width: int) -> int:
    """How many rows at the top do not have the shape of the table."""
    for i, row in enumerate(rows[:MOST_TITLE_ROWS]):
        fits = len(row.cells) == width and (len(row.filled) > 1 or is_number(row.filled[0]))
        if fits or _opens_with_numbers(row) or _recurs(row, rows[i + 1 :]):
            return i
    return 0


def _opens_with_numbers(row: Row) -> bool:
    return len(row.filled) > 1 and all(map(is_number, row.filled[:2]))


def _has_column_names(row: Row, width: int) -> bool:
    opening = " ".join(simplify(cell) for cell in row.filled[:2])
    plain = "id" in opening or all(map(_THINGS.fullmatch, opening.split()))  # unlike "piano"
    return len(row.cells) <= width and bool(
        named_ends(row.cells)
        or _OPENING_PAIR.fullmatch(opening)
        or (len(row.filled) > 1 and two_kinds_note(*row.filled[:2]) and plain)
    )


def _heads_an_attribute(row: Row, later: list[Row]) -> bool:
    """Whether a word such as `date` stands over cells that all open with a digit."""
    for i, name in enumerate(row.cells[2:], 2):
        below = [cell for other in later for cell in other.cells[i : i + 1] if cell]
        if simplify(name) in _ATTRIBUTE and below and all(cell[0].isdigit() for cell in below):
            return len(row.cells) == max(len(other.cells) for other in later)
    return False


def _recurs(row: Row, later: list[Row]) -> bool:
    """Whether one of the row's first cells is a vertex further down, which no header is."""
    ends = {cell for cell in row.filled[:2] if not is_number(cell)}
    return any(ends & set(other.filled[:2]) for other in later if other.cells != row.cells)


def _count_words_over_numbers(rows: list[Row]) -> int:
    """How many rows at the top have words in the columns that hold numbers below."""
    if len(rows) < 2:
        return 0
    first, body = rows[0], rows[1:]
    has_corner = len(first.filled) > 1 and not first.cells[0]
    if has_corner and all(row.cells[0] for row in body):
        return 1  # the empty corner above row names
    start = next((i for i, row in enumerate(rows) if _opens_with_numbers(row)), len(rows))
    numbers = sum(map(_opens_with_numbers, rows[start:]))
    if start <= MOST_TITLE_ROWS and numbers > 0.5 * (len(rows) - start) > 0:
        while start and (
            any(map(is_number, rows[start - 1].filled[:2]))
            or _recurs(rows[start - 1], rows[start:])
        ):
            start -= 1
        return start
    if _recurs(first, body) or any(map(is_number, first.cells)):
        return 0
    for column, name in enumerate(first.cells):
        below = [row.cells[column] for row in body if row.cells[column : column + 1] > [""]]
        below = [cell for cell in below if not cell.startswith(ERROR_MARK)]
        missing = simplify(name) in _MISSING or name.startswith(ERROR_MARK)
        if not missing and below and all(map(is_number, below)):
            return 1
    return 0
