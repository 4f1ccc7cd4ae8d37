import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.errors import VerificationError
from tests.strategies import cases, every_form


@given(cases(sizes=(0, 1, 2, 5, 13, 21)))
def test_every_workload_passes_its_check_on_every_form(case):
    matrix, graph = case
    forms = every_form(matrix, graph)
    for algorithm in ALGORITHMS.values():
        if graph.kind not in algorithm.kinds:
            with pytest.raises(cf.CliquefoldError, match=f"this one is {graph.kind}"):
                algorithm.run(graph)
            continue
        reference = algorithm.run(graph)
        for form in filter(algorithm.accepts, forms):
            answer = algorithm.run(form)
            algorithm.check(graph, answer, reference)
            algorithm.check(graph.to_bits(), answer, reference)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_check_refuses_the_answer_for_another_graph(name):
    algorithm = ALGORITHMS[name]
    graph = cf.gnp(40, 0.6, seed=1, kind="undirected")
    other = cf.gnp(40, 0.04, seed=2, kind="undirected")
    with pytest.raises(VerificationError):
        algorithm.check(graph, algorithm.run(other), algorithm.run(graph))


def test_a_breadth_first_forest_is_not_depth_first():
    graph = cf.gnp(9, 1, kind="undirected")
    with pytest.raises(VerificationError, match="finished before"):
        ALGORITHMS["dfs"].check(graph, cf.bfs_forest(graph), None)
    with pytest.raises(VerificationError, match="unmatched"):
        ALGORITHMS["maximal-matching"].check(graph, np.full(9, -1), None)
