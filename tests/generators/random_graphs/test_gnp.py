import numpy as np
import pytest

import cliquefold as cf
from cliquefold.kernels.graphs import KINDS
from tests.strategies import matrix_of


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("p", [0.003, 0.015, 0.0163, 0.3, 0.5, 0.98, 0.9995])
@pytest.mark.compiled
def test_arcs_are_independent_with_probability_p(kind, p):
    matrix = matrix_of(cf.gnp(1500, p, seed=1, kind=kind))
    assert kind == "bipartite" or not matrix.diagonal().any()
    assert np.array_equal(matrix, matrix.T) == (kind == "undirected")
    above = np.triu(np.ones_like(matrix), 2)
    pairs = matrix & np.roll(matrix, 1, axis=0), matrix & np.roll(matrix, 1, axis=1)
    above[0] = False
    for cells, chance in [(matrix, p), (pairs[0], p * p), (pairs[1], p * p)]:
        deviation = np.sqrt(chance * (1 - chance) / above.sum())
        assert abs(cells[above].mean() - chance) < 6 * deviation


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [0, 1, 63, 64, 65])
def test_empty_and_complete(kind, n):
    assert cf.gnp(n, 0, kind=kind).n_arcs == 0
    assert cf.gnp(n, 1, kind=kind).n_arcs == n * (n if kind == "bipartite" else n - 1)


@pytest.mark.parametrize("p", [0.01, 0.8])
def test_the_seed_alone_decides(p, monkeypatch):
    monkeypatch.setattr("cliquefold.kernels.threads._WORTH_A_THREAD", 1)
    graph = cf.gnp(300, p, seed=5, cols=170)
    graph.validate()
    monkeypatch.setattr("cliquefold.kernels.threads.thread_count", lambda: 1)
    cf.verify(cf.gnp(300, p, seed=5, cols=170, bits=True), graph)
    assert not np.array_equal(matrix_of(cf.gnp(300, p, seed=6, cols=170)), matrix_of(graph))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((8, 1.1), r"p must be a number in \[0, 1\]"),
        ((-1, 0.5), "n must be"),
        ((8.5, 0.5), "n must be"),
        ((10**7, 0.5), "of memory"),
        ((10**12, 0), "exceed the limit"),
    ],
)
def test_bad_parameters(arguments, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        cf.gnp(*arguments)
