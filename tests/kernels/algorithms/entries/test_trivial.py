import pytest

import cliquefold as cf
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
