"""An algorithm is one entry: in the table, or in a user's file."""

import json
import os

import pytest

import cliquefold as cf
from cliquefold.experiments.records.folder import read_run

REGISTER = """
from cliquefold.kernels.algorithms.entries import shapes
from cliquefold.kernels.algorithms.workloads import ALGORITHMS, Algorithm, Option, Proof

def prove(graph, answer):
    assert (answer == graph.decompress().to_scipy().sum(axis=1)).all()

ALGORITHMS["toy"] = Algorithm(
    "toy",
    "scaled degrees",
    lambda graph, factor=1: factor * graph.degrees(),
    shapes.for_each_vertex("degree", "most"),
    Proof("SciPy", prove),
    options={"times": Option("factor", "For toy.")},
    trivial=lambda graph, answer: "it is a toy",
)
"""
MINE = """
def Arcs(graph):
    return {"arcs": graph.n_arcs, "degrees": graph.degrees()}

def size(graph):
    return graph.size

def checked(graph):
    return graph.size
checked.check = lambda graph, answer: answer <= graph.n_arcs

def refuted(graph):
    return 0
refuted.check = lambda graph, answer: answer == graph.n_arcs

def picky(graph):
    return 0
picky.kinds = "undirected"

def vandal(graph):
    graph.indices[:2] = graph.indices[0]
"""
SPEC = 'methods = "cpgc"\nn = 32\np = 0.95\nkind = "directed"\nbudget = 0.001\nworkloads = {}'


def test_an_entry_is_all_that_solve_and_a_sweep_need(cliquefold, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(REGISTER)
    (tmp_path / "g.txt").write_text("a b\na c\nb c\n")
    (tmp_path / "s.toml").write_text(SPEC.format('"toy"'))
    registered = {"env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    solved = cliquefold("solve", "--times", 3, "g.txt", "toy", "--json", **registered)
    assert json.loads(solved.stdout)["rows"] == [["a", 6], ["b", 3], ["c", 0]]
    assert "scaled degrees" in cliquefold("solve", "--help", **registered).stdout
    assert cliquefold("run", "s.toml", "--out", "out", **registered).returncode == 0
    (record,) = read_run(tmp_path / "out").current()
    assert (record["status"], record["check"], record["trivial"]) == ("ok", "SciPy", "it is a toy")


def test_a_spec_names_workloads_of_its_own(cliquefold, tmp_path):
    expected = {
        "mine:Arcs": ("ok", "agreement only"),
        "mine:checked": ("ok", "its own"),
        "mine:picky": ("skipped", None),
        "mine:size": ("wrong", None),
        "mine:refuted": ("wrong", None),
        "mine:vandal": ("wrong", "agreement only"),
    }
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "s.toml").write_text(SPEC.format(json.dumps(list(expected))))
    assert cliquefold("run", "s.toml", "--out", "out").returncode == 1
    records = read_run(tmp_path / "out").current()
    assert {r["workload"]: (r["status"], r.get("check")) for r in records} == expected


def test_a_missing_workload_is_refused_before_any_work(tmp_path):
    from cliquefold.experiments.spec.reader import load_spec

    (tmp_path / "s.toml").write_text(SPEC.format('"absent:f"'))
    with pytest.raises(cf.CliquefoldError, match="cannot load the workload 'absent:f'"):
        load_spec(tmp_path / "s.toml")
