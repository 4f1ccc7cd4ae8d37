"""GraphML, GML and Pajek, against their specifications and what igraph writes."""

import igraph
import networkx as nx
import pytest

import cliquefold as cf
from tests.generators.files.inspection import both_ways, labelled_arcs

MEMBERS = {("A", "x"), ("A", "y"), ("B", "y"), ("B", "z")}


def graphml(body, keys="", default="directed"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


@pytest.mark.parametrize("format", ["graphml", "gml"])
@pytest.mark.parametrize("through_networkx", [False, True])
@pytest.mark.filterwarnings("ignore")
def test_igraphs_names_and_sides(tmp_path, format, through_networkx):
    network = igraph.Graph.Bipartite([0, 0, 1, 1, 1], [(0, 2), (0, 3), (1, 3), (1, 4)])
    network.vs["name"], network.es["weight"] = list("ABxyz"), [float("inf"), -float("inf")] * 2
    if through_networkx:
        network = igraph.Graph.from_networkx(cf.to_networkx(cf.as_graph(network)))
    network.write(str(path := tmp_path / "g"), format=format)
    for graph in cf.read_graph(path), cf.read_graph(path, "bipartite"), cf.as_graph(network):
        assert labelled_arcs(graph) == MEMBERS
        assert cf.project(graph).shape == (3, 3)


@pytest.mark.parametrize("sides", [("group", "member"), (1, 2), ("0", "1"), (False, True)])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_sides_are_any_two_values(tmp_path, sides, write):
    network = nx.Graph()
    network.add_nodes_from((v, {"bipartite": sides[v.islower()], "name": 2 * v}) for v in "AxByz")
    network.add_edges_from(MEMBERS)
    write(network, tmp_path / "g")
    assert labelled_arcs(cf.read_graph(tmp_path / "g")) == MEMBERS
    assert labelled_arcs(cf.as_graph(network)) == MEMBERS


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            graphml(
                '<node id="f" yfiles.foldertype="folder"><graph edgedefault="undirected">'
                '<node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node>'
                '<edge source="f" target="a"/>'
            ),
            {("a", "b"), ("b", "a"), ("f", "a")},
        ),
        (
            graphml('<edge source="a" target="b" directed="false"/>', '<key id="k" for="node"/>'),
            both_ways({("a", "b")}),
        ),
        (
            graphml('<edge source="a" target="b"><data key="k"><edge source="x"/></data></edge>'),
            {("a", "b")},
        ),
        ("*Vertices 3\n*Arcs\n2: 1 3 1\n1:2 3\n*Arcslist\n3: 3 1\n", {(1, 3), (2, 3), (3, 1)}),
        (
            'graph [ directed 1 node [ id 1 label "x Inf " ] node [ id 2 label "b" ]'
            " edge [ source 1 target 2 weight -Inf cost NaN ] ]",
            {("x Inf ", "b")},
        ),
    ],
    ids=lambda value: "",
)
def test_what_the_specifications_allow(read, content, expected):
    assert labelled_arcs(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (graphml('<node id="a"/><edge source="a"/>'), "has no target"),
        (graphml("<node/>"), "has no id"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (graphml("</graph><graph>"), "several graphs"),
        (graphml("", default="both"), "edgedefault"),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n", "cut short"),
        ('*Vertices 3\n1 "a"\n2 "b"\n', "cut short"),
        ('*Vertices 2\n1 "a"\n2 "b', "cut short"),
        ("*Vertices 3\n*Edges 2\n1 2\n", "cut short"),
        ("*Vertices 3\n*Arcs\n1 2\n*Partition p\n*Vertices 3\n1\n", "cut short"),
    ],
    ids=lambda value: "",
)
def test_what_they_forbid(read, content, cause):
    with pytest.raises(cf.FormatError, match=cause):
        read(content)
