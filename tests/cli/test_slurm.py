"""Sweeps on a real SLURM, which `make test-slurm` starts."""

import os
import signal
import subprocess

import psutil
import pytest

from cliquefold.experiments.records.folder import read_run
from tests.cli.test_interruptions import is_gone, wait_until

pytestmark = pytest.mark.skipif(
    not os.environ.get("CLIQUEFOLD_TEST_SLURM"), reason="make test-slurm starts a SLURM for these"
)

# Holds one cell until the file `gate` is there, and says in which job and process.
PLUGIN = """
import os, pathlib, time

def gated(graph):
    gate = pathlib.Path(os.environ["GATE"])
    if graph.shape[0] == 17 and not gate.exists():
        gate.with_suffix(".new").write_text(f"{os.environ['SLURM_JOB_ID']} {os.getpid()}")
        gate.with_suffix(".new").rename(gate.with_suffix(".held"))
        while not gate.exists():
            time.sleep(0.05)
    return []
"""
SPEC = """
methods = ["cpgc", "mine:gated"]
n = [16, 17, 18]
workloads = []

[cluster]
workers = 2
memory = 2
host = "127.0.0.1"
worker_arguments = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
wait = 120
"""


def jobs():
    return subprocess.check_output(["squeue", "--noheader", "--format=%i"], text=True).split()


@pytest.fixture
def held(start, tmp_path, monkeypatch):
    """A run in mid-cell, with that cell's job and process."""
    monkeypatch.setenv("GATE", str(tmp_path / "gate"))
    (tmp_path / "mine.py").write_text(PLUGIN)
    (tmp_path / "s.toml").write_text(SPEC)
    run = start("run", "s.toml", "--out", "out")
    wait_until((tmp_path / "gate.held").exists)
    job, process = (tmp_path / "gate.held").read_text().split()
    return run, job, psutil.Process(int(process))


def check_finished(run, tmp_path):
    (tmp_path / "gate").touch()
    assert run.wait(180) == 0
    assert [record["status"] for record in read_run(tmp_path / "out").current()] == ["ok"] * 6
    wait_until(lambda: not jobs())


def test_a_sweep_runs_and_leaves_no_job(held, tmp_path):
    assert len(jobs()) == 2
    check_finished(held[0], tmp_path)
    assert len(list(tmp_path.glob("out/logs/slurm-*.log"))) == 2


def test_ctrl_c_leaves_no_job_and_the_run_resumes(held, start, tmp_path):
    run, _, process = held
    run.send_signal(signal.SIGINT)
    assert run.wait(60) == 130
    wait_until(lambda: not jobs() and is_gone(process))
    check_finished(start("run", "s.toml", "--out", "out"), tmp_path)


def test_the_cells_of_a_cancelled_job_go_to_another(held, tmp_path):
    run, job, process = held
    subprocess.run(["scancel", job], check=True)
    wait_until(lambda: job not in jobs() and is_gone(process))
    check_finished(run, tmp_path)
