"""A real scheduler and real workers, on the loopback interface only."""

import json
import os
import shlex
import signal
import socket
import subprocess
import sys

import psutil
import pytest

from cliquefold.cli.shared.progress import TerminalProgress
from cliquefold.experiments.records.folder import JOURNAL, read_run
from cliquefold.experiments.run.executor import LocalExecutor
from cliquefold.experiments.run.runner import run_spec
from cliquefold.experiments.spec.reader import load_spec
from cliquefold.kernels.errors import CliquefoldError
from tests.cli.test_interruptions import archived, is_gone, wait_until

pytest.importorskip("dask_jobqueue")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux signals")

LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
# Holds one cell while the file GATE is absent, and says where.
PLUGIN = """
import os, pathlib, time

def gated(graph, hold=False):
    gate = pathlib.Path(os.environ["GATE"])
    if hold and graph.shape[0] == 3 and not gate.exists():
        gate.with_suffix(".new").write_text(f"{os.getpid()} {__file__}")
        gate.with_suffix(".new").rename(gate.with_suffix(".held"))
        while not gate.exists():
            time.sleep(0.05)
    return [([0], graph.indices[: graph.indptr[1]])]
"""
SPEC = """
methods = ["cpgc", "mine:gated"]
hold = [false, true]
files = "g.txt"
datasets = "snap:tiny"
n = 32
seed = [1, 2]
workloads = []
samples = 1
"""
SLURM = "methods = 'cpgc'\nn = 16\nworkloads = []\n[cluster]\nhost = '127.0.0.1'\n"


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        folder.mkdir()
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self, **variables):
        options = ["--nthreads", "1", "--no-nanny", "--memory-limit", "0"]
        options += ["--local-directory", self.folder]
        return self._start("worker", self.address, *options, **variables)

    def _start(self, what, *arguments, **variables):
        command = [sys.executable, "-m", f"distributed.cli.dask_{what}", "--no-dashboard"]
        options = {"cwd": self.folder, "env": os.environ | variables}
        self.processes.append(subprocess.Popen([*command, *LOOPBACK, *arguments], **options))
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    monkeypatch.setenv("GATE", str(tmp_path / "gate"))
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    (tmp_path / "mine.py").write_text(PLUGIN)
    (tmp_path / "g.txt").write_text("0 1\n0 2\n1 2\n")
    (tmp_path / "s.toml").write_text(SPEC)
    (tmp_path / "tiny.txt").write_text("0 1\n1 2\n2 3\n3 0\n")
    monkeypatch.setenv("CLIQUEFOLD_DATA", ".")  # the workers start in another folder
    cluster = Cluster(tmp_path / "elsewhere")
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


def held_child(tmp_path, run):
    held = tmp_path / "gate.held"
    wait_until(lambda: held.exists() or run.poll() is not None)
    assert held.exists(), run.stderr.read()
    pid, file = held.read_text().split(" ", 1)
    held.unlink()
    assert file.startswith(str(tmp_path / "elsewhere"))
    return psutil.Process(int(pid))


def untimed(folder):
    records = sorted(archived(folder), key=lambda record: record["cell"])
    return [record | {"compress_samples": None, "environment": None} for record in records]


def test_losing_a_worker_changes_no_record(start, cluster, tmp_path, monkeypatch):
    cluster.add_worker()
    cluster.add_worker()
    run = start("run", "s.toml", "--out", "far", "--scheduler", cluster.address)
    child = held_child(tmp_path, run)
    # The held graph's earlier cells arrive while its task is still running.
    journal = tmp_path / "far" / JOURNAL
    wait_until(lambda: journal.exists() and journal.read_text().count('"g.txt"') == 2)
    child.parent().kill()
    wait_until(lambda: is_gone(child))
    (tmp_path / "gate").touch()
    _, errors = run.communicate(timeout=300)
    assert run.returncode == 0, errors
    assert "1 of its cells wait for another" in errors

    monkeypatch.chdir(tmp_path)
    run_spec(load_spec(tmp_path / "s.toml"), tmp_path / "near", LocalExecutor(), TerminalProgress())
    assert len(untimed(tmp_path / "far")) == 12
    assert untimed(tmp_path / "far") == untimed(tmp_path / "near")
    environments = read_run(tmp_path / "far").manifest["environments"].values()
    assert {(each["threads"], each["cluster"]) for each in environments} == {(1, True)}


