"""The CPGC authors' compressed graphs: Matrix Market with a size line of four numbers.

The line is `left middle right edges`. Both sides count from 1 and the hubs follow the larger
side, so an edge is a row and a column, a row and a hub, or a hub and a column.
"""

import os
from typing import Any

import numpy as np

from cliquefold.generators.files.arcs import check_shape
from cliquefold.generators.files.declarations import commented_kind, kind_comment
from cliquefold.generators.files.formats.matrix_market import find_banner
from cliquefold.generators.files.numeric import read_body, read_sizes, split_fields
from cliquefold.generators.files.output import (
    numbering_notes,
    numbers_from_one,
    output_file,
    write_arcs,
)
from cliquefold.generators.files.text import Line, Text
from cliquefold.generators.storage.soundness import check_soundness
from cliquefold.kernels.errors import FormatError, ParameterError, TooLargeError
from cliquefold.kernels.graphs import Graph, HubGraph
from cliquefold.kernels.memory import require_memory

_BYTES_PER_EDGE = 48


def find_size_line(text: Text) -> Line | None:
    """The size line, if this is Matrix Market and it has four fields."""
    if (banner := find_banner(text)) is None:
        return None
    line = next(text.lines(banner.end, comments='%#,;"'), None)
    return line if line and len(_fields(line)) == 4 else None


def _fields(line: Line) -> list[str]:
    return split_fields(line.text.partition("%")[0])


def write_tripartite(graph: Any, path: str | os.PathLike[str]) -> list[str]:
    rows, cols = graph.shape
    if not graph.is_biclique_partition:
        raise ParameterError(
            f"{path}: the tripartite .mtx format holds only hubs that point to columns, as fm, "
            "fm-single-use, cpgc, rcp, mubayi-turan and blocks give; save this graph as .cfold, "
            "or write its plain arcs with write_graph (the command decompress)"
        )
    before_hubs = max(rows, cols)
    numbers = numbers_from_one(before_hubs + graph.n_hubs)
    names = numbers[:rows] + numbers[before_hubs:], numbers[:cols] + numbers[before_hubs:]
    require_memory(4 * graph.size, f"writing {graph.size:,} edges")
    tails = np.repeat(np.arange(rows + graph.n_hubs, dtype=np.int32), np.diff(graph.indptr))
    with output_file(path) as file:
        file.write(
            "%%MatrixMarket matrix coordinate pattern general\n"
            f"{kind_comment(graph.kind)}"
            "% leftPartitionSize, middlePartitionSize, rightPartitionSize, edges\n"
            f"{rows} {graph.n_hubs} {cols} {graph.size}\n".encode()
        )
        write_arcs(file, tails, graph.indices, names)
    return [*numbering_notes(graph), "provenance and trace are not kept; .cfold keeps them"]


def read_tripartite(text: Text) -> HubGraph:
    if (line := find_size_line(text)) is None:
        raise text.error(None, "expected a size line of left, middle, right and edges")
    rows, hubs, cols, declared = read_sizes(text, line, _fields(line))
    before_hubs = max(rows, cols)
    bounds = (before_hubs + hubs,) * 2
    check_shape(bounds, f"{text.name}, line {line.number}")
    require_memory(_BYTES_PER_EDGE * text.n_line_ends, f"reading {text.name}")
    edges, _ = read_body(text, line.end, bounds, 0, declared)
    if len(edges) < declared:
        raise text.error(
            line.number,
            f"{declared:,} edges declared, {len(edges):,} present; is the file cut short?",
        )

    is_hub = edges >= before_hubs
    if (wrong := is_hub.all(axis=1) | (~is_hub & (edges >= (rows, cols))).any(axis=1)).any():
        tail, head = edges[np.argmax(wrong)] + 1
        raise text.error(
            None, f"the edge {tail} {head} does not go from left to middle or right, or onwards"
        )
    # A hub without columns or without rows stands for no arcs, and a HubGraph has none such.
    filled = np.intersect1d(edges[is_hub[:, 0], 0], edges[is_hub[:, 1], 1])
    if not (kept := (~is_hub | np.isin(edges, filled)).all(axis=1)).all():
        edges, is_hub = edges[kept], is_hub[kept]
    for side, count in enumerate((rows, cols)):
        ends = edges[:, side]
        ends[is_hub[:, side]] = count + np.searchsorted(filled, ends[is_hub[:, side]])
    shape = rows + len(filled), cols + len(filled)
    lists = Graph.from_arcs(edges[:, 0], edges[:, 1], shape, "bipartite")
    if lists.size < len(edges):
        raise text.error(None, "an edge is listed twice")

    kind = commented_kind(text, line.start) or "bipartite"
    try:
        graph = HubGraph(lists.indptr, lists.indices, (rows, cols), kind)
        check_soundness(graph)
    except (FormatError, ParameterError) as error:
        raise text.error(None, str(error)) from None
    except TooLargeError as error:
        raise TooLargeError(f"{text.name}: {error}") from None
    labels = np.arange(1, rows + 1), np.arange(1, cols + 1)
    graph.labels = labels if kind == "bipartite" else labels[0]
    return graph
