"""Time for every algorithm in the table on every representation, and for the peers."""

import cliquefold as cf
from cliquefold.experiments.peers import PEERS
from cliquefold.kernels.algorithms.workloads import ALGORITHMS

from .common import GRAPHS, Timed, peer_solver, scaled

_BUILT_BY = {"hubs": "pairs", "bits": "bits", "switched": "switch", "cliques": "clique-cover"}


class Solve(Timed):
    params = (list(ALGORITHMS), ["plain", *_BUILT_BY])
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
        if not algorithm.accepts(graph):
            raise NotImplementedError  # asv's way to skip
        self.prepare(lambda: algorithm(graph))

    def time_solve(self, *_: object) -> None:
        self.call()


class Peers(Timed):
    """Each peer beside our solver, on the same plain graph."""

    params = (list(PEERS), ["peer", "cliquefold"])
    param_names = ("question", "solver")
    repeat = (3, 15, 0.3)  # some peers take seconds

    def setup(self, name: str, solver: str) -> None:
        peer = PEERS[name]
        graph = GRAPHS[peer.benchmark]()
        if solver == "peer":
            self.prepare(peer_solver(name, graph))
        else:
            self.prepare(lambda: ALGORITHMS[peer.answers](graph))

    def time_solve(self, *_: str) -> None:
        self.call()


class Weighted(Timed):
    params = (["communities", "pagerank", "matmat"],)
    param_names = ("algorithm",)

    def setup(self, name: str) -> None:
        cover = cf.project(
            cf.generate("power-law", n=scaled(16384), kind="bipartite"), weights="count"
        )
        self.prepare(lambda: ALGORITHMS[name](cover))

    def time_solve(self, _: str) -> None:
        self.call()
