import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.algorithms.entries.certificates import matching as check_matching
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.errors import VerificationError
from tests.oracles.matching import matching_size
from tests.strategies import cases, every_form, graph_of, matrix_of

MATCHERS = [ALGORITHMS[name] for name in ("matching", "hopcroft-karp", "dinitz")]


def check_all(matrix, graph):
    size = matching_size(matrix)
    for form in every_form(matrix, graph):
        for matcher in (each for each in MATCHERS if each.accepts(form)):
            column_of = matcher(form)
            rows = np.flatnonzero(column_of >= 0)
            assert matrix[rows, column_of[rows]].all()
            assert len(set(column_of[rows])) == len(rows) == size
            check_matching(graph, column_of)
            check_matching(graph.to_bits(), column_of)
        cover_rows, cover_cols = cf.konig_cover(form)
        assert len(cover_rows) + len(cover_cols) == size
        assert not np.delete(np.delete(matrix, cover_rows, 0), cover_cols, 1).any()


@given(cases())
def test_every_matcher_on_every_form(case):
    check_all(*case)


@pytest.mark.parametrize("family", ["half-graph", "band", "masked-half-graph"])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.compiled
def test_many_phases(family, seed):
    graph = cf.generate(family, n=130, seed=seed)
    check_all(matrix_of(graph), graph)


@pytest.mark.compiled
def test_an_augmenting_path_through_every_vertex_needs_no_recursion():
    n = 200_000
    rows = np.arange(n)
    graph = cf.Graph.from_arcs(
        np.r_[rows, rows[:-1]], np.r_[n - 1 - rows, n - 2 - rows[:-1]], (n, n), "bipartite"
    )
    for matcher in MATCHERS:
        assert np.array_equal(matcher(graph), n - 1 - rows)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [([0, -1], "not maximum"), ([0, 0], "twice"), ([0, 1], "missing arc"), ([0, 2], "outside")],
)
def test_the_certificate_refuses_wrong_answers(answer, cause):
    with pytest.raises(VerificationError, match=cause):
        check_matching(graph_of(np.array([[1, 1], [1, 0]])), np.array(answer))


def test_a_cover_needs_a_matching_of_real_arcs():
    graph = cf.Graph.from_arcs([0], [0], (3, 3), "bipartite")
    assert sum(map(len, cf.konig_cover(graph, [0, -1, -1]))) == 1
    with pytest.raises(cf.CliquefoldError, match="row 1 with a column"):
        cf.konig_cover(graph, [0, 1, 2])


@pytest.mark.compiled
def test_a_large_hard_graph_is_matched_through_bits():
    graph = cf.generate("band", n=1024, seed=1)
    assert (cf.maximum_matching(graph) >= 0).sum() == (cf.hopcroft_karp(graph) >= 0).sum()
    check_matching(graph, cf.maximum_matching(graph))
