"""What each pinned release wrote still opens, and what it offered is still there."""

import functools
import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csgraph

import cliquefold as cf
from tests.release import contents
from tests.release.listing import SECTIONS, breaches, command, signature

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/listing.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def read(path):
    return json.loads(path.read_text("utf-8"))


@functools.cache
def offered(section):
    return SECTIONS[section]()


def test_the_releases_are_pinned():
    assert {HERE / "19fbb83", HERE / "de3628f"} <= set(RELEASES)


@every_release
@pytest.mark.parametrize("section", SECTIONS)
def test_nothing_listed_goes_or_changes(release, section):
    pinned = read(release / "listing.json").get(section, {})
    assert list(breaches(pinned, offered(section), section)) == []


@pytest.mark.parametrize(
    ("later", "allowed"),
    [
        (lambda a, b=1, d=0, *, c=2, e=0: 0, True),
        (lambda a, b=1, c=2: 0, True),
        (lambda a, b=1: 0, False),
        (lambda a, b=3, *, c=2: 0, False),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_only_additions_pass(later, allowed):
    found = list(breaches(signature(lambda a, b=1, *, c=2: 0), signature(later)))
    assert (not found) == allowed


@pytest.mark.parametrize(
    ("release", "name"),
    [
        pytest.param(release, name, id=f"{release.name}/{name}")
        for release in RELEASES
        for name in read(release / "graphs.json")
    ],
)
def test_a_stored_graph_opens_whole(release, name):
    path, expected = release / "graphs" / name, read(release / "graphs.json")[name]
    graph = pickle.loads(path.read_bytes()) if path.suffix == ".pickle" else cf.load(path)
    found = contents.facts(graph)
    if path.suffix == ".mtx":  # which keeps neither, so that they are the reader's own
        found |= {"provenance": {}, "labels": None}
    assert found == expected
    assert type(graph) is getattr(cf, expected["class"])
    arcs = read(release / "arcs.json")
    rows = arcs.get(path.stem) or arcs[graph.kind]
    matrix = np.array([list(map(int, row)) for row in rows])
    assert contents.rows_of(graph) == rows
    assert graph.n_arcs == matrix.sum()
    assert graph.degrees().tolist() == matrix.sum(axis=1).tolist()
    if path.suffix == ".pickle":  # before `validate`, which drops the views that came with it
        assert contents.rows_of(graph.transposed()) == ["".join(map(str, c)) for c in matrix.T]
        if graph.kind == "bipartite":
            matrix = np.pad(matrix, ((0, matrix.shape[1]), (matrix.shape[0], 0)))
        depths = csgraph.shortest_path(matrix, directed=False, unweighted=True, indices=0)
        assert cf.bfs_forest(graph, [0]).depth.tolist() == np.nan_to_num(depths, posinf=-1).tolist()
        assert cf.pagerank(graph) == pytest.approx(cf.pagerank(graph.decompress()))
    graph.validate()


@pytest.mark.parametrize("name", ["plain", "bits", "hubs", "switched", "cliques"])
def test_the_first_files_of_format_1_keep_opening(name):
    """Each file holds the graph that joins 0..11 unless their sum is a multiple of 5."""
    graph = cf.load(HERE / "19fbb83" / "graphs" / f"{name}.cfold")
    assert np.array_equal(cf.to_numpy(graph), np.add.outer(range(12), range(12)) % 5 > 0)
    assert (graph.name, graph.kind) == (name, "undirected")
    assert graph.labels.tolist() == list("abcdefghijkl")


@every_release
def test_a_seed_gives_the_same_graph(release):
    for case in read(release / "seeds.json"):
        assert contents.generated(case["call"]) == case["graph"], case["call"]


@every_release
def test_the_published_methods_keep_their_ratios(release):
    for case in read(release / "ratios.json"):
        assert contents.ratio(**case["call"]) == case["ratio"], case["call"]


@every_release
def test_plot_draws_the_old_folder_with_the_same_columns(release, tmp_path):
    sweep = shutil.copytree(release / "sweep", tmp_path / "sweep")
    command("plot", run := sweep / "run")
    assert list(breaches(contents.table(sweep), contents.table(run), "records.csv")) == []
    assert set(read(sweep / "expected.json")["figures"]) <= set(contents.figures(run))
    assert "A pinned run" in (run / "report.html").read_text("utf-8")


@every_release
def test_run_resumes_the_old_folder(release, tmp_path):
    sweep = shutil.copytree(release / "sweep", tmp_path / "sweep")
    run, unfinished = sweep / "run", read(sweep / "expected.json")["unfinished"]
    before = contents.records(run)
    command("run", sweep / "spec.toml", "--out", run, "--old-records", "keep")
    after = contents.records(run)
    assert after.keys() == before.keys() | unfinished.keys()
    assert {cell: after[cell] for cell in before} == before
    for cell, record in unfinished.items():
        assert record.keys() <= after[cell].keys()
        for key in ("status", "graph", "graph_params", "checksum", "kind", "arcs", "size"):
            assert after[cell].get(key) == record.get(key), key


def test_the_claims_page_keeps_its_command():
    paper = HERE.parents[1] / "results" / "paper"
    page = subprocess.check_output([sys.executable, "-m", "cliquefold.experiments.claims", paper])
    assert page.startswith(b"# The papers' claims")
