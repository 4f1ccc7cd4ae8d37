"""`write_graph`: the plain graph as Matrix Market, an edge list or SciPy's .npz."""

import io
import os
from collections.abc import Callable
from functools import partial
from typing import Any, BinaryIO

import numpy as np

from cliquefold.generators.files import declarations
from cliquefold.generators.files.arcs import choice, listed_arcs
from cliquefold.generators.files.output import (
    are_integers,
    format_suffix,
    label_sides,
    numbering_notes,
    numbers_from_one,
    output_file,
    require_names,
    write_arcs,
)
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.graphs.base import WEIGHTS_LEFT_OUT, check_graph
from cliquefold.kernels.memory import require_memory

_AS_TEXT = "labels that are neither all integers nor all text were written as text"


def write_graph(
    graph: Representation, path: str | os.PathLike[str], format: str | None = None
) -> list[str]:
    """Write the arcs of any representation, atomically, for `read_graph` and other tools.

    By default the suffix names the format. A further .gz, .bz2 or .xz packs the file. Returns a
    note for each thing that the format cannot hold.

    Parameters
    ----------
    graph : Representation
    path : path
    format : {"mtx", "npz", "edgelist", "csv", "tsv"}, optional

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> notes = cf.write_graph(path, "path.csv")
    >>> cf.read_graph("path.csv").kind
    'undirected'
    """
    check_graph(graph)
    write = _WRITERS[written_format(path, format)]
    with output_file(path) as file:
        return write(graph.decompress(), file) + [WEIGHTS_LEFT_OUT] * (graph.weights is not None)


def written_format(path: str | os.PathLike[str], format: str | None = None) -> str:
    """The format that `write_graph` would use, or the error that it would raise."""
    if name := choice("format", format, _WRITERS):
        return name
    if (suffix := format_suffix(path)) not in WRITTEN_SUFFIXES:
        raise ParameterError(
            f"{path}: the suffix names no format; use {', '.join(WRITTEN_SUFFIXES)}"
        )
    return WRITTEN_SUFFIXES[suffix]


def _write_matrix_market(graph: Graph, file: BinaryIO) -> list[str]:
    tails, heads = listed_arcs(graph)
    symmetry = "general"
    if graph.kind == "undirected":
        tails, heads, symmetry = heads, tails, "symmetric"  # the format wants the lower triangle
    file.write(
        f"%%MatrixMarket matrix coordinate pattern {symmetry}\n"
        f"{declarations.kind_comment(graph.kind)}"
        f"{graph.shape[0]} {graph.shape[1]} {len(tails)}\n".encode()
    )
    numbers = numbers_from_one(max(graph.shape))
    write_arcs(file, tails, heads, (numbers, numbers))
    return numbering_notes(graph)


def _write_npz(graph: Graph, file: BinaryIO) -> list[str]:
    """The arrays of `scipy.sparse.save_npz`, and others that SciPy passes over."""
    require_memory(11 * graph.n_arcs, f"writing {graph.n_arcs:,} arcs")
    arrays: dict[str, Any] = {
        "format": b"csr",
        "shape": graph.shape,
        "indptr": graph.indptr,
        "indices": graph.indices,
        "data": np.ones(graph.n_arcs, np.float32),  # narrow integers would overflow in products
        "_is_array": True,
        "kind": graph.kind,
    }
    notes = []
    if graph.labels is not None:
        sides = label_sides(graph)
        names = ("row_labels", "col_labels") if graph.kind == "bipartite" else ("labels",)
        for name, side in zip(names, sides, strict=False):
            arrays[name] = side if are_integers(side) else _fixed_width(side)
        notes = _text_notes(sides)
    archive = io.BytesIO()  # a zip must seek, which a packed file cannot
    np.savez(archive, **arrays)
    file.write(archive.getbuffer())
    return notes


def _fixed_width(labels: np.ndarray) -> np.ndarray:
    names = [str(label) for label in labels.tolist()]
    require_memory(8 * len(names) * max(map(len, names), default=0), "writing the labels")
    if any(name.endswith("\0") for name in names):
        raise ParameterError(".npz cannot hold a label that ends in a NUL; write an edge list")
    return np.array(names, str)


def _write_edge_list(graph: Graph, file: BinaryIO, delimiter: str) -> list[str]:
    if not graph.n_arcs:
        raise ParameterError("an edge list cannot hold a graph without edges; write .mtx or .npz")
    require_names(graph.n_vertices)
    sides = label_sides(graph)[: 2 if graph.kind == "bipartite" else 1]
    is_text = [not are_integers(side) for side in sides]
    names = [[str(label) for label in side.tolist()] for side in sides]
    if any(len(set(side)) < len(side) for side in names):
        raise ParameterError("two vertices have one label, so an edge list would merge them")
    notes = _isolation_notes(graph) + _text_notes(sides)

    texts = [side for side, text in zip(names, is_text, strict=True) if text]
    escaped = any(
        declarations.needs_escape(name, delimiter != " ") for side in texts for name in side
    )
    ascending = all((side[:-1] < side[1:]).all() for side in sides if are_integers(side))
    if not ascending or any(side != sorted(side) for side in texts):
        notes.append("the order of the vertices is not kept: they read back sorted by label")
    if escaped:
        notes.append(
            "labels were escaped, which read_graph undoes: ' before what a spreadsheet would "
            "take for a formula, \\uXXXX for control characters and outer blanks"
        )
    for side in texts:
        cells = map(declarations.escape, side) if escaped else side
        side[:] = ['"' + cell.replace('"', '""') + '"' for cell in cells]

    declared = declarations.Declaration(delimiter, (is_text[0], is_text[-1]), escaped)
    file.write(declarations.edge_list_opening(graph.kind, declared).encode())
    write_arcs(file, *listed_arcs(graph), (names[0], names[-1]), delimiter)
    return notes


def _isolation_notes(graph: Graph) -> list[str]:
    used = np.zeros(graph.n_vertices, bool)
    used[graph.first_column :][graph.indices] = True
    used[: graph.shape[0]] |= graph.degrees() > 0
    if isolated := used.size - np.count_nonzero(used):
        return [f"vertices without edges are left out ({isolated:,}); .mtx and .npz keep them"]
    return []


def _text_notes(sides: tuple[np.ndarray, ...]) -> list[str]:
    exact = all(
        are_integers(side) or all(isinstance(label, str) for label in side) for side in sides
    )
    return [] if exact else [_AS_TEXT]


_WRITERS: dict[str, Callable[[Graph, BinaryIO], list[str]]] = {
    "mtx": _write_matrix_market,
    "edgelist": partial(_write_edge_list, delimiter=" "),
    "csv": partial(_write_edge_list, delimiter=","),
    "tsv": partial(_write_edge_list, delimiter="\t"),
    "npz": _write_npz,
}
WRITTEN_FORMATS = tuple(_WRITERS)
WRITTEN_SUFFIXES = {f".{name}": name for name in _WRITERS} | dict.fromkeys(
    (".txt", ".edges"), "edgelist"
)
