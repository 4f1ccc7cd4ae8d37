import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given

import cliquefold as cf
from tests.strategies import cases, every_form, matrix_of

SMALL = cases(sizes=(1, 2, 5, 21, 65))


@given(cases(sizes=(0, 1, 5, 21, 65)))
def test_matrices_and_representations_go_both_ways(case):
    matrix, graph = case
    sparse = scipy.sparse.csr_array(matrix)
    layouts = [sparse.asformat(name) for name in ("csr", "csc", "coo", "lil", "dok", "bsr")]
    for x in matrix, np.asfortranarray(-2.5 * matrix), scipy.sparse.csr_matrix(sparse), *layouts:
        cf.verify(cf.as_graph(x, graph.kind), graph)
    for form in every_form(matrix, graph):
        cf.verify(cf.as_graph(form), graph)
        assert np.array_equal(cf.to_numpy(form), matrix)


def test_disorder_repeats_and_zeros_leave_the_input_alone():
    data, indices = np.array([128, 0, 128, 1], np.uint8), [2, 1, 2, 0]
    matrix = scipy.sparse.csr_array((data.copy(), indices, [0, 4, 4, 4]), shape=(3, 3))
    graph = cf.as_graph(matrix)
    assert (graph.kind, graph.indices.tolist()) == ("directed", [0, 2])
    assert (matrix.indices.tolist(), matrix.data.tolist()) == (indices, data.tolist())
    assert cf.as_graph(matrix, "undirected").n_arcs == 3
    assert cf.as_graph(np.tri(3), "undirected").n_arcs == 9
    assert cf.as_graph(scipy.sparse.eye_array(2, 3)).kind == "bipartite"


@pytest.mark.parametrize("library", ["networkx", "igraph"])
@given(case=SMALL)
def test_networks_go_both_ways(library, case):
    pytest.importorskip(library)
    graph = case[1]
    sides = tuple(np.array([f"v{-i}" for i in range(n)], object) for n in graph.shape)
    graph.labels = sides if graph.kind == "bipartite" else sides[0]
    back = cf.as_graph(getattr(cf, f"to_{library}")(graph))
    cf.verify(back, graph)
    np.testing.assert_equal(back.labels, graph.labels)


@given(SMALL)
def test_frames_go_both_ways(case):
    matrix, graph = case
    back = cf.as_graph(cf.to_pandas(graph))
    sides = back.labels if graph.kind == "bipartite" else (back.labels,) * 2
    assert (back.kind, back.n_arcs) == (graph.kind, graph.n_arcs)
    assert np.array_equal(matrix_of(back), matrix[np.ix_(*sides)])


def test_networkx_multigraphs_tuples_and_sides():
    multi = cf.as_graph(nx.MultiDiGraph([((0, 1), "b"), ((0, 1), "b")]))
    assert (multi.kind, multi.n_arcs, multi.labels.tolist()) == ("directed", 1, [(0, 1), "b"])
    network = nx.complete_bipartite_graph(2, 3)
    assert cf.as_graph(network).shape == (2, 3)
    assert cf.as_graph(network, "undirected").shape == (5, 5)
    network.add_edge(0, 1)
    assert cf.as_graph(network).kind == "undirected"
    with pytest.raises(cf.CliquefoldError, match=r"\(0, 1\) is within a side"):
        cf.as_graph(network, "bipartite")


def test_frames_by_column_names_and_as_matrices():
    graph = cf.as_graph(pd.DataFrame({"w": [1, 2], "To": [5.0, 7.0], "From": [2**60 + 1, 5]}))
    assert (graph.labels.tolist(), graph.indices.tolist()) == ([5, 7, 2**60 + 1], [1, 0])
    square = cf.as_graph(nx.to_pandas_adjacency(nx.path_graph("abc")))
    assert (square.labels.tolist(), square.n_arcs) == (["a", "b", "c"], 4)


@pytest.mark.parametrize(
    ("x", "kind", "cause"),
    [
        ("graph.mtx", None, "read_graph"),
        ([(0, 1)], None, "DataFrame"),
        (np.ones(3), None, "2 dimensions"),
        (np.array([["a", "b"]]), None, "numbers"),
        (np.array([[np.nan]]), None, "NaN"),
        (np.ones((2, 3)), "directed", "not square"),
        (np.ones((2, 2)), "both", "unknown kind"),
        (scipy.sparse.csr_array(([1], [9], [0, 1]), shape=(1, 2)), None, "malformed"),
        (scipy.sparse.coo_array((10**12, 10**12)), None, "limit"),
        (pd.DataFrame({"a": [1, None], "b": [2, 3]}), None, "row 1"),
        (pd.DataFrame({"a": [1]}), None, "two columns"),
    ],
)
def test_bad_input_is_named(x, kind, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        cf.as_graph(x, kind)


@pytest.mark.parametrize("people", [["Ada", "Ben", "Cleo"], [7, 8, 9]])
def test_a_cross_table_is_not_taken_for_edges(people):
    with pytest.raises(cf.CliquefoldError, match="like a matrix"):
        cf.as_graph(pd.crosstab(np.array(people), np.array(["Up", "Up", "Jaws"])), "bipartite")
