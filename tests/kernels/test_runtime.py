import errno
import os
import signal
import subprocess
import sys
import threading

import numba
import numpy as np
import pytest
from filelock import Timeout

from cliquefold.kernels import jit, memory, threads
from cliquefold.kernels.errors import TooLargeError
from cliquefold.kernels.locks import locked
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.checkpoint import checkpoint


def test_the_cache_key_follows_imports(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_KERNELS", tmp_path)
    (tmp_path / "a.py").write_text("from cliquefold.kernels.b import x\n")
    (tmp_path / "b.py").write_text("from cliquefold.kernels import c\n")
    keys = set()
    for value in (1, 2):
        (tmp_path / "c.py").write_text(f"x = {value}\n")
        jit._fingerprint.cache_clear()
        jit._read_source.cache_clear()
        keys.add(jit._fingerprint(tmp_path / "a.py"))
    assert len(keys) == 2


def test_kernels_run_without_any_writable_cache(tmp_path):
    blocked = tmp_path / "file"
    blocked.touch()
    code = (
        "import tempfile, os; tempfile.tempdir = os.environ['HOME'];"
        "from cliquefold.kernels import jit; import cliquefold as cf;"
        "print(jit.cache_root(), cf.Graph.from_arcs([0], [1], (2, 2), 'directed').validate())"
    )
    folders = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "CLIQUEFOLD_CACHE"), str(blocked))
    output = subprocess.check_output([sys.executable, "-c", code], env=os.environ | folders)
    assert output.split() == [b"None", b"None"]


def test_threads_keep_order_nest_and_pass_errors_on(monkeypatch):
    monkeypatch.setattr("cliquefold.kernels.threads.thread_count", lambda: 3)

    def nested(item):
        return sum(threads.map_ranges(lambda first, stop: stop - first, item, 1e9))

    assert threads.map_items(nested, range(50), 1e9) == list(range(50))
    with pytest.raises(ZeroDivisionError):
        threads.map_items(lambda item: 1 / (item - 7), range(50), 1e9)


def test_memory_is_refused_with_both_amounts():
    with pytest.raises(
        TooLargeError, match=r"it needs 1,024\.0 TiB of memory, and .* is available"
    ):
        require_memory(2**50, "it")


@pytest.mark.compiled
def test_the_host_keeps_its_choice_of_start_method_and_threads():
    code = (
        "import multiprocessing, numba, cliquefold as cf; cf.gnp(2048, 0.9);"
        "multiprocessing.set_start_method('spawn'); numba.set_num_threads(1);"
        "from cliquefold.kernels.threads import thread_count; print(thread_count())"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"1"]


@jit.kernel
def _forever(counts):
    while True:
        checkpoint()
        counts[0] += 1


def test_a_signal_ends_kernels_on_every_thread(monkeypatch, request):
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, earlier))
    monkeypatch.setattr(threads, "thread_count", lambda: 2)
    if not numba.config.DISABLE_JIT:
        _forever.compile((numba.int64[::1],))
    counts = np.zeros((2, 1), np.int64)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        threads.map_items(_forever, counts, 1e9)
    assert counts.any()


@pytest.mark.parametrize(
    ("own", "files"),
    [
        (
            "0::/slurm/job/step",
            {"slurm/job/memory.max": "5000", "slurm/job/step/memory.max": "max"},
        ),
        ("4:cpu,memory:/job\n0::/", {"memory/job/memory.limit_in_bytes": "5000"}),
    ],
)
def test_the_limit_of_our_own_cgroup_is_seen(tmp_path, monkeypatch, own, files):
    for name, text in {"own": own, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_CGROUP_ROOT", tmp_path)
    assert list(memory.cgroup_limits()) == [5000]
    assert memory.available_memory() == 0


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS])
def test_a_lock_excludes_where_the_file_system_has_none(tmp_path, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", refuse)
    for _ in range(2):
        with locked(tmp_path / "lock", 0), pytest.raises(Timeout), locked(tmp_path / "lock", 0):
            pass


def output_of(code, **environment):
    ran = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )
    assert ran.stderr == ""
    return ran.stdout.split()


@pytest.mark.compiled
@pytest.mark.skipif(numba.config.BOUNDSCHECK, reason="the plain run has it")
def test_a_damaged_cache_is_compiled_again(tmp_path):
    code = (
        "import numpy as np; from cliquefold.kernels.primitives.lists import first_unsorted as f;"
        "print(f(np.array([0, 2]), np.array([1, 0])), sum(f.stats.cache_hits.values()))"
    )
    assert output_of(code, CLIQUEFOLD_CACHE=str(tmp_path)) == ["0", "0"]
    for suffix, length in (("nbi", 0), ("nbc", 100)):
        [file] = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(file.read_bytes()[:length])
        assert output_of(code, CLIQUEFOLD_CACHE=str(tmp_path)) == ["0", "0"]
    assert output_of(code, CLIQUEFOLD_CACHE=str(tmp_path)) == ["0", "1"]


@pytest.mark.compiled
def test_calls_work_after_the_main_thread_has_ended():
    code = """
import atexit, threading, cliquefold as cf
def late():
    print(cf.gnp(2048, 1.0).n_arcs)
atexit.register(late)
threading.Thread(target=lambda: (threading.main_thread().join(), late())).start()
"""
    assert output_of(code, NUMBA_NUM_THREADS="2") == [str(2048**2)] * 2


@pytest.mark.compiled
def test_kernels_run_without_numbas_private_parts(tmp_path):
    code = """
from cliquefold.kernels import numba_private
numba_private._has = lambda *_: False
import cliquefold as cf
print(numba_private.lean_options(), numba_private.quick_pipeline(True))
print(*cf.first_fit_colouring(cf.Graph.from_arcs([0, 1], [1, 2], (3, 3), "undirected")))
"""
    assert output_of(code, CLIQUEFOLD_CACHE=str(tmp_path)) == ["{}", "{}", "0", "1", "0"]
