"""KONECT's `out.*` files: `% sym|asym|bip weights`, an optional `% m n1 n2`, then edges."""

import re

from cliquefold.generators.files.arcs import MAX_VERTICES, Arcs, Request, check_shape
from cliquefold.generators.files.numeric import read_body, split_fields
from cliquefold.generators.files.text import Text

FIRST_LINE = re.compile(r"%\s*(sym|asym|bip)([\s,;]+[\w-]+)?[\s,;]*$", re.IGNORECASE)
_SIZE_LINE = re.compile(r"%\s*([0-9]{1,30})[\s,;]+([0-9]{1,30})(?:[\s,;]+([0-9]{1,30}))?[\s,;]*$")
_KINDS = {"sym": "undirected", "asym": "directed", "bip": "bipartite"}


def read_konect(text: Text, request: Request) -> Arcs:
    lines = text.lines()
    first, second = next(lines), next(lines, None)
    if not (structure := FIRST_LINE.match(first.text)):
        raise text.error(first.number, "a KONECT file starts with '% sym', '% asym' or '% bip'")
    kind = _KINDS[structure[1].lower()]

    declared, shape = None, (MAX_VERTICES, MAX_VERTICES)
    if second and (sizes := _SIZE_LINE.match(second.text)):
        declared = int(sizes[1])
        shape = _shape(int(sizes[2]), int(sizes[3] or sizes[2]), kind)
        check_shape(shape, f"{text.name}, line {second.number}")
    edges, _ = read_body(text, first.end, shape)
    rows, cols = edges.T

    if declared is None:
        shape = _shape(int(rows.max(initial=-1)) + 1, int(cols.max(initial=-1)) + 1, kind)
        check_shape(shape, text.name)
    elif second and len(edges) < declared:
        raise text.error(
            second.number,
            f"{declared:,} edges declared, {len(edges):,} present; is the file cut short? "
            "(format='edgelist' reads what is there)",
        )
    elif len(edges) > declared:
        request.notes.append(f"{declared:,} edges declared, {len(edges):,} present and read")
    edge = next(text.lines(comments="%#"), None)
    if edge and len(split_fields(edge.text)) > 2:
        request.notes.append("weights and times ignored: every line is an edge")
    return Arcs(rows, cols, shape, kind, from_one=True)


def _shape(n_rows: int, n_cols: int, kind: str) -> tuple[int, int]:
    n = max(n_rows, n_cols)
    return (n_rows, n_cols) if kind == "bipartite" else (n, n)
