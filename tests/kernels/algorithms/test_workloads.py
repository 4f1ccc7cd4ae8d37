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
                algorithm(graph)
            continue
        reference = algorithm(graph)
        assert algorithm.check(graph.to_bits(), reference, reference) == algorithm.proof.by
        for form in filter(algorithm.accepts, forms):
            answer = algorithm(form)
            algorithm.check(graph, answer, reference, proved=True)
            algorithm.check(graph.to_bits(), answer, reference, proved=True)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_check_refuses_the_answer_for_another_graph(name):
    algorithm = ALGORITHMS[name]
    graph = cf.gnp(40, 0.6, seed=1, kind=algorithm.kinds[-1])
    other = cf.gnp(40, 0.04, seed=2, kind=algorithm.kinds[-1])
    for reference in (graph, other):  # the second is a fault that both sides share
        with pytest.raises(VerificationError):
            algorithm.check(graph, algorithm(other), algorithm(reference))


def test_a_check_that_is_too_dear_says_that_only_the_two_agree():
    graph = cf.gnp(2000, 0.02, kind="undirected")
    assert ALGORITHMS["edge-connectivity"].check(graph, 5, 5) == "agreement only"


@pytest.mark.parametrize("roots", [None, [5, 0]])
def test_a_depth_first_forest_is_not_breadth_first(roots):
    graph, prove = cf.gnp(9, 1, kind="undirected"), ALGORITHMS["bfs"].proof.prove
    prove(graph, cf.bfs_forest(graph, roots), roots)
    with pytest.raises(VerificationError, match="skips a level"):
        prove(graph, cf.dfs_forest(graph, roots), roots)
    with pytest.raises(VerificationError, match="root"):
        prove(graph, cf.bfs_forest(graph, [1]), roots)


def test_a_breadth_first_forest_is_not_depth_first():
    graph = cf.gnp(9, 1, kind="undirected")
    with pytest.raises(VerificationError, match="finished before"):
        ALGORITHMS["dfs"].check(graph, cf.bfs_forest(graph), None)
    with pytest.raises(VerificationError, match="unmatched"):
        ALGORITHMS["maximal-matching"].check(graph, np.full(9, -1), None)
