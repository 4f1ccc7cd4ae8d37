"""Pajek's .net files.

Not through NetworkX, whose reader takes `*Edges` after `*Arcs` for arcs, passes over `*Arcslist`,
and fails where the vertices are not listed.
"""

import re

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, check_shape
from cliquefold.generators.files.formats.attributed import whole_if_all_are
from cliquefold.generators.files.numeric import read_sizes, read_vertex
from cliquefold.generators.files.text import Line, Text, quote
from cliquefold.kernels.memory import require_memory

_FIELD = re.compile(r'"([^"]*)"|(\S+)')
_RELATION = re.compile(r"^[0-9]+\s*:\s*")
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OF_VERTICES = ("*partition", "*vector", "*permutation", "*cluster")
_BYTES_PER_CHARACTER = 60


def read_pajek(text: Text, request: Request) -> Arcs:
    require_memory(_BYTES_PER_CHARACTER * len(text.content), f"reading {text.name}")
    sections = _sections(text, request.notes)
    if not sections or _keyword(opening := sections[0][0]) != "*vertices":
        raise text.error(None, "expected *Vertices and their number")
    n, first_side = (*read_sizes(text, opening, opening.text.split()[1:3] or ["?"]), 0)[:2]
    check_shape((n, n), f"{text.name}, line {opening.number}")
    names: dict[int, str] = {}
    weighted = False
    links: dict[bool, list[tuple[int, int]]] = {False: [], True: []}  # by whether they are arcs
    for heading, *lines in sections:
        keyword = _keyword(heading)
        if heading is not opening and keyword not in _LINKS:
            raise text.error(heading.number, f"the section {quote(heading.text)} is not read")
        _refuse_cut(text, heading, len(lines), first_side or n, n * (len(sections) == 1))
        for row, line in enumerate(lines, 1):
            entry = line.text if heading is opening else _RELATION.sub("", line.text)
            fields = [quoted or bare for quoted, bare in _FIELD.findall(entry)] or [entry]
            try:
                if entry.count('"') % 2 and line.end > len(text.content):
                    raise ValueError("a quote is never closed; is the file cut short?")
                if heading is opening:
                    names[read_vertex(fields[0], n)] = fields[1] if len(fields) > 1 else fields[0]
                else:
                    links["edges" not in keyword] += _links(keyword, fields, row, n, first_side)
            except ValueError as error:
                raise text.error(line.number, str(error)) from None
            weighted |= keyword in ("*arcs", "*edges") and len(fields) > 2
    if weighted:
        request.notes.append("weights ignored")
    labels = np.arange(1, n + 1)
    if names and len(set(names.values())) == n:
        labels = whole_if_all_are(np.array([names[v] for v in labels.tolist()], object))
    elif names:
        request.notes.append("labels are missing or repeated, so the vertices keep their numbers")
    arcs, edges = (np.array(links[key], np.int64).reshape(-1, 2) - 1 for key in (True, False))
    if first_side and request.kind in (None, "bipartite"):
        rows, cols = np.sort(np.r_[arcs, edges], axis=1).T
        if first_side > n or ((rows >= first_side) | (cols < first_side)).any():
            raise text.error(opening.number, "two sides are declared, and an edge is within one")
        sides = labels[:first_side], labels[first_side:]
        return Arcs(
            rows, cols - first_side, (first_side, n - first_side), "bipartite", labels=sides
        )
    named = (labels, labels) if request.kind == "bipartite" else labels
    if not len(arcs):
        return Arcs(edges[:, 0], edges[:, 1], (n, n), "undirected", mirrored=True, labels=named)
    if len(edges):
        request.notes.append("arcs and edges are mixed, so each edge is two arcs")
    tails, heads = np.r_[arcs, edges, edges[edges[:, 0] != edges[:, 1], ::-1]].T
    return Arcs(tails, heads, (n, n), "directed", labels=named)


def _refuse_cut(text: Text, heading: Line, present: int, rows: int, vertices: int) -> None:
    """Vertices need not all be listed, so too few show a cut only where nothing follows them."""
    keyword, count, *_ = *heading.text.lower().split(), ""
    needed = {"*matrix": rows, "*vertices": vertices * bool(present)}.get(keyword, 0)
    if keyword in ("*arcs", "*edges") and re.fullmatch("[0-9]{1,18}", count):
        needed = int(count)
    if present < needed:
        cause = f"{needed:,} lines declared, {present:,} present; is the file cut short?"
        raise text.error(heading.number, cause)


def _keyword(line: Line) -> str:
    return line.text.split()[0].lower()


def _sections(text: Text, notes: list[str]) -> list[list[Line]]:
    sections: list[list[Line]] = []
    aside, values = False, []
    for line in text.lines(comments="%#"):
        if line.text[0] == "*" or not (sections or aside):
            # A project file's partitions and vectors each have a `*Vertices` of their own.
            aside = _keyword(line) in _OF_VERTICES or (aside and _keyword(line) == "*vertices")
            if not aside:
                sections.append([])
            elif (note := "partitions and vectors ignored") not in notes:
                notes.append(note)
        if not aside:
            sections[-1].append(line)
        elif line.text[0] == "*":
            values.append([line])
        else:
            values[-1].append(line)
    for heading, *lines in values:
        if _keyword(heading) == "*vertices":
            [count] = read_sizes(text, heading, heading.text.split()[1:2] or ["?"])
            _refuse_cut(text, heading, sum(len(line.text.split()) for line in lines), 0, count)
    return sections[1:] if sections and _keyword(sections[0][0]) == "*network" else sections


def _links(
    keyword: str, fields: list[str], row: int, n: int, first_side: int
) -> list[tuple[int, int]]:
    if keyword == "*matrix":
        if len(fields) != n - first_side or row > (first_side or n):
            raise ValueError(
                f"the matrix must have {first_side or n} rows of {n - first_side} numbers"
            )
        return [(row, v) for v, value in enumerate(fields, first_side + 1) if float(value)]
    tail, *heads = (read_vertex(each, n) for each in fields[: None if "list" in keyword else 2])
    if not heads and "list" not in keyword:
        raise ValueError("an edge needs two vertices")
    return [(tail, head) for head in heads]
