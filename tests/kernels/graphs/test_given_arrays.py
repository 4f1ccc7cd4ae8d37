"""Arrays from users are checked before a kernel sees them, and labelled ones go by label."""

import pickle

import numpy as np
import pandas as pd
import pytest

import cliquefold as cf
from tests.strategies import every_form, graph_of, random_matrix

MATRIX = random_matrix(1, 9, 9, 0.5, "undirected")


@pytest.fixture
def cab():
    labels = np.array(list("cab"), object)
    return cf.Graph.from_arcs([0, 1, 2, 2], [1, 2, 0, 1], (3, 3), "directed", labels)


@pytest.mark.parametrize(
    "call",
    [
        lambda g: g.multiply(np.ones(3)),
        lambda g: g.multiply(np.ones((9, 2, 2))),
        lambda g: g.multiply(list("abcdefghi")),
        lambda g: g.plan().times(np.ones((10, 2))),
        lambda g: g.row(9),
        lambda g: g.row(-1),
        lambda g: g.has_arcs([0, 1], [1]),
        lambda g: g.has_arcs([0], [9]),
        lambda g: cf.konig_cover(g, np.zeros(9, int)),
        lambda g: cf.konig_cover(g, np.full(9, 9)),
        lambda g: cf.verify(g, graph_of(MATRIX[:5])),
    ],
)
def test_arrays_that_do_not_fit_are_refused(call):
    for form in every_form(MATRIX, graph_of(MATRIX, "undirected")):
        with pytest.raises(cf.CliquefoldError):
            call(form)


@pytest.mark.parametrize(
    ("indptr", "members"), [([0, 2], [0, 5]), ([0, 3], [0, 1]), ([0, 2], [1, 1]), ([], [])]
)
def test_cliques_are_checked(indptr, members):
    with pytest.raises(cf.FormatError):
        cf.CliqueCover.from_cliques(np.array(indptr, np.int64), np.array(members, np.int32), 3)


@pytest.mark.parametrize("shape", [(2, 5), (5, 5), (2, 3, 5), (0, 5)])
def test_batches_and_stacks_as_newer_scipy_passes_them(shape):
    matrix, x = MATRIX[:, :5], np.random.default_rng(0).random(shape)
    operator, stack = cf.as_operator(graph_of(matrix)), np.swapaxes(x, -1, -2)
    assert np.allclose(operator._matvec(x), x @ matrix.T)
    assert np.allclose(operator.T._rmatvec(x), x @ matrix.T)
    assert np.allclose(operator._matmat(stack), matrix @ stack)


@pytest.mark.parametrize("labelled", [dict, pd.Series])
def test_values_go_by_label(cab, labelled):
    ranks = cf.pagerank(cab, personalization=labelled({"a": 1, "b": 0, "c": 0}))
    assert ranks == pytest.approx([0.1634, 0.4522, 0.3844], abs=1e-4)
    x, operator = labelled({"a": 1, "b": 10, "c": 100}), cf.as_operator(cab)
    assert cf.weighted_shortest_paths(cab, x, 0).tolist() == [[0, 1, 11]]
    for product in cab.multiply(x), operator @ x, operator.matvec(x), operator.T.rmatvec(x):
        assert product.tolist() == [1, 10, 101]
    with pytest.raises(cf.CliquefoldError, match="no value for 'c'"):
        cab.multiply(labelled({"a": 1, "b": 10}))


def test_a_series_without_an_index_goes_by_position(cab):
    assert cab.multiply(pd.Series([100, 1, 10])).tolist() == [1, 10, 101]
    with pytest.raises(cf.CliquefoldError, match="'a' twice"):
        cf.pagerank(cab, personalization=pd.Series([1, 1], ["a", "a"]))


def test_a_pickle_holds_nothing_that_queries_kept(cab):
    before = pickle.dumps(cab)
    cf.pagerank(cab)
    assert cab.kept_bytes
    assert pickle.dumps(cab) == before
