"""`cliquefold info`"""

from cliquefold.cli.shared.output import Json, facts, report
from cliquefold.cli.shared.source import Source, takes_graph


@takes_graph
def info(source: Source, as_json: Json = False) -> None:
    """Describe a graph file, a stored graph or a dataset.

    Example: cliquefold info friends.csv --kind undirected
    """
    graph = source.open()
    degrees, cells = graph.degrees(), graph.shape[0] * graph.shape[1]
    spread = {
        "density": graph.n_arcs / cells if cells else 0.0,
        "least_degree": int(degrees.min()) if len(degrees) else 0,
        "largest_degree": int(degrees.max(initial=0)),
    }
    report(facts(graph) | spread, as_json)
