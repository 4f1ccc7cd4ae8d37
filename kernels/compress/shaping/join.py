"""Put together hub graphs that were built for separate bands of columns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import HubGraph
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets
from cliquefold.kernels.threads import map_ranges


class Band(NamedTuple):
    """A hub graph over all rows, whose column j stands for the target `columns[j]`."""

    indptr: Array
    indices: Array
    columns: Array


def join_bands(bands: Sequence[Band], shape: tuple[int, int], kind: str) -> HubGraph:
    """Hubs are numbered band after band, so a later band's `columns` may name earlier hubs."""
    rows, cols = shape
    row_starts = np.zeros(rows + 1, np.int64)
    for band in bands:
        row_starts += band.indptr[: rows + 1]
    hub_lengths = [np.diff(band.indptr[rows:]) for band in bands]
    indptr = offsets(np.concatenate([np.diff(row_starts), *hub_lengths]))
    first_hubs = offsets(np.array([len(lengths) for lengths in hub_lengths], np.int64))
    indices = new_indices(int(indptr[-1]))
    cursor = indptr[:-1].copy()

    def copy_share(first: int, stop: int) -> None:
        for number, band in enumerate(bands):
            hub = int(first_hubs[number])
            _append(band, cols + hub, band.indptr[first : stop + 1], cursor[first:], indices)
            hubs = len(band.indptr) - 1 - rows
            low, high = (hubs * end // max(rows, 1) + rows for end in (first, stop))
            _append(band, cols + hub, band.indptr[low : high + 1], cursor[hub + low :], indices)

    map_ranges(copy_share, rows, len(indices))
    return HubGraph(indptr, indices, shape, kind)


@kernel
def _append(band: Band, first_hub: int, indptr: Array, cursor: Array, indices: Array) -> None:
    """Copy the band's lists at `indptr`, renumbered, to their cursors, which move on."""
    width = len(band.columns)
    for node in range(len(indptr) - 1):
        source = band.indices[indptr[node] : indptr[node + 1]]
        target = indices[cursor[node] :]
        for i in range(len(source)):
            column = band.columns[np.uint32(min(source[i], width - 1))]
            target[i] = column if source[i] < width else source[i] - width + first_hub
        cursor[node] += len(source)
