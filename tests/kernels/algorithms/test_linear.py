import pickle

import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.linalg import eigs, svds

import cliquefold as cf
from tests.oracles import graphs as oracle
from tests.strategies import cases, every_form, graph_of, matrix_of, random_matrix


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


@pytest.mark.compiled
def test_scipy_solvers_run_on_a_compressed_graph():
    graph = cf.generate("block-model", n=200, groups=3, kind="directed")
    operator, dense = cf.as_operator(cf.compress(graph)), matrix_of(graph).astype(float)
    assert eigs(operator, 1)[0][0].real == pytest.approx(np.linalg.eigvals(dense).real.max())
    assert np.sort(svds(operator, 3)[1])[::-1] == pytest.approx(np.linalg.svdvals(dense)[:3])


def test_an_operator_can_go_to_another_process():
    graph = cf.gnp(9, 0.5, cols=5)
    operator = pickle.loads(pickle.dumps(cf.as_operator(cf.compress(graph, "switch"))))
    assert np.array_equal(operator.T @ np.ones(9), graph.to_scipy().sum(axis=0))


@pytest.mark.parametrize("columns", [(), (0,), (1,), (3,), (16,), (64,), (91,)])
@pytest.mark.parametrize(
    ("dtype", "given_type"),
    [
        (np.float32, np.float32),
        (np.float32, np.float64),
        (np.float32, np.complex64),
        (np.float64, np.int8),
        (np.complex128, np.bool_),
        (np.int16, np.int8),
        (np.bool_, np.bool_),
    ],
)
@pytest.mark.compiled
def test_any_type_and_layout_gives_what_scipy_gives(dtype, given_type, columns):
    random = np.random.default_rng(0)
    x = random.integers(-5, 5, (2 * 65, *columns))
    x = (x + 1j * x[::-1] if given_type is np.complex64 else x).astype(given_type)
    for kind in ("directed", "undirected"):
        matrix = random_matrix(1, 65, 65, 0.3, kind, loops=True)
        graph = graph_of(matrix, kind)
        theirs = graph.to_scipy(dtype)
        for form in every_form(matrix, graph):
            ours = cf.as_operator(form, dtype=dtype)
            for operand in (x[:65], x[::-2], np.asfortranarray(x[:65])):
                for found, wanted in (
                    (ours @ operand, theirs @ operand),
                    (ours.T @ operand, theirs.T @ operand),
                ):
                    np.testing.assert_array_equal(found, wanted, strict=True)


@given(cases(sizes=(5, 21, 65)))
def test_an_infinite_entry_reaches_only_its_neighbours(case):
    matrix, graph = case
    x = np.ones((matrix.shape[1], 2))
    x[:3, 0] = np.inf, -np.inf, np.nan
    for form in every_form(matrix, graph):
        for operand in (x, x[:, 0]):
            np.testing.assert_array_equal(
                cf.as_operator(form) @ operand, graph.to_scipy() @ operand
            )


@pytest.mark.compiled
def test_threads_change_no_product(monkeypatch):
    monkeypatch.setattr("cliquefold.kernels.threads._WORTH_A_THREAD", 1)
    monkeypatch.setattr("cliquefold.kernels.graphs.products.plan._BAND_ENTRIES", 1)
    matrix = random_matrix(1, 5000, 1200, np.linspace(0, 1, 5000)[:, None] ** 40)
    graph, x = graph_of(matrix), np.random.default_rng(0).random((1200, 40))
    for form in (graph, graph.to_bits(), cf.compress(graph, "nested")):
        for operand in (x, x[:, 0]):
            results = []
            for threads in (1, 3):
                monkeypatch.setattr(
                    "cliquefold.kernels.threads.thread_count", lambda threads=threads: threads
                )
                results.append(cf.as_operator(form) @ operand)
            assert np.array_equal(*results)
            assert np.allclose(results[0], matrix @ operand)


def test_a_type_that_is_no_number_is_refused():
    with pytest.raises(cf.CliquefoldError, match="dtype"):
        cf.as_operator(cf.gnp(4, 0.5), dtype="text")
    with pytest.raises(cf.CliquefoldError, match="numbers"):
        cf.as_operator(cf.gnp(2, 0.5)) @ np.array(["a", "b"])
