import csv
import gzip
import hashlib

import numpy as np
import pytest

import cliquefold as cf
from cliquefold.generators.datasets import (
    GROUPS,
    UnavailableError,
    catalogue,
    fetch_graph,
    is_dataset,
)
from cliquefold.kernels.errors import FormatError, ParameterError
from tests.mirror import mtx, tar, zipped
from tests.oracles.webgraph import encode

HARVARD = "/MM/MathWorks/Harvard500.tar.gz"
SOUND = tar({"Harvard500/Harvard500.mtx": mtx(500, 2636)})
EDGES = gzip.compress(b"# Directed graph\n10 20\n20 70\n")


def files_in(folder):
    return [str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("name", "path", "body", "expected"),
    [
        (
            "suitesparse:HB/Tiny",
            "/MM/HB/Tiny.tar.gz",
            tar({"Tiny/A.mtx": mtx(2, 1), "Tiny/Tiny.mtx": mtx(3, 4)}),
            ("directed", (3, 3), 4),
        ),
        ("SNAP:ca-Tiny", "/data/ca-Tiny.txt.gz", EDGES, ("directed", (3, 3), 2)),
        (
            "konect:tiny",
            "/files/download.tsv.tiny.tar.bz2",
            tar({"tiny/README": "text", "tiny/out.tiny_x": "% bip\n1 1\n2 3\n"}, "bz2"),
            ("bipartite", (2, 3), 2),
        ),
        (
            "netrepo:web/tiny",
            "/download/data/web/tiny.zip",
            zipped({"readme.html": "<html>", "tiny.edges": "% sym\n1 2\n"}),
            ("undirected", (2, 2), 2),
        ),
    ],
    ids=["suitesparse", "snap", "konect", "netrepo"],
)
def test_a_graph_is_downloaded_once(mirror, dataset_cache, capsys, name, path, body, expected):
    mirror.serve(path, body)
    for graph in (fetch_graph(name), fetch_graph(name)):
        assert (graph.kind, graph.shape, graph.n_arcs) == expected
        assert graph.provenance["credit"] and str(dataset_cache) not in str(graph.provenance)
    assert mirror.asked == [path]
    assert [(dataset_cache / file).read_bytes() for file in files_in(dataset_cache)] == [body]
    assert capsys.readouterr() == ("", "")


def test_a_redirect_is_followed_under_a_bar(mirror, capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    mirror.serve(HARVARD, status=301, headers={"Location": f"{mirror.url}/moved"})
    mirror.serve("/moved", SOUND)
    graph = fetch_graph("suitesparse:MathWorks/Harvard500", progress=True)
    assert graph.provenance["credit"].startswith("C. Moler")
    out, err = capsys.readouterr()
    assert not out and "Downloading" in err and "kB" in err


def test_an_archive_sent_as_an_encoding_stays_packed(mirror):
    mirror.serve("/data/tiny.txt.gz", EDGES, headers={"Content-Encoding": "gzip"})
    assert fetch_graph("snap:tiny").n_arcs == 2


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"body": SOUND[:900], "headers": {"Content-Length": len(SOUND)}}, "cut off"),
        ({"body": SOUND[:900], "headers": {"Content-Length": None}}, "cut short"),
        ({"body": SOUND * 40, "headers": {"Content-Length": 10**15}}, "larger than"),
        ({"body": b"<!DOCTYPE html><p>Sign in</p>"}, "web page"),
        ({"body": b""}, "not an archive"),
        ({"body": tar({"Harvard500/Harvard500.mtx": mtx(500, 2635)})}, "2635 arcs"),
        ({"body": tar({"Harvard500/Harvard500.mtx": mtx(501, 2636)})}, "501 x 501"),
        ({"body": tar({"Other/Other.mtx": mtx(500, 2636)})}, "member"),
        ({"status": 404}, "HTTP 404"),
        ({"status": None}, "ConnectionError"),
        ({"status": 302, "headers": {"Location": HARVARD}}, "TooManyRedirects"),
    ],
)
def test_a_bad_download_leaves_nothing(mirror, dataset_cache, answer, cause):
    mirror.serve(HARVARD, **answer)
    with pytest.raises(UnavailableError, match=cause) as caught:
        fetch_graph("Harvard500")
    assert str(dataset_cache) not in str(caught.value) and "127.0" not in str(caught.value)
    assert files_in(dataset_cache) == []
    mirror.serve(HARVARD, SOUND)
    assert fetch_graph("harvard500").n_arcs == 2636


def test_a_damaged_cached_file_is_replaced(mirror, dataset_cache):
    mirror.serve(HARVARD, SOUND)
    fetch_graph("Harvard500")
    cached = dataset_cache / "suitesparse/MathWorks/Harvard500.tar.gz"
    cached.write_bytes(SOUND[:900])
    with pytest.raises(UnavailableError, match="damaged"):
        fetch_graph("Harvard500", download=False)
    fetch_graph("Harvard500")
    assert cached.read_bytes() == SOUND


def test_offline_asks_no_server_and_reads_the_cache(mirror, monkeypatch):
    mirror.serve(HARVARD, SOUND)
    fetch_graph("Harvard500")
    monkeypatch.setenv("CLIQUEFOLD_OFFLINE", "1")
    assert fetch_graph("Harvard500").n_arcs == 2636
    with pytest.raises(UnavailableError, match="CLIQUEFOLD_OFFLINE"):
        fetch_graph("jazz")
    assert mirror.asked == [HARVARD]


