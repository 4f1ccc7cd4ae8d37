"""Time for every algorithm in the table on every representation, and for the peers."""

import cliquefold as cf

from .common import ALGORITHMS, GRAPHS, NAMES, Timed, our_solver, peer_solver, scaled

_BUILT_BY = {"hubs": "pairs", "bits": "bits", "switched": "switch", "cliques": "clique-cover"}


class Solve(Timed):
    params = (NAMES["algorithms"], ["plain", *_BUILT_BY])
    param_names = ("algorithm", "representation")

    def setup_cache(self) -> dict[str, cf.Graph]:
        graph = GRAPHS["cliques"]()
        forms = {"plain": graph} | {
            name: cf.compress(graph, how) for name, how in _BUILT_BY.items()
        }
        return forms | {"groups": GRAPHS["band"]()}

    def setup(self, forms: dict[str, cf.Graph], name: str, representation: str) -> None:
        algorithm, graph = ALGORITHMS[name], forms[representation]
        if graph.kind not in algorithm.kinds and representation == "plain":
            graph = forms["groups"]
        self.prepare(our_solver(name, graph))

    def time_solve(self, *_: object) -> None:
        self.call()


class Peers(Timed):
    """Each peer beside our solver, on the same plain graph."""

    params = (list(NAMES["peers"]), ["peer", "cliquefold"])
    param_names = ("question", "solver")
    repeat = (3, 15, 0.3)  # some peers take seconds

    def setup(self, name: str, solver: str) -> None:
        workload, graph = NAMES["peers"][name][0], GRAPHS[NAMES["peers"][name][1]]()
        self.prepare(peer_solver(name, graph) if solver == "peer" else our_solver(workload, graph))

    def time_solve(self, *_: str) -> None:
        self.call()


class Weighted(Timed):
    params = (["communities", "pagerank", "matmat"],)
    param_names = ("algorithm",)

    def setup(self, name: str) -> None:
        cover = cf.project(
            cf.generate("power-law", n=scaled(16384), kind="bipartite"), weights="count"
        )
        self.prepare(our_solver(name, cover))

    def time_solve(self, _: str) -> None:
        self.call()
