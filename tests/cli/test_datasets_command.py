import gzip
import json

from cliquefold.experiments.records.folder import read_run
from tests.mirror import mtx

EDGES = gzip.compress(b"1 2\n2 3\n")


def test_the_list_has_credits_and_downloads_nothing(cliquefold, mirror, tmp_path):
    (tmp_path / "Harvard500.mtx").write_text(mtx(500, 2636))
    rows = json.loads(cliquefold("datasets", "--json", "--local", tmp_path).stdout)
    status = {row["name"]: row["status"] for row in rows}
    names = ["Harvard500", "jazz", "keller4", "karate-club"]
    assert [status[name] for name in names] == ["local", "download", "local copy only", "bundled"]
    assert all(row["credit"] and row["licence"] and row["arcs"] for row in rows)
    assert mirror.asked == []


def test_one_failure_does_not_stop_the_other_fetches(cliquefold, mirror):
    mirror.serve("/data/tiny.txt.gz", EDGES)
    result = cliquefold("datasets", "jazz", "snap:tiny")
    assert result.returncode == 2
    assert result.stdout.splitlines()[1].split() == [
        "snap:tiny",
        "directed",
        "3",
        "3",
        "2",
        "cached",
    ]
    assert result.stderr.splitlines()[-2:] == [
        "Downloading snap:tiny",
        "error: jazz: the mirror answered HTTP 404",
    ]


def test_a_run_skips_a_missing_dataset_and_tries_it_again(
    cliquefold, mirror, tmp_path, monkeypatch
):
    (tmp_path / "s.toml").write_text(
        'methods = ["cpgc", "fm"]\nworkloads = []\nsamples = 1\ndatasets = ["snap:tiny", "jazz"]'
    )

    def run():
        result = cliquefold("run", "s.toml", "--out", "out")
        assert result.returncode == 0, result.stderr
        records = read_run(tmp_path / "out").current()
        assert str(tmp_path) not in json.dumps(records)
        return result.stdout, {(record["graph"], record["status"]) for record in records}

    monkeypatch.setenv("CLIQUEFOLD_OFFLINE", "1")
    printed, statuses = run()
    assert statuses == {("snap:tiny", "skipped"), ("jazz", "skipped")}
    assert printed.count("CLIQUEFOLD_OFFLINE") == 2 and mirror.asked == []

    monkeypatch.delenv("CLIQUEFOLD_OFFLINE")
    mirror.serve("/data/tiny.txt.gz", EDGES)
    assert run()[1] == {("snap:tiny", "ok"), ("jazz", "skipped")}
    assert mirror.asked == ["/data/tiny.txt.gz", "/MM/Arenas/jazz.tar.gz"]
