import dataclasses
import itertools
from contextlib import closing

import numba
import pytest

from cliquefold.experiments.measure import timing
from cliquefold.experiments.measure.bench import Bench
from cliquefold.experiments.measure.peers import PeerProcess
from cliquefold.experiments.peers import PEERS, Question, installed_peers
from cliquefold.experiments.spec.cells import Settings
from cliquefold.experiments.steps import CellError
from cliquefold.generators.random_graphs.families import FAMILIES
from cliquefold.kernels.algorithms.entries.certificates import are_same
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.compress.methods import METHODS


def build(family, **params):
    return FAMILIES[family].build(seed=1, **FAMILIES[family].defaults | params)


def measure(cell):
    record = {}
    Bench().answer(cell, lambda message: record.update(message[1]))
    return record


@pytest.mark.parametrize(("budget", "expected"), [(0.5, 1), (3.5, 3), (100, 5)])
def test_the_budget_sets_the_number_of_samples(monkeypatch, budget, expected):
    clock = itertools.count()
    monkeypatch.setattr(timing.time, "perf_counter", lambda: next(clock))
    assert timing.Stopwatch().sample(lambda: "result", budget, 5) == ([1] * expected, "result")


def test_short_work_is_repeated_within_a_sample(monkeypatch):
    calls = []
    monkeypatch.setattr(timing.time, "perf_counter", lambda: len(calls) * 0.0003)
    samples, _ = timing.Stopwatch().sample(lambda: calls.append(1), 1, 3)
    assert (samples, len(calls)) == ([0.0003] * 3, 1 + 3 * 4)


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_a_call_that_compiles_is_made_again():
    uncompiled, calls = numba.njit(lambda: 1), []
    timing.numba_stopwatch().once(lambda: calls.append(uncompiled()))
    assert calls == [1, 1]


def test_traces_are_stored_only_on_request(spec_of):
    text = 'methods = "cpgc"\nn = 64\np = 0.9\nworkloads = []\n'
    plain = measure(spec_of(text).cells[0])
    traced = measure(spec_of(text + 'trace = true\ninput = "bits"').cells[0])
    assert "trace" not in plain
    assert traced["size"] == plain["size"] < plain["arcs"]
    assert traced["trace"]["remaining"][0] == traced["arcs"]
    assert len(traced["trace"]["k"]) == traced["rounds"]


def test_an_unsuitable_kind_is_a_skip(spec_of, monkeypatch):
    monkeypatch.setitem(METHODS, "fm", dataclasses.replace(METHODS["fm"], kinds=("undirected",)))
    record = measure(spec_of('methods = "fm"\nn = 8').cells[0])
    assert (record["status"], record["reason"]) == ("skipped", "fm does not take bipartite graphs")


def test_a_file_that_changes_during_the_run_is_noticed(spec_of, tmp_path):
    header = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n"
    (tmp_path / "g.mtx").write_text(header + "1 1\n")
    (cell,) = spec_of('methods = "cpgc"\nfiles = "g.mtx"').cells
    (tmp_path / "g.mtx").write_text(header + "1 2\n")
    assert "has changed" in measure(cell)["reason"]


def test_a_slow_peer_is_killed_and_the_next_one_runs():
    peers = installed_peers({"matching"})
    with closing(PeerProcess()) as process:
        impatient = Settings(peer_time_limit=1e-6, budget=1e-6)
        with pytest.raises(CellError, match="no answer"):
            process.time(peers[0], build("half-graph", n=2048), impatient, {}, 1)
        for peer in peers:
            _, mates = process.time(peer, build("half-graph", n=8), Settings(), {}, 1)
            assert sorted(mates) == list(range(8))


def test_the_sides_take_turns_and_neither_is_always_first():
    calls = []
    sides = [lambda name=name: calls.append(name) or 1.0 for name in "ab"]
    assert timing.in_turns(sides, 0, 5, least=4) == [[1.0] * 4] * 2
    assert "".join(calls) == "abbaabba"


def test_a_peer_that_may_be_the_fastest_takes_turns_too(spec_of):
    record = measure(spec_of('methods = "bits"\nn = 16\nworkloads = ["matvec"]').cells[0])
    assert (record["status"], record["in_turns"]) == ("ok", True)
    assert len(record["plain_samples"]) == len(record["query_samples"])
    assert "scipy-matvec" in record["rival_samples"]


def test_a_whole_job_is_timed_and_checked_on_each_side(spec_of):
    text = 'methods = "bits"\nbundled = "karate-club"\nworkloads = "diameter"\nwhole_job = true'
    record = measure(spec_of(text).cells[0])
    assert (record["reason"], record.get("job_peer")) == (None, "networkit-diameter")
    for side in ("peer", "plain", "query"):
        assert min(record[f"job_{side}_{part}"] for part in ("prepare_s", "solve_s", "bytes")) > 0


@pytest.mark.parametrize("kind", ["undirected", "directed"])
def test_networkit_answers_the_same_questions(kind):
    graph = build("gnp", n=40, p=0.04, kind=kind)
    for peer in PEERS.values():
        entry = ALGORITHMS[peer.answers]
        if peer.library == "networkit" and peer.comparable and kind in peer.kinds:
            solve = peer.prepare(Question(graph.to_scipy(), kind, entry.arguments(graph)))
            assert are_same(peer.finish(solve()), entry(graph)), peer.name
