"""Which format a file has: from its content, or where that cannot tell, from its name."""

import re
from itertools import islice

from cliquefold.generators.files.arcs import Request
from cliquefold.generators.files.containers import Payload
from cliquefold.generators.files.declarations import edge_list_declaration
from cliquefold.generators.files.formats import konect, metis, webgraph
from cliquefold.generators.files.formats.dimacs import find_problem_line
from cliquefold.generators.files.formats.matrix_market import find_banner
from cliquefold.generators.files.text import Text, decode_opening, is_binary
from cliquefold.kernels.errors import FormatError

_VIA_NETWORKX = "read it with NetworkX or igraph and pass that to cliquefold.as_graph"
_OTHER_BINARY = {
    b"\x93NUMPY": "a NumPy array; load it and pass it to cliquefold.as_graph",
    b"MATLAB ": "a MATLAB file; load it with scipy.io and pass the matrix to cliquefold.as_graph",
    b"\x89HDF": "an HDF5 file; load the matrix and pass it to cliquefold.as_graph",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as xlsx or CSV",
    b"7z\xbc\xaf": "packed with 7-Zip; unpack it first",
    b"Rar!\x1a": "packed with RAR; unpack it first",
    b"%PDF-": "a PDF document",
}
_BY_OPENING = {
    r"(<(\?xml|!--|!doctype graphml)(?s:.*))?<(\w+:)?graphml\b|<\?xml(?s:.*)<!entity": "graphml",
    r"((creator|version)\s.*\s+){0,2}graph\s*\[": "gml",
    r"\*(vertices|network|partition|vector|permutation|cluster)\s": "pajek",
}
# Much of these would pass for an edge list with names as ids.
_OTHER_TEXT = {
    r"<(!doctype html|html)": "a web page; did a download fail?",
    r"<(\?xml|gexf)": f"XML other than GraphML, such as GEXF; {_VIA_NETWORKX}",
    r'\{\s*"|\[\s*[\[{"]': f"JSON; {_VIA_NETWORKX}",
    r'(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{(?![\'}])': f"Graphviz DOT; {_VIA_NETWORKX}",
    r"dl[\s,]+n\s*=": f"UCINET DL; {_VIA_NETWORKX}",
    r".*\n.*\n[rcpiq][suhzr][ae] {8,}[0-9]": "Harwell-Boeing; get its Matrix Market form",
    r"version https://git-lfs": "a Git LFS pointer; fetch the real file with git lfs pull",
}
_METIS_SUFFIXES = (".graph", ".metis", ".chaco")
_BY_NAME = {
    r"hyperedges-.*": "groups",
    r".*-simplices(\.txt)?": "simplices",
    r".*\.hgr": "hmetis",
    r".*\.adjlist": "adjlist",
    r".*\.sif": "sif",
    r".*\.graph-txt": "webgraph",
}
_COMPANIONS = {r"(.*)-nverts\.txt": "-simplices.txt", r"(.*)\.properties": ".graph"}
_OPENING_BYTES = 1 << 16
_EDGE_LIST_SUFFIXES = (".edges", ".edgelist", ".el", ".csv", ".tsv")


def refuse_other_binaries(payload: Payload) -> None:
    for magic, what in _OTHER_BINARY.items():
        if payload.data.startswith(magic):
            raise FormatError(f"{payload.name}: this is {what}")


def is_webgraph_bits(payload: Payload, format: str | None, request: Request) -> bool:
    """`.graph` is also METIS's suffix, and `webgraph` also the name of a text format."""
    if format != "webgraph" and (format or payload.suffix != ".graph"):
        return False
    opening = decode_opening(payload.data[:_OPENING_BYTES], payload.name)
    line = next(opening.lines(comments="#%"), None)
    if line and re.fullmatch(r"[0-9][0-9\s,;]*", line.text) and not is_binary(opening):
        return False
    properties = webgraph.properties_name(payload.file_name)
    return is_binary(opening) or request.beside(properties) is not None


def candidate_formats(text: Text, payload: Payload) -> list[str]:
    """The formats to try, in order. Only METIS, which has no mark, can leave two."""
    if edge_list_declaration(text):
        return ["edgelist"]
    first = next(text.lines())
    # A damaged banner is a broken Matrix Market file, not a comment above an edge list.
    if find_banner(text) or re.match(r"%.{0,30}\b(coordinate|array)\s+\w+\s+\S+$", first.text):
        return ["mtx"]
    if konect.FIRST_LINE.match(first.text[:1000]):
        return ["konect"]
    if find_problem_line(text):
        return ["dimacs"]
    if (line := next(text.lines(comments="#%"), None)) is None:
        return ["edgelist"]
    opening = text.content[line.start : line.start + _OPENING_BYTES].lstrip()
    if opening.startswith("{") and '"incidences"' in text.content:
        return ["hif"]
    for pattern, format in _BY_OPENING.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return [format]
    for pattern, what in _OTHER_TEXT.items():
        if re.match(pattern, opening[:1000], re.IGNORECASE):
            raise text.error(line.number, f"this is {what}")
    if _has_dimacs_edges(text):
        return ["dimacs"]
    for pattern, format in _BY_NAME.items():
        if re.fullmatch(pattern, payload.file_name, re.IGNORECASE):
            return [format]
    for pattern, ending in _COMPANIONS.items():
        if (named := re.fullmatch(pattern, payload.file_name)) and len(line.text.split()) == 1:
            raise text.error(None, f"this goes with {named[1]}{ending}, which is the file to read")
    return _metis_or_edge_list(text, payload.suffix)


def _has_dimacs_edges(text: Text) -> bool:
    """Whether this is DIMACS with a damaged or missing problem line."""
    lines = [line.text for line in islice(text.lines(comments="cCpP#%"), 20)]
    return len(lines) > 1 and all(re.match(r"e +[0-9]+ +[0-9]+$", line) for line in lines)


def _metis_or_edge_list(text: Text, suffix: str) -> list[str]:
    if (header := metis.first_line(text)) is None:
        return ["edgelist"]
    fields = header.text.split()
    rows = islice(text.lines(header.end, comments="#%"), 200)
    uniform = all(len(row.text.split()) == len(fields) for row in rows)
    named_so = suffix in _METIS_SUFFIXES
    if suffix not in _EDGE_LIST_SUFFIXES and metis.is_cut_short(text, named_so):
        return ["metis"]
    if named_so and (not uniform or fields[1] == "0"):
        return ["metis"]
    if (
        max(map(len, fields)) > 10
        or not int(fields[1])
        or (uniform and suffix in _EDGE_LIST_SUFFIXES)
    ):
        return ["edgelist"]
    # A line per vertex: spare a long edge list the attempt, which would fail.
    n, n_lines = int(fields[0]), text.n_line_ends - header.number + 1
    plausible = n <= n_lines <= 2 * n + 10 if uniform else n_lines <= 2 * n + 1000
    return ["metis", "edgelist"] if plausible or suffix in _METIS_SUFFIXES else ["edgelist"]
