"""A picture of the matrix, with each arc in the colour of the hub that its row reaches it by."""

import io

import matplotlib
import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from scipy import sparse

from cliquefold.experiments.figures import style
from cliquefold.kernels.graphs import HubGraph
from cliquefold.kernels.primitives.arrays import Array

_MOST_SHOWN = 800
_DIRECT = 1


def hub_picture(graph: HubGraph, name: str, file_format: str) -> bytes:
    owners = first_hubs(graph)
    # Rows, and columns, whose largest biclique is the same go together.
    area = np.bincount(owners.ravel(), minlength=_DIRECT + 1)
    area[: _DIRECT + 1] = 0, 0
    weight = area[owners] * (len(area) + 1) + owners
    order = [np.argsort(-weight.max(axis=axis, initial=0), kind="stable") for axis in (1, 0)]
    colours = ["white", "0.75", *(style.category(index)["color"] for index in range(7))]
    shades = np.where(owners > _DIRECT, 2 + owners % 7, owners)[np.ix_(*order)]
    rows, cols = graph.shape
    cut = "" if owners.shape == graph.shape else f", of which the busiest {_MOST_SHOWN} are shown"
    with matplotlib.rc_context(style.RC):
        figure = Figure(figsize=(8.5, 9), layout="constrained")
        axes = figure.subplots()
        if shades.size:
            look = {"cmap": ListedColormap(colours), "vmin": 0, "vmax": len(colours) - 1}
            axes.imshow(shades, interpolation="none", aspect="auto", **look)  # type: ignore[arg-type]
        axes.set(xlabel="columns, grouped by hub", xticks=[])
        axes.set(ylabel="rows, grouped by hub", yticks=[])
        axes.set_title(
            f"{style.shortened(name)}: {rows:,} × {cols:,}{cut}\n"
            f"{graph.n_hubs:,} hubs, ratio {graph.ratio:.2f}. Grey arcs are direct; colours repeat."
        )
        image = io.BytesIO()
        figure.savefig(image, format=file_format)
    return image.getvalue()


def first_hubs(graph: HubGraph) -> Array:
    """For the busiest rows and columns: 0 for no arc, 1 if direct, else 2 + its first hub."""
    rows, cols = graph.shape
    shown_rows, shown_cols = (
        np.sort(np.argsort(-side.degrees(), kind="stable")[:_MOST_SHOWN])
        for side in (graph, graph.transposed())
    )
    arrays = np.ones(graph.size, np.int32), graph.indices, graph.indptr
    lists = sparse.csr_array(arrays, shape=(rows + graph.n_hubs, cols + graph.n_hubs))
    start, below = lists[shown_rows], lists[rows:]
    to_columns, to_hubs = below[:, shown_cols], below[:, cols:]
    owners = start[:, shown_cols].toarray()
    # An arc is one path, so products carry the first hub's number down without mixing.
    carried = sparse.csr_array(start[:, cols:].multiply(np.arange(graph.n_hubs) + _DIRECT + 1))
    while carried.nnz:
        owners = owners + (carried @ to_columns).toarray()
        carried = carried @ to_hubs
    return owners
