import subprocess
import sys
from collections.abc import Iterator

import networkx as nx
import pytest
from hypothesis import given

import cliquefold as cf
from tests.strategies import cases, every_form

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

QUESTIONS = [
    (nx.connected_components, {}),
    (nx.number_weakly_connected_components, {}),
    (nx.is_strongly_connected, {}),
    (nx.shortest_path_length, {}),
    (nx.shortest_path_length, {"source": 0, "target": 1}),
    (nx.single_target_shortest_path_length, {"target": 1, "cutoff": 1}),
    (nx.diameter, {}),
    (nx.eccentricity, {"v": [0, 99]}),
    (nx.radius, {}),
    (nx.closeness_centrality, {"u": 0}),
    (nx.harmonic_centrality, {"nbunch": [0, 1]}),
    (nx.betweenness_centrality, {"k": 2, "seed": 1}),
    (nx.pagerank, {"tol": 1e-12, "max_iter": 999, "personalization": {1: 2}}),
]


def outcome(function, graph, **options):
    try:
        result = function(graph, **options)
        return list(result) if isinstance(result, Iterator) else result
    except (nx.NetworkXException, ValueError, ZeroDivisionError) as error:
        return type(error)


@given(cases(sizes=(1, 2, 5, 13)))
def test_answers_and_exceptions_are_those_of_networkx(case):
    network = cf.to_networkx(case[1])
    for function, options in QUESTIONS:
        expected = outcome(function, network, **options)
        expected = (
            pytest.approx(expected, abs=1e-8) if isinstance(expected, dict | float) else expected
        )
        assert outcome(function, network, **options, backend="cliquefold") == expected, function
        for form in every_form(*case)[2:]:
            assert outcome(function, form, **options) == expected, function


def test_labels_weights_and_sides():
    groups = cf.fetch_graph("davis-southern-women")
    cover = cf.project(groups, "rows", weights="count")
    network = cf.to_networkx(cover)
    for weight in ("weight", None):
        assert nx.pagerank(cover, weight=weight) == pytest.approx(
            nx.pagerank(network, weight=weight), abs=1e-5
        )
        parts = nx.community.louvain_communities(cover, weight=weight, seed=1)
        scores = [nx.community.modularity(each, parts, weight) for each in (cover, network)]
        assert scores[0] == pytest.approx(scores[1])
    assert nx.core_number(cover) == nx.core_number(network)
    both = cf.to_networkx(groups)
    for matching in (
        nx.bipartite.maximum_matching(groups),
        nx.bipartite.maximum_matching(both, backend="cliquefold"),
    ):
        assert len(matching) == 28 and nx.is_matching(both, matching)


@pytest.mark.parametrize(
    ("function", "graph", "options"),
    [
        (nx.pagerank, nx.karate_club_graph(), {}),
        (nx.pagerank, nx.MultiGraph([(0, 1)]), {}),
        (nx.pagerank, nx.path_graph(3), {"dangling": {0: 1}}),
        (nx.betweenness_centrality, nx.path_graph(3), {"endpoints": True}),
        (nx.diameter, nx.path_graph(3), {"weight": lambda *_: 2}),
        (nx.diameter, cf.project(cf.gnp(3, 1), weights="count"), {"weight": "weight"}),
        (nx.core_number, nx.DiGraph([(0, 1)]), {}),
    ],
)
def test_what_would_differ_is_declined(function, graph, options):
    with pytest.raises(NotImplementedError):
        function(graph, **options, backend="cliquefold")


def test_importing_networkx_does_not_import_numba():
    code = "import sys, networkx; print('numba' in sys.modules, *networkx.pagerank.backends)"
    printed = subprocess.check_output(
        [sys.executable, "-W", "error", "-c", code], text=True
    ).split()
    assert printed[0] == "False" and "cliquefold" in printed
