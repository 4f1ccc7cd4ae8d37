import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquefold.kernels.errors import FormatError, ParameterError
from tests.generators.files.inspection import both_ways, labelled_arcs, notes

NUMBERS = {(1, 2), (2, 30), (30, 1)}
NAMES = {("Ann Lee", "Bo"), ("Bo", "Zoë")}


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 30\n30 1",
        "# SNAP\n# FromNodeId\tToNodeId\n1\t2\n\n2\t30\n# remark\n30 1\n",
        "  1   2 # first\n2 30\n30 1\n",
        "nd nw\n1 2\n2 30\n30 1\n",
        "My graph, 2024\n\nExported today\nA,B\n1,2\n2,30\n30,1\n",
        "Table 1\nu v\n1 2\n2 30\n30 1\n",
        "sep=;\nTitle;;\n;;\nvon;nach;Gewicht\n1;2;0,5\n;;\n2;30;1,5\n30;1;\n;;\n",
        "1 2 0,5\n2 30 1,5\n30 1 2,5\n",
        '"1","2"\n"2","30"\n"30","1"\n',
        "1, 2,\n2, 30,\n30, 1,\n",
        ",,\n,1,2\n,2,30\n,30,1\n",
        "w,a,b\n0.5,1,2\n0.5,2,30\n7,30,1\n",
        "1|2\n2|30\n30|1\n",
        "weight,TARGET,Source\n9,2,1\n9,30,2\n9,1,30\n",
        "# time src dst\n7 1 2\n8 2 30\n9 30 1\n",
        ",a,b\n0,1,2\n1,2,30\n2,30,1\n",
        ",0,1\n0,1,2\n1,2,30\n2,30,1\n",
        '"a" "b"\n"1" 1 2\n"2" 2 30\n"3" 30 1\n',
        "1 2 {}\n2 30 {'weight': 1, 'color': 'red'}\n30 1 {'weight': 2}\n",
        "1.000000e+00 2.000000e+00\n2.0 3.000000e+01\n30 1.0\n",
        "1 2\n2 30 0.5\n30 1\n",
        "30 30 3\n1 2\n2 30\n30 1\n",
        "3\n1 2\n2 30\n30 1\n",
        'u,v,note\n1,2,"two\nlines, too"\n2,30,x\n30,1,y\n',
    ],
)
def test_numbered_edges_as_people_write_them(read, text):
    graph = read(text)
    assert (graph.kind, graph.labels.tolist()) == ("directed", [1, 2, 30])
    assert labelled_arcs(graph) == NUMBERS


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee,Bo\nBo,Zoë\n",
        "Ann\xa0Lee,Bo\nBo,Zoe\u0308\n",
        "Friends of ours\nFrom;To\nAnn Lee ; Bo\nBo;Zoë\n",
        "who\twhom\tsince\nAnn Lee\tBo\t2001\nBo\tZoë\t2002\n",
        '"Ann Lee" Bo\nBo "Zoë"\n',
        'node1,node2\n"Ann Lee", "Bo"\n"Bo", "Zoë"\n',
    ],
)
def test_named_edges_as_people_write_them(read, text):
    assert labelled_arcs(read(text)) == NAMES


@given(
    st.lists(st.tuples(*[st.integers(-(2**63), 2**63 - 1) | st.integers(0, 9)] * 2), min_size=1),
    st.sampled_from(" \t,;"),
    st.sampled_from(["directed", "undirected", "bipartite"]),
)
def test_integer_ids_round_trip(read, edges, delimiter, kind):
    graph = read("".join(f"{u}{delimiter}{v}\n" for u, v in edges), "g.edges", kind=kind)
    assert labelled_arcs(graph) == (both_ways(edges) if kind == "undirected" else set(edges))


names = st.text("ab é東,;\"'1", max_size=5).map(lambda middle: f"x{middle}y")


@pytest.mark.filterwarnings("ignore:.*may list members")
@given(st.lists(st.tuples(names, names), min_size=1), st.sampled_from("\t,;"))
def test_names_round_trip_through_csv(read, edges, delimiter):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows([("source", "target"), *edges])
    assert labelled_arcs(read(stream.getvalue())) == set(edges)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (f"{2**64 + 1} {2**64}\n9 {2**64}\n", ["9", str(2**64), str(2**64 + 1)]),
        ("007 7\n7 8\n", ["007", "7", "8"]),
        ("NA,US\nUS,null\nus,NA\n", ["NA", "US", "null", "us"]),
        (f"a {'b' * 24}c\na {'b' * 24}d\n", ["a", "b" * 24 + "c", "b" * 24 + "d"]),
        (f"a {'b' * 128}c\na {'b' * 128}d\n", ["a", "b" * 128 + "c", "b" * 128 + "d"]),
        ("à Å\nÅ b\n", ["b", "Å", "à"]),
        ("à,Å\nÅ,b\n", ["b", "Å", "à"]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ("a,b\nb,c\nc,1\n", ["1", "a", "b", "c"]),
    ],
)
def test_distinct_ids_stay_distinct(read, text, labels):
    assert read(text).labels.tolist() == labels


