"""DIMACS: `p edge n m` with `e u v` lines, `p sp n m` and its kin with `a u v w` lines.

The PACE challenges use the same header over edges without a letter. `p ocr` has two sides, and
`p hs` and `p htd` have a group on each line.
"""

import re
from itertools import islice

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, check_shape
from cliquefold.generators.files.formats.groups import read_numbered_groups
from cliquefold.generators.files.numeric import read_rows, read_sizes, split_fields
from cliquefold.generators.files.text import Block, Line, Text, quote

_PROBLEM_LINE = re.compile(r"p[\s,;]+[a-z]\S*([\s,;]+-?[0-9]+){2,}[\s,;]*$", re.IGNORECASE)
_COMMENT = "cC%#"
_UNDIRECTED: tuple[str, ...] = ("edge", "edges", "col", "clq", "clique", "graph", "mis", "vc")
_UNDIRECTED += ("tw", "td", "tdp", "tww", "ds", "cep", "ce", "cc", "fvs", "fill")  # PACE's
_HYPERGRAPHS = ("hs", "htd")
_DIRECTED = ("sp", "max", "min", "asn")
# Comments, and lines about vertices: weights, sources and sinks, coordinates, parameters.
_NO_EDGE = re.compile(r"(?mi)^[^\S\n]*(?:[c%#]|[nvdx]\b).*")


def find_problem_line(text: Text) -> Line | None:
    line = next(text.lines(comments=_COMMENT), None)
    return line if line and _PROBLEM_LINE.match(line.text[:1000]) else None


def read_dimacs(text: Text, request: Request) -> Arcs:
    line = find_problem_line(text)
    if line is None:
        first = next(text.lines(comments=_COMMENT), None)
        raise text.error(first and first.number, "expected a problem line such as 'p edge 5 3'")
    _, problem, *fields = split_fields(line.text.lower().replace(",", " "))
    if problem == "ocr":
        return _read_two_sides(text, line, read_sizes(text, line, fields), request)
    if problem in _HYPERGRAPHS:
        n, declared = read_sizes(text, line, fields[:2])
        body = Text(
            text.name, text.content[: line.end] + _NO_EDGE.sub("", text.content[line.end :])
        )
        return read_numbered_groups(body, line, (declared, n), int(problem == "htd"), request)
    if problem not in _UNDIRECTED + _DIRECTED:
        raise text.error(line.number, f"the DIMACS problem {quote(problem)} is not read as a graph")
    n, declared = read_sizes(text, line, fields[:2])
    check_shape((n, n), f"{text.name}, line {line.number}")

    undirected = problem in _UNDIRECTED
    letter = "e" if undirected else "a"
    blocks = (_bare_edges(block, letter) for block in text.blocks(line.end))
    edges, _ = read_rows(text, blocks, (n, n))
    if len(edges) != declared:
        counts = f"{declared:,} edges declared, {len(edges):,} present"
        # Published files differ on whether the two directions of an edge count twice.
        if not undirected or (declared != 2 * len(edges) and len(edges) != 2 * declared):
            cut = "; is the file cut short?" if len(edges) < declared else ""
            raise text.error(line.number, counts + cut)
        request.notes.append(f"{counts}: taken as counted in both directions, not as cut short")
    if re.search(r"\n[nN]\s", text.content):
        request.notes.append("vertex weights and roles ('n' lines) ignored")
    edge = next(text.lines(line.end, comments=_COMMENT + "nvdxNVDX"), None)
    if edge and len(split_fields(edge.text.lstrip("aeAE"))) > 2:
        request.notes.append("edge weights ignored")
    kind = "undirected" if undirected else "directed"
    return Arcs(edges[:, 0], edges[:, 1], (n, n), kind, mirrored=undirected, from_one=True)


def _read_two_sides(text: Text, line: Line, sizes: list[int], request: Request) -> Arcs:
    """`p ocr n0 n1 m [cutwidth]`; with a cutwidth, an order of the vertices comes first."""
    if len(sizes) not in (3, 4):
        raise text.error(line.number, "expected 'p ocr n0 n1 m'")
    rows, cols, declared = sizes[:3]
    check_shape((n := rows + cols, n), f"{text.name}, line {line.number}")
    order = list(islice(text.lines(line.end, comments=_COMMENT), n * (len(sizes) == 4)))
    blocks = (_bare_edges(block, "e") for block in text.blocks((order or [line])[-1].end))
    edges = np.sort(read_rows(text, blocks, (n, n), 0, declared)[0], axis=1)
    if len(edges) < declared:
        counts = f"{declared:,} edges declared, {len(edges):,} present"
        raise text.error(line.number, f"{counts}; is the file cut short?")
    if ((edges[:, 0] >= rows) | (edges[:, 1] < rows)).any():
        raise text.error(None, f"an edge does not join 1..{rows} to {rows + 1}..{n}")
    if request.kind not in (None, "bipartite"):
        return Arcs(edges[:, 0], edges[:, 1], (n, n), "bipartite", mirrored=True, from_one=True)
    labels = np.arange(1, rows + 1), np.arange(rows + 1, n + 1)
    return Arcs(edges[:, 0], edges[:, 1] - rows, (rows, cols), "bipartite", labels=labels)


def _bare_edges(block: Block, letter: str) -> Block:
    """`block` with only the numbers of its edge lines, each on the line where it was."""
    lines = "\n" + block.text
    if lines.count(f"\n{letter} ") == lines.count("\n"):
        return block._replace(text=lines.replace(f"\n{letter} ", "\n")[1:])
    tag = rf"(?mi)^[^\S\n]*{letter}[ \t,;]+(?=\S)"
    return block._replace(text=re.sub(tag, "", _NO_EDGE.sub("", block.text)))
