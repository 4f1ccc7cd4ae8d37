from contextlib import closing
from pathlib import Path

import pytest

from cliquefold.experiments.run.worker import Worker
from cliquefold.experiments.steps import Step
from tests.experiments.run import faulty_bench as faults


@pytest.fixture
def run_faulty(spec_of, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent))

    def run(text):
        cells = spec_of(f'methods = "cpgc"\nn = 32\np = 0.9\npeers = false\n{text}').cells
        steps = []
        with closing(Worker(1, 8 << 30, "faulty_bench")) as worker:
            return list(worker.run(cells, lambda _, step: steps.append(step))), steps

    return run


@pytest.mark.parametrize(
    ("delta", "limit", "status", "reason"),
    [
        (faults.HANG, "time_limit = 1", "timeout", "compressing: no answer"),
        (faults.DIE, "", "crash", "signal 9"),
        (faults.RAISE, "", "error", "ZeroDivisionError: planted"),
        (faults.HOARD, "memory_limit = 1", "memory", "more than 1.0 GiB"),
        (faults.WRONG_GRAPH, "", "wrong", "verifying the compression"),
        (faults.WRONG_ANSWER, "", "wrong", "checking an answer"),
    ],
)
def test_a_fault_is_a_status_and_the_sweep_goes_on(run_faulty, delta, limit, status, reason):
    (failed, following), _ = run_faulty(f"delta = [{delta}, 1]\n{limit}")
    assert (failed["status"], following["status"]) == (status, "ok")
    assert reason in failed["reason"]
    assert "query_samples" not in failed


def test_a_failed_compression_is_not_repeated_for_each_workload(run_faulty):
    records, steps = run_faulty(f'delta = {faults.DIE}\nworkloads = ["dinitz", "matching"]')
    assert [record["status"] for record in records] == ["crash", "crash"]
    assert steps.count(Step.COMPRESS) == 1


def test_cells_share_the_graph_and_the_compression(run_faulty):
    records, steps = run_faulty('delta = [0.9, 1]\nworkloads = ["dinitz", "matching"]')
    assert (steps.count(Step.LOAD), steps.count(Step.COMPRESS)) == (1, 2)
    # The sides take turns, so each cell times the plain graph anew.
    assert all(len(each["plain_samples"]) == len(each["query_samples"]) for each in records)
    assert records[0]["rival_samples"]["matching"]