def test_a_cache_that_cannot_be_written_is_named(mirror, dataset_cache):
    dataset_cache.touch()
    with pytest.raises(UnavailableError, match="CLIQUEFOLD_CACHE"):
        fetch_graph("jazz")


def test_local_copies_stand_in_and_are_checked(mirror, tmp_path, monkeypatch):
    (tmp_path / "Harvard500.tar.gz").write_bytes(SOUND)
    (tmp_path / "tiny.txt").write_text("1 2\n")
    (tmp_path / "jazz.mtx").write_text(mtx(3, 2))
    monkeypatch.setenv("CLIQUEFOLD_DATA", str(tmp_path))
    assert fetch_graph("Harvard500").n_arcs == 2636
    assert fetch_graph("snap:tiny").n_arcs == 1
    with pytest.raises(FormatError, match="jazz is 198 x 198"):
        fetch_graph("jazz")
    with pytest.raises(UnavailableError, match=r"local copy only.*keller4\.clq"):
        fetch_graph("keller4")
    with pytest.raises(ParameterError, match="no folder"):
        fetch_graph("jazz", local=tmp_path / "absent")
    assert mirror.asked == []


def test_a_kind_overrides_the_datasets_own(mirror):
    mirror.serve(HARVARD, SOUND)
    assert fetch_graph("Harvard500", "undirected").n_arcs > 2636
    karate = fetch_graph("karate-club", "bipartite")
    karate.validate()
    assert (karate.kind, karate.n_arcs, len(karate.labels)) == ("bipartite", 156, 2)
    with pytest.raises(ParameterError, match="unknown kind"):
        fetch_graph("jazz", "mixed")


@pytest.mark.parametrize(
    "name",
    [
        *("", "jaz", "snap:", "snap:..", "snap:../x", "snap:a//b", "snap:a?b", "snap:a%2Fb"),
        *("snap:a\\b", "snap:a\nb", "suitesparse:HB", "suitesparse:../x", "netrepo:/x", "other:x"),
    ],
)
def test_a_malformed_name_reaches_neither_server_nor_cache(mirror, dataset_cache, name):
    assert not is_dataset(name)
    with pytest.raises(ParameterError):
        fetch_graph(name)
    assert mirror.asked == [] and not dataset_cache.exists()


def test_the_catalogue_agrees_with_the_real_files(shared):
    with (shared / "graphs/MANIFEST.tsv").open() as file:
        arcs = {row["file"]: int(row["arcs"]) for row in csv.DictReader(file, delimiter="\t")}
    graphs = {d.file: fetch_graph(d.name, local=shared / "graphs") for d in GROUPS["all"]}
    assert {file: graph.n_arcs for file, graph in graphs.items()} == arcs


def test_a_webgraph_is_downloaded_with_its_properties(mirror, dataset_cache):
    data, properties = encode([[1], [0, 1]], 7, 2, 3, np.random.default_rng(0))
    mirror.serve("/webdata/a@1/a@1.graph", data)
    with pytest.raises(UnavailableError, match="404"):
        fetch_graph("law:a@1")
    assert files_in(dataset_cache) == []
    mirror.serve("/webdata/a@1/a@1.properties", properties.encode())
    assert fetch_graph("law:a@1").n_arcs == fetch_graph("law:a@1", download=False).n_arcs == 3


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("snap:bigdata/communities/a.ungraph", "/data/bigdata/communities/a.ungraph.txt.gz"),
        ("snap:signs.csv", "/data/signs.csv.gz"),
        ("snap:signs.csv.gz", "/data/signs.csv.gz"),
    ],
)
def test_snap_has_deeper_paths_and_csv(mirror, name, path):
    mirror.serve(path, EDGES)
    assert fetch_graph(name).n_arcs == 2


def test_an_unpacked_konect_file_is_a_local_copy(tmp_path):
    (tmp_path / "out.tiny_more").write_text("% sym\n1 2\n")
    assert fetch_graph("konect:tiny", local=tmp_path).n_arcs == 2


def test_the_large_graphs_agree_with_their_manifest(shared):
    with (shared / "large/MANIFEST.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    known = [row for row in rows if is_dataset(row["name"])]
    assert known
    for row in known:
        graph = fetch_graph(row["name"], local=shared)
        assert (graph.kind, graph.n_arcs) == (row["kind"], int(row["arcs"]))
        assert cf.connected_components(graph).max() + 1 == int(row["components"])
        assert (cf.maximum_matching(graph) >= 0).sum() == int(row["matching"] or 271_227)


def test_a_copy_must_have_its_checksums(mirror, dataset_cache, monkeypatch):
    files = {"t-nverts.txt.gz": b"2\n2\n", "t-simplices.txt.gz": b"1\n2\n2\n3\n"}
    sums = {name: hashlib.sha256(text).hexdigest() for name, text in files.items()}
    facts = {"credit": "", "shape": [2, 2], "arcs": 2, "project": "rows", "sha256": sums}
    entry = catalogue._entry("tiny", facts | {"copy": "a/b/c/t-simplices.txt.gz"})
    monkeypatch.setitem(catalogue._KNOWN, "tiny", entry)
    for name, text in files.items():
        mirror.serve(f"/a/b/c/{name}", gzip.compress(text.replace(b"3", b"4")))
    with pytest.raises(UnavailableError, match="wrong checksum"):
        fetch_graph("tiny")
    assert not files_in(dataset_cache)
    mirror.serve(f"/a/b/c/{name}", gzip.compress(text))
    assert fetch_graph("tiny").n_arcs == fetch_graph("tiny", download=False).n_arcs == 2


def test_every_large_graph_has_an_address():
    assert all(dataset.address for dataset in GROUPS["large"])
