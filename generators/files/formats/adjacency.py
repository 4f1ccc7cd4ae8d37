"""Adjacency lists: a vertex and then its neighbours on each line. SIF has a relation between."""

import re
from itertools import islice

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request
from cliquefold.generators.files.declarations import kind_in_words
from cliquefold.generators.files.edge_lists.ragged import add_ids, id_lines, number_ids
from cliquefold.generators.files.edge_lists.vertex_ids import VertexIds
from cliquefold.generators.files.text import Text

_NAME = r"(?m)^([ \t]*[^\s:#%]+)"
# As in `7: 1 2` and `7 -> [1, 2]`; `7:1,2`; and a tab between `7` and `1,2`.
_OWNERS = (
    re.compile(_NAME + r"[ \t]*(?::|->)(?:[ \t]*[\[{](.*)[\]}],?[ \t]*$|(?=\s|$))"),
    re.compile(_NAME + r":([^:\n]*)$"),
    re.compile(r"(?m)^([^\t\n,#%]+)(?:\t([^\t\n ]*))?$"),
)
_SAMPLED_LINES = 200


def read_adjacency_list(text: Text, request: Request, relations: bool = False) -> Arcs:
    first = next(text.lines(comments="#%"), None)
    declared = kind_in_words(text.content[: first.start]) if first else None
    if request.comments is None and " # " in text.content:  # then a # is no hashtag
        text = Text(text.name, re.sub(r"(?m)[ \t]+#.*", "", text.content))  # as NetworkX does
    if not request.text_ids and not relations:
        text = _with_plain_owners(text, request.delimiter)
    owners = VertexIds()
    others = VertexIds() if (request.kind or declared) == "bipartite" else owners
    lengths = []
    for ids, counts in id_lines(text, request):
        if relations:
            if (counts == 2).any():
                raise text.error(
                    None, "a line has two fields; SIF has source, relation and targets"
                )
            ids, counts = (
                np.delete(ids, (np.cumsum(counts) - counts + 1)[counts > 1]),
                counts - (counts > 1),
            )
        lengths.append(counts)
        if others is owners:
            add_ids(owners, ids)
        else:
            add_ids(owners, ids[np.cumsum(counts) - counts])
            add_ids(others, np.delete(ids, np.cumsum(counts) - counts))
    counts = np.concatenate([np.empty(0, np.int64), *lengths])
    labels, rows = number_ids(text, owners, request)
    if others is owners:
        starts, n = np.cumsum(counts) - counts, len(labels)
        tails, heads = np.repeat(rows[starts], counts - 1), np.delete(rows, starts)
        return Arcs(tails, heads, (n, n), declared, labels=labels)
    col_labels, cols = number_ids(text, others, request)
    shape = len(labels), len(col_labels)
    return Arcs(np.repeat(rows, counts - 1), cols, shape, declared, labels=(labels, col_labels))


def _with_plain_owners(text: Text, delimiter: str | None) -> Text:
    """Each line's vertex is parted from its neighbours as these are from each other."""
    lines = [line.text for line in islice(text.lines(comments="#%"), _SAMPLED_LINES)]
    commas = not delimiter and any("," in line for line in lines)
    for owner in _OWNERS[: None if commas else -1]:
        if lines and all(map(owner.match, lines[: 1 if owner is _OWNERS[0] else None])):
            separator = delimiter or ("," if "," in text.content else " ")
            joined = r"\g<1>" + separator.replace("\\", r"\\") + r"\g<2>"
            return Text(text.name, owner.sub(joined, text.content))
    return text
