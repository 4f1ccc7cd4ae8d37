import csv

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from tests.strategies import cases, graph_of, matrix_of

AWKWARD = ["=1+1", "@a", "-", "'b", "#N/A", "% c", "007", "7", "", " d ", 'e,"f"', "g\nh", "source"]


def labelled_arcs(graph):
    rows, cols = graph.labels if graph.kind == "bipartite" else (graph.labels,) * 2
    return set(zip(rows[graph.tails()].tolist(), cols[graph.indices].tolist(), strict=True))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@given(cases(), st.sampled_from(["mtx", "npz", "MTX.gz", "npz.xz"]))
def test_matrices_read_back_the_same(folder, case, suffix):
    assert cf.write_graph(case[1], folder / f"g.{suffix}") == []
    back = cf.read_graph(folder / f"g.{suffix}")
    cf.verify(back, case[1])
    assert not any("duplicate" in note for note in back.provenance["notes"])


@given(cases(sizes=(1, 2, 3, 8, 21)), st.sampled_from(["txt", "csv", "tsv", "edges.bz2"]))
def test_edge_lists_read_back_in_their_labels(folder, case, suffix):
    matrix, graph = case
    path = folder / f"g.{suffix}"
    if not matrix.any():
        with pytest.raises(cf.CliquefoldError, match="without edges"):
            cf.write_graph(graph, path)
        return
    sides = tuple(3 * np.arange(count) - 2 for count in graph.shape)
    graph.labels = sides if graph.kind == "bipartite" else sides[0]
    notes = cf.write_graph(graph, path)
    back = cf.read_graph(path)
    assert (back.kind, labelled_arcs(back)) == (graph.kind, labelled_arcs(graph))
    assert bool(notes) == (back.shape != graph.shape)


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv"])
@given(
    names=st.lists(st.text() | st.sampled_from(AWKWARD), min_size=1, max_size=6, unique=True),
    kind=st.sampled_from(["directed", "undirected", "bipartite"]),
)
def test_any_text_is_a_label(folder, suffix, names, kind):
    graph = graph_of(np.tri(len(names)), kind)
    labels = np.array(names, object)
    graph.labels = (np.arange(len(names)), labels) if kind == "bipartite" else labels
    cf.write_graph(graph, folder / f"g.{suffix}")
    assert labelled_arcs(cf.read_graph(folder / f"g.{suffix}")) == labelled_arcs(graph)


def test_no_cell_is_a_formula(tmp_path):
    graph = graph_of(np.eye(len(AWKWARD)), "directed")
    graph.labels = np.array(sorted(AWKWARD), object)
    (note,) = cf.write_graph(graph, tmp_path / "g.csv")
    with (tmp_path / "g.csv").open(newline="") as file:
        assert not any(cell[0] in "=+-@\t\r" for row in csv.reader(file) for cell in row)
    assert "formula" in note
    assert cf.read_graph(tmp_path / "g.csv").labels.tolist() == sorted(AWKWARD)


def test_scipy_reads_the_matrices_and_npz_keeps_labels(tmp_path):
    graph = graph_of(np.tri(4, k=-2), "undirected")
    graph.labels = np.array(["d", "é", "b", "a"], object)
    assert "labels are not kept" in cf.write_graph(graph, tmp_path / "g.mtx")[0]
    assert cf.write_graph(graph.to_bits(), tmp_path / "g.npz") == []
    for found in scipy.io.mmread(tmp_path / "g.mtx"), scipy.sparse.load_npz(tmp_path / "g.npz"):
        assert np.array_equal(found.toarray(), matrix_of(graph))
    assert cf.read_graph(tmp_path / "g.npz").labels.tolist() == graph.labels.tolist()


def test_what_cannot_be_written_leaves_no_file(tmp_path):
    graph = graph_of(np.eye(2), "directed")
    graph.labels = np.array([1, "1"], object)
    for name, cause in ("g.xlsx", "suffix"), ("g.csv", "one label"):
        with pytest.raises(cf.CliquefoldError, match=cause):
            cf.write_graph(graph, tmp_path / name)
    assert not list(tmp_path.iterdir())
