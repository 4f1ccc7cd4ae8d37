"""WebGraph: the bits of NAME.graph with NAME.properties, or the text of NAME.graph-txt."""

import re
from pathlib import PurePosixPath

import numpy as np

from cliquefold.generators.files.arcs import MAX_VERTICES, Arcs, Request, check_shape
from cliquefold.generators.files.containers import Payload
from cliquefold.generators.files.numeric import numbered_lists, read_sizes, split_fields
from cliquefold.generators.files.text import Text, decode, quote
from cliquefold.kernels.codecs.webgraph import Coding, decode_webgraph
from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.memory import require_memory

_PROPERTY = re.compile(r"(?m)^[ \t]*(\w+)[ \t]*[=:](.*)")
_READABLE = {"compressionflags": "", "version": "0", "endianness": "big"}
_LARGEST_ZETA_K = 31
_BYTES_PER_ARC = 24


def properties_name(graph_name: str) -> str:
    return f"{PurePosixPath(graph_name).stem}.properties"


def read_webgraph_bits(payload: Payload, request: Request) -> Arcs:
    if (beside := request.beside(name := properties_name(request.file_name))) is None:
        raise FormatError(
            f"{payload.name}: binary data; as a WebGraph it needs {name}, which is not beside it"
        )
    coding = _read_coding(decode(beside.data, beside.name, None, []))
    require_memory(_BYTES_PER_ARC * coding.arcs, f"{payload.name}: a graph of {coding.arcs:,} arcs")
    try:
        indptr, indices = decode_webgraph(payload.data, coding)
    except FormatError as error:
        raise FormatError(f"{payload.name}: a damaged WebGraph: {error}") from None
    return _as_arcs(np.diff(indptr), indices, request)


def read_webgraph_text(text: Text, request: Request) -> Arcs:
    line = next(text.lines(comments="#%"), None)
    if line is None or len(fields := split_fields(line.text)) != 1:
        raise text.error(line and line.number, "a WebGraph text opens with its number of vertices")
    [n] = read_sizes(text, line, fields)
    check_shape((n, n), f"{text.name}, line {line.number}")
    successors, degrees, numbers = numbered_lists(text, line.end, 0, n - 1, "a vertex")
    if len(degrees) < n:
        raise text.error(
            line.number, f"{n:,} vertices declared, {len(degrees):,} present; is it cut short?"
        )
    if degrees[n:].any():
        raise text.error(
            int(numbers[n + np.argmax(degrees[n:] > 0)]),
            f"more than the {n:,} vertices declared (a blank line is a vertex too)",
        )
    return _as_arcs(degrees[:n], successors, request)


def _read_coding(text: Text) -> Coding:
    said = {key.lower(): value.strip() for key, value in _PROPERTY.findall(text.content)}
    said.setdefault("zetak", "3")
    for key, readable in _READABLE.items():
        if said.get(key, readable).lower() != readable:
            raise text.error(None, f"{key} {quote(said[key])} is not read, only {readable!r}")
    if not said.get("graphclass", "BVGraph").endswith("BVGraph"):
        raise text.error(None, f"graphclass {said['graphclass']!r:.80} is not read, only BVGraph")
    for key in Coding._fields:
        if not re.fullmatch("[0-9]{1,18}", said.get(key, "")):
            raise text.error(None, f"{key} is missing, or is no whole number")
    coding = Coding(*(int(said[key]) for key in Coding._fields))
    check_shape((coding.nodes, coding.nodes), text.name)
    if coding.arcs > coding.nodes**2:
        raise text.error(None, f"{coding.nodes:,} nodes cannot have {coding.arcs:,} arcs")
    if not 1 <= coding.zetak <= _LARGEST_ZETA_K or coding.minintervallength > MAX_VERTICES:
        raise text.error(None, "zetak or minintervallength is out of range")
    return coding


def _as_arcs(degrees: np.ndarray, successors: np.ndarray, request: Request) -> Arcs:
    labels = np.arange(n := len(degrees))
    rows = np.repeat(labels.astype(np.int32), degrees)
    sides = (labels, labels) if request.kind == "bipartite" else labels
    return Arcs(rows, successors, (n, n), "directed", labels=sides)
