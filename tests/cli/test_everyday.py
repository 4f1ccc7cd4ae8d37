import csv
import io
import json
import subprocess
import sys

import numpy as np
import pytest

import cliquefold as cf
from cliquefold.cli.main import app, main
from cliquefold.experiments.comparison import recommend
from cliquefold.experiments.figures.hub_picture import first_hubs
from cliquefold.generators.random_graphs.families import FAMILIES
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from tests.oracles.hubs import bicliques
from tests.strategies import matrix_of

FRIENDS = "from,to\nann,bob\nbob,cy\ncy,ann\ncy,=dee\n"


@pytest.fixture
def call(tmp_path, monkeypatch, capfd):
    """Runs a command in this process: its exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "friends.csv").write_text(FRIENDS)
    (tmp_path / "weights.csv").write_text("name;weight\nann;1\nbob;2\n\ncy;4\n=dee;8.5\n")

    def run(line):
        monkeypatch.setattr(sys, "argv", ["cliquefold", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capfd.readouterr()

    return run


@pytest.mark.parametrize("method", ["auto", "cpgc", "bits", "switch", "clique-cover"])
def test_generate_compress_and_decompress(call, method):
    assert call("generate block-model -n 90 --set groups=2 --seed 3 -o g.mtx")[0] == 0
    report = json.loads(call(f"compress g.mtx -m {method} --json")[1])
    graph = cf.generate("block-model", n=90, groups=2, seed=3)
    assert (report["arcs"], report["file"]) == (graph.n_arcs, "g.cfold")
    assert json.loads(call("info g.cfold --json")[1])["size"] == report["size"]
    assert call("decompress g.cfold back.mtx.gz")[0] == 0
    cf.verify(cf.read_graph("back.mtx.gz"), graph)


def test_what_was_assumed_is_said_with_the_flag_that_overrides_it(call):
    notes = call("info friends.csv")[2]
    assert "--header overrides" in notes
    assert "--kind" in notes
    assert "=" not in notes
    assert json.loads(call("info friends.csv --header false --json")[1])["arcs"] == 5


def test_nothing_is_overwritten_without_force(call, tmp_path):
    for line in ("compress friends.csv", "decompress friends.csv", "solve friends.csv bfs"):
        (tmp_path / "kept.mtx").write_text("mine")
        code, _, error = call(f"{line} -o kept.mtx")
        assert (code, (tmp_path / "kept.mtx").read_text()) == (2, "mine")
        assert "--force" in error
        assert call(f"{line} -o kept.mtx --force")[0] == 0
        assert (tmp_path / "kept.mtx").read_text() != "mine"


def test_answers_are_in_the_files_labels(call):
    call("compress friends.csv --kind undirected")
    _, table, summary = call("solve friends.cfold weighted-paths --source bob --values weights.csv")
    found = {
        row["vertex"]: (row["distance"], row["parent"])
        for row in csv.DictReader(io.StringIO(table))
    }
    assert found == {
        "bob": ("0.0", ""),
        "ann": ("1.0", "bob"),
        "cy": ("4.0", "bob"),
        "'=dee": ("12.5", "cy"),
    }
    assert "reached: 4" in summary
    cut = json.loads(call("solve friends.cfold vertex-connectivity --json")[1])
    assert cut == {"vertex_connectivity": 1, "columns": ["vertex"], "rows": [["cy"]]}
    assert call("solve friends.cfold diameter")[1] == "2\n"
    rows = json.loads(call("solve friends.csv bfs --kind bipartite --source column:bob --json")[1])
    assert rows["rows"] == [["column:bob", None, 0], ["row:ann", "column:bob", 1]]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_can_be_solved(call, algorithm):
    needed = [flag for flag, option in ALGORITHMS[algorithm].options.items() if option.needed]
    given = {"values": "weights.csv", "source": "ann", "target": "cy"}
    extra = " ".join(f"--{flag} {given.get(flag, 1)}" for flag in needed)
    kind = "undirected" if "undirected" in ALGORITHMS[algorithm].kinds else "bipartite"
    code, report, _ = call(f"solve friends.csv {algorithm} --kind {kind} --json {extra}")
    answer = json.loads(report)
    assert code == 0
    assert all(len(row) == len(answer["columns"]) for row in answer.get("rows", []))
    assert algorithm in call("solve --help")[1].replace("-\n", "-").replace(" ", "")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("info absent.mtx", "absent.mtx"),
        ("info friends.csv --kind undirect", "did you mean 'undirected'"),
        ("compress friends.csv -m nestd", "did you mean 'nested'"),
        ("compress friends.csv --effort 9", "at most 3"),
        ("compress friends.csv --set effort", "NAME=VALUE"),
        ("compress friends.csv -o nowhere/x.cfold", "does not exist"),
        ("compress friends.csv -m clique-cover", "this one is directed"),
        ("solve friends.csv bfs --source zoe", "no vertex 'zoe'"),
        ("solve friends.csv cores", "this one is directed"),
        ("solve friends.csv matvec", "needs --values"),
        ("solve friends.csv matvec --values friends.csv", "line 2"),
        ("solve friends.csv diameter -k 2", "does not apply"),
        ("generate gnp -o g.xlsx", "xlsx"),
        ("generate gnp -p 2", "p must be"),
        ("generate gnp -n 100000000 -p 0.5", "of memory"),
        ("compare friends.csv --picture x.gif", "must end in"),
    ],
)
def test_bad_input_gets_one_error_and_writes_nothing(call, tmp_path, line, cause):
    code, report, error = call(line)
    assert (code, report, error.count("error: ")) == (2, "", 1)
    assert cause in error
    assert sorted(path.name for path in tmp_path.iterdir()) == ["friends.csv", "weights.csv"]


def test_compare_measures_recommends_and_draws(call, tmp_path):
    call("generate gnp -n 300 -p 0.99 -o g.npz")
    report = json.loads(call("compare g.npz -m nested -m clique-cover --picture g.png --json")[1])
    nested, cover = report["methods"]
    assert nested["ratio"] > 10
    assert nested["workloads"]["matvec"].keys() >= {"speedup_vs_fastest", "break_even"}
    assert "undirected" in cover["skipped"]
    assert report["recommendation"][0].startswith("To save memory, use nested")
    assert (tmp_path / "g.png").read_bytes().startswith(b"\x89PNG")
    assert "Leave it uncompressed" in call("compare friends.csv -m bits -w components")[1]


def test_a_speedup_that_the_fastest_plain_solver_matches_is_not_recommended():
    times = {"plain_s": 1, "query_s": 0.1, "speedup": 10, "break_even": 3}
    for vs_fastest, advice in [(1.0, "Leave it"), (4.0, "For bfs, use bits")]:
        workloads = {"bfs": times | {"speedup_vs_fastest": vs_fastest}}
        record = {"method": "bits", "bytes": 1, "workloads": workloads}
        assert recommend(cf.gnp(4), [record])[0].startswith(advice)


def test_the_picture_gives_each_arc_its_hub():
    graph = cf.gnp(70, 0.9)
    result = cf.compress(graph, "cpgc")
    expected = matrix_of(graph).astype(int)
    for hub, sides in enumerate(bicliques(result)):
        expected[np.ix_(*sides)] = 2 + hub
    assert np.array_equal(first_hubs(result), expected)
    assert np.array_equal(first_hubs(cf.compress(graph, "nested")) > 0, matrix_of(graph))


def test_every_help_has_an_example_and_loads_nothing_heavy(call):
    for command in app.registered_commands:
        assert "Example: cliquefold " in call(f"{command.callback.__name__} --help")[1]
    listed = call("generate --help")[1].replace("-\n", "-").replace(" ", "")
    assert all(family in listed for family in FAMILIES)
    code = "import sys, cliquefold.cli.main; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_goal_chooses_best(call):
    report = json.loads(call("compress friends.csv -o best.cfold --goal search --json")[1])
    assert (report["method"], report["params"]) == ("best", {"goal": "search"})
    records = json.loads(call("compare friends.csv --goal product --json")[1])["methods"]
    assert [(r["goal"], list(r["workloads"])) for r in records] == [
        ("product", ["matvec", "matmat"])
    ]


@pytest.mark.parametrize(
    ("times", "reason"),
    [
        ({"plain_s": 1e-5, "speedup_vs_fastest": 2}, "it takes under 0.1 ms."),
        ({"plain_s": 1, "speedup_vs_fastest": 1.2, "trivial": "why"}, "trivial here: why."),
    ],
)
def test_advice_to_keep_the_plain_graph_gives_its_reason(times, reason):
    record = {"method": "bits", "bytes": 1, "workloads": {"bfs": times | {"query_s": 1e-6}}}
    advice = recommend(cf.gnp(300, 0.9), [record])[1]
    assert advice.startswith("For bfs, keep the plain graph") and advice.endswith(reason)
