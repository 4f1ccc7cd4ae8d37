import os
import shlex
import socket

import pandas as pd
import pytest

from cliquefold.cli.shared.terminal import printable, stored_command


def test_help_imports_nothing_heavy(cliquefold):
    result = cliquefold("run", "--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "Example" in result.stdout
    assert "typer" in imported
    assert not imported & {"dask", "numba", "numpy", "pandas", "matplotlib"}


def test_a_sweep_of_a_file_gives_verified_records_and_figures(cliquefold, tmp_path):
    entries = "".join(f"{i} {j}\n" for i in range(1, 17) for j in range(1, 17))
    graph = tmp_path / "[bold]$k$.mtx"
    graph.write_text(f"%%MatrixMarket matrix coordinate pattern general\n16 16 256\n{entries}")
    (tmp_path / "s.toml").write_text(f"methods = 'cpgc'\nfiles = '{graph}'")
    result = cliquefold("run", tmp_path / "s.toml")
    assert result.returncode == 0, result.stderr
    assert graph.name in result.stdout
    assert "\x1b" not in result.stdout + result.stderr

    out = tmp_path / "runs" / "s"
    (row,) = pd.read_csv(out / "records.csv").to_dict("records")
    assert (row["status"], row["graph"], row["arcs"]) == ("ok", graph.name, 256)
    assert row["ratio"] > 1
    assert pd.isna(row["note"])  # no peer failed
    stored = (out / "run.json").read_text() + (out / "records.csv").read_text()
    assert str(tmp_path) not in stored
    assert f'"{socket.gethostname()}"' not in stored

    graph.unlink()
    assert cliquefold("plot", out, "--out", "copy").returncode == 0
    for name in ("records.csv", "figures/real-graphs.pdf"):
        assert (tmp_path / "copy" / name).read_bytes() == (out / name).read_bytes()


def test_a_failed_cell_is_recorded_and_sets_the_exit_code(cliquefold, tmp_path):
    (tmp_path / "s.toml").write_text('methods = "cpgc"\nn = 8\nmemory_limit = 0.001')
    result = cliquefold("run", "s.toml", "--out", "out")
    assert result.returncode == 1
    assert pd.read_csv(tmp_path / "out" / "records.csv")["status"].tolist() == ["memory"]


def test_a_dry_run_lists_cells_and_writes_nothing(cliquefold, tmp_path):
    result = cliquefold("reproduce", "--scale", "paper", "--dry-run")
    assert "gnp n=32768 p=0.98" in result.stdout
    assert "Estimated peak memory" in result.stdout.splitlines()[-1]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run absent.toml", "absent.toml"),
        ("run bad.toml", "did you mean 'cpgc'"),
        ("run good.toml --out bad.toml", "needs a folder"),
        ("reproduce --graph broken.mtx", "broken.mtx"),
        ("plot .", "not a run folder"),
    ],
)
def test_bad_input_is_one_line_and_leaves_nothing(cliquefold, tmp_path, arguments, message):
    (tmp_path / "bad.toml").write_text('methods = "cpcg"')
    (tmp_path / "good.toml").write_text('methods = "cpgc"')
    (tmp_path / "broken.mtx").write_text("%%MatrixMarket matrix coordinate real general\n2 2 3\n")
    result = cliquefold(*arguments.split())
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2
    assert line.startswith("error: ")
    assert message in line
    assert len(list(tmp_path.iterdir())) == 3


def test_stored_commands_are_quoted_and_lose_absolute_paths():
    command = stored_command(["run", "/home/me/a b;c.toml", "--out=/home/me/out", "x/y"])
    assert shlex.split(command) == ["cliquefold", "run", "a b;c.toml", "--out=out", "x/y"]


def test_control_characters_are_shown_not_obeyed():
    assert printable("δ\x1b[2J\n") == r"δ\x1b[2J\n"


def test_a_sweep_says_what_it_assumed_of_a_file_and_takes_overrides(cliquefold, tmp_path):
    (tmp_path / "g.csv").write_text("fan,pick\nAda,Up\nBen,Up\nBen,Jaws\n")
    files = '["g.csv", {path = "g.csv", header = true, columns = [1, 0]}]'
    (tmp_path / "s.toml").write_text(f"methods = 'bits'\nworkloads = []\nfiles = {files}")
    result = cliquefold("run", "s.toml", "--out", "out")
    assert result.returncode == 0, result.stderr
    assert "header=True" in next(s for s in result.stderr.splitlines() if s.startswith("g.csv: "))
    assert pd.read_csv(tmp_path / "out" / "records.csv")["arcs"].tolist() == [4, 3]
