import itertools

import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.compress.switch import MODES
from tests.strategies import cases, graph_of, matrix_of


def switched_size(matrix, rows, cols, loopless):
    stored = matrix ^ rows[:, None] ^ cols
    return stored.sum() - loopless * stored.trace() + rows.sum() + cols.sum()


@given(cases(sizes=(0, 1, 2, 5, 21, 64, 65)))
def test_no_single_switch_would_help(case):
    matrix, graph = case
    sizes = {}
    for mode in MODES[: None if graph.kind == "undirected" else -1]:
        result = cf.compress(graph, "switch", mode=mode)
        cf.verify(result, graph)
        assert np.array_equal(matrix_of(result), matrix)
        sizes[mode], loopless = result.size, result.loopless[0]
        rows = np.isin(np.arange(len(matrix)), result.switched_rows)
        cols = np.isin(np.arange(matrix.shape[1]), result.switched_cols)
        assert result.size == switched_size(matrix, rows, cols, loopless) <= matrix.sum()
        one_row, one_col = (np.eye(count, dtype=bool) for count in matrix.shape)
        moves = [(rows ^ flip, cols) for flip in one_row if mode not in ("in", "seidel")]
        moves += [(rows, cols ^ flip) for flip in one_col if mode in ("in", "gale-berlekamp")]
        moves += [(rows ^ flip, cols ^ flip) for flip in one_row if mode == "seidel"]
        assert all(switched_size(matrix, *move, loopless) >= result.size for move in moves)
    assert sizes["gale-berlekamp"] <= min(sizes["out"], sizes["in"])


@pytest.mark.compiled
def test_known_switching_sizes():
    complete = cf.gnp(50, 1, kind="undirected")
    assert cf.compress(complete, "switch").size == 50
    assert cf.compress(complete, "switch", mode="bipartite").size == 100
    sides = np.arange(50) < 10
    biclique = graph_of(sides[:, None] != sides, "undirected")
    assert cf.compress(biclique, "switch", mode="seidel").size == 20
    assert cf.compress(cf.gnp(2048, 0.98), "switch").ratio == pytest.approx(48, abs=1)
    with pytest.raises(cf.CliquefoldError, match="Seidel switching needs"):
        cf.compress(cf.gnp(4, 1), "switch", mode="seidel")


@pytest.mark.compiled
def test_a_full_row_of_a_huge_sparse_graph_is_switched():
    n = 1_000_000
    graph = cf.Graph.from_arcs(np.zeros(n, int), np.arange(n), (n, n), "bipartite")
    result = cf.compress(graph, "switch", mode="gale-berlekamp")
    cf.verify(result, graph)
    assert result.size == 1


@given(cases(kinds=("undirected",), sizes=(0, 1, 2, 5, 13, 21, 65)))
def test_the_cover_is_exact_and_has_no_spare_member(case):
    matrix, graph = case
    greedy = cf.compress(graph, "clique-cover", minimise=False)
    cover = cf.compress(graph, "clique-cover")
    assert cover.size <= greedy.size
    cliques = [cover.indices[a:b] for a, b in itertools.pairwise(cover.indptr)]
    counts = np.zeros(matrix.shape, int)
    for clique in cliques:
        counts[np.ix_(clique, clique)] += 1
    np.fill_diagonal(counts, 0)
    counts[cover.loops, cover.loops] = 2
    assert np.array_equal(counts > 0, matrix)
    assert all((counts[np.ix_(clique, clique)] == 1).any(axis=1).all() for clique in cliques)


def test_planted_cliques_are_found():
    graph = cf.generate("overlapping-cliques", n=2000, groups=40, members=30)
    cover = cf.compress(graph, "clique-cover")
    assert cover.size <= 1.1 * 2 * 40 * 30


@pytest.mark.parametrize("mode", ["seidel", "gale-berlekamp"])
def test_a_tie_does_not_stall_the_switching(mode):
    sides = np.arange(200) % 2
    graph = graph_of(sides[:, None] != sides, "undirected")
    result = cf.compress(graph, "switch", mode=mode)
    assert len(result.indices) == 0
    cf.verify(result, graph)