def test_names_that_begin_late_in_a_long_file(read):
    graph = read("1 2\n" * 300_000 + "2 x\ny z\n")
    assert labelled_arcs(graph) == {("1", "2"), ("2", "x"), ("y", "z")}


def test_the_sides_of_a_bipartite_graph_have_ids_of_their_own(read):
    graph = read("reader,book\nann,1\nbo,1\nbo,5\n", kind="bipartite")
    assert [side.tolist() for side in graph.labels] == [["ann", "bo"], [1, 5]]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("# Undirected graph: toy\n1 2\n", "undirected"),
        ("# Directed graph (each unordered pair of nodes is saved once)\n1 2\n", "directed"),
        ("# bipartite: false\n1 2\n", "directed"),
        ("Source,Target,Type\n1,2,Undirected\n", "undirected"),
    ],
)
def test_a_file_may_declare_its_kind(read, text, kind):
    assert read(text).kind == kind
    assert labelled_arcs(read(text, kind="directed")) == {(1, 2)}


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 2\n", "read as directed (kind="),
        ("1 2\n1 2\n", "merged 1 duplicate edge"),
        ("1 2 0.5\n", "weights and other columns ignored (columns="),
        ("u,v\n1,2\n", "'u,v' on line 1 (header="),
        ("cat,dog\nann,bo\n", "'cat,dog', as an edge (header=True"),
        ("4 2\n1 2\n3 4\n", "could give the sizes (header=True"),
        ("# Nodes: 9 Edges: 9\n1 2\n", "declares 9 edges, but 1 are listed"),
    ],
)
def test_assumptions_are_noted(read, text, note):
    assert note in notes(read(text))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("cat,dog\nann,bo\n", {"header": True}, {("ann", "bo")}),
        ("4 2\n1 2\n", {"header": True}, {(1, 2)}),
        ("from,to\na,b\n", {"header": False}, {("from", "to"), ("a", "b")}),
        ("a b\nc d\ne f\n", {"header": 2}, {("e", "f")}),
        ("a b:c\n", {"delimiter": ":"}, {("a b", "c")}),
        ("a,b,c\n1,2,3\n", {"columns": ("C", 0)}, {(3, 1)}),
        ("#a,#b\n", {"comments": ""}, {("#a", "#b")}),
        ("1 2\n2 x\n", {"text_ids": True}, {("1", "2"), ("2", "x")}),
    ],
)
def test_overrides(read, text, options, expected):
    assert labelled_arcs(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n2 3\n3\n", "line 3: an edge needs two vertices"),
        ("1,2\n2,\n3,4\n", "line 2: an edge needs two vertices"),
        ("1,2\n2,NA\n3,4\n", "line 2: the id 'NA' is not a number"),
        ("1,2\n2,3\nTotal,2\n", "line 3: the id 'Total'"),
        ("1 2\n2 0.5\n", "line 2: the id '0.5' is not a whole number"),
        ("1;2\n2;1.000\n", "line 2: .*thousands separator"),
        ("1,2\n2,1.23457E+11\n", "line 2: .*rounded"),
        ('a,b\nb,c\nc,"d\nd,e\n', "line 3: a quote is never closed"),
        ("a,b\nb,Lee, Ann\nc,a\n", "line 2: 3 fields"),
        ("a b\nb New York\nc a\n", "line 2: 3 fields"),
        ("from,to\na,b\nfrom,to\nb,c\n", "line 3: the header of line 1 comes again"),
        ("0 1 2 3\n1 2 3\n2 3\n3\n", "adjlist"),
        ("0,1,1\n1,0,0\n1,0,0\n", "adjacency matrix"),
        (",a,b\na,0,5\nb,2,0\n", "adjacency matrix"),
        ("a,#b\n#b,c\n", "line 2: .*comment or an edge"),
        ("Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", "line 3: .*mixed"),
        ("\t2\n2\t3\n3\t1\n", "line 1: an edge needs two vertices"),
        ("1,2\n#N/A,3\n", "line 2: #N/A is a spreadsheet's error"),
        ("source,weight,date\na,1,x\n", "no two columns of vertices"),
        ("source,target\n", "no edges"),
        ("# nothing\n", "no edges"),
    ],
)
def test_broken_or_ambiguous_lists(read, text, message):
    with pytest.raises(FormatError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": ("sorce", "target")}, "did you mean 'source'"),
        ({"columns": (0, 2)}, "no column 2"),
        ({"columns": (0, 0)}, "twice"),
        ({"columns": "ab"}, "a pair"),
        ({"delimiter": ":::"}, "one character"),
        ({"header": "yes"}, "True, False"),
        ({"kind": "undirectd"}, "did you mean 'undirected'"),
        ({"format": "metiss"}, "did you mean 'metis'"),
        ({"encoding": "klingon"}, "unknown text encoding"),
        ({"member": "x"}, "no zip or tar"),
    ],
)
def test_bad_options(read, options, message):
    with pytest.raises(ParameterError, match=message):
        read("source,target\n1,2\n", **options)
