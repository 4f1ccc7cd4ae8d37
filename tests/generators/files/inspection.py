"""A graph as plain Python values, to compare with what a file says."""


def arcs(graph):
    rows, cols = graph.to_scipy().nonzero()
    return set(zip(rows.tolist(), cols.tolist(), strict=True))


def labelled_arcs(graph):
    sides = graph.labels if graph.kind == "bipartite" else (graph.labels, graph.labels)
    rows, cols = (side.tolist() for side in sides)
    return {(rows[u], cols[v]) for u, v in arcs(graph)}


def both_ways(pairs):
    return set(pairs) | {(v, u) for u, v in pairs}


def notes(graph):
    return "; ".join(graph.provenance["notes"])
