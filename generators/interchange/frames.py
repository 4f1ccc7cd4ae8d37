"""Graphs from what lists edges or groups in memory: data frames, arrays, lists and mappings."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cliquefold.generators.adapters.labels import label_array
from cliquefold.generators.adapters.matrices import from_dense
from cliquefold.generators.files.arcs import Arcs, Request, build_graph, choice
from cliquefold.generators.files.edge_lists.headings import named_ends
from cliquefold.generators.files.formats.frames import frame_arcs, group_arcs, pair_arcs
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import KINDS, Graph


def from_frame(frame: Any, kind: str | None) -> Graph:
    """A row for each edge, or an adjacency matrix with the same names on both axes."""
    import pandas as pd

    # Two edges in two unnamed columns have equal axes too.
    unnamed_pair = frame.columns.equals(pd.RangeIndex(2))
    if len(frame) and frame.index.equals(frame.columns) and not unnamed_pair:
        graph = from_dense(frame.to_numpy(), kind)
        labels = label_array(frame.index.tolist())
        graph.labels = (labels, labels) if graph.kind == "bipartite" else labels
        return graph
    if not named_ends([str(name) for name in frame.columns]) and _looks_like_a_matrix(frame):
        raise ParameterError(
            "this frame has named rows and only numbers, like a matrix: pass frame.to_numpy(), or "
            "name the columns source and target if they hold edges"
        )
    request = Request(kind or (frame.attrs["kind"] if frame.attrs.get("kind") in KINDS else None))
    return _built(frame_arcs(frame, request), request)


def from_polars(table: Any, kind: str | None) -> Graph:
    """A column at a time, as its own conversion needs pyarrow."""
    import pandas as pd

    table = table.collect() if hasattr(type(table), "collect") else table
    return from_frame(pd.DataFrame({each.name: each.to_numpy() for each in table}), kind)


def from_arrow(table: Any, kind: str | None) -> Graph:
    return from_frame(table.to_pandas(integer_object_nulls=True), kind)


def from_edges(pairs: Any, kind: str | None = None) -> Graph:
    """A graph from its edges. The ids become its labels, ascending if they can be ordered.

    Parameters
    ----------
    pairs : array or iterable
        m × 2 or 2 × m ids of any hashable type. A 2 × 2 array is two pairs.
    kind : {"directed", "undirected", "bipartite"}, optional
        Directed by default. In a bipartite graph, each end has ids of its own.

    Examples
    --------
    >>> cf.from_edges([("b", "a"), ("b", "c")]).labels.tolist()
    ['a', 'b', 'c']
    """
    import pandas as pd

    request = Request(choice("kind", kind, KINDS))
    if hasattr(pairs, "columns"):  # whose columns may differ in type
        pairs = (
            pairs.itertuples(index=False)
            if hasattr(pairs, "itertuples")
            else zip(*pairs, strict=True)
        )
    table: Any = np.asarray(pairs) if hasattr(pairs, "__array__") else None
    if table is None or (table.ndim == 1 and table.dtype.kind in "OV"):
        table = [_listed(pair, "a pair") for pair in _listed(pairs, "pairs")]
        widths = set(map(len, table))
        if widths <= {2}:
            table = [pair[0] for pair in table], [pair[1] for pair in table]
        elif len(table) != 2 or len(widths) > 1:
            raise ParameterError(f"each pair needs two vertices, and one has {max(widths - {2})}")
        table = [np.fromiter(side, object, len(side)) for side in table]
    elif table.ndim != 2 or 2 not in table.shape:
        raise ParameterError(f"pairs must have the shape m x 2 or 2 x m, not {table.shape}")
    elif table.shape[1] == 2:
        table = table.T
    return _built(pair_arcs(pd.Series(table[0]), pd.Series(table[1]), request.kind), request)


def from_groups(groups: Any) -> Graph:
    """A bipartite graph with a row for each group, in order, and a column for each member.

    Parameters
    ----------
    groups : iterable or mapping
        Lists of members, or a mapping from names to those. Without names, groups count from 0.

    Examples
    --------
    >>> cf.from_groups({"chess": ["Ada", "Ben"], "choir": ["Ben"]}).shape
    (2, 2)
    """
    named = (
        dict(groups.items())
        if hasattr(groups, "items")
        else dict(enumerate(_listed(groups, "groups")))
    )
    lists = [_listed(group, "a group") for group in named.values()]
    return _built(group_arcs(list(named), lists), Request())


def _listed(value: Any, what: str) -> list[Any]:
    if (
        isinstance(value, str | bytes)
        or not isinstance(value, Iterable)
        or (what == "pairs" and isinstance(value, Mapping))
    ):
        raise ParameterError(f"{what} must be a list or the like, not {value!r:.50}")
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _built(arcs: Arcs, request: Request) -> Graph:
    arcs.kind = arcs.kind or "directed"
    return build_graph(arcs, "the table", request, {})


def _looks_like_a_matrix(frame: Any) -> bool:
    """A cross table with two columns would otherwise pass for a list of edges."""
    has_named_rows = frame.index.dtype.kind not in "iu" or frame.columns.name is not None
    return len(frame) > 0 and has_named_rows and all(d.kind in "biuf" for d in frame.dtypes)
