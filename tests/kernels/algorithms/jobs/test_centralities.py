import itertools

import networkx as nx
import numba
import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels import threads
from cliquefold.kernels.algorithms.jobs.twins import without_twins
from tests.oracles import graphs as oracle
from tests.strategies import cases, cover_of, every_form, graph_of, group_lists, joined_by


def values(by_vertex):
    return [by_vertex[v] for v in range(len(by_vertex))]


def check_jobs(square, forms):
    n, hops, directed = len(square), oracle.hops(square), forms[0].kind == "directed"
    network = nx.from_numpy_array(square, create_using=nx.DiGraph if directed else nx.Graph)
    some = np.arange(n)[::-3]
    closeness, harmonic = nx.closeness_centrality(network), nx.harmonic_centrality(network)
    exact = np.array(values(nx.betweenness_centrality(network, normalized=False)))
    from_some = np.array(values(nx.betweenness_centrality_subset(network, some, network)))
    estimate = from_some * (n - 1) / np.maximum(len(some) - np.isin(np.arange(n), some), 1)
    for form in forms:
        assert np.array_equal(cf.eccentricities(form), hops.max(1, initial=0))
        assert cf.diameter(form) == hops.max(initial=0)
        for sources in (None, some.repeat(2)):
            found = hops if sources is None else hops[sources]
            counts = np.bincount(found[found >= 0], minlength=1)
            assert np.array_equal(cf.distance_counts(form, sources), counts)
        assert np.allclose(cf.closeness(form), values(closeness), 1e-12, 0)
        assert np.allclose(cf.closeness(form, harmonic=True), values(harmonic), 1e-12, 0)
        assert np.allclose(cf.betweenness(form, normalized=False), exact, 1e-10, 0)
        assert np.allclose(cf.betweenness(form, some, normalized=False), estimate, 1e-10, 0)


@given(cases(sizes=(0, 1, 2, 3, 5, 13, 21, 33, 65)))
def test_every_form_gives_the_values_of_networkx(case):
    check_jobs(oracle.adjacency(case[0], case[1].kind), every_form(*case))


@given(group_lists())
def test_overlapping_cliques_and_their_twins(case):
    matrix, cover = joined_by(*case), cover_of(*case)
    check_jobs(matrix, [cover, *every_form(matrix, cover.decompress())[:3]])


@pytest.mark.parametrize("joined", [False, True])
@pytest.mark.parametrize("kind", ["undirected", "directed"])
def test_twins_are_searched_once(kind, joined):
    types = np.arange(40) % 8
    matrix = (types[:, None] + 1 == types) | (joined & (types[:, None] == types))
    matrix = matrix | matrix.T if kind == "undirected" else matrix
    forms = every_form(matrix, graph_of(matrix, kind))
    assert [len(without_twins(form)[1].sizes) for form in forms[:4]] == [8] * 4
    check_jobs(matrix, forms)


def test_a_sample_is_scaled_as_networkx_scales_it():
    network = nx.karate_club_graph()
    found = cf.betweenness(cf.as_graph(network))
    assert np.allclose(found, values(nx.betweenness_centrality(network)))
    assert np.allclose(cf.betweenness(cf.as_graph(network), range(34)), found)
    for wrong in ([], [1, 1], [34]):
        with pytest.raises(cf.CliquefoldError, match="sources"):
            cf.betweenness(cf.as_graph(network), wrong)


def exact_shares(graph, source):
    """Counts are Python's integers, whose quotients are rounded only once."""
    depth = cf.shortest_paths(graph, [source])[0]
    order = np.argsort(depth).tolist()
    later = {v: [w for w in graph.row(v).tolist() if depth[w] > depth[v]] for v in order}
    paths, shares = dict.fromkeys(order, 0) | {source: 1}, np.zeros(len(depth))
    for v in order:
        for w in later[v]:
            paths[w] += paths[v]
    for v in order[:0:-1]:
        shares[v] = sum(paths[v] / paths[w] * (1 + shares[w]) for w in later[v])
    return shares, max(paths.values()).bit_length()


def chain_beside_a_path(length):
    """One level holds counts of 1 and of 3 to the power of its depth; the two meet at the end."""
    layers = [[0], *np.arange(1, 3 * length + 1).reshape(-1, 3).tolist(), [3 * length + 1]]
    path = [0, *range(3 * length + 2, 4 * length + 2), 3 * length + 1]
    groups = [a + b for a, b in itertools.pairwise(layers)] + list(itertools.pairwise(path))
    return cover_of(groups, 4 * length + 2)


def grid(side):
    network = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    return cover_of(list(network.edges), side**2)


@pytest.mark.parametrize(
    ("build", "size", "bits"),
    [(chain_beside_a_path, 300, 400), (chain_beside_a_path, 1500, 2300), (grid, 70, 130)],
)
@pytest.mark.compiled
def test_path_counts_neither_overflow_nor_cancel(build, size, bits):
    plain = (cover := build(size)).decompress()
    shares, most_bits = exact_shares(plain, 0)
    assert most_bits > bits
    for form in (cover, plain, cf.compress(plain, "pairs"), plain.to_bits()):
        assert np.allclose(cf.betweenness(form, [0]) * (len(shares) - 2), shares, 1e-9, 1e-9)


@pytest.mark.parametrize("kind", ["undirected", "directed"])
@pytest.mark.compiled
def test_a_deep_graph_is_searched_source_by_source(kind):
    ring = cf.Graph.from_arcs(np.arange(700), (np.arange(700) + 1) % 700, (700, 700), kind)
    farthest = 699 if kind == "directed" else 350
    assert cf.diameter(ring) == farthest
    assert cf.distance_counts(ring).sum() == 700**2
    assert np.allclose(cf.closeness(ring), 699 / cf.shortest_paths(ring, [0]).sum())


@pytest.mark.parametrize("kind", ["undirected", "directed"])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.compiled
def test_bounds_find_the_diameter_of_sparse_graphs(kind, seed):
    graph = cf.gnp(1500, (1 + seed) / 1500, seed=seed, kind=kind)
    assert cf.diameter(graph) == cf.shortest_paths(graph).max()


@pytest.mark.skipif(numba.config.NUMBA_NUM_THREADS < 2, reason="needs two threads")
@pytest.mark.compiled
def test_threads_change_no_bit_and_progress_is_reported():
    graph, results, reports = cf.gnp(3000, 0.002, kind="undirected"), [], []
    for count in (1, None):
        threads.limit_threads(count)
        with threads.watching(lambda *done: reports.append(done)):
            results.append([cf.closeness(graph, True), cf.betweenness(graph, range(300))])
    assert np.array_equal(*results)
    assert all(done < total for done, total in reports) and max(reports)[0] > 0
