import numpy as np
import pytest

import cliquefold as cf
from cliquefold.generators.bundled import bundled_graph
from cliquefold.generators.families import FAMILIES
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
