"""A graph under measurement, with all that its cells share: bits, baselines and rivals."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from cliquefold.experiments.measure.peers import PeerProcess
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.experiments.peers import Peer, installed_peers
from cliquefold.experiments.spec.cells import Record, Settings
from cliquefold.experiments.spec.sources import has_room_to_expand, is_dense, plain_bytes
from cliquefold.experiments.steps import CellError, Step
from cliquefold.kernels.algorithms.entries.entry import ONLY_AGREEMENT, Algorithm
from cliquefold.kernels.algorithms.workloads import rivals_of
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import BitMatrix, CliqueCover, Representation
from cliquefold.kernels.memory import format_bytes
from cliquefold.kernels.primitives.lists import chosen_lists
from cliquefold.kernels.threads import thread_count


@dataclass(frozen=True)
class Queries:
    first: float  # includes whatever the representation builds on first use
    samples: list[float]
    answer: Any
    kept_bytes: int  # of what the first query built
    check: str = ONLY_AGREEMENT  # how the answer was shown to be right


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
            self._trivial[algorithm.name] = algorithm.why_trivial(self.graph, answer)
        return self._trivial[algorithm.name]

    def query(self, algorithm: Algorithm, compressed: Representation, how: Settings) -> Queries:
        """Times `algorithm`, and checks its answer."""
        queries = self._time(algorithm, compressed, how, Step.QUERY)
        return replace(queries, check=self._check(algorithm, queries.answer, how))

    def baseline(self, algorithm: Algorithm, how: Settings) -> Queries:
        if (key := (algorithm.name, how.threads)) not in self._baselines:
            queries = self._time(algorithm, self.graph, how, Step.BASELINE)
            self._enter(Step.CHECK)
            check = algorithm.check(self.original, queries.answer, queries.answer)
            self._baselines[key] = replace(queries, check=check)
        return self._baselines[key]

    def rivals(self, algorithm: Algorithm, how: Settings, process: PeerProcess) -> Record:
        """Samples of the other solvers on the plain graph, and why any peer gave none."""
        samples: dict[str, list[float]] = {}
        notes = []
        rivals = rivals_of(algorithm)
        for rival in rivals if how.rivals else ():
            if rival.accepts(self.graph):
                samples[rival.name] = self.baseline(rival, how).samples
        for peer in (
            installed_peers({each.name for each in (algorithm, *rivals)}) if how.peers else ()
        ):
            if (key := (peer.name, how.threads)) not in self._peer_results:
                self._peer_results[key] = self._ask(peer, algorithm, how, process)
            if isinstance(result := self._peer_results[key], str):
                notes.append(f"{peer.name}: {result}")
            else:
                samples[peer.name] = result
        return {"rival_samples": samples or None, "note": "; ".join(notes) or None}

    def _check(self, algorithm: Algorithm, answer: Any, how: Settings) -> str:
        """The reference is the plain graph's answer, or else a twin cover's."""
        if not self.plain_absent:
            plain = self.baseline(algorithm, how)
            reference, proved = plain.answer, plain.check != ONLY_AGREEMENT
        else:
            if algorithm.name not in self._references:
                self._enter(Step.QUERY)
                self._references[algorithm.name] = algorithm(_in_reverse_order(self.graph))
            reference, proved = self._references[algorithm.name], False
        self._enter(Step.CHECK)
        return algorithm.check(self.original, answer, reference, proved)

    def _ask(
        self, peer: Peer, algorithm: Algorithm, how: Settings, process: PeerProcess
    ) -> list[float] | str:
        asked = algorithm.arguments(self.graph), thread_count()
        self._enter(Step.PEERS)
        try:
            samples, answer = process.time(peer, self.graph, how, *asked)
            self._check(algorithm, answer, how)
        except CellError as error:
            return error.reason
        except VerificationError as error:
            return f"wrong answer ({error})"
        return samples

    def _time(self, algorithm: Algorithm, of: Representation, how: Settings, step: Step) -> Queries:
        def first_query() -> Representation:
            fresh = of.fresh()
            algorithm(fresh)
            return fresh

        self._enter(step)
        first, warm = self._stopwatch.once(first_query)
        self._enter(step)
        samples, answer = self._stopwatch.sample(
            lambda: algorithm(warm), how.budget, how.samples, least=how.least_samples
        )
        return Queries(first, samples, answer, warm.kept_bytes)


def _reason_for_no_plain(graph: Representation, max_bytes: float) -> str | None:
    if not graph.may_outgrow_memory:
        return None
    if not has_room_to_expand(graph.shape[0], graph.n_arcs, max_bytes):
        return (
            f"working on all {graph.n_arcs:,} arcs of the plain graph needs more than "
            f"the memory limit of {format_bytes(max_bytes)}"
        )
    return graph.reason_not_to_expand()


def _in_reverse_order(cover: CliqueCover) -> CliqueCover:
    """The same graph, on which the kernels take other paths."""
    lists = chosen_lists(cover.indptr, cover.indices, np.arange(cover.n_cliques)[::-1].copy())
    return CliqueCover.from_cliques(*lists, cover.shape[0], cover.loops)
