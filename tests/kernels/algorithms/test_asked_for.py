import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.sparse import csgraph

import cliquefold as cf
from cliquefold.kernels.algorithms.entries.certificates import (
    general_matching as check_general_matching,
)
from cliquefold.kernels.errors import VerificationError
from tests.strategies import cases, every_form, graph_of

SPARSE = (0.0, 0.02, 0.03, 0.05, 0.08, 0.15, 0.3, 1.0)


@given(cases(kinds=("undirected",), sizes=(0, 1, 3, 8, 13, 21, 63, 65), densities=SPARSE))
def test_general_matching_is_as_large_as_networkx_finds(case):
    matrix, graph = case
    expected = len(nx.max_weight_matching(nx.from_numpy_array(matrix), maxcardinality=True))
    for form in every_form(matrix, graph):
        mate = cf.general_matching(form)
        matched = np.flatnonzero(mate >= 0)
        assert len(matched) == 2 * expected
        assert (mate[mate[matched]] == matched).all() and matrix[matched, mate[matched]].all()


@pytest.mark.parametrize("seed", range(5))
def test_blossoms_in_cubic_graphs_and_cacti(seed):
    cubic = cf.as_graph(nx.random_regular_graph(3, 400, seed))
    assert (cf.general_matching(cubic) >= 0).all()
    sparse = cf.gnp(3001, 0.001, seed=seed, kind="undirected")
    check_general_matching(sparse, cf.general_matching(sparse))
    with pytest.raises(VerificationError, match="not maximum"):
        check_general_matching(sparse, cf.maximal_matching(sparse))


@given(cases(kinds=("directed",), densities=SPARSE))
def test_strong_components_agree_with_scipy(case):
    matrix, graph = case
    labels = csgraph.connected_components(graph.to_scipy(), connection="strong")[1].tolist()
    expected = [list(dict.fromkeys(labels)).index(label) for label in labels]
    for form in every_form(matrix, graph):
        assert cf.strong_components(form).tolist() == expected


@pytest.mark.compiled
def test_a_long_cycle_needs_no_recursion():
    tails = np.arange(n := 300_000)
    assert not cf.strong_components(
        cf.Graph.from_arcs(tails, (tails + 1) % n, (n, n), "directed")
    ).any()


@given(cases(sizes=(0, 1, 5, 21, 65)))
def test_every_cell_is_looked_up(case):
    matrix, graph = case
    for form in every_form(matrix, graph):
        assert np.array_equal(
            form.has_arcs(*np.indices(matrix.shape).reshape(2, -1)), matrix.ravel()
        )


@given(cases(kinds=("directed", "undirected"), sizes=(1, 3, 21, 65), densities=SPARSE))
def test_personalized_ranks_agree_with_networkx(case):
    matrix, graph = case
    weights = {v: v % 3 + 0.5 for v in range(0, len(matrix), 2)}
    network = nx.from_numpy_array(matrix, create_using=nx.DiGraph)
    expected = nx.pagerank(network, personalization=weights, tol=1e-13, max_iter=1000)
    for form in every_form(matrix, graph):
        assert np.allclose(
            cf.pagerank(form, personalization=weights), list(expected.values()), 0, 1e-8
        )


@pytest.mark.parametrize("damping", [0.999, 0.9999])
@pytest.mark.parametrize(
    "matrix",
    [
        np.eye(3, k=1) + np.eye(3, k=-1),
        np.eye(200, k=1) + np.eye(200, k=-1),
        np.roll(np.eye(50), 1, 0),
    ],
)
def test_a_high_damping_converges(matrix, damping):
    restarts = np.eye(len(matrix))[0]
    system = np.eye(len(matrix)) - damping * (matrix / matrix.sum(axis=1)[:, None]).T
    ranks = cf.pagerank(graph_of(matrix, "directed"), damping, personalization=restarts)
    assert np.allclose(ranks, np.linalg.solve(system, (1 - damping) * restarts), 0, 1e-7)


@pytest.mark.parametrize("weights", [[1, 2], [0, 0, 0], [1, -1, 1], [1, np.nan, 1], {7: 1}, "abc"])
def test_bad_restarts_are_refused(weights):
    with pytest.raises(cf.CliquefoldError, match="personalization"):
        cf.pagerank(graph_of(np.eye(3), "directed"), personalization=weights)
