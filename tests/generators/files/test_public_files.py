import csv
import json

import pytest
import scipy.io
import scipy.sparse

from cliquefold.generators.files import read_graph
from cliquefold.kernels.errors import FormatError
from tests.generators.files.inspection import arcs


def test_real_graphs_have_the_shape_and_arcs_of_the_manifest(shared):
    with (shared / "graphs" / "MANIFEST.tsv").open(encoding="utf-8") as manifest:
        entries = list(csv.DictReader(manifest, delimiter="\t"))
    assert entries
    for entry in entries:
        graph = read_graph(shared / "graphs" / entry["file"], entry["kind"])
        expected = (int(entry["rows"]), int(entry["cols"])), int(entry["arcs"])
        assert (graph.shape, graph.n_arcs) == expected, entry["file"]


def test_cases_from_bug_reports(shared):
    folder = shared / "file-cases"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        if "error" in expected:
            with pytest.raises(FormatError, match=rf"{name}, line 2"):
                read_graph(folder / name)
            continue
        graph = read_graph(folder / name)
        assert graph.shape == (expected["rows"], expected["cols"]), name
        assert arcs(graph) == set(map(tuple, expected["edges"])), name
        if "labels" in expected:
            assert graph.labels.tolist() == expected["labels"]


def test_valid_matrices_agree_with_scipy(shared):
    paths = [p for p in (shared / "mtx-suite").rglob("*.mtx*") if p.parent.name != "invalid"]
    assert len(paths) > 50
    for path in paths:
        graph = read_graph(path)
        if path.name.startswith("vector"):  # SciPy reads no vectors
            assert arcs(graph) == {(0, 0), (1, 0), (3, 0)}
        elif path.parent.name == "long_double":  # nor values beyond float64
            assert arcs(graph) == {(0, 0)}
        elif path.name == "windows_newlines.mtx":  # nor line ends of CR alone
            assert arcs(graph) == {(0, 0), (1, 1), (2, 2)}
        else:
            matrix = scipy.sparse.csr_array(scipy.io.mmread(path))
            assert graph.shape == matrix.shape, path.name
            assert arcs(graph) == set(zip(*matrix.nonzero(), strict=True)), path.name


def test_broken_matrices_are_refused_with_file_and_line(shared):
    paths = list((shared / "mtx-suite" / "invalid").glob("*.mtx"))
    assert paths
    for path in paths:
        with pytest.raises(FormatError, match=rf"{path.name}, line \d+: \S"):
            read_graph(path)


def test_the_sample_files_of_the_cpgc_authors(shared):
    assert read_graph(shared / "reference" / "bipartite_graph_32_80_1.mtx").n_arcs == 823
    with pytest.raises(FormatError, match=r"cliquefold\.load"):
        read_graph(shared / "reference" / "cpgr_tripartite_graph_32_80_1_1.mtx")
