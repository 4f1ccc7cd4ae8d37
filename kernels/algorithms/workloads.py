"""The table of algorithms, which drives `solve`, the sweeps, the benchmarks and the docs."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from cliquefold.kernels.algorithms import colouring, greedy_sets, linear, shortest_paths, traversal
from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.connectivity import cuts
from cliquefold.kernels.algorithms.entries import asking, certificates, shapes, trivial, twins
from cliquefold.kernels.algorithms.entries.entry import Algorithm, Option, Proof
from cliquefold.kernels.algorithms.jobs import distances
from cliquefold.kernels.algorithms.jobs.betweenness import betweenness
from cliquefold.kernels.algorithms.jobs.communities import communities, modularity
from cliquefold.kernels.algorithms.jobs.diameter import diameter
from cliquefold.kernels.algorithms.jobs.similar import similar
from cliquefold.kernels.algorithms.matching.dinitz import dinitz
from cliquefold.kernels.algorithms.matching.edmonds import general_matching
from cliquefold.kernels.algorithms.matching.hopcroft_karp import hopcroft_karp
from cliquefold.kernels.algorithms.matching.konig import konig_cover
from cliquefold.kernels.algorithms.matching.maximum import maximum_matching
from cliquefold.kernels.algorithms.pagerank import pagerank
from cliquefold.kernels.algorithms.questions import sample_neighbours
from cliquefold.kernels.algorithms.strong import strong_components
from cliquefold.kernels.algorithms.weighted_paths import weighted_shortest_paths
from cliquefold.kernels.errors import unknown_name
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import TWO_WAY
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

_BLOCK_COLUMNS = _SOURCES = 64
_SEED = {"seed": Option("seed", "For communities and sample-neighbours. [default: 0]")}
_FROM = {"source": Option("vertices", needed=True)}
_RESOLUTION = {"resolution": Option("resolution", "Higher for smaller communities. [default: 1]")}


@lru_cache(maxsize=2)  # so that no timer includes them
def sample_vector(length: int) -> Array:
    """Fixed, uneven numbers in [0, 1), as the weights and the vectors of workloads."""
    return np.arange(1, length + 1) * 0.6180339887498949 % 1


@lru_cache(maxsize=1)
def sample_block(length: int) -> Array:
    require_memory(24 * _BLOCK_COLUMNS * length, f"{_BLOCK_COLUMNS} vectors of {length:,}")
    numbers = sample_vector.__wrapped__(_BLOCK_COLUMNS * length)
    return numbers.astype(np.float32).reshape(length, _BLOCK_COLUMNS)


def _first_vertex(graph: Representation) -> dict[str, Any]:
    return {"sources": np.arange(min(1, graph.n_vertices))}


def _some(graph: Representation) -> dict[str, Any]:
    return {"vertices": shapes.sample_of(graph, 4)}


_by_scipy = partial(Proof, "SciPy")
_by_all_searches = partial(Proof, "SciPy", steps=twins.searches_cost)
_by_twin = partial(Proof, "slow twin")
_certified = partial(Proof, "certificate", unique=False)

# What the entries of one family share.
_forest = partial(Algorithm, shape=shapes.forest, options={"source": Option("roots")})
_parts = partial(
    Algorithm, shape=shapes.for_each_vertex("component", "components", True), trivial=trivial.search
)
_matcher = partial(
    Algorithm,
    shape=shapes.matching,
    proof=_certified(certificates.matching, None),
    agree=None,
    question="matching",
)
_two_way = partial(Algorithm, kinds=TWO_WAY)
_job = partial(Algorithm, cost="n · size", trivial=trivial.search)
_question = partial(Algorithm, options=_FROM, arguments=_some)
_cut = partial(Algorithm, cost="n · size", trivial=trivial.cut)
_colouring = partial(
    _two_way,
    function=colouring.first_fit_colouring,
    shape=shapes.for_each_vertex("colour", "colours", True),
    proof=_by_twin(twins.colouring, twins.stepwise_cost),
    cost="arcs",
)
_product = partial(
    Algorithm,
    function=linear.times,
    shape=shapes.product("rows"),
    proof=_by_scipy(twins.times),
    options={"values": Option("x", needed=True, over="columns")},
    goal="product",
)
_ranking = partial(
    Algorithm,
    function=pagerank,
    proof=Proof("certificate", twins.pagerank),
    options={
        "source": Option("at"),
        "values": Option("personalization"),
        "damping": Option("damping"),
    },
)

_ENTRIES = (
    _forest(
        "bfs",
        "breadth-first forest",
        traversal.bfs_forest,
        proof=_certified(certificates.breadth_first),
        agree=certificates.same_depths,
        trivial=trivial.search,
        goal="search",
        start="roots",
    ),
    _forest(
        "dfs",
        "depth-first forest",
        traversal.dfs_forest,
        proof=_certified(certificates.depth_first),
        agree=None,
    ),
    _parts(
        "components",
        "connected components",
        connected_components,
        proof=_by_scipy(twins.components),
    ),
    _parts(
        "strong-components",
        "strong components",
        strong_components,
        proof=_by_scipy(partial(twins.components, connection="strong")),
    ),
    _two_way(
        "general-matching",
        "maximum matching of vertices",
        general_matching,
        shapes.mates,
        _certified(certificates.general_matching),
        agree=None,
        cost="arcs",
        trivial=trivial.matching,
    ),
    _matcher(
        "matching",
        "maximum bipartite matching, by the fastest route",
        maximum_matching,
        trivial=trivial.matching,
        goal="matching",
    ),
    _matcher("hopcroft-karp", "the same by Hopcroft and Karp, as published", hopcroft_karp),
    _matcher("dinitz", "the same by Dinitz, through the hubs", dinitz, needs_network=True),
    Algorithm(
        "konig-cover",
        "fewest rows and columns on all arcs",
        konig_cover,
        shapes.cover,
        _certified(certificates.konig_cover, None),
        agree=None,
        trivial=trivial.matching,
    ),
    _two_way(
        "maximal-matching",
        "a matching that no edge extends",
        greedy_sets.maximal_matching,
        shapes.mates,
        _certified(certificates.maximal_matching, None),
        agree=None,
    ),
    Algorithm(
        "single-source",
        "distances from one vertex",
        shortest_paths.shortest_paths,
        shapes.distances(1),
        _by_scipy(twins.hops),
        options={"source": Option("sources")},
        arguments=_first_vertex,
        trivial=trivial.search,
        start="sources",
    ),
    Algorithm(
        "all-pairs",
        "distances between all vertices",
        shortest_paths.shortest_paths,
        shapes.distances(None),
        _by_scipy(twins.hops, twins.searches_cost),
        cost="n · size",
        trivial=trivial.search,
    ),
    _job(
        "diameter",
        "the longest finite distance",
        diameter,
        shapes.number("diameter"),
        _by_all_searches(twins.diameter),
    ),
    _job(
        "eccentricities",
        "each vertex's distance to its farthest",
        distances.eccentricities,
        shapes.for_each_vertex("eccentricity", "diameter"),
        _by_all_searches(twins.eccentricities),
    ),
    _job(
        "distance-counts",
        "ordered pairs at each distance",
        distances.distance_counts,
        shapes.histogram,
        _by_all_searches(twins.distance_counts),
        options={"source": Option("sources")},
    ),
    _job(
        "closeness",
        "closeness centrality",
        distances.closeness,
        shapes.for_each_vertex("closeness", "highest"),
        _by_all_searches(twins.closeness),
        options={"harmonic": Option("harmonic", "For closeness: add up the reciprocals.")},
    ),
    _job(
        "betweenness",
        "betweenness centrality; a sweep takes 64 sources",
        betweenness,
        shapes.sampled(shapes.for_each_vertex("betweenness", "highest")),
        _by_twin(twins.betweenness, lambda graph: 8 * _SOURCES * graph.n_arcs),
        options={
            "source": Option("sources"),
            "sample": Option("sample", "For betweenness: estimate from this many random sources."),
            "normalized": Option("normalized", "For betweenness: true or false. [default: true]"),
        },
        arguments=lambda graph: {"sources": shapes.sample_of(graph, _SOURCES)},
    ),
    _two_way(
        "communities",
        "connected communities by Louvain's method",
        communities,
        shapes.division(modularity),
        Proof("certificate", twins.communities),
        cost="arcs",
        options=_RESOLUTION | _SEED,
    ),
    _two_way(
        "modularity",
        "of the communities that --values numbers",
        modularity,
        shapes.number("modularity"),
        _by_scipy(twins.modularity),
        cost="arcs",
        options=_RESOLUTION | {"values": Option("labels", needed=True)},
        arguments=lambda graph: {"labels": np.arange(graph.n_vertices) % 3},
    ),
    Algorithm(
        "similar",
        "who shares the most groups; a sweep takes the top 10",
        similar,
        shapes.pairs,
        _by_scipy(twins.similar, twins.meetings_cost),
        cost="n · arcs",
        kinds=("bipartite",),
        options={
            "side": Option("side", "For similar: rows or columns. [default: columns]"),
            "measure": Option("measure", "For similar: count, cosine or jaccard. [default: count]"),
            "top": Option("top", "For similar: keep so many for each vertex."),
            "at-least": Option("at_least", "For similar: keep the values that reach this."),
        },
        arguments=lambda graph: {"top": 10},
    ),
    Algorithm(
        "weighted-paths",
        "vertex-weighted distances from one vertex",
        weighted_shortest_paths,
        shapes.distances(1),
        _by_scipy(twins.weighted_paths),
        options={"source": Option("sources"), "values": Option("weights", needed=True)},
        arguments=lambda graph: {"weights": sample_vector(graph.n_vertices)} | _first_vertex(graph),
        trivial=trivial.search,
        start="sources",
    ),
    _question(
        "neighbours",
        "those of each --source",
        asking.neighbours,
        asking.as_pairs,
        Proof("certificate", asking.prove_neighbours),
    ),
    _question(
        "shortest-path",
        "from each --source to each --target",
        asking.paths,
        asking.as_steps,
        _certified(asking.prove_paths),
        agree=None,
        options=_FROM | {"target": Option("targets", needed=True)},
        arguments=lambda graph: _some(graph) | {"targets": shapes.sample_of(graph, 8)[::-1]},
    ),
    _question(
        "sample-neighbours",
        "--k random neighbours of each --source",
        sample_neighbours,
        asking.as_pairs,
        _certified(asking.prove_sample),
        agree=None,
        options=_FROM | _SEED | {"k": Option("k", needed=True)},
        arguments=lambda graph: _some(graph) | {"k": 16},
    ),
    _cut(
        "edge-connectivity",
        "fewest edges in a cut",
        cuts.edge_connectivity,
        shapes.instead(cuts.minimum_edge_cut, shapes.edge_set, "edge_connectivity"),
        _by_scipy(twins.edge_connectivity, twins.flows_cost),
    ),
    _cut(
        "vertex-connectivity",
        "fewest vertices in a cut",
        cuts.vertex_connectivity,
        shapes.instead(cuts.minimum_vertex_cut, shapes.vertex_set, "vertex_connectivity"),
        _by_scipy(twins.vertex_connectivity, twins.vertex_flows_cost),
    ),
    _cut(
        "k-connected",
        "k-connected or not; a sweep asks for 3",
        cuts.is_k_connected,
        shapes.number("k_connected"),
        _by_scipy(twins.vertex_connectivity, partial(twins.flows_cost, flows=4)),
        options={"k": Option("k", needed=True)},
        arguments=lambda graph: {"k": 3},
    ),
    _two_way(
        "independent-set",
        "a maximal independent set",
        greedy_sets.maximal_independent_set,
        shapes.vertex_set,
        Proof("certificate", twins.independent_set),
        trivial=trivial.rows_read,
    ),
    _two_way(
        "clique",
        "a maximal clique",
        greedy_sets.maximal_clique,
        shapes.vertex_set,
        Proof("certificate", twins.clique),
        cost="arcs",
        trivial=trivial.rows_read,
    ),
    _colouring("colouring", "first-fit colouring"),
    _colouring(
        "complement-colouring",
        "first-fit colouring of the complement",
        function=partial(colouring.first_fit_colouring, complement=True),
        proof=_by_twin(partial(twins.colouring, complement=True), twins.stepwise_cost),
    ),
    _two_way(
        "cores",
        "core numbers",
        colouring.core_numbers,
        shapes.for_each_vertex("core", "degeneracy"),
        _by_twin(twins.cores, twins.stepwise_cost),
        cost="arcs",
    ),
    _product("matvec", "A·x", arguments=lambda graph: {"x": sample_vector(graph.shape[1])}),
    _product(
        "rmatvec",
        "Aᵀ·x",
        function=lambda graph, x: linear.times(graph.transposed(), x),
        shape=shapes.product("columns"),
        proof=_by_scipy(partial(twins.times, backwards=True)),
        options={"values": Option("x", needed=True, over="rows")},
        arguments=lambda graph: {"x": sample_vector(graph.shape[0])},
        goal=None,
    ),
    _product(
        "matmat",
        "A·X; a sweep takes 64 columns of float32",
        arguments=lambda graph: {"x": sample_block(graph.shape[1])},
    ),
    _ranking("pagerank", "PageRank", shape=shapes.ranks(None)),
    _ranking(
        "personalized-pagerank",
        "PageRank that restarts at the first vertex",
        shape=shapes.ranks([0]),
        agree=certificates.stationary,
        arguments=lambda graph: {"personalization": np.arange(graph.n_vertices) == 0},
    ),
)
ALGORITHMS = {entry.name: entry for entry in _ENTRIES}


def find_algorithm(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise unknown_name("algorithm", name, ALGORITHMS)
    return ALGORITHMS[name]


def rivals_of(algorithm: Algorithm) -> list[Algorithm]:
    """The other entries that answer the same question."""
    others = (each for each in ALGORITHMS.values() if each.name != algorithm.name)
    return [each for each in others if each.question and each.question == algorithm.question]


def judges_of(goal: str) -> list[str]:
    """The workloads by which a goal of `best` is judged."""
    return [name for name, entry in ALGORITHMS.items() if entry.goal == goal]
