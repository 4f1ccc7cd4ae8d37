"""Any representation as an object of another library. Weights become `weight`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from cliquefold.generators.adapters.networks import LABEL_ATTRIBUTE
from cliquefold.generators.files.arcs import listed_arcs, require_package
from cliquefold.generators.files.output import label_sides
from cliquefold.kernels import checks
from cliquefold.kernels.errors import CliquefoldError, ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.memory import require_memory

if TYPE_CHECKING:
    import igraph
    import networkx
    import pandas


def to_numpy(graph: Representation, dtype: Any = np.float64) -> np.ndarray:
    """The dense matrix of zeros and ones, or of the weights.

    Parameters
    ----------
    graph : Representation
    dtype : NumPy type

    Examples
    --------
    >>> graph = cf.from_edges([(0, 0), (0, 1), (1, 0)], kind="bipartite")
    >>> cf.to_numpy(graph, int).tolist()
    [[1, 1], [1, 0]]
    """
    check_graph(graph)
    rows, cols = graph.shape
    require_memory((np.dtype(dtype).itemsize + 1) * rows * cols, f"a {rows:,} x {cols:,} array")
    if graph.weights is not None:
        return graph.to_scipy(dtype).toarray()
    packed = graph.to_bits().words.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(packed, axis=1, count=cols, bitorder="little").astype(dtype, copy=False)


def to_pandas(graph: Representation) -> "pandas.DataFrame":
    """A DataFrame of `source` and `target` labels, with an undirected edge once.

    `attrs["kind"]` holds the kind. Vertices without edges do not appear.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.to_pandas(path)["target"].tolist()
    [1, 2]
    """
    import pandas as pd

    tails, heads = _edges(graph, 32, "a DataFrame")
    rows, cols = label_sides(graph)
    frame = pd.DataFrame(
        {"source": rows[tails], "target": cols[heads]} | _weights(graph, tails, heads)
    )
    frame.attrs["kind"] = graph.kind
    return frame


def to_networkx(graph: Representation) -> "networkx.Graph":
    """A `Graph` or `DiGraph` whose nodes are the labels, with `bipartite` 0 or 1 for sides.

    If labels repeat, as between two sides that both count from 1, the nodes are the vertex numbers
    and the attribute `label` holds the labels.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> list(cf.to_networkx(path).edges)
    [(0, 1), (1, 2)]
    """
    import networkx

    tails, heads = _edges(graph, 400, "a NetworkX graph")
    network = networkx.DiGraph() if graph.kind == "directed" else networkx.Graph()
    nodes = labels = _vertex_labels(graph)
    if len(set(labels)) < len(labels) or None in labels:
        nodes = list(range(len(labels)))
        network.graph[LABEL_ATTRIBUTE] = "label"
    for vertex, node in enumerate(nodes):
        attributes = {} if nodes is labels else {"label": labels[vertex]}
        if graph.kind == "bipartite":
            attributes["bipartite"] = int(vertex >= graph.first_column)
        network.add_node(node, **attributes)
    columns = nodes[graph.first_column :]
    edges = [(nodes[u], columns[v]) for u, v in zip(tails.tolist(), heads.tolist(), strict=True)]
    network.add_edges_from(edges)
    for name, values in _weights(graph, tails, heads).items():
        networkx.set_edge_attributes(network, dict(zip(edges, values, strict=True)), name)
    return network


def to_igraph(graph: Representation) -> "igraph.Graph":
    """An `igraph.Graph`, with the labels as `name`, and a true `type` for the columns.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> path = cf.from_edges([(0, 1), (1, 2)], kind="undirected")
    >>> cf.to_igraph(path).ecount()
    2
    """
    try:
        import igraph
    except ImportError:
        raise CliquefoldError("to_igraph needs igraph: pip install igraph") from None

    tails, heads = _edges(graph, 200, "an igraph graph")
    edges = np.column_stack([tails, heads.astype(np.int64) + graph.first_column]).tolist()
    directed, weights = graph.kind == "directed", _weights(graph, tails, heads)
    network = igraph.Graph(graph.n_vertices, edges, directed=directed, edge_attrs=weights)
    if graph.labels is not None:
        network.vs["name"] = _vertex_labels(graph)
    if graph.kind == "bipartite":
        network.vs["type"] = [False] * graph.shape[0] + [True] * graph.shape[1]
    return network


def as_torch(graph: Representation, normalise: str | None = None, loops: bool = False) -> Any:
    """A `torch.nn.Module` that multiplies by the graph on the CPU, with a gradient.

    Parameters
    ----------
    graph : Representation
        Its weights count, if it has any.
    normalise : {None, "mean", "symmetric"}
        Divide each row by its degree, or each entry by the root of its row's and its column's.
    loops : bool
        Add the identity first, as a graph convolution does.

    Examples
    --------
    >>> import torch
    >>> layer = cf.as_torch(cf.from_edges([(0, 1), (0, 2)]), normalise="mean")
    >>> layer(torch.tensor([0.0, 1.0, 2.0])).tolist()
    [1.5, 0.0, 0.0]
    """
    check_graph(graph)
    checks.optional(checks.one_of(("mean", "symmetric")))("normalise", normalise)
    checks.flag("loops", loops)
    if loops and graph.kind == "bipartite":
        raise ParameterError("a bipartite graph's rows are not its columns, so it has no loops")
    require_package("torch", "torch", "as_torch")
    from cliquefold.generators.interchange.layer import GraphLayer

    return GraphLayer(graph, normalise, bool(loops))


def _edges(graph: Representation, bytes_each: int, what: str) -> tuple[np.ndarray, np.ndarray]:
    check_graph(graph)
    edges = graph.n_arcs // (2 if graph.kind == "undirected" else 1)
    require_memory(bytes_each * (edges + graph.n_vertices), f"{what} of {edges:,} edges")
    return listed_arcs(graph.decompress())


def _weights(graph: Representation, tails: np.ndarray, heads: np.ndarray) -> dict[str, list[float]]:
    if graph.weights is None or not len(tails):
        return {}
    return {"weight": graph.to_scipy()[tails, heads].tolist()}


def _vertex_labels(graph: Representation) -> list[Any]:
    if graph.labels is None:
        return list(range(graph.n_vertices))
    rows, cols = label_sides(graph)
    return rows.tolist() + (cols.tolist() if graph.kind == "bipartite" else [])
