import pickle

import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.linalg import eigs, svds

import cliquefold as cf
from tests.oracles import graphs as oracle
from tests.strategies import cases, every_form, matrix_of


@given(cases())
def test_products_and_pagerank(case):
    matrix, graph = case
    random = np.random.default_rng(0)
    x = random.normal(size=(matrix.shape[1], 2)) * [1, 1j]
    y = random.integers(-9, 9, len(matrix))
    square = oracle.adjacency(matrix, graph.kind)
    n, degrees = len(square), square.sum(axis=1, keepdims=True)
    walk = np.where(degrees > 0, square / np.maximum(degrees, 1), 1 / max(n, 1))
    ranks = np.linalg.solve(np.eye(n) - 0.85 * walk.T, np.full(n, 0.15 / max(n, 1)))
    for form in every_form(matrix, graph):
        operator = cf.as_operator(form)
        assert np.allclose(operator @ x, matrix @ x)
        assert np.array_equal(operator.T @ y, matrix.T @ y)
        assert np.allclose(cf.pagerank(form), ranks)


def test_scipy_solvers_run_on_a_compressed_graph():
    graph = cf.generate("block-model", n=200, groups=3, kind="directed")
    operator, dense = cf.as_operator(cf.compress(graph)), matrix_of(graph).astype(float)
    assert eigs(operator, 1)[0][0].real == pytest.approx(np.linalg.eigvals(dense).real.max())
    assert np.sort(svds(operator, 3)[1])[::-1] == pytest.approx(np.linalg.svdvals(dense)[:3])


def test_an_operator_can_go_to_another_process():
    graph = cf.gnp(9, 0.5, cols=5)
    operator = pickle.loads(pickle.dumps(cf.as_operator(cf.compress(graph, "switch"))))
    assert np.array_equal(operator.T @ np.ones(9), graph.to_scipy().sum(axis=0))
