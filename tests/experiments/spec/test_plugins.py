from contextlib import closing

import numpy as np
import pytest

import cliquefold as cf
from cliquefold.experiments.measure.bicliques import hub_graph
from cliquefold.experiments.run.worker import Worker
from cliquefold.kernels.errors import CliquefoldError, VerificationError

FAULTS = """
import os, time
import cliquefold as cf

def Method(graph, Fault="None"):
    print("a stray line")
    if Fault == "Mutate":
        graph.indices[:] = graph.indices[::-1].copy()
    if Fault == "Raise":
        cf.Graph.degrees = None  # the next cell must not meet this process
        raise KeyError("planted")
    if Fault == "Crash":
        os._exit(7)
    if Fault == "Hang":
        time.sleep(600)
    if Fault == "Malformed":
        return cf.HubGraph(graph.indptr, graph.indices + 1000, graph.shape, graph.kind)
    return {"Nothing": None, "Bits": graph.to_bits()}.get(Fault, [])

def undirected(graph):
    return []

undirected.kinds = ["undirected"]
"""


def test_each_fault_is_a_status_of_its_own_cell(spec_of, tmp_path):
    (tmp_path / "Faults.py").write_text(FAULTS)
    cf.verify(*[cf.gnp(16, 0.5, seed=1).to_bits()] * 2)  # compile outside the time limit
    expected = {
        "Mutate": ("wrong", "changed the indices of its input"),
        "Raise": ("error", "KeyError: 'planted'"),
        "Bits": ("ok", ""),
        "Crash": ("crash", "code 7"),
        "Malformed": ("wrong", "malformed"),
        "Nothing": ("wrong", "returned NoneType"),
        "None": ("ok", ""),
    }
    spec = spec_of(f"""
        n = 16
        workloads = []
        sweeps.hang = {{ methods = "Faults:Method", fault = "Hang", time_limit = 0.3 }}
        sweeps.rest = {{ methods = ["Faults:Method", "Faults:undirected"], fault = {[*expected]} }}
    """)
    with closing(Worker(1, 8 << 30)) as worker:
        hung, *records, skipped = worker.run(spec.cells, lambda *_: None)
    assert (hung["status"], skipped["status"]) == ("timeout", "skipped")
    for record, (status, reason) in zip(records, expected.values(), strict=True):
        assert (record["method"], record["status"]) == ("Faults:Method", status), record
        assert reason in (record["reason"] or "")


def test_keywords_are_swept_and_an_edit_makes_new_cells(spec_of, tmp_path):
    (tmp_path / "mine.py").write_text("def f(g, size=1, p=0.1, seed=0, x=()):\n import part")
    (tmp_path / "part.py").write_text("A = 1")
    text = "methods = ['cpgc', 'mine.py:f']\nsize = [2, 3]\np = 0.9\nseed = 5"
    ours, *theirs = spec_of(text).cells
    assert [cell.params for cell in theirs] == [{"size": s, "p": 0.1, "seed": 5} for s in (2, 3)]
    (tmp_path / "part.py").write_text("A = 2")
    before = {cell.key for cell in (ours, *theirs)}
    assert before & {cell.key for cell in spec_of(text).cells} == {ours.key}
    with closing(Worker(1, 8 << 30)) as worker:
        (stale,) = worker.run(theirs[:1], lambda *_: None)
    assert "not the one the run began with" in stale["reason"]


def test_an_installed_module_is_found(spec_of, tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "lab.py").write_text("def f(graph, depth=2): return []")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    (cell,) = spec_of("methods = 'lab:f'").cells
    assert (cell.params, cell.plugin.folder) == ({"depth": 2}, None)


@pytest.mark.parametrize(
    ("method", "source", "message"),
    [
        ("absent:f", "", "no absent.py is beside the spec"),
        ("mine:f", "def f(:", r"SyntaxError.*mine.py, line 1"),
        ("mine:g", "def f(graph): pass", "no attribute 'g'"),
        ("mine:f", "def f(graph, k): pass", "have a default"),
        ("mine:f", "raise SystemExit(3)", "exited with code 3"),
        ("mine.py", "", "must be module:function"),
    ],
)
def test_a_method_that_cannot_be_loaded_is_refused(spec_of, tmp_path, method, source, message):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(CliquefoldError, match=message):
        spec_of(f"methods = '{method}'")


@pytest.fixture
def graph():
    return cf.as_graph(np.array([[1, 1, 1, 0], [1, 1, 1, 1], [0, 1, 0, 1]]))


def test_bicliques_become_hubs_and_the_rest_stays_direct(graph):
    built = hub_graph(graph, [({1, 0}, range(3)), ([], [1]), (np.array([2, 1], np.uint8), [3])])
    cf.verify(built, graph)
    assert (built.n_hubs, built.size) == (2, 5 + 3 + 1)


@pytest.mark.parametrize(
    ("biclique", "message"),
    [
        (([0], [3]), r"arc \(0, 3\), which the graph lacks"),
        (([1], [0, 1]), r"arc \(1, 1\), which an earlier"),
        (([0, 0], [0]), "row 0 twice"),
        (([-1], [1]), "row -1"),
        (([0], [4]), "column 4"),
        (([0.0], [0]), "integers"),
        (([True], [0]), "integers"),
        ((0, 1), "not a pair"),
        (([0], [0], [0]), "not a pair"),
    ],
)
def test_a_false_biclique_is_named(graph, biclique, message):
    with pytest.raises(VerificationError, match=f"biclique 1 .*{message}"):
        hub_graph(graph, [([1, 2], [1]), biclique])
