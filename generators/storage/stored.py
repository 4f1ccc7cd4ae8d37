"""`save` and `load`: choose the format, and let no unchecked graph out."""

import os
from pathlib import Path

from cliquefold.generators.files.atomic import as_path, atomic_file
from cliquefold.generators.files.containers import DAMAGE, peek, unpack
from cliquefold.generators.files.output import PACKED_SUFFIXES, format_suffix
from cliquefold.generators.files.text import decode, decode_opening, read_bytes
from cliquefold.generators.files.writer import WRITTEN_SUFFIXES
from cliquefold.generators.storage.archive import is_archive, read_archive, write_archive
from cliquefold.generators.storage.tripartite import (
    find_size_line,
    read_tripartite,
    write_tripartite,
)
from cliquefold.kernels.checks import flag
from cliquefold.kernels.errors import CliquefoldError, FormatError, ParameterError, TooLargeError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph

SUFFIX = ".cfold"
_OPENING_BYTES = 1 << 16


def save(graph: Representation, path: str | os.PathLike[str], *, packed: bool = True) -> list[str]:
    """Store `graph` as it is, atomically, with its labels, provenance and trace.

    The usual suffix is .cfold. A path that ends in .mtx gets the tripartite format of the CPGC
    authors. `packed=False` stores raw arrays (format 1): larger, and quicker to write. Returns a
    note for each thing that the file cannot hold.

    Parameters
    ----------
    graph : Representation
    path : path
    packed : bool

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.save(path, "path.cfold")
    []
    """
    check_graph(graph)
    check_suffix(path)
    flag("packed", packed)
    if format_suffix(path) == ".mtx":
        return write_tripartite(graph, path)
    with atomic_file(path) as file:
        return write_archive(graph, file, packed)


def check_suffix(path: str | os.PathLike[str]) -> None:
    """Refuse a name that promises another format than `save` writes."""
    suffix = as_path(path).suffix.lower()
    if suffix in (*WRITTEN_SUFFIXES, *PACKED_SUFFIXES) and format_suffix(path) != ".mtx":
        raise ParameterError(f"{path}: a stored graph is no {suffix} file; use {SUFFIX} or .mtx")


def load(path: str | os.PathLike[str]) -> Representation:
    """Open what `save` wrote, or a tripartite file of the CPGC authors. The content decides.

    Parameters
    ----------
    path : path

    Raises
    ------
    CliquefoldError
        The file is missing, damaged, of a newer format, too large, or no stored graph.

    Examples
    --------
    >>> notes = cf.save(cf.compress(cf.gnp(8, 1.0), "bits"), "bits.cfold")
    >>> cf.load("bits.cfold").n_arcs
    64
    """
    file = as_path(path)
    try:
        if is_archive(file):
            return read_archive(file)
        if not _is_tripartite(file):
            raise _refusal(file)
        notes: list[str] = []
        payload = unpack(str(file), read_bytes(file), None, None, notes)
        graph = read_tripartite(decode(payload.data, payload.name, None, notes))
    except MemoryError as error:
        if isinstance(error, CliquefoldError):
            raise
        raise TooLargeError(f"{path}: the graph does not fit in the available memory") from None
    graph.provenance = {"source": file.name, "format": "tripartite", "notes": notes}
    return graph


def is_stored(path: str | os.PathLike[str]) -> bool:
    """Whether the file opens as those of `load` do. It may still be damaged further on."""
    try:
        file = as_path(path)
    except ParameterError:
        return False
    return is_archive(file) or _is_tripartite(file)


def _is_tripartite(file: Path) -> bool:
    try:
        if not file.is_file():
            return False
        opening = peek(file, _OPENING_BYTES)
    except DAMAGE:  # also if the package that unpacks it is missing
        return False
    return find_size_line(decode_opening(opening, str(file))) is not None


def _refusal(file: Path) -> CliquefoldError:
    try:
        if file.exists() and not file.is_file():
            return ParameterError(f"{file}: is not a regular file")
        file.open("rb").close()
    except OSError as error:
        return ParameterError(f"{file}: cannot be read: {error.strerror}")
    return FormatError(
        f"{file}: not a stored graph, or its start is damaged; "
        "cliquefold.read_graph opens plain graph files"
    )
