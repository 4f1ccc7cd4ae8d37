import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.kernels.graphs import KINDS
from tests.oracles import graphs as oracle
from tests.strategies import cases, every_form, graph_of, matrix_of, random_matrix


def check(matrix, graph):
    square = oracle.adjacency(matrix, graph.kind)
    n, by_edges = len(square), oracle.edge_connectivity(square)
    by_vertices = oracle.vertex_connectivity(square)
    for form in every_form(matrix, graph):
        assert (cf.edge_connectivity(form), cf.vertex_connectivity(form)) == (by_edges, by_vertices)
        tails, heads = cf.minimum_edge_cut(form).T
        assert len(tails) == by_edges
        assert square[tails, heads].all()
        rest = square.copy()
        rest[tails, heads] = False
        assert n < 2 or not oracle.is_strongly_connected(rest)
        kept = np.setdiff1d(np.arange(n), cf.minimum_vertex_cut(form))
        assert len(kept) == n - by_vertices
        assert len(kept) < 2 or not oracle.is_strongly_connected(square[np.ix_(kept, kept)])
        for by, value in (("edges", by_edges), ("vertices", by_vertices)):
            for k in {0, 2, value, value + 1}:
                assert cf.is_k_connected(form, k, by) == (k <= value)


@given(cases(sizes=(0, 1, 2, 3, 5, 8, 13), densities=(0, 0.3, 0.5, 0.8, 0.95, 1)))
def test_random_graphs(case):
    check(*case)


@given(st.integers(0, 2**32))
@pytest.mark.compiled
def test_cuts_below_the_least_degree(seed):
    """Dense groups joined by a few arcs, in a random numbering."""
    random = np.random.default_rng(seed)
    kind, n = KINDS[1 + seed % 2], random.choice([12, 20, 30, 66])
    group = random.integers(random.integers(2, 4), size=n)
    inside = random_matrix(seed, n, n, random.choice([0.7, 0.95]), kind, loops=True)
    matrix = inside & (group[:, None] == group)
    matrix |= random_matrix(seed + 1, n, n, random.choice([8, 20]) / n**2, kind)
    for v in random.choice(n, random.integers(3)):
        matrix[v] = matrix[:, v] = True
    check(matrix, graph_of(matrix, kind))


@given(cases(kinds=("undirected", "bipartite"), sizes=(2, 8, 13)), st.integers(0, 5))
def test_the_certificate_is_sparse_and_keeps_small_cuts(case, k):
    matrix, graph = case
    square = oracle.adjacency(matrix, graph.kind)
    for form in every_form(matrix, graph):
        sparse = matrix_of(cf.sparse_certificate(form, k))
        assert not (sparse & ~square).any()
        assert sparse.sum() <= 2 * k * (len(square) - 1)
        for connectivity in (oracle.edge_connectivity, oracle.vertex_connectivity):
            assert min(k, connectivity(sparse)) == min(k, connectivity(square))


def test_cases_from_bug_reports(shared):
    expected = json.loads((shared / "file-cases/expected.json").read_text())
    questions = {
        "matching": lambda form: (cf.maximum_matching(form) >= 0).sum(),
        "vertex_connectivity": cf.vertex_connectivity,
        "edge_connectivity": cf.edge_connectivity,
    }
    asked = 0
    for name, answers in expected.items():
        for question in questions.keys() & answers.keys():
            graph = cf.read_graph(shared / "file-cases" / name)
            for form in every_form(matrix_of(graph), graph):
                assert questions[question](form) == answers[question], (name, form)
            asked += 1
    assert asked == 8


def test_bad_arguments():
    with pytest.raises(cf.CliquefoldError, match="did you mean 'edges'"):
        cf.is_k_connected(cf.gnp(4, 1), 2, by="edge")
    with pytest.raises(cf.CliquefoldError, match="this one is directed"):
        cf.sparse_certificate(cf.gnp(4, 1, kind="directed"), 2)


def test_a_certificate_keeps_the_labels():
    graph = cf.Graph.from_arcs([0, 1], [1, 2], (3, 3), "undirected", np.array(["a", "b", "c"]))
    assert cf.sparse_certificate(graph, 1).labels.tolist() == ["a", "b", "c"]
