import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.kernels.compress.bands import core
from cliquefold.kernels.compress.pairs import pairing
from cliquefold.kernels.compress.pairs import passes as pairs
from cliquefold.kernels.compress.pairs.anneal import anneal
from cliquefold.kernels.compress.shaping.dissolve import dissolve
from tests.oracles.hubs import path_counts
from tests.strategies import cases, graph_of, random_hubs, random_matrix

METHODS = ["blocks", "nested", "pairs", "auto"]
SMALL = (0, 1, 2, 5, 13, 21, 33)


def check(result, matrix):
    result.validate()
    assert np.array_equal(path_counts(result), matrix)
    assert result.size <= matrix.sum()


@pytest.mark.parametrize("method", METHODS)
@given(case=cases(sizes=SMALL), effort=st.integers(1, 3))
def test_every_effort_is_exact_and_never_larger(method, case, effort):
    matrix, graph = case
    check(cf.compress(graph, method, effort=effort), matrix)


@pytest.mark.parametrize("method", METHODS)
@given(case=cases(sizes=(5, 64, 65, 129, 270)))
def test_the_routes_of_large_graphs(method, case):
    """Shrink the budgets until lists are cut, bands are paired and cores are taken."""
    matrix, graph = case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pairs, "_FREE_ENTRIES", 1)
        patch.setitem(pairs._EFFORTS, 2, pairs._Effort(3, 8, 0.8, 0, 0))
        patch.setattr(pairing, "_OUT_OF_CACHE", 500)
        patch.setattr(core, "_FREE_CELLS", 64 * 64)
        patch.setattr(core, "_CELLS_FOR_AN_ARC", 8)
        result = cf.compress(graph, method)
    check(result, matrix)
    if method == "blocks":
        assert (result.indices[result.indptr[len(matrix)] :] < matrix.shape[1]).all()


@given(cases())
def test_annealing_and_dissolving_keep_any_hub_graph(case):
    matrix, graph = case
    start = random_hubs(matrix, graph.kind)
    tidy = dissolve(start)
    check(tidy, matrix)
    assert tidy.size <= start.size
    result = anneal(tidy, 10)
    check(result, matrix)
    assert result.size <= tidy.size


@pytest.mark.parametrize("method", METHODS)
def test_one_biclique_is_one_hub(method):
    matrix = np.zeros((90, 120), bool)
    matrix[::2, 1::3] = True
    result = cf.compress(graph_of(matrix), method)
    assert (result.n_hubs, result.size) == (1, 45 + 40)


@pytest.mark.parametrize(("p", "blocks", "nested"), [(0.8, 6.2, 7.7), (0.98, 22.5, 37)])
@pytest.mark.compiled
def test_floors_on_random_graphs(p, blocks, nested):
    graph = cf.gnp(8192, p, seed=1, bits=True)
    for method, floor in [("blocks", blocks), ("nested", nested), ("auto", nested)]:
        result = cf.compress(graph, method)
        cf.verify(result, graph)
        assert result.ratio >= floor


@pytest.mark.parametrize(("method", "floor"), [("blocks", 100), ("nested", 100), ("auto", 100)])
@pytest.mark.compiled
def test_a_shuffled_half_graph(method, floor):
    graph = cf.generate("half-graph", n=4096, seed=1)
    result = cf.compress(graph, method)
    cf.verify(result, graph)
    assert result.ratio > floor


@pytest.mark.parametrize("shape", [(60, 3000), (3000, 60)])
@pytest.mark.compiled
def test_the_longer_side_shares_the_hubs(shape):
    result = cf.compress(graph_of(random_matrix(1, *shape, 0.9)), "nested")
    assert result.provenance["chosen"]["transposed"] == (shape[0] < shape[1])


@pytest.mark.compiled
def test_real_graphs_beat_the_plain_greedy(shared):
    ratios = []
    with (shared / "graphs/MANIFEST.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            graph = cf.read_graph(shared / "graphs" / row["file"], kind=row["kind"])
            result = cf.compress(graph)
            cf.verify(result, graph)
            assert result.ratio >= 0.98 * float(row["greedy_pairs_ratio"]), row["file"]
            ratios.append(result.ratio)
    assert np.exp(np.log(ratios).mean()) >= 2.8


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.compiled
def test_long_rows_of_a_huge_sparse_graph_share_a_hub(method):
    columns = np.arange(0, 2_000_000, 20)
    graph = cf.Graph.from_arcs(
        np.repeat([5, 77, 900_000], len(columns)), np.tile(columns, 3), (2_000_000,) * 2, "directed"
    )
    result = cf.compress(graph, method)
    cf.verify(result, graph)
    assert result.ratio > 2.5
