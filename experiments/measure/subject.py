"""A graph under measurement, with all that its cells share: bits, baselines and rivals."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cliquefold.experiments.measure.peer_solvers import Peer
from cliquefold.experiments.measure.peers import PeerProcess, installed_peers
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.experiments.spec.cells import Record, Settings
from cliquefold.experiments.spec.sources import is_dense
from cliquefold.experiments.steps import CellError, Step
from cliquefold.kernels.algorithms.workloads import ALGORITHMS, Algorithm
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import BitMatrix, Graph, Representation


@dataclass(frozen=True)
class Queries:
    first: float  # includes whatever the representation builds on first use
    samples: list[float]
    answer: Any


class Subject:
    def __init__(self, graph: Graph, stopwatch: Stopwatch, enter: Callable[[Step], None]) -> None:
        self.graph = graph
        self._stopwatch = stopwatch
        self._enter = enter
        self._baselines: dict[str, Queries] = {}
        self._peer_results: dict[str, list[float] | str] = {}

    @cached_property
    def bits(self) -> BitMatrix:
        return self.graph.to_bits()

    @property
    def original(self) -> Graph | BitMatrix:
        """The form of the graph that is quickest to check against."""
        return self.bits if is_dense(*self.graph.shape, self.graph.n_arcs) else self.graph

    def input(self, form: str) -> Graph | BitMatrix:
        return self.bits if form == "bits" else self.graph

    def query(self, algorithm: Algorithm, compressed: Representation, how: Settings) -> Queries:
        """Times `algorithm`, and checks its answer against the plain graph's."""
        reference = self.baseline(algorithm, how).answer
        queries = self._time(algorithm, compressed, how, Step.QUERY)
        self._enter(Step.CHECK)
        algorithm.check(self.original, queries.answer, reference)
        return queries

    def baseline(self, algorithm: Algorithm, how: Settings) -> Queries:
        if algorithm.name not in self._baselines:
            queries = self._time(algorithm, self.graph, how, Step.BASELINE)
            self._enter(Step.CHECK)
            algorithm.check(self.original, queries.answer, queries.answer)
            self._baselines[algorithm.name] = queries
        return self._baselines[algorithm.name]

    def rivals(self, algorithm: Algorithm, how: Settings, process: PeerProcess) -> Record:
        """Samples of the other solvers on the plain graph, and why any peer gave none."""
        samples: dict[str, list[float]] = {}
        notes = []
        for name in algorithm.rivals if how.rivals else ():
            if self.graph.kind in ALGORITHMS[name].kinds and ALGORITHMS[name].accepts(self.graph):
                samples[name] = self.baseline(ALGORITHMS[name], how).samples
        for peer in installed_peers({algorithm.name, *algorithm.rivals}) if how.peers else ():
            if peer.name not in self._peer_results:
                self._peer_results[peer.name] = self._ask(peer, algorithm, how, process)
            if isinstance(result := self._peer_results[peer.name], str):
                notes.append(f"{peer.name}: {result}")
            else:
                samples[peer.name] = result
        return {"rival_samples": samples or None, "note": "; ".join(notes) or None}

    def _ask(
        self, peer: Peer, algorithm: Algorithm, how: Settings, process: PeerProcess
    ) -> list[float] | str:
        reference = self.baseline(algorithm, how).answer
        self._enter(Step.PEERS)
        try:
            samples, answer = process.time(peer, self.graph, how)
            algorithm.check(self.original, answer, reference)
        except CellError as error:
            return error.reason
        except VerificationError as error:
            return f"wrong answer ({error})"
        return samples

    def _time(self, algorithm: Algorithm, of: Representation, how: Settings, step: Step) -> Queries:
        def first_query() -> Representation:
            fresh = of.fresh()
            algorithm.run(fresh)
            return fresh

        self._enter(step)
        first, warm = self._stopwatch.once(first_query)
        self._enter(step)
        samples, answer = self._stopwatch.sample(
            lambda: algorithm.run(warm), how.budget, how.samples
        )
        return Queries(first, samples, answer)
