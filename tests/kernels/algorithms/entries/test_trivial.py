import numpy as np
import pytest

import cliquefold as cf
from cliquefold.kernels.algorithms.entries.roots import as_timed
from cliquefold.kernels.algorithms.workloads import ALGORITHMS

DENSE, SPARSE = cf.gnp(200, 0.9, kind="undirected"), cf.gnp(200, 0.005, kind="undirected")
BAND = cf.generate("band", n=200, width=0.1)


@pytest.mark.parametrize(
    ("graph", "workload", "reason"),
    [
        (SPARSE, "edge-connectivity", "disconnected"),
        (DENSE, "edge-connectivity", None),
        (DENSE, "bfs", "a search ends"),
        (BAND, "bfs", None),
        (cf.generate("half-graph", n=200), "matching", "greedy"),
        (BAND, "matching", None),
        (DENSE, "matvec", None),
    ],
)
def test_a_question_that_needs_little_of_the_graph_is_marked(graph, workload, reason):
    found = ALGORITHMS[workload].why_trivial(graph, None)
    assert found is None if reason is None else reason in found


@pytest.mark.parametrize("kind", ["undirected", "directed"])
def test_searches_are_timed_from_several_roots_in_the_largest_component(kind):
    ring = np.arange(5, 30)
    graph = cf.Graph.from_arcs([0, *ring], [1, *np.roll(ring, 1)], (30, 30), kind)
    timed = as_timed(ALGORITHMS["bfs"], graph)
    forests = timed(graph.to_bits())
    assert len({forest.order[0] for forest in forests}) == timed.queries > 1
    assert all(sorted(forest.order) == list(ring) for forest in forests)
    assert timed.check(graph, forests, timed(graph)) == "certificate"
    with pytest.raises(cf.VerificationError):
        timed.check(graph, forests[::-1], forests[::-1])
