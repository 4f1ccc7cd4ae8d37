import os
import subprocess
import sys

import numba
import pytest

from cliquefold.kernels import jit, threads
from cliquefold.kernels.errors import TooLargeError
from cliquefold.kernels.memory import require_memory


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
    monkeypatch.setattr(numba, "get_num_threads", lambda: 3)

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
