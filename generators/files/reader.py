"""`read_graph`: unpack, decode, detect the format, and build the graph."""

import glob
import os
from collections.abc import Callable, Sequence
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

from cliquefold.generators.files.arcs import Arcs, Request, build_graph, choice
from cliquefold.generators.files.containers import Payload, is_zip, open_beside, unpack
from cliquefold.generators.files.detect import (
    candidate_formats,
    is_webgraph_bits,
    refuse_other_binaries,
)
from cliquefold.generators.files.edge_lists.adjacency import read_adjacency_list
from cliquefold.generators.files.edge_lists.edge_list import read_edge_list
from cliquefold.generators.files.formats.attributed import read_gml
from cliquefold.generators.files.formats.dimacs import read_dimacs
from cliquefold.generators.files.formats.graphml import read_graphml
from cliquefold.generators.files.formats.groups import (
    counts_name,
    read_groups,
    read_hmetis,
    read_simplices,
)
from cliquefold.generators.files.formats.konect import read_konect
from cliquefold.generators.files.formats.matrix_market import read_matrix_market
from cliquefold.generators.files.formats.metis import read_metis
from cliquefold.generators.files.formats.npz import read_npz
from cliquefold.generators.files.formats.pajek import read_pajek
from cliquefold.generators.files.formats.webgraph import (
    properties_name,
    read_webgraph_bits,
    read_webgraph_text,
)
from cliquefold.generators.files.text import Text, decode, read_bytes
from cliquefold.kernels.errors import CliquefoldError, FormatError, ParameterError, TooLargeError
from cliquefold.kernels.graphs import KINDS, Graph
from cliquefold.kernels.memory import require_memory

_TEXT_READERS: dict[str, Callable[[Text, Request], Arcs]] = {
    "mtx": read_matrix_market,
    "edgelist": read_edge_list,
    "konect": read_konect,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "adjlist": read_adjacency_list,
    "sif": partial(read_adjacency_list, relations=True),
    "graphml": read_graphml,
    "gml": read_gml,
    "pajek": read_pajek,
    "groups": read_groups,
    "simplices": read_simplices,
    "hmetis": read_hmetis,
    "webgraph": read_webgraph_text,
}
_OPTIONS = {
    "edgelist": ("header", "delimiter", "columns", "comments", "text_ids"),
    **dict.fromkeys(
        ("adjlist", "sif", "groups", "simplices"), ("header", "delimiter", "comments", "text_ids")
    ),
}
FORMATS = (*_TEXT_READERS, "npz")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_BYTES_PER_LINE = 48  # two ids, their vertices, and the copies made to join and sort them


def read_graph(
    path: str | os.PathLike[str],
    kind: str | None = None,
    *,
    format: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    keep_zeros: bool = False,
    header: bool | int | None = None,
    delimiter: str | None = None,
    columns: Sequence[int | str] | None = None,
    comments: str | None = None,
    text_ids: bool = False,
    max_bytes: int | None = None,
) -> Graph:
    """Read a graph file, plain or in gz, bz2, xz, zip or tar. The content decides the format.

    `graph.labels` holds the file's own ids, and `graph.provenance["notes"]` says what was
    assumed or dropped. Each keyword overrides one such assumption.

    Args:
        path: The file.
        kind: "directed", "undirected" or "bipartite", in place of what the file says.
        format: One of `FORMATS`.
        member: The file to read in a zip or tar.
        encoding: The text encoding, for a file that is neither Unicode nor Windows-1252.
        keep_zeros: Take the zeros that a matrix stores as edges.
        header: Lists of edges, groups or neighbours: whether there is a header row, or how many
            lines to skip.
        delimiter: The same: the character between cells; " " is any run of blanks.
        columns: Edge lists: source and target, by name or by position from 0.
        comments: The same: the characters that start a comment line; "#%" by default.
        text_ids: The same: take ids as they are written, even if they look like numbers.
        max_bytes: The most that a container may unpack to.

    Raises:
        FormatError: The file is broken or ambiguous; the message has file, line and cause.
        ParameterError: The file cannot be opened, or an argument does not suit it.
        TooLargeError: The graph is beyond the limits or the available memory.
    """
    kind, format = choice("kind", kind, KINDS), choice("format", format, FORMATS)
    if isinstance(delimiter, str):
        delimiter = _DELIMITER_NAMES.get(delimiter.lower(), delimiter)
    request = Request(kind, header, delimiter, columns, comments, text_ids, keep_zeros)
    _check_options(request, max_bytes)
    try:
        payload = unpack(str(path), read_bytes(path), member, max_bytes, request.notes)
        request.file_name = payload.file_name
        request.beside = partial(open_beside, str(path), payload.members, max_bytes)
        format, arcs = _read_payload(payload, format, encoding, request)
        provenance: dict[str, Any] = {"source": Path(path).name, "format": format}
        if payload.members:
            provenance["member"] = ":".join(payload.members)
        return build_graph(arcs, payload.name, request, provenance)
    except MemoryError as error:
        if isinstance(error, CliquefoldError):
            raise
        raise TooLargeError(f"{path}: the graph does not fit in the available memory") from None


