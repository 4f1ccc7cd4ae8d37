"""Terminals, consoles, clusters' settings and users' own files."""

import json
import os
import pty
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from cliquefold.cli.main import app
from cliquefold.experiments.child import without_dasks_settings
from cliquefold.experiments.run.cluster import slurm
from cliquefold.kernels.errors import CliquefoldError


def test_a_terminal_shows_progress_and_a_pipe_stays_clean(cliquefold, tmp_path):
    (tmp_path / "g.txt").write_text("1 2\n2 3\n")
    piped = cliquefold("compress", "g.txt", "-m", "cpgc", "--json")
    assert "\x1b" not in piped.stderr and "\r" not in piped.stderr
    report = json.loads(piped.stdout)
    assert report["input_file_bytes"] == 8 and "too sparse" in report["why_no_hub"]
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "cliquefold", "solve", "g.txt", "components"]
    done = subprocess.run(
        command,
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm"},
        check=True,
    )
    shown = os.read(ours, 1 << 16)
    os.close(ours), os.close(theirs)
    assert b"Reading g.txt" in shown
    assert done.stdout.startswith(b"vertex,component\n")


def test_help_is_whole_on_any_console(cliquefold):
    legacy = os.environ | {"PYTHONIOENCODING": "cp1252"}
    for name in ("", *(each.callback.__name__ for each in app.registered_commands)):
        done = cliquefold(*name.split(), "--help", env=legacy, encoding="cp1252")
        assert done.returncode == 0
        assert name or not any(line.endswith("...") for line in done.stdout.splitlines()[1:])


def test_labels_in_options_are_read_as_the_graphs_were(cliquefold, tmp_path):
    (tmp_path / "g.csv").write_text("1000,7\n7,8\n")
    (tmp_path / "v.csv").write_text("weight;node\n0,5;1\xa0000\n0;7.0\n", "utf-8")
    answers = [
        json.loads(
            cliquefold("solve", "g.csv", "pagerank", *more, "--damping", "0.5", "--json").stdout
        )
        for more in (("--source", "1000.0"), ("--personalization", "v.csv"))
    ]
    assert answers[0] == answers[1]
    assert dict(answers[0]["rows"])[1000] == pytest.approx(4 / 7)


def test_a_users_error_has_its_traceback_and_density_is_p(cliquefold, tmp_path):
    (tmp_path / "mine.py").write_text("def fold(graph):\n    return 1 / 0\n")
    (tmp_path / "s.toml").write_text("methods = 'mine:fold'\nn = 8\nworkloads = []")
    done = cliquefold("run", "s.toml")
    assert 'File "mine.py", line 2, in fold' in done.stderr and str(tmp_path) not in done.stderr
    (tmp_path / "s.toml").write_text("methods = 'cpgc'\ndensity = 0.9")
    assert "did you mean 'p'" in cliquefold("run", "s.toml").stderr


def test_the_measuring_child_is_spared_dasks_settings():
    import dask
    import distributed  # noqa: F401  (it loads its settings)

    nanny = {k: str(v) for k, v in dask.config.get("distributed.nanny.pre-spawn-environ").items()}
    assert "MALLOC_TRIM_THRESHOLD_" in nanny
    assert without_dasks_settings(nanny | {"A": "1"}) == {"A": "1"}
    own = {"MALLOC_TRIM_THRESHOLD_": "99", "OMP_NUM_THREADS": "1"}
    assert without_dasks_settings(own) == own


def test_the_scheduler_announces_no_loopback_address(monkeypatch):
    def interface(address):
        return [SimpleNamespace(family=socket.AF_INET, address=address)]

    interfaces = {"lo": interface("127.0.0.1"), "eth0": interface("192.0.2.7")}
    monkeypatch.setattr(socket, "gethostbyname", lambda _: "127.0.1.1")
    monkeypatch.setattr("psutil.net_if_addrs", lambda: interfaces)
    assert slurm.reachable_host() == "192.0.2.7"
    interfaces["ib0"] = interface("198.51.100.7")
    with pytest.raises(CliquefoldError, match=r"host or interface .*eth0, ib0"):
        slurm.reachable_host()


def test_slurm_leaves_ctrl_c_alone():
    code = (
        "import signal; from cliquefold.experiments.run.cluster.connection import require;"
        "signal.signal(signal.SIGINT, signal.default_int_handler); require('dask_jobqueue');"
        "print(signal.getsignal(signal.SIGINT) is signal.default_int_handler)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"True"]
