"""METIS, DIMACS and KONECT, which all number their vertices from 1."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquefold.kernels.errors import FormatError, TooLargeError
from tests.generators.files.inspection import both_ways, labelled_arcs, notes

N = 7
simple_graphs = st.sets(
    st.tuples(st.integers(1, N), st.integers(1, N)).filter(lambda e: e[0] < e[1]), min_size=1
)


@given(simple_graphs, st.sampled_from(["", "0", "1", "10", "011", "111", "11 3", "100"]))
def test_metis_round_trip(read, edges, flags):
    fmt, _, ncon = flags.partition(" ")
    sizes, vertex_weights, edge_weights = map(int, fmt.zfill(3))
    lines = ["% remark", f"{N} {len(edges)} {flags}"]
    for vertex in range(1, N + 1):
        neighbours = [f"{v}{' 99' * edge_weights}" for u, v in both_ways(edges) if u == vertex]
        lines.append("88 " * (sizes + vertex_weights * int(ncon or 1)) + " ".join(neighbours))
    graph = read("\n".join(lines) + "\n")
    assert (graph.provenance["format"], graph.shape) == ("metis", (N, N))
    assert labelled_arcs(graph) == both_ways(edges)


@pytest.mark.parametrize("text", ["3 2\n\n2\n\n1 3\n% remark\n2\n\n\n", "4 2\n2\n1 3\n2"])
def test_metis_with_extra_or_missing_blank_lines(read, text):
    assert labelled_arcs(read(text)) == both_ways({(1, 2), (2, 3)})


def test_a_file_that_fits_both_metis_and_an_edge_list(read):
    text = "3 3\n2 3\n1 3\n1 2\n"
    assert "read as metis" in notes(read(text))
    assert read(text, format="edgelist").n_arcs == read(text, "g.edges").n_arcs == 4
    assert read("1 2\n2 3\n3 1\n", "g.graph").provenance["format"] == "edgelist"


@given(
    simple_graphs,
    st.sampled_from(["p edge 7 {}|e {} {}", "P COL 7 {}|E\t{} {} 9", "p tw 7 {}|{} {}"]),
)
def test_dimacs_round_trip(read, edges, style):
    problem, edge = style.split("|")
    lines = ["c remark", problem.format(len(edges)), "n 1 50", *(edge.format(*e) for e in edges)]
    graph = read("\n".join(lines))
    assert (graph.kind, graph.shape) == ("undirected", (N, N))
    assert labelled_arcs(graph) == both_ways(edges)


def test_dimacs_arcs_are_directed(read):
    graph = read("p max 3 2\nn 1 s\nn 3 t\na 1 2 10\na 2 3 0\n")
    assert (graph.kind, labelled_arcs(graph)) == ("directed", {(1, 2), (2, 3)})


def test_dimacs_edges_may_be_counted_in_both_directions(read):
    graph = read("p edge 3 4\ne 1 2\ne 2 3\n")
    assert graph.n_arcs == 4
    assert "4 edges declared, 2 present" in notes(graph)


@pytest.mark.parametrize(
    ("head", "kind", "shape"),
    [
        ("% sym unweighted\n", "undirected", (3, 3)),
        ("% ASYM positive\n% 2 5 5\n", "directed", (5, 5)),
        ("% bip posweighted\n", "bipartite", (2, 3)),
        ("%bip\n% 2 4 3\n", "bipartite", (4, 3)),
    ],
)
def test_konect(read, head, kind, shape):
    graph = read(head + "1 2\t1 99\n2 3 \n")
    edges = {(1, 2), (2, 3)}
    assert (graph.kind, graph.shape) == (kind, shape)
    assert labelled_arcs(graph) == (both_ways(edges) if kind == "undirected" else edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2\n2\n1 3\n", "line 1: METIS: 3 vertices declared, 2 lists"),
        ("3 2\n2\n1 3\n1\n", "line 4: vertex 3 lists 1, but"),
        ("3 2\n2\n1 4\n2\n", "line 3: vertex 4 is outside"),
        ("2 1\n2\n1\n1\n", "line 4: more than the 2 vertices"),
        ("2 1 1\n2 5\n1\n", "line 3: .*lacks a weight"),
        ("p edge 3 3\ne 1 2\n", "line 1: .*cut short"),
        ("p edge 3 1\nc\ne 1 4\n", "line 3: vertex 4 is outside"),
        ("p cnf 3 1\n1 -2 0\n", "line 1: .*'cnf'"),
        ("e 1 2\ne 2 3\n", "line 1: expected a problem line"),
        ("% sym unweighted\n% 3 3 3\n1 2\n", "line 2: .*cut short"),
        ("% bip unweighted\n% 1 2 2\n1 3\n", "line 3: vertex 3 is outside"),
    ],
)
def test_broken_files(read, text, message):
    with pytest.raises(FormatError, match=message):
        read(text, "g.graph")


@pytest.mark.parametrize("text", ["{0} 1\n2\n1\n", "p edge {0} 0\n", "% sym x\n% 1 {0} {0}\n1 2\n"])
def test_a_header_that_claims_too_many_vertices(read, text):
    with pytest.raises(TooLargeError, match="limit"):
        read(text.format(10**12), "g.graph")
