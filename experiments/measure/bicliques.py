"""Build the hub graph of a list of bicliques that nobody has checked."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import Graph, HubGraph
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

_BYTES_PER_ARC = 24


def hub_graph(graph: Graph, bicliques: Iterable[Any]) -> HubGraph:
    """A hub for each (rows, columns) pair with two non-empty sides. Other arcs stay direct."""
    n_rows, n_cols = graph.shape
    require_memory(_BYTES_PER_ARC * graph.n_arcs, "building a hub graph from bicliques")
    tails = graph.tails()
    arcs = tails.astype(np.int64) << 32 | graph.indices  # sorted, as the rows are
    direct = np.ones(len(arcs), bool)
    hubs: list[tuple[Array, Array]] = []
    for number, biclique in enumerate(bicliques):
        try:
            rows, cols = _sides(biclique, graph.shape)
            if len(rows) and len(cols):
                _take_arcs(rows, cols, arcs, direct)
                hubs.append((rows, cols))
        except VerificationError as error:
            raise VerificationError(f"biclique {number} {error}") from None

    starts, ends = [tails[direct]], [graph.indices[direct]]
    for hub, (rows, cols) in enumerate(hubs):
        starts += [rows, np.full(len(cols), n_rows + hub)]
        ends += [np.full(len(rows), n_cols + hub), cols]
    nodes = np.concatenate(starts)
    indptr = np.zeros(n_rows + len(hubs) + 1, np.int64)
    np.cumsum(np.bincount(nodes, minlength=len(indptr) - 1), out=indptr[1:])
    indices = np.concatenate(ends, dtype=np.int32)[np.argsort(nodes, kind="stable")]
    return HubGraph(indptr, indices, graph.shape, graph.kind)


def _sides(biclique: Any, shape: tuple[int, int]) -> tuple[Array, Array]:
    try:
        rows, cols = (np.array(s if isinstance(s, np.ndarray) else list(s)) for s in biclique)
    except (TypeError, ValueError):
        raise VerificationError("is not a pair (rows, columns) of lists") from None
    return _vertices(rows, shape[0], "row"), _vertices(cols, shape[1], "column")


def _vertices(side: Array, count: int, what: str) -> Array:
    if side.ndim != 1 or (len(side) and side.dtype.kind not in "iu"):
        raise VerificationError(f"has {what}s that are not a flat list of integers")
    side = np.sort(side)
    if len(side) and (side[0] < 0 or side[-1] >= count):
        outside = side[0] if side[0] < 0 else side[-1]
        raise VerificationError(f"has {what} {outside}, and the graph has {count} {what}s")
    if (repeats := side[1:] == side[:-1]).any():
        raise VerificationError(f"has {what} {side[np.argmax(repeats)]} twice")
    return side.astype(np.int64)


def _take_arcs(rows: Array, cols: Array, arcs: Array, direct: Array) -> None:
    if len(rows) * len(cols) > len(arcs):
        raise VerificationError("has more arcs than the graph")
    wanted = (rows[:, None] << 32 | cols).ravel()
    places = np.minimum(np.searchsorted(arcs, wanted), len(arcs) - 1)
    for faulty, why in (
        (arcs[places] != wanted, "the graph lacks"),
        (~direct[places], "an earlier biclique has too"),
    ):
        if faulty.any():
            row, col = divmod(int(wanted[np.argmax(faulty)]), 1 << 32)
            raise VerificationError(f"has the arc ({row}, {col}), which {why}")
    direct[places] = False
