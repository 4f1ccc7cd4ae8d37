import csv
import json
import sys
from pathlib import Path

import pytest

import cliquefold as cf
from cliquefold.cli.main import main
from cliquefold.experiments.measure import subject
from cliquefold.experiments.measure.bench import Bench
from cliquefold.experiments.spec.reader import load_spec
from cliquefold.experiments.spec.sources import estimate_memory
from cliquefold.kernels import memory

CLUBS = "ann,go\nbob,go\ncy,go\ncy,ski\ndee,ski\neve,row\n"
ROWS = "clubs.csv --kind bipartite --project rows"
SPEC = 'files = ["clubs.csv"]\nkind = "bipartite"\nbudget = 0.001\npeers = false\n'


@pytest.fixture
def call(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    Path("clubs.csv").write_text(CLUBS)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["cliquefold", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capfd.readouterr()

    return run


def cells(text):
    Path("spec.toml").write_text(text)
    return load_spec(Path("spec.toml")).cells


def test_a_projection_is_stored_as_its_cliques(call):
    code, _, said = call(f"compress {ROWS} --drop-isolated")
    assert code == 0
    assert "as its cliques" in said
    stored = cf.load("clubs.cfold")
    assert (stored.n_cliques, stored.n_arcs) == (2, 8)
    assert sorted(stored.labels) == ["ann", "bob", "cy", "dee"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--kind directed --project rows", "--kind bipartite"),
        ("--project both", "columns"),
        ("--drop-isolated", "--project"),
    ],
)
def test_bad_options(call, options, cause):
    code, _, said = call(f"info clubs.csv {options}")
    assert code == 2
    assert cause in said


def test_compare_shows_the_cliques_beside_the_plain_graph(call):
    given, bits = json.loads(call(f"compare {ROWS} -m bits -w bfs --json")[1])["methods"]
    assert (given["method"], bits["method"]) == ("as given", "bits")
    assert given["workloads"]["bfs"]["speedup"] > 0


def test_nothing_expands_what_does_not_fit(call, monkeypatch):
    Path("clubs.csv").write_text("".join(f"p{i},go\n" for i in range(6000)))
    monkeypatch.setattr(memory, "available_memory", lambda: 100 << 20)
    result = json.loads(call(f"compare {ROWS} -w bfs -w dfs --json")[1])
    assert "35,994,000 arcs" in result["plain_absent"]
    given, *others = result["methods"]
    assert list(given["workloads"]) == ["bfs"]
    assert all("plain graph" in record["skipped"] for record in others)
    assert "absent" in call(f"compare {ROWS} -w bfs")[1]
    assert call(f"decompress {ROWS}")[0] == call(f"compare {ROWS} --picture p.png")[0] == 2
    assert [path.name for path in Path().iterdir()] == ["clubs.csv"]


def test_spec_keys(call):
    (before,) = cells(SPEC + 'methods = "bits"')
    same, rows, columns = cells(SPEC + 'methods = "bits"\nproject = ["none", "rows", "columns"]')
    assert before.key == same.key != rows.key != columns.key
    assert (rows.source.extent, columns.source.extent) == ((5, 5, 8), (3, 3, 2))
    (family,) = cells('methods = "bits"\nn = 20000\np = 0.01\nproject = "rows"')
    assert estimate_memory(family.source, 1) < 2**30 < estimate_memory(family.source, 100)
    karate = 'methods = "bits"\nbundled = [{name = "karate-club", project = "rows"%s}]'
    assert cells(karate % ', kind = "bipartite"')[0].source.cover_bytes
    with pytest.raises(cf.CliquefoldError, match="kind"):
        cells(karate % "")


def test_a_cover_alone_is_still_checked(call, monkeypatch):
    text = 'methods = "clique-cover"\nworkloads = "components"\nproject = "rows"\n'
    (cell,) = cells(SPEC + text + "memory_limit = 0.01")
    other = cf.project(cf.read_graph("clubs.csv", kind="bipartite"), "rows", drop_isolated=True)
    monkeypatch.setattr(subject, "_in_reverse_order", lambda cover: other)
    record = {}
    Bench().answer(cell, lambda message: record.update(message[1]))
    assert record["status"] == "wrong"


def test_a_sweep_without_the_plain_graph(call):
    Path("clubs.csv").write_text("".join(f"p{i},go\n" for i in range(9000)))
    text = 'methods = ["clique-cover", "auto"]\nworkloads = ["components", "dfs"]\n'
    cells(SPEC + text + 'project = ["rows", "columns"]\nmemory_limit = 1.5')
    code, out, _ = call("run spec.toml --out out")
    assert code == 0
    assert "could not" not in out
    for shown in (out, Path("out/report.html").read_text()):
        assert "project=rows has no plain graph" in shown
    rows = list(csv.DictReader(Path("out/records.csv").read_text().splitlines()))
    assert [row["status"] for row in rows] == ["ok", *["skipped"] * 3, *["ok"] * 4]
    assert "memory limit" in rows[0]["plain_absent"]
    assert (bool(rows[0]["query_s"]), rows[0]["speedup"]) == (True, "")
    assert (bool(rows[4]["speedup"]), rows[4]["plain_absent"]) == (True, "")
