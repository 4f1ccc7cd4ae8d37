import json
import pickle
import zipfile
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from networkx.algorithms import bipartite

import cliquefold as cf
from cliquefold.kernels import memory
from tests.oracles import graphs as oracle
from tests.strategies import cases, every_form, group_lists, incidence, matrix_of

PROJECTIONS = {
    "count": bipartite.weighted_projected_graph,
    "newman": bipartite.collaboration_weighted_projected_graph,
}
SMALL = cf.project(incidence([[0, 1], [0, 1, 2], [3], [2, 4, 5]], 7), weights="newman")


def projected(groups, n, weights):
    network = nx.empty_graph(n + len(groups) + 1)
    network.add_edges_from((v, n + g) for g, group in enumerate(groups) for v in group)
    return PROJECTIONS[weights](network, range(n))


@given(group_lists())
def test_weights_are_those_of_networkx(case):
    n = case[1]
    for weights in PROJECTIONS:
        cover, network = cf.project(incidence(*case), weights=weights), projected(*case, weights)
        matrix, x = nx.to_numpy_array(network, range(n)), np.random.default_rng(n).random((n, 3))
        assert np.allclose(cover.to_scipy().toarray(), matrix)
        assert np.allclose(nx.to_numpy_array(cf.to_networkx(cover), range(n)), matrix)
        assert np.allclose(cf.as_operator(cover).T @ x, matrix @ x)
        assert np.allclose(cover.multiply(x[:, 0]), matrix @ x[:, 0])
        assert np.array_equal(cover.degrees(), (matrix > 0).sum(1))
        ranks = nx.pagerank(network, tol=1e-12, max_iter=1000)
        assert np.allclose(cf.pagerank(cover), [ranks[v] for v in range(n)])
        assert np.allclose(cf.betweenness(cover), cf.betweenness(cover.decompress()))


@pytest.mark.parametrize("packed", [True, False])
def test_only_weights_get_the_new_format(tmp_path, packed):
    for graph, version in ((SMALL.decompress(), 1 + packed), (SMALL, 3)):
        cf.save(graph, path := tmp_path / "g.cfold", packed=packed)
        assert json.loads(zipfile.ZipFile(path).read("cliquefold.json"))["format"] == version
    for again in (cf.load(path), pickle.loads(pickle.dumps(SMALL))):
        assert np.array_equal(again.weights, [1, 0.5, 0.5])


def test_weights_are_never_dropped_in_silence(tmp_path):
    for method in ("best", "clique-cover"):
        assert np.array_equal(cf.compress(SMALL, method).weights, SMALL.weights)
    with pytest.raises(cf.CliquefoldError, match="lose the weights"):
        cf.compress(SMALL, "auto")
    with pytest.raises(cf.CliquefoldError, match="fractions"):
        cf.as_operator(SMALL, int)
    assert "weights" in SMALL.decompress().provenance["notes"][-1]
    assert "weights" in cf.write_graph(SMALL, tmp_path / "g.mtx")[-1]
    assert cf.to_pandas(SMALL)["weight"].max() == cf.to_igraph(SMALL).es["weight"][0] == 1.5
    (other := SMALL.fresh()).weights = np.ones(3)
    with pytest.raises(cf.VerificationError, match="weights differ"):
        cf.verify(other, SMALL)


def test_an_infinite_entry_reaches_only_its_neighbours():
    assert SMALL.multiply([np.inf, 0, 0, np.nan, 0, 0, 0]).tolist() == [
        0,
        np.inf,
        np.inf,
        0,
        0,
        0,
        0,
    ]


@given(cases(sizes=(0, 1, 5, 65)))
def test_every_form_becomes_a_scipy_matrix(case):
    for form in every_form(*case):
        assert np.array_equal(form.to_scipy(np.int8).toarray(), case[0])


@pytest.mark.compiled
def test_an_answer_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available_memory", lambda: 2**26)
    groups = incidence([range(3000)], 3000)
    for ask in (cf.project(groups, weights="count").to_scipy, lambda: cf.similar(groups)):
        with pytest.raises(cf.CliquefoldError, match="8,997,000"):
            ask()
    assert (cf.similar(groups, top=40).nnz, cf.similar(groups, at_least=2).nnz) == (120_000, 0)


