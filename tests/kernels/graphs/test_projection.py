import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.kernels.errors import TooLargeError
from cliquefold.kernels.graphs.cliques import overlaps
from tests.strategies import cases, graph_of, matrix_of, random_matrix


def projected(groups):
    """Columns are joined if a row has both."""
    square = groups.T.astype(int) @ groups > 0
    np.fill_diagonal(square, False)
    return square


def assert_exact(cover, square):
    x = np.random.default_rng(0).integers(-99, 99, (len(square), 3))
    assert np.array_equal(cover.degrees(), square.sum(axis=1))
    assert np.array_equal(cf.as_operator(cover) @ x, square @ x)
    assert np.array_equal(cf.as_operator(cover) @ x[:, 0], square @ x[:, 0])


@given(cases(kinds=("bipartite",)), st.sampled_from(["rows", "columns"]))
def test_a_projection_joins_those_with_a_common_neighbour(case, side):
    matrix, graph = case
    square, cover = projected(matrix.T if side == "rows" else matrix), cf.project(graph, side)
    cover.validate()
    assert_exact(cover, square)
    assert np.array_equal(matrix_of(cover), square)
    assert np.array_equal(cover.has_arcs(*np.indices(square.shape).reshape(2, -1)), square.ravel())
    busy, kept = cf.project(graph, side, drop_isolated=True), np.flatnonzero(square.any(axis=1))
    assert np.array_equal(matrix_of(busy), square[kept][:, kept])
    assert np.array_equal(np.arange(len(square)) if busy.labels is None else busy.labels, kept)


@pytest.mark.parametrize("budget", [0, 300, 3000, 10**6])
@pytest.mark.parametrize("density", [0.05, 0.3, 0.6])
@pytest.mark.compiled
def test_products_are_exact_within_any_budget(budget, density, monkeypatch):
    monkeypatch.setattr(overlaps, "_FREE_ENTRIES", budget)
    monkeypatch.setattr(overlaps, "_FOR_A_MEMBERSHIP", 0)
    groups = random_matrix(1, 14, 300, density)
    groups[:, :5] = True
    cover = cf.project(graph_of(groups))
    assert_exact(cover, projected(groups))
    assert len(cover.plan().sums.indices) <= 2 * cover.size + 3 * budget + 300


@pytest.mark.compiled
def test_a_plan_follows_the_size_with_vertices_in_thousands_of_cliques():
    n, small = 200_000, np.arange(3000)
    members = np.r_[:n, : n // 2, np.zeros(3000, int), np.ones(3000, int), small + 2]
    groups = np.r_[np.zeros(n, int), np.ones(n // 2, int), np.tile(small + 2, 3)]
    cover = cf.project(cf.Graph.from_arcs(groups, members, (3002, n), "bipartite"))
    assert cover.n_arcs == n * (n - 1)
    assert cover.plan().listed is None
    assert len(cover.plan().sums.indices) < 4 * cover.size
    assert str(n * (n - 1)) in repr(cover)
    cf.verify(cf.compress(cover, "clique-cover"), cover)
    for expand in (cover.decompress, cover.to_bits, lambda: cf.compress(cover)):
        with pytest.raises(TooLargeError, match="39,999,800,000 arcs"):
            expand()


def test_labels_carry_over():
    graph = graph_of(np.array([[1, 0, 1], [0, 1, 0]], bool))
    graph.labels = np.array(["x", "y"]), np.array(["a", "b", "c"])
    assert cf.project(graph, "rows").labels.tolist() == ["x", "y"]
    assert cf.project(cf.compress(graph), drop_isolated=True).labels.tolist() == ["a", "c"]


def test_only_a_bipartite_graph_has_sides():
    with pytest.raises(cf.CliquefoldError, match="kind="):
        cf.project(cf.gnp(4, 0.5, kind="directed"))
    with pytest.raises(cf.CliquefoldError, match="did you mean 'columns'"):
        cf.project(cf.gnp(4, 0.5), "cols")
