"""Inputs that could pass for another graph."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import cliquefold as cf
from cliquefold.generators.files.values import read_values
from tests.generators.files.inspection import both_ways, labelled_arcs, notes
from tests.mirror import zipped

PATH, NAMED = {(1, 2), (2, 3)}, {("a", "b"), ("b", "c")}
GRAPHML = '<graphml><graph edgedefault="directed">{}</graph></graphml>'
LINKS = '<edge source="1" target="2"/><edge source="2" target="3"/>'


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("g", "1,2,7\n2,3\n", PATH),
        ("g", "1 2\n2 3 4\n2 3 1 1600000000\n", PATH),
        ("g", "1,2,0.5,red\n2,3\n2,3,1.5\n", PATH),
        ("g", "a b 2\nb c\n", NAMED),
        ("g", "object,subject,predicate\nb,a,is\nc,b,is\n", NAMED),
        ("g", "relation\ttail\thead\n7\t2\t1\n7\t3\t2\n", PATH),
        ("g", "id,node1,label,node2\ne1,a,is,b\ne2,b,is,c\n", NAMED),
        ("g", "1 pp 2\n2 pp 3\n", PATH),
        ("g", "job1 job2\njob3 job4\n", {("job1", "job2"), ("job3", "job4")}),
        ("g", "a likes b\nb likes c\n", NAMED),
        ("g", "a,b,friend\nb,c,friend\n", NAMED),
        ("g.sif", "a pp b c\nb pd c\nd\n", NAMED | {("a", "c")}),
        ("g", "1::2::5::99\n2::3::1::98\n", PATH),
        ("g", "std::a std::b\n", {("std::a", "std::b")}),
        ("g", "1\u202f000 2\n2 12\xa0345\xa0678\n", {(1000, 2), (2, 12345678)}),
        ("g", "1 000;2\n2;1000\n", {(1000, 2), (2, 1000)}),
        ("g", "1\xa0200\n2\xa0300\n", {(1, 200), (2, 300)}),
        ("g", "1 2 #N/A\n2 3 0.5\n", PATH),
        ("g", "weight,from,to\n#DIV/0!,1,2\n1,2,3\n", PATH),
        ("g", "x\ty\t#WERT!\nb\tc\t0.5\n", {("x", "y"), ("b", "c")}),
        ("g", "c hi\np tww 3 2\n1 2\n2 3\n", both_ways(PATH)),
        ("g", "p ocr 2 1 2\n1 3\n2 3\n", {(1, 3), (2, 3)}),
        ("g", "p ocr 2 1 2 1\n3\n1\n2\n1 3\n2 3\n", {(1, 3), (2, 3)}),
        ("g", "p hs 3 2\nc hi\n2\n3\n", PATH),
        ("g", zipped({"licenses.txt": "1 2\n2 3\n", "LICENSE": "MIT", "CITATION.cff": "x"}), PATH),
        ("g", zipped({"citation_net.txt": "1 2\n2 3\n", "README.md": "x"}), PATH),
        ("g", '<?xml version="1.0"?>\n' + GRAPHML.format(LINKS), PATH),
        (
            "g",
            'graph [ directed 1 node [ id 7 label "a" ] node [ id 8 label "é" ]'
            + " edge [ source 7 target 8 ]" * 2
            + " ]",
            {("a", "é")},
        ),
        ("g", "*Vertices 3\n*Arcs\n*Edges\n1 2\n2 3 0.5\n", both_ways(PATH)),
        ("g", '*Network n\n*Vertices 3\n1 "a"\n2 "b" 0.1\n3 c\n*Arcslist\n1 2\n2 3\n', NAMED),
        ("g", "*Vertices 3 1\n*Edges\n1 2\n3 1\n", {(1, 2), (1, 3)}),
        ("g", "*Vertices 3 1\n*Matrix\n1 1\n", {(1, 2), (1, 3)}),
        ("g", "*Vertices 3\n*Arcs\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", PATH),
        ("g", "x,y\na,b,1\nb,c,2\n", NAMED | {("x", "y")}),
        ("g", "x,y\na,b,foe\nb,c,friend\n", NAMED | {("x", "y")}),
        ("g", "x y 5\na b\nb c\n", NAMED | {("x", "y")}),
        ("g", "who,whom,date\na,b,2020-01-01\nb,c,2020-01-02\n", NAMED),
        ("g", "follower,followee\na,b\nb,c\n", NAMED),
        ("g", "person,movie\na,b\nb,c\n", NAMED),
        ("g", "a,t,5\nb,t,\nc,t,4\n", {("a", "t"), ("b", "t"), ("c", "t")}),
        ("g", "My graph\na b 1\nb c 2\n", NAMED),
        ("g", "from to\na b 1\nb c 2\n", NAMED),
        ("g", "source,target\n1,2,7\n1,2,8\n2,3,9\n", PATH),
        ("g", "who whom\n1 a b\n2 b c\n", NAMED),
        ("g", "1 2 10\n2 3 15\n1 2 17\n2 3\n1 2 20\n2 3 30\n", PATH),
        ("g", "head,type,tail\na,x,b\nb,y,c\n", NAMED),
        ("g", "h,edge_type,t\n1,7,2\n2,8,3\n", PATH),
        ("g", "node1,node2,start,end\n1,2,10,20\n2,3,15,30\n", PATH),
        ("g", "caller,callee,start,end\n1,2,10,20\n2,3,15,30\n", PATH),
        ("g", "edge,length,start,end\n7,5,1,2\n8,5,2,3\n", PATH),
        ("g", "u1,i1,2020-01-01\nu2,i1,2020-01-02\n", {("u1", "i1"), ("u2", "i1")}),
        ("g", "user,tag,text\na,t,fine\nb,t,dull\n", {("a", "t"), ("b", "t")}),
        ("g", "1::Toy Story, I::5\n2::Up (2009)::4\n", {("1", "Toy Story, I"), ("2", "Up (2009)")}),
        ("hyperedges-g", "2\n3::3\n", PATH),
        ("hyperedges-g", "Lee, K.\tDoe, A.\n", {(1, "Lee, K."), (1, "Doe, A.")}),
        ("g.sif", "a\tpp\t1,2-diol\n", {("a", "1,2-diol")}),
        ("g.adjlist", "1:2\n2:3,3\n", PATH),
        ("g.adjlist", "1: [2]\n2: [3, 3]\n3: []\n", PATH),
        ("g.adjlist", "a\tb\nb\tc,c\n", NAMED),
        ("g.adjlist", "node,neighbours\n1,2\n2,3\n", PATH),
        ("g.adjlist", "1:5 1:7\n1:7\n", {("1:5", "1:7")}),
    ],
    ids=lambda value: "",
)
def test_the_right_arcs(read, name, content, expected):
    assert labelled_arcs(read(content, name)) == expected


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g", "4,9,2,7,1\n3,8\n5,6,1\n", "'groups'.*'adjlist'"),
        ("g", "1;2;3;;\n4;5;6;7;8\n9;10;;;\n", "'groups'.*'adjlist'"),
        ("g", "1 2 3\n4 5 6 7\n2 8 9\n1 5 9\n", "'groups'.*'adjlist'"),
        ("g", "ann,bo,cy,di\nann,bo,cy,di\nbo,cy\ned,cy,fay\n", "'groups'.*'adjlist'"),
        ("g", "1,2\n2,3,1\n" * 150 + "1,2,3,4,5,6\n", "line 301: .*'groups'"),
        ("g", "m1,m2,m3\n1,2,\n2,3,1\n", "'groups'"),
        ("g", "node,neighbors\n1,2,3\n2,3\n", "'adjlist'"),
        ("g", 'node,neighbors\n1,"2,3"\n2,"1,3"\n', "'adjlist'"),
        ("g", "1,2,,,\n3,4,5.0,,\n1,3,6.0,7.0,2.0\n", "'groups'"),
        ("g", "1 2 -1\n3 4 5 -1\n1 3 6 7 2 -1\n", "'groups'"),
        ("g", "N1 N2\nN3 N4 N1\nN1 N3 N6 N2\n".replace("N", "9" * 20), "'groups'"),
        ("g", "0: 1 2\n1: 2 0\n", "'adjlist'"),
        ("g", "colour,from,to\nred,1,2\n#ff0000,2,3\n", "line 3: .*comments="),
        ("hyperedges-g", "1,2\n#N/A,3\n", "line 2: #N/A is a spreadsheet's error"),
        ("g.txt", "6 6 10\n9 2 6\n9 1 3\n9 2 4\n", "6 vertices declared, 3 lists present"),
        ("g.txt", "5 5\n% lists\n2 5\n1 3\n2 4\n", "5 vertices declared, 3 lists present"),
        ("g", zipped({"citation_network.txt": "1 2\n", "nodes.txt": "1 a\n"}), "member="),
        ("g", "a,b\nb,#REF!\n", "line 2: #REF! is a spreadsheet's error"),
        ("g.graph", "5 5\n2 5\n1 3\n", "5 vertices declared, 2 lists present"),
        ("g.txt", "5 5\n2 5\n1 3\n2 4\n", "5 vertices declared, 3 lists present"),
        ("g", zipped({"citations.csv": "1,2\n", "papers.csv": "1,1999\n"}), "member="),
        (
            "g",
            '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]>' + GRAPHML.format(""),
            "entities",
        ),
        ("g", GRAPHML.format(LINKS)[:-20], "not valid GraphML"),
        ("g", "*Vertices 2\n*Edges\n1 3\n", r"line 3: vertex 3 is outside 1\.\.2"),
    ],
    ids=lambda value: "",
)
def test_a_doubt_is_an_error(read, name, content, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        read(content, name)


def test_the_public_cases(shared):
    for name, case in json.loads((shared / "input-cases/expected.json").read_text()).items():
        try:
            graph = cf.read_graph(shared / "input-cases" / name, **case.get("options", {}))
        except cf.CliquefoldError:
            assert "error" in case or case.get("or_refuse"), name
            continue
        found = [list(map(str, arc)) for arc in labelled_arcs(graph)]
        assert sorted(found) == case.get("arcs") or list(graph.shape) == case["shape"], name


@pytest.mark.parametrize(
    ("names", "hinted"),
    [
        ("userId,movieId", True),
        ("author,paper", True),
        ("user1,user2", False),
        ("from,to", False),
        ("citing_id,cited_id", False),
    ],
)
def test_two_kinds_of_thing_are_pointed_out(read, names, hinted):
    frame = pd.DataFrame([[1, 2]], columns=names.split(","))
    for graph in read(f"{names}\n1,2\n"), cf.as_graph(frame):
        assert graph.kind == "directed"
        assert ('kind="bipartite"' in str(graph.provenance)) == hinted


def test_ids_in_a_frame():
    assert labelled_arcs(cf.as_graph(pd.DataFrame({"a": [1, 2], "b": ["2", "3"]}))) == PATH
    boxed = pd.Series([np.int64(1), np.int64(2)], dtype=object)
    assert labelled_arcs(cf.as_graph(pd.DataFrame({"a": boxed, "b": ["2", "3"]}))) == PATH
    mixed = cf.as_graph(pd.DataFrame({"a": [1, 2], "b": ["2", "x"]}))
    assert mixed.labels.tolist() == ["1", "2", "x"]
    for ids in np.array([2.0**53]), np.array([2**24], np.float32):
        with pytest.raises(cf.CliquefoldError, match="may have become one"):
            cf.as_graph(pd.DataFrame({"a": ids, "b": [1]}))


def test_dropped_weights_are_noted():
    frame = pd.DataFrame({"source": [0], "target": [1], "weight": [2.5]})
    network = nx.from_pandas_edgelist(frame, edge_attr=True)
    for weighted in frame, network, 2 * np.eye(2), scipy.sparse.csr_array(2 * np.eye(2)):
        assert "ignored" in notes(cf.as_graph(weighted))
    assert not cf.as_graph(np.eye(2)).provenance.get("notes")


@pytest.mark.parametrize(
    "content",
    [
        "1,0.5\n2,1500\n",
        "weight,node\n0.5,1\n1500,2\n",
        "Weights\n\nid;name;year;value\n1;a;1999;0,5\n2;b;2000;1.500,0\n",
        "1\t0,5\tred\n2\t1\xa0500\tblue\n",
        ',label,x\n0,1,.5\n1,2,"1,500.00"\n',
        "1 0,5\n2 1,5e3\n",
        ",0\n1,0.5\n2,1500\n",
        "node;weight\n1;0,5\n2;1.500,0\n",
    ],
)
def test_values_as_people_write_them(tmp_path, content):
    (tmp_path / "v").write_text(content, "utf-8")
    assert read_values(tmp_path / "v", {"1": 0, "2": 1}.get) == {0: 0.5, 1: 1500}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1,0,5\n2,1,5\n", "2 columns of numbers"),
        ("1;1,500\n2;3\n", "line 1: .*thousands"),
        ("1;0,5\n2;0.5\n", "line 2: expected a finite number"),
        ("1,1\n2,#N/A\n", "line 2: expected a finite number"),
        ("node,weight\n1,x\n2,1\n", "line 2: expected a finite number"),
        ("1,1\n1,2\n", "line 2: '1' is repeated"),
    ],
)
def test_doubtful_values(tmp_path, content, cause):
    (tmp_path / "v").write_text(content)
    with pytest.raises(cf.CliquefoldError, match=cause):
        read_values(tmp_path / "v", {"1": 0, "2": 1}.get)


@pytest.mark.parametrize("saved_as", ["cp1251", "utf-8"])
def test_values_in_the_graphs_encoding(tmp_path, saved_as):
    (tmp_path / "v").write_text("Юля,1\nЯн,2\n", saved_as)
    assert read_values(tmp_path / "v", {"Юля": 0, "Ян": 1}.get, "cp1251") == {0: 1, 1: 2}
