"""A compressor of one's own. Run it with `cliquefold run examples/row_groups.toml`."""

from collections.abc import Iterator

import numpy as np

import cliquefold as cf


def shared_columns(graph: cf.Graph, height: int = 8) -> Iterator[tuple[range, np.ndarray]]:
    """For each `height` consecutive rows, the biclique with the columns that they all have."""
    for first in range(0, graph.shape[0] - height + 1, height):
        arcs = graph.indices[graph.indptr[first] : graph.indptr[first + height]]
        columns = np.flatnonzero(np.bincount(arcs) == height)
        if height * len(columns) > height + len(columns):  # else a hub saves nothing
            yield range(first, first + height), columns
