import numba
import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.compress.covers.growth import grow_cover
from cliquefold.kernels.graphs.degeneracy import peeling_order
from tests.oracles import covers
from tests.strategies import cases, matrix_of

undirected = cases(kinds=("undirected",), sizes=(0, 1, 2, 5, 13, 21, 33))


def cliques_of(cover):
    return [set(each.tolist()) for each in np.split(cover.indices, cover.indptr[1:])[:-1]]


@pytest.mark.parametrize("method", ["lzf", "bpa", "fpa"])
@given(case=undirected)
def test_the_cliques_are_those_of_the_definition(method, case):
    matrix, graph = case
    adjacent = [set(np.flatnonzero(row).tolist()) - {v} for v, row in enumerate(matrix)]
    expected = getattr(covers, method)(adjacent)
    assert cliques_of(cf.compress(graph, method, minimise=False)) == expected
    assert cliques_of(cf.compress(graph, method)) == covers.minimise(expected, len(matrix))


@given(undirected)
def test_covers_are_exact_before_minimising(case):
    matrix, graph = case
    built = [cf.compress(graph, method, minimise=False) for method in ("bcc", "dpf", "cpa")]
    for cover in (*built, grow_cover(graph)):
        cover.validate()
        assert np.array_equal(matrix_of(cover), matrix)


@given(undirected)
def test_a_peel_takes_an_extreme_degree_each_time(case):
    matrix, graph = case
    for extreme in (min, max):
        order = peeling_order(graph.view(), greatest=extreme is max)
        assert sorted(order) == list(range(len(matrix)))
        for turn in range(len(order)):
            left = matrix[np.ix_(order[turn:], order[turn:])]
            degrees = left.sum(axis=1) - left.diagonal()
            assert degrees[0] == extreme(degrees)


@pytest.mark.compiled
def test_the_published_counts(shared):
    """From the run reports of Ullah and Pothen."""
    if numba.config.BOUNDSCHECK:
        pytest.skip("too slow with bounds checks")
    graph = cf.fetch_graph("mathoverflow-answers", local=shared).decompress()
    cover = cf.compress(graph, "bpa", minimise=False)
    assert (cover.n_cliques, len(cover.indices)) == (5463, 133_480)
    assert len(cf.compress(graph, "clique-cover").indices) <= 1.001 * 131_381