@given(cases(kinds=("bipartite",), sizes=(0, 1, 3, 13, 40, 65)))
def test_similar_keeps_the_best_and_breaks_ties_by_number(case):
    rules = {
        "count": lambda both, a, b: Fraction(both),
        "cosine": lambda both, a, b: Fraction(both**2, a * b),
        "jaccard": lambda both, a, b: Fraction(both, a + b - both),
    }
    for side, members in (("rows", case[0]), ("columns", case[0].T)):
        shared = (members.astype(int) @ members.T).tolist()
        for measure, rule in rules.items():
            power, least = 1 + (measure == "cosine"), 2 if measure == "count" else 0.5
            ranked = [
                sorted(
                    (-rule(c, row[u], shared[v][v]), v) for v, c in enumerate(row) if c and v != u
                )
                for u, row in enumerate(shared)
            ]
            for top, at_least in (
                *((top, None) for top in (None, 1, 16, 17)),
                (4, least),
                (None, least),
                (35, 0),
            ):
                expected = np.zeros((len(shared), len(shared)))
                for u, row in enumerate(ranked):
                    for value, v in row[:top]:
                        if -value >= (at_least or 0) ** power:
                            expected[u, v] = float(-value) ** (1 / power)
                found = cf.similar(case[1].to_bits(), side, measure, top, at_least)
                assert np.allclose(found.toarray(), expected) and found.has_canonical_format
                assert found.nnz == np.count_nonzero(expected)


def check_division(graph, network, resolution):
    labels = cf.communities(graph, resolution, seed=1)
    parts = [np.flatnonzero(labels == each).tolist() for each in np.unique(labels)]
    assert parts == sorted(parts) and all(nx.is_connected(network.subgraph(p)) for p in parts)
    if network.size():
        ours = nx.community.modularity(network, parts, resolution=resolution)
        assert cf.modularity(graph, labels, resolution) == pytest.approx(ours, abs=1e-12)
        theirs = nx.community.louvain_communities(network, resolution=resolution, seed=1)
        assert ours > nx.community.modularity(network, theirs, resolution=resolution) - 0.06
    return labels


@given(cases(kinds=("undirected", "bipartite"), sizes=(0, 1, 2, 5, 21, 65)))
def test_every_form_gives_the_same_connected_communities(case):
    network = nx.from_numpy_array(oracle.adjacency(case[0], case[1].kind))
    labels = check_division(case[1], network, 1.5)
    for form in every_form(*case):
        assert np.array_equal(cf.communities(form, 1.5, seed=1), labels)
        assert cf.modularity(form, labels) == pytest.approx(cf.modularity(case[1], labels))


@given(group_lists())
def test_communities_of_weighted_covers(case):
    for weights in PROJECTIONS:
        check_division(cf.project(incidence(*case), weights=weights), projected(*case, weights), 1)


@pytest.mark.compiled
def test_a_group_of_everyone_does_not_hide_the_communities():
    planted = np.arange(400).reshape(4, 100).tolist()
    cover = cf.project(incidence([range(400), *planted], 400), weights="count")
    assert np.array_equal(cf.communities(cover), np.arange(400) // 100)
    assert matrix_of(cover).sum() == 400 * 399


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: cf.project(cf.gnp(3), weights="jaccard"), "count, newman"),
        (lambda: cf.similar(SMALL), "bipartite"),
        (lambda: cf.similar(cf.gnp(3), top=0), "top"),
        (lambda: cf.similar(cf.gnp(3), at_least=float("nan")), "at_least"),
        (lambda: cf.communities(cf.gnp(3, kind="directed")), "directed"),
        (lambda: cf.communities(SMALL, -1), "resolution"),
        (lambda: cf.modularity(SMALL, [0, 1]), "each of 7"),
    ],
)
def test_bad_questions_are_refused(ask, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        ask()
