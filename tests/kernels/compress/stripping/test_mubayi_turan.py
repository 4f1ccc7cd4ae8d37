import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from tests.oracles.hubs import bicliques, path_counts
from tests.oracles.papers import find_bipartite
from tests.strategies import cases, matrix_of


@given(cases(sizes=(0, 1, 5, 13, 21, 32), densities=(0, 0.5, 0.8, 1)), st.integers(2, 3))
def test_single_search_equals_its_oracle(case, q):
    matrix, graph = case
    rows, cols = cf.find_biclique(graph, q=q, whole=True)
    assert matrix[np.ix_(rows, cols)].all()
    if graph.kind == "undirected":
        adjacency, offset = matrix & ~np.eye(len(matrix), dtype=bool), 0
    else:
        offset = len(matrix)
        adjacency = np.pad(matrix, ((0, matrix.shape[1]), (offset, 0)))
        adjacency |= adjacency.T.copy()
    n, m = len(adjacency), adjacency.sum() // 2
    assert (len(rows) > 0) == (m > 0)
    if m and (expected := find_bipartite(adjacency, min(q * n * n // m, n // 2), q)):
        assert {frozenset(rows), frozenset(cols + offset)} == set(map(frozenset, expected))


@pytest.mark.compiled
def test_sizes_of_the_two_theorems():
    graph = cf.gnp(1024, 0.98, seed=1, kind="undirected")
    q = int(math.log(512) / math.log(2 * math.e * 1024**2 / (graph.n_arcs / 2)))
    for options, size in [({}, q), ({"linear": True}, 1), ({"q": 15, "linear": True}, 3)]:
        rows, cols = cf.find_biclique(graph, **options)
        assert len(rows) == len(cols) == size
        assert matrix_of(graph)[np.ix_(rows, cols)].all()
    assert q == 2


@given(cases(), st.sampled_from([None, 2, 3, 10]), st.booleans(), st.booleans(), st.booleans())
def test_decomposition_with_any_options(case, q, whole, linear, exhaust):
    matrix, graph = case
    result = cf.compress(graph, "mubayi-turan", q=q, whole=whole, linear=linear, exhaust=exhaust)
    assert np.array_equal(path_counts(result), matrix)
    assert whole or all(len(rows) == len(cols) for rows, cols in bicliques(result))
    assert result.trace.bicliques.sum() * (2 if graph.kind == "undirected" else 1) == result.n_hubs


@pytest.mark.compiled
def test_literal_decomposition_gains_nothing_and_the_options_do():
    graph = cf.gnp(1024, 0.98, seed=1)
    literal = cf.compress(graph, "mubayi-turan")
    cf.verify(literal, graph)
    assert literal.n_hubs > 0
    assert literal.ratio == 1.0
    direct = np.count_nonzero(literal.indices[: literal.indptr[1024]] < 1024)
    assert direct == pytest.approx(8 * 2048**1.5, abs=4)
    assert cf.compress(graph, "mubayi-turan", q=8, whole=True, exhaust=True).ratio > 3


@pytest.mark.parametrize("q", [None, np.uint8(2)])
@pytest.mark.compiled
def test_sparse_and_lopsided_graphs_need_no_square_of_bits(q):
    n = 10**6
    cycle = cf.Graph.from_arcs(np.arange(n), np.roll(np.arange(n), 1), (n, n), "undirected")
    assert [len(side) for side in cf.find_biclique(cycle, q)] == [1, 1]
    assert cf.compress(cf.gnp(2, 1, cols=n), "mubayi-turan", q=q, exhaust=True).ratio == 1
