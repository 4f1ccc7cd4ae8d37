"""The real graphs that NetworkX ships."""

import numpy as np

from cliquefold.kernels.errors import unknown_name
from cliquefold.kernels.graphs import Graph

BUNDLED = {
    "karate-club": "W. Zachary, Journal of Anthropological Research 33, 1977",
    "les-miserables": "D. Knuth, The Stanford GraphBase, 1993",
    "florentine-families": "R. Breiger and P. Pattison, Social Networks 8(3), 1986",
    "davis-southern-women": "A. Davis, B. Gardner and M. Gardner, Deep South, 1941",
}


def bundled_graph(name: str) -> Graph:
    if name not in BUNDLED:
        raise unknown_name("bundled graph", name, BUNDLED)
    import networkx

    source = getattr(networkx, f"{name.replace('-', '_')}_graph")()
    sides = source.graph.get("top", list(source)), source.graph.get("bottom", list(source))
    matrix = networkx.bipartite.biadjacency_matrix(source, *sides, weight=None, format="coo")
    labels = [np.array(side, object if isinstance(side[0], str) else np.int64) for side in sides]
    bipartite = "top" in source.graph
    return Graph.from_arcs(
        matrix.row,
        matrix.col,
        matrix.shape,
        "bipartite" if bipartite else "undirected",
        (labels[0], labels[1]) if bipartite else labels[0],
        {"source": name, "credit": BUNDLED[name]},
    )
