import numpy as np
import pytest

import cliquefold as cf
from cliquefold.generators.storage import is_stored
from tests.strategies import graph_of, matrix_of, random_hubs, random_matrix

BANNER = "%MatrixMarket matrix coordinate pattern general\n"


def test_the_authors_sample_holds_their_input(shared):
    stored = cf.load(shared / "reference/cpgr_tripartite_graph_32_80_1_1.mtx")
    cf.verify(stored, cf.read_graph(shared / "reference/bipartite_graph_32_80_1.mtx", "bipartite"))
    assert (stored.n_hubs, stored.size) == (11, 524)


@pytest.mark.parametrize("method", ["fm", "fm-single-use", "cpgc", "rcp", "mubayi-turan", "blocks"])
def test_biclique_partitions_come_back(tmp_path, method):
    for rows, cols, kind in (70, 90, "bipartite"), (90, 70, "bipartite"), (64, 64, "undirected"):
        graph = graph_of(random_matrix(1, rows, cols, 0.95, kind), kind)
        stored = cf.compress(graph, method)
        cf.save(stored, tmp_path / "g.mtx.gz")
        back = cf.load(tmp_path / "g.mtx.gz")
        cf.verify(back, graph)
        assert (back.n_hubs, back.size) == (stored.n_hubs, stored.size)


def test_other_graphs_are_refused_with_advice(tmp_path):
    full = np.ones((9, 9), bool)
    for graph in graph_of(full), random_hubs(full, "bipartite"):
        with pytest.raises(cf.CliquefoldError, match="cpgc"):
            cf.save(graph, tmp_path / "g.mtx")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_hub_without_columns_is_dropped(tmp_path, encoding):
    path = tmp_path / "any name"
    path.write_text(BANNER + "2 2 2 4\n1 3\n1 4\n4 2\n2 1\n", encoding, newline="\r\n")
    assert is_stored(path)
    assert matrix_of(cf.load(path)).tolist() == [[False, True], [True, False]]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("2 1 2 3\n1 3\n3 1\n", "cut short"),
        ("2 1 2 1\n1 4\n", "line 3: vertex 4"),
        ("2 1 2 1\n3 3\n", "edge 3 3"),
        ("1 1 2 1\n2 1\n", "edge 2 1"),
        ("2 1 2 2\n1 1\n1 1\n", "twice"),
        ("2 1 2 3\n1 3\n3 1\n1 1\n", "more than one path"),
        ("2 1000000000000 2 0\n", "limit"),
        ("% kind: undirected\n2 0 2 1\n1 2\n", "reverse"),
    ],
)
def test_a_broken_file_is_refused(tmp_path, body, cause):
    (tmp_path / "g.mtx").write_text(BANNER + body)
    with pytest.raises(cf.CliquefoldError, match=cause):
        cf.load(tmp_path / "g.mtx")


def test_a_hub_without_rows_is_dropped(tmp_path):
    path = tmp_path / "unused.mtx"
    path.write_text(
        "%MatrixMarket matrix coordinate pattern general\n2 2 2 5\n1 4\n2 4\n4 1\n4 2\n3 1\n"
    )
    graph = cf.load(path)
    assert (graph.n_hubs, graph.n_arcs, graph.size) == (1, 4, 4)
