"""What NetworkX asks of a backend: to convert graphs, and to say which calls it can answer."""

import inspect
from typing import Any

import numpy as np

from cliquefold.generators.adapters.networks import nodes_and_ends
from cliquefold.generators.backend import FUNCTIONS, functions
from cliquefold.generators.interchange import to_networkx
from cliquefold.kernels.graphs import Graph, Representation

# Arguments that we would ignore, unless they have their defaults.
_NOT_OFFERED = {
    *("e", "sp", "sources", "wf_improved", "endpoints", "nstart", "dangling"),
    *("threshold", "max_level"),
}
_UNDIRECTED_ONLY = ("core_number", "louvain_communities", "modularity", "hopcroft_karp_matching")
_TAKE_WEIGHTS = ("pagerank", "louvain_communities", "modularity")
_MOST_STEPS = 100  # NetworkX's default for PageRank; a caller who allows fewer may want it to fail


def __getattr__(name: str) -> Any:
    if name not in FUNCTIONS:
        raise AttributeError(name)
    return getattr(functions, name)


def convert_from_nx(network: Any, **_: Any) -> Graph:
    nodes, ends = nodes_and_ends(network)
    kind, labels = (
        "directed" if network.is_directed() else "undirected",
        np.fromiter(nodes, object, len(nodes)),
    )
    return Graph.from_arcs(ends[:, 0], ends[:, 1], (len(nodes), len(nodes)), kind, labels)


def convert_to_nx(result: Any, **_: Any) -> Any:
    return to_networkx(result) if isinstance(result, Representation) else result


def can_run(name: str, args: Any, kwargs: Any) -> bool | str:
    """True, or why the answer would differ from NetworkX's."""
    if name not in FUNCTIONS:
        return False
    signature = inspect.signature(getattr(functions, name))
    try:
        given = signature.bind(*args, **kwargs)
    except TypeError as error:  # an argument of a later NetworkX
        return str(error)
    given.apply_defaults()
    graph, values = given.arguments["G"], given.arguments
    if graph.is_multigraph() or (graph.is_directed() and name in _UNDIRECTED_ONLY):
        return f"{name} does not take this kind of graph"
    for option in _NOT_OFFERED & values.keys():
        value, default = values[option], signature.parameters[option].default
        if value is not default and (default is None or value != default):
            return f"{option} is not offered"
    if values.get("max_iter", _MOST_STEPS) < _MOST_STEPS or not 0 <= values.get("alpha", 0) < 1:
        return "PageRank runs until it settles"
    weight = values.get("weight", values.get("distance"))
    if isinstance(graph, Representation):
        weighted = weight == "weight" and graph.weights is not None and name not in _TAKE_WEIGHTS
    else:
        weighted = weight is not None and any(weight in data for *_, data in graph.edges(data=True))
    return "weights are not offered" if weighted or callable(weight) else True


def on_start_tests(items: list[Any]) -> None:
    """NetworkX's test suite calls this."""
    import pytest

    reason = "expects the partition that NetworkX's own random order gives"
    pinned = ("test_karate_club_partition", "test_undirected_selfloops", "test_none_weight_param")
    for item in items:
        if item.path.name == "test_louvain.py" and item.name in pinned:
            item.add_marker(pytest.mark.xfail(reason=reason))
