import numpy as np
import pytest

import cliquefold as cf
from cliquefold.generators.datasets.bundled import bundled_graph
from cliquefold.generators.random_graphs.families import FAMILIES
from cliquefold.kernels.algorithms.matching.hopcroft_karp import run_phases
from cliquefold.kernels.graphs.search.alternating import greedy_start
from tests.strategies import matrix_of


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [0, 1, 2, 65, 300])
def test_valid_and_seeded(family, n):
    graph = cf.generate(family, n=n, seed=1)
    graph.validate()
    matrix = matrix_of(graph)
    assert np.array_equal(matrix, matrix_of(cf.generate(family, n=n, seed=1)))
    assert graph.kind != "undirected" or np.array_equal(matrix, matrix.T)
    rows, cols, arcs = FAMILIES[family].estimate({"n": n})
    assert graph.shape == (rows, cols)
    if n == 300:
        assert not np.array_equal(matrix, matrix_of(cf.generate(family, n=n, seed=2)))
        assert graph.n_arcs == pytest.approx(arcs, rel=0.4)


def test_half_graph_is_a_shuffled_triangle():
    matrix = matrix_of(cf.generate("half-graph", n=130, seed=1))
    ordered = matrix[np.argsort(-matrix.sum(axis=1))][:, np.argsort(matrix.sum(axis=0))]
    assert np.array_equal(ordered, np.triu(np.ones((130, 130), bool)))
    assert not np.array_equal(ordered, matrix)


@pytest.mark.parametrize(
    ("name", "shape", "arcs"),
    [
        ("karate-club", (34, 34), 156),
        ("les-miserables", (77, 77), 508),
        ("florentine-families", (15, 15), 40),
        ("davis-southern-women", (18, 14), 89),
    ],
)
def test_bundled_graphs(name, shape, arcs):
    graph = bundled_graph(name)
    graph.validate()
    assert (graph.shape, graph.n_arcs) == (shape, arcs)


@pytest.mark.parametrize("family", ["band", "masked-half-graph"])
@pytest.mark.compiled
def test_hard_families_need_many_phases_after_a_greedy_start(family):
    graph = cf.generate(family, n=1024, seed=1)
    view = graph.view()
    matching, free = greedy_start(view, graph.degrees())
    assert run_phases(view, matching, free, shortest=True) >= 10
    assert (matching.column_of >= 0).all()


def test_block_model_has_its_two_densities():
    matrix = matrix_of(cf.generate("block-model", n=600, groups=3, inside=0.7, p=0.1, seed=1))
    common = matrix.astype(int) @ matrix[0]
    group = common > 75  # about 102 within the group, and 30 outside
    assert group.sum() == 200
    assert matrix[np.ix_(group, group)].mean() == pytest.approx(0.7, abs=0.02)
    assert matrix[np.ix_(group, ~group)].mean() == pytest.approx(0.1, abs=0.01)
    assert len(set(np.flatnonzero(group) % 3)) == 3


def test_planted_structures_are_complete():
    biclique = matrix_of(cf.generate("planted-bicliques", n=100, groups=1, share=0.2, p=0))
    assert (biclique.any(axis=0).sum(), biclique.any(axis=1).sum(), biclique.sum()) == (20, 20, 400)
    clique = matrix_of(cf.generate("overlapping-cliques", n=100, groups=1, members=9))
    assert (clique.any(axis=0).sum(), clique.sum()) == (9, 72)


def test_power_law_has_huge_degrees():
    degrees = cf.generate("power-law", n=20000, exponent=2.1).degrees()
    assert degrees.max() > 100 * degrees.mean() > 100 * np.median(degrees)
