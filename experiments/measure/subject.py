"""A graph under measurement, with all that its cells share: bits, baselines and rivals."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from statistics import median
from typing import Any

import numpy as np

from cliquefold.experiments.measure.peers import PeerProcess
from cliquefold.experiments.measure.timing import Sampler, Stopwatch, in_turns
from cliquefold.experiments.peers import PEERS, Peer, installed_peers
from cliquefold.experiments.records.speedups import rounded
from cliquefold.experiments.spec.cells import Record, Settings
from cliquefold.experiments.spec.sources import has_room_to_expand, is_dense, plain_bytes
from cliquefold.experiments.steps import CellError, Step
from cliquefold.kernels.algorithms.entries.entry import ONLY_AGREEMENT, Algorithm
from cliquefold.kernels.algorithms.entries.roots import as_timed
from cliquefold.kernels.algorithms.workloads import rivals_of
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import BitMatrix, CliqueCover, Representation
from cliquefold.kernels.memory import format_bytes
from cliquefold.kernels.primitives.lists import chosen_lists
from cliquefold.kernels.threads import thread_count

_LONG = 0.1  # seconds; a first query this long that builds nothing is like any other
_IN_THE_RACE = 1.5  # a rival within this factor of the plain graph may be the fastest solver


@dataclass(frozen=True)
class _Warm:
    """A graph that has answered once."""

    first: float  # includes whatever the representation builds on first use
    seconds: float  # roughly, of a later query
    sample: Sampler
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
        self._baselines: dict[object, _Warm] = {}
        self._timed: dict[str, Algorithm] = {}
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

    def measure(
        self, algorithm: Algorithm, compressed: Representation, how: Settings, peers: PeerProcess
    ) -> Iterator[Record]:
        """The fields of a checked query, as they become known. A speedup's sides take turns."""
        algorithm, sides = self._as_timed(algorithm), {}
        rivals: dict[str, list[float]] = {}
        if not self.plain_absent:
            plain = self._baseline(algorithm, how)
            yield {"plain_first_s": plain.first, "plain_kept_bytes": plain.kept_bytes}
            if algorithm.name not in self._trivial:
                self._trivial[algorithm.name] = algorithm.why_trivial(self.graph, plain.answer)
            if reason := self._trivial[algorithm.name]:
                yield {"trivial": reason}
            rivals, note = self._rivals(algorithm, how, peers)
            sides["plain"] = plain.sample
        query = self._warm(algorithm, compressed, Step.QUERY)
        check = self.check(algorithm, query.answer, how)
        sides["query"] = query.sample
        fastest = min(rivals, key=lambda name: median(rivals[name]), default=None)
        if fastest and median(rivals[fastest]) < _IN_THE_RACE * plain.seconds:
            sides[fastest] = self._rival_sampler(fastest, algorithm, how, peers)
        self._enter(Step.QUERY)
        taken = in_turns(list(sides.values()), how.budget, how.samples, how.least_samples)
        samples = dict(zip(sides, map(partial(_each, algorithm), taken), strict=True))
        yield {"query_first_s": query.first, "query_samples": samples.pop("query")}
        yield {"query_kept_bytes": query.kept_bytes, "check": check}
        if not self.plain_absent:
            yield {"plain_samples": samples.pop("plain"), "in_turns": True}
            yield {"rival_samples": rivals | samples or None, "note": note}

    def _as_timed(self, algorithm: Algorithm) -> Algorithm:
        if algorithm.start and algorithm.name not in self._timed:
            self._timed[algorithm.name] = as_timed(algorithm, self.graph.fresh())
        return self._timed.get(algorithm.name, algorithm)

    def _baseline(self, algorithm: Algorithm, how: Settings) -> _Warm:
        if (key := (algorithm.name, how.threads)) not in self._baselines:
            plain = self._warm(algorithm, self.graph, Step.BASELINE)
            self._enter(Step.CHECK)
            check = algorithm.check(self.original, plain.answer, plain.answer)
            self._baselines[key] = replace(plain, check=check)
        return self._baselines[key]

    def _rivals(
        self, algorithm: Algorithm, how: Settings, process: PeerProcess
    ) -> tuple[dict[str, list[float]], str | None]:
        """Samples of the other solvers on the plain graph, and why any peer gave none."""
        samples: dict[str, list[float]] = {}
        notes = []
        rivals = rivals_of(algorithm)
        for rival in rivals if how.rivals else ():
            if rival.accepts(self.graph):
                samples[rival.name] = [self._baseline(rival, how).seconds]
        for peer in (
            installed_peers({each.name for each in (algorithm, *rivals)}) if how.peers else ()
        ):
            if (key := (peer.name, how.threads)) not in self._peer_results:
                self._peer_results[key] = self._ask(peer, algorithm, how, process)
            if isinstance(result := self._peer_results[key], str):
                notes.append(f"{peer.name}: {result}")
            else:
                samples[peer.name] = _each(algorithm, result)
        return samples, "; ".join(notes) or None

    def _rival_sampler(
        self, name: str, algorithm: Algorithm, how: Settings, process: PeerProcess
    ) -> Sampler:
        if name not in PEERS:
            return self._baselines[name, how.threads].sample
        self._enter(Step.PEERS)
        asked = algorithm.arguments(self.graph), thread_count()
        return process.sampler(PEERS[name], self.graph, how, *asked)

    def check(self, algorithm: Algorithm, answer: Any, how: Settings) -> str:
        """The reference is the plain graph's answer, or else a twin cover's."""
        if not self.plain_absent:
            plain = self._baseline(algorithm, how)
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
            if peer.comparable:
                self.check(algorithm, answer, how)
        except CellError as error:
            return error.reason
        except VerificationError as error:
            return f"wrong answer ({error})"
        return samples

    def _warm(self, algorithm: Algorithm, of: Representation, step: Step) -> _Warm:
        def first_query() -> tuple[Representation, Any]:
            fresh = of.fresh()
            return fresh, algorithm(fresh)

        self._enter(step)
        total, (warm, answer) = self._stopwatch.once(first_query)
        self._enter(step)
        work = partial(algorithm, warm)
        again = warm.kept_bytes or total < _LONG
        seconds, answer = self._stopwatch.once(work) if again else (total, answer)
        each = seconds / algorithm.queries
        first = rounded(max(total - seconds + each, total / algorithm.queries))
        sample = self._stopwatch.sampler(work, seconds)
        return _Warm(first, rounded(each), sample, answer, warm.kept_bytes)


def _each(algorithm: Algorithm, samples: list[float]) -> list[float]:
    return [rounded(seconds / algorithm.queries) for seconds in samples]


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
