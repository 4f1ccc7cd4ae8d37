"""cliquefold as a backend of NetworkX. Importing NetworkX imports this, so it loads nothing."""

FUNCTIONS = (
    *("connected_components", "number_connected_components", "is_connected"),
    *("weakly_connected_components", "number_weakly_connected_components", "is_weakly_connected"),
    *("strongly_connected_components", "number_strongly_connected_components"),
    *("is_strongly_connected", "node_connected_component"),
    *("single_source_shortest_path_length", "single_target_shortest_path_length"),
    *("all_pairs_shortest_path_length", "shortest_path_length", "has_path"),
    *("diameter", "eccentricity", "radius"),
    *("closeness_centrality", "harmonic_centrality", "betweenness_centrality", "pagerank"),
    *("core_number", "louvain_communities", "modularity", "hopcroft_karp_matching"),
)


def describe() -> dict[str, object]:
    return {
        "backend_name": "cliquefold",
        "project": "cliquefold",
        "package": "cliquefold",
        "short_summary": "Compiled algorithms that also run on compressed graphs.",
        "functions": {name: {} for name in FUNCTIONS},
    }
