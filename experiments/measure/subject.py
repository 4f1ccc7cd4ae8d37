"""A graph under measurement, with all that its cells share: bits, baselines and rivals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cliquefold.experiments.measure.peer_solvers import Peer
from cliquefold.experiments.measure.peers import PeerProcess, installed_peers
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.experiments.measure.trivial import why_trivial
from cliquefold.experiments.spec.cells import Record, Settings
from cliquefold.experiments.spec.sources import has_room_to_expand, is_dense, plain_bytes
from cliquefold.experiments.steps import CellError, Step
from cliquefold.kernels.algorithms.answer_checks import check_dfs, check_general_matching
from cliquefold.kernels.algorithms.workloads import ALGORITHMS, Algorithm
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import BitMatrix, CliqueCover, Representation
from cliquefold.kernels.graphs.expand import reason_not_to_expand
from cliquefold.kernels.memory import format_bytes
from cliquefold.kernels.primitives.lists import chosen_lists


@dataclass(frozen=True)
class Queries:
    first: float  # includes whatever the representation builds on first use
    samples: list[float]
    answer: Any
    kept_bytes: int  # of what the first query built


class Subject:
    """`graph` is the plain graph, or the given cover if `plain_absent` says why there is none."""

    def __init__(
        self,
        given: Representation,
        stopwatch: Stopwatch,
        enter: Callable[[Step], None],
        max_bytes: float = math.inf,
    ) -> None:
        self.plain_absent = _reason_for_no_plain(given, max_bytes)
        self.graph: Any = given if self.plain_absent else given.decompress()
        self.plain_bytes = plain_bytes(given.shape[0], given.n_arcs)
        self._references: dict[str, Any] = {}
        self._trivial: dict[str, str | None] = {}
        self._stopwatch = stopwatch
        self._enter = enter
        self._baselines: dict[object, Queries] = {}
        self._peer_results: dict[object, list[float] | str] = {}

    @cached_property
    def bits(self) -> BitMatrix:
        return self.graph.to_bits()

    @property
    def original(self) -> Representation:
        """The form of the graph that is quickest to check against."""
        if self.plain_absent:
            return self.graph
        rows, cols = self.graph.shape
        return self.bits if is_dense(rows, cols, self.graph.n_arcs) else self.graph

    def input(self, form: str) -> Representation:
        return self.bits if form == "bits" else self.graph

    def why_trivial(self, algorithm: Algorithm, how: Settings) -> str | None:
        if algorithm.name not in self._trivial:
            answer = self.baseline(algorithm, how).answer
            self._enter(Step.CHECK)
            self._trivial[algorithm.name] = why_trivial(self.graph, algorithm.name, answer)
        return self._trivial[algorithm.name]

    def can_check(self, algorithm: Algorithm) -> bool:
        return not self.plain_absent or algorithm.check not in (check_dfs, check_general_matching)

    def query(self, algorithm: Algorithm, compressed: Representation, how: Settings) -> Queries:
        """Times `algorithm`, and checks its answer against the plain graph's, or a twin cover's."""
        reference = self._reference(algorithm, how)
        queries = self._time(algorithm, compressed, how, Step.QUERY)
        self._enter(Step.CHECK)
        algorithm.check(self.original, queries.answer, reference)
        return queries

    def baseline(self, algorithm: Algorithm, how: Settings) -> Queries:
        if (key := (algorithm.name, how.threads)) not in self._baselines:
            queries = self._time(algorithm, self.graph, how, Step.BASELINE)
            self._enter(Step.CHECK)
            algorithm.check(self.original, queries.answer, queries.answer)
            self._baselines[key] = queries
        return self._baselines[key]

    def rivals(self, algorithm: Algorithm, how: Settings, process: PeerProcess) -> Record:
        """Samples of the other solvers on the plain graph, and why any peer gave none."""
        samples: dict[str, list[float]] = {}
        notes = []
        for name in algorithm.rivals if how.rivals else ():
            if self.graph.kind in ALGORITHMS[name].kinds and ALGORITHMS[name].accepts(self.graph):
                samples[name] = self.baseline(ALGORITHMS[name], how).samples
        for peer in installed_peers({algorithm.name, *algorithm.rivals}) if how.peers else ():
            if (key := (peer.name, how.threads)) not in self._peer_results:
                self._peer_results[key] = self._ask(peer, algorithm, how, process)
            if isinstance(result := self._peer_results[key], str):
                notes.append(f"{peer.name}: {result}")
            else:
                samples[peer.name] = result
        return {"rival_samples": samples or None, "note": "; ".join(notes) or None}

    def _reference(self, algorithm: Algorithm, how: Settings) -> Any:
        if not self.plain_absent:
            return self.baseline(algorithm, how).answer
        if algorithm.name not in self._references:
            self._enter(Step.QUERY)
            self._references[algorithm.name] = algorithm.run(_in_reverse_order(self.graph))
        return self._references[algorithm.name]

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
            lambda: algorithm.run(warm), how.budget, how.samples, least=how.least_samples
        )
        return Queries(first, samples, answer, warm.kept_bytes)


def _reason_for_no_plain(graph: Representation, max_bytes: float) -> str | None:
    if not isinstance(graph, CliqueCover):
        return None
    if not has_room_to_expand(graph.shape[0], graph.n_arcs, max_bytes):
        return (
            f"working on all {graph.n_arcs:,} arcs of the plain graph needs more than "
            f"the memory limit of {format_bytes(max_bytes)}"
        )
    return reason_not_to_expand(graph)


def _in_reverse_order(cover: CliqueCover) -> CliqueCover:
    """The same graph, on which the kernels take other paths."""
    lists = chosen_lists(cover.indptr, cover.indices, np.arange(cover.n_cliques)[::-1].copy())
    return CliqueCover.from_cliques(*lists, cover.shape[0], cover.loops)
