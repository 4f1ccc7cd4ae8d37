import json

import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.compress.methods import METHODS
from tests.oracles.hubs import path_counts
from tests.strategies import cases, matrix_of


def arrays(graph):
    return [getattr(graph, name).tobytes() for name in graph.array_names]


@pytest.mark.parametrize("method", METHODS)
@given(data=cases())
def test_holds_each_arc_once_from_lists_or_bits(method, data):
    matrix, graph = data
    if graph.kind not in METHODS[method].kinds:
        with pytest.raises(cf.CliquefoldError, match=graph.kind):
            cf.compress(graph, method)
        return
    bits = graph.to_bits()
    before = arrays(graph), arrays(bits)
    result = cf.compress(graph, method)
    if isinstance(result, cf.HubGraph):
        assert np.array_equal(path_counts(result), matrix)
    assert np.array_equal(matrix_of(result), matrix)
    cf.verify(result, graph)
    assert arrays(cf.compress(bits, method)) == arrays(result)
    assert (arrays(graph), arrays(bits)) == before
    assert json.loads(json.dumps(result.provenance))["method"] == method


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.compiled
def test_threads_change_nothing(method, monkeypatch):
    monkeypatch.setattr("cliquefold.kernels.threads._WORTH_A_THREAD", 1)
    only_covers = METHODS[method].kinds == ("undirected",)  # which are slow on a dense graph
    graph = cf.gnp(200 if only_covers else 1100, 0.7, seed=3, kind="undirected")
    params = {"delta": 0.6} if "delta" in METHODS[method].defaults else {}
    results = []
    for threads in (1, 3):
        monkeypatch.setattr(
            "cliquefold.kernels.threads.thread_count", lambda threads=threads: threads
        )
        results.append(cf.compress(graph, method, **params))
    assert arrays(results[0]) == arrays(results[1])
    cf.verify(results[1], graph)


@pytest.mark.parametrize("method", ["fm", "fm-single-use", "cpgc", "rcp", "mubayi-turan"])
def test_a_sparse_graph_needs_no_bit_matrix(method):
    ends = np.arange(0, 3_000_000, 1000)
    graph = cf.Graph.from_arcs(ends, ends[::-1], (3_000_000,) * 2, "directed")
    assert cf.compress(graph, method).ratio == 1.0


@pytest.mark.parametrize(
    ("method", "params", "cause"),
    [
        ("cpgc", {"delta": 0}, r"delta must be a number in \(0, 1\]"),
        ("fm", {"delta": 1.01}, "delta"),
        ("rcp", {"delta": float("nan")}, "delta"),
        ("cpgc", {"delta": "1"}, "delta"),
        ("cpgc", {"detla": 1}, "did you mean 'delta'"),
        ("cpcg", {}, "did you mean 'cpgc'"),
        ("rcp", {"seed": -1}, "seed"),
        ("mubayi-turan", {"q": 1}, "at least 2"),
    ],
)
def test_bad_parameters(method, params, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        cf.compress(cf.gnp(4, 0.5), method, **params)