def companions_of(path: Path) -> list[Path]:
    """The files beside `path` on which its graph may depend."""
    name = Payload(path.name, b"", 0).file_name
    other = properties_name(name) if name.endswith(".graph") else counts_name(name)
    return sorted(path.parent.glob(f"{glob.escape(other)}*")) if other else []


def _read_payload(
    payload: Payload, format: str | None, encoding: str | None, request: Request
) -> tuple[str, Arcs]:
    refuse_other_binaries(payload)
    if is_webgraph_bits(payload, format, request):
        _suitable(["webgraph"], payload.name, request)
        return "webgraph", read_webgraph_bits(payload, request)
    if format == "npz" or (format is None and is_zip(payload.data)):
        return _suitable(["npz"], payload.name, request)[0], read_npz(payload, request)
    text = decode(payload.data, payload.name, encoding, request.notes)
    payload.data = b""  # let go of the bytes before the arrays grow
    if not text.content or text.content.isspace():
        raise text.error(None, "the file is empty")
    require_memory(_BYTES_PER_LINE * text.n_line_ends, f"reading {text.name}")

    formats = [format] if format else candidate_formats(text, payload)
    if formats == ["sif"] and request.columns is not None and not format:
        formats = ["edgelist"]
    *doubtful, last = _suitable(formats, text.name, request)
    for name in doubtful:
        try:
            arcs = _TEXT_READERS[name](text, request)
        except (FormatError, TooLargeError):
            continue
        request.notes.append(f"read as {name}, whose counts it fits (format={last!r} overrides)")
        return name, arcs
    return last, _TEXT_READERS[last](text, request)


def _suitable(formats: list[str], name: str, request: Request) -> list[str]:
    """Those of `formats` to which the caller's options apply."""
    given = [
        option
        for option in _OPTIONS["edgelist"]
        if getattr(request, option) is not (False if option == "text_ids" else None)
    ]
    suitable = [each for each in formats if set(given) <= set(_OPTIONS.get(each, ()))]
    if not suitable:
        unfit = next(option for option in given if option not in _OPTIONS.get(formats[0], ()))
        raise ParameterError(
            f"{name}: {unfit}= applies to edge lists, and this file is {formats[0]} "
            "(format='edgelist' overrides)"
        )
    return suitable


def _check_options(request: Request, max_bytes: int | None) -> None:
    header, delimiter, columns = request.header, request.delimiter, request.columns
    if header is not None and not (isinstance(header, int) and 0 <= header < 2**31):
        raise ParameterError(f"header= is True, False or a number of lines, not {header!r}")
    if delimiter not in (None, "::") and not (
        isinstance(delimiter, str) and len(delimiter) == 1 and delimiter not in '"\r\n\0'
    ):
        raise ParameterError(
            f"delimiter= is '::' or one character other than a quote, not {delimiter!r}"
        )
    if columns is not None and not (
        isinstance(columns, tuple | list)
        and len(columns) == 2
        and all(isinstance(column, Integral | str) for column in columns)
    ):
        raise ParameterError(f"columns= is a pair of names or positions, not {columns!r}")
    if not isinstance(request.comments, str | None):
        raise ParameterError(f"comments= is a string of characters, not {request.comments!r}")
    if max_bytes is not None and not (isinstance(max_bytes, int) and max_bytes > 0):
        raise ParameterError(f"max_bytes= is a positive whole number, not {max_bytes!r}")
