import numba
import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from tests.oracles import graphs as oracle
from tests.strategies import cases, cover_of, every_form, group_lists, joined_by
from tests.work import entries_touched


def check_questions(square, form):
    n, hops, k = len(square), oracle.hops(square), 1500
    for u, v in np.random.default_rng(n).integers(max(n, 1), size=(min(n * n, 30), 2)):
        assert np.array_equal(form.neighbours(u), np.flatnonzero(square[u]))
        path = cf.shortest_path(form, u, v)
        assert len(path) == hops[u, v] + 1 and square[path[:-1], path[1:]].all()
        assert not len(path) or (path[0], path[-1]) == (u, v)
    some = np.arange(n)[:: -1 - n // 8]
    for u, drawn in zip(some, cf.sample_neighbours(form, some, k), strict=True):
        counts = np.bincount(drawn + 1, minlength=n + 1)
        expected = k * np.r_[not square[u].any(), square[u] / max(1, square[u].sum())]
        assert (abs(counts - expected) <= 6 * expected**0.5).all()


@given(cases(sizes=(0, 1, 2, 5, 21, 65)))
def test_every_form(case):
    for form in every_form(*case):
        check_questions(oracle.adjacency(case[0], case[1].kind), form)


@given(group_lists())
def test_overlapping_cliques(case):
    check_questions(joined_by(*case), cover_of(*case))


def test_labels_and_sides():
    graph = cf.from_edges([(5, 7), (7, 5)], "bipartite")
    assert graph.vertices([7, 5], "columns").tolist() == [3, 2]
    assert cf.from_edges([("ab", "c")]).vertices("ab").tolist() == [0]
    for ask, cause in [
        (lambda: graph.vertices([7]), "two vertices"),
        (lambda: graph.vertices([8]), "no label"),
        (lambda: graph.neighbours(4), "at most 3"),
        (lambda: cf.shortest_path(graph, 0, "a"), "target"),
        (lambda: cf.sample_neighbours(graph, [0], -1), "k must"),
    ]:
        with pytest.raises(cf.CliquefoldError, match=cause):
            ask()


@pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="make test-bounds counts work")
@pytest.mark.parametrize("method", [None, "pairs", "clique-cover"])
def test_a_later_question_does_not_follow_the_graph(method):
    def work(n):
        graph = cover_of([range(v, v + 8) for v in range(0, n - 8, 4)], n).decompress()
        form = cf.compress(graph, method) if method else graph

        def ask():
            return (
                form.neighbours(9),
                cf.shortest_path(form, 9, 30),
                cf.sample_neighbours(form, [9], 5),
            )

        ask()
        return entries_touched(ask)

    assert work(20_000) < 3 * work(200)