def test_a_killed_client_frees_its_worker_and_a_lost_scheduler_is_an_error(
    start, cluster, tmp_path
):
    cluster.add_worker()
    (tmp_path / "s.toml").write_text(SPEC.replace("datasets", "#").replace("n = 32", ""))
    command = ("run", "s.toml", "--scheduler", cluster.address)
    run = start(*command)
    child = held_child(tmp_path, run)
    wait_until(lambda: len(read_run(tmp_path / "runs" / "s").records) == 2)
    run.send_signal(signal.SIGKILL)
    wait_until(lambda: is_gone(child))

    run = start(*command, env=os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s"})
    held_child(tmp_path, run)
    cluster.scheduler.kill()
    _, errors = run.communicate(timeout=300)
    assert run.returncode == 2
    assert errors.startswith("1 of 3 cells to run")
    assert errors.splitlines()[-1].startswith("error: lost the scheduler")
    assert "Traceback" not in errors


def test_a_worker_with_other_code_measures_nothing(cliquefold, cluster, tmp_path):
    (other := tmp_path / "site" / "scipy-0.1.dist-info").mkdir(parents=True)
    (other / "METADATA").write_text("Metadata-Version: 2.1\nName: scipy\nVersion: 0.1\n")
    cluster.add_worker(PYTHONPATH=str(other.parent))
    result = cliquefold("run", "s.toml", "--scheduler", cluster.address)
    assert result.returncode == 2
    assert "runs other code (scipy 0.1, not" in result.stderr.splitlines()[-1]
    assert not read_run(tmp_path / "runs" / "s").records


@pytest.mark.parametrize("message", ["cannot reach", "pip install '.[cluster]'"])
def test_no_scheduler_or_no_dask_is_one_line(cliquefold, tmp_path, message):
    (tmp_path / "s.toml").write_text("methods = 'cpgc'")
    if message != "cannot reach":
        (tmp_path / "distributed.py").write_text("raise ImportError")
    environment = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "0.3s"}
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = cliquefold("run", "s.toml", "--scheduler", address, env=environment)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2
    assert message in line
    assert not (tmp_path / "runs").exists()


def test_a_dry_run_shows_a_sound_job_script(cliquefold, tmp_path):
    (tmp_path / "s.toml").write_text(f"""{SLURM}
        cores = 8
        memory = 16
        queue = "short"
        walltime = "02:00:00"
        directives = "--exclusive"
        setup = "module load python"
        python = "/opt/it's $(here)/python"
    """)
    result = cliquefold("run", "s.toml", "--dry-run", "--out", "a b%")
    script = result.stdout[result.stdout.index("#!") :]
    lines = script.strip().splitlines()
    wanted = ["-p short", "--cpus-per-task=8", "--mem=16G", "-t 02:00:00", "--exclusive"]
    wanted.append(f"--output='{tmp_path}/a b%%/logs/slurm-%j.log'")
    assert {f"#SBATCH {option}" for option in wanted} <= set(lines)
    assert lines[-3:-1] == ["module load python", "export NUMBA_NUM_THREADS=8"]
    assert shlex.split(lines[-1])[:2] == ["/opt/it's $(here)/python", "-m"]
    assert subprocess.run(["bash", "-n"], input=script, text=True).returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["s.toml"]


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    """Installs an `sbatch` that is the given shell line, and an `scancel` that ends its job."""

    def install(sbatch):
        (tmp_path / "bin").mkdir()
        for name, line in (("sbatch", sbatch), ("scancel", 'touch cancelled; kill -9 -- "-$1"')):
            (tmp_path / "bin" / name).write_text(f"#!/usr/bin/env bash\n{line}\n")
            (tmp_path / "bin" / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
        (tmp_path / "s.toml").write_text(f"{SLURM}worker_arguments = {LOOPBACK}\nwait = 200")

    return install


def test_the_job_script_starts_a_worker_that_is_cancelled_at_the_end(cliquefold, slurm, tmp_path):
    slurm('cp "$1" job.sh; set -m; bash job.sh > job.log 2>&1 & echo "Submitted batch job $!"')
    result = cliquefold("run", "s.toml")
    assert result.returncode == 0, result.stderr
    assert [record["status"] for record in archived(tmp_path / "runs" / "s")] == ["ok"]
    assert (tmp_path / "cancelled").exists()


def test_a_refused_job_is_one_error_and_cancels_the_others(cliquefold, slurm, tmp_path):
    slurm("""mkdir first 2> /dev/null || { echo 'too many jobs' >&2; exit 1; }
        set -m; sleep 300 > /dev/null 2>&1 & echo "Submitted batch job $!" """)
    with (tmp_path / "s.toml").open("a") as spec:
        spec.write("\nworkers = 2")
    result = cliquefold("run", "s.toml")
    assert (tmp_path / "cancelled").exists()
    assert result.returncode == 2
    assert result.stderr.splitlines()[1:] == ["error: sbatch did not take the job: too many jobs"]


@pytest.mark.parametrize(
    "line",
    ['queue = "a\\nb"', "walltime = 'soon'", "workers = 0", "core = 2", "directives = 'echo'"],
)
def test_a_bad_cluster_key_is_refused(tmp_path, line):
    (tmp_path / "s.toml").write_text(SLURM + line)
    with pytest.raises(CliquefoldError, match=f"cluster.*{line.split()[0]}"):
        load_spec(tmp_path / "s.toml")
