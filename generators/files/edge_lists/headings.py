"""The few headings that are conventions. All else about a table is decided from its values."""

import re

_NODE = "(node|vertex|user|entity|id|name|label|index|uri|curie)*"
# Source and target, in order of trust. The last two pairs may also be times.
_ENDS = (
    ("source|src|origin|sender|parent", "target|tgt|dst|dest|destination|receiver|child"),
    ("subject|subj", "object|obj"),
    ("from", "to"),
    ("start", "end"),
)
_TRIPLES = ("head|h|s", "tail|t|o")  # only around a relation, as an arc ends at its head
_SIDE = "(user|person|customer|author|actor|item|movie|product|book|paper|tag|group)s?(id)?"
_OPENING_PAIR = re.compile(rf"u v|i j|row col(umn)?|head tail|tail head|left right|{_SIDE} {_SIDE}")
_NUMBERED = re.compile(r"(entity|node|vertex|gene|protein|interactor)[12ab](id)?")
_RELATION = re.compile(
    rf"(relation(ship)?|rel|predicate|pred|property|interaction|[rp])(type|{_NODE})"
)
_LINK = re.compile(r"(edge|link)?(type|label|kind)|edge|link")
_ATTRIBUTE = re.compile("w|weight|value|score|rating|count|time|timestamp|date")
ROW_NUMBER = re.compile("|id|index|edge|edgeid|no|unnamed0")
LIST = re.compile(r"(out|in)?(neighbou?rs|adjacen(t|cy)|adj|targets|members)(list|ids)?")


def simplify(name: str) -> str:
    """A column's name without case, blanks or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def named_ends(names: list[str]) -> tuple[int, int] | None:
    """The columns called source and target, or the like, if there are both."""
    simple = list(map(simplify, names))
    related = any(map(_RELATION.fullmatch, simple)) or any(map(_LINK.fullmatch, simple[1:2]))
    pairs = [*_ENDS, _TRIPLES] if related else _ENDS

    def called(words: str) -> list[int]:
        return [i for i, n in enumerate(simple) if re.fullmatch(f"{_NODE}({words}){_NODE}", n)]

    sources, targets = ([i for pair in pairs for i in called(pair[side])] for side in (0, 1))
    if sources and targets:
        return sources[0], targets[0]
    numbered = [i for i, name in enumerate(simple) if _NUMBERED.fullmatch(name)]
    return (numbered[0], numbered[1]) if len(numbered) == 2 < len(simple) else None


def may_be_times(*names: str) -> bool:
    return all(simplify(name) in ("start", "end", "from", "to") for name in names)


def opens_with_pair(names: list[str]) -> bool:
    """As `u,v` does, `team1,team2`, `follower,followee` or `userId,movieId`."""
    first, second, *_ = *map(simplify, names), "", ""
    pair = f"{first} {second}"
    alike = re.fullmatch(r"([a-z]{2,})(1 \1[2]|a \1b|u \1v|er \1(ee|ed|ing)|ing \1ed)", pair)
    ids = len(names) > 1 and all(map(names_id, names[:2]))
    return bool(alike or ids or _OPENING_PAIR.fullmatch(pair))


def names_id(name: str) -> bool:
    """Such as `user_id` and `userId`, and unlike `David`."""
    return bool(re.search(r"(?i:[^a-z]id)$|[a-z]I[dD]$", name))


def names_attribute(name: str, between: bool = False) -> bool:
    """A weight, a time or a relation. A column `between` two others may be a type too."""
    simple = simplify(name)
    relation = (len(simple) > 1 and _RELATION.fullmatch(simple)) or (
        between and _LINK.fullmatch(simple)
    )
    return bool(_ATTRIBUTE.fullmatch(simple) or relation)


def two_kinds_note(source: str, target: str) -> list[str]:
    """For columns such as userId and movieId, whose ids would be taken for the same vertices."""
    first, second = simplify(source), simplify(target)
    if min(len(first), len(second)) < 3 or first[:3] == second[:3] or named_ends([source, target]):
        return []
    return [
        f"{source!r} and {target!r} are read as one set of vertices; if they are two kinds of "
        'thing, pass kind="bipartite"'
    ]
