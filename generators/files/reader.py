"""`read_graph`: unpack, decode, detect the format, and build the graph."""

import glob
import io
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import IO, Any

from cliquefold.generators.files.arcs import Arcs, Request, build_graph, choice
from cliquefold.generators.files.containers import Payload, is_zip, open_beside, unpack
from cliquefold.generators.files.detect import (
    candidate_formats,
    is_webgraph_bits,
    refuse_other_binaries,
)
from cliquefold.generators.files.edge_lists.edge_list import read_edge_list
from cliquefold.generators.files.formats.adjacency import read_adjacency_list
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
from cliquefold.generators.files.formats.typed import (
    TYPED_FORMATS,
    joined_text,
    parts_of,
    read_hif,
    read_typed,
    typed_format,
)
from cliquefold.generators.files.formats.webgraph import (
    properties_name,
    read_webgraph_bits,
    read_webgraph_text,
)
from cliquefold.generators.files.text import Text, decode, read_bytes, read_stream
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
    "hif": read_hif,
}
_OPTIONS = {
    "edgelist": ("header", "delimiter", "columns", "comments", "text_ids", "split"),
    **dict.fromkeys(("parquet", "feather"), ("columns", "text_ids", "split")),
    "xlsx": ("header", "columns", "text_ids", "split"),
    **dict.fromkeys(
        ("adjlist", "sif", "groups", "simplices"), ("header", "delimiter", "comments", "text_ids")
    ),
}
FORMATS = (*_TEXT_READERS, "npz", *TYPED_FORMATS)
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_BYTES_PER_LINE = 48  # two ids, their vertices, and the copies made to join and sort them


def read_graph(
    path: str | os.PathLike[str] | IO[Any],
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
    split: str | None = None,
) -> Graph:
    """Read a graph file, plain or packed. The content decides the format.

    `graph.labels` holds the file's own ids, and `graph.provenance["notes"]` says what was
    assumed or dropped. Each keyword overrides one such assumption.

    Parameters
    ----------
    path : path or open file
        Also a folder of parts, or "-" for standard input.
    kind : {"directed", "undirected", "bipartite"}, optional
        In place of what the file says.
    format : str, optional
        In place of the detected one.
    member : str, optional
        The file to read in a zip or tar, or the sheet of a workbook.
    encoding : str, optional
        For text that is neither Unicode nor Windows-1252.
    keep_zeros : bool
        Take the zeros that a matrix stores as edges.
    header : bool or int, optional
        Whether a table has a header row, or how many lines to skip.
    delimiter : str, optional
        The character between cells; " " is any run of blanks.
    columns : pair of names or positions, optional
        Source and target. Positions count from 0.
    comments : str, optional
        The characters that start a comment line; "#%" by default.
    text_ids : bool
        Take ids as they are written, even if they look like numbers.
    max_bytes : int, optional
        The most that a container may unpack to.
    split : str, optional
        The separator within a cell that lists several vertices.

    Warns
    -----
    GuessWarning
        A table could be read in two ways.

    Raises
    ------
    CliquefoldError
        The file is missing, broken, ambiguous or too large. The message has the line and cause.

    Examples
    --------
    >>> import io
    >>> table = io.StringIO("paper,authors\\nP1,Ada; Ben\\nP2,Ben\\n")
    >>> cf.read_graph(table, "bipartite", split=";").n_arcs
    3
    """
    kind, format = choice("kind", kind, KINDS), choice("format", format, FORMATS)
    if isinstance(delimiter, str):
        delimiter = _DELIMITER_NAMES.get(delimiter.lower(), delimiter)
    request = Request(
        kind, header, delimiter, columns, comments, text_ids, keep_zeros, split, member
    )
    _check_options(request, max_bytes)
    try:
        name, parts = _open(path, member, max_bytes, request)
        if isinstance(path, io.TextIOBase) or isinstance(getattr(path, "encoding", None), str):
            encoding = "utf-8"  # it was decoded when it was opened
        payload = parts[0]
        format, arcs = _read_payload(parts, format, encoding, request)
        provenance: dict[str, Any] = {"source": Path(name).name, "format": format}
        if payload.members:
            provenance["member"] = ":".join(payload.members)
        return build_graph(arcs, payload.name, request, provenance)
    except MemoryError as error:
        if isinstance(error, CliquefoldError):
            raise
        raise TooLargeError(f"{path}: the graph does not fit in the available memory") from None


def _open(
    source: Any, member: str | None, max_bytes: int | None, request: Request
) -> tuple[str, list[Payload]]:
    """Its name, and the file or a folder's parts, unpacked."""
    if hasattr(source, "read") or (isinstance(source, str) and source == "-"):
        name = getattr(source, "name", "standard input" if source == "-" else None)
        name, data = name if isinstance(name, str) else "the open file", read_stream(source)
    else:
        name = str(source)
        with suppress(OSError, RuntimeError):  # `read_bytes` names the cause
            if (folder := Path(name).expanduser()).is_dir() and (
                parts := parts_of(folder, max_bytes)
            ):
                return name, parts
        data = read_bytes(source)
    payload = unpack(name, data, member, max_bytes, request.notes)
    request.file_name, request.sheet = payload.file_name, None if payload.members else member
    request.beside = partial(open_beside, name, payload.members, max_bytes)
    return name, [payload]


def companions_of(path: Path) -> list[Path]:
    """The files beside `path`, or in it, on which its graph may depend."""
    if path.is_dir():
        return sorted(each for each in path.rglob("*") if each.is_file())
    name = Payload(path.name, b"", 0).file_name
    other = properties_name(name) if name.endswith(".graph") else counts_name(name)
    return sorted(path.parent.glob(f"{glob.escape(other)}*")) if other else []


def _read_payload(
    parts: list[Payload], format: str | None, encoding: str | None, request: Request
) -> tuple[str, Arcs]:
    refuse_other_binaries(payload := parts[0])
    if (typed := str(format or typed_format(payload.data))) in TYPED_FORMATS:
        return typed, read_typed(parts, _suitable([typed], payload.name, request)[0], request)
    if is_webgraph_bits(payload, format, request):
        _suitable(["webgraph"], payload.name, request)
        return "webgraph", read_webgraph_bits(payload, request)
    if format == "npz" or (format is None and is_zip(payload.data)):
        return _suitable(["npz"], payload.name, request)[0], read_npz(payload, request)
    if len(parts) > 1 or payload.folders:
        text = joined_text(parts, encoding, request)
    else:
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
    if request.split is not None and not (isinstance(request.split, str) and request.split):
        raise ParameterError(f"split= is the text between members, not {request.split!r}")
    if not isinstance(request.comments, str | None):
        raise ParameterError(f"comments= is a string of characters, not {request.comments!r}")
    if max_bytes is not None and not (isinstance(max_bytes, int) and max_bytes > 0):
        raise ParameterError(f"max_bytes= is a positive whole number, not {max_bytes!r}")
