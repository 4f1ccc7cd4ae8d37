import gzip

import numpy as np
import pytest

import cliquefold as cf
from cliquefold.generators.files import numeric
from cliquefold.kernels.graphs import plain
from tests.mirror import tar
from tests.oracles.webgraph import encode

LISTS = [[1, 2, 3], [], [0, 1, 2, 3], [3]]
BITS, PROPERTIES = encode(LISTS, 7, 2, 3, np.random.default_rng(0))
GROUPS = {1: [5, 30], 2: [7], 3: [5, 7, 30]}


def neighbours(graph):
    rows, cols = graph.labels if isinstance(graph.labels, tuple) else (graph.labels,) * 2
    lists = np.split(cols[graph.indices], graph.indptr[1:-1])
    return {row: own.tolist() for row, own in zip(rows.tolist(), lists, strict=True)}


@pytest.fixture
def read_first(tmp_path):
    def read(files, **options):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cf.read_graph(tmp_path / next(iter(files)), **options)

    return read


SIMPLICES = {"t-simplices.txt": "30\n5\n7\n5\n7\n30\n", "t-nverts.txt": "2\n1\n3\n"}


@pytest.mark.parametrize(
    ("files", "options", "expected"),
    [
        ({"hyperedges-a.txt": "30,5\n7\n\n# c\n5, 7,30,\n"}, {}, GROUPS),
        ({"a": "who\r\n30 5\r\n7\r\n5\t7 30"}, {"format": "groups", "header": True}, GROUPS),
        ({"hyperedges-b": 'A b;"c;d"\n007'}, {"delimiter": ";"}, {1: ["A b", "c;d"], 2: ["007"]}),
        (SIMPLICES, {}, GROUPS),
        ({"t.tar.gz": tar({f"t/{name}": text for name, text in SIMPLICES.items()})}, {}, GROUPS),
        ({"a.hgr": "% c\n2 4\n3 1\n2\n"}, {}, {1: [1, 3], 2: [2]}),
        ({"a.hgr": "2 3 11\n9 3 1\n% c\n8 2\n5\n5\n5\n"}, {}, {1: [1, 3], 2: [2]}),
        ({"a.adjlist": "# c\n0 1 4\n1 0 4\n9\n"}, {}, {0: [1, 4], 1: [0, 4], 4: [], 9: []}),
        (
            {"a.adjlist": "a: b c\nb:\n"},
            {"kind": "undirected"},
            {"a": ["b", "c"], "b": ["a"], "c": ["a"]},
        ),
        ({"a": "0 0 7\n1\n"}, {"format": "adjlist", "kind": "bipartite"}, {0: [0, 7], 1: []}),
        ({"a.graph": BITS, "a.properties": PROPERTIES}, {}, dict(enumerate(LISTS))),
        (
            {"a.graph.gz": gzip.compress(BITS), "a.properties": PROPERTIES},
            {},
            dict(enumerate(LISTS)),
        ),
        ({"a.graph-txt": "4\n1 2 3 \n\n0 1 2 3\n3\n"}, {}, dict(enumerate(LISTS))),
        ({"a.graph": "2\n1\n\n"}, {"format": "webgraph"}, {0: [1], 1: []}),
        ({"a.graph": "2 1\n2\n1\n", "a.properties": PROPERTIES}, {}, {1: [2], 2: [1]}),
    ],
)
def test_the_lists_are_read(read_first, files, options, expected):
    assert neighbours(read_first(files, **options)) == expected


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"t-simplices.txt": "1\n"}, "t-nverts.txt.*not beside it"),
        ({"t-nverts.txt": "1\n"}, "goes with t-simplices.txt"),
        (SIMPLICES | {"t-nverts.txt": "2\n1\n"}, "counts 3 members, and 6"),
        (SIMPLICES | {"t-nverts.txt": "7\n-1\n"}, "line 2: '-1' is not a group's size"),
        ({"hyperedges-a": "1,2,3\n4,NA\n"}, "line 2: the id 'NA'"),
        ({"a.hgr": "3 4\n1 2\n"}, "3 lines declared, 1 present"),
        ({"a.hgr": "2 4\n1 2\n3 5\n"}, r"line 3: member 5 is outside 1\.\.4"),
        ({"a.hgr": "1 4 2\n1 2\n"}, "fmt is 0, 1, 10 or 11"),
        ({"a.hgr": "1 99999999999\n1\n"}, "limit"),
        ({"a.graph-txt": "3\n1\n2\n"}, "3 vertices declared, 2 present"),
        ({"a.graph-txt": "2\n1\n2\n"}, r"line 3: '2' is not a vertex in 0\.\.1"),
        ({"a.graph": BITS + bytes(2)}, "needs a.properties"),
        ({"a.graph": BITS[:-1], "a.properties": PROPERTIES}, "cut short"),
        ({"a.graph": BITS, "a.properties": PROPERTIES + "version=1"}, "version '1' is not read"),
        ({"a.graph": BITS, "a.properties": PROPERTIES + "endianness=little"}, "endianness"),
        ({"a.graph": BITS, "a.properties": PROPERTIES + "compressionflags=A"}, "compressionflags"),
        ({"a.graph": BITS, "a.properties": PROPERTIES + "arcs=9"}, "9 arcs declared, 8 present"),
        ({"a.graph": BITS, "a.properties": "nodes=4"}, "arcs is missing"),
        ({"a.graph": BITS, "a.properties": f"{PROPERTIES}nodes={10**8}\narcs={10**15}"}, "memory"),
    ],
)
def test_a_fault_is_named(read_first, files, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        read_first(files)


def test_groups_are_bipartite(read_first):
    with pytest.raises(cf.CliquefoldError, match="project it"):
        read_first({"hyperedges-a": "1,2\n1\n"}, kind="undirected")


MTX = "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n"


@pytest.mark.parametrize(
    "content",
    [
        MTX + "2 1 0.5\n% é\n3 1 -0e5\r\n2 1 1",
        MTX + "2 1 1\n3 4 1\n1 1 1\n",
        MTX + "2 1 1\n" * 4,
        MTX + "2 1 1\n",
        "% bip\n1 2 5 7\n3 1\n",
        "# Edges: 9\n5 70\n70\t0\n\n5 70\n",
        "from,to,w\n5,70,1.5\n70,99999999999,2\n",
        "1 2\n007 7\n",
        "1,2\n2,3\n3,4\n4,5,6\n" + "1,2\n" * 300 + "1,\n",
    ],
)
def test_the_kernels_for_large_files_change_nothing(read, monkeypatch, content):
    def outcome():
        try:
            graph = read(content)
        except cf.CliquefoldError as error:
            return str(error)
        return neighbours(graph), graph.kind, graph.provenance

    slowly = outcome()
    monkeypatch.setattr(numeric, "_WORTH_A_KERNEL", 0)
    monkeypatch.setattr(plain, "_WORTH_A_KERNEL", 0)
    assert outcome() == slowly


@pytest.mark.parametrize(
    ("content", "last", "n_groups"),
    [
        ("[4]\n[1, 2, 3]\n", [1, 2, 3], 2),
        ("('a',)\n{'a, b', \"c's\"}\n", ["a, b", "c's"], 2),
        ("".join(f"m{i}\n" for i in range(300)) + "a,b,c\n", ["a", "b", "c"], 301),
        ("7\n" * 300 + "1;2;3\n", [1, 2, 3], 301),
        ("New York\n" * 300 + "New York\tRome\n", ["New York", "Rome"], 301),
        ("# tags\n#a #b\n#c\n#b #c\n", ["#b", "#c"], 3),
        ("x,#b\n#b,y\n", ["#b", "y"], 2),
        ("#made by hand\na,b\n", ["a", "b"], 1),
        ("#groups\n1 2 #first\n#3 4\n", [1, 2], 1),
    ],
    ids=lambda value: "",
)
def test_groups_as_people_write_them(read, content, last, n_groups):
    graph = read(content, format="groups")
    assert graph.shape[0] == n_groups
    assert graph.labels[1][graph.row(n_groups - 1)].tolist() == last


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a,b\n#c,a\n", "could be a comment"),
        ("#a\n#b\n", "could be a comment"),
        ("[1]\n[2]\n[1, 2", "never closed"),
        ("[[1], [2]]\n", "nested"),
        ("a b\n" * 300 + "c,d\n", "delimiter="),
    ],
    ids=lambda value: "",
)
def test_groups_in_doubt_are_refused(read, content, cause):
    with pytest.raises(cf.FormatError, match=cause):
        read(content, format="groups")
