"""Real signals and a real write failure, then the same command again."""

import gzip
import json
import signal
import sys
import time

import psutil
import pytest

from cliquefold.experiments.records.folder import ARCHIVE, JOURNAL, read_run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux signals and limits")

N_CELLS = 40
RUN = ("run", "s.toml", "--out", "out")


@pytest.fixture
def out(tmp_path):
    (tmp_path / "s.toml").write_text(f"""
        methods = "rcp"
        n = 256
        p = 0.9
        seed = {list(range(N_CELLS))}
        workloads = []
        budget = 0.02
        samples = 100
    """)
    return tmp_path / "out"


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def has_a_record(folder):
    return (folder / JOURNAL).exists() and b"\n" in (folder / JOURNAL).read_bytes()


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def archived(folder):
    return [
        json.loads(line) for line in gzip.decompress((folder / ARCHIVE).read_bytes()).splitlines()
    ]


def assert_resumes(cliquefold, out):
    before = read_run(out).records
    assert 0 < len(before) < N_CELLS
    result = cliquefold(*RUN)
    assert result.returncode == 0, result.stderr
    assert f"{N_CELLS - len(before)} of {N_CELLS} cells to run" in result.stderr
    after = archived(out)
    assert sorted(record["seed"] for record in after) == list(range(N_CELLS))
    assert all(record in after for record in before.values())


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_killed_run_leaves_no_process_and_resumes(start, cliquefold, out, stop, code):
    # A shell's background jobs inherit an ignored SIGINT.
    process = start(*RUN, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_until(lambda: has_a_record(out))
    (worker,) = psutil.Process(process.pid).children()
    worker.suspend()  # like a kernel that does not return
    process.send_signal(stop)
    _, errors = process.communicate(timeout=60)
    assert process.returncode == code
    assert "Traceback" not in errors
    wait_until(lambda: is_gone(worker))
    assert_resumes(cliquefold, out)


def test_a_run_that_cannot_write_says_so_and_resumes(start, cliquefold, out):
    process = start(*RUN)
    wait_until(lambda: has_a_record(out))
    room = (out / JOURNAL).stat().st_size + 100
    psutil.Process(process.pid).rlimit(psutil.RLIMIT_FSIZE, (room, room))
    _, errors = process.communicate(timeout=60)
    assert process.returncode == 2
    assert errors.splitlines()[-1].startswith("error: ")
    assert_resumes(cliquefold, out)


def test_jobs_change_no_result(cliquefold, out):
    assert cliquefold(*RUN).returncode == 0
    assert cliquefold("run", "s.toml", "--out", "two", "--jobs", 2).returncode == 0
    one, two = ({r["cell"]: r["size"] for r in archived(f)} for f in (out, out.with_name("two")))
    assert one == two


def test_a_second_run_is_refused_and_a_killed_worker_costs_one_cell(start, cliquefold, out):
    first = start(*RUN)
    wait_until(lambda: has_a_record(out))
    (worker,) = psutil.Process(first.pid).children()
    worker.suspend()
    second = cliquefold(*RUN)
    assert (second.returncode, second.stderr) == (2, "error: another run is writing to out\n")

    worker.kill()  # as the system does when memory runs out
    output, errors = first.communicate(timeout=300)
    assert first.returncode == 1
    assert sorted(record["status"] for record in archived(out)) == ["crash"] + ["ok"] * 39
    assert "perhaps for lack of memory" in errors
    assert "\x1b" not in output + errors
    assert f"1 of {N_CELLS} cells to run" in cliquefold(*RUN, "--dry-run").stdout
