import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.csgraph import dijkstra

import cliquefold as cf
from cliquefold.kernels.graphs.search.breadth_first import STEPS_UP, search_work
from tests.oracles import graphs as oracle
from tests.strategies import cases, every_form, graph_of, random_matrix


def check_parents(square, distances, parents, weights):
    for distance, parent in zip(distances, parents, strict=True):
        children = np.flatnonzero(parent >= 0)
        assert len(children) == (np.isfinite(distance) & (distance >= 0)).sum() - 1
        assert square[parent[children], children].all()
        assert np.allclose(distance[children], distance[parent[children]] + weights[children])


@given(cases())
def test_forests_and_components(case):
    matrix, graph = case
    square = oracle.adjacency(matrix, graph.kind)
    n = len(square)
    together = oracle.hops(square | square.T) >= 0
    labels = np.unique([row.argmax() for row in together], return_inverse=True)[1]
    depth = np.full(n, -1)
    for root, row in enumerate(oracle.hops(square)):
        depth = np.where(depth < 0, row, depth) if depth[root] < 0 else depth
    for form in every_form(matrix, graph):
        assert np.array_equal(cf.connected_components(form), labels)
        forest = cf.bfs_forest(form)
        assert np.array_equal(forest.depth, depth)
        children = np.flatnonzero(depth > 0)
        assert square[forest.parent[children], children].all()
        assert np.array_equal(depth[forest.parent[children]], depth[children] - 1)
        for roots in (None, np.arange(n)[-1:]):
            forest = cf.dfs_forest(form, roots)
            assert oracle.is_depth_first(square, forest.order, forest.parent)
            assert roots is not None or len(forest.order) == n


@given(cases())
def test_distances(case):
    matrix, graph = case
    square = oracle.adjacency(matrix, graph.kind)
    n, hops = len(square), oracle.hops(square)
    weights = np.random.default_rng(n).integers(0, 9, n) ** 2
    weighted = oracle.distances(square, weights)
    some = np.arange(n)[::-7].repeat(2)
    for form in every_form(matrix, graph):
        assert np.array_equal(cf.shortest_paths(form), hops)
        assert np.array_equal(cf.shortest_paths(form, some), hops[some])
        assert cf.diameter(form) == hops.max(initial=0)
        distances, parents = cf.shortest_paths(form, some, trees=True)
        assert np.array_equal(distances, hops[some])
        check_parents(square, distances, parents, np.ones(n))
        distances, parents = cf.weighted_shortest_paths(form, weights, some, trees=True)
        assert np.array_equal(distances, weighted[some])
        check_parents(square, distances, parents, weights)


@pytest.mark.parametrize(("n", "reach"), [(1100, 1), (1100, 9), (600, 100)])
@pytest.mark.compiled
def test_many_sources_on_long_graphs(n, reach):
    gap = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    hubs = cf.compress(graph_of(gap <= reach, "undirected"), effort=1)
    assert np.array_equal(cf.shortest_paths(hubs), -(-gap // reach))
    assert cf.diameter(hubs) == -(-(n - 1) // reach)


def test_a_path_with_more_hops_can_be_lighter():
    graph = cf.Graph.from_arcs([0, 1, 0, 2, 3], [1, 4, 2, 3, 4], (5, 5), "directed")
    weights = np.array([1.0, 10, 1, 1, 1])
    expected = dijkstra(graph.to_scipy() * weights, indices=[0])
    assert cf.weighted_shortest_paths(graph, weights, 0).tolist() == expected.tolist()
    assert expected[0, 4] == 3


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda g: cf.shortest_paths(g, [8]), "vertex 8, outside 0..7"),
        (lambda g: cf.shortest_paths(g, [-1]), "outside"),
        (lambda g: cf.shortest_paths(g, [[0], [1, 2]]), "flat list"),
        (lambda g: cf.bfs_forest(g, [0.5]), "vertex number"),
        (lambda g: cf.weighted_shortest_paths(g, [1] * 7), "each of the 8"),
        (lambda g: cf.weighted_shortest_paths(g, [-1] * 8), "not negative"),
        (lambda g: cf.connected_components(g.to_scipy()), "as_graph"),
        (lambda g: cf.shortest_paths(cf.gnp(10**6, 0)), "of memory"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        call(cf.gnp(4, 0.5))


@pytest.mark.parametrize("kind", ["undirected", "directed", "bipartite"])
@pytest.mark.compiled
def test_a_search_that_goes_bottom_up_finds_the_same_depths(kind):
    n = 3000 if kind == "directed" else 700  # a dense digraph is never transposed
    matrix = random_matrix(1, n, n, 25 / n, kind)
    matrix[:, -3:] = matrix[-3:] = False
    graph = graph_of(matrix, kind)
    square = oracle.adjacency(matrix, kind)
    expected = np.nan_to_num(dijkstra(square, indices=1), posinf=-1)
    forms = [graph, cf.compress(graph, "pairs"), graph.to_bits()]
    for form in forms + [cf.compress(graph, "clique-cover") for _ in range(kind == "undirected")]:
        order, parent, depth = cf.bfs_forest(form, [1])
        assert np.array_equal(depth, expected)
        assert (np.diff(depth[order]) >= 0).all()
        check_parents(square, [depth], [parent], np.ones(len(depth)))
    assert search_work(graph, np.array([1], np.int32))[STEPS_UP]
