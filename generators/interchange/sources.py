"""`as_graph`: tell what an object is, and hand it to its converter."""

import os
import sys
from typing import Any

import numpy as np

from cliquefold.generators.adapters.matrices import from_dense, from_sparse, with_kind
from cliquefold.generators.adapters.networks import from_igraph, from_networkx
from cliquefold.generators.files.arcs import choice
from cliquefold.generators.interchange.frames import from_arrow, from_frame, from_polars
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import KINDS, Graph, Representation

_CONVERTERS = (
    ("scipy.sparse", "sparray", from_sparse),
    ("scipy.sparse", "spmatrix", from_sparse),
    ("networkx", "Graph", from_networkx),
    ("igraph", "Graph", from_igraph),
    ("pandas", "DataFrame", from_frame),
    *(("polars", name, from_polars) for name in ("DataFrame", "LazyFrame")),
    *(("pyarrow", name, from_arrow) for name in ("Table", "RecordBatch")),
)


def as_graph(x: Any, kind: str | None = None) -> Graph:
    """A plain graph from SciPy, NumPy, NetworkX, igraph, a data frame or any representation.

    A matrix is directed if it is square, else bipartite, and its nonzero entries are the arcs. A
    table of pandas, Polars or Arrow lists edges, and is directed. NetworkX and igraph give their
    own kind. `kind` overrides these; "undirected" adds the reverse of each arc. `x` is never
    changed. `provenance["notes"]`, if it is there, says what was assumed or dropped.

    Parameters
    ----------
    x : matrix, network, table or Representation
    kind : {"directed", "undirected", "bipartite"}, optional
        In place of its own.

    Examples
    --------
    >>> import numpy as np
    >>> cf.as_graph(np.eye(2, 3)).kind
    'bipartite'
    """
    kind = choice("kind", kind, KINDS)
    if isinstance(x, Representation):
        return with_kind(x.decompress(), kind)
    if isinstance(x, np.ndarray):
        return from_dense(x, kind)
    for module, name, convert in _CONVERTERS:
        # A library that was never imported cannot have made x.
        if isinstance(x, getattr(sys.modules.get(module), name, ())):
            return convert(x, kind)
    advice = "give a SciPy or NumPy matrix, a NetworkX or igraph graph, or a DataFrame of edges"
    if isinstance(x, str | os.PathLike):
        advice = "read_graph and load open files"
    elif isinstance(x, list | tuple):
        advice = (
            "make it a NumPy array if it is a matrix, or pass edges to from_edges or as a DataFrame"
        )
    raise ParameterError(f"cannot make a graph of a {type(x).__name__}; {advice}")
