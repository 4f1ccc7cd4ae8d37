import csv
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from tests.oracles import papers
from tests.oracles.hubs import bicliques
from tests.strategies import cases, graph_of, random_matrix

DENSE = (0.5, 0.8, 0.9, 0.98, 1.0)
deltas = st.sampled_from([0.5, 0.7, 0.85, 1.0])


@given(cases(densities=DENSE), deltas)
def test_cpgc_and_rcp_equal_their_oracles(case, delta):
    matrix, graph = case
    assert bicliques(cf.compress(graph, "cpgc", delta=delta)) == papers.cpgc(matrix, delta)
    assert bicliques(cf.compress(graph, "rcp", delta=delta, seed=7)) == papers.rcp(matrix, delta, 7)


@given(cases(sizes=(3, 8, 21, 32, 64, 67), densities=DENSE), deltas, st.booleans())
def test_fm_equals_its_oracle(case, delta, single_use):
    matrix, graph = case
    result = cf.compress(graph, "fm-single-use" if single_use else "fm", delta=delta)
    assert bicliques(result) == papers.fm(matrix, delta, single_use)


@pytest.mark.compiled
def test_cpgc_over_several_stripes_of_rows():
    matrix = random_matrix(2, 1100, 600, 0.95)
    assert bicliques(cf.compress(graph_of(matrix), "cpgc")) == papers.cpgc(matrix, 1)


@pytest.mark.parametrize(("n", "p"), [(100, 0.8), (512, 0.9), (700, 0.98)])
@pytest.mark.parametrize("delta", [0.5, 0.75, 1.0])
@pytest.mark.compiled
def test_fm_keeps_its_guarantee(n, p, delta):
    result = cf.compress(cf.gnp(n, p, seed=1), "fm", delta=delta)
    found = bicliques(result)
    assert [len(columns) for _, columns in found] == result.trace.k.tolist()
    assert min(len(rows) for rows, _ in found) >= n ** (1 - delta)
    assert result.trace.stop == "k < 2"


def test_the_worked_example_of_cpgc():
    matrix = np.ones((8, 8), bool)
    for column, rows in {0: [0, 1], 1: [2], 2: [3], 4: [3], 5: [4], 6: [5, 6], 7: [6, 7]}.items():
        matrix[rows, column] = False
    assert matrix.sum(axis=0).tolist() == [6, 7, 7, 8, 7, 7, 6, 6]
    result = cf.compress(graph_of(matrix), "cpgc", delta=1)
    assert [(len(rows), cols) for rows, cols in bicliques(result)] == [(7, [3, 1]), (7, [2, 4])]
    direct = result.indices[: result.indptr[8]]
    assert np.bincount(direct)[:8].tolist() == [6, 0, 0, 1, 0, 7, 6, 6]
    trace = result.trace
    assert (result.size, result.n_arcs, trace.stop) == (44, 54, "k < 2")
    assert (trace.k.tolist(), trace.remaining.tolist(), trace.bicliques.tolist()) == (
        [2],
        [54],
        [2],
    )


@pytest.mark.parametrize("method", ["fm", "fm-single-use", "cpgc", "rcp"])
@pytest.mark.compiled
def test_the_trace_accounts_for_every_edge(method):
    graph = cf.gnp(600, 0.8, seed=1)
    result = cf.compress(graph, method)
    trace = result.trace
    stripped = np.cumsum([0] + [len(rows) * len(cols) for rows, cols in bicliques(result)])
    hubs_before = np.cumsum(trace.bicliques) - trace.bicliques
    assert np.array_equal(trace.remaining, graph.n_arcs - stripped[hubs_before])
    assert trace.bicliques.sum() == result.n_hubs
    assert trace.stop == {"cpgc": "stalled", "fm-single-use": "trees empty"}.get(method, "k < 2")


@pytest.mark.compiled
def test_ratios_of_the_authors_programs(shared):
    with (shared / "reference/authors_c_ratios.csv").open() as file:
        table = list(csv.DictReader(file))
    for row in table:
        n, delta = int(row["n"]), float(row["delta"])
        cells = np.random.RandomState(int(row["seed"])).random_sample((n, n))
        graph = graph_of(cells < float(row["p"]))
        assert graph.n_arcs == int(row["edges"])
        tolerance = 0.25 if row["cpgc_stalls"] == "True" else 0.03
        ratio = cf.compress(graph, "cpgc", delta=delta).ratio
        assert ratio == pytest.approx(float(row["cpgc_ratio"]), rel=tolerance), row
        if row["fm_single_use_ratio"]:
            ratio = cf.compress(graph, "fm-single-use", delta=delta).ratio
            assert ratio == pytest.approx(float(row["fm_single_use_ratio"]), rel=0.01), row


@pytest.mark.compiled
def test_published_means_of_rcp(shared):
    published = defaultdict(dict)
    with (shared / "reference/published_mean_ratios.csv").open() as file:
        for row in csv.DictReader(file):
            if row["method"] == "rcp" and int(row["n"]) <= 4096:
                published[int(row["n"]), float(row["p"])][float(row["delta"])] = row["mean_ratio"]
    assert len(published) == 10
    for (n, p), ratios in published.items():
        graph = cf.gnp(n, p, seed=1, bits=True)
        for delta, ratio in ratios.items():
            ours = cf.compress(graph, "rcp", delta=delta).ratio
            assert ours == pytest.approx(float(ratio), rel=0.02), (n, p, delta)


@pytest.mark.parametrize(
    ("method", "n", "p", "seed", "delta", "ratio"),
    [
        ("cpgc", 128, 0.9, 218, 0.8, 1.8092),
        ("cpgc", 512, 0.8, 592, 0.6, 1.5747),
        ("cpgc", 512, 0.98, 610, 1.0, 3.1579),
        ("fm-single-use", 128, 0.8, 208, 1.0, 1.6336),
        ("fm-single-use", 128, 0.98, 226, 0.7, 1.6161),
        ("rcp", 2048, 0.8, 1, 0.5, 1.9155),
        ("rcp", 2048, 0.85, 1, 1.0, 3.2329),
    ],
)
@pytest.mark.compiled
def test_a_few_of_the_authors_ratios(method, n, p, seed, delta, ratio):
    """Of Chavan, Rabinia, Grosu and Brocanelli: what their C programs print, and for `rcp` the
    means at github.com/aksharc2/parallelRandomCPGC."""
    graph = graph_of(np.random.RandomState(seed).random_sample((n, n)) < p)
    assert cf.compress(graph, method, delta=delta).ratio == pytest.approx(ratio, rel=0.025)


@pytest.mark.compiled
def test_cpgc_can_stall_at_once_where_fm_does_not():
    graph = cf.generate("stalling-blocks", n=1024)
    stalled = cf.compress(graph, "cpgc")
    assert (stalled.ratio, stalled.trace.stop, stalled.trace.k.tolist()) == (1.0, "stalled", [8])
    assert cf.compress(graph, "fm").ratio > 2.9
